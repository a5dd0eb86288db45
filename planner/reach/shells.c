#include "planner/reach/shells.h"

#include "planner/bound/tolerances.h"
#include "planner/task/collision.h"

#include <string.h>

/* In radians, and under a right angle. By lemma 2, a plan that is at most 2 r times this long heads
 * within this angle of straight away from the start. */
#define STEEPEST 1.2

/* Tuning. Shells are this share of their radius apart, within these shares of the needle's.
 * Farther apart, a piece may stray too far from its chord to be stopped by a thin wall. */
#define GAP_PER_RADIUS 0.25
#define LEAST_GAP 0.05
#define MOST_GAP 0.07

/* Tuning: for each chord that is to be tried, the most cells, the pixels to measure and the most
 * pixels. */
#define CELLS_PER_CHORD 0.1
#define MEASURED_PIXELS_PER_CHORD 0.1
#define PIXELS_PER_CHORD 4

enum { ROWS_PER_JOB = 2, JOBS = 16, CHORDS_PER_NODE = 8 };

/* The first six axes are across the start's direction, evenly spread. */
enum { X_AXIS = 0, Y_AXIS = 3, ENTRY_AXIS = 6, Z_AXIS = 7 };

static void set_axis(bv_heading_axes *axes, int a, bv_vec axis) {
    axes->x[a] = (float)axis.x;
    axes->y[a] = (float)axis.y;
    axes->z[a] = (float)axis.z;
}

bv_status bv_shells_init(bv_shells *shells, const bv_task *task, double chords, bv_ledger *ledger) {
    const double r = task->radius * (1 - BV_PROOF_SLACK), length = task->length + BV_PROOF_SLACK;
    const bool may_escape = length > 2 * r * STEEPEST;
    *shells = (bv_shells){.task = task,
                          .chords = chords,
                          .radius = r,
                          .length = length,
                          .last = may_escape ? 2 * r * sin(STEEPEST) : length,
                          .may_escape = may_escape,
                          .outer.shape = {1, 1},
                          .row = 1};
    for (int a = 0; a < ENTRY_AXIS; a++)
        set_axis(&shells->axes, a, (bv_vec){cos(a * BV_PI / 6), sin(a * BV_PI / 6), 0});
    set_axis(&shells->axes, ENTRY_AXIS, bv_turn_to_start_frame(task, task->query.entry_direction));
    set_axis(&shells->axes, Z_AXIS, (bv_vec){0, 0, 1});
    bv_headings_around(&shells->axes, (bv_vec){0, 0, 1}, (bv_swing){0, -1}, &shells->allowed);
    shells->allowed.low[ENTRY_AXIS] = (float)task->least_cosine - BV_LANE_ROUNDING;

    bv_status status = BV_OK;
    bv_shell_cell *start = bv_allocate_zeroed(ledger, 1, sizeof *start, &status);
    shells->outer.cells = start;
    if (start) {
        start->ball.radius = BV_PROOF_SLACK;
        bv_headings_around(&shells->axes, (bv_vec){0, 0, 1}, (bv_swing){0, 1}, &start->headings);
    }
    return status;
}

void bv_shells_destroy(bv_shells *shells) {
    bv_release(shells->inner.cells);
    bv_release(shells->outer.cells);
    bv_release(shells->sources);
    bv_release((void *)shells->depths.values);
    memset(shells, 0, sizeof *shells);
}

/* The shell's cells that may have a point whose x and y lie within these. */
static bv_cell_box cells_within(const bv_shell *shell, const double low[2], const double high[2]) {
    bv_cell_box box = {{0, 0}, {0, 0}};
    for (int a = 0; a < 2 && shell->edge > 0; a++) {
        const double first = (low[a] - BV_PROOF_SLACK - shell->corner[a]) / shell->edge;
        const double last = (high[a] + BV_PROOF_SLACK - shell->corner[a]) / shell->edge;
        box.low[a] = (int)bv_clamp(floor(first), 0, shell->shape[a]);
        box.high[a] = (int)bv_clamp(floor(last), -1, shell->shape[a] - 1);
    }
    return box;
}

