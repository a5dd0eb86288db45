/* Each check fires when the search's own state is broken under it. */
#include "tests/search/trial.h"

/* Their refinements then get a rank too low for their levels. */
static void misrank_nodes(bv_rcs *search) {
    for (size_t i = 1; i <= search->open.heap.count; i++) {
        bv_primitive *primitive =
            &bv_rcs_node(search, (uint32_t)search->open.heap.keys[i])->primitive;
        if (primitive->length_level == 0)
            primitive->length_level = 1;
    }
}

static void lower_least_rank(bv_rcs *search) {
    bv_rank_window *window = &search->open.window;
    memmove(window->held + 1, window->held, sizeof window->held - sizeof *window->held);
    window->held[0] = 1;
    window->least_rank--;
    window->look_ahead++;
}

static void disorder_heap(bv_rcs *search) {
    bv_heap *heap = &search->open.heap;
    const uint64_t least = heap->keys[1];
    heap->keys[1] = heap->keys[heap->count];
    heap->keys[heap->count] = least;
}

static void widen_window(bv_rcs *search) {
    search->open.window.look_ahead++;
}

/* A group from past the window's end, as a search that ignored the window would push. */
static void push_past_window(bv_rcs *search) {
    const bv_rank_window *window = &search->open.window;
    bv_report_successors(search,
                         &(bv_successors){.rank = window->least_rank + window->look_ahead + 2});
}

static void ignore_cost(bv_rcs *search) {
    search->policy.dominance.respects_cost = false;
}

static void forget_duplicates(bv_rcs *search) {
    search->policy.dominance.d_sim /= 100;
}

static void widen_d_sim(bv_rcs *search) {
    search->policy.dominance.d_sim *= 20;
}

/* The radius was derived for half as many steps. */
static void lengthen_plans(bv_rcs *search) {
    search->policy.max_steps *= 2;
}

static void inflate_heuristic(bv_rcs *search) {
    search->policy.heuristic_weight *= 1.05;
}

static void cut_too_soon(bv_rcs *search) {
    search->policy.cut_weight = 1.05;
}

/* The linker routes every use of the formula for d_sim through here, the monitor's too. */
static double formula_error = 1;
/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
__typeof__(bv_resolution_of) __real_bv_resolution_of, __wrap_bv_resolution_of;
bv_resolution __wrap_bv_resolution_of(const bv_world *world, const bv_query *query,
                                      const bv_settings *settings) {
    bv_resolution resolution = __real_bv_resolution_of(world, query, settings);
    resolution.d_sim *= formula_error;
    resolution.d_sim_bound *= formula_error;
    return resolution;
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

static void invent_a_plan(void *context, const bv_event *event) {
    bv_rcs *search = context;
    if (event->kind == BV_EVENT_POPPED && isfinite(search->best))
        search->current->best = 0.9 * search->best;
}

static void raise_best(bv_rcs *search) {
    search->run->best.cost *= 2;
}

static void start(trial *problem, double d_sim) {
    trial_init_large(problem, 5);
    problem->settings.d_sim = d_sim;
    trial_start(problem);
    CHECK(trial_run(problem, 2000) == BV_OK);
    while (problem->search->open.heap.count < 10)
        CHECK(trial_run(problem, 1) == BV_OK);
}

static void expect(trial *problem, const char *invariant, const char *naming) {
    CHECK_THAT(trial_run(problem, 100000) == BV_BROKEN_INVARIANT, "%s", invariant);
    CHECK_CONTAINS(problem->run.task.fault->why, invariant);
    CHECK_CONTAINS(problem->run.task.fault->why, naming);
    trial_destroy(problem);
}

static void check_fires(void (*sabotage)(bv_rcs *), double d_sim, const char *invariant,
                        const char *naming) {
    trial problem;
    start(&problem, d_sim);
    sabotage(problem.search);
    expect(&problem, invariant, naming);
}

static void check_counts(bool checked) {
    trial problem;
    trial_init_large(&problem, 5);
    problem.settings.check_invariants = checked;
    problem.settings.disabled_rules = BV_RULE_EQUIVALENT_NODES;
    trial_start(&problem);
    CHECK(trial_run(&problem, 20000) == BV_OK);
    for (int i = 0; i < BV_INVARIANTS; i++)
        CHECK_THAT((problem.run.invariant_checks[i] > 0) == checked, "invariant %d", i);
    trial_destroy(&problem);
}

int main(void) {
    check_counts(true);
    check_counts(false);
    check_fires(misrank_nodes, 0, "invariant R1", "child of node");
    check_fires(lower_least_rank, 0, "invariant R2", "moved m");
    check_fires(disorder_heap, 0, "invariant R3", "before node");
    check_fires(widen_window, 0, "invariant R3", "was taken at rank");
    check_fires(push_past_window, 0, "invariant R4", "entered OPEN");
    check_fires(ignore_cost, 2, "invariant P1", "closed node");
    check_fires(forget_duplicates, 2, "invariant P2", "closed node");
    check_fires(raise_best, 0, "invariant P3", "moved its bound");
    check_fires(widen_d_sim, 0, "invariant d_sim", "could move a plan");
    check_fires(lengthen_plans, 0, "invariant d_sim", "could move a plan");
    check_fires(inflate_heuristic, 0, "invariant P3", "a real curve");
    check_fires(cut_too_soon, 0, "invariant P3", "was cut");

    trial problem;
    formula_error = 1.01;
    trial_init_large(&problem, 5);
    trial_start(&problem);
    expect(&problem, "invariant d_sim", "could move a plan");
    formula_error = 1;

    start(&problem, 0);
    bv_rcs_listen(problem.search, invent_a_plan, problem.search);
    expect(&problem, "invariant P3", "was cut");
    return 0;
}
