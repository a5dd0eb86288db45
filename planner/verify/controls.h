/* The limits on a plan's controls. */
#ifndef BV_VERIFY_CONTROLS_H
#define BV_VERIFY_CONTROLS_H

#include "planner/verify/rules.h"

/* The arcs must be well formed. */
bv_ruling bv_rule_on_controls(const bv_control_limits *limits, const bv_arc *arcs, size_t count);

#endif
