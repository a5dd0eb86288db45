/* A target that moves. */
#ifndef BV_REROUTE_H
#define BV_REROUTE_H

#include "planner/run/run.h"
#include "planner/steering/controller.h"

/* Puts the whole goal `shift` from where its query has it, and replans from the estimate. If the
 * old route no longer leads there, it searches for another, or else for one that comes near. After
 * a failure the controller can go on. */
bv_status bv_controller_move_goal(bv_controller *controller, bv_vec shift,
                                  const bv_settings *settings);

#endif
