#include "planner/beam/guide.h"

#include "planner/task/collision.h"
#include "planner/task/goal.h"

#include <assert.h>
#include <string.h>

/* Tuning. The heuristic's weight: so greedy a search floods little more than the face of a wall. */
#define GREED 2.5

/* Tuning, in sides: every hole has a cell whose centre is no deeper in its rim than this. */
#define PENETRATION 0.72

/* Tuning: what a side's depth of penetration costs, in steps, which draws the guide to a hole's
 * middle. */
#define PENALTY 6

/* Tuning, in sides: corners closer than this are one. */
#define CLOSE 5

/* Tuning: a path along the guide bends up to this many times as much as the needle can. */
#define ROUTE_BEND 3

/* Tuning: the cells between two looks at the clock, and the heap's keys to one step of f. */
enum { EXPANSIONS_PER_CALL = 32, KEYS_PER_STEP = 16 };

/* Cells grow until the needle spans no more than this many, so that indices fit in 16 bits. */
enum { MOST_INDEX = 30000 };

typedef struct bv_guide_cell {
    int16_t index[3];
    int32_t parent;
    float g;
} bv_guide_cell;

static bv_vec centre_of(const bv_guide_search *search, const bv_guide_cell *cell) {
    const bv_frame *frame = &search->frame;
    const bv_vec across = bv_add_scaled(bv_scale(frame->normal, cell->index[0]),
                                        bv_frame_binormal(frame), cell->index[1]);
    return bv_add_scaled(frame->position, bv_add_scaled(across, frame->tangent, cell->index[2]),
                         search->side);
}

/* Records a cell unless it is known. Returns its number, or -1. */
static int add_cell(bv_guide_search *search, bv_guide_cell cell) {
    const uint32_t mask = (1U << search->slot_bits) - 1;
    const uint32_t key = (uint32_t)cell.index[0] * 73856093U ^ (uint32_t)cell.index[1] * 19349663U ^
                         (uint32_t)cell.index[2] * 83492791U;
    uint32_t slot = key * 0x9e3779b1U >> (32 - search->slot_bits);
    for (; search->slots[slot] >= 0; slot = (slot + 1) & mask)
        if (memcmp(search->cells[search->slots[slot]].index, cell.index, sizeof cell.index) == 0)
            return -1;
    assert(search->count < search->capacity);
    search->cells[search->count] = cell;
    return search->slots[slot] = search->count++;
}

static double layers_to_goal(const bv_guide_search *search) {
    return bv_distance(search->goal.centre, search->frame.position) / search->side;
}

static void open_cell(bv_guide_search *search, int number) {
    const bv_guide_cell *cell = &search->cells[number];
    const double h =
        fabs(layers_to_goal(search) - cell->index[2]) + hypot(cell->index[0], cell->index[1]);
    const uint64_t key = (uint64_t)bv_min(KEYS_PER_STEP * (cell->g + GREED * h), UINT32_MAX);
    bv_heap_push(&search->open, key << 32 | (uint32_t)number);
}

bv_status bv_guide_search_begin(bv_guide_search *search, bv_run *run, double side, float doubt,
                                double roll, int capacity) {
    const bv_task *task = &run->task;
    *search = (bv_guide_search){
        .capacity = capacity,
        .side = bv_max(side, (task->length + bv_goal_first_ball(task).radius) / MOST_INDEX),
        .goal = bv_goal_first_ball(task),
        .slot_bits = 4};
    const bv_vec line = bv_sub(search->goal.centre, task->start.position);
    const bv_frame upright = bv_frame_toward(
        task->start.position, bv_norm(line) > 1e-9 ? bv_unit(line) : task->start.tangent);
    search->doubt = doubt;
    search->frame = bv_frame_rolled(&upright, roll);
    while (1 << search->slot_bits < 2 * capacity)
        search->slot_bits++;
    bv_status status = BV_OK;
    search->cells = bv_allocate(run->ledger, (size_t)capacity, sizeof *search->cells, &status);
    search->slots =
        bv_allocate(run->ledger, (size_t)1 << search->slot_bits, sizeof *search->slots, &status);
    search->open = (bv_heap){bv_allocate(run->ledger, (size_t)capacity, sizeof(uint64_t), &status),
                             0, (size_t)capacity};
    if (status != BV_OK) {
        bv_guide_search_destroy(search);
        return status;
    }
    memset(search->slots, 0xff, sizeof *search->slots << search->slot_bits);
    open_cell(search, add_cell(search, (bv_guide_cell){.parent = -1}));
    return BV_OK;
}

void bv_guide_search_destroy(bv_guide_search *search) {
    bv_release(search->cells);
    bv_release(search->slots);
    bv_release(search->open.keys);
    memset(search, 0, sizeof *search);
}

