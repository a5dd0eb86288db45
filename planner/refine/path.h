/* A plan while it is being worked on: not yet valid, perhaps, and of bounded size. */
#ifndef BV_PATH_H
#define BV_PATH_H

#include "planner/task/task.h"

enum { BV_MAX_PATH = 256 };

/* An arc whose bend is a vector in the frame that follows the path without rolling. Unlike rolls
 * and curvatures, these average and perturb smoothly. */
typedef struct bv_link {
    double bend[2];
    double length;
    bool straight; /* held at no bend */
} bv_link;

typedef struct bv_path {
    int count;
    bv_link links[BV_MAX_PATH];
} bv_path;

static inline double bv_link_curvature(const bv_link *link) {
    return sqrt(link->bend[0] * link->bend[0] + link->bend[1] * link->bend[1]);
}

/* Whether the curve bends more than the needle can, beyond a rounding to single precision. */
static inline bool bv_is_too_tight(const bv_task *task, const bv_curve *curve) {
    return curve->curvature > task->curvature * (1 + 1e-6);
}

/* Shortens the bend to at most `curvature`. */
void bv_link_limit(bv_link *link, double curvature);

/* The link that bends toward the world's `direction`, from the unrolled `frame`. */
bv_link bv_link_toward(const bv_frame *frame, bv_vec direction, double curvature, double length);

/* The link's curve from `frame`, which it then moves to the link's end without rolling it.
 * `facing`, if not NULL, gets the curve's normal in the unrolled frame. */
bv_curve bv_link_follow(const bv_link *link, bv_frame *frame, double facing[2]);

void bv_path_copy(bv_path *to, const bv_path *from);
double bv_path_length(const bv_path *path);

/* Arcs whose first is rolled `roll` further than it says. Neighbours are averaged if they are more
 * than a path holds. */
void bv_path_from_arcs(bv_path *path, const bv_arc *arcs, size_t count, double roll);

/* `arcs` has room for BV_MAX_PATH. Equal neighbours become one arc, and a bend above `curvature` is
 * cut down to it. Returns how many there are. */
size_t bv_path_to_arcs(const bv_path *path, double curvature, bv_arc *arcs);

/* The same curve in links of about `length` or less, as far as there is room. None stays held. */
void bv_path_subdivide(bv_path *path, double length);

/* Nearly the same curve, with link `index` and the next as one. */
void bv_path_join(bv_path *path, int index);

/* A path from the task's start that chases a line through `points` to the goal, and bends by at
 * most `curvature`. The points should be no more than a few links apart. */
void bv_path_pursue(const bv_task *task, const bv_vec *points, size_t count, double curvature,
                    bv_path *path);

#endif
