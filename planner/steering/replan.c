#include "planner/steering/replan.h"

#include "planner/steering/nearby.h"
#include "planner/steering/tuning.h"
#include "planner/task/collision.h"
#include "planner/task/cost.h"

enum { ITERATIONS = 6, LEGS_PER_BATCH = BV_BATCH / 2 };

/* In mm: obstacles are sought this far beyond the clearance wanted, and again once a leg has moved
 * this far, or more if it is far ahead. */
static const double SPARE_REACH = 0.3, STALE = 0.12, STALE_PER_MM = 0.003;

/* The turn limit is kept by this many radians, and has a hinge within four times that. */
static const double TURN_RESERVE = 0.03;

/* The end's offset stays within this share of the ball aimed at, so that it enters steeply. */
static const double END_SHARE = 0.8;

static const double GAUSS[2] = {0.21132487, 0.78867513};

typedef struct axes {
    bv_vec of[2];
} axes;

typedef struct model {
    bv_replan_terms *terms;
    bv_leg *legs;
    bv_ddp *ddp;
    axes axes[BV_MAX_STAGES + 1]; /* across each leg's first tangent, without rolling */
    double depth;                 /* of the leg in hand */
    double deviation_now, settled_deviation, reserve, setback, end_density;
    bv_replan_outcome outcome;
} model;

static void project(const axes *onto, bv_vec v, double out[2]) {
    out[0] = bv_dot(onto->of[0], v);
    out[1] = bv_dot(onto->of[1], v);
}

/* Carries a vector across `from` by the least rotation that takes that tangent to `to`. */
static bv_vec carried(bv_vec across, bv_vec from, bv_vec to) {
    return bv_add_scaled(across, bv_add(from, to), -bv_dot(across, to) / (1 + bv_dot(from, to)));
}

static double deviation_at(const model *m, double depth) {
    const double x = depth / BV_SETTLING_LENGTH, share = 1 / (1 + x * x);
    return m->settled_deviation + share * (m->deviation_now - m->settled_deviation);
}

/* The row that gives `direction` . the offset at `depth` along a stage. */
static void offset_row(const double direction[2], double depth, double row[BV_UNKNOWNS]) {
    for (int a = 0; a < 2; a++) {
        row[BV_OFFSET + a] = direction[a];
        row[BV_SLOPE + a] = direction[a] * depth;
        row[BV_BEND + a] = direction[a] * depth * depth / 2;
    }
}

/* From the density and its gradient at one of a leg's two Gauss points. */
static void model_cost(model *m, int index, int point, double density, bv_vec gradient) {
    bv_ddp_stage *stage = &m->ddp->stages[index];
    const double weight = stage->length / 2, unit = m->terms->unit;
    const double price = density / unit + m->terms->length_price;
    double slope[2], force[2], row[BV_UNKNOWNS];
    project(&m->axes[index], bv_scale(gradient, 1 / unit), slope);
    /* A push toward the centre of the turn also shortens the curve, and a tilt lengthens it. */
    for (int a = 0; a < 2; a++)
        force[a] = weight * (slope[a] - price * stage->bend[a]);
    offset_row(force, GAUSS[point] * stage->length, row);
    for (int i = 0; i < BV_UNKNOWNS; i++)
        stage->force[i] += row[i];
    stage->tilt += weight * price;
    /* As if the density rose from 0 like a parabola. */
    const double curving = weight / (2 * price + 1e-9);
    stage->stiffness[0] += curving * slope[0] * slope[0];
    stage->stiffness[1] += curving * slope[0] * slope[1];
    stage->stiffness[2] += curving * slope[1] * slope[1];
    m->end_density = price;
}

