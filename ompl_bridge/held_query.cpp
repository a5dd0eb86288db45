#include "ompl_bridge/held_query.hpp"

#include "ompl_bridge/errors.hpp"
#include "ompl_bridge/geometry.hpp"

#include <bevel/check.h>

#include <algorithm>
#include <cstring>

namespace bevel::detail {

namespace {

constexpr size_t sitesTried = 1024, sitesKept = 32; // of each surface
constexpr size_t mostProbes = 256;

// Whether the needle fits at its entry, and has a chance of reaching the probe's goal from there.
bool isPromising(const bevel_probe *probe, const bevel_pose &site, bool hasOtherGoals) {
    const bevel_arc standstill{0, 0, 0};
    int fits = 0;
    double toGo = 0;
    call(bevel_probe_arc, probe, &site, 0.0, &standstill, &fits, nullptr, nullptr);
    call(bevel_probe_heuristic, probe, &site, 0.0, &toGo);
    return fits != 0 && (hasOtherGoals || std::isfinite(toGo));
}

} // namespace

Probe makeProbe(bevel_world *world, const bevel_query &query) {
    bevel_probe *probe = nullptr;
    call(bevel_probe_create, world, &query, &probe);
    return {probe, bevel_probe_destroy};
}

std::vector<bevel_goal_def> goalDefinitionsOf(const bevel_query &query) {
    std::vector<bevel_goal_def> goals(bevel_query_goal_count(&query));
    for (size_t i = 0; i < goals.size(); i++) {
        goals[i].size = sizeof goals[i];
        call(bevel_query_goal, &query, i, &goals[i]);
    }
    return goals;
}

bevel_query startingAt(bevel_query query, const bevel_pose &start) {
    query.start = start;
    query.more_start_count = query.start_def_count = 0;
    return query;
}

HeldQuery::HeldQuery(bevel_world *world, const bevel_query &query)
    : world_(bevel_world_retain(world), bevel_world_release), masks_(makeProbe(world, query)) {
    bevel_query_init(&query_, sizeof query_);
    std::memcpy(&query_, &query, std::min(query.size, sizeof query_));
    query_.size = sizeof query_;
    holdGoals(query);
    holdStarts(query);
    probe_ = hasSeveralEntries() ? probeFrom(query_.start) : masks_;
}

void HeldQuery::holdGoals(const bevel_query &given) {
    goalDefinitions_ = goalDefinitionsOf(given);
    bool hasMasks = false;
    for (const bevel_goal_def &definition : goalDefinitions_) {
        bevel_goal &ball = goals_.emplace_back(
            bevel_goal{{}, definition.tolerance, {}, definition.direction_tolerance});
        store(vec(definition.position), ball.position);
        store(vec(definition.direction), ball.direction);
        if (definition.mask == nullptr)
            continue;
        hasMasks = true;
        bevel_query one = query_;
        one.goal_defs = &definition;
        one.goal_def_count = 1;
        const double anywhere[3] = {};
        call(bevel_probe_goal, makeProbe(world(), one).get(), anywhere, nullptr, nullptr, &ball);
    }
    query_.goal = goals_.front();
    query_.more_goals = goals_.data() + 1;
    query_.more_goal_count = goals_.size() - 1;
    query_.goal_defs = goalDefinitions_.data();
    query_.goal_def_count = hasMasks ? goalDefinitions_.size() : 0;
}

void HeldQuery::holdStarts(const bevel_query &given) {
    startDefinitions_.resize(bevel_query_start_count(&given));
    bool hasSurfaces = false;
    for (size_t i = 0; i < startDefinitions_.size(); i++) {
        bevel_start_def &start = startDefinitions_[i];
        start.size = sizeof start;
        call(bevel_query_start, &given, i, &start);
        hasSurfaces = hasSurfaces || start.surface != nullptr;
        if (start.surface != nullptr)
            addSites(start);
        else
            starts_.push_back(start.pose);
    }
    query_.start = starts_.at(0);
    query_.more_starts = starts_.data() + 1;
    query_.more_start_count = starts_.size() - 1;
    query_.start_defs = startDefinitions_.data();
    query_.start_def_count = hasSurfaces ? startDefinitions_.size() : 0;
}

void HeldQuery::addSites(const bevel_start_def &surface) {
    std::vector<bevel_pose> sites(sitesTried), promising;
    size_t count = 0, total = 0;
    call(bevel_start_sites, &surface, sites.data(), sites.size(), &count, &total);
    for (size_t i = 0; i < count; i++)
        if (isPromising(makeProbe(world(), startingAt(query_, sites[i])).get(), sites[i],
                        goals_.size() > 1))
            promising.push_back(sites[i]);
    if (promising.empty())
        promising.push_back(sites.front());
    const size_t kept = std::min(promising.size(), sitesKept);
    for (size_t i = 0; i < kept; i++)
        starts_.push_back(promising[i * promising.size() / kept]);
}

bool HeldQuery::offers(const bevel_pose &start) const {
    const auto isSame = [&](const bevel_pose &pose) { return mismatch(pose, start) <= 1e-9; };
    if (std::any_of(starts_.begin(), starts_.end(), isSame))
        return true;
    if (query_.start_def_count == 0)
        return false;
    bevel_query query = query_;
    query.start = start;
    bevel_verdict verdict{};
    verdict.size = sizeof verdict;
    call(bevel_check, world(), &query, nullptr, 0, &verdict);
    return verdict.violation != BEVEL_VIOLATION_START;
}

Probe HeldQuery::probeFrom(const bevel_pose &entry) const {
    const std::lock_guard lock(mutex_);
    for (const auto &[pose, probe] : latestProbes_)
        if (isSamePose(pose, entry))
            return probe;
    if (latestProbes_.size() == mostProbes)
        latestProbes_.pop_back();
    return latestProbes_.emplace_front(entry, makeProbe(world(), startingAt(query_, entry))).second;
}

} // namespace bevel::detail
