// A plan as timed waypoints of the floating joint.
#ifndef BEVEL_MOVEIT_TRAJECTORY_HPP
#define BEVEL_MOVEIT_TRAJECTORY_HPP

#include "moveit_plugin/core/settings.hpp"
#include "moveit_plugin/core/targets.hpp"

namespace bevel::plugin {

// Each step either rolls the needle in place or inserts it, as the arcs say.
std::vector<Waypoint> trajectoryOf(const Request &request, const Settings &settings,
                                   const std::vector<bevel_arc> &arcs, const Arrival &arrival);

} // namespace bevel::plugin

#endif
