/* What the search remembers of a valid node, and of nodes that it has yet to look at. */
#ifndef BV_SEARCH_NODE_H
#define BV_SEARCH_NODE_H

#include "planner/kinematics/curve.h"
#include "planner/search/primitive.h"

#define BV_NO_NODE UINT32_MAX

/* What is known of the primitives that leave one parent with one roll and curvature, and so are
 * prefixes of one another. Lengths are in the finest steps. */
typedef struct bv_prefix {
    float base_cost;  /* from the root to `base` */
    uint16_t base;    /* valid up to here */
    uint16_t free;    /* collision-free up to here */
    uint16_t ceiling; /* no use from here on */
} bv_prefix;

typedef struct bv_node {
    bv_frame frame;
    double cost, f;
    uint32_t parent, rank, steps;
    uint32_t closed_as; /* its place in the order of expansion; BV_NO_NODE until then */
    bv_primitive primitive;
    bv_prefix prefix;
    bool inevitable; /* region growing showed that every way on from it collides */
} bv_node;

/* A group of lazy successors: the nodes that one node put into OPEN together: the refinements of
 * `primitive`, or the coarsest primitives if its length is 0. Most are never looked at, so they
 * wait in this form. */
typedef struct bv_successors {
    uint32_t parent, rank;
    bv_primitive primitive;
    bv_prefix prefix;
    float cost; /* from the root to the end of `primitive`, if that is valid */
} bv_successors;

#endif
