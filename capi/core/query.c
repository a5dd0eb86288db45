#include "capi/core/mask.h"
#include "capi/core/surface.h"
#include "planner/surface/finisher.h"
#include "planner/surface/walls.h"

void bevel_query_init(bevel_query *query, size_t size) {
    const bevel_query defaults = {.min_radius = 50,
                                  .diameter = 2,
                                  .max_length = 100,
                                  .max_turn = BV_PI / 2,
                                  .start.quaternion_wxyz = {1, 0, 0, 0},
                                  .goal.tolerance = 1};
    bv_write_defaults(query, size, &defaults, sizeof defaults);
}

static bool is_zero(const double v[3]) {
    return v[0] == 0 && v[1] == 0 && v[2] == 0;
}

static bool read_ball(const bevel_goal_def *goal, bv_goal *out, bevel_message *why) {
    *out = (bv_goal){.tolerance = goal->tolerance};
    return bv_read_point("goal.position", goal->position, &out->position, why) &&
           bv_check_range("goal.tolerance", goal->tolerance, 1e-6, BV_MAX_LENGTH, why);
}

/* While the query is being checked, the mask is not prepared yet. */
static bool read_mask(const bevel_goal_def *goal, bv_goal *out, bevel_message *why) {
    const bv_goal_mask *prepared = bv_prepared_goal(goal->mask, goal->depth);
    *out = prepared ? bv_goal_from_mask(prepared) : (bv_goal){0};
    return bv_check_range("goal.depth", goal->depth, 0, 100, why);
}

static bool read_goal(const bevel_goal_def *goal, bv_goal *out, bevel_message *why) {
    const bool is_read = goal->mask ? read_mask(goal, out, why) : read_ball(goal, out, why);
    out->directed = !is_zero(goal->direction);
    out->direction_tolerance = goal->direction_tolerance;
    return is_read &&
           (!out->directed ||
            (bv_read_direction("goal.direction", goal->direction, &out->direction, why) &&
             bv_check_range("goal.direction_tolerance", goal->direction_tolerance, 1e-6, BV_PI,
                            why)));
}

static bool read_pair(const bevel_query *query, size_t start, size_t goal, bv_query *out,
                      bevel_message *why) {
    *out = (bv_query){.min_radius = query->min_radius,
                      .diameter = query->diameter,
                      .max_length = query->max_length,
                      .max_turn = query->max_turn,
                      .margin = query->margin,
                      .inserted = query->inserted,
                      .controls = {query->max_arcs, query->min_arc_length, query->max_total_roll},
                      .plan_filter = (int (*)(void *, const bv_pose *, const bv_arc *, size_t,
                                              int *))query->plan_filter,
                      .plan_filter_user = query->plan_filter_user};
    bevel_start_def from = {.size = sizeof from};
    bevel_goal_def to = {.size = sizeof to};
    if (bevel_query_start(query, start, &from, why) != BEVEL_OK ||
        bevel_query_goal(query, goal, &to, why) != BEVEL_OK ||
        !bv_read_pose("start", &from.pose, &out->start, why) ||
        !bv_read_surface(&from, &out->surface, why) || !read_goal(&to, &out->goal, why))
        return false;
    if (!is_zero(query->entry_direction))
        return bv_read_point("entry_position", query->entry_position, &out->entry_position, why) &&
               bv_read_direction("entry_direction", query->entry_direction, &out->entry_direction,
                                 why);
    const bv_frame frame = bv_frame_from_pose(&out->start);
    out->entry_position = frame.position;
    out->entry_direction = frame.tangent;
    return true;
}

static bool check_needle(const bevel_query *query, bevel_message *why) {
    return bv_check_range("min_radius", query->min_radius, BV_LEAST_RADIUS, BV_MAX_RADIUS, why) &&
           bv_check_range("diameter", query->diameter, 0, 100, why) &&
           bv_check_positive("max_length", query->max_length, BV_MAX_LENGTH, why) &&
           bv_check_range("max_turn", query->max_turn, 0, BV_PI, why) &&
           bv_check_range("margin", query->margin, 0, 100, why) &&
           bv_check_range("inserted", query->inserted, 0, query->max_length, why) &&
           bv_check_range("min_arc_length", query->min_arc_length, 0, query->max_length, why) &&
           bv_check_range("max_total_roll", query->max_total_roll, 0, INFINITY, why);
}

static bool check_uncertainty(const bevel_uncertainty *u, bevel_message *why) {
    return bv_check_range("uncertainty.start_position", u->start_position, 0, 10, why) &&
           bv_check_range("uncertainty.start_angle", u->start_angle, 0, 0.35, why) &&
           bv_check_range("uncertainty.curvature", u->curvature, 0, 0.3, why) &&
           bv_check_range("uncertainty.drift", u->drift, 0, 0.09, why) &&
           bv_check_range("uncertainty.tracker_position", u->tracker_position, 0, 10, why) &&
           bv_check_range("uncertainty.tracker_angle", u->tracker_angle, 0, 0.35, why);
}

