#include <bevel/ompl/space.hpp>

#include "ompl_bridge/errors.hpp"
#include "ompl_bridge/geometry.hpp"
#include "ompl_bridge/needle_state.hpp"

#include <algorithm>
#include <cstring>
#include <ostream>

namespace bevel {

using namespace detail;

namespace {

constexpr unsigned int valueCount = 8, valueBytes = valueCount * sizeof(double);
constexpr double waypointSpacing = 0.5; // what PathGeometric::interpolate() gives, in mm

class Sampler : public ob::StateSampler {
public:
    explicit Sampler(const NeedleSpace *space)
        : StateSampler(space), needle_(*space), query_(space->getQuery()) {}

    void sampleUniform(ob::State *state) override {
        double *q = tip(state).pose.quaternion_wxyz;
        rng_.quaternion(q);
        const std::vector<bevel_pose> &starts = heldQueryOf(needle_).starts();
        tip(state).entry =
            starts[starts.size() > 1 ? rng_.uniformInt(0, static_cast<int>(starts.size()) - 1) : 0];
        store(vec(tip(state).entry.position) + inBall(lengthLeft(query_)),
              tip(state).pose.position);
        tip(state).depth = rng_.uniformReal(0, lengthLeft(query_));
    }

    // Only the states ahead of one are near it.
    void sampleUniformNear(ob::State *state, const ob::State *near, double distance) override {
        const double room = std::max(lengthLeft(query_) - tip(near).depth, 0.0);
        const bevel_arc arc{rng_.uniformReal(-pi, pi), rng_.uniform01() / query_.min_radius,
                            rng_.uniform01() * std::min(distance, room)};
        tip(state).entry = entryOf(needle_, near);
        tip(state).pose = poseAlong(tip(near).pose, &arc, 1);
        tip(state).depth = tip(near).depth + arc.length;
    }

    void sampleGaussian(ob::State *state, const ob::State *mean, double deviation) override {
        sampleUniformNear(state, mean, std::abs(rng_.gaussian(0, deviation)));
    }

private:
    Vec inBall(double radius) {
        std::vector<double> point(3);
        rng_.uniformInBall(radius, point);
        return vec(point.data());
    }

    const NeedleSpace &needle_;
    const bevel_query &query_;
};

class PositionProjection : public ob::ProjectionEvaluator {
public:
    explicit PositionProjection(const NeedleSpace *space)
        : ProjectionEvaluator(space), cell_(space->getQuery().max_length / 20) {}

    unsigned int getDimension() const override { return 3; }
    void defaultCellSizes() override { cellSizes_.assign(3, cell_); }

