#include "planner/world/build.h"

#include "planner/base/memory.h"
#include "planner/world/layers.h"
#include "planner/world/outside.h"

#include <assert.h>
#include <string.h>

/* Soundness, in mm: what bounds allow for rounding, even 1e6 mm from the origin. */
#define BOUNDS_ROUNDING 1e-5

bv_status bv_world_create(int threads, double reach, bv_world **world) {
    bv_status status = BV_OK;
    bv_world *made = *world = bv_allocate_zeroed(NULL, 1, sizeof *made, &status);
    if (!made)
        return status;
    atomic_init(&made->references, 1);
    made->threads = threads;
    made->reach = reach;
    return BV_OK;
}

void bv_world_retain(bv_world *world) {
    atomic_fetch_add(&world->references, 1);
}

static void drop_insides(bv_world *world) {
    for (size_t m = 0; m < world->inside_count; m++)
        bv_mask_destroy(&world->insides[m]);
    bv_release(world->insides);
    world->insides = NULL;
    world->inside_count = world->inside_capacity = 0;
}

static void destroy_obstacle(bv_obstacle *obstacle) {
    bv_release(obstacle->name);
    switch (obstacle->kind) {
    case BV_OBSTACLE_MASK:
        bv_mask_destroy((bv_mask *)obstacle->mask);
        bv_release((bv_mask *)obstacle->mask);
        break;
    case BV_OBSTACLE_SHAPE:
        break;
    case BV_OBSTACLE_DISTANCE:
    case BV_OBSTACLE_YES_NO:
        if (obstacle->custom.destroy)
            obstacle->custom.destroy(obstacle->custom.user);
        break;
    }
}

void bv_world_release(bv_world *world) {
    if (atomic_fetch_sub(&world->references, 1) != 1)
        return;
    bv_world_drop_layers(world);
    drop_insides(world);
    for (size_t i = 0; i < world->obstacle_count; i++)
        destroy_obstacle(&world->obstacles[i]);
    bv_cost_destroy(&world->cost);
    bv_bvh_destroy(&world->solids);
    bv_release(world->obstacles);
    bv_release(world);
}

const char *bv_obstacle_name(const bv_world *world, int obstacle) {
    return (size_t)obstacle < world->obstacle_count ? world->obstacles[obstacle].name
                                                    : "a shape laid over the world";
}

/* The groups of the table, in order. */
typedef enum obstacle_group { MASKS, BOUNDED, UNBOUNDED, YES_NO, GROUPS } obstacle_group;

/* Puts an obstacle at the end of its group. After a failure it is still the caller's. */
static bv_status insert(bv_world *world, obstacle_group group, const char *name,
                        bv_obstacle obstacle) {
    bv_status status = BV_OK;
    bv_obstacle *table = bv_grow(NULL, world->obstacles, &world->obstacle_capacity,
                                 world->obstacle_count + 1, sizeof *table, &status);
    if (!table)
        return status;
    world->obstacles = table;
    obstacle.name = bv_copy_text(name, &status);
    if (!obstacle.name)
        return status;
    size_t *const ends[GROUPS] = {&world->mask_count, &world->bounded_end, &world->solid_end,
                                  &world->obstacle_count};
    const size_t at = *ends[group];
    memmove(table + at + 1, table + at, (world->obstacle_count - at) * sizeof *table);
    table[at] = obstacle;
    for (; group < GROUPS; group++)
        ++*ends[group];
    return BV_OK;
}

/* Takes over the mask, if `status` says that it was made and there is room. Else destroys it. */
static bv_status insert_mask(bv_world *world, bv_status status, bv_mask *mask, double margin,
                             double entry_clearing) {
    bv_mask *kept = status == BV_OK ? bv_allocate(NULL, 1, sizeof *kept, &status) : NULL;
    if (kept) {
        *kept = *mask;
        status = insert(world, MASKS, mask->name,
                        (bv_obstacle){BV_OBSTACLE_MASK, NULL, margin, entry_clearing, {kept}});
    }
    if (status != BV_OK) {
        bv_mask_destroy(mask);
        bv_release(kept);
    }
    return status;
}

static void remove_last_mask(bv_world *world) {
    bv_obstacle *last = &world->obstacles[--world->mask_count];
    destroy_obstacle(last);
    world->bounded_end--;
    world->solid_end--;
    memmove(last, last + 1, (--world->obstacle_count - world->mask_count) * sizeof *last);
}

/* After a failure the mask may still be destroyed. */
static bv_status import_mask(bv_mask *mask, size_t earlier, const bv_volume *volume, char *why) {
    *mask = (bv_mask){0};
    /* One place is kept for the outside of the `inside` masks. */
    if (earlier == BV_MAX_MASKS - 1)
        return bv_fail(why, BV_PAST_LIMIT, "%s: a world takes at most %d masks of each kind",
                       volume->name, BV_MAX_MASKS - 1);
    return bv_mask_from_volume(mask, volume, why);
}

