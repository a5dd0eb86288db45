#include "capi/core/convert.h"
#include "capi/core/shape.h"
#include "capi/core/volume.h"
#include "planner/world/build.h"

#define MAX_WEIGHT 1e9
#define FARTHEST_BOUND 1e12

void bevel_obstacle_init(bevel_obstacle *obstacle, size_t size) {
    const bevel_obstacle defaults = {.step = 0.5};
    bv_write_defaults(obstacle, size, &defaults, sizeof defaults);
}

void bevel_density_init(bevel_density *density, size_t size) {
    const bevel_density defaults = {.lipschitz = INFINITY};
    bv_write_defaults(density, size, &defaults, sizeof defaults);
}

void bevel_world_options_init(bevel_world_options *options, size_t size) {
    const bevel_world_options defaults = {.reach = BV_DEFAULT_REACH};
    bv_write_defaults(options, size, &defaults, sizeof defaults);
}

bevel_error bevel_world_create(const bevel_world_options *options, bevel_world **world,
                               bevel_message *why) {
    if (!bv_check_given("world", world, why))
        return BEVEL_ERROR_ARGUMENT;
    *world = NULL;
    bevel_world_options whole;
    bevel_world_options_init(&whole, sizeof whole);
    if ((options && bv_read_sized("options", options, &whole, sizeof whole, why) != BEVEL_OK) ||
        !bv_check_range("threads", whole.threads, 0, BV_MAX_THREADS, why) ||
        !bv_check_range("reach", whole.reach, 0, BV_MAX_LENGTH, why))
        return BEVEL_ERROR_ARGUMENT;
    bv_world *made = NULL;
    const bv_status status = bv_world_create(whole.threads, whole.reach, &made);
    *world = (bevel_world *)(void *)made;
    return bv_error_from(status, why);
}

bevel_world *bevel_world_retain(bevel_world *world) {
    if (world)
        bv_world_retain(bv_world_of(world));
    return world;
}

void bevel_world_release(bevel_world *world) {
    if (world)
        bv_world_release(bv_world_of(world));
}

static bevel_error check_open(bevel_world *world, bevel_message *why) {
    if (!bv_check_given("world", world, why))
        return BEVEL_ERROR_ARGUMENT;
    if (!bv_world_of(world)->finished)
        return BEVEL_OK;
    return bv_error_from(
        bv_fail(bv_text(why), BV_BAD_STATE, "the world is finished, and no longer changes"), why);
}

static bevel_error check_term(bevel_world *world, double weight, bevel_message *why) {
    if (!bv_check_range("weight", weight, 1 / MAX_WEIGHT, MAX_WEIGHT, why))
        return BEVEL_ERROR_ARGUMENT;
    return check_open(world, why);
}

static bevel_error add_volume(bevel_world *world, const bevel_volume *mask,
                              bv_status (*add)(bv_world *, const bv_volume *, char *),
                              bevel_message *why) {
    bv_volume volume;
    bevel_error error = check_open(world, why);
    if (error == BEVEL_OK)
        error = bv_read_volume(mask, "an unnamed mask", &volume, why);
    return error ? error : bv_error_from(add(bv_world_of(world), &volume, bv_text(why)), why);
}

bevel_error bevel_world_add_mask(bevel_world *world, const bevel_volume *mask, bevel_message *why) {
    return add_volume(world, mask, bv_world_add_mask, why);
}

bevel_error bevel_world_add_inside(bevel_world *world, const bevel_volume *mask,
                                   bevel_message *why) {
    return add_volume(world, mask, bv_world_add_inside, why);
}

bevel_error bevel_world_add_shape(bevel_world *world, const bevel_shape_def *shape,
                                  bevel_message *why) {
    bevel_shape_def whole;
    bv_shape solid;
    if (!bv_read_shape(shape, &whole, &solid, why))
        return BEVEL_ERROR_ARGUMENT;
    const bevel_error error = check_open(world, why);
    return error
               ? error
               : bv_error_from(
                     bv_world_add_shape(bv_world_of(world), whole.name, whole.margin, solid), why);
}

static bool read_bounds(const bevel_obstacle *obstacle, bv_custom *custom, bevel_message *why) {
    const double *low = obstacle->bounds[0], *high = obstacle->bounds[1];
    for (int a = 0; a < 3; a++) {
        if (!bv_check_range("the low corner of bounds", low[a], -FARTHEST_BOUND, FARTHEST_BOUND,
                            why) ||
            !bv_check_range("the high corner of bounds", high[a], low[a], FARTHEST_BOUND, why))
            return false;
        custom->bounded |= low[a] != 0 || high[a] != 0;
    }
    custom->bounds = (bv_aabb){bv_vec_from(low), bv_vec_from(high)};
    return true;
}

