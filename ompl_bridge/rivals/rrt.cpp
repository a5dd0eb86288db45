// The needle RRT of Patil et al. (2014): steer the nearest node that can reach a sample toward it.
// As in the RCS* paper, it tries the goal from every node and goes on after its first plan.
#include "ompl_bridge/rivals/reach_index.hpp"
#include "ompl_bridge/rivals/search.hpp"
#include "ompl_bridge/rivals/tree.hpp"

namespace bevel::rivals {

namespace {

class Rrt : public Search {
public:
    Rrt(Course &course, const Tuning &tuning)
        : course_(course), goalBias_(tuning.at("goal_bias").value),
          startBias_(tuning.at("start_bias").value), range_(tuning.at("range").value),
          tree_(course), index_(1 / course.query().min_radius) {
        index_.add(tree_[0].pose, 0);
    }

    void run(const std::function<bool()> &goOn) override {
        while (goOn())
            growToward(course_.samplePoint(goalBias_, startBias_));
    }

private:
    void growToward(Vec sample) {
        const auto parent = index_.nearest(
            sample, [this](size_t index) { return tree_[index].leastTotal < course_.best(); });
        if (!parent)
            return;
        bevel_arc arc = arcThrough(frameOf(tree_[*parent].pose), sample);
        arc.curvature = std::min(arc.curvature, 1 / course_.query().min_radius);
        arc.length = std::min(arc.length, range_);
        if (const std::optional<Node> node = course_.extend(tree_[*parent], arc))
            index_.add(node->pose, tree_.add(*parent, arc, *node));
    }

    Course &course_;
    double goalBias_, startBias_, range_;
    Tree tree_;
    ReachIndex<size_t> index_;
};

} // namespace

Rival rrt() {
    return {"rrt",
            {{"goal_bias", {0.05, 0, 1}}, {"start_bias", {0.2, 0, 1}}, {"range", {8, 0.1, 1e3}}},
            start<Rrt>};
}

} // namespace bevel::rivals
