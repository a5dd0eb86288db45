#include "planner/surface/examine.h"

#include "planner/potential/least_density.h"
#include "planner/task/collision.h"

/* In mm and radians: far above rounding, BV_SITE_TOLERANCE and BV_AXIS_ERROR. */
#define EDGE 2e-5
#define ANGLE_EDGE 1e-3

/* Tuning, in voxels of the finest map: a cone is weighed in such steps, until it is this wide. */
#define CONE_STEP 0.7
#define WIDEST_CONE 3.5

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

/* A search of the goal's edge for the nearest ball that the needle can turn to. */
typedef struct edge_search {
    const bv_task *task;
    const bv_sphere_tree *cover;
    bv_vec site, axis;
    double least;
    double enough; /* no ball is nearer than this */
} edge_search;

static void search_node(edge_search *s, uint32_t index) {
    const bv_bvh_node *nodes = s->cover->tree.nodes, *node = &nodes[index];
    const bv_sphere ball = node->second
                               ? (bv_sphere){bv_scale(bv_add(node->box.low, node->box.high), 0.5),
                                             bv_distance(node->box.low, node->box.high) / 2}
                               : s->cover->balls[node->item];
    const double gap = bv_max(bv_distance(s->site, ball.centre) - ball.radius,
                              sqrt(bv_aabb_squared_distance(&node->box, s->site)));
    if (gap >= s->least || s->least <= s->enough || !may_reach(s->task, s->site, s->axis, ball))
        return;
    if (!node->second) {
        s->least = gap;
        return;
    }
    const bool is_first_nearer = bv_aabb_squared_distance(&nodes[index + 1].box, s->site) <
                                 bv_aabb_squared_distance(&nodes[node->second].box, s->site);
    search_node(s, is_first_nearer ? index + 1 : node->second);
    search_node(s, is_first_nearer ? node->second : index + 1);
}

/* A plan from outside the goal passes through its edge. */
static double least_length(const bv_examiner *examiner, const bv_task *task, bv_vec site,
                           bv_vec axis, double distance) {
    edge_search search = {task, examiner->edge.cover, site, axis, INFINITY, distance};
    if (distance <= EDGE || search.cover->count == 0)
        return 0;
    search_node(&search, 0);
    return bv_max(search.least, distance) - EDGE;
}

static bool is_blocked(bv_examiner *examiner, const bv_task *task, size_t site, bv_vec position) {
    const bv_task entering = bv_task_entering(task, position);
    const int obstacle = bv_forbidding_obstacle(&entering, position, EDGE);
    if (obstacle < 0)
        return false;
    const double lack = -bv_nearest_contact(&entering, position, 0).clearance;
    examiner->blocked++;
    if (examiner->blocked == 1 || lack < examiner->least_lack) {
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
    const double distance = bv_goal_edge_distance(&examiner->edge, &task->query.goal, position);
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

static void raise_to_length(const bv_task *task, bv_site *site, double length) {
    site->stage = BV_SITE_MEASURED;
    if (bv_task_status(task) == BV_OK)
        site->lower_bound = length > task->length
                                ? INFINITY
                                : bv_max(site->lower_bound, length * task->world->cost.floor);
}

void bv_measure_site(const bv_examiner *examiner, const bv_task *task, bv_sites *sites,
                     size_t site) {
    const bv_vec position = bv_site_position(sites, site);
    raise_to_length(task, &sites->items[site],
                    bv_goal_edge_distance(&examiner->edge, &task->query.goal, position) - EDGE);
}

void bv_examine_site(bv_examiner *examiner, const bv_task *task, bv_sites *sites, size_t site) {
    const double length = examine(examiner, task, sites, site);
    raise_to_length(task, &sites->items[site], length);
    sites->items[site].least_length = (float)(length * (1 - 1e-6));
    sites->items[site].stage = BV_SITE_EXAMINED;
}

/* A length t along a plan is within t sin(a) + t^2 / 2r of the point t cos(a) along the axis of a
 * cone of half-angle a, if that is no more than a right angle, and else within t of the site. */
void bv_weigh_cone(const bv_task *task, bv_sites *sites, size_t site, size_t *work) {
    const bv_cost *cost = &task->world->cost;
    bv_site *known = &sites->items[site];
    const bv_vec position = bv_site_position(sites, site), axis = bv_site_cone(sites, site).axis;
    const double angle = bv_min(task->query.surface.max_angle + ANGLE_EDGE, BV_PI / 2);
    const double along = cos(angle), aside = sin(angle);
    double sum = 0, from = 0;
    while (from < known->least_length && isfinite(cost->finest_voxel)) {
        const double to = bv_min(from + CONE_STEP * cost->finest_voxel, known->least_length);
        const double radius =
            to * aside + to * to * task->curvature / 2 + (to - from) * along / 2 + EDGE;
        if (radius > WIDEST_CONE * cost->finest_voxel)
            break;
        const bv_box_shape box = bv_box_round_ball(cost, radius);
        const bv_vec centre = bv_add_scaled(position, axis, (from + to) * along / 2);
        sum += (to - from) * bv_least_density(task, &box, centre, work).least;
        from = to;
    }
    known->stage = BV_SITE_WEIGHED;
    if (bv_task_status(task) == BV_OK)
        known->lower_bound =
            bv_max(known->lower_bound, sum + (known->least_length - from) * cost->floor);
}
