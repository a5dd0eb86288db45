/* A mask's smoothed normal at any of its voxels, in a few microseconds. The Gaussian is tabulated
 * as running sums along rows, so that a run of set voxels takes two look-ups. */
#ifndef BV_NORMALS_H
#define BV_NORMALS_H

#include "planner/base/memory.h"
#include "planner/surface/walls.h"

/* A surface whose kernel spans more voxels than this is refused at the door. */
#define BV_MAX_KERNEL_VOXELS 2e6

typedef struct bv_kernel_sum {
    double weight, moment; /* of w, and of w times the offset along the row */
} bv_kernel_sum;

typedef struct bv_kernel_row {
    int j, k, first, count;    /* offsets from the centre */
    const bv_kernel_sum *sums; /* `count` + 1 of them */
} bv_kernel_row;

typedef struct bv_normal_kernel {
    bv_kernel_row *rows;
    bv_kernel_sum *sums;
    size_t row_count;
    /* What the voxels at the kernel's very edge add, which another program may round out of it. */
    double doubt;
} bv_normal_kernel;

double bv_normal_kernel_voxels(const bv_surface *surface);

/* After a failure it may still be destroyed. */
bv_status bv_normal_kernel_init(bv_normal_kernel *kernel, const bv_surface *surface,
                                bv_ledger *ledger);
void bv_normal_kernel_destroy(bv_normal_kernel *kernel);

/* The sum that defines the inward normal; not of unit length. */
bv_vec bv_normal_sum(const bv_normal_kernel *kernel, const bv_mask *mask, bv_voxel voxel);

#endif
