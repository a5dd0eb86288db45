#include "planner/steering/estimator.h"

#include "planner/steering/tuning.h"

/* A filter that is told of no noise at all would believe no reading. */
static const bv_uncertainty LEAST = {.start_position = 2e-3,
                                     .start_angle = 1e-4,
                                     .curvature = 1e-3,
                                     .drift = 2e-5,
                                     .tracker_position = 2e-3,
                                     .tracker_angle = 1e-4};

void bv_estimator_init(bv_estimator *estimator, const bv_uncertainty *stated, const bv_frame *start,
                       const bv_vec *entry) {
    const bv_uncertainty u = {bv_max(stated->start_position, LEAST.start_position),
                              bv_max(stated->start_angle, LEAST.start_angle),
                              bv_max(stated->curvature, LEAST.curvature),
                              bv_max(stated->drift, LEAST.drift),
                              bv_max(stated->tracker_position, LEAST.tracker_position),
                              bv_max(stated->tracker_angle, LEAST.tracker_angle)};
    *estimator = (bv_estimator){
        .stated = u, .tip = *start, .gain = 1, .entry = entry ? *entry : start->position};
    double(*c)[BV_ERRORS] = estimator->covariance;
    c[BV_AT_GAIN][BV_AT_GAIN] = u.curvature * u.curvature;
    for (int a = 0; a < 3; a++) {
        const int p = BV_AT_POSITION + a, e = BV_AT_ENTRY + a;
        c[p][p] = u.start_position * u.start_position;
        c[e][e] = c[e][p] = c[p][e] = entry ? 0 : c[p][p];
        c[BV_AT_ANGLE + a][BV_AT_ANGLE + a] = u.start_angle * u.start_angle;
    }
}

/* How errors before an arc become errors after it. */
typedef struct transition {
    bv_vec chord, position_per_gain, angle_per_gain;
} transition;

static void carry_errors(const transition *t, double errors[BV_ERRORS]) {
    const bv_vec angle = bv_vec_from(errors + BV_AT_ANGLE);
    const bv_vec position = bv_add(bv_vec_from(errors + BV_AT_POSITION), bv_cross(angle, t->chord));
    bv_vec_store(bv_add_scaled(position, t->position_per_gain, errors[BV_AT_GAIN]),
                 errors + BV_AT_POSITION);
    bv_vec_store(bv_add_scaled(angle, t->angle_per_gain, errors[BV_AT_GAIN]), errors + BV_AT_ANGLE);
}

void bv_estimator_predict(bv_estimator *estimator, bv_arc arc) {
    const double turn = arc.curvature * arc.length;
    arc.curvature *= estimator->gain;
    const bv_curve curve = bv_curve_from_arc(&estimator->tip, arc);
    estimator->tip = bv_curve_frame(&curve, arc.length);
    estimator->has_moved = true;
    const transition t = {bv_sub(estimator->tip.position, curve.start.position),
                          bv_scale(curve.start.normal, turn * arc.length / 2),
                          bv_scale(bv_frame_binormal(&curve.start), turn)};
    /* F C F' is F applied to every row, a transposition, and F applied to every row again. */
    double rows[BV_ERRORS][BV_ERRORS];
    for (int i = 0; i < BV_ERRORS; i++) {
        carry_errors(&t, estimator->covariance[i]);
        for (int j = 0; j < BV_ERRORS; j++)
            rows[j][i] = estimator->covariance[i][j];
    }
    for (int i = 0; i < BV_ERRORS; i++) {
        carry_errors(&t, rows[i]);
        for (int j = 0; j < BV_ERRORS; j++)
            estimator->covariance[i][j] = rows[i][j];
    }
    const double drift = estimator->stated.drift;
    for (int a = BV_AT_ANGLE; a < BV_AT_ANGLE + 3; a++)
        estimator->covariance[a][a] += drift * drift * arc.length;
}

bv_frame bv_frame_turned(const bv_frame *frame, bv_vec rotation) {
    const double angle = bv_norm(rotation);
    if (angle == 0)
        return *frame;
    const bv_vec half = bv_scale(rotation, sin(angle / 2) / angle);
    const double cosine = cos(angle / 2);
    bv_vec axes[2] = {frame->tangent, frame->normal};
    for (int i = 0; i < 2; i++) {
        const bv_vec across = bv_scale(bv_cross(half, axes[i]), 2);
        axes[i] = bv_add(bv_add_scaled(axes[i], across, cosine), bv_cross(half, across));
    }
    return (bv_frame){frame->position, axes[0], axes[1]};
}

