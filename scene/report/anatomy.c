#include "scene/report/anatomy.h"

#include "scene/parallel.h"
#include "scene/problem/contents.h"
#include "scene/report/page.h"

#include <stdatomic.h>
#include <stdlib.h>

/* Each voxel in or beside a solid costs a distance query. */
static const double SOLID_VOXELS = 2e6, FINEST_SPACING = 0.3;

static bool is_solid(const bvs_part *part) {
    return part->kind == BVS_PART_MESH || part->kind == BVS_PART_CONVEX;
}

static json_t *part_json(const bvs_part *part, size_t index) {
    json_t *object =
        json_pack("{so ss sb}", "name", bvs_page_text(part->name), "kind",
                  bvs_part_kind_name(part->kind), "inside", part->role == BVS_ROLE_INSIDE);
    if (part->kind == BVS_PART_MASK || is_solid(part)) {
        bvs_json_set(&object, "volume", json_integer((json_int_t)index));
        return object;
    }
    bvs_json_set(&object, "centre", bvs_json_numbers(part->centre.position, 3));
    if (part->kind == BVS_PART_BOX) {
        bvs_json_set(&object, "quaternion", bvs_json_numbers(part->centre.quaternion, 4));
        bvs_json_set(&object, "half_extents", bvs_json_numbers(part->half_extents, 3));
        return object;
    }
    const double *to = part->kind == BVS_PART_CAPSULE ? part->to : part->centre.position;
    bvs_json_set(&object, "to", bvs_json_numbers(to, 3));
    bvs_json_set(&object, "radius", json_real(part->radius));
    return object;
}

/* NULL for a goal that has none. */
static const bvs_volume_source *target_of(const bvs_goal_entry *goal, size_t *origin) {
    *origin = goal->mask ? goal->mask->origin : goal->place.origin;
    return goal->mask                               ? &goal->mask->source
           : goal->place.kind == BVS_PLACE_CENTROID ? &goal->place.source
                                                    : NULL;
}

/* For each origin, its source if it is a target. To give to free(); NULL if out of memory. */
static bvs_volume_source *find_targets(const bvs_problem *problem) {
    bvs_volume_source *sources = calloc(problem->origin_count + 1, sizeof *sources);
    for (size_t i = 0; sources && i < problem->query_count; i++) {
        for (size_t k = 0, origin; k < problem->queries[i].goal_count; k++) {
            const bvs_volume_source *source = target_of(&problem->queries[i].goals[k], &origin);
            if (source) {
                sources[origin] = *source;
            }
        }
    }
    return sources;
}

json_t *bvs_targets_json(const bvs_problem *problem, size_t query) {
    json_t *list = json_array();
    for (size_t k = 0, origin; k < problem->queries[query].goal_count; k++) {
        if (target_of(&problem->queries[query].goals[k], &origin)) {
            bvs_json_append(&list,
                            json_integer((json_int_t)problem->part_count + (json_int_t)origin));
        }
    }
    return list;
}

json_t *bvs_anatomy_json(const bvs_problem *problem) {
    bvs_volume_source *targets = find_targets(problem);
    json_t *list = targets ? json_array() : NULL;
    for (size_t i = 0; i < problem->part_count; i++) {
        if (problem->parts[i].role != BVS_ROLE_COST) {
            bvs_json_append(&list, part_json(&problem->parts[i], i));
        }
    }
    for (size_t i = 0; targets && i < problem->origin_count; i++) {
        if (targets[i].path) {
            char name[BVS_NAME_SIZE];
            bvs_name_after_file(&targets[i], name);
            bvs_json_append(&list, json_pack("{so ss sb sI}", "name", bvs_page_text(name), "kind",
                                             "mask", "target", 1, "volume",
                                             (json_int_t)problem->part_count + (json_int_t)i));
        }
    }
    free(targets);
    return list;
}

static void copy_row(const bvs_volume *mask, size_t from, size_t count, bvs_volume *crop,
                     size_t to) {
    const size_t end = from + count;
    for (size_t at = bvs_mask_find(mask, from, end, true); at < end;
         at = bvs_mask_find(mask, at, end, true)) {
        for (const size_t stop = bvs_mask_find(mask, at, end, false); at < stop; at++) {
            bvs_mask_set(crop, to + at - from);
        }
    }
}

