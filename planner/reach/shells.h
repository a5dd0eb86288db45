/* An outer approximation of every valid plan from the start, whatever its goal. docs/reach.md has
 * the argument.
 *
 * Spheres round the start cut a plan into pieces. Each sphere is a shell of cells, and a cell is
 * live, with bounds on the heading and the length there, unless no plan can cross it. A pass goes
 * outward, and notes the goals that a piece from a live cell might end in. */
#ifndef BV_REACH_SHELLS_H
#define BV_REACH_SHELLS_H

#include "planner/reach/depths.h"
#include "planner/run/run.h"

typedef struct bv_shell_cell {
    bv_sphere ball; /* holds it */
    double depth;   /* no plan is shorter when it gets here; INFINITY if none does */
    bv_headings headings;
    bool is_examined, is_forbidden;
} bv_shell_cell;

/* The cells of a box, both ends included. */
typedef struct bv_cell_box {
    int low[2], high[2];
} bv_cell_box;

/* Cell (i, j) has the points of the sphere's front half whose x and y, in the start's frame, are
 * in the square that begins at corner + (i, j) * edge. */
typedef struct bv_shell {
    double radius, edge, corner[2];
    int shape[2];
    bv_shell_cell *cells;
} bv_shell;

/* A live cell, and where a piece from it can meet the next shell. */
typedef struct bv_shell_source {
    const bv_shell_cell *cell;
    double low[2], high[2];
    bv_cell_box targets;
} bv_shell_source;

typedef struct bv_shells {
    const bv_task *task;
    double chords;   /* about how many to try between two shells */
    double radius;   /* the needle's, a little less */
    double length;   /* the needle's, a little more */
    double last;     /* the radius of the last shell */
    bool may_escape; /* a plan may go on past it */
    bv_heading_axes axes;
    bv_headings allowed; /* by the turn limit */

    bv_shell inner, outer;
    double longest; /* of a piece between them */
    bv_shell_source *sources;
    size_t source_count;
    bv_depths depths;
    int row; /* how far `outer` is filled */
} bv_shells;

/* The start alone is the outer shell, filled. After a failure of this or of the calls below, it may
 * only be given to bv_shells_destroy. */
bv_status bv_shells_init(bv_shells *shells, const bv_task *task, double chords, bv_ledger *ledger);
void bv_shells_destroy(bv_shells *shells);

static inline bool bv_shells_are_filled(const bv_shells *shells) {
    return shells->row == shells->outer.shape[1];
}

/* Makes the filled outer shell the inner one, with an empty one beyond it unless it is the last. */
bv_status bv_shells_step_out(bv_shells *shells, bv_ledger *ledger);

/* Whether there is nothing beyond the inner shell: it is the last, or has no live cell. */
static inline bool bv_shells_have_ended(const bv_shells *shells) {
    return !shells->outer.cells;
}

/* Fills some more of the outer shell. */
bv_status bv_shells_fill(bv_shells *shells, bv_run *run);

/* False only if no plan ends in the ball after it crosses the inner shell and before it crosses the
 * outer one, if there is one. Any thread may ask. Adds its work, in nodes, to *work. */
bool bv_shells_may_end_in(const bv_shells *shells, bv_sphere goal, uint64_t *work);

#endif
