// A request's goals as the balls and cones that a search aims at.
#ifndef BEVEL_MOVEIT_TARGETS_HPP
#define BEVEL_MOVEIT_TARGETS_HPP

#include "moveit_plugin/core/request.hpp"

#include <optional>

namespace bevel::plugin {

// How a plan's last waypoint comes to satisfy its goal.
struct Arrival {
    double roll; // in place, once the needle is in
    JointValues joint;
};

class Targets {
public:
    // `query` has the needle and its start. Throws a Refusal for a goal that cannot be aimed at.
    Targets(const Request &request, const bevel_query &query);

    const std::vector<bevel_goal> &goals() const { return goals_; }

    // Whether they are the whole of the request's goals, so that bounds and proofs hold for those.
    bool areWhole() const { return areWhole_; }

    // Null unless MoveIt's own check then accepts one of the request's goals.
    std::optional<Arrival> arrive(const bevel_pose &end) const;

private:
    struct Source {
        std::size_t goal;
        std::optional<bevel_pose> orientation; // the tip's, if the goal asks for one
    };

    void add(std::size_t index, const bevel_query &query);

    const Request &request_;
    std::vector<bevel_goal> goals_;
    std::vector<Source> sources_; // one for each of goals_
    bool areWhole_ = true;
};

} // namespace bevel::plugin

#endif
