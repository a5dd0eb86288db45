#include "ompl_bridge/geometry.hpp"

#include "ompl_bridge/errors.hpp"

#include <algorithm>

namespace bevel::detail {

namespace {

// How far rounding may have moved a position, in mm, and a direction, in radians.
constexpr double positionNoise = 1e-10, directionNoise = 1e-9;

// Over a shorter chord, the directions tell the curvature better than the positions do.
constexpr double shortChord = 0.01;

constexpr double millimetresPerRadian = 10;

// An arc on the limit comes back from its end points a little above it.
bool fitToLimits(bevel_arc &arc, double maxCurvature, double maxLength) {
    const double overshoot = (arc.curvature - maxCurvature) * arc.length * arc.length / 2;
    if (!(arc.length <= maxLength) || overshoot > positionNoise)
        return false;
    arc.curvature = std::min(arc.curvature, maxCurvature);
    return true;
}

int joinNeighbours(const Frame &from, const Frame &to, double maxCurvature, bevel_arc &arc) {
    const Vec chord = to.position - from.position;
    const double span = norm(chord), turn = angleBetween(from.z, to.z);
    if (norm(chord - span / 2 / std::cos(turn / 2) * (from.z + to.z)) > positionNoise ||
        turn > maxCurvature * span + directionNoise)
        return -1;
    if (span == 0)
        return 0;
    if (turn < 1e-14)
        arc = {twist(from, to), 0, span};
    else
        arc = {std::atan2(dot(to.z, from.y), dot(to.z, from.x)),
               std::min(turn / span, maxCurvature), span};
    return 1;
}

// The biarc whose two tangent lengths are equal.
Vec biarcJoint(const Frame &from, const Frame &to) {
    const Vec chord = to.position - from.position, turn = from.z - to.z;
    const double along = dot(chord, from.z + to.z), squared = dot(chord, chord);
    const double tangent = squared / (along + std::sqrt(along * along + dot(turn, turn) * squared));
    return from.position + 0.5 * (chord + tangent * turn);
}

} // namespace

Frame frameOf(const bevel_pose &pose) {
    const auto [w, x, y, z] = pose.quaternion_wxyz;
    const double s = 2 / (w * w + x * x + y * y + z * z);
    return {vec(pose.position),
            {1 - s * (y * y + z * z), s * (x * y + w * z), s * (x * z - w * y)},
            {s * (x * y - w * z), 1 - s * (x * x + z * z), s * (y * z + w * x)},
            {s * (x * z + w * y), s * (y * z - w * x), 1 - s * (x * x + y * y)}};
}

double angleBetween(Vec a, Vec b) {
    const Vec u = norm(b) * a, v = norm(a) * b;
    return 2 * std::atan2(norm(u - v), norm(u + v));
}

bool isSamePose(const bevel_pose &a, const bevel_pose &b) {
    return std::equal(a.position, a.position + 3, b.position) &&
           std::equal(a.quaternion_wxyz, a.quaternion_wxyz + 4, b.quaternion_wxyz);
}

double mismatch(const bevel_pose &a, const bevel_pose &b) {
    const Frame first = frameOf(a), second = frameOf(b);
    return norm(first.position - second.position) + norm(first.z - second.z);
}

double twist(const Frame &from, const Frame &to) {
    return std::atan2(dot(to.x, from.y), dot(to.x, from.x));
}

bevel_pose turned(const bevel_pose &pose, int axis, double angle) {
    const double c = std::cos(angle / 2), s = std::sin(angle / 2);
    const int i = 1 + axis, j = 1 + (axis + 1) % 3, k = 1 + (axis + 2) % 3;
    const double *q = pose.quaternion_wxyz;
    bevel_pose result = pose;
    result.quaternion_wxyz[0] = c * q[0] - s * q[i];
    result.quaternion_wxyz[i] = c * q[i] + s * q[0];
    result.quaternion_wxyz[j] = c * q[j] + s * q[k];
    result.quaternion_wxyz[k] = c * q[k] - s * q[j];
    return result;
}

bevel_pose shifted(const bevel_pose &pose, Vec offset) {
    bevel_pose result = pose;
    store(vec(pose.position) + offset, result.position);
    return result;
}

bevel_pose poseAlong(const bevel_pose &start, const bevel_arc *arcs, std::size_t count,
                     double depth) {
    bevel_pose pose;
    call(bevel_pose_along, &start, arcs, count, depth, &pose);
    return pose;
}

double lengthOf(const bevel_arc *arcs, std::size_t count) {
    double length = 0;
    for (std::size_t i = 0; i < count; i++)
        length += arcs[i].length;
    return length;
}

bevel_arc arcThrough(const Frame &from, Vec point) {
    const Vec chord = point - from.position;
    const double x = dot(chord, from.x), y = dot(chord, from.y), ahead = dot(chord, from.z);
    const double aside = std::sqrt(x * x + y * y);
    if (aside <= positionNoise)
        return {0, 0, ahead >= 0 ? ahead : INFINITY};
    const double curvature = 2 * aside / dot(chord, chord);
    return {std::atan2(y, x), curvature, 2 * std::atan2(aside, ahead) / curvature};
}

int joinPoses(const bevel_pose &from, const bevel_pose &to, const bevel_query &needle,
              bevel_arc arcs[2]) {
    const double maxCurvature = 1 / needle.min_radius,
                 maxLength = needle.max_length + positionNoise;
    const Frame first = frameOf(from), last = frameOf(to);
    const Vec chord = last.position - first.position;
    const double span = norm(chord);
    if (span < shortChord)
        return joinNeighbours(first, last, maxCurvature, arcs[0]);

    // An arc's end directions mirror each other in its chord.
    const Vec mirrored = 2 * dot(first.z, chord) / (span * span) * chord - first.z;
    if (norm(mirrored - last.z) <= directionNoise + 4 * positionNoise / span) {
        arcs[0] = arcThrough(first, last.position);
        if (arcs[0].curvature == 0)
            arcs[0].roll = twist(first, last);
        return fitToLimits(arcs[0], maxCurvature, maxLength) ? 1 : -1;
    }
    arcs[0] = arcThrough(first, biarcJoint(first, last));
    if (!fitToLimits(arcs[0], maxCurvature, maxLength))
        return -1;
    arcs[1] = arcThrough(frameOf(poseAlong(from, arcs, 1)), last.position);
    if (!fitToLimits(arcs[1], maxCurvature, maxLength - arcs[0].length))
        return -1;
    // Between opposed poses the joint can fall on an end, which hides a reversal.
    return norm(frameOf(poseAlong(from, arcs, 2)).z - last.z) <= 100 * directionNoise ? 2 : -1;
}

double distanceToGoal(const bevel_pose &pose, const bevel_goal &goal) {
    const Vec axis = vec(goal.direction);
    const double outside = norm(vec(pose.position) - vec(goal.position)) - goal.tolerance;
    const double astray =
        norm(axis) > 0 ? angleBetween(frameOf(pose).z, axis) - goal.direction_tolerance : 0;
    return std::max(outside, 0.0) + millimetresPerRadian * std::max(astray, 0.0);
}

} // namespace bevel::detail
