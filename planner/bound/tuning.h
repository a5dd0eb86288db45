/* The constants that set the lower bound's speed. Any value of them is sound. */
#ifndef BV_BOUND_TUNING_H
#define BV_BOUND_TUNING_H

/* A round aims to leave this share of the gap, but no more than BV_FIRST_GAP of the cost. */
#define BV_GAP_SHARE 0.45
#define BV_FIRST_GAP 0.068

/* In nodes: when the first round should end, which is after about a second. Each later one may take
 * this many times the work before it. */
#define BV_FIRST_HORIZON 1.5e6
#define BV_HORIZON_GROWTH 2

/* A round hopes that its gap falls as the work to this power, and at least to this share. Its limit
 * follows that hope down. */
#define BV_HOPED_RATE 0.52
#define BV_LEAST_HOPE 0.7

/* As a share of the cost. Rounding weights to whole numbers loses about this much. */
#define BV_SMALLEST_GAP 1e-3

/* A round ends when its limit has only this share of the gap left to give. */
#define BV_WORTHWHILE 0.04

/* The sagitta of a segment at full curvature, in the scene's feature size: a map's voxel, or else
 * the usual share of the needle's radius. The loss from chord deviation grows with it, and that
 * from slope cells shrinks. */
#define BV_SAGITTA_PER_GAP 0.5
#define BV_MOST_SAGITTA 0.08
#define BV_LEAST_SAGITTA 0.004

/* What the sagitta is divided by after a round whose cells could do no more. */
#define BV_BOUNDING_SAGITTA_STEP 1.6
#define BV_REFUTING_SAGITTA_STEP 3

/* The feature size, in the needle's radii. */
#define BV_USUAL_FEATURE 0.015
#define BV_LEAST_FEATURE 0.0025
#define BV_MOST_FEATURE 0.03

/* A level is barren if it keeps this many blocks, and this share of them. */
#define BV_BARREN_BLOCKS 7000
#define BV_BARREN_SHARE 0.96

/* In sagittas. Once this share of the segments have smaller cells, closer planes gain more than
 * smaller cells. */
#define BV_FINE_SHARE 0.5
#define BV_FINE_SHARE_WHEN_BARREN 0.15
#define BV_REFUTING_CELL 1.0
#define BV_BOUNDING_CELL 0.15

/* A slope cell is this share of a segment's greatest change of slope, times a power of two. */
#define BV_CELL_PER_TURN 0.9

/* Slope cells in a segment's greatest change of slope. With more, chord deviation loses more than
 * the cells do, and one column takes too long between two looks at the clock. */
#define BV_MOST_TURN_CELLS 48

/* In the same unit. With more, the test of length costs more time than it saves. */
#define BV_LEMMA_2_CELLS 3

/* In radians. A start that points further off its goal gets an axis of its own. */
#define BV_FAR_OFF_ANGLE (50 * BV_PI / 180)

/* Where only obstacles count, a slab's depth is the root of this times the cell and the needle's
 * radius. What a ball loses between two planes is of the second order. */
#define BV_OBSTACLE_SLABS 0.06

/* As a share of the clearance cost's reach: how far one nearest obstacle serves. */
#define BV_CAP_REUSE 0.08

/* The blocks that a level should add for each that it only carries over, and the fewest. A proof of
 * infeasibility ends at the first level that closes the way, so it takes smaller steps. */
#define BV_LEVEL_GROWTH 1.75
#define BV_LEAST_GROWTH 1000
#define BV_REFUTING_LEVEL_GROWTH 1.0
#define BV_REFUTING_LEAST_GROWTH 400

/* A split's gain is taken to be its cell times its segment's loss, each to a power. */
#define BV_CELL_EXPONENT 1
#define BV_LOSS_EXPONENT 1.35

/* The means of that loss's parts: what is measured, what any segment may have, and what follows the
 * narrowness of its cheap states. Length that is lent seldom keeps a way open, so a proof of
 * infeasibility heeds it less. */
#define BV_LOSS_MEASURED 1
#define BV_REFUTING_LOSS_MEASURED 0.3
#define BV_LOSS_ANYWHERE 0.1
#define BV_REFUTING_LOSS_ANYWHERE 0.3
#define BV_LOSS_AT_NARROWS 2

/* A state is cheap within this share of the way from the cheapest path to the limit. */
#define BV_CHEAP_SHARE 0.35

/* How much one level's measurement still counts at the next. */
#define BV_LENDING_MEMORY 0.4

/* In slope cells. Slopes are halved no more once a stencil is this wide. */
#define BV_MOST_REACH 200

/* For foreseeing a level's memory: a block's share of the tables, in bytes, and the scratch space,
 * in segments of the largest size. */
#define BV_BYTES_PER_BLOCK 40
#define BV_SCRATCH_SEGMENTS 2

/* In radians. Past this angle to the axis, planes cut a curve too obliquely to tell much. */
#define BV_STEEPEST_ANGLE (72 * BV_PI / 180)

/* The depth of a slab: so many cells plus so many sagittas. Thinner slabs fit a map more closely,
 * and take longer to sum. */
#define BV_SLAB_CELLS 2.5
#define BV_SLAB_SAGITTAS 2.6

/* In cells: how far downhill of its pixel's centre a chord is likely to be taken. */
#define BV_DOWNHILL 0.42

/* In the needle's radii: what stands for a thinner needle's width in sizing the flood's cubes. */
#define BV_FLOOD_CUBE 0.01

/* The cells in the potential's first level, how much smaller each later level's are along an edge,
 * and the smallest, in the needle's radii. */
#define BV_FIRST_POTENTIAL_CELLS 2e4
#define BV_POTENTIAL_REFINEMENT 1.7
#define BV_FINEST_POTENTIAL_CELL 1e-3

/* In the needle's radii. A path through wider cells says little about where plans are. */
#define BV_TELLING_CELL 0.02

#endif
