/* Preparing a goal mask: its boundary voxels, and then an octree's worth of balls in and round it.
 */
#include "planner/world/goal_mask.h"

#include "planner/base/memory.h"

#include <stdlib.h>

/* Tuning. The mask's surface is cut into about this many cubes, and a goal too thin to show at that
 * size into smaller ones, up to a limit. */
enum { SURFACE_CUBES = 400, MOST_CUBES = 4000, MOST_REFINEMENTS = 8 };

/* Tuning, as a share of a cube's side: an inner ball that adds less than this to a wider one is
 * dropped, since the optimiser slides better over wide ones. */
#define LEAST_ADDITION 0.12

/* Soundness, in mm: what the balls allow for rounding, even 1e6 mm from the origin. */
#define ROUNDING 1e-7

#define FIRST_COLUMN 0x0101010101010101ULL
#define LAST_COLUMN 0x8080808080808080ULL

/* The box of bricks that hold a set voxel. False if there is none. */
static bool find_bricks(const bv_mask *mask, int first[3], int last[3]) {
    for (int a = 0; a < 3; a++) {
        first[a] = mask->bricks[a];
        last[a] = -1;
    }
    for (int slot = 0; slot < bv_mask_slots(mask); slot++) {
        if (mask->table[slot] == BV_EMPTY_BRICK)
            continue;
        for (int a = 0, rest = slot; a < 3; rest /= mask->bricks[a++]) {
            const int at = rest % mask->bricks[a];
            first[a] = at < first[a] ? at : first[a];
            last[a] = at > last[a] ? at : last[a];
        }
    }
    return last[0] >= 0;
}

static bv_status copy_complement(bv_mask *unset, const bv_mask *mask, char *why) {
    int first[3], last[3], corner[3], shape[3];
    if (!find_bricks(mask, first, last))
        return bv_fail(why, BV_BAD_ARGUMENT, "%s: the goal's mask has no set voxel", mask->name);
    for (int a = 0; a < 3; a++) {
        corner[a] = first[a] * BV_BRICK;
        shape[a] = (last[a] - first[a] + 1) * BV_BRICK;
    }
    const bv_grid grid = bv_grid_window(&mask->grid, corner, shape);
    bv_status status = bv_mask_init(unset, &grid, mask->name);
    unset->beyond = true;
    int slot = 0;
    for (int z = first[2]; z <= last[2]; z++)
        for (int y = first[1]; y <= last[1]; y++)
            for (int x = first[0]; x <= last[0] && status == BV_OK; x++) {
                bv_brick_bits bits = mask->store[bv_mask_brick(mask, x, y, z)];
                for (int k = 0; k < BV_BRICK; k++)
                    bits.slice[k] = ~bits.slice[k];
                status = bv_mask_put(unset, slot++, &bits);
            }
    return status;
}

/* Slice k, counted over the whole grid, of the column of bricks (x, y), with `flip` toggled. */
static uint64_t slice_of(const bv_mask *mask, int x, int y, int k, uint64_t flip) {
    return mask->store[bv_mask_brick(mask, x, y, k >> 3)].slice[k & 7] ^ flip;
}

/* That slice, with each voxel also set if one of its 26 neighbours is. */
static uint64_t dilated_slice(const bv_mask *mask, int x, int y, int k, uint64_t flip) {
    uint64_t rows[3] = {0};
    for (int dz = -1; dz <= 1; dz++)
        for (int dy = -1; dy <= 1; dy++) {
            const uint64_t own = slice_of(mask, x, y + dy, k + dz, flip);
            rows[dy + 1] |= own | (own << 1 & ~FIRST_COLUMN) | (own >> 1 & ~LAST_COLUMN) |
                            (slice_of(mask, x - 1, y + dy, k + dz, flip) & LAST_COLUMN) >> 7 |
                            (slice_of(mask, x + 1, y + dy, k + dz, flip) & FIRST_COLUMN) << 7;
        }
    return rows[1] | rows[1] << 8 | rows[1] >> 8 | rows[0] >> 56 | rows[2] << 56;
}

