#include "planner/bound/lattice/cross_check.h"

#include "planner/bound/tolerances.h"
#include "planner/verify/integral.h"

enum { BISECTIONS = 60 };

typedef struct following {
    bv_witness_plan *witness;
    const bv_task *task;
    const bv_goal_frame *frame;
    const bv_level *root;
    double scale;
    double cost; /* so far */
    bool is_cut;
} following;

static bool is_steep(const following *f, const bv_curve *curve, double depth) {
    const bv_curve part = bv_curve_part(curve, 0, depth);
    const double steepest = f->frame->steepest;
    return bv_curve_least_cosine(&part, (bv_vec){0, 0, 1}) * sqrt(1 + steepest * steepest) <= 1;
}

static bool is_past_plane(const following *f, const bv_curve *curve, double depth) {
    return bv_curve_point(curve, depth).z >=
           (f->witness->segments + 1) * f->root->segments->spacing;
}

/* The least depth at which `holds` does, given that it does at `high`. */
static double first_depth(const following *f, const bv_curve *curve, double low, double high,
                          bool (*holds)(const following *, const bv_curve *, double)) {
    for (int i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        *(holds(f, curve, middle) ? &high : &low) = middle;
    }
    return high;
}

/* Goes straight on from `tip` to the next plane. */
static void cross_plane(following *f, const bv_frame *tip) {
    const bv_segment *root = f->root->segments;
    const int plane = ++f->witness->segments;
    const double along = (plane * root->spacing - tip->position.z) / tip->tangent.z;
    const bv_vec point = bv_add_scaled(tip->position, tip->tangent, along);
    f->witness->crossings[plane][0] = llround(ldexp(point.x / root->cell, BV_WITNESS_BITS));
    f->witness->crossings[plane][1] = llround(ldexp(point.y / root->cell, BV_WITNESS_BITS));
    f->witness->costs[plane] = f->cost;
}

static void pay(following *f, const bv_curve *in_world, double from, double to) {
    const bv_frame start = bv_curve_frame(in_world, from);
    const bv_arc arc = {0, in_world->curvature, to - from};
    bv_query query = f->task->query;
    query.start = bv_pose_from_frame(&start);
    char why[BV_MESSAGE_SIZE];
    why[0] = '\0';
    double cost = 0;
    const bv_status status = bv_task_status(f->task) == BV_OK
                                 ? bv_plan_cost(f->task->world, &query, &arc, 1, &cost, why)
                                 : BV_OK;
    if (status != BV_OK)
        bv_task_fail(f->task, status, "%s", why);
    f->cost += cost * f->scale;
}

/* `curve` is the same arc as `in_world`, in the goal frame. */
static void follow_arc(following *f, const bv_curve *curve, const bv_curve *in_world) {
    const bool steep = !f->is_cut && is_steep(f, curve, curve->length);
    const double end = steep ? first_depth(f, curve, 0, curve->length, is_steep) : curve->length;
    double from = 0;
    while (!f->is_cut && is_past_plane(f, curve, end)) {
        const double to = first_depth(f, curve, from, end, is_past_plane);
        const bv_frame tip = bv_curve_frame(curve, to);
        pay(f, in_world, from, to);
        cross_plane(f, &tip);
        f->is_cut = f->witness->segments == f->root->segment_count;
        from = to;
    }
    if (steep && !f->is_cut) {
        const bv_frame tip = bv_curve_frame(curve, end);
        cross_plane(f, &tip);
        f->is_cut = true;
    }
    pay(f, in_world, from, curve->length);
}

void bv_witness_follow(bv_witness_plan *witness, const bv_task *task, const bv_goal_frame *frame,
                       const bv_level *root, double scale, const bv_arc *arcs, size_t count) {
    following f = {witness, task, frame, root, scale, 0, false};
    witness->segments = 0;
    witness->crossings[0][0] = witness->crossings[0][1] = 0;
    witness->costs[0] = witness->closeness = 0;
    bv_frame in_world = task->start;
    bv_frame tip = {{0, 0, 0}, frame->heading, bv_turn_to_goal_frame(frame, in_world.normal)};
    for (size_t i = 0; i < count; i++) {
        const bv_curve curve = bv_curve_from_arc(&tip, arcs[i]),
                       same = bv_curve_from_arc(&in_world, arcs[i]);
        follow_arc(&f, &curve, &same);
        tip = bv_curve_frame(&curve, curve.length);
        in_world = bv_curve_frame(&same, same.length);
    }
    if (!f.is_cut)
        cross_plane(&f, &tip);
    witness->costs[witness->segments] = f.cost;
    if (bv_task_status(task) != BV_OK)
        witness->segments = 0;
}

void bv_witness_pin(const bv_witness_plan *witness, bv_segment *segment) {
    segment->has_pin = segment->index < witness->segments;
    for (int a = 0; a < 2 && segment->has_pin; a++) {
        const int64_t from = witness->crossings[segment->index][a],
                      to = witness->crossings[segment->index + 1][a];
        segment->pin.position[a] = (int)(from >> (BV_WITNESS_BITS - segment->halvings));
        segment->pin.slope[a] = (int)((to - from) >> (BV_WITNESS_BITS - segment->slope_halvings));
    }
}

/* Whether the plan pays at least `weight` between two planes. */
static bool pays(const bv_witness_plan *witness, int from, int to, int weight) {
    return weight < BV_NEVER &&
           weight <= (witness->costs[to] - witness->costs[from]) * (1 + BV_WITNESS_ERROR) + 1;
}

bool bv_witness_allows_forward(const bv_witness_plan *witness, const bv_segment *segment) {
    const int i = segment->index;
    if (!segment->has_pin)
        return true;
    const bv_state_costs state = bv_segment_state(segment, segment->pin);
    return i + 1 == witness->segments
               ? pays(witness, i, i + 1, state.terminal)
               : pays(witness, i, i + 1, state.weight) && pays(witness, 0, i + 1, state.cost);
}

bool bv_witness_allows_backward(bv_witness_plan *witness, const bv_segment *segment) {
    if (!segment->has_pin)
        return true;
    const int h = bv_segment_state(segment, segment->pin).cost;
    if (segment->index == 0)
        witness->closeness = h / witness->costs[witness->segments];
    return pays(witness, segment->index, witness->segments, h);
}
