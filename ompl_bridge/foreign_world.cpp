#include "ompl_bridge/foreign_world.hpp"

#include "ompl_bridge/errors.hpp"
#include "ompl_bridge/geometry.hpp"
#include "ompl_bridge/own_parts.hpp"
#include "ompl_bridge/refusal.hpp"

#include <ompl/base/objectives/PathLengthOptimizationObjective.h>

#include <typeinfo>

namespace bevel::detail {

namespace {

constexpr double shortMotion = 0.02; // mm: its cost over its length is the density
constexpr double slightTurn = 0.02;
constexpr double dearest = 1e15; // no cost_floor is higher
constexpr double askedReach = 2;

// It outlives the planner in the solutions that it marks, so it keeps its own TipSpace.
class InsertedLength final : public ob::OptimizationObjective {
public:
    explicit InsertedLength(const TipSpace &tips)
        : OptimizationObjective(tips.information()), tips_(tips) {
        description_ = "Inserted length";
    }

    ob::Cost stateCost(const ob::State * /*state*/) const override { return ob::Cost(1); }

    ob::Cost motionCost(const ob::State *from, const ob::State *to) const override {
        return ob::Cost(norm(vec(tips_.read(to).position) - vec(tips_.read(from).position)) /
                        tips_.scale());
    }

private:
    TipSpace tips_;
};

bevel_pose ahead(const bevel_pose &pose, double length) {
    return shifted(pose, length * frameOf(pose).z);
}

double costBetween(const TipSpace &tips, const ob::OptimizationObjective &objective,
                   const bevel_pose &from, const bevel_pose &to) {
    return objective.motionCost(tips.at(from, 0), tips.at(to, 1)).value();
}

bool agree(double a, double b) {
    return std::abs(a - b) <= 0.1 * std::max(a, b);
}

// Turning on the spot may be free, or priced as the space's own distance prices it.
bool pricesTurningOddly(const TipSpace &tips, const ob::OptimizationObjective &objective,
                        const bevel_pose &start) {
    const auto rate = [&](const bevel_pose &to) {
        const double cost = costBetween(tips, objective, start, to);
        return cost == 0 ? 0 : cost / tips.information()->distance(tips.at(start), tips.at(to, 1));
    };
    for (const int axis : {0, 2})
        if (const double turning = rate(turned(start, axis, slightTurn));
            turning != 0 && !agree(turning, rate(ahead(start, shortMotion))))
            return true;
    return false;
}

const char *flawOf(const TipSpace &tips, const ob::OptimizationObjective &objective,
                   const bevel_pose &start) {
    const ob::Cost one(1), two(2);
    if (!objective.isCostBetterThan(one, two))
        return "it prefers higher costs";
    if (objective.identityCost().value() != 0 || objective.combineCosts(one, two).value() != 3)
        return "its costs do not add up along the path";
    if (objective.terminalCost(tips.at(start)).value() != 0 ||
        objective.terminalCost(tips.at(ahead(start, 1))).value() != 0)
        return "it has a terminal cost";
    const bevel_pose middle = ahead(start, shortMotion), end = ahead(middle, shortMotion);
    if (!agree(costBetween(tips, objective, start, end),
               costBetween(tips, objective, start, middle) +
                   costBetween(tips, objective, middle, end)))
        return "a motion's cost is not the sum of its halves' costs, or is negative";
    if (tips.needleSpace() == nullptr && pricesTurningOddly(tips, objective, start))
        return "it prices turning apart from moving";
    return nullptr;
}

void checkObjective(const TipSpace &tips, const ob::OptimizationObjective &objective,
                    const bevel_pose &start) {
    if (const auto *sum = dynamic_cast<const ob::MultiOptimizationObjective *>(&objective)) {
        for (unsigned int i = 0; i < sum->getObjectiveCount(); i++)
            checkObjective(tips, *sum->getObjective(i), start);
    } else if (const char *flaw = flawOf(tips, objective, start)) {
        throw Refusal(Status::ABORT, "the objective \"" + objective.getDescription() +
                                         "\" is no integral along the path: " + flaw);
    }
}

} // namespace

ob::OptimizationObjectivePtr makeInsertedLength(const TipSpace &tips) {
    return std::make_shared<InsertedLength>(tips);
}

ForeignWorld::ForeignWorld(const TipSpace &tips, const ob::OptimizationObjective &objective,
                           const ob::State *start, const Settings &settings, Guard &guard,
                           Overdue isOverdue)
    : tips_(tips), objective_(objective), guard_(guard), isOverdue_(std::move(isOverdue)) {
    if (tips.needleSpace() != nullptr)
        needleProbe_ = probeAt(*tips.needleSpace(), start);
    checkObjective(tips, objective, tips.read(start));
    bevel_world_options options;
    bevel_world_options_init(&options, sizeof options);
    options.threads = 1;
    bevel_world *world = nullptr;
    call(bevel_world_create, &options, &world);
    world_.reset(world, bevel_world_release);

    if (!hasOwnChecker(*tips.information()))
        addValidityChecker(settings.step);
    if (tips.needleSpace() != nullptr)
        addNeedleWorld();
    if (typeid(objective) != typeid(InsertedLength) &&
        typeid(objective) != typeid(ob::PathLengthOptimizationObjective))
        addObjective(settings.costFloor);
    call(bevel_world_finish, world);
}

void ForeignWorld::addValidityChecker(double step) {
    bevel_obstacle obstacle;
    bevel_obstacle_init(&obstacle, sizeof obstacle);
    obstacle.name = "the state validity checker";
    obstacle.user = this;
    obstacle.step = step;
    obstacle.is_free = [](void *user, const bevel_pose *poses, size_t count, uint8_t *isFree) {
        const auto &self = *static_cast<const ForeignWorld *>(user);
        const ob::SpaceInformation &si = *self.tips_.information();
        return self.guard_([&] {
            for (size_t i = 0; i < count; i++) {
                const ob::State *state = self.tips_.at(poses[i]);
                isFree[i] =
                    !self.isOverdue_() && si.satisfiesBounds(state) && si.isValid(state) ? 1 : 0;
            }
        });
    };
    callOrAbort(bevel_world_add_obstacle, world_.get(), &obstacle);
}

// A finished world takes no more obstacles or costs, so the space's world goes inside this one.
void ForeignWorld::addNeedleWorld() {
    bevel_obstacle obstacle;
    bevel_obstacle_init(&obstacle, sizeof obstacle);
    obstacle.name = "the needle space's world";
    obstacle.user = this;
    obstacle.distance = [](void *user, const double *points, size_t count, double *distances) {
        const auto &self = *static_cast<const ForeignWorld *>(user);
        const NeedleSpace &space = *self.tips_.needleSpace();
        const double body = space.getQuery().diameter / 2 + space.getQuery().margin;
        return self.guard_([&] {
            for (size_t i = 0; i < count; i++) {
                call(bevel_probe_clearance, self.needleProbe_.get(), points + 3 * i, askedReach,
                     distances + i, nullptr);
                distances[i] += body;
            }
        });
    };
    call(bevel_world_add_obstacle, world_.get(), &obstacle);
}

void ForeignWorld::addObjective(double floor) {
    bevel_density density;
    bevel_density_init(&density, sizeof density);
    density.name = "the optimization objective";
    density.user = this;
    density.floor = floor;
    density.uses_direction = 1;
    density.density = [](void *user, const bevel_pose *poses, size_t count, double *densities) {
        const auto &self = *static_cast<const ForeignWorld *>(user);
        // Rounding in the short motion's length must not take a density under its floor.
        const double perCost = (1 + 1e-6) * self.tips_.scale() / shortMotion;
        return self.guard_([&] {
            for (size_t i = 0; i < count; i++)
                densities[i] = self.isOverdue_()
                                   ? dearest
                                   : perCost * costBetween(self.tips_, self.objective_, poses[i],
                                                           ahead(poses[i], shortMotion));
        });
    };
    callOrAbort(bevel_world_add_density_cost, world_.get(), 1.0, &density);
}

} // namespace bevel::detail
