// One search for one request, and what its outcome means to MoveIt.
#ifndef BEVEL_MOVEIT_ATTEMPT_HPP
#define BEVEL_MOVEIT_ATTEMPT_HPP

#include "moveit_plugin/core/history.hpp"
#include "moveit_plugin/core/targets.hpp"
#include "ompl_bridge/guard.hpp"

#include <bevel/search.h>

#include <atomic>
#include <memory>

namespace bevel::plugin {

class Attempt {
public:
    // `query` lacks only its goals. Throws a Refusal if the start is in collision.
    Attempt(bevel_world *world, const bevel_query &query, const Targets &targets,
            bevel_options options, const std::atomic<bool> &cancelled);
    Attempt(const Attempt &) = delete;
    Attempt &operator=(const Attempt &) = delete;

    void warmStart(const PastPlan &plan, double followed);

    // A solved result, which lasts as long as this. Otherwise it throws a Refusal.
    bevel_result run(double seconds, uint64_t nodes);

private:
    bool accepts(const bevel_pose &start, const bevel_arc *arcs, size_t count) const;
    const char *obstacleAt(const double point[3]) const;
    Refusal failure(const bevel_result &result) const;

    bevel_world *world_;
    bevel_query query_;
    const Targets &targets_;
    const std::atomic<bool> &cancelled_;
    Guard guard_;
    std::shared_ptr<bevel_search> search_;
};

} // namespace bevel::plugin

#endif