bv_status bv_world_add_mask(bv_world *world, const bv_volume *volume, char *why) {
    bv_mask mask;
    const bv_status status = import_mask(&mask, world->mask_count, volume, why);
    return insert_mask(world, status, &mask, volume->margin, volume->entry_clearing);
}

bv_status bv_world_add_inside(bv_world *world, const bv_volume *volume, char *why) {
    bv_status status = BV_OK;
    bv_mask *insides = bv_grow(NULL, world->insides, &world->inside_capacity,
                               world->inside_count + 1, sizeof *insides, &status);
    if (!insides)
        return status;
    world->insides = insides;
    status = import_mask(&insides[world->inside_count], world->inside_count, volume, why);
    if (status != BV_OK) {
        bv_mask_destroy(&insides[world->inside_count]);
    } else if (world->inside_count++ == 0) {
        world->inside_margin = volume->margin;
        world->inside_clearing = volume->entry_clearing;
    }
    return status;
}

bv_status bv_world_add_shape(bv_world *world, const char *name, double margin, bv_shape shape) {
    return insert(world, BOUNDED, name,
                  (bv_obstacle){.kind = BV_OBSTACLE_SHAPE, .margin = margin, .shape = shape});
}

bv_status bv_world_add_custom(bv_world *world, const char *name, double margin, bv_custom custom) {
    const bv_obstacle obstacle = {.kind =
                                      custom.is_free ? BV_OBSTACLE_YES_NO : BV_OBSTACLE_DISTANCE,
                                  .margin = margin,
                                  .custom = custom};
    return insert(world,
                  custom.is_free   ? YES_NO
                  : custom.bounded ? BOUNDED
                                   : UNBOUNDED,
                  name, obstacle);
}

static void note_callbacks(bv_world *world) {
    world->thread_safe = world->cost.thread_safe;
    for (size_t i = 0; i < world->obstacle_count; i++) {
        const bv_obstacle *obstacle = &world->obstacles[i];
        switch (obstacle->kind) {
        case BV_OBSTACLE_MASK:
        case BV_OBSTACLE_SHAPE:
            continue;
        case BV_OBSTACLE_DISTANCE:
            world->inexact |= !obstacle->custom.exact;
            break;
        case BV_OBSTACLE_YES_NO:
            world->sampled = true;
            break;
        }
        world->callback_obstacles = true;
        world->thread_safe &= obstacle->custom.thread_safe;
    }
    world->position_only = !world->sampled && !world->cost.uses_direction;
}

static bv_aabb bounds_of(const bv_obstacle *solid) {
    switch (solid->kind) {
    case BV_OBSTACLE_SHAPE:
        return bv_shape_bounds(&solid->shape);
    case BV_OBSTACLE_DISTANCE:
        return solid->custom.bounds;
    case BV_OBSTACLE_MASK:
    case BV_OBSTACLE_YES_NO:
        break;
    }
    assert(!"not a solid");
    return (bv_aabb){0};
}

static bv_aabb bounds_with_margin(const void *context, size_t item) {
    const bv_obstacle *solid = (const bv_obstacle *)context + item;
    return bv_aabb_grown(bounds_of(solid), solid->margin + BOUNDS_ROUNDING);
}

/* Makes the distance tables and the hierarchy of solids, or neither. */
static bv_status index_obstacles(bv_world *world, char *why) {
    bv_pool *pool = NULL;
    bv_status status = bv_pool_create(world->threads, &pool);
    if (status == BV_OK)
        status = bv_world_make_layers(world, world->reach + bv_cost_reach(&world->cost), pool, why);
    bv_pool_destroy(pool);
    if (status == BV_OK && world->bounded_end > world->mask_count)
        status = bv_bvh_build(&world->solids, world->bounded_end - world->mask_count,
                              bounds_with_margin, world->obstacles + world->mask_count);
    if (status != BV_OK)
        bv_world_drop_layers(world);
    return status;
}

static bv_status add_outside(bv_world *world, char *why) {
    bv_mask outside;
    const bv_status status =
        bv_mask_outside(&outside, world->insides, world->inside_count, world->inside_clearing, why);
    return insert_mask(world, status, &outside, world->inside_margin, world->inside_clearing);
}

bv_status bv_world_finish(bv_world *world, char *why) {
    bv_status status = world->inside_count > 0 ? add_outside(world, why) : BV_OK;
    if (status != BV_OK)
        return status;
    status = index_obstacles(world, why);
    if (status != BV_OK) {
        if (world->inside_count > 0)
            remove_last_mask(world);
        return status;
    }
    drop_insides(world);
    bv_cost_summarise(&world->cost);
    note_callbacks(world);
    world->finished = true;
    return BV_OK;
}
