// The MoveIt plugin's logic, without ROS. Usage: PROGRAM PART. Trajectories are judged from their
// waypoints alone, against obstacles and goals that each test states for itself.
#include "moveit_plugin/core/planner.hpp"
#include "moveit_plugin/core/poses.hpp"
#include "tests/support/check.h"

#include <fstream>
#include <thread>

namespace {

using namespace bevel::plugin;
using Parameters = std::map<std::string, std::string>;
using PoseTest = std::function<bool(const bevel_pose &)>;

const std::atomic<bool> never{false};
constexpr Vec ahead{0, 0, 70}, midway{0.5, 0, 35};

Parameters needle(Parameters more = {}) {
    more.insert({{"min_radius_mm", "50"}, {"max_length_mm", "100"}, {"node_limit", "20000"}});
    return more;
}

Shape shapeAt(Shape::Kind kind, Vec centre, Vec half) {
    return {kind, "thing", shifted(identity, centre), half, {}, {}};
}

Shape octahedron(Vec centre, double size) {
    Shape mesh = shapeAt(Shape::mesh, centre, {});
    mesh.vertices = {size, 0, 0, -size, 0, 0, 0, size, 0, 0, -size, 0, 0, 0, size, 0, 0, -size};
    mesh.triangles = {0, 2, 4, 2, 1, 4, 1, 3, 4, 3, 0, 4, 2, 0, 5, 1, 2, 5, 3, 1, 5, 0, 3, 5};
    return mesh;
}

// The nearest point takes the same amount off each coordinate, as far as it has any.
double distanceToOctahedron(Vec at, double size) {
    const auto cut = [&](double by) {
        return Vec{std::min(std::abs(at.x), by), std::min(std::abs(at.y), by),
                   std::min(std::abs(at.z), by)};
    };
    double low = 0, high = norm(at);
    for (int i = 0; i < 50; i++) {
        const double middle = (low + high) / 2;
        (dot(cut(INFINITY) - cut(middle), {1, 1, 1}) > size ? low : high) = middle;
    }
    return norm(cut(low));
}

Goal goalIn(const Shape &region) {
    return {{{{0, 0, 0}, {region}}}, {}, {}};
}

Vec positionOf(const bevel_pose &pose) {
    return vec(pose.position);
}

void setGoal(Request &request, const Goal &goal, const PoseTest &holds) {
    request.goals = {goal};
    request.satisfies = [holds, frame = request.jointFrame](size_t, const JointValues &joint) {
        return holds(poseOf(frame, joint));
    };
}

Request toBall(Vec centre = ahead, double radius = 1) {
    Request request;
    request.radius = 1;
    request.seconds = 1e3;
    request.isValid = [](const JointValues &) { return true; };
    setGoal(request, goalIn(shapeAt(Shape::sphere, centre, {radius, 0, 0})),
            [=](const bevel_pose &end) { return norm(positionOf(end) - centre) <= radius; });
    return request;
}

struct Followed {
    Response response;
    std::vector<bevel_pose> poses;
    double length = 0, roll = 0, seconds = 0;
};

// Each step must be a roll in place, or an insertion that bends toward +x within the limit.
Followed follow(Planner &planner, const Request &request) {
    Followed run{planner.plan(request, never), {}};
    CHECK_THAT(run.response.code == Code::success, "%s", run.response.message.c_str());
    for (const Waypoint &waypoint : run.response.waypoints) {
        run.poses.push_back(poseOf(request.jointFrame, waypoint.joint));
        run.seconds += waypoint.seconds;
        if (run.poses.size() == 1)
            continue;
        const Frame from = frameOf(run.poses.end()[-2]), to = frameOf(run.poses.back());
        const Vec chord = toLocal(from, to.position);
        CHECK(waypoint.seconds > 0 && norm(chord) <= 0.5001 && std::abs(chord.y) < 1e-4);
        CHECK(angleBetween(from.z, to.z) <= 1.001 * norm(chord) / 50 + 1e-4 && chord.x > -1e-4);
        run.length += norm(chord);
        run.roll += std::abs(twist(from, to));
    }
    CHECK(norm(positionOf(run.poses[0]) - positionOf(poseOf(request.jointFrame, request.start))) <
          1e-9);
    bool arrived = false;
    for (size_t goal = 0; goal < request.goals.size(); goal++)
        arrived = arrived || request.satisfies(goal, run.response.waypoints.back().joint);
    CHECK(arrived);
    return run;
}

Followed follow(const Request &request, const Parameters &parameters = needle()) {
    Planner planner(parameters);
    return follow(planner, request);
}

void mustRefuse(Planner &planner, const Request &request, Code code, const char *words) {
    const Response response = planner.plan(request, never);
    CHECK_THAT(response.code == code, "%d: %s", int(response.code), response.message.c_str());
    CHECK_CONTAINS(response.message.c_str(), words);
    CHECK(response.waypoints.empty());
}

double leastOver(const Followed &run, const std::function<double(Vec)> &measure) {
    double least = INFINITY;
    for (const bevel_pose &pose : run.poses)
        least = std::min(least, measure(positionOf(pose)));
    return least;
}

bevel_pose reachablePose() {
    const bevel_arc arcs[] = {{2, 0.012, 28}, {3, 0.012, 42}};
    return turned(poseAlong(identity, arcs, 2), 2, 1);
}

void everyKindOfRegionIsReached() {
    const Vec centre{6, 3, 60};
    const std::pair<Shape, std::function<bool(Vec)>> regions[] = {
        {shapeAt(Shape::sphere, centre, {0.1, 0, 0}), [](Vec at) { return norm(at) <= 0.1; }},
        {shapeAt(Shape::sphere, centre, {0, 0, 0}), [](Vec at) { return norm(at) <= 1e-12; }},
        {shapeAt(Shape::cylinder, centre, {1, 1, 9}),
         [](Vec at) { return std::hypot(at.x, at.y) <= 1 && std::abs(at.z) <= 9; }},
        {octahedron(centre, 2),
         [](Vec at) { return std::abs(at.x) + std::abs(at.y) + std::abs(at.z) <= 2; }}};
    for (const auto &region : regions) {
        Request request = toBall();
        setGoal(request, goalIn(region.first),
                [&](const bevel_pose &end) { return region.second(positionOf(end) - centre); });
        follow(request);
    }
    Request slab = toBall(); // whose centre is far out of reach
    setGoal(slab, goalIn(shapeAt(Shape::box, {300, 0, 50}, {400, 400, 0.5})),
            [](const bevel_pose &end) { return std::abs(end.position[2] - 50) <= 0.5; });
    CHECK_NEAR(follow(slab).length, 49.5, 0.1);
}

void aPoseIsReachedWithItsRoll() {
    const bevel_pose wanted = reachablePose();
    for (const Vec point : {Vec{0, 0, 0}, Vec{2, 0, 3}}) {
        const Vec centre = toWorld(frameOf(wanted), point);
        Goal goal{{{point, {shapeAt(Shape::sphere, centre, {0.1, 0, 0})}}},
                  {{identity, wanted, {1e-3, 1e-3, 1e-3}}},
                  {}};
        Request request = toBall();
        setGoal(request, goal, [&](const bevel_pose &end) {
            return norm(toWorld(frameOf(end), point) - centre) <= 0.1 &&
                   norm(frameOf(end).z - frameOf(wanted).z) <= 1e-3 &&
                   norm(frameOf(end).x - frameOf(wanted).x) <= 1e-3;
        });
        follow(request);
    }
}

void jointValuesAreReachedWithTheirSign() {
    for (const double tolerance : {1e-4, 0.0}) {
        for (const double sign : {1, -1}) {
            Request request = toBall();
            request.jointFrame = turned(shifted(identity, {40, -7, 3}), 1, 2);
            const JointValues wanted =
                jointValuesOf(identity, reachablePose(), {0, 0, 0, 0, 0, 0, sign});
            request.goals = {{}};
            for (size_t i = 0; i < wanted.size(); i++)
                request.goals[0].joints.push_back(
                    {i, wanted[i] - tolerance, wanted[i] + tolerance});
            request.satisfies = [&](size_t, const JointValues &joint) {
                for (size_t i = 0; i < wanted.size(); i++)
                    if (std::abs(joint[i] - wanted[i]) > tolerance + 1e-16)
                        return false;
                return true;
            };
            follow(request);
        }
    }
}

void anyOfSeveralGoalsWillDo() {
    Request request = toBall();
    request.goals.insert(request.goals.begin(), toBall({0, 0, -30}).goals[0]);
    request.satisfies = [holds = request.satisfies](size_t goal, const JointValues &joint) {
        return goal == 1 && holds(0, joint);
    };
    const Followed run = follow(request);
    CHECK(run.response.cost <= 1.05 * run.response.lowerBound && run.response.lowerBound <= 69.001);
}

void allOfAGoalsConstraintsHold() {
    Request request = toBall();
    Goal lens = goalIn(shapeAt(Shape::sphere, {-4, 0, 70}, {5, 0, 0}));
    lens.positions.push_back({{0, 0, 0}, {shapeAt(Shape::sphere, {5, 0, 70}, {5, 0, 0})}});
    setGoal(request, lens, [](const bevel_pose &end) {
        return norm(positionOf(end) - Vec{-4, 0, 70}) <= 5 &&
               norm(positionOf(end) - Vec{5, 0, 70}) <= 5;
    });
    follow(request);
}

// Each plan must graze its obstacle: a shape that was read too large would be missed widely.
void everyKindOfShapeIsAvoided() {
    const auto aside = [](Vec at) { return std::hypot(at.x, at.y); };
    const std::pair<Shape, std::function<double(Vec)>> shapes[] = {
        {shapeAt(Shape::sphere, midway, {3, 0, 0}), [](Vec at) { return norm(at) - 3; }},
        {shapeAt(Shape::box, midway, {3, 9, 2}),
         [](Vec at) {
             return std::hypot(std::max(std::abs(at.x) - 3, 0.0),
                               std::max(std::abs(at.z) - 2, 0.0));
         }},
        {shapeAt(Shape::cylinder, midway, {3, 3, 2}),
         [&](Vec at) {
             return std::hypot(std::max(aside(at) - 3, 0.0), std::max(std::abs(at.z) - 2, 0.0));
         }},
        {shapeAt(Shape::cone, midway, {3, 3, 2}),
         [&](Vec at) { return std::hypot(aside(at) - 3, at.z + 2); }},
        {octahedron(midway, 3), [](Vec at) { return distanceToOctahedron(at, 3); }}};
    for (const auto &shape : shapes) {
        Request request = toBall();
        request.padding = 0.5;
        request.obstacles = {shape.first};
        const double least = leastOver(follow(request, needle({{"gap", "0"}})),
                                       [&](Vec at) { return shape.second(at - midway); });
        CHECK_THAT(least >= 1.5 && least < 1.7, "kind %d: %g", shape.first.kind, least);
    }
}

void aMeshIsASurfaceAndAPlaneAWall() {
    Planner planner(needle());
    Request request = toBall();
    request.obstacles = {octahedron(midway, 60)};
    follow(planner, request);
    request.obstacles = {shapeAt(Shape::plane, midway, {})};
    CHECK(planner.plan(request, never).code != Code::success);
}

void theWorkspaceHoldsTheTip() {
    Request request = toBall();
    request.obstacles = {shapeAt(Shape::box, midway, {3, 30, 2})};
    request.workspace = {shapeAt(Shape::box, {99, 0, 0}, {100, 100, 100})};
    const Followed run = follow(request);
    CHECK(leastOver(run, [](Vec at) { return at.x; }) >= -1);
    CHECK(leastOver(run, [](Vec at) { return -at.x; }) <= -4.5);
}

void theWorldIsKeptWhileTheSceneIsTheSame() {
    Planner planner(needle());
    Request request = toBall();
    request.obstacles = {octahedron({20, 0, 35}, 3)};
    CHECK(follow(planner, request).response.builtWorld);
    CHECK(!follow(planner, request).response.builtWorld);
    request.obstacles[0].vertices[3] = -21; // now across the last plan
    const Followed run = follow(planner, request);
    CHECK(run.response.builtWorld && run.length > 69.001);
}

void aProblemFileGivesTheNeedleAndItsObstacles() {
    std::ofstream("plugin-problem.json") << R"({"format": 1,
        "needle": {"min_radius": 50, "diameter": 3, "max_length": 80},
        "scene": {"obstacles": [{"sphere": {"centre": [-3, 0, 35], "radius": 3}}], "margin": 0.5},
        "cost": {"type": "length", "weight": 2},
        "queries": [{"name": "a", "start": {"position": [9, 9, 9], "direction": [1, 0, 0]},
                     "goal": {"position": [30, 9, 9], "tolerance": 1}}]})";
    Planner planner({{"problem_file", "plugin-problem.json"}, {"node_limit", "20000"}});
    Request request = toBall();
    request.obstacles = {shapeAt(Shape::sphere, {3, 0, 35}, {3, 0, 0})};
    const Followed run = follow(planner, request);
    for (const double x : {-3, 3})
        CHECK(leastOver(run, [x](Vec at) { return norm(at - Vec{x, 0, 35}); }) >= 5);
    CHECK_NEAR(run.response.cost, 2 * run.length, 0.01);
    mustRefuse(planner, toBall({0, 0, 90}), Code::planningFailed, "no plan exists");
}

