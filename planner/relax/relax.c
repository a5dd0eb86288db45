#include "planner/relax/relax.h"

#include "planner/portfolio/answer.h"
#include "planner/relax/refute.h"
#include "planner/surface/finisher.h"
#include "planner/verify/certify.h"

#include <stdio.h>

/* Tuning. Each round gives a trial four times the nodes of the last. */
enum { FIRST_QUOTA = 150000, MOST_ROUNDS = 12, NODES_PER_TRIAL = 500, NODES_PER_CHORD = 8 };

/* Views with distance tables of their own that are kept from one trial to the next. */
enum { MOST_KEPT_TABLES = 4 };

bv_status bv_relax_init(bv_relax *relax, const bv_world *world, size_t start_count,
                        size_t goal_count, bv_pair_fn pair, const void *context,
                        const bv_settings *settings, bv_pool *pool) {
    bv_world_view_for_length(world, &relax->world);
    relax->start_count = start_count;
    relax->goal_count = goal_count;
    bv_status status = BV_OK;
    relax->pairs = bv_allocate(NULL, start_count * goal_count, sizeof *relax->pairs, &status);
    if (!relax->pairs)
        return status;
    for (size_t p = 0; p < start_count * goal_count; p++)
        relax->pairs[p] = pair(context, p / goal_count, p % goal_count);
    return bv_run_init(&relax->run, &relax->world, relax->pairs, settings, NULL, pool);
}

static void close_trial(bv_relax *relax) {
    if (!relax->tried)
        return;
    bv_portfolio_destroy(&relax->trial);
    size_t tables = 0;
    for (size_t q = 0; q < relax->count; q++)
        tables += relax->quantities[q].view.has_own_tables;
    const bv_bracket *bracket = &relax->tried->bracket;
    if (tables > MOST_KEPT_TABLES || bv_bracket_is_closed(bracket) ||
        bracket->infeasible == bracket->limit)
        bv_margin_view_destroy(&relax->tried->view);
    relax->tried = NULL;
}

void bv_relax_destroy(bv_relax *relax) {
    close_trial(relax);
    for (size_t q = 0; q < relax->count; q++) {
        bv_margin_view_destroy(&relax->quantities[q].view);
        bv_release(relax->quantities[q].plan.arcs);
    }
    bv_release(relax->pairs);
    bv_run_destroy(&relax->run);
}

static bv_query tried_pair(const void *context, size_t start, size_t goal) {
    const bv_relax *relax = context;
    return bv_query_at(relax->tried, &relax->pairs[start * relax->goal_count + goal], relax->value);
}

static bool stop_at_plan(void *context, const bv_run *run) {
    (void)context;
    (void)run;
    return true;
}

static bool poll_whole(void *context, const bv_run *run) {
    (void)run;
    const bv_run *whole = context;
    if (!whole->observer.poll || !whole->observer.poll(whole->observer.context, whole))
        return false;
    atomic_store(whole->observer.cancelled, true);
    return true;
}

/* The plan at the feasible value is often close to one at the next. */
static bv_status open_trial(bv_relax *relax, bv_quantity *quantity, double value) {
    bv_run *whole = &relax->run;
    if (bv_quantity_needs_view(quantity) && !quantity->view.original) {
        char why[BV_MESSAGE_SIZE] = "out of memory";
        const bv_status status = bv_margin_view_init(&quantity->view, &relax->world,
                                                     quantity->obstacle, whole->pool, why);
        if (status == BV_PAST_LIMIT)
            bv_task_fail(&whole->task, status, "%s", why);
        if (status != BV_OK)
            return status;
    }
    relax->tried = quantity;
    relax->value = value;
    relax->quota = (uint64_t)FIRST_QUOTA << 2 * quantity->bracket.round;
    const bv_status status = bv_portfolio_init(
        &relax->trial, bv_world_at(quantity, &relax->world, value), relax->start_count,
        relax->goal_count, tried_pair, relax, &whole->settings, whole->pool);
    if (status == BV_OVER_BUDGET)
        bv_task_fail(&whole->task, BV_PAST_LIMIT, "memory_limit is too small to begin a search");
    if (status != BV_OK)
        return status;
    relax->trial.run->observer =
        (bv_observer){whole, stop_at_plan, poll_whole, whole->observer.cancelled};
    /* The solver's reasons name obstacles, so it has the first try at the query as it is given. */
    const bool tries_reach = quantity->kind != BV_AS_GIVEN || quantity->bracket.round > 0;
    const uint64_t nodes =
        tries_reach ? bv_refute_by_reach(&relax->trial, whole, relax->quota / NODES_PER_CHORD) : 0;
    whole->nodes += nodes;
    quantity->nodes += nodes;
    const bv_hint hint = {bv_frame_from_pose(&quantity->start), quantity->plan.arcs,
                          quantity->plan.count, 0};
    return hint.count > 0 ? bv_portfolio_hint(&relax->trial, &hint) : BV_OK;
}

