// The caller's own goal, as the balls and cones that a search aims at.
#ifndef BEVEL_OMPL_FOREIGN_GOAL_HPP
#define BEVEL_OMPL_FOREIGN_GOAL_HPP

#include "ompl_bridge/goal_shape.hpp"
#include "ompl_bridge/tip_space.hpp"

#include <ompl/base/goals/GoalSampleableRegion.h>

namespace bevel::detail {

class ForeignGoal {
public:
    // Throws a Refusal for a goal that cannot say where it is. With a `positionTolerance`, its
    // samples stand for balls of that radius, and it is not asked whether it is satisfied.
    ForeignGoal(const TipSpace &tips, const ob::Goal &goal, const bevel_pose &start, double reach,
                double positionTolerance);

    std::vector<bevel_goal> balls() const;

    // Whether gather() has samples to take now. A plan in hand ends the sampling of a region.
    bool hasMore(bool havePlan) const;

    // Whether another thread may yet add samples.
    bool isGrowing() const;

    // Takes a batch of samples, and returns whether they gave new balls.
    bool gather(const std::function<bool()> &stop);

    // False if the goal was edited so that a ball has left it.
    bool isCurrent() const;

    // Rolls the last state, or moves it onto a sample, as the goal needs. Returns whether the goal
    // then accepts it.
    bool finish(og::PathGeometric &path) const;

private:
    bool hasBadState() const;
    std::size_t available() const;
    const ob::State *nextSample();
    void add(const ob::State *sample);
    bool covers(const bevel_pose &pose) const;

    const TipSpace &tips_;
    const ob::Goal &goal_;
    const ob::GoalSampleableRegion *sampleable_;
    double reach_, positionTolerance_;
    PoseTest inGoal_;
    ob::ScopedState<> sample_;
    std::size_t drawn_ = 0;
    std::vector<Target> targets_;
    std::vector<ob::ScopedState<>> states_; // where each target came from, to the last bit
};

} // namespace bevel::detail

#endif
