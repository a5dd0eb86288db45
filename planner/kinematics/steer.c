#include "planner/kinematics/steer.h"

bv_dubins bv_dubins_to_ball(const bv_frame *from, bv_vec centre, double tolerance, double radius) {
    const bv_vec offset = bv_sub(centre, from->position);
    const double squared = bv_dot(offset, offset), r = radius;
    if (squared <= tolerance * tolerance)
        return (bv_dubins){.exists = true};
    /* In the plane of the tangent and the ball's centre, which is x aside and y ahead. */
    const double y = bv_dot(offset, from->tangent);
    const double x = bv_norm(bv_add_scaled(offset, from->tangent, -y));
    const double power = squared - 2 * r * x; /* of the centre, about the turning circle */
    const double apart = sqrt((x - r) * (x - r) + y * y);
    bv_dubins way = {.exists = apart >= r - tolerance};

    if (power >= tolerance * tolerance) {
        const double tangent = sqrt(power);
        const double angle = atan2(y * r - (r - x) * tangent, (r - x) * r + y * tangent);
        way.turning = r * (angle >= 0 ? angle : y > 0 && angle > -1 ? 0 : angle + 2 * BV_PI);
        way.straight = tangent - tolerance;
    } else if (way.exists) {
        const double off = apart - r, bearing = atan2(y, r - x);
        const double share = bv_clamp((tolerance * tolerance - off * off) / (4 * r * apart), 0, 1);
        way.turning =
            r * bv_max((bearing < 0 ? bearing + 2 * BV_PI : bearing) - 2 * asin(sqrt(share)), 0);
    }
    /* A curve can enter a turning circle after half a turn, which may beat going round it. */
    way.least = way.exists ? way.turning + way.straight : INFINITY;
    if (apart < r + tolerance)
        way.least = bv_min(way.least, BV_PI * r);
    way.least = bv_max(way.least, sqrt(squared) - tolerance);
    return way;
}

void bv_dubins_arcs(const bv_frame *from, bv_vec centre, const bv_dubins *way, double curvature,
                    bv_arc arcs[2]) {
    arcs[0] =
        (bv_arc){bv_roll_toward(from, bv_sub(centre, from->position)), curvature, way->turning};
    arcs[1] = (bv_arc){0, 0, way->straight};
}

double bv_roll_toward(const bv_frame *frame, bv_vec direction) {
    return atan2(bv_dot(direction, bv_frame_binormal(frame)), bv_dot(direction, frame->normal));
}

bool bv_arc_to_point(const bv_frame *from, bv_vec point, bv_arc *arc) {
    const bv_vec offset = bv_sub(point, from->position);
    const double ahead = bv_dot(offset, from->tangent), squared = bv_dot(offset, offset);
    if (!(ahead > 0))
        return false;
    const double aside = bv_norm(bv_add_scaled(offset, from->tangent, -ahead));
    if (aside < 1e-13 * ahead) {
        *arc = (bv_arc){0, 0, ahead};
        return true;
    }
    const double curvature = 2 * aside / squared;
    *arc = (bv_arc){bv_roll_toward(from, offset), curvature, 2 * atan2(aside, ahead) / curvature};
    return true;
}

bool bv_biarc(const bv_frame *from, bv_vec point, bv_vec tangent, bv_arc arcs[2]) {
    /* Both arcs have tangent legs of one length, the positive root of a quadratic. */
    const bv_vec offset = bv_sub(point, from->position);
    const double along = bv_dot(offset, bv_add(from->tangent, tangent)),
                 squared = bv_dot(offset, offset);
    const double bend = 2 * bv_max(1 - bv_dot(from->tangent, tangent), 0);
    const double leg = squared / (along + sqrt(along * along + bend * squared));
    if (!(leg > 0 && isfinite(leg)))
        return false;
    const bv_vec legs = bv_add_scaled(offset, bv_sub(from->tangent, tangent), leg);
    if (!bv_arc_to_point(from, bv_add_scaled(from->position, legs, 0.5), &arcs[0]))
        return false;
    const bv_frame joint = bv_frame_after(from, arcs[0]);
    return bv_arc_to_point(&joint, point, &arcs[1]);
}
