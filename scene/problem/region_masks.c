#include "scene/problem/region_masks.h"

#include <string.h>

void bvs_region_masks_release(bvs_region_masks *masks) {
    for (size_t i = 0; masks->items && i < masks->count; i++) {
        bevel_mask_release(masks->items[i]);
    }
    *masks = (bvs_region_masks){0};
}

bevel_volume bvs_public_volume(const bvs_volume *voxels, const char *name) {
    bevel_volume volume;
    bevel_volume_init(&volume, sizeof volume);
    volume.name = name;
    volume.data = voxels->data;
    volume.type = (bevel_voxel_type)voxels->type;
    volume.slope = voxels->slope;
    volume.intercept = voxels->intercept;
    memcpy(volume.shape, voxels->grid.shape, sizeof volume.shape);
    memcpy(volume.affine, voxels->grid.affine, sizeof volume.affine);
    return volume;
}

/* What libbevel calls a bad argument came from the file. */
static bool passes(bevel_error code, const char *where, const bevel_message *why,
                   bvs_error *error) {
    if (code == BEVEL_ERROR_MEMORY) {
        return bvs_fail_memory(error);
    }
    return code == BEVEL_OK ||
           bvs_fail(error, code == BEVEL_ERROR_LIMIT ? BVS_ERROR_LIMIT : BVS_ERROR_INPUT, "%s: %s",
                    where, why->text);
}

/* `airway` is NULL for a plain mask. */
static bevel_mask *load(bvs_region_masks *masks, const bvs_region_mask *entry,
                        const bvs_surface_entry *airway, bvs_error *error) {
    bevel_mask **mask = &masks->items[entry->origin];
    bvs_volume voxels;
    if (*mask) {
        return *mask;
    }
    if (!bvs_mask_read(&entry->source, &voxels, error)) {
        bvs_fail_within(error, "%s", entry->where);
        return NULL;
    }
    char name[BVS_NAME_SIZE];
    bvs_name_after_file(&entry->source, name);
    bvs_warn_of_volume(masks->warnings, entry->where, name, &voxels);
    const bevel_volume volume = bvs_public_volume(&voxels, name);
    bevel_message why;
    const bevel_error code =
        airway ? bevel_mask_create_airway(&volume, airway->has_trachea ? airway->trachea : NULL,
                                          mask, &why)
               : bevel_mask_create(&volume, mask, &why);
    bvs_volume_destroy(&voxels);
    return passes(code, entry->where, &why, error) ? *mask : NULL;
}

bool bvs_load_surface(bvs_region_masks *masks, const bvs_surface_entry *entry,
                      bevel_start_def *start, bvs_error *error) {
    *start = entry->def;
    start->surface =
        load(masks, &entry->mask, start->heading == BEVEL_HEADING_AIRWAY ? entry : NULL, error);
    if (start->surface && entry->within.source.path) {
        start->within_mask = load(masks, &entry->within, NULL, error);
    }
    if (!start->surface || (entry->within.source.path && !start->within_mask)) {
        return false;
    }
    size_t count = 0, total = 0;
    bevel_message why;
    return passes(bevel_start_sites(start, &start->pose, 1, &count, &total, &why), entry->where,
                  &why, error);
}

bool bvs_load_goal_mask(bvs_region_masks *masks, const bvs_goal_entry *entry, bevel_goal_def *goal,
                        bvs_error *error) {
    goal->mask = load(masks, entry->mask, NULL, error);
    goal->depth = entry->depth;
    if (!goal->mask) {
        return false;
    }
    bevel_mask_summary summary = {.size = sizeof summary};
    bevel_mask_summarise(goal->mask, &summary, NULL);
    memcpy(goal->position, summary.centroid, sizeof goal->position);
    bevel_query query;
    bevel_query_init(&query, sizeof query);
    query.goal_defs = goal;
    query.goal_def_count = 1;
    bevel_message why;
    return passes(bevel_query_validate(&query, &why), entry->mask->where, &why, error);
}
