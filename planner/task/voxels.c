#include "planner/task/voxels.h"

#define ALWAYS static inline __attribute__((always_inline))

/* Keeps indices within an int. No voxel that a needle can come near is farther out. */
#define FAR_INDEX 1e9

/* A box with more voxels than this along an axis is searched by halves, the nearer first, so that
 * tiny voxels under a wide needle cost about their surface and not their volume. */
enum { WIDEST_SCAN = 4 * BV_BRICK };

/* After this many contacts a span looks only for a nearer one. */
enum { MOST_CONTACTS = 20000 };

typedef struct box {
    int low[3], high[3];
} box;

/* A ball that holds every voxel of interest. A visitor may shrink it. */
typedef struct visit {
    const bv_task *task;
    const bv_layer *layer;
    double inflation; /* with the layer's margin */
    bv_vec centre;
    double radius;
    const bv_span *span;
    bv_contact *contact;
    bv_span_contact *nearest;
    double reach; /* the greatest clearance of interest to a span */
    int noted;
} visit;

/* Returns false to stop. `centre` is the layer's own centre for the voxel. */
typedef bool (*visitor)(visit *state, const int voxel[3], bv_vec centre);

/* The voxels that may be within `reach` of the segment from a to b. */
static box box_around(const bv_mask *mask, bv_vec a, bv_vec b, double reach) {
    double from[3], to[3];
    bv_vec_store(bv_grid_index(&mask->grid, a), from);
    bv_vec_store(bv_grid_index(&mask->grid, b), to);
    box found;
    for (int axis = 0; axis < 3; axis++) {
        const double pad = reach * mask->grid.index_per_mm[axis] + 1e-6;
        const double first = mask->beyond ? -FAR_INDEX : 0;
        const double last = mask->beyond ? FAR_INDEX : mask->grid.shape[axis] - 1;
        const double low = bv_clamp(bv_min(from[axis], to[axis]) - pad, first, last + 1);
        const double high = bv_clamp(bv_max(from[axis], to[axis]) + pad, first - 1, last);
        found.low[axis] = (int)low + ((int)low < low);
        found.high[axis] = (int)high - ((int)high > high);
    }
    return found;
}

/* The voxels from *first to *last of brick number `brick` are those within low..high. */
ALWAYS void clip(int brick, int low, int high, int *first, int *last) {
    const int base = brick * BV_BRICK;
    *first = low > base ? low - base : 0;
    *last = high < base + BV_BRICK ? high - base : BV_BRICK - 1;
}

ALWAYS bool visit_brick(visit *state, const box *within, const int at[3], const bv_brick_bits *bits,
                        visitor consider) {
    const bv_grid *grid = &state->layer->any.grid;
    const bv_vec corner =
        bv_grid_centre(grid, at[0] * BV_BRICK, at[1] * BV_BRICK, at[2] * BV_BRICK);
    bv_vec axes[3];
    int first[3], last[3];
    for (int a = 0; a < 3; a++) {
        axes[a] = (bv_vec){grid->to_world[0][a], grid->to_world[1][a], grid->to_world[2][a]};
        clip(at[a], within->low[a], within->high[a], &first[a], &last[a]);
    }
    const bv_vec middle = bv_add_scaled(corner, bv_add(bv_add(axes[0], axes[1]), axes[2]), 3.5);
    const bv_vec gap = bv_sub(middle, state->centre);
    const double touching = state->radius + 7 * grid->voxel_radius;
    if (bv_dot(gap, gap) > touching * touching)
        return true;

    const uint64_t columns = (0xffU >> (7 - last[0]) & 0xffU << first[0]) * 0x0101010101010101ULL;
    const uint64_t window = columns & UINT64_MAX >> 8 * (7 - last[1]) & UINT64_MAX << 8 * first[1];
    for (int k = first[2]; k <= last[2]; k++) {
        const bv_vec slice = bv_add_scaled(corner, axes[2], k);
        for (uint64_t left = bits->slice[k] & window; left != 0; left &= left - 1) {
            const int bit = __builtin_ctzll(left), i = bit & 7, j = bit >> 3;
            const bv_vec centre = bv_add_scaled(bv_add_scaled(slice, axes[1], j), axes[0], i);
            const bv_vec offset = bv_sub(centre, state->centre);
            if (bv_dot(offset, offset) > state->radius * state->radius)
                continue;
            const int voxel[3] = {at[0] * BV_BRICK + i, at[1] * BV_BRICK + j, at[2] * BV_BRICK + k};
            if (!consider(state, voxel, centre))
                return false;
        }
    }
    return true;
}

