// Any state space that holds one pose, seen as needle tips in millimetres.
#ifndef BEVEL_OMPL_TIP_SPACE_HPP
#define BEVEL_OMPL_TIP_SPACE_HPP

#include "ompl_bridge/needle_state.hpp"

#include <ompl/base/ScopedState.h>
#include <ompl/geometric/PathGeometric.h>

namespace bevel::detail {

namespace og = ompl::geometric;

// For one thread: it keeps scratch states.
class TipSpace {
public:
    // Throws a Refusal unless the space holds one pose and no more. `example` is a state of it.
    TipSpace(ob::SpaceInformationPtr si, const ob::State *example, double millimetresPerUnit);

    const ob::SpaceInformationPtr &information() const { return si_; }
    const NeedleSpace *needleSpace() const { return needleSpace_; } // null for any other
    double scale() const { return scale_; }

    // Throws a Refusal if the unit was not given, and a goal is too near for millimetres.
    void checkGoalsAreInScale(const bevel_query &query, const std::vector<bevel_goal> &goals) const;

    // One that the space refuses, and whose distance to any state may abort the process.
    bool hasBadQuaternion(const ob::State *state) const;

    bevel_pose read(const ob::State *state) const;
    void write(const bevel_pose &pose, ob::State *state) const;

    // A scratch state at `pose`, which lasts until its slot, 0 or 1, is next used.
    const ob::State *at(const bevel_pose &pose, int slot = 0) const;

    // In a NeedleSpace, a state at each arc's end. Otherwise one every `step` or less.
    og::PathGeometricPtr path(const ob::State *start, const std::vector<bevel_arc> &arcs,
                              double step) const;

private:
    void checkHoldsOnePose(const ob::State *example) const;
    void checkScale() const;

    ob::SpaceInformationPtr si_;
    const NeedleSpace *needleSpace_;
    double scale_ = 1;
    bool assumesMillimetres_ = false;
    ob::ScopedState<> blank_;
    mutable ob::ScopedState<> scratch_[2];
};

} // namespace bevel::detail

#endif
