/* The work on one node that threads can share: its validity, its cost and its way to the goal. */
#include "planner/search/certified_cost.h"
#include "planner/search/inevitable_collision.h"
#include "planner/search/state.h"
#include "planner/task/collision.h"
#include "planner/task/cost.h"
#include "planner/task/goal.h"

/* A plan must win by more than rounding to be worth certifying. */
#define WORTH_OFFERING (1 - 1e-10)

static double bound_of(const bv_rcs *search, double best) {
    return search->policy.cuts_by_bound ? best / search->policy.cut_weight : INFINITY;
}

static bool is_equivalent(const bv_node *parent, bv_primitive primitive) {
    return parent->primitive.length_level > 0 && primitive.roll == 0 &&
           primitive.curved == parent->primitive.curved;
}

/* Up to a right angle, an arc of under half a circle turns farthest at one of its ends. */
static bool keeps_turn(const bv_task *task, const bv_curve *curve, const bv_frame *end) {
    if (bv_dot(end->tangent, task->query.entry_direction) < task->least_cosine)
        return false;
    return (task->least_cosine >= 0 && curve->curvature * curve->length < BV_PI) ||
           bv_curve_keeps_turn(task, curve);
}

static bv_curve part_of(const bv_motions *motions, const bv_curve *curve, uint32_t from,
                        uint32_t to) {
    bv_curve part = {curve->start, curve->curvature, (to - from) * motions->step};
    if (from > 0)
        part.start = bv_motion_advance(motions, &curve->start, curve->curvature > 0, from);
    return part;
}

static double cost_at_end(const bv_rcs *search, const bv_curve *curve, const bv_node *node,
                          uint32_t steps, double limit) {
    const bv_task *task = &search->run->task;
    if (bv_cost_is_uniform(task))
        return task->world->cost.constant * (node->steps * search->motions.step);
    if (search->certifies_costs) {
        const bv_arc arc = {0, curve->curvature, curve->length};
        return bv_rcs_node(search, node->parent)->cost +
               bv_certified_cost(task, &curve->start, &arc, 1);
    }
    const bv_curve part = part_of(&search->motions, curve, node->prefix.base, steps);
    return node->prefix.base_cost + bv_curve_cost(task, &part, limit - node->prefix.base_cost);
}

static bool extend_free_prefix(const bv_rcs *search, const bv_curve *curve, bv_prefix *prefix,
                               uint32_t steps) {
    if (steps <= prefix->free)
        return true;
    const bv_curve part = part_of(&search->motions, curve, prefix->free, steps);
    prefix->free += bv_curve_free_parts(&search->run->task, &part, (int)(steps - prefix->free));
    if (prefix->free < steps)
        prefix->ceiling = prefix->free + 1;
    return prefix->free == steps;
}

static bool is_in_reach(const bv_rcs *search, const bv_node *node, double least_length) {
    const bv_task *task = &search->run->task;
    const double depth = node->steps * search->motions.step;
    return search->policy.proved_rules_only
               ? depth + least_length <= task->length
               : bv_goal_in_reach(task, &node->frame, depth, least_length);
}

/* Line 4 of Algorithm 1, with the cheap tests first. Fills in as much of `node` as it needs. */
static bv_event_kind check_node(const bv_rcs *search, double bound, const bv_node *parent,
                                uint32_t steps, bv_node *node) {
    const bv_task *task = &search->run->task;
    const bv_search_policy *policy = &search->policy;
    const bv_motions *motions = &search->motions;
    const bv_primitive primitive = node->primitive;
    if (policy->cuts_equivalent && is_equivalent(parent, primitive)) {
        node->prefix.ceiling = 0;
        return BV_EVENT_EQUIVALENT;
    }
    node->steps = parent->steps + steps;
    if (steps >= node->prefix.ceiling || node->steps > policy->max_steps)
        return BV_EVENT_INVALID;

    const bv_curve curve = {bv_motion_roll(motions, &parent->frame, primitive),
                            primitive.curved ? motions->curvature : 0, steps * motions->step};
    node->frame = bv_motion_advance(motions, &curve.start, primitive.curved, steps);
    if (primitive.curved && !keeps_turn(task, &curve, &node->frame))
        return BV_EVENT_INVALID;
    const double least_length = bv_rcs_least_length(search, &node->frame);
    if (policy->cuts_unreachable && !is_in_reach(search, node, least_length))
        return BV_EVENT_UNREACHABLE;

    const double heuristic = policy->heuristic_weight * least_length;
    node->cost = cost_at_end(search, &curve, node, steps, bound - heuristic);
    node->f = node->cost + heuristic;
    if (node->f >= bound)
        return BV_EVENT_TOO_COSTLY;
    return extend_free_prefix(search, &curve, &node->prefix, steps) ? BV_EVENT_QUEUED
                                                                    : BV_EVENT_INVALID;
}

