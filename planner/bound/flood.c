/* A plan touches no cube that is forbidden throughout, and the closed cubes that a curve touches
 * are joined by faces. Both ends are flooded in turn, since either may be in the smaller space. */
#include "planner/bound/flood.h"

#include "planner/bound/tolerances.h"
#include "planner/bound/tuning.h"
#include "planner/task/collision.h"

enum { MOST_ACROSS = 512, MOST_TRIES = 3, CUBES_PER_STEP = 40, WORK_PER_CUBE = 400 };

void bv_flood_release(bv_flood *flood) {
    for (int i = 0; i < 2; i++) {
        bv_release(flood->sides[i].seen);
        bv_release(flood->sides[i].open);
        flood->sides[i] = (bv_flood_side){.least_detour = INFINITY};
    }
}

static bv_vec end_of(const bv_task *task, int side) {
    return side ? bv_goal_outer_ball(&task->query.goal).centre : task->start.position;
}

static bv_vec centre_of(const bv_flood *flood, uint32_t cube) {
    const uint32_t across = (uint32_t)flood->across, row = cube / across, slice = row / across;
    return bv_add_scaled(flood->corner, (bv_vec){cube % across, row % across, slice}, flood->edge);
}

static double cube_radius(const bv_flood *flood) {
    return flood->edge * sqrt(0.75) + BV_PROOF_SLACK;
}

static bv_status reach_cube(bv_flood_side *side, uint32_t cube, bv_ledger *ledger) {
    if (side->seen[cube / 64] >> (cube % 64) & 1)
        return BV_OK;
    bv_status status = BV_OK;
    uint32_t *open = bv_grow(ledger, side->open, &side->open_capacity, side->open_count + 1,
                             sizeof *open, &status);
    if (open) {
        side->open = open;
        side->open[side->open_count++] = cube;
        side->seen[cube / 64] |= 1ULL << (cube % 64);
    }
    return status;
}

/* The grid holds every point that a plan can reach, and the goal's centre, with cubes to spare. */
static bv_status begin_try(bv_flood *flood, const bv_task *task, bv_ledger *ledger) {
    const double span = bv_max(task->length, 0) + bv_goal_outer_ball(&task->query.goal).radius;
    const double wanted =
        bv_max(task->inflation, BV_FLOOD_CUBE * task->radius) * 1.5 / (1 << flood->tries);
    flood->edge = bv_max(wanted, span / (MOST_ACROSS - 12));
    flood->across = (int)(span / flood->edge) + 12;
    flood->tries = flood->edge > wanted ? MOST_TRIES : flood->tries + 1;
    const bv_vec middle = bv_scale(bv_add(end_of(task, 0), end_of(task, 1)), 0.5);
    flood->corner =
        bv_add_scaled(middle, (bv_vec){1, 1, 1}, -flood->edge * (flood->across - 1) / 2);
    const size_t across = (size_t)flood->across;
    bv_status status = BV_OK;
    bv_flood_release(flood);
    for (int i = 0; i < 2 && status == BV_OK; i++) {
        const bv_vec at = bv_scale(bv_sub(end_of(task, i), flood->corner), 1 / flood->edge);
        const size_t cube =
            ((size_t)(at.z + 0.5) * across + (size_t)(at.y + 0.5)) * across + (size_t)(at.x + 0.5);
        flood->sides[i].seen = bv_allocate_zeroed(ledger, across * across * across / 64 + 1,
                                                  sizeof(uint64_t), &status);
        if (status == BV_OK)
            status = reach_cube(&flood->sides[i], (uint32_t)cube, ledger);
    }
    return status;
}

static void blame(bv_flood_side *side, int obstacle, double detour, double depth) {
    bv_culprits culprits = {.count = 0};
    if (detour < side->least_detour) {
        side->least_detour = detour;
        bv_culprits_add(&culprits, obstacle, depth);
    }
    for (int i = 0; i < side->culprits.count; i++)
        bv_culprits_add(&culprits, side->culprits.obstacles[i], side->culprits.depths[i]);
    bv_culprits_add(&culprits, obstacle, depth);
    side->culprits = culprits;
}

