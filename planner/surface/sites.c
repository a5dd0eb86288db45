#include "planner/surface/sites.h"

#include "planner/surface/airway.h"
#include "planner/surface/start_check.h"

/* In mm: far above rounding and BV_SITE_TOLERANCE, so that a plan on the edge is never refuted. */
#define EDGE 2e-5

enum { SLOTS_PER_STEP = 2048, SITES_PER_STEP = 4096, SITES_PER_NODE = 24 };

/* A packed cone holds its axis in three 16-bit fields, and in the fourth 1 plus the angle by which
 * it is drawn in, in these units. */
#define AXIS_SCALE 32767.0
#define INSET_UNIT 1e-4
#define NO_CONE UINT64_MAX

static uint64_t pack(bv_vec axis, double inset) {
    const double parts[3] = {axis.x, axis.y, axis.z};
    uint64_t packed = 1 + (uint64_t)ceil(bv_min(inset, BV_PI) / INSET_UNIT);
    for (int a = 0; a < 3; a++)
        packed = packed << 16 | (uint64_t)((parts[a] + 1) * AXIS_SCALE + 0.5);
    return packed;
}

static double axis_part(uint64_t packed, int axis) {
    return (double)(packed >> 16 * (2 - axis) & 0xFFFFU) / AXIS_SCALE - 1;
}

static uint64_t pack_normal(const bv_sites *sites, const bv_site *site) {
    const bv_surface *surface = sites->surface;
    const bv_voxel voxel = {site->i, site->j, site->k};
    const bv_vec sum = bv_normal_sum(&sites->kernel, surface->mask, voxel);
    const double size = bv_norm(sum);
    /* Whether so small a sum vanishes, and where it points, is for the definition to say. */
    bv_vec axis = bv_scale(sum, (surface->outward ? -1 : 1) / size);
    if (size < 1e-3 * surface->smoothing &&
        !bv_surface_axis(surface, bv_voxel_centre(surface->mask, voxel), &axis, NULL))
        return NO_CONE;
    return pack(axis, BV_AXIS_ERROR + sites->kernel.doubt / size);
}

bv_start_cone bv_site_cone(const bv_sites *sites, size_t site) {
    bv_site *s = &sites->items[site];
    uint64_t packed = atomic_load_explicit(&s->cone, memory_order_relaxed);
    if (packed == 0) {
        packed = pack_normal(sites, s);
        atomic_store_explicit(&s->cone, packed, memory_order_relaxed);
    }
    const double inset = (double)((packed >> 48) - 1) * INSET_UNIT;
    return (bv_start_cone){
        packed != NO_CONE,
        bv_unit((bv_vec){axis_part(packed, 0), axis_part(packed, 1), axis_part(packed, 2)}),
        bv_max(sites->surface->max_angle - inset, 0)};
}

bv_start_cone bv_site_exact_cone(const bv_sites *sites, size_t site) {
    bv_start_cone cone = bv_site_cone(sites, site);
    if (cone.sure_angle == 0)
        bv_surface_axis(sites->surface, bv_site_position(sites, site), &cone.axis, NULL);
    return cone;
}

/* An airway's axes are tabulated by wall voxel, of which the sites are some. */
static void copy_airway_axes(bv_sites *sites, int slot) {
    bv_voxel walls[BV_BRICK_VOXELS];
    const int count = bv_brick_walls(sites->surface->mask, slot, walls);
    bv_site *site = sites->items + sites->first[slot];
    for (int w = 0; w < count && site < sites->items + sites->count; w++) {
        const float *axis = bv_airway_walls(sites->surface->airway, slot)[w].axis;
        if (walls[w].i == site->i && walls[w].j == site->j && walls[w].k == site->k)
            atomic_init(&(site++)->cone, pack((bv_vec){axis[0], axis[1], axis[2]}, BV_AXIS_ERROR));
    }
}

/* One distance to the goal serves a whole brick, as a distance changes no faster than a point. */
static bv_status add_brick(bv_sites *sites, bv_run *run, int slot) {
    bv_voxel voxels[BV_BRICK_VOXELS];
    const int count = bv_brick_sites(sites->surface, slot, voxels);
    if (count == 0)
        return BV_OK;
    bv_status status = BV_OK;
    bv_site *items = bv_grow(run->ledger, sites->items, &sites->capacity,
                             sites->count + BV_BRICK_VOXELS, sizeof *items, &status);
    if (!items)
        return status;
    sites->items = items;
    const bv_task *task = &run->task;
    const bv_vec middle = bv_voxel_centre(sites->surface->mask, voxels[count / 2]);
    const double distance = bv_goal_distance(&task->query.goal, middle, NULL) - EDGE;
    for (const bv_voxel *v = voxels; v < voxels + count; v++) {
        const double least =
            bv_max(distance - bv_distance(middle, bv_voxel_centre(sites->surface->mask, *v)), 0);
        items[sites->count++] = (bv_site){
            (uint16_t)v->i, (uint16_t)v->j, (uint16_t)v->k,
            .lower_bound = least > task->length ? INFINITY : least * task->world->cost.floor,
            .cost = INFINITY};
    }
    if (sites->surface->airway)
        copy_airway_axes(sites, slot);
    return BV_OK;
}

