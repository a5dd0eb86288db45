#include "planner/portfolio/round.h"

#include "planner/portfolio/findings.h"

/* Tuning. None of these affects what a result claims. */
enum {
    /* Subproblems in a round: enough to keep a few cores busy, and no more than a large machine
       has. */
    LEAST_ACTIVE = 4,
    MOST_ACTIVE = 64,
    /* Nodes in a slice. Slices start short, so that every pair soon has a first plan, and stay
     * within a few milliseconds, because plans are reported between rounds. */
    FIRST_QUOTA = 500,
    MOST_QUOTA = 4000,
    VARIANT_MEMORY = 16 << 20, /* bytes; no more variants run at once than can each have this */
    RANKS_PER_SHARE = 4,    /* the pair at rank r gets 1 / (1 + r / this) of the leader's nodes */
    DETOUR_SUBPROBLEMS = 4, /* detours are tried from this many of the most promising pairs */
    LAST_ATTEMPTS = 4 * BV_DETOUR_PLACES /* at each route, if nothing else is left to do */
};

/* The variants that run in one round. */
typedef struct roster {
    bv_portfolio *portfolio;
    bv_subproblem *active[MOST_ACTIVE];
    size_t active_count;
    bv_variant *variants[MOST_ACTIVE + BV_DETOURS];
    size_t variant_count;
} roster;

static size_t at_most(size_t value, size_t limit) {
    return value < limit ? value : limit;
}

static size_t at_least(size_t value, size_t limit) {
    return value > limit ? value : limit;
}

static size_t count_running(const bv_portfolio *portfolio) {
    size_t running = 0;
    for (size_t e = 0; e < bv_portfolio_size(portfolio); e++)
        running += portfolio->subproblems[e].retired == BV_RUNNING;
    return running;
}

static size_t count_unscreened(const bv_portfolio *portfolio) {
    size_t unscreened = 0;
    for (size_t e = 0; e < bv_portfolio_size(portfolio); e++)
        unscreened +=
            !portfolio->subproblems[e].screened && portfolio->subproblems[e].retired == BV_RUNNING;
    return unscreened;
}

static bool wants_new_detour(const bv_portfolio *portfolio, size_t running) {
    const bv_routes *routes = &portfolio->routes;
    return routes->count > 0 &&
           (running > 0 || portfolio->detours_begun < LAST_ATTEMPTS * (routes->wanted - 1));
}

bool bv_round_has_work(const bv_portfolio *portfolio) {
    for (size_t d = 0; d < BV_DETOURS; d++)
        if (portfolio->detours[d].shapes)
            return true;
    const size_t running = count_running(portfolio);
    return running > 0 || wants_new_detour(portfolio, running);
}

/* Pairs are screened first. After that those run that have had least of their share of the nodes.
 */
static void choose_active(roster *r, size_t size) {
    const bv_portfolio *portfolio = r->portfolio;
    double priorities[MOST_ACTIVE];
    size_t rank = 0;
    for (size_t e = 0; e < bv_portfolio_size(portfolio); e++) {
        bv_subproblem *subproblem = portfolio->order[e];
        if (subproblem->retired != BV_RUNNING)
            continue;
        const double weighted = (double)subproblem->progress * (double)(RANKS_PER_SHARE + rank++);
        const double priority = !subproblem->screened ? -2 : subproblem->wants_hint ? -1 : weighted;
        if (r->active_count == size && priority >= priorities[size - 1])
            continue;
        r->active_count += r->active_count < size;
        size_t place = r->active_count - 1;
        for (; place > 0 && priorities[place - 1] > priority; place--) {
            priorities[place] = priorities[place - 1];
            r->active[place] = r->active[place - 1];
        }
        priorities[place] = priority;
        r->active[place] = subproblem;
    }
}

static bv_status begin_detour(bv_portfolio *portfolio, bv_detour *detour) {
    const bv_routes *routes = &portfolio->routes;
    const size_t serial = portfolio->detours_begun++, attempt = serial / (routes->wanted - 1);
    const size_t sought = at_most(1 + serial % (routes->wanted - 1), routes->count);
    const size_t pairs = at_most(bv_portfolio_size(portfolio), DETOUR_SUBPROBLEMS);
    /* One further on at each lap, so that every pair meets every place. */
    bv_subproblem *subproblem = portfolio->order[(attempt + attempt / BV_DETOUR_PLACES) % pairs];
    if (subproblem->lower_bound == INFINITY)
        subproblem = portfolio->leader;
    const bv_status status = bv_detour_begin(detour, subproblem, routes, sought, attempt);
    const bv_route *known = sought < routes->count ? routes->chosen[sought] : NULL;
    if (known && &portfolio->subproblems[known->subproblem] == subproblem)
        detour->variant.hint =
            (bv_hint){bv_frame_from_pose(&known->start), known->plan.arcs, known->plan.count, 0};
    return status;
}

