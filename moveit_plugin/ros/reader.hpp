// Reads MoveIt's scene and request into a Request. It is the same for MoveIt 1 and 2.
#ifndef BEVEL_MOVEIT_ROS_READER_HPP
#define BEVEL_MOVEIT_ROS_READER_HPP

#include "moveit_plugin/core/request.hpp"
#include "moveit_plugin/core/settings.hpp"
#include "moveit_plugin/ros/moveit.hpp"

namespace bevel::plugin {

// The group's one floating joint; null if it has any other joints that move.
const moveit::core::JointModel *needleJointOf(const moveit::core::RobotModel &model,
                                              const std::string &group);

// All of it throws a Refusal for what cannot be honoured.
class Reader {
public:
    Reader(const planning_scene::PlanningScene &scene, const messages::MotionPlanRequest &request,
           const Settings &settings);

    // Its checks refer to this reader.
    Request read();

    // The start state with the needle's joint at these values. It lasts until the next call.
    const moveit::core::RobotState &stateAt(const JointValues &joint);

private:
    bool moves(const moveit::core::LinkModel *link) const;
    Eigen::Isometry3d frameNamed(const std::string &name) const;
    bevel_pose inWorld(const Eigen::Isometry3d &inPlanningFrame) const;

    // In read_scene.cpp.
    void readRobot(Request &request);
    void readObjects(Request &request) const;
    void readWorkspace(Request &request) const;
    bool mayTouch(const std::string &name) const;

    // In read_goals.cpp.
    Goal readGoal(const messages::Constraints &constraints) const;
    PositionConstraint readPosition(const messages::PositionConstraint &constraint) const;
    OrientationConstraint readOrientation(const messages::OrientationConstraint &constraint) const;
    JointConstraint readJoint(const messages::JointConstraint &constraint) const;
    Eigen::Isometry3d linkOnTip(const std::string &name) const;

    const planning_scene::PlanningScene &scene_;
    const messages::MotionPlanRequest &message_;
    const Settings &settings_;
    const moveit::core::JointModel *joint_;
    moveit::core::RobotState rest_, scratch_;
    JointValues startJoint_{};
    Eigen::Isometry3d toWorld_ = Eigen::Isometry3d::Identity(), toTip_;
    std::vector<std::string> movingBodies_;
    std::vector<std::shared_ptr<kinematic_constraints::KinematicConstraintSet>> goals_;
};

// In millimetres.
bevel_pose toPose(const Eigen::Isometry3d &transform);

// An octree gives a box for each occupied cell.
void appendShapes(const shapes::Shape &shape, const std::string &name, const bevel_pose &pose,
                  std::vector<Shape> &list);

} // namespace bevel::plugin

#endif
