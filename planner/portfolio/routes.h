/* The cheapest plans that differ from each other: somewhere, one of any two is at least
 * `separation` from every point of the other. */
#ifndef BV_ROUTES_H
#define BV_ROUTES_H

#include "planner/run/run.h"

enum { BV_ROUTE_SAMPLES = 20, BV_ROUTE_SLOTS = 64 };

typedef struct bv_route {
    bv_plan plan;
    bv_pose start;
    size_t subproblem, serial;
    bv_curve *curves;
    bv_vec samples[BV_ROUTE_SAMPLES + 1]; /* evenly along it; routes are compared at these */
    uint64_t alike;                       /* bit s: it does not differ from the route in slot s */
} bv_route;

/* A plan that is alike a cheaper one is kept in reserve: a third may come that displaces the
 * cheaper one and not it. */
typedef struct bv_routes {
    size_t wanted;
    double separation;
    bv_route *slots[BV_ROUTE_SLOTS];
    const bv_route *chosen[BV_ROUTE_SLOTS]; /* cheapest first */
    size_t count, offered;
} bv_routes;

/* Considers a valid plan. Of equal costs, the first offered leads. */
bv_status bv_routes_offer(bv_routes *routes, const bv_pose *start, size_t subproblem,
                          const bv_arc *arcs, size_t count, double cost);
void bv_routes_destroy(bv_routes *routes);

#endif