static bool overlaps_grid(const box *within, const bv_grid *grid) {
    for (int a = 0; a < 3; a++)
        if (within->high[a] < 0 || within->low[a] >= grid->shape[a])
            return false;
    return true;
}

/* How far a box is at least from the voxels of interest: positive if it holds none of them. */
static double box_gap(const visit *state, const box *within) {
    const bv_layer *layer = state->layer;
    const bv_grid *grid = &layer->any.grid;
    double middle[3], edges = 0, widest = 0;
    for (int a = 0; a < 3; a++) {
        const double side = (double)within->high[a] - within->low[a];
        middle[a] = within->low[a] + side / 2;
        edges += side * grid->spacing[a];
        widest = bv_max(widest, side);
    }
    const bv_vec centre = bv_affine_apply(grid->to_world, bv_vec_from(middle));
    const double radius = bv_min(edges / 2, widest * grid->voxel_radius) + layer->slack + BV_SAFETY;
    const double from_entry = bv_distance(centre, state->task->query.entry_position) + radius;
    bool may_hold = false;
    for (uint64_t left = layer->members; left != 0; left &= left - 1) {
        const bv_obstacle *member = &state->task->world->obstacles[__builtin_ctzll(left)];
        may_hold |= from_entry >= member->entry_clearing &&
                    (member->mask->beyond || overlaps_grid(within, grid));
    }
    if (!may_hold)
        return INFINITY;
    if (!state->span)
        return bv_distance(centre, state->centre) - radius - state->radius;
    return sqrt(bv_span_squared_distance(state->span, centre)) - radius -
           (state->inflation + grid->voxel_radius + state->reach);
}

static box box_of_brick(const int at[3]) {
    box found;
    for (int a = 0; a < 3; a++) {
        found.low[a] = at[a] * BV_BRICK;
        found.high[a] = found.low[a] + BV_BRICK - 1;
    }
    return found;
}

/* `sift` spends a closer look on each brick before its voxels. */
ALWAYS bool scan_box(visit *state, const box *within, bool sift, visitor consider) {
    const bv_mask *any = &state->layer->any;
    for (int z = within->low[2] >> 3; z <= within->high[2] >> 3; z++)
        for (int y = within->low[1] >> 3; y <= within->high[1] >> 3; y++)
            for (int x = within->low[0] >> 3; x <= within->high[0] >> 3; x++) {
                const uint32_t brick = bv_mask_brick(any, x, y, z);
                if (brick == BV_EMPTY_BRICK)
                    continue;
                const int at[3] = {x, y, z};
                const box whole = box_of_brick(at);
                if (sift && box_gap(state, &whole) > 0)
                    continue;
                if (!visit_brick(state, within, at, &any->store[brick], consider))
                    return false;
            }
    return true;
}

/* The longest axis that is too wide to scan, or -1. */
ALWAYS int axis_to_halve(const bv_grid *grid, const box *within) {
    int axis = -1;
    double longest = 0;
    for (int a = 0; a < 3; a++) {
        const int side = within->high[a] - within->low[a];
        if (side >= WIDEST_SCAN && side * grid->spacing[a] > longest) {
            longest = side * grid->spacing[a];
            axis = a;
        }
    }
    return axis;
}

