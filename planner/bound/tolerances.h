/* The margins that soundness rests on. Each is far above the rounding that it covers. Raising one
 * only weakens the bound; lowering one needs a new error analysis. */
#ifndef BV_BOUND_TOLERANCES_H
#define BV_BOUND_TOLERANCES_H

/* In mm, radians, cosines and as a share of a radius. Every limit of the query is loosened by this
 * much, which covers double precision even 1e6 mm from the origin. */
#define BV_PROOF_SLACK 1e-6

/* As a share of the largest voxel nearby. Covers single precision in a map's minorant, and in the
 * sum of a segment's pixels. */
#define BV_MAP_ROUNDING 1e-4F

/* In voxels. Covers single precision in the index of a pixel's centre. */
#define BV_INDEX_ROUNDING 1e-3

/* The share of a weight that is kept. The rest covers single precision in its last products. */
#define BV_WEIGHT_KEPT (1 - 2e-5)

/* As a share of the lengths involved. Covers single precision in the tests of reachability. */
#define BV_REACH_ROUNDING 1e-5

/* In mm. A start this near its goal counts as inside it. */
#define BV_BESIDE_GOAL 1e-3

/* As a share of a cost. The witness's costs are quadratures, good to 0.2%. This one guards against
 * a false alarm, and no bound rests on it. */
#define BV_WITNESS_ERROR 4e-3

#endif
