// A query with all that it points to, and the probes that check the needle from each of its
// entries.
#ifndef BEVEL_OMPL_HELD_QUERY_HPP
#define BEVEL_OMPL_HELD_QUERY_HPP

#include <bevel/probe.h>

#include <deque>
#include <memory>
#include <mutex>
#include <vector>

namespace bevel::detail {

using Probe = std::shared_ptr<const bevel_probe>;

Probe makeProbe(bevel_world *world, const bevel_query &query);
std::vector<bevel_goal_def> goalDefinitionsOf(const bevel_query &query);

// The query from this start alone.
bevel_query startingAt(bevel_query query, const bevel_pose &start);

// Safe from any thread.
class HeldQuery {
public:
    // Throws std::invalid_argument if Bevel refuses the world or the query.
    HeldQuery(bevel_world *world, const bevel_query &query);
    HeldQuery(const HeldQuery &) = delete;
    HeldQuery &operator=(const HeldQuery &) = delete;

    bevel_world *world() const { return world_.get(); }

    // It keeps `start_defs` only for surfaces, and `goal_defs` only for masks. The plain fields are
    // always set: to starts() and, for each mask, to a ball that holds it.
    const bevel_query &query() const { return query_; }

    // The starts that are poses, and some sites of each surface at which the needle fits.
    const std::vector<bevel_pose> &starts() const { return starts_; }
    bool hasSeveralEntries() const { return starts_.size() > 1 || query_.start_def_count > 0; }
    bool offers(const bevel_pose &start) const;

    const Probe &probe() const { return probe_; } // from the first start
    Probe probeFrom(const bevel_pose &entry) const;

private:
    void holdGoals(const bevel_query &given);
    void holdStarts(const bevel_query &given);
    void addSites(const bevel_start_def &surface);

    std::shared_ptr<bevel_world> world_;
    Probe masks_; // a probe holds a reference to each of its query's masks
    bevel_query query_{};
    std::vector<bevel_goal_def> goalDefinitions_;
    std::vector<bevel_start_def> startDefinitions_;
    std::vector<bevel_goal> goals_;
    std::vector<bevel_pose> starts_;
    Probe probe_;

    mutable std::mutex mutex_;
    mutable std::deque<std::pair<bevel_pose, Probe>> latestProbes_;
};

} // namespace bevel::detail

#endif
