// The latest plans. A request carries no entry, so they tell whether it goes on with an insertion.
#ifndef BEVEL_MOVEIT_HISTORY_HPP
#define BEVEL_MOVEIT_HISTORY_HPP

#include "moveit_plugin/core/request.hpp"

#include <deque>
#include <mutex>
#include <optional>

namespace bevel::plugin {

struct Insertion {
    bevel_pose entry;
    double inserted; // between the entry and the start
};

struct PastPlan {
    Insertion insertion;
    bevel_pose start;
    std::vector<bevel_arc> arcs;
};

struct Resumption {
    Insertion insertion;
    std::optional<PastPlan> warmStart;
    double followed = 0; // of the warm start
};

// Safe from any thread.
class History {
public:
    void remember(PastPlan plan);

    // Where a tip at `start` went in, and the plan that it was following. A tip within
    // `replanDistance` of a remembered plan is following it. Throws a Refusal if `entry` is given
    // and the needle cannot have come from there.
    Resumption resume(const bevel_pose &start, const std::optional<bevel_pose> &entry,
                      double minRadius, double replanDistance) const;

private:
    mutable std::mutex mutex_;
    std::deque<PastPlan> plans_; // newest first
};

} // namespace bevel::plugin

#endif
