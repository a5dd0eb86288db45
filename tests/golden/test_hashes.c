/* Holds the plans and bounds of every planner, under a node budget, to the hashes in hashes.txt.
 * After a change that alters them on purpose, `test_golden_hashes --write` records them anew. */
#include "tests/golden/scenes.h"
#include "tests/surface/organ.h"

#include <stdbool.h>

static const char *const OBSTACLES[] = {"masks", "shapes", "distance", "yes-no"};
static const char *const COSTS[] = {"length", "map", "clearance", "callback", "sum"};

typedef struct record {
    FILE *file;
    bool writing;
    int differences;
} record;

/* FNV-1a. */
static uint64_t hashed(uint64_t hash, const void *data, size_t size) {
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const unsigned char *)data)[i]) * 0x100000001b3ULL;
    return hash;
}

static uint64_t hash_of_plans(const bevel_search *search) {
    uint64_t hash = 0xcbf29ce484222325ULL;
    for (size_t rank = 0; rank < bevel_search_alternative_count(search); rank++) {
        bevel_result plan = {.size = sizeof plan};
        CHECK_OK(bevel_search_alternative(search, rank, &plan, &why));
        hash = hashed(hash, plan.arcs, plan.arc_count * sizeof *plan.arcs);
        hash = hashed(hash, &plan.cost, sizeof plan.cost);
    }
    return hash;
}

static void run_case(record *golden, const char *name, bevel_world *world, const bevel_query *query,
                     const bevel_options *options, uint64_t nodes) {
    bevel_search *search = NULL;
    CHECK_OK(bevel_search_create(world, query, options, &search, &why));
    const bevel_result result = run_for(search, nodes);
    char line[256], recorded[256] = "";
    snprintf(line, sizeof line, "%s %s: plans %016llx, cost %.6g, bound %.17g\n",
             bevel_planner_name(options->planner), name, (unsigned long long)hash_of_plans(search),
             result.cost, result.lower_bound);
    bevel_search_destroy(search);
    if (golden->writing) {
        CHECK(fputs(line, golden->file) >= 0);
    } else if (!fgets(recorded, sizeof recorded, golden->file) || strcmp(line, recorded) != 0) {
        fprintf(stderr, "recorded: %s     got: %s", recorded, line);
        golden->differences++;
    }
}

static bevel_query plain_query(void) {
    bevel_query query;
    bevel_query_init(&query, sizeof query);
    query.max_length = 66;
    query.margin = 0.1;
    query.goal = (bevel_goal){.position = {4, 2, 55}, .tolerance = 1};
    return query;
}

static void run_planners(record *golden, obstacles obstacle_kind, cost cost_kind) {
    char name[64];
    snprintf(name, sizeof name, "%s %s", OBSTACLES[obstacle_kind], COSTS[cost_kind]);
    bevel_world *world = golden_world(obstacle_kind, cost_kind);
    const bevel_query query = plain_query();
    for (int planner = BEVEL_PLANNER_AUTO; planner <= BEVEL_PLANNER_RCS; planner++) {
        const bevel_options options = options_for(planner);
        run_case(golden, name, world, &query, &options,
                 planner == BEVEL_PLANNER_AUTO ? 170000 : 3000);
    }
    bevel_world_release(world);
}

static void run_queries(record *golden) {
    bevel_world *world = golden_world(MASKS, LENGTH);
    bevel_options options = default_options();
    bevel_query query = plain_query();
    query.goal.direction[0] = -0.2;
    query.goal.direction[2] = 1;
    query.goal.direction_tolerance = 0.2;
    run_case(golden, "goal direction", world, &query, &options, 60000);

    query = plain_query();
    query.more_goals = &(bevel_goal){.position = {-3, 5, 54}, .tolerance = 0.5};
    query.more_starts = &(bevel_pose){{2, 0, 0}, {1, 0.03, 0, 0}};
    query.more_goal_count = query.more_start_count = 1;
    run_case(golden, "several ends", world, &query, &options, 60000);

    query = plain_query();
    query.margin = 1.7;
    query.max_length = 54.4;
    run_case(golden, "blocked", world, &query, &options, 100000);

    query = plain_query();
    options.alternatives = 2;
    run_case(golden, "alternatives", world, &query, &options, 60000);
    bevel_world_release(world);
}

static void run_regions(record *golden) {
    organ o;
    open_organ(&o, 5, 0);
    CHECK_OK(bevel_world_add_sphere(o.world, NULL, (double[3]){14, 0, 0}, 2, &why));
    const bevel_options options = default_options();
    run_case(golden, "surface to mask", finished(o.world), &o.query, &options, 300000);
    close_organ(&o);
}

int main(int argc, char **argv) {
    /* Other kernels round differently, and so does the C library where they are the widest. */
    if (strcmp(bevel_kernel_name(), "avx2") != 0)
        return TEST_SKIPPED;
    record golden = {.writing = argc > 1 && strcmp(argv[1], "--write") == 0};
    golden.file = fopen(GOLDEN_HASHES, golden.writing ? "w" : "r");
    CHECK(golden.file);
    for (obstacles kind = MASKS; kind < OBSTACLE_KINDS; kind++)
        run_planners(&golden, kind, LENGTH);
    for (cost kind = MAP; kind < COST_KINDS; kind++)
        run_planners(&golden, kind == CLEARANCE ? SHAPES : MASKS, kind);
    run_queries(&golden);
    run_regions(&golden);
    CHECK(fclose(golden.file) == 0);
    return golden.differences > 0;
}
