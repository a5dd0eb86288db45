// A MoveIt request and its answer as plain values, so that planning needs no ROS. Lengths are
// millimetres. Poses are in the world's frame, which is the problem file's if there is one.
#ifndef BEVEL_MOVEIT_REQUEST_HPP
#define BEVEL_MOVEIT_REQUEST_HPP

#include "ompl_bridge/geometry.hpp"

#include <array>
#include <cstdint>
#include <functional>
#include <stdexcept>
#include <string>
#include <vector>

namespace bevel::plugin {

using namespace bevel::detail;

constexpr double millimetresPerMetre = 1000;
constexpr bevel_pose identity{{0, 0, 0}, {1, 0, 0, 0}};

// The values of moveit_msgs/MoveItErrorCodes, which are the same in MoveIt 1 and 2.
enum class Code : int32_t {
    success = 1,
    failure = 99999,
    planningFailed = -1,
    invalidMotionPlan = -2,
    timedOut = -6,
    preempted = -7,
    startStateInCollision = -10,
    goalInCollision = -12,
    invalidGroupName = -15,
    invalidGoalConstraints = -16,
    invalidRobotState = -17,
    invalidLinkName = -18,
    frameTransformFailure = -21
};

struct Refusal : std::runtime_error {
    Refusal(Code code, const std::string &why) : runtime_error(why), code(code) {}
    Code code;
};

// A floating joint's variables: x y z in metres, and then qx qy qz qw.
using JointValues = std::array<double, 7>;

struct Shape {
    // Cylinders and cones lie along z, centred on it, with a cone's apex at +z. A plane is z = 0.
    enum Kind { sphere, box, cylinder, cone, plane, mesh };

    Kind kind = sphere;
    std::string name;
    bevel_pose pose = identity;
    Vec half{0, 0, 0};            // half extents; x is the radius of a round shape
    std::vector<double> vertices; // a mesh's, in its own frame
    std::vector<uint32_t> triangles;
};

// A point that the tip carries must end in any of the regions.
struct PositionConstraint {
    Vec point{0, 0, 0}; // in the tip's frame
    std::vector<Shape> regions;
};

// A link that the tip carries must end turned like `target`, give or take an angle about each axis.
struct OrientationConstraint {
    bevel_pose link = identity; // in the tip's frame
    bevel_pose target = identity;
    Vec tolerance{0, 0, 0};
};

// One of the JointValues must end within an interval.
struct JointConstraint {
    std::size_t variable;
    double low, high;
};

// All of its constraints must hold.
struct Goal {
    std::vector<PositionConstraint> positions;
    std::vector<OrientationConstraint> orientations;
    std::vector<JointConstraint> joints;
};

struct Request {
    std::string search;               // a name from bevel_planner_name, or "" for auto
    bevel_pose jointFrame = identity; // where the tip is when the joint is at zero
    JointValues start{0, 0, 0, 0, 0, 0, 1};
    std::vector<Goal> goals; // any will do
    std::vector<Shape> obstacles;
    std::vector<Shape> workspace; // boxes that the tip's centre stays in

    double radius = 0;  // of a ball around the tip that holds its collision geometry
    double padding = 0; // what padding and scaling add to that radius

    bool hasEntry = false; // otherwise the entry is inferred from earlier plans
    bevel_pose entry = identity;

    double seconds = 1;
    double speedScale = 1;
    double speedLimit = INFINITY; // mm/s

    // MoveIt's own checks, which have the last word.
    std::function<bool(std::size_t goal, const JointValues &)> satisfies;
    std::function<bool(const JointValues &)> isValid;
};

struct Waypoint {
    JointValues joint;
    double seconds; // since the waypoint before
};

struct Response {
    Code code = Code::failure;
    std::string message;
    std::vector<Waypoint> waypoints; // empty unless it succeeded

    double cost = INFINITY, lowerBound = 0;
    double inserted = 0; // the length that was taken to be in already
    bool builtWorld = false, startedWarm = false;
    std::vector<std::string> warnings;
};

} // namespace bevel::plugin

#endif
