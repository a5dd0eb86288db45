/* A query made ready for the fast checks. Read-only, but for its first fault, so threads share it.
 */
#ifndef BV_TASK_H
#define BV_TASK_H

#include "planner/kernels/kernels.h"
#include "planner/task/query.h"
#include "planner/world/world.h"

/* Soundness: the fast checks keep this much, in mm, inside the collision rule and the goal's
 * tolerance, so that rounding never gives the certifier a plan that it must turn down. */
#define BV_SAFETY 1e-6

/* Where a failed callback is recorded. The checks then answer "blocked" and "infinite cost", so
 * their callers need look here only between batches, and before they claim anything. */
typedef struct bv_fault {
    atomic_int claimed, status;
    char why[BV_MESSAGE_SIZE];
} bv_fault;

typedef struct bv_task_layer {
    const bv_layer *layer;
    bv_sampler sampler;
    double inflation; /* the task's, and the layer's margin */
    double keep;      /* inflation + the voxel radius: the distance that the centre line keeps */
    double blur; /* how far, in mm, single precision and the layer's slack may misplace a point */
    float deep;  /* a sampler's value under this proves the point blocked, away from the entry */
    double clearing; /* the greatest entry clearing of its masks */
} bv_task_layer;

typedef struct bv_task {
    const bv_world *world;
    const bv_cost *cost; /* the world's, but for bv_task_for_length */
    const bv_kernels *kernels;
    bv_query query;
    bv_frame start;   /* start.position is the origin of bv_points */
    double radius;    /* the least */
    double curvature; /* the most: 1 / radius */
    double length;    /* what is left of the needle at the start */
    double inflation; /* diameter / 2 + the query's margin; each obstacle adds its own */
    double scale; /* mm: the unit of the heuristics' lengths; 1 for the paper's needle in a lung */
    double least_cosine;                /* of the angle to the entry's direction */
    bv_task_layer *layers;              /* one for each of the world's */
    bv_sampler maps[BV_MAX_COST_TERMS]; /* at the index of each BV_COST_MAP term */
    bv_fault *fault;
} bv_task;

/* After a failure it may still be given to bv_task_destroy. */
bv_status bv_task_init(bv_task *task, const bv_world *world, const bv_query *query, bool portable);
void bv_task_destroy(bv_task *task);

/* The same task with length for its cost. It shares the task's memory, and is not destroyed. */
bv_task bv_task_for_length(const bv_task *task);

/* Likewise, with a needle whose radius is less `by` so many mm, which may leave it under 0: for
 * rough routes. `layers` has room for the world's, and must last as long as the result. */
bv_task bv_task_thinner(const bv_task *task, double by, bv_task_layer *layers);

/* BV_OK, or the first fault, whose sentence is then in task->fault->why. */
static inline bv_status bv_task_status(const bv_task *task) {
    return (bv_status)atomic_load_explicit(&task->fault->status, memory_order_acquire);
}

/* Records a fault, unless there is one already. Any thread may call it. */
__attribute__((format(printf, 3, 4))) void bv_task_fail(const bv_task *task, bv_status status,
                                                        const char *format, ...);

static inline void bv_points_set(const bv_task *task, bv_points *points, int index, bv_vec point) {
    points->x[index] = (float)(point.x - task->start.position.x);
    points->y[index] = (float)(point.y - task->start.position.y);
    points->z[index] = (float)(point.z - task->start.position.z);
}

static inline bv_vec bv_points_get(const bv_task *task, const bv_points *points, int index) {
    return bv_add(task->start.position,
                  (bv_vec){points->x[index], points->y[index], points->z[index]});
}

/* The lanes that a kernel touches for `count` points. */
static inline int bv_padded(int count) {
    return (count + BV_WIDEST - 1) / BV_WIDEST * BV_WIDEST;
}

/* Repeats the last of `count` points into the lanes that a kernel also reads. */
static inline void bv_points_pad(bv_points *points, int count) {
    for (int i = count; i < bv_padded(count); i++) {
        points->x[i] = points->x[count - 1];
        points->y[i] = points->y[count - 1];
        points->z[i] = points->z[count - 1];
    }
}

/* Puts `count` points of a curve, at first, first + step, ..., into `points`. */
void bv_task_points(const bv_task *task, const bv_curve *curve, double first, double step,
                    int count, bv_points *points);

#endif
