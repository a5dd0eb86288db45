/* A query's starts and goals as descriptors, whichever of its fields hold them. */
#include "capi/core/convert.h"

void bevel_start_def_init(bevel_start_def *start, size_t size) {
    const bevel_start_def defaults = {
        .pose.quaternion_wxyz = {1, 0, 0, 0}, .smoothing = 2, .within_radius = INFINITY};
    bv_write_defaults(start, size, &defaults, sizeof defaults);
}

void bevel_goal_def_init(bevel_goal_def *goal, size_t size) {
    const bevel_goal_def defaults = {.tolerance = 1};
    bv_write_defaults(goal, size, &defaults, sizeof defaults);
}

static bool widen(const bevel_query *query, bevel_query *whole, bevel_message *why) {
    bevel_query_init(whole, sizeof *whole);
    return bv_read_sized("query", query, whole, sizeof *whole, why) == BEVEL_OK;
}

size_t bevel_query_start_count(const bevel_query *query) {
    bevel_query whole;
    if (!widen(query, &whole, NULL))
        return 0;
    return whole.start_def_count > 0 ? whole.start_def_count : whole.more_start_count + 1;
}

size_t bevel_query_goal_count(const bevel_query *query) {
    bevel_query whole;
    if (!widen(query, &whole, NULL))
        return 0;
    return whole.goal_def_count > 0 ? whole.goal_def_count : whole.more_goal_count + 1;
}

/* The caller's items may be of another release's size, which the first of them tells. */
static bool read_item(const char *name, const void *items, size_t index, void *ours,
                      size_t our_size, bevel_message *why) {
    size_t stride, size;
    if (!bv_read_size(name, items, &stride, why))
        return false;
    const char *item = (const char *)items + index * stride;
    memcpy(&size, item, sizeof size);
    if (size == stride)
        return bv_read_sized(name, item, ours, our_size, why) == BEVEL_OK;
    bv_fail(bv_text(why), BV_BAD_ARGUMENT, "%s[%zu].size is %zu, but the first's is %zu", name,
            index, size, stride);
    return false;
}

static bool read_start(const bevel_query *whole, size_t index, bevel_start_def *start,
                       bevel_message *why) {
    bevel_start_def_init(start, sizeof *start);
    if (whole->start_def_count > 0)
        return read_item("start_defs", whole->start_defs, index, start, sizeof *start, why);
    if (index > 0 && !bv_check_given("more_starts", whole->more_starts, why))
        return false;
    start->pose = index > 0 ? whole->more_starts[index - 1] : whole->start;
    return true;
}

static bool read_goal(const bevel_query *whole, size_t index, bevel_goal_def *goal,
                      bevel_message *why) {
    bevel_goal_def_init(goal, sizeof *goal);
    if (whole->goal_def_count > 0)
        return read_item("goal_defs", whole->goal_defs, index, goal, sizeof *goal, why);
    if (index > 0 && !bv_check_given("more_goals", whole->more_goals, why))
        return false;
    const bevel_goal *ball = index > 0 ? &whole->more_goals[index - 1] : &whole->goal;
    memcpy(goal->position, ball->position, sizeof goal->position);
    memcpy(goal->direction, ball->direction, sizeof goal->direction);
    goal->tolerance = ball->tolerance;
    goal->direction_tolerance = ball->direction_tolerance;
    return true;
}

bevel_start_def bv_start_at(const bevel_query *whole, size_t index) {
    bevel_start_def start;
    read_start(whole, index, &start, NULL);
    return start;
}

bevel_goal_def bv_goal_at(const bevel_query *whole, size_t index) {
    bevel_goal_def goal;
    read_goal(whole, index, &goal, NULL);
    return goal;
}

static bool check_index(size_t index, size_t count, bevel_message *why) {
    return bv_check_range("index", (double)index, 0, (double)count - 1, why);
}

bevel_error bevel_query_start(const bevel_query *query, size_t index, bevel_start_def *start,
                              bevel_message *why) {
    bevel_query whole;
    bevel_start_def ours;
    if (!widen(query, &whole, why) || !check_index(index, bevel_query_start_count(&whole), why) ||
        !read_start(&whole, index, &ours, why))
        return BEVEL_ERROR_ARGUMENT;
    return bv_write_sized("start", start, &ours, sizeof ours, why);
}

bevel_error bevel_query_goal(const bevel_query *query, size_t index, bevel_goal_def *goal,
                             bevel_message *why) {
    bevel_query whole;
    bevel_goal_def ours;
    if (!widen(query, &whole, why) || !check_index(index, bevel_query_goal_count(&whole), why) ||
        !read_goal(&whole, index, &ours, why))
        return BEVEL_ERROR_ARGUMENT;
    return bv_write_sized("goal", goal, &ours, sizeof ours, why);
}
