#include "planner/surface/finisher.h"

#include "planner/surface/start_check.h"
#include "planner/verify/certify.h"

/* Tuning: a ball that passes this near to a path's end, in mm, serves as its goal. Each step toward
 * a wider one about doubles the radius. */
#define NEAR_ENOUGH 0.02
enum { INWARD_STEPS = 8 };

bv_query bv_query_starting_at(const bv_query *query, const bv_pose *start) {
    const bv_frame frame = bv_frame_from_pose(start);
    bv_query chosen = *query;
    chosen.surface = (bv_surface){0};
    chosen.start = *start;
    chosen.entry_position = frame.position;
    chosen.entry_direction = frame.tangent;
    return chosen;
}

static bv_status keep_from(bv_finisher *finisher, const bv_pose *start, const bv_arc *arcs,
                           size_t count, double cost) {
    bv_run *whole = finisher->whole;
    if (!(cost < whole->best.cost) || whole->stopped == BV_STOP_CANCELLED ||
        !bv_surface_offers(&whole->task.query.surface, start, NULL))
        return BV_OK;
    /* The observer reads the start while the plan is being kept. */
    const bv_pose former = *finisher->best_start;
    *finisher->best_start = *start;
    const bv_status status = bv_run_keep(whole, arcs, count, cost);
    if (whole->best.cost != cost)
        *finisher->best_start = former;
    return status;
}

bv_status bv_offer_from(bv_finisher *finisher, const bv_pose *start, const bv_arc *arcs,
                        size_t count, double *cost) {
    const bv_task *task = &finisher->whole->task;
    const bv_query query = bv_query_starting_at(&task->query, start);
    char why[BV_MESSAGE_SIZE] = "";
    bool valid = false;
    double certified = INFINITY;
    const bv_status status = bv_certify(task->world, &query, arcs, count, &valid, &certified, why);
    if (status != BV_OK)
        bv_task_fail(task, status, "%s", why);
    if (cost)
        *cost = valid ? certified : INFINITY;
    return valid ? keep_from(finisher, start, arcs, count, certified) : status;
}

static bool forward_plan(void *context, const bv_run *run) {
    bv_finisher *finisher = context;
    /* The run may have had only a part of the goal, so the plan is certified against the whole. */
    bv_run_note_failure(finisher->whole, bv_offer_from(finisher, &run->task.query.start,
                                                       run->best.arcs, run->best.count, NULL));
    return finisher->whole->stopped == BV_STOP_CANCELLED;
}

static bool forward_poll(void *context, const bv_run *run) {
    (void)run;
    return !bv_run_spend(((bv_finisher *)context)->whole, 0);
}

/* The optimiser steers into the goal's inner balls. A path that ends in a part too thin for those
 * gets a ball of its own there. */
static bv_goal goal_for(const bv_goal *goal, const bv_pose *start, const bv_path *path) {
    bv_frame end = bv_frame_from_pose(start);
    for (int i = 0; i < path->count; i++)
        bv_link_follow(&path->links[i], &end, NULL);
    const bv_sphere inner = bv_goal_inner_ball(goal, end.position);
    const double gap = bv_distance(end.position, inner.centre) - inner.radius;
    bv_goal chosen = *goal;
    bv_vec centre = end.position, away;
    for (int step = 0; step < INWARD_STEPS && gap > NEAR_ENOUGH; step++) {
        const double radius = -bv_goal_close_distance(goal, centre, &away);
        const double miss = bv_distance(end.position, centre) - radius;
        if (radius > NEAR_ENOUGH / 4 && miss < bv_min(gap, NEAR_ENOUGH + step * NEAR_ENOUGH / 2))
            chosen = bv_goal_part(goal, (bv_sphere){centre, radius});
        centre = bv_add_scaled(centre, away, -bv_max(fabs(radius), NEAR_ENOUGH));
    }
    return chosen;
}

bv_status bv_finisher_begin(bv_finisher *finisher, const bv_pose *start, double rival) {
    const bv_run *whole = finisher->whole;
    bv_query query = bv_query_starting_at(&whole->task.query, start);
    query.goal = goal_for(&query.goal, start, &finisher->optimiser.path);
    bv_finisher_end(finisher);
    const bv_status status = bv_run_init(&finisher->run, whole->task.world, &query,
                                         &whole->settings, whole->ledger, NULL);
    finisher->is_busy = true;
    if (status != BV_OK) {
        bv_finisher_end(finisher);
        return status;
    }
    finisher->run.best.cost = rival;
    bv_optimiser_init(&finisher->optimiser);
    bv_optimiser_begin(&finisher->optimiser, &finisher->run, true);
    return BV_OK;
}

bv_status bv_finisher_advance(bv_finisher *finisher, double *cost) {
    bv_run *run = &finisher->run, *whole = finisher->whole;
    run->observer =
        (bv_observer){finisher, forward_plan, whole->observer.poll ? forward_poll : NULL,
                      whole->observer.cancelled};
    const uint64_t before = run->nodes;
    bv_run_allow(run, whole->deadline, 0);
    const bv_status status = finisher->optimiser.stage == BV_IDLE
                                 ? BV_OK
                                 : bv_optimiser_advance(&finisher->optimiser, run);
    whole->nodes += 1 + run->nodes - before;
    if (bv_task_status(&run->task) != BV_OK)
        bv_task_fail(&whole->task, bv_task_status(&run->task), "%s", run->task.fault->why);
    *cost = run->history.count > 0 ? run->best.cost : INFINITY;
    if (finisher->optimiser.stage == BV_IDLE)
        bv_finisher_end(finisher);
    return status;
}

void bv_finisher_end(bv_finisher *finisher) {
    if (finisher->is_busy)
        bv_run_destroy(&finisher->run);
    finisher->is_busy = false;
}
