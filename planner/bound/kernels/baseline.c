#include "planner/bound/kernels/kernels.h"
#include "planner/bound/kernels/map_fit.h"
#include "planner/bound/kernels/passes.h"
#include "planner/bound/kernels/weights.h"

const bv_bound_kernels bv_bound_kernels_128 = {bv_arrive_at_column, bv_weigh_column,
                                               bv_turn_back_column, bv_settle_column, bv_fit_map};

const bv_bound_kernels *bv_bound_kernels_select(bool portable) {
#if defined(__x86_64__)
    if (!portable && __builtin_cpu_supports("avx2"))
        return &bv_bound_kernels_256;
#endif
    (void)portable;
    return &bv_bound_kernels_128;
}
