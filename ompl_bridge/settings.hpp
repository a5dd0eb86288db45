// The planner's parameters, and their text forms.
#ifndef BEVEL_OMPL_SETTINGS_HPP
#define BEVEL_OMPL_SETTINGS_HPP

#include <bevel/search.h>

#include <functional>
#include <string>
#include <vector>

namespace bevel::detail {

struct Settings {
    Settings();

    bevel_options options{};
    double timeLimit = 0; // of one solve(), as is nodeLimit; 0 is none
    uint64_t nodeLimit = 0;
    size_t maxPlannerData = 1000;

    // What a NeedleSpace knows for itself and any other space must be told.
    bevel_query needle{};
    double millimetresPerUnit = 0; // 0: by the kind of space

    // For the caller's own validity checker, objective and goal.
    double step = 0.5;
    double costFloor = 0;
    double goalPositionTolerance = 0;
};

struct Parameter {
    std::string name, range;
    std::function<void(const std::string &)> set; // throws std::invalid_argument
    std::function<std::string()> get;
    bool restartsSearch = true;
};

// Each refers to `settings`. The common ones are the budgets and the problem's, which rivals share.
std::vector<Parameter> commonParametersOf(Settings &settings);
std::vector<Parameter> parametersOf(Settings &settings);

// Whether the parameters describe a needle other than the default or `own`.
bool contradicts(const Settings &settings, const bevel_query &own);

} // namespace bevel::detail

#endif
