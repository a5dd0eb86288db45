// The planner's manners, on the needle's own space.
#include "tests/ompl_bridge/fixture.hpp"

#include "ompl_bridge/needle_state.hpp"

#include <ompl/base/objectives/StateCostIntegralObjective.h>
#include <ompl/tools/benchmark/MachineSpecs.h>

#include <clocale>

namespace {

bevel_result resultOf(const bevel_search *search) {
    bevel_result result{};
    result.size = sizeof result;
    call(bevel_search_result, search, &result);
    return result;
}

void eachSearchReturnsWhatTheCApiDoes() {
    for (const bevel_planner search : {BEVEL_PLANNER_AUTO, BEVEL_PLANNER_RCS_STAR,
                                       BEVEL_PLANNER_RCS_STAR_NP, BEVEL_PLANNER_RCS}) {
        const Rig rig = nativeRig();
        rig.set("search", bevel_planner_name(search));
        rig.mustSolve();
        const bevel_query query = vesselQuery();
        bevel_options options;
        bevel_options_init(&options, sizeof options);
        options.planner = search;
        bevel_search *direct = nullptr;
        call(bevel_search_create, vesselWorld().get(), &query, &options, &direct);
        call(bevel_search_run, direct, INFINITY, 20000U);
        const ob::PlannerSolution best = rig.problem->getSolutions().front();
        CHECK(best.cost_.value() == resultOf(direct).cost);
        bevel_search_destroy(direct);

        CHECK(best.plannerName_ == "bevel-auto" && !best.approximate_ && !best.optimized_);
        CHECK(best.opt_ == rig.problem->getOptimizationObjective());
        og::PathGeometric &path = rig.setup->getSolutionPath();
        CHECK(rig.problem->getGoal()->isSatisfied(path.getStates().back()));
        CHECK(verdictOn(query, rig.planner->getPlan()->arcs).valid);
        path.interpolate();
        CHECK(path.getStateCount() >= 140 && path.check());
        CHECK_NEAR(path.cost(best.opt_).value(), best.cost_.value(), 1e-3);
    }
}

void parametersRoundTripAndRefuseBadValues() {
    const Rig rig = nativeRig();
    std::setlocale(LC_ALL, "de_DE.UTF-8"); // where it is installed
    ob::ParamSet &parameters = rig.planner->params();
    rig.set("min_step", "0.25");
    rig.set("disabled_rules", bevel_rule_name(BEVEL_RULE_HEURISTIC));
    rig.set("node_limit", "100000000000");
    std::map<std::string, std::string> before, after;
    parameters.getParams(before);
    CHECK(before["min_step"] == "0.25" && before["node_limit"] == "100000000000");
    CHECK(before["disabled_rules"] == bevel_rule_name(BEVEL_RULE_HEURISTIC));
    for (const auto &parameter : before)
        for (const char *bad : {"-1e30", "nan", "1,5", "no", "99999999999999999999999"})
            CHECK_THAT(!parameters.setParam(parameter.first, bad), "%s", parameter.first.c_str());
    CHECK(!parameters.setParam("threads", "1.5") && parameters.setParams(before));
    parameters.getParams(after);
    CHECK(before == after);
    rig.mustSolve();
    for (const auto &property : rig.planner->getPlannerProgressProperties())
        CHECK(property.second().find_first_of(",;") == std::string::npos);
    std::setlocale(LC_ALL, "C");
}

void invariantsAreCheckedOnRequest() {
    const Rig rig = nativeRig(BEVEL_PLANNER_RCS_STAR);
    rig.mustSolve();
    CHECK(resultOf(rig.planner->getSearch()).invariant_checks[BEVEL_INVARIANT_R1] == 0);
    rig.set("check_invariants", "true");
    rig.mustSolve();
    CHECK(resultOf(rig.planner->getSearch()).invariant_checks[BEVEL_INVARIANT_R1] > 0);
}

void itResumesAndClears() {
    const Rig rig = nativeRig(BEVEL_PLANNER_RCS_STAR);
    rig.mustSolve(10000);
    const auto nodes = std::stoull(rig.progress("nodes INTEGER"));
    const double cost = std::stod(rig.progress("best cost REAL"));
    rig.problem->clearSolutionPaths();
    rig.mustSolve(10000);
    CHECK(std::stoull(rig.progress("nodes INTEGER")) >= nodes + 10000);
    CHECK(std::stod(rig.progress("best cost REAL")) <= cost);
    rig.setup->clear();
    CHECK(rig.progress("nodes INTEGER") == "0" && rig.progress("best cost REAL") == "inf");
    CHECK(!rig.planner->getPlan() && rig.planner->getSearch() == nullptr);
    rig.mustSolve(10000);
    CHECK(std::stod(rig.progress("best cost REAL")) == cost);
}

// By Benchmark's own measure, which it holds against maxMem. It runs first, while the heap has no
// holes to reuse. A sanitizer keeps freed memory.
void clearingGivesMemoryBack() {
#ifndef BEVEL_SANITIZED
    const auto megabytes = [] { return 1e-6 * double(ompl::machine::getProcessMemoryUsage()); };
    const Rig rig = nativeRig(BEVEL_PLANNER_RCS_STAR);
    rig.mustSolve(2000); // pages the code in
    rig.setup->clear();
    const double before = megabytes();
    std::vector<std::string> records;
    for (int run = 0; run < 2; run++) {
        rig.mustSolve(200000);
        const double taken = megabytes() - before;
        records.emplace_back(100000, ' '); // like Benchmark's, it pins the top of the heap
        rig.setup->clear();
        CHECK_THAT(megabytes() - before < taken / 4, "%g of %g MB", megabytes() - before, taken);
    }
#endif
}

void itSurvivesAnUnfinishedProblem() {
    const Rig rig = nativeRig();
    NeedlePlanner planner(rig.si);
    planner.setup();
    planner.clear();
    ob::PlannerData data(rig.si);
    planner.getPlannerData(data);
    CHECK(planner.solve(1.0) == Status::ABORT);
    planner.setProblemDefinition(std::make_shared<ob::ProblemDefinition>(rig.si));
    CHECK(planner.solve(1.0) == Status::INVALID_START);
    planner.getProblemDefinition()->addStartState(rig.problem->getStartState(0));
    CHECK(planner.solve(1.0) == Status::INVALID_GOAL);
    planner.getProblemDefinition()->setGoal(rig.problem->getGoal());
    CHECK(planner.solve(ob::plannerAlwaysTerminatingCondition()) == Status::TIMEOUT);
    CHECK(!planner.getProblemDefinition()->hasSolution());
}

void itStopsWhenAskedOrSatisfied() {
    const Rig rig = nativeRig(BEVEL_PLANNER_RCS_STAR);
    int asked = 0;
    rig.setup->solve(ob::PlannerTerminationCondition([&] { return ++asked > 5; }));
    CHECK(asked == 6);

    rig.setup->clear();
    CHECK(rig.setup->solve(ob::exactSolnPlannerTerminationCondition(rig.problem)));
    CHECK(rig.problem->getSolutionCount() == 1);

    rig.setup->clear();
    rig.problem->getOptimizationObjective()->setCostThreshold(ob::Cost(99));
    CHECK(rig.setup->solve(ob::plannerNonTerminatingCondition()));
    CHECK(rig.problem->hasOptimizedSolution());
}

void itReportsEachBetterPlan() {
    const Rig rig = nativeRig(BEVEL_PLANNER_RCS_STAR);
    std::vector<double> costs;
    rig.problem->setIntermediateSolutionCallback([&](const ob::Planner *planner,
                                                     const std::vector<const ob::State *> &states,
                                                     ob::Cost cost) {
        CHECK(planner == rig.planner.get() && rig.problem->getGoal()->isSatisfied(states.back()));
        CHECK(rig.problem->hasExactSolution() && (costs.empty() || cost.value() < costs.back()));
        costs.push_back(cost.value());
    });
    rig.mustSolve();
    CHECK(costs.size() > 1 && costs.size() == resultOf(rig.planner->getSearch()).history_count);
}

void exceptionsStayOutOfC() {
    const Rig rig = nativeRig(BEVEL_PLANNER_RCS_STAR);
    int asked = 0;
    const ob::PlannerTerminationCondition throwing([&]() -> bool {
        return ++asked < 4 ? false : throw std::logic_error("from the condition");
    });
    CHECK(rig.setup->solve(throwing) == Status::CRASH);
    CHECK(rig.planner->getMessage() == "from the condition");
    rig.setup->clear();
    rig.problem->setIntermediateSolutionCallback([](auto &&...) { throw 7; });
    CHECK(rig.solve() == Status::CRASH);
    rig.problem->setIntermediateSolutionCallback({});
    rig.mustSolve();
}

void plannerDataIsCappedAndOutlivesTheSearch() {
    const Rig rig = nativeRig(BEVEL_PLANNER_RCS_STAR);
    rig.set("max_planner_data", "50");
    rig.mustSolve();
    ob::PlannerData data(rig.si);
    rig.planner->getPlannerData(data);
    const size_t waypoints = rig.setup->getSolutionPath().getStateCount();
    rig.setup->clear();
    CHECK(data.numVertices() == 50 + waypoints && data.numGoalVertices() == 1);
    CHECK(data.properties.at("bevel status TEXT") == "solved");
    for (unsigned int from = 0; from < data.numVertices(); from++) {
        std::vector<unsigned int> children;
        data.getEdges(from, children);
        for (const unsigned int to : children)
            CHECK(rig.si->checkMotion(data.getVertex(from).getState(),
                                      data.getVertex(to).getState()));
    }
}

void aProofOfInfeasibilityIsPassedOn() {
    bevel_query query = vesselQuery();
    query.goal.position[2] = 150;
    const Rig rig = nativeRig(BEVEL_PLANNER_AUTO, query);
    CHECK(!rig.solve() && !rig.problem->hasSolution());
    CHECK_CONTAINS(rig.planner->getMessage().c_str(), "no plan exists: ");
    ob::PlannerData data(rig.si);
    rig.planner->getPlannerData(data);
    CHECK(data.properties.at("bevel status TEXT") == "infeasible");
}

void itReplansWarmFromTheEntry() {
    const Rig rig = nativeRig(BEVEL_PLANNER_RCS_STAR);
    rig.mustSolve();
    const Plan first = *rig.planner->getPlan();
    const double rest = rig.setup->getSolutionPath().length() - 10;
    ob::ScopedState<NeedleSpace> moved(rig.si);
    moved->pose = poseAlong(first.start, first.arcs.data(), first.arcs.size(), 10);
    moved->depth = 10;
    rig.setup->setStartState(moved);
    rig.set("search", "auto");
    rig.planner->clearQuery();
    rig.problem->clearSolutionPaths();
    rig.mustSolve(1);
    CHECK(rig.setup->getSolutionPath().length() <= rest + 1e-6);
    CHECK(rig.planner->getPlan()->inserted == 10);

    // The same by hand, in a planner that could not otherwise find a plan in one node.
    const Rig other = nativeRig(BEVEL_PLANNER_RCS);
    CHECK(other.solve(1) == Status::TIMEOUT);
    other.planner->setWarmStart(first);
    other.mustSolve(1);

    // What is already in counts against the needle's length.
    moved->depth = 45;
    rig.setup->setStartState(moved);
    CHECK(!rig.solve() && !rig.problem->hasSolution());
}

void aChangedProblemIsNeverResumed() {
    const Rig rig = nativeRig();
    rig.mustSolve();
    rig.setup->setGoal(
        std::make_shared<NeedleGoal>(rig.si, std::vector<bevel_goal>{{{-20, 0, 80}, 1, {}, 0}}));
    rig.mustSolve();
    CHECK(rig.problem->getGoal()->isSatisfied(rig.setup->getSolutionPath().getStates().back()));

    ob::ScopedState<NeedleSpace> elsewhere(rig.si);
    elsewhere->pose.position[0] = 5;
    rig.setup->setStartState(elsewhere);
    rig.mustRefuse(Status::INVALID_START, "another entry");
    rig.set("min_radius", "70");
    rig.mustRefuse(Status::ABORT, "from its query");
}

// The world's vessel still counts when the caller brings other parts.
void theCallersCheckerAndObjectiveAreHonoured() {
    struct Uphill : ob::StateCostIntegralObjective {
        using StateCostIntegralObjective::StateCostIntegralObjective;
        ob::Cost stateCost(const ob::State *state) const override {
            return ob::Cost(std::exp(tip(state).pose.position[1] / 5));
        }
    };
    const auto halfway = [](const Rig &rig) {
        const Plan plan = *rig.planner->getPlan();
        CHECK(verdictOn(vesselQuery(), plan.arcs).valid);
        return vec(poseAlong(plan.start, plan.arcs.data(), plan.arcs.size(), 35).position);
    };
    const Rig priced = nativeRig(BEVEL_PLANNER_RCS_STAR);
    priced.setup->setOptimizationObjective(std::make_shared<Uphill>(priced.si, true));
    priced.mustSolve(5000);
    CHECK(halfway(priced).y < -2);

    const Rig fenced = nativeRig(BEVEL_PLANNER_RCS_STAR);
    fenced.setup->setStateValidityChecker(
        [](const ob::State *state) { return tip(state).pose.position[0] > -1.5; });
    fenced.mustSolve(5000);
    CHECK(halfway(fenced).x > -1.5);
}

} // namespace

int main() {
    return runTests({clearingGivesMemoryBack, eachSearchReturnsWhatTheCApiDoes,
                     parametersRoundTripAndRefuseBadValues, invariantsAreCheckedOnRequest,
                     itResumesAndClears, itSurvivesAnUnfinishedProblem, itStopsWhenAskedOrSatisfied,
                     itReportsEachBetterPlan, exceptionsStayOutOfC,
                     plannerDataIsCappedAndOutlivesTheSearch, aProofOfInfeasibilityIsPassedOn,
                     itReplansWarmFromTheEntry, aChangedProblemIsNeverResumed,
                     theCallersCheckerAndObjectiveAreHonoured});
}
