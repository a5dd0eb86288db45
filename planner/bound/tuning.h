/* The constants that set the lower bound's speed. Any value of them is sound. */
#ifndef BV_BOUND_TUNING_H
#define BV_BOUND_TUNING_H

/* A round aims to leave this share of the gap, but no more than BV_FIRST_GAP of the cost. */
#define BV_GAP_SHARE 0.4
#define BV_FIRST_GAP 0.14

/* As a share of the cost. Rounding weights to whole numbers loses about this much. */
#define BV_SMALLEST_GAP 1e-3

/* A round ends when its limit has only this share of the gap left to give. */
#define BV_WORTHWHILE 0.12

/* The sagitta of a segment at full curvature, in mm. On a map of tissue, each 0.01 mm loses about
 * 2% of the cost. */
#define BV_SAGITTA_PER_GAP 0.24
#define BV_MOST_SAGITTA 0.06
#define BV_LEAST_SAGITTA 0.002

/* In sagittas. Once most cells are smaller, closer planes gain more than smaller cells. */
#define BV_REFUTING_CELL 1.0
#define BV_BOUNDING_CELL 0.3

/* A slope cell is this share of a segment's greatest change of slope, times a power of two. */
#define BV_CELL_PER_TURN 0.9

/* Slope cells in a segment's greatest change of slope. With more, chord deviation loses more than
 * the cells do, and one column takes too long between two looks at the clock. */
#define BV_MOST_TURN_CELLS 30

/* In the same unit. With more, the test of lemma 5 costs more time than it saves. */
#define BV_LEMMA_5_CELLS 7

/* The tiles that a level should add for each tile that it only carries over. */
#define BV_LEVEL_GROWTH 2

/* In radians. Past this angle to the axis, planes cut a curve too obliquely to tell much. */
#define BV_STEEPEST_ANGLE (72 * BV_PI / 180)

/* The depth of a slab, in cells. Thinner slabs fit a map more closely, and take longer to sum. */
#define BV_SLAB_CELLS 2.4

/* In cells: how far downhill of its pixel's centre a chord is likely to be taken. */
#define BV_DOWNHILL 0.35

/* In slope. Stencils hardly differ over a narrower range, so such slopes share one. */
#define BV_NARROWEST_BLOCK 0.012

/* In mm. A path through wider cells says little about where plans are. */
#define BV_TELLING_CELL 1.0

#endif