/* The neighbour nearest the other end goes on top, so that an open way is soon found. */
static bv_status reach_neighbours(bv_flood *flood, bv_flood_side *side, uint32_t cube,
                                  bv_vec toward, bv_ledger *ledger) {
    const int strides[3] = {1, flood->across, flood->across * flood->across};
    const double pulls[3] = {toward.x, toward.y, toward.z};
    int order[3] = {0, 1, 2};
    for (int n = 0; n < 3; n++) {
        int *pair = order + n % 2;
        if (fabs(pulls[pair[0]]) < fabs(pulls[pair[1]])) {
            const int first = pair[0];
            pair[0] = pair[1];
            pair[1] = first;
        }
    }
    bv_status status = BV_OK;
    for (int n = 0; n < 6 && status == BV_OK; n++) {
        const int axis = order[n < 3 ? n : 5 - n];
        const int step = (pulls[axis] > 0) == (n >= 3) ? strides[axis] : -strides[axis];
        status = reach_cube(side, (uint32_t)((int)cube + step), ledger);
    }
    return status;
}

/* Sets *met if the cube may hold the other end. */
static bv_status flood_cube(bv_flood *flood, const bv_task *task, int from, bv_ledger *ledger,
                            bool *met) {
    bv_flood_side *side = &flood->sides[from];
    const uint32_t cube = side->open[--side->open_count];
    const bv_vec centre = centre_of(flood, cube);
    const double radius = cube_radius(flood),
                 tolerance = bv_goal_outer_ball(&task->query.goal).radius;
    const double to_start = bv_distance(centre, end_of(task, 0));
    const double to_goal = bv_distance(centre, end_of(task, 1));
    if (to_start + to_goal > task->length + tolerance + 2 * radius)
        return BV_OK;
    /* The goal's flood starts from all of its ball, whatever is in it. */
    const bool at_goal = to_goal <= tolerance + radius;
    const int obstacle = from && at_goal ? -1 : bv_forbidding_obstacle(task, centre, radius);
    if (obstacle >= 0) {
        blame(side, obstacle, to_start + to_goal, task->query.inserted + to_start);
        return BV_OK;
    }
    *met = from ? to_start <= radius : at_goal;
    return reach_neighbours(flood, side, cube, bv_sub(end_of(task, 1 - from), centre), ledger);
}

bv_status bv_flood_step(bv_flood *flood, const bv_task *task, bv_ledger *ledger, size_t *work) {
    const double distance = bv_distance(end_of(task, 0), end_of(task, 1));
    *work += CUBES_PER_STEP * WORK_PER_CUBE;
    if (!flood->sides[0].seen) {
        const bool worth_trying =
            flood->tries < MOST_TRIES &&
            distance <= task->length + bv_goal_outer_ball(&task->query.goal).radius;
        const bv_status status = worth_trying ? begin_try(flood, task, ledger) : BV_OK;
        if (!worth_trying || status != BV_OK) {
            bv_flood_release(flood);
            flood->verdict = BV_LEAKS;
        }
        return status;
    }
    bv_status status = BV_OK;
    bool over = false;
    for (int n = 0; n < CUBES_PER_STEP && status == BV_OK && !over; n++) {
        status = flood_cube(flood, task, n % 2, ledger, &over);
        if (status == BV_OK && !over && !flood->sides[n % 2].open_count) {
            flood->verdict = BV_SEALED;
            flood->culprits = flood->sides[n % 2].culprits;
            over = true;
        }
    }
    if (over || status != BV_OK)
        bv_flood_release(flood);
    if (status != BV_OK)
        flood->verdict = BV_LEAKS;
    return status;
}
