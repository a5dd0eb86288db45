#include "ompl_bridge/session.hpp"

#include "ompl_bridge/conventions.hpp"
#include "ompl_bridge/geometry.hpp"
#include "ompl_bridge/text.hpp"

#include <ompl/config.h>

#include <algorithm>
#include <thread>

namespace bevel::detail {

namespace {

#if OMPL_MAJOR_VERSION * 100 + OMPL_MINOR_VERSION >= 106
constexpr Status::StatusType infeasible = Status::INFEASIBLE;
#else
constexpr Status::StatusType infeasible = Status::ABORT;
#endif

constexpr double longestSilence = 0.002; // seconds before callbacks ask the condition too
constexpr double shortestRun = 0.005;    // seconds before more goal samples restart a search

} // namespace

Session::Session(const ob::Planner &planner, const Settings &settings, Progress &progress,
                 std::optional<Plan> warmStart)
    : planner_(planner), settings_(settings), progress_(progress),
      translation_(planner.getProblemDefinition(), settings, guard_,
                   [this] { return isOverdue(); }),
      warmStart_(std::move(warmStart)) {}

bool Session::canResume() const {
    return translation_.matches(planner_.getProblemDefinition()) &&
           (!plan_ || translation_.isNative() || translation_.path(plan_->start, plan_->arcs));
}

void Session::solve(const ob::PlannerTerminationCondition &condition) {
    condition_ = &condition;
    began_ = Clock::now();
    lastNode_ = settings_.nodeLimit > 0 ? progress_.nodes + settings_.nodeLimit : UINT64_MAX;
    stopped_ = outOfTime_ = false;
    askedAt_ = 0;
    if (plan_ && !isPublished())
        publish();

    ForeignGoal *goal = translation_.foreignGoal();
    while (!shouldStop()) {
        const bool newGoals = goal != nullptr && goal->hasMore(plan_.has_value()) &&
                              goal->gather([this] { return shouldStop(); });
        if (const bevel_query *query = newGoals || !search_ ? translation_.query() : nullptr)
            startSearch(*query);
        const bool searchIsOver = !search_ || runSearch();
        if (!awaitGoals(searchIsOver))
            break;
    }
    earlierSeconds_ += elapsed();
    if (!plan_)
        throw failure();
}

void Session::startSearch(const bevel_query &query) {
    bevel_options options = settings_.options;
    options.user = this;
    options.on_plan = [](void *user, const bevel_result *result) {
        auto &self = *static_cast<Session *>(user);
        bool stop = false;
        const int threw = self.guard_([&] {
            self.improve(*result);
            stop = self.shouldStop();
        });
        return stop ? 1 : threw;
    };
    options.poll = [](void *user) {
        auto &self = *static_cast<Session *>(user);
        bool stop = false;
        const int threw = self.guard_([&] {
            self.updateProgress();
            stop = self.shouldStop() || self.shouldTakeGoals();
        });
        return stop ? 1 : threw;
    };
    earlierNodes_ = progress_.nodes;
    search_.reset();
    searchWasMisled_ = false;
    bevel_search *search = nullptr;
    callOrAbort(bevel_search_create, translation_.world(), &query, &options, &search);
    search_.reset(search, bevel_search_destroy);
    inserted_ = query.inserted;
    ranksByForecast_ = isUncertain(query);
    if (const std::optional<Plan> &last = latestPlan())
        callOrAbort(bevel_search_warm_start, search, &last->start, last->arcs.data(),
                    last->arcs.size(), std::max(inserted_ - last->inserted, 0.0));
}

// Returns whether the search has nothing more to do.
bool Session::runSearch() {
    if (shouldStop())
        return false;
    // Each restart waits as long as all before it took, so that at most half the time is lost.
    nextGoalsAt_ = 2 * elapsed() + shortestRun;
    const double seconds =
        settings_.timeLimit > 0 ? std::max(settings_.timeLimit - elapsed(), 1e-6) : INFINITY;
    const uint64_t nodes = settings_.nodeLimit > 0 ? lastNode_ - progress_.nodes : 0;
    bevel_message why;
    const bevel_error error = bevel_search_run(search_.get(), seconds, nodes, &why);
    guard_.rethrow();
    if (error != BEVEL_OK)
        throw std::runtime_error(why.text);
    updateProgress();
    if (ranksByForecast_ && result().status == BEVEL_STATUS_SOLVED)
        improve(result());
    const bevel_stop stop = result().stopped;
    stopped_ = stopped_ || stop == BEVEL_STOP_TIME || stop == BEVEL_STOP_NODES;
    if (searchWasMisled_ && (stop == BEVEL_STOP_EXHAUSTED || stop == BEVEL_STOP_GAP)) {
        search_.reset(); // it may have ended only for that
        return false;
    }
    return stop != BEVEL_STOP_CANCELLED;
}

// Returns whether solve() should go on.
bool Session::awaitGoals(bool searchIsOver) {
    const ForeignGoal *goal = translation_.foreignGoal();
    if (!searchIsOver || goal == nullptr)
        return !searchIsOver;
    while (!shouldStop()) {
        const bool growing = goal->isGrowing(); // asked first, or its last sample could be missed
        if (goal->hasMore(plan_.has_value()))
            return true;
        if (plan_ || !growing)
            return false;
        std::this_thread::sleep_for(std::chrono::microseconds(500));
    }
    return false;
}

bool Session::shouldStop() {
    stopped_ = stopped_ || isSatisfied() || progress_.nodes >= lastNode_ || isOutOfTime();
    return stopped_;
}

bool Session::isOutOfTime() {
    if (!outOfTime_) {
        const double now = elapsed();
        outOfTime_ = (settings_.timeLimit > 0 && now >= settings_.timeLimit) || (*condition_)();
        askedAt_ = outOfTime_ ? askedAt_ : now;
    }
    return outOfTime_;
}

bool Session::isOverdue() {
    const bool overdue = elapsed() - askedAt_ > longestSilence && isOutOfTime();
    searchWasMisled_ = searchWasMisled_ || overdue;
    return overdue;
}

bool Session::shouldTakeGoals() {
    const ForeignGoal *goal = translation_.foreignGoal();
    return goal != nullptr && elapsed() >= nextGoalsAt_ && goal->hasMore(plan_.has_value());
}

// The caller's objective has the last word: it may count turning, which Bevel's cost does not.
void Session::improve(const bevel_result &result) {
    Plan plan{result.start, inserted_, {result.arcs, result.arcs + result.arc_count}};
    const og::PathGeometricPtr path = translation_.path(plan.start, plan.arcs);
    if (!path)
        return;
    const ob::OptimizationObjectivePtr &objective = translation_.objective();
    const ob::Cost cost = translation_.isNative() ? ob::Cost(result.cost) : path->cost(objective);
    if (ranksByForecast_) // a safer plan may be dearer, and OMPL would rank it below the last
        withdrawSolutions(*planner_.getProblemDefinition(), planner_.getName());
    else if (plan_ && !objective->isCostBetterThan(cost, cost_))
        return;
    plan_ = std::move(plan);
    path_ = path;
    cost_ = cost;
    progress_.cost = cost.value();
    firstPlanSeconds_ = std::min(firstPlanSeconds_, earlierSeconds_ + elapsed());
    publish();
    if (const auto &report = planner_.getProblemDefinition()->getIntermediateSolutionCallback())
        report(&planner_, {path->getStates().begin(), path->getStates().end()}, cost);
}

bool Session::isPublished() const {
    const std::vector<ob::PlannerSolution> all = planner_.getProblemDefinition()->getSolutions();
    return std::any_of(all.begin(), all.end(), [this](const ob::PlannerSolution &solution) {
        return solution.plannerName_ == planner_.getName() &&
               solution.cost_.value() == cost_.value();
    });
}

// A copy, since the caller may edit the path that it is given.
void Session::publish() const {
    ob::PlannerSolution solution(std::make_shared<og::PathGeometric>(*path_));
    solution.setPlannerName(planner_.getName());
    solution.setOptimized(translation_.objective(), cost_, isSatisfied());
    planner_.getProblemDefinition()->addSolutionPath(solution);
}

void Session::updateProgress() {
    bevel_progress now{};
    now.size = sizeof now;
    call(bevel_search_progress, search_.get(), &now);
    progress_.nodes = earlierNodes_ + now.nodes;
    if (translation_.isNative())
        progress_.lowerBound = now.lower_bound;
}

double Session::elapsed() const {
    return std::chrono::duration<double>(Clock::now() - began_).count();
}

bool Session::isSatisfied() const {
    return plan_ && translation_.objective()->isSatisfied(cost_);
}

bevel_result Session::result() const {
    bevel_result result{};
    result.size = sizeof result;
    if (search_)
        call(bevel_search_result, search_.get(), &result);
    return result;
}

Refusal Session::failure() const {
    if (!search_ && !stopped_)
        return {Status::INVALID_GOAL, "the goal gave no valid state"};
    const bevel_result last = result();
    if (last.status == BEVEL_STATUS_INFEASIBLE && translation_.isNative())
        return {infeasible, std::string("no plan exists: ") + last.reason};
    // What was proved of the balls inside the caller's goal is no proof for the goal.
    if (last.status == BEVEL_STATUS_INFEASIBLE)
        return {Status::TIMEOUT, std::string("no plan reaches the parts of the goal that were "
                                             "tried: ") +
                                     last.reason};
    if (last.stopped == BEVEL_STOP_EXHAUSTED)
        return {Status::TIMEOUT, "the search ran out at its resolution without a plan"};
    if (last.stopped == BEVEL_STOP_MEMORY)
        return {Status::TIMEOUT, "the search reached memory_mb without a plan"};
    return {Status::TIMEOUT, "no plan was found in the time given"};
}

void Session::describe(ob::PlannerData &data) const {
    const bevel_result last = result();
    const bool proved = last.status == BEVEL_STATUS_INFEASIBLE && translation_.isNative();
    data.properties["bevel status TEXT"] = bevel_status_name(plan_    ? BEVEL_STATUS_SOLVED
                                                             : proved ? BEVEL_STATUS_INFEASIBLE
                                                                      : BEVEL_STATUS_NOT_FOUND);
    data.properties["time to first plan REAL"] = toText(firstPlanSeconds_);

    const TipSpace &tips = translation_.tips();
    std::vector<bevel_tree_node> nodes(std::min<uint64_t>(settings_.maxPlannerData, last.nodes));
    nodes.resize(search_ ? bevel_search_tree(search_.get(), nodes.data(), nodes.size()) : 0);
    std::vector<ob::ScopedState<>> states(nodes.size(), ob::ScopedState<>(tips.information()));
    const double startDepth =
        tips.needleSpace() != nullptr ? inserted_ - tips.needleSpace()->getQuery().inserted : 0;
    for (size_t i = 0; i < nodes.size(); i++) {
        tips.write(nodes[i].pose, states[i].get());
        if (tips.needleSpace() != nullptr)
            tip(states[i].get()).depth = startDepth + nodes[i].depth;
        if (i == 0)
            data.addStartVertex(states[i].get());
        else
            data.addEdge(states[nodes[i].parent].get(), states[i].get());
    }
    if (path_) {
        const std::vector<ob::State *> &waypoints = path_->getStates();
        data.addStartVertex(waypoints.front());
        data.addGoalVertex(waypoints.back());
        for (size_t i = 1; i < waypoints.size(); i++)
            data.addEdge(waypoints[i - 1], waypoints[i]);
    }
    data.decoupleFromPlanner();
}

} // namespace bevel::detail
