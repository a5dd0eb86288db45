#include "planner/bound/relaxation/goal_frame.h"

#include "planner/bound/tolerances.h"
#include "planner/bound/tuning.h"
#include "planner/kinematics/steer.h"

static bv_vec middle_direction(const bv_slopes *s) {
    return (bv_vec){(s->low[0] + s->high[0]) / 2, (s->low[1] + s->high[1]) / 2, 1};
}

/* Directions differ by no greater an angle than their slopes do. */
static double half_diagonal(const bv_slopes *s) {
    return sqrt(bv_square(s->high[0] - s->low[0]) + bv_square(s->high[1] - s->low[1])) / 2;
}

bv_vec bv_to_goal_frame(const bv_goal_frame *frame, bv_vec point) {
    return bv_turn_to_goal_frame(frame, bv_sub(point, frame->origin));
}

bv_vec bv_from_goal_frame(const bv_goal_frame *frame, bv_vec point) {
    const bv_vec along = bv_add_scaled(frame->origin, frame->axes[2], point.z);
    return bv_add_scaled(bv_add_scaled(along, frame->axes[0], point.x), frame->axes[1], point.y);
}

/* Lemma 1: a curve is no longer than the short arc on its chord, or else as long as the long one.
 */
static double short_arc(double radius, double chord) {
    const double sine = chord / (2 * radius);
    return sine < 1 - BV_PROOF_SLACK ? 2 * radius * asin(sine) + BV_PROOF_SLACK : INFINITY;
}

/* For a curve that is no longer than `allowed`. */
static double longest_curve(double radius, double chord, double allowed) {
    const double arc = short_arc(radius, chord);
    return allowed < 2 * BV_PI * radius - arc ? bv_min(allowed, arc) : allowed;
}

/* Lemma 4: whether every plan whose tangent makes this angle with the line to the goal ends too far
 * sideways. */
static bool angle_is_beyond_plans(const bv_goal_frame *c, double angle) {
    const double cosine = cos(angle) + c->tolerance / c->radius;
    if (cosine >= 1 || angle <= 0)
        return false;
    const double spare = acos(cosine);
    return bv_norm(c->goal) - c->tolerance > c->radius * (angle - spare) + BV_PROOF_SLACK &&
           c->length < c->radius * (angle + spare) - BV_PROOF_SLACK;
}

static bool choose_steepest(bv_goal_frame *c, double max_turn) {
    const bv_vec axis = {0, 0, 1};
    const double step = BV_PI / 180;
    const double most_turned =
        bv_angle_between(c->entry_direction, axis) + max_turn + BV_PROOF_SLACK;
    const double lean = bv_angle_between(c->goal, axis) + BV_PROOF_SLACK;
    const int first = (int)(bv_angle_between(c->heading, axis) / step) + 2;
    c->may_escape = true;
    for (int degrees = first; degrees * step < BV_STEEPEST_ANGLE + BV_PROOF_SLACK && c->may_escape;
         degrees++) {
        c->steepest = tan(degrees * step);
        c->may_escape =
            degrees * step <= most_turned && !angle_is_beyond_plans(c, degrees * step - lean);
    }
    return c->steepest > 0;
}

/* If no plan as short as the short arc can escape, one that does is as long as the long arc. */
static double least_escape(const bv_goal_frame *frame, double max_turn) {
    bv_goal_frame direct = *frame;
    const double arc = short_arc(frame->radius, bv_norm(frame->goal) + frame->tolerance);
    direct.length = bv_min(arc, frame->length);
    const bool is_long = isfinite(arc) && choose_steepest(&direct, max_turn) && !direct.may_escape;
    return is_long ? 2 * BV_PI * frame->radius - arc : 0;
}

double bv_least_escape_left(const bv_goal_frame *frame, bv_sphere ball) {
    const double so_far = bv_most_length_to(frame, ball.centre.z);
    return frame->escape_length -
           longest_curve(frame->radius, bv_norm(ball.centre) + ball.radius, so_far);
}

/* The line to the goal, unless the start points far off it. Then the axis lies halfway between the
 * start's direction and that in which the shortest curve arrives. */