static bool visit_halves(visit *state, const box *within, visitor consider) {
    const int axis = axis_to_halve(&state->layer->any.grid, within);
    if (axis < 0)
        return scan_box(state, within, true, consider);
    box halves[2] = {*within, *within};
    const int middle = within->low[axis] + (within->high[axis] - within->low[axis]) / 2;
    halves[1].low[axis] = (middle >> 3) * BV_BRICK;
    halves[0].high[axis] = halves[1].low[axis] - 1;
    const double gaps[2] = {box_gap(state, &halves[0]), box_gap(state, &halves[1])};
    const int nearer = gaps[1] < gaps[0];
    if (gaps[nearer] > 0)
        return true;
    /* The nearer half may narrow the search. */
    return visit_halves(state, &halves[nearer], consider) &&
           (box_gap(state, &halves[!nearer]) > 0 ||
            visit_halves(state, &halves[!nearer], consider));
}

ALWAYS bool visit_box(visit *state, const box *within, visitor consider) {
    for (int a = 0; a < 3; a++)
        if (within->low[a] > within->high[a])
            return true;
    return axis_to_halve(&state->layer->any.grid, within) < 0
               ? scan_box(state, within, false, consider)
               : visit_halves(state, within, consider);
}

/* Whether the mask has this voxel as an obstacle, and then where exactly it puts it. */
static bool is_obstacle(const bv_task *task, const bv_obstacle *member, const int voxel[3],
                        bv_vec *centre) {
    const bv_mask *mask = member->mask;
    if (!bv_mask_is_set(mask, voxel[0], voxel[1], voxel[2]))
        return false;
    *centre = bv_grid_centre(&mask->grid, voxel[0], voxel[1], voxel[2]);
    const bv_vec offset = bv_sub(*centre, task->query.entry_position);
    return bv_dot(offset, offset) >= member->entry_clearing * member->entry_clearing;
}

static bool span_misses_voxel(visit *state, const int voxel[3], bv_vec centre) {
    const bv_task *task = state->task;
    const double spared = state->inflation + BV_SAFETY;
    const double loose = spared + state->layer->any.grid.voxel_radius + state->layer->slack;
    if (bv_span_squared_distance(state->span, centre) > loose * loose)
        return true;
    for (uint64_t left = state->layer->members; left != 0; left &= left - 1) {
        const bv_obstacle *member = &task->world->obstacles[__builtin_ctzll(left)];
        const double keep = spared + member->mask->grid.voxel_radius;
        if (is_obstacle(task, member, voxel, &centre) &&
            bv_span_squared_distance(state->span, centre) < keep * keep)
            return false;
    }
    return true;
}

ALWAYS bool visit_span(visit *state, const bv_task_layer *layer, visitor consider) {
    const bv_span *span = state->span;
    const bv_vec a = span->start.position, b = span->end.position;
    const double reach = layer->keep + layer->layer->slack + state->reach;
    state->layer = layer->layer;
    state->inflation = layer->inflation;
    state->centre = bv_scale(bv_add(a, b), 0.5);
    state->radius = reach + span->length / 2;
    const box within =
        box_around(&layer->layer->any, a, b, reach + bv_sagitta(span->curvature, span->length));
    return visit_box(state, &within, consider);
}

bool bv_voxels_miss(const bv_task *task, const bv_task_layer *layer, const bv_span *span) {
    visit state = {.task = task, .span = span, .reach = 2 * BV_SAFETY};
    return visit_span(&state, layer, span_misses_voxel);
}

