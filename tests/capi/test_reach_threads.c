/* With a node budget, labels and relaxed values are the same for every thread count. */
#include "tests/support/wall.h"

int main(void) {
    bevel_world *world = finished(with_wall(new_world(), "wall", 3, 0));
    bevel_query query = wall_query(), wide = wall_query();
    wide.diameter = 6;
    bevel_reach *reaches[2];
    bevel_reach_map maps[2] = {{.size = sizeof *maps}, {.size = sizeof *maps}};
    bevel_relaxation found[2] = {{.size = sizeof *found}, {.size = sizeof *found}};
    for (int i = 0; i < 2; i++) {
        bevel_options options = default_options();
        options.threads = 1 + 2 * i;
        CHECK_OK(bevel_reach_create(world, &query, NULL, &options, &reaches[i], &why));
        CHECK_OK(bevel_reach_run(reaches[i], INFINITY, 400000, &why));
        CHECK_OK(bevel_reach_get(reaches[i], &maps[i], &why));
        const bevel_relax_options wanted = {sizeof wanted, 0.1, 1 << BEVEL_QUANTITY_DIAMETER};
        bevel_relax *relax = NULL;
        CHECK_OK(bevel_relax_create(world, &wide, &wanted, &options, &relax, &why));
        CHECK_OK(bevel_relax_run(relax, INFINITY, 150000, &why));
        CHECK_OK(bevel_relax_get(relax, 0, &found[i], &why));
        bevel_relax_destroy(relax);
    }
    CHECK(maps[0].nodes == maps[1].nodes && maps[0].reachable > 0);
    CHECK(memcmp(maps[0].labels, maps[1].labels,
                 maps[0].shape[0] * maps[0].shape[1] * maps[0].shape[2]) == 0);
    CHECK(found[0].infeasible == found[1].infeasible && found[0].feasible == found[1].feasible);
    bevel_reach_destroy(reaches[0]);
    bevel_reach_destroy(reaches[1]);
    bevel_world_release(world);
    return 0;
}