static bv_sphere ball_of_cell(const bv_shell *shell, int i, int j) {
    const double half = shell->edge / 2, square = shell->radius * shell->radius;
    const double x = shell->corner[0] + (i + 0.5) * shell->edge;
    const double y = shell->corner[1] + (j + 0.5) * shell->edge;
    const double near_x = bv_max(fabs(x) - half, 0), near_y = bv_max(fabs(y) - half, 0);
    const double far_x = fabs(x) + half, far_y = fabs(y) + half;
    const double top = sqrt(bv_max(square - near_x * near_x - near_y * near_y, 0));
    const double bottom = sqrt(bv_max(square - far_x * far_x - far_y * far_y, 0));
    const double rise = (top - bottom) / 2;
    return (bv_sphere){{x, y, bottom + rise}, sqrt(2 * half * half + rise * rise) + BV_PROOF_SLACK};
}

/* A piece's chord is from `gap` to `longest` long, and within half its turn of its first tangent.
 */
static bv_shell_source source_of(const bv_shells *shells, const bv_shell_cell *cell, double gap) {
    const double sine = shells->longest / (2 * shells->radius);
    bv_headings chords;
    bv_headings_swung(&cell->headings, (bv_swing){(float)sine, (float)sqrt(1 - sine * sine)},
                      &chords);
    bv_shell_source source = {.cell = cell};
    for (int a = 0; a < 2; a++) {
        const double centre = a ? cell->ball.centre.y : cell->ball.centre.x;
        const double low = chords.low[a ? Y_AXIS : X_AXIS], high = chords.high[a ? Y_AXIS : X_AXIS];
        source.low[a] = centre - cell->ball.radius + bv_min(gap * low, shells->longest * low);
        source.high[a] = centre + cell->ball.radius + bv_max(gap * high, shells->longest * high);
    }
    return source;
}

static bv_status list_sources(bv_shells *shells, double gap, bv_ledger *ledger) {
    const bv_shell *inner = &shells->inner;
    const bv_shell_cell *end = inner->cells + (size_t)inner->shape[0] * (size_t)inner->shape[1];
    size_t live = 0;
    for (const bv_shell_cell *cell = inner->cells; cell < end; cell++)
        live += cell->depth < INFINITY;
    bv_status status = BV_OK;
    shells->sources = bv_allocate(ledger, live, sizeof *shells->sources, &status);
    for (const bv_shell_cell *cell = inner->cells; cell < end && status == BV_OK; cell++)
        if (cell->depth < INFINITY)
            shells->sources[shells->source_count++] = source_of(shells, cell, gap);
    return status;
}

/* Any size of cell or of pixel is sound. These make about shells->chords of work. */
static bv_status lay_out(bv_shells *shells, double radius, bv_ledger *ledger) {
    double low[2] = {INFINITY, INFINITY}, high[2] = {-INFINITY, -INFINITY}, footprints = 0;
    bv_vec first = {INFINITY, INFINITY, INFINITY}, last = {-INFINITY, -INFINITY, radius};
    for (const bv_shell_source *s = shells->sources; s < shells->sources + shells->source_count;
         s++) {
        for (int a = 0; a < 2; a++) {
            low[a] = bv_min(low[a], s->low[a]);
            high[a] = bv_max(high[a], s->high[a]);
        }
        footprints += (s->high[0] - s->low[0]) * (s->high[1] - s->low[1]);
        const bv_vec at = s->cell->ball.centre;
        first = (bv_vec){bv_min(first.x, bv_min(at.x, low[0])),
                         bv_min(first.y, bv_min(at.y, low[1])), bv_min(first.z, at.z)};
        last = (bv_vec){bv_max(last.x, bv_max(at.x, high[0])),
                        bv_max(last.y, bv_max(at.y, high[1])), radius};
    }
    const double count = (double)shells->source_count, footprint = footprints / count;
    const double side = shells->inner.edge * sqrt(count) + sqrt(footprint) / 2, area = side * side;
    const double widest = bv_max(high[0] - low[0], high[1] - low[1]);
    const double edge = bv_max(sqrt(sqrt(area * footprint / shells->chords)),
                               widest / sqrt(CELLS_PER_CHORD * shells->chords));
    bv_shell *outer = &shells->outer;
    *outer = (bv_shell){.radius = radius, .edge = edge};
    for (int a = 0; a < 2; a++) {
        outer->corner[a] = low[a] - BV_PROOF_SLACK;
        outer->shape[a] = (int)((high[a] + BV_PROOF_SLACK - outer->corner[a]) / edge) + 1;
    }
    bv_status status = BV_OK;
    outer->cells = bv_allocate(ledger, (size_t)outer->shape[0] * (size_t)outer->shape[1],
                               sizeof *outer->cells, &status);
    for (size_t s = 0; s < shells->source_count; s++)
        shells->sources[s].targets =
            cells_within(outer, shells->sources[s].low, shells->sources[s].high);
    const double pixel =
        cbrt(area * (radius - shells->inner.radius) / (MEASURED_PIXELS_PER_CHORD * shells->chords));
    return status != BV_OK ? status
                           : bv_depths_init(&shells->depths, shells->task, first, last, pixel,
                                            PIXELS_PER_CHORD * shells->chords, ledger);
}

