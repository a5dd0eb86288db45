// One OMPL problem as a Bevel world and query, and Bevel's plans as its paths.
#ifndef BEVEL_OMPL_TRANSLATION_HPP
#define BEVEL_OMPL_TRANSLATION_HPP

#include "ompl_bridge/foreign_goal.hpp"
#include "ompl_bridge/foreign_world.hpp"

namespace bevel::detail {

class Translation {
public:
    // Throws a Refusal for a problem that Bevel cannot honour. Callbacks report to `guard`.
    Translation(ob::ProblemDefinitionPtr problem, const Settings &settings, Guard &guard,
                Overdue isOverdue);

    // Whether `problem` is still the one translated, as far as can be told from outside.
    bool matches(const ob::ProblemDefinitionPtr &problem) const;

    // Every part is Bevel's own, so that its costs, bounds and proofs hold for the OMPL problem.
    bool isNative() const { return !foreignWorld_ && !foreignGoal_; }

    const TipSpace &tips() const { return tips_; }
    const ob::OptimizationObjectivePtr &objective() const { return objective_; }
    ForeignGoal *foreignGoal() { return foreignGoal_ ? &*foreignGoal_ : nullptr; }
    bevel_world *world() const;

    // The query for the goals known so far; null while there is none. It lasts until the next call.
    const bevel_query *query();

    // The path of a plan; null unless the caller's own checks and goal accept it.
    og::PathGeometricPtr path(const bevel_pose &start, const std::vector<bevel_arc> &arcs) const;

private:
    void takeStarts();
    bool startsStandForSurfaces() const;
    void takeNeedleStarts(const Settings &settings);
    void takeForeignStarts(const Settings &settings);
    bool accepts(const bevel_pose &start, const bevel_arc *arcs, size_t count) const;

    ob::ProblemDefinitionPtr problem_;
    // Held, so that a replacement cannot come to lie at the same address.
    ob::GoalPtr goal_;
    ob::StateValidityCheckerPtr checker_;
    ob::MotionValidatorPtr validator_;
    ob::OptimizationObjectivePtr givenObjective_, objective_;
    std::vector<ob::ScopedState<>> givenStarts_;

    TipSpace tips_;
    Guard &guard_;
    double step_;
    std::vector<const ob::State *> starts_; // the valid ones
    std::vector<bevel_pose> startPoses_;
    bool searchesSurfaces_ = false;
    std::vector<bevel_goal> goals_;
    bevel_query query_{};
    std::optional<ForeignWorld> foreignWorld_;
    std::optional<ForeignGoal> foreignGoal_;
};

} // namespace bevel::detail

#endif
