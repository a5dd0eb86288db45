// All that the MoveIt plugin does, apart from reading and writing ROS's types.
#ifndef BEVEL_MOVEIT_PLANNER_HPP
#define BEVEL_MOVEIT_PLANNER_HPP

#include "moveit_plugin/core/history.hpp"
#include "moveit_plugin/core/worlds.hpp"

#include <atomic>

namespace bevel::plugin {

// The names that a request's `search` may have.
std::vector<std::string> searchNames();

class Planner {
public:
    // Throws std::invalid_argument for a bad parameter or problem file.
    explicit Planner(const std::map<std::string, std::string> &parameters);

    const Settings &settings() const { return settings_; }

    // Any number of threads may plan at once. Setting `cancelled` ends it within about a
    // millisecond of searching. Every failure is a code and a message in the response.
    Response plan(Request request, const std::atomic<bool> &cancelled);

private:
    void solve(Request &request, const std::atomic<bool> &cancelled, Response &response);

    Settings settings_;
    WorldCache worlds_;
    History history_;
};

} // namespace bevel::plugin

#endif
