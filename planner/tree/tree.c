#include "planner/tree/tree.h"

#include "planner/base/random.h"
#include "planner/kinematics/steer.h"
#include "planner/task/collision.h"
#include "planner/task/goal.h"

#include <assert.h>
#include <string.h>

/* Tuning: the side of the cells that are hashed, in the task's scale. */
#define CELL 0.15

/* Tuning: the shares of arcs that bend nearly as the last did, and that bend toward the goal. */
#define PERSISTING 0.5
#define HOMING 0.15

void bv_tree_clear(bv_tree *tree, const bv_task *task, double step, uint64_t *random) {
    tree->task = *task;
    tree->random = random;
    tree->step = step;
    tree->thickness = bv_max(step / 2, task->length / (BV_TREE_LAYERS - 1));
    tree->count = tree->deepest = 0;
    memset(tree->slots, 0xff, sizeof tree->slots);
}

static uint32_t slot_of(const bv_tree *tree, const bv_frame *frame) {
    const bv_vec here = bv_sub(frame->position, tree->task.start.position);
    const bv_vec next = bv_add_scaled(here, frame->tangent, tree->step);
    const double keys[] = {here.x, here.y, here.z, next.x, next.y, next.z};
    uint32_t hash = 0;
    for (int i = 0; i < 6; i++) {
        const int64_t cell = (int64_t)floor(keys[i] / (CELL * tree->task.scale));
        hash = (hash ^ (uint32_t)cell) * 0x9e3779b1U + (hash >> 15);
    }
    return (hash >> 16) % BV_TREE_SLOTS;
}

static int32_t add(bv_tree *tree, const bv_tree_node *node) {
    const int layer = (int)(node->depth / tree->thickness);
    assert(layer < BV_TREE_LAYERS && !bv_tree_is_full(tree));
    tree->deepest = layer > tree->deepest ? layer : tree->deepest;
    tree->nodes[tree->count] = *node;
    tree->slots[layer][slot_of(tree, &node->frame)] = tree->count;
    return tree->count++;
}

int32_t bv_tree_add_root(bv_tree *tree, const bv_frame *frame) {
    return add(tree, &(bv_tree_node){.frame = *frame, .parent = -1});
}

static int32_t draw_within(bv_tree *tree, int layer) {
    const int first = (int)(BV_TREE_SLOTS * bv_random_share(tree->random));
    for (; layer >= 0; layer--)
        for (int i = first; i < first + BV_TREE_SLOTS; i++)
            if (tree->slots[layer][i % BV_TREE_SLOTS] >= 0)
                return tree->slots[layer][i % BV_TREE_SLOTS];
    return -1;
}

int32_t bv_tree_draw_to_grow(bv_tree *tree) {
    const double back = 2 * pow(2 + tree->deepest / 2., bv_random_share(tree->random)) - 2;
    return draw_within(tree, tree->deepest - (int)back);
}

int32_t bv_tree_draw_any(bv_tree *tree) {
    return draw_within(tree, (int)((tree->deepest + 1) * bv_random_share(tree->random)));
}

/* Its bend is a chosen one plus a random one, cut down to what the needle can do. */
static bv_arc draw_arc(bv_tree *tree, const bv_tree_node *from) {
    const bv_task *task = &tree->task;
    const double kind = bv_random_share(tree->random);
    const double angle = 2 * BV_PI * bv_random_share(tree->random);
    double spread = 1.5 * task->curvature * bv_random_share(tree->random), x = 0, y = 0;
    if (kind < PERSISTING) {
        spread *= 0.4;
        x = 1.2 * from->arc.curvature;
    } else if (kind < PERSISTING + HOMING) {
        const bv_frame *frame = &from->frame;
        const bv_sphere ball =
            bv_goal_ball_ahead(&task->query.goal, frame->position, frame->tangent);
        const double roll = bv_roll_toward(frame, bv_sub(ball.centre, frame->position));
        spread *= 0.2;
        x = task->curvature * cos(roll);
        y = task->curvature * sin(roll);
    }
    x += spread * cos(angle);
    y += spread * sin(angle);
    return (bv_arc){atan2(y, x), bv_min(hypot(x, y), task->curvature),
                    tree->step * pow(4, bv_random_share(tree->random) - 0.5)};
}

int32_t bv_tree_extend(bv_tree *tree, bv_run *run, int32_t parent) {
    const bv_task *task = &tree->task;
    const bv_tree_node *from = &tree->nodes[parent];
    const bv_arc arc = draw_arc(tree, from);
    const bv_curve curve = bv_curve_from_arc(&from->frame, arc);
    const bv_tree_node child = {bv_curve_frame(&curve, arc.length), arc, from->depth + arc.length,
                                parent};
    run->nodes++;
    if (child.depth > task->length || !bv_curve_keeps_turn(task, &curve) ||
        !bv_goal_in_reach(task, &child.frame, child.depth,
                          bv_goal_least_length(task, &child.frame)))
        return -1;
    run->nodes += 2;
    return bv_curve_is_free(task, &curve) ? add(tree, &child) : -1;
}
