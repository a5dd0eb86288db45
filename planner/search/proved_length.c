#include "planner/search/proved_length.h"

#include "planner/kinematics/steer.h"

/* Soundness, in mm: what rounding may add, even 1e6 mm from the origin. */
#define ROUNDING 1e-8

double bv_proved_least_length(const bv_frame *from, bv_sphere goal, double radius) {
    const bv_vec offset = bv_sub(goal.centre, from->position);
    const double tolerance = goal.radius + ROUNDING;
    const double straight_line = bv_max(bv_norm(offset) - tolerance, 0);
    const double ahead = bv_dot(offset, from->tangent);
    const double aside = bv_norm(bv_add_scaled(offset, from->tangent, -ahead));
    /* The bound holds for every angle, so nothing rests on how this one is found. */
    const double turning = bv_dubins_to_ball(from, goal.centre, tolerance, radius).turning;
    const double angle = bv_clamp(turning / radius, 0, BV_PI);
    const double straight = ahead * cos(angle) + (aside - radius) * sin(angle) - tolerance;
    return straight > 0 ? bv_max(straight_line, radius * angle + straight) : straight_line;
}
