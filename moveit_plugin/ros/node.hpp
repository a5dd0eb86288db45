// What ROS 1 and ROS 2 do differently: parameters and the log.
#ifndef BEVEL_MOVEIT_ROS_NODE_HPP
#define BEVEL_MOVEIT_ROS_NODE_HPP

#include "ompl_bridge/text.hpp"

#include <map>

#ifdef BEVEL_MOVEIT_1
#include <ros/ros.h>
#define BEVEL_LOG(LEVEL, text) ROS_##LEVEL##_NAMED("bevel", "Bevel: %s", std::string(text).c_str())
#else
#include <rclcpp/rclcpp.hpp>
#define BEVEL_LOG(LEVEL, text)                                                                     \
    RCLCPP_##LEVEL(rclcpp::get_logger("bevel"), "%s", std::string(text).c_str())
#endif

namespace bevel::plugin {

// All that lie under `bevel` in the pipeline's namespace, so that a misspelt one is refused.
using Parameters = std::map<std::string, std::string>;

#ifdef BEVEL_MOVEIT_1

inline Parameters readParameters(const std::string &pipeline) {
    using Value = XmlRpc::XmlRpcValue;
    Value all;
    Parameters parameters;
    if (!ros::NodeHandle(pipeline).getParam("bevel", all) || all.getType() != Value::TypeStruct)
        return parameters;
    for (auto &[name, value] : all) {
        if (value.getType() == Value::TypeString)
            parameters[name] = static_cast<std::string &>(value);
        else if (value.getType() == Value::TypeInt)
            parameters[name] = std::to_string(static_cast<int &>(value));
        else if (value.getType() == Value::TypeDouble)
            parameters[name] = detail::toText(static_cast<double &>(value));
        else
            throw std::invalid_argument("the parameter " + name + " is not a number or text");
    }
    return parameters;
}

#else

// A node need not have declared the parameters that it was launched with.
inline Parameters readParameters(rclcpp::Node &node, const std::string &pipeline) {
    const std::string folder = pipeline.empty() ? "bevel" : pipeline + ".bevel";
    Parameters parameters;
    const auto take = [&](const std::string &name, const rclcpp::ParameterValue &value) {
        parameters[name] = value.get_type() == rclcpp::ParameterType::PARAMETER_DOUBLE
                               ? detail::toText(value.get<double>())
                               : rclcpp::to_string(value);
    };
    const auto source = node.get_node_parameters_interface();
    for (const auto &[name, value] : source->get_parameter_overrides())
        if (name.rfind(folder + ".", 0) == 0)
            take(name.substr(folder.size() + 1), value);
    std::map<std::string, rclcpp::Parameter> declared;
    source->get_parameters_by_prefix(folder, declared);
    for (const auto &[name, parameter] : declared)
        take(name, parameter.get_parameter_value());
    return parameters;
}

#endif

} // namespace bevel::plugin

#endif
