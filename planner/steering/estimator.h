/* An extended Kalman filter for the tip's pose, the needle's gain and the place where it went in.
 * The gain is the true curvature over the commanded one. */
#ifndef BV_ESTIMATOR_H
#define BV_ESTIMATOR_H

#include "planner/kinematics/curve.h"
#include "planner/steering/uncertainty.h"

/* Where each error stands in the covariance. The angle is a rotation vector in world axes. */
enum { BV_AT_POSITION = 0, BV_AT_ANGLE = 3, BV_AT_GAIN = 6, BV_AT_ENTRY = 7, BV_ERRORS = 10 };

typedef struct bv_estimator {
    bv_uncertainty stated;
    bv_frame tip;
    double gain;
    bv_vec entry;
    double covariance[BV_ERRORS][BV_ERRORS]; /* were the noise as stated */
    double surprise;                         /* the sum of the normalised squared innovations */
    int readings;
    bv_vec last_reading; /* the position that was last believed */
    bool has_moved;      /* since then */
} bv_estimator;

/* `entry` is NULL if the needle goes in at its true start, and otherwise known. */
void bv_estimator_init(bv_estimator *estimator, const bv_uncertainty *stated, const bv_frame *start,
                       const bv_vec *entry);

/* Follows a commanded arc. */
void bv_estimator_predict(bv_estimator *estimator, bv_arc arc);

/* False, with nothing changed, for a reading too far from the prediction to be believed, or one
 * that has stood still while the needle moved, as a tracker's does when it loses the tip. */
bool bv_estimator_update(bv_estimator *estimator, const bv_frame *reading);

/* The noise seen over the noise stated, and at least 1. The deviations below include it. */
double bv_estimator_noise(const bv_estimator *estimator);

/* Of the tip's position along the unit `direction`, after `length` more mm at this `bend`. */
double bv_estimator_deviation(const bv_estimator *estimator, bv_vec direction, bv_vec bend,
                              double length);

/* Of one axis of the error at `first`, which is not the gain: the root mean square of the three. */
double bv_estimator_spread(const bv_estimator *estimator, int first);

/* Between the errors of the entry and of the position, along one axis. */
double bv_estimator_entry_covariance(const bv_estimator *estimator);

double bv_estimator_gain_deviation(const bv_estimator *estimator);

/* Turns a frame about its position by a rotation vector in world axes. */
bv_frame bv_frame_turned(const bv_frame *frame, bv_vec rotation);

#endif
