/* Bisection on one quantity, by a solver that may answer neither yes nor no.
 *
 * Values run from `given` to `limit`, and each allows every plan that those before it do. The limit
 * is tried first. Then trials go to either side of the values that stayed undecided, and get more
 * nodes once those sides are narrow. Values are short decimals, so that a printed one is the one
 * that was tried. */
#ifndef BV_BRACKET_H
#define BV_BRACKET_H

#include <stdbool.h>

typedef struct bv_bracket {
    double given, limit;
    double precision;  /* the width at which it is closed, which grows with a rising value */
    double per_unit;   /* values are whole numbers over this power of ten */
    double infeasible; /* the farthest that is proved so; NAN if none is */
    double feasible;   /* the nearest that has a plan; NAN if none has */

    int round;           /* how often the nodes of a trial have been raised */
    double undecided[2]; /* the nearest and the farthest such value of this round; NAN if none */
    bool is_limit_undecided; /* in this round; it is not among those */
} bv_bracket;

bv_bracket bv_bracket_begin(double given, double limit, double precision);

/* The value to try next, which may begin a new round. NAN if there is none to try. */
double bv_bracket_next(bv_bracket *bracket);

void bv_bracket_note_undecided(bv_bracket *bracket, double value);

/* A value strictly between two others, about halfway, or NAN if none is short enough. */
double bv_bracket_middle(const bv_bracket *bracket, double a, double b);

/* The infeasible value, or else the given one. */
double bv_bracket_near_end(const bv_bracket *bracket);

/* Whether it has both ends, no farther apart than its precision. */
bool bv_bracket_is_closed(const bv_bracket *bracket);

#endif