static bv_vec choose_axis(const bv_task *task, bv_sphere goal) {
    const bv_vec heading = task->start.tangent, line = bv_sub(goal.centre, task->start.position);
    if (bv_norm(line) <= goal.radius)
        return heading;
    const bv_dubins way = bv_dubins_to_ball(&task->start, goal.centre, goal.radius, task->radius);
    const double turn = way.turning * task->curvature;
    if (bv_angle_between(heading, line) < BV_FAR_OFF_ANGLE || !way.exists || turn > BV_PI)
        return bv_unit(line);
    const bv_frame toward = bv_frame_rolled(&task->start, bv_roll_toward(&task->start, line));
    return bv_add_scaled(bv_scale(heading, cos(turn / 2)), toward.normal, sin(turn / 2));
}

/* How wide a square pixel is along the index axes of the maps. */
static double pixel_spread(const bv_cost *cost, const bv_frame *axes) {
    double spread = 0;
    for (size_t i = 0; i < cost->term_count; i++)
        for (int a = 0; a < 3 && cost->terms[i].kind == BV_COST_MAP; a++) {
            const bv_vec row = bv_vec_from(cost->terms[i].map.field.grid.to_index[a]);
            spread += bv_square(fabs(bv_dot(row, axes->normal)) +
                                fabs(bv_dot(row, bv_frame_binormal(axes))));
        }
    return spread;
}

/* Minorants hold over boxes in index axes, so the roll that makes those least loses least. */
static bv_frame choose_roll(const bv_cost *cost, const bv_frame *upright) {
    enum { TRIES = 30 };
    bv_frame best = *upright;
    for (int i = 1; i < TRIES && cost->term_count; i++) {
        const bv_frame rolled = bv_frame_rolled(upright, BV_PI / 2 * i / TRIES);
        if (pixel_spread(cost, &rolled) < pixel_spread(cost, &best) * (1 - 1e-9))
            best = rolled;
    }
    return best;
}

bool bv_goal_frame_init(bv_goal_frame *frame, const bv_task *task, double longest) {
    const bv_query *query = &task->query;
    const bv_cost *cost = &task->world->cost;
    const bv_sphere goal = bv_goal_outer_ball(&query->goal);
    const bv_frame upright =
        bv_frame_toward(task->start.position, bv_unit(choose_axis(task, goal)));
    const bv_frame axes = choose_roll(cost, &upright);
    *frame = (bv_goal_frame){.origin = task->start.position,
                             .axes = {axes.normal, bv_frame_binormal(&axes), axes.tangent},
                             .tolerance = goal.radius + BV_PROOF_SLACK,
                             .directed = query->goal.directed,
                             .arrival_cone = query->goal.direction_tolerance + BV_PROOF_SLACK,
                             .radius = task->radius * (1 - BV_PROOF_SLACK),
                             .least_cosine = task->least_cosine - BV_PROOF_SLACK,
                             .base_cost = cost->constant};
    frame->goal = bv_to_goal_frame(frame, goal.centre);
    frame->heading = bv_turn_to_goal_frame(frame, task->start.tangent);
    frame->entry_direction = bv_turn_to_goal_frame(frame, query->entry_direction);
    frame->arrival = bv_turn_to_goal_frame(frame, query->goal.direction);
    frame->length = longest_curve(frame->radius, bv_norm(frame->goal) + frame->tolerance,
                                  bv_min(task->length, longest) + BV_PROOF_SLACK);
    for (size_t i = 0; i < cost->term_count; i++)
        frame->base_cost += cost->terms[i].floor;
    frame->escape_length = least_escape(frame, query->max_turn);
    return task->length > 0 && bv_goal_end(frame) > 0 &&
           !bv_goal_contains(&query->goal, frame->origin, 0) &&
           choose_steepest(frame, query->max_turn);
}

/* Lemma 2: a curve of length l leaves within l / 2r of its chord. */
double bv_least_length(double radius, bv_vec direction, double swing, bv_vec offset, double blur) {
    const double distance = bv_norm(offset);
    if (distance <= blur)
        return 0;
    const double angle =
        bv_angle_between(direction, offset) - swing - asin(blur / distance) - BV_PROOF_SLACK;
    const double widest = asin(bv_min((distance + blur) / (2 * radius), 1));
    return bv_max(distance - blur, angle > widest ? BV_PI * radius : 2 * radius * angle);
}

