/* Steering a real needle along a plan, and simulating that. docs/steering.md is the manual.
 *
 * A controller estimates the tip's pose and the needle's true curvature from a tracker's readings,
 * replans at each one, and answers with an arc or a stop. One thread at a time uses it. */
#ifndef BEVEL_STEERING_H
#define BEVEL_STEERING_H

#include <bevel/search.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bevel_controller bevel_controller;

typedef enum bevel_action {
    BEVEL_ACTION_UNSAFE = 0, /* do not insert */
    BEVEL_ACTION_INSERT = 1, /* carry out the arc, whole, and take another reading */
    BEVEL_ACTION_ARRIVED = 2 /* the tip is more likely in the goal than not */
} bevel_action;

/* Why going on is unsafe. */
typedef enum bevel_cause {
    BEVEL_CAUSE_NONE = 0,
    BEVEL_CAUSE_REFUSED = 1,      /* the forecast is not acceptable */
    BEVEL_CAUSE_READING = 2,      /* it is not to be believed; another may be tried */
    BEVEL_CAUSE_OBSTACLE = 3,     /* the next step would pass the risk budget */
    BEVEL_CAUSE_OUT_OF_REACH = 4, /* the tip is as near to the goal as it will come */
    BEVEL_CAUSE_LENGTH = 5        /* all of the needle is in */
} bevel_cause;

/* An output: set `size`. */
typedef struct bevel_command {
    size_t size;
    bevel_action action;
    bevel_cause cause;
    bevel_arc arc; /* to insert; else all zeros */

    /* The estimate at the last reading that was believed, in the world's frame. */
    bevel_pose pose;
    double gain;    /* the needle's true curvature over the commanded one */
    double noise;   /* the noise seen over that stated, and at least 1 */
    double in_goal; /* the probability that the tip is in the goal */
    double risk;    /* the probability of contact gathered so far, this arc's included */
} bevel_command;

/* A controller for `plan`, a solved result of `query`, whose uncertainty it assumes. Of `options`,
 * which may be NULL, it uses max_harm, step, threads and portable. The plan must be valid, and no
 * obstacle may be a yes/no one. An insertion has begun when it returns.
 *
 * It takes the plan's forecast if that is for the same max_harm and step, and otherwise makes one,
 * in some tenths of a second. Set forecast.trials to 0 if the world or the query has changed. */
BEVEL_API bevel_error bevel_controller_create(bevel_world *world, const bevel_query *query,
                                              const bevel_result *plan,
                                              const bevel_options *options,
                                              bevel_controller **controller, bevel_message *why);
BEVEL_API void bevel_controller_destroy(bevel_controller *controller);

/* Unless it is acceptable, every step answers BEVEL_CAUSE_REFUSED. */
BEVEL_API bevel_error bevel_controller_forecast(const bevel_controller *controller,
                                                bevel_forecast *forecast, bevel_message *why);

/* Readings are in the tracker's frame from now on: `tracker` is that frame's pose in the world. */
BEVEL_API bevel_error bevel_controller_register(bevel_controller *controller,
                                                const bevel_pose *tracker, bevel_message *why);

/* Begins a new insertion, from the plan's start to the goal where its query has it. */
BEVEL_API void bevel_controller_begin(bevel_controller *controller);

/* The answer to a reading of the tip. One that is NULL, not finite, wildly off or at the very place
 * of the last is no error: it gets BEVEL_CAUSE_READING. Any other stop is repeated until the goal
 * moves or an insertion begins. After an error the command says unsafe. It allocates nothing. */
BEVEL_API bevel_error bevel_controller_step(bevel_controller *controller, const bevel_pose *reading,
                                            bevel_command *command, bevel_message *why);

/* Moves the goal, whole, so that its `position`, or its mask's centroid, is here, in the world's
 * frame. If the route no longer leads there it searches for another, or else for one that comes
 * near, for some tens of milliseconds. The forecast no longer holds, so from then on the insertion
 * gathers at most max_harm more risk. */
BEVEL_API bevel_error bevel_controller_move_goal(bevel_controller *controller,
                                                 const double position[3], bevel_message *why);

/* ---- Simulation ---- */

typedef struct bevel_simulation_options {
    size_t size;
    uint64_t trials; /* default 1000, at most a million */
    uint64_t seed;   /* default 1 */
    double noise;    /* the true noise over the stated; default 1 */
    int open_loop;   /* carry out the plan's arcs with no reading */
    int hand_off;    /* also find how far the start may be off; default 1 */
    size_t paths;    /* keep the true paths of this many insertions, up to 1000; default 0 */
} bevel_simulation_options;

typedef enum bevel_ending {
    BEVEL_ENDING_HIT = 0,
    BEVEL_ENDING_WIDE = 1,    /* stopped as arrived, unharmed, but outside the goal */
    BEVEL_ENDING_STOPPED = 2, /* stopped as unsafe, unharmed */
    BEVEL_ENDING_HARMED = 3   /* the true path broke the collision rule or the length */
} bevel_ending;

/* The insertions that first came too near one obstacle. */
typedef struct bevel_contact_count {
    const char *obstacle;
    uint64_t count;
} bevel_contact_count;

typedef struct bevel_true_path {
    const double *points; /* x, y and z at the start and after each of up to 1023 steps */
    size_t point_count;
    bevel_ending ending;
    bevel_cause cause;
} bevel_true_path;

/* An output: set `size`. Its pointers last until the controller next simulates or is destroyed. */
typedef struct bevel_simulation {
    size_t size;
    uint64_t trials;
    bevel_share hit, wide, stopped, harmed; /* see bevel_ending */

    const uint64_t *stops; /* by bevel_cause: the insertions that it stopped */
    size_t cause_count;
    const bevel_contact_count *contacts; /* of the obstacles that were touched */
    size_t contact_count;

    /* The distance from the tip to the goal's position, or for a mask to the point aimed at, over
     * the insertions that stopped as arrived. NaN if none did. */
    double error_median, error_90, error_99, error_most;
    double cost, total_roll; /* means over the hits, of the true paths; NaN with no hit */

    /* How far to one side, or at what angle, the start may be off beyond its noise, with nine
     * insertions in ten still hitting. The controller is not told. NaN unless asked for. */
    double hand_off_position, hand_off_angle;

    const bevel_true_path *paths;
    size_t path_count;
} bevel_simulation;

BEVEL_API void bevel_simulation_options_init(bevel_simulation_options *options, size_t size);

/* Inserts simulated needles under a copy of the controller, on its threads, whether or not its
 * forecast is acceptable. One seed gives one result for every thread count. It leaves an insertion
 * that is under way as it is. `options` may be NULL. */
BEVEL_API bevel_error bevel_controller_simulate(bevel_controller *controller,
                                                const bevel_simulation_options *options,
                                                bevel_simulation *simulation, bevel_message *why);

/* Static names, as `bevel steer` and `bevel simulate` print them; NULL for an unknown value. */
BEVEL_API const char *bevel_action_name(bevel_action action);
BEVEL_API const char *bevel_cause_name(bevel_cause cause);
BEVEL_API const char *bevel_ending_name(bevel_ending ending);

#ifdef __cplusplus
}
#endif
#endif
