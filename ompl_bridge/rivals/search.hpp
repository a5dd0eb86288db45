// A rival's algorithm, apart from its manners as an OMPL planner.
#ifndef BEVEL_RIVALS_SEARCH_HPP
#define BEVEL_RIVALS_SEARCH_HPP

#include "ompl_bridge/rivals/course.hpp"

#include <map>
#include <memory>
#include <string>

namespace ompl::base {
class SpaceInformation;
}

namespace bevel::rivals {

class Search {
public:
    virtual ~Search() = default;

    // Asks `goOn` before each iteration. Returns early if it has nothing left to try.
    virtual void run(const std::function<bool()> &goOn) = 0;
};

struct Setting {
    double value, least, most;
};

using Tuning = std::map<std::string, Setting>;

struct Rival {
    using Space = std::shared_ptr<ompl::base::SpaceInformation>;

    std::string name;
    Tuning tuning; // docs/benchmarks.md says how each value was chosen
    std::unique_ptr<Search> (*start)(Course &course, const Tuning &tuning, const Space &space);
};

template <typename Algorithm>
std::unique_ptr<Search> start(Course &course, const Tuning &tuning,
                              const Rival::Space & /*space*/) {
    return std::make_unique<Algorithm>(course, tuning);
}

Rival rrtStar();
Rival sst();
Rival aoRrt();
Rival rrt();
Rival aft();

} // namespace bevel::rivals

#endif
