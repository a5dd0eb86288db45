#include "ompl_bridge/tip_space.hpp"

#include "ompl_bridge/geometry.hpp"
#include "ompl_bridge/refusal.hpp"
#include "ompl_bridge/text.hpp"

#include <bevel/ompl/problem.hpp>
#include <ompl/base/spaces/RealVectorStateSpace.h>

#include <algorithm>

namespace bevel::detail {

namespace {

// The values of SE(3) and of MoveIt's floating joint are x y z qx qy qz qw.
constexpr std::size_t poseValues = 7;
constexpr int quaternionSlot[4] = {6, 3, 4, 5};

constexpr double smallestWorkspace = 5; // mm across
constexpr double nearestGoal = 1;       // mm

} // namespace

TipSpace::TipSpace(ob::SpaceInformationPtr si, const ob::State *example, double millimetresPerUnit)
    : si_(std::move(si)),
      needleSpace_(dynamic_cast<const NeedleSpace *>(si_->getStateSpace().get())),
      blank_(si_), scratch_{ob::ScopedState<>(si_), ob::ScopedState<>(si_)} {
    if (needleSpace_ != nullptr)
        return;
    const ob::StateSpace &space = *si_->getStateSpace();
    for (const auto &location : space.getValueLocations())
        *space.getValueAddressAtLocation(blank_.get(), location) = 0;
    checkHoldsOnePose(example);
    const double usual = space.isCompound() ? 1 : 1000;
    scale_ = millimetresPerUnit > 0 ? millimetresPerUnit : usual;
    assumesMillimetres_ = millimetresPerUnit == 0 && scale_ == 1;
    checkScale();
}

// Seven values might be an arm's joints. Only a quaternion is at no distance from its negative.
// OMPL's distance aborts on a state out of bounds, so it sees only states that are put within them.
void TipSpace::checkHoldsOnePose(const ob::State *example) const {
    const ob::StateSpace &space = *si_->getStateSpace();
    // MoveIt counts the quaternion's four values as dimensions, and SE(3) three.
    if (space.getValueLocations().size() == poseValues && space.getDimension() >= 6) {
        bevel_pose pose = read(example);
        bool isKept = true;
        for (const int slot : {0, 1}) {
            const double part = slot == 0 ? 0.5 : -0.5;
            std::fill_n(pose.quaternion_wxyz, 4, part);
            write(pose, scratch_[slot].get());
            scratch_[slot].enforceBounds();
            for (const double kept : read(scratch_[slot].get()).quaternion_wxyz)
                isKept = isKept && std::abs(kept - part) < 1e-6;
        }
        if (isKept && !(scratch_[0].distance(scratch_[1]) > 1e-3))
            return;
    }
    throw Refusal(Status::ABORT,
                  "the state space \"" + space.getName() +
                      "\" is not one pose of the needle's tip: use a bevel::NeedleSpace, SE(3), "
                      "or one floating joint (x y z qx qy qz qw)");
}

void TipSpace::checkScale() const {
    const auto *translation = dynamic_cast<const ob::RealVectorStateSpace *>(
        si_->getStateSpace()->getValueLocations().front().stateLocation.space);
    const double across =
        translation != nullptr ? scale_ * translation->getMaximumExtent() : INFINITY;
    if (across < smallestWorkspace)
        throw Refusal(Status::ABORT, "the state space is only " + toText(across) +
                                         " mm across: if it is in metres, set "
                                         "millimetres_per_unit to 1000");
}

// Wide bounds hide a space in metres, whose whole problem would fit between two checks.
void TipSpace::checkGoalsAreInScale(const bevel_query &query,
                                    const std::vector<bevel_goal> &goals) const {
    const auto isNear = [&](const bevel_goal &goal) {
        return norm(vec(goal.position) - vec(query.start.position)) < nearestGoal &&
               distanceToGoal(query.start, goal) > 0;
    };
    if (assumesMillimetres_ && query.inserted == 0 &&
        std::any_of(goals.begin(), goals.end(), isNear))
        throw Refusal(Status::ABORT,
                      "the goal is under 1 mm from the start: set "
                      "millimetres_per_unit to 1000 for metres, or to 1 if that is so");
}

bool TipSpace::hasBadQuaternion(const ob::State *state) const {
    const auto [w, x, y, z] = read(state).quaternion_wxyz;
    return !si_->satisfiesBounds(state) &&
           !(std::abs(std::sqrt(w * w + x * x + y * y + z * z) - 1) < 1e-9);
}

bevel_pose TipSpace::read(const ob::State *state) const {
    if (needleSpace_ != nullptr)
        return tip(state).pose;
    const ob::StateSpace &space = *si_->getStateSpace();
    const auto &locations = space.getValueLocations();
    bevel_pose pose;
    for (int i = 0; i < 3; i++)
        pose.position[i] = scale_ * *space.getValueAddressAtLocation(state, locations[i]);
    for (int i = 0; i < 4; i++)
        pose.quaternion_wxyz[i] =
            *space.getValueAddressAtLocation(state, locations[quaternionSlot[i]]);
    return pose;
}

void TipSpace::write(const bevel_pose &pose, ob::State *state) const {
    // MoveIt's states remember whether they were valid. The blank one has never been asked.
    si_->copyState(state, blank_.get());
    if (needleSpace_ != nullptr) {
        tip(state).pose = pose;
        return;
    }
    const ob::StateSpace &space = *si_->getStateSpace();
    const auto &locations = space.getValueLocations();
    const auto [w, x, y, z] = pose.quaternion_wxyz;
    const double size = std::sqrt(w * w + x * x + y * y + z * z);
    for (int i = 0; i < 3; i++)
        *space.getValueAddressAtLocation(state, locations[i]) = pose.position[i] / scale_;
    for (int i = 0; i < 4; i++)
        *space.getValueAddressAtLocation(state, locations[quaternionSlot[i]]) =
            pose.quaternion_wxyz[i] / size;
}

const ob::State *TipSpace::at(const bevel_pose &pose, int slot) const {
    write(pose, scratch_[slot].get());
    return scratch_[slot].get();
}

og::PathGeometricPtr TipSpace::path(const ob::State *start, const std::vector<bevel_arc> &arcs,
                                    double step) const {
    if (needleSpace_ != nullptr)
        return std::make_shared<og::PathGeometric>(toPath(si_, start, arcs));
    auto path = std::make_shared<og::PathGeometric>(si_, start);
    const double length = lengthOf(arcs.data(), arcs.size());
    const auto count = static_cast<std::size_t>(std::ceil(length / step));
    bevel_pose from = read(start);
    double behind = 0;
    auto arc = arcs.begin();
    for (std::size_t i = 1; i <= count; i++) {
        const double depth = length * static_cast<double>(i) / static_cast<double>(count);
        for (; arc + 1 != arcs.end() && behind + arc->length < depth; ++arc) {
            from = poseAlong(from, &*arc, 1);
            behind += arc->length;
        }
        path->append(at(poseAlong(from, &*arc, 1, depth - behind)));
    }
    return path;
}

} // namespace bevel::detail
