/* Blocked queries whose thresholds are known, and what the calls refuse. */
#include "tests/support/wall.h"

/* Half the longest diagonal of a 1 mm voxel. */
#define VOXEL_RADIUS 0.8660254037844386

static bevel_relax *create(bevel_world *world, const bevel_query *query, uint64_t quantities) {
    const bevel_relax_options wanted = {sizeof wanted, 0.1, quantities};
    bevel_relax *relax = NULL;
    CHECK_OK(bevel_relax_create(world, query, &wanted, NULL, &relax, &why));
    return relax;
}

static bevel_relax_summary run(bevel_relax *relax, uint64_t nodes) {
    bevel_relax_summary summary = {.size = sizeof summary};
    CHECK_OK(bevel_relax_run(relax, INFINITY, nodes, &why));
    CHECK_OK(bevel_relax_summarise(relax, &summary, &why));
    return summary;
}

static bevel_relaxation get(const bevel_relax *relax, size_t index) {
    bevel_relaxation found = {.size = sizeof found};
    CHECK_OK(bevel_relax_get(relax, index, &found, &why));
    return found;
}

static bevel_relaxation check_closed(const bevel_relax *relax, size_t index, const char *quantity,
                                     double threshold) {
    const bevel_relaxation r = get(relax, index);
    CHECK(strcmp(bevel_quantity_name(r.quantity), quantity) == 0 && *r.reason);
    CHECK_THAT(r.outcome == BEVEL_RELAX_CLOSED &&
                   (r.infeasible - threshold) * (r.feasible - threshold) <= 0 &&
                   fabs(r.infeasible - r.feasible) <= 0.1001 * r.given,
               "%s: %g and %g do not close on %g", quantity, r.infeasible, r.feasible, threshold);
    return r;
}

static void check_valid(bevel_world *world, const bevel_query *query, const bevel_relaxation *r) {
    bevel_verdict verdict = {.size = sizeof verdict};
    CHECK_OK(bevel_check(world, query, r->arcs, r->arc_count, &verdict, &why));
    CHECK_THAT(verdict.valid, "%s", verdict.reason);
}

static void out_of_range(bevel_world *world) {
    bevel_query query = wall_query();
    query.goal = (bevel_goal){.position = {20, 0, 20}, .tolerance = 1};
    bevel_relax *relax = create(world, &query, 0);
    const bevel_relax_summary summary = run(relax, 1000000);
    CHECK(summary.status == BEVEL_STATUS_INFEASIBLE && summary.stopped == BEVEL_STOP_GAP);
    CHECK(summary.count == 3 && strstr(summary.reason, "reach"));
    /* A circle of this radius passes 1 mm from the goal's centre. */
    const bevel_relaxation radius = check_closed(relax, 0, "min_radius", 799 / 38.0);
    CHECK(get(relax, 1).outcome == BEVEL_RELAX_HOPELESS && isnan(get(relax, 1).feasible));
    CHECK(get(relax, 2).outcome == BEVEL_RELAX_HOPELESS && get(relax, 2).infeasible == 1e4);
    query.min_radius = radius.feasible;
    check_valid(world, &query, &radius);
    bevel_relax_destroy(relax);

    /* Of two goals, the second is nearer. */
    query = wall_query();
    const bevel_goal nearer = {.position = {0, 0, 61}, .tolerance = 1};
    query.goal.position[2] = 90;
    query.more_goals = &nearer;
    query.more_goal_count = 1;
    relax = create(world, &query, 1 << BEVEL_QUANTITY_MAX_LENGTH);
    CHECK(run(relax, 1000000).count == 1 &&
          check_closed(relax, 0, "max_length", 60).goal_index == 1);
    bevel_relax_destroy(relax);
}

static bevel_world *two_walls(double margin) {
    return finished(with_wall(with_wall(new_world(), "narrow", 3, margin), "wide", 6, 2));
}

/* The narrow wall's nearest voxels are 3 mm from the axis. Both walls share a distance table. */
static void margins(void) {
    bevel_world *world = two_walls(2);
    bevel_query query = wall_query();
    query.margin = 0.25;
    const double spare = 3 - VOXEL_RADIUS - 1;
    bevel_relax *relax = create(world, &query, 7 << BEVEL_QUANTITY_MARGIN);
    bevel_relax_cancel(relax);
    CHECK(run(relax, 0).stopped == BEVEL_STOP_CANCELLED);
    CHECK(run(relax, 100).status == BEVEL_STATUS_NOT_FOUND);
    CHECK(get(relax, 0).outcome == BEVEL_RELAX_UNDECIDED && isnan(get(relax, 0).infeasible));
    CHECK(run(relax, 5000000).count == 4);
    CHECK(get(relax, 0).outcome == BEVEL_RELAX_HOPELESS);
    const bevel_relaxation own = check_closed(relax, 1, "obstacle_margin", spare - 0.25);
    CHECK(strcmp(own.obstacle, "narrow") == 0 && get(relax, 2).outcome == BEVEL_RELAX_HOPELESS);
    check_closed(relax, 3, "all_margins", spare / 2.25);
    bevel_world *relaxed = two_walls(own.feasible);
    check_valid(relaxed, &query, &own);
    bevel_world_release(relaxed);
    bevel_relax_destroy(relax);
    bevel_world_release(world);
}

