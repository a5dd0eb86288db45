// What one run of any planner came to, by Bevel's own checker.
#ifndef BEVEL_HARNESS_OUTCOME_HPP
#define BEVEL_HARNESS_OUTCOME_HPP

#include <bevel/ompl/space.hpp>
#include <bevel/search.h>

#include <map>
#include <string>
#include <vector>

namespace ompl::base {
class Planner;
}

namespace bevel::harness {

class Outcome {
public:
    // `planner` is a NeedlePlanner or a RivalPlanner that has just run, and outlives this.
    Outcome(const ompl::base::Planner &planner, const NeedleSpace &space);
    Outcome(const Outcome &) = delete;
    Outcome &operator=(const Outcome &) = delete;

    const bevel_result &result() const { return result_; }

    // Why the checker turned down a plan that the planner reported; else empty.
    const std::string &fault() const { return fault_; }

    // Adds to a run's entry in OMPL's log.
    void log(std::map<std::string, std::string> &run) const;

private:
    double check(const bevel_pose &start, const bevel_arc *arcs, size_t count);

    const NeedleSpace &space_;
    bevel_result result_{};
    std::vector<bevel_milestone> history_;
    std::string fault_;
};

} // namespace bevel::harness

#endif