/* `least` is a lower bound on the clearance of the leg's Gauss points. */
static void model_obstacles(model *m, int index, double least) {
    bv_leg *leg = &m->legs[index];
    bv_ddp_stage *stage = &m->ddp->stages[index];
    const double deviation = deviation_at(m, m->depth + leg->length / 2);
    const double wanted = m->terms->deviations * deviation, reach = wanted + SPARE_REACH;
    if (least > reach + leg->length / 8) {
        leg->obstacle_count = -1;
        return;
    }
    const bv_vec middle = bv_scale(bv_add(leg->from.position, leg[1].from.position), 0.5);
    if (leg->obstacle_count < 0 ||
        bv_distance(middle, leg->searched) > STALE + STALE_PER_MM * m->depth) {
        bv_find_obstacles(m->terms->task, m->terms->estimator->entry, m->setback, reach, leg);
        leg->searched = middle;
        m->outcome.nodes += 3;
    }
    for (const bv_nearby_obstacle *h = leg->obstacles; h < leg->obstacles + leg->obstacle_count;
         h++) {
        const double depth = bv_clamp(
            bv_dot(bv_sub(h->point, leg->from.position), leg->from.tangent), 0, leg->length);
        const double clearance =
            h->clearance + bv_dot(h->away, bv_sub(bv_leg_ray(leg, depth).position, h->point));
        bv_hinge *hinge = &stage->hinges[stage->hinge_count++];
        double away[2];
        project(&m->axes[index], h->away, away);
        offset_row(away, depth, hinge->row);
        hinge->value = clearance - wanted;
        hinge->weight = BV_CLEARANCE_WEIGHT / (deviation * deviation);
        if (m->depth < BV_SLOWING_LENGTH)
            m->outcome.tightness = bv_min(m->outcome.tightness, clearance / wanted);
    }
}

static void model_turn(model *m, int index) {
    const bv_task *task = m->terms->task;
    const double cosine = bv_dot(m->legs[index + 1].from.tangent, task->query.entry_direction);
    /* A cosine changes no faster than its angle. */
    if (cosine > task->least_cosine + 4 * TURN_RESERVE || task->query.max_turn >= BV_PI)
        return;
    bv_ddp_stage *stage = &m->ddp->stages[index];
    const double angle = acos(bv_clamp(cosine, -1, 1));
    double toward[2];
    project(&m->axes[index + 1],
            bv_scale(task->query.entry_direction, 1 / bv_max(sin(angle), 1e-3)), toward);
    stage->hinges[stage->hinge_count++] = (bv_hinge){
        {0, 0, toward[0], toward[1], toward[0] * stage->length, toward[1] * stage->length},
        task->query.max_turn - bv_min(TURN_RESERVE, task->query.max_turn / 4) - angle,
        10 * BV_CLEARANCE_WEIGHT / (TURN_RESERVE * TURN_RESERVE)};
}

static void begin_stage(model *m, int index) {
    const bv_task *task = m->terms->task;
    const bv_leg *leg = &m->legs[index];
    bv_ddp_stage *stage = &m->ddp->stages[index];
    const double ramp = bv_min(m->depth / (BV_RESERVE_RAMP * sqrt(task->radius)), 1);
    const double damping = bv_cost_is_uniform(task) ? BV_LENGTH_DAMPING : BV_MAP_DAMPING;
    stage->length = bv_max(leg->length, 1e-3);
    project(&m->axes[index], leg->bend, stage->bend);
    stage->soft_limit = m->ddp->hard_limit * (1 - ramp * m->reserve);
    for (int i = 0; i < BV_UNKNOWNS; i++)
        stage->force[i] = 0;
    stage->stiffness[0] = stage->stiffness[2] = damping * stage->length;
    stage->stiffness[1] = stage->tilt = 0;
    stage->effort = BV_EFFORT_WEIGHT * task->radius * task->radius * stage->length;
    stage->hinge_count = 0;
    for (int a = 0; a < 2; a++)
        m->axes[index + 1].of[a] =
            carried(m->axes[index].of[a], leg->from.tangent, leg[1].from.tangent);
}

