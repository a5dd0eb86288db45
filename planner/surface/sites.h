/* The sites of a start surface, and what is known of each. */
#ifndef BV_SITES_H
#define BV_SITES_H

#include "planner/run/run.h"
#include "planner/surface/normals.h"

/* The last of examine.h's proofs that a site's bound rests on. */
typedef enum bv_site_stage {
    BV_SITE_LISTED,
    BV_SITE_MEASURED,
    BV_SITE_EXAMINED,
    BV_SITE_WEIGHED
} bv_site_stage;

typedef struct bv_site {
    uint16_t i, j, k;
    uint8_t stage;
    float least_length;    /* of a plan from here, once it is examined */
    _Atomic uint64_t cone; /* packed; 0 until some thread has worked it out */
    double lower_bound;    /* on any plan from here; INFINITY if there is none */
    double cost;           /* of the cheapest valid plan found from here, or INFINITY */
} bv_site;

/* All zeros is a list that has not been begun. */
typedef struct bv_sites {
    const bv_surface *surface;
    bv_site *items; /* brick by brick */
    size_t count, capacity;
    uint32_t *first; /* by brick slot, and one past the last: where its sites begin */
    int slots_done;
    bv_normal_kernel kernel;
} bv_sites;

/* The directions that a site offers. */
typedef struct bv_start_cone {
    bool exists;
    bv_vec axis;       /* within BV_AXIS_ERROR of the true one */
    double sure_angle; /* directions this near to `axis` are in the cone, however it is rounded */
} bv_start_cone;

/* In radians: what packing an axis into 16 bits a coordinate may lose. */
#define BV_AXIS_ERROR 5e-5

/* Lists more of the sites of run->task's surface, with a first bound for each. */
bv_status bv_sites_advance(bv_sites *sites, bv_run *run);
void bv_sites_destroy(bv_sites *sites);

static inline bool bv_sites_are_listed(const bv_sites *sites) {
    return sites->first && sites->slots_done == bv_mask_slots(sites->surface->mask);
}

static inline bv_vec bv_site_position(const bv_sites *sites, size_t site) {
    const bv_site *s = &sites->items[site];
    return bv_grid_centre(&sites->surface->mask->grid, s->i, s->j, s->k);
}

/* Any thread may call it. */
bv_start_cone bv_site_cone(const bv_sites *sites, size_t site);

/* The same with an exact axis where the cone is too narrow for a packed one. It may be slow. */
bv_start_cone bv_site_exact_cone(const bv_sites *sites, size_t site);

/* The site nearest to `point` among those of the brick that holds it, or `otherwise`. */
size_t bv_site_near(const bv_sites *sites, bv_vec point, size_t otherwise);

/* A ball that holds the sites whose bounds are under `limit`, and in *count how many they are. */
bv_sphere bv_enclose_sites(const bv_sites *sites, double limit, size_t *count);

/* False only if no site whose bound is under `limit` lies in the ball. `sites` is a bv_sites. */
bool bv_sites_may_meet(const void *sites, bv_sphere ball, double limit);

/* `task` with the site as its entry, for questions about clearance. It borrows task's memory. */
bv_task bv_task_entering(const bv_task *task, bv_vec entry);

#endif