static inline void record_outcome(const bv_rcs *search, const bv_node *node, bv_event_kind kind,
                                  bv_outcome *outcome) {
    bv_successors group = {node->parent, node->rank + 1, node->primitive, node->prefix,
                           (float)bv_min(node->cost, 1e38)};
    const uint32_t steps = bv_motion_steps(&search->motions, node->primitive);
    /* No plan passes through a longer sibling of a node that failed. */
    if (kind != BV_EVENT_EXPANDED && steps < group.prefix.ceiling)
        group.prefix.ceiling = (uint16_t)steps;
    outcome->refinements = group;
    outcome->value = node->f;
    outcome->kind = (uint8_t)kind;
    outcome->refines = kind != BV_EVENT_INEVITABLE_COLLISION && node->parent != BV_NO_NODE &&
                       bv_has_successors(&search->policy.lattice, &group);
}

static bool inherits_collision(const bv_rcs *search, const bv_node *node) {
    if (search->inevitable_count == 0)
        return false;
    while (!node->inevitable && node->parent != BV_NO_NODE)
        node = bv_rcs_node(search, node->parent);
    return node->inevitable;
}

static bool is_time_to_probe(const bv_search_policy *policy, const bv_successor *successors,
                             int count) {
    for (int i = 0; i < count; i++) {
        const bv_primitive primitive = successors[i].primitive, probe = policy->probe;
        if (primitive.roll_level == probe.roll_level && primitive.roll == probe.roll &&
            primitive.length_level == probe.length_level && primitive.length == probe.length)
            return policy->cuts_inevitable;
    }
    return false;
}

/* A dropped group leaves nothing behind, so only a listener needs its outcomes. */
__attribute__((noinline)) static void drop_group(const bv_rcs *search, const bv_successors *group,
                                                 bv_event_kind kind, bv_chunk *chunk) {
    if (!bv_rcs_is_watched(search))
        return;
    bv_successor successors[BV_MAX_SUCCESSORS];
    const int count =
        bv_list_successors(&search->policy.lattice, &search->motions, group, 0, successors);
    for (int i = 0; i < count; i++)
        chunk->outcomes[chunk->outcome_count++] =
            (bv_outcome){.refinements = {.parent = group->parent,
                                         .rank = group->rank + 1,
                                         .primitive = successors[i].primitive},
                         .value = bv_rcs_node(search, group->parent)->f,
                         .kind = (uint8_t)kind};
}

static void examine_successor(const bv_rcs *search, double bound, uint32_t parent_id,
                              const bv_node *parent, const bv_successor *successor,
                              bv_chunk *chunk) {
    bv_node *node = &chunk->nodes[chunk->node_count];
    node->parent = parent_id;
    node->primitive = successor->primitive;
    node->prefix = successor->prefix;
    node->rank = bv_rank(parent->rank, node->primitive);
    node->cost = parent->cost;
    node->f = parent->f;
    node->closed_as = BV_NO_NODE;
    node->inevitable = false;
    const uint32_t steps = bv_motion_steps(&search->motions, node->primitive);
    const bv_event_kind kind = check_node(search, bound, parent, steps, node);
    record_outcome(search, node, kind, &chunk->outcomes[chunk->outcome_count++]);
    chunk->node_count += kind == BV_EVENT_QUEUED;
}

