#include "planner/task/contacts.h"

#include "planner/task/voxels.h"

/* Tuning. Solids are sampled this far apart, and then more closely until what may hide between
 * samples is a small share of the clearance, held between two lengths. All are in the task's scale.
 */
#define SOLID_SPACING 0.5
#define SMALL_SHARE 0.25
#define FINEST 2e-3
#define COARSEST 0.07
enum { MOST_HALVINGS = 7 };

typedef struct solid_scan {
    const bv_task *task;
    const bv_span *span;
    double reach, step;
    bv_span_contact *nearest;
} solid_scan;

static bv_span_contact sample_solids(const solid_scan *scan, double depth) {
    const bv_curve curve = {scan->span->start, scan->span->curvature, scan->span->length};
    const bv_contact contact =
        bv_nearest_solid(scan->task, bv_curve_point(&curve, depth), scan->reach + scan->step);
    return (bv_span_contact){depth, contact.clearance, contact.away};
}

static void note_between(const solid_scan *scan, bv_span_contact a, bv_span_contact b,
                         int halvings) {
    bv_span_contact nearer = a.clearance < b.clearance ? a : b;
    /* An obstacle's own margin only rounds it off, so this allows enough for each. */
    const double step = b.depth - a.depth,
                 distance = bv_max(scan->task->inflation + nearer.clearance, 0);
    const double dip = bv_square_dip(distance, scan->span->curvature, step);
    const double hidden =
        dip < distance * distance ? distance - sqrt(distance * distance - dip) : step / 2;
    if (nearer.clearance - hidden >= scan->reach)
        return;
    if (halvings < MOST_HALVINGS &&
        hidden > bv_clamp(SMALL_SHARE * fabs(nearer.clearance), FINEST * scan->task->scale,
                          COARSEST * scan->task->scale)) {
        const bv_span_contact middle = sample_solids(scan, a.depth + step / 2);
        note_between(scan, a, middle, halvings + 1);
        note_between(scan, middle, b, halvings + 1);
        return;
    }
    nearer.clearance -= hidden;
    bv_note_contact(scan->span, nearer, scan->nearest);
}

static void note_solids(const bv_task *task, const bv_span *span, double reach,
                        bv_span_contact nearest[BV_MAX_SPAN_CONTACTS]) {
    const int pieces = (int)(span->length / (SOLID_SPACING * task->scale)) + 1;
    const solid_scan scan = {task, span, reach, span->length / pieces, nearest};
    bv_span_contact from = sample_solids(&scan, 0);
    for (int i = 1; i <= pieces; i++) {
        const bv_span_contact to = sample_solids(&scan, i * scan.step);
        note_between(&scan, from, to, 0);
        from = to;
    }
}

int bv_span_contacts(const bv_task *task, const bv_span *span, double reach,
                     bv_span_contact contacts[BV_MAX_SPAN_CONTACTS]) {
    const bv_world *world = task->world;
    for (int place = 0; place < BV_MAX_SPAN_CONTACTS; place++)
        contacts[place].clearance = reach;
    for (size_t l = 0; l < world->layer_count; l++)
        bv_voxels_near_span(task, &task->layers[l], span, reach, contacts);
    if (bv_has_solids(task))
        note_solids(task, span, reach, contacts);
    int count = 0;
    for (int place = 0; place < BV_MAX_SPAN_CONTACTS; place++)
        if (contacts[place].clearance < reach)
            contacts[count++] = contacts[place];
    return count;
}