void aProblemFilesLimitsAreKeptOrRefused() {
    const auto plannerWith = [](const char *limit, const char *more) {
        std::ofstream("plugin-limits.json")
            << R"({"format": 1, "needle": {"min_radius": 50, "diameter": 2, "max_length": 90)"
            << limit << R"(}, "scene": {}, )" << more << R"( "queries": [{"name": "a",
            "start": {"position": [0, 0, 0], "direction": [0, 0, 1]},
            "goal": {"position": [0, 0, 9], "tolerance": 1}}]})";
        return Planner(
            {{"problem_file", "plugin-limits.json"}, {"node_limit", "5000"}, {"gap", "0"}});
    };
    Planner limited = plannerWith(R"(, "min_arc_length": 75)", "");
    follow(limited, toBall({0, 0, 80}));
    CHECK(limited.plan(toBall(), never).code != Code::success);
    Planner uncertain = plannerWith("", R"("uncertainty": {"curvature": 0.05},)");
    mustRefuse(uncertain, toBall(), Code::planningFailed, "uncertainty");
}

void theTrajectoryIsTimed() {
    Request request = toBall({-8, 5, 60});
    const Parameters speeds = needle({{"insertion_speed_mm_s", "8"}, {"roll_speed_deg_s", "45"}});
    Followed run = follow(request, speeds);
    CHECK(run.roll > 2);
    CHECK_NEAR(run.seconds, run.length / 8 + run.roll / (pi / 4), 1e-3);
    request.speedScale = 0.5;
    request.speedLimit = 2;
    run = follow(request, speeds);
    CHECK_NEAR(run.seconds, run.length / 2 + run.roll / (pi / 8), 1e-3);
}

