#include "planner/steering/trajectory.h"

#include "planner/kinematics/steer.h"

#include <string.h>

/* A last leg is between these multiples of the spacing. */
static const double SHORTEST_LEG = 0.3, LONGEST_LEG = 1.4;

/* sin(x) / x and (1 - cos x) / x^2, from the square of x. */
static void turn_factors(double square, double *sinc, double *versine) {
    *sinc = 1 - square * (1. / 6 - square * (1. / 120 - square * (1. / 5040 - square / 362880)));
    *versine = 0.5 - square * (1. / 24 - square * (1. / 720 - square * (1. / 40320)));
}

bv_ray bv_leg_ray(const bv_leg *leg, double depth) {
    const double square = bv_dot(leg->bend, leg->bend) * depth * depth;
    double sinc, versine;
    turn_factors(square, &sinc, &versine);
    const bv_vec ahead = bv_add_scaled(leg->from.position, leg->from.tangent, depth * sinc);
    return (bv_ray){
        bv_add_scaled(ahead, leg->bend, depth * depth * versine),
        bv_add_scaled(bv_scale(leg->from.tangent, 1 - square * versine), leg->bend, depth * sinc)};
}

bv_vec bv_leg_bend(const bv_leg *leg, double depth) {
    const double curvature_squared = bv_dot(leg->bend, leg->bend);
    double sinc, versine;
    turn_factors(curvature_squared * depth * depth, &sinc, &versine);
    return bv_add_scaled(bv_scale(leg->bend, 1 - curvature_squared * depth * depth * versine),
                         leg->from.tangent, -curvature_squared * depth * sinc);
}

bv_curve bv_leg_curve(const bv_leg *leg) {
    const double curvature = bv_norm(leg->bend);
    if (curvature < 1e-12)
        return (bv_curve){bv_frame_toward(leg->from.position, leg->from.tangent), 0, leg->length};
    return (bv_curve){{leg->from.position, leg->from.tangent, bv_scale(leg->bend, 1 / curvature)},
                      curvature,
                      leg->length};
}

static void close_end(bv_trajectory *trajectory) {
    bv_leg *leg = &trajectory->legs[trajectory->last - 1];
    leg[1].from = bv_leg_ray(leg, leg->length);
    leg[1].obstacle_count = -1;
}

void bv_trajectory_from_plan(bv_trajectory *trajectory, const bv_frame *start, const bv_arc *arcs,
                             size_t count, double spacing) {
    const double length = bv_plan_length(arcs, count);
    const int legs = (int)bv_clamp(length / spacing + 1 - SHORTEST_LEG, 1, BV_MAX_STAGES);
    trajectory->first = 0;
    trajectory->spacing = spacing;
    trajectory->legs[0].from = (bv_ray){start->position, start->tangent};
    for (int i = 0; i < legs; i++) {
        bv_leg *leg = &trajectory->legs[i];
        leg->length = i + 1 < legs ? spacing : bv_min(length - i * spacing, LONGEST_LEG * spacing);
        /* The one arc that ends with the plan's tangent. */
        const bv_vec next = bv_plan_frame(start, arcs, count, i * spacing + leg->length).tangent;
        const bv_vec aside =
            bv_add_scaled(next, leg->from.tangent, -bv_dot(next, leg->from.tangent));
        const double sine = bv_norm(aside), turn = bv_angle_between(next, leg->from.tangent);
        leg->bend = bv_scale(aside, sine > 1e-12 ? turn / sine / leg->length : 0);
        leg->obstacle_count = -1;
        trajectory->last = i + 1;
        close_end(trajectory);
    }
}

size_t bv_trajectory_to_plan(const bv_trajectory *trajectory, const bv_frame *start,
                             double curvature, bv_arc *arcs) {
    bv_frame frame = *start;
    size_t count = 0;
    for (int i = trajectory->first; i < trajectory->last; i++, count++) {
        const bv_leg *leg = &trajectory->legs[i];
        arcs[count] = (bv_arc){bv_roll_toward(&frame, leg->bend),
                               bv_min(bv_norm(leg->bend), curvature), leg->length};
        frame = bv_frame_after(&frame, arcs[count]);
    }
    return count;
}

void bv_trajectory_copy(bv_trajectory *to, const bv_trajectory *from) {
    to->first = 0;
    to->last = from->last - from->first;
    to->spacing = from->spacing;
    memmove(to->legs, from->legs + from->first, (size_t)(to->last + 1) * sizeof *to->legs);
}

double bv_trajectory_length(const bv_trajectory *trajectory) {
    double length = 0;
    for (int i = trajectory->first; i < trajectory->last; i++)
        length += trajectory->legs[i].length;
    return length;
}

void bv_trajectory_begin_at(bv_trajectory *trajectory, bv_vec position, double least) {
    bv_leg *leg = &trajectory->legs[trajectory->first];
    while (trajectory->first + 1 < trajectory->last &&
           bv_dot(bv_sub(leg[1].from.position, position), leg[1].from.tangent) < least) {
        trajectory->first++;
        leg++;
    }
    const double depth = bv_clamp(bv_dot(bv_sub(position, leg->from.position), leg->from.tangent),
                                  -trajectory->spacing, leg->length + trajectory->spacing);
    const bv_ray from = bv_leg_ray(leg, depth);
    leg->bend = bv_leg_bend(leg, depth);
    leg->from = from;
    leg->length = bv_max(leg->length - depth, 0);
    leg->obstacle_count = -1;
    if (trajectory->first + 1 == trajectory->last)
        close_end(trajectory);
}

void bv_trajectory_extend(bv_trajectory *trajectory, double extension) {
    const double spacing = trajectory->spacing;
    bv_trajectory *t = trajectory;
    double length = t->legs[t->last - 1].length + extension;
    while (t->last > t->first + 1 && length < SHORTEST_LEG * spacing) {
        t->last--;
        length += t->legs[t->last - 1].length;
        t->legs[t->last - 1].obstacle_count = -1;
    }
    if (length > LONGEST_LEG * spacing)
        bv_trajectory_copy(t, t);
    for (; length > LONGEST_LEG * spacing && t->last < BV_MAX_STAGES; t->last++) {
        bv_leg *leg = &t->legs[t->last - 1];
        leg->length = spacing;
        leg->obstacle_count = -1;
        close_end(t);
        leg[1].bend = bv_leg_bend(leg, spacing);
        length -= spacing;
    }
    t->legs[t->last - 1].length = bv_clamp(length, 0, LONGEST_LEG * spacing);
    close_end(t);
}
