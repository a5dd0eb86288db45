// AO-RRT (Hauser and Zhou 2016; Kleinbort et al. 2020): an RRT with random controls in the space of
// states and costs, where costs are sampled below the best plan's.
#include "ompl_bridge/rivals/kd_tree.hpp"
#include "ompl_bridge/rivals/search.hpp"
#include "ompl_bridge/rivals/tree.hpp"

namespace bevel::rivals {

namespace {

class AoRrt : public Search {
public:
    AoRrt(Course &course, const Tuning &tuning)
        : course_(course), goalBias_(tuning.at("goal_bias").value),
          startBias_(tuning.at("start_bias").value), maxStep_(tuning.at("max_step").value),
          fullShare_(tuning.at("full_curvature").value),
          directionWeight_(tuning.at("direction_weight").value),
          costWeight_(tuning.at("cost_weight").value), tree_(course) {
        index(0);
    }

    void run(const std::function<bool()> &goOn) override {
        while (goOn()) {
            if (costLimit() < 0.95 * costScale_ || costLimit() > 1.5 * costScale_)
                rescale();
            grow();
        }
    }

private:
    using Index = KdTree<7, size_t>;

    // Until there is a plan, costs are sampled up to the dearest node's.
    double costLimit() const { return std::isfinite(course_.best()) ? course_.best() : dearest_; }

    // The range of costs counts as `costWeight_` millimetres.
    Index::Point pointOf(Vec position, Vec direction, double cost) const {
        const Vec turn = directionWeight_ * direction;
        const double height = costScale_ > 0 ? costWeight_ * cost / costScale_ : 0;
        return {position.x, position.y, position.z, turn.x, turn.y, turn.z, height};
    }

    void index(size_t node) {
        dearest_ = std::max(dearest_, tree_[node].cost);
        const Frame frame = frameOf(tree_[node].pose);
        index_.add(pointOf(frame.position, frame.z, tree_[node].cost), node);
    }

    bool isPromising(size_t node) const { return tree_[node].leastTotal < course_.best(); }

    void rescale() {
        costScale_ = costLimit();
        index_ = {};
        for (size_t node = 0; node < tree_.size(); node++)
            if (isPromising(node))
                index(node);
    }

    void grow() {
        const Vec position = course_.samplePoint(goalBias_, startBias_);
        const Vec direction = course_.sampleDirection(position);
        const double cost = course_.uniform(0, costLimit());
        const size_t *nearest =
            index_.nearest(pointOf(position, direction, cost),
                           [this](size_t node, const Index::Point &) { return isPromising(node); });
        if (nearest == nullptr)
            return;
        const bevel_arc arc = course_.sampleArc(maxStep_, fullShare_);
        if (const std::optional<Node> node = course_.extend(tree_[*nearest], arc))
            index(tree_.add(*nearest, arc, *node));
    }

    Course &course_;
    double goalBias_, startBias_, maxStep_, fullShare_, directionWeight_, costWeight_;
    double costScale_ = 0, dearest_ = 0;
    Tree tree_;
    Index index_;
};

} // namespace

Rival aoRrt() {
    return {"ao-rrt",
            {{"goal_bias", {0.05, 0, 1}},
             {"start_bias", {0.4, 0, 1}},
             {"max_step", {20, 0.1, 1e3}},
             {"full_curvature", {1, 0, 1}},
             {"direction_weight", {30, 0, 1e3}},
             {"cost_weight", {5, 0, 1e4}}},
            start<AoRrt>};
}

} // namespace bevel::rivals
