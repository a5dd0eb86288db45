#include "planner/surface/individual.h"

#include "planner/task/collision.h"
#include "planner/task/cost.h"

enum { LINKS = BV_INDIVIDUAL_LINKS, MOST_SAMPLES_PER_LINK = 64 };

/* Radians in one link: the series below hold to 1e-7 that far. */
#define MOST_TURN 0.5

/* A shape's length is known only after it is scaled, so its bends keep this far from the limit. */
#define CURVATURE_SHARE 0.9995

/* mm of violation for each radian outside a cone or the turn limit. */
#define ANGLE_LEVER 10.0

/* mm of violation for each mm^2 of penetration along the curve, beside its deepest. */
#define AREA_WEIGHT 0.15

/* mm: shorter chords have no direction. */
#define LEAST_CHORD 1e-3

/* The joints of a curve. A link's `bend` is its turn, as a vector toward the inside of the turn. */
typedef struct layout {
    bv_vec position[LINKS + 1], tangent[LINKS + 1], bend[LINKS];
    bv_vec first_normal;
    double link; /* the length of each */
} layout;

/* sin(a) / a and (1 - cos(a)) / a^2, from a^2. */
static inline double sinc(double square) {
    return 1 - square * (1. / 6 - square * (1. / 120 - square / 5040));
}

static inline double versine(double square) {
    return 0.5 - square * (1. / 24 - square * (1. / 720 - square / 40320));
}

static void limit_turns(bv_individual *individual, double most) {
    for (int i = 0; i < LINKS; i++) {
        double *turn = individual->turns[i];
        const double square = turn[0] * turn[0] + turn[1] * turn[1];
        const double share = square > most * most ? most / sqrt(square) : 1;
        turn[0] *= share;
        turn[1] *= share;
    }
}

/* With links of length 1, from the origin along +z, in a frame that never rolls. */
static void trace_shape(const bv_individual *individual, layout *curve) {
    bv_vec normal = {1, 0, 0}, binormal = {0, 1, 0};
    curve->position[0] = (bv_vec){0, 0, 0};
    curve->tangent[0] = (bv_vec){0, 0, 1};
    for (int i = 0; i < LINKS; i++) {
        const double *turn = individual->turns[i];
        const double square = turn[0] * turn[0] + turn[1] * turn[1];
        const double s = sinc(square), v = versine(square);
        const bv_vec tangent = curve->tangent[i];
        const bv_vec bend = bv_add_scaled(bv_scale(normal, turn[0]), binormal, turn[1]);
        const bv_vec step = bv_add_scaled(bv_scale(tangent, s), bend, v);
        curve->bend[i] = bend;
        curve->position[i + 1] = bv_add(curve->position[i], step);
        curve->tangent[i + 1] = bv_add_scaled(bv_scale(tangent, 1 - square * v), bend, s);
        normal = bv_add_scaled(normal, step, -turn[0]);
        binormal = bv_add_scaled(binormal, step, -turn[1]);
    }
}

/* Axes whose third is along `chord`, and whose first leans toward `side`. */
static void axes_along(bv_vec chord, bv_vec side, bv_vec axes[3]) {
    axes[2] = bv_unit(chord);
    const bv_vec across = bv_cross(axes[2], side);
    axes[1] =
        bv_dot(across, across) > 1e-6 ? bv_unit(across) : bv_frame_toward(chord, axes[2]).normal;
    axes[0] = bv_cross(axes[1], axes[2]);
}

static inline bv_vec rotated(const bv_vec columns[3], bv_vec v) {
    return bv_add_scaled(bv_add_scaled(bv_scale(columns[0], v.x), columns[1], v.y), columns[2],
                         v.z);
}

static void lay_out(const bv_sites *sites, double curvature, bv_individual *individual,
                    layout *curve) {
    const bv_vec site = bv_site_position(sites, individual->site);
    bv_vec chord = bv_sub(individual->end, site);
    if (bv_norm(chord) < LEAST_CHORD)
        chord = bv_scale(bv_site_cone(sites, individual->site).axis, LEAST_CHORD);
    const double span = bv_norm(chord);
    limit_turns(individual, bv_min(curvature * span * individual->stretch / LINKS, MOST_TURN));
    trace_shape(individual, curve);
    individual->stretch = LINKS / bv_norm(curve->position[LINKS]);
    curve->link = span * individual->stretch / LINKS;

    bv_vec own[3], world[3];
    axes_along(curve->position[LINKS], (bv_vec){1, 0, 0}, own);
    axes_along(chord, individual->side, world);
    individual->side = world[0];
    const bv_vec columns[3] = {rotated(world, (bv_vec){own[0].x, own[1].x, own[2].x}),
                               rotated(world, (bv_vec){own[0].y, own[1].y, own[2].y}),
                               rotated(world, (bv_vec){own[0].z, own[1].z, own[2].z})};
    curve->first_normal = columns[0];
    for (int i = 0; i <= LINKS; i++) {
        curve->position[i] = bv_add_scaled(site, rotated(columns, curve->position[i]), curve->link);
        curve->tangent[i] = rotated(columns, curve->tangent[i]);
    }
    for (int i = 0; i < LINKS; i++)
        curve->bend[i] = rotated(columns, curve->bend[i]);
}

