#include "planner/task/remedy.h"

#include "planner/task/collision.h"
#include "planner/task/forbidden.h"

#include <stdio.h>
#include <string.h>

/* Radians: the steepest entry, from the wall's normal, that a suggested clearing allows for. */
#define STEEPEST_ENTRY (BV_PI / 3)

/* A number in tenths, as text that reads the same in every locale. */
typedef struct tenths {
    char text[24];
} tenths;

static tenths rounded_up(double value) {
    const long count = (long)ceil(bv_min(value, 1e9) * 10);
    tenths written;
    snprintf(written.text, sizeof written.text, "%ld.%ld", count / 10, count % 10);
    return written;
}

static bool is_mask(const bv_task *task, int obstacle) {
    return (size_t)obstacle < bv_voxel_ball_sets(task);
}

/* A needle that leaves a flat wall at an angle a to its normal passes the rim of a clearing c at a
 * distance of c cos(a). A voxel's radius more allows for a rough wall. */
static double sufficient_clearing(const bv_task *task, const bv_voxel_balls *balls) {
    const bv_surface *surface = &task->query.surface;
    const double angle = surface->mask && !surface->airway
                             ? bv_min(surface->max_angle, STEEPEST_ENTRY)
                             : STEEPEST_ENTRY;
    return balls->radius / cos(angle) + balls->mask->grid.voxel_radius;
}

/* From a surface, the needle surely does not enter through some other mask without a clearing. */
static bool may_be_pierced(const bv_task *task, const bv_voxel_balls *balls) {
    const bv_mask *surface = task->query.surface.mask;
    return !surface || balls->entry_clearing > 0 || balls->mask->beyond ||
           strcmp(balls->mask->name, surface->name) == 0;
}

void bv_start_remedy(const bv_task *task, bv_vec start, int obstacle, char text[BV_REMEDY_SIZE]) {
    const bv_contact contact = bv_nearest_contact(task, start, 0);
    const int used = snprintf(text, BV_REMEDY_SIZE, ": it lacks %s mm of clearance",
                              rounded_up(-contact.clearance).text);
    if (!is_mask(task, obstacle) || task->query.inserted > 0)
        return;
    const bv_voxel_balls balls = bv_voxel_balls_of(task, (size_t)obstacle);
    if (!may_be_pierced(task, &balls))
        return;
    snprintf(text + used, BV_REMEDY_SIZE - (size_t)used,
             ". If the needle enters through that mask, raise its entry_clearing from %s mm: %s "
             "frees the start, and %s lets the needle leave the wall",
             rounded_up(balls.entry_clearing).text, rounded_up(balls.radius + 1e-3).text,
             rounded_up(sufficient_clearing(task, &balls)).text);
}

void bv_goal_remedy(const bv_task *task, int obstacle, char text[BV_REMEDY_SIZE]) {
    const bv_goal *goal = &task->query.goal;
    const bv_vec middle = bv_goal_inner_ball(goal, bv_goal_outer_ball(goal).centre).centre;
    const bv_mask *mask =
        is_mask(task, obstacle) ? bv_voxel_balls_of(task, (size_t)obstacle).mask : NULL;
    text[0] = '\0';
    if (!mask || !mask->beyond)
        return;
    const bv_vec index = bv_grid_index(&mask->grid, middle);
    const double far = BV_BRICK * 1e6;
    if (bv_mask_is_set(mask, (int)bv_clamp(round(index.x), -far, far),
                       (int)bv_clamp(round(index.y), -far, far),
                       (int)bv_clamp(round(index.z), -far, far)))
        snprintf(text, BV_REMEDY_SIZE,
                 ". The goal lies in no `inside` mask: if the organ's mask leaves the target out, "
                 "add the target's mask to `inside`");
}
