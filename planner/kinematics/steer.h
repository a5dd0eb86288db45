/* Closed-form ways to get somewhere. */
#ifndef BV_STEER_H
#define BV_STEER_H

#include "planner/kinematics/curve.h"

#include <stdbool.h>

/* The shortest way into a ball: turn as hard as `radius` allows, then go straight. */
typedef struct bv_dubins {
    bool exists;              /* false if the ball lies wholly within a turning circle */
    double turning, straight; /* lengths */
    double least;             /* no curve into the ball is shorter; finite */
} bv_dubins;

bv_dubins bv_dubins_to_ball(const bv_frame *from, bv_vec centre, double tolerance, double radius);

/* The turn and the straight of a way to the ball round `centre`. Either may have no length. */
void bv_dubins_arcs(const bv_frame *from, bv_vec centre, const bv_dubins *way, double curvature,
                    bv_arc arcs[2]);

/* The roll after which the tip bends toward `direction`. */
double bv_roll_toward(const bv_frame *frame, bv_vec direction);

/* The one circular arc from a frame to a point, of any curvature. False if the point is not ahead.
 */
bool bv_arc_to_point(const bv_frame *from, bv_vec point, bv_arc *arc);

/* Two arcs, of any curvature, to a point and a unit tangent there. False if either would turn by
 * half a circle or more. */
bool bv_biarc(const bv_frame *from, bv_vec point, bv_vec tangent, bv_arc arcs[2]);

#endif
