#include "planner/tree/bidirectional.h"

#include "planner/base/random.h"
#include "planner/kinematics/steer.h"
#include "planner/task/collision.h"
#include "planner/tree/tree.h"

/* Tuning: the arcs in a row that may fail before a branch is left, the branches before both trees
 * start anew, and the nodes of the other tree that a new node tries to join. */
enum { MOST_FAILURES = 4, MOST_BRANCHES = 3000, PARTNERS = 4 };

/* Tuning: a usual arc, over the length in which the needle can stray half the scale. */
#define STEP 0.5

/* Tuning. A passage that barely fits is widened, by a needle that is up to this much thinner, in
 * the task's scale, and that bends up to this share more. The arcs that join the trees may bend
 * this many times as much again. The optimiser mends all three. */
#define THINNER 0.6
#define TIGHTER 0.05
#define TIGHTER_JOINT 1.2

struct bv_bidirectional {
    uint64_t random;
    int branches;
    bv_tree forward, backward; /* the second's frames point back toward the start */
    bv_task_layer layers[];
};

static bv_task relaxed_task(bv_bidirectional *search, const bv_run *run) {
    const bv_task exact = bv_task_for_length(&run->task);
    const double share = bv_random_share(&search->random);
    const double thinner = bv_min(THINNER * exact.scale, bv_deepest_penetration(&exact) / 2);
    bv_task task = bv_task_thinner(&exact, share * thinner, search->layers);
    task.curvature *= 1 + share * TIGHTER;
    task.radius = 1 / task.curvature;
    return task;
}

static void restart(bv_bidirectional *search, const bv_run *run) {
    bv_task task = relaxed_task(search, run);
    const double factor = STEP * pow(3, bv_random_share(&search->random) - 0.5);
    const double step = bv_min(factor * sqrt(task.radius * task.scale), task.length / 8);
    bv_tree_clear(&search->forward, &task, step, &search->random);
    bv_tree_add_root(&search->forward, &task.start);
    task.query.entry_direction = bv_scale(task.query.entry_direction, -1);
    task.query.goal.directed = false;
    task.query.goal = bv_goal_part(&task.query.goal, (bv_sphere){task.start.position, BV_SAFETY});
    bv_tree_clear(&search->backward, &task, step, &search->random);
    search->branches = 0;
}

bv_status bv_bidirectional_create(bv_run *run, bv_bidirectional **search) {
    bv_status status = BV_OK;
    const size_t layers = run->task.world->layer_count * sizeof(bv_task_layer);
    *search = bv_allocate(run->ledger, 1, sizeof **search + layers, &status);
    if (*search) {
        (*search)->random = 0;
        restart(*search, run);
    }
    return status;
}

void bv_bidirectional_destroy(bv_bidirectional *search) {
    bv_release(search);
}

/* Evenly among the unit vectors within `angle` of the unit `axis`. */
static bv_vec draw_in_cone(uint64_t *random, bv_vec axis, double angle) {
    const double cosine = 1 - bv_random_share(random) * (1 - cos(angle));
    const bv_frame upright = bv_frame_toward(axis, axis);
    const bv_frame rolled = bv_frame_rolled(&upright, 2 * BV_PI * bv_random_share(random));
    return bv_add_scaled(bv_scale(axis, cosine), rolled.normal, sqrt(1 - cosine * cosine));
}

static bv_vec draw_in_ball(uint64_t *random, bv_sphere ball) {
    const bv_vec direction = draw_in_cone(random, (bv_vec){0, 0, 1}, BV_PI);
    return bv_add_scaled(ball.centre, direction,
                         0.999 * ball.radius * cbrt(bv_random_share(random)));
}

/* A random pose in the goal, turned round. */
static int32_t add_goal_root(bv_bidirectional *search) {
    const bv_query *query = &search->forward.task.query;
    const bv_goal *goal = &query->goal;
    const bv_vec near = draw_in_ball(&search->random, bv_goal_outer_ball(goal));
    const bv_vec position = draw_in_ball(&search->random, bv_goal_inner_ball(goal, near));
    const bv_vec tangent =
        goal->directed
            ? draw_in_cone(&search->random, goal->direction, 0.999 * goal->direction_tolerance)
            : draw_in_cone(&search->random, query->entry_direction, query->max_turn);
    const bv_frame root = bv_frame_toward(position, bv_scale(tangent, -1));
    return bv_tree_add_root(&search->backward, &root);
}