static void choose_variants(roster *r) {
    bv_portfolio *portfolio = r->portfolio;
    const size_t running = count_running(portfolio);
    const size_t affordable = at_least(portfolio->run->settings.memory_limit / VARIANT_MEMORY, 1);
    /* A quarter of the pairs: wide enough for many cores, narrow enough to favour the leaders.
     * Screening takes no memory to speak of, and each round ranks every pair. */
    const size_t wanted = at_most(at_least(running / 8 * 2, LEAST_ACTIVE), MOST_ACTIVE);
    choose_active(r, at_most(wanted, at_least(affordable, count_unscreened(portfolio))));
    for (size_t f = 0; f < r->active_count; f++)
        r->variants[r->variant_count++] = &r->active[f]->variant;
    for (size_t d = 0; d < BV_DETOURS; d++) {
        bv_detour *detour = &portfolio->detours[d];
        detour->variant.hint.arcs = NULL;
        if (!detour->shapes && wants_new_detour(portfolio, running))
            bv_run_note_failure(portfolio->run, begin_detour(portfolio, detour));
        if (detour->shapes)
            r->variants[r->variant_count++] = &detour->variant;
    }
}

static void share_nodes(roster *r) {
    bv_portfolio *portfolio = r->portfolio;
    uint64_t quota = MOST_QUOTA;
    for (size_t f = 0; f < r->active_count; f++)
        quota = at_most(quota, at_least(r->active[f]->progress, FIRST_QUOTA));
    const uint64_t left = portfolio->run->node_limit - portfolio->run->nodes;
    if (left / quota < r->variant_count)
        quota = left / r->variant_count + 1;
    for (size_t f = 0; f < r->active_count; f++)
        bv_subproblem_prepare(r->active[f], &portfolio->hint, quota);
    for (size_t l = r->active_count; l < r->variant_count; l++)
        r->variants[l]->quota = quota;
}

static bool is_active(const roster *r, const bv_subproblem *subproblem) {
    for (size_t f = 0; f < r->active_count; f++)
        if (r->active[f] == subproblem)
            return true;
    return false;
}

/* Those that wait give way, least promising first, until half of the memory is free. The variants
 * that run share what is free equally, so together they can never pass the limit. */
static void share_memory(roster *r) {
    bv_portfolio *portfolio = r->portfolio;
    const size_t limit = portfolio->run->settings.memory_limit;
    size_t used = 0;
    for (size_t e = 0; e < bv_portfolio_size(portfolio); e++)
        used += portfolio->subproblems[e].variant.ledger.used;
    for (size_t d = 0; d < BV_DETOURS; d++)
        used += portfolio->detours[d].variant.ledger.used;
    for (size_t e = bv_portfolio_size(portfolio); e-- > 0 && used > limit / 2;) {
        bv_subproblem *subproblem = portfolio->order[e];
        if (bv_variant_run(&subproblem->variant) && !is_active(r, subproblem)) {
            used -= subproblem->variant.ledger.used;
            bv_subproblem_evict(subproblem);
        }
    }
    for (size_t l = 0; l < r->variant_count; l++)
        r->variants[l]->ledger.limit =
            r->variants[l]->ledger.used + (limit - used) / r->variant_count;
}

static void run_slice(void *context, size_t index, int worker) {
    const roster *r = context;
    bv_variant_work(r->variants[index], r->portfolio->run, worker == 0);
}

/* With too few variants for the threads, or a filter that must stay on this one, the variants go
 * one after another and each has the pool to itself. */
static bv_status run_variants(roster *r) {
    const bv_run *run = r->portfolio->run;
    const bool in_parallel =
        2 * r->variant_count >= (size_t)bv_pool_size(run->pool) && !run->task.query.plan_filter;
    return bv_pool_for(in_parallel ? run->pool : NULL, r->variant_count, run_slice, r);
}

void bv_round_run(bv_portfolio *portfolio) {
    roster r = {.portfolio = portfolio};
    choose_variants(&r);
    if (bv_task_status(&portfolio->run->task) != BV_OK)
        return;
    share_nodes(&r);
    share_memory(&r);
    const bv_status status = run_variants(&r);
    if (status == BV_OK)
        bv_collect_round(portfolio, r.active, r.active_count);
    bv_run_note_failure(portfolio->run, status);
}
