// A request's goal constraints.
#include "moveit_plugin/core/poses.hpp"
#include "moveit_plugin/ros/reader.hpp"

#include <geometric_shapes/shape_operations.h>

#include <algorithm>

namespace bevel::plugin {

namespace {

// MoveIt takes a quaternion that is further than this from unit length for the identity.
constexpr double quaternionTolerance = 1e-3;

template <typename Quaternion> Eigen::Quaterniond rotationOf(const Quaternion &q) {
    return Eigen::Quaterniond(q.w, q.x, q.y, q.z);
}

// Null for a malformed one. MoveIt's library throws for a negative size.
template <typename Message> std::unique_ptr<shapes::Shape> shapeOf(const Message &region) {
    try {
        return std::unique_ptr<shapes::Shape>(shapes::constructShapeFromMsg(region));
    } catch (const std::runtime_error &) {
        return nullptr;
    }
}

template <typename Messages, typename Poses>
void appendRegions(const Messages &regions, const Poses &poses, const Eigen::Isometry3d &frame,
                   std::vector<Shape> &list) {
    for (size_t i = 0; i < regions.size(); i++) {
        const std::unique_ptr<shapes::Shape> shape = shapeOf(regions[i]);
        // MoveIt's own check would crash on a cone.
        if (!shape || shape->type == shapes::CONE || i >= poses.size())
            throw Refusal(Code::invalidGoalConstraints,
                          "each region of a goal is a sphere, a box, a cylinder or a mesh, with "
                          "a pose and dimensions that are not negative");
        const auto &at = poses[i].position;
        const Eigen::Quaterniond turn = rotationOf(poses[i].orientation);
        appendShapes(*shape, "a goal's region",
                     toPose(frame * Eigen::Translation3d(at.x, at.y, at.z) * turn.normalized()),
                     list);
    }
}

} // namespace

Goal Reader::readGoal(const messages::Constraints &constraints) const {
    if (!constraints.visibility_constraints.empty())
        throw Refusal(Code::invalidGoalConstraints, "visibility constraints are not supported");
    Goal goal;
    for (const auto &constraint : constraints.position_constraints)
        goal.positions.push_back(readPosition(constraint));
    for (const auto &constraint : constraints.orientation_constraints)
        goal.orientations.push_back(readOrientation(constraint));
    for (const auto &constraint : constraints.joint_constraints)
        goal.joints.push_back(readJoint(constraint));
    return goal;
}

PositionConstraint Reader::readPosition(const messages::PositionConstraint &constraint) const {
    const auto &offset = constraint.target_point_offset;
    const Eigen::Vector3d point =
        millimetresPerMetre *
        (linkOnTip(constraint.link_name) * Eigen::Vector3d(offset.x, offset.y, offset.z));
    PositionConstraint position{vec(point.data()), {}};
    const Eigen::Isometry3d frame = toWorld_ * frameNamed(constraint.header.frame_id);
    const auto &region = constraint.constraint_region;
    appendRegions(region.primitives, region.primitive_poses, frame, position.regions);
    appendRegions(region.meshes, region.mesh_poses, frame, position.regions);
    return position;
}

OrientationConstraint
Reader::readOrientation(const messages::OrientationConstraint &constraint) const {
    const Eigen::Quaterniond turn = rotationOf(constraint.orientation);
    if (!(std::abs(turn.norm() - 1) <= quaternionTolerance))
        throw Refusal(Code::invalidGoalConstraints,
                      "a goal's orientation is not a unit quaternion");
    return {toPose(linkOnTip(constraint.link_name)),
            inWorld(frameNamed(constraint.header.frame_id) * turn.normalized()),
            {std::abs(constraint.absolute_x_axis_tolerance),
             std::abs(constraint.absolute_y_axis_tolerance),
             std::abs(constraint.absolute_z_axis_tolerance)}};
}

JointConstraint Reader::readJoint(const messages::JointConstraint &constraint) const {
    const std::vector<std::string> &names = joint_->getVariableNames();
    const auto name = std::find(names.begin(), names.end(), constraint.joint_name);
    if (name == names.end())
        throw Refusal(Code::invalidGoalConstraints, "\"" + constraint.joint_name +
                                                        "\" is not a variable of the needle's "
                                                        "joint, such as \"" +
                                                        names.front() + "\"");
    return {static_cast<size_t>(name - names.begin()),
            constraint.position - constraint.tolerance_below,
            constraint.position + constraint.tolerance_above};
}

Eigen::Isometry3d Reader::linkOnTip(const std::string &name) const {
    const moveit::core::RobotModel &model = *scene_.getRobotModel();
    if (!model.hasLinkModel(name) || !moves(model.getLinkModel(name)))
        throw Refusal(Code::invalidLinkName,
                      "\"" + name + "\" is not a link that moves with the needle's tip");
    if (model.getLinkModel(name) == joint_->getChildLinkModel())
        return Eigen::Isometry3d::Identity(); // exactly, so that the goal stays a plain ball
    return toTip_ * rest_.getGlobalLinkTransform(name);
}

} // namespace bevel::plugin
