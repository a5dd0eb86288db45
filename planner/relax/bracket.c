#include "planner/relax/bracket.h"

#include "planner/kinematics/vec.h"

/* Tuning: a side of the undecided values is left for the next round once it is under this share of
 * the whole bracket. */
#define LEAST_SIDE 0.15

bv_bracket bv_bracket_begin(double given, double limit, double precision) {
    const double digits = bv_clamp(ceil(-log10(precision / 4)), 0, 12);
    return (bv_bracket){given, limit, precision, pow(10, digits), NAN, NAN, 0, {NAN, NAN}, false};
}

/* A quantity that rises has a limit far beyond the values of interest, so its reciprocal is halved.
 */
static double coordinate(const bv_bracket *bracket, double value) {
    return bracket->limit > bracket->given ? 1 / value : value;
}

static bool lies_between(double value, double a, double b) {
    return value > bv_min(a, b) && value < bv_max(a, b);
}

static double shortened(const bv_bracket *bracket, double value) {
    return round(value * bracket->per_unit) / bracket->per_unit;
}

double bv_bracket_middle(const bv_bracket *bracket, double a, double b) {
    const double halfway = (coordinate(bracket, a) + coordinate(bracket, b)) / 2;
    double middle = shortened(bracket, coordinate(bracket, halfway));
    if (!lies_between(middle, a, b))
        middle = shortened(bracket, (a + b) / 2);
    return lies_between(middle, a, b) ? middle : NAN;
}

double bv_bracket_near_end(const bv_bracket *bracket) {
    return isnan(bracket->infeasible) ? bracket->given : bracket->infeasible;
}

static bool is_narrow(const bv_bracket *bracket, double near) {
    const double growth = bv_max(near / bracket->given, 1);
    return fabs(bracket->feasible - near) <= bracket->precision * growth * (1 + 1e-9);
}

bool bv_bracket_is_closed(const bv_bracket *bracket) {
    return is_narrow(bracket, bracket->infeasible);
}

void bv_bracket_note_undecided(bv_bracket *bracket, double value) {
    if (value == bracket->limit) {
        bracket->is_limit_undecided = true;
        return;
    }
    const double distance = fabs(value - bracket->given);
    if (!(fabs(bracket->undecided[0] - bracket->given) < distance))
        bracket->undecided[0] = value;
    if (!(fabs(bracket->undecided[1] - bracket->given) > distance))
        bracket->undecided[1] = value;
}

static double width(const bv_bracket *bracket, double a, double b) {
    return fabs(coordinate(bracket, a) - coordinate(bracket, b));
}

static double beside_undecided(const bv_bracket *bracket, double near, double far) {
    const double ends[2] = {near, far};
    double widest = LEAST_SIDE * width(bracket, near, far), value = NAN;
    for (int side = 0; side < 2; side++) {
        const double middle = bv_bracket_middle(bracket, ends[side], bracket->undecided[side]);
        if (!isnan(middle) && width(bracket, ends[side], bracket->undecided[side]) > widest) {
            widest = width(bracket, ends[side], bracket->undecided[side]);
            value = middle;
        }
    }
    return value;
}

double bv_bracket_next(bv_bracket *bracket) {
    const double near = bv_bracket_near_end(bracket);
    if (near == bracket->limit || is_narrow(bracket, near))
        return NAN;
    const bool has_plan = !isnan(bracket->feasible);
    if (!has_plan && !bracket->is_limit_undecided)
        return bracket->limit;
    const double far = has_plan ? bracket->feasible : bracket->limit;
    /* A later answer may have settled them. */
    if (!lies_between(bracket->undecided[0], near, far))
        bracket->undecided[0] = bracket->undecided[1] = NAN;
    const double value = isnan(bracket->undecided[0]) ? bv_bracket_middle(bracket, near, far)
                                                      : beside_undecided(bracket, near, far);
    if (!isnan(value))
        return value;
    bracket->round++;
    bracket->undecided[0] = bracket->undecided[1] = NAN;
    bracket->is_limit_undecided = false;
    return has_plan ? bv_bracket_middle(bracket, near, far) : far;
}
