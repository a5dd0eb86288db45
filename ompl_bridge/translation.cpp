#include "ompl_bridge/translation.hpp"

#include "ompl_bridge/geometry.hpp"
#include "ompl_bridge/own_parts.hpp"
#include "ompl_bridge/refusal.hpp"

#include <algorithm>

namespace bevel::detail {

namespace {

const ob::State *firstStart(const ob::ProblemDefinition &problem) {
    if (problem.getStartStateCount() == 0)
        throw Refusal(Status::INVALID_START, "the problem has no start state");
    return problem.getStartState(0);
}

} // namespace

Translation::Translation(ob::ProblemDefinitionPtr problem, const Settings &settings, Guard &guard,
                         Overdue isOverdue)
    : problem_(std::move(problem)), goal_(problem_->getGoal()),
      checker_(problem_->getSpaceInformation()->getStateValidityChecker()),
      validator_(problem_->getSpaceInformation()->getMotionValidator()),
      givenObjective_(problem_->getOptimizationObjective()), objective_(givenObjective_),
      tips_(problem_->getSpaceInformation(), firstStart(*problem_), settings.millimetresPerUnit),
      guard_(guard), step_(settings.step) {
    if (!goal_)
        throw Refusal(Status::INVALID_GOAL, "the problem has no goal");
    if (!checker_ || !validator_)
        throw Refusal(Status::ABORT, "the space information has no state validity checker");
    takeStarts();
    if (tips_.needleSpace() != nullptr)
        takeNeedleStarts(settings);
    else
        takeForeignStarts(settings);

    if (!objective_)
        objective_ = tips_.needleSpace() != nullptr
                         ? std::make_shared<NeedleObjective>(tips_.information())
                         : makeInsertedLength(tips_);
    const ob::SpaceInformation &si = *tips_.information();
    if (!hasOwnChecker(si) || !hasOwnValidator(si) || !isOwnObjective(*objective_, si)) {
        if (tips_.needleSpace() != nullptr && (searchesSurfaces_ || starts_.size() > 1))
            throw Refusal(Status::ABORT, "with a checker, validator or objective of your own, a "
                                         "bevel::NeedleSpace takes one start state");
        foreignWorld_.emplace(tips_, *objective_, starts_.front(), settings, guard,
                              std::move(isOverdue));
    }
    query_.goal_def_count = 0;
    if (const NeedleGoal *own = asOwnGoal(goal_.get())) {
        goals_ = own->getGoals();
        query_.goal_defs = own->getDefinitions().data();
        query_.goal_def_count = own->getDefinitions().size();
    } else {
        foreignGoal_.emplace(tips_, *goal_, query_.start, query_.max_length,
                             settings.goalPositionTolerance);
    }
    if (isNative())
        return;
    query_.plan_filter_user = this;
    query_.plan_filter = [](void *user, const bevel_pose *start, const bevel_arc *arcs,
                            size_t count, int *accepted) {
        const auto &self = *static_cast<const Translation *>(user);
        return self.guard_([&] { *accepted = self.accepts(*start, arcs, count) ? 1 : 0; });
    };
}

void Translation::takeStarts() {
    const ob::SpaceInformation &si = *tips_.information();
    givenStarts_.reserve(problem_->getStartStateCount());
    for (unsigned int i = 0; i < problem_->getStartStateCount(); i++) {
        const ob::State *start =
            givenStarts_.emplace_back(si.getStateSpace(), problem_->getStartState(i)).get();
        if (si.satisfiesBounds(start) && si.isValid(start)) {
            starts_.push_back(start);
            startPoses_.push_back(tips_.read(start));
        }
    }
    searchesSurfaces_ = startsStandForSurfaces();
    if (starts_.empty() && searchesSurfaces_) { // another site may yet be valid
        starts_.push_back(givenStarts_.front().get());
        startPoses_.push_back(tips_.read(starts_.front()));
    }
    if (starts_.empty())
        throw Refusal(Status::INVALID_START, "no start state is valid and within bounds");
}

// The space's checks count turn, length and entry clearing from its own entries, and so must we.
void Translation::takeNeedleStarts(const Settings &settings) {
    const NeedleSpace &space = *tips_.needleSpace();
    const HeldQuery &held = heldQueryOf(space);
    const bevel_query &own = space.getQuery();
    if (contradicts(settings, own))
        throw Refusal(Status::ABORT, "a bevel::NeedleSpace takes the needle, its entry and its "
                                     "units from its query: leave those parameters unset");
    const bool startIsEntry = norm(vec(own.entry_direction)) == 0;
    for (const ob::State *start : starts_)
        if (startIsEntry && tip(start).depth == 0 ? !held.offers(tip(start).pose)
                                                  : starts_.size() > 1)
            throw Refusal(Status::INVALID_START,
                          "in a bevel::NeedleSpace the start states are its query's, or one with a "
                          "positive depth: make a new space for another entry");
    query_ = startingAt(own, startPoses_.front());
    query_.more_starts = startPoses_.data() + 1;
    query_.more_start_count = startPoses_.size() - 1;
    query_.start_def_count = searchesSurfaces_ ? own.start_def_count : 0;
    const double depth = tip(starts_.front()).depth;
    query_.inserted += depth;
    if (startIsEntry && depth > 0) {
        const bevel_pose &entry =
            held.hasSeveralEntries() ? entryOf(space, starts_.front()) : own.start;
        store(vec(entry.position), query_.entry_position);
        store(frameOf(entry).z, query_.entry_direction);
    }
}

// Whether the start states are just those that stand for the space's surfaces.
bool Translation::startsStandForSurfaces() const {
    const NeedleSpace *space = tips_.needleSpace();
    if (space == nullptr || space->getQuery().start_def_count == 0)
        return false;
    const std::vector<bevel_pose> &own = heldQueryOf(*space).starts();
    return std::equal(own.begin(), own.end(), givenStarts_.begin(), givenStarts_.end(),
                      [](const bevel_pose &pose, const ob::ScopedState<> &state) {
                          return tip(state.get()).depth == 0 &&
                                 isSamePose(pose, tip(state.get()).pose);
                      });
}

void Translation::takeForeignStarts(const Settings &settings) {
    query_ = settings.needle;
    query_.start = startPoses_.front();
    query_.more_starts = startPoses_.data() + 1;
    query_.more_start_count = startPoses_.size() - 1;
    const bool hasEntry = norm(vec(query_.entry_direction)) > 0;
    if (query_.inserted > 0 && !hasEntry)
        throw Refusal(Status::ABORT, "the turn limit counts from the entry: with `inserted`, set "
                                     "`entry_direction` too");
    if (hasEntry && starts_.size() > 1)
        throw Refusal(Status::INVALID_START, "a needle that is inserted has one start state");
    if (hasEntry)
        store(vec(query_.start.position), query_.entry_position); // only masks would care
}

bool Translation::matches(const ob::ProblemDefinitionPtr &problem) const {
    const ob::SpaceInformation &si = *tips_.information();
    if (problem != problem_ || problem->getGoal() != goal_ ||
        problem->getOptimizationObjective() != givenObjective_ ||
        si.getStateValidityChecker() != checker_ || si.getMotionValidator() != validator_ ||
        problem->getStartStateCount() != givenStarts_.size())
        return false;
    for (unsigned int i = 0; i < givenStarts_.size(); i++)
        if (ob::ScopedState<>(si.getStateSpace(), problem->getStartState(i)).reals() !=
                givenStarts_[i].reals() ||
            (tips_.needleSpace() != nullptr &&
             !isSamePose(tip(problem->getStartState(i)).entry, tip(givenStarts_[i].get()).entry)))
            return false;
    return foreignGoal_ ? foreignGoal_->isCurrent() : asOwnGoal(goal_.get()) != nullptr;
}

bevel_world *Translation::world() const {
    return foreignWorld_ ? foreignWorld_->get() : tips_.needleSpace()->getWorld();
}

const bevel_query *Translation::query() {
    if (foreignGoal_)
        goals_ = foreignGoal_->balls();
    if (goals_.empty())
        return nullptr;
    tips_.checkGoalsAreInScale(query_, goals_);
    query_.goal = goals_.front();
    query_.more_goals = goals_.data() + 1;
    query_.more_goal_count = goals_.size() - 1;
    return &query_;
}

og::PathGeometricPtr Translation::path(const bevel_pose &start,
                                       const std::vector<bevel_arc> &arcs) const {
    const auto unlike = [&](const bevel_pose &pose) {
        return mismatch(pose, start) + norm(frameOf(pose).x - frameOf(start).x);
    };
    const auto nearest = std::min_element(
        startPoses_.begin(), startPoses_.end(),
        [&](const bevel_pose &a, const bevel_pose &b) { return unlike(a) < unlike(b); });
    NeedleSpace::StateType site;
    site.pose = start;
    og::PathGeometricPtr path =
        tips_.path(searchesSurfaces_ ? &site : starts_[nearest - startPoses_.begin()], arcs, step_);
    if (isNative())
        return path;
    if (foreignGoal_ && !foreignGoal_->finish(*path))
        return nullptr;
    const ob::SpaceInformation &si = *tips_.information();
    const std::vector<ob::State *> &states = path->getStates();
    for (size_t i = 1; i < states.size(); i++)
        if (!si.satisfiesBounds(states[i]) || !si.isValid(states[i]))
            return nullptr;
    return path->check() ? path : nullptr;
}

// The search's samples are not the waypoints, nor the points that the motion validator asks about.
bool Translation::accepts(const bevel_pose &start, const bevel_arc *arcs, size_t count) const {
    if (const NeedleSpace *space = tips_.needleSpace(); space && space->getQuery().plan_filter) {
        const bevel_query &own = space->getQuery();
        int accepted = 0;
        if (own.plan_filter(own.plan_filter_user, &start, arcs, count, &accepted) != 0)
            throw std::runtime_error("the query's plan filter failed");
        if (accepted == 0)
            return false;
    }
    return path(start, {arcs, arcs + count}) != nullptr;
}

} // namespace bevel::detail
