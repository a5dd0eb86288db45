#include "scene/demo/phantom.h"

#include "scene/demo/tree.h"

#include <stdlib.h>

#define HALF_AXES ((bv_vec){52, 58, 80})

static const double SPACING = 0.8;
static const size_t SHAPE[3] = {150, 160, 216};

/* Narrower tubes than these escape segmentation. Such vessels show only in the CT and as risk. */
static const double LEAST_AIRWAY = 1.6, LEAST_VESSEL = 0.8;
static const double NODULE_RADIUS = 4, HALO = 3, SMALL_HALO = 1.2, AIRWAY_WALL = 1;

enum { AIR = -1000, LUNG = -850, TISSUE = 40, NOISE = 12, NOISE_PERIOD = 4093, FULL_RISK = 250 };

/* `gap` is the voxel's distance from the tube's surface: negative inside. */
typedef void (*brush)(bvs_phantom *phantom, size_t voxel, double gap);

static double gap_from(const bvs_tube *tube, bv_vec point) {
    const bv_vec along = bv_sub(tube->to, tube->from);
    const double share = bv_dot(bv_sub(point, tube->from), along) / (bv_dot(along, along) + 1e-12);
    return bv_distance(point, bv_add_scaled(tube->from, along, bv_clamp(share, 0, 1))) -
           tube->radius;
}

/* From the phantom's centre. */
static double coordinate(int axis, size_t index) {
    return SPACING * ((double)index - 0.5 * (double)(SHAPE[axis] - 1));
}

static size_t index_below(int axis, double at) {
    return (size_t)bv_clamp((at - coordinate(axis, 0)) / SPACING, 0, (double)(SHAPE[axis] - 1));
}

static void paint(bvs_phantom *phantom, const bvs_tube *tube, double reach, brush apply) {
    double from[3], to[3];
    size_t low[3], high[3];
    bv_vec_store(tube->from, from);
    bv_vec_store(tube->to, to);
    for (int axis = 0; axis < 3; axis++) {
        low[axis] = index_below(axis, bv_min(from[axis], to[axis]) - tube->radius - reach);
        high[axis] = index_below(axis, bv_max(from[axis], to[axis]) + tube->radius + reach);
    }
    for (size_t k = low[2]; k <= high[2]; k++) {
        for (size_t j = low[1]; j <= high[1]; j++) {
            for (size_t i = low[0]; i <= high[0]; i++) {
                const bv_vec point = {coordinate(0, i), coordinate(1, j), coordinate(2, k)};
                const double gap = gap_from(tube, point);
                if (gap < reach) {
                    apply(phantom, (k * SHAPE[1] + j) * SHAPE[0] + i, gap);
                }
            }
        }
    }
}

/* The share of a voxel that lies within a surface `gap` away. */
static double cover(double gap) {
    return bv_clamp(0.5 - gap / SPACING, 0, 1);
}

static void blend(bvs_phantom *phantom, size_t voxel, double share, double value) {
    int16_t *ct = (int16_t *)phantom->ct.data + voxel;
    *ct = (int16_t)lround(*ct + share * (value - *ct));
}

static void raise_risk(bvs_phantom *phantom, size_t voxel, double gap, double halo) {
    uint8_t *risk = (uint8_t *)phantom->risk.data + voxel;
    const double nearness = bv_clamp(1 - gap / halo, 0, 1);
    *risk = (uint8_t)bv_max(*risk, FULL_RISK * nearness * nearness);
}

static void brush_small_vessel(bvs_phantom *phantom, size_t voxel, double gap) {
    blend(phantom, voxel, cover(gap), TISSUE);
    raise_risk(phantom, voxel, gap, SMALL_HALO);
}

static void brush_vessel(bvs_phantom *phantom, size_t voxel, double gap) {
    blend(phantom, voxel, cover(gap), TISSUE);
    raise_risk(phantom, voxel, gap, HALO);
    if (gap <= 0) {
        bvs_mask_set(&phantom->vessels, voxel);
    }
}

static void brush_airway_wall(bvs_phantom *phantom, size_t voxel, double gap) {
    blend(phantom, voxel, cover(gap), TISSUE);
    if (gap <= 0) {
        bvs_mask_set(&phantom->airways, voxel);
    }
}

static void brush_airway_lumen(bvs_phantom *phantom, size_t voxel, double gap) {
    blend(phantom, voxel, cover(gap + AIRWAY_WALL), AIR);
}

static void brush_nodule(bvs_phantom *phantom, size_t voxel, double gap) {
    blend(phantom, voxel, cover(gap), TISSUE);
    if (gap <= 0) {
        bvs_mask_set(&phantom->nodules, voxel);
    }
}

static void brush_target(bvs_phantom *phantom, size_t voxel, double gap) {
    if (gap <= 0) {
        bvs_mask_set(&phantom->target, voxel);
    }
}

