/* Callers built against older, shorter structs, and newer, longer ones. */
#include "tests/support/ball.h"

static void test_older_caller(bevel_world *world) {
    /* On the heap, so that AddressSanitizer sees any access past the end. */
    const size_t size = offsetof(bevel_options, gap);
    void *older = malloc(size);
    CHECK(older);
    bevel_options_init(older, size);
    bevel_search *search = ball_search(world, older), *current = ball_search(world, NULL);
    CHECK(run_for(search, 2000).cost == run_for(current, 2000).cost);
    free(older);

    bevel_result result = {.size = offsetof(bevel_result, arcs), .cost = -7};
    CHECK_OK(bevel_search_result(search, &result, &why));
    CHECK(result.size == offsetof(bevel_result, arcs) && result.status == BEVEL_STATUS_SOLVED);
    CHECK(result.arcs == NULL && result.cost == -7);
    bevel_search_destroy(search);
    bevel_search_destroy(current);

    bevel_query query = ball_query();
    query.size = offsetof(bevel_query, entry_position);
    query.inserted = NAN; /* not part of this caller's struct */
    CHECK_OK(bevel_search_create(world, &query, NULL, &search, &why));
    bevel_search_destroy(search);
}

static void test_newer_caller(bevel_world *world) {
    struct {
        bevel_options known;
        int later[2];
    } newer = {.later = {5, 5}};
    bevel_options_init(&newer.known, sizeof newer);
    CHECK(newer.later[0] == 0 && newer.later[1] == 0);
    bevel_search *search = ball_search(world, &newer.known);
    bevel_search_destroy(search);

    const bevel_query query = ball_query();
    newer.later[1] = 1;
    CHECK_FAILS(bevel_search_create(world, &query, &newer.known, &search, &why), ARGUMENT,
                "does not have");
}

static void test_unset_size(bevel_world *world) {
    const size_t sizes[] = {0, 4, sizeof(bevel_query) - 1, SIZE_MAX};
    bevel_search *search;
    bevel_query query = ball_query();
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        query.size = sizes[i];
        CHECK_FAILS(bevel_search_create(world, &query, NULL, &search, &why), ARGUMENT, "size");
    }
    bevel_query_init(&query, 0);
    CHECK(query.size == SIZE_MAX);
}

/* An array's stride is its items' size, so a later release's descriptors are read too. */
static void test_descriptors(bevel_world *world) {
    struct {
        bevel_goal_def known;
        double later;
    } goals[2];
    bevel_start_def starts[2];
    for (int i = 0; i < 2; i++) {
        bevel_goal_def_init(&goals[i].known, sizeof *goals);
        bevel_start_def_init(&starts[i], sizeof *starts);
        goals[i].known.position[2] = i ? 80 : -80;
        starts[i].pose.position[0] = i ? 0 : 500;
    }
    bevel_query query = ball_query();
    query.start_defs = starts;
    query.goal_defs = &goals->known;
    query.start_def_count = query.goal_def_count = 2;
    bevel_search *search;
    CHECK_OK(bevel_search_create(world, &query, NULL, &search, &why));
    const bevel_result result = run_for(search, 2000);
    CHECK(result.status == BEVEL_STATUS_SOLVED && result.start_index == 1 &&
          result.goal_index == 1);
    bevel_search_destroy(search);

    bevel_goal_def goal = {.size = sizeof goal};
    bevel_start_def start = {.size = sizeof start};
    CHECK_FAILS(bevel_query_goal(&query, 2, &goal, &why), ARGUMENT, "index");
    CHECK_FAILS(bevel_query_start(&query, 2, &start, &why), ARGUMENT, "index");
    CHECK(bevel_query_goal_count(NULL) == 0 && bevel_query_start_count(NULL) == 0);
    goals[1].later = 1;
    CHECK_FAILS(bevel_search_create(world, &query, NULL, &search, &why), ARGUMENT, "does not have");
    goals[1].known.size = sizeof goal;
    CHECK_FAILS(bevel_query_goal(&query, 1, &goal, &why), ARGUMENT, "goal_defs[1].size");
    query.goal_def_count = 0;
    CHECK_OK(bevel_query_goal(&query, 0, &goal, &why));
    CHECK(goal.position[2] == 80 && goal.tolerance == 1);
}

int main(void) {
    bevel_world *world = ball_world();
    test_older_caller(world);
    test_newer_caller(world);
    test_unset_size(world);
    test_descriptors(world);
    bevel_world_release(world);
    return 0;
}