static void examine_group(const bv_rcs *search, double bound, int index, bv_chunk *chunk) {
    const bv_successors *group = &chunk->groups[index];
    const bv_node *parent = bv_rcs_node(search, group->parent);
    if (parent->f >= bound || inherits_collision(search, parent)) {
        drop_group(search, group,
                   parent->f >= bound ? BV_EVENT_PARENT_TOO_COSTLY : BV_EVENT_INEVITABLE_COLLISION,
                   chunk);
        return;
    }
    bv_successor successors[BV_MAX_SUCCESSORS];
    const int count = bv_list_successors(&search->policy.lattice, &search->motions, group,
                                         parent->cost, successors);
    if (is_time_to_probe(&search->policy, successors, count) &&
        bv_collision_is_inevitable(&search->run->task, &parent->frame,
                                   parent->steps * search->motions.step)) {
        chunk->inevitable |= 1U << index;
        drop_group(search, group, BV_EVENT_INEVITABLE_COLLISION, chunk);
        return;
    }
    for (int i = 0; i < count; i++)
        examine_successor(search, bound, group->parent, parent, &successors[i], chunk);
}

/* The cost of the plan that ends with this node's way to the goal, if under `limit`. */
static double plan_cost(const bv_rcs *search, const bv_node *node, double limit) {
    const bv_task *task = &search->run->task;
    if (node->f >= limit)
        return INFINITY;
    if (!search->policy.connects)
        return bv_goal_reached(task, &node->frame) ? node->cost : INFINITY;
    bv_arc arcs[BV_MAX_CONNECTION];
    double cost = 0;
    const double depth = node->steps * search->motions.step;
    const double allowed = search->certifies_costs ? INFINITY : limit - node->cost;
    const int count = bv_goal_connect(task, &node->frame, depth, allowed, arcs, &cost);
    if (count < 0)
        return INFINITY;
    if (search->certifies_costs)
        cost = bv_certified_cost(task, &node->frame, arcs, (size_t)count);
    return cost < limit - node->cost ? node->cost + cost : INFINITY;
}

static void examine_popped(const bv_rcs *search, double best, bv_chunk *chunk) {
    for (int i = 0; i < chunk->popped_count; i++) {
        const bv_node *node = bv_rcs_node(search, chunk->popped[i]);
        bv_outcome *outcome = &chunk->outcomes[chunk->outcome_count++];
        if (node->f >= bound_of(search, best)) {
            record_outcome(search, node, BV_EVENT_TOO_COSTLY, outcome);
            continue;
        }
        if (inherits_collision(search, node)) {
            record_outcome(search, node, BV_EVENT_INEVITABLE_COLLISION, outcome);
            continue;
        }
        record_outcome(search, node, BV_EVENT_EXPANDED, outcome);
        outcome->value = plan_cost(search, node, best * WORTH_OFFERING);
        uint32_t tags[BV_MAX_NEAR_CUBES];
        outcome->near_wall = bv_cubes_near(&search->cubes, node->frame.position, tags) > 1;
        outcome->tag = tags[0];
    }
}

static void prefetch_nodes(const bv_rcs *search, const bv_chunk *chunk) {
    for (int i = 0; i < chunk->group_count; i++)
        bv_prefetch(bv_rcs_node(search, chunk->groups[i].parent), sizeof(bv_node));
    for (int i = 0; i < chunk->popped_count; i++)
        bv_prefetch(bv_rcs_node(search, chunk->popped[i]), sizeof(bv_node));
}

void bv_examine_chunks(const bv_rcs *search, double best, bv_chunk *chunks, size_t count) {
    for (size_t c = 0; c < count; c++)
        bv_prefetch(&chunks[c], offsetof(bv_chunk, outcomes));
    prefetch_nodes(search, &chunks[0]);
    for (size_t c = 0; c < count; c++) {
        if (c + 1 < count)
            prefetch_nodes(search, &chunks[c + 1]);
        for (int i = 0; i < chunks[c].group_count; i++)
            examine_group(search, bound_of(search, best), i, &chunks[c]);
        examine_popped(search, best, &chunks[c]);
    }
}
