/* Start surfaces at the door: their checks, and their sites. */
#include "capi/core/surface.h"

#include "capi/core/mask.h"
#include "planner/surface/normals.h"
#include "planner/surface/start_check.h"

#define REFUSE(why, ...) (bv_fail(bv_text(why), BV_BAD_ARGUMENT, __VA_ARGS__), false)

static bool check_axis(const bevel_start_def *start, const bv_surface *surface,
                       bevel_message *why) {
    if (start->heading == BEVEL_HEADING_AIRWAY)
        return start->surface->airway.walls ||
               REFUSE(why,
                      "the heading along an airway needs a mask from bevel_mask_create_airway");
    if (start->scope_diameter != 0)
        return REFUSE(why, "scope_diameter needs the heading along an airway");
    return bv_normal_kernel_voxels(surface) <= BV_MAX_KERNEL_VOXELS ||
           REFUSE(why, "a smoothing of %g mm spans over %.0f voxels of %s", start->smoothing,
                  BV_MAX_KERNEL_VOXELS, surface->mask->name);
}

bool bv_read_surface(const bevel_start_def *start, bv_surface *surface, bevel_message *why) {
    *surface = (bv_surface){0};
    if (!start->surface)
        return true;
    *surface = (bv_surface){
        .mask = &start->surface->voxels,
        .max_angle = start->max_angle,
        .smoothing = start->smoothing,
        .outward = start->heading == BEVEL_HEADING_OUT,
        .airway = start->heading == BEVEL_HEADING_AIRWAY ? &start->surface->airway : NULL,
        .scope_diameter = start->scope_diameter,
        .within.radius = start->within_radius,
        .within_mask = start->within_mask ? &start->within_mask->voxels : NULL};
    return bv_check_range("heading", start->heading, BEVEL_HEADING_IN, BEVEL_HEADING_AIRWAY, why) &&
           bv_check_range("max_angle", start->max_angle, 0, BV_PI, why) &&
           bv_check_range("smoothing", start->smoothing, 1e-3, 100, why) &&
           bv_check_range("scope_diameter", start->scope_diameter, 0, 100, why) &&
           bv_read_point("within_centre", start->within_centre, &surface->within.centre, why) &&
           bv_check_range("within_radius", start->within_radius, 0, INFINITY, why) &&
           check_axis(start, surface, why);
}

bool bv_has_surface(const bevel_query *whole) {
    for (size_t s = 0; s < whole->start_def_count; s++)
        if (bv_start_at(whole, s).surface)
            return true;
    return false;
}

static bool is_same_start(const bv_pose *a, const bv_pose *b) {
    const bv_frame first = bv_frame_from_pose(a), second = bv_frame_from_pose(b);
    return bv_distance(first.position, second.position) <= BV_SITE_TOLERANCE &&
           bv_distance(first.tangent, second.tangent) <= BV_SITE_TOLERANCE;
}

bool bv_start_is_offered(const bevel_query *whole, char reason[BV_MESSAGE_SIZE]) {
    const bv_pose start = bv_single_query(whole).start;
    bool is_offered = !bv_has_surface(whole);
    for (size_t s = whole->start_def_count; s-- > 0 && !is_offered;) {
        const bv_query pair = bv_query_pair(whole, s, 0);
        is_offered = pair.surface.mask ? bv_surface_offers(&pair.surface, &start, reason)
                                       : is_same_start(&pair.start, &start);
    }
    return is_offered;
}

static size_t count_sites(const bv_surface *surface) {
    bv_voxel voxels[BV_BRICK_VOXELS];
    size_t total = 0;
    for (int slot = 0; slot < bv_mask_slots(surface->mask); slot++)
        total += (size_t)bv_brick_sites(surface, slot, voxels);
    return total;
}

/* A site without a normal is passed over for the next. */
static size_t spread_sites(const bv_surface *surface, size_t total, bevel_pose *poses,
                           size_t capacity) {
    const double stride = bv_max((double)total / (double)capacity, 1);
    bv_voxel voxels[BV_BRICK_VOXELS];
    size_t seen = 0, count = 0;
    for (int slot = 0; slot < bv_mask_slots(surface->mask) && count < capacity; slot++) {
        const int held = bv_brick_sites(surface, slot, voxels);
        for (int v = 0; v < held && count < capacity; v++) {
            const bv_vec point = bv_voxel_centre(surface->mask, voxels[v]);
            bv_vec axis;
            if ((double)++seen > stride * ((double)count + 0.5) &&
                bv_surface_axis(surface, point, &axis, NULL)) {
                const bv_frame frame = bv_frame_toward(point, axis);
                poses[count++] = bv_public_pose(&frame);
            }
        }
    }
    return count;
}

bevel_error bevel_start_sites(const bevel_start_def *start, bevel_pose *poses, size_t capacity,
                              size_t *count, size_t *total, bevel_message *why) {
    bevel_start_def whole;
    bv_surface surface;
    bevel_start_def_init(&whole, sizeof whole);
    if (bv_read_sized("start", start, &whole, sizeof whole, why) != BEVEL_OK ||
        !bv_read_surface(&whole, &surface, why) || !bv_check_given("count", count, why) ||
        !bv_check_given("total", total, why) ||
        (capacity > 0 && !bv_check_given("poses", poses, why)))
        return BEVEL_ERROR_ARGUMENT;
    *total = surface.mask ? count_sites(&surface) : 1;
    *count = 0;
    if (capacity > 0 && surface.mask)
        *count = spread_sites(&surface, *total, poses, capacity);
    else if (capacity > 0)
        poses[(*count)++] = whole.pose;
    return *total > 0 ? BEVEL_OK : bv_error_from(bv_require_sites(&surface, bv_text(why)), why);
}
