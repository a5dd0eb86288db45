#include "moveit_plugin/core/settings.hpp"

#include "ompl_bridge/text.hpp"

namespace bevel::plugin {

namespace {

struct TextKey {
    const char *name;
    std::string Settings::*field;
};

struct NumberKey {
    const char *name;
    double Settings::*field;
    double least, most;
    bool isWhole = false;
};

constexpr TextKey textKeys[] = {{"problem_file", &Settings::problemFile},
                                {"problem_frame", &Settings::problemFrame},
                                {"entry_frame", &Settings::entryFrame}};

// A needle under 1 mm was surely given in metres, like everything else in ROS.
constexpr NumberKey numberKeys[] = {{"min_radius_mm", &Settings::minRadius, 1, 1e6},
                                    {"max_length_mm", &Settings::maxLength, 1, 1e4},
                                    {"max_turn_deg", &Settings::maxTurnDegrees, 1e-3, 180},
                                    {"margin_mm", &Settings::margin, 0, 50},
                                    {"insertion_speed_mm_s", &Settings::insertionSpeed, 1e-3, 1e4},
                                    {"roll_speed_deg_s", &Settings::rollSpeedDegrees, 1e-3, 1e5},
                                    {"waypoint_spacing_mm", &Settings::waypointSpacing, 0.01, 10},
                                    {"replan_distance_mm", &Settings::replanDistance, 0, 1e4},
                                    {"gap", &Settings::gap, 0, 1e6},
                                    {"threads", &Settings::threads, 0, 256, true},
                                    {"memory_mb", &Settings::memoryMebibytes, 1, 1e6, true},
                                    {"node_limit", &Settings::nodeLimit, 0, 1e15, true}};

void setKey(Settings &settings, const std::string &name, const std::string &text) {
    std::string known;
    for (const TextKey &key : textKeys) {
        if (name == key.name) {
            settings.*key.field = text;
            return;
        }
        known.append(" ").append(key.name);
    }
    for (const NumberKey &key : numberKeys) {
        if (name == key.name) {
            const auto parse = key.isWhole ? detail::parseWholeNumber : detail::parseNumber;
            settings.*key.field = parse(text, key.least, key.most);
            return;
        }
        known.append(" ").append(key.name);
    }
    throw std::invalid_argument("is not one of" + known);
}

} // namespace

Settings::Settings(const std::map<std::string, std::string> &parameters) {
    for (const auto &[name, text] : parameters) {
        try {
            setKey(*this, name, text);
        } catch (const std::invalid_argument &error) {
            throw std::invalid_argument("the parameter " + name + ": " + error.what());
        }
    }
    if (problemFile.empty() && (minRadius == 0 || maxLength == 0))
        throw std::invalid_argument(
            "give the needle's min_radius_mm and max_length_mm, or a problem_file");
    for (const std::string name : {"min_radius_mm", "max_length_mm", "max_turn_deg", "margin_mm"})
        if (!problemFile.empty() && parameters.count(name) > 0)
            throw std::invalid_argument("the parameter " + name +
                                        ": the problem_file gives the needle, so leave this out");
}

} // namespace bevel::plugin
