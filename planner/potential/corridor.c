#include "planner/potential/corridor.h"

#include "planner/task/collision.h"
#include "planner/task/forbidden.h"

/* In mm: far above rounding and the tolerance of a site, so that a plan on the edge is never left
 * out. */
#define EDGE 1e-4

#define MOST_BLOCKS 4e6

bv_corridor bv_corridor_of(const bv_task *task, bv_starts starts, const bv_goal_edge *edge,
                           double limit) {
    bv_corridor c = {.task = task,
                     .starts = starts,
                     .edge = edge,
                     .limit = limit,
                     .ceiling = BV_OVERSHOOT * (isfinite(limit) ? limit : task->length + EDGE),
                     .goal = bv_goal_outer_ball(&task->query.goal),
                     .length = bv_min(limit / task->world->cost.floor, task->length) + EDGE};
    c.starts.ball.radius += EDGE;
    /* A curve is within half its length of an end, and by lemma 3 within the sagitta of its chord.
     */
    const double r = task->radius;
    const double chord = bv_min(c.length, bv_distance(c.starts.ball.centre, c.goal.centre) +
                                              c.starts.ball.radius + c.goal.radius);
    const double deviation =
        c.length <= BV_PI * r && chord < 2 * r ? r - sqrt(r * r - chord * chord / 4) : c.length / 2;
    c.width = bv_max(c.starts.ball.radius, c.goal.radius) + deviation + EDGE;
    return c;
}

double bv_corridor_cell_size(const bv_corridor *c, double cells) {
    const double span = bv_distance(c->starts.ball.centre, c->goal.centre);
    const double tube = c->width * c->width * (span + 4 * c->width / 3);
    const double reach = c->length + c->goal.radius;
    return cbrt(BV_PI * bv_min(tube, 4 * reach * reach * reach / 3) / cells);
}

/* The first cost map whose axes are at right angles, or nearly, if there is one. */
static const bv_grid *grid_to_follow(const bv_cost *cost) {
    for (size_t t = 0; t < cost->term_count; t++)
        if (cost->terms[t].kind == BV_COST_MAP &&
            cost->terms[t].map.field.grid.least_stretch > 0.98)
            return &cost->terms[t].map.field.grid;
    return NULL;
}

/* Cells that are whole multiples or fractions of a map's voxels meet the fewest of them. */
static void choose_axes(bv_corridor *c, double size) {
    const bv_cost *cost = &c->task->world->cost;
    const bv_grid *map = grid_to_follow(cost);
    const bv_vec goal = c->goal.centre;
    double affine[3][4] = {{size, 0, 0, goal.x}, {0, size, 0, goal.y}, {0, 0, size, goal.z}};
    for (int a = 0; map && a < 3; a++) {
        const double voxels = size / map->spacing[a];
        const double scale = voxels > 1 ? floor(voxels) : 1 / round(1 / voxels);
        for (int row = 0; row < 3; row++)
            affine[row][a] = map->to_world[row][a] * scale;
        affine[a][3] = map->to_world[a][3];
    }
    bv_grid_init(&c->grid, (int[]){0, 0, 0}, (const double(*)[4])affine);
    c->cell = bv_box_shape_of(cost, &c->grid);
    c->cell.radius += EDGE;
}

bool bv_corridor_cut(bv_corridor *c, double size) {
    choose_axes(c, size);
    double from[3], to[3], total = 1;
    int first[3], shape[3];
    bv_vec_store(bv_grid_index(&c->grid, c->starts.ball.centre), from);
    bv_vec_store(bv_grid_index(&c->grid, c->goal.centre), to);
    /* Two more blocks on each side are closed throughout, so no node needs a test of its index. */
    for (int a = 0; a < 3; a++) {
        const double pad = (c->width + c->cell.radius) * c->grid.index_per_mm[a];
        const double low = floor((bv_min(from[a], to[a]) - pad) / BV_BLOCK) - 2;
        const double count = ceil((bv_max(from[a], to[a]) + pad) / BV_BLOCK) + 2 - low;
        total *= count;
        if (!(total <= MOST_BLOCKS && fabs(low) < 1e8))
            return false;
        c->blocks[a] = (int)count;
        first[a] = BV_BLOCK * (int)low;
        shape[a] = BV_BLOCK * c->blocks[a];
    }
    c->grid = bv_grid_window(&c->grid, first, shape);
    return true;
}

