// A stand-in for MoveIt's state space and validity checker over one floating joint, with the traits
// that its source shows: a type of its own, dimension 7, metres, a quaternion that need only be
// nearly of unit length, and states that remember their validity.
#ifndef BEVEL_TESTS_FLOATING_JOINT_HPP
#define BEVEL_TESTS_FLOATING_JOINT_HPP

#include <ompl/base/StateSpace.h>
#include <ompl/util/Exception.h>

#include <Eigen/Geometry>

#include <optional>

class FloatingJointSpace : public ompl::base::StateSpace {
public:
    using State = ompl::base::State;

    struct StateType : State {
        Eigen::Vector3d position{0, 0, 0};
        Eigen::Quaterniond rotation{1, 0, 0, 0};
        mutable std::optional<bool> validity;
    };

    static StateType &joint(State *state) { return *state->as<StateType>(); }
    static const StateType &joint(const State *state) { return *state->as<StateType>(); }

    // A checker that asks `isFree` only about a state that it has not seen.
    template <typename Test> static auto caching(Test isFree) {
        return [isFree](const State *state) {
            if (!joint(state).validity)
                joint(state).validity = isFree(joint(state).position);
            return *joint(state).validity;
        };
    }

    // x y z qx qy qz qw
    double *getValueAddressAtIndex(State *state, unsigned int index) const override {
        if (index < 3)
            return joint(state).position.data() + index;
        return index < 7 ? joint(state).rotation.coeffs().data() + (index - 3) : nullptr;
    }

    double distance(const State *a, const State *b) const override {
        return (joint(a).position - joint(b).position).norm() +
               joint(a).rotation.angularDistance(joint(b).rotation);
    }

    void interpolate(const State *from, const State *to, double t, State *state) const override {
        joint(state).position = (1 - t) * joint(from).position + t * joint(to).position;
        joint(state).rotation = joint(from).rotation.slerp(t, joint(to).rotation);
        joint(state).validity.reset();
    }

    void copyState(State *destination, const State *source) const override {
        joint(destination).position = joint(source).position;
        joint(destination).rotation = joint(source).rotation;
        joint(destination).validity = joint(source).validity;
    }

    bool satisfiesBounds(const State *state) const override {
        return joint(state).position.cwiseAbs().maxCoeff() <= halfWidth &&
               std::abs(joint(state).rotation.squaredNorm() - 1) < 1.2e-6;
    }

    void enforceBounds(State *state) const override {
        joint(state).position = joint(state).position.cwiseMax(-halfWidth).cwiseMin(halfWidth);
        joint(state).rotation.normalize();
    }

    ompl::base::StateSamplerPtr allocDefaultStateSampler() const override {
        throw ompl::Exception("the stand-in has no sampler, and Bevel needs none");
    }

    bool equalStates(const State *a, const State *b) const override { return distance(a, b) == 0; }
    unsigned int getDimension() const override { return 7; }
    double getMaximumExtent() const override { return 2 * halfWidth * std::sqrt(3) + M_PI; }
    double getMeasure() const override { return std::pow(2 * halfWidth, 3); }
    State *allocState() const override { return new StateType; }
    void freeState(State *state) const override { delete state->as<StateType>(); }

private:
    static constexpr double halfWidth = 0.2;
};

#endif
