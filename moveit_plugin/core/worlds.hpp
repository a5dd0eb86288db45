// A scene's shapes and the problem file as one Bevel world, kept while the scene stays the same.
#ifndef BEVEL_MOVEIT_WORLDS_HPP
#define BEVEL_MOVEIT_WORLDS_HPP

#include "moveit_plugin/core/request.hpp"
#include "moveit_plugin/core/settings.hpp"

#include <bevel/world.h>

#include <memory>
#include <mutex>

namespace bevel::plugin {

struct World {
    std::shared_ptr<bevel_world> handle;
    bevel_query needle; // the needle's limits and the margin, with no start or goal
    std::vector<std::string> warnings;
};

// Safe from any thread. Requests for one scene share one world, which the first of them builds.
class WorldCache {
public:
    // Throws std::invalid_argument if the problem file cannot be read.
    explicit WorldCache(const Settings &settings);

    std::shared_ptr<const World> worldOf(const std::vector<Shape> &obstacles, bool &built);

private:
    const Settings &settings_;
    std::mutex mutex_;
    std::vector<Shape> obstacles_;
    std::shared_ptr<const World> world_;
};

} // namespace bevel::plugin

#endif
