#include "planner/portfolio/routes.h"

/* Tuning, as a share of the separation: a dearer plan this near to another is not worth a slot. */
#define TWIN_SHARE 0.1

static void release_route(bv_route *route) {
    if (!route)
        return;
    bv_release(route->plan.arcs);
    bv_release(route->curves);
    bv_release(route);
}

static bv_route *make_route(const bv_pose *start, const bv_arc *arcs, size_t count, double cost,
                            bv_status *status) {
    bv_route *route = bv_allocate_zeroed(NULL, 1, sizeof *route, status);
    if (!route)
        return NULL;
    *status = bv_plan_store(&route->plan, arcs, count, cost);
    route->curves = bv_allocate(NULL, count, sizeof *route->curves, status);
    if (*status != BV_OK) {
        release_route(route);
        return NULL;
    }
    route->start = *start;
    const bv_frame origin = bv_frame_from_pose(start);
    bv_frame frame = origin;
    for (size_t a = 0; a < count; a++) {
        route->curves[a] = bv_curve_from_arc(&frame, arcs[a]);
        frame = bv_curve_frame(&route->curves[a], arcs[a].length);
    }
    const double step = bv_plan_length(arcs, count) / BV_ROUTE_SAMPLES;
    for (int m = 0; m <= BV_ROUTE_SAMPLES; m++)
        route->samples[m] = bv_plan_frame(&origin, arcs, count, m * step).position;
    return route;
}

/* The greater of `known` and how far a's samples get from b. It stops once that is `enough`. */
static double directed_distance(const bv_route *a, const bv_route *b, double known, double enough) {
    for (int m = 0; m <= BV_ROUTE_SAMPLES && known < enough; m++) {
        /* The middle first: routes between the same ends part there, if anywhere. */
        const int sample = (m + BV_ROUTE_SAMPLES / 2) % (BV_ROUTE_SAMPLES + 1);
        double least = bv_distance(a->samples[sample], b->samples[sample]);
        for (size_t c = 0; c < b->plan.count && least > known; c++)
            least = bv_min(least, bv_curve_distance(&b->curves[c], a->samples[sample]));
        known = bv_max(known, least);
    }
    return known;
}

static void vacate(bv_routes *routes, int slot) {
    release_route(routes->slots[slot]);
    routes->slots[slot] = NULL;
    for (int s = 0; s < BV_ROUTE_SLOTS; s++)
        if (routes->slots[s])
            routes->slots[s]->alike &= ~((uint64_t)1 << slot);
}

static bool precedes(const bv_route *a, const bv_route *b) {
    return a->plan.cost != b->plan.cost ? a->plan.cost < b->plan.cost : a->serial < b->serial;
}

/* Greedily, so that the first is the cheapest plan of all. Returns the slots chosen. */
static uint64_t choose(bv_routes *routes) {
    uint64_t chosen = 0;
    for (routes->count = 0; routes->count < routes->wanted; routes->count++) {
        int next = -1;
        for (int s = 0; s < BV_ROUTE_SLOTS; s++) {
            const bv_route *route = routes->slots[s];
            if (route && !(chosen >> s & 1) && !(route->alike & chosen) &&
                (next < 0 || precedes(route, routes->slots[next])))
                next = s;
        }
        if (next < 0)
            break;
        chosen |= (uint64_t)1 << next;
        routes->chosen[routes->count] = routes->slots[next];
    }
    return chosen;
}

/* An empty slot, or else that of the dearest reserve. */
static int spare_slot(bv_routes *routes) {
    const uint64_t chosen = choose(routes);
    int dearest = -1;
    for (int s = 0; s < BV_ROUTE_SLOTS; s++) {
        if (!routes->slots[s])
            return s;
        if (!(chosen >> s & 1) &&
            (dearest < 0 || precedes(routes->slots[dearest], routes->slots[s])))
            dearest = s;
    }
    return dearest;
}

/* Only a reserve is dropped for having a twin: the twin may be a hair too near a third route. */
static void insert(bv_routes *routes, bv_route *route) {
    const int slot = spare_slot(routes);
    vacate(routes, slot);
    const double enough = routes->separation;
    uint64_t redundant = 0;
    for (int s = 0; s < BV_ROUTE_SLOTS; s++) {
        bv_route *other = routes->slots[s];
        if (!other)
            continue;
        const double apart =
            directed_distance(other, route, directed_distance(route, other, 0, enough), enough);
        if (apart < enough) {
            other->alike |= (uint64_t)1 << slot;
            route->alike |= (uint64_t)1 << s;
        }
        if (apart < TWIN_SHARE * enough)
            redundant |= (uint64_t)1 << (precedes(other, route) ? slot : s);
    }
    routes->slots[slot] = route;
    redundant &= ~choose(routes);
    for (int s = 0; s < BV_ROUTE_SLOTS; s++)
        if (redundant >> s & 1)
            vacate(routes, s);
}

bv_status bv_routes_offer(bv_routes *routes, const bv_pose *start, size_t subproblem,
                          const bv_arc *arcs, size_t count, double cost) {
    if (routes->count == routes->wanted && cost >= routes->chosen[routes->count - 1]->plan.cost)
        return BV_OK;
    bv_status status = BV_OK;
    bv_route *route = make_route(start, arcs, count, cost, &status);
    if (route) {
        route->subproblem = subproblem;
        route->serial = routes->offered++;
        insert(routes, route);
    }
    return status;
}

void bv_routes_destroy(bv_routes *routes) {
    for (int s = 0; s < BV_ROUTE_SLOTS; s++)
        release_route(routes->slots[s]);
}
