// OMPL's own control::SST, whose controls are arcs.
#include "ompl_bridge/guard.hpp"
#include "ompl_bridge/rivals/search.hpp"
#include "ompl_bridge/rivals/tree.hpp"

#include <ompl/base/OptimizationObjective.h>
#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <ompl/control/planners/sst/SST.h>
#include <ompl/control/spaces/RealVectorControlSpace.h>

namespace bevel::rivals {

namespace {

namespace ob = ompl::base;
namespace oc = ompl::control;

// A state is a position and a weighted direction, which make a true metric, and then its node's
// index in the tree, or -1 after an invalid arc.
constexpr unsigned int indexAt = 6;

double *valuesOf(ob::State *state) {
    return state->as<ob::RealVectorStateSpace::StateType>()->values;
}

const double *valuesOf(const ob::State *state) {
    return state->as<ob::RealVectorStateSpace::StateType>()->values;
}

// What SST's callbacks share. The last arc propagated joins the tree if SST keeps it.
struct Growth {
    Growth(Course &course, const Tuning &tuning)
        : course(course), tree(course), goalBias(tuning.at("goal_bias").value),
          startBias(tuning.at("start_bias").value), maxStep(tuning.at("max_step").value),
          fullShare(tuning.at("full_curvature").value),
          directionWeight(tuning.at("direction_weight").value) {}

    void write(Vec position, Vec direction, double index, ob::State *state) const {
        store(position, valuesOf(state));
        store(directionWeight * direction, valuesOf(state) + 3);
        valuesOf(state)[indexAt] = index;
    }

    void propagate(const ob::State *from, const oc::Control *control, ob::State *to) {
        const double *values = control->as<oc::RealVectorControlSpace::ControlType>()->values;
        parent = static_cast<size_t>(valuesOf(from)[indexAt]);
        arc = {values[0], values[1], values[2]};
        node =
            guard.valueOf(std::optional<Node>(), [&] { return course.extend(tree[parent], arc); });
        const Frame frame = frameOf(node ? node->pose : tree[parent].pose);
        write(frame.position, frame.z, node ? static_cast<double>(tree.size()) : -1, to);
    }

    Course &course;
    Guard guard;
    Tree tree;
    double goalBias, startBias, maxStep, fullShare, directionWeight;
    size_t parent = 0;
    bevel_arc arc{};
    std::optional<Node> node;
};

class Space : public ob::RealVectorStateSpace {
public:
    Space() : RealVectorStateSpace(indexAt + 1) { setBounds(-1e12, 1e12); }

    double distance(const ob::State *a, const ob::State *b) const override {
        const Vec apart = vec(valuesOf(a)) - vec(valuesOf(b));
        const Vec turn = vec(valuesOf(a) + 3) - vec(valuesOf(b) + 3);
        return std::sqrt(dot(apart, apart) + dot(turn, turn));
    }

    void registerProjections() override {}
};

class StateSampler : public ob::RealVectorStateSampler {
public:
    StateSampler(const ob::StateSpace *space, Growth &growth)
        : RealVectorStateSampler(space), growth_(growth) {}

    void sampleUniform(ob::State *state) override {
        const Vec point = growth_.course.samplePoint(growth_.goalBias, growth_.startBias);
        growth_.write(point, growth_.course.sampleDirection(point), -1, state);
    }

private:
    Growth &growth_;
};

class ArcSampler : public oc::ControlSampler {
public:
    ArcSampler(const oc::ControlSpace *space, Growth &growth)
        : ControlSampler(space), growth_(growth) {}

    void sample(oc::Control *control) override {
        const bevel_arc arc = growth_.course.sampleArc(growth_.maxStep, growth_.fullShare);
        store({arc.roll, arc.curvature, arc.length},
              control->as<oc::RealVectorControlSpace::ControlType>()->values);
    }

private:
    Growth &growth_;
};

class ArcCost : public ob::OptimizationObjective {
public:
    ArcCost(const ob::SpaceInformationPtr &si, const Growth &growth)
        : OptimizationObjective(si), growth_(growth) {}