bevel_error bevel_world_add_obstacle(bevel_world *world, const bevel_obstacle *obstacle,
                                     bevel_message *why) {
    const bevel_error error = check_open(world, why);
    if (error)
        return error;
    bevel_obstacle whole;
    bevel_obstacle_init(&whole, sizeof whole);
    if (bv_read_sized("obstacle", obstacle, &whole, sizeof whole, why) != BEVEL_OK ||
        !bv_check_range("margin", whole.margin, 0, whole.is_free ? 0 : BV_MAX_MARGIN, why) ||
        !bv_check_range("step", whole.step, 1e-3, BV_MAX_LENGTH, why))
        return BEVEL_ERROR_ARGUMENT;
    if (!whole.distance == !whole.is_free || (whole.capsule && !whole.distance))
        return bv_error_from(
            bv_fail(bv_text(why), BV_BAD_ARGUMENT,
                    "an obstacle needs either `distance`, with or without `capsule`, or `is_free`"),
            why);
    bv_custom custom = {.user = whole.user,
                        .destroy = whole.destroy,
                        .distance = whole.distance,
                        .capsule = whole.capsule,
                        .is_free =
                            (int (*)(void *, const bv_pose *, size_t, uint8_t *))whole.is_free,
                        .step = whole.step,
                        .exact = whole.distance && whole.distance_is_exact,
                        .thread_safe = whole.thread_safe != 0};
    if (!read_bounds(&whole, &custom, why))
        return BEVEL_ERROR_ARGUMENT;
    const char *name = whole.name ? whole.name : "the caller's obstacle";
    return bv_error_from(bv_world_add_custom(bv_world_of(world), name, whole.margin, custom), why);
}

bevel_error bevel_world_add_length_cost(bevel_world *world, double weight, bevel_message *why) {
    const bevel_error error = check_term(world, weight, why);
    if (error == BEVEL_OK)
        bv_world_add_length_cost(bv_world_of(world), weight);
    return error;
}

bevel_error bevel_world_add_map_cost(bevel_world *world, double weight, const bevel_volume *map,
                                     double floor, bevel_message *why) {
    bv_volume volume;
    bevel_error error = check_term(world, weight, why);
    if (error == BEVEL_OK)
        error = bv_read_volume(map, "the cost map", &volume, why);
    if (error)
        return error;
    if (!bv_check_range("floor", floor, 0, MAX_WEIGHT, why))
        return BEVEL_ERROR_ARGUMENT;
    return bv_error_from(
        bv_world_add_map_cost(bv_world_of(world), weight, &volume, floor, bv_text(why)), why);
}

bevel_error bevel_world_add_clearance_cost(bevel_world *world, double weight, double reach,
                                           bevel_message *why) {
    const bevel_error error = check_term(world, weight, why);
    if (error)
        return error;
    if (!bv_check_range("reach", reach, BV_LEAST_COSTED_CLEARANCE, 100, why))
        return BEVEL_ERROR_ARGUMENT;
    return bv_error_from(
        bv_world_add_clearance_cost(bv_world_of(world), weight, reach, bv_text(why)), why);
}

bevel_error bevel_world_add_density_cost(bevel_world *world, double weight,
                                         const bevel_density *density, bevel_message *why) {
    const bevel_error error = check_term(world, weight, why);
    if (error)
        return error;
    bevel_density whole;
    bevel_density_init(&whole, sizeof whole);
    if (bv_read_sized("density", density, &whole, sizeof whole, why) != BEVEL_OK ||
        !bv_check_range("floor", whole.floor, 0, MAX_WEIGHT, why) ||
        !bv_check_range("lipschitz", whole.lipschitz, 0, INFINITY, why))
        return BEVEL_ERROR_ARGUMENT;
    if (!whole.density)
        return bv_error_from(
            bv_fail(bv_text(why), BV_BAD_ARGUMENT, "the density's function is NULL"), why);
    const bv_density term = {.user = whole.user,
                             .destroy = whole.destroy,
                             .evaluate =
                                 (int (*)(void *, const bv_pose *, size_t, double *))whole.density,
                             .floor = whole.floor,
                             .lipschitz = whole.lipschitz,
                             .uses_direction = whole.uses_direction != 0,
                             .thread_safe = whole.thread_safe != 0};
    const char *name = whole.name ? whole.name : "the caller's cost";
    return bv_error_from(
        bv_world_add_density_cost(bv_world_of(world), weight, name, term, bv_text(why)), why);
}

bevel_error bevel_world_finish(bevel_world *world, bevel_message *why) {
    const bevel_error error = check_open(world, why);
    return error ? error : bv_error_from(bv_world_finish(bv_world_of(world), bv_text(why)), why);
}

size_t bevel_world_obstacle_count(const bevel_world *world) {
    const bv_world *ours = (const void *)world;
    return ours && ours->finished ? ours->obstacle_count : 0;
}
