#include "planner/reach/reach.h"

#include "capi/core/analysis.h"
#include "capi/core/surface.h"

#include <bevel/reach.h>

_Static_assert((int)BEVEL_REACH_UNASKED == BV_UNASKED &&
                   (int)BEVEL_REACH_REACHABLE == BV_REACHABLE &&
                   (int)BEVEL_REACH_UNREACHABLE == BV_UNREACHABLE &&
                   (int)BEVEL_REACH_UNDECIDED == BV_UNDECIDED,
               "labels keep their numbers");

struct bevel_reach {
    bv_analysis analysis;
    bv_reach work;
};

void bevel_reach_options_init(bevel_reach_options *reach_options, size_t size) {
    const bevel_reach_options defaults = {.spacing = 2};
    bv_write_defaults(reach_options, size, &defaults, sizeof defaults);
}

static bool read_options(const bevel_reach_options *given, const bevel_query *query,
                         bevel_reach_options *whole, bevel_message *why) {
    bevel_reach_options_init(whole, sizeof *whole);
    if (given && bv_read_sized("reach_options", given, whole, sizeof *whole, why) != BEVEL_OK)
        return false;
    const bevel_goal_def goal = bv_goal_at(query, 0);
    if (whole->tolerance == 0)
        whole->tolerance = goal.mask ? 1 : goal.tolerance;
    return bv_check_range("spacing", whole->spacing, 1e-3, 1e3, why) &&
           bv_check_range("tolerance", whole->tolerance, 1e-6, BV_MAX_LENGTH, why);
}

static bool check_start(const bevel_query *query, bevel_message *why) {
    if (!bv_has_surface(query) && bevel_query_start_count(query) == 1)
        return true;
    bv_fail(
        bv_text(why), BV_BAD_ARGUMENT,
        "reach is from one pose, and this query %s: plan it, and take the start that it chooses",
        bv_has_surface(query) ? "starts on a surface" : "has several starts");
    return false;
}

static bv_status prepare(bevel_reach *reach, bv_analysis_input *input,
                         const bevel_reach_options *grid, char *why) {
    /* A filter is called only from the thread that runs. */
    if (input->query.plan_filter)
        input->settings.threads = 1;
    bv_status status = bv_analysis_init(&reach->analysis, input);
    const bv_query query = bv_query_pair(&input->query, 0, 0);
    if (status == BV_OK)
        status = bv_reach_init(&reach->work, bv_world_of(input->world), &query,
                               grid->within ? &grid->within->voxels : NULL, grid->spacing,
                               grid->tolerance, &input->settings, reach->analysis.pool, why);
    bv_analysis_watch(&reach->analysis, input, &reach->work.run);
    return status == BV_OVER_BUDGET
               ? bv_fail(why, BV_PAST_LIMIT, "memory_limit is too small for the grid")
               : status;
}

bevel_error bevel_reach_create(bevel_world *world, const bevel_query *query,
                               const bevel_reach_options *reach_options,
                               const bevel_options *options, bevel_reach **reach,
                               bevel_message *why) {
    if (!bv_check_given("reach", reach, why))
        return BEVEL_ERROR_ARGUMENT;
    *reach = NULL;
    bv_analysis_input input;
    const bevel_error error = bv_analysis_read(world, query, options, &input, why);
    if (error)
        return error;
    bevel_reach_options grid;
    if (!check_start(&input.query, why) || !read_options(reach_options, &input.query, &grid, why))
        return BEVEL_ERROR_ARGUMENT;
    bv_status status = BV_OK;
    bevel_reach *made = bv_allocate_zeroed(NULL, 1, sizeof *made, &status);
    if (made)
        status = prepare(made, &input, &grid, bv_text(why));
    if (status == BV_OK)
        *reach = made;
    else
        bevel_reach_destroy(made);
    return bv_error_from(status, why);
}

void bevel_reach_destroy(bevel_reach *reach) {
    if (!reach)
        return;
    bv_reach_destroy(&reach->work);
    bv_analysis_destroy(&reach->analysis);
    bv_release(reach);
}

static bv_status work(void *whole, double deadline, uint64_t nodes) {
    return bv_reach_run(&((bevel_reach *)whole)->work, deadline, nodes);
}

bevel_error bevel_reach_run(bevel_reach *reach, double seconds, uint64_t nodes,
                            bevel_message *why) {
    return bv_analysis_run("reach", (bv_analysis *)reach, work, seconds, nodes, why);
}

void bevel_reach_cancel(bevel_reach *reach) {
    if (reach)
        atomic_store(&reach->analysis.cancelled, true);
}

bevel_error bevel_reach_get(const bevel_reach *reach, bevel_reach_map *map, bevel_message *why) {
    if (!bv_check_given("reach", reach, why))
        return BEVEL_ERROR_ARGUMENT;
    const bv_labels *labels = &reach->work.labels;
    const bv_run *run = &reach->work.run;
    bevel_reach_map ours = {.labels = labels->values,
                            .tolerance = labels->tolerance,
                            .reachable = labels->counts[BV_REACHABLE],
                            .unreachable = labels->counts[BV_UNREACHABLE],
                            .undecided = labels->counts[BV_UNDECIDED],
                            .reason = run->reason,
                            .stopped = (bevel_stop)run->stopped,
                            .sampled = reach->work.world.sampled,
                            .seconds = reach->analysis.seconds,
                            .nodes = run->nodes};
    for (int a = 0; a < 3; a++)
        ours.shape[a] = (size_t)labels->grid.shape[a];
    memcpy(ours.affine, labels->grid.to_world, sizeof ours.affine);
    return bv_write_sized("map", map, &ours, sizeof ours, why);
}

bevel_error bevel_reach_plan(const bevel_reach *reach, const size_t voxel[3], bevel_arc *arcs,
                             size_t capacity, size_t *count, bevel_message *why) {
    if (!bv_check_given("reach", reach, why) || !bv_check_given("voxel", voxel, why) ||
        !bv_check_given("count", count, why) || (capacity && !bv_check_given("arcs", arcs, why)))
        return BEVEL_ERROR_ARGUMENT;
    *count = 0;
    const bv_labels *labels = &reach->work.labels;
    for (int a = 0; a < 3; a++)
        if (!bv_check_range("an index of voxel", (double)voxel[a], 0, labels->grid.shape[a] - 1,
                            why))
            return BEVEL_ERROR_ARGUMENT;
    const size_t at = bv_labels_voxel(labels, (int)voxel[0], (int)voxel[1], (int)voxel[2]);
    if (labels->values[at] != BV_REACHABLE)
        return bv_error_from(bv_fail(bv_text(why), BV_BAD_STATE, "voxel (%zu, %zu, %zu) is %s",
                                     voxel[0], voxel[1], voxel[2],
                                     bevel_reach_label_name(labels->values[at])),
                             why);
    const uint32_t end = reach->work.ends[at];
    *count = reach->work.tree.nodes[end].arc_count;
    if (capacity > 0 && capacity < *count)
        return bv_error_from(bv_fail(bv_text(why), BV_PAST_LIMIT,
                                     "the plan has %zu arcs, and capacity is %zu", *count,
                                     capacity),
                             why);
    if (capacity > 0)
        bv_branches_plan(&reach->work.tree, end, (bv_arc *)(void *)arcs);
    return BEVEL_OK;
}

const char *bevel_reach_label_name(bevel_reach_label label) {
    static const char *const names[] = {"unasked", "reachable", "unreachable", "undecided"};
    return (unsigned)label <= BEVEL_REACH_UNDECIDED ? names[label] : NULL;
}