    ob::Cost stateCost(const ob::State * /*state*/) const override { return identityCost(); }

    // SST asks only about the arc that it has just propagated.
    ob::Cost motionCost(const ob::State * /*from*/, const ob::State * /*to*/) const override {
        return ob::Cost(growth_.node->cost - growth_.tree[growth_.parent].cost);
    }

private:
    const Growth &growth_;
};

// SST tests each state that it keeps. Plans come from the tree's goal connection instead.
class Keeper : public ob::Goal {
public:
    Keeper(const ob::SpaceInformationPtr &si, Growth &growth) : Goal(si), growth_(growth) {}

    bool isSatisfied(const ob::State * /*state*/) const override { return false; }

    bool isSatisfied(const ob::State * /*state*/, double *distance) const override {
        growth_.guard([&] { growth_.tree.add(growth_.parent, growth_.arc, *growth_.node); });
        *distance = INFINITY;
        return false;
    }

private:
    Growth &growth_;
};

oc::SpaceInformationPtr makeInformation(Growth &growth) {
    auto space = std::make_shared<Space>();
    auto controls = std::make_shared<oc::RealVectorControlSpace>(space, 3);
    ob::RealVectorBounds bounds(3);
    bounds.setLow(-pi);
    bounds.setHigh(std::max(growth.maxStep, pi));
    controls->setBounds(bounds);
    auto si = std::make_shared<oc::SpaceInformation>(space, controls);
    si->setStateValidityChecker(
        [](const ob::State *state) { return valuesOf(state)[indexAt] >= 0; });
    si->setStatePropagator([&growth](const ob::State *from, const oc::Control *control, double,
                                     ob::State *to) { growth.propagate(from, control, to); });
    si->setPropagationStepSize(1);
    si->setMinMaxControlDuration(1, 1);
    si->setup();
    return si;
}

class Sst : public Search, private Growth, private oc::SST {
public:
    Sst(Course &course, const Tuning &tuning)
        : Growth(course, tuning), SST(makeInformation(*this)) {
        auto problem = std::make_shared<ob::ProblemDefinition>(si_);
        ob::ScopedState<> start(si_);
        const Frame frame = frameOf(course.query().start);
        write(frame.position, frame.z, 0, start.get());
        problem->addStartState(start);
        Growth &growth = *this;
        problem->setGoal(std::make_shared<Keeper>(si_, growth));
        problem->setOptimizationObjective(std::make_shared<ArcCost>(si_, growth));
        setProblemDefinition(problem);

        sampler_ = std::make_shared<StateSampler>(si_->getStateSpace().get(), growth);
        controlSampler_ = std::make_shared<ArcSampler>(siC_->getControlSpace().get(), growth);
        setSelectionRadius(tuning.at("selection_radius").value);
        setPruningRadius(tuning.at("pruning_radius").value);
        SST::setup();
    }

    // SST frees its witnesses, but not what they hold.
    ~Sst() override {
        std::vector<Motion *> witnesses;
        witnesses_->list(witnesses);
        for (Motion *witness : witnesses) {
            si_->freeState(std::exchange(witness->state_, nullptr));
            siC_->freeControl(std::exchange(witness->control_, nullptr));
        }
    }

    void run(const std::function<bool()> &goOn) override {
        SST::solve(ob::PlannerTerminationCondition([&] { return !guard.valueOf(false, goOn); }));
        guard.rethrow();
    }
};

} // namespace

Rival sst() {
    return {"sst",
            {{"goal_bias", {0.05, 0, 1}},
             {"start_bias", {0.4, 0, 1}},
             {"max_step", {20, 0.1, 1e3}},
             {"full_curvature", {1, 0, 1}},
             {"direction_weight", {30, 0, 1e3}},
             {"selection_radius", {2, 0, 1e3}},
             {"pruning_radius", {0.3, 0, 1e3}}},
            start<Sst>};
}

} // namespace bevel::rivals
