#include "planner/relax/quantity.h"

typedef struct list {
    bv_quantity *quantities;
    size_t count;
    unsigned kinds;
    double precision;
} list;

static void add(list *l, bv_quantity_kind kind, int obstacle, double given, double limit) {
    if (given == limit || !(l->kinds >> kind & 1))
        return;
    bv_quantity *quantity = &l->quantities[l->count++];
    quantity->kind = kind;
    quantity->obstacle = obstacle;
    quantity->bracket = bv_bracket_begin(given, limit, l->precision * given);
}

size_t bv_list_quantities(const bv_world *world, const bv_query *query, bv_needle_limits limits,
                          unsigned kinds, double precision,
                          bv_quantity quantities[BV_MOST_QUANTITIES]) {
    list l = {quantities, 0, kinds | 1U << BV_AS_GIVEN, precision};
    add(&l, BV_AS_GIVEN, BV_EVERY_OBSTACLE, 1, 0);
    add(&l, BV_VARY_RADIUS, BV_EVERY_OBSTACLE, query->min_radius, limits.least_radius);
    add(&l, BV_VARY_DIAMETER, BV_EVERY_OBSTACLE, query->diameter, 0);
    add(&l, BV_VARY_LENGTH, BV_EVERY_OBSTACLE, query->max_length, limits.most_length);
    add(&l, BV_VARY_MARGIN, BV_EVERY_OBSTACLE, query->margin, 0);
    size_t margins = 0;
    for (size_t o = 0; o < world->obstacle_count; o++)
        if (world->obstacles[o].margin > 0 && ++margins <= BV_MOST_OBSTACLE_MARGINS)
            add(&l, BV_VARY_OBSTACLE_MARGIN, (int)o, world->obstacles[o].margin, 0);
    /* An only margin has its own row, unless that was not asked for. */
    const unsigned singly = 1U << BV_VARY_MARGIN | 1U << BV_VARY_OBSTACLE_MARGIN;
    if (margins + (query->margin > 0) > ((kinds & singly) == singly))
        add(&l, BV_VARY_ALL_MARGINS, BV_EVERY_OBSTACLE, 1, 0);
    return l.count;
}

bv_query bv_query_at(const bv_quantity *quantity, const bv_query *query, double value) {
    bv_query relaxed = *query;
    if (quantity->kind == BV_VARY_RADIUS)
        relaxed.min_radius = value;
    else if (quantity->kind == BV_VARY_DIAMETER)
        relaxed.diameter = value;
    else if (quantity->kind == BV_VARY_LENGTH)
        relaxed.max_length = value;
    else if (quantity->kind == BV_VARY_MARGIN)
        relaxed.margin = value;
    else if (quantity->kind == BV_VARY_ALL_MARGINS)
        relaxed.margin *= value;
    return relaxed;
}

const bv_world *bv_world_at(bv_quantity *quantity, const bv_world *world, double value) {
    if (!bv_quantity_needs_view(quantity))
        return world;
    bv_margin_view_set(&quantity->view, value);
    return &quantity->view.world;
}