/* The voxels of `mask`, toggled by `flip`, that touch one which is not. */
static bv_status find_boundary(const bv_mask *mask, uint64_t flip, bv_sphere_tree *centres) {
    bv_status status = BV_OK;
    for (int k = -1; k <= mask->grid.shape[2]; k++)
        for (int y = -1; y <= mask->bricks[1]; y++)
            for (int x = -1; x <= mask->bricks[0]; x++) {
                uint64_t left = slice_of(mask, x, y, k, flip);
                left &= left ? dilated_slice(mask, x, y, k, ~flip) : 0;
                for (; left && status == BV_OK; left &= left - 1) {
                    const int bit = __builtin_ctzll(left);
                    const bv_vec centre = bv_grid_centre(&mask->grid, x * BV_BRICK + bit % BV_BRICK,
                                                         y * BV_BRICK + bit / BV_BRICK, k);
                    status = bv_sphere_tree_add(centres, (bv_sphere){centre, 0});
                }
            }
    return status == BV_OK ? bv_sphere_tree_index(centres) : status;
}

/* Covers the part of the goal within a cube, by cubes no wider than `side` along its edge. */
static bv_status cover_cube(bv_goal_mask *goal, bv_vec centre, double half, double side) {
    const double distance = bv_goal_mask_voxel_distance(goal, 0, centre, NULL);
    const double radius = half * sqrt(3) + ROUNDING;
    if (distance > radius)
        return BV_OK;
    bv_status status = BV_OK;
    if (-distance > 100 * ROUNDING)
        status = bv_sphere_tree_add(&goal->inner, (bv_sphere){centre, -distance - ROUNDING});
    if (status == BV_OK && (-distance >= radius || 2 * half <= side))
        return bv_sphere_tree_add(&goal->cover, (bv_sphere){centre, radius});
    for (int corner = 0; corner < 8 && status == BV_OK; corner++) {
        const bv_vec way = {corner & 1 ? 1 : -1, corner & 2 ? 1 : -1, corner & 4 ? 1 : -1};
        status = cover_cube(goal, bv_add_scaled(centre, way, half / 2), half / 2, side);
    }
    return status;
}

static double widest_radius(const bv_sphere_tree *set) {
    double widest = 0;
    for (size_t i = 0; i < set->count; i++)
        widest = bv_max(widest, set->balls[i].radius);
    return widest;
}

/* Fills `cover` and `inner`, and returns the side of the smallest cubes in *side. */
static bv_status cover_goal(bv_goal_mask *goal, double *side) {
    const bv_grid *grid = &goal->unset.grid;
    const bv_aabb box = goal->unset_boundary.tree.nodes->box;
    const bv_vec size = bv_sub(box.high, box.low), centre = bv_add_scaled(box.low, size, 0.5);
    const double face = pow(grid->spacing[0] * grid->spacing[1] * grid->spacing[2], 2. / 3);
    *side = sqrt(face * (double)goal->set_boundary.count / SURFACE_CUBES);
    double half = *side / 2;
    while (2 * half < bv_max(size.x, bv_max(size.y, size.z)) + 2 * grid->voxel_radius)
        half *= 2;
    for (int refinement = 0;; refinement++, *side /= 2) {
        goal->cover.count = goal->inner.count = 0;
        const bv_status status = cover_cube(goal, centre, half, *side);
        if (status != BV_OK || widest_radius(&goal->inner) >= *side ||
            goal->cover.count > (goal->inner.count ? MOST_CUBES / 4 : 16 * MOST_CUBES) ||
            refinement == MOST_REFINEMENTS)
            return status;
    }
}

/* Ties go by position, so that the order is the same under every C library. */
static int wider_first(const void *first, const void *second) {
    const bv_sphere *a = first, *b = second;
    const double keys[4] = {b->radius - a->radius, a->centre.x - b->centre.x,
                            a->centre.y - b->centre.y, a->centre.z - b->centre.z};
    for (int i = 0; i < 4; i++)
        if (keys[i] != 0)
            return keys[i] < 0 ? -1 : 1;
    return 0;
}

