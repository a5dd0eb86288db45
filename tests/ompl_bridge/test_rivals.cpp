// What the rivals stand on: exact neighbour search, and a sampler that leaves out no plan.
#include "ompl_bridge/errors.hpp"
#include "ompl_bridge/rivals/reach_index.hpp"
#include "tests/support/check.h"

#include <memory>
#include <set>

namespace {

using namespace bevel::rivals;

constexpr double curvature = 0.02;

bevel_pose randomPose(uint64_t *seed) {
    return {{random_between(seed, -4, 4), random_between(seed, -4, 4), random_between(seed, 0, 60)},
            {1, random_between(seed, -0.1, 0.1), random_between(seed, -0.1, 0.1), 0}};
}

void neighbourSearchMatchesBruteForce() {
    uint64_t seed = 1;
    ReachIndex<size_t> index(curvature);
    bevel_query needle;
    bevel_query_init(&needle, sizeof needle);
    std::vector<bevel_pose> poses;
    for (size_t i = 0; i < 1000; i++) // the first hundred in one place, which no leaf can split
        index.add(poses.emplace_back(i > 0 && i < 100 ? poses[0] : randomPose(&seed)), i);
    int found = 0, joined = 0;
    for (int trial = 0; trial < 100; trial++) {
        const bevel_pose target = randomPose(&seed);
        const Vec point = vec(target.position);
        std::set<size_t> around;
        index.around(target, 25, [&](size_t i) { around.insert(i); });
        double least = INFINITY;
        for (size_t i = 0; i < poses.size(); i++) {
            const bevel_arc arc = arcThrough(frameOf(poses[i]), point);
            const double distance = norm(point - vec(poses[i].position));
            if (arc.curvature <= curvature && arc.curvature * arc.length < pi && i % 3 != 0)
                least = std::min(least, distance);
            for (const auto &[from, to] :
                 {std::pair(poses[i], target), std::pair(target, poses[i])}) {
                bevel_arc arcs[2];
                const int count = joinPoses(from, to, needle, arcs);
                if (count > 0 && lengthOf(arcs, count) < 25) {
                    CHECK(around.count(i) == 1);
                    joined++;
                }
            }
        }
        const auto nearest = index.nearest(point, [](size_t i) { return i % 3 != 0; });
        CHECK((nearest ? norm(point - vec(poses[*nearest].position)) : INFINITY) == least);
        found += nearest ? 1 : 0;
    }
    CHECK(found > 50 && joined > 100);
}

void samplesComeNearEveryPointOfAPlan(double radius) {
    bevel_world *world = nullptr;
    call(bevel_world_create, nullptr, &world);
    call(bevel_world_finish, world);
    bevel_query query;
    bevel_query_init(&query, sizeof query);
    query.min_radius = radius;
    const bevel_arc arcs[] = {{1, 1 / radius, 0.45 * radius}, {pi, 1 / radius, 0.9 * radius}};
    store(vec(poseAlong(query.start, arcs, 2).position), query.goal.position);
    bevel_probe *probe = nullptr;
    call(bevel_probe_create, world, &query, &probe);

    Course course(probe, query, 1, [](const Arcs &, double) { return true; });
    KdTree<3, int> samples;
    for (int i = 0; i < 20000; i++) {
        const Vec point = course.samplePoint(0, 0.1);
        samples.add({point.x, point.y, point.z}, i);
    }
    for (int depth = 0; depth < lengthOf(arcs, 2); depth++) {
        const Vec point = vec(poseAlong(query.start, arcs, 2, depth).position);
        int near = 0;
        samples.within({point.x, point.y, point.z}, radius < 30 ? 5 : 2,
                       [&](auto &&...) { near++; });
        CHECK_THAT(near > 0, "radius %g, depth %d", radius, depth);
    }
    bevel_probe_destroy(probe);
    bevel_world_release(world);
}

} // namespace

int main() {
    try {
        neighbourSearchMatchesBruteForce();
        samplesComeNearEveryPointOfAPlan(50);
        samplesComeNearEveryPointOfAPlan(20);
    } catch (const std::exception &error) {
        CHECK_THAT(false, "%s", error.what());
    }
    return 0;
}
