/* Small masks made from formulas, and a query from an organ's surface to a tumour. */
#ifndef BEVEL_TESTS_SURFACE_ORGAN_H
#define BEVEL_TESTS_SURFACE_ORGAN_H

#include "tests/support/calls.h"
#include "tests/support/grids.h"

typedef double (*voxel_rule)(const void *context, bv_vec centre);

/* A cube of 48 voxels of 1 mm about the origin, with no voxels yet. */
bevel_volume plain_grid(void);

/* The grid with each voxel's value from `rule`. Free its data. */
bevel_volume sampled(bevel_volume grid, const char *name, voxel_rule rule, const void *context);

/* `context` is a bv_sphere. */
double in_ball(const void *context, bv_vec centre);

bevel_mask *mask_of(bevel_volume grid, const char *name, voxel_rule rule, const void *context);
bevel_mask *ball_mask(const char *name, bv_vec centre, double radius);

/* A ball of 20 mm about the origin, entered within 30 degrees of its normal, and a tumour of 4 mm
 * about (6, 0, 0), to be entered 1 mm deep. It must not move. */
typedef struct organ {
    bevel_world *world; /* unfinished, with the organ as `inside` */
    bevel_start_def start;
    bevel_goal_def goal;
    bevel_query query;
} organ;

void open_organ(organ *o, double entry_clearing, double margin);
void close_organ(organ *o);

/* Finishes the world if need be, and runs a search. */
bevel_search *search_organ(organ *o, const bevel_options *options, uint64_t nodes);
bevel_verdict verdict_of(const bevel_world *world, bevel_query query, const bevel_result *plan);

#endif
