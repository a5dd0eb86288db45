// The robot's own geometry, and all that its needle must avoid.
#include "moveit_plugin/core/poses.hpp"
#include "moveit_plugin/ros/reader.hpp"
#include "ompl_bridge/errors.hpp"

#include <geometric_shapes/shape_operations.h>
#include <octomap/OcTree.h>

#include <algorithm>

namespace bevel::plugin {

namespace {

constexpr double halfInMillimetres = millimetresPerMetre / 2;

// A link, or an object attached to one.
struct Body {
    std::string name;
    const moveit::core::LinkModel *link;
    std::vector<shapes::ShapeConstPtr> shapes;
    EigenSTL::vector_Isometry3d poses;
};

std::vector<Body> bodiesOf(const moveit::core::RobotState &state) {
    std::vector<Body> bodies;
    for (const auto *link : state.getRobotModel()->getLinkModelsWithCollisionGeometry()) {
        bodies.push_back({link->getName(), link, link->getShapes(), {}});
        for (const Eigen::Isometry3d &origin : link->getCollisionOriginTransforms())
            bodies.back().poses.push_back(state.getGlobalLinkTransform(link) * origin);
    }
    std::vector<const moveit::core::AttachedBody *> attached;
    state.getAttachedBodies(attached);
    for (const auto *body : attached)
        bodies.push_back({body->getName(), body->getAttachedLink(), body->getShapes(),
                          body->getGlobalCollisionBodyTransforms()});
    return bodies;
}

// Whether an attached object names a link of the robot as one that it may touch.
bool isTouchLink(const moveit::core::RobotState &state, const std::string &link,
                 const std::string &object) {
    return state.getRobotModel()->hasLinkModel(link) && state.hasAttachedBody(object) &&
           state.getAttachedBody(object)->getTouchLinks().count(link) > 0;
}

// How far from the tip a shape reaches, in millimetres.
double reachOf(const shapes::Shape &shape, const Eigen::Isometry3d &onTip) {
    Eigen::Vector3d centre;
    double radius = 0;
    shapes::computeShapeBoundingSphere(&shape, centre, radius);
    return millimetresPerMetre * ((onTip * centre).norm() + radius);
}

// The message defines a plane as ax + by + cz + d = 0, but MoveIt's collision checker takes it for
// ax + by + cz = d. The needle keeps clear of both.
void appendPlanes(const shapes::Plane &plane, const Shape &blank, std::vector<Shape> &list) {
    const double normal[] = {plane.a, plane.b, plane.c};
    for (const double d : {plane.d, -plane.d}) {
        double position[3];
        store(millimetresPerMetre * d / dot(vec(normal), vec(normal)) * vec(normal), position);
        bevel_pose local;
        call(bevel_pose_from_direction, position, normal, &local);
        list.push_back({Shape::plane, blank.name, compose(blank.pose, local), {0, 0, 0}, {}, {}});
    }
}

void appendCells(const octomap::OcTree &tree, const Shape &blank, std::vector<Shape> &list) {
    for (auto leaf = tree.begin_leafs(), end = tree.end_leafs(); leaf != end; ++leaf) {
        if (!tree.isNodeOccupied(*leaf))
            continue;
        bevel_pose local = identity;
        store(millimetresPerMetre * Vec{leaf.getX(), leaf.getY(), leaf.getZ()}, local.position);
        const double half = halfInMillimetres * leaf.getSize();
        list.push_back(
            {Shape::box, blank.name, compose(blank.pose, local), {half, half, half}, {}, {}});
    }
}

template <typename Round> Vec halfExtentsOf(const shapes::Shape &shape) {
    const auto &round = static_cast<const Round &>(shape);
    return halfInMillimetres * Vec{2 * round.radius, 2 * round.radius, round.length};
}

} // namespace

void appendShapes(const shapes::Shape &shape, const std::string &name, const bevel_pose &pose,
                  std::vector<Shape> &list) {
    Shape made{Shape::sphere, name, pose, {0, 0, 0}, {}, {}};
    switch (shape.type) {
    case shapes::SPHERE:
        made.half.x = millimetresPerMetre * static_cast<const shapes::Sphere &>(shape).radius;
        break;
    case shapes::BOX:
        made.kind = Shape::box;
        made.half = halfInMillimetres * vec(static_cast<const shapes::Box &>(shape).size);
        break;
    case shapes::CYLINDER:
        made.kind = Shape::cylinder;
        made.half = halfExtentsOf<shapes::Cylinder>(shape);
        break;
    case shapes::CONE:
        made.kind = Shape::cone;
        made.half = halfExtentsOf<shapes::Cone>(shape);
        break;
    case shapes::MESH: {
        const auto &mesh = static_cast<const shapes::Mesh &>(shape);
        made.kind = Shape::mesh;
        made.vertices.assign(mesh.vertices, mesh.vertices + size_t{3} * mesh.vertex_count);
        made.triangles.assign(mesh.triangles, mesh.triangles + size_t{3} * mesh.triangle_count);
        for (double &coordinate : made.vertices)
            coordinate *= millimetresPerMetre;
        break;
    }
    case shapes::PLANE:
        return appendPlanes(static_cast<const shapes::Plane &>(shape), made, list);
    case shapes::OCTREE:
        if (const auto &tree = static_cast<const shapes::OcTree &>(shape).octree)
            appendCells(*tree, made, list);
        return;
    default:
        throw Refusal(Code::planningFailed, "\"" + name + "\" has a shape of an unknown kind");
    }
    list.push_back(std::move(made));
}

// What moves with the joint makes the needle's width, and the rest of the robot is in its way.
void Reader::readRobot(Request &request) {
    const std::vector<Body> bodies = bodiesOf(rest_);
    const collision_detection::CollisionEnv &checker = *scene_.getCollisionEnv();
    double padded = 0;
    for (const Body &body : bodies) {
        if (!moves(body.link))
            continue;
        movingBodies_.push_back(body.name);
        for (size_t i = 0; i < body.shapes.size(); i++) {
            const std::unique_ptr<shapes::Shape> grown(body.shapes[i]->clone());
            grown->scaleAndPadd(checker.getLinkScale(body.link->getName()),
                                checker.getLinkPadding(body.link->getName()));
            const Eigen::Isometry3d onTip = toTip_ * body.poses[i];
            request.radius = std::max(request.radius, reachOf(*body.shapes[i], onTip));
            padded = std::max(padded, reachOf(*grown, onTip));
        }
    }
    request.padding = std::max(padded - request.radius, 0.0);
    if (movingBodies_.empty())
        movingBodies_.push_back(joint_->getChildLinkModel()->getName());
    for (const Body &body : bodies)
        for (size_t i = 0; !moves(body.link) && !mayTouch(body.name) && i < body.shapes.size(); i++)
            appendShapes(*body.shapes[i], body.name, inWorld(body.poses[i]), request.obstacles);
}

void Reader::readObjects(Request &request) const {
    for (const auto &[name, object] : *scene_.getWorld())
        for (size_t i = 0; !mayTouch(name) && i < object->shapes_.size(); i++)
            appendShapes(*object->shapes_[i], name, inWorld(object->global_shape_poses_[i]),
                         request.obstacles);
}

void Reader::readWorkspace(Request &request) const {
    const auto &workspace = message_.workspace_parameters;
    const Eigen::Vector3d low(workspace.min_corner.x, workspace.min_corner.y,
                              workspace.min_corner.z);
    const Eigen::Vector3d high(workspace.max_corner.x, workspace.max_corner.y,
                               workspace.max_corner.z);
    if (low.isZero(0) && high.isZero(0))
        return;
    const Eigen::Isometry3d centre =
        frameNamed(workspace.header.frame_id) * Eigen::Translation3d((low + high) / 2);
    const Eigen::Vector3d half = halfInMillimetres * (high - low);
    request.workspace.push_back(
        {Shape::box, "the workspace", inWorld(centre), vec(half.data()), {}, {}});
}

// Only if every moving body always may: a conditional entry is taken for a refusal.
bool Reader::mayTouch(const std::string &name) const {
    return std::all_of(movingBodies_.begin(), movingBodies_.end(), [&](const std::string &body) {
        collision_detection::AllowedCollision::Type type;
        return isTouchLink(rest_, body, name) || isTouchLink(rest_, name, body) ||
               (scene_.getAllowedCollisionMatrix().getAllowedCollision(body, name, type) &&
                type == collision_detection::AllowedCollision::ALWAYS);
    });
}

} // namespace bevel::plugin
