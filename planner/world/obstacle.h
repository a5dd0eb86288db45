/* One row of a world's table of obstacles. Only world/, task/ and verify/ look at its kind. */
#ifndef BV_OBSTACLE_H
#define BV_OBSTACLE_H

#include "planner/world/bvh.h"
#include "planner/world/mask.h"
#include "planner/world/shape.h"

/* A caller's obstacle; see bevel_obstacle. Poses are passed as `const bv_pose *`. */
typedef struct bv_custom {
    void *user;
    void (*destroy)(void *user);
    int (*distance)(void *user, const double *points, size_t count, double *distances);
    int (*capsule)(void *user, const double *capsules, size_t count, uint8_t *is_free);
    int (*is_free)(void *user, const bv_pose *poses, size_t count, uint8_t *is_free);
    double step;
    bool exact, thread_safe;
    bool bounded; /* the obstacle lies within `bounds` */
    bv_aabb bounds;
} bv_custom;

/* Shapes and distance callbacks are the solids: the obstacles that have a distance function. */
typedef enum bv_obstacle_kind {
    BV_OBSTACLE_MASK,
    BV_OBSTACLE_SHAPE,
    BV_OBSTACLE_DISTANCE,
    BV_OBSTACLE_YES_NO
} bv_obstacle_kind;

typedef struct bv_obstacle {
    bv_obstacle_kind kind;
    char *name;
    double margin;         /* mm, added to the query's */
    double entry_clearing; /* mm: a mask's voxels this near the entry are dropped */
    union {
        const bv_mask *mask;
        bv_shape shape;
        bv_custom custom; /* of the last two kinds */
    };
} bv_obstacle;

/* The caller's functions behind an obstacle, or NULL if it has none. */
static inline const bv_custom *bv_obstacle_callbacks(const bv_obstacle *obstacle) {
    switch (obstacle->kind) {
    case BV_OBSTACLE_DISTANCE:
    case BV_OBSTACLE_YES_NO:
        return &obstacle->custom;
    case BV_OBSTACLE_MASK:
    case BV_OBSTACLE_SHAPE:
        break;
    }
    return NULL;
}

/* A ball, as a query may lay it over the world. */
static inline bv_obstacle bv_ball_obstacle(bv_sphere ball) {
    const bv_shape shape = {.frame = bv_frame_toward(ball.centre, (bv_vec){0, 0, 1}),
                            .radius = ball.radius};
    return (bv_obstacle){.kind = BV_OBSTACLE_SHAPE, .shape = shape};
}

#endif
