/* What searches and controllers share: steering's public types as the planner's, and back. */
#ifndef BV_CAPI_STEERING_H
#define BV_CAPI_STEERING_H

#include "capi/core/convert.h"
#include "capi/core/mask.h"
#include "planner/steering/reroute.h"
#include "planner/steering/simulation.h"

#include <bevel/steering.h>

struct bevel_controller {
    bevel_world *world;
    bv_held_masks masks;
    bv_run run; /* its task, its threads and a fault; run.best is the plan */
    bv_vec goal_position;
    bv_guidance guidance;
    bv_forecast forecast;
    bv_controller *simulated; /* one for each thread */

    bv_frame registration;
    bv_controller live;
    bv_command last; /* a stop stands until the next beginning, or until the goal moves */

    bv_simulation simulation;
    bevel_contact_count *contacts;
    bevel_true_path *paths;
};

/* Of a query and options that have been checked. */
bv_steering bv_steering_of(const bevel_query *query, const bevel_options *options);

/* Refuses a world that gives a controller no distances. With an `uncertainty` that is not NULL, it
 * does so only if there is some. */
bool bv_check_steerable(bevel_world *world, const bevel_uncertainty *uncertainty,
                        bevel_message *why);

bevel_share bv_public_share(bv_share share);
bevel_forecast bv_public_forecast(const bv_forecast *forecast);

/* The public error for a status, or for the controller's fault if it has one. */
bevel_error bv_controller_error(const bevel_controller *controller, bv_status status,
                                bevel_message *why);

#endif
