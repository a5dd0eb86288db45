/* The conditions under which a search that runs out is resolution optimal, as something that a test
 * can assert. docs/assumptions.md states each. */
#ifndef BEVEL_ASSUMPTIONS_H
#define BEVEL_ASSUMPTIONS_H

#include <bevel/search.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bevel_assumptions bevel_assumptions;

typedef enum bevel_truth {
    BEVEL_TRUTH_HOLDS = 0,
    BEVEL_TRUTH_UNCHECKED = 1, /* it cannot be checked, and nothing was found against it */
    BEVEL_TRUTH_FAILS = 2
} bevel_truth;

/* A later release may add more: see bevel_assumptions_count. */
typedef enum bevel_condition_id {
    BEVEL_CONDITION_SYSTEM = 0,    /* C1: a step is Lipschitz */
    BEVEL_CONDITION_COST = 1,      /* C2: the cost has a positive floor, and is Lipschitz */
    BEVEL_CONDITION_ROBUST = 2,    /* C3: some plan has delta to spare */
    BEVEL_CONDITION_D_SIM = 3,     /* C4: duplicates are pruned within the bound */
    BEVEL_CONDITION_CUTOFF = 4,    /* the finest steps are fine enough */
    BEVEL_CONDITION_OBSTACLES = 5, /* they are known along the whole curve */
    BEVEL_CONDITION_GOAL = 6       /* it is a plain ball */
} bevel_condition_id;

/* An output: set `size`. Its pointers last as long as the handle. */
typedef struct bevel_condition {
    size_t size;
    const char *name;
    bevel_truth truth;
    const char *finding; /* a sentence, with the numbers */
    const char *advice;  /* what to change; "" if it holds */

    /* A counterexample to what a callback stated: the one or two poses, and its answers there. */
    size_t witness_count;
    bevel_pose witness[2];
    double witness_values[2];
} bevel_condition;

/* An output: set `size`. Every figure is for the steps that halving really reaches. */
typedef struct bevel_constants {
    size_t size;
    double step, roll_step;
    double delta;
    double lipschitz;   /* of one step */
    double d_sim_paper; /* the paper's bound */
    double d_sim;       /* the bound that searches use */
    double cost_floor;
    double cost_ceiling, cost_lipschitz; /* INFINITY if unknown */

    /* The coarsest steps that suffice, and values of the options min_step, min_roll and d_sim that
     * reach them. All 0 if none are known to. */
    double sufficient_step, sufficient_roll_step;
    double sufficient_min_step, sufficient_min_roll, sufficient_d_sim;
} bevel_constants;

/* Checks a search of the query's first start and goal with `options`, which may be NULL. It samples
 * the world's callbacks, and searches briefly for a robust plan, on the calling thread and with the
 * same outcome each time. A condition that fails is no error. */
BEVEL_API bevel_error bevel_assumptions_create(bevel_world *world, const bevel_query *query,
                                               const bevel_options *options,
                                               bevel_assumptions **assumptions, bevel_message *why);
BEVEL_API void bevel_assumptions_destroy(bevel_assumptions *assumptions);

BEVEL_API size_t bevel_assumptions_count(const bevel_assumptions *assumptions);
BEVEL_API bevel_error bevel_assumptions_condition(const bevel_assumptions *assumptions,
                                                  size_t index, bevel_condition *condition,
                                                  bevel_message *why);
BEVEL_API bevel_error bevel_assumptions_constants(const bevel_assumptions *assumptions,
                                                  bevel_constants *constants, bevel_message *why);

/* Theorem 1's whole guarantee, for a test to assert: BEVEL_OK only if every condition holds and the
 * search has ended with a plan that costs at most 1 + epsilon times any plan with delta to spare.
 * Otherwise BEVEL_ERROR_STATE, and `why` says what is lacking. Like bevel_assumptions_create, it
 * searches briefly and samples the callbacks, which it trusts if it finds nothing against them.
 * Few searches end in time without bevel_options.seek_guarantee. */
BEVEL_API bevel_error bevel_search_check_guarantee(const bevel_search *search, bevel_message *why);

/* "holds", "unchecked" or "fails"; NULL for an unknown value. */
BEVEL_API const char *bevel_truth_name(bevel_truth truth);

#ifdef __cplusplus
}
#endif
#endif
