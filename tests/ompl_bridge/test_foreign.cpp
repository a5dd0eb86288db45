// Planning in the caller's own space, with the caller's checker, goal and objective.
#include "tests/ompl_bridge/fixture.hpp"

#include "tests/ompl_bridge/floating_joint.hpp"

#include <bevel/ompl/rivals.hpp>
#include <ompl/base/goals/GoalLazySamples.h>
#include <ompl/base/goals/GoalState.h>
#include <ompl/base/objectives/MaximizeMinClearanceObjective.h>
#include <ompl/base/objectives/PathLengthOptimizationObjective.h>
#include <ompl/base/objectives/StateCostIntegralObjective.h>
#include <ompl/base/spaces/SE3StateSpace.h>

#include <atomic>
#include <thread>

namespace {

using Se3 = ob::SE3StateSpace;
constexpr Vec ahead{0, 0, 70};

Vec positionOf(const ob::State *state) {
    return vec(state->as<Se3::StateType>()->as<ob::RealVectorStateSpace::StateType>(0)->values);
}

ob::ScopedState<> stateAt(const Rig &rig, const bevel_pose &pose, double unit = 1) {
    const auto [w, x, y, z] = pose.quaternion_wxyz;
    const Vec at = 1 / unit * vec(pose.position);
    ob::ScopedState<> state(rig.si);
    state = std::vector<double>{at.x, at.y, at.z, x, y, z, w};
    return state;
}

bevel_pose poseAt(Vec position) {
    return shifted(vesselQuery().start, position);
}

std::vector<bevel_pose> waypoints(const Rig &rig, double unit = 1) {
    std::vector<bevel_pose> poses;
    for (const ob::State *state : rig.setup->getSolutionPath().getStates()) {
        std::vector<double> v;
        rig.si->getStateSpace()->copyToReals(v, state);
        poses.push_back({{unit * v[0], unit * v[1], unit * v[2]}, {v[6], v[3], v[4], v[5]}});
    }
    return poses;
}

bool missesVessel(Vec point) {
    return norm(point - vec(vessel)) > vesselRadius + 1;
}

// Judges the waypoints alone, as the caller would.
void mustBeFollowable(const Rig &rig, double unit = 1, double radius = 50) {
    const std::vector<bevel_pose> poses = waypoints(rig, unit);
    CHECK(rig.problem->getGoal()->isSatisfied(rig.setup->getSolutionPath().getStates().back()));
    CHECK(poses.size() > 100);
    for (size_t i = 1; i < poses.size(); i++) {
        const Frame from = frameOf(poses[i - 1]), to = frameOf(poses[i]);
        const Vec chord = to.position - from.position;
        CHECK(missesVessel(to.position) && norm(chord) <= 0.5001);
        CHECK(angleBetween(from.z, to.z) <= 1.01 * norm(chord) / radius);
        CHECK(angleBetween(from.z, chord) <= 0.51 * norm(chord) / radius);
    }
}

// A ball that gives a distance and no samples.
struct Ball : ob::GoalRegion {
    Ball(const ob::SpaceInformationPtr &si, Vec centre) : GoalRegion(si), centre(centre) {
        setThreshold(1.5);
    }
    double distanceGoal(const ob::State *state) const override {
        return norm(positionOf(state) - centre);
    }
    Vec centre;
};

Rig se3Rig(bevel_planner search = BEVEL_PLANNER_AUTO, double halfWidth = 100) {
    auto space = std::make_shared<Se3>();
    ob::RealVectorBounds bounds(3);
    bounds.setLow(-halfWidth);
    bounds.setHigh(halfWidth);
    space->setBounds(bounds);
    Rig rig(std::make_shared<og::SimpleSetup>(space), search);
    rig.setup->setStateValidityChecker(
        [](const ob::State *state) { return missesVessel(positionOf(state)); });
    rig.si->setStateValidityCheckingResolution(0.0005);
    rig.si->setup();
    rig.setup->setStartState(stateAt(rig, poseAt({})));
    rig.setup->setGoal(std::make_shared<Ball>(rig.si, ahead));
    return rig;
}

// Some plan ends here, having gone round the vessel.
bevel_pose reachablePose() {
    const bevel_arc arcs[] = {{2, 0.012, 28}, {3, 0.012, 42}};
    return turned(poseAlong(poseAt({}), arcs, 2), 2, 1);
}

void aRegionIsReached() {
    for (const bevel_planner search : {BEVEL_PLANNER_AUTO, BEVEL_PLANNER_RCS_STAR}) {
        const Rig rig = se3Rig(search);
        rig.set("min_radius", "60");
        rig.mustSolve(5000);
        mustBeFollowable(rig, 1, 60);
        CHECK(rig.problem->getSolutions().front().cost_.value() < 70.5);
    }
}

void aStateIsReachedAtAnyThreshold() {
    for (const double threshold : {std::numeric_limits<double>::epsilon(), 0.05, 1.0, 4.0}) {
        const Rig rig = se3Rig();
        rig.setup->setGoalState(stateAt(rig, reachablePose()), threshold);
        rig.mustSolve(3000);
        mustBeFollowable(rig);
    }
}

void aSampledRegionIsReached() {
    struct Box : ob::GoalSampleableRegion {
        using GoalSampleableRegion::GoalSampleableRegion;
        double distanceGoal(const ob::State *state) const override {
            const Vec offset = positionOf(state) - ahead;
            return std::max(
                {std::abs(offset.x) - 3, std::abs(offset.y) - 1, std::abs(offset.z) - 2, 0.0});
        }
        void sampleGoal(ob::State *state) const override {
            si_->allocStateSampler()->sampleUniform(state);
            state->as<Se3::StateType>()->setXYZ(random_between(&seed, -3, 3),
                                                random_between(&seed, -1, 1),
                                                random_between(&seed, 68, 72));
        }
        unsigned int maxSampleCount() const override { return 1000000; }
        mutable uint64_t seed = 1;
    };
    const Rig rig = se3Rig();
    rig.setup->setGoal(std::make_shared<Box>(rig.si));
    rig.mustSolve();
    mustBeFollowable(rig);
}

// The first sample is out of reach, and the second comes only once the planner is at work.
void lateSamplesAreTakenInMetres() {
    const Rig rig(std::make_shared<og::SimpleSetup>(std::make_shared<FloatingJointSpace>()));
    rig.setup->setStateValidityChecker(FloatingJointSpace::caching(
        [](const Eigen::Vector3d &tip) { return missesVessel(1000 * vec(tip.data())); }));
    rig.si->setup();
    rig.setup->setStartState(stateAt(rig, poseAt({})));
    std::atomic<int> polls{0};
    const auto sample = [&](const ob::GoalLazySamples *goal, ob::State *state) {
        const bool isFirst = goal->samplingAttemptsCount() == 0;
        while (!isFirst && polls < 20 && goal->isSampling())
            std::this_thread::yield();
        rig.si->copyState(
            state, stateAt(rig, isFirst ? poseAt({0, 0, -50}) : reachablePose(), 1000).get());
        return goal->getStateCount() < 2;
    };
    const auto goal = std::make_shared<ob::GoalLazySamples>(rig.si, sample);
    rig.setup->setGoal(goal);
    CHECK(rig.setup->solve(ob::PlannerTerminationCondition([&] {
        polls++;
        return rig.problem->hasSolution();
    })));
    goal->stopSampling();
    mustBeFollowable(rig, 1000);
}

struct Slope : ob::StateCostIntegralObjective {
    Slope(const ob::SpaceInformationPtr &si, double side)
        : StateCostIntegralObjective(si), side(side) {}
    ob::Cost stateCost(const ob::State *state) const override {
        return ob::Cost(std::exp(-side * positionOf(state).y / 4));
    }
    double side;
};

void theObjectiveChoosesTheWay() {
    for (const double side : {-1, 1}) {
        const Rig rig = se3Rig(side < 0 ? BEVEL_PLANNER_AUTO : BEVEL_PLANNER_RCS_STAR);
        const ob::OptimizationObjectivePtr slope = std::make_shared<Slope>(rig.si, side);
        const ob::OptimizationObjectivePtr objective =
            slope + 0.1 * std::make_shared<ob::PathLengthOptimizationObjective>(rig.si);
        rig.setup->setOptimizationObjective(objective);
        rig.mustSolve(5000);
        mustBeFollowable(rig);
        CHECK(side * waypoints(rig)[70].position[1] > 3);
        CHECK_NEAR(rig.problem->getSolutions().front().cost_.value(),
                   rig.setup->getSolutionPath().cost(objective).value(), 1e-9);
    }
}

// A wall thinner than the search's step, which only the caller's finer check can see.
void theCallersOwnCheckHasTheLastWord() {
    const Rig rig = se3Rig(BEVEL_PLANNER_RCS_STAR);
    rig.setup->setStateValidityChecker([](const ob::State *state) {
        const Vec at = positionOf(state);
        return std::abs(at.z - 37) > 0.15 || std::hypot(at.x, at.y) > 3;
    });
    rig.set("step", "5");
    rig.mustSolve(5000);
    for (const ob::PlannerSolution &solution : rig.problem->getSolutions())
        CHECK(solution.path_->check());
}

void theBestOfSeveralStartsIsUsed() {
    const Rig rig = se3Rig();
    rig.setup->addStartState(stateAt(rig, poseAt(vec(vessel))));
    rig.setup->addStartState(stateAt(rig, poseAt({0, 0, 50})));
    rig.mustSolve();
    CHECK(waypoints(rig).front().position[2] == 50);
}

void limitsCountFromTheEntry() {
    const Rig rig = se3Rig();
    rig.set("inserted", "35");
    rig.mustRefuse(Status::ABORT, "entry_direction");
    rig.set("entry_direction", "0 0 1");
    rig.mustRefuse(Status::TIMEOUT, "no plan");
    rig.set("inserted", "20");
    rig.mustSolve(5000);
}

void anEditedGoalIsNoticed() {
    const Rig rig = se3Rig();
    rig.mustSolve(5000);
    rig.problem->getGoal()->as<Ball>()->centre = {-15, 0, 80};
    rig.mustSolve(5000);
    mustBeFollowable(rig);
}

// Each check takes half a millisecond or more, so no more than ten fit in 5 ms.
void slowChecksDoNotDelayTheStop() {
    for (const bevel_planner search : {BEVEL_PLANNER_AUTO, BEVEL_PLANNER_RCS_STAR}) {
        const Rig rig = se3Rig(search);
        int checks = 0;
        bool slow = true;
        rig.setup->setStateValidityChecker([&](const ob::State *state) {
            checks++;
            std::this_thread::sleep_for(std::chrono::microseconds(slow ? 500 : 0));
            return missesVessel(positionOf(state));
        });
        CHECK(rig.setup->solve(ob::PlannerTerminationCondition([&] { return checks >= 30; })) ==
              Status::TIMEOUT);
        CHECK_THAT(checks <= 40, "%d", checks);
        slow = false;
        rig.mustSolve(5000);
    }
}

void otherSpacesAreRefused() {
    for (const int joints : {3, 7}) {
        auto arm = std::make_shared<ob::RealVectorStateSpace>(joints);
        arm->setBounds(-2, 2);
        const Rig rig(std::make_shared<og::SimpleSetup>(arm));
        ob::ScopedState<> state(arm);
        state = std::vector<double>{0, 0, 0, 0, 0, 0, 1};
        rig.setup->setStartAndGoalStates(state, state);
        rig.mustRefuse(Status::ABORT, "is not one pose");
    }
    se3Rig(BEVEL_PLANNER_AUTO, 0.1).mustRefuse(Status::ABORT, "millimetres_per_unit");
}

void aSpaceInMetresWithWideBoundsIsNoticed() {
    const Rig rig = se3Rig(BEVEL_PLANNER_AUTO, 10);
    rig.setup->setStateValidityChecker(
        [](const ob::State *state) { return missesVessel(1000 * positionOf(state)); });
    const auto goal = std::make_shared<Ball>(rig.si, 1e-3 * ahead);
    goal->setThreshold(1e-3);
    rig.setup->setGoal(goal);
    rig.mustRefuse(Status::ABORT, "millimetres_per_unit");
    rig.set("millimetres_per_unit", "1000");
    rig.mustSolve(5000);
    mustBeFollowable(rig, 1000);
}

void aQuaternionOfFourDigitsIsRefused() {
    const Rig rig = se3Rig();
    const bevel_pose typed{{0, 0, 0}, {0.7071, 0, 0, 0.7071}};
    rig.setup->setGoalState(stateAt(rig, shifted(typed, ahead)), 1);
    rig.mustRefuse(Status::INVALID_GOAL, "unit length");
    rig.setup->setStartState(stateAt(rig, typed));
    rig.mustRefuse(Status::INVALID_START, "within bounds");
}

void aParameterThatBevelRefusesAborts() {
    for (const auto &[key, value] : {std::pair("look_ahead", "40"), std::pair("min_step", "30"),
                                     std::pair("min_radius", "0.01"), std::pair("step", "1e5")}) {
        const Rig rig = se3Rig();
        rig.set(key, value);
        rig.mustRefuse(Status::ABORT, key);
    }
}

void theRivalsTakeTheCallersOwnProblem() {
    for (const std::string &name : rivalNames()) {
        const Rig rig = se3Rig();
        const ob::PlannerPtr rival = makeRival(rig.si, name);
        rig.setup->setPlanner(rival);
        CHECK(rival->params().setParams(
            {{"min_radius", "60"}, {"node_limit", "1500"}, {"seed", "1"}}));
        CHECK_THAT(rig.setup->solve(ob::plannerNonTerminatingCondition()) == Status::EXACT_SOLUTION,
                   "%s", name.c_str());
        mustBeFollowable(rig, 1, 60);
        rig.setup->setStateValidityChecker([](const ob::State *state) {
            return positionOf(state).z < 10 ? true : throw std::domain_error("off the map");
        });
        CHECK(rig.setup->solve(ob::plannerNonTerminatingCondition()) == Status::CRASH);
        CHECK(!rig.problem->hasSolution());
    }
}

void otherGoalsAreRefused() {
    struct Predicate : ob::Goal {
        using Goal::Goal;
        bool isSatisfied(const ob::State *state) const override { return positionOf(state).z > 60; }
    };
    struct Flat : ob::GoalRegion {
        using GoalRegion::GoalRegion;
        double distanceGoal(const ob::State * /*state*/) const override { return 1; }
    };
    const Rig rig = se3Rig();
    rig.setup->setGoal(std::make_shared<Predicate>(rig.si));
    rig.mustRefuse(Status::UNRECOGNIZED_GOAL_TYPE, "yes or no");
    rig.setup->setGoal(std::make_shared<Flat>(rig.si));
    rig.mustRefuse(Status::UNRECOGNIZED_GOAL_TYPE, "downhill");
    rig.setup->setGoalState(stateAt(rig, poseAt(vec(vessel))));
    rig.mustRefuse(Status::INVALID_GOAL, "no valid state");
    rig.setup->setStartState(stateAt(rig, poseAt(vec(vessel))));
    rig.mustRefuse(Status::INVALID_START, "no start state is valid");
}

void otherObjectivesAreRefused() {
    struct Power : ob::PathLengthOptimizationObjective {
        Power(const ob::SpaceInformationPtr &si, double power, double turning)
            : PathLengthOptimizationObjective(si), power(power), turning(turning) {}
        ob::Cost motionCost(const ob::State *a, const ob::State *b) const override {
            const double moved = norm(positionOf(a) - positionOf(b));
            return ob::Cost(std::pow(moved, power) + turning * (si_->distance(a, b) - moved));
        }
        double power, turning;
    };
    const Rig rig = se3Rig();
    const auto mustRefuse = [&](const ob::OptimizationObjectivePtr &objective, const char *words) {
        rig.setup->setOptimizationObjective(objective);
        rig.mustRefuse(Status::ABORT, words);
    };
    const ob::OptimizationObjectivePtr minimax = std::make_shared<ob::MinimaxObjective>(rig.si);
    mustRefuse(std::make_shared<ob::MaximizeMinClearanceObjective>(rig.si), "higher costs");
    mustRefuse(minimax, "do not add up");
    mustRefuse(minimax + std::make_shared<Slope>(rig.si, 1), "do not add up");
    mustRefuse(std::make_shared<Power>(rig.si, 2, 0), "halves");
    mustRefuse(std::make_shared<Power>(rig.si, 1, 30), "turning");
}

void failingCallbacksAreReported() {
    const Rig rig = se3Rig();
    rig.setup->setStateValidityChecker([](const ob::State *state) {
        return positionOf(state).z < 10 ? true : throw std::domain_error("off the map");
    });
    rig.mustRefuse(Status::CRASH, "off the map");

    struct Broken : ob::StateCostIntegralObjective {
        using StateCostIntegralObjective::StateCostIntegralObjective;
        ob::Cost stateCost(const ob::State *state) const override {
            return ob::Cost(positionOf(state).z < 10 ? 1 : NAN);
        }
    };
    const Rig other = se3Rig();
    other.setup->setOptimizationObjective(std::make_shared<Broken>(other.si));
    other.mustRefuse(Status::CRASH, "optimization objective");
}

void theAllocatorRefusesUnsafeConfigurations() {
    using Configuration = std::map<std::string, std::string>;
    const Configuration good = {{"type", "bevel::NeedlePlanner"},
                                {"min_radius", "65.5"},
                                {"max_length", "90"},
                                {"hybridize", "0"},
                                {"simplify_solutions", "0"}};
    const Rig rig = se3Rig();
    const ob::PlannerPtr planner = allocatePlanner(rig.si, "tip", good);
    CHECK(planner->getName() == "tip" && planner->params()["min_radius"].getValue() == "65.5");
    for (const char *key : {"min_radius", "max_length", "hybridize", "simplify_solutions"}) {
        Configuration bad = good;
        const auto allocate = [&] { allocatePlanner(rig.si, "tip", bad); };
        bad[key] = "true";
        CHECK_CONTAINS(messageOf<ompl::Exception>(allocate).c_str(), key);
        bad.erase(key);
        CHECK_CONTAINS(messageOf<ompl::Exception>(allocate).c_str(), key);
    }
}

} // namespace

int main() {
    return runTests(
        {aRegionIsReached, aStateIsReachedAtAnyThreshold, aSampledRegionIsReached,
         lateSamplesAreTakenInMetres, theObjectiveChoosesTheWay, theCallersOwnCheckHasTheLastWord,
         theBestOfSeveralStartsIsUsed, limitsCountFromTheEntry, anEditedGoalIsNoticed,
         slowChecksDoNotDelayTheStop, otherSpacesAreRefused, aSpaceInMetresWithWideBoundsIsNoticed,
         aQuaternionOfFourDigitsIsRefused, aParameterThatBevelRefusesAborts,
         theRivalsTakeTheCallersOwnProblem, otherGoalsAreRefused, otherObjectivesAreRefused,
         failingCallbacksAreReported, theAllocatorRefusesUnsafeConfigurations});
}
