#include "moveit_plugin/ros/reader.hpp"

#include <algorithm>

namespace bevel::plugin {

namespace {

bool hasConstraints(const messages::Constraints &all) {
    return !all.joint_constraints.empty() || !all.position_constraints.empty() ||
           !all.orientation_constraints.empty() || !all.visibility_constraints.empty();
}

} // namespace

const moveit::core::JointModel *needleJointOf(const moveit::core::RobotModel &model,
                                              const std::string &group) {
    if (!model.hasJointModelGroup(group))
        return nullptr;
    const auto &joints = model.getJointModelGroup(group)->getActiveJointModels();
    return joints.size() == 1 && joints[0]->getType() == moveit::core::JointModel::FLOATING
               ? joints[0]
               : nullptr;
}

bevel_pose toPose(const Eigen::Isometry3d &transform) {
    const Eigen::Vector3d at = millimetresPerMetre * transform.translation();
    const Eigen::Quaterniond turn = Eigen::Quaterniond(transform.linear()).normalized();
    return {{at.x(), at.y(), at.z()}, {turn.w(), turn.x(), turn.y(), turn.z()}};
}

Reader::Reader(const planning_scene::PlanningScene &scene,
               const messages::MotionPlanRequest &request, const Settings &settings)
    : scene_(scene), message_(request), settings_(settings),
      joint_(needleJointOf(*scene.getRobotModel(), request.group_name)),
      rest_(*scene.getCurrentStateUpdated(request.start_state)), scratch_(rest_) {
    if (joint_ == nullptr)
        throw Refusal(Code::invalidGroupName,
                      "\"" + request.group_name + "\" is not a group of one floating joint");
    if (hasConstraints(request.path_constraints) ||
        !request.trajectory_constraints.constraints.empty())
        throw Refusal(Code::planningFailed, "path and trajectory constraints are not supported: "
                                            "give what the needle must avoid as obstacles");
    // Nothing that is read depends on where the needle is, so its joint is put at zero.
    std::copy_n(rest_.getJointPositions(joint_), startJoint_.size(), startJoint_.begin());
    rest_ = stateAt({0, 0, 0, 0, 0, 0, 1});
    toTip_ = rest_.getGlobalLinkTransform(joint_->getChildLinkModel()).inverse();
    if (!settings.problemFrame.empty())
        toWorld_ = frameNamed(settings.problemFrame).inverse();
}

Request Reader::read() {
    Request request;
    request.search = message_.planner_id;
    request.seconds = message_.allowed_planning_time;
    if (const double scale = message_.max_velocity_scaling_factor; scale > 0 && scale <= 1)
        request.speedScale = scale;
    if (message_.max_cartesian_speed > 0)
        request.speedLimit = millimetresPerMetre * message_.max_cartesian_speed;

    request.start = startJoint_;
    request.jointFrame = inWorld(toTip_.inverse());
    request.hasEntry = scene_.knowsFrameTransform(rest_, settings_.entryFrame);
    if (request.hasEntry)
        request.entry = inWorld(frameNamed(settings_.entryFrame));

    readRobot(request);
    readObjects(request);
    readWorkspace(request);
    for (const messages::Constraints &constraints : message_.goal_constraints) {
        request.goals.push_back(readGoal(constraints));
        goals_.push_back(std::make_shared<kinematic_constraints::KinematicConstraintSet>(
            scene_.getRobotModel()));
        if (!goals_.back()->add(constraints, scene_.getTransforms()))
            throw Refusal(Code::invalidGoalConstraints, "MoveIt cannot read a goal's constraints");
    }
    request.satisfies = [this](size_t goal, const JointValues &joint) {
        return goals_.at(goal)->decide(stateAt(joint)).satisfied;
    };
    request.isValid = [this](const JointValues &joint) {
        return scene_.isStateValid(stateAt(joint), message_.group_name);
    };
    return request;
}

const moveit::core::RobotState &Reader::stateAt(const JointValues &joint) {
    scratch_.setJointPositions(joint_, joint.data());
    scratch_.update();
    return scratch_;
}

bool Reader::moves(const moveit::core::LinkModel *link) const {
    const auto &links = joint_->getDescendantLinkModels();
    return std::find(links.begin(), links.end(), link) != links.end();
}

Eigen::Isometry3d Reader::frameNamed(const std::string &name) const {
    if (name.empty())
        return Eigen::Isometry3d::Identity();
    if (!scene_.knowsFrameTransform(rest_, name))
        throw Refusal(Code::frameTransformFailure, "the scene has no frame \"" + name + "\"");
    const moveit::core::LinkModel *link = nullptr;
    bool isRobots = false;
    rest_.getFrameInfo(name, link, isRobots);
    const bool isPlanningFrame =
        moveit::core::Transforms::sameFrame(name, scene_.getPlanningFrame());
    if (isRobots && !isPlanningFrame && moves(link))
        throw Refusal(Code::frameTransformFailure,
                      "the frame \"" + name + "\" moves with the needle: name a fixed one");
    return scene_.getFrameTransform(rest_, name);
}

bevel_pose Reader::inWorld(const Eigen::Isometry3d &inPlanningFrame) const {
    return toPose(toWorld_ * inPlanningFrame);
}

} // namespace bevel::plugin
