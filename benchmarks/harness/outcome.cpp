#include "benchmarks/harness/outcome.hpp"

#include "ompl_bridge/errors.hpp"
#include "ompl_bridge/rivals/rival_planner.hpp"
#include "ompl_bridge/text.hpp"

#include <bevel/check.h>
#include <bevel/ompl/planner.hpp>

namespace bevel::harness {

using namespace detail;

namespace {

// Which of the query's starts offers a pose.
size_t indexOfStart(const NeedleSpace &space, const bevel_pose &pose) {
    const bevel_query &query = space.getQuery();
    const size_t count = bevel_query_start_count(&query);
    for (size_t index = 0; index + 1 < count; index++) {
        bevel_start_def start{};
        start.size = sizeof start;
        call(bevel_query_start, &query, index, &start);
        bevel_query one = query;
        one.start_defs = &start;
        one.start_def_count = 1;
        if (HeldQuery(space.getWorld(), one).offers(pose))
            return index;
    }
    return count - 1;
}

} // namespace

Outcome::Outcome(const ompl::base::Planner &planner, const NeedleSpace &space) : space_(space) {
    result_.size = sizeof result_;
    result_.cost = INFINITY;
    result_.start = space.getQuery().start;
    if (const auto *own = dynamic_cast<const NeedlePlanner *>(&planner)) {
        result_.stopped = BEVEL_STOP_EXHAUSTED; // without a search, the start was refused
        if (own->getSearch() != nullptr)
            call(bevel_search_result, own->getSearch(), &result_);
        if (result_.stopped == BEVEL_STOP_CANCELLED || result_.stopped == BEVEL_STOP_NONE)
            result_.stopped = BEVEL_STOP_TIME; // which is all that OMPL's Benchmark cancels for
        if (result_.status == BEVEL_STATUS_SOLVED)
            check(result_.start, result_.arcs, result_.arc_count);
        return;
    }

    // A rival ranks its plans by the probe's estimate. It is given the best of them by their exact
    // costs, and the checking is off its clock.
    const auto &rival = dynamic_cast<const rivals::RivalPlanner &>(planner);
    result_.stopped = rival.stopped();
    result_.seconds = rival.seconds();
    result_.nodes = rival.nodes();
    for (const auto &[seconds, start, arcs] : rival.plans()) {
        const double cost = check(start, arcs.data(), arcs.size());
        if (!(cost < result_.cost))
            continue;
        history_.push_back({seconds, cost});
        result_.status = BEVEL_STATUS_SOLVED;
        result_.arcs = arcs.data();
        result_.arc_count = arcs.size();
        result_.cost = cost;
        result_.start = start;
        result_.start_index = indexOfStart(space, start);
    }
    result_.length = lengthOf(result_.arcs, result_.arc_count);
    for (size_t i = 0; i < result_.arc_count; i++)
        result_.total_roll += std::abs(result_.arcs[i].roll);
    result_.history = history_.data();
    result_.history_count = history_.size();
}

// The plan's cost, or infinity if it is invalid.
double Outcome::check(const bevel_pose &start, const bevel_arc *arcs, size_t count) {
    bevel_verdict verdict{};
    verdict.size = sizeof verdict;
    bevel_query query = space_.getQuery();
    query.start = start;
    call(bevel_check, space_.getWorld(), &query, arcs, count, &verdict);
    if (verdict.valid == 0)
        fault_ = verdict.reason;
    result_.sampled = verdict.sampled;
    if (verdict.valid != 0 && verdict.cost < result_.cost)
        result_.goal_index = verdict.goal_index;
    return verdict.valid != 0 ? verdict.cost : INFINITY;
}

void Outcome::log(std::map<std::string, std::string> &run) const {
    // OMPL's own progress samples are too far apart to show the first millisecond.
    std::string history;
    for (size_t i = 0; i < result_.history_count; i++)
        history += (i > 0 ? " " : "") + toText(result_.history[i].seconds) + ":" +
                   toText(result_.history[i].value);
    const bool solved = result_.status == BEVEL_STATUS_SOLVED;
    run["history TEXT"] = history;
    run["bevel status TEXT"] = bevel_status_name(result_.status);
    run["stopped TEXT"] = bevel_stop_name(result_.stopped);
    run["cost REAL"] = solved ? toText(result_.cost) : "";
    run["time to first plan REAL"] = solved ? toText(result_.history[0].seconds) : "";
    run["nodes INTEGER"] = std::to_string(result_.nodes);
    run["valid BOOLEAN"] = !fault_.empty() ? "0" : solved ? "1" : "";
}

} // namespace bevel::harness
