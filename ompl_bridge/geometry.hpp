// Vectors, frames and steering. Eigen would do, at several times the cost of compiling each user.
#ifndef BEVEL_OMPL_GEOMETRY_HPP
#define BEVEL_OMPL_GEOMETRY_HPP

#include <bevel/query.h>

#include <cmath>
#include <cstddef>

namespace bevel::detail {

constexpr double pi = 3.14159265358979323846;

struct Vec {
    double x, y, z;
};

inline Vec vec(const double values[3]) {
    return {values[0], values[1], values[2]};
}
inline Vec operator+(Vec a, Vec b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
}
inline Vec operator-(Vec a, Vec b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
}
inline Vec operator*(double scale, Vec a) {
    return {scale * a.x, scale * a.y, scale * a.z};
}
inline double dot(Vec a, Vec b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}
inline double norm(Vec a) {
    return std::sqrt(dot(a, a));
}

inline void store(Vec a, double values[3]) {
    values[0] = a.x;
    values[1] = a.y;
    values[2] = a.z;
}

struct Frame {
    Vec position, x, y, z;
};

Frame frameOf(const bevel_pose &pose);
double angleBetween(Vec a, Vec b);

// To the last bit.
bool isSamePose(const bevel_pose &a, const bevel_pose &b);

// How far apart the positions and the directions are, together. Rolls may differ.
double mismatch(const bevel_pose &a, const bevel_pose &b);

// The roll that brings `from`'s x axis nearest to `to`'s.
double twist(const Frame &from, const Frame &to);

// The pose turned about its own x (0), y (1) or z (2) axis.
bevel_pose turned(const bevel_pose &pose, int axis, double angle);
bevel_pose shifted(const bevel_pose &pose, Vec offset);
bevel_pose poseAlong(const bevel_pose &start, const bevel_arc *arcs, std::size_t count,
                     double depth = INFINITY);
double lengthOf(const bevel_arc *arcs, std::size_t count);

// The one arc from `from` to `point`, however tight. Its length is infinite for a point dead
// behind.
bevel_arc arcThrough(const Frame &from, Vec point);

// The arc, or else the biarc, that arrives at `to`'s position and direction. Returns the number of
// arcs, or -1 if they would be tighter or longer than the needle allows.
int joinPoses(const bevel_pose &from, const bevel_pose &to, const bevel_query &needle,
              bevel_arc arcs[2]);

// Millimetres outside the goal's ball, plus a weight for each radian outside its cone.
double distanceToGoal(const bevel_pose &pose, const bevel_goal &goal);

inline bool isUncertain(const bevel_query &query) {
    const auto [a, b, c, d, e, f] = query.uncertainty;
    return a + b + c + d + e + f > 0;
}

} // namespace bevel::detail

#endif
