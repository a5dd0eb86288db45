#include "planner/task/goal_edge.h"

#include <stdlib.h>

/* Past these, the goal's own cover has to do. A ball and its part of the hierarchy take 200 bytes.
 */
enum { MOST_OFFSETS = 8192, MOST_BALLS = 20000, BYTES_PER_BALL = 200 };

/* A box is split at most this often, and one voxel's boxes number at most this many. Leaving an
 * unset voxel out of a list only keeps more boxes. */
enum { MOST_SPLITS = 7, MOST_BOXES = 3000, MOST_LISTED = 48 };

enum { WORK_PER_STEP = 150000 };

/* Soundness, in mm: far above rounding and the certifier's allowance. */
#define ROUNDING 1e-6

typedef struct bv_voxel_offset {
    int i, j, k;
    bv_vec step;
    double length;
} bv_voxel_offset;

static bv_vec axis_of(const bv_grid *grid, int axis) {
    return (bv_vec){grid->to_world[0][axis], grid->to_world[1][axis], grid->to_world[2][axis]};
}

static int nearer_first(const void *first, const void *second) {
    const bv_voxel_offset *a = first, *b = second;
    if (a->length != b->length)
        return a->length < b->length ? -1 : 1;
    return a->k != b->k ? a->k - b->k : a->j != b->j ? a->j - b->j : a->i - b->i;
}

/* Leaves none if there would be too many. */
static bv_status list_offsets(bv_goal_edge *edge, const bv_goal *goal, bv_ledger *ledger) {
    const bv_grid *grid = &goal->mask->unset.grid;
    const double depth = goal->mask->depth + goal->deeper;
    const double reach = bv_max(depth, grid->voxel_radius) + grid->voxel_radius + ROUNDING;
    double span[3], total = 1;
    for (int a = 0; a < 3; a++) {
        span[a] = floor(reach * grid->index_per_mm[a]);
        total *= 2 * span[a] + 1;
    }
    bv_status status = BV_OK;
    if (total <= MOST_OFFSETS &&
        bv_ledger_available(ledger) > (size_t)4 * MOST_BALLS * BYTES_PER_BALL)
        edge->offsets = bv_allocate(ledger, (size_t)total, sizeof *edge->offsets, &status);
    if (!edge->offsets)
        return status;
    for (int k = -(int)span[2]; k <= span[2]; k++)
        for (int j = -(int)span[1]; j <= span[1]; j++)
            for (int i = -(int)span[0]; i <= span[0]; i++) {
                const bv_vec step =
                    bv_add_scaled(bv_add_scaled(bv_scale(axis_of(grid, 0), i), axis_of(grid, 1), j),
                                  axis_of(grid, 2), k);
                if (bv_norm(step) <= reach)
                    edge->offsets[edge->offset_count++] =
                        (bv_voxel_offset){i, j, k, step, bv_norm(step)};
            }
    qsort(edge->offsets, edge->offset_count, sizeof *edge->offsets, nearer_first);
    return BV_OK;
}

/* The search of one set voxel for points that are deep enough. Points are from its centre. */
typedef struct voxel_search {
    bv_vec half_axes[3];
    double radius, depth;
    int boxes;
    size_t work;
} voxel_search;

static bv_vec corner_of(const voxel_search *s, bv_vec centre, int corner, double share) {
    for (int a = 0; a < 3; a++)
        centre = bv_add_scaled(centre, s->half_axes[a], corner >> a & 1 ? share : -share);
    return centre;
}

/* False only if all of the box, which is `share` of the voxel's width, is too near an unset centre.
 */
static bool may_be_deep(voxel_search *s, bv_vec centre, int splits, const bv_vec *unset,
                        int count) {
    const double share = 1.0 / (1 << splits), radius = share * s->radius;
    bv_vec near[MOST_LISTED];
    int near_count = 0;
    bool is_deep = true;
    for (int u = 0; u < count; u++) {
        const bv_vec offset = bv_sub(centre, unset[u]);
        const double square = bv_dot(offset, offset);
        const double swing = fabs(bv_dot(offset, s->half_axes[0])) +
                             fabs(bv_dot(offset, s->half_axes[1])) +
                             fabs(bv_dot(offset, s->half_axes[2]));
        s->work += 8;
        if (square + 2 * share * swing + radius * radius < s->depth * s->depth)
            return false;
        is_deep &= square >= s->depth * s->depth;
        if (square - 2 * share * swing < s->depth * s->depth)
            near[near_count++] = unset[u];
    }
    if (is_deep || splits == MOST_SPLITS || ++s->boxes > MOST_BOXES / 8)
        return true;
    for (int corner = 0; corner < 8; corner++)
        if (may_be_deep(s, corner_of(s, centre, corner, share / 2), splits + 1, near, near_count))
            return true;
    return false;
}

