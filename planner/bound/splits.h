/* Which segments the next level halves. None of it bears on soundness. */
#ifndef BV_BOUND_SPLITS_H
#define BV_BOUND_SPLITS_H

#include "planner/bound/lattice/pass.h"

/* Begins each round as zeros. */
typedef struct bv_split_history {
    /* What each segment's cells have lent to the cheapest paths, in weight for each millimetre of
     * cell. Recent levels count the most. */
    double lent[BV_MAX_SEGMENTS];
} bv_split_history;

typedef enum bv_split_choice { BV_SPLITS_CHOSEN, BV_FINE_ENOUGH, BV_NO_ROOM } bv_split_choice;

/* Marks the segments of a finished level. It is fine enough once more than `share` of them lose
 * less to their cells than to the spacing of planes. With BV_NO_ROOM a few may be marked all the
 * same. */
bv_split_choice bv_choose_splits(bv_split_history *history, const bv_pass *pass, double share);

#endif
