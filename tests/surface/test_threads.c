/* A node budget gives the same start, plan, bound and entry map on any number of threads. */
#include "tests/surface/organ.h"

int main(void) {
    organ o;
    open_organ(&o, 4, 0);
    o.start.within_centre[1] = 20;
    o.start.within_radius = 6;
    bevel_options options = default_options();
    options.entry_map = 1;
    bevel_search *alone = search_organ(&o, &options, 100000);
    options.threads = 3;
    bevel_search *shared = search_organ(&o, &options, 100000);
    const bevel_result a = result_of(alone), b = result_of(shared);
    CHECK(a.status == BEVEL_STATUS_SOLVED && a.cost == b.cost && a.lower_bound == b.lower_bound);
    CHECK(bv_distance(bv_vec_from(a.start.position), bv_vec_from(b.start.position)) == 0);
    CHECK(a.entry_map_count > 0 && a.entry_map_count == b.entry_map_count);
    for (size_t s = 0; s < a.entry_map_count; s++)
        CHECK(a.entry_map[s].cost == b.entry_map[s].cost &&
              a.entry_map[s].lower_bound == b.entry_map[s].lower_bound);
    bevel_search_destroy(alone);
    bevel_search_destroy(shared);
    close_organ(&o);
    return 0;
}
