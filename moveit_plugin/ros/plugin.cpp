// The PlannerManager that pluginlib loads, and its PlanningContext.
#include "moveit_plugin/core/planner.hpp"
#include "moveit_plugin/ros/node.hpp"
#include "moveit_plugin/ros/reader.hpp"

#include <pluginlib/class_list_macros.hpp>

#include <chrono>

// From Jazzy on, a response's fields have no underscore, and solve() returns nothing.
#ifdef BEVEL_MOVEIT_JAZZY
#define BEVEL_FIELD(name) name
using Solved = void;
#else
#define BEVEL_FIELD(name) name##_
using Solved = bool;
#endif

namespace bevel::plugin {

namespace {

using planning_interface::MotionPlanDetailedResponse;
using planning_interface::MotionPlanRequest;
using planning_interface::MotionPlanResponse;

class Context : public planning_interface::PlanningContext {
public:
    Context(std::shared_ptr<Planner> planner, const std::string &group)
        : PlanningContext("Bevel", group), planner_(std::move(planner)) {}

    Solved solve(MotionPlanResponse &answer) override {
        const auto began = std::chrono::steady_clock::now();
        answer.BEVEL_FIELD(trajectory).reset();
        const Response response = plan(answer.BEVEL_FIELD(trajectory));
        answer.BEVEL_FIELD(error_code).val = static_cast<int32_t>(response.code);
        answer.BEVEL_FIELD(planning_time) =
            std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
#ifdef BEVEL_MOVEIT_JAZZY
        answer.error_code.message = response.message;
        answer.error_code.source = "Bevel";
        answer.planner_id = request_.planner_id.empty() ? "auto" : request_.planner_id;
#endif
        for (const std::string &warning : response.warnings)
            BEVEL_LOG(WARN, warning);
        if (response.code == Code::success)
            BEVEL_LOG(INFO, response.message);
        else
            BEVEL_LOG(ERROR, response.message);
        return static_cast<Solved>(response.code == Code::success);
    }

    Solved solve(MotionPlanDetailedResponse &answer) override {
        MotionPlanResponse plain;
        solve(plain);
        answer.BEVEL_FIELD(error_code) = plain.BEVEL_FIELD(error_code);
        if (plain.BEVEL_FIELD(trajectory)) {
            answer.BEVEL_FIELD(trajectory).push_back(plain.BEVEL_FIELD(trajectory));
            answer.BEVEL_FIELD(description).emplace_back("plan");
            answer.BEVEL_FIELD(processing_time).push_back(plain.BEVEL_FIELD(planning_time));
        }
        return static_cast<Solved>(plain.BEVEL_FIELD(trajectory) != nullptr);
    }

    bool terminate() override {
        cancelled_ = true;
        return true;
    }

    void clear() override {
        cancelled_ = false;
    }

private:
    Response plan(robot_trajectory::RobotTrajectoryPtr &trajectory) {
        Response response;
        try {
            Reader reader(*planning_scene_, request_, planner_->settings());
            response = planner_->plan(reader.read(), cancelled_);
            if (response.code == Code::success)
                trajectory = std::make_shared<robot_trajectory::RobotTrajectory>(
                    planning_scene_->getRobotModel(), group_);
            for (const Waypoint &waypoint : response.waypoints)
                trajectory->addSuffixWayPoint(reader.stateAt(waypoint.joint), waypoint.seconds);
        } catch (const std::exception &error) {
            const auto *refusal = dynamic_cast<const Refusal *>(&error);
            response.code = refusal != nullptr ? refusal->code : Code::failure;
            response.message = error.what();
            trajectory.reset();
        }
        return response;
    }

    std::shared_ptr<Planner> planner_;
    std::atomic<bool> cancelled_{false};
};

} // namespace

class PlannerManager : public planning_interface::PlannerManager {
public:
#ifdef BEVEL_MOVEIT_1
    bool initialize(const moveit::core::RobotModelConstPtr &model,
                    const std::string &pipeline) override {
        return start(model, [&] { return readParameters(pipeline); });
    }
#else
    bool initialize(const moveit::core::RobotModelConstPtr &model,
                    const rclcpp::Node::SharedPtr &node, const std::string &pipeline) override {
        return start(model, [&] { return readParameters(*node, pipeline); });
    }
#endif

    std::string getDescription() const override {
        return "Bevel";
    }

    void getPlanningAlgorithms(std::vector<std::string> &names) const override {
        names = searchNames();
    }

    void setPlannerConfigurations(const planning_interface::PlannerConfigurationMap &all) override {
        config_settings_ = all;
    }

    bool canServiceRequest(const MotionPlanRequest &request) const override {
        return model_ && needleJointOf(*model_, request.group_name) != nullptr;
    }

    // A request is refused by solve(), because later pipelines overwrite a code that is set here.
    planning_interface::PlanningContextPtr
    getPlanningContext(const planning_scene::PlanningSceneConstPtr &scene,
                       const MotionPlanRequest &request,
                       messages::MoveItErrorCodes &code) const override {
        if (!planner_ || !scene) {
            code.val = messages::MoveItErrorCodes::FAILURE;
            return nullptr;
        }
        auto context = std::make_shared<Context>(planner_, request.group_name);
        context->setPlanningScene(scene);
        context->setMotionPlanRequest(request);
        code.val = messages::MoveItErrorCodes::SUCCESS;
        return context;
    }

private:
    template <typename Read>
    bool start(const moveit::core::RobotModelConstPtr &model, const Read &read) {
        try {
            planner_ = std::make_shared<Planner>(read());
            model_ = model;
            return true;
        } catch (const std::exception &error) {
            BEVEL_LOG(ERROR, error.what());
            return false;
        }
    }

    moveit::core::RobotModelConstPtr model_;
    std::shared_ptr<Planner> planner_;
};

} // namespace bevel::plugin

PLUGINLIB_EXPORT_CLASS(bevel::plugin::PlannerManager, planning_interface::PlannerManager)
