#include "tests/bound/planted.h"

#include "planner/task/collision.h"
#include "planner/verify/certify.h"

/* How much room the plan is left, in mm. */
#define GRAZE 1e-5

enum { COST_STEPS = 4000 };

static double plan_distance(const planted *p, bv_vec point) {
    double least = INFINITY;
    for (size_t i = 0; i < p->plan.count; i++)
        least = bv_min(least, bv_curve_distance(&p->curves[i], point));
    return least;
}

static double body(const planted *p) {
    return p->query.diameter / 2 + p->query.margin + p->margin;
}

/* Every limit of the query is sometimes just what the plan needs. */
static void make_query(planted *p, uint64_t *seed) {
    const plan *path = &p->plan;
    bv_query *q = &p->query;
    *q = (bv_query){.min_radius = path->radius * (1 - 1e-12),
                    .diameter = random_below(seed, 5) ? random_between(seed, 0.3, 3) : 0,
                    .margin = random_below(seed, 3) ? 0 : random_between(seed, 0, 1),
                    .start = bv_pose_from_frame(&path->start),
                    .entry_position = path->start.position,
                    .entry_direction = path->start.tangent};
    if (random_below(seed, 3) == 0) {
        q->inserted = random_between(seed, 1, 20);
        q->entry_direction =
            bv_unit(bv_add_scaled(q->entry_direction, random_direction(seed), 0.4));
        q->entry_position =
            bv_add_scaled(q->entry_position, q->entry_direction, -0.9 * q->inserted);
    }
    const double spare[] = {GRAZE, GRAZE, 10, 2 * path->length};
    q->max_length = q->inserted + path->length + spare[random_below(seed, 4)];
    double cosine = 1;
    for (size_t i = 0; i < path->count; i++)
        cosine = bv_min(cosine, bv_curve_least_cosine(&p->curves[i], q->entry_direction));
    const double turn = bv_min(acos(bv_max(cosine, -1)) + 1e-6, BV_PI);
    const double turns[] = {turn, bv_max(turn, BV_PI / 2), BV_PI};
    q->max_turn = turns[random_below(seed, 3)];

    const bv_frame end = plan_frame(path, path->length);
    const double tolerances[] = {0.02, 1, 1, random_between(seed, 2, 12)};
    const bv_vec sides[] = {end.tangent, end.normal, random_direction(seed),
                            random_direction(seed)};
    q->goal.tolerance = tolerances[random_below(seed, 4)];
    q->goal.position =
        bv_add_scaled(end.position, sides[random_below(seed, 4)], q->goal.tolerance - GRAZE);
    q->goal.directed = random_below(seed, 3) == 0;
    q->goal.direction = bv_unit(bv_add_scaled(end.tangent, sides[1 + random_below(seed, 2)],
                                              random_between(seed, -0.2, 0.2)));
    q->goal.direction_tolerance = bv_angle_between(q->goal.direction, end.tangent) + GRAZE;
}

typedef struct voxels {
    bv_volume volume;
    float *values; /* at first the distance to the plan, or `reach` if that is less */
    size_t count;
    double reach;
} voxels;

static bv_vec voxel_centre(const voxels *v, size_t n) {
    const size_t across = (size_t)v->volume.grid.shape[0], down = (size_t)v->volume.grid.shape[1];
    return bv_grid_centre(&v->volume.grid, (int)(n % across), (int)(n / across % down),
                          (int)(n / across / down));
}

/* Oblique and anisotropic, and sometimes sheared or mirrored; with no position or size yet. */
static bv_grid random_axes(const planted *p, uint64_t *seed) {
    const bv_vec chord = bv_sub(p->query.goal.position, p->plan.start.position);
    const double lean = random_below(seed, 2) ? 0.3 : 10;
    const bv_vec third = bv_add_scaled(bv_unit(chord), random_direction(seed), lean);
    const bv_frame upright = bv_frame_toward((bv_vec){0, 0, 0}, bv_unit(third));
    const bv_frame frame = bv_frame_rolled(&upright, random_between(seed, 0, 7));
    const double shear = random_below(seed, 3) ? 0 : 0.4, mirror = random_below(seed, 2) ? 1 : -1;
    const bv_vec axes[3] = {frame.normal, bv_scale(bv_frame_binormal(&frame), mirror),
                            bv_add_scaled(frame.tangent, frame.normal, shear)};
    double affine[3][4] = {{0}};
    for (int a = 0; a < 3; a++) {
        const double size = random_between(seed, 0.6, 1.6) * bv_max(p->plan.length / 50, 0.5);
        affine[0][a] = axes[a].x * size;
        affine[1][a] = axes[a].y * size;
        affine[2][a] = axes[a].z * size;
    }
    bv_grid grid;
    CHECK(bv_grid_init(&grid, (const int[3]){1, 1, 1}, (const double(*)[4])affine));
    return grid;
}

