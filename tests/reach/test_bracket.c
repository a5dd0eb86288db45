/* The bisection closes on any threshold, even if values near it stay undecided for some rounds. */
#include "planner/relax/bracket.h"
#include "tests/support/check.h"

static void close_on(double given, double limit, double threshold, double doubt) {
    bv_bracket b = bv_bracket_begin(given, limit, given / 100);
    b.infeasible = given;
    int trials = 0;
    for (double value; !isnan(value = bv_bracket_next(&b));) {
        CHECK_THAT(++trials < (doubt > 0 ? 200 : 20), "%g from %g", threshold, given);
        char text[32];
        snprintf(text, sizeof text, "%.10g", value);
        CHECK(strtod(text, NULL) == value && bv_bracket_next(&b) == value);
        if (b.round < 4 &&
            (fabs(value - threshold) < ldexp(doubt, -b.round) || (doubt > 0 && value == limit)))
            bv_bracket_note_undecided(&b, value);
        else if (fabs(value - given) >= fabs(threshold - given))
            b.feasible = value;
        else
            b.infeasible = value;
    }
    CHECK(fabs(threshold - given) > fabs(limit - given) ? b.infeasible == limit
                                                        : bv_bracket_is_closed(&b));
}

int main(void) {
    uint64_t seed = 1;
    for (int i = 0; i < 1000; i++) {
        const double given = exp(random_between(&seed, -1, 6)), doubt = i % 2 ? given / 8 : 0;
        close_on(given, 0, given * random_between(&seed, -0.2, 1), doubt);
        close_on(given, 1e4, given / random_between(&seed, 0.01, 1), doubt);
    }
    return 0;
}