static bv_status begin(bv_sites *sites, bv_run *run) {
    sites->surface = &run->task.query.surface;
    bv_normal_kernel_destroy(&sites->kernel);
    bv_status status = sites->surface->airway
                           ? BV_OK
                           : bv_normal_kernel_init(&sites->kernel, sites->surface, run->ledger);
    if (status == BV_OK)
        sites->first =
            bv_allocate_zeroed(run->ledger, (size_t)bv_mask_slots(sites->surface->mask) + 1,
                               sizeof *sites->first, &status);
    return status;
}

bv_status bv_sites_advance(bv_sites *sites, bv_run *run) {
    bv_status status = sites->first ? BV_OK : begin(sites, run);
    const size_t before = sites->count;
    for (int step = 0; status == BV_OK && step < SLOTS_PER_STEP && !bv_sites_are_listed(sites) &&
                       sites->count - before < SITES_PER_STEP;
         step++) {
        status = add_brick(sites, run, sites->slots_done);
        if (status == BV_OK)
            sites->first[++sites->slots_done] = (uint32_t)sites->count;
    }
    run->nodes += 10 + (sites->count - before) / SITES_PER_NODE;
    return status;
}

void bv_sites_destroy(bv_sites *sites) {
    bv_release(sites->items);
    bv_release(sites->first);
    bv_normal_kernel_destroy(&sites->kernel);
    *sites = (bv_sites){0};
}

size_t bv_site_near(const bv_sites *sites, bv_vec point, size_t otherwise) {
    const bv_mask *mask = sites->surface->mask;
    const int slot = bv_slot_of(mask, bv_voxel_at(mask, point));
    if (slot < 0)
        return otherwise;
    const bv_vec at = bv_grid_index(&mask->grid, point);
    const double *spacing = mask->grid.spacing;
    size_t nearest = otherwise;
    double least = INFINITY;
    for (size_t s = sites->first[slot]; s < sites->first[slot + 1]; s++) {
        const bv_site *site = &sites->items[s];
        const bv_vec offset = {(site->i - at.x) * spacing[0], (site->j - at.y) * spacing[1],
                               (site->k - at.z) * spacing[2]};
        if (bv_dot(offset, offset) < least) {
            least = bv_dot(offset, offset);
            nearest = s;
        }
    }
    return nearest;
}

bv_sphere bv_enclose_sites(const bv_sites *sites, double limit, size_t *count) {
    bv_vec low = {INFINITY, INFINITY, INFINITY}, high = {0, 0, 0};
    for (const bv_site *s = sites->items; s < sites->items + sites->count; s++)
        if (s->lower_bound < limit) {
            low = (bv_vec){bv_min(low.x, s->i), bv_min(low.y, s->j), bv_min(low.z, s->k)};
            high = (bv_vec){bv_max(high.x, s->i), bv_max(high.y, s->j), bv_max(high.z, s->k)};
        }
    const bv_vec middle = bv_scale(bv_add(low, high), 0.5);
    bv_sphere ball = {bv_affine_apply(sites->surface->mask->grid.to_world, middle), 0};
    *count = 0;
    for (size_t s = 0; s < sites->count; s++)
        if (sites->items[s].lower_bound < limit) {
            ++*count;
            ball.radius = bv_max(ball.radius, bv_distance(bv_site_position(sites, s), ball.centre));
        }
    return ball;
}

static bool row_meets(const bv_sites *sites, int from_slot, int to_slot, bv_sphere ball,
                      double limit) {
    for (size_t s = sites->first[from_slot]; s < sites->first[to_slot + 1]; s++)
        if (sites->items[s].lower_bound < limit &&
            bv_distance(bv_site_position(sites, s), ball.centre) <= ball.radius)
            return true;
    return false;
}

bool bv_sites_may_meet(const void *context, bv_sphere ball, double limit) {
    const bv_sites *sites = context;
    const bv_mask *mask = sites->surface->mask;
    double centre[3];
    int low[3], high[3];
    bv_vec_store(bv_grid_index(&mask->grid, ball.centre), centre);
    for (int a = 0; a < 3; a++) {
        const double span = ball.radius * mask->grid.index_per_mm[a];
        low[a] = (int)bv_clamp(floor((centre[a] - span) / BV_BRICK), 0, mask->bricks[a]);
        high[a] = (int)bv_clamp(floor((centre[a] + span) / BV_BRICK), -1, mask->bricks[a] - 1);
    }
    for (int z = low[2]; z <= high[2] && low[0] <= high[0]; z++)
        for (int y = low[1]; y <= high[1]; y++) {
            const int row = bv_brick_slot(0, y, z, mask->bricks[0], mask->bricks[1]);
            if (row_meets(sites, row + low[0], row + high[0], ball, limit))
                return true;
        }
    return false;
}

bv_task bv_task_entering(const bv_task *task, bv_vec entry) {
    bv_task entering = *task;
    entering.query.entry_position = entry;
    return entering;
}