bv_status bv_shells_step_out(bv_shells *shells, bv_ledger *ledger) {
    bv_release(shells->inner.cells);
    bv_release(shells->sources);
    bv_release((void *)shells->depths.values);
    shells->inner = shells->outer;
    shells->outer = (bv_shell){0};
    shells->sources = NULL;
    shells->depths.values = NULL;
    shells->source_count = 0;
    shells->row = 0;

    const double from = shells->inner.radius, r = shells->radius;
    const double scale = bv_min(r, shells->length);
    const double radius = bv_min(
        from + bv_clamp(GAP_PER_RADIUS * from, LEAST_GAP * scale, MOST_GAP * scale), shells->last);
    const double steepest = bv_min(asin(bv_min(radius / (2 * r), 1)), shells->length / (2 * r));
    shells->longest = (radius - from) / cos(steepest) + BV_PROOF_SLACK;
    const bv_status status = list_sources(shells, radius - from, ledger);
    return status == BV_OK && shells->source_count > 0 && radius > from
               ? lay_out(shells, radius, ledger)
               : status;
}

/* Whether a plan that crosses `from` may go on along the chord. */
static bool may_follow(const bv_shells *shells, const bv_shell_cell *from, bv_sphere to,
                       bv_chord_bounds *chord) {
    bv_headings first = from->headings;
    return bv_bound_chord(&shells->axes, shells->radius, shells->longest, from->ball, to, chord) &&
           bv_headings_meet(&first, &chord->tangents) &&
           from->depth + chord->least_length <= shells->length;
}

static void try_chord(const bv_shells *shells, const bv_shell_cell *from, bv_shell_cell *to) {
    bv_chord_bounds chord;
    if (to->is_forbidden || !may_follow(shells, from, to->ball, &chord))
        return;
    bv_headings last;
    bv_headings_swung(&from->headings, bv_chord_turn(&chord), &last);
    if (!bv_headings_meet(&last, &chord.tangents) || !bv_headings_meet(&last, &shells->allowed))
        return;
    const double depth =
        from->depth + bv_max(chord.least_length, shells->outer.radius - shells->inner.radius);
    if (depth >= to->depth && bv_headings_hold(&to->headings, &last))
        return;
    if (!to->is_examined) {
        const bv_vec centre = bv_from_start_frame(shells->task, to->ball.centre);
        to->is_forbidden = bv_forbidding_obstacle(shells->task, centre, to->ball.radius) >= 0;
        to->is_examined = true;
    }
    if (to->is_forbidden || bv_chord_is_blocked(&shells->depths, shells->radius, &chord))
        return;
    if (to->depth == INFINITY)
        to->headings = last;
    bv_headings_join(&to->headings, &last);
    to->depth = bv_min(to->depth, depth);
}

typedef struct filling {
    const bv_shells *shells;
    uint64_t chords[JOBS];
} filling;

