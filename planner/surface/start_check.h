/* Whether a pose is one that a start surface offers. It follows the definition voxel by voxel, and
 * shares no table with the search. */
#ifndef BV_START_CHECK_H
#define BV_START_CHECK_H

#include "planner/kinematics/curve.h"
#include "planner/task/surface.h"

/* The normal sums the voxels within this many standard deviations. The last digits let a voxel at
 * exactly that distance count, however it is rounded. */
#define BV_NORMAL_REACH 4.000000001

/* A normal vanishes if its sum is under this share of the sum of its terms' magnitudes. */
#define BV_VANISHING_NORMAL 1e-9

/* In mm: room for a start that was printed with six decimals. */
#define BV_SITE_TOLERANCE 1e-5

/* The axis of the cone at the site at `point`. False, with the cause in `why` (which may be NULL),
 * if there is no start there. */
bool bv_surface_axis(const bv_surface *surface, bv_vec point, bv_vec *axis, char *why);

bool bv_surface_offers(const bv_surface *surface, const bv_pose *start, char *why);

#endif
