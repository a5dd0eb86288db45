// OMPL's own RRTstar. It extends by the needle space's arcs and rewires by its biarcs.
#include "ompl_bridge/guard.hpp"
#include "ompl_bridge/needle_state.hpp"
#include "ompl_bridge/rivals/reach_index.hpp"
#include "ompl_bridge/rivals/search.hpp"

#include <bevel/ompl/problem.hpp>
#include <ompl/geometric/planners/rrt/RRTstar.h>

namespace bevel::rivals {

namespace {

namespace og = ompl::geometric;

// RRTstar has no distance that would suit OMPL's trees: it is one-way, and mostly undefined.
template <typename Motion> class Neighbours : public ompl::NearestNeighbors<Motion *> {
public:
    Neighbours(const bevel_query &query, size_t most) : index_(1 / query.min_radius), most_(most) {}

    std::vector<Motion *> motions;

    void add(Motion *const &motion) override {
        motions.push_back(motion);
        index_.add(tip(motion->state).pose, motion);
    }

    Motion *nearest(Motion *const &sample) const override {
        return index_.nearest(vec(tip(sample->state).pose.position), [](Motion *) { return true; })
            .value_or(motions.front());
    }

    // The nearest of those that might be joined to `motion`, no more than RRT* needs.
    void nearestR(Motion *const &motion, double radius,
                  std::vector<Motion *> &found) const override {
        const bevel_pose &pose = tip(motion->state).pose;
        found.clear();
        index_.around(pose, radius, [&](Motion *other) { found.push_back(other); });
        const auto gap = [&](const Motion *other) {
            const Vec offset = vec(tip(other->state).pose.position) - vec(pose.position);
            return dot(offset, offset);
        };
        const auto count = static_cast<size_t>(
            std::ceil(static_cast<double>(most_) * std::log(static_cast<double>(size() + 1))));
        if (found.size() > count) {
            std::nth_element(found.begin(), found.begin() + count, found.end(),
                             [&](const Motion *a, const Motion *b) { return gap(a) < gap(b); });
            found.resize(count);
        }
        // RRTstar counts on finding the node that it has just extended.
        if (std::find(found.begin(), found.end(), motion->parent) == found.end())
            found.push_back(motion->parent);
    }

    bool reportsSortedResults() const override { return false; }
    std::size_t size() const override { return motions.size(); }
    void list(std::vector<Motion *> &all) const override { all = motions; }

    // RRTstar calls these only under options that are off here.
    void nearestK(Motion *const &, std::size_t, std::vector<Motion *> &) const override {
        refuse();
    }
    bool remove(Motion *const &) override { refuse(); }
    void clear() override { refuse(); }

private:
    [[noreturn]] static void refuse() {
        throw std::logic_error("rrt-star's neighbour search is by radius, and never shrinks");
    }

    ReachIndex<Motion *> index_;
    size_t most_;
};

// A sample faces backward. No motion reaches it, so the space steers toward its position.
class Sampler : public ob::StateSampler {
public:
    Sampler(const ob::StateSpace *space, Course &course, const Tuning &tuning)
        : StateSampler(space), course_(course), goalBias_(tuning.at("goal_bias").value),
          startBias_(tuning.at("start_bias").value),
          backward_(turned(course.query().start, 0, pi)) {}

    void sampleUniform(ob::State *state) override {
        tip(state).pose = backward_;
        store(course_.samplePoint(goalBias_, startBias_), tip(state).pose.position);
    }
    void sampleUniformNear(ob::State *state, const ob::State *, double) override {
        sampleUniform(state);
    }
    void sampleGaussian(ob::State *state, const ob::State *, double) override {
        sampleUniform(state);
    }

private:
    Course &course_;
    double goalBias_, startBias_;
    bevel_pose backward_;
};

// Rewiring changes a state's depth, so the length limit waits until a whole plan is offered.
class AnyDepthValidator : public ob::MotionValidator {
public:
    AnyDepthValidator(const ob::SpaceInformationPtr &si, const bevel_query &query, Guard &guard)
        : MotionValidator(si), exact_(si), length_(lengthLeft(query)), guard_(guard) {}

    bool checkMotion(const ob::State *from, const ob::State *to) const override {
        NeedleSpace::StateType end;
        end.pose = tip(to).pose;
        end.depth = length_;
        return guard_.valueOf(false, [&] { return exact_.checkMotion(from, &end); });
    }