/* A ragged mask, with the plan's end at the very corner of its middle voxel. */
static void make_goal_mask(planted *p, uint64_t *seed) {
    enum { SIDE = 7, COUNT = SIDE * SIDE * SIDE };
    const bv_grid axes = random_axes(p, seed);
    const bv_vec end = plan_frame(&p->plan, p->plan.length).position;
    double affine[3][4], index[3], corner[3];
    memcpy(affine, axes.to_world, sizeof affine);
    for (int a = 0; a < 3; a++)
        index[a] = random_below(seed, 2) ? 2.501 : 3.499;
    bv_vec_store(bv_sub(end, bv_affine_apply(axes.to_world, bv_vec_from(index))), corner);
    for (int a = 0; a < 3; a++)
        affine[a][3] = corner[a];
    uint8_t set[COUNT];
    bv_volume volume = {.name = "goal",
                        .data = set,
                        .type = BV_UINT8,
                        .strides = {1, SIDE, SIDE * SIDE},
                        .slope = 1};
    CHECK(bv_grid_init(&volume.grid, (const int[3]){SIDE, SIDE, SIDE}, (const double(*)[4])affine));
    const int sparseness = random_below(seed, 2) ? 4 : 100;
    for (int n = 0; n < COUNT; n++)
        set[n] = n == COUNT / 2 || random_below(seed, sparseness) == 0;
    bv_mask mask;
    char why[BV_MESSAGE_SIZE] = "";
    CHECK(bv_mask_from_volume(&mask, &volume, why) == BV_OK);
    CHECK_THAT(bv_goal_mask_create(&mask, 0, &p->goal_mask, why) == BV_OK, "%s", why);
    bv_mask_destroy(&mask);
    const bv_goal ball = p->query.goal;
    p->query.goal = bv_goal_from_mask(p->goal_mask);
    p->query.goal.directed = ball.directed;
    p->query.goal.direction = ball.direction;
    p->query.goal.direction_tolerance = ball.direction_tolerance;
}

/* A grid that holds the plan and `pad` millimetres round it. */
static bv_grid grid_round(const planted *p, const bv_grid *axes, double pad) {
    double low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (int i = 0; i <= 40; i++) {
        double index[3];
        bv_vec_store(bv_grid_index(axes, plan_frame(&p->plan, p->plan.length * i / 40).position),
                     index);
        for (int a = 0; a < 3; a++) {
            low[a] = bv_min(low[a], index[a] - pad * axes->index_per_mm[a]);
            high[a] = bv_max(high[a], index[a] + pad * axes->index_per_mm[a]);
        }
    }
    double affine[3][4], corner[3];
    int shape[3];
    memcpy(affine, axes->to_world, sizeof affine);
    bv_vec_store(bv_affine_apply(axes->to_world, bv_vec_from(low)), corner);
    for (int a = 0; a < 3; a++) {
        affine[a][3] = corner[a];
        shape[a] = (int)(high[a] - low[a]) + 2;
    }
    bv_grid grid;
    CHECK(bv_grid_init(&grid, shape, (const double(*)[4])affine));
    return grid;
}

static voxels measure_voxels(const planted *p, uint64_t *seed, bool padded) {
    const bv_grid axes = random_axes(p, seed);
    voxels v = {.reach = body(p) + 2 * axes.voxel_radius + 1};
    const bv_grid grid = grid_round(p, &axes, padded ? v.reach : 0);
    const ptrdiff_t row = grid.shape[0] * (ptrdiff_t)sizeof(float);
    v.count = (size_t)grid.shape[0] * (size_t)grid.shape[1] * (size_t)grid.shape[2];
    v.values = malloc(v.count * sizeof *v.values);
    CHECK(v.values);
    v.volume = (bv_volume){
        "planted", v.values, BV_FLOAT32, grid, {sizeof(float), row, row * grid.shape[1]},
        1,         0,        0,          0};
    bv_vec last = p->plan.start.position;
    double far = 0;
    for (size_t n = 0; n < v.count; n++) {
        const bv_vec centre = voxel_centre(&v, n);
        const bool skip = far - bv_distance(centre, last) > v.reach;
        if (!skip) {
            last = centre;
            far = plan_distance(p, centre);
        }
        v.values[n] = (float)(skip ? v.reach : bv_min(far, v.reach));
    }
    return v;
}

