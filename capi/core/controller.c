/* A controller's life, and its answers to readings. */
#include "capi/core/steering.h"

#include <bevel/check.h>

_Static_assert((int)BEVEL_ACTION_UNSAFE == BV_UNSAFE && (int)BEVEL_ACTION_ARRIVED == BV_ARRIVED &&
                   (int)BEVEL_CAUSE_READING == BV_BAD_READING &&
                   (int)BEVEL_CAUSE_LENGTH == BV_OUT_OF_LENGTH,
               "actions and causes keep their numbers");

enum { FORECAST_TRIALS = 512 };

/* A query with the plan's start as its only one. */
typedef struct ends {
    bevel_query query;
    bevel_start_def start;
    bevel_goal_def goal;
} ends;

static bevel_error choose_ends(const bevel_query *whole, const bevel_result *plan, ends *chosen,
                               bevel_message *why) {
    *chosen = (ends){*whole, {.size = sizeof chosen->start}, {.size = sizeof chosen->goal}};
    if (plan->status != BEVEL_STATUS_SOLVED)
        return bv_error_from(bv_fail(bv_text(why), BV_BAD_ARGUMENT, "plan is not solved"), why);
    bevel_error error = bevel_query_start(whole, plan->start_index, &chosen->start, why);
    if (!error)
        error = bevel_query_goal(whole, plan->goal_index, &chosen->goal, why);
    const double *q = plan->start.quaternion_wxyz;
    if (q[0] != 0 || q[1] != 0 || q[2] != 0 || q[3] != 0)
        chosen->start.pose = plan->start;
    chosen->query.start = chosen->start.pose;
    chosen->query.start_defs = &chosen->start;
    chosen->query.goal_defs = &chosen->goal;
    chosen->query.start_def_count = chosen->query.goal_def_count = 1;
    return error;
}

static bevel_error check_plan(const bevel_world *world, const bevel_query *query,
                              const bevel_result *plan, bevel_message *why) {
    bevel_verdict verdict = {.size = sizeof verdict};
    const bevel_error error = bevel_check(world, query, plan->arcs, plan->arc_count, &verdict, why);
    if (error || verdict.valid)
        return error;
    return bv_error_from(
        bv_fail(bv_text(why), BV_BAD_ARGUMENT, "the plan is not valid: %s", verdict.reason), why);
}

static bool takes_forecast(bevel_controller *controller, const bevel_forecast *given) {
    const bv_steering *steering = &controller->guidance.steering;
    if (given->trials == 0 || given->max_harm != steering->max_harm ||
        given->step != steering->step || !(given->risk_budget <= controller->guidance.risk_budget))
        return false;
    controller->forecast = (bv_forecast){given->trials,
                                         {given->hit.value, given->hit.low, given->hit.high},
                                         {given->harm.value, given->harm.low, given->harm.high},
                                         given->acceptable,
                                         given->max_harm,
                                         given->step,
                                         given->risk_budget};
    return true;
}

static bv_status make_forecast(bevel_controller *controller) {
    bv_tally tally = {0};
    bv_status status = BV_OK;
    while (status == BV_OK && tally.trials < FORECAST_TRIALS && bv_run_spend(&controller->run, 0))
        status = bv_tally_more(&tally, &controller->guidance, BV_MAX_TRIAL_BATCH,
                               controller->simulated, &controller->run);
    controller->forecast = bv_forecast_from(&tally, &controller->guidance.steering);
    return status;
}

static bv_vec position_of(const bevel_goal_def *goal) {
    bevel_mask_summary summary = {.size = sizeof summary};
    if (goal->mask && bevel_mask_summarise(goal->mask, &summary, NULL) == BEVEL_OK)
        return bv_vec_from(summary.centroid);
    return bv_vec_from(goal->position);
}

static bv_status prepare(bevel_controller *controller, const ends *chosen, const bevel_result *plan,
                         const bevel_options *options, const bv_settings *settings) {
    const bv_world *world = bv_world_of(controller->world);
    const bv_query query = bv_single_query(&chosen->query);
    const bv_steering steering = bv_steering_of(&chosen->query, options);
    bv_run *run = &controller->run;
    bv_pool *pool = NULL;
    bv_status status = bv_pool_create(world->thread_safe ? settings->threads : 1, &pool);
    if (status == BV_OK)
        status = bv_run_init(run, world, &query, settings, NULL, pool);
    if (status == BV_OK)
        status = bv_hold_masks(&controller->masks, &chosen->query);
    if (status == BV_OK)
        status = bv_plan_store(&run->best, bv_arcs_of(plan->arcs), plan->arc_count, INFINITY);
    controller->simulated = bv_controllers_create(pool, &status);
    if (status != BV_OK)
        return status;
    controller->goal_position = position_of(&chosen->goal);
    controller->registration = bv_frame_toward((bv_vec){0, 0, 0}, (bv_vec){0, 0, 1});
    bv_guidance_init(&controller->guidance, &run->task, &steering, run->best.arcs, run->best.count,
                     0, &controller->live.ddp);
    if (!takes_forecast(controller, &plan->forecast))
        status = make_forecast(controller);
    controller->guidance.risk_budget = controller->forecast.risk_budget;
    bevel_controller_begin(controller);
    return status;
}

