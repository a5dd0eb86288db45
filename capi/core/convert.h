/* The door: public arguments are checked once here and become the planner's own types.
 *
 * Each check returns false and explains itself in `why`; its caller returns BEVEL_ERROR_ARGUMENT.
 */
#ifndef BV_CONVERT_H
#define BV_CONVERT_H

#include "capi/sized.h"
#include "planner/task/query.h"
#include "planner/task/settings.h"
#include "planner/world/world.h"

#include <bevel/query.h>
#include <bevel/search.h>

/* Limits on arguments, in mm where they are lengths. Within them doubles resolve BV_SAFETY. */
#define BV_MAX_COORDINATE 1e6
#define BV_MAX_LENGTH 1e4
#define BV_MAX_MARGIN 100
#define BV_LEAST_RADIUS 0.1
#define BV_MAX_RADIUS 1e6
enum { BV_MAX_ARCS = 1000000, BV_MAX_PAIRS = 4096, BV_MAX_ALTERNATIVES = 16 };

static inline char *bv_text(bevel_message *why) {
    return why ? why->text : NULL;
}

static inline bv_world *bv_world_of(bevel_world *world) {
    return (bv_world *)(void *)world;
}

/* The public error for a status. It supplies the sentence for a refused allocation or thread. */
bevel_error bv_error_from(bv_status status, bevel_message *why);

bool bv_check_given(const char *name, const void *pointer, bevel_message *why);
/* From `low` to `high`, both allowed. NaN never passes. */
bool bv_check_range(const char *name, double value, double low, double high, bevel_message *why);
bool bv_check_positive(const char *name, double value, double high, bevel_message *why);
bool bv_read_point(const char *name, const double point[3], bv_vec *out, bevel_message *why);
bool bv_read_direction(const char *name, const double direction[3], bv_vec *unit,
                       bevel_message *why);
bool bv_read_pose(const char *name, const bevel_pose *pose, bv_pose *out, bevel_message *why);
bool bv_read_frame(const char *name, const bevel_pose *pose, bv_frame *out, bevel_message *why);
bevel_pose bv_public_pose(const bv_frame *frame);

/* Finite, with no negative curvature or length. The public and the planner's arcs, and poses, have
 * one layout, so arrays of them pass through uncopied. */
bool bv_check_arcs(const bevel_arc *arcs, size_t count, bevel_message *why);

static inline const bv_arc *bv_arcs_of(const bevel_arc *arcs) {
    return (const bv_arc *)(const void *)arcs;
}

static inline const bevel_arc *bv_public_arcs(const bv_arc *arcs) {
    return (const bevel_arc *)(const void *)arcs;
}

/* BEVEL_OK for a finished world. */
bevel_error bv_check_finished(bevel_world *world, bevel_message *why);

/* Checks all of a query, prepares its goal masks, and gives it at this release's size. */
bevel_error bv_accept_query(const bevel_query *query, bevel_query *whole, bevel_message *why);

/* Both of those, in turn. */
bevel_error bv_accept_world_and_query(const bevel_world *world, const bevel_query *query,
                                      bevel_query *whole, bevel_message *why);

/* The rest take a query that bv_accept_query has passed. What they give borrows its masks. */
bevel_start_def bv_start_at(const bevel_query *whole, size_t index);
bevel_goal_def bv_goal_at(const bevel_query *whole, size_t index);

/* One start, which may be a surface, and one goal. */
bv_query bv_query_pair(const bevel_query *whole, size_t start, size_t goal);

/* The first goal from one pose: whole->start if any start is a surface, or else the first start. */
bv_query bv_single_query(const bevel_query *whole);

/* `options` may be NULL. */
bool bv_read_options(const bevel_options *options, bevel_options *whole, bv_settings *settings,
                     bevel_message *why);

#endif