/* Every voxel that may be an obstacle is one, and so are those that the entry clearing drops. */
static void add_tunnel(planted *p, uint64_t *seed, bool inside) {
    voxels v = measure_voxels(p, seed, true);
    const double keep = body(p) + v.volume.grid.voxel_radius + GRAZE;
    const double share = random_below(seed, 2) ? 1 : 0.3;
    v.volume.margin = p->margin;
    v.volume.entry_clearing = random_below(seed, 2) ? 0 : random_between(seed, 1, 8);
    for (size_t n = 0; n < v.count; n++) {
        const bool cleared = bv_distance(voxel_centre(&v, n), p->query.entry_position) <
                             v.volume.entry_clearing - GRAZE;
        const bool blocks = (cleared || v.values[n] >= keep) && random_between(seed, 0, 1) <= share;
        v.values[n] = blocks != inside;
    }
    CHECK((inside ? bv_world_add_inside : bv_world_add_mask)(p->world, &v.volume, NULL) == BV_OK);
    free(v.values);
}

/* Boxes, capsules and spheres, each swollen until it grazes the plan. */
static void add_shapes(planted *p, uint64_t *seed) {
    for (int i = 0; i < 12; i++) {
        const bv_vec on = plan_frame(&p->plan, random_between(seed, 0, p->plan.length)).position;
        const bv_vec centre = bv_add_scaled(on, random_direction(seed), body(p) + 5);
        bv_shape shape = {.frame = bv_frame_toward(centre, random_direction(seed)),
                          .half_extents = {i % 3 == 2, i % 3 == 2, i % 3 ? 2 : 0}};
        double least = INFINITY;
        const int steps = i % 3 ? 500 : 0;
        for (int s = 0; s < steps; s++) {
            const bv_vec point = plan_frame(&p->plan, p->plan.length * (s + 0.5) / steps).position;
            least =
                bv_min(least, bv_shape_distance(&shape, point, NULL) - p->plan.length / steps / 2);
        }
        shape.radius = (steps ? least : plan_distance(p, centre)) - body(p) - GRAZE;
        if (shape.radius > 0)
            CHECK(bv_world_add_shape(p->world, "shape", p->margin, shape) == BV_OK);
    }
}

/* The plan keeps 0.05 mm from the wall of this tube. */
static int tube_distance(void *user, const double *points, size_t count, double *distances) {
    for (size_t i = 0; i < count; i++)
        distances[i] = body(user) + 0.05 - plan_distance(user, bv_vec_from(points + 3 * i));
    return 0;
}

/* A legal answer that is far too low. */
static int timid_distance(void *user, const double *points, size_t count, double *distances) {
    (void)user, (void)points;
    for (size_t i = 0; i < count; i++)
        distances[i] = -100;
    return 0;
}

static int capsules_are_free(void *user, const double *capsules, size_t count, uint8_t *is_free) {
    (void)user, (void)capsules;
    memset(is_free, 1, count);
    return 0;
}

/* As a sampled obstacle may, it forbids all but where the plan is. */
static int only_the_plan(void *user, const bv_pose *poses, size_t count, uint8_t *is_free) {
    for (size_t i = 0; i < count; i++)
        is_free[i] = plan_distance(user, bv_vec_from(poses[i].position)) < GRAZE;
    return 0;
}

/* Returns whether clearances are exact. */
static bool add_obstacles(planted *p, uint64_t *seed) {
    const bv_custom customs[] = {
        {.user = p, .distance = tube_distance, .exact = true, .thread_safe = true},
        {.user = p, .is_free = only_the_plan, .step = 0.5},
        {.user = p, .distance = timid_distance, .capsule = capsules_are_free}};
    const int kind = random_below(seed, 12);
    if (kind < 5)
        add_tunnel(p, seed, false);
    if (kind >= 4 && kind < 7)
        add_tunnel(p, seed, true);
    if (kind == 7)
        add_shapes(p, seed);
    if (kind >= 8 && kind < 11)
        CHECK(bv_world_add_custom(p->world, "custom", p->margin, customs[kind - 8]) == BV_OK);
    return kind != 10;
}

/* A valley along the plan, a cliff on both sides of it, or noise. */
static void add_map(planted *p, uint64_t *seed) {
    voxels v = measure_voxels(p, seed, random_below(seed, 3));
    const int kind = random_below(seed, 4);
    const double floors[] = {0, 0.01, 0.3};
    for (size_t n = 0; n < v.count; n++) {
        const double noise = random_between(seed, 0, 1), distance = v.values[n];
        const double values[] = {distance, distance > v.volume.grid.voxel_radius ? 50 : 0.1,
                                 distance * noise * noise - 0.05, noise < 0.8 ? 0 : noise};
        v.values[n] = (float)values[kind];
    }
    CHECK(bv_world_add_map_cost(p->world, random_between(seed, 0.1, 3), &v.volume,
                                floors[random_below(seed, 3)], NULL) == BV_OK);
    free(v.values);
}