static void find_clearances(const bv_guide_search *search, const bv_task *task, bv_points *points,
                            int count, float *clearances) {
    bv_points_pad(points, count);
    bv_quick_clearances(task, points, count, true, search->doubt, clearances);
}

/* In the open, the one face that leads most nearly to the goal; -1 beside an obstacle. So a search
 * that is blocked floods a wall's surface, and not the space before it. */
static int only_face(const bv_guide_search *search, const bv_task *task,
                     const bv_guide_cell *cell) {
    bv_points points;
    float clearances[BV_WIDEST];
    bv_points_set(task, &points, 0, centre_of(search, cell));
    bv_points_pad(&points, 1);
    bv_clearance_bounds_within(task, &points, 1, 2 * search->side, clearances);
    if (clearances[0] <= search->side)
        return -1;
    const double left[3] = {-cell->index[0], -cell->index[1],
                            layers_to_goal(search) - cell->index[2]};
    const int across = fabs(left[1]) > fabs(left[0]),
              axis = fabs(left[2]) >= fabs(left[across]) ? 2 : across;
    return 2 * axis + (left[axis] > 0);
}

static void expand(bv_guide_search *search, const bv_task *task, int parent) {
    bv_points points;
    int numbers[6], count = 0;
    const int only = only_face(search, task, &search->cells[parent]);
    for (int face = 0; face < 6; face++) {
        if (only >= 0 && face != only)
            continue;
        bv_guide_cell cell = search->cells[parent];
        cell.index[face / 2] = (int16_t)(cell.index[face / 2] + (face % 2 ? 1 : -1));
        cell.parent = parent;
        const bv_vec centre = centre_of(search, &cell);
        const double via =
            bv_distance(centre, task->start.position) + bv_distance(centre, search->goal.centre);
        if (via <= task->length + search->goal.radius + 2 * search->side &&
            (numbers[count] = add_cell(search, cell)) >= 0)
            bv_points_set(task, &points, count++, centre);
    }
    float clearances[BV_WIDEST];
    if (count > 0)
        find_clearances(search, task, &points, count, clearances);
    for (int i = 0; i < count; i++) {
        const double depth = bv_max(-clearances[i], 0) / search->side;
        search->cells[numbers[i]].g += (float)(1 + PENALTY * depth);
        if (depth <= PENETRATION)
            open_cell(search, numbers[i]);
    }
}

/* Whether the straight line between two cells is about as clear as they are. */
static bool are_in_sight(const bv_guide_search *search, bv_run *run, int from, int to) {
    const bv_vec a = centre_of(search, &search->cells[from]),
                 b = centre_of(search, &search->cells[to]);
    const int samples = (int)(bv_distance(a, b) / search->side) + 1;
    for (int first = 0; first < samples; first += BV_WIDEST) {
        const int count = samples - first < BV_WIDEST ? samples - first : BV_WIDEST;
        bv_points points;
        float clearances[BV_WIDEST];
        for (int i = 0; i < count; i++)
            bv_points_set(&run->task, &points, i,
                          bv_add_scaled(a, bv_sub(b, a), (first + i + 0.5) / samples));
        find_clearances(search, &run->task, &points, count, clearances);
        run->nodes++;
        for (int i = 0; i < count; i++)
            if (clearances[i] < -PENETRATION * search->side)
                return false;
    }
    return true;
}

/* The farthest ancestor in sight, as a search by doubling and then halving strides finds it. */
static int next_corner(const bv_guide_search *search, bv_run *run, int corner) {
    int seen = search->cells[corner].parent;
    bool doubling = true;
    for (int stride = 1; stride > 0 && seen > 0; stride = doubling ? 2 * stride : stride / 2) {
        int tried = seen;
        for (int i = 0; i < stride && tried > 0; i++)
            tried = search->cells[tried].parent;
        if (are_in_sight(search, run, corner, tried))
            seen = tried;
        else
            doubling = false;
    }
    return seen;
}

/* Moves a corner across the line through its neighbours to where it has most clearance, by a
 * pattern search. In a hole, that is its middle. */
static bv_vec centred(const bv_guide_search *search, bv_run *run, bv_vec corner, bv_vec line) {
    const bv_frame frame = bv_frame_toward(corner, bv_unit(line));
    double best = bv_nearest_contact(&run->task, corner, search->side).clearance;
    for (int round = 0; round < 4; round++) {
        const bv_vec from = corner;
        for (int way = 0; way < 8; way++, run->nodes++) {
            const bv_vec tried =
                bv_add_scaled(from, bv_frame_rolled(&frame, way * BV_PI / 4).normal,
                              0.7 * search->side / (1 + round));
            const double clearance = bv_nearest_contact(&run->task, tried, search->side).clearance;
            if (clearance > best) {
                best = clearance;
                corner = tried;
            }
        }
    }
    return corner;
}

