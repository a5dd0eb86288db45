// Short ways to a NeedleSpace and its states.
#ifndef BEVEL_OMPL_NEEDLE_STATE_HPP
#define BEVEL_OMPL_NEEDLE_STATE_HPP

#include "ompl_bridge/held_query.hpp"

#include <bevel/ompl/space.hpp>

namespace bevel {
inline const detail::HeldQuery &heldQueryOf(const NeedleSpace &space) {
    return *space.held_;
}
} // namespace bevel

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

// It means nothing unless the space has several entries.
inline const bevel_pose &entryOf(const NeedleSpace &space, const ob::State *state) {
    const auto [w, x, y, z] = tip(state).entry.quaternion_wxyz;
    if (tip(state).depth == 0)
        return tip(state).pose;
    return w == 0 && x == 0 && y == 0 && z == 0 ? space.getQuery().start : tip(state).entry;
}

// The probe that counts turn and entry clearing from where this state's needle went in.
inline Probe probeAt(const NeedleSpace &space, const ob::State *state) {
    const HeldQuery &held = heldQueryOf(space);
    return held.hasSeveralEntries() ? held.probeFrom(entryOf(space, state)) : held.probe();
}

inline double lengthLeft(const bevel_query &query) {
    return query.max_length - query.inserted;
}

inline bool limitsControls(const bevel_query &query) {
    return query.max_arcs > 0 || query.min_arc_length > 0 || query.max_total_roll > 0;
}

} // namespace bevel::detail

#endif
