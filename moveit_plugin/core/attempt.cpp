#include "moveit_plugin/core/attempt.hpp"

#include "ompl_bridge/errors.hpp"

#include <bevel/probe.h>

#include <algorithm>

namespace bevel::plugin {

Attempt::Attempt(bevel_world *world, const bevel_query &query, const Targets &targets,
                 bevel_options options, const std::atomic<bool> &cancelled)
    : world_(world), query_(query), targets_(targets), cancelled_(cancelled) {
    query_.goal = targets.goals().front();
    query_.more_goals = targets.goals().data() + 1;
    query_.more_goal_count = targets.goals().size() - 1;
    query_.plan_filter_user = options.user = this;
    query_.plan_filter = [](void *user, const bevel_pose *start, const bevel_arc *arcs,
                            size_t count, int *accepted) {
        auto &self = *static_cast<Attempt *>(user);
        return self.guard_([&] { *accepted = self.accepts(*start, arcs, count) ? 1 : 0; });
    };
    options.poll = [](void *user) { return static_cast<Attempt *>(user)->cancelled_ ? 1 : 0; };
    if (const char *obstacle = obstacleAt(query_.start.position))
        throw Refusal(Code::startStateInCollision,
                      std::string("the start is too near \"") + obstacle + "\"");
    bevel_search *search = nullptr;
    call(bevel_search_create, world, &query_, &options, &search);
    search_.reset(search, bevel_search_destroy);
}

void Attempt::warmStart(const PastPlan &plan, double followed) {
    call(bevel_search_warm_start, search_.get(), &plan.start, plan.arcs.data(), plan.arcs.size(),
         followed);
}

bevel_result Attempt::run(double seconds, uint64_t nodes) {
    bevel_message why;
    const bevel_error error = bevel_search_run(search_.get(), seconds, nodes, &why);
    guard_.rethrow();
    if (error != BEVEL_OK)
        throw std::runtime_error(why.text);
    bevel_result result{};
    result.size = sizeof result;
    call(bevel_search_result, search_.get(), &result);
    if (cancelled_ || result.status != BEVEL_STATUS_SOLVED)
        throw failure(result);
    return result;
}

// A roll on arrival is made in the tissue, so it counts against the limit like any but the first.
bool Attempt::accepts(const bevel_pose &start, const bevel_arc *arcs, size_t count) const {
    const std::optional<Arrival> arrival = targets_.arrive(poseAlong(start, arcs, count));
    if (!arrival || query_.max_total_roll == 0 || arrival->roll == 0)
        return arrival.has_value();
    double total = std::abs(arrival->roll);
    for (size_t i = 1; i < count; i++)
        total += std::abs(arcs[i].roll);
    return total <= query_.max_total_roll;
}

// Null if the needle's centre may be there.
const char *Attempt::obstacleAt(const double point[3]) const {
    bevel_probe *probe = nullptr;
    call(bevel_probe_create, world_, &query_, &probe);
    const std::shared_ptr<bevel_probe> owner(probe, bevel_probe_destroy);
    double clearance = 0;
    const char *obstacle = nullptr;
    call(bevel_probe_clearance, probe, point, 1.0, &clearance, &obstacle);
    return clearance < 0 ? obstacle : nullptr;
}

Refusal Attempt::failure(const bevel_result &result) const {
    if (cancelled_)
        return {Code::preempted, "planning was terminated"};
    if (result.status == BEVEL_STATUS_INFEASIBLE) {
        const std::vector<bevel_goal> &goals = targets_.goals();
        const bool blocked = std::all_of(goals.begin(), goals.end(), [&](const bevel_goal &goal) {
            return obstacleAt(goal.position) != nullptr;
        });
        // What was proved of the balls inside a goal is no proof for the rest of it.
        const std::string claim =
            targets_.areWhole() ? "no plan exists: "
                                : "no plan reaches the parts of the goal that were aimed at: ";
        return {blocked ? Code::goalInCollision : Code::planningFailed, claim + result.reason};
    }
    if (result.stopped == BEVEL_STOP_TIME || result.stopped == BEVEL_STOP_NODES)
        return {Code::timedOut, "no plan was found in the time given"};
    if (result.stopped == BEVEL_STOP_MEMORY)
        return {Code::planningFailed, "the search reached memory_mb without a plan"};
    return {Code::planningFailed, "the search ran out at its resolution without a plan"};
}

} // namespace bevel::plugin
