#include "planner/world/cost_terms.h"

#include "planner/base/memory.h"
#include "planner/world/volume.h"

double bv_cost_reach(const bv_cost *cost) {
    double reach = 0;
    for (size_t t = 0; t < cost->term_count; t++)
        reach = bv_max(reach, cost->terms[t].reach);
    return reach;
}

/* The summary of a cost that is this term alone, at a weight of 1. */
typedef struct term_summary {
    double floor, ceiling, lipschitz, finest_voxel;
    bool tabulated, uses_direction, thread_safe;
} term_summary;

static term_summary summarise_term(const bv_cost_term *term) {
    term_summary summary = {.finest_voxel = INFINITY, .thread_safe = true};
    const double *spacing = term->map.field.grid.spacing;
    switch (term->kind) {
    case BV_COST_MAP:
        summary.floor = term->map.least;
        summary.ceiling = term->map.most;
        summary.lipschitz = term->map.lipschitz;
        summary.finest_voxel = bv_min(spacing[0], bv_min(spacing[1], spacing[2]));
        summary.tabulated = true;
        break;
    case BV_COST_CLEARANCE:
        summary.floor = 1 / term->reach;
        summary.ceiling = 1 / BV_LEAST_COSTED_CLEARANCE;
        summary.lipschitz = summary.ceiling * summary.ceiling;
        break;
    case BV_COST_CALLBACK:
        summary.floor = term->density.floor;
        summary.ceiling = INFINITY;
        summary.lipschitz = term->density.lipschitz;
        summary.uses_direction = term->density.uses_direction;
        summary.thread_safe = term->density.thread_safe;
        break;
    }
    return summary;
}

void bv_cost_summarise(bv_cost *cost) {
    if (cost->term_count == 0 && cost->constant == 0)
        cost->constant = 1;
    cost->floor = cost->ceiling = cost->constant;
    cost->lipschitz = 0;
    cost->finest_voxel = INFINITY;
    cost->tabulated = cost->thread_safe = true;
    cost->uses_direction = false;
    for (size_t t = 0; t < cost->term_count; t++) {
        const term_summary term = summarise_term(&cost->terms[t]);
        const double weight = cost->terms[t].weight;
        cost->terms[t].floor = weight * term.floor;
        cost->floor += weight * term.floor;
        cost->ceiling += weight * term.ceiling;
        cost->lipschitz += weight * term.lipschitz;
        cost->finest_voxel = bv_min(cost->finest_voxel, term.finest_voxel);
        cost->tabulated &= term.tabulated;
        cost->uses_direction |= term.uses_direction;
        cost->thread_safe &= term.thread_safe;
    }
}

void bv_cost_destroy(bv_cost *cost) {
    for (size_t t = 0; t < cost->term_count; t++) {
        bv_cost_term *term = &cost->terms[t];
        if (term->density.destroy)
            term->density.destroy(term->density.user);
        bv_release(term->density.name);
        bv_map_destroy(&term->map);
    }
}
