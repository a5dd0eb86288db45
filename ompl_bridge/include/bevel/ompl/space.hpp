// The needle's own state space, for one query in a Bevel world. Millimetres and radians.
#ifndef BEVEL_OMPL_SPACE_HPP
#define BEVEL_OMPL_SPACE_HPP

#include <bevel/probe.h>
#include <ompl/base/StateSpace.h>

#include <memory>
#include <vector>

namespace bevel {

namespace detail {
class HeldQuery;
}

// The motion between two states is the one arc that joins their poses or, failing that, a biarc,
// within the curvature limit. `distance` is then its length and `interpolate` follows it. Where
// there is no such motion, `distance` exceeds the needle's length and `interpolate` steers toward
// the second position without reaching the second state, so that a tree planner can still grow.
class NeedleSpace : public ompl::base::StateSpace {
public:
    class StateType : public ompl::base::State {
    public:
        bevel_pose pose{{0, 0, 0}, {1, 0, 0, 0}};
        double depth = 0; // the length inserted since the query's start

        // Where the needle went in, if the query has several starts or a start surface. A state
        // of depth 0 is its own entry, and one with a quaternion of zeros has the first start's.
        bevel_pose entry{};
    };

    // Retains the finished world and copies the query. Throws std::invalid_argument if Bevel
    // refuses either.
    NeedleSpace(bevel_world *world, const bevel_query &query);

    bevel_world *getWorld() const;
    const bevel_query &getQuery() const { return query_; }
    const bevel_probe *getProbe() const; // for the first start and the first goal

    // Sets the arcs of the motion and returns their number, or -1 if there is no motion.
    int steer(const ompl::base::State *from, const ompl::base::State *to,
              bevel_arc arcs[BEVEL_MAX_CONNECTION_ARCS]) const;

    double distance(const ompl::base::State *from, const ompl::base::State *to) const override;
    void interpolate(const ompl::base::State *from, const ompl::base::State *to, double t,
                     ompl::base::State *state) const override;

    bool isMetricSpace() const override { return false; }
    bool hasSymmetricDistance() const override { return false; }
    bool hasSymmetricInterpolate() const override { return false; }
    unsigned int getDimension() const override;
    double getMaximumExtent() const override;
    double getMeasure() const override;
    void enforceBounds(ompl::base::State *state) const override;
    bool satisfiesBounds(const ompl::base::State *state) const override;
    bool equalStates(const ompl::base::State *a, const ompl::base::State *b) const override;
    void copyState(ompl::base::State *destination, const ompl::base::State *source) const override;
    ompl::base::State *allocState() const override;
    void freeState(ompl::base::State *state) const override;
    ompl::base::StateSamplerPtr allocDefaultStateSampler() const override;
    void registerProjections() override;
    void sanityChecks() const override;
    void printState(const ompl::base::State *state, std::ostream &out) const override;

    // The values are x y z, qw qx qy qz, depth.
    double *getValueAddressAtIndex(ompl::base::State *state, unsigned int index) const override;
    unsigned int getSerializationLength() const override;
    void serialize(void *bytes, const ompl::base::State *state) const override;
    void deserialize(ompl::base::State *state, const void *bytes) const override;

private:
    friend const detail::HeldQuery &heldQueryOf(const NeedleSpace &space);

    std::shared_ptr<const detail::HeldQuery> held_;
    bevel_query query_{};
};

} // namespace bevel

#endif
