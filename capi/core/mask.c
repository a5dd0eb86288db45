#include "capi/core/mask.h"

#include "capi/core/volume.h"
#include "planner/base/memory.h"
#include "planner/surface/walls.h"

struct bv_prepared_goal {
    bv_goal_mask *goal;
    struct bv_prepared_goal *next;
};

static void include_point(bevel_mask_summary *summary, bv_vec centre) {
    const double point[3] = {centre.x, centre.y, centre.z};
    summary->voxels++;
    for (int a = 0; a < 3; a++) {
        summary->centroid[a] += point[a];
        summary->low[a] = bv_min(summary->low[a], point[a]);
        summary->high[a] = bv_max(summary->high[a], point[a]);
    }
}

static bevel_mask_summary summary_of(const bv_mask *voxels) {
    bevel_mask_summary whole = {.name = voxels->name,
                                .low = {INFINITY, INFINITY, INFINITY},
                                .high = {-INFINITY, -INFINITY, -INFINITY}};
    memcpy(whole.affine, voxels->grid.to_world, sizeof whole.affine);
    bv_voxel set[BV_BRICK_VOXELS];
    for (int slot = 0; slot < bv_mask_slots(voxels); slot++)
        for (int v = bv_brick_voxels(voxels, slot, set); v-- > 0;)
            include_point(&whole, bv_voxel_centre(voxels, set[v]));
    for (int a = 0; a < 3; a++) {
        whole.shape[a] = (size_t)voxels->grid.shape[a];
        whole.centroid[a] /= bv_max((double)whole.voxels, 1);
    }
    return whole;
}

static bevel_error create(const bevel_volume *volume, bool is_airway, const bv_vec *trachea,
                          bevel_mask **mask, bevel_message *why) {
    if (!bv_check_given("mask", mask, why))
        return BEVEL_ERROR_ARGUMENT;
    *mask = NULL;
    bv_volume voxels;
    const bevel_error error = bv_read_volume(volume, "an unnamed mask", &voxels, why);
    if (error)
        return error;
    bv_status status = BV_OK;
    bevel_mask *made = bv_allocate_zeroed(NULL, 1, sizeof *made, &status);
    if (made) {
        atomic_init(&made->references, 1);
        status = bv_mask_from_volume(&made->voxels, &voxels, bv_text(why));
    }
    if (status == BV_OK && is_airway)
        status = bv_airway_init(&made->airway, &made->voxels, trachea, bv_text(why));
    if (status == BV_OK) {
        made->summary = summary_of(&made->voxels);
        *mask = made;
    } else {
        bevel_mask_release(made);
    }
    return bv_error_from(status, why);
}

bevel_error bevel_mask_create(const bevel_volume *volume, bevel_mask **mask, bevel_message *why) {
    return create(volume, false, NULL, mask, why);
}

bevel_error bevel_mask_create_airway(const bevel_volume *volume, const double trachea[3],
                                     bevel_mask **mask, bevel_message *why) {
    bv_vec point;
    if (trachea && !bv_read_point("trachea", trachea, &point, why))
        return BEVEL_ERROR_ARGUMENT;
    return create(volume, true, trachea ? &point : NULL, mask, why);
}

bevel_mask *bevel_mask_retain(bevel_mask *mask) {
    if (mask)
        atomic_fetch_add(&mask->references, 1);
    return mask;
}

void bevel_mask_release(bevel_mask *mask) {
    if (!mask || atomic_fetch_sub(&mask->references, 1) > 1)
        return;
    for (struct bv_prepared_goal *prepared = mask->goals, *next; prepared; prepared = next) {
        next = prepared->next;
        bv_goal_mask_destroy(prepared->goal);
        bv_release(prepared);
    }
    bv_airway_destroy(&mask->airway);
    bv_mask_destroy(&mask->voxels);
    bv_release(mask);
}

bevel_error bevel_mask_summarise(const bevel_mask *mask, bevel_mask_summary *summary,
                                 bevel_message *why) {
    if (!bv_check_given("mask", mask, why))
        return BEVEL_ERROR_ARGUMENT;
    bevel_mask_summary whole = mask->summary;
    return bv_write_sized("summary", summary, &whole, sizeof whole, why);
}

int bevel_mask_contains(const bevel_mask *mask, const double point[3]) {
    return mask && point && bv_mask_holds(&mask->voxels, bv_vec_from(point));
}

const bv_goal_mask *bv_prepared_goal(const bevel_mask *mask, double depth) {
    const struct bv_prepared_goal *prepared = mask->goals;
    while (prepared && prepared->goal->depth != depth)
        prepared = prepared->next;
    return prepared ? prepared->goal : NULL;
}

/* Two threads may each prepare one depth. The two goals are equal, so either will do. */
bv_status bv_prepare_goal(bevel_mask *mask, double depth, char *why) {
    if (bv_prepared_goal(mask, depth))
        return BV_OK;
    bv_status status = BV_OK;
    struct bv_prepared_goal *prepared = bv_allocate_zeroed(NULL, 1, sizeof *prepared, &status);
    if (prepared)
        status = bv_goal_mask_create(&mask->voxels, depth, &prepared->goal, why);
    if (status != BV_OK) {
        bv_release(prepared);
        return status;
    }
    prepared->next = mask->goals;
    while (!atomic_compare_exchange_weak(&mask->goals, &prepared->next, prepared))
        continue;
    return BV_OK;
}

static bv_status hold(bv_held_masks *held, bevel_mask *mask) {
    if (!mask)
        return BV_OK;
    bv_status status = BV_OK;
    bevel_mask **masks =
        bv_grow(NULL, held->masks, &held->capacity, held->count + 1, sizeof(bevel_mask *), &status);
    if (masks) {
        held->masks = masks;
        masks[held->count++] = bevel_mask_retain(mask);
    }
    return status;
}

bv_status bv_hold_masks(bv_held_masks *held, const bevel_query *whole) {
    bv_status status = BV_OK;
    for (size_t s = 0; s < whole->start_def_count && status == BV_OK; s++) {
        const bevel_start_def start = bv_start_at(whole, s);
        status = hold(held, start.surface);
        status = status == BV_OK ? hold(held, start.within_mask) : status;
    }
    for (size_t g = 0; g < whole->goal_def_count && status == BV_OK; g++)
        status = hold(held, bv_goal_at(whole, g).mask);
    return status;
}

void bv_release_masks(bv_held_masks *held) {
    while (held->count > 0)
        bevel_mask_release(held->masks[--held->count]);
    bv_release(held->masks);
    *held = (bv_held_masks){0};
}
