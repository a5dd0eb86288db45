#include "planner/steering/nearby.h"

#include "planner/steering/statistics.h"

/* Obstacles farther than this many deviations add nothing to a probability. */
static const double FARTHEST = 5;

/* An obstacle whose gradient leans along the path by more than this is nearer to the next leg. */
static const double ABREAST = 0.35;

/* Two obstacles are on one side if the cosine between their gradients is this or more. */
static const double SAME_SIDE = 0.3;

bv_task bv_task_entered_at(const bv_task *task, bv_vec entry) {
    bv_task entered = *task;
    entered.query.entry_position = entry;
    return entered;
}

/* Whether an entry clearing's edge may be among the obstacles within `reach` of a leg. */
static bool is_near_clearing(const bv_task *task, bv_vec entry, const bv_leg *leg, double reach) {
    const double distance = bv_distance(leg->from.position, entry);
    for (size_t l = 0; l < task->world->layer_count; l++) {
        const bv_task_layer *layer = &task->layers[l];
        if (layer->clearing > 0 && distance < layer->clearing + layer->keep + reach)
            return true;
    }
    return false;
}

static int find_contacts(const bv_task *task, bv_vec entry, double setback, double reach,
                         const bv_leg *leg, bv_span_contact contacts[BV_MAX_SPAN_CONTACTS]) {
    const bv_curve curve = bv_leg_curve(leg);
    const bv_span span = bv_curve_span(&curve, 0, leg->length);
    if (!is_near_clearing(task, entry, leg, reach))
        return bv_span_contacts(task, &span, reach, contacts);
    const bv_task entered =
        bv_task_entered_at(task, bv_add_scaled(entry, leg->from.tangent, -setback));
    return bv_span_contacts(&entered, &span, reach, contacts);
}

void bv_find_obstacles(const bv_task *task, bv_vec entry, double setback, double reach,
                       bv_leg *leg) {
    bv_span_contact contacts[BV_MAX_SPAN_CONTACTS];
    const int count = find_contacts(task, entry, setback, reach, leg, contacts);
    leg->obstacle_count = 0;
    for (int i = 0; i < count; i++) {
        const bv_ray at = bv_leg_ray(leg, contacts[i].depth);
        if (fabs(bv_dot(contacts[i].away, at.tangent)) < ABREAST)
            leg->obstacles[leg->obstacle_count++] =
                (bv_nearby_obstacle){at.position, contacts[i].away, contacts[i].clearance};
    }
}

/* Neighbouring obstacles are met together or not at all, so only the likeliest on each side of the
 * needle counts. */
typedef struct sides {
    bv_vec away[2];
    double probability[2];
} sides;

static void note_side(sides *s, bv_vec away, double probability) {
    const int side = s->probability[0] > 0 && bv_dot(away, s->away[0]) < SAME_SIDE;
    if (probability <= s->probability[side])
        return;
    s->away[side] = away;
    s->probability[side] = probability;
    if (s->probability[1] > s->probability[0])
        *s = (sides){{s->away[1], s->away[0]}, {s->probability[1], s->probability[0]}};
}

static bv_span_contact contact_with(const bv_leg *leg, const bv_span *span,
                                    const bv_rim_voxel *voxel) {
    const double depth = bv_clamp(
        bv_dot(bv_sub(voxel->centre, leg->from.position), leg->from.tangent), 0, leg->length);
    const double distance = sqrt(bv_span_squared_distance(span, voxel->centre));
    const bv_vec away = bv_sub(bv_leg_ray(leg, depth).position, voxel->centre);
    return (bv_span_contact){depth, distance - voxel->keep,
                             bv_scale(away, 1 / bv_max(distance, 0.01))};
}

/* Takes the rim's voxels out of `contacts`, which hold them as certain obstacles or not at all. */
static void note_rim(sides *s, const bv_rim *rim, const bv_estimator *estimator, const bv_leg *leg,
                     double reach, bv_span_contact *contacts, int count) {
    const bv_curve curve = bv_leg_curve(leg);
    const bv_span span = bv_curve_span(&curve, 0, leg->length);
    for (const bv_rim_voxel *voxel = rim->voxels; voxel < rim->voxels + rim->count; voxel++) {
        const bv_span_contact contact = contact_with(leg, &span, voxel);
        if (contact.clearance >= reach)
            continue;
        note_side(s, contact.away, bv_rim_probability(voxel, estimator, leg, &contact));
        for (int i = 0; i < count; i++)
            if (fabs(contacts[i].clearance - contact.clearance) < 1e-9)
                contacts[i].clearance = INFINITY;
    }
}

double bv_contact_probability(const bv_task *task, const bv_rim *rim, const bv_estimator *estimator,
                              const bv_leg *leg) {
    const double spread =
        bv_estimator_spread(estimator, BV_AT_POSITION) +
        bv_estimator_spread(estimator, BV_AT_ANGLE) * leg->length +
        bv_estimator_gain_deviation(estimator) * bv_norm(leg->bend) * leg->length * leg->length / 2;
    const double reach = FARTHEST * spread;
    /* Without a list of the rim, all of it that the entry may have left is taken to be there. */
    const double setback = rim->complete ? 0 : 3 * bv_estimator_spread(estimator, BV_AT_ENTRY);
    bv_span_contact contacts[BV_MAX_SPAN_CONTACTS];
    const int count = find_contacts(task, estimator->entry, setback, reach, leg, contacts);
    sides s = {0};
    if (rim->complete && is_near_clearing(task, estimator->entry, leg, reach))
        note_rim(&s, rim, estimator, leg, reach, contacts, count);
    for (const bv_span_contact *c = contacts; c < contacts + count; c++) {
        /* Within an obstacle there may be no way out to speak of. */
        const double deviation =
            bv_norm(c->away) < 0.5
                ? spread
                : bv_estimator_deviation(estimator, c->away, leg->bend, c->depth);
        note_side(&s, c->away, bv_normal_tail(c->clearance / deviation));
    }
    return bv_min(s.probability[0] + s.probability[1], 1);
}
