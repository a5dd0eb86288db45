#include "planner/task/task.h"

#include "planner/base/memory.h"
#include "planner/world/distance_transform.h"

#include <stdarg.h>
#include <stdio.h>

/* Soundness: covers the rounding of the few dozen single-precision operations behind one sample. */
#define FLOAT_ERROR 2e-6

/* Soundness, in radians: the most that the series in arc_points is good for. */
#define MAX_SAMPLED_TURN 1.6

/* In mm: margins that follow the scale must stay above BV_SAFETY. */
#define LEAST_SCALE 0.004

static bv_sampler make_sampler(const bv_field *field, bv_vec origin) {
    bv_sampler sampler = {.across = field->bricks[0],
                          .down = field->bricks[1],
                          .table = field->table,
                          .values = field->values};
    double offset[3];
    bv_vec_store(bv_grid_index(&field->grid, origin), offset);
    for (int a = 0; a < 3; a++) {
        for (int w = 0; w < 3; w++)
            sampler.to_index[a][w] = (float)field->grid.to_index[a][w];
        sampler.to_index[a][3] = (float)offset[a];
        sampler.last[a] = (float)(field->grid.shape[a] - 1);
    }
    return sampler;
}

/* With V the weighted mean squared distance from a point to its cell's corners, the true distance
 * is at most sqrt(bound + V) + sqrt(V), as long as no corner is at the cap. */
static float deep_threshold(const bv_task_layer *prepared) {
    const bv_layer *layer = prepared->layer;
    const bv_grid *grid = &layer->any.grid;
    const double spread = bv_norm(bv_vec_from(grid->spacing)) / 2;
    const double allowed =
        bv_min((prepared->keep - prepared->blur) / sqrt(grid->most_stretch) - spread,
               layer->reach - 2 * spread);
    const double square = allowed * allowed - spread * spread - BV_DISTANCE_ROUNDING * layer->unit;
    return allowed > 0 ? (float)(0.999 * grid->least_stretch * square) : 0;
}

static bv_task_layer prepare_layer(const bv_task *task, const bv_layer *layer) {
    const bv_grid *grid = &layer->distances.grid;
    bv_task_layer prepared = {.layer = layer,
                              .sampler = make_sampler(&layer->distances, task->start.position),
                              .inflation = task->inflation + layer->margin,
                              .keep = task->inflation + layer->margin + grid->voxel_radius};
    prepared.sampler.scale = (float)(layer->unit * grid->least_stretch * (1 - 1e-4));
    for (int a = 0; a < 3; a++)
        prepared.sampler.concave[a] =
            (float)(grid->spacing[a] * grid->spacing[a] * grid->least_stretch);

    const bv_vec near = bv_grid_corner(grid, 0);
    double extent = bv_distance(near, task->start.position) + task->query.max_length;
    for (int a = 0; a < 3; a++)
        extent += grid->shape[a] * grid->spacing[a];
    prepared.blur = layer->slack + FLOAT_ERROR * extent / sqrt(grid->least_stretch);
    prepared.deep = deep_threshold(&prepared);
    for (uint64_t left = layer->members; left != 0; left &= left - 1)
        prepared.clearing =
            bv_max(prepared.clearing, task->world->obstacles[__builtin_ctzll(left)].entry_clearing);
    return prepared;
}

/* Tuning. The needle's length, its radius and its width with the finest voxel each suggest a scale,
 * by their ratio to the paper's. The median ignores one that is extreme, such as a needle of no
 * width. */
static double scale_of(const bv_world *world, const bv_query *query) {
    double voxel = INFINITY;
    for (size_t l = 0; l < world->layer_count; l++)
        voxel = bv_min(voxel, world->layers[l].any.grid.voxel_radius);
    const double width = query->diameter / 2 + query->margin;
    const double by_width = voxel < INFINITY ? (width + voxel) / 1.5 : width;
    const double by_length = query->max_length / 100, by_radius = query->min_radius / 50;
    const double median =
        bv_clamp(by_width, bv_min(by_length, by_radius), bv_max(by_length, by_radius));
    return bv_max(median, LEAST_SCALE);
}

