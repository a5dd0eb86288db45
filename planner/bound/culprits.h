/* The obstacles that a proof of infeasibility names. */
#ifndef BV_BOUND_CULPRITS_H
#define BV_BOUND_CULPRITS_H

#include "planner/world/world.h"

enum { BV_MAX_CULPRITS = 4, BV_CULPRITS_TEXT = 768 };

typedef struct bv_culprits {
    int obstacles[BV_MAX_CULPRITS];
    double depths[BV_MAX_CULPRITS]; /* past the entry, in mm; NAN where a depth says nothing */
    int count;
} bv_culprits;

/* Does nothing if the list is full or has this obstacle. */
void bv_culprits_add(bv_culprits *culprits, int obstacle, double depth);

/* "'a'", "'a' and 'b'" and so on, each with its depth. */
void bv_culprits_text(const bv_culprits *culprits, const bv_world *world,
                      char text[BV_CULPRITS_TEXT]);

#endif
