/* Small fixed worlds: one for each kind of obstacle, under each kind of cost. */
#ifndef BEVEL_TESTS_GOLDEN_SCENES_H
#define BEVEL_TESTS_GOLDEN_SCENES_H

#include "tests/support/calls.h"

typedef enum obstacles { MASKS, SHAPES, DISTANCE, YES_NO, OBSTACLE_KINDS } obstacles;
typedef enum cost { LENGTH, MAP, CLEARANCE, CALLBACK, SUM, COST_KINDS } cost;

/* A finished world whose obstacles stand between the origin and (4, 2, 55). */
bevel_world *golden_world(obstacles obstacle_kind, cost cost_kind);

#endif