/* Whether two free arcs lead from a node of the forward tree to one of the backward tree. */
static bool join(const bv_task *task, bv_run *run, const bv_tree_node *from, const bv_tree_node *to,
                 bv_arc arcs[2]) {
    const double left = task->length - from->depth - to->depth;
    const bv_vec chord = bv_sub(to->frame.position, from->frame.position);
    if (bv_norm(chord) > left || bv_dot(chord, from->frame.tangent) <= 0 ||
        bv_dot(chord, to->frame.tangent) >= 0)
        return false;
    run->nodes++;
    if (!bv_biarc(&from->frame, to->frame.position, bv_scale(to->frame.tangent, -1), arcs) ||
        bv_max(arcs[0].curvature, arcs[1].curvature) > TIGHTER_JOINT * task->curvature ||
        bv_plan_length(arcs, 2) > left)
        return false;
    bv_frame frame = from->frame;
    for (int i = 0; i < 2; i++) {
        const bv_curve curve = bv_curve_from_arc(&frame, arcs[i]);
        run->nodes += 3;
        if (!bv_curve_keeps_turn(task, &curve) || !bv_curve_is_free(task, &curve))
            return false;
        frame = bv_curve_frame(&curve, curve.length);
    }
    return true;
}

static size_t count_arcs(const bv_tree *tree, const bv_tree_node *node) {
    size_t count = 0;
    for (; node->parent >= 0; node = &tree->nodes[node->parent])
        count++;
    return count;
}

static bv_status write_route(const bv_bidirectional *search, bv_run *run, const bv_tree_node *from,
                             const bv_arc joint[2], const bv_tree_node *to, bv_path *route) {
    const size_t before = count_arcs(&search->forward, from);
    const size_t count = before + 2 + count_arcs(&search->backward, to);
    bv_status status = BV_OK;
    bv_arc *arcs = bv_allocate(run->ledger, count, sizeof *arcs, &status);
    if (!arcs)
        return status;
    for (size_t i = before; i > 0; from = &search->forward.nodes[from->parent])
        arcs[--i] = from->arc;
    arcs[before] = joint[0];
    arcs[before + 1] = joint[1];
    /* An arc bends toward the same side whichever way it is followed. */
    bv_frame frame = bv_plan_frame(&run->task.start, arcs, before + 2, INFINITY);
    for (size_t i = before + 2; i < count; i++, to = &search->backward.nodes[to->parent]) {
        arcs[i] =
            (bv_arc){bv_roll_toward(&frame, to->frame.normal), to->arc.curvature, to->arc.length};
        frame = bv_frame_after(&frame, arcs[i]);
    }
    run->nodes += count;
    bv_path_from_arcs(route, arcs, count, 0);
    bv_release(arcs);
    return status;
}

static bv_status try_partners(bv_bidirectional *search, bv_run *run, const bv_tree *tree,
                              int32_t tip, bv_path *route) {
    const bool is_forward = tree == &search->forward;
    for (int i = 0; i < PARTNERS; i++) {
        const int32_t partner = bv_tree_draw_any(is_forward ? &search->backward : &search->forward);
        if (partner < 0)
            break;
        const bv_tree_node *from = &search->forward.nodes[is_forward ? tip : partner];
        const bv_tree_node *to = &search->backward.nodes[is_forward ? partner : tip];
        bv_arc joint[2];
        if (join(&search->forward.task, run, from, to, joint)) {
            search->branches = MOST_BRANCHES;
            return write_route(search, run, from, joint, to, route);
        }
    }
    return BV_OK;
}

bv_status bv_bidirectional_advance(bv_bidirectional *search, bv_run *run, bv_path *route) {
    if (bv_tree_is_full(&search->forward) || bv_tree_is_full(&search->backward) ||
        search->branches == MOST_BRANCHES)
        restart(search, run);
    /* The tree that finds it harder to grow has more of the turns. */
    const int turn = search->branches++ % 8;
    const bool is_backward =
        turn % 4 == 0 ? turn == 0 : search->backward.count < search->forward.count;
    bv_tree *tree = is_backward ? &search->backward : &search->forward;
    int32_t tip = bv_tree_draw_to_grow(tree);
    if (tip < 0)
        tip = is_backward ? add_goal_root(search) : 0;
    bv_status status = BV_OK;
    route->count = 0;
    for (int failures = 0; failures < MOST_FAILURES && !bv_tree_is_full(tree) && status == BV_OK &&
                           route->count == 0 && bv_run_spend(run, 0);) {
        const int32_t child = bv_tree_extend(tree, run, tip);
        failures = child < 0 ? failures + 1 : 0;
        if (child >= 0) {
            tip = child;
            status = try_partners(search, run, tree, tip, route);
        }
    }
    return status;
}
