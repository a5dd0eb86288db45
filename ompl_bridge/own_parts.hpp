// Whether a part of a problem is Bevel's own and says no more than its space does. One made for
// another space speaks of another world, and is treated like any of the caller's.
#ifndef BEVEL_OMPL_OWN_PARTS_HPP
#define BEVEL_OMPL_OWN_PARTS_HPP

#include "ompl_bridge/needle_state.hpp"

#include <bevel/ompl/problem.hpp>

namespace bevel::detail {

inline bool hasOwnChecker(const ob::SpaceInformation &si) {
    const auto *own =
        dynamic_cast<const NeedleValidityChecker *>(si.getStateValidityChecker().get());
    return own != nullptr && &own->getSpace() == si.getStateSpace().get();
}

inline bool hasOwnValidator(const ob::SpaceInformation &si) {
    const auto *own = dynamic_cast<const NeedleMotionValidator *>(si.getMotionValidator().get());
    return own != nullptr && &own->getSpace() == si.getStateSpace().get();
}

inline bool isOwnObjective(const ob::OptimizationObjective &objective,
                           const ob::SpaceInformation &si) {
    return dynamic_cast<const NeedleObjective *>(&objective) != nullptr &&
           objective.getSpaceInformation()->getStateSpace() == si.getStateSpace();
}

// Null for any other goal, and for one that a threshold makes larger than its list says.
inline const NeedleGoal *asOwnGoal(const ob::Goal *goal) {
    const auto *own = dynamic_cast<const NeedleGoal *>(goal);
    return own != nullptr && own->getThreshold() <= depthSlack ? own : nullptr;
}

} // namespace bevel::detail

#endif
