#include "moveit_plugin/core/poses.hpp"

namespace bevel::plugin {

Vec toWorld(const Frame &frame, Vec local) {
    return frame.position + local.x * frame.x + local.y * frame.y + local.z * frame.z;
}

Vec toLocal(const Frame &frame, Vec world) {
    const Vec offset = world - frame.position;
    return {dot(offset, frame.x), dot(offset, frame.y), dot(offset, frame.z)};
}

bevel_pose compose(const bevel_pose &outer, const bevel_pose &inner) {
    const auto [a, b, c, d] = outer.quaternion_wxyz;
    const auto [w, x, y, z] = inner.quaternion_wxyz;
    bevel_pose pose{{},
                    {a * w - b * x - c * y - d * z, a * x + b * w + c * z - d * y,
                     a * y - b * z + c * w + d * x, a * z + b * y - c * x + d * w}};
    store(toWorld(frameOf(outer), vec(inner.position)), pose.position);
    return pose;
}

bevel_pose inverse(const bevel_pose &pose) {
    const auto [w, x, y, z] = pose.quaternion_wxyz;
    bevel_pose result{{}, {w, -x, -y, -z}};
    store(toLocal(frameOf(pose), {0, 0, 0}), result.position);
    return result;
}

double quaternionNorm(const JointValues &joint) {
    return std::hypot(norm(vec(&joint[3])), joint[6]);
}

bevel_pose poseOf(const bevel_pose &jointFrame, const JointValues &joint) {
    const double size = quaternionNorm(joint);
    bevel_pose local{{}, {joint[6] / size, joint[3] / size, joint[4] / size, joint[5] / size}};
    store(millimetresPerMetre * vec(joint.data()), local.position);
    return compose(jointFrame, local);
}

JointValues jointValuesOf(const bevel_pose &jointFrame, const bevel_pose &pose,
                          const JointValues &near) {
    const bevel_pose local = compose(inverse(jointFrame), pose);
    const auto [w, x, y, z] = local.quaternion_wxyz;
    JointValues joint{0, 0, 0, x, y, z, w};
    store(1 / millimetresPerMetre * vec(local.position), joint.data());
    const double alike = dot(vec(&joint[3]), vec(&near[3])) + w * near[6];
    const double size = std::copysign(quaternionNorm(joint), alike);
    for (std::size_t i = 3; i < joint.size(); i++)
        joint[i] /= size;
    return joint;
}

} // namespace bevel::plugin