/* A job owns its rows of the outer shell. */
static void fill_rows(void *context, size_t job, int worker) {
    (void)worker;
    filling *f = context;
    const bv_shells *shells = f->shells;
    const bv_shell *outer = &shells->outer;
    const int first = shells->row + (int)job * ROWS_PER_JOB;
    uint64_t chords = 0;
    for (int j = first; j < first + ROWS_PER_JOB && j < outer->shape[1]; j++) {
        bv_shell_cell *row = outer->cells + (size_t)j * (size_t)outer->shape[0];
        for (int i = 0; i < outer->shape[0]; i++)
            row[i] = (bv_shell_cell){.ball = ball_of_cell(outer, i, j), .depth = INFINITY};
        for (size_t s = 0; s < shells->source_count; s++) {
            const bv_cell_box *box = &shells->sources[s].targets;
            if (j < box->low[1] || j > box->high[1])
                continue;
            for (int i = box->low[0]; i <= box->high[0]; i++, chords++)
                try_chord(shells, shells->sources[s].cell, &row[i]);
        }
    }
    f->chords[job] = chords;
}

bv_status bv_shells_fill(bv_shells *shells, bv_run *run) {
    filling f = {.shells = shells};
    const bv_status status = bv_pool_for(run->pool, JOBS, fill_rows, &f);
    const int next = shells->row + JOBS * ROWS_PER_JOB;
    shells->row = next < shells->outer.shape[1] ? next : shells->outer.shape[1];
    for (int job = 0; job < JOBS; job++)
        run->nodes += f.chords[job] / CHORDS_PER_NODE + 1;
    return status;
}

/* Past the last shell a plan is held only by its length and, within a right angle of the entry's
 * direction, by never going back along that. */
static bool may_escape_to(const bv_shells *shells, bv_sphere goal, uint64_t *work) {
    const bv_task *task = shells->task;
    const bv_vec ahead = bv_turn_to_start_frame(task, task->query.entry_direction);
    const bool never_returns = task->least_cosine >= 0;
    size_t s = 0;
    for (; s < shells->source_count; s++) {
        const bv_shell_cell *cell = shells->sources[s].cell;
        const bv_vec offset = bv_sub(goal.centre, cell->ball.centre);
        const double blur = goal.radius + cell->ball.radius + BV_PROOF_SLACK * shells->length;
        if (cell->depth + bv_norm(offset) - blur <= shells->length &&
            (!never_returns || bv_dot(offset, ahead) + blur >= 0))
            break;
    }
    *work += s / (16 * CHORDS_PER_NODE);
    return s < shells->source_count;
}

bool bv_shells_may_end_in(const bv_shells *shells, bv_sphere goal, uint64_t *work) {
    const bv_task *task = shells->task;
    goal.centre = bv_turn_to_start_frame(task, bv_sub(goal.centre, task->start.position));
    goal.radius += BV_PROOF_SLACK;
    if (bv_shells_have_ended(shells))
        return shells->may_escape && may_escape_to(shells, goal, work);
    const double distance = bv_norm(goal.centre), range = shells->longest + goal.radius;
    if (distance + goal.radius < shells->inner.radius ||
        distance - goal.radius > shells->outer.radius)
        return false;
    const bv_shell *inner = &shells->inner;
    const bv_cell_box box =
        cells_within(inner, (const double[2]){goal.centre.x - range, goal.centre.y - range},
                     (const double[2]){goal.centre.x + range, goal.centre.y + range});
    bool may = false;
    uint64_t tried = 0;
    for (int j = box.low[1]; j <= box.high[1] && !may; j++)
        for (int i = box.low[0]; i <= box.high[0] && !may; i++) {
            const bv_shell_cell *cell =
                &inner->cells[(size_t)j * (size_t)inner->shape[0] + (size_t)i];
            bv_chord_bounds chord;
            tried += cell->depth < INFINITY;
            may = cell->depth < INFINITY && may_follow(shells, cell, goal, &chord) &&
                  !bv_chord_is_blocked(&shells->depths, shells->radius, &chord);
        }
    *work += tried / CHORDS_PER_NODE + 1;
    return may;
}
