// Bevel as an OMPL planner. docs/ompl.md lists its parameters and the problems that it takes.
#ifndef BEVEL_OMPL_PLANNER_HPP
#define BEVEL_OMPL_PLANNER_HPP

#include <bevel/search.h>
#include <ompl/base/Planner.h>

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace bevel {

// A solution as the needle's controls, in millimetres whatever the space's unit.
struct Plan {
    bevel_pose start{};
    double inserted = 0; // the length between the entry and `start`
    std::vector<bevel_arc> arcs;
};

class NeedlePlanner : public ompl::base::Planner {
public:
    // `search` is the first value of the parameter of that name, and names the planner.
    explicit NeedlePlanner(const ompl::base::SpaceInformationPtr &si,
                           bevel_planner search = BEVEL_PLANNER_AUTO);
    ~NeedlePlanner() override;

    // Goes on with the last search if the problem and the parameters are the same, and otherwise
    // starts a new one from the last plan. It never throws, and returns no approximate solution.
    ompl::base::PlannerStatus solve(const ompl::base::PlannerTerminationCondition &ptc) override;
    using Planner::solve;

    void clear() override;      // forgets everything but the parameters
    void clearQuery() override; // keeps the last plan too, as the next query's warm start
    void getPlannerData(ompl::base::PlannerData &data) const override;

    // The next search starts from this plan. Call it after clear().
    void setWarmStart(Plan plan);

    // The best solution of the current query.
    std::optional<Plan> getPlan() const;

    // Why the last solve() returned no solution; otherwise empty.
    const std::string &getMessage() const;

    // The current search, for bevel_search_result; null if there is none. It lasts until the next
    // solve(), clear() or clearQuery().
    const bevel_search *getSearch() const;

private:
    struct Implementation;
    std::unique_ptr<Implementation> self_;
};

// A planner from a table of its parameters. Throws ompl::Exception if a value is bad, if the
// needle's limits are missing, or unless `simplify_solutions` and `hybridize` are "0". In MoveIt,
// use the plugin of docs/moveit.md instead.
ompl::base::PlannerPtr allocatePlanner(const ompl::base::SpaceInformationPtr &si,
                                       const std::string &name,
                                       const std::map<std::string, std::string> &configuration);

} // namespace bevel

#endif
