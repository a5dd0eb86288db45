// What OMPL expects of any planner, Bevel's or a rival.
#ifndef BEVEL_OMPL_CONVENTIONS_HPP
#define BEVEL_OMPL_CONVENTIONS_HPP

#include "ompl_bridge/refusal.hpp"

#include <ompl/base/Planner.h>

namespace bevel::detail {

// Runs `solve`, which returns once there is a solution. What it throws becomes a status and a
// `message`, which is logged: an exception out of a planner would end a whole Benchmark.
Status statusOf(const ompl::base::Planner &planner, std::string &message,
                const std::function<void()> &solve);

// The solutions that a planner left for an earlier problem must not outrank those for this one.
void withdrawSolutions(ompl::base::ProblemDefinition &problem, const std::string &planner);

// Benchmark counts the pages that the heap keeps against every later planner's `maxMem`.
void returnFreedMemory();

} // namespace bevel::detail

#endif
