#include "planner/task/contacts.h"

#include "planner/task/voxels.h"

/* Tuning, in mm. A needle 2 mm across gives up 0.008 mm of clearance to these samples. */
#define SOLID_SPACING 0.25

static void note_solids(const bv_task *task, const bv_span *span, double reach,
                        bv_span_contact nearest[BV_MAX_SPAN_CONTACTS]) {
    const bv_curve curve = {span->start, span->curvature, span->length};
    const int pieces = (int)(span->length / SOLID_SPACING) + 1;
    const double step = span->length / pieces;
    /* An obstacle's own margin only rounds it off, so this allows enough for each. */
    const double keep = task->inflation;
    const double allowance = sqrt(keep * keep + bv_square_dip(keep, span->curvature, step)) - keep;
    for (int i = 0; i <= pieces; i++) {
        const bv_contact contact =
            bv_nearest_solid(task, bv_curve_point(&curve, i * step), reach + allowance);
        if (contact.obstacle >= 0)
            bv_note_contact(
                span, (bv_span_contact){i * step, contact.clearance - allowance, contact.away},
                nearest);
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