static void model_batch(model *m, int first, int count) {
    const bv_task *task = m->terms->task;
    bv_points points, gradients;
    float densities[BV_BATCH], bounds[BV_BATCH];
    for (int i = 0; i < 2 * count; i++) {
        const bv_leg *leg = &m->legs[first + i / 2];
        bv_points_set(task, &points, i, bv_leg_ray(leg, GAUSS[i % 2] * leg->length).position);
    }
    bv_points_pad(&points, 2 * count);
    bv_densities(task, &points, 2 * count, densities, &gradients);
    bv_clearance_bounds(task, &points, 2 * count, bounds);
    for (int i = 0; i < 2 * count; i += 2) {
        const int index = first + i / 2;
        begin_stage(m, index);
        for (int p = i; p < i + 2; p++)
            model_cost(m, index, p - i, densities[p],
                       (bv_vec){gradients.x[p], gradients.y[p], gradients.z[p]});
        model_obstacles(m, index, bv_min(bounds[i], bounds[i + 1]));
        model_turn(m, index);
        m->depth += m->legs[index].length;
    }
}

/* The radius of the ball that the end is to reach. A target that has moved may move again. */
static double aim_radius(const model *m) {
    const bv_target *target = m->terms->target;
    const double reserve = BV_AIM_DEVIATIONS * deviation_at(m, m->depth) + target->travel;
    return bv_max(target->radius - reserve, 0);
}

static void model_end(model *m) {
    const bv_target *target = m->terms->target;
    const bv_ray *end = &m->legs[m->ddp->count].from;
    const axes *across = &m->axes[m->ddp->count];
    const double deviation = deviation_at(m, m->depth), radius = aim_radius(m);
    bv_end_disc *ball = &m->ddp->discs[0], *cone = &m->ddp->discs[1];
    /* The more it is off centre, the longer the path to the ball. */
    *ball = (bv_end_disc){.radius = END_SHARE * radius,
                          .weight = BV_GOAL_WEIGHT / (deviation * deviation),
                          .knee = BV_AIM_DEVIATIONS * deviation};
    project(across, bv_sub(target->centre, end->position), ball->centre);
    ball->pull =
        m->end_density / bv_max(radius, hypot(ball->centre[0], ball->centre[1]) + deviation);
    *cone = (bv_end_disc){.radius = INFINITY};
    if (target->cone == INFINITY)
        return;
    const double angle = bv_estimator_spread(m->terms->estimator, BV_AT_ANGLE);
    *cone = (bv_end_disc){.radius = bv_max(target->cone - BV_AIM_DEVIATIONS * angle, 0),
                          .weight = BV_GOAL_WEIGHT / (angle * angle),
                          .knee = BV_AIM_DEVIATIONS * angle};
    const double sine = bv_max(bv_norm(bv_cross(target->direction, end->tangent)), 1e-9);
    project(across,
            bv_scale(target->direction, bv_angle_between(target->direction, end->tangent) / sine),
            cone->centre);
}

static void state_of(const axes *across, const bv_ray *old, const bv_ray *now,
                     double state[BV_STATES]) {
    project(across, bv_sub(now->position, old->position), state + BV_OFFSET);
    project(across, now->tangent, state + BV_SLOPE);
}

/* Each leg ends in the plane that it ended in, so that its obstacles stay abreast of it. */
static void follow_solution(model *m, bv_ray ray) {
    for (int i = 0; i < m->ddp->count; i++) {
        bv_leg *leg = &m->legs[i];
        double state[BV_STATES], bend[2];
        state_of(&m->axes[i], &leg->from, &ray, state);
        bv_ddp_bend(m->ddp, i, state, bend);
        if (i > 0)
            m->outcome.moved = bv_max(m->outcome.moved, hypot(state[0], state[1]));
        const bv_vec across =
            bv_add_scaled(bv_scale(m->axes[i].of[0], bend[0]), m->axes[i].of[1], bend[1]);
        leg->bend = bv_dot(leg->from.tangent, ray.tangent) > 0
                        ? carried(across, leg->from.tangent, ray.tangent)
                        : (bv_vec){0, 0, 0};
        leg->from = ray;
        const bv_ray *plane = &leg[1].from;
        const double short_by =
            bv_dot(bv_sub(plane->position, bv_leg_ray(leg, leg->length).position), plane->tangent);
        leg->length += bv_clamp(short_by, -leg->length / 2, leg->length / 2);
        ray = bv_leg_ray(leg, leg->length);
        ray.tangent = bv_scale(ray.tangent, (3 - bv_dot(ray.tangent, ray.tangent)) / 2);
    }
    m->legs[m->ddp->count].from = ray;
}