static bool check_choices(const bevel_query *query, bevel_message *why) {
    const bool has_entry = !is_zero(query->entry_direction);
    if (!has_entry && query->inserted > 0) {
        bv_fail(bv_text(why), BV_BAD_ARGUMENT, "inserted is set, so entry_direction must be too");
        return false;
    }
    if (has_entry && bevel_query_start_count(query) > 1) {
        bv_fail(bv_text(why), BV_BAD_ARGUMENT, "a query with an entry has only one start");
        return false;
    }
    const double pairs =
        (double)bevel_query_start_count(query) * (double)bevel_query_goal_count(query);
    return bv_check_range("the number of starts times goals", pairs, 1, BV_MAX_PAIRS, why);
}

static bool read_query(const bevel_query *query, bevel_query *whole, bevel_message *why) {
    bevel_query_init(whole, sizeof *whole);
    if (bv_read_sized("query", query, whole, sizeof *whole, why) != BEVEL_OK ||
        !check_needle(whole, why) || !check_uncertainty(&whole->uncertainty, why) ||
        !check_choices(whole, why))
        return false;
    bv_query pair;
    for (size_t start = 0; start < bevel_query_start_count(whole); start++)
        if (!read_pair(whole, start, 0, &pair, why))
            return false;
    for (size_t goal = 1; goal < bevel_query_goal_count(whole); goal++)
        if (!read_pair(whole, 0, goal, &pair, why))
            return false;
    return true;
}

static bv_status check_surfaces(const bevel_query *whole, bevel_message *why) {
    bv_pose start;
    if (!is_zero(whole->entry_direction))
        return bv_fail(bv_text(why), BV_BAD_ARGUMENT, "a query with an entry starts from a pose");
    bv_status status = bv_read_pose("start", &whole->start, &start, why) ? BV_OK : BV_BAD_ARGUMENT;
    for (size_t s = 0; s < whole->start_def_count && status == BV_OK; s++) {
        const bv_surface surface = bv_query_pair(whole, s, 0).surface;
        status = surface.mask ? bv_require_sites(&surface, bv_text(why)) : BV_OK;
    }
    return status;
}

/* The work of preparing a goal belongs to the search, so a mere check keeps none of it. */
static bv_status try_goal(const bevel_goal_def *goal, bool keeps, char *why) {
    if (keeps || bv_prepared_goal(goal->mask, goal->depth))
        return bv_prepare_goal(goal->mask, goal->depth, why);
    bv_goal_mask *tried = NULL;
    const bv_status status = bv_goal_mask_create(&goal->mask->voxels, goal->depth, &tried, why);
    bv_goal_mask_destroy(tried);
    return status;
}

static bevel_error admit(const bevel_query *query, bool keeps_goals, bevel_query *whole,
                         bevel_message *why) {
    if (!read_query(query, whole, why))
        return BEVEL_ERROR_ARGUMENT;
    bv_status status = bv_has_surface(whole) ? check_surfaces(whole, why) : BV_OK;
    for (size_t g = 0; g < whole->goal_def_count && status == BV_OK; g++) {
        const bevel_goal_def goal = bv_goal_at(whole, g);
        status = goal.mask ? try_goal(&goal, keeps_goals, bv_text(why)) : BV_OK;
    }
    return bv_error_from(status, why);
}

bevel_error bv_accept_query(const bevel_query *query, bevel_query *whole, bevel_message *why) {
    return admit(query, true, whole, why);
}

bevel_error bv_accept_world_and_query(const bevel_world *world, const bevel_query *query,
                                      bevel_query *whole, bevel_message *why) {
    const bevel_error error = bv_check_finished((bevel_world *)world, why);
    return error ? error : bv_accept_query(query, whole, why);
}

bevel_error bevel_query_validate(const bevel_query *query, bevel_message *why) {
    bevel_query whole;
    return admit(query, false, &whole, why);
}

bv_query bv_single_query(const bevel_query *whole) {
    const bv_query first = bv_query_pair(whole, 0, 0);
    bv_pose start;
    return bv_has_surface(whole) && bv_read_pose("start", &whole->start, &start, NULL)
               ? bv_query_starting_at(&first, &start)
               : first;
}

bv_query bv_query_pair(const bevel_query *whole, size_t start, size_t goal) {
    bv_query pair;
    read_pair(whole, start, goal, &pair, NULL);
    return pair;
}

bevel_error bevel_cone_starts(const bevel_pose *axis, double half_angle, size_t count,
                              bevel_pose *starts, bevel_message *why) {
    bv_frame frame;
    if (!bv_read_frame("axis", axis, &frame, why) ||
        !bv_check_range("half_angle", half_angle, 0, BV_PI, why) ||
        !bv_check_range("count", (double)count, 1, BV_MAX_PAIRS, why) ||
        !bv_check_given("starts", starts, why))
        return BEVEL_ERROR_ARGUMENT;
    starts[0] = *axis;
    /* A sunflower: equal areas of the cap, a golden angle apart. */
    for (size_t i = 1; i < count; i++) {
        const double tilt = 2 * asin(sin(half_angle / 2) * sqrt((double)i / (double)(count - 1)));
        const double roll = (double)i * BV_PI * (3 - sqrt(5));
        const bv_frame tilted = bv_frame_after(&frame, (bv_arc){roll, tilt, 1});
        bv_frame start = bv_frame_rolled(&tilted, -roll);
        start.position = frame.position;
        starts[i] = bv_public_pose(&start);
    }
    return BEVEL_OK;
}