static double excess_angle(bv_vec a, bv_vec b, double limit) {
    return bv_max(acos(bv_clamp(bv_dot(a, b), -1, 1)) - limit, 0);
}

/* Of the length, the turn limit and the goal's direction. */
static double kinematic_violation(const bv_task *task, const layout *curve) {
    double least_cosine = 1;
    for (int i = 1; i <= LINKS; i++)
        least_cosine = bv_min(least_cosine, bv_dot(curve->tangent[0], curve->tangent[i]));
    double angle = bv_max(bv_goal_excess_angle(&task->query.goal, curve->tangent[LINKS]), 0);
    if (least_cosine < task->least_cosine)
        angle += bv_max(acos(bv_max(least_cosine, -1)) - task->query.max_turn, 0);
    return bv_max(LINKS * curve->link - task->length, 0) + ANGLE_LEVER * angle;
}

/* Samples `first`, `first` + 1, ... of a curve that has `per_link` in each link and one at its end.
 */
static int sample(const bv_task *task, const layout *curve, int per_link, int first,
                  bv_points *points) {
    const int left = LINKS * per_link + 1 - first, count = left < BV_BATCH ? left : BV_BATCH;
    const double step = 1.0 / per_link;
    for (int done = 0; done < count;) {
        const int link = first + done < LINKS * per_link ? (first + done) / per_link : LINKS - 1;
        const int offset = first - link * per_link;
        const int end = link == LINKS - 1 || per_link - offset > count ? count : per_link - offset;
        const bv_vec from = bv_sub(curve->position[link], task->start.position);
        const bv_vec ahead = bv_scale(curve->tangent[link], curve->link);
        const bv_vec aside = bv_scale(curve->bend[link], curve->link);
        const double square = bv_dot(curve->bend[link], curve->bend[link]);
        for (; done < end; done++) {
            const double t = (done + offset) * step, turned = square * t * t;
            const double a = t * (1 - turned * (1. / 6)), b = t * t * (0.5 - turned * (1. / 24));
            points->x[done] = (float)(from.x + a * ahead.x + b * aside.x);
            points->y[done] = (float)(from.y + a * ahead.y + b * aside.y);
            points->z[done] = (float)(from.z + a * ahead.z + b * aside.z);
        }
    }
    bv_points_pad(points, count);
    return count;
}

/* An evaluation under way. */
typedef struct tally {
    const bv_environment *environment;
    const bv_task *task; /* with the individual's site as its entry */
    double step;         /* mm between samples */
    double cost, violation, deepest;
    double limit;
} tally;

static bool is_beaten(const tally *t) {
    return !(t->cost + t->environment->penalty * (t->violation + t->deepest) < t->limit);
}

/* The trapezium rule. */
static void add_cost(tally *t, const bv_points *points, int count, bool is_first, bool is_last) {
    float densities[BV_BATCH];
    bv_densities(t->task, points, count, densities, NULL);
    double sum = -0.5 * (is_first * densities[0] + is_last * densities[count - 1]);
    for (int i = 0; i < count; i++)
        sum += densities[i];
    t->cost += sum * t->step;
}

static void add_penetration(tally *t, double clearance) {
    const double depth = bv_max(t->environment->spare - clearance, 0);
    t->violation += AREA_WEIGHT * depth * t->step;
    t->deepest = bv_max(t->deepest, depth);
}

/* The tabulated distances count the voxels that the entry clears. Exact ones are dear, so they come
 * last, when most curves have been given up. */
static void add_obstacles(tally *t, const bv_points *points, int count) {
    const double spare = t->environment->spare;
    float bounds[BV_BATCH];
    uint64_t doubtful = 0;
    bv_clearance_bounds_within(t->task, points, count, spare, bounds);
    for (int i = 0; i < count; i++) {
        if (bounds[i] >= spare)
            continue;
        if (bv_bounds_may_miss_free_space(t->task, bv_points_get(t->task, points, i), spare))
            doubtful |= (uint64_t)1 << i;
        else
            add_penetration(t, bounds[i]);
    }
    for (; doubtful && !is_beaten(t); doubtful &= doubtful - 1) {
        const bv_vec point = bv_points_get(t->task, points, __builtin_ctzll(doubtful));
        add_penetration(t, bv_nearest_contact(t->task, point, spare).clearance);
    }
}

