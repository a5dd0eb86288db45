#include "ompl_bridge/rivals/course.hpp"

#include "ompl_bridge/errors.hpp"

#include <algorithm>

namespace bevel::rivals {

Course::Course(const bevel_probe *probe, const bevel_query &query, uint64_t seed, Report report)
    : probe_(probe), query_(query), random_(seed), report_(std::move(report)),
      start_(frameOf(query.start)), chord_(start_),
      span_(norm(vec(query.goal.position) - start_.position)),
      length_(query.max_length - query.inserted) {
    if (span_ > 0) {
        double direction[3];
        store(vec(query.goal.position) - start_.position, direction);
        bevel_pose pose;
        call(bevel_pose_from_direction, query.start.position, direction, &pose);
        chord_ = frameOf(pose);
    }
    // Every plan lies in an ellipsoid and, if it is under half a circle long, in an olive.
    const double r = query.min_radius, tolerance = query.goal.tolerance;
    const double major = (length_ + tolerance) / 2;
    first_ = span_ / 2 - major;
    last_ = span_ / 2 + major;
    width_ = std::sqrt(std::max(major * major - span_ * span_ / 4, 0.0));
    if (length_ < pi * r && span_ > tolerance && span_ < 2 * r - tolerance) {
        oliveAngle_ =
            std::acos((span_ * span_ + (2 * r - tolerance) * tolerance) / (2 * span_ * r));
        first_ = 0;
        last_ = span_ + tolerance;
        width_ = std::min(width_, r * (1 - std::sin(*oliveAngle_)));
    }
}

Node Course::root() const {
    return {query_.start, 0, 0, costToGo(query_.start, 0)};
}

std::optional<Node> Course::extend(const Node &from, const bevel_arc &arc) const {
    // The cheap test goes first: most arcs leave the goal out of reach.
    Node node{poseAlong(from.pose, &arc, 1), from.depth + arc.length, 0, 0};
    if (node.depth > length_)
        return std::nullopt;
    const double toGo = costToGo(node.pose, node.depth);
    if (!(from.cost + toGo < best_))
        return std::nullopt;
    int valid = 0;
    call(bevel_probe_arc, probe_, &from.pose, from.depth, &arc, &valid, nullptr, &node.cost);
    node.cost += from.cost;
    node.leastTotal = node.cost + toGo;
    return valid != 0 && node.leastTotal < best_ ? std::optional(node) : std::nullopt;
}

double Course::costToGo(const bevel_pose &pose, double depth) const {
    double cost = 0;
    call(bevel_probe_heuristic, probe_, &pose, depth, &cost);
    return cost;
}

std::optional<Connection> Course::connect(const bevel_pose &pose, double depth,
                                          double limit) const {
    bevel_arc arcs[BEVEL_MAX_CONNECTION_ARCS];
    int connected = 0;
    size_t count = 0;
    double cost = 0;
    if (limit > 0)
        call(bevel_probe_connect, probe_, &pose, depth, limit, &connected, arcs, &count, &cost);
    if (connected == 0)
        return std::nullopt;
    return Connection{{arcs, arcs + count}, cost};
}

void Course::offer(const Arcs &arcs, double cost) {
    if (cost < best_ && lengthOf(arcs.data(), arcs.size()) <= length_ && report_(arcs, cost))
        best_ = cost;
}

double Course::uniform(double low, double high) {
    return low + (high - low) * static_cast<double>(random_() >> 11) * 0x1p-53;
}

bool Course::mayLieOnPlan(Vec point, double along, double aside) const {
    const double r = query_.min_radius;
    const Vec offset = point - start_.position;
    if (norm(offset) + norm(point - vec(query_.goal.position)) > length_ + query_.goal.tolerance)
        return false;
    if (!oliveAngle_)
        return true;
    const double a = along - r * std::cos(*oliveAngle_), b = aside + r * std::sin(*oliveAngle_);
    return a * a + b * b <= r * r && isInReach(offset, start_.z, 1 / r);
}

Vec Course::samplePoint(double goalBias, double startBias) {
    const double draw = uniform();
    if (draw > 1 - startBias) {
        const bevel_arc arc = sampleArc(span_ * uniform(), 0);
        return vec(poseAlong(query_.start, &arc, 1).position);
    }
    constexpr int mostTries = 100;
    for (int tries = draw < goalBias ? 0 : mostTries; tries > 0; tries--) {
        const double along = uniform(first_, last_);
        const double x = uniform(-width_, width_), y = uniform(-width_, width_);
        const Vec point = start_.position + x * chord_.x + y * chord_.y + along * chord_.z;
        if (mayLieOnPlan(point, along, std::sqrt(x * x + y * y)))
            return point;
    }
    return vec(query_.goal.position);
}

// The goal can be reached from the directions within asin(distance / 2r) of the straight line.
Vec Course::sampleDirection(Vec point) {
    const Vec toGoal = vec(query_.goal.position) - point;
    const double distance = norm(toGoal);
    const Vec aim = distance > query_.goal.tolerance ? 1 / distance * toGoal : chord_.z;
    const double spread = std::min(std::max(distance, span_ / 4) / (2 * query_.min_radius), 1.0);
    const Vec direction = aim + spread * Vec{uniform(-1, 1), uniform(-1, 1), uniform(-1, 1)};
    return 1 / std::max(norm(direction), 1e-9) * direction;
}

bevel_arc Course::sampleArc(double maxLength, double fullShare) {
    const double share = uniform() < fullShare ? 1 : uniform();
    return {uniform(-pi, pi), share / query_.min_radius, uniform(0, maxLength)};
}

} // namespace bevel::rivals
