/* The proofs that need no search. Lengths in reasons are whole millimetres, which read the same in
 * every locale. */
#include "planner/bound/bound.h"

#include "planner/bound/culprits.h"
#include "planner/bound/tolerances.h"
#include "planner/task/collision.h"
#include "planner/task/goal.h"
#include "planner/task/remedy.h"

enum { MOST_SPLITS = 6, MOST_QUESTIONS = 3000 };

typedef struct cover {
    const bv_task *task;
    bv_culprits culprits;
    int questions;
} cover;

static bool forbidden(cover *c, bv_vec centre, double radius) {
    const int obstacle = bv_forbidding_obstacle(c->task, centre, radius + BV_PROOF_SLACK);
    c->questions++;
    if (obstacle >= 0)
        bv_culprits_add(&c->culprits, obstacle, NAN);
    return obstacle >= 0;
}

/* Whether obstacles forbid all of the goal ball that lies in a cube. */
static bool cube_is_covered(cover *c, bv_vec centre, double half, int splits) {
    const bv_goal *goal = &c->task->query.goal;
    const double off = bv_goal_distance(goal, centre, NULL), radius = half * sqrt(3.0);
    if (off > radius + BV_PROOF_SLACK || forbidden(c, centre, radius))
        return true;
    if (splits == MOST_SPLITS || c->questions > MOST_QUESTIONS)
        return false;
    if (off <= 0 && !forbidden(c, centre, 0))
        return false;
    for (int corner = 0; corner < 8; corner++) {
        const bv_vec side = {corner & 1 ? 1 : -1, corner & 2 ? 1 : -1, corner & 4 ? 1 : -1};
        if (!cube_is_covered(c, bv_add_scaled(centre, side, half / 2), half / 2, splits + 1))
            return false;
    }
    return true;
}

static bool goal_is_covered(cover *c) {
    static const bv_vec probes[] = {{0, 0, 0},  {1, 0, 0}, {-1, 0, 0}, {0, 1, 0},
                                    {0, -1, 0}, {0, 0, 1}, {0, 0, -1}};
    const bv_sphere outer = bv_goal_outer_ball(&c->task->query.goal);
    const bv_sphere inner = bv_goal_inner_ball(&c->task->query.goal, outer.centre);
    /* Nearly every goal that has room shows it at one of these. */
    for (size_t i = 0; i < sizeof probes / sizeof *probes; i++)
        if (!forbidden(c, bv_add_scaled(inner.centre, probes[i], inner.radius), 0))
            return false;
    return forbidden(c, outer.centre, outer.radius) ||
           cube_is_covered(c, outer.centre, outer.radius, 0);
}

static bool refute_by_obstacles(bv_run *run) {
    cover c = {.task = &run->task};
    const bool start = forbidden(&c, run->task.start.position, 0);
    if (!start && !goal_is_covered(&c))
        return false;
    char names[BV_CULPRITS_TEXT];
    bv_culprits_text(&c.culprits, run->task.world, names);
    char remedy[BV_REMEDY_SIZE];
    if (start)
        bv_start_remedy(&run->task, run->task.start.position, c.culprits.obstacles[0], remedy);
    else
        bv_goal_remedy(&run->task, c.culprits.obstacles[0], remedy);
    bv_run_refute(run, "%s is inside, or too close to, %s%s",
                  start ? "the start" : "the goal, with all of its tolerance,", names, remedy);
    return true;
}

static bool refute_by_reach(bv_run *run, double least_length) {
    const bv_task *task = &run->task;
    if (bv_dot(task->start.tangent, task->query.entry_direction) <
        task->least_cosine - BV_PROOF_SLACK)
        bv_run_refute(run, "the start already points past the turn limit");
    else if (bv_goal_excess_angle(&task->query.goal, task->query.entry_direction) >
             task->query.max_turn + BV_PROOF_SLACK)
        bv_run_refute(run,
                      "the goal's direction, with all of its tolerance, is past the turn limit");
    else if (least_length > task->length + BV_PROOF_SLACK &&
             least_length < BV_PI * task->radius - BV_PROOF_SLACK)
        bv_run_refute(run,
                      "the goal is out of the needle's reach: it takes over %.0f mm, and the "
                      "needle has under %.0f mm left",
                      floor(least_length), floor(task->length) + 1);
    else if (least_length > task->length + BV_PROOF_SLACK ||
             (least_length > 0 && !bv_goal_in_reach(task, &task->start, 0, least_length)))
        bv_run_refute(run, "the goal is out of the needle's reach: its least radius, length and "
                           "turn limit allow no curve that gets there");
    else
        return false;
    return true;
}

bv_status bv_bound_at_once(bv_run *run) {
    const bv_task *task = &run->task;
    const double least_length = bv_goal_least_length(task, &task->start);
    const bool refuted = refute_by_obstacles(run) || refute_by_reach(run, least_length);
    if (refuted || bv_task_status(task) != BV_OK)
        return bv_task_status(task);
    return bv_run_raise_bound(run,
                              task->world->cost.floor * bv_max(least_length - BV_PROOF_SLACK, 0));
}