/* The point that is `offset` cells up each axis from the lowest node of one of a block's cells. */
static bv_vec point_of(const bv_corridor *c, const int at[3], unsigned cell, double offset) {
    const unsigned i = cell % BV_BLOCK, j = cell / BV_BLOCK % BV_BLOCK;
    const unsigned k = cell / (BV_BLOCK * BV_BLOCK);
    return bv_affine_apply(c->grid.to_world,
                           (bv_vec){at[0] * BV_BLOCK + offset + i, at[1] * BV_BLOCK + offset + j,
                                    at[2] * BV_BLOCK + offset + k});
}

/* Whether a plan may enter the ball, whose centre is at least `to_goal` from the goal. */
static bool may_enter(const bv_corridor *c, bv_vec centre, double radius, double to_goal) {
    const bv_vec axis = bv_sub(c->goal.centre, c->starts.ball.centre);
    const bv_vec offset = bv_sub(centre, c->starts.ball.centre);
    const double share = bv_clamp(bv_dot(offset, axis) / (bv_dot(axis, axis) + 1e-30), 0, 1);
    const double to_start = bv_max(bv_norm(offset) - c->starts.ball.radius - radius, 0);
    return bv_norm(bv_add_scaled(offset, axis, -share)) <= c->width + radius &&
           to_start + bv_max(to_goal - radius, 0) <= c->length;
}

static bv_sphere ball_of_block(const bv_corridor *c, const int at[3]) {
    return (bv_sphere){point_of(c, at, 0, BV_BLOCK / 2.0), BV_BLOCK * c->cell.radius};
}

static uint64_t cells_meeting(const bv_corridor *c, const int at[3], bv_sphere ball) {
    double centre[3], gaps[3][BV_BLOCK];
    bv_vec_store(bv_grid_index(&c->grid, ball.centre), centre);
    for (int n = 0; n < 3 * BV_BLOCK; n++) {
        const int a = n / BV_BLOCK, cell = n % BV_BLOCK;
        const double middle = at[a] * BV_BLOCK + cell + 0.5;
        const double gap = bv_max(fabs(centre[a] - middle) - 0.5, 0) * c->grid.spacing[a];
        gaps[a][cell] = gap * gap * c->grid.least_stretch;
    }
    const double reach = (ball.radius + EDGE) * (ball.radius + EDGE);
    uint64_t cells = 0;
    for (int row = 0; row < BV_BLOCK * BV_BLOCK; row++) {
        const double left = reach - gaps[2][row / BV_BLOCK] - gaps[1][row % BV_BLOCK];
        for (int i = 0; i < BV_BLOCK && left >= 0; i++)
            cells |= (uint64_t)(gaps[0][i] <= left) << (row * BV_BLOCK + i);
    }
    return cells;
}

uint64_t bv_cells_at_goal(const bv_corridor *c, const int at[3], size_t *work) {
    const bv_sphere around = ball_of_block(c, at);
    *work += 25;
    if (bv_distance(around.centre, c->goal.centre) > c->goal.radius + around.radius ||
        !may_enter(c, around.centre, around.radius, 0))
        return 0;
    uint64_t cells = 0;
    bv_bvh_walk walk;
    bv_bvh_start(&walk, &c->edge->cover->tree, around.centre);
    for (ptrdiff_t item; (item = bv_bvh_next(&walk, around.radius)) >= 0; *work += 60)
        cells |= cells_meeting(c, at, c->edge->cover->balls[item]);
    /* Cells that are much smaller than the goal's voxels can tell its edge better than its cover.
     */
    const bv_goal *goal = &c->task->query.goal;
    const bool is_fine = c->cell.radius < 0.4 * bv_goal_voxel_radius(goal);
    for (uint64_t left = is_fine ? cells : 0; left; left &= left - 1, *work += 1500) {
        const unsigned cell = (unsigned)__builtin_ctzll(left);
        if (bv_goal_close_distance(goal, point_of(c, at, cell, 0.5), NULL) > c->cell.radius)
            cells &= ~((uint64_t)1 << cell);
    }
    return cells;
}

