// The needle's state space, and the checks, goal and objective over it.
#include "tests/ompl_bridge/fixture.hpp"

#include "ompl_bridge/needle_state.hpp"

#include <bevel/ompl/rivals.hpp>
#include <ompl/base/spaces/SO2StateSpace.h>
#include <ompl/geometric/planners/rrt/RRT.h>

namespace {

using State = NeedleSpace::StateType;

bevel_pose randomPose(uint64_t *seed) {
    bevel_pose pose;
    for (double &part : pose.position)
        part = random_between(seed, -1500, 1500);
    for (double &part : pose.quaternion_wxyz)
        part = random_between(seed, -1, 1);
    return pose;
}

double gap(const bevel_pose &a, const bevel_pose &b) {
    const Frame first = frameOf(a), second = frameOf(b);
    return norm(first.position - second.position) + norm(first.z - second.z);
}

void interpolationReproducesArcsAndTheirPieces() {
    const NeedleSpace space(vesselWorld().get(), vesselQuery());
    uint64_t seed = 1;
    for (int i = 0; i < 3000; i++) {
        const double curvatures[] = {0, 0.02, random_between(&seed, 0, 0.02)};
        const bevel_arc arc{random_between(&seed, -pi, pi), curvatures[i % 3],
                            std::pow(10, random_between(&seed, -8, 2))};
        State from, to, first, second;
        from.pose = randomPose(&seed);
        to.pose = turned(poseAlong(from.pose, &arc, 1), 2, i % 2 == 0 ? 0 : 1);
        CHECK_NEAR(space.distance(&from, &to), arc.length, 1e-9);
        const double t = random_between(&seed, 0, 1), u = random_between(&seed, 0, 1);
        space.interpolate(&from, &to, t, &first);
        CHECK_NEAR(gap(first.pose, poseAlong(from.pose, &arc, 1, t * arc.length)), 0, 1e-7);
        CHECK_NEAR(first.depth, t * arc.length, 1e-9);
        space.interpolate(&first, &to, u, &second);
        CHECK_NEAR(gap(second.pose, poseAlong(from.pose, &arc, 1, (t + u - t * u) * arc.length)), 0,
                   1e-6);
    }
}

void biarcsArriveWithinTheCurvatureLimit() {
    const NeedleSpace space(vesselWorld().get(), vesselQuery());
    uint64_t seed = 2;
    int joined = 0, refused = 0;
    for (int i = 0; i < 2000; i++) {
        bevel_arc made[2], arcs[2];
        for (bevel_arc &arc : made)
            arc = {random_between(&seed, -pi, pi), random_between(&seed, 0, 0.03),
                   random_between(&seed, 1, 40)};
        State from, to;
        from.pose = randomPose(&seed);
        to.pose = poseAlong(from.pose, made, 2);
        const int count = space.steer(&from, &to, arcs);
        (count < 0 ? refused : joined)++;
        if (count >= 0) {
            CHECK_NEAR(gap(poseAlong(from.pose, arcs, count), to.pose), 0, 1e-8);
            CHECK(arcs[0].curvature <= 0.02 && arcs[count - 1].curvature <= 0.02);
        }
        CHECK((space.distance(&from, &to) > 100) == (count < 0));
        CHECK(space.distance(&to, &from) > 100);
        CHECK(space.distance(&to, &from) <= space.getMaximumExtent());
    }
    CHECK(joined > 200 && refused > 200);

    // Dead behind, or nearly, an arc or a biarc grows without bound.
    for (const double aside : {0.0, 1e-9, 1e-4})
        for (const double depth : {-30, 30})
            for (const double turn : {depth > 0 ? pi : 0, pi - 1e-7}) {
                State from, to, middle;
                to.pose = turned(shifted(from.pose, {aside, 0, depth}), 0, turn);
                CHECK(space.distance(&from, &to) > 100);
                space.interpolate(&from, &to, 0.1, &middle);
                CHECK(space.satisfiesBounds(&middle));
            }
}

void theValidatorKeepsEveryRule() {
    const Rig rig = nativeRig();
    const auto isValid = [&](const std::vector<bevel_arc> &arcs) {
        return toPath(rig.si, rig.problem->getStartState(0), arcs).check();
    };
    CHECK(isValid({{pi, 0.02, 70}}));
    CHECK(!isValid({{0, 0, 70}}));      // through the vessel, though both ends are free
    CHECK(!isValid({{pi, 0.021, 70}})); // too tight
    CHECK(!isValid({{pi, 0.02, 80}}));  // past 90 degrees
    CHECK(!isValid({{pi, 0.02, 60}, {0, 0, 40.1}})); // too long

    State from, to, last;
    to.pose.position[2] = 20;
    CHECK(!rig.si->checkMotion(&from, &to)); // its depth hides the length
    to.depth = 20;
    CHECK(rig.si->checkMotion(&from, &to));
    to.pose = turned(to.pose, 0, 0.5);
    CHECK(!rig.si->checkMotion(&from, &to)); // a kink

    to.pose = shifted(from.pose, {0, 0, 70});
    to.depth = 70;
    std::pair<ob::State *, double> lastValid(&last, 0);
    CHECK(!rig.si->checkMotion(&from, &to, lastValid));
    CHECK_NEAR(last.pose.position[2], 35 - std::sqrt(15), 0.05);
    CHECK_NEAR(lastValid.second * 70, last.depth, 1e-9);
    CHECK_NEAR(rig.si->getStateValidityChecker()->clearance(&last), 0, 0.05);
}

void theGoalAndObjectiveFollowTheQuery() {
    bevel_query query = vesselQuery();
    const bevel_goal other{{0, 20, 60}, 2, {0, 1, 1}, 0.1};
    query.more_goals = &other;
    query.more_goal_count = 1;
    const Rig rig = nativeRig(BEVEL_PLANNER_AUTO, query);
    const auto &goal = *rig.problem->getGoal()->as<NeedleGoal>();
    State start, state;
    for (int i = 0; i < 20; i++) {
        goal.sampleGoal(&state);
        CHECK(goal.isSatisfied(&state));
    }
    CHECK_NEAR(goal.distanceGoal(&start), 69, 2);
    state.pose = shifted(start.pose, {0, 20, 60});
    CHECK(!goal.isSatisfied(&state)); // in the ball, but not in the cone

    const ob::OptimizationObjective &objective = *rig.problem->getOptimizationObjective();
    state.pose = shifted(start.pose, {0, 0, 12});
    CHECK_NEAR(objective.motionCost(&start, &state).value(), 12, 1e-9);
    CHECK(std::isinf(objective.motionCost(&state, &start).value()));
    const NeedleGoal first(rig.si, {query.goal});
    CHECK_NEAR(objective.costToGo(&start, &first).value(), 69, 1e-3);
    CHECK(objective.costToGo(&start, &goal).value() == 0); // the other goal is nearer
}

void statesSurviveSerialisation() {
    const Rig rig = nativeRig();
    rig.si->getStateSpace()->sanityChecks();
    ob::ScopedState<> state(rig.si), copy(rig.si);
    state.random();
    CHECK(state.satisfiesBounds() && state != copy && state.reals().size() == 8);
    std::vector<char> bytes(rig.si->getStateSpace()->getSerializationLength());
    rig.si->getStateSpace()->serialize(bytes.data(), state.get());
    rig.si->getStateSpace()->deserialize(copy.get(), bytes.data());
    CHECK(state == copy);
}

void oneOfOmplsPlannersFindsAValidPlan() {
    bevel_query query = vesselQuery();
    query.goal = {{-25, 0, 60}, 12, {}, 0};
    const auto setup = makeSimpleSetup(vesselWorld().get(), query);
    auto rrt = std::make_shared<og::RRT>(setup->getSpaceInformation());
    rrt->setRange(10);
    setup->setPlanner(rrt);
    CHECK(setup->solve(ob::timedPlannerTerminationCondition(200.0)) == Status::EXACT_SOLUTION);
    const bevel_verdict verdict = verdictOn(query, toArcs(setup->getSolutionPath()));
    CHECK_THAT(verdict.valid, "%s", verdict.reason);
    CHECK_NEAR(verdict.length, setup->getSolutionPath().length(), 1e-6);
}

void theValidatorAsksAReplacedChecker() {
    const Rig rig = nativeRig();
    rig.setup->setStateValidityChecker(
        [](const ob::State *state) { return std::abs(tip(state).pose.position[2] - 10) > 0.4; });
    rig.si->setup();
    State from, to, last;
    to.depth = to.pose.position[2] = 9;
    CHECK(rig.si->checkMotion(&from, &to));
    to.depth = to.pose.position[2] = 20;
    std::pair<ob::State *, double> lastValid(&last, 0);
    CHECK(!rig.si->checkMotion(&from, &to) && !rig.si->checkMotion(&from, &to, lastValid));
    CHECK(last.depth > 9 && rig.si->isValid(&last) && last.depth < 10);
}

// The checker leaves only the side where y > 2, and only the second goal is in reach.
void everyPlannerHonoursReplacedParts() {
    struct Tripled : ob::OptimizationObjective {
        using OptimizationObjective::OptimizationObjective;
        ob::Cost stateCost(const ob::State *) const override { return ob::Cost(3); }
        ob::Cost motionCost(const ob::State *a, const ob::State *b) const override {
            return ob::Cost(3 * si_->distance(a, b));
        }
    };
    std::vector<std::string> names = rivalNames();
    names.emplace_back("bevel");
    for (const std::string &name : names) {
        const Rig rig = nativeRig();
        const auto isFree = [](const ob::State *state) {
            const double *at = tip(state).pose.position;
            return std::abs(at[2] - 30) > 5 || at[1] > 2;
        };
        rig.setup->setStateValidityChecker(isFree);
        rig.setup->setOptimizationObjective(std::make_shared<Tripled>(rig.si));
        rig.setup->setGoal(std::make_shared<NeedleGoal>(
            rig.si, std::vector<bevel_goal>{{{0, 0, -50}, 1, {}, 0}, {{0, 9, 60}, 3, {}, 0}}));
        if (name != "bevel")
            rig.setup->setPlanner(makeRival(rig.si, name));
        rig.setup->getPlanner()->params().setParam("node_limit", "3000");
        CHECK_THAT(rig.setup->solve(ob::plannerNonTerminatingCondition()) == Status::EXACT_SOLUTION,
                   "%s", name.c_str());
        og::PathGeometric path = rig.setup->getSolutionPath();
        CHECK_NEAR(rig.problem->getSolutions().front().cost_.value(), 3 * path.length(), 1e-6);
        CHECK(rig.problem->getGoal()->isSatisfied(path.getStates().back()));
        path.interpolate();
        CHECK(std::all_of(path.getStates().begin(), path.getStates().end(), isFree));
    }
}

void bevelsOwnPartsMayDifferFromTheSpace() {
    bevel_query query = vesselQuery();
    query.goal.position[2] = 103;
    const Rig far = nativeRig(BEVEL_PLANNER_AUTO, query);
    CHECK(far.solve() != Status::EXACT_SOLUTION);
    far.problem->getGoal()->as<NeedleGoal>()->setThreshold(10);
    far.mustSolve(3000);

    query = vesselQuery();
    query.margin = 2;
    const Rig rig = nativeRig(), wider = nativeRig(BEVEL_PLANNER_AUTO, query);
    rig.setup->setStateValidityChecker(wider.si->getStateValidityChecker());
    rig.mustSolve(3000);
    CHECK(verdictOn(vesselQuery(), rig.planner->getPlan().value_or(Plan{}).arcs).clearance > 1.9);
}

void misuseIsRefused() {
    bevel_query query = vesselQuery();
    query.min_radius = -1;
    const auto make = [&] { makeSimpleSetup(vesselWorld().get(), query); };
    CHECK_CONTAINS(messageOf<std::invalid_argument>(make).c_str(), "radius");
    query = vesselQuery();
    query.more_starts = &query.start;
    query.more_start_count = 1;
    CHECK_CONTAINS(messageOf<std::invalid_argument>(make).c_str(), "one entry");
    const auto circle =
        std::make_shared<ob::SpaceInformation>(std::make_shared<ob::SO2StateSpace>());
    CHECK_CONTAINS(messageOf<std::invalid_argument>([&] { makeRival(circle, "prm"); }).c_str(),
                   "ao-rrt");
    CHECK_CONTAINS(messageOf<std::invalid_argument>([&] { return NeedleGoal(circle); }).c_str(),
                   "NeedleSpace");
}

} // namespace

int main() {
    return runTests({interpolationReproducesArcsAndTheirPieces, biarcsArriveWithinTheCurvatureLimit,
                     theValidatorKeepsEveryRule, theGoalAndObjectiveFollowTheQuery,
                     statesSurviveSerialisation, oneOfOmplsPlannersFindsAValidPlan,
                     theValidatorAsksAReplacedChecker, everyPlannerHonoursReplacedParts,
                     bevelsOwnPartsMayDifferFromTheSpace, misuseIsRefused});
}