static bv_status drop_needless_balls(bv_sphere_tree *inner, double side) {
    qsort(inner->balls, inner->count, sizeof *inner->balls, wider_first);
    size_t kept = 0;
    for (size_t i = 0; i < inner->count; i++) {
        const bv_sphere ball = inner->balls[i];
        size_t wider = 0;
        while (wider < kept && bv_distance(ball.centre, inner->balls[wider].centre) + ball.radius >
                                   inner->balls[wider].radius + LEAST_ADDITION * side)
            wider++;
        if (wider == kept)
            inner->balls[kept++] = ball;
    }
    inner->count = kept;
    return bv_sphere_tree_index(inner);
}

static bv_sphere enclosing_ball(const bv_sphere_tree *set) {
    const bv_aabb box = set->tree.nodes->box;
    bv_sphere ball = {bv_scale(bv_add(box.low, box.high), 0.5), 0};
    for (size_t i = 0; i < set->count; i++)
        ball.radius = bv_max(ball.radius, bv_distance(ball.centre, set->balls[i].centre) +
                                              set->balls[i].radius + ROUNDING);
    return ball;
}

/* Finds a depth that would do, from the balls within the mask itself. */
static bv_status refuse_depth(bv_goal_mask *goal, const char *name, char *why) {
    const double depth = goal->depth;
    double side = 0, deepest = 0;
    goal->depth = 0;
    const bv_status status = cover_goal(goal, &side);
    if (status != BV_OK)
        return status;
    for (size_t i = 0; i < goal->inner.count; i++) {
        const bv_vec centre = goal->inner.balls[i].centre;
        const bv_sphere *unset = bv_sphere_tree_nearest(&goal->unset_boundary, centre, -1);
        deepest = bv_max(deepest, bv_distance(centre, unset->centre));
    }
    return bv_fail(why, BV_BAD_ARGUMENT,
                   "%s: no voxel of the goal's mask is %g mm from every unset one: lower the "
                   "goal's depth, to %.1f mm or less",
                   name, depth, floor(10 * deepest - 0.01) / 10);
}

static bv_status prepare(bv_goal_mask *goal, const bv_mask *mask, char *why) {
    double side = 0;
    bv_status status = copy_complement(&goal->unset, mask, why);
    if (status == BV_OK)
        status = find_boundary(&goal->unset, 0, &goal->unset_boundary);
    if (status == BV_OK)
        status = find_boundary(&goal->unset, UINT64_MAX, &goal->set_boundary);
    if (status == BV_OK)
        status = cover_goal(goal, &side);
    if (status == BV_OK && goal->inner.count == 0)
        return refuse_depth(goal, mask->name, why);
    if (status == BV_OK)
        status = drop_needless_balls(&goal->inner, side);
    if (status == BV_OK)
        status = bv_sphere_tree_index(&goal->cover);
    if (status == BV_OK)
        goal->outer = enclosing_ball(&goal->cover);
    return status;
}

bv_status bv_goal_mask_create(const bv_mask *mask, double depth, bv_goal_mask **goal, char *why) {
    bv_status status = BV_OK;
    *goal = bv_allocate_zeroed(NULL, 1, sizeof **goal, &status);
    if (!*goal)
        return status;
    (*goal)->depth = depth;
    status = prepare(*goal, mask, why);
    if (status != BV_OK) {
        bv_goal_mask_destroy(*goal);
        *goal = NULL;
    }
    return status;
}

void bv_goal_mask_destroy(bv_goal_mask *goal) {
    if (!goal)
        return;
    bv_mask_destroy(&goal->unset);
    bv_sphere_tree_destroy(&goal->cover);
    bv_sphere_tree_destroy(&goal->inner);
    bv_sphere_tree_destroy(&goal->set_boundary);
    bv_sphere_tree_destroy(&goal->unset_boundary);
    bv_release(goal);
}