static int wavy_density(void *user, const bv_pose *poses, size_t count, double *densities) {
    const planted *p = user;
    for (size_t i = 0; i < count; i++) {
        const bv_vec point = bv_vec_from(poses[i].position);
        densities[i] = 1.5 + sin(bv_dot(p->wave, point)) + plan_distance(p, point);
    }
    return 0;
}

static void add_costs(planted *p, uint64_t *seed, bool exact) {
    const int kind = random_below(seed, 10);
    p->wave = random_direction(seed);
    const bv_density wavy = {.user = p, .evaluate = wavy_density, .floor = 0.5, .lipschitz = 2};
    if (kind < 7)
        add_map(p, seed);
    if (kind == 0)
        add_map(p, seed);
    if (kind == 1 || kind == 7)
        CHECK(bv_world_add_density_cost(p->world, 0.5, "wavy", wavy, NULL) == BV_OK);
    if (kind == 8 && exact)
        CHECK(bv_world_add_clearance_cost(p->world, 2, 3, NULL) == BV_OK);
    if (kind == 2 || kind == 9)
        bv_world_add_length_cost(p->world, 0.25);
}

static double map_density(const bv_map *map, bv_vec point) {
    double index[3], sum = 0;
    bv_vec_store(bv_grid_index(&map->field.grid, point), index);
    for (int corner = 0; corner < 8; corner++) {
        double share = 1;
        int at[3];
        for (int a = 0; a < 3; a++) {
            const double node = floor(index[a]) + (corner >> a & 1);
            share *= 1 - fabs(index[a] - node);
            at[a] = (int)bv_clamp(node, 0, map->field.grid.shape[a] - 1);
        }
        sum += share * bv_map_voxel(map, at[0], at[1], at[2]);
    }
    return bv_max(sum, map->floor);
}

static double density(planted *p, const bv_task *task, bv_vec point) {
    double sum = p->world->cost.constant;
    for (size_t i = 0; i < p->world->cost.term_count; i++) {
        const bv_cost_term *term = &p->world->cost.terms[i];
        const bv_pose pose = {{point.x, point.y, point.z}, {1, 0, 0, 0}};
        double value = 0;
        if (term->kind == BV_COST_MAP)
            value = map_density(&term->map, point);
        else if (term->kind == BV_COST_CALLBACK)
            wavy_density(p, &pose, 1, &value);
        else
            value = 1 / bv_max(bv_nearest_contact(task, point, term->reach).clearance,
                               BV_LEAST_COSTED_CLEARANCE);
        sum += term->weight * value;
    }
    return sum;
}

static void integrate(planted *p) {
    bv_task task;
    CHECK(bv_task_init(&task, p->world, &p->query, false) == BV_OK);
    const double step = p->plan.length / COST_STEPS;
    p->cost = 0;
    for (int i = 0; i < COST_STEPS; i++)
        p->cost += step * density(p, &task, plan_frame(&p->plan, (i + 0.5) * step).position);
    bv_task_destroy(&task);
}

void plant(planted *p, uint64_t seed) {
    const uint64_t name = seed;
    const double radius = 20 * pow(10, random_between(&seed, 0, 1));
    const double longest = bv_min(150, (random_below(&seed, 4) ? 2 : 6) * radius);
    p->plan = random_plan(&seed, radius, random_between(&seed, 0.1, 1) * longest);
    bv_frame frame = p->plan.start;
    for (size_t i = 0; i < p->plan.count; i++) {
        p->curves[i] = bv_curve_from_arc(&frame, p->plan.arcs[i]);
        frame = bv_frame_after(&frame, p->plan.arcs[i]);
    }
    make_query(p, &seed);
    p->margin = random_below(&seed, 2) ? 0 : random_between(&seed, 0, 1.5);
    p->goal_mask = NULL;
    if (random_below(&seed, 4) == 0)
        make_goal_mask(p, &seed);
    p->world = new_world();
    add_costs(p, &seed, add_obstacles(p, &seed));
    finish_world(p->world);
    integrate(p);

    bool valid = false;
    double cost = 0;
    char why[BV_MESSAGE_SIZE] = "";
    const bv_status status =
        bv_certify(p->world, &p->query, p->plan.arcs, p->plan.count, &valid, &cost, why);
    CHECK_THAT(status == BV_OK && valid, "seed %d: %s", (int)name, why);
    CHECK_THAT(fabs(cost - p->cost) <= 2e-3 * cost + 1e-9, "seed %d: %g and %g", (int)name, cost,
               p->cost);
}

void uproot(planted *p) {
    bv_world_release(p->world);
    bv_goal_mask_destroy(p->goal_mask);
}
