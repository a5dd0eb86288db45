// What every rival shares: Bevel's collision check, cost, heuristic and goal connection for one
// query, the region worth sampling, and the best plan so far.
#ifndef BEVEL_RIVALS_COURSE_HPP
#define BEVEL_RIVALS_COURSE_HPP

#include "ompl_bridge/geometry.hpp"

#include <bevel/probe.h>

#include <algorithm>
#include <functional>
#include <optional>
#include <random>
#include <vector>

namespace bevel::rivals {

using namespace bevel::detail;
using Arcs = std::vector<bevel_arc>;

struct Node {
    bevel_pose pose;
    double depth, cost;
    double leastTotal; // no plan through this node costs less
};

struct Connection {
    Arcs arcs;
    double cost;
};

class Course {
public:
    // Returns whether the plan counts.
    using Report = std::function<bool(const Arcs &arcs, double cost)>;

    Course(const bevel_probe *probe, const bevel_query &query, uint64_t seed, Report report);

    const bevel_query &query() const { return query_; }
    double best() const { return best_; }
    Node root() const;

    // The end of `arc`, if the arc is valid and a better plan could pass through there.
    std::optional<Node> extend(const Node &from, const bevel_arc &arc) const;
    double costToGo(const bevel_pose &pose, double depth) const;
    std::optional<Connection> connect(const bevel_pose &pose, double depth, double limit) const;

    // Keeps a plan if it is the best so far and no longer than the needle.
    void offer(const Arcs &arcs, double cost);

    // Takes on the cost of a plan between another start and goal of the same problem.
    void tighten(double cost) { best_ = std::min(best_, cost); }

    double uniform(double low = 0, double high = 1);

    // The goal's centre with probability `goalBias`, else a point that a plan could pass through.
    // That region is thin near the start, so with probability `startBias` the point lies on a short
    // random arc from there.
    Vec samplePoint(double goalBias, double startBias);

    // A direction in which a plan could pass through `point`.
    Vec sampleDirection(Vec point);

    // Any roll and length, at full curvature with probability `fullShare` and else at any.
    bevel_arc sampleArc(double maxLength, double fullShare);

private:
    bool mayLieOnPlan(Vec point, double along, double aside) const;

    const bevel_probe *probe_;
    bevel_query query_;
    std::mt19937_64 random_;
    Report report_;
    double best_ = INFINITY;

    Frame start_, chord_; // the chord's z points from the start to the goal
    double span_, length_;
    double first_, last_, width_; // the sampled cylinder around the chord
    std::optional<double> oliveAngle_;
};

// Whether one arc of at most `curvature` leads from a position and direction to `offset` ahead.
inline bool isInReach(Vec offset, Vec direction, double curvature) {
    const double ahead = dot(offset, direction), squared = dot(offset, offset);
    return ahead > 0 && 4 * (squared - ahead * ahead) <= curvature * curvature * squared * squared;
}

} // namespace bevel::rivals

#endif
