/* One number of a query that can be relaxed, and what is known of it. */
#ifndef BV_QUANTITY_H
#define BV_QUANTITY_H

#include "planner/relax/bracket.h"
#include "planner/run/run.h"
#include "planner/world/view.h"

/* See bevel_quantity. */
typedef enum bv_quantity_kind {
    BV_VARY_RADIUS,
    BV_VARY_DIAMETER,
    BV_VARY_LENGTH,
    BV_VARY_MARGIN,
    BV_VARY_OBSTACLE_MARGIN,
    BV_VARY_ALL_MARGINS,
    BV_AS_GIVEN /* changes nothing */
} bv_quantity_kind;

typedef struct bv_quantity {
    bv_quantity_kind kind;
    int obstacle; /* whose margin it is, or else BV_EVERY_OBSTACLE */
    bv_bracket bracket;
    bv_margin_view view;
    uint64_t nodes;

    /* At the feasible value. */
    bv_plan plan;
    bv_pose start;
    size_t start_index, goal_index;

    char reason[BV_MESSAGE_SIZE]; /* at the infeasible value */
} bv_quantity;

/* How far the needle's radius and length may go. */
typedef struct bv_needle_limits {
    double least_radius, most_length;
} bv_needle_limits;

enum { BV_MOST_OBSTACLE_MARGINS = 64, BV_MOST_QUANTITIES = BV_MOST_OBSTACLE_MARGINS + BV_AS_GIVEN };

/* Lists BV_AS_GIVEN, and then each quantity that is not at its limit already and has its bit in
 * `kinds`. `quantities` is all zeros, and `precision` a share of each given value. */
size_t bv_list_quantities(const bv_world *world, const bv_query *query, bv_needle_limits limits,
                          unsigned kinds, double precision,
                          bv_quantity quantities[BV_MOST_QUANTITIES]);

static inline bool bv_quantity_needs_view(const bv_quantity *quantity) {
    return quantity->kind == BV_VARY_OBSTACLE_MARGIN || quantity->kind == BV_VARY_ALL_MARGINS;
}

/* The query, and the world, with the quantity at `value`. That world lasts until the next call. */
bv_query bv_query_at(const bv_quantity *quantity, const bv_query *query, double value);
const bv_world *bv_world_at(bv_quantity *quantity, const bv_world *world, double value);

#endif
