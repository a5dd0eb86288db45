#include "planner/potential/least_density.h"

#include "planner/task/callbacks.h"

/* In voxels: a box that lies on a map's own grid is drawn in by this, so that rounding does not
 * bring in its neighbours. The map's Lipschitz constant covers the difference. */
#define SNAP 1e-7

/* A box that spans more nodes than this along an axis is not trimmed to its exact ends. */
enum { MOST_TRIMMED = 3 };

/* Soundness: a map that dips under its floor by no more than this share of it still counts as
 * trilinear, and the densities at corners are lowered by as much. */
#define FLOOR_SLACK 1e-3

bv_box_shape bv_box_shape_of(const bv_cost *cost, const bv_grid *grid) {
    bv_box_shape shape = {.radius = grid->voxel_radius};
    for (size_t t = 0; t < cost->term_count; t++) {
        double askew = 0;
        for (int n = 0; n < 9; n++) {
            const double *row = cost->terms[t].map.field.grid.to_index[n / 3];
            const bv_vec axis = {grid->to_world[0][n % 3], grid->to_world[1][n % 3],
                                 grid->to_world[2][n % 3]};
            const double span = fabs(bv_dot(bv_vec_from(row), axis)) / 2;
            shape.index_span[t][n / 3] += span;
            askew += n / 3 == n % 3 ? 0 : span;
        }
        shape.is_parallel[t] = askew < SNAP / 100;
    }
    return shape;
}

bv_box_shape bv_box_round_ball(const bv_cost *cost, double radius) {
    bv_box_shape shape = {.radius = radius};
    for (size_t t = 0; t < cost->term_count; t++)
        for (int a = 0; a < 3; a++)
            shape.index_span[t][a] = radius * cost->terms[t].map.field.grid.index_per_mm[a];
    return shape;
}

/* The nodes round a box along one axis, and how far into the first and last cells its ends lie. */
typedef struct node_range {
    int first, count;
    double low, high;
    bool is_in_one_cell; /* of the map continued past its edges */
} node_range;

static node_range range_of(double centre, double span, int size) {
    const double low = bv_clamp(centre - span + SNAP, 0, size - 1);
    const double high = bv_clamp(centre + span - SNAP, low, size - 1);
    const int first = (int)low, last = (int)high + ((int)high < high);
    return (node_range){first, last - first + 1, low - first, high - (last - 1),
                        ceil(centre + span - SNAP) - floor(centre - span + SNAP) <= 1};
}

static double least_node(const bv_map *map, const node_range r[3]) {
    float least = INFINITY;
    for (int k = r[2].first; k < r[2].first + r[2].count; k++)
        for (int j = r[1].first; j < r[1].first + r[1].count; j++)
            for (int i = r[0].first; i < r[0].first + r[0].count; i++) {
                const float value = bv_map_voxel(map, i, j, k);
                least = value < least ? value : least;
            }
    return least;
}

/* Moves a line's end values from its end nodes to the box's ends. */
static void trim(double *line, int stride, const node_range *range) {
    if (range->count < 2)
        return;
    double *last = line + (range->count - 1) * stride;
    const double low = line[0] + range->low * (line[stride] - line[0]);
    *last = last[-stride] + range->high * (*last - last[-stride]);
    line[0] = low;
}

/* A trilinear map is least, over a box in its own axes, where each coordinate is an end of the box
 * or a whole number. */
