// Adaptive fractal trees (Liu et al. 2016; Pinzi et al. 2019): try every path of a tree in which
// each node branches alike, then grow a narrower tree around the best, and so on.
#include "ompl_bridge/rivals/search.hpp"

#include <algorithm>
#include <complex>

namespace bevel::rivals {

namespace {

// A curvature and the side that it bends to, in a frame that the needle carries along untwisted.
using Bend = std::complex<double>;

// A segment's mean bend, for each of `levels` segments along the arcs.
std::vector<Bend> bendsOf(const Arcs &arcs, size_t levels, double segment) {
    std::vector<Bend> bends(levels);
    double side = 0, depth = 0;
    for (const bevel_arc &arc : arcs) {
        side += arc.roll;
        for (size_t level = 0; level < levels; level++) {
            const double top = static_cast<double>(level) * segment;
            const double shared =
                std::min(depth + arc.length, top + segment) - std::max(depth, top);
            bends[level] += std::polar(arc.curvature * std::max(shared, 0.0) / segment, side);
        }
        depth += arc.length;
    }
    return bends;
}

class Aft : public Search {
public:
    Aft(Course &course, const Tuning &tuning)
        : course_(course), levels_(static_cast<size_t>(tuning.at("levels").value)),
          treesLeft_(static_cast<int>(tuning.at("iterations").value)),
          shrink_(tuning.at("shrink").value), costWeight_(tuning.at("cost_weight").value),
          spread_(1 / course.query().min_radius), centres_(levels_) {
        const int rings = static_cast<int>(tuning.at("rings").value);
        const int spokes = static_cast<int>(tuning.at("spokes").value);
        for (int ring = 1; ring <= rings; ring++)
            for (int spoke = 0; spoke < spokes; spoke++)
                branches_.push_back(
                    std::polar(1.0 * ring / rings, 2 * pi * (spoke + 0.5 * ring) / spokes));

        // The tree is as deep as the direct arc, or else the straight line, is long.
        const bevel_query &query = course.query();
        const Frame start = frameOf(query.start);
        const Vec goal = vec(query.goal.position);
        const bevel_arc direct = arcThrough(start, goal);
        const double depth =
            direct.curvature <= spread_ ? direct.length : norm(goal - start.position);
        segment_ =
            std::min(depth, query.max_length - query.inserted) / static_cast<double>(levels_);
    }

    void run(const std::function<bool()> &goOn) override {
        while ((!path_.empty() || treesLeft_ > 0) && goOn()) {
            if (path_.empty())
                plantTree();
            else
                branch();
            while (!path_.empty() &&
                   (path_.size() > levels_ || path_.back().nextBranch == branches_.size()))
                retreat();
        }
    }

private:
    struct Step {
        Node node;
        double side; // the sum of the rolls so far
        size_t nextBranch;
    };

    void plantTree() {
        if (planted_) {
            centres_ = bendsOf(bestArcs_, levels_, segment_);
            spread_ *= shrink_;
        }
        planted_ = true;
        treesLeft_--;
        arrive({course_.root(), 0, 0});
    }

    void retreat() {
        path_.pop_back();
        if (!arcs_.empty())
            arcs_.pop_back();
    }

    void branch() {
        Step &from = path_.back();
        const Bend bend = centres_[path_.size() - 1] + spread_ * branches_[from.nextBranch++];
        const bevel_arc arc{std::remainder(std::arg(bend) - from.side, 2 * pi),
                            std::min(std::abs(bend), 1 / course_.query().min_radius), segment_};
        if (const std::optional<Node> node = course_.extend(from.node, arc)) {
            arcs_.push_back(arc);
            arrive({*node, from.side + arc.roll, 0});
        }
    }

    void arrive(const Step &step) {
        path_.push_back(step);
        const Node &node = step.node;
        const bevel_goal &goal = course_.query().goal;
        if (auto plan = course_.connect(node.pose, node.depth, course_.best() - node.cost)) {
            plan->arcs.insert(plan->arcs.begin(), arcs_.begin(), arcs_.end());
            if (!std::isfinite(course_.best()))
                bestMiss_ = INFINITY; // a part of a path only looks cheap beside a whole one
            course_.offer(plan->arcs, node.cost + plan->cost);
            consider(plan->arcs, node.cost + plan->cost, 1);
        } else if (!std::isfinite(course_.best()) || path_.size() > levels_) {
            consider(arcs_, node.cost,
                     norm(vec(node.pose.position) - vec(goal.position)) / goal.tolerance);
        }
    }

    // The RCS* paper's hybrid cost picks the path to refine: omega * cost + miss / tolerance, where
    // omega scales the best plan's cost to `costWeight_`.
    void consider(const Arcs &arcs, double cost, double miss) {
        const double omega = course_.best() > 0 ? costWeight_ / course_.best() : 0;
        if (omega * cost + miss < omega * bestCost_ + bestMiss_) {
            bestArcs_ = arcs;
            bestCost_ = cost;
            bestMiss_ = miss;
        }
    }

    Course &course_;
    size_t levels_;
    int treesLeft_;
    double shrink_, costWeight_, spread_, segment_ = 0;
    std::vector<Bend> branches_{Bend()}, centres_;
    bool planted_ = false;

    std::vector<Step> path_; // from the root to the node that is branching
    Arcs arcs_, bestArcs_;
    double bestCost_ = 0, bestMiss_ = INFINITY;
};

} // namespace

Rival aft() {
    return {"aft",
            {{"iterations", {3, 1, 100}},
             {"levels", {7, 1, 20}},
             {"rings", {2, 1, 20}},
             {"spokes", {8, 3, 100}},
             {"shrink", {0.7, 0.01, 1}},
             {"cost_weight", {100, 0, 1e6}}},
            start<Aft>};
}

} // namespace bevel::rivals