Request from(const bevel_pose &start, Request request) {
    request.start = jointValuesOf(identity, start, request.start);
    return request;
}

void lengthCountsFromTheEntry() {
    Planner planner(needle());
    follow(planner, toBall({9, 0, 70}));
    CHECK(!follow(planner, toBall()).response.startedWarm);
    const bevel_pose drifted = shifted(identity, {0.5, 0, 30});
    const Response replanned = follow(planner, from(drifted, toBall({2, 0, 71}))).response;
    CHECK(replanned.startedWarm);
    CHECK_NEAR(replanned.inserted, 30, 0.01);
    mustRefuse(planner, from(drifted, toBall({0, 0, 110})), Code::planningFailed, "30.004 mm ins");
    CHECK_NEAR(follow(planner, from(shifted(identity, {0, 0, 10}), toBall())).response.inserted, 10,
               1e-6);
    for (const Vec elsewhere : {Vec{2, 0, 1}, Vec{20, 0, 30}}) {
        const Request request = from(shifted(identity, elsewhere), toBall(elsewhere + ahead));
        CHECK(follow(planner, request).response.inserted == 0);
    }
}

void turnCountsFromTheEntryFrame() {
    Planner planner(needle({{"max_turn_deg", "30"}}));
    const bevel_arc bend{0, 0.02, 25}, further{0, 0.015, 20};
    const bevel_pose tip = poseAlong(identity, &bend, 1);
    Request request = from(tip, toBall(positionOf(poseAlong(tip, &further, 1))));
    CHECK(follow(planner, request).response.inserted == 0);
    request.hasEntry = true;
    const Response response = planner.plan(request, never);
    CHECK(response.code != Code::success);
    CHECK_NEAR(response.inserted, 25, 1e-9);
    request.entry.position[2] = -200;
    mustRefuse(planner, request, Code::invalidRobotState, "too far from the entry");
}

