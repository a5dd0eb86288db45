// The work on one query, over any number of calls to solve().
#ifndef BEVEL_OMPL_SESSION_HPP
#define BEVEL_OMPL_SESSION_HPP

#include "ompl_bridge/refusal.hpp"
#include "ompl_bridge/translation.hpp"

#include <bevel/ompl/planner.hpp>

#include <atomic>
#include <chrono>

namespace bevel::detail {

// Read by OMPL's progress thread, which may outlive a session.
struct Progress {
    std::atomic<double> cost{INFINITY}, lowerBound{0};
    std::atomic<uint64_t> nodes{0};
};

class Session {
public:
    Session(const ob::Planner &planner, const Settings &settings, Progress &progress,
            std::optional<Plan> warmStart);

    // Whether solve() may go on with this session: the same problem, and a plan that still holds.
    bool canResume() const;

    // Returns once there is a solution to return; throws a Refusal that says why there is none.
    void solve(const ob::PlannerTerminationCondition &condition);

    void describe(ob::PlannerData &data) const;

    const bevel_search *search() const { return search_.get(); }
    const std::optional<Plan> &plan() const { return plan_; }
    const std::optional<Plan> &latestPlan() const { return plan_ ? plan_ : warmStart_; }

private:
    using Clock = std::chrono::steady_clock;

    void startSearch(const bevel_query &query);
    bool runSearch();
    bool awaitGoals(bool searchIsOver);
    bool shouldStop();
    bool isOutOfTime();
    bool isOverdue();
    bool shouldTakeGoals();
    void improve(const bevel_result &result);
    bool isPublished() const;
    void publish() const;
    void updateProgress();
    double elapsed() const;
    bool isSatisfied() const;
    bevel_result result() const;
    Refusal failure() const;

    const ob::Planner &planner_;
    const Settings &settings_;
    Progress &progress_;
    Guard guard_;
    Translation translation_;
    std::shared_ptr<bevel_search> search_;
    bool searchWasMisled_ = false; // by the safe answers of overdue callbacks
    bool ranksByForecast_ = false;
    double inserted_ = 0;
    uint64_t earlierNodes_ = 0; // of the searches that more goal samples replaced

    std::optional<Plan> warmStart_, plan_;
    og::PathGeometricPtr path_;
    ob::Cost cost_;
    double earlierSeconds_ = 0, firstPlanSeconds_ = INFINITY;

    // Of the current solve().
    const ob::PlannerTerminationCondition *condition_ = nullptr;
    Clock::time_point began_;
    double nextGoalsAt_ = 0, askedAt_ = 0;
    uint64_t lastNode_ = 0;
    bool stopped_ = false, outOfTime_ = false;
};

} // namespace bevel::detail

#endif