bevel_error bevel_controller_create(bevel_world *world, const bevel_query *query,
                                    const bevel_result *plan, const bevel_options *options,
                                    bevel_controller **controller, bevel_message *why) {
    if (!bv_check_given("controller", controller, why))
        return BEVEL_ERROR_ARGUMENT;
    *controller = NULL;
    bevel_query whole_query;
    bevel_error error = bv_accept_world_and_query(world, query, &whole_query, why);
    if (error)
        return error;
    bevel_options whole_options;
    bevel_result whole_plan = {.size = sizeof whole_plan};
    bv_settings settings;
    ends chosen;
    if (!bv_read_options(options, &whole_options, &settings, why) ||
        !bv_check_steerable(world, NULL, why) ||
        bv_read_sized("plan", plan, &whole_plan, sizeof whole_plan, why) != BEVEL_OK)
        return BEVEL_ERROR_ARGUMENT;
    error = choose_ends(&whole_query, &whole_plan, &chosen, why);
    if (!error)
        error = check_plan(world, &chosen.query, &whole_plan, why);
    if (error)
        return error;
    bv_status status = BV_OK;
    bevel_controller *made = bv_allocate_zeroed(NULL, 1, sizeof *made, &status);
    if (!made)
        return bv_error_from(status, why);
    made->world = bevel_world_retain(world);
    status = prepare(made, &chosen, &whole_plan, &whole_options, &settings);
    error = bv_controller_error(made, status, why);
    if (error)
        bevel_controller_destroy(made);
    else
        *controller = made;
    return error;
}

void bevel_controller_destroy(bevel_controller *controller) {
    if (!controller)
        return;
    bv_simulation_destroy(&controller->simulation);
    bv_release(controller->contacts);
    bv_release(controller->paths);
    bv_release(controller->simulated);
    bv_pool_destroy(controller->run.pool);
    bv_run_destroy(&controller->run);
    bv_release_masks(&controller->masks);
    bevel_world_release(controller->world);
    bv_release(controller);
}

bevel_error bevel_controller_forecast(const bevel_controller *controller, bevel_forecast *forecast,
                                      bevel_message *why) {
    if (!bv_check_given("controller", controller, why) ||
        !bv_check_given("forecast", forecast, why))
        return BEVEL_ERROR_ARGUMENT;
    *forecast = bv_public_forecast(&controller->forecast);
    return BEVEL_OK;
}

bevel_error bevel_controller_register(bevel_controller *controller, const bevel_pose *tracker,
                                      bevel_message *why) {
    return bv_check_given("controller", controller, why) &&
                   bv_read_frame("tracker", tracker, &controller->registration, why)
               ? BEVEL_OK
               : BEVEL_ERROR_ARGUMENT;
}

static void resume(bevel_controller *controller) {
    controller->last = controller->forecast.acceptable
                           ? (bv_command){.action = BV_INSERT}
                           : (bv_command){.action = BV_UNSAFE, .cause = BV_REFUSED};
}

void bevel_controller_begin(bevel_controller *controller) {
    if (!controller)
        return;
    bv_controller_begin(&controller->live, &controller->guidance);
    resume(controller);
}

static bv_vec in_world(const bv_frame *tracker, bv_vec v) {
    return bv_add_scaled(
        bv_add_scaled(bv_scale(tracker->normal, v.x), bv_frame_binormal(tracker), v.y),
        tracker->tangent, v.z);
}

static bv_command answer(bevel_controller *controller, const bevel_pose *reading) {
    const bv_frame *tracker = &controller->registration;
    bv_frame read;
    if (controller->last.action != BV_INSERT && controller->last.cause != BV_BAD_READING)
        return controller->last;
    if (!bv_read_frame("reading", reading, &read, NULL))
        return (bv_command){.action = BV_UNSAFE, .cause = BV_BAD_READING};
    const bv_frame tip = {bv_add(tracker->position, in_world(tracker, read.position)),
                          in_world(tracker, read.tangent), in_world(tracker, read.normal)};
    return bv_controller_step(&controller->live, &tip);
}

bevel_error bevel_controller_step(bevel_controller *controller, const bevel_pose *reading,
                                  bevel_command *command, bevel_message *why) {
    /* Written first, so that a caller who ignores an error never reads an old arc. */
    bevel_command whole = {.action = BEVEL_ACTION_UNSAFE};
    if (bv_write_sized("command", command, &whole, sizeof whole, why) != BEVEL_OK ||
        !bv_check_given("controller", controller, why))
        return BEVEL_ERROR_ARGUMENT;
    const bv_command given = controller->last = answer(controller, reading);
    const bevel_error error = bv_controller_error(controller, BV_OK, why);
    if (error)
        return error;
    const bv_controller *live = &controller->live;
    whole = (bevel_command){.action = (bevel_action)given.action,
                            .cause = (bevel_cause)given.cause,
                            .arc = *bv_public_arcs(&given.arc),
                            .pose = bv_public_pose(&live->last_read),
                            .gain = live->estimator.gain,
                            .noise = bv_estimator_noise(&live->estimator),
                            .in_goal = given.inside,
                            .risk = live->risk};
    return bv_write_sized("command", command, &whole, sizeof whole, why);
}

bevel_error bevel_controller_move_goal(bevel_controller *controller, const double position[3],
                                       bevel_message *why) {
    bv_vec to;
    if (!bv_check_given("controller", controller, why) ||
        !bv_read_point("position", position, &to, why))
        return BEVEL_ERROR_ARGUMENT;
    const bv_vec shift = bv_sub(to, controller->goal_position);
    if (bv_distance(shift, controller->live.target.shift) == 0)
        return BEVEL_OK;
    resume(controller);
    const bv_status status =
        bv_controller_move_goal(&controller->live, shift, &controller->run.settings);
    return bv_controller_error(controller, status, why);
}