static void paint_lung(bvs_phantom *phantom) {
    size_t voxel = 0;
    for (size_t k = 0; k < SHAPE[2]; k++) {
        for (size_t j = 0; j < SHAPE[1]; j++) {
            for (size_t i = 0; i < SHAPE[0]; i++, voxel++) {
                const bv_vec unit = {coordinate(0, i) / HALF_AXES.x, coordinate(1, j) / HALF_AXES.y,
                                     coordinate(2, k) / HALF_AXES.z};
                const bool is_lung = bv_dot(unit, unit) <= 1;
                ((int16_t *)phantom->ct.data)[voxel] = is_lung ? LUNG : TISSUE;
                if (is_lung) {
                    bvs_mask_set(&phantom->lung, voxel);
                }
            }
        }
    }
}

static void paint_vessels(bvs_phantom *phantom, const bvs_tree *tree) {
    for (size_t i = 0; i < tree->count; i++) {
        const bool is_large = tree->tubes[i].radius >= LEAST_VESSEL;
        paint(phantom, &tree->tubes[i], is_large ? HALO : SMALL_HALO,
              is_large ? brush_vessel : brush_small_vessel);
    }
}

static void paint_airways(bvs_phantom *phantom, const bvs_tree *tree, brush apply) {
    for (size_t i = 0; i < tree->count; i++) {
        if (tree->tubes[i].radius >= LEAST_AIRWAY) {
            paint(phantom, &tree->tubes[i], SPACING, apply);
        }
    }
}

static void paint_trees(bvs_phantom *phantom, bvs_tree *tree) {
    static const bvs_tube artery = {{-62, 14, 20}, {-32, 12, 10}, 5.5};
    static const bvs_tube vein = {{-62, -14, -22}, {-32, -12, -12}, 5.5};
    static const bvs_tube bronchus = {{-62, -2, 34}, {-30, -2, 8}, 6};
    const bv_vec reach = bv_scale(HALF_AXES, 0.97);
    bvs_tree_grow(tree, artery, reach, 1);
    paint_vessels(phantom, tree);
    bvs_tree_grow(tree, vein, reach, 2);
    paint_vessels(phantom, tree);
    bvs_tree_grow(tree, bronchus, bv_scale(HALF_AXES, 0.8), 3);
    paint_airways(phantom, tree, brush_airway_wall);
    paint_airways(phantom, tree, brush_airway_lumen);
}

/* Noise that repeats keeps the file small, and at this period the eye does not see it. */
static void add_noise(bvs_phantom *phantom) {
    int16_t *ct = phantom->ct.data;
    uint64_t seed = 0;
    for (size_t voxel = 0; voxel < bvs_grid_voxels(&phantom->ct.grid); voxel++) {
        seed = voxel % NOISE_PERIOD == 0 ? 4 : seed;
        ct[voxel] = (int16_t)(ct[voxel] + (int)(NOISE * bvs_next_random(&seed)));
    }
}

static bool create_volumes(bvs_phantom *phantom, bvs_error *error) {
    bvs_grid grid = {.shape = {SHAPE[0], SHAPE[1], SHAPE[2]}};
    double centre[3];
    bv_vec_store(BVS_PHANTOM_CENTRE, centre);
    for (int axis = 0; axis < 3; axis++) {
        grid.affine[axis][axis] = SPACING;
        grid.affine[axis][3] = centre[axis] + coordinate(axis, 0);
    }
    return bvs_volume_create(&phantom->lung, &grid, BVS_BIT, error) &&
           bvs_volume_create(&phantom->airways, &grid, BVS_BIT, error) &&
           bvs_volume_create(&phantom->vessels, &grid, BVS_BIT, error) &&
           bvs_volume_create(&phantom->nodules, &grid, BVS_BIT, error) &&
           bvs_volume_create(&phantom->target, &grid, BVS_BIT, error) &&
           bvs_volume_create(&phantom->risk, &grid, BVS_UINT8, error) &&
           bvs_volume_create(&phantom->ct, &grid, BVS_INT16, error);
}

bool bvs_phantom_create(bvs_phantom *phantom, const bv_vec *nodules, size_t nodule_count,
                        bvs_error *error) {
    *phantom = (bvs_phantom){0};
    if (!create_volumes(phantom, error)) {
        return false;
    }
    bvs_tree *tree = malloc(sizeof *tree);
    if (!tree) {
        return bvs_fail_memory(error);
    }
    phantom->risk.slope = 1.0 / FULL_RISK;
    paint_lung(phantom);
    paint_trees(phantom, tree);
    free(tree);
    for (size_t i = 0; i < nodule_count; i++) {
        const bv_vec centre = bv_sub(nodules[i], BVS_PHANTOM_CENTRE);
        const bvs_tube nodule = {centre, centre, NODULE_RADIUS};
        paint(phantom, &nodule, SPACING, brush_nodule);
        if (i == 0) {
            paint(phantom, &nodule, SPACING, brush_target);
        }
    }
    add_noise(phantom);
    return true;
}

void bvs_phantom_destroy(bvs_phantom *phantom) {
    bvs_volume *volumes[] = {&phantom->lung,    &phantom->airways, &phantom->vessels,
                             &phantom->nodules, &phantom->target,  &phantom->risk,
                             &phantom->ct};
    for (size_t i = 0; i < sizeof volumes / sizeof volumes[0]; i++) {
        bvs_volume_destroy(volumes[i]);
    }
}
