#include "planner/verify/clearance.h"

#include "planner/verify/approach_arc.h"

enum { FARTHEST_REACH = 256 };

bv_approach bv_least_clearance_of(const bv_world *world, const bv_query *query, int obstacle,
                                  const bv_arc *arcs, size_t count, char *why) {
    const bv_tip start = bv_tip_at(&query->start);
    /* The work grows with the cube of the reach, so start small. */
    for (int reach = 1; reach <= FARTHEST_REACH; reach *= 4) {
        bv_approach approach = bv_approach_measuring(world, query, reach, why);
        approach.only = obstacle;
        bv_stretch arc = bv_stretch_at(&start, 0);
        bv_approach_arc(&approach, &arc);
        for (size_t a = 0; a < count; a++) {
            bv_stretch_follow(&arc, arcs[a]);
            bv_approach_arc(&approach, &arc);
        }
        if (approach.obstacle >= 0 || approach.status != BV_OK)
            return approach;
    }
    return bv_approach_measuring(world, query, INFINITY, why);
}
