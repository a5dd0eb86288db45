/* A probe asks a world about single points and arcs, with the code that the searches use. It is
 * what another planner needs to share Bevel's collision check, cost and goal connection.
 *
 * It serves the query's first start and first goal. Any number of threads may use one probe if the
 * world's callbacks are thread-safe. Once a callback has failed, every call returns that error. */
#ifndef BEVEL_PROBE_H
#define BEVEL_PROBE_H

#include <bevel/query.h>
#include <bevel/world.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bevel_probe bevel_probe;

#define BEVEL_MAX_CONNECTION_ARCS 2

BEVEL_API bevel_error bevel_probe_create(bevel_world *world, const bevel_query *query,
                                         bevel_probe **probe, bevel_message *why);
BEVEL_API void bevel_probe_destroy(bevel_probe *probe);

/* How far the centre line at `point` is from breaking the collision rule: negative if it does, and
 * `reach` if at least that. `obstacle`, if not NULL, gets the nearest one's name, or NULL. Yes/no
 * obstacles have no distance and are left out. */
BEVEL_API bevel_error bevel_probe_clearance(const bevel_probe *probe, const double point[3],
                                            double reach, double *clearance, const char **obstacle,
                                            bevel_message *why);

/* The cost per millimetre at a pose. */
BEVEL_API bevel_error bevel_probe_density(const bevel_probe *probe, const bevel_pose *pose,
                                          double *density, bevel_message *why);

/* Follows `arc` from a pose `depth` past the start, and sets *is_valid if all of it keeps the
 * curvature, length, turn and collision rules. `end` and `cost` may be NULL. `cost` is set only for
 * a valid arc, and is the search's estimate: bevel_check gives the exact figure for a plan. */
BEVEL_API bevel_error bevel_probe_arc(const bevel_probe *probe, const bevel_pose *from,
                                      double depth, const bevel_arc *arc, int *is_valid,
                                      bevel_pose *end, double *cost, bevel_message *why);

/* The search's estimate of an arc's cost, valid or not. */
BEVEL_API bevel_error bevel_probe_cost(const bevel_probe *probe, const bevel_pose *from,
                                       const bevel_arc *arc, double *cost, bevel_message *why);

/* A lower bound on the cost from a pose to the goal; INFINITY if the needle cannot get there. */
BEVEL_API bevel_error bevel_probe_heuristic(const bevel_probe *probe, const bevel_pose *from,
                                            double depth, double *cost, bevel_message *why);

/* The goal, whether a ball or a mask, as seen from `point`. *distance is negative within it, and
 * never too great in magnitude. `inner` is a ball within the goal that is about as near to the
 * point as any, and `outer` holds all of the goal. Both have the goal's cone. Any output may be
 * NULL. */
BEVEL_API bevel_error bevel_probe_goal(const bevel_probe *probe, const double point[3],
                                       double *distance, bevel_goal *inner, bevel_goal *outer,
                                       bevel_message *why);

/* Tries the shortest way to the goal. Sets *connected if it is valid and costs under `limit`, and
 * then `arcs`, `count` (0 if the pose is in the goal) and `cost`. */
BEVEL_API bevel_error bevel_probe_connect(const bevel_probe *probe, const bevel_pose *from,
                                          double depth, double limit, int *connected,
                                          bevel_arc arcs[BEVEL_MAX_CONNECTION_ARCS], size_t *count,
                                          double *cost, bevel_message *why);

#ifdef __cplusplus
}
#endif
#endif
