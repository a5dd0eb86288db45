// The plugin's parameters. docs/moveit.md describes each.
#ifndef BEVEL_MOVEIT_SETTINGS_HPP
#define BEVEL_MOVEIT_SETTINGS_HPP

#include <map>
#include <string>

namespace bevel::plugin {

struct Settings {
    // Throws std::invalid_argument for an unknown key, a bad value, or a needle given twice or not
    // at all.
    explicit Settings(const std::map<std::string, std::string> &parameters);

    std::string problemFile, problemFrame;
    std::string entryFrame = "needle_entry";

    double minRadius = 0, maxLength = 0, maxTurnDegrees = 90, margin = 0; // without a problem file

    double insertionSpeed = 5;    // mm/s
    double rollSpeedDegrees = 90; // a second
    double waypointSpacing = 0.5;
    double replanDistance = 5;

    double gap = 0.05;
    double threads = 1, memoryMebibytes = 2048, nodeLimit = 0;
};

} // namespace bevel::plugin

#endif