/* To where it enters the ball aimed at, or else comes nearest. */
static void fit_end(model *m, bv_trajectory *trajectory) {
    bv_replan_terms *terms = m->terms;
    const bv_ray *end = &trajectory->legs[trajectory->last].from;
    const bv_vec offset = bv_sub(terms->target->centre, end->position);
    const double ahead = bv_dot(offset, end->tangent), radius = aim_radius(m);
    const double within = radius * radius - (bv_dot(offset, offset) - ahead * ahead);
    const double farthest = terms->task->radius / 4;
    const double extension = bv_clamp(ahead - sqrt(bv_max(within, 0)), -farthest, farthest);
    const double excess = bv_trajectory_length(trajectory) + extension - terms->length_left;
    bv_trajectory_extend(trajectory, extension - bv_max(excess - 1e-6, 0));
    terms->length_price =
        bv_clamp(terms->length_price + 2 * (excess + 2 * m->settled_deviation), 0, 100);
    m->outcome.moved = bv_max(m->outcome.moved, (fabs(extension) - bv_max(excess, 0)) / 4);
}

bv_replan_outcome bv_replan(bv_replan_terms *terms, bv_trajectory *trajectory, bv_ddp *ddp) {
    const bv_estimator *estimator = terms->estimator;
    const bv_task *task = terms->task;
    const bv_ray tip = {estimator->tip.position, estimator->tip.tangent};
    model m;
    m.terms = terms;
    m.legs = trajectory->legs + trajectory->first;
    m.ddp = ddp;
    m.depth = m.end_density = 0;
    m.outcome = (bv_replan_outcome){.tightness = INFINITY};
    m.deviation_now = bv_estimator_deviation(estimator, estimator->tip.normal, (bv_vec){0, 0, 0},
                                             trajectory->spacing);
    m.settled_deviation = terms->settled_deviation * bv_estimator_noise(estimator);
    m.reserve =
        bv_min(BV_CORRECTION_SHARE +
                   BV_GAIN_DEVIATIONS * bv_estimator_gain_deviation(estimator) / estimator->gain,
               0.7);
    m.setback = BV_ENTRY_DEVIATIONS * bv_estimator_spread(estimator, BV_AT_ENTRY);
    const bv_frame frame = bv_frame_toward(m.legs->from.position, m.legs->from.tangent);
    m.axes[0] = (axes){{frame.normal, bv_frame_binormal(&frame)}};

    ddp->count = trajectory->last - trajectory->first;
    ddp->hard_limit = task->curvature * estimator->gain;
    ddp->limit_weight = BV_RESERVE_WEIGHT * task->radius * task->radius;
    state_of(&m.axes[0], &m.legs->from, &tip, ddp->start);
    for (int first = 0; first < ddp->count; first += LEGS_PER_BATCH)
        model_batch(&m, first,
                    ddp->count - first < LEGS_PER_BATCH ? ddp->count - first : LEGS_PER_BATCH);
    model_end(&m);
    const int iterations = bv_ddp_solve(ddp, ITERATIONS, 0.02);
    m.outcome.nodes += (uint64_t)(4 + ddp->count * (iterations + 2) / 3);
    follow_solution(&m, tip);
    fit_end(&m, trajectory);
    return m.outcome;
}
