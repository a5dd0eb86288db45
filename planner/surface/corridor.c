#include "planner/surface/corridor.h"

#include "planner/task/collision.h"
#include "planner/task/forbidden.h"

/* In mm: far above rounding and BV_SITE_TOLERANCE, so that a plan on the edge is never left out. */
#define EDGE 1e-4

/* Tuning: no axis gets less than this part of a cell's gradient, before it is made a unit. More
 * charges more for detours, and less for the straight way. */
#define LEAST_SHARE 0.25

#define MOST_BLOCKS 4e6

static void enclose_live_sites(bv_corridor *c) {
    const bv_sites *sites = c->sites;
    int low[3] = {INT32_MAX, INT32_MAX, INT32_MAX}, high[3] = {0, 0, 0};
    for (size_t s = 0; s < sites->count; s++) {
        const int at[3] = {sites->items[s].i, sites->items[s].j, sites->items[s].k};
        for (int a = 0; a < 3 && sites->items[s].lower_bound < c->limit; a++) {
            low[a] = at[a] < low[a] ? at[a] : low[a];
            high[a] = at[a] > high[a] ? at[a] : high[a];
        }
    }
    const bv_vec middle = {((double)low[0] + high[0]) / 2, ((double)low[1] + high[1]) / 2,
                           ((double)low[2] + high[2]) / 2};
    c->start.centre = bv_affine_apply(sites->surface->mask->grid.to_world, middle);
    for (size_t s = 0; s < sites->count; s++)
        if (sites->items[s].lower_bound < c->limit) {
            c->live_count++;
            c->start.radius = bv_max(
                c->start.radius, bv_distance(bv_site_position(sites, s), c->start.centre) + EDGE);
        }
}

bv_corridor bv_corridor_of(const bv_task *task, const bv_sites *sites, const bv_goal_edge *edge,
                           double limit) {
    bv_corridor c = {.task = task,
                     .sites = sites,
                     .edge = edge,
                     .limit = limit,
                     .ceiling = BV_OVERSHOOT * (isfinite(limit) ? limit : task->length + EDGE),
                     .goal = bv_goal_outer_ball(&task->query.goal),
                     .length = bv_min(limit / task->world->cost.floor, task->length) + EDGE};
    enclose_live_sites(&c);
    /* A curve is within half its length of an end, and by lemma 3 within the sagitta of its chord.
     */
    const double r = task->radius;
    const double chord = bv_min(c.length, bv_distance(c.start.centre, c.goal.centre) +
                                              c.start.radius + c.goal.radius);
    const double deviation =
        c.length <= BV_PI * r && chord < 2 * r ? r - sqrt(r * r - chord * chord / 4) : c.length / 2;
    c.width = bv_max(c.start.radius, c.goal.radius) + deviation + EDGE;
    return c;
}

double bv_corridor_cell_size(const bv_corridor *c, double cells) {
    const double span = bv_distance(c->start.centre, c->goal.centre);
    const double tube = c->width * c->width * (span + 4 * c->width / 3);
    const double reach = c->length + c->goal.radius;
    return cbrt(BV_PI * bv_min(tube, 4 * reach * reach * reach / 3) / cells);
}

/* The first cost map whose axes are at right angles, if there is one. */
static const bv_grid *grid_to_follow(const bv_cost *cost) {
    for (size_t t = 0; t < cost->term_count; t++)
        if (cost->terms[t].map.field.values &&
            cost->terms[t].map.field.grid.least_stretch > 1 - 1e-6)
            return &cost->terms[t].map.field.grid;
    return NULL;
}

/* Cells that are whole multiples or fractions of a map's voxels meet the fewest of them. */
static void choose_axes(bv_corridor *c, double size, bv_vec axes[3]) {
    const bv_grid *grid = grid_to_follow(&c->task->world->cost);
    for (int a = 0; a < 3; a++) {
        const double voxel = grid ? grid->spacing[a] : size;
        c->spacing[a] = size > voxel ? voxel * round(size / voxel) : voxel / round(voxel / size);
        axes[a] = grid ? (bv_vec){grid->to_world[0][a], grid->to_world[1][a], grid->to_world[2][a]}
                       : (bv_vec){a == 0, a == 1, a == 2};
        for (int earlier = 0; earlier < a; earlier++)
            axes[a] = bv_add_scaled(axes[a], axes[earlier], -bv_dot(axes[a], axes[earlier]));
        axes[a] = bv_unit(axes[a]);
        c->steps[a] = bv_scale(axes[a], c->spacing[a]);
    }
    c->origin = grid ? bv_grid_centre(grid, 0, 0, 0) : c->goal.centre;
}

