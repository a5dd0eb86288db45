#include "ompl_bridge/settings.hpp"

#include "ompl_bridge/geometry.hpp"
#include "ompl_bridge/text.hpp"

#include <algorithm>
#include <type_traits>

namespace bevel::detail {

namespace {

constexpr double tiny = 1e-6, huge = 1e6, mebibyte = 1 << 20;

// `unit` is the stored value of a 1 in the text.
template <typename Number>
Parameter number(const char *name, Number &value, double least, double most, const char *range,
                 double unit = 1) {
    const auto parse = std::is_integral_v<Number> ? parseWholeNumber : parseNumber;
    return {name, range,
            [=, &value](const std::string &text) {
                value = static_cast<Number>(parse(text, least, most) * unit);
            },
            [=, &value] {
                const double shown = static_cast<double>(value) / unit;
                return std::is_integral_v<Number> ? std::to_string(std::llround(shown))
                                                  : toText(shown);
            }};
}

Parameter budget(Parameter parameter) {
    parameter.restartsSearch = false;
    return parameter;
}

Parameter flag(const char *name, int &value) {
    return {name, "0,1", [&value](const std::string &text) { value = parseFlag(text) ? 1 : 0; },
            [&value] { return std::to_string(value); }};
}

std::vector<std::string> split(const std::string &text, const char *separators) {
    std::vector<std::string> words;
    size_t end = 0;
    for (size_t first; (first = text.find_first_not_of(separators, end)) != std::string::npos;) {
        end = text.find_first_of(separators, first);
        words.push_back(text.substr(first, end - first));
    }
    return words;
}

Parameter search(bevel_planner &value) {
    constexpr bevel_planner planners[] = {BEVEL_PLANNER_AUTO, BEVEL_PLANNER_RCS_STAR,
                                          BEVEL_PLANNER_RCS_STAR_NP, BEVEL_PLANNER_RCS};
    std::string names;
    for (const bevel_planner planner : planners)
        names += (names.empty() ? "" : ",") + std::string(bevel_planner_name(planner));
    const auto set = [=, &value](const std::string &text) {
        for (const bevel_planner planner : planners) {
            if (text == bevel_planner_name(planner)) {
                value = planner;
                return;
            }
        }
        throw std::invalid_argument("\"" + text + "\" is not one of " + names);
    };
    return {"search", names, set, [&value] { return std::string(bevel_planner_name(value)); }};
}

constexpr unsigned allRules = 2 * BEVEL_RULE_HEURISTIC - 1;

std::string ruleNames(unsigned rules) {
    std::string names;
    for (unsigned rule = 1; rule <= allRules; rule *= 2)
        if ((rules & rule) != 0)
            names += (names.empty() ? "" : "+") +
                     std::string(bevel_rule_name(static_cast<bevel_rule>(rule)));
    return rules == 0 ? "none" : names;
}

unsigned ruleNamed(const std::string &name) {
    for (unsigned rule = 0; rule <= allRules; rule = std::max(2 * rule, 1U))
        if (name == ruleNames(rule))
            return rule;
    throw std::invalid_argument("\"" + name + "\" is not one of " + ruleNames(allRules));
}

Parameter disabledRules(unsigned &value) {
    const auto set = [&value](const std::string &text) {
        unsigned rules = 0;
        for (const std::string &name : split(text, "+ "))
            rules |= ruleNamed(name);
        value = rules;
    };
    return {"disabled_rules", "", set, [&value] { return ruleNames(value); }};
}

Parameter direction(const char *name, double *value) {
    const auto set = [value](const std::string &text) {
        const std::vector<std::string> words = split(text, " ,[]");
        if (words.size() != 3)
            throw std::invalid_argument("\"" + text + "\" is not three numbers");
        store({parseNumber(words[0], -huge, huge), parseNumber(words[1], -huge, huge),
               parseNumber(words[2], -huge, huge)},
              value);
    };
    return {name, "", set,
            [value] { return toText(value[0]) + " " + toText(value[1]) + " " + toText(value[2]); }};
}

} // namespace

Settings::Settings() {
    bevel_options_init(&options, sizeof options);
    bevel_query_init(&needle, sizeof needle);
}

std::vector<Parameter> commonParametersOf(Settings &settings) {
    bevel_query &needle = settings.needle;
    return {
        budget(number("time_limit", settings.timeLimit, 0, 1e9, "0.:.001:100.")),
        budget(number("node_limit", settings.nodeLimit, 0, 1e15, "0:1000:100000000")),
        number("min_radius", needle.min_radius, tiny, huge, "10.:1.:500."),
        number("max_length", needle.max_length, tiny, huge, "10.:1.:500."),
        number("max_turn_deg", needle.max_turn, tiny, 180, "1.:1.:180.", pi / 180),
        number("max_arcs", needle.max_arcs, 0, huge, "0:1:100"),
        number("min_arc_length", needle.min_arc_length, 0, huge, "0.:1.:100."),
        number("max_total_roll_deg", needle.max_total_roll, 0, huge, "0.:1.:3600.", pi / 180),
        number("inserted", needle.inserted, 0, huge, "0.:1.:500."),
        direction("entry_direction", needle.entry_direction),
        number("millimetres_per_unit", settings.millimetresPerUnit, 0, huge, "0.:1.:1000."),
        number("step", settings.step, 1e-3, huge, ".05:.05:2."),
        number("cost_floor", settings.costFloor, 0, 1e15, "0.:.01:1."),
        number("goal_position_tolerance", settings.goalPositionTolerance, 0, huge, "0.:.1:10."),
    };
}

std::vector<Parameter> parametersOf(Settings &settings) {
    bevel_options &options = settings.options;
    std::vector<Parameter> parameters = {
        search(options.planner),
        number("threads", options.threads, 0, 256, "0:1:256"),
        number("memory_mb", options.memory_limit, 1, huge, "1:1:65536", mebibyte),
        number("gap", options.gap, 0, huge, "0.:.01:1."),
        flag("check_invariants", options.check_invariants),
        number("look_ahead", options.look_ahead, 0, 64, "0:1:10"),
        number("max_step", options.max_step, tiny, huge, "1.:1.:50."),
        number("min_step", options.min_step, tiny, huge, ".01:.01:10."),
        number("min_roll", options.min_roll, tiny, pi, ".01:.01:1.57"),
        number("epsilon", options.epsilon, tiny, huge, ".01:.01:1."),
        disabledRules(options.disabled_rules),
        budget(number("max_planner_data", settings.maxPlannerData, 0, 1e7, "0:100:100000")),
    };
    for (Parameter &parameter : commonParametersOf(settings))
        parameters.push_back(std::move(parameter));
    return parameters;
}

bool contradicts(const Settings &settings, const bevel_query &own) {
    const bevel_query &given = settings.needle, defaults = Settings().needle;
    for (const auto field :
         {&bevel_query::min_radius, &bevel_query::max_length, &bevel_query::max_turn,
          &bevel_query::min_arc_length, &bevel_query::max_total_roll})
        if (std::abs(given.*field - defaults.*field) > tiny &&
            std::abs(given.*field - own.*field) > tiny)
            return true;
    return (given.max_arcs != 0 && given.max_arcs != own.max_arcs) || given.inserted != 0 ||
           norm(vec(given.entry_direction)) != 0 ||
           (settings.millimetresPerUnit != 0 && settings.millimetresPerUnit != 1);
}

} // namespace bevel::detail
