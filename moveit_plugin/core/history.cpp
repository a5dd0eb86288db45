#include "moveit_plugin/core/history.hpp"

#include <algorithm>

namespace bevel::plugin {

namespace {

constexpr size_t mostPlans = 32;   // a user may plan to several goals before choosing one
constexpr double samePlace = 1e-3; // mm

// A tip this far aside for each millimetre of its depth has not drifted: it enters somewhere else.
constexpr double steepestDrift = 0.5;

struct Nearest {
    double depth, distance;
};

Nearest nearestOn(const PastPlan &plan, Vec point) {
    Nearest nearest{0, norm(point - vec(plan.start.position))};
    bevel_pose from = plan.start;
    double behind = 0;
    for (const bevel_arc &arc : plan.arcs) {
        const Frame frame = frameOf(turned(from, 2, arc.roll));
        const double aside = dot(point - frame.position, frame.x), k = arc.curvature;
        double along = dot(point - frame.position, frame.z);
        if (k > 0) {
            const double middle = k * arc.length / 2, angle = std::atan2(k * along, 1 - k * aside);
            along = (middle + std::remainder(angle - middle, 2 * pi)) / k;
        }
        along = std::clamp(along, 0.0, arc.length);
        const double distance = norm(point - vec(poseAlong(from, &arc, 1, along).position));
        if (distance < nearest.distance)
            nearest = {behind + along, distance};
        from = poseAlong(from, &arc, 1);
        behind += arc.length;
    }
    return nearest;
}

// By Schur's theorem, no curve under half a circle long is longer than the tightest arc on the
// same chord.
double longestInsertion(double chord, double minRadius) {
    if (chord > 2 * minRadius)
        throw Refusal(Code::invalidRobotState,
                      "the start is too far from the entry frame, and from every earlier plan, to "
                      "tell how much of the needle is in");
    return 2 * minRadius * std::asin(chord / (2 * minRadius));
}

bool isSameEntry(const bevel_pose &a, const bevel_pose &b) {
    return norm(vec(a.position) - vec(b.position)) + norm(frameOf(a).z - frameOf(b).z) <= samePlace;
}

} // namespace

void History::remember(PastPlan plan) {
    const std::lock_guard lock(mutex_);
    plans_.push_front(std::move(plan));
    if (plans_.size() > mostPlans)
        plans_.pop_back();
}

Resumption History::resume(const bevel_pose &start, const std::optional<bevel_pose> &entry,
                           double minRadius, double replanDistance) const {
    const Vec point = vec(start.position);
    Resumption found{{start, 0}, std::nullopt, 0};
    double least = replanDistance + samePlace;
    const std::lock_guard lock(mutex_);
    for (const PastPlan &plan : plans_) {
        const Nearest nearest = nearestOn(plan, point);
        const double inserted = plan.insertion.inserted + nearest.depth;
        const bool belongs = entry ? isSameEntry(*entry, plan.insertion.entry)
                                   : nearest.distance <= steepestDrift * inserted + samePlace;
        if (!belongs || !(nearest.distance < least))
            continue;
        least = nearest.distance - samePlace; // so that the newest wins a tie
        found = {{plan.insertion.entry, inserted}, plan, nearest.depth};
    }
    if (entry)
        found.insertion.entry = *entry;
    const double chord = norm(point - vec(found.insertion.entry.position));
    if (chord <= samePlace && found.insertion.inserted <= samePlace)
        return {{start, 0}, std::nullopt, 0}; // it has not gone in, so it owes nothing to the past
    if (found.warmStart)
        found.insertion.inserted = std::max(found.insertion.inserted, chord);
    else
        found.insertion.inserted = longestInsertion(chord, minRadius);
    return found;
}

} // namespace bevel::plugin
