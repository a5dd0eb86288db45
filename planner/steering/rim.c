#include "planner/steering/rim.h"

#include "planner/steering/statistics.h"
#include "planner/task/forbidden.h"

/* The most voxels to look at, each way along an axis. */
static const double WIDEST = 40;

/* Where the trajectory first gets `distance` from the entry, or else its end. */
static bv_ray crossing(const bv_task *task, const bv_trajectory *trajectory, double distance) {
    const bv_vec entry = task->query.entry_position;
    for (int i = trajectory->first; i < trajectory->last; i++) {
        const bv_leg *leg = &trajectory->legs[i];
        if (bv_distance(leg[1].from.position, entry) >= distance)
            return bv_leg_ray(
                leg, bv_clamp(distance - bv_distance(leg->from.position, entry), 0, leg->length));
    }
    return trajectory->legs[trajectory->last].from;
}

static void consider(bv_rim *rim, const bv_task *task, const bv_voxel_balls *balls, bv_ray at,
                     double band, bv_vec centre) {
    const double beyond = bv_distance(centre, task->query.entry_position) - balls->entry_clearing;
    const double aside = bv_norm(bv_cross(bv_sub(centre, at.position), at.tangent));
    if (fabs(beyond) > band || aside > balls->radius + band)
        return;
    rim->complete &= rim->count < BV_MAX_RIM_VOXELS;
    if (rim->complete)
        rim->voxels[rim->count++] = (bv_rim_voxel){centre, balls->radius, balls->entry_clearing};
}

static void find_in_mask(bv_rim *rim, const bv_task *task, const bv_voxel_balls *balls, bv_ray at,
                         double band) {
    const bv_grid *grid = &balls->mask->grid;
    double middle[3];
    int low[3], high[3];
    bv_vec_store(bv_grid_index(grid, at.position), middle);
    for (int a = 0; a < 3; a++) {
        const double reach = 1.5 * (balls->radius + band) * grid->index_per_mm[a];
        rim->complete &= reach <= WIDEST && fabs(middle[a]) < 1e9;
        if (!rim->complete)
            return;
        low[a] = (int)ceil(middle[a] - reach);
        high[a] = (int)floor(middle[a] + reach);
    }
    for (int k = low[2]; k <= high[2]; k++)
        for (int j = low[1]; j <= high[1]; j++)
            for (int i = low[0]; i <= high[0]; i++)
                if (bv_mask_is_set(balls->mask, i, j, k))
                    consider(rim, task, balls, at, band, bv_grid_centre(grid, i, j, k));
}

void bv_rim_find(bv_rim *rim, const bv_task *task, const bv_trajectory *trajectory, double band) {
    rim->count = 0;
    rim->complete = true;
    for (size_t o = 0; o < bv_voxel_ball_sets(task) && band > 0; o++) {
        const bv_voxel_balls balls = bv_voxel_balls_of(task, o);
        if (balls.entry_clearing > 0)
            find_in_mask(rim, task, &balls, crossing(task, trajectory, balls.entry_clearing), band);
    }
}

/* That two standard normal variables are above a and b: the approximation of Cox and Wermuth
 * (1991), which conditions on the rarer event. */
static double joint_tail(double a, double b, double correlation) {
    const double rarer = bv_max(a, b), tail = bv_normal_tail(rarer);
    if (tail == 0)
        return 0;
    const double mean = exp(-rarer * rarer / 2) / sqrt(2 * BV_PI) / tail;
    return tail * bv_normal_tail((bv_min(a, b) - correlation * mean) /
                                 sqrt(1 - correlation * correlation));
}

double bv_rim_probability(const bv_rim_voxel *voxel, const bv_estimator *estimator,
                          const bv_leg *leg, const bv_span_contact *contact) {
    const bv_vec outward = bv_sub(estimator->entry, voxel->centre);
    const double distance = bv_max(bv_norm(outward), 1e-9);
    const double of_entry = bv_max(bv_estimator_spread(estimator, BV_AT_ENTRY), 1e-9);
    const double of_tip =
        bv_estimator_deviation(estimator, contact->away, leg->bend, contact->depth);
    const double shared = bv_estimator_entry_covariance(estimator) / (of_entry * of_tip);
    const double correlation = -shared * bv_dot(outward, contact->away) / distance;
    return joint_tail((voxel->clearing - distance) / of_entry, contact->clearance / of_tip,
                      bv_clamp(correlation, -0.9, 0.9));
}
