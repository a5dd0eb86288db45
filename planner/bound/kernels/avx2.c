#include "planner/bound/kernels/kernels.h"

#if defined(__x86_64__)
#include "planner/bound/kernels/map_fit.h"
#include "planner/bound/kernels/passes.h"
#include "planner/bound/kernels/weights.h"

const bv_bound_kernels bv_bound_kernels_256 = {bv_arrive_at_column, bv_weigh_column,
                                               bv_turn_back_column, bv_settle_column, bv_fit_map};
#endif
