// Poses as rigid motions, and as a floating joint's variables.
#ifndef BEVEL_MOVEIT_POSES_HPP
#define BEVEL_MOVEIT_POSES_HPP

#include "moveit_plugin/core/request.hpp"

namespace bevel::plugin {

Vec toWorld(const Frame &frame, Vec local);
Vec toLocal(const Frame &frame, Vec world);

// `inner`, which is given in the frame of `outer`, in the frame that `outer` is given in.
bevel_pose compose(const bevel_pose &outer, const bevel_pose &inner);
bevel_pose inverse(const bevel_pose &pose);

// The tip's pose, with a unit quaternion.
bevel_pose poseOf(const bevel_pose &jointFrame, const JointValues &joint);

// Of the two quaternions that make the same rotation, it takes the one nearer to `near`'s.
JointValues jointValuesOf(const bevel_pose &jointFrame, const bevel_pose &pose,
                          const JointValues &near);

double quaternionNorm(const JointValues &joint);

} // namespace bevel::plugin

#endif
