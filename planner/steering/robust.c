#include "planner/steering/robust.h"

#include "planner/portfolio/portfolio.h"
#include "planner/steering/selection.h"
#include "planner/steering/tuning.h"

#include <string.h>

/* In nodes: a level's first slice and its longest, and all that a variant ever gets. */
enum { FIRST_SLICE = 12000, LONGEST_SLICE = 400000, VARIANT_NODES = 4000000 };

/* The plans of this many starts are taken from each level. */
enum { STARTS_TAKEN = 16 };

/* A level keeps `share` of the controller's reserves, evenly. */
typedef struct reserve {
    const bv_robust_search *search;
    double share, clearance, depth;
} reserve;

static const bv_query *stated_query(const bv_robust_search *search, size_t start, size_t goal) {
    const bv_portfolio *stated = search->levels[0];
    return &stated->subproblems[start * stated->goal_count + goal].variant.query;
}

static bv_query query_with_reserve(const void *context, size_t start, size_t goal) {
    const reserve *r = context;
    const double weakness =
        BV_CORRECTION_SHARE + BV_GAIN_DEVIATIONS * r->search->steering.uncertainty.curvature;
    bv_query query = *stated_query(r->search, start, goal);
    query.min_radius /= 1 - bv_min(r->share * weakness, 0.7);
    query.margin += r->share * r->clearance;
    bv_draw_goal_in(&query.goal, r->share * r->depth);
    return query;
}

static bv_status init_reserve_levels(bv_robust_search *search) {
    const bv_portfolio *stated = search->levels[0];
    const bv_task *task = &search->run.task;
    const double deviation = bv_settled_deviation(task, &search->steering);
    reserve r = {.search = search,
                 .clearance = bv_clearance_deviations(&search->steering) * deviation,
                 .depth = BV_AIM_DEVIATIONS * deviation};
    bv_settings settings = search->run.settings;
    settings.plans_only = true;
    settings.check_invariants = settings.entry_map = false;
    settings.memory_limit = settings.memory_limit / BV_RESERVE_LEVELS + 1;
    bv_status status = BV_OK;
    for (int l = 1; l < search->level_count && status == BV_OK; l++) {
        r.share = BV_LEVEL_SHARE * l;
        status = bv_portfolio_init(search->levels[l], task->world, stated->start_count,
                                   stated->goal_count, query_with_reserve, &r, &settings,
                                   search->run.pool);
    }
    return status;
}

bv_status bv_robust_init(bv_robust_search *search, bv_portfolio *stated,
                         const bv_steering *steering) {
    const bv_run *run = stated->run;
    memset(search, 0, sizeof *search);
    search->steering = *steering;
    search->levels[0] = stated;
    for (int l = 0; l < BV_RESERVE_LEVELS; l++)
        search->levels[l + 1] = &search->reserves[l];
    /* The paper's searches are forecast, and otherwise left as they are. */
    search->level_count = run->settings.planner == BV_AUTO ? 1 + BV_RESERVE_LEVELS : 1;
    bv_status status = bv_run_init(&search->run, run->task.world, &run->task.query, &run->settings,
                                   NULL, run->pool);
    search->run.past_gap = true;
    search->controllers = bv_controllers_create(run->pool, &status);
    return status == BV_OK ? init_reserve_levels(search) : status;
}

void bv_robust_destroy(bv_robust_search *search) {
    for (int c = 0; c < search->count; c++)
        bv_contender_destroy(search->contenders[c]);
    for (int l = 0; l < BV_RESERVE_LEVELS; l++)
        bv_portfolio_destroy(&search->reserves[l]);
    bv_routes_destroy(&search->routes);
    bv_release(search->controllers);
    bv_run_destroy(&search->run);
}

bv_status bv_robust_hint(bv_robust_search *search, const bv_hint *hint) {
    bv_status status = BV_OK;
    for (int l = 0; l < search->level_count && status == BV_OK; l++)
        status = bv_portfolio_hint(search->levels[l], hint);
    return status;
}

/* A plan is known by its cost and its start. */
static bool is_new(bv_robust_search *search, const bv_answer *answer) {
    const double key = answer->plan->cost * (double)(answer->subproblem->start + 1);
    for (size_t i = 0; i < search->seen_count && i < BV_REMEMBERED_PLANS; i++)
        if (search->seen[i] == key)
            return false;
    search->seen[search->seen_count++ % BV_REMEMBERED_PLANS] = key;
    return true;
}

static bv_status take_plan(bv_robust_search *search, bv_answer answer, int level) {
    if (answer.plan->cost == INFINITY || !is_new(search, &answer))
        return BV_OK;
    bv_contender *contender = NULL;
    const bv_query *stated =
        stated_query(search, answer.subproblem->start, answer.subproblem->goal);
    const bv_status status =
        bv_contender_create(&answer, stated, level, search->run.settings.portable, &contender);
    if (status == BV_OK)
        bv_selection_admit(search, contender);
    else
        bv_contender_destroy(contender);
    return status;
}

