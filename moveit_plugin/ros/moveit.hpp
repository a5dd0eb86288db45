// MoveIt's headers and names. CMake defines one of BEVEL_MOVEIT_1, BEVEL_MOVEIT_HUMBLE and
// BEVEL_MOVEIT_JAZZY, the last for Jazzy and all after it.
#ifndef BEVEL_MOVEIT_ROS_MOVEIT_HPP
#define BEVEL_MOVEIT_ROS_MOVEIT_HPP

#ifdef BEVEL_MOVEIT_JAZZY
#include <moveit/kinematic_constraints/kinematic_constraint.hpp>
#include <moveit/planning_interface/planning_interface.hpp>
#include <moveit/planning_scene/planning_scene.hpp>
#include <moveit/robot_state/conversions.hpp>
#else
#include <moveit/kinematic_constraints/kinematic_constraint.h>
#include <moveit/planning_interface/planning_interface.h>
#include <moveit/planning_scene/planning_scene.h>
#include <moveit/robot_state/conversions.h>
#endif

namespace bevel::plugin {

#ifdef BEVEL_MOVEIT_1
namespace messages = ::moveit_msgs;
#else
namespace messages = ::moveit_msgs::msg;
#endif

} // namespace bevel::plugin

#endif
