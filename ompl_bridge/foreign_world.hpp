// A Bevel world whose obstacles and cost are the caller's validity checker and objective.
#ifndef BEVEL_OMPL_FOREIGN_WORLD_HPP
#define BEVEL_OMPL_FOREIGN_WORLD_HPP

#include "ompl_bridge/guard.hpp"
#include "ompl_bridge/settings.hpp"
#include "ompl_bridge/tip_space.hpp"

#include <ompl/base/OptimizationObjective.h>

namespace bevel::detail {

// The objective of a problem that names none: the length inserted, with no charge for turning.
ob::OptimizationObjectivePtr makeInsertedLength(const TipSpace &tips);

// Whether the search should have stopped by now. Slow callbacks can keep it from noticing, so they
// then give the safe answer, blocked or dear, without asking the caller.
using Overdue = std::function<bool()>;

class ForeignWorld {
public:
    // Throws a Refusal unless the objective, as tried at `start`, is an integral along the path.
    ForeignWorld(const TipSpace &tips, const ob::OptimizationObjective &objective,
                 const ob::State *start, const Settings &settings, Guard &guard, Overdue isOverdue);
    ForeignWorld(const ForeignWorld &) = delete;
    ForeignWorld &operator=(const ForeignWorld &) = delete;

    bevel_world *get() const { return world_.get(); }

private:
    void addValidityChecker(double step);
    void addNeedleWorld();
    void addObjective(double floor);

    const TipSpace &tips_;
    const ob::OptimizationObjective &objective_;
    Guard &guard_;
    Overdue isOverdue_;
    Probe needleProbe_; // in a NeedleSpace
    std::shared_ptr<bevel_world> world_;
};

} // namespace bevel::detail

#endif
