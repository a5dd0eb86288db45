#include "moveit_plugin/core/shapes.hpp"

#include "moveit_plugin/core/poses.hpp"
#include "ompl_bridge/errors.hpp"

#include <bevel/scene.h>

#include <algorithm>
#include <memory>

namespace bevel::plugin {

namespace {

// A plane is a flat box, of a hundred metres each way.
constexpr double planeHalfExtents[] = {1e5, 1e5, 0};

// A cylinder or a cone, neither of which Bevel has a shape for.
struct SolidOfRevolution {
    Shape::Kind kind;
    Frame frame;
    double radius, halfLength;

    // It is found in the half-plane through the axis and the point.
    double distance(Vec point) const {
        const Vec local = toLocal(frame, point);
        const Vec at{std::hypot(local.x, local.y), 0, local.z};
        const double top = kind == Shape::cone ? 0 : radius;
        const Vec outline[] = {{0, 0, -halfLength},
                               {radius, 0, -halfLength},
                               {top, 0, halfLength},
                               {0, 0, halfLength}};
        double least = INFINITY;
        for (int i = 0; i < 3; i++)
            least = std::min(least, distanceToSegment(at, outline[i], outline[i + 1]));
        const bool inside = std::abs(at.z) < halfLength &&
                            at.x < top + (radius - top) * (halfLength - at.z) / (2 * halfLength);
        return inside ? -least : least;
    }

    static double distanceToSegment(Vec point, Vec from, Vec to) {
        const Vec along = to - from;
        const double squared = dot(along, along);
        const double share = squared > 0 ? dot(point - from, along) / squared : 0;
        return norm(point - from - std::clamp(share, 0.0, 1.0) * along);
    }
};

void addSolidOfRevolution(bevel_world *world, const Shape &shape) {
    auto solid = std::make_unique<SolidOfRevolution>(
        SolidOfRevolution{shape.kind, frameOf(shape.pose), shape.half.x, shape.half.z});
    if (!(shape.half.x >= 0 && shape.half.z >= 0) ||
        !std::isfinite(norm(shape.half) + norm(solid->frame.position) + norm(solid->frame.z)))
        throw std::invalid_argument("a size is negative, or a number is not finite");
    bevel_obstacle obstacle;
    bevel_obstacle_init(&obstacle, sizeof obstacle);
    obstacle.name = shape.name.c_str();
    obstacle.user = solid.get();
    obstacle.destroy = [](void *user) { delete static_cast<SolidOfRevolution *>(user); };
    obstacle.distance = [](void *user, const double *points, size_t count, double *distances) {
        for (size_t i = 0; i < count; i++)
            distances[i] = static_cast<SolidOfRevolution *>(user)->distance(vec(points + 3 * i));
        return 0;
    };
    const double reach = std::hypot(shape.half.x, shape.half.z);
    store(vec(shape.pose.position) - Vec{reach, reach, reach}, obstacle.bounds[0]);
    store(vec(shape.pose.position) + Vec{reach, reach, reach}, obstacle.bounds[1]);
    obstacle.distance_is_exact = obstacle.thread_safe = 1;
    call(bevel_world_add_obstacle, world, &obstacle);
    obstacle.user = solid.release(); // the world owns it now
}

// To MoveIt a mesh is its triangles alone, so a needle may start inside an organ's surface.
void addMesh(bevel_world *world, const Shape &shape) {
    const Frame frame = frameOf(shape.pose);
    std::vector<double> vertices(shape.vertices.size());
    for (size_t i = 0; i + 2 < vertices.size(); i += 3)
        store(toWorld(frame, vec(&shape.vertices[i])), &vertices[i]);
    bevel_mesh_def mesh;
    bevel_mesh_def_init(&mesh, sizeof mesh);
    mesh.name = shape.name.c_str();
    mesh.surface_only = 1;
    mesh.vertices = vertices.data();
    mesh.vertex_count = vertices.size() / 3;
    mesh.triangles = shape.triangles.data();
    mesh.triangle_count = shape.triangles.size() / 3;
    if (mesh.triangle_count > 0)
        call(bevel_world_add_mesh, world, &mesh);
}

} // namespace

bool isSameShape(const Shape &a, const Shape &b) {
    return a.kind == b.kind && a.name == b.name && norm(a.half - b.half) == 0 &&
           isSamePose(a.pose, b.pose) && a.vertices == b.vertices && a.triangles == b.triangles;
}

void addObstacle(bevel_world *world, const Shape &shape) {
    const double half[] = {shape.half.x, shape.half.y, shape.half.z};
    try {
        if (shape.kind == Shape::sphere)
            call(bevel_world_add_sphere, world, shape.name.c_str(), shape.pose.position, half[0]);
        else if (shape.kind == Shape::box)
            call(bevel_world_add_box, world, shape.name.c_str(), &shape.pose, half);
        else if (shape.kind == Shape::plane)
            call(bevel_world_add_box, world, shape.name.c_str(), &shape.pose, planeHalfExtents);
        else if (shape.kind == Shape::mesh)
            addMesh(world, shape);
        else
            addSolidOfRevolution(world, shape);
    } catch (const std::invalid_argument &error) {
        throw Refusal(Code::planningFailed, "the object \"" + shape.name + "\": " + error.what());
    }
}

std::vector<Shape> wallsOf(const Shape &box, Vec start, double reach, double radius) {
    const Frame frame = frameOf(box.pose);
    std::vector<Shape> walls;
    for (const auto &[axis, half] : {std::pair(frame.x, box.half.x), std::pair(frame.y, box.half.y),
                                     std::pair(frame.z, box.half.z)}) {
        for (const Vec outward : {axis, -1 * axis}) {
            const double room = half - dot(start - frame.position, outward);
            if (!(room >= 0))
                throw Refusal(Code::invalidRobotState, "the start is outside " + box.name);
            if (room > reach)
                continue;
            double position[3], normal[3];
            store(frame.position + (half + radius) * outward, position);
            store(outward, normal);
            Shape &wall = walls.emplace_back();
            wall.kind = Shape::plane;
            wall.name = "a wall of " + box.name;
            call(bevel_pose_from_direction, position, normal, &wall.pose);
        }
    }
    return walls;
}

} // namespace bevel::plugin
