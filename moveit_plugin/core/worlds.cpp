#include "moveit_plugin/core/worlds.hpp"

#include "moveit_plugin/core/shapes.hpp"
#include "ompl_bridge/errors.hpp"
#include "ompl_bridge/guard.hpp"

#include <bevel/scene.h>

#include <algorithm>

namespace bevel::plugin {

namespace {

std::shared_ptr<bevel_problem> readProblem(const std::string &path) {
    bevel_problem *problem = nullptr;
    call(bevel_problem_read, path.c_str(), &problem);
    return {problem, bevel_problem_destroy};
}

World worldFromParameters(const Settings &settings, const std::vector<Shape> &obstacles) {
    bevel_world *handle = nullptr;
    call(bevel_world_create, nullptr, &handle);
    World world{{handle, bevel_world_release}, {}, {}};
    for (const Shape &shape : obstacles)
        addObstacle(handle, shape);
    call(bevel_world_finish, handle);
    bevel_query_init(&world.needle, sizeof world.needle);
    world.needle.min_radius = settings.minRadius;
    world.needle.max_length = settings.maxLength;
    world.needle.max_turn = std::min(settings.maxTurnDegrees * pi / 180, pi);
    world.needle.margin = settings.margin;
    world.needle.diameter = 0;
    return world;
}

void loadWith(bevel_problem *problem, const std::vector<Shape> &obstacles) {
    struct Additions {
        const std::vector<Shape> &shapes;
        Guard guard;
    } additions{obstacles, {}};
    const auto add = [](void *user, bevel_world *world, bevel_message *) {
        auto &self = *static_cast<Additions *>(user);
        const int threw = self.guard([&] {
            for (const Shape &shape : self.shapes)
                addObstacle(world, shape);
        });
        return threw != 0 ? BEVEL_ERROR_CALLBACK : BEVEL_OK;
    };
    bevel_message why;
    const bevel_error error = bevel_problem_load_with(problem, 0, add, &additions, &why);
    additions.guard.rethrow();
    if (error != BEVEL_OK)
        throw std::runtime_error(why.text);
}

// The file's first query gives the needle. Requests bring their own starts, goals and entry.
bevel_query needleOf(const bevel_problem *problem) {
    bevel_query first{}, needle;
    first.size = sizeof first;
    call(bevel_problem_query, problem, 0, &first);
    bevel_query_init(&needle, sizeof needle);
    needle.min_radius = first.min_radius;
    needle.diameter = first.diameter;
    needle.max_length = first.max_length;
    needle.max_turn = first.max_turn;
    needle.margin = first.margin;
    needle.max_arcs = first.max_arcs;
    needle.min_arc_length = first.min_arc_length;
    needle.max_total_roll = first.max_total_roll;
    if (isUncertain(first))
        throw Refusal(Code::planningFailed,
                      "the problem file has an uncertainty, whose forecasts hold "
                      "only under Bevel's own controller: leave it out");
    return needle;
}

World worldFromFile(const std::string &path, const std::vector<Shape> &obstacles) {
    const std::shared_ptr<bevel_problem> problem = readProblem(path);
    loadWith(problem.get(), obstacles);
    World world{{bevel_world_retain(bevel_problem_world(problem.get())), bevel_world_release},
                needleOf(problem.get()),
                {}};
    for (size_t i = 0; i < bevel_problem_warning_count(problem.get()); i++)
        world.warnings.emplace_back(bevel_problem_warning(problem.get(), i));
    return world;
}

} // namespace

WorldCache::WorldCache(const Settings &settings) : settings_(settings) {
    if (!settings.problemFile.empty())
        readProblem(settings.problemFile);
}

// MoveIt edits an octomap in place, so only the shapes themselves tell whether a scene changed.
std::shared_ptr<const World> WorldCache::worldOf(const std::vector<Shape> &obstacles, bool &built) {
    const std::lock_guard lock(mutex_);
    built = !world_ || !std::equal(obstacles.begin(), obstacles.end(), obstacles_.begin(),
                                   obstacles_.end(), isSameShape);
    if (built) {
        world_.reset();
        obstacles_ = obstacles;
        world_ = std::make_shared<World>(settings_.problemFile.empty()
                                             ? worldFromParameters(settings_, obstacles)
                                             : worldFromFile(settings_.problemFile, obstacles));
    }
    return world_;
}

} // namespace bevel::plugin