static bool has_plan_as_given(const bv_relax *relax) {
    return !isnan(relax->quantities->bracket.feasible);
}

static double next_value(bv_quantity *quantity) {
    bv_bracket *bracket = &quantity->bracket;
    const double value = quantity->kind != BV_AS_GIVEN ? bv_bracket_next(bracket)
                         : isnan(bracket->infeasible)  ? bracket->given
                                                       : NAN;
    return bracket->round < MOST_ROUNDS ? value : NAN;
}

/* The quantity with a value to try that has had the fewest nodes, or NULL. */
static bv_quantity *choose_quantity(bv_relax *relax) {
    bv_quantity *chosen = NULL;
    for (bv_quantity *q = relax->quantities; q < relax->quantities + relax->count; q++)
        if (!isnan(next_value(q)) && (!chosen || q->nodes < chosen->nodes))
            chosen = q;
    return has_plan_as_given(relax) ? NULL : chosen;
}

/* What has no plan at a relaxed value has none as it is given. */
static void note_infeasible(bv_relax *relax, const char *reason) {
    for (bv_quantity *q = relax->quantities; q < relax->quantities + relax->count; q++) {
        if (q != relax->tried && !isnan(q->bracket.infeasible))
            continue;
        q->bracket.infeasible = q == relax->tried ? relax->value : q->bracket.given;
        const bool is_its_own = q == relax->tried || relax->tried->kind == BV_AS_GIVEN;
        snprintf(q->reason, sizeof q->reason, "%s%.*s",
                 is_its_own ? "" : "even when it is relaxed, ", BV_MESSAGE_SIZE - 32, reason);
    }
}

static bool is_valid_at(bv_relax *relax, const bv_answer *answer, double value) {
    const bv_subproblem *pair = answer->subproblem;
    bv_query query = bv_query_at(
        relax->tried, &relax->pairs[pair->start * relax->goal_count + pair->goal], value);
    if (query.surface.mask)
        query = bv_query_starting_at(&query, &answer->start);
    bool valid = false;
    double cost;
    char why[BV_MESSAGE_SIZE] = "";
    const bv_status status =
        bv_certify(bv_world_at(relax->tried, &relax->world, value), &query, answer->plan->arcs,
                   answer->plan->count, &valid, &cost, why);
    if (status != BV_OK)
        bv_task_fail(&relax->run.task, status, "%s", why);
    return valid;
}

static bv_status keep_plan(bv_quantity *quantity, const bv_answer *answer, double value) {
    const bv_plan *plan = answer->plan;
    const bv_status status = bv_plan_store(&quantity->plan, plan->arcs, plan->count, plan->cost);
    if (status == BV_OK) {
        quantity->bracket.feasible = value;
        quantity->start = answer->start;
        quantity->start_index = answer->subproblem->start;
        quantity->goal_index = answer->subproblem->goal;
    }
    return status;
}

