// Bevel aims at balls. These find balls inside the regions of a goal's constraints.
#ifndef BEVEL_MOVEIT_REGIONS_HPP
#define BEVEL_MOVEIT_REGIONS_HPP

#include "moveit_plugin/core/request.hpp"

namespace bevel::plugin {

struct Ball {
    Vec centre;
    double radius;
};

// The largest balls that fit in a region, spread over it and where `query`'s needle can reach it.
// A mesh stands for its convex hull, as in MoveIt. Throws a Refusal for a cone or a plane.
std::vector<Ball> ballsIn(const Shape &region, const bevel_query &query);

// The largest ball inside each pair of one from `first` and one from `second` that meet.
std::vector<Ball> intersect(const std::vector<Ball> &first, const std::vector<Ball> &second);

} // namespace bevel::plugin

#endif