static bv_status take_plans(bv_robust_search *search, int level) {
    const bv_portfolio *portfolio = search->levels[level];
    bv_status status = BV_OK;
    for (size_t r = 0; r < bv_route_count(portfolio) && status == BV_OK; r++)
        status = take_plan(search, bv_answer_of_route(portfolio, r), level);
    for (size_t s = 1; s < portfolio->start_count && s < STARTS_TAKEN && status == BV_OK; s++)
        status = take_plan(search, bv_answer_of_start(portfolio, s), level);
    return status;
}

static bv_status take_bound(bv_robust_search *search) {
    const bv_run *stated = search->levels[0]->run;
    memcpy(search->run.invariant_checks, stated->invariant_checks, sizeof stated->invariant_checks);
    if (stated->lower_bound < INFINITY)
        return bv_run_raise_bound(&search->run, stated->lower_bound);
    bv_run_refute(&search->run, "%s", stated->reason);
    return BV_OK;
}

static bool poll_whole(void *context, const bv_run *run) {
    (void)run;
    return !bv_run_spend(context, 0);
}

static bv_status advance_level(bv_robust_search *search, int level) {
    bv_run *whole = &search->run, *run = search->levels[level]->run;
    const uint64_t before = run->nodes;
    const double slice = bv_clamp((double)search->spent[level], FIRST_SLICE, LONGEST_SLICE);
    run->epoch = whole->epoch;
    run->observer = (bv_observer){whole, NULL, poll_whole, whole->observer.cancelled};
    bv_status status =
        bv_portfolio_run(search->levels[level], whole->deadline,
                         (uint64_t)bv_min(slice, (double)(whole->node_limit - whole->nodes)));
    if (status != BV_OK) {
        bv_task_fail(&whole->task, status, "%s", run->task.fault->why);
        return status;
    }
    whole->nodes += run->nodes - before + 1;
    search->spent[level] += run->nodes - before + 1;
    search->retired[level] = run->stopped == BV_STOP_GAP || run->stopped == BV_STOP_EXHAUSTED ||
                             run->stopped == BV_STOP_MEMORY ||
                             (level > 0 && search->spent[level] > VARIANT_NODES);
    status = take_plans(search, level);
    return status == BV_OK && level == 0 ? take_bound(search) : status;
}

/* The level that has had least, or -1. Until there is a plan, that as stated gets most. */
static int next_level(const bv_robust_search *search) {
    int next = -1;
    double least = INFINITY;
    for (int l = 0; l < search->level_count; l++) {
        const double share = l > 0 ? 1 : search->count > 0 ? 1.5 : 12;
        if (!search->retired[l] && (double)search->spent[l] / share < least) {
            least = (double)search->spent[l] / share;
            next = l;
        }
    }
    return next;
}

static bool is_owed_search(const bv_robust_search *search) {
    const double simulating = (double)search->spent_simulating;
    return (double)search->run.nodes - simulating < BV_SEARCH_SHARE * (double)search->run.nodes;
}

/* Returns false if nothing is left to do. */
static bool advance(bv_robust_search *search) {
    bv_run *run = &search->run;
    const int level = next_level(search);
    bv_contender *contender = bv_selection_next(search);
    if (run->lower_bound == INFINITY || (level < 0 && !contender))
        return false;
    const uint64_t before = run->nodes;
    const bool simulates =
        contender && (level < 0 || contender->tally.trials == 0 || !is_owed_search(search));
    bv_status status =
        simulates ? bv_selection_advance(search, contender) : advance_level(search, level);
    search->spent_simulating += simulates ? run->nodes - before : 0;
    if (status == BV_OK)
        status = bv_selection_publish(search);
    bv_run_note_failure(run, status);
    return true;
}

bv_status bv_robust_run(bv_robust_search *search, double deadline, uint64_t nodes) {
    bv_run *run = &search->run;
    if (bv_task_status(&run->task) != BV_OK)
        return bv_task_status(&run->task);
    bv_run_allow(run, deadline, nodes);
    while (bv_run_spend(run, 0) && advance(search))
        continue;
    bv_run_note_failure(run, bv_selection_choose_routes(search));
    if (bv_task_status(&run->task) != BV_OK)
        run->stopped = BV_STOP_CANCELLED;
    else if (run->lower_bound == INFINITY)
        run->stopped = BV_STOP_GAP;
    else if (run->stopped == BV_RUNNING)
        run->stopped =
            search->levels[0]->run->stopped == BV_STOP_MEMORY ? BV_STOP_MEMORY : BV_STOP_EXHAUSTED;
    return bv_task_status(&run->task);
}