void badParametersAreNamed() {
    const std::pair<Parameters, const char *> cases[] = {
        {{}, "give the needle's"},
        {needle({{"min_radius_mm", "0.05"}}), "min_radius_mm"},
        {needle({{"min_raduis_mm", "50"}}), "min_raduis_mm: is not one of"},
        {needle({{"threads", "1.5"}}), "whole number"},
        {needle({{"problem_file", "a.json"}}), "leave this out"},
        {{{"problem_file", "no-such.json"}}, "no-such.json"}};
    for (const auto &[parameters, words] : cases) {
        std::string message;
        try {
            const Planner planner(parameters);
        } catch (const std::invalid_argument &error) {
            message = error.what();
        }
        CHECK_CONTAINS(message.c_str(), words);
    }
}

void eachRefusalHasItsCode() {
    Planner planner(needle());
    const auto refuses = [&](Code code, const char *words, void (*spoil)(Request &)) {
        Request request = toBall();
        spoil(request);
        mustRefuse(planner, request, code, words);
    };
    refuses(Code::startStateInCollision, "\"thing\"", [](Request &request) {
        request.obstacles = {shapeAt(Shape::cylinder, {2, 0, 0}, {1.5, 1.5, 1})};
    });
    refuses(Code::goalInCollision, "no plan exists", [](Request &request) {
        request.obstacles = {shapeAt(Shape::cone, ahead, {9, 9, 9})};
    });
    refuses(Code::planningFailed, "the object \"thing\"", [](Request &request) {
        request.obstacles = {shapeAt(Shape::cone, ahead, {NAN, 9, 9})};
    });
    refuses(Code::planningFailed, "parts of the goal", [](Request &request) {
        request.goals = {goalIn(shapeAt(Shape::box, {0, 0, 200}, {1, 1, 1}))};
    });
    refuses(Code::invalidGoalConstraints, "no goal", [](Request &request) { request.goals = {}; });
    refuses(Code::invalidGoalConstraints, "a sphere, a box",
            [](Request &request) { request.goals[0].positions[0].regions[0].kind = Shape::cone; });
    refuses(Code::invalidGoalConstraints, "all of rot_x", [](Request &request) {
        request.goals[0].joints = {{3, 0, 0.1}};
    });
    refuses(Code::invalidGoalConstraints, "add an orientation",
            [](Request &request) { request.goals[0].positions[0].point.z = 5; });
    refuses(Code::invalidRobotState, "unit quaternion",
            [](Request &request) { request.start[6] = 0; });
    refuses(Code::invalidRobotState, "outside", [](Request &request) {
        request.workspace = {shapeAt(Shape::box, ahead, {9, 9, 9})};
    });
    refuses(Code::invalidGroupName, "no width", [](Request &request) { request.radius = 0; });
    refuses(Code::planningFailed, "rcs-star", [](Request &request) { request.search = "RRT"; });
    refuses(Code::timedOut, "preparing", [](Request &request) { request.seconds = 0; });
    refuses(Code::timedOut, "no plan was found", [](Request &request) {
        request.satisfies = [](size_t, const JointValues &) { return false; };
    });
    refuses(Code::invalidMotionPlan, "own check", [](Request &request) {
        request.isValid = [](const JointValues &joint) { return joint[2] < 0.05; };
    });
    refuses(Code::startStateInCollision, "refuses the start", [](Request &request) {
        request.isValid = [](const JointValues &) { return false; };
        request.satisfies = nullptr; // no search may begin
    });
    refuses(Code::failure, "thrown", [](Request &request) {
        request.satisfies = [](size_t, const JointValues &) -> bool {
            throw std::runtime_error("thrown");
        };
    });
}

