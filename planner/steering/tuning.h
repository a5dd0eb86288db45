/* The controller's tuning constants. No proof rests on any of them. Weights are in millimetres of
 * a typical path, so that they mean the same under every cost. */
#ifndef BV_STEERING_TUNING_H
#define BV_STEERING_TUNING_H

/* ---- Readings ---- */

/* The greatest normalised squared innovation that is believed. Six normal variables pass it but
 * for once in 2e10, or once in 6000 if the noise is half as large again as was thought. */
#define BV_READING_GATE 60.0
/* Noise that is seen widens that gate by at most this factor, so that a failing tracker is not
 * followed for ever. */
#define BV_WIDEST_GATE 2.5
/* The stated noise counts as this many readings when the true noise is estimated. */
#define BV_TRUSTED_READINGS 2.0
/* The estimated gain stays between this and its inverse. */
#define BV_LEAST_GAIN 0.2

/* ---- Reserves ---- */

/* Clearance is kept of the normal quantile of max_harm and this many deviations more: a path passes
 * many obstacles, and is stopped well before it touches one. */
#define BV_EXTRA_DEVIATIONS 1.8
/* How far inside the goal it aims, in deviations, and how far inside it must be to stop early. */
#define BV_AIM_DEVIATIONS 5.0
#define BV_ARRIVAL_DEVIATIONS 4.2
/* The rest of the path must suit a needle this many deviations weaker than the estimate, with this
 * share of the curvature left over for corrections. */
#define BV_GAIN_DEVIATIONS 2.8
#define BV_CORRECTION_SHARE 0.035
/* The next arc may use all of the curvature, and the reserve grows over this many roots of the
 * radius. */
#define BV_RESERVE_RAMP 1.0
/* Today's error gives way to the settled one over this many mm. */
#define BV_SETTLING_LENGTH 8.0
/* The optimiser takes the entry to be this many deviations farther back. */
#define BV_ENTRY_DEVIATIONS 2.0

/* ---- The optimiser's weights ---- */

/* For each squared deviation of missing clearance, or of missing depth in the goal. */
#define BV_CLEARANCE_WEIGHT 3.0
#define BV_GOAL_WEIGHT 6.0
/* For each mm, and the square of the share of the curvature that is missing from the reserve. */
#define BV_RESERVE_WEIGHT 45.0
/* For each mm, and each squared mm that one round moves it. A cost map's gradient holds only for a
 * fraction of a voxel. */
#define BV_MAP_DAMPING 0.5
#define BV_LENGTH_DAMPING 0.05
/* For each mm, and the square of the change of bend as a share of the curvature. */
#define BV_EFFORT_WEIGHT 0.03

/* ---- Steps ---- */

/* Where the next mm have less clearance than these shares of the reserve, steps are halved, and
 * halved again, for the sake of more readings. */
#define BV_SLOW_SHARE 0.85
#define BV_SLOWER_SHARE 0.7
#define BV_SLOWING_LENGTH 8.0
/* A risky step is cut down to this share of the longest before the controller gives up. */
#define BV_SHORTEST_STEP 0.25
/* This share of a step's probability of contact is taken as counted at the step before, whose
 * error was nearly the same. */
#define BV_RISK_OVERLAP 0.8

/* ---- Choosing a plan ---- */

/* Each level of variants keeps this share more of the controller's reserves, evenly. */
#define BV_LEVEL_SHARE 0.37
/* Searching gets this share of the nodes while there are contenders to simulate. */
#define BV_SEARCH_SHARE 0.5
/* One insertion in a hundred that does not hit is worth this many percent of the cost. */
#define BV_FAILURE_PRICE 8.0
/* In mm: trajectories that stay this near are one contender. */
#define BV_SAME_ROUTE 0.5
/* A reported plan's arcs are about this many roots of the radius long, unless that raises its
 * cost by this factor. */
#define BV_REPORTED_ARC 0.6
#define BV_FEWER_ARCS_COST 1.015
/* Until it is simulated, a plan is hoped to cost this share of its own cost under the controller,
 * which spends the reserves that turn out needless. */
#define BV_STEERED_COST 0.9

#endif
