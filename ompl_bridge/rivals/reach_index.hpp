// Poses, found by what they can steer to.
#ifndef BEVEL_RIVALS_REACH_INDEX_HPP
#define BEVEL_RIVALS_REACH_INDEX_HPP

#include "ompl_bridge/rivals/course.hpp"
#include "ompl_bridge/rivals/kd_tree.hpp"

namespace bevel::rivals {

template <typename Item> class ReachIndex {
public:
    explicit ReachIndex(double curvature) : curvature_(curvature) {}

    void add(const bevel_pose &pose, Item item) {
        poses_.add(pointOf(vec(pose.position)), {frameOf(pose).z, item});
    }

    // The nearest pose that `accepts` and from which one arc leads to `point`.
    template <typename Test> std::optional<Item> nearest(Vec point, const Test &accepts) const {
        const Heading *found = poses_.nearest(pointOf(point), [&](const Heading &one, auto &at) {
            return isInReach(point - vec(at.data()), one.direction, curvature_) &&
                   accepts(one.item);
        });
        return found != nullptr ? std::optional(found->item) : std::nullopt;
    }

    // Calls `use` for every pose within `radius` that a curve might join to `pose`, either way: on
    // a curve under half a circle long, each end is in reach of the other.
    template <typename Use>
    void around(const bevel_pose &pose, double radius, const Use &use) const {
        const Frame frame = frameOf(pose);
        poses_.within(pointOf(frame.position), radius, [&](const Heading &one, auto &at) {
            const Vec offset = vec(at.data()) - frame.position;
            const Vec forward = dot(offset, frame.z) > 0 ? offset : -1 * offset;
            if (isInReach(forward, frame.z, curvature_) &&
                isInReach(forward, one.direction, curvature_))
                use(one.item);
        });
    }

private:
    struct Heading {
        Vec direction;
        Item item;
    };

    static std::array<double, 3> pointOf(Vec point) { return {point.x, point.y, point.z}; }

    double curvature_;
    KdTree<3, Heading> poses_;
};

} // namespace bevel::rivals

#endif
