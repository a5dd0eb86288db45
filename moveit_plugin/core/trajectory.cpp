#include "moveit_plugin/core/trajectory.hpp"

#include "moveit_plugin/core/poses.hpp"

#include <algorithm>

namespace bevel::plugin {

namespace {

constexpr double longestRoll = pi / 4; // in one step, so that interpolation takes the right way
constexpr double negligible = 1e-9;    // mm or radians
constexpr double shortestStep = 1e-6;  // seconds: controllers refuse times that do not increase

int stepsFor(double amount, double longest) {
    return amount > negligible ? static_cast<int>(std::ceil(amount / longest)) : 0;
}

} // namespace

std::vector<Waypoint> trajectoryOf(const Request &request, const Settings &settings,
                                   const std::vector<bevel_arc> &arcs, const Arrival &arrival) {
    const double speed = std::min(request.speedScale * settings.insertionSpeed, request.speedLimit);
    const double rollSpeed = request.speedScale * settings.rollSpeedDegrees * pi / 180;
    bevel_pose from = poseOf(request.jointFrame, request.start);
    std::vector<Waypoint> waypoints{{jointValuesOf(request.jointFrame, from, request.start), 0}};
    const auto append = [&](const bevel_pose &pose, double seconds) {
        waypoints.push_back({jointValuesOf(request.jointFrame, pose, waypoints.back().joint),
                             std::max(seconds, shortestStep)});
    };
    const auto follow = [&](const bevel_arc &arc) {
        const int rolls = stepsFor(std::abs(arc.roll), longestRoll);
        for (int i = 1; i <= rolls; i++)
            append(turned(from, 2, arc.roll * i / rolls), std::abs(arc.roll) / rolls / rollSpeed);
        const int steps = stepsFor(arc.length, settings.waypointSpacing);
        for (int i = 1; i <= steps; i++)
            append(poseAlong(from, &arc, 1, arc.length * i / steps), arc.length / steps / speed);
        from = poseAlong(from, &arc, 1);
    };
    for (const bevel_arc &arc : arcs)
        follow(arc);
    follow({arrival.roll, 0, 0});
    waypoints.back().joint = arrival.joint;
    return waypoints;
}

} // namespace bevel::plugin
