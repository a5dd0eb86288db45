/* The work on one node that threads can share: its validity, its cost and its way to the goal. */
#include "planner/search/certified_cost.h"
#include "planner/search/enclosure.h"
#include "planner/search/state.h"
#include "planner/task/collision.h"
#include "planner/task/cost.h"
#include "planner/task/goal.h"

/* A plan must win by more than rounding to be worth certifying. */
#define WORTH_OFFERING (1 - 1e-10)

static double bound_of(const bv_rcs *search, double best) {
    return search->policy.cuts_by_bound ? best : INFINITY;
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
    const bv_curve part = part_of(&search->motions, curve, node->ray.base, steps);
    return node->ray.base_cost + bv_curve_cost(task, &part, limit - node->ray.base_cost);
}

static bool extend_free_prefix(const bv_rcs *search, const bv_curve *curve, bv_ray *ray,
                               uint32_t steps) {
    if (steps <= ray->free)
        return true;
    const bv_curve part = part_of(&search->motions, curve, ray->free, steps);
    ray->free += bv_curve_free_parts(&search->run->task, &part, (int)(steps - ray->free));
    if (ray->free < steps)
        ray->ceiling = ray->free + 1;
    return ray->free == steps;
}

/* Cheap tests first. Fills in as much of `node` as it needs. */
static bv_event_kind judge(const bv_rcs *search, double bound, const bv_node *parent,
                           uint32_t steps, bv_node *node) {
    const bv_task *task = &search->run->task;
    const bv_policy *policy = &search->policy;
    const bv_motions *motions = &search->motions;
    const bv_primitive primitive = node->primitive;
    if (policy->cuts_equivalent && is_equivalent(parent, primitive)) {
        node->ray.ceiling = 0;
        return BV_EVENT_EQUIVALENT;
    }
    node->steps = parent->steps + steps;
    if (steps >= node->ray.ceiling || node->steps > policy->max_steps)
        return BV_EVENT_INVALID;

    const bv_curve curve = {bv_motion_roll(motions, &parent->frame, primitive),
                            primitive.curved ? motions->curvature : 0, steps * motions->step};
    node->frame = bv_motion_advance(motions, &curve.start, primitive.curved, steps);
    if (primitive.curved && !keeps_turn(task, &curve, &node->frame))
        return BV_EVENT_INVALID;
    const double least_length = bv_goal_least_length(task, &node->frame);
    if (policy->cuts_unreachable &&
        !bv_goal_in_reach(task, &node->frame, node->steps * motions->step, least_length))
        return BV_EVENT_UNREACHABLE;

    const double heuristic = policy->heuristic_weight * least_length;
    node->cost = cost_at_end(search, &curve, node, steps, bound - heuristic);
    node->f = node->cost + heuristic;
    if (node->f >= bound)
        return BV_EVENT_TOO_COSTLY;
    return extend_free_prefix(search, &curve, &node->ray, steps) ? BV_EVENT_QUEUED
                                                                 : BV_EVENT_INVALID;
}

static inline void pass_verdict(const bv_rcs *search, const bv_node *node, bv_event_kind kind,
                                bv_verdict *verdict) {
    bv_brood brood = {node->parent, node->rank + 1, node->primitive, node->ray,
                      (float)bv_min(node->cost, 1e38)};
    const uint32_t steps = bv_motion_steps(&search->motions, node->primitive);
    /* No plan passes through a longer sibling of a node that failed. */
    if (kind != BV_EVENT_EXPANDED && steps < brood.ray.ceiling)
        brood.ray.ceiling = (uint16_t)steps;
    verdict->refinements = brood;
    verdict->value = node->f;
    verdict->kind = (uint8_t)kind;
    verdict->refines = kind != BV_EVENT_FAMILY_ENCLOSED && node->parent != BV_NO_NODE &&
                       bv_brood_has_members(&search->policy.lattice, &brood);
}

static bool descends_from_enclosed(const bv_rcs *search, const bv_node *node) {
    if (search->enclosed_count == 0)
        return false;
    while (!node->enclosed && node->parent != BV_NO_NODE)
        node = bv_rcs_node(search, node->parent);
    return node->enclosed;
}

static bool is_time_to_probe(const bv_policy *policy, const bv_member *members, int count) {
    for (int i = 0; i < count; i++) {
        const bv_primitive primitive = members[i].primitive, probe = policy->probe;
        if (primitive.roll_level == probe.roll_level && primitive.roll == probe.roll &&
            primitive.length_level == probe.length_level && primitive.length == probe.length)
            return policy->cuts_enclosed;
    }
    return false;
}

