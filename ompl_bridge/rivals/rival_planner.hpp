// Any rival as an OMPL planner. It sees a problem through the same translation as Bevel does.
#ifndef BEVEL_RIVALS_RIVAL_PLANNER_HPP
#define BEVEL_RIVALS_RIVAL_PLANNER_HPP

#include "ompl_bridge/rivals/search.hpp"
#include "ompl_bridge/translation.hpp"

#include <ompl/base/Planner.h>

#include <atomic>
#include <chrono>
#include <deque>

namespace bevel::rivals {

class RivalPlanner : public ob::Planner {
public:
    struct Found {
        double seconds;
        bevel_pose start;
        Arcs arcs;
    };

    RivalPlanner(const ob::SpaceInformationPtr &si, Rival rival);

    ob::PlannerStatus solve(const ob::PlannerTerminationCondition &ptc) override;
    using Planner::solve;
    void clear() override;
    void getPlannerData(ob::PlannerData &data) const override;

    void setSeed(uint64_t seed) { seed_ = seed; } // of the next search; 0 asks OMPL for one

    const std::vector<Found> &plans() const { return plans_; } // each better than the last
    double seconds() const { return seconds_; }
    uint64_t nodes() const { return nodes_; } // iterations, whether or not they added a node
    bevel_stop stopped() const { return stopped_; }
    const std::string &message() const { return message_; } // why solve() gave no solution

private:
    // The algorithms take one start and one goal, so each pair of them has a search of its own.
    struct Pair {
        ob::SpaceInformationPtr si; // over a NeedleSpace
        std::optional<Course> course;
        std::unique_ptr<Search> search;
        bool isExhausted = false;
    };

    void declare(const Parameter &parameter);
    void forget();
    void prepare(const ob::PlannerTerminationCondition &ptc);
    void addPair(const bevel_query &query);
    void run(const ob::PlannerTerminationCondition &ptc);
    bool goesOn(const ob::PlannerTerminationCondition &ptc);
    bool consider(const NeedleSpace &space, const Arcs &arcs, double estimate);
    void publish() const;
    double elapsed() const;

    Rival rival_;
    Settings settings_;
    uint64_t seed_ = 0;

    Guard guard_;
    std::optional<Translation> translation_;
    bool isStale_ = false;
    std::deque<Pair> pairs_;
    std::vector<Found> plans_;
    og::PathGeometricPtr path_;
    double bestEstimate_ = INFINITY;
    std::atomic<double> cost_{INFINITY};
    std::atomic<uint64_t> nodes_{0};
    uint64_t lastNode_ = 0;
    std::chrono::steady_clock::time_point began_;
    double seconds_ = 0;
    bevel_stop stopped_ = BEVEL_STOP_NONE;
    std::string message_;
};

} // namespace bevel::rivals

#endif