static bool crop_mask(const bvs_volume *mask, bvs_box region, bvs_volume *crop, bvs_error *error) {
    size_t first[3], end[3];
    if (!bvs_region_voxels(region, &mask->grid, first, end)) {
        return true;
    }
    /* Rows of whole bytes are like their neighbours, and so compress far better. */
    const size_t width = end[0] - first[0];
    const size_t padded[3] = {(width + 7) / 8 * 8, end[1] - first[1], end[2] - first[2]};
    const bvs_grid grid =
        bvs_grid_window(&mask->grid, (bv_vec){first[0], first[1], first[2]}, padded);
    if (!bvs_volume_create(crop, &grid, BVS_BIT, error)) {
        return false;
    }
    const size_t *shape = mask->grid.shape;
    for (size_t k = first[2], to = 0; k < end[2]; k++) {
        for (size_t j = first[1]; j < end[1]; j++, to += grid.shape[0]) {
            copy_row(mask, first[0] + shape[0] * (j + shape[1] * k), width, crop, to);
        }
    }
    return true;
}

/* Voxels within half their width of the solid are set, so that a thin wall shows no holes. */
static void fill_row(bvs_solid *solid, bvs_volume *mask, size_t j, size_t k) {
    const bvs_grid *grid = &mask->grid;
    const double spacing = grid->affine[0][0];
    for (size_t i = 0; i < grid->shape[0];) {
        double point[3], distance = 0;
        bv_vec_store(bvs_grid_point(grid, i, j, k), point);
        bvs_solid_distances(solid, point, 1, &distance);
        if (distance <= spacing / 2) {
            bvs_mask_set(mask, i + grid->shape[0] * (j + grid->shape[1] * k));
        }
        i += (size_t)bv_clamp(distance / spacing - 0.5, 1, BVS_MAX_AXIS);
    }
}

static bool voxelise(bvs_solid *solid, bvs_box region, double budget, bvs_volume *mask,
                     bvs_error *error) {
    const bvs_solid_summary summary = bvs_solid_summarise(solid);
    const bvs_box own = bvs_box_grown((bvs_box){summary.low, summary.high}, 1);
    region =
        (bvs_box){bvs_upper_corner(region.low, own.low), bvs_lower_corner(region.high, own.high)};
    const double volume = bvs_region_volume(region);
    if (volume == 0) {
        return true;
    }
    const bvs_grid grid = bvs_region_grid(region, bv_max(FINEST_SPACING, cbrt(volume / budget)));
    if (!bvs_volume_create(mask, &grid, BVS_BIT, error)) {
        return false;
    }
    for (size_t k = 0; k < grid.shape[2]; k++) {
        for (size_t j = 0; j < grid.shape[1]; j++) {
            fill_row(solid, mask, j, k);
        }
    }
    return true;
}

typedef struct masking {
    const bvs_problem *problem;
    bvs_volume_source *targets;
    bvs_box region;
    double budget; /* of voxels, for each solid */
    bvs_volume *masks;
    atomic_bool failed;
    bvs_error *error; /* for the job that sets `failed` */
} masking;

static void make_mask(void *context, size_t index, int worker) {
    (void)worker;
    masking *work = context;
    const size_t parts = work->problem->part_count;
    const bvs_part target = {.kind = BVS_PART_MASK,
                             .where = "a target",
                             .source = work->targets[index < parts ? 0 : index - parts]};
    const bvs_part *part = index < parts ? &work->problem->parts[index] : &target;
    if (work->failed || !(is_solid(part) || (part->kind == BVS_PART_MASK && part->source.path))) {
        return;
    }
    bvs_content content;
    bvs_error error;
    bvs_volume *mask = &work->masks[index];
    const bool made =
        bvs_content_read(part, &content, &error) &&
        (content.solid ? voxelise(content.solid, work->region, work->budget, mask, &error)
                       : crop_mask(&content.volume, work->region, mask, &error));
    bvs_content_destroy(&content);
    if (!made && !atomic_exchange(&work->failed, true)) {
        *work->error = error;
    }
}

bool bvs_anatomy_masks(const bvs_problem *problem, bvs_box region, bvs_volume *masks,
                       bvs_error *error) {
    double solids = 0;
    for (size_t i = 0; i < problem->part_count; i++) {
        solids += is_solid(&problem->parts[i]);
    }
    masking work = {
        problem, find_targets(problem), region, SOLID_VOXELS / bv_max(2, solids), masks, false,
        error};
    if (!work.targets) {
        return bvs_fail_memory(error);
    }
    const size_t count = bvs_anatomy_volume_count(problem);
    bvs_parallel_for(bvs_worker_count(0, count), count, make_mask, &work);
    free(work.targets);
    return !work.failed;
}