bool bv_corridor_cut(bv_corridor *c, double size) {
    bv_vec axes[3];
    choose_axes(c, size, axes);
    const bv_vec halves[3] = {bv_scale(c->steps[0], 0.5), bv_scale(c->steps[1], 0.5),
                              bv_scale(c->steps[2], 0.5)};
    c->cell = bv_box_shape_of(&c->task->world->cost, halves);
    c->cell.radius += EDGE;
    /* Two more blocks on each side are closed throughout, so no node needs a test of its index. */
    double total = 1;
    for (int a = 0; a < 3; a++) {
        const double from = bv_dot(bv_sub(c->start.centre, c->origin), axes[a]);
        const double to = bv_dot(bv_sub(c->goal.centre, c->origin), axes[a]);
        const double pad = c->width + c->cell.radius, block = BV_BLOCK * c->spacing[a];
        const double first = floor((bv_min(from, to) - pad) / block) - 2;
        const double count = ceil((bv_max(from, to) + pad) / block) + 2 - first;
        total *= count;
        if (!(total <= MOST_BLOCKS))
            return false;
        c->blocks[a] = (int)count;
        c->origin = bv_add_scaled(c->origin, axes[a], first * block);
    }
    return true;
}

bv_vec bv_corridor_point(const bv_corridor *c, bv_vec index) {
    const bv_vec row = bv_add_scaled(c->origin, c->steps[0], index.x);
    return bv_add_scaled(bv_add_scaled(row, c->steps[1], index.y), c->steps[2], index.z);
}

bv_vec bv_corridor_index(const bv_corridor *c, bv_vec point) {
    const bv_vec offset = bv_sub(point, c->origin);
    return (bv_vec){bv_dot(offset, c->steps[0]) / (c->spacing[0] * c->spacing[0]),
                    bv_dot(offset, c->steps[1]) / (c->spacing[1] * c->spacing[1]),
                    bv_dot(offset, c->steps[2]) / (c->spacing[2] * c->spacing[2])};
}

/* Whether a plan may enter the ball, whose centre is at least `to_goal` from the goal. */
static bool may_enter(const bv_corridor *c, bv_vec centre, double radius, double to_goal) {
    const bv_vec axis = bv_sub(c->goal.centre, c->start.centre);
    const bv_vec offset = bv_sub(centre, c->start.centre);
    const double share = bv_clamp(bv_dot(offset, axis) / (bv_dot(axis, axis) + 1e-30), 0, 1);
    const double to_start = bv_max(bv_norm(offset) - c->start.radius - radius, 0);
    return bv_norm(bv_add_scaled(offset, axis, -share)) <= c->width + radius &&
           to_start + bv_max(to_goal - radius, 0) <= c->length;
}

static bv_sphere ball_of_block(const bv_corridor *c, const int at[3]) {
    const bv_vec middle = bv_scale((bv_vec){at[0] + 0.5, at[1] + 0.5, at[2] + 0.5}, BV_BLOCK);
    return (bv_sphere){bv_corridor_point(c, middle), BV_BLOCK * c->cell.radius};
}

