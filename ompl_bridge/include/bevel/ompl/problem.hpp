// The parts of an OMPL problem that a Bevel world backs. Each needs space information over a
// NeedleSpace, and its constructor throws std::invalid_argument for any other.
#ifndef BEVEL_OMPL_PROBLEM_HPP
#define BEVEL_OMPL_PROBLEM_HPP

#include <bevel/ompl/space.hpp>
#include <ompl/base/OptimizationObjective.h>
#include <ompl/base/goals/GoalSampleableRegion.h>
#include <ompl/geometric/PathGeometric.h>

namespace ompl::geometric {
class SimpleSetup;
}

namespace bevel {

// The collision, turn and length rules at one state.
class NeedleValidityChecker final : public ompl::base::StateValidityChecker {
public:
    explicit NeedleValidityChecker(const ompl::base::SpaceInformationPtr &si);
    bool isValid(const ompl::base::State *state) const override;
    double clearance(const ompl::base::State *state) const override; // at most 5 mm
    const NeedleSpace &getSpace() const;
};

// The same rules, and the curvature limit, at every point of a motion. The second state's depth
// must be at least the first's plus the motion's length. If the space information has any other
// validity checker, that is asked too, at the state validity checking resolution.
class NeedleMotionValidator final : public ompl::base::MotionValidator {
public:
    explicit NeedleMotionValidator(const ompl::base::SpaceInformationPtr &si);
    bool checkMotion(const ompl::base::State *from, const ompl::base::State *to) const override;
    bool checkMotion(const ompl::base::State *from, const ompl::base::State *to,
                     std::pair<ompl::base::State *, double> &lastValid) const override;
    const NeedleSpace &getSpace() const;
};

// Any of a list of Bevel goals: by default the query's own, which may be masks.
class NeedleGoal final : public ompl::base::GoalSampleableRegion {
public:
    explicit NeedleGoal(const ompl::base::SpaceInformationPtr &si);
    NeedleGoal(const ompl::base::SpaceInformationPtr &si, std::vector<bevel_goal> goals);

    // A mask appears in the first as a ball that holds it, and in the second as itself.
    const std::vector<bevel_goal> &getGoals() const { return goals_; }
    const std::vector<bevel_goal_def> &getDefinitions() const { return definitions_; }

    // Millimetres outside the ball or the mask, plus 10 for each radian outside the cone.
    double distanceGoal(const ompl::base::State *state) const override;
    void sampleGoal(ompl::base::State *state) const override;
    unsigned int maxSampleCount() const override;

private:
    std::vector<bevel_goal> goals_;
    std::vector<bevel_goal_def> definitions_;
    std::vector<std::shared_ptr<const bevel_probe>> masks_; // null for a ball
};

// The world's cost, with Bevel's heuristic as the cost to go.
class NeedleObjective final : public ompl::base::OptimizationObjective {
public:
    explicit NeedleObjective(const ompl::base::SpaceInformationPtr &si);
    ompl::base::Cost stateCost(const ompl::base::State *state) const override;
    ompl::base::Cost motionCost(const ompl::base::State *from,
                                const ompl::base::State *to) const override;
    bool isSymmetric() const override { return false; }
};

// A NeedleSpace with all of the above and the query's starts. It has no planner yet. Up to 32
// start states stand for each surface: a NeedlePlanner that is given just those searches all of it.
std::shared_ptr<ompl::geometric::SimpleSetup> makeSimpleSetup(bevel_world *world,
                                                              const bevel_query &query);

// The path that `arcs` trace from a state of a NeedleSpace.
ompl::geometric::PathGeometric toPath(const ompl::base::SpaceInformationPtr &si,
                                      const ompl::base::State *start,
                                      const std::vector<bevel_arc> &arcs);

// The arcs, from its first state, of any planner's path in a NeedleSpace. Throws
// std::invalid_argument if no motion joins two of its states.
std::vector<bevel_arc> toArcs(const ompl::geometric::PathGeometric &path);

} // namespace bevel

#endif
