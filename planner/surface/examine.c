#include "planner/surface/examine.h"

#include "planner/task/collision.h"

/* In mm and radians: far above rounding, BV_SITE_TOLERANCE and BV_AXIS_ERROR. */
#define EDGE 2e-5
#define ANGLE_EDGE 1e-3

enum { MOST_SPLITS = 8 };

/* Replaces each ball's cube with those of its eighths that may meet the goal, if they fit. */
static bool split_cover(bv_examiner *examiner, const bv_goal *goal, double half_side) {
    bv_sphere finer[BV_MOST_COVER_BALLS];
    const double radius = half_side / 2 * sqrt(3.0) + EDGE;
    int count = 0;
    for (int n = 0; n < 8 * examiner->cover_count; n++) {
        const bv_vec side = {n & 1 ? 1 : -1, n & 2 ? 1 : -1, n & 4 ? 1 : -1};
        const bv_vec centre = bv_add_scaled(examiner->cover[n / 8].centre, side, half_side / 2);
        if (bv_goal_distance(goal, centre, NULL) > radius)
            continue;
        if (count == BV_MOST_COVER_BALLS)
            return false;
        finer[count++] = (bv_sphere){centre, radius};
    }
    for (examiner->cover_count = 0; examiner->cover_count < count; examiner->cover_count++)
        examiner->cover[examiner->cover_count] = finer[examiner->cover_count];
    return true;
}

void bv_examiner_init(bv_examiner *examiner, const bv_task *task) {
    const bv_goal *goal = &task->query.goal;
    const bv_sphere outer = bv_goal_outer_ball(goal);
    *examiner = (bv_examiner){.cover = {outer}, .cover_count = 1, .least_lack = INFINITY};
    for (int split = 0; split < MOST_SPLITS && !bv_goal_is_ball(goal); split++)
        if (!split_cover(examiner, goal, outer.radius / (1 << split)))
            break;
}

/* By lemma 2, a plan that is no longer than half a circle starts within asin(chord / 2r) of its
 * chord, and within half of its whole turn. */
static bool may_reach(const bv_task *task, bv_vec site, bv_vec axis, bv_sphere ball) {
    const bv_vec offset = bv_sub(ball.centre, site);
    const double distance = bv_norm(offset), radius = ball.radius + EDGE;
    if (distance <= radius || task->length > BV_PI * task->radius - EDGE)
        return true;
    const double swing = bv_min(asin(bv_min((distance + radius) / (2 * task->radius), 1)),
                                task->length / (2 * task->radius));
    return bv_angle_between(offset, axis) - asin(radius / distance) <=
           task->query.surface.max_angle + bv_min(swing, task->query.max_turn) + ANGLE_EDGE;
}

static double least_length(const bv_examiner *examiner, const bv_task *task, bv_vec site,
                           bv_vec axis, double distance) {
    double least = INFINITY;
    for (int b = 0; b < examiner->cover_count && least > distance; b++) {
        const bv_sphere ball = examiner->cover[b];
        const double gap = bv_distance(site, ball.centre) - ball.radius;
        if (gap < least && may_reach(task, site, axis, ball))
            least = gap;
    }
    return bv_max(least, distance) - EDGE;
}

static bool is_blocked(bv_examiner *examiner, const bv_task *task, size_t site, bv_vec position) {
    const bv_task entering = bv_task_entering(task, position);
    const int obstacle = bv_forbidding_obstacle(&entering, position, EDGE);
    if (obstacle < 0)
        return false;
    const double lack = -bv_nearest_contact(&entering, position, 0).clearance;
    examiner->blocked++;
    if (lack < examiner->least_lack) {
        examiner->least_lack = lack;
        examiner->least_blocked = site;
        examiner->obstacle = obstacle;
    }
    return true;
}

/* A lower bound on the length of a plan from the site. */
static double examine(bv_examiner *examiner, const bv_task *task, const bv_sites *sites,
                      size_t site) {
    const bv_vec position = bv_site_position(sites, site);
    const double distance = bv_goal_distance(&task->query.goal, position, NULL);
    if (distance - EDGE > task->length || is_blocked(examiner, task, site, position))
        return INFINITY;
    const bv_start_cone cone = bv_site_cone(sites, site);
    if (!cone.exists) {
        examiner->without_normal++;
        return INFINITY;
    }
    const double length = least_length(examiner, task, position, cone.axis, distance);
    examiner->out_of_cone += length > task->length;
    return length;
}

void bv_examine_site(bv_examiner *examiner, const bv_task *task, bv_sites *sites, size_t site) {
    const double length = examine(examiner, task, sites, site);
    bv_site *known = &sites->items[site];
    known->examined = true;
    if (bv_task_status(task) == BV_OK)
        known->lower_bound = length > task->length
                                 ? INFINITY
                                 : bv_max(known->lower_bound, length * task->world->cost.floor);
}
