// Short ways to a NeedleSpace and its states.
#ifndef BEVEL_OMPL_NEEDLE_STATE_HPP
#define BEVEL_OMPL_NEEDLE_STATE_HPP

#include <bevel/ompl/space.hpp>

namespace bevel::detail {

namespace ob = ompl::base;

// Sums of lengths agree to this, in mm.
constexpr double depthSlack = 1e-9;

inline NeedleSpace::StateType &tip(ob::State *state) {
    return *state->as<NeedleSpace::StateType>();
}

inline const NeedleSpace::StateType &tip(const ob::State *state) {
    return *state->as<NeedleSpace::StateType>();
}

inline double lengthLeft(const bevel_query &query) {
    return query.max_length - query.inserted;
}

inline bool limitsControls(const bevel_query &query) {
    return query.max_arcs > 0 || query.min_arc_length > 0 || query.max_total_roll > 0;
}

} // namespace bevel::detail

#endif
