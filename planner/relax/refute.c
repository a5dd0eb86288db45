#include "planner/relax/refute.h"

#include "planner/reach/range.h"
#include "planner/reach/shells.h"

/* Tuning: finer shells gain less than the lower bound does with their nodes. */
#define MOST_CHORDS 1e6

static bool goals_are_out_of_range(const bv_portfolio *trial) {
    bv_task task = trial->run->task;
    for (size_t g = 0; g < trial->goal_count; g++) {
        task.query.goal = trial->subproblems[g].variant.query.goal;
        if (!bv_goal_is_out_of_range(&task))
            return false;
    }
    return true;
}

static bool may_end_in_a_goal(const bv_portfolio *trial, const bv_shells *shells, uint64_t *nodes) {
    for (size_t g = 0; g < trial->goal_count; g++)
        if (bv_shells_may_end_in(
                shells, bv_goal_outer_ball(&trial->subproblems[g].variant.query.goal), nodes))
            return true;
    return false;
}

/* `counter` lends the shells its pool, and counts their nodes. */
static bv_status pass_shells(bv_portfolio *trial, bv_run *whole, bv_shells *shells, bv_run *counter,
                             bv_ledger *ledger) {
    bv_status status = BV_OK;
    while (status == BV_OK && bv_run_spend(whole, 0)) {
        if (!bv_shells_are_filled(shells)) {
            status = bv_shells_fill(shells, counter);
            continue;
        }
        status = bv_shells_step_out(shells, ledger);
        if (status != BV_OK || may_end_in_a_goal(trial, shells, &counter->nodes))
            break;
        if (!bv_shells_have_ended(shells))
            continue;
        if (shells->source_count == 0)
            bv_run_refute(trial->run,
                          "every way that the needle can take ends within %.0f mm of the start",
                          ceil(shells->inner.radius));
        else
            bv_run_refute(trial->run, "every way that the needle can take misses the goal");
        break;
    }
    return status;
}

uint64_t bv_refute_by_reach(bv_portfolio *trial, bv_run *whole, uint64_t chords) {
    const bv_task *task = &trial->run->task;
    if (trial->start_count > 1 || task->query.surface.mask)
        return 0;
    if (goals_are_out_of_range(trial)) {
        bv_run_refute(trial->run, "the goal is out of the needle's reach: its least radius, length "
                                  "and turn limit allow no curve that gets there");
        return 0;
    }
    bv_ledger ledger = {.limit = whole->settings.memory_limit};
    bv_run counter = {.pool = whole->pool};
    bv_shells shells;
    bv_status status = bv_shells_init(&shells, task, bv_min((double)chords, MOST_CHORDS), &ledger);
    if (status == BV_OK)
        status = pass_shells(trial, whole, &shells, &counter, &ledger);
    bv_shells_destroy(&shells);
    bv_run_note_failure(whole, status);
    return counter.nodes;
}