static bool note_voxel(visit *state, const int voxel[3], bv_vec centre) {
    const bv_task *task = state->task;
    const bv_span *span = state->span;
    const double loose =
        state->inflation + state->reach + state->layer->any.grid.voxel_radius + state->layer->slack;
    if (bv_span_squared_distance(span, centre) > loose * loose)
        return true;
    for (uint64_t left = state->layer->members; left != 0; left &= left - 1) {
        const bv_obstacle *member = &task->world->obstacles[__builtin_ctzll(left)];
        if (!is_obstacle(task, member, voxel, &centre))
            continue;
        /* Only the clearance need be exact: a parabola places the nearest point well enough. */
        const bv_vec offset = bv_sub(centre, span->start.position);
        const double inward = bv_min(span->curvature * bv_dot(offset, span->start.normal), 0.5);
        const double depth =
            bv_clamp(bv_dot(offset, span->start.tangent) / (1 - inward), 0, span->length);
        const bv_vec away = bv_add_scaled(bv_sub(bv_scale(span->start.tangent, depth), offset),
                                          span->start.normal, span->curvature * depth * depth / 2);
        const double distance = sqrt(bv_span_squared_distance(span, centre));
        const double clearance = distance - state->inflation - member->mask->grid.voxel_radius;
        bv_note_contact(
            span, (bv_span_contact){depth, clearance, bv_scale(away, 1 / bv_max(distance, 0.01))},
            state->nearest);
        if (state->noted < MOST_CONTACTS)
            state->noted++;
        else
            state->reach = bv_min(state->reach, clearance);
    }
    return true;
}

void bv_voxels_near_span(const bv_task *task, const bv_task_layer *layer, const bv_span *span,
                         double reach, bv_span_contact nearest[BV_MAX_SPAN_CONTACTS]) {
    visit state = {.task = task, .span = span, .nearest = nearest, .reach = reach};
    visit_span(&state, layer, note_voxel);
}

static bool lower_contact(visit *state, const int voxel[3], bv_vec centre) {
    const bv_task *task = state->task;
    for (uint64_t left = state->layer->members; left != 0; left &= left - 1) {
        const int number = __builtin_ctzll(left);
        const bv_obstacle *member = &task->world->obstacles[number];
        if (!is_obstacle(task, member, voxel, &centre))
            continue;
        const bv_vec offset = bv_sub(state->centre, centre);
        const double distance = bv_norm(offset);
        const double clearance = distance - state->inflation - member->mask->grid.voxel_radius;
        if (clearance < state->contact->clearance) {
            *state->contact =
                (bv_contact){clearance, bv_scale(offset, distance > 0 ? 1 / distance : 0), number};
            state->radius = bv_min(state->radius, distance + 2 * state->layer->slack);
        }
    }
    return true;
}

static double tabulated_distance(const bv_task *task, const bv_task_layer *layer, bv_vec point) {
    bv_points points;
    float squares[BV_WIDEST];
    bv_points_set(task, &points, 0, point);
    bv_points_pad(&points, 1);
    task->kernels->squared_distances(&layer->sampler, &points, 1, squares);
    return sqrtf(squares[0]);
}

void bv_voxels_nearest(const bv_task *task, const bv_task_layer *layer, bv_vec point,
                       bv_contact *contact) {
    const bv_mask *any = &layer->layer->any;
    double searched = tabulated_distance(task, layer, point) - layer->blur;
    double farthest = INFINITY;
    if (!any->beyond)
        farthest = bv_distance(point, bv_grid_corner(&any->grid, 0)) +
                   2 * any->grid.voxel_radius *
                       (any->grid.shape[0] + any->grid.shape[1] + any->grid.shape[2]);
    /* The tabulated distance is nearly always close, so widen the search from there. */
    double widening = 0.4 * any->grid.voxel_radius;
    for (;;) {
        const double wanted =
            bv_min(contact->clearance + layer->keep + layer->layer->slack, farthest);
        if (searched >= wanted)
            return;
        searched = bv_min(bv_max(searched, 0) + widening, wanted);
        widening *= 3;
        visit state = {.task = task,
                       .layer = layer->layer,
                       .inflation = layer->inflation,
                       .centre = point,
                       .radius = searched,
                       .contact = contact};
        const box within = box_around(any, point, point, searched);
        visit_box(&state, &within, lower_contact);
    }
}
