#include "moveit_plugin/core/targets.hpp"

#include "moveit_plugin/core/poses.hpp"
#include "moveit_plugin/core/regions.hpp"

#include <algorithm>

namespace bevel::plugin {

namespace {

// In mm and radians. A tighter goal is aimed at within this, and the last waypoint is then moved
// onto it, which leaves no kink to speak of.
constexpr double finestTolerance = 1e-5;
constexpr double inset = 1 - 1e-6; // keeps rounding from putting a plan's end outside its goal
constexpr size_t mostTargets = 4096;

// An orientation for the tip, and how far its axis may lean from that one's.
struct Cone {
    bevel_pose pose;
    double angle;
};

[[noreturn]] void refuseGoal(const std::string &why) {
    throw Refusal(Code::invalidGoalConstraints, why);
}

// With the roll matched, neither of MoveIt's first two error angles exceeds the lean, as long as
// that is under a right angle.
Cone coneOf(const OrientationConstraint &constraint) {
    const Vec tolerance = constraint.tolerance;
    double angle = std::min(tolerance.x, tolerance.y);
    if (norm(frameOf(constraint.link).z - Vec{0, 0, 1}) > 1e-9)
        angle = std::min(angle, tolerance.z) * 0.9; // the lean now shows in all three angles
    if (std::isnan(norm(tolerance)))
        refuseGoal("an orientation's tolerance is not a number");
    return {compose(constraint.target, inverse(constraint.link)),
            angle >= pi ? pi : std::min(angle, pi / 2)};
}

struct JointIntervals {
    explicit JointIntervals(const Goal &goal) {
        low.fill(-INFINITY);
        high.fill(INFINITY);
        for (const JointConstraint &constraint : goal.joints) {
            const size_t i = constraint.variable;
            if (!(constraint.low <= high.at(i) && constraint.high >= low[i] &&
                  constraint.low <= constraint.high))
                refuseGoal("a goal's joint constraints leave no value for a variable");
            low[i] = std::max(low[i], constraint.low);
            high[i] = std::min(high[i], constraint.high);
        }
    }

