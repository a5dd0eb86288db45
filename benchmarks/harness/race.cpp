#include "benchmarks/harness/race.hpp"

#include "benchmarks/harness/names.hpp"
#include "benchmarks/harness/outcome.hpp"
#include "ompl_bridge/guard.hpp"
#include "ompl_bridge/rivals/rival_planner.hpp"
#include "ompl_bridge/text.hpp"

#include <bevel/ompl/planner.hpp>
#include <bevel/ompl/problem.hpp>
#include <bevel/ompl/rivals.hpp>
#include <ompl/base/spaces/SO2StateSpace.h>
#include <ompl/tools/benchmark/Benchmark.h>

#include <algorithm>
#include <sstream>

namespace bevel::harness {

namespace {

namespace ob = ompl::base;
using ompl::tools::Benchmark;

ob::PlannerPtr plannerNamed(const std::string &name, const ob::SpaceInformationPtr &si) {
    std::string known;
    for (const bevel_planner search : {BEVEL_PLANNER_AUTO, BEVEL_PLANNER_RCS_STAR,
                                       BEVEL_PLANNER_RCS_STAR_NP, BEVEL_PLANNER_RCS}) {
        if (name == bevel_planner_name(search))
            return std::make_shared<NeedlePlanner>(si, search);
        known.append(" ").append(bevel_planner_name(search));
    }
    for (const std::string &rival : rivalNames()) {
        if (name == rival)
            return makeRival(si, rival);
        known.append(" ").append(rival);
    }
    throw std::invalid_argument("--planner: \"" + name + "\" is not one of" + known);
}

void setParameter(ob::Planner &planner, const std::string &key, const std::string &value) {
    ob::ParamSet &parameters = planner.params();
    if (!parameters.hasParam(key)) {
        std::string known;
        for (const auto &parameter : parameters.getParams())
            known.append(" ").append(parameter.first);
        throw std::invalid_argument("--planner " + planner.getName() + ": \"" + key +
                                    "\" is not one of" + known);
    }
    if (!parameters.setParam(key, value))
        throw std::invalid_argument("--planner " + planner.getName() + ": \"" + value +
                                    "\" is no value for " + key);
}

// Benchmark looks at its deadline every 0.1 s, so each planner keeps its own.
ob::PlannerPtr makePlanner(const Options &options, const Entrant &entrant,
                           const ob::SpaceInformationPtr &si) {
    ob::PlannerPtr planner = plannerNamed(entrant.name, si);
    planner->setName(encoded(entrant.label));
    setParameter(*planner, "time_limit", detail::toText(options.seconds));
    setParameter(*planner, "node_limit", std::to_string(options.nodes));
    for (const auto &[key, value] : entrant.settings)
        setParameter(*planner, key, value);
    return planner;
}

Benchmark::Request requestFor(const Options &options) {
    Benchmark::Request request;
    request.maxTime = options.seconds;
    request.maxMem = 8192;
    request.runCount = options.runs;
    request.timeBetweenUpdates = std::clamp(options.seconds / 20, 0.001, 0.1);
    request.displayProgress = false;
    request.saveConsoleOutput = false;
    request.simplify = false; // it cuts corners that the needle cannot
    return request;
}

std::string faultOf(const ob::Planner &planner, const Outcome &outcome,
                    const Benchmark::RunProperties &run) {
    if (!outcome.fault().empty())
        return "returned an invalid plan: " + outcome.fault();
    const bool refused = run.at("status ENUM") == std::to_string(ob::PlannerStatus::ABORT) &&
                         outcome.result().status != BEVEL_STATUS_INFEASIBLE;
    if (!refused && run.at("status ENUM") != std::to_string(ob::PlannerStatus::CRASH))
        return "";
    const auto *own = dynamic_cast<const NeedlePlanner *>(&planner);
    return "failed: " + (own != nullptr
                             ? own->getMessage()
                             : dynamic_cast<const rivals::RivalPlanner &>(planner).message());
}

} // namespace

void prepareRaces(const Options &options) {
    ompl::msg::setLogLevel(ompl::msg::LOG_NONE);
    ompl::RNG::setSeed(std::max(options.seed, 1U));
    const auto anySpace =
        std::make_shared<ob::SpaceInformation>(std::make_shared<ob::SO2StateSpace>());
    for (const Entrant &entrant : options.entrants)
        makePlanner(options, entrant, anySpace);
}

std::string race(const Options &options, bevel_world *world, const bevel_query &query,
                 const std::string &name, const std::function<void(const Run &)> &afterRun) {
    const auto setup = makeSimpleSetup(world, query);
    Benchmark benchmark(*setup, encoded(name));
    benchmark.addExperimentParameter("bevel_version", "TEXT", bevel_version());
    benchmark.addExperimentParameter("kernel", "TEXT", bevel_kernel_name());
    std::vector<ob::PlannerPtr> planners;
    for (const Entrant &entrant : options.entrants)
        benchmark.addPlanner(
            planners.emplace_back(makePlanner(options, entrant, setup->getSpaceInformation())));
    setup->setPlanner(planners.front()); // or it would set up one of OMPL's, only to print it

    benchmark.setPreRunEvent([&](const ob::PlannerPtr &planner) {
        if (auto *rival = dynamic_cast<rivals::RivalPlanner *>(planner.get()))
            rival->setSeed(hashOf(std::to_string(options.seed) + " " +
                                  std::to_string(benchmark.getStatus().activeRun) + " " + name));
    });
    detail::Guard guard; // Benchmark would print an exception and go on
    benchmark.setPostRunEvent([&](const ob::PlannerPtr &planner, Benchmark::RunProperties &run) {
        guard([&] {
            const Outcome outcome(*planner, *setup->getStateSpace()->as<NeedleSpace>());
            outcome.log(run);
            const auto entrant = std::find(planners.begin(), planners.end(), planner);
            afterRun({static_cast<size_t>(entrant - planners.begin()),
                      benchmark.getStatus().activeRun, outcome.result(),
                      faultOf(*planner, outcome, run)});
        });
        planner->clear(); // OMPL 1.5 leaves each planner's last run in memory for the next planner
    });
    benchmark.benchmark(requestFor(options));
    guard.rethrow();

    std::ostringstream log;
    benchmark.saveResultsToStream(log);
    return log.str();
}

} // namespace bevel::harness
