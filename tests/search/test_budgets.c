/* However a search is stopped, going on finds what one that never stopped finds. */
#include "tests/search/trial.h"

enum { NODES = 60000 };

static void finish(trial *problem, uint64_t hash) {
    if (problem->run.nodes < NODES)
        CHECK(trial_run(problem, NODES - problem->run.nodes) == BV_OK);
    CHECK(trial_hash(problem) == hash);
}

static void check_instalments(trial *problem, uint64_t hash) {
    uint64_t seed = 1;
    trial_start(problem);
    while (problem->run.nodes < NODES - 3000)
        CHECK(trial_run(problem, 1 + (uint64_t)random_below(&seed, 900)) == BV_OK);
    finish(problem, hash);
}

/* Every call is late, so it stops wherever it first can, which may be within a batch. */
static void check_deadlines(trial *problem, uint64_t hash) {
    trial_start(problem);
    int within_batch = 0;
    while (problem->run.nodes < NODES) {
        bv_run_allow(&problem->run, 0, 0);
        CHECK(bv_rcs_advance(problem->search, UINT64_MAX) == BV_OK);
        CHECK(problem->run.stopped == BV_STOP_TIME);
        within_batch += problem->search->current->examined > 0;
    }
    CHECK(within_batch > 0);
    finish(problem, hash);
}

static void check_memory(trial *problem, uint64_t hash) {
    problem->settings.memory_limit = 20000;
    trial_start(problem);
    int stops = 0;
    while (problem->run.nodes < NODES &&
           trial_run(problem, NODES - problem->run.nodes) == BV_OVER_BUDGET) {
        CHECK(atomic_load(&problem->ledger.used) <= problem->ledger.limit);
        CHECK(!bv_rcs_exhausted(problem->search));
        problem->ledger.limit += problem->ledger.limit / 8;
        stops++;
    }
    CHECK(stops > 10);
    finish(problem, hash);
}

static void check_tree(const trial *problem) {
    enum { COUNT = 500 };
    static bv_rcs_vertex nodes[COUNT];
    CHECK(bv_rcs_tree(problem->search, nodes, COUNT) == COUNT && nodes[0].depth == 0);
    for (size_t i = 1; i < COUNT; i++) {
        CHECK(nodes[i].parent < i);
        const bv_frame from = bv_frame_from_pose(&nodes[nodes[i].parent].pose);
        const bv_vec end = bv_frame_after(&from, nodes[i].arc).position;
        CHECK(bv_distance(end, bv_vec_from(nodes[i].pose.position)) < 1e-9);
        CHECK_NEAR(nodes[i].depth, nodes[nodes[i].parent].depth + nodes[i].arc.length, 1e-9);
    }
}

int main(void) {
    trial problem;
    trial_init_large(&problem, 5);
    trial_start(&problem);
    CHECK(trial_run(&problem, NODES) == BV_OK);
    CHECK(problem.run.nodes >= NODES && problem.run.nodes < 1.1 * NODES);
    check_tree(&problem);
    const uint64_t hash = trial_hash(&problem);
    check_instalments(&problem, hash);
    check_deadlines(&problem, hash);
    check_memory(&problem, hash);
    trial_destroy(&problem);
    return 0;
}
