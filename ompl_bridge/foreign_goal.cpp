#include "ompl_bridge/foreign_goal.hpp"

#include "ompl_bridge/geometry.hpp"
#include "ompl_bridge/refusal.hpp"

#include <ompl/base/goals/GoalLazySamples.h>
#include <ompl/base/goals/GoalState.h>

#include <algorithm>

namespace bevel::detail {

namespace {

constexpr std::size_t batch = 16, mostTargets = 256;

// A goal with more samples than this is taken for a region, of which any part will do.
constexpr std::size_t longestList = 256;

constexpr double rounding = 1e-6;

constexpr const char *badQuaternion = "a goal state's quaternion is not of unit length";

} // namespace

ForeignGoal::ForeignGoal(const TipSpace &tips, const ob::Goal &goal, const bevel_pose &start,
                         double reach, double positionTolerance)
    : tips_(tips), goal_(goal), sampleable_(dynamic_cast<const ob::GoalSampleableRegion *>(&goal)),
      reach_(reach), positionTolerance_(positionTolerance),
      inGoal_([this](const bevel_pose &pose) { return goal_.isSatisfied(tips_.at(pose)); }),
      sample_(tips.information()) {
    if (hasBadState())
        throw Refusal(Status::INVALID_GOAL, badQuaternion);
    if (sampleable_ != nullptr)
        return;
    const auto *region = dynamic_cast<const ob::GoalRegion *>(&goal);
    if (region == nullptr)
        throw Refusal(Status::UNRECOGNIZED_GOAL_TYPE,
                      "the goal only answers yes or no: derive it from GoalRegion or "
                      "GoalSampleableRegion, so that the needle can aim at it");
    const auto distance = [&](const bevel_pose &pose) {
        return region->distanceGoal(tips.at(pose));
    };
    const std::optional<bevel_pose> inside = descendToGoal(inGoal_, distance, start, reach);
    if (!inside)
        throw Refusal(Status::UNRECOGNIZED_GOAL_TYPE,
                      "following distanceGoal downhill leads to no state of the goal: derive it "
                      "from GoalSampleableRegion");
    tips.write(*inside, sample_.get());
    add(sample_.get());
}

bool ForeignGoal::hasBadState() const {
    if (const auto *one = dynamic_cast<const ob::GoalState *>(&goal_))
        return one->getState() != nullptr && tips_.hasBadQuaternion(one->getState());
    const auto *list = dynamic_cast<const ob::GoalStates *>(&goal_);
    for (unsigned int i = 0; list != nullptr && i < list->getStateCount(); i++)
        if (tips_.hasBadQuaternion(list->getState(i)))
            return true;
    return false;
}

std::vector<bevel_goal> ForeignGoal::balls() const {
    std::vector<bevel_goal> balls;
    balls.reserve(targets_.size());
    for (const Target &target : targets_)
        balls.push_back(target.ball);
    return balls;
}

std::size_t ForeignGoal::available() const {
    return sampleable_ != nullptr && sampleable_->canSample() ? sampleable_->maxSampleCount() : 0;
}

bool ForeignGoal::hasMore(bool havePlan) const {
    const std::size_t count = available();
    return drawn_ < count && targets_.size() < mostTargets && (!havePlan || count <= longestList);
}

bool ForeignGoal::isGrowing() const {
    if (const auto *lazy = dynamic_cast<const ob::GoalLazySamples *>(&goal_))
        return lazy->isSampling();
    return sampleable_ != nullptr && drawn_ == 0 && sampleable_->couldSample();
}

// A list's sampleGoal takes turns among all its callers, so planners in parallel would each miss
// most of it.
const ob::State *ForeignGoal::nextSample() {
    const auto index = static_cast<unsigned int>(drawn_++);
    if (const auto *list = dynamic_cast<const ob::GoalStates *>(&goal_))
        return list->getState(index);
    sampleable_->sampleGoal(sample_.get());
    return sample_.get();
}

bool ForeignGoal::gather(const std::function<bool()> &stop) {
    const std::size_t before = targets_.size();
    for (std::size_t i = 0; i < batch && hasMore(false) && !stop(); i++)
        add(nextSample());
    return targets_.size() > before;
}

bool ForeignGoal::covers(const bevel_pose &pose) const {
    return std::any_of(targets_.begin(), targets_.end(), [&](const Target &target) {
        return distanceToGoal(pose, target.ball) == 0;
    });
}

void ForeignGoal::add(const ob::State *sample) {
    if (tips_.hasBadQuaternion(sample))
        throw Refusal(Status::INVALID_GOAL, badQuaternion);
    const bevel_pose pose = tips_.read(sample);
    Target target{{}, pose, false};
    if (covers(pose))
        return;
    if (positionTolerance_ > 0) {
        store(vec(pose.position), target.ball.position);
        target.ball.tolerance = positionTolerance_;
    } else if (const bevel_pose centre = centreOfGoal(inGoal_, pose, reach_); !covers(centre)) {
        target = targetAround(inGoal_, centre, reach_);
    } else if (target = targetAround(inGoal_, pose, reach_); target.exact) {
        return; // on the rim of a part that has a ball already
    }
    if (target.exact) {
        if (tips_.needleSpace() != nullptr)
            throw Refusal(Status::UNRECOGNIZED_GOAL_TYPE,
                          "the goal has no room around its states: in a bevel::NeedleSpace, use "
                          "a bevel::NeedleGoal");
        const ob::SpaceInformation &si = *tips_.information();
        if (!si.satisfiesBounds(tips_.at(pose)) || !si.isValid(tips_.at(pose)))
            return;
        target = {target.ball, pose, true};
        store(vec(pose.position), target.ball.position);
        store(frameOf(pose).z, target.ball.direction);
    }
    targets_.push_back(target);
    states_.emplace_back(tips_.information()->getStateSpace(), sample);
}

bool ForeignGoal::isCurrent() const {
    return !hasBadState() &&
           std::all_of(states_.begin(), states_.end(), [&](const ob::ScopedState<> &state) {
               return goal_.isSatisfied(state.get());
           });
}

bool ForeignGoal::finish(og::PathGeometric &path) const {
    ob::State *last = path.getStates().back();
    if (positionTolerance_ > 0 || goal_.isSatisfied(last))
        return true;
    const bevel_pose end = tips_.read(last);
    if (path.getStateCount() == 1) {
        path.append(last);
        last = path.getStates().back();
    }
    for (std::size_t i = 0; i < targets_.size(); i++) {
        const Target &target = targets_[i];
        if (distanceToGoal(end, target.ball) > rounding)
            continue;
        const bevel_pose rolled = turned(end, 2, twist(frameOf(end), frameOf(target.pose)));
        if (target.exact)
            tips_.information()->copyState(last, states_[i].get());
        else if (tips_.needleSpace() != nullptr)
            tip(last).pose = rolled;
        else
            tips_.write(rolled, last);
        if (goal_.isSatisfied(last))
            return true;
    }
    return false;
}

} // namespace bevel::detail
