/* How far single points are from the obstacles. */
#include "planner/task/callbacks.h"
#include "planner/task/voxels.h"

/* Tuning, in mm: the step of a callback's finite-difference gradient. */
#define GRADIENT_STEP 1e-4

/* Soundness, in mm: well past the certifier's allowance for rounding. */
#define PROOF_MARGIN 1e-8

/* Tuning: a grid's least stretch at which its tabulated distances are within 2% of the truth. */
#define SQUARE_ENOUGH 0.98

static void bound_by_layer(const bv_task *task, const bv_task_layer *layer, const bv_points *points,
                           int count, float *bounds) {
    float squares[BV_BATCH];
    task->kernels->squared_distances(&layer->sampler, points, count, squares);
    const float keep = (float)(layer->keep + layer->blur);
    for (int i = 0; i < count; i++) {
        const float bound = sqrtf(squares[i]) - keep;
        bounds[i] = bound < bounds[i] ? bound : bounds[i];
    }
}

/* A ball that is clear of a solid and its margin. The points of a batch are close
 * together, so one answer of a slow callback often settles the next few. */
typedef struct free_ball {
    const bv_obstacle *solid;
    bv_sphere ball;
} free_ball;

enum { KNOWN_BALLS = 8 };

/* The least distance, net of margins, to the solids that are not asked in batches. */
static double distance_to_nearby(const bv_task *task, free_ball known[KNOWN_BALLS], bv_vec point,
                                 double least) {
    bv_nearby_solids nearby;
    bv_nearby_start(&nearby, task->world, task->query.overlay, point);
    bv_nearby_skip_unbounded(&nearby);
    for (const bv_obstacle *solid; (solid = bv_nearby_next(&nearby, least));) {
        free_ball *last = &known[nearby.number % KNOWN_BALLS];
        if (last->solid == solid &&
            last->ball.radius - bv_distance(point, last->ball.centre) >= bv_max(least, 0))
            continue;
        *last = (free_ball){solid, {point, bv_solid_distance(task, solid, point) - solid->margin}};
        least = bv_min(least, last->ball.radius);
    }
    return least;
}

static void bound_by_solids(const bv_task *task, const bv_points *points, int count, double reach,
                            float *bounds) {
    const bv_world *world = task->world;
    free_ball known[KNOWN_BALLS] = {{0}};
    double places[3 * BV_BATCH], distances[BV_BATCH], least[BV_BATCH];
    for (int i = 0; i < count; i++) {
        const bv_vec point = bv_points_get(task, points, i);
        bv_vec_store(point, &places[3 * i]);
        least[i] =
            distance_to_nearby(task, known, point, 1.001 * reach + task->inflation + BV_SAFETY);
    }
    for (size_t s = world->bounded_end; s < world->solid_end && count > 0; s++) {
        bv_ask_distances(task, &world->obstacles[s], places, (size_t)count, distances);
        for (int i = 0; i < count; i++)
            least[i] = bv_min(least[i], distances[i] - world->obstacles[s].margin);
    }
    for (int i = 0; i < count; i++) {
        const double clearance = least[i] - task->inflation;
        if (clearance < bounds[i])
            bounds[i] = nextafterf((float)bv_clamp(clearance, -1e30, 1e30), -INFINITY);
    }
}

void bv_clearance_bounds_within(const bv_task *task, const bv_points *points, int count,
                                double reach, float *bounds) {
    for (int i = 0; i < count; i++)
        bounds[i] = INFINITY;
    for (size_t l = 0; l < task->world->layer_count; l++)
        bound_by_layer(task, &task->layers[l], points, count, bounds);
    if (bv_has_solids(task))
        bound_by_solids(task, points, count, reach, bounds);
}

bool bv_bounds_may_miss_free_space(const bv_task *task, bv_vec point, double range) {
    const double distance = bv_distance(point, task->query.entry_position);
    for (size_t l = 0; l < task->world->layer_count; l++) {
        const bv_task_layer *layer = &task->layers[l];
        const bv_grid *grid = &layer->layer->any.grid;
        if ((layer->clearing > 0 && distance < layer->clearing + layer->keep + range) ||
            layer->layer->reach * sqrt(grid->least_stretch) < layer->keep + grid->voxel_radius)
            return true;
    }
    return false;
}

void bv_quick_clearances(const bv_task *task, const bv_points *points, int count, bool blind,
                         float doubt, float *clearances) {
    bv_clearance_bounds_within(task, points, count, 0, clearances);
    for (int i = 0; (blind || doubt > 0) && i < count; i++) {
        if (clearances[i] >= 0)
            continue;
        const bv_vec point = bv_points_get(task, points, i);
        if (clearances[i] > -doubt || (blind && bv_bounds_may_miss_free_space(task, point, 0)))
            clearances[i] = (float)bv_nearest_contact(task, point, 0).clearance;
    }
}

/* Between the voxels' centres, the table's squared distance is low by up to a voxel's squared
 * radius. */