/* A plan that the certifier passes at a value proved infeasible withdraws every proof. */
static bv_status recant(bv_relax *relax) {
    for (size_t q = 0; q < relax->count; q++)
        relax->quantities[q].bracket.infeasible = NAN;
    bv_task_fail(&relax->run.task, BV_BROKEN_INVARIANT,
                 "a plan is valid at a value that was proved infeasible: a callback's stated "
                 "constants are false, or this is a bug in Bevel");
    return BV_OK;
}

/* A plan seldom needs all that its trial allowed, so the certifier finds how little it does. */
static bv_status note_plan(bv_relax *relax, const bv_answer *answer) {
    const bv_bracket *bracket = &relax->tried->bracket;
    double refused = bv_bracket_near_end(bracket), passed = relax->value;
    if (relax->tried->kind == BV_AS_GIVEN || is_valid_at(relax, answer, refused))
        return isnan(bracket->infeasible) ? keep_plan(relax->quantities, answer, 1) : recant(relax);
    for (double middle; !isnan(middle = bv_bracket_middle(bracket, refused, passed));)
        *(is_valid_at(relax, answer, middle) ? &passed : &refused) = middle;
    return keep_plan(relax->tried, answer, passed);
}

static void end_trial(bv_relax *relax) {
    relax->run.nodes += NODES_PER_TRIAL;
    relax->tried->nodes += relax->trial.run->nodes + NODES_PER_TRIAL;
    close_trial(relax);
}

static bv_status advance_trial(bv_relax *relax) {
    bv_run *whole = &relax->run, *run = relax->trial.run;
    const uint64_t before = run->nodes, left = whole->node_limit - whole->nodes;
    const uint64_t nodes = relax->quota - before < left ? relax->quota - before : left;
    bv_status status = run->lower_bound < INFINITY
                           ? bv_portfolio_run(&relax->trial, whole->deadline, nodes)
                           : BV_OK;
    whole->nodes += run->nodes - before;
    if (status != BV_OK) {
        bv_task_fail(&whole->task, status, "%s", run->task.fault->why);
        return status;
    }
    const bv_answer answer = bv_answer_of_query(&relax->trial);
    const bool was_interrupted = run->stopped == BV_STOP_TIME || run->stopped == BV_STOP_NODES ||
                                 run->stopped == BV_STOP_CANCELLED;
    if (answer.plan->cost < INFINITY)
        status = note_plan(relax, &answer);
    else if (answer.lower_bound == INFINITY)
        note_infeasible(relax, answer.reason);
    else if (was_interrupted && run->nodes < relax->quota)
        return BV_OK;
    else if (relax->tried->kind == BV_AS_GIVEN)
        relax->tried->bracket.round++;
    else
        bv_bracket_note_undecided(&relax->tried->bracket, relax->value);
    end_trial(relax);
    return status;
}

static bool is_settled(const bv_relax *relax) {
    bool settled = !isnan(relax->quantities->bracket.infeasible);
    for (size_t q = 1; q < relax->count; q++) {
        const bv_bracket *bracket = &relax->quantities[q].bracket;
        settled &= bv_bracket_is_closed(bracket) || bracket->infeasible == bracket->limit;
    }
    return settled || has_plan_as_given(relax);
}

bv_status bv_relax_run(bv_relax *relax, double deadline, uint64_t nodes) {
    bv_run *run = &relax->run;
    bv_run_allow(run, deadline, nodes);
    while (!is_settled(relax) && bv_run_spend(run, 0)) {
        bv_quantity *next = relax->tried ? NULL : choose_quantity(relax);
        if (relax->tried)
            bv_run_note_failure(run, advance_trial(relax));
        else if (next)
            bv_run_note_failure(run, open_trial(relax, next, next_value(next)));
        else
            run->stopped = BV_STOP_EXHAUSTED;
    }
    if (bv_task_status(&run->task) != BV_OK)
        run->stopped = BV_STOP_CANCELLED;
    else if (is_settled(relax))
        run->stopped = BV_STOP_GAP;
    return bv_task_status(&run->task);
}