    void project(const ob::State *state, Eigen::Ref<Eigen::VectorXd> projection) const override {
        for (int axis = 0; axis < 3; axis++)
            projection[axis] = tip(state).pose.position[axis];
    }

private:
    double cell_;
};

double quaternionNorm(const bevel_pose &pose) {
    const auto [w, x, y, z] = pose.quaternion_wxyz;
    return std::sqrt(w * w + x * x + y * y + z * z);
}

} // namespace

NeedleSpace::NeedleSpace(bevel_world *world, const bevel_query &query)
    : held_(std::make_shared<HeldQuery>(world, query)), query_(held_->query()) {
    setName("Needle" + getName());
    longestValidSegmentFraction_ = std::min(waypointSpacing / NeedleSpace::getMaximumExtent(), 0.5);
}

bevel_world *NeedleSpace::getWorld() const {
    return held_->world();
}

const bevel_probe *NeedleSpace::getProbe() const {
    return held_->probe().get();
}

int NeedleSpace::steer(const ob::State *from, const ob::State *to, bevel_arc arcs[2]) const {
    return joinPoses(tip(from).pose, tip(to).pose, query_, arcs);
}

// Three bands, each a needle long: joined poses, positions in reach of one arc, and the rest. A
// nearest-neighbour search then prefers the nodes that can steer to a sample.
double NeedleSpace::distance(const ob::State *from, const ob::State *to) const {
    bevel_arc arcs[2];
    if (const int count = steer(from, to, arcs); count >= 0)
        return lengthOf(arcs, count);
    const double band = query_.max_length;
    const Frame frame = frameOf(tip(from).pose);
    const Vec point = vec(tip(to).pose.position);
    const bevel_arc arc = arcThrough(frame, point);
    if (arc.curvature * query_.min_radius <= 1 && arc.length > 0 && arc.length < band)
        return band + arc.length;
    return 2 * band + std::min(norm(point - frame.position), band);
}

void NeedleSpace::interpolate(const ob::State *from, const ob::State *to, double t,
                              ob::State *state) const {
    if (t <= 0 || t >= 1) {
        copyState(state, t <= 0 ? from : to);
        return;
    }
    bevel_arc arcs[2];
    int count = steer(from, to, arcs);
    double depth = count >= 0 ? t * lengthOf(arcs, count) : t * distance(from, to);
    if (count < 0) {
        count = 1;
        arcs[0] = arcThrough(frameOf(tip(from).pose), vec(tip(to).pose.position));
        arcs[0].curvature = std::min(arcs[0].curvature, 1 / query_.min_radius);
        arcs[0].length = depth = std::min(depth, arcs[0].length);
    }
    tip(state).entry = entryOf(*this, from);
    tip(state).pose = poseAlong(tip(from).pose, arcs, count, depth);
    tip(state).depth = tip(from).depth + depth;
}

unsigned int NeedleSpace::getDimension() const {
    return 6;
}

double NeedleSpace::getMaximumExtent() const {
    return 3 * query_.max_length;
}

double NeedleSpace::getMeasure() const {
    return 4 * pi / 3 * std::pow(lengthLeft(query_), 3) * pi * pi;
}

void NeedleSpace::enforceBounds(ob::State *state) const {
    tip(state).depth = std::clamp(tip(state).depth, 0.0, lengthLeft(query_));
    const double size = quaternionNorm(tip(state).pose);
    for (double &part : tip(state).pose.quaternion_wxyz)
        part = size > 0 ? part / size : 0;
    if (!(size > 0))
        tip(state).pose.quaternion_wxyz[0] = 1;
}

bool NeedleSpace::satisfiesBounds(const ob::State *state) const {
    const double size = quaternionNorm(tip(state).pose), depth = tip(state).depth;
    return size > 0 && std::isfinite(size + norm(vec(tip(state).pose.position))) && depth >= 0 &&
           depth <= lengthLeft(query_) + depthSlack;
}

bool NeedleSpace::equalStates(const ob::State *a, const ob::State *b) const {
    if (held_->hasSeveralEntries() && !isSamePose(entryOf(*this, a), entryOf(*this, b)))
        return false;
    const Frame first = frameOf(tip(a).pose), second = frameOf(tip(b).pose);
    return norm(first.position - second.position) + norm(first.x - second.x) +
               norm(first.z - second.z) + std::abs(tip(a).depth - tip(b).depth) <
           1e-12;
}

void NeedleSpace::copyState(ob::State *destination, const ob::State *source) const {
    tip(destination).pose = tip(source).pose;
    tip(destination).depth = tip(source).depth;
    tip(destination).entry = tip(source).entry;
}

ob::State *NeedleSpace::allocState() const {
    return new StateType;
}

void NeedleSpace::freeState(ob::State *state) const {
    delete state->as<StateType>();
}

ob::StateSamplerPtr NeedleSpace::allocDefaultStateSampler() const {
    return std::make_shared<Sampler>(this);
}

// Once only: space information keeps pointers into the projection, and several may share a space.
void NeedleSpace::registerProjections() {
    if (!hasDefaultProjection())
        registerDefaultProjection(std::make_shared<PositionProjection>(this));
}

// OMPL's checks of interpolation take any two states for joined.
void NeedleSpace::sanityChecks() const {
    StateSpace::sanityChecks(1e-12, 1e-6,
                             STATESPACE_DISTANCE_DIFFERENT_STATES | STATESPACE_DISTANCE_BOUND |
                                 STATESPACE_RESPECT_BOUNDS | STATESPACE_SERIALIZATION);
}

void NeedleSpace::printState(const ob::State *state, std::ostream &out) const {
    out << "NeedleState [";
    for (unsigned int i = 0; state != nullptr && i < valueCount; i++)
        out << (i > 0 ? " " : "") << *StateSpace::getValueAddressAtIndex(state, i);
    out << "]\n";
}

double *NeedleSpace::getValueAddressAtIndex(ob::State *state, unsigned int index) const {
    if (index < 3)
        return &tip(state).pose.position[index];
    if (index < 7)
        return &tip(state).pose.quaternion_wxyz[index - 3];
    return index < valueCount ? &tip(state).depth : nullptr;
}

// The entry follows the values, where it matters.
unsigned int NeedleSpace::getSerializationLength() const {
    return valueBytes + (held_->hasSeveralEntries() ? sizeof(bevel_pose) : 0);
}

void NeedleSpace::serialize(void *bytes, const ob::State *state) const {
    auto *to = static_cast<char *>(bytes);
    std::memcpy(to, &tip(state).pose, sizeof(bevel_pose));
    std::memcpy(to + sizeof(bevel_pose), &tip(state).depth, sizeof(double));
    std::memcpy(to + valueBytes, &tip(state).entry, getSerializationLength() - valueBytes);
}

void NeedleSpace::deserialize(ob::State *state, const void *bytes) const {
    const auto *from = static_cast<const char *>(bytes);
    std::memcpy(&tip(state).pose, from, sizeof(bevel_pose));
    std::memcpy(&tip(state).depth, from + sizeof(bevel_pose), sizeof(double));
    std::memcpy(&tip(state).entry, from + valueBytes, getSerializationLength() - valueBytes);
}

} // namespace bevel
