#include "capi/core/steering.h"

static bv_uncertainty uncertainty_of(const bevel_uncertainty *u) {
    return (bv_uncertainty){u->start_position, u->start_angle,      u->curvature,
                            u->drift,          u->tracker_position, u->tracker_angle};
}

bv_steering bv_steering_of(const bevel_query *query, const bevel_options *options) {
    return (bv_steering){uncertainty_of(&query->uncertainty), options->step, options->max_harm};
}

bool bv_check_steerable(bevel_world *world, const bevel_uncertainty *uncertainty,
                        bevel_message *why) {
    const bv_uncertainty given = uncertainty ? uncertainty_of(uncertainty) : (bv_uncertainty){0};
    if (!bv_world_of(world)->sampled || (uncertainty && !bv_is_uncertain(&given)))
        return true;
    bv_fail(bv_text(why), BV_BAD_ARGUMENT,
            "steering needs the distance to every obstacle, but one only says yes or no");
    return false;
}

bevel_share bv_public_share(bv_share share) {
    return (bevel_share){share.value, share.low, share.high};
}

bevel_forecast bv_public_forecast(const bv_forecast *f) {
    return (bevel_forecast){
        f->trials, bv_public_share(f->hit), bv_public_share(f->harm), f->acceptable, f->max_harm,
        f->step,   f->risk_budget};
}

bevel_error bv_controller_error(const bevel_controller *controller, bv_status status,
                                bevel_message *why) {
    const bv_task *task = &controller->run.task;
    if (task->fault && bv_task_status(task) != BV_OK)
        status = bv_fail(bv_text(why), bv_task_status(task), "%s", task->fault->why);
    return bv_error_from(status, why);
}

const char *bevel_action_name(bevel_action action) {
    static const char *const NAMES[] = {"unsafe", "insert", "arrived"};
    return (size_t)action < sizeof NAMES / sizeof *NAMES ? NAMES[action] : NULL;
}

const char *bevel_cause_name(bevel_cause cause) {
    static const char *const NAMES[BV_CAUSES] = {"none",     "refused",      "reading",
                                                 "obstacle", "out_of_reach", "length"};
    return (size_t)cause < BV_CAUSES ? NAMES[cause] : NULL;
}

const char *bevel_ending_name(bevel_ending ending) {
    static const char *const NAMES[BV_ENDINGS] = {"hit", "wide", "stopped", "harmed"};
    return (size_t)ending < BV_ENDINGS ? NAMES[ending] : NULL;
}
