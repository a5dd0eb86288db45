/* A world's cost: a density that is a constant plus a weighted sum of terms. */
#ifndef BV_COST_TERMS_H
#define BV_COST_TERMS_H

#include "planner/kinematics/curve.h"
#include "planner/world/field.h"

enum { BV_MAX_COST_TERMS = 8 };

/* The clearance cost's density is 1 / clearance, held within [this, the term's reach]. */
#define BV_LEAST_COSTED_CLEARANCE 0.1

/* A caller's cost; see bevel_density. */
typedef struct bv_density {
    char *name;
    void *user;
    void (*destroy)(void *user);
    int (*evaluate)(void *user, const bv_pose *poses, size_t count, double *densities);
    double floor, lipschitz;
    bool uses_direction, thread_safe;
} bv_density;

/* Code that tells kinds apart uses a switch with no default, so that the compiler refuses a kind
 * that it does not handle. */
typedef enum bv_cost_kind { BV_COST_MAP, BV_COST_CLEARANCE, BV_COST_CALLBACK } bv_cost_kind;

typedef struct bv_cost_term {
    bv_cost_kind kind;
    double weight;
    double floor;       /* the least of its density, times the weight */
    bv_map map;         /* BV_COST_MAP */
    double reach;       /* BV_COST_CLEARANCE */
    bv_density density; /* BV_COST_CALLBACK */
} bv_cost_term;

/* With no term, cost is constant * length. */
typedef struct bv_cost {
    double constant;
    bv_cost_term terms[BV_MAX_COST_TERMS];
    size_t term_count;
    double floor, ceiling, lipschitz; /* of the whole density; the last two may be INFINITY */
    double finest_voxel;              /* the least spacing of any map; INFINITY without one */
    bool tabulated;                   /* every term is a look-up, and so takes little time */
    bool uses_direction, thread_safe;
} bv_cost;

/* The caller's function behind a term, or NULL if it has none. */
static inline const bv_density *bv_term_callback(const bv_cost_term *term) {
    return term->density.evaluate ? &term->density : NULL;
}

/* How far from an obstacle a clearance term still changes. */
double bv_cost_reach(const bv_cost *cost);

/* Works out the fields that speak of all the terms together. */
void bv_cost_summarise(bv_cost *cost);

void bv_cost_destroy(bv_cost *cost);

#endif
