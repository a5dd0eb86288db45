#include "planner/reach/labels.h"

#include "planner/surface/walls.h"
#include "planner/world/volume.h"

/* The complement of the `inside` masks, or NULL if the world has none. */
static const bv_mask *outside_of(const bv_world *world) {
    const bv_mask *last = world->mask_count ? world->obstacles[world->mask_count - 1].mask : NULL;
    return last && last->beyond ? last : NULL;
}

/* Cuts a box down to that round the mask's bricks which are not `background`. */
static void clip_to_bricks(const bv_mask *mask, uint32_t background, double low[3],
                           double high[3]) {
    double least[3] = {INFINITY, INFINITY, INFINITY}, most[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (int slot = 0; slot < bv_mask_slots(mask); slot++) {
        if (mask->table[slot] == background)
            continue;
        const int row = slot / mask->bricks[0];
        const int first[3] = {slot % mask->bricks[0] * BV_BRICK, row % mask->bricks[1] * BV_BRICK,
                              row / mask->bricks[1] * BV_BRICK};
        const bv_grid brick =
            bv_grid_window(&mask->grid, first, (const int[3]){BV_BRICK, BV_BRICK, BV_BRICK});
        for (int corner = 0; corner < 8; corner++) {
            double point[3];
            bv_vec_store(bv_grid_corner(&brick, corner), point);
            for (int a = 0; a < 3; a++) {
                least[a] = bv_min(least[a], point[a]);
                most[a] = bv_max(most[a], point[a]);
            }
        }
    }
    for (int a = 0; a < 3; a++) {
        low[a] = bv_max(low[a], least[a]);
        high[a] = bv_min(high[a], most[a]);
    }
}

static bv_status refuse_empty(const bv_mask *outside, const bv_mask *within, double spacing,
                              char *why) {
    return bv_fail(why, BV_BAD_ARGUMENT, "at a spacing of %g mm, no voxel has its centre in %s%s%s",
                   spacing, within ? within->name : "", within && outside ? " and in " : "",
                   outside ? "the `inside` masks" : "");
}

static bv_status place_grid(bv_labels *labels, const bv_task *task, const bv_mask *within,
                            size_t most_voxels, char *why) {
    const bv_mask *outside = outside_of(task->world);
    const double range = outside || within ? INFINITY : task->length + labels->tolerance;
    double start[3], low[3], high[3], sizes[3], affine[3][4] = {{0}};
    bv_vec_store(task->start.position, start);
    for (int a = 0; a < 3; a++) {
        low[a] = start[a] - range;
        high[a] = start[a] + range;
    }
    if (outside)
        clip_to_bricks(outside, BV_FULL_BRICK, low, high);
    if (within)
        clip_to_bricks(within, BV_EMPTY_BRICK, low, high);
    for (int a = 0; a < 3; a++) {
        if (!(low[a] <= high[a]))
            return refuse_empty(outside, within, labels->spacing, why);
        const double first = floor(low[a] / labels->spacing);
        sizes[a] = ceil(high[a] / labels->spacing) - first + 1;
        affine[a][a] = labels->spacing;
        affine[a][3] = (float)(first * labels->spacing);
    }
    if (bv_max(bv_max(sizes[0], sizes[1]), sizes[2]) > BV_MAX_VOLUME_AXIS ||
        sizes[0] * sizes[1] * sizes[2] > (double)most_voxels)
        return bv_fail(
            why, BV_PAST_LIMIT,
            "a spacing of %g mm makes %.0f x %.0f x %.0f voxels, past the limit of %d an "
            "axis and, in this much memory, %zu in all",
            labels->spacing, sizes[0], sizes[1], sizes[2], BV_MAX_VOLUME_AXIS, most_voxels);
    bv_grid_init(&labels->grid, (const int[3]){(int)sizes[0], (int)sizes[1], (int)sizes[2]},
                 (const double(*)[4])affine);
    return BV_OK;
}

bv_status bv_labels_init(bv_labels *labels, const bv_task *task, const bv_mask *within,
                         double spacing, double tolerance, size_t most_voxels, bv_ledger *ledger,
                         char *why) {
    /* A NIfTI file holds the affine in single precision, and must place each centre exactly. */
    *labels = (bv_labels){.spacing = (float)spacing, .tolerance = tolerance};
    bv_status status = place_grid(labels, task, within, most_voxels, why);
    if (status == BV_OK)
        labels->values = bv_allocate(ledger, bv_labels_size(labels), 1, &status);
    if (status != BV_OK)
        return status;
    const bv_mask *outside = outside_of(task->world);
    uint8_t *value = labels->values;
    for (int k = 0; k < labels->grid.shape[2]; k++)
        for (int j = 0; j < labels->grid.shape[1]; j++)
            for (int i = 0; i < labels->grid.shape[0]; i++) {
                const bv_vec centre = bv_grid_centre(&labels->grid, i, j, k);
                const bool is_asked = (!within || bv_mask_holds(within, centre)) &&
                                      (!outside || !bv_mask_holds(outside, centre));
                *value = is_asked ? BV_UNDECIDED : BV_UNASKED;
                labels->counts[*value++]++;
            }
    return labels->counts[BV_UNDECIDED] > 0 ? BV_OK : refuse_empty(outside, within, spacing, why);
}

void bv_labels_indices(const bv_labels *labels, size_t voxel, int indices[3]) {
    for (int a = 0; a < 3; a++) {
        indices[a] = (int)(voxel % (size_t)labels->grid.shape[a]);
        voxel /= (size_t)labels->grid.shape[a];
    }
}

bv_goal bv_labels_goal(const bv_labels *labels, size_t voxel) {
    int at[3];
    bv_labels_indices(labels, voxel, at);
    const bv_vec centre = bv_grid_centre(&labels->grid, at[0], at[1], at[2]);
    return bv_goal_part(&(bv_goal){0}, (bv_sphere){centre, labels->tolerance});
}

bool bv_labels_find(const bv_labels *labels, bv_vec point, size_t *voxel) {
    double at[3];
    bv_vec_store(bv_grid_index(&labels->grid, point), at);
    for (int a = 0; a < 3; a++) {
        at[a] = floor(at[a] + 0.5);
        if (!(at[a] >= 0 && at[a] < labels->grid.shape[a]))
            return false;
    }
    *voxel = bv_labels_voxel(labels, (int)at[0], (int)at[1], (int)at[2]);
    return true;
}

bv_voxel_box bv_labels_around(const bv_labels *labels, const int indices[3], int steps) {
    bv_voxel_box box;
    for (int a = 0; a < 3; a++) {
        const int last = labels->grid.shape[a] - 1;
        box.low[a] = indices[a] > steps ? indices[a] - steps : 0;
        box.high[a] = indices[a] + steps < last ? indices[a] + steps : last;
    }
    return box;
}
