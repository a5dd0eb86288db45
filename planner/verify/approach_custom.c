/* A curve against a caller's obstacle. */
#include "planner/verify/approach.h"

enum { SAMPLE_BATCH = 32 };
static const double SHORTEST_SPAN = 1e-7, MEASURING_TOLERANCE = 1e-4;
static const double FAR = 1e100; /* stands for INFINITY, and can be squared */

typedef struct meeting {
    bv_approach *approach;
    int obstacle;
    const bv_custom *custom;
    const bv_stretch *piece;
    double inflation;
    bool has_capsule;
} meeting;

typedef struct sample {
    bv_vec point;
    double along, drift, distance;
} sample;

static void fail(const meeting *m, const char *what) {
    m->approach->status = bv_fail(m->approach->why, BV_BAD_CALLBACK, "obstacle \"%s\": its %s",
                                  bv_obstacle_name(m->approach->world, m->obstacle), what);
}

/* Callbacks give no depth inside an obstacle, so a needle of no width must not touch one. A
 * distance within the allowance may be the rounding of 0, and counts as touching. */
static double clearance_at(const meeting *m, double distance) {
    const double clearance = bv_minus(bv_exactly(distance), bv_exactly(m->inflation)).low;
    return distance > BV_ALLOWANCE ? clearance : bv_min(clearance, -2 * BV_ALLOWANCE);
}

static sample take_sample(const meeting *m, double along) {
    const bv_tip tip = bv_tip_advanced(&m->piece->from, m->piece->curvature, along);
    double point[3], distance = NAN;
    bv_vec_store(tip.position, point);
    if (m->custom->distance(m->custom->user, point, 1, &distance) != 0)
        fail(m, "distance function failed");
    else if (isnan(distance))
        fail(m, "distance function returned NaN");
    distance = bv_clamp(distance, -FAR, FAR);
    if (!m->has_capsule || m->custom->exact)
        bv_approach_note(m->approach, m->obstacle, clearance_at(m, distance),
                         m->piece->depth + along);
    return (sample){tip.position, along, tip.drift, distance};
}

/* The obstacle is outside a ball around each end of a chord, so no point of the chord is nearer to
 * it than to the rim where the two balls meet. A callback's rounding moves the rim by that error
 * times the ratio of the ball's radius to the rim's: two balls that only touch, on either side of a
 * sheet, would seem to share a rim as wide as the error's square root. So a narrow rim is not used.
 */
static double chord_distance(const sample *a, const sample *b) {
    const double nearer = bv_min(a->distance, b->distance);
    const double farther = bv_max(a->distance, b->distance);
    const bv_interval chord = bv_separation(a->point, b->point, 0);
    if (nearer <= 0 || chord.low <= 0)
        return nearer - chord.high;
    /* How far along the chord the rim's plane lies, from the nearer end. */
    const bv_interval near = bv_exactly(nearer), far = bv_exactly(farther);
    const bv_interval shift = bv_over(bv_times(bv_minus(far, near), bv_plus(far, near)), chord);
    const double plane = bv_max(0, bv_minus(chord, shift).high / 2);
    const double rim = bv_root(bv_minus(bv_squared(near), bv_squared(bv_exactly(plane)))).low;
    return rim >= nearer / 2 ? rim : nearer - chord.high;
}

static bool capsule_is_free(const meeting *m, const sample *a, const sample *b, double blur) {
    double capsule[7];
    uint8_t is_free = 0;
    bv_vec_store(a->point, capsule);
    bv_vec_store(b->point, capsule + 3);
    const double radius = bv_max(BV_ALLOWANCE, m->inflation - BV_ALLOWANCE / 2);
    capsule[6] = bv_plus(bv_exactly(radius), bv_exactly(blur)).high;
    if (m->custom->capsule(m->custom->user, capsule, 1, &is_free) != 0)
        fail(m, "capsule function failed");
    return is_free != 0;
}

static void search_span(const meeting *m, const sample *a, const sample *b) {
    bv_approach *approach = m->approach;
    if (bv_approach_is_over(approach))
        return;
    const double span = b->along - a->along;
    const double blur = bv_sagitta(fabs(m->piece->curvature), span) + 2 * b->drift;
    const double least = clearance_at(m, chord_distance(a, b) - blur);
    if (least >= approach->clearance - (approach->deciding ? 0 : MEASURING_TOLERANCE))
        return;
    /* Within an obstacle a distance tells nothing, and there is no deeper place to find. */
    if (!approach->deciding && bv_min(a->distance, b->distance) <= 0 && span < 0.01)
        return;
    if (m->has_capsule && (capsule_is_free(m, a, b, blur) || approach->status != BV_OK))
        return;
    if (span < SHORTEST_SPAN) {
        bv_approach_note(approach, m->obstacle, least, m->piece->depth + a->along);
        return;
    }
    const sample middle = take_sample(m, a->along + span / 2);
    search_span(m, a, &middle);
    search_span(m, &middle, b);
}

void bv_approach_by_distance(bv_approach *approach, int number, const bv_obstacle *obstacle,
                             const bv_stretch *piece) {
    const bv_custom *custom = &obstacle->custom;
    const meeting m = {approach,
                       number,
                       custom,
                       piece,
                       bv_approach_inflation(approach, obstacle),
                       approach->deciding && custom->capsule};
    const sample from = take_sample(&m, 0);
    if (bv_approach_is_over(approach))
        return;
    const sample to = piece->length > 0 ? take_sample(&m, piece->length) : from;
    search_span(&m, &from, &to);
}

void bv_approach_by_samples(bv_approach *approach, int number, const bv_obstacle *obstacle,
                            const bv_stretch *arc) {
    const bv_custom *custom = &obstacle->custom;
    const size_t parts = (size_t)bv_clamp(ceil(arc->length / custom->step), 1, 1e15);
    const double step = arc->length / (double)parts;
    for (size_t done = 0; done < parts && !bv_approach_is_over(approach); done += SAMPLE_BATCH) {
        const size_t count = parts - done < SAMPLE_BATCH ? parts - done : SAMPLE_BATCH;
        bv_pose poses[SAMPLE_BATCH];
        uint8_t is_free[SAMPLE_BATCH] = {0};
        for (size_t i = 0; i < count; i++) {
            const bv_tip tip =
                bv_tip_advanced(&arc->from, arc->curvature, step * (double)(done + i + 1));
            poses[i] = bv_tip_pose(&tip);
        }
        if (custom->is_free(custom->user, poses, count, is_free) != 0)
            fail(&(meeting){.approach = approach, .obstacle = number}, "is_free function failed");
        for (size_t i = 0; i < count; i++)
            if (!is_free[i])
                bv_approach_note(approach, number, -INFINITY,
                                 arc->depth + step * (double)(done + i + 1));
    }
}