/* From anywhere on a plane, along its normal, into a mask that is 10 mm above it. */
static void regions(bevel_world *world) {
    enum { SIDE = 5 };
    uint8_t full[SIDE * SIDE * SIDE];
    memset(full, 1, sizeof full);
    bevel_volume block;
    bevel_volume_init(&block, sizeof block);
    block.data = full;
    block.shape[0] = block.shape[1] = block.shape[2] = SIDE;
    bevel_start_def start;
    bevel_goal_def goal;
    bevel_start_def_init(&start, sizeof start);
    bevel_goal_def_init(&goal, sizeof goal);
    CHECK_OK(bevel_mask_create(&block, &start.surface, &why));
    block.affine[2][3] = 34.5;
    CHECK_OK(bevel_mask_create(&block, &goal.mask, &why));
    start.heading = BEVEL_HEADING_OUT;
    start.max_angle = 0.2;
    bevel_query query = wall_query();
    query.max_length = 20;
    query.start_defs = &start;
    query.goal_defs = &goal;
    query.start_def_count = query.goal_def_count = 1;
    bevel_relax *relax = create(world, &query, 1 << BEVEL_QUANTITY_MAX_LENGTH);
    run(relax, 400000);
    const bevel_relaxation r = get(relax, 0);
    CHECK_THAT(r.infeasible < 30 && r.feasible >= 30 && r.feasible < 33, "%g %g", r.infeasible,
               r.feasible);
    query.max_length = r.feasible;
    query.start = r.start;
    check_valid(world, &query, &r);
    bevel_relax_destroy(relax);
    bevel_mask_release(start.surface);
    bevel_mask_release(goal.mask);
}

static int count_polls(void *polls) {
    return ++*(int *)polls > 1;
}

static int fail(void *user, const bevel_pose *start, const bevel_arc *arcs, size_t count,
                int *accepted) {
    (void)user, (void)start, (void)arcs, (void)count;
    *accepted = 0;
    return 1;
}

static void callbacks(void) {
    bevel_world *world = finished(with_wall(new_world(), "wall", 1.5, 0));
    bevel_query query = wall_query();
    bevel_options options = default_options();
    int polls = 0;
    options.poll = count_polls;
    options.user = &polls;
    bevel_relax *relax = NULL;
    CHECK_OK(bevel_relax_create(world, &query, NULL, &options, &relax, &why));
    CHECK(run(relax, 0).stopped == BEVEL_STOP_CANCELLED);
    bevel_relax_destroy(relax);
    query.diameter = 0;
    query.plan_filter = fail;
    relax = create(world, &query, 0);
    CHECK_FAILS(bevel_relax_run(relax, INFINITY, 0, &why), CALLBACK, "filter");
    bevel_relax_destroy(relax);
    bevel_world_release(world);
}

static void open_already_and_refusals(bevel_world *world) {
    const bevel_query query = wall_query();
    bevel_relax *relax = create(world, &query, 0);
    const bevel_relax_summary summary = run(relax, 1000000);
    CHECK(summary.status == BEVEL_STATUS_SOLVED && summary.count == 0 && !*summary.reason);
    CHECK_FAILS(bevel_relax_get(relax, 0, NULL, &why), ARGUMENT, "0 relaxations");
    bevel_relax_destroy(relax);
    bevel_relax_options wanted = {sizeof wanted, 0, 0};
    CHECK_FAILS(bevel_relax_create(world, &query, &wanted, NULL, &relax, &why), ARGUMENT,
                "precision");
    wanted = (bevel_relax_options){sizeof wanted, 0.1, 64};
    CHECK_FAILS(bevel_relax_create(world, &query, &wanted, NULL, &relax, &why), ARGUMENT,
                "quantities");
    wanted.size = 0;
    CHECK_FAILS(bevel_relax_create(world, &query, &wanted, NULL, &relax, &why), ARGUMENT, "size");
    CHECK_FAILS(bevel_relax_create(world, NULL, NULL, NULL, &relax, &why), ARGUMENT, "query");
    CHECK_FAILS(bevel_relax_create(world, &query, NULL, NULL, NULL, &why), ARGUMENT, "relax");
    CHECK_FAILS(bevel_relax_summarise(NULL, NULL, &why), ARGUMENT, "relax");
    CHECK_FAILS(bevel_relax_get(NULL, 0, NULL, &why), ARGUMENT, "relax");
    bevel_relax_cancel(NULL);
    bevel_relax_destroy(NULL);
    CHECK(!bevel_quantity_name((bevel_quantity)6) &&
          !bevel_relax_outcome_name((bevel_relax_outcome)4));
    CHECK(strcmp(bevel_relax_outcome_name(BEVEL_RELAX_WIDE), "wide") == 0);
}

int main(void) {
    bevel_world *world = finished(new_world());
    out_of_range(world);
    regions(world);
    open_already_and_refusals(world);
    bevel_world_release(world);
    margins();
    callbacks();
    return 0;
}