/* A yes/no obstacle gives no depth, so each link that it refuses counts as a millimetre. */
static void add_refusals(tally *t, const layout *curve) {
    for (int i = 0; i < LINKS && !is_beaten(t); i++) {
        const double turn = bv_norm(curve->bend[i]);
        bv_curve arc = {bv_frame_toward(curve->position[i], bv_unit(curve->tangent[i])),
                        turn / curve->link, curve->link};
        if (turn > 1e-9)
            arc.start.normal = bv_unit(curve->bend[i]);
        t->violation += !bv_curve_passes_samples(t->task, &arc);
    }
}

static void add_samples(tally *t, const layout *curve) {
    const int per_link =
        (int)bv_min(curve->link / t->environment->spacing + 1, MOST_SAMPLES_PER_LINK);
    const int total = LINKS * per_link + 1;
    const bool is_uniform = bv_cost_is_uniform(t->task);
    t->step = curve->link / per_link;
    t->cost = is_uniform ? t->cost : 0;
    bv_points points;
    for (int first = 0; first < total && !is_uniform && !is_beaten(t); first += BV_BATCH)
        add_cost(t, &points, sample(t->task, curve, per_link, first, &points), first == 0,
                 first + BV_BATCH >= total);
    const bool has_points = !is_uniform && total <= BV_BATCH;
    for (int first = 0; first < total && !is_beaten(t); first += BV_BATCH)
        add_obstacles(t, &points,
                      has_points ? total : sample(t->task, curve, per_link, first, &points));
}

bool bv_evaluate(const bv_environment *environment, bv_individual *individual, double limit) {
    const bv_task *task = environment->task;
    if (environment->sites->items[individual->site].lower_bound >= limit)
        return false;
    layout curve;
    lay_out(environment->sites, CURVATURE_SHARE * task->curvature, individual, &curve);
    tally t = {.environment = environment,
               .cost = task->world->cost.floor * LINKS * curve.link,
               .violation = kinematic_violation(task, &curve),
               .limit = limit};
    if (is_beaten(&t))
        return false;
    const bv_start_cone cone = bv_site_cone(environment->sites, individual->site);
    t.violation += ANGLE_LEVER * excess_angle(curve.tangent[0], cone.axis, cone.sure_angle);
    if (!cone.exists || is_beaten(&t))
        return false;
    const bv_task entering = bv_task_entering(task, curve.position[0]);
    t.task = &entering;
    add_samples(&t, &curve);
    if (task->world->sampled)
        add_refusals(&t, &curve);
    individual->middle = curve.position[LINKS / 2];
    individual->cost = t.cost;
    individual->violation = t.violation + t.deepest;
    return !is_beaten(&t);
}

bv_vec bv_turn_into_cone(const bv_start_cone *cone, bv_vec direction) {
    if (bv_angle_between(direction, cone->axis) <= cone->sure_angle)
        return direction;
    bv_vec axes[3];
    axes_along(cone->axis, direction, axes);
    return bv_add_scaled(bv_scale(axes[2], cos(cone->sure_angle)), axes[0], sin(cone->sure_angle));
}

bv_pose bv_individual_path(const bv_environment *environment, const bv_individual *individual,
                           bv_path *path) {
    const double curvature = environment->task->curvature;
    bv_individual settled = *individual;
    layout curve;
    lay_out(environment->sites, CURVATURE_SHARE * curvature, &settled, &curve);
    path->count = LINKS;
    for (int i = 0; i < LINKS; i++) {
        const double *turn = settled.turns[i];
        path->links[i] =
            (bv_link){.bend = {turn[0] / curve.link, turn[1] / curve.link}, .length = curve.link};
        bv_link_limit(&path->links[i], curvature);
    }
    const bv_start_cone cone = bv_site_exact_cone(environment->sites, individual->site);
    bv_vec axes[3];
    axes_along(bv_turn_into_cone(&cone, bv_unit(curve.tangent[0])), curve.first_normal, axes);
    return bv_pose_from_frame(&(bv_frame){curve.position[0], axes[2], axes[0]});
}

double bv_individuals_apart(const bv_sites *sites, const bv_individual *a, const bv_individual *b) {
    const double ends =
        bv_max(bv_distance(bv_site_position(sites, a->site), bv_site_position(sites, b->site)),
               bv_distance(a->end, b->end));
    return bv_max(ends, bv_distance(a->middle, b->middle));
}