/* A block while it is weighed. */
typedef struct weighing {
    const bv_corridor *corridor;
    bv_sphere ball;
    double to_goal; /* from the block's centre */
    /* The last mask asked about, and whether some entry may clear its voxels near this block. */
    int asked;
    bool may_be_cleared;
    size_t work;
} weighing;

/* An obstacle that closes the cell whichever start is the entry, or -1. */
static int closing_obstacle(weighing *w, bv_vec centre) {
    const bv_corridor *c = w->corridor;
    const int obstacle = bv_forbidding_obstacle(c->task, centre, c->cell.radius);
    w->work += 250;
    const bv_obstacle *found = obstacle >= 0 ? &c->task->world->obstacles[obstacle] : NULL;
    if (!found || found->entry_clearing == 0 || !c->starts.may_meet)
        return obstacle;
    const bv_voxel_balls balls = bv_voxel_balls_of(c->task, (size_t)obstacle);
    const double reach = balls.entry_clearing + balls.radius + EDGE;
    if (bv_distance(centre, c->starts.ball.centre) > c->starts.ball.radius + reach)
        return obstacle;
    if (w->asked != obstacle) {
        const bv_sphere around = {w->ball.centre, w->ball.radius + reach};
        w->asked = obstacle;
        w->may_be_cleared = c->starts.may_meet(c->starts.context, around, c->limit);
        w->work += 3000;
    }
    return w->may_be_cleared ? -1 : obstacle;
}

/* In a sheared mask, a negative distance may be too deep by a voxel's radius. */
static bool is_within_goal(const bv_corridor *c, double to_goal) {
    return to_goal + bv_goal_voxel_radius(&c->task->query.goal) < -c->cell.radius;
}

static float weigh_cell(weighing *w, bv_vec centre, bool may_be_closed, int *closed_by) {
    const bv_corridor *c = w->corridor;
    const double off = bv_distance(centre, w->ball.centre);
    /* No plan enters the goal's interior before its edge. */
    if (is_within_goal(c, w->to_goal + off) ||
        !may_enter(c, centre, c->cell.radius, w->to_goal - off))
        return BV_CLOSED_CELL;
    const int obstacle = may_be_closed ? closing_obstacle(w, centre) : -1;
    if (obstacle >= 0) {
        *closed_by = obstacle;
        return BV_CLOSED_CELL;
    }
    if (!isfinite(c->limit))
        return 1;
    const bv_box_density density = bv_least_density(c->task, &c->cell, centre, &w->work);
    return density.is_trilinear ? BV_TRILINEAR_CELL : (float)bv_min(density.least, 1e30);
}

void bv_weigh_block(const bv_corridor *c, const int at[3], bv_cell_block *block, size_t *work) {
    weighing w = {.corridor = c, .ball = ball_of_block(c, at), .asked = -1, .work = 2500};
    w.to_goal = bv_goal_distance(&c->task->query.goal, w.ball.centre, NULL);
    *block = (bv_cell_block){.at = {at[0], at[1], at[2]}, .obstacle = -1};
    for (int cell = 0; cell < BV_BLOCK_CELLS; cell++)
        block->densities[cell] = BV_CLOSED_CELL;
    if (may_enter(c, w.ball.centre, w.ball.radius, w.to_goal)) {
        bv_vec centres[BV_BLOCK_CELLS];
        bv_points points;
        float clearances[BV_BLOCK_CELLS];
        for (int cell = 0; cell < BV_BLOCK_CELLS; cell++) {
            centres[cell] = point_of(c, at, (unsigned)cell, 0.5);
            bv_points_set(c->task, &points, cell, centres[cell]);
        }
        bv_clearance_bounds_within(c->task, &points, BV_BLOCK_CELLS, 0, clearances);
        for (int cell = 0; cell < BV_BLOCK_CELLS; cell++)
            block->densities[cell] =
                weigh_cell(&w, centres[cell], clearances[cell] < -c->cell.radius, &block->obstacle);
        w.work += 30 * BV_BLOCK_CELLS;
    }
    *work += w.work;
}

double bv_density_at_node(const bv_corridor *c, const bv_cell_block *block, unsigned cell,
                          size_t *work) {
    return bv_corner_density(c->task, point_of(c, block->at, cell, 0), work);
}
