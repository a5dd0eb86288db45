// Other needle planners, to race against Bevel. docs/benchmarks.md describes each.
#ifndef BEVEL_OMPL_RIVALS_HPP
#define BEVEL_OMPL_RIVALS_HPP

#include <ompl/base/Planner.h>

#include <string>
#include <vector>

namespace bevel {

// "rrt-star", "sst", "ao-rrt", "rrt" and "aft". A later release may have more.
std::vector<std::string> rivalNames();

// A geometric planner for the problems that a NeedlePlanner takes, with the same parameters for the
// needle and the budgets. Throws std::invalid_argument for an unknown name.
ompl::base::PlannerPtr makeRival(const ompl::base::SpaceInformationPtr &si,
                                 const std::string &name);

} // namespace bevel

#endif
