#include "planner/verify/approach.h"

bv_approach bv_approach_measuring(const bv_world *world, const bv_query *query, double reach,
                                  char *why) {
    return (bv_approach){
        .world = world,
        .entry = query->entry_position,
        .overlay = query->overlay,
        .only = -1,
        .inflation = bv_plus(bv_exactly(query->diameter / 2), bv_exactly(query->margin)).high,
        .clearance = reach,
        .obstacle = -1,
        .why = why,
    };
}

bv_approach bv_approach_deciding(const bv_world *world, const bv_query *query, char *why) {
    bv_approach approach = bv_approach_measuring(world, query, -BV_ALLOWANCE, why);
    approach.deciding = true;
    return approach;
}
