#include "planner/world/sphere_tree.h"

#include "planner/base/memory.h"

bv_status bv_sphere_tree_add(bv_sphere_tree *set, bv_sphere ball) {
    bv_status status = BV_OK;
    bv_sphere *balls =
        bv_grow(NULL, set->balls, &set->capacity, set->count + 1, sizeof *balls, &status);
    if (balls) {
        set->balls = balls;
        balls[set->count++] = ball;
    }
    return status;
}

static bv_aabb bounds_of_ball(const void *context, size_t item) {
    const bv_sphere *ball = (const bv_sphere *)context + item;
    return bv_aabb_grown((bv_aabb){ball->centre, ball->centre}, ball->radius);
}

bv_status bv_sphere_tree_index(bv_sphere_tree *set) {
    bv_bvh_destroy(&set->tree);
    return bv_bvh_build(&set->tree, set->count, bounds_of_ball, set->balls);
}

void bv_sphere_tree_destroy(bv_sphere_tree *set) {
    bv_bvh_destroy(&set->tree);
    bv_release(set->balls);
    *set = (bv_sphere_tree){0};
}

const bv_sphere *bv_sphere_tree_nearest(const bv_sphere_tree *set, bv_vec point,
                                        double least_radius) {
    const bv_sphere *nearest = NULL;
    double least = INFINITY;
    bv_bvh_walk walk;
    bv_bvh_start(&walk, &set->tree, point);
    for (ptrdiff_t item; (item = bv_bvh_next(&walk, least)) >= 0;) {
        const bv_sphere *ball = &set->balls[item];
        const double distance = bv_distance(point, ball->centre) - ball->radius;
        if (distance < least && ball->radius > least_radius) {
            least = distance;
            nearest = ball;
        }
    }
    return nearest;
}