/* Pulls the chain of cells taut. Of corners close together only the tightest is kept, as the others
 * only slide along a wall to it. Returns 0 if there are too many to be of use. */
static int find_corners(const bv_guide_search *search, bv_run *run, int cell,
                        bv_vec corners[BV_MAX_GUIDE_CORNERS]) {
    int count = 0;
    double tightest = 0;
    for (; cell > 0 && count < BV_MAX_GUIDE_CORNERS - 1; cell = next_corner(search, run, cell)) {
        const bv_vec corner = centre_of(search, &search->cells[cell]);
        const double clearance = bv_nearest_contact(&run->task, corner, search->side).clearance;
        if (count < 2 || bv_distance(corner, corners[count - 1]) > CLOSE * search->side)
            count++;
        else if (clearance >= tightest)
            continue;
        corners[count - 1] = corner;
        tightest = clearance;
    }
    corners[count] = run->task.start.position;
    return cell > 0 ? 0 : count + 1;
}

static void trace(const bv_guide_search *search, bv_run *run, int cell, bv_guide *guide) {
    bv_vec corners[BV_MAX_GUIDE_CORNERS];
    guide->count = find_corners(search, run, cell, corners);
    for (int c = 0; c < guide->count; c++) {
        const bool is_end = c == 0 || c == guide->count - 1;
        const bv_vec corner =
            is_end ? corners[c]
                   : centred(search, run, corners[c], bv_sub(corners[c - 1], corners[c + 1]));
        guide->corners[c] = bv_float3_of(bv_sub(corner, run->task.start.position));
    }
}

void bv_guide_search_advance(bv_guide_search *search, bv_run *run, bv_guide *guide) {
    guide->count = 0;
    for (int i = 0; i < EXPANSIONS_PER_CALL; i++, run->nodes++) {
        if (search->open.count == 0 || search->count + 6 > search->capacity) {
            bv_guide_search_destroy(search);
            return;
        }
        const int number = (int)(uint32_t)bv_heap_pop(&search->open);
        if (bv_distance(centre_of(search, &search->cells[number]), search->goal.centre) <=
            search->goal.radius + search->side) {
            trace(search, run, number, guide);
            bv_guide_search_destroy(search);
            return;
        }
        expand(search, &run->task, number);
    }
}

void bv_guide_route(const bv_guide *guide, const bv_task *task, bv_path *path) {
    enum { POINTS = 2 * BV_MAX_PATH };
    const bv_float3 *corners = guide->corners;
    double length = task->scale;
    for (int c = 1; c < guide->count; c++)
        length += bv_distance(bv_vec_of(corners[c]), bv_vec_of(corners[c - 1]));
    bv_vec points[POINTS + BV_MAX_GUIDE_CORNERS];
    size_t count = 0;
    for (int c = guide->count - 1; c > 0; c--) {
        const bv_vec from = bv_add(task->start.position, bv_vec_of(corners[c]));
        const bv_vec leg = bv_sub(bv_vec_of(corners[c - 1]), bv_vec_of(corners[c]));
        const int pieces = 1 + (int)(POINTS * bv_norm(leg) / length);
        for (int i = 1; i <= pieces; i++)
            points[count++] = bv_add_scaled(from, leg, (double)i / pieces);
    }
    bv_path_pursue(task, points, count, ROUTE_BEND * task->curvature, path);
}

void bv_guide_distances(const bv_guide *guide, const bv_tip_lanes *restrict tips, float ahead,
                        float distances[restrict BV_TIP_LANES]) {
    for (int i = 0; i < BV_TIP_LANES; i++)
        distances[i] = INFINITY;
    for (int c = 0; c + 1 < guide->count; c++) {
        const bv_float3 from = guide->corners[c], leg = bv_plus3(guide->corners[c + 1], from, -1);
        const bv_float3 per_leg = bv_scale3(leg, 1 / bv_greater(bv_dot3(leg, leg), 1e-20F));
        for (int i = 0; i < BV_TIP_LANES; i++) {
            const bv_float3 later =
                bv_plus3(bv_lane(tips->position, i), bv_lane(tips->tangent, i), ahead);
            const bv_float3 offset = bv_plus3(later, from, -1);
            const bv_float3 aside =
                bv_plus3(offset, leg, -bv_lesser(bv_greater(bv_dot3(offset, per_leg), 0), 1));
            distances[i] = bv_lesser(bv_dot3(aside, aside), distances[i]);
        }
    }
    for (int i = 0; i < BV_TIP_LANES; i++)
        distances[i] = sqrtf(distances[i]);
}
