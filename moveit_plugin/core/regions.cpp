#include "moveit_plugin/core/regions.hpp"

#include "moveit_plugin/core/poses.hpp"

#include <algorithm>

namespace bevel::plugin {

namespace {

constexpr int fanArcs = 6;           // besides the straight one
constexpr double fanCurvature = 0.7; // of the limit, which leaves room to steer round obstacles
constexpr int fanSamples = 200;      // along each arc

// The centres of the largest balls inside a region fill a box, which may be flat or a point.
struct CentreBox {
    Frame frame;
    Vec half;
    double radius;

    Vec nearestTo(Vec point) const {
        const Vec at = toLocal(frame, point);
        return toWorld(frame, {std::clamp(at.x, -half.x, half.x), std::clamp(at.y, -half.y, half.y),
                               std::clamp(at.z, -half.z, half.z)});
    }
};

// No face's plane is nearer to the vertices' mean than the ball's radius.
CentreBox centreOfMesh(const Shape &mesh) {
    const auto vertex = [&](size_t index) { return vec(&mesh.vertices.at(3 * index)); };
    const size_t count = mesh.vertices.size() / 3;
    Vec mean{0, 0, 0};
    for (size_t i = 0; i < count; i++)
        mean = mean + 1 / static_cast<double>(count) * vertex(i);
    double radius = INFINITY;
    for (size_t i = 0; i + 2 < mesh.triangles.size(); i += 3) {
        const Vec corner = vertex(mesh.triangles[i]);
        const Vec a = vertex(mesh.triangles[i + 1]) - corner;
        const Vec b = vertex(mesh.triangles[i + 2]) - corner;
        const Vec normal{a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
        if (norm(normal) > 0)
            radius = std::min(radius, std::abs(dot(normal, mean - corner)) / norm(normal));
    }
    Frame frame = frameOf(mesh.pose);
    frame.position = toWorld(frame, mean);
    return {frame, {0, 0, 0}, radius};
}

CentreBox centresIn(const Shape &region) {
    const Frame frame = frameOf(region.pose);
    const Vec half = region.half;
    switch (region.kind) {
    case Shape::sphere:
        return {frame, {0, 0, 0}, half.x};
    case Shape::box: {
        const double radius = std::min({half.x, half.y, half.z});
        return {frame, half - Vec{radius, radius, radius}, radius};
    }
    case Shape::cylinder: {
        const double radius = std::min(half.x, half.z), side = (half.x - radius) / std::sqrt(2);
        return {frame, {side, side, half.z - radius}, radius};
    }
    case Shape::mesh:
        return centreOfMesh(region);
    default:
        throw Refusal(Code::invalidGoalConstraints,
                      "a goal's region is a sphere, a box, a cylinder or a mesh");
    }
}

// The centre that an arc from the start comes nearest to.
Vec approachedBy(const CentreBox &box, const bevel_pose &start, const bevel_arc &arc) {
    Vec best = box.frame.position;
    double least = INFINITY;
    for (int i = 0; i <= fanSamples; i++) {
        const Vec point = vec(poseAlong(start, &arc, 1, arc.length * i / fanSamples).position);
        if (const Vec centre = box.nearestTo(point); norm(centre - point) < least) {
            least = norm(centre - point);
            best = centre;
        }
    }
    return best;
}

} // namespace

std::vector<Ball> ballsIn(const Shape &region, const bevel_query &query) {
    const CentreBox box = centresIn(region);
    if (!(box.radius >= 0) ||
        !std::isfinite(box.radius + norm(box.half) + norm(box.frame.position) + norm(box.frame.z)))
        throw Refusal(Code::invalidGoalConstraints,
                      "a goal's region has a negative size, or a number that is not finite");
    std::vector<Ball> balls{{box.frame.position, box.radius}};
    if (norm(box.half) == 0)
        return balls;
    const double length = std::max(query.max_length - query.inserted, 0.0);
    const auto add = [&](Vec centre) {
        const auto covers = [&](const Ball &ball) {
            return norm(ball.centre - centre) <= box.radius / 2;
        };
        if (norm(centre - vec(query.start.position)) <= length + box.radius &&
            std::none_of(balls.begin(), balls.end(), covers))
            balls.push_back({centre, box.radius});
    };
    add(approachedBy(box, query.start, {0, 0, length}));
    for (int i = 0; i < fanArcs; i++)
        add(approachedBy(box, query.start,
                         {2 * pi * i / fanArcs, fanCurvature / query.min_radius, length}));
    for (const double x : {-box.half.x, 0.0, box.half.x})
        for (const double y : {-box.half.y, 0.0, box.half.y})
            for (const double z : {-box.half.z, 0.0, box.half.z})
                add(toWorld(box.frame, {x, y, z}));
    return balls;
}

std::vector<Ball> intersect(const std::vector<Ball> &first, const std::vector<Ball> &second) {
    std::vector<Ball> balls;
    for (const Ball &a : first) {
        for (const Ball &b : second) {
            const double apart = norm(b.centre - a.centre);
            const double radius = (a.radius + b.radius - apart) / 2;
            if (apart <= std::abs(a.radius - b.radius))
                balls.push_back(a.radius < b.radius ? a : b);
            else if (radius >= 0)
                balls.push_back(
                    {a.centre + (a.radius - radius) / apart * (b.centre - a.centre), radius});
        }
    }
    return balls;
}

} // namespace bevel::plugin
