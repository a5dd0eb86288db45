// MoveIt's shapes as Bevel's obstacles.
#ifndef BEVEL_MOVEIT_SHAPES_HPP
#define BEVEL_MOVEIT_SHAPES_HPP

#include "moveit_plugin/core/request.hpp"

#include <bevel/world.h>

namespace bevel::plugin {

bool isSameShape(const Shape &a, const Shape &b);

// Every kind has an exact distance, so plans hold along the whole curve, and proofs apply. Throws
// a Refusal that names a malformed shape.
void addObstacle(bevel_world *world, const Shape &shape);

// Planes that keep the centre of a needle of this `radius` inside a box, for those of its walls
// that are within `reach` of `start`. Throws a Refusal if `start` is outside the box.
std::vector<Shape> wallsOf(const Shape &box, Vec start, double reach, double radius);

} // namespace bevel::plugin

#endif