bv_status bv_task_init(bv_task *task, const bv_world *world, const bv_query *query, bool portable) {
    *task = (bv_task){.world = world,
                      .cost = &world->cost,
                      .scale = scale_of(world, query),
                      .kernels = bv_kernels_select(portable),
                      .query = *query,
                      .start = bv_frame_from_pose(&query->start),
                      .radius = query->min_radius,
                      .curvature = 1 / query->min_radius,
                      .length = query->max_length - query->inserted,
                      .inflation = query->diameter / 2 + query->margin,
                      .least_cosine = cos(query->max_turn)};
    bv_status status = BV_OK;
    task->layers = bv_allocate(NULL, world->layer_count, sizeof *task->layers, &status);
    task->fault = bv_allocate_zeroed(NULL, 1, sizeof *task->fault, &status);
    if (status != BV_OK)
        return status;
    for (size_t l = 0; l < world->layer_count; l++)
        task->layers[l] = prepare_layer(task, &world->layers[l]);
    for (size_t t = 0; t < world->cost.term_count; t++) {
        const bv_cost_term *term = &world->cost.terms[t];
        switch (term->kind) {
        case BV_COST_MAP:
            task->maps[t] = make_sampler(&term->map.field, task->start.position);
            task->maps[t].floor = (float)term->map.floor;
            task->maps[t].scale = (float)term->weight;
            break;
        case BV_COST_CLEARANCE:
        case BV_COST_CALLBACK:
            break;
        }
    }
    return BV_OK;
}

bv_task bv_task_for_length(const bv_task *task) {
    static const bv_cost length = {.constant = 1,
                                   .floor = 1,
                                   .ceiling = 1,
                                   .finest_voxel = INFINITY,
                                   .tabulated = true,
                                   .thread_safe = true};
    bv_task view = *task;
    view.cost = &length;
    return view;
}

bv_task bv_task_thinner(const bv_task *task, double by, bv_task_layer *layers) {
    bv_task view = *task;
    view.inflation -= by;
    view.layers = layers;
    for (size_t l = 0; l < task->world->layer_count; l++)
        layers[l] = prepare_layer(&view, &task->world->layers[l]);
    return view;
}

void bv_task_destroy(bv_task *task) {
    bv_release(task->layers);
    bv_release(task->fault);
    task->layers = NULL;
    task->fault = NULL;
}

void bv_task_fail(const bv_task *task, bv_status status, const char *format, ...) {
    bv_fault *fault = task->fault;
    if (atomic_exchange(&fault->claimed, 1)) {
        /* Our caller goes on to read the status, which the first thread is about to write. */
        while (bv_task_status(task) == BV_OK)
            continue;
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault->why, sizeof fault->why, format, arguments);
    va_end(arguments);
    atomic_store(&fault->status, (int)status);
}

static void to_floats(bv_vec v, float out[3]) {
    out[0] = (float)v.x;
    out[1] = (float)v.y;
    out[2] = (float)v.z;
}

void bv_task_points(const bv_task *task, const bv_curve *curve, double first, double step,
                    int count, bv_points *points) {
    const double span = step * (count - 1);
    if (curve->curvature * fabs(span) > MAX_SAMPLED_TURN) {
        for (int i = 0; i < count; i++)
            bv_points_set(task, points, i, bv_curve_point(curve, first + i * step));
        bv_points_pad(points, count);
        return;
    }
    bv_frame from = curve->start;
    if (curve->curvature * bv_max(fabs(first), fabs(first + span)) > MAX_SAMPLED_TURN) {
        from = bv_curve_frame(curve, first);
        first = 0;
    }
    bv_arc_samples samples = {
        .curvature = (float)curve->curvature, .first = (float)first, .step = (float)step};
    to_floats(bv_sub(from.position, task->start.position), samples.position);
    to_floats(from.tangent, samples.tangent);
    to_floats(from.normal, samples.normal);
    task->kernels->arc_points(&samples, count, points);
}
