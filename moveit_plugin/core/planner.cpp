#include "moveit_plugin/core/planner.hpp"

#include "moveit_plugin/core/attempt.hpp"
#include "moveit_plugin/core/poses.hpp"
#include "moveit_plugin/core/shapes.hpp"
#include "moveit_plugin/core/trajectory.hpp"
#include "ompl_bridge/text.hpp"

#include <chrono>

namespace bevel::plugin {

namespace {

using Clock = std::chrono::steady_clock;

// In mm. MoveIt's collision checker works to about a micrometre, and must agree with a plan that
// grazes an obstacle.
constexpr double checkerAllowance = 0.005;

constexpr double quaternionSlack = 0.01; // enough for one typed to two digits

constexpr bevel_planner searches[] = {BEVEL_PLANNER_AUTO, BEVEL_PLANNER_RCS_STAR,
                                      BEVEL_PLANNER_RCS_STAR_NP, BEVEL_PLANNER_RCS};

bevel_planner searchNamed(const std::string &name) {
    std::string known;
    for (const bevel_planner search : searches) {
        if (name.empty() || name == bevel_planner_name(search))
            return search;
        known.append(" ").append(bevel_planner_name(search));
    }
    throw Refusal(Code::planningFailed, "the planner_id \"" + name + "\" is not one of" + known);
}

bevel_options optionsFor(const Request &request, const Settings &settings) {
    bevel_options options;
    bevel_options_init(&options, sizeof options);
    options.planner = searchNamed(request.search);
    options.threads = static_cast<int>(settings.threads);
    options.memory_limit = static_cast<size_t>(settings.memoryMebibytes) << 20;
    options.gap = settings.gap;
    return options;
}

bevel_pose startOf(const Request &request) {
    if (!(std::abs(quaternionNorm(request.start) - 1) <= quaternionSlack) ||
        !std::isfinite(norm(vec(request.start.data()))))
        throw Refusal(Code::invalidRobotState,
                      "the start state is not a finite position with a unit quaternion");
    return poseOf(request.jointFrame, request.start);
}

// A controller moves along the chords between waypoints, so the margin covers those too.
bevel_query queryFor(const Request &request, const Settings &settings, const World &world) {
    bevel_query query = world.needle;
    query.start = startOf(request);
    query.diameter = std::max(query.diameter, 2 * request.radius);
    if (!(query.diameter > 0))
        throw Refusal(Code::invalidGroupName,
                      "the needle has no width: give its tip link a collision sphere");
    const double spacing = settings.waypointSpacing;
    query.margin += request.padding + checkerAllowance + spacing * spacing / (8 * query.min_radius);
    return query;
}

void setEntry(bevel_query &query, const Insertion &insertion) {
    if (insertion.inserted >= query.max_length)
        throw Refusal(Code::planningFailed, "the whole needle is in already");
    query.inserted = insertion.inserted;
    store(vec(insertion.entry.position), query.entry_position);
    store(frameOf(insertion.entry).z, query.entry_direction);
}

void checkWaypoints(const Request &request, const std::vector<Waypoint> &waypoints) {
    for (size_t i = 0; i < waypoints.size(); i++)
        if (!request.isValid(waypoints[i].joint))
            throw Refusal(Code::invalidMotionPlan,
                          "the planning scene's own check refuses waypoint " + std::to_string(i));
}

std::string rounded(double value) {
    return toText(std::round(1000 * value) / 1000);
}

std::string summaryOf(const bevel_result &result, const Targets &targets) {
    return "a plan of " + rounded(result.length) + " mm that costs " + rounded(result.cost) +
           "; none " + (targets.areWhole() ? "" : "to the parts of the goal that were aimed at ") +
           "costs under " + rounded(result.lower_bound);
}

} // namespace

std::vector<std::string> searchNames() {
    std::vector<std::string> names;
    for (const bevel_planner search : searches)
        names.emplace_back(bevel_planner_name(search));
    return names;
}

Planner::Planner(const std::map<std::string, std::string> &parameters)
    : settings_(parameters), worlds_(settings_) {}

Response Planner::plan(Request request, const std::atomic<bool> &cancelled) {
    Response response;
    try {
        solve(request, cancelled, response);
    } catch (const Refusal &refusal) {
        response.code = refusal.code;
        response.message = refusal.what();
    } catch (const std::exception &error) {
        response.message = error.what();
    }
    if (response.inserted > 0)
        response.message += " (replanning, with " + rounded(response.inserted) + " mm inserted)";
    return response;
}

void Planner::solve(Request &request, const std::atomic<bool> &cancelled, Response &response) {
    const Clock::time_point began = Clock::now();
    const bevel_options options = optionsFor(request, settings_);
    // A problem file's needle is not known before its world is, so any needle must be allowed for.
    const double reach = settings_.problemFile.empty() ? settings_.maxLength : INFINITY;
    for (const Shape &box : request.workspace)
        for (Shape &wall :
             wallsOf(box, vec(startOf(request).position), reach, request.radius + request.padding))
            request.obstacles.push_back(std::move(wall));
    const std::shared_ptr<const World> world =
        worlds_.worldOf(request.obstacles, response.builtWorld);
    if (response.builtWorld)
        response.warnings = world->warnings;

    bevel_query query = queryFor(request, settings_, *world);
    const Resumption past =
        history_.resume(query.start, request.hasEntry ? std::optional(request.entry) : std::nullopt,
                        query.min_radius, settings_.replanDistance);
    response.inserted = past.insertion.inserted;
    setEntry(query, past.insertion);

    const Targets targets(request, query);
    Attempt attempt(world->handle.get(), query, targets, options, cancelled);
    // After the attempt's own check, which can name the obstacle.
    if (!request.isValid(jointValuesOf(request.jointFrame, query.start, request.start)))
        throw Refusal(Code::startStateInCollision,
                      "the planning scene's own check refuses the start state");
    if (past.warmStart)
        attempt.warmStart(*past.warmStart, past.followed);
    response.startedWarm = past.warmStart.has_value();
    const double spent = std::chrono::duration<double>(Clock::now() - began).count();
    if (spent >= request.seconds && !cancelled)
        throw Refusal(Code::timedOut, "preparing the world took all of allowed_planning_time; it "
                                      "is kept for the next request");
    const bevel_result result = attempt.run(std::max(request.seconds - spent, 1e-6),
                                            static_cast<uint64_t>(settings_.nodeLimit));

    const std::vector<bevel_arc> arcs(result.arcs, result.arcs + result.arc_count);
    const std::optional<Arrival> arrival =
        targets.arrive(poseAlong(query.start, arcs.data(), arcs.size()));
    if (!arrival)
        throw Refusal(Code::invalidMotionPlan, "MoveIt's own check refuses the plan's end");
    std::vector<Waypoint> waypoints = trajectoryOf(request, settings_, arcs, *arrival);
    checkWaypoints(request, waypoints);
    history_.remember({past.insertion, query.start, arcs});
    response.waypoints = std::move(waypoints);
    response.cost = result.cost;
    response.lowerBound = result.lower_bound;
    response.message = summaryOf(result, targets);
    response.code = Code::success;
}

} // namespace bevel::plugin