double bv_bounds_looseness(const bv_task *task) {
    double most = 0;
    for (size_t l = 0; l < task->world->layer_count; l++) {
        const bv_grid *grid = &task->layers[l].layer->any.grid;
        const double keep = task->layers[l].keep,
                     square = keep * keep - grid->voxel_radius * grid->voxel_radius;
        most = bv_max(most, keep - sqrt(square * grid->least_stretch / grid->most_stretch));
    }
    return most;
}

double bv_deepest_penetration(const bv_task *task) {
    double least = task->world->callback_obstacles ? task->inflation : INFINITY;
    for (size_t l = 0; l < task->world->layer_count; l++)
        least = bv_min(least, task->layers[l].keep);
    return least;
}

bool bv_bound_may_be_loose(const bv_task *task, bv_vec point, double bound) {
    for (size_t l = 0; l < task->world->layer_count; l++) {
        const bv_task_layer *layer = &task->layers[l];
        const bv_grid *grid = &layer->layer->any.grid;
        if (grid->least_stretch < SQUARE_ENOUGH ||
            bound + layer->keep > 0.98 * layer->layer->reach - grid->voxel_radius)
            return true;
        if (layer->clearing > 0 && bv_distance(point, task->query.entry_position) <
                                       layer->clearing + layer->keep + bound + 0.1)
            return true;
    }
    return false;
}

static bv_vec callback_gradient(const bv_task *task, const bv_obstacle *obstacle, bv_vec point,
                                double distance) {
    double places[9], moved[3];
    for (int a = 0; a < 3; a++) {
        bv_vec_store(point, &places[3 * a]);
        places[3 * a + a] += GRADIENT_STEP;
    }
    bv_ask_distances(task, obstacle, places, 3, moved);
    const bv_vec rise = {moved[0] - distance, moved[1] - distance, moved[2] - distance};
    const double size = bv_norm(rise);
    return size > 0 && isfinite(size) ? bv_scale(rise, 1 / size) : (bv_vec){0, 0, 0};
}

/* What a proof may take a solid's distance to be, at most. A callback may answer anything negative
 * inside its obstacle, so that proves no depth, and one that is not exact proves nothing. */
static double proved_distance(const bv_task *task, const bv_obstacle *solid, bv_vec point) {
    switch (solid->kind) {
    case BV_OBSTACLE_SHAPE:
        return bv_shape_distance(&solid->shape, point, NULL);
    case BV_OBSTACLE_DISTANCE:
        return solid->custom.exact ? bv_max(bv_ask_distance(task, solid, point), 0) : INFINITY;
    case BV_OBSTACLE_MASK:
    case BV_OBSTACLE_YES_NO:
        break;
    }
    return INFINITY;
}

static bv_vec solid_gradient(const bv_task *task, const bv_obstacle *solid, bv_vec point,
                             double distance) {
    bv_vec away = {0, 0, 0};
    switch (solid->kind) {
    case BV_OBSTACLE_SHAPE:
        bv_shape_distance(&solid->shape, point, &away);
        break;
    case BV_OBSTACLE_DISTANCE:
        return callback_gradient(task, solid, point, distance);
    case BV_OBSTACLE_MASK:
    case BV_OBSTACLE_YES_NO:
        break;
    }
    return away;
}

/* With `proof`, no gradient is worked out. */
static bv_contact find_solid(const bv_task *task, bv_vec point, double reach, bool proof) {
    bv_contact contact = {reach, {0, 0, 0}, -1};
    const bv_obstacle *nearest = NULL;
    double nearest_distance = 0;
    bv_nearby_solids nearby;
    bv_nearby_start(&nearby, task->world, task->query.overlay, point);
    for (const bv_obstacle *solid;
         (solid = bv_nearby_next(&nearby, contact.clearance + task->inflation));) {
        const double distance =
            proof ? proved_distance(task, solid, point) : bv_solid_distance(task, solid, point);
        const double clearance = distance - (task->inflation + solid->margin);
        if (clearance < contact.clearance) {
            contact = (bv_contact){clearance, {0, 0, 0}, nearby.number};
            nearest = solid;
            nearest_distance = distance;
        }
    }
    if (nearest && !proof)
        contact.away = solid_gradient(task, nearest, point, nearest_distance);
    return contact;
}

static bv_contact find_contact(const bv_task *task, bv_vec point, double reach, bool proof) {
    bv_contact contact = find_solid(task, point, reach, proof);
    for (size_t l = 0; l < task->world->layer_count; l++)
        bv_voxels_nearest(task, &task->layers[l], point, &contact);
    return contact;
}

bv_contact bv_nearest_solid(const bv_task *task, bv_vec point, double reach) {
    return find_solid(task, point, reach, false);
}

bv_contact bv_nearest_contact(const bv_task *task, bv_vec point, double reach) {
    return find_contact(task, point, reach, false);
}

int bv_forbidding_obstacle(const bv_task *task, bv_vec centre, double radius) {
    const int obstacle = find_contact(task, centre, -radius - PROOF_MARGIN, true).obstacle;
    return bv_task_status(task) == BV_OK ? obstacle : -1;
}