/* A dropped family leaves nothing behind, so only a listener needs its verdicts. */
__attribute__((noinline)) static void drop_family(const bv_rcs *search, const bv_brood *brood,
                                                  bv_event_kind kind, bv_share *share) {
    if (!bv_rcs_is_watched(search))
        return;
    bv_member members[BV_MAX_BROOD];
    const int count =
        bv_brood_members(&search->policy.lattice, &search->motions, brood, 0, members);
    for (int i = 0; i < count; i++)
        share->verdicts[share->verdict_count++] =
            (bv_verdict){.refinements = {.parent = brood->parent,
                                         .rank = brood->rank + 1,
                                         .primitive = members[i].primitive},
                         .value = bv_rcs_node(search, brood->parent)->f,
                         .kind = (uint8_t)kind};
}

static void examine_member(const bv_rcs *search, double bound, uint32_t parent_id,
                           const bv_node *parent, const bv_member *member, bv_share *share) {
    bv_node *node = &share->nodes[share->node_count];
    node->parent = parent_id;
    node->primitive = member->primitive;
    node->ray = member->ray;
    node->rank = bv_rank(parent->rank, node->primitive);
    node->cost = parent->cost;
    node->f = parent->f;
    node->closed_as = BV_NO_NODE;
    node->enclosed = false;
    const uint32_t steps = bv_motion_steps(&search->motions, node->primitive);
    const bv_event_kind kind = judge(search, bound, parent, steps, node);
    pass_verdict(search, node, kind, &share->verdicts[share->verdict_count++]);
    share->node_count += kind == BV_EVENT_QUEUED;
}

static void examine_brood(const bv_rcs *search, double bound, int index, bv_share *share) {
    const bv_brood *brood = &share->broods[index];
    const bv_node *parent = bv_rcs_node(search, brood->parent);
    if (parent->f >= bound || descends_from_enclosed(search, parent)) {
        drop_family(search, brood,
                    parent->f >= bound ? BV_EVENT_FAMILY_TOO_COSTLY : BV_EVENT_FAMILY_ENCLOSED,
                    share);
        return;
    }
    bv_member members[BV_MAX_BROOD];
    const int count =
        bv_brood_members(&search->policy.lattice, &search->motions, brood, parent->cost, members);
    if (is_time_to_probe(&search->policy, members, count) &&
        bv_is_enclosed(&search->run->task, &parent->frame, parent->steps * search->motions.step)) {
        share->enclosed |= 1U << index;
        drop_family(search, brood, BV_EVENT_FAMILY_ENCLOSED, share);
        return;
    }
    for (int i = 0; i < count; i++)
        examine_member(search, bound, brood->parent, parent, &members[i], share);
}

static void prefetch_node(const bv_rcs *search, uint32_t id) {
    const char *node = (const char *)bv_rcs_node(search, id);
    __builtin_prefetch(node);
    __builtin_prefetch(node + 64);
}

void bv_examine_broods(const bv_rcs *search, double best, bv_share *share) {
    for (int i = 0; i < share->brood_count; i++)
        prefetch_node(search, share->broods[i].parent);
    for (int i = 0; i < share->brood_count; i++)
        examine_brood(search, bound_of(search, best), i, share);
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

void bv_examine_popped(const bv_rcs *search, double best, bv_share *share) {
    for (int i = 0; i < share->popped_count; i++)
        prefetch_node(search, share->popped[i]);
    for (int i = 0; i < share->popped_count; i++) {
        const bv_node *node = bv_rcs_node(search, share->popped[i]);
        bv_verdict *verdict = &share->verdicts[share->verdict_count++];
        if (node->f >= bound_of(search, best)) {
            pass_verdict(search, node, BV_EVENT_TOO_COSTLY, verdict);
            continue;
        }
        if (descends_from_enclosed(search, node)) {
            pass_verdict(search, node, BV_EVENT_FAMILY_ENCLOSED, verdict);
            continue;
        }
        pass_verdict(search, node, BV_EVENT_EXPANDED, verdict);
        verdict->value = plan_cost(search, node, best * WORTH_OFFERING);
        uint32_t tags[BV_MAX_NEAR_CELLS];
        verdict->near_wall = bv_cubes_near(&search->cubes, node->frame.position, tags) > 1;
        verdict->tag = tags[0];
    }
}
