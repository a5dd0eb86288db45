/* Why no site of a surface has a plan. */
#include "planner/surface/surface_bound.h"

#include "planner/task/remedy.h"

static double nearest_distance(const bv_task *task, const bv_sites *sites) {
    double least = INFINITY;
    /* Neighbouring sites are a voxel apart, so a few tell it well enough for a message. */
    for (size_t s = 0; s < sites->count; s += 1 + sites->count / 4096) {
        least =
            bv_min(least, bv_goal_distance(&task->query.goal, bv_site_position(sites, s), NULL));
    }
    return least;
}

void bv_refute_surface(const bv_surface_bound *bound, const bv_sites *sites, bv_run *run) {
    const bv_examiner *found = &bound->examiner;
    const bv_potential *potential = &bound->potential;
    const bv_task *task = &run->task;
    const char *surface = sites->surface->mask->name;
    char remedy[BV_REMEDY_SIZE];
    if (potential->nodes.table && potential->nodes.last_obstacle >= 0 && !potential->meets_goal) {
        bv_goal_remedy(task, potential->nodes.last_obstacle, remedy);
        bv_run_refute(run, "all of the goal that is in reach is inside, or too close to, '%s'%s",
                      bv_obstacle_name(task->world, potential->nodes.last_obstacle), remedy);
    } else if (potential->nodes.table && potential->nodes.last_obstacle >= 0) {
        bv_run_refute(run,
                      "every way from the surface of %s to the goal is closed or too long; the "
                      "last to close is blocked by '%s'",
                      surface, bv_obstacle_name(task->world, potential->nodes.last_obstacle));
    } else if (found->blocked > 0 && found->blocked >= found->out_of_cone) {
        const bv_task entering =
            bv_task_entering(task, bv_site_position(sites, found->least_blocked));
        bv_start_remedy(&entering, entering.query.entry_position, found->obstacle, remedy);
        bv_run_refute(run,
                      "every site on %s that could reach the goal is inside, or too close to, an "
                      "obstacle; the best is too close to '%s'%s",
                      surface, bv_obstacle_name(task->world, found->obstacle), remedy);
    } else if (found->out_of_cone > 0) {
        bv_run_refute(run,
                      "from no free site on %s can the needle turn to the goal: its least radius "
                      "and max_angle_deg allow no curve that gets there",
                      surface);
    } else if (found->without_normal > 0) {
        bv_run_refute(run, "the surface of %s has no normal near the goal: raise `smoothing`",
                      surface);
    } else {
        bv_run_refute(run,
                      "the goal is out of the needle's reach: it is about %.0f mm from the nearest "
                      "site on %s, and the needle is under %.0f mm long",
                      nearest_distance(task, sites), surface, floor(task->length) + 1);
    }
}
