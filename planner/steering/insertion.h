/* One simulated insertion of a noisy needle, and where it really went. */
#ifndef BV_INSERTION_H
#define BV_INSERTION_H

#include "planner/steering/controller.h"
#include "planner/steering/statistics.h"

typedef enum bv_ending { BV_HIT, BV_WIDE, BV_STOPPED, BV_HARMED, BV_ENDINGS } bv_ending;

/* The needle of one insertion. */
typedef struct bv_needle {
    bv_uncertainty noise; /* as it is, which need not be as stated */
    bv_frame tip;
    double gain;
    bv_random random;
} bv_needle;

/* Draws the start and the gain. */
bv_needle bv_needle_draw(const bv_task *task, const bv_uncertainty *noise, bv_random random);

typedef struct bv_insertion {
    bv_ending ending;
    bv_cause cause; /* of a stop as unsafe */
    int obstacle;   /* the first that it came too near, or -1 */
    int steps;
    double error; /* from the target's centre to the tip, at the end */
    double cost, length, roll;
    uint64_t nodes;

    /* How it would have ended, and the risk gathered by then, under each smaller budget. The budget
     * changes nothing before a stop, so one insertion serves for all. */
    bv_ending endings[BV_BUDGETS];
    double risks[BV_BUDGETS];

    /* The caller's room for the tip's places, from the start. May be NULL. */
    bv_vec *path;
    size_t path_capacity, path_count;
} bv_insertion;

/* Of `insertion` only the room for the path is read. `controller` has just begun. */
void bv_insert_steered(bv_controller *controller, bv_needle needle, bv_insertion *insertion);

/* Carries out a plan's arcs, in steps, with no reading. */
void bv_insert_blindly(const bv_guidance *guidance, const bv_arc *arcs, size_t count,
                       bv_needle needle, bv_insertion *insertion);

#endif
