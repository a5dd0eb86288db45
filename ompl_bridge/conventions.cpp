#include "ompl_bridge/conventions.hpp"

#include <algorithm>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace bevel::detail {

namespace ob = ompl::base;

Status statusOf(const ob::Planner &planner, std::string &message,
                const std::function<void()> &solve) {
    Status::StatusType status = Status::CRASH;
    try {
        message.clear();
        if (!planner.getProblemDefinition())
            throw Refusal(Status::ABORT, "no problem definition is set");
        solve();
        return Status::EXACT_SOLUTION;
    } catch (const Refusal &refusal) {
        status = refusal.status;
        message = refusal.what();
    } catch (const std::exception &error) {
        message = error.what();
    } catch (...) {
        message = "a callback threw something that is no std::exception";
    }
    if (status == Status::TIMEOUT)
        OMPL_INFORM("%s: %s", planner.getName().c_str(), message.c_str());
    else
        OMPL_ERROR("%s: %s", planner.getName().c_str(), message.c_str());
    return status;
}

void withdrawSolutions(ob::ProblemDefinition &problem, const std::string &planner) {
    const std::vector<ob::PlannerSolution> solutions = problem.getSolutions();
    const auto isOwn = [&](const ob::PlannerSolution &one) { return one.plannerName_ == planner; };
    if (std::none_of(solutions.begin(), solutions.end(), isOwn))
        return;
    problem.clearSolutionPaths();
    for (const ob::PlannerSolution &solution : solutions)
        if (!isOwn(solution))
            problem.addSolutionPath(solution);
}

void returnFreedMemory() {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

} // namespace bevel::detail