static double least_trimmed(const bv_map *map, const node_range r[3]) {
    double values[MOST_TRIMMED][MOST_TRIMMED][MOST_TRIMMED], least = INFINITY;
    double *flat = &values[0][0][0];
    for (int k = 0; k < r[2].count; k++) {
        for (int j = 0; j < r[1].count; j++) {
            for (int i = 0; i < r[0].count; i++)
                values[k][j][i] = bv_map_voxel(map, r[0].first + i, r[1].first + j, r[2].first + k);
            trim(values[k][j], 1, &r[0]);
        }
        for (int i = 0; i < r[0].count; i++)
            trim(flat + k * MOST_TRIMMED * MOST_TRIMMED + i, MOST_TRIMMED, &r[1]);
    }
    for (int j = 0; j < r[1].count; j++)
        for (int i = 0; i < r[0].count; i++) {
            trim(flat + j * MOST_TRIMMED + i, MOST_TRIMMED * MOST_TRIMMED, &r[2]);
            for (int k = 0; k < r[2].count; k++)
                least = bv_min(least, values[k][j][i]);
        }
    return least;
}

static bv_box_density least_of_map(const bv_map *map, const double span[3], bv_vec centre,
                                   size_t *work) {
    const bv_grid *grid = &map->field.grid;
    double at[3];
    bv_vec_store(bv_grid_index(grid, centre), at);
    node_range ranges[3];
    bool needs_trim = false, is_small = true, is_in_one_cell = true;
    for (int a = 0; a < 3; a++) {
        ranges[a] = range_of(at[a], span[a], grid->shape[a]);
        needs_trim |= ranges[a].count > 1 && ranges[a].low + 1 - ranges[a].high > 4 * SNAP;
        is_small &= ranges[a].count <= MOST_TRIMMED;
        is_in_one_cell &= ranges[a].is_in_one_cell;
    }
    *work += 20 + 2 * (size_t)ranges[0].count * (size_t)ranges[1].count * (size_t)ranges[2].count;
    const double least =
        needs_trim && is_small ? least_trimmed(map, ranges) : least_node(map, ranges);
    return (bv_box_density){least - map->lipschitz * 4 * SNAP * grid->voxel_radius, is_in_one_cell};
}

static double least_of_callback(const bv_task *task, const bv_density *density, bv_vec centre,
                                double radius, size_t *work) {
    if (density->uses_direction || !isfinite(density->lipschitz))
        return 0;
    bv_pose pose = {.quaternion = {1, 0, 0, 0}};
    double value;
    bv_vec_store(centre, pose.position);
    bv_ask_densities(task, density, &pose, 1, &value);
    *work += 200;
    return isfinite(value) ? value - density->lipschitz * radius : 0;
}

static bv_box_density least_of_term(const bv_task *task, size_t index, const bv_box_shape *shape,
                                    bv_vec centre, size_t *work) {
    const bv_cost_term *term = &task->world->cost.terms[index];
    switch (term->kind) {
    case BV_COST_MAP: {
        const bv_box_density map = least_of_map(&term->map, shape->index_span[index], centre, work);
        return (bv_box_density){map.least, map.is_trilinear && shape->is_parallel[index] &&
                                               map.least >= (1 - FLOOR_SLACK) * term->map.least};
    }
    case BV_COST_CALLBACK:
        return (bv_box_density){
            least_of_callback(task, &term->density, centre, shape->radius, work), false};
    case BV_COST_CLEARANCE: /* depends on the entry, so only its floor counts */
        break;
    }
    return (bv_box_density){0, true};
}

bv_box_density bv_least_density(const bv_task *task, const bv_box_shape *shape, bv_vec centre,
                                size_t *work) {
    const bv_cost *cost = &task->world->cost;
    bv_box_density sum = {cost->constant, isfinite(cost->finest_voxel)};
    for (size_t t = 0; t < cost->term_count; t++) {
        const bv_box_density term = least_of_term(task, t, shape, centre, work);
        sum.least += bv_max(cost->terms[t].weight * term.least, cost->terms[t].floor);
        sum.is_trilinear &= term.is_trilinear;
    }
    return sum;
}

double bv_corner_density(const bv_task *task, bv_vec corner, size_t *work) {
    static const bv_box_shape POINT = {0};
    return (1 - FLOOR_SLACK) * bv_least_density(task, &POINT, corner, work).least;
}
