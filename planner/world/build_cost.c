/* Adding terms to a world's cost. */
#include "planner/base/memory.h"
#include "planner/world/build.h"

static bv_status check_room(const bv_world *world, char *why) {
    if (world->cost.term_count < BV_MAX_COST_TERMS)
        return BV_OK;
    return bv_fail(why, BV_PAST_LIMIT, "a cost has at most %d terms besides length",
                   BV_MAX_COST_TERMS);
}

static bv_status append_term(bv_world *world, bv_status status, const bv_cost_term *term) {
    if (status == BV_OK)
        world->cost.terms[world->cost.term_count++] = *term;
    return status;
}

void bv_world_add_length_cost(bv_world *world, double weight) {
    world->cost.constant += weight;
}

bv_status bv_world_add_map_cost(bv_world *world, double weight, const bv_volume *volume,
                                double floor, char *why) {
    bv_cost_term term = {.kind = BV_COST_MAP, .weight = weight};
    bv_pool *pool = NULL;
    bv_status status = check_room(world, why);
    if (status == BV_OK)
        status = bv_pool_create(world->threads, &pool);
    if (status == BV_OK)
        status = bv_map_from_volume(&term.map, volume, floor, pool, why);
    bv_pool_destroy(pool);
    if (status != BV_OK)
        bv_map_destroy(&term.map);
    return append_term(world, status, &term);
}

bv_status bv_world_add_clearance_cost(bv_world *world, double weight, double reach, char *why) {
    const bv_cost_term term = {.kind = BV_COST_CLEARANCE, .weight = weight, .reach = reach};
    return append_term(world, check_room(world, why), &term);
}

bv_status bv_world_add_density_cost(bv_world *world, double weight, const char *name,
                                    bv_density density, char *why) {
    bv_cost_term term = {.kind = BV_COST_CALLBACK, .weight = weight, .density = density};
    bv_status status = check_room(world, why);
    if (status == BV_OK)
        term.density.name = bv_copy_text(name, &status);
    return append_term(world, status, &term);
}