/* A ball round those eighths of the voxel that may hold a point of the goal; of radius 0 if none.
 */
static bv_sphere cover_voxel(voxel_search *s, const bv_vec *unset, int count) {
    bv_vec kept[8];
    bv_sphere ball = {{0, 0, 0}, 0};
    int kept_count = 0;
    for (int corner = 0; corner < 8; corner++) {
        kept[kept_count] = corner_of(s, ball.centre, corner, 0.5);
        kept_count += may_be_deep(s, kept[kept_count], 1, unset, count);
    }
    for (int n = 0; n < kept_count; n++)
        ball.centre = bv_add_scaled(ball.centre, kept[n], 1.0 / kept_count);
    for (int n = 0; n < kept_count; n++)
        ball.radius =
            bv_max(ball.radius, bv_distance(ball.centre, kept[n]) + s->radius / 2 + ROUNDING);
    return ball;
}

static bv_status add_voxel(bv_goal_edge *edge, const bv_goal *goal, const int at[3], size_t *work) {
    const bv_mask *mask = &goal->mask->unset;
    voxel_search s = {.radius = mask->grid.voxel_radius,
                      .depth = bv_max(goal->mask->depth + goal->deeper - ROUNDING, 0)};
    bv_vec unset[MOST_LISTED];
    int count = 0;
    for (size_t n = 0; n < edge->offset_count && count < MOST_LISTED; n++) {
        const bv_voxel_offset *offset = &edge->offsets[n];
        *work += 3;
        if (!bv_mask_is_set(mask, at[0] + offset->i, at[1] + offset->j, at[2] + offset->k))
            continue;
        if (offset->length + s.radius < s.depth)
            return BV_OK;
        unset[count++] = offset->step;
    }
    /* A voxel with no unset one near it lies within the goal, and off its edge. */
    if (count == 0)
        return BV_OK;
    for (int a = 0; a < 3; a++)
        s.half_axes[a] = bv_scale(axis_of(&mask->grid, a), 0.5);
    bv_sphere ball = cover_voxel(&s, unset, count);
    ball.centre = bv_add(ball.centre, bv_grid_centre(&mask->grid, at[0], at[1], at[2]));
    *work += s.work;
    return ball.radius > 0 ? bv_sphere_tree_add(&edge->own, ball) : BV_OK;
}

static bv_status add_rows(bv_goal_edge *edge, const bv_goal *goal, size_t *work) {
    const bv_mask *mask = &goal->mask->unset;
    const size_t down = (size_t)mask->grid.shape[1], rows = down * (size_t)mask->grid.shape[2];
    const size_t stop = *work + WORK_PER_STEP;
    bv_status status = BV_OK;
    for (; edge->next_row < rows && *work < stop && status == BV_OK; edge->next_row++) {
        int at[3] = {0, (int)(edge->next_row % down), (int)(edge->next_row / down)};
        for (; at[0] < mask->grid.shape[0] && status == BV_OK; at[0]++, *work += 2)
            if (!bv_mask_is_set(mask, at[0], at[1], at[2]))
                status = add_voxel(edge, goal, at, work);
    }
    if (edge->own.count > MOST_BALLS)
        edge->cover = &goal->mask->cover;
    if (edge->cover || edge->next_row < rows || status != BV_OK)
        return status;
    *work += 500 * edge->own.count;
    edge->cover = &edge->own;
    return bv_sphere_tree_index(&edge->own);
}

bv_status bv_goal_edge_advance(bv_goal_edge *edge, const bv_goal *goal, bv_ledger *ledger,
                               size_t *work) {
    if (!goal->mask) {
        const bv_status status = bv_sphere_tree_add(&edge->own, bv_goal_outer_ball(goal));
        edge->cover = &edge->own;
        return status == BV_OK ? bv_sphere_tree_index(&edge->own) : status;
    }
    const bv_status status = edge->offsets ? BV_OK : list_offsets(edge, goal, ledger);
    if (edge->offsets)
        return add_rows(edge, goal, work);
    edge->cover = &goal->mask->cover;
    return status;
}

void bv_goal_edge_destroy(bv_goal_edge *edge) {
    bv_sphere_tree_destroy(&edge->own);
    bv_release(edge->offsets);
    *edge = (bv_goal_edge){0};
}

/* From outside, the nearest point of the goal is on its edge. */
double bv_goal_edge_distance(const bv_goal_edge *edge, const bv_goal *goal, bv_vec point) {
    const bv_sphere *ball = bv_sphere_tree_nearest(edge->cover, point, -1);
    const double distance = bv_goal_distance(goal, point, NULL);
    return distance > 0 && ball ? bv_max(distance, bv_distance(point, ball->centre) - ball->radius)
                                : distance;
}