    JointValues low, high;
};

// A free axis is cut down to what the needle can reach.
std::optional<Shape> boxOf(const JointIntervals &limits, const Request &request, double reach) {
    double half[3];
    bevel_pose centre = identity;
    bool isLimited = false;
    for (int i = 0; i < 3; i++) {
        const double start = millimetresPerMetre * request.start[i];
        double low = millimetresPerMetre * limits.low[i];
        double high = millimetresPerMetre * limits.high[i];
        isLimited = isLimited || std::isfinite(low) || std::isfinite(high);
        low = std::max(low, std::min(start, high) - reach);
        high = std::min(high, std::max(start, low) + reach);
        centre.position[i] = (low + high) / 2;
        half[i] = (high - low) / 2;
    }
    if (!isLimited)
        return std::nullopt;
    return Shape{Shape::box, "", compose(request.jointFrame, centre), vec(half), {}, {}};
}

// Turning by an angle changes no part of a quaternion by more than half of that angle.
std::optional<Cone> coneOf(const JointIntervals &limits, const Request &request) {
    JointValues middle{};
    int limited = 0, unnamed = 0;
    for (size_t i = 3; i < middle.size(); i++) {
        limited += limits.low[i] > -1 || limits.high[i] < 1 ? 1 : 0;
        unnamed += std::isfinite(limits.low[i] + limits.high[i]) ? 0 : 1;
        middle[i] = (limits.low[i] + limits.high[i]) / 2;
    }
    if (limited == 0)
        return std::nullopt;
    if (unnamed > 0)
        refuseGoal("constrain all of rot_x, rot_y, rot_z and rot_w, or none of them");
    const double size = quaternionNorm(middle);
    double room = INFINITY;
    for (size_t i = 3; i < middle.size(); i++)
        room =
            std::min({room, middle[i] / size - limits.low[i], limits.high[i] - middle[i] / size});
    if (!(size > 0) || room < -finestTolerance)
        refuseGoal("a goal's rot_x, rot_y, rot_z and rot_w are not a unit quaternion");
    return Cone{poseOf(request.jointFrame, middle), 2 * std::max(room, 0.0)};
}

std::optional<Cone> narrowestCone(const Goal &goal, const Request &request) {
    std::vector<Cone> cones;
    cones.reserve(goal.orientations.size() + 1);
    for (const OrientationConstraint &constraint : goal.orientations)
        cones.push_back(coneOf(constraint));
    if (const std::optional<Cone> cone = coneOf(JointIntervals(goal), request))
        cones.push_back(*cone);
    const auto narrowest = std::min_element(
        cones.begin(), cones.end(), [](const Cone &a, const Cone &b) { return a.angle < b.angle; });
    return cones.empty() ? std::nullopt : std::optional(*narrowest);
}

// A point away from the tip swings as the tip leans, so the ball and the cone share its room.
void allowForOffset(Vec point, Ball &ball, std::optional<Cone> &cone) {
    const double arm = norm(point);
    if (arm == 0)
        return;
    if (!cone) {
        ball.radius -= arm;
        if (ball.radius < 0)
            refuseGoal("the constrained point is farther from the tip than its region is wide: "
                       "add an orientation constraint, or constrain the tip itself");
        return;
    }
    const Frame frame = frameOf(cone->pose);
    cone->angle = std::min(cone->angle, ball.radius / (2 * arm));
    ball = {ball.centre - (toWorld(frame, point) - frame.position),
            ball.radius - arm * cone->angle};
}

std::vector<Ball> ballsOf(const Goal &goal, const Request &request, const bevel_query &query,
                          std::optional<Cone> &cone) {
    std::vector<PositionConstraint> positions = goal.positions;
    if (const std::optional<Shape> box = boxOf(JointIntervals(goal), request, query.max_length))
        positions.push_back({{0, 0, 0}, {*box}});
    std::vector<Ball> common{{vec(query.start.position), query.max_length}};
    for (size_t i = 0; i < positions.size() && common.size() <= mostTargets; i++) {
        std::vector<Ball> balls;
        for (const Shape &region : positions[i].regions)
            for (const Ball &ball : ballsIn(region, query))
                allowForOffset(positions[i].point, balls.emplace_back(ball), cone);
        common = i == 0 ? balls : intersect(common, balls);
    }
    return common;
}

bool isMadeOfBalls(const Goal &goal) {
    const auto isBall = [](const Shape &region) { return region.kind == Shape::sphere; };
    return goal.orientations.empty() && goal.joints.empty() && goal.positions.size() == 1 &&
           norm(goal.positions[0].point) == 0 &&
           std::all_of(goal.positions[0].regions.begin(), goal.positions[0].regions.end(), isBall);
}

// Moves a variable that misses its interval by no more than a search's own precision onto it.
JointValues clampedTo(const Goal &goal, JointValues joint) {
    for (const JointConstraint &constraint : goal.joints) {
        double &value = joint[constraint.variable];
        const double inside = std::clamp(value, constraint.low, constraint.high);
        const double unit = constraint.variable < 3 ? millimetresPerMetre : 1;
        if (unit * std::abs(inside - value) <= 2 * finestTolerance)
            value = inside;
    }
    return joint;
}

// No roll; the one that leaves no error about z in a rotation vector; and the same in Euler angles.
std::vector<double> rollsToward(const bevel_pose &end, const std::optional<bevel_pose> &wanted) {
    if (!wanted)
        return {0};
    const bevel_pose error = compose(inverse(*wanted), end);
    const double twist = 2 * std::atan2(error.quaternion_wxyz[3], error.quaternion_wxyz[0]);
    const Frame axes = frameOf(error);
    return {0, std::remainder(-twist, 2 * pi), std::atan2(axes.y.x, axes.x.x)};
}

// The pose on the very centre or axis of a target that is finer than a search can aim at.
bevel_pose settled(bevel_pose pose, const bevel_goal &target,
                   const std::optional<bevel_pose> &wanted) {
    if (target.tolerance <= finestTolerance)
        std::copy_n(target.position, 3, pose.position);
    if (wanted && target.direction_tolerance <= finestTolerance &&
        norm(frameOf(pose).z - frameOf(*wanted).z) <= 2 * finestTolerance) {
        const bevel_pose rolled = turned(*wanted, 2, twist(frameOf(*wanted), frameOf(pose)));
        std::copy_n(rolled.quaternion_wxyz, 4, pose.quaternion_wxyz);
    }
    return pose;
}

} // namespace

Targets::Targets(const Request &request, const bevel_query &query) : request_(request) {
    if (request.goals.empty())
        refuseGoal("the request has no goal");
    for (size_t i = 0; i < request.goals.size(); i++)
        add(i, query);
    if (goals_.empty())
        refuseGoal("no ball was found that lies within all of a goal's constraints");
    if (goals_.size() > mostTargets)
        refuseGoal("the goals make over " + std::to_string(mostTargets) + " balls to aim at");
}

void Targets::add(size_t index, const bevel_query &query) {
    const Goal &goal = request_.goals[index];
    if (goal.positions.empty() && goal.orientations.empty() && goal.joints.empty())
        refuseGoal("a goal has no constraints");
    areWhole_ = areWhole_ && isMadeOfBalls(goal);
    std::optional<Cone> cone = narrowestCone(goal, request_);
    for (const Ball &ball : ballsOf(goal, request_, query, cone)) {
        bevel_goal &target = goals_.emplace_back();
        store(ball.centre, target.position);
        target.tolerance = std::max(inset * ball.radius, finestTolerance);
        if (cone && cone->angle < pi) {
            store(frameOf(cone->pose).z, target.direction);
            target.direction_tolerance = std::max(inset * cone->angle, finestTolerance);
        }
        sources_.push_back({index, cone ? std::optional(cone->pose) : std::nullopt});
    }
}

std::optional<Arrival> Targets::arrive(const bevel_pose &end) const {
    for (size_t i = 0; i < goals_.size(); i++) {
        if (distanceToGoal(end, goals_[i]) > finestTolerance)
            continue;
        const auto &[index, wanted] = sources_[i];
        for (const double roll : rollsToward(end, wanted)) {
            const bevel_pose pose = settled(turned(end, 2, roll), goals_[i], wanted);
            // A constraint on the quaternion's parts accepts only one of its two signs.
            for (const double sign : {1, -1}) {
                JointValues joint = jointValuesOf(request_.jointFrame, pose, request_.start);
                std::for_each(joint.begin() + 3, joint.end(), [&](double &part) { part *= sign; });
                joint = clampedTo(request_.goals[index], joint);
                if (request_.satisfies(index, joint))
                    return Arrival{roll, joint};
            }
        }
    }
    return std::nullopt;
}

} // namespace bevel::plugin
