// Bevel beside RRT* and AO-RRT in ompl::tools::Benchmark. Usage: PROGRAM OUT.log
#include <bevel/ompl/planner.hpp>
#include <bevel/ompl/problem.hpp>
#include <bevel/ompl/rivals.hpp>
#include <ompl/tools/benchmark/Benchmark.h>

#include <cstdio>

namespace {

std::shared_ptr<bevel_world> makeWorld() {
    bevel_message why;
    bevel_world *world = nullptr;
    const double centre[3] = {1, 0, 35};
    if (bevel_world_create(nullptr, &world, &why) != BEVEL_OK ||
        bevel_world_add_sphere(world, "vessel", centre, 3, &why) != BEVEL_OK ||
        bevel_world_finish(world, &why) != BEVEL_OK) {
        bevel_world_release(world);
        throw std::runtime_error(why.text);
    }
    return {world, bevel_world_release};
}

bool race(const char *logPath) {
    bevel_query query;
    bevel_query_init(&query, sizeof query);
    query.goal.position[2] = 70;

    const auto setup = bevel::makeSimpleSetup(makeWorld().get(), query);
    const auto &si = setup->getSpaceInformation();
    ompl::tools::Benchmark benchmark(*setup, "needle");
    benchmark.addPlanner(std::make_shared<bevel::NeedlePlanner>(si));
    benchmark.addPlanner(bevel::makeRival(si, "rrt-star"));
    benchmark.addPlanner(bevel::makeRival(si, "ao-rrt"));
    // Or a planner's last run would count against the memory of those after it.
    benchmark.setPostRunEvent([](const auto &planner, auto &) { planner->clear(); });

    ompl::tools::Benchmark::Request request;
    request.maxTime = 0.3;
    request.runCount = 1;
    request.saveConsoleOutput = false;
    request.simplify = false; // shortcuts ignore the cost, and spend the length that is left
    benchmark.benchmark(request);

    const auto &run = benchmark.getRecordedExperimentData().planners.at(0).runs.at(0);
    return benchmark.saveResultsToFile(logPath) && run.at("solved BOOLEAN") == "1" &&
           run.at("correct solution strict BOOLEAN") == "1";
}

} // namespace

int main(int count, char **words) {
    try {
        return race(count > 1 ? words[1] : "needle.log") ? 0 : 1;
    } catch (const std::exception &error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