    bool checkMotion(const ob::State *from, const ob::State *to,
                     std::pair<ob::State *, double> &lastValid) const override {
        return checkMotion(from, to) || exact_.checkMotion(from, to, lastValid);
    }

private:
    NeedleMotionValidator exact_;
    double length_;
    Guard &guard_;
};

class GuardedObjective : public ob::OptimizationObjective {
public:
    GuardedObjective(const ob::SpaceInformationPtr &si, const Course &course, Guard &guard)
        : OptimizationObjective(si), exact_(si), guard_(guard) {
        setCostToGoHeuristic([&](const ob::State *state, const ob::Goal *) {
            return guard.valueOf(ob::Cost(INFINITY), [&] {
                return ob::Cost(course.costToGo(tip(state).pose, tip(state).depth));
            });
        });
    }

    ob::Cost stateCost(const ob::State *state) const override { return exact_.stateCost(state); }
    bool isSymmetric() const override { return false; }

    ob::Cost motionCost(const ob::State *from, const ob::State *to) const override {
        return guard_.valueOf(infiniteCost(), [&] { return exact_.motionCost(from, to); });
    }

private:
    NeedleObjective exact_;
    Guard &guard_;
};

// Plans come from the goal connection that all the planners share, not from RRTstar's goal test.
class NoGoal : public ob::Goal {
public:
    using Goal::Goal;
    bool isSatisfied(const ob::State * /*state*/) const override { return false; }
    bool isSatisfied(const ob::State * /*state*/, double *distance) const override {
        *distance = INFINITY;
        return false;
    }
};

class RrtStar : public Search, private og::RRTstar {
public:
    RrtStar(Course &course, const Tuning &tuning, const ob::SpaceInformationPtr &si)
        : RRTstar(si), course_(course),
          neighbours_(std::make_shared<Neighbours<Motion>>(
              course.query(), static_cast<size_t>(tuning.at("neighbours").value))) {
        si->setMotionValidator(std::make_shared<AnyDepthValidator>(si, course.query(), guard_));
        si->setup();
        auto problem = std::make_shared<ob::ProblemDefinition>(si);
        NeedleSpace::StateType start;
        start.pose = course.query().start;
        problem->addStartState(&start);
        problem->setGoal(std::make_shared<NoGoal>(si));
        problem->setOptimizationObjective(std::make_shared<GuardedObjective>(si, course, guard_));
        setProblemDefinition(problem);

        nn_ = neighbours_;
        sampler_ = std::make_shared<Sampler>(si->getStateSpace().get(), course, tuning);
        setRange(tuning.at("range").value);
        setKNearest(false); // that mode measures each rewiring backward
        setNewStateRejection(true);
        setAdmissibleCostToCome(false);
        RRTstar::setup();
    }

    void run(const std::function<bool()> &goOn) override {
        RRTstar::solve(ob::PlannerTerminationCondition([&] {
            guard_([&] { connectToGoal(); });
            return !guard_.valueOf(false, goOn);
        }));
        guard_.rethrow();
    }

private:
    struct Exit {
        const Motion *motion;
        Connection connection;
    };

    // Rewiring may make a dearer exit the best, so those within this ratio are kept and looked at
    // again every so many iterations.
    static constexpr double keptRatio = 1.2;
    static constexpr unsigned int reviewPeriod = 16;

    void connectToGoal() {
        for (; connected_ < neighbours_->size(); connected_++) {
            const Motion *motion = neighbours_->motions[connected_];
            const double limit = keptRatio * course_.best() - motion->cost.value();
            if (auto connection =
                    course_.connect(tip(motion->state).pose, tip(motion->state).depth, limit))
                offer(exits_.emplace_back(Exit{motion, std::move(*connection)}));
        }
        if (iterations_ % reviewPeriod == 0)
            for (const Exit &exit : exits_)
                offer(exit);
        bestCost_ = ob::Cost(course_.best());
    }

    void offer(const Exit &exit) {
        const double cost = exit.motion->cost.value() + exit.connection.cost;
        if (!(cost < course_.best()))
            return;
        og::PathGeometric path = toPath(si_, exit.motion->state, exit.connection.arcs);
        for (const Motion *motion = exit.motion->parent; motion != nullptr; motion = motion->parent)
            path.prepend(motion->state);
        course_.offer(toArcs(path), cost);
    }

    Course &course_;
    Guard guard_;
    std::shared_ptr<Neighbours<Motion>> neighbours_;
    size_t connected_ = 0;
    std::vector<Exit> exits_;
};

std::unique_ptr<Search> startRrtStar(Course &course, const Tuning &tuning,
                                     const Rival::Space &space) {
    auto si = std::make_shared<ob::SpaceInformation>(space->getStateSpace());
    si->setStateValidityChecker(space->getStateValidityChecker());
    return std::make_unique<RrtStar>(course, tuning, si);
}

} // namespace

Rival rrtStar() {
    return {"rrt-star",
            {{"goal_bias", {0.05, 0, 1}},
             {"start_bias", {0.2, 0, 1}},
             {"range", {5, 0.1, 1e3}},
             {"neighbours", {4, 0, 100}}},
            startRrtStar};
}

} // namespace bevel::rivals
