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

// A box of voxels, each a millimetre wide, from this corner.
std::shared_ptr<bevel_mask> boxMask(Vec corner, size_t width, size_t height) {
    const std::vector<uint8_t> voxels(width * width * height, 1);
    bevel_volume volume;
    bevel_volume_init(&volume, sizeof volume);
    volume.data = voxels.data();
    const double origin[] = {corner.x, corner.y, corner.z};
    for (int axis = 0; axis < 3; axis++) {
        volume.shape[axis] = axis < 2 ? width : height;
        volume.affine[axis][axis] = 1;
        volume.affine[axis][3] = origin[axis];
    }
    bevel_mask *mask = nullptr;
    call(bevel_mask_create, &volume, &mask);
    return {mask, bevel_mask_release};
}

// From the near face of a block into a mask behind the vessel. Only the setup holds the masks.
Rig regionRig() {
    const auto block = boxMask({-20, -20, 0}, 41, 12), tumour = boxMask({-3, -3, 66}, 7, 7);
    bevel_start_def start;
    bevel_start_def_init(&start, sizeof start);
    start.surface = block.get();
    start.max_angle = 0.2;
    start.within_radius = 9;
    bevel_goal_def goal;
    bevel_goal_def_init(&goal, sizeof goal);
    goal.mask = tumour.get();
    goal.depth = 2;
    bevel_query query = vesselQuery();
    query.max_turn = 0.3;
    query.start_defs = &start;
    query.goal_defs = &goal;
    query.start_def_count = query.goal_def_count = 1;
    return nativeRig(BEVEL_PLANNER_AUTO, query);
}

void mustKeepTheQuery(const Rig &rig) {
    og::PathGeometric &path = rig.setup->getSolutionPath();
    bevel_query query = rig.si->getStateSpace()->as<NeedleSpace>()->getQuery();
    query.start = tip(path.getState(0)).pose;
    const bevel_verdict verdict = verdictOn(query, toArcs(path));
    CHECK_THAT(verdict.valid, "%s", verdict.reason);
    CHECK(path.check() && rig.problem->getGoal()->isSatisfied(path.getStates().back()));
}

void everyPlannerGoesFromASurfaceToAMask() {
    const Rig rig = regionRig();
    rig.si->getStateSpace()->sanityChecks();
    CHECK(rig.problem->getStartStateCount() == 32);
    rig.mustSolve();
    mustKeepTheQuery(rig);
    CHECK(rig.setup->getSolutionPath().length() < 68);
    for (const std::string &name : rivalNames()) {
        rig.problem->clearSolutionPaths();
        rig.setup->setPlanner(makeRival(rig.si, name));
        rig.setup->getPlanner()->params().setParam("node_limit", "2000");
        CHECK(rig.setup->solve(ob::plannerNonTerminatingCondition()) == Status::EXACT_SOLUTION);
        mustKeepTheQuery(rig);
    }
}

void regionsAreKeptByTheChecksAndTheGoal() {
    const Rig rig = regionRig();
    const auto &goal = *rig.problem->getGoal()->as<NeedleGoal>();
    State state, end;
    for (int i = 0; i < 20; i++) {
        goal.sampleGoal(&state);
        CHECK(goal.isSatisfied(&state) && std::abs(state.pose.position[2] - 69) <= 2.5);
    }
    state.pose = shifted(end.pose, {0, 0, 66}); // in the mask, but not deep enough
    CHECK(!goal.isSatisfied(&state));

    const bevel_pose site = shifted(end.pose, {-6, 0, 0});
    const auto isValid = [&](const bevel_pose &start, const std::vector<bevel_arc> &arcs) {
        State from;
        from.pose = start;
        return toPath(rig.si, &from, arcs).check();
    };
    CHECK(isValid(turned(site, 1, -0.15), {{pi, 0.02, 7}, {0, 0.02, 7}}));
    CHECK(!isValid(turned(site, 1, -0.15), {{pi, 0.02, 8}, {0, 0.02, 8}})); // turned too far
    CHECK(!isValid(turned(site, 1, -0.25), {{0, 0, 5}}));                   // outside the cone
    CHECK(!isValid(shifted(site, {0.5, 0, 0}), {{0, 0, 5}}));               // not at a site

    // A start that the caller chooses is the only one, and so is a tip that has gone in.
    ob::ScopedState<NeedleSpace> start(rig.si);
    start->pose = site;
    rig.setup->setStartState(start);
    rig.mustSolve(5000);
    CHECK(isSamePose(tip(rig.setup->getSolutionPath().getState(0)).pose, site));
    rig.si->getStateSpace()->interpolate(rig.setup->getSolutionPath().getState(0),
                                         rig.setup->getSolutionPath().getState(1), 0.5,
                                         start.get());
    rig.setup->setStartState(start);
    rig.mustSolve(5000);
    CHECK(isSamePose(tip(rig.setup->getSolutionPath().getStates().back()).entry, site));
}

void limitsOnTheControlsAreKept() {
    bevel_query query = vesselQuery();
    query.goal.position[0] = -12;
    query.max_arcs = 2;
    const Rig rig = nativeRig(BEVEL_PLANNER_AUTO, query);
    rig.mustSolve(5000);
    CHECK(rig.planner->getPlan().value_or(Plan{}).arcs.size() <= 2);
    rig.problem->clearSolutionPaths();
    rig.setup->setPlanner(makeRival(rig.si, "rrt"));
    rig.setup->getPlanner()->params().setParam("node_limit", "3000");
    CHECK(rig.setup->solve(ob::plannerNonTerminatingCondition()) == Status::EXACT_SOLUTION);
    for (const ob::PlannerSolution &solution : rig.problem->getSolutions())
        CHECK(solution.path_->as<og::PathGeometric>()->getStateCount() <= 3);
}

void misuseIsRefused() {
    bevel_query query = vesselQuery();
    query.min_radius = -1;
    const auto make = [&] { makeSimpleSetup(vesselWorld().get(), query); };
    CHECK_CONTAINS(messageOf<std::invalid_argument>(make).c_str(), "radius");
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
                     bevelsOwnPartsMayDifferFromTheSpace, everyPlannerGoesFromASurfaceToAMask,
                     regionsAreKeptByTheChecksAndTheGoal, limitsOnTheControlsAreKept,
                     misuseIsRefused});
}
