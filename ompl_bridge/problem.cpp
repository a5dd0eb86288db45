#include <bevel/ompl/problem.hpp>

#include "ompl_bridge/errors.hpp"
#include "ompl_bridge/geometry.hpp"
#include "ompl_bridge/needle_state.hpp"
#include "ompl_bridge/own_parts.hpp"

#include <ompl/geometric/SimpleSetup.h>

#include <algorithm>
#include <limits>

namespace bevel {

using namespace detail;
namespace og = ompl::geometric;

namespace {

constexpr double clearanceReach = 5;

const ob::SpaceInformationPtr &overNeedleSpace(const ob::SpaceInformationPtr &si) {
    if (!si || dynamic_cast<const NeedleSpace *>(si->getStateSpace().get()) == nullptr)
        throw std::invalid_argument("this needs space information over a bevel::NeedleSpace");
    return si;
}

const NeedleSpace &spaceOf(const ob::SpaceInformation &si) {
    return *si.getStateSpace()->as<NeedleSpace>();
}

// Whether the first `length` millimetres of the arcs keep every rule.
bool isValidAlong(const NeedleSpace &space, const ob::State *from, const bevel_arc *arcs, int count,
                  double length) {
    bevel_pose pose = tip(from).pose;
    double depth = tip(from).depth;
    int valid = space.satisfiesBounds(from) ? 1 : 0;
    const HeldQuery &held = heldQueryOf(space);
    if (valid == 0 || (held.hasSeveralEntries() && !held.offers(entryOf(space, from))))
        return false;
    const Probe probe = probeAt(space, from);
    for (int i = 0; valid != 0 && i < count; i++) {
        bevel_arc arc = arcs[i];
        arc.length = std::min(arc.length, length);
        const bevel_pose start = pose;
        call(bevel_probe_arc, probe.get(), &start, depth, &arc, &valid, &pose, nullptr);
        depth += arc.length;
        length -= arc.length;
    }
    return valid != 0;
}

bool shareEntry(const NeedleSpace &space, const ob::State *a, const ob::State *b) {
    return !heldQueryOf(space).hasSeveralEntries() ||
           mismatch(entryOf(space, a), entryOf(space, b)) <= depthSlack;
}

// The share of a motion up to the last sample that the caller's own checker accepts.
double acceptedShare(const ob::SpaceInformation &si, const ob::State *from, const ob::State *to) {
    if (!si.getStateValidityChecker() || hasOwnChecker(si))
        return 1;
    const NeedleSpace &space = spaceOf(si);
    const double count = std::max(space.validSegmentCount(from, to), 1U);
    NeedleSpace::StateType state;
    for (unsigned int i = 1; i <= count; i++) {
        space.interpolate(from, to, i / count, &state);
        if (!si.isValid(&state))
            return (i - 1) / count;
    }
    return 1;
}

std::vector<bevel_goal> goalsOf(const bevel_query &query) {
    std::vector<bevel_goal> goals{query.goal};
    goals.insert(goals.end(), query.more_goals, query.more_goals + query.more_goal_count);
    return goals;
}

// A mask's distance may be 0 a little outside it, so only a negative one counts as arriving.
double distanceToMask(const bevel_pose &pose, const bevel_probe *probe) {
    double distance = 0;
    bevel_goal cone;
    call(bevel_probe_goal, probe, pose.position, &distance, nullptr, &cone);
    cone.tolerance = INFINITY;
    return (distance < 0 ? 0 : std::max(distance, 2 * depthSlack)) + distanceToGoal(pose, cone);
}

// The probe's heuristic aims at the query's first goal alone.
bool isProbesGoal(const ob::Goal *goal, const bevel_query &query) {
    const auto *needleGoal = asOwnGoal(goal);
    if (needleGoal == nullptr || needleGoal->getGoals().size() != 1)
        return false;
    const bevel_goal_def &definition = needleGoal->getDefinitions().front();
    if (query.goal_def_count > 0 && query.goal_defs->mask != nullptr)
        return definition.mask == query.goal_defs->mask &&
               definition.depth >= query.goal_defs->depth;
    const bevel_goal &own = query.goal, &other = needleGoal->getGoals().front();
    return norm(vec(other.position) - vec(own.position)) + other.tolerance <= own.tolerance;
}

} // namespace

NeedleValidityChecker::NeedleValidityChecker(const ob::SpaceInformationPtr &si)
    : StateValidityChecker(overNeedleSpace(si)) {
    specs_.clearanceComputationType = ob::StateValidityCheckerSpecs::BOUNDED_APPROXIMATE;
}

bool NeedleValidityChecker::isValid(const ob::State *state) const {
    const bevel_arc standstill{0, 0, 0};
    return isValidAlong(spaceOf(*si_), state, &standstill, 1, 0);
}

double NeedleValidityChecker::clearance(const ob::State *state) const {
    double clearance = 0;
    call(bevel_probe_clearance, probeAt(spaceOf(*si_), state).get(), tip(state).pose.position,
         clearanceReach, &clearance, nullptr);
    return clearance;
}

const NeedleSpace &NeedleValidityChecker::getSpace() const {
    return spaceOf(*si_);
}

NeedleMotionValidator::NeedleMotionValidator(const ob::SpaceInformationPtr &si)
    : MotionValidator(overNeedleSpace(si)) {}

bool NeedleMotionValidator::checkMotion(const ob::State *from, const ob::State *to) const {
    const NeedleSpace &space = spaceOf(*si_);
    bevel_arc arcs[2];
    const int count = space.steer(from, to, arcs);
    const bool valid = count >= 0 && space.satisfiesBounds(to) && shareEntry(space, from, to) &&
                       tip(from).depth + lengthOf(arcs, count) <= tip(to).depth + depthSlack &&
                       isValidAlong(space, from, arcs, count, INFINITY) &&
                       acceptedShare(*si_, from, to) == 1;
    // OMPL's counters are plain integers, and planners in parallel share one validator.
    __atomic_fetch_add(valid ? &valid_ : &invalid_, 1, __ATOMIC_RELAXED);
    return valid;
}

bool NeedleMotionValidator::checkMotion(const ob::State *from, const ob::State *to,
                                        std::pair<ob::State *, double> &lastValid) const {
    if (checkMotion(from, to))
        return true;
    const NeedleSpace &space = spaceOf(*si_);
    bevel_arc arcs[2];
    const int count = space.steer(from, to, arcs);
    double low = 0, high = 1;
    for (int halving = 0; count > 0 && halving < 12; halving++) {
        const double middle = (low + high) / 2, length = middle * lengthOf(arcs, count);
        (isValidAlong(space, from, arcs, count, length) ? low : high) = middle;
    }
    low = count > 0 ? std::min(low, acceptedShare(*si_, from, to)) : 0;
    lastValid.second = low;
    if (lastValid.first != nullptr)
        space.interpolate(from, to, low, lastValid.first);
    return false;
}

const NeedleSpace &NeedleMotionValidator::getSpace() const {
    return spaceOf(*si_);
}

NeedleGoal::NeedleGoal(const ob::SpaceInformationPtr &si)
    : NeedleGoal(si, goalsOf(spaceOf(*overNeedleSpace(si)).getQuery())) {
    const NeedleSpace &space = spaceOf(*si);
    bevel_query one = space.getQuery();
    definitions_ = goalDefinitionsOf(one);
    one.goal_def_count = 1;
    for (size_t i = 0; i < definitions_.size(); i++) {
        one.goal_defs = &definitions_[i];
        if (definitions_[i].mask != nullptr)
            masks_[i] = makeProbe(space.getWorld(), one);
    }
}

NeedleGoal::NeedleGoal(const ob::SpaceInformationPtr &si, std::vector<bevel_goal> goals)
    : GoalSampleableRegion(overNeedleSpace(si)), goals_(std::move(goals)) {
    if (goals_.empty())
        throw std::invalid_argument("a NeedleGoal needs at least one goal");
    bevel_query list;
    bevel_query_init(&list, sizeof list);
    list.goal = goals_.front();
    list.more_goals = goals_.data() + 1;
    list.more_goal_count = goals_.size() - 1;
    definitions_ = goalDefinitionsOf(list);
    masks_.resize(goals_.size());
    setThreshold(depthSlack);
}

double NeedleGoal::distanceGoal(const ob::State *state) const {
    double least = INFINITY;
    for (size_t i = 0; i < goals_.size(); i++)
        least = std::min(least, masks_[i] ? distanceToMask(tip(state).pose, masks_[i].get())
                                          : distanceToGoal(tip(state).pose, goals_[i]));
    return least;
}

void NeedleGoal::sampleGoal(ob::State *state) const {
    thread_local ompl::RNG random;
    const int index = random.uniformInt(0, static_cast<int>(goals_.size()) - 1);
    bevel_goal goal = goals_[index];
    if (masks_[index]) {
        std::vector<double> point(3);
        random.uniformInBall(goal.tolerance, point);
        store(vec(point.data()) + vec(goal.position), point.data());
        call(bevel_probe_goal, masks_[index].get(), point.data(), nullptr, &goal, nullptr);
    }
    if (norm(vec(goal.direction)) > 0) {
        call(bevel_pose_from_direction, goal.position, goal.direction, &tip(state).pose);
    } else {
        store(vec(goal.position), tip(state).pose.position);
        random.quaternion(tip(state).pose.quaternion_wxyz);
    }
    tip(state).depth = lengthLeft(spaceOf(*si_).getQuery());
}

unsigned int NeedleGoal::maxSampleCount() const {
    return std::numeric_limits<unsigned int>::max();
}

NeedleObjective::NeedleObjective(const ob::SpaceInformationPtr &si)
    : OptimizationObjective(overNeedleSpace(si)) {
    description_ = "Bevel world cost";
    setCostToGoHeuristic([&space = spaceOf(*si)](const ob::State *state, const ob::Goal *goal) {
        double cost = 0;
        if (isProbesGoal(goal, space.getQuery()))
            call(bevel_probe_heuristic, probeAt(space, state).get(), &tip(state).pose,
                 tip(state).depth, &cost);
        return ob::Cost(cost);
    });
}

ob::Cost NeedleObjective::stateCost(const ob::State *state) const {
    double density = 0;
    call(bevel_probe_density, probeAt(spaceOf(*si_), state).get(), &tip(state).pose, &density);
    return ob::Cost(density);
}

ob::Cost NeedleObjective::motionCost(const ob::State *from, const ob::State *to) const {
    bevel_arc arcs[2];
    const int count = spaceOf(*si_).steer(from, to, arcs);
    double total = count >= 0 ? 0 : INFINITY;
    for (int i = 0; i < count; i++) {
        const bevel_pose start = i == 0 ? tip(from).pose : poseAlong(tip(from).pose, arcs, i);
        double cost = 0;
        call(bevel_probe_cost, probeAt(spaceOf(*si_), from).get(), &start, &arcs[i], &cost);
        total += cost;
    }
    return ob::Cost(total);
}

std::shared_ptr<og::SimpleSetup> makeSimpleSetup(bevel_world *world, const bevel_query &query) {
    const auto space = std::make_shared<NeedleSpace>(world, query);
    auto setup = std::make_shared<og::SimpleSetup>(space);
    const ob::SpaceInformationPtr &si = setup->getSpaceInformation();
    si->setStateValidityChecker(std::make_shared<NeedleValidityChecker>(si));
    si->setMotionValidator(std::make_shared<NeedleMotionValidator>(si));
    si->setup();
    NeedleSpace::StateType start;
    for (const bevel_pose &pose : heldQueryOf(*space).starts()) {
        start.pose = pose;
        setup->getProblemDefinition()->addStartState(&start);
    }
    if (const bevel_query &own = space->getQuery();
        limitsControls(own) || own.plan_filter != nullptr || isUncertain(own))
        OMPL_WARN("OMPL's own planners cannot see this query's limits on the controls, plan filter "
                  "or uncertainty: check their paths with bevel::toArcs and bevel_check");
    setup->setGoal(std::make_shared<NeedleGoal>(si));
    setup->setOptimizationObjective(std::make_shared<NeedleObjective>(si));
    return setup;
}

og::PathGeometric toPath(const ob::SpaceInformationPtr &si, const ob::State *start,
                         const std::vector<bevel_arc> &arcs) {
    og::PathGeometric path(overNeedleSpace(si), start);
    NeedleSpace::StateType state;
    si->copyState(&state, start);
    state.entry = entryOf(spaceOf(*si), start);
    for (const bevel_arc &arc : arcs) {
        // An arc's ends tell less and less of it as it closes into a circle.
        const int pieces = 1 + static_cast<int>(std::min(arc.curvature * arc.length / pi, 1e3));
        const bevel_pose from = state.pose;
        const double depth = state.depth;
        for (int piece = 1; piece <= pieces; piece++) {
            const double length = arc.length * piece / pieces;
            state.pose = poseAlong(from, &arc, 1, piece < pieces ? length : INFINITY);
            state.depth = depth + length;
            path.append(&state);
        }
    }
    return path;
}

std::vector<bevel_arc> toArcs(const og::PathGeometric &path) {
    const NeedleSpace &space = spaceOf(*overNeedleSpace(path.getSpaceInformation()));
    std::vector<bevel_arc> arcs;
    bevel_pose reached{};
    for (unsigned int i = 1; i < path.getStateCount(); i++) {
        const ob::State *from = path.getState(i - 1);
        if (i == 1)
            reached = tip(from).pose;
        bevel_arc motion[2];
        const int count = space.steer(from, path.getState(i), motion);
        if (count < 0)
            throw std::invalid_argument("no motion of the needle leads to state " +
                                        std::to_string(i) + " of the path");
        if (count == 0)
            continue;
        // A state may be rolled against the way in which the needle arrives at it.
        const double roll = motion[0].roll + twist(frameOf(reached), frameOf(tip(from).pose));
        motion[0].roll = std::remainder(roll, 2 * pi);
        reached = poseAlong(reached, motion, count);
        arcs.insert(arcs.end(), motion, motion + count);
    }
    return arcs;
}

} // namespace bevel
