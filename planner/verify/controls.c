#include "planner/verify/controls.h"

#include "planner/verify/approach.h"

bv_ruling bv_rule_on_controls(const bv_control_limits *limits, const bv_arc *arcs, size_t count) {
    bv_interval roll = bv_exactly(0);
    double depth = 0;
    for (size_t a = 0; a < count; a++) {
        if (limits->max_arcs > 0 && a == limits->max_arcs)
            return (bv_ruling){BV_BREAKS_ARC_COUNT, depth, .arc = a, .amount = (double)count};
        if (arcs[a].length < limits->min_arc_length - BV_ALLOWANCE / 2)
            return (bv_ruling){BV_BREAKS_ARC_LENGTH, depth, .arc = a, .amount = arcs[a].length};
        if (a > 0)
            roll = bv_plus(roll, bv_exactly(fabs(arcs[a].roll)));
        if (limits->max_total_roll > 0 && roll.high > limits->max_total_roll + BV_ALLOWANCE / 2)
            return (bv_ruling){BV_BREAKS_TOTAL_ROLL, depth, .arc = a, .amount = roll.high};
        depth += arcs[a].length;
    }
    return (bv_ruling){.violation = BV_BREAKS_NOTHING};
}
