/* The heuristic that proofs/coq/Dubins.v proves admissible. */
#ifndef BV_SEARCH_PROVED_LENGTH_H
#define BV_SEARCH_PROVED_LENGTH_H

#include "planner/task/task.h"

/* `dubins_length` to the goal's outer ball. It equals bv_goal_least_length where the shortest way
 * turns by at most half a circle and then goes straight, and is the straight line elsewhere. */
double bv_proved_least_length(const bv_frame *from, bv_sphere goal, double radius);

#endif