/* Lemma 2 bounds the angle between any tangent and the chord. */
bv_chord bv_chord_limits(const bv_goal_frame *frame, const bv_slopes *slopes, double spacing) {
    const double least = sqrt(bv_least_square(slopes));
    const double most = bv_min(sqrt(bv_most_square(slopes)), frame->steepest);
    const double longest = sqrt(1 + most * most);
    const double sine = spacing * longest / (2 * frame->radius), cosine = sqrt(1 - sine * sine);
    bv_chord chord = {.swing = asin(sine), .length = sqrt(1 + least * least)};

    /* The tangents of the chord's angle to the axis, less and plus the swing. */
    const double flattest = bv_max(least * cosine - sine, 0) / (cosine + least * sine);
    const double rise = most * cosine + sine, run = cosine - most * sine;
    chord.steep = rise >= run * frame->steepest;
    const double secant_square = 1 + bv_square(chord.steep ? frame->steepest : rise / run);
    chord.stretch = sqrt(1 + flattest * flattest);
    chord.bend = secant_square * sqrt(secant_square) / frame->radius;

    /* A chord stays in the cone of its tangents only if that is convex. */
    const double leeway = half_diagonal(slopes) + (frame->least_cosine < 0 ? 2 * sine : 0);
    const double facing = bv_dot(bv_unit(middle_direction(slopes)), frame->entry_direction);
    chord.possible = least <= frame->steepest && facing + leeway >= frame->least_cosine;
    return chord;
}

/* Lemma 2, for the tangent at the start. */
bool bv_chord_may_begin(const bv_goal_frame *frame, const bv_slopes *slopes, double spacing) {
    const double x = frame->heading.x / frame->heading.z;
    const double y = frame->heading.y / frame->heading.z;
    const bv_slopes start = {{x, y}, {x, y}}, changes = bv_slopes_added(&start, -1, slopes);
    return bv_least_square(&changes) + bv_square(bv_least_cross(&start, &changes)) <=
           bv_square(spacing / (2 * frame->radius) * (1 + bv_most_square(slopes))) *
               (1 + bv_most_square(&start));
}

double bv_most_slope_change(const bv_goal_frame *frame, const bv_slopes *slopes, double spacing) {
    const double most = bv_min(sqrt(bv_most_square(slopes)), frame->steepest);
    double change = most + frame->steepest;
    for (int i = 0; i < 6; i++) {
        const double other = bv_min(most + change, frame->steepest);
        const double product =
            (1 + most * most) * (1 + other * other) * (4 + bv_square(most + other));
        change = bv_min(change, spacing / (2 * frame->radius) * sqrt(product));
    }
    return change;
}

double bv_least_length_left(const bv_goal_frame *frame, const bv_slopes *slopes, double spacing,
                            bv_sphere ball) {
    const bv_vec direction = middle_direction(slopes), point = ball.centre;
    const double most = bv_min(bv_most_square(slopes), bv_square(frame->steepest)),
                 radius = frame->radius;
    const double swing = asin(spacing * sqrt(1 + most) / (2 * radius)) +
                         half_diagonal(slopes) / sqrt(1 + bv_least_square(slopes));
    double rest = bv_least_length(radius, direction, swing, bv_sub(frame->goal, point),
                                  ball.radius + frame->tolerance);
    if (frame->directed)
        rest = bv_max(rest, radius * (bv_angle_between(direction, frame->arrival) - swing -
                                      frame->arrival_cone));
    if (rest + point.z > frame->length)
        return INFINITY;
    const double so_far = bv_max(bv_least_length(radius, frame->heading, 0, point, ball.radius),
                                 bv_least_length(radius, direction, swing, point, ball.radius));
    return so_far > bv_most_length_to(frame, point.z) + BV_PROOF_SLACK ||
                   so_far + rest > frame->length
               ? INFINITY
               : rest;
}