static uint64_t cells_meeting(const bv_corridor *c, const int at[3], bv_sphere ball) {
    double centre[3], gaps[3][BV_BLOCK];
    bv_vec_store(bv_corridor_index(c, ball.centre), centre);
    for (int n = 0; n < 3 * BV_BLOCK; n++) {
        const int a = n / BV_BLOCK, cell = n % BV_BLOCK;
        const double middle = at[a] * BV_BLOCK + cell + 0.5;
        const double gap = bv_max(fabs(centre[a] - middle) - 0.5, 0) * c->spacing[a];
        gaps[a][cell] = gap * gap;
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
    return cells;
}

/* A block while it is weighed. */
typedef struct weighing {
    const bv_corridor *corridor;
    bv_sphere ball;
    double to_goal;      /* from the block's centre */
    bv_vec nearest_goal; /* roughly */
    /* The last mask asked about, and whether some entry may clear its voxels near this block. */
    int asked;
    bool may_be_cleared;
    size_t work;
} weighing;

/* An obstacle that closes the cell whichever live site is the entry, or -1. */
static int closing_obstacle(weighing *w, bv_vec centre) {
    const bv_corridor *c = w->corridor;
    const int obstacle = bv_forbidding_obstacle(c->task, centre, c->cell.radius);
    w->work += 250;
    const bv_obstacle *found = obstacle >= 0 ? &c->task->world->obstacles[obstacle] : NULL;
    if (!found || found->entry_clearing == 0)
        return obstacle;
    const bv_voxel_balls balls = bv_voxel_balls_of(c->task, (size_t)obstacle);
    const double reach = balls.entry_clearing + balls.radius + EDGE;
    if (bv_distance(centre, c->start.centre) > c->start.radius + reach)
        return obstacle;
    if (w->asked != obstacle) {
        const bv_sphere around = {w->ball.centre, w->ball.radius + reach};
        w->asked = obstacle;
        w->may_be_cleared = bv_sites_may_meet(c->sites, around, c->limit);
        w->work += 3000;
    }
    return w->may_be_cleared ? -1 : obstacle;
}

/* Any unit vector of shares keeps the potential's gradient within the density. The potential rises
 * fastest where it points away from the goal. */
static void weigh_cell(weighing *w, bv_vec centre, bv_vec away, uint32_t weights[3]) {
    const bv_corridor *c = w->corridor;
    const double density =
        isfinite(c->limit) ? bv_least_density(c->task, &c->cell, centre, &w->work) : 1;
    const double least = LEAST_SHARE * bv_norm(away) + 1e-30;
    double shares[3];
    for (int a = 0; a < 3; a++)
        shares[a] = bv_max(fabs(bv_dot(away, c->steps[a])) / c->spacing[a], least);
    const double scale = density / bv_norm(bv_vec_from(shares)) * BV_FULL_POTENTIAL / c->ceiling;
    for (int a = 0; a < 3; a++)
        weights[a] = (uint32_t)bv_min(scale * shares[a] * c->spacing[a], BV_FULL_POTENTIAL);
}

static void open_cell(weighing *w, int cell, bv_vec centre, bool may_be_closed,
                      bv_cell_block *block) {
    const bv_corridor *c = w->corridor;
    const double off = bv_distance(centre, w->ball.centre);
    /* No plan enters the goal's interior before its edge. */
    if (w->to_goal + off < -c->cell.radius ||
        !may_enter(c, centre, c->cell.radius, w->to_goal - off))
        return;
    const int obstacle = may_be_closed ? closing_obstacle(w, centre) : -1;
    if (obstacle >= 0)
        block->obstacle = obstacle;
    else
        weigh_cell(w, centre, bv_sub(centre, w->nearest_goal), block->weights[cell]);
}

void bv_weigh_block(const bv_corridor *c, const int at[3], bv_cell_block *block, size_t *work) {
    weighing w = {.corridor = c, .ball = ball_of_block(c, at), .asked = -1, .work = 2500};
    w.to_goal =
        bv_goal_edge_distance(c->edge, &c->task->query.goal, w.ball.centre, &w.nearest_goal);
    block->obstacle = -1;
    for (int n = 0; n < 3 * BV_BLOCK_CELLS; n++)
        block->weights[n / 3][n % 3] = BV_CLOSED_CELL;
    if (may_enter(c, w.ball.centre, w.ball.radius, w.to_goal)) {
        bv_vec centres[BV_BLOCK_CELLS];
        bv_points points;
        float clearances[BV_BLOCK_CELLS];
        for (int cell = 0; cell < BV_BLOCK_CELLS; cell++) {
            const int i = cell % BV_BLOCK, j = cell / BV_BLOCK % BV_BLOCK;
            const int k = cell / (BV_BLOCK * BV_BLOCK);
            centres[cell] = bv_corridor_point(c, (bv_vec){at[0] * BV_BLOCK + i + 0.5,
                                                          at[1] * BV_BLOCK + j + 0.5,
                                                          at[2] * BV_BLOCK + k + 0.5});
            bv_points_set(c->task, &points, cell, centres[cell]);
        }
        bv_clearance_bounds_within(c->task, &points, BV_BLOCK_CELLS, 0, clearances);
        for (int cell = 0; cell < BV_BLOCK_CELLS; cell++)
            open_cell(&w, cell, centres[cell], clearances[cell] < -c->cell.radius, block);
        w.work += 40 * BV_BLOCK_CELLS;
    }
    *work += w.work;
}
