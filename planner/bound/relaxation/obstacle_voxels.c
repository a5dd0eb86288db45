#include "planner/bound/relaxation/obstacle_voxels.h"

#include "planner/bound/tolerances.h"

enum { WORK_PER_CALL = 100000 };

#define FIRST_COLUMN 0x0101010101010101ULL
#define LAST_COLUMN 0x8080808080808080ULL

typedef struct gathering {
    bv_obstacle_voxels *voxels;
    const bv_task *task;
    const bv_goal_frame *frame;
    const bv_mask *mask;
    bv_ledger *ledger;
    double keep, entry_clearing;
    int low[3], count[3]; /* of the bricks to look at */
} gathering;

/* Whether a plan can come within `reach` of a point. */
static bool is_near(const bv_goal_frame *frame, bv_vec point, double reach) {
    const double via = bv_norm(point) + bv_distance(point, frame->goal);
    return via <= frame->length + frame->tolerance + 2 * reach && point.z >= -reach &&
           point.z <= bv_goal_end(frame) + reach;
}

static void choose_bricks(gathering *g) {
    const bv_goal_frame *frame = g->frame;
    const bv_grid *grid = &g->mask->grid;
    double middle[3];
    const bv_vec halfway = bv_from_goal_frame(frame, bv_scale(frame->goal, 0.5));
    bv_vec_store(bv_grid_index(grid, halfway), middle);
    for (int a = 0; a < 3; a++) {
        const double span =
            ((frame->length + frame->tolerance) / 2 + g->keep) * grid->index_per_mm[a];
        const double end = g->mask->bricks[a] + 1;
        g->low[a] = (int)bv_clamp(floor((middle[a] - span) / BV_BRICK), -1, end);
        g->count[a] = (int)bv_clamp(floor((middle[a] + span) / BV_BRICK) + 1, -1, end) - g->low[a];
    }
}

static const uint64_t *slices(const bv_mask *mask, int x, int y, int z) {
    return mask->store[bv_mask_brick(mask, x, y, z)].slice;
}

/* The voxels of one slice of a brick whose six neighbours are all set. */
static uint64_t buried(const bv_mask *mask, const int b[3], int k) {
    const uint64_t *own = slices(mask, b[0], b[1], b[2]);
    const uint64_t left = slices(mask, b[0] - 1, b[1], b[2])[k] & LAST_COLUMN;
    const uint64_t right = slices(mask, b[0] + 1, b[1], b[2])[k] & FIRST_COLUMN;
    return ((own[k] << 1 & ~FIRST_COLUMN) | left >> 7) &
           ((own[k] >> 1 & ~LAST_COLUMN) | right << 7) &
           (own[k] << 8 | slices(mask, b[0], b[1] - 1, b[2])[k] >> 56) &
           (own[k] >> 8 | slices(mask, b[0], b[1] + 1, b[2])[k] << 56) &
           (k > 0 ? own[k - 1] : slices(mask, b[0], b[1], b[2] - 1)[BV_BRICK - 1]) &
           (k < BV_BRICK - 1 ? own[k + 1] : slices(mask, b[0], b[1], b[2] + 1)[0]);
}

static bv_status add_voxel(gathering *g, bv_vec centre, bool is_buried) {
    const double clearing = g->entry_clearing;
    const double from_entry = bv_distance(centre, g->task->query.entry_position);
    /* The entry clearing lays bare the voxels round it. */
    if ((clearing > 0 && from_entry < clearing + BV_PROOF_SLACK) ||
        (is_buried && from_entry > clearing + 2 * g->mask->grid.voxel_radius))
        return BV_OK;
    const bv_vec p = bv_to_goal_frame(g->frame, centre);
    if (!is_near(g->frame, p, g->keep))
        return BV_OK;
    bv_voxel_bin *bin = &g->voxels->bins[bv_voxel_bin_at(g->frame, p.z)];
    bv_status status = BV_OK;
    if (bin->count == bin->capacity) {
        bv_voxel_ball *balls =
            bv_grow(g->ledger, bin->balls, &bin->capacity, bin->count + 64, sizeof *balls, &status);
        if (!balls)
            return status;
        bin->balls = balls;
    }
    const double radius = g->keep - BV_PROOF_SLACK * (1 + bv_norm(p) + g->keep);
    bin->balls[bin->count++] = (bv_voxel_ball){(float)p.x, (float)p.y, (float)p.z, (float)radius};
    return BV_OK;
}

static bv_status add_brick(gathering *g, const int b[3], size_t *work) {
    const bv_mask *mask = g->mask;
    *work += 5;
    if (bv_mask_brick(mask, b[0], b[1], b[2]) == BV_EMPTY_BRICK)
        return BV_OK;
    const int i = b[0] * BV_BRICK, j = b[1] * BV_BRICK, k = b[2] * BV_BRICK;
    const bv_vec middle = bv_grid_centre(&mask->grid, i + 4, j + 4, k + 4);
    const double radius = BV_BRICK * mask->grid.voxel_radius;
    *work += 30;
    if (!is_near(g->frame, bv_to_goal_frame(g->frame, middle), radius + g->keep))
        return BV_OK;
    const bool at_entry = bv_distance(middle, g->task->query.entry_position) <
                          g->entry_clearing + radius + 2 * mask->grid.voxel_radius;
    bv_status status = BV_OK;
    for (int slice = 0; slice < BV_BRICK; slice++) {
        const uint64_t hidden = buried(mask, b, slice);
        uint64_t set = slices(mask, b[0], b[1], b[2])[slice] & (at_entry ? ~0ULL : ~hidden);
        for (*work += 30; set && status == BV_OK; set &= set - 1, *work += 30) {
            const int bit = __builtin_ctzll(set);
            const bv_vec centre =
                bv_grid_centre(&mask->grid, i + bit % BV_BRICK, j + bit / BV_BRICK, k + slice);
            status = add_voxel(g, centre, hidden >> bit & 1);
        }
    }
    return status;
}

bv_status bv_obstacle_voxels_gather(bv_obstacle_voxels *voxels, const bv_task *task,
                                    const bv_goal_frame *frame, bv_ledger *ledger, size_t *work) {
    const bv_voxel_balls balls = bv_voxel_balls_of(task, voxels->mask);
    gathering g = {voxels, task, frame, balls.mask, ledger, balls.radius, balls.entry_clearing,
                   {0},    {0}};
    voxels->widest = bv_max(voxels->widest, g.keep);
    choose_bricks(&g);
    const size_t across = (size_t)g.count[0], slice = across * (size_t)g.count[1];
    const size_t total = slice * (size_t)g.count[2], stop = *work + WORK_PER_CALL;
    bv_status status = BV_OK;
    for (; voxels->brick < total && *work < stop && status == BV_OK; voxels->brick++) {
        const size_t n = voxels->brick;
        const int b[3] = {g.low[0] + (int)(n % across), g.low[1] + (int)(n % slice / across),
                          g.low[2] + (int)(n / slice)};
        status = add_brick(&g, b, work);
    }
    if (voxels->brick == total) {
        voxels->brick = 0;
        voxels->mask++;
    }
    return status;
}

void bv_obstacle_voxels_destroy(bv_obstacle_voxels *voxels) {
    for (int i = 0; i < BV_VOXEL_BINS; i++)
        bv_release(voxels->bins[i].balls);
}