void fourRequestsShareOneWorld() {
    Planner planner(needle({{"node_limit", "3000"}}));
    std::atomic<int> built{0};
    std::thread threads[4];
    for (int i = 0; i < 4; i++) {
        threads[i] = std::thread([&, i] {
            Request request = toBall({2.0 * i, 0, 70});
            request.obstacles = {shapeAt(Shape::cylinder, midway, {2, 2, 2})};
            built += follow(planner, request).response.builtWorld ? 1 : 0;
        });
    }
    for (std::thread &thread : threads)
        thread.join();
    CHECK(built == 1);
}

// With no plan accepted and no budget, only the cancel can end it.
void aCancelEndsTheSearch() {
    Planner planner(needle({{"node_limit", "0"}}));
    std::atomic<bool> searching{false}, cancelled{false};
    Request request = toBall();
    request.satisfies = [&](size_t, const JointValues &) { return !(searching = true); };
    std::thread canceller([&] {
        while (!searching)
            std::this_thread::yield();
        cancelled = true;
    });
    CHECK(planner.plan(request, cancelled).code == Code::preempted);
    canceller.join();
}

} // namespace

int main(int count, char **words) {
    try {
        const std::map<std::string, std::vector<void (*)()>> parts = {
            {"goals",
             {everyKindOfRegionIsReached, aPoseIsReachedWithItsRoll,
              jointValuesAreReachedWithTheirSign, anyOfSeveralGoalsWillDo,
              allOfAGoalsConstraintsHold}},
            {"scenes",
             {everyKindOfShapeIsAvoided, aMeshIsASurfaceAndAPlaneAWall, theWorkspaceHoldsTheTip,
              theWorldIsKeptWhileTheSceneIsTheSame, aProblemFileGivesTheNeedleAndItsObstacles,
              aProblemFilesLimitsAreKeptOrRefused}},
            {"insertions",
             {theTrajectoryIsTimed, lengthCountsFromTheEntry, turnCountsFromTheEntryFrame}},
            {"refusals", {badParametersAreNamed, eachRefusalHasItsCode}},
            {"threads", {fourRequestsShareOneWorld, aCancelEndsTheSearch}}};
        for (const auto test : parts.at(count > 1 ? words[1] : ""))
            test();
    } catch (const std::exception &error) {
        CHECK_THAT(false, "%s", error.what());
    }
    return 0;
}