/* The rotation vector that takes `from` to `to`. Near half a turn only its size is right. */
static bv_vec rotation_between(const bv_frame *from, const bv_frame *to) {
    const bv_vec axis =
        bv_add(bv_add(bv_cross(from->normal, to->normal), bv_cross(from->tangent, to->tangent)),
               bv_cross(bv_frame_binormal(from), bv_frame_binormal(to)));
    const double size = bv_norm(axis);
    return bv_scale(size > 0 ? bv_scale(axis, 1 / size) : from->tangent, bv_frame_angle(from, to));
}

/* Takes in one measured component of the error. Returns its normalised squared innovation. */
static double observe(double covariance[BV_ERRORS][BV_ERRORS], double errors[BV_ERRORS], int index,
                      double measured, double deviation) {
    const double weight = 1 / (covariance[index][index] + deviation * deviation);
    const double innovation = measured - errors[index];
    double column[BV_ERRORS];
    for (int i = 0; i < BV_ERRORS; i++)
        column[i] = (covariance[index][i] + covariance[i][index]) / 2;
    for (int i = 0; i < BV_ERRORS; i++) {
        errors[i] += column[i] * weight * innovation;
        for (int j = 0; j < BV_ERRORS; j++)
            covariance[i][j] -= column[i] * weight * column[j];
    }
    return innovation * innovation * weight;
}

bool bv_estimator_update(bv_estimator *estimator, const bv_frame *reading) {
    if (estimator->readings > 0 && bv_distance(reading->position, estimator->last_reading) == 0 &&
        estimator->has_moved)
        return false;
    bv_estimator next = *estimator;
    double measured[6], errors[BV_ERRORS] = {0}, surprise = 0;
    bv_vec_store(bv_sub(reading->position, next.tip.position), measured + BV_AT_POSITION);
    bv_vec_store(rotation_between(&next.tip, reading), measured + BV_AT_ANGLE);
    for (int i = 0; i < 6; i++)
        surprise +=
            observe(next.covariance, errors, i, measured[i],
                    i < BV_AT_ANGLE ? next.stated.tracker_position : next.stated.tracker_angle);
    const double noise = bv_min(bv_estimator_noise(estimator), BV_WIDEST_GATE);
    if (!(surprise <= BV_READING_GATE * noise * noise))
        return false;
    next.tip = bv_frame_turned(&next.tip, bv_vec_from(errors + BV_AT_ANGLE));
    next.tip.position = bv_add(next.tip.position, bv_vec_from(errors + BV_AT_POSITION));
    next.gain = bv_clamp(next.gain + errors[BV_AT_GAIN], BV_LEAST_GAIN, 1 / BV_LEAST_GAIN);
    next.entry = bv_add(next.entry, bv_vec_from(errors + BV_AT_ENTRY));
    next.surprise += surprise;
    next.readings++;
    next.last_reading = reading->position;
    next.has_moved = false;
    *estimator = next;
    return true;
}

double bv_estimator_noise(const bv_estimator *estimator) {
    const double seen = 6.0 * estimator->readings, trusted = 6 * BV_TRUSTED_READINGS;
    return sqrt(bv_max((trusted + estimator->surprise) / (trusted + seen), 1));
}

double bv_estimator_deviation(const bv_estimator *estimator, bv_vec direction, bv_vec bend,
                              double length) {
    double row[BV_AT_GAIN + 1], variance = 0;
    bv_vec_store(direction, row + BV_AT_POSITION);
    bv_vec_store(bv_scale(bv_cross(estimator->tip.tangent, direction), length), row + BV_AT_ANGLE);
    row[BV_AT_GAIN] = bv_dot(bend, direction) / estimator->gain * length * length / 2;
    for (int i = 0; i <= BV_AT_GAIN; i++)
        for (int j = 0; j <= BV_AT_GAIN; j++)
            variance += row[i] * estimator->covariance[i][j] * row[j];
    return sqrt(bv_max(variance, 1e-12)) * bv_estimator_noise(estimator);
}

double bv_estimator_spread(const bv_estimator *estimator, int first) {
    double variance = 0;
    for (int a = first; a < first + 3; a++)
        variance += estimator->covariance[a][a] / 3;
    return sqrt(bv_max(variance, 0)) * bv_estimator_noise(estimator);
}

double bv_estimator_entry_covariance(const bv_estimator *estimator) {
    const double noise = bv_estimator_noise(estimator);
    double sum = 0;
    for (int a = 0; a < 3; a++)
        sum += estimator->covariance[BV_AT_ENTRY + a][BV_AT_POSITION + a];
    return sum / 3 * noise * noise;
}

double bv_estimator_gain_deviation(const bv_estimator *estimator) {
    return sqrt(bv_max(estimator->covariance[BV_AT_GAIN][BV_AT_GAIN], 0)) *
           bv_estimator_noise(estimator);
}
