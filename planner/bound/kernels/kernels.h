/* The lower bound's inner loops. They are written once, over vector.h, and compiled for each
 * instruction set. Every set gives the same results. */
#ifndef BV_BOUND_KERNELS_H
#define BV_BOUND_KERNELS_H

#include <stdbool.h>
#include <stddef.h>

struct bv_pass;
struct bv_map_window;
struct bv_patch;

/* Works on one column of the pass's segment, and returns its work. */
typedef size_t (*bv_column_job)(struct bv_pass *pass, size_t index);

typedef struct bv_bound_kernels {
    bv_column_job arrive, weigh, turn_back, settle;
    void (*fit_map)(const struct bv_map_window *window, struct bv_patch *patch);
} bv_bound_kernels;

/* The first is SSE2 on x86-64, NEON on AArch64, and plain C elsewhere. */
extern const bv_bound_kernels bv_bound_kernels_128, bv_bound_kernels_256;

/* The widest that this processor runs, or the baseline's. */
const bv_bound_kernels *bv_bound_kernels_select(bool portable);

#endif
