/* A search: one query in one world, run in as many instalments as the caller likes.
 *
 * One thread at a time uses a search, except for bevel_search_cancel and bevel_search_progress. */
#ifndef BEVEL_SEARCH_H
#define BEVEL_SEARCH_H

#include <bevel/query.h>
#include <bevel/world.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bevel_search bevel_search;

typedef enum bevel_planner {
    BEVEL_PLANNER_AUTO = 0,        /* the best that Bevel can do */
    BEVEL_PLANNER_RCS_STAR = 1,    /* the paper's search */
    BEVEL_PLANNER_RCS_STAR_NP = 2, /* the same without duplicate pruning */
    BEVEL_PLANNER_RCS = 3          /* its predecessor: by rank alone, pruning whatever the cost */
} bevel_planner;

/* Parts of RCS* that an ablation can switch off. */
typedef enum bevel_rule {
    BEVEL_RULE_DUPLICATES = 1,
    BEVEL_RULE_COST_BOUND = 2,
    BEVEL_RULE_REACHABILITY = 4,
    BEVEL_RULE_INEVITABLE_COLLISION = 8,
    BEVEL_RULE_EQUIVALENT_NODES = 16,
    BEVEL_RULE_GOAL_CONNECTION = 32,
    BEVEL_RULE_HEURISTIC = 64
} bevel_rule;

typedef enum bevel_status {
    BEVEL_STATUS_NOT_FOUND = 0, /* neither of the others */
    BEVEL_STATUS_SOLVED = 1,    /* a valid plan */
    BEVEL_STATUS_INFEASIBLE = 2 /* proved: no valid plan exists at any resolution */
} bevel_status;

typedef enum bevel_stop {
    BEVEL_STOP_NONE = 0, /* not run yet, or running */
    BEVEL_STOP_TIME = 1,
    BEVEL_STOP_NODES = 2,
    BEVEL_STOP_MEMORY = 3,
    BEVEL_STOP_CANCELLED = 4,
    BEVEL_STOP_EXHAUSTED = 5, /* the search ran out at its resolution */
    BEVEL_STOP_GAP = 6        /* the bound met the cost, or the query was decided */
} bevel_stop;

/* What the way that a search ended says about its result. `lower_bound` holds under all of them. */
typedef enum bevel_guarantee {
    BEVEL_GUARANTEE_NONE = 0,
    BEVEL_GUARANTEE_RESOLUTION_COMPLETE = 1, /* RCS ran out, with d_sim within its bound */
    BEVEL_GUARANTEE_RESOLUTION_OPTIMAL = 2,  /* RCS* ran out, with d_sim within its bound */
    BEVEL_GUARANTEE_WITHIN_GAP = 3,          /* cost <= (1 + gap) * the true optimum */
    BEVEL_GUARANTEE_NO_PLAN = 4              /* the query is infeasible */
} bevel_guarantee;

/* Indices of bevel_result.invariant_checks. docs/algorithm.md states each. */
typedef enum bevel_invariant {
    BEVEL_INVARIANT_R1 = 0,
    BEVEL_INVARIANT_R2 = 1,
    BEVEL_INVARIANT_R3 = 2,
    BEVEL_INVARIANT_R4 = 3,
    BEVEL_INVARIANT_P1 = 4,
    BEVEL_INVARIANT_P2 = 5,
    BEVEL_INVARIANT_P3 = 6,
    BEVEL_INVARIANT_D_SIM = 7
} bevel_invariant;
#define BEVEL_INVARIANT_COUNT 8 /* part of that layout, so it never changes */

/* A cost, or a bound, and when it was reached. */
typedef struct bevel_milestone {
    double seconds;
    double value;
} bevel_milestone;

/* What is known of one site of a start surface. */
typedef struct bevel_site {
    double position[3];
    double cost;        /* of the cheapest valid plan found from here; INFINITY if none was */
    double lower_bound; /* no valid plan from here costs less; INFINITY if it is proved hopeless */
} bevel_site;

/* An output: set `size`. Its pointers last until the search next runs or is destroyed. */
typedef struct bevel_result {
    size_t size;
    bevel_status status;
    bevel_stop stopped;
    bevel_guarantee guarantee;
    int sampled;        /* an obstacle was checked at samples only, so validity holds only there */
    const char *reason; /* why it is infeasible; else "" */

    const bevel_arc *arcs;
    size_t arc_count;
    bevel_pose start; /* where the arcs begin */
    size_t start_index;
    size_t goal_index;
    double cost; /* INFINITY without a plan */
    double length;
    double total_roll;  /* the sum of the rolls' magnitudes */
    double lower_bound; /* no valid plan costs less; INFINITY if infeasible */

    double seconds; /* of everything done for this query, over all runs */
    uint64_t nodes;
    const bevel_milestone *history; /* each better plan; the last is this one */
    size_t history_count;
    const bevel_milestone *bound_history; /* each higher finite lower bound */
    size_t bound_history_count;

    double d_sim; /* the duplicate radius used */
    uint64_t invariant_checks[BEVEL_INVARIANT_COUNT];

    bevel_forecast forecast; /* of a plan for a query with an uncertainty */

    const bevel_site *entry_map; /* with that option: every site of every start surface */
    size_t entry_map_count;

    /* 1 if there is a plan and Theorem 1 covers this search: its cost, goal, obstacles, d_sim and
     * cutoff. Only then does BEVEL_GUARANTEE_RESOLUTION_OPTIMAL speak of plans off the lattice. */
    uint64_t assumptions_held;

    /* Where `reason` speaks of the last way to close: x, y and z of points along that way, from the
     * first start to the first goal. It is no plan. */
    const double *blocked_route;
    size_t blocked_route_count; /* of points */
} bevel_result;

/* Both are called from the thread that runs the search, and stop it, as cancelled, by returning
 * anything but 0. `result` lasts for the call. */
typedef int (*bevel_plan_fn)(void *user, const bevel_result *result);
typedef int (*bevel_poll_fn)(void *user);

typedef struct bevel_options {
    size_t size;
    bevel_planner planner;
    int threads;         /* default 1; 0 is every core */
    size_t memory_limit; /* bytes for this search, beyond the world; default 2 GiB */
    double gap;          /* stop once cost <= (1 + gap) * lower_bound; default 0 */
    int check_invariants;
    int portable;      /* use no vector kernels */
    int alternatives;  /* seek up to this many plans by different routes; default 1 */
    double separation; /* how far apart such routes get; 0 (the default) is two diameters, or
                        * max_length / 25 if that is more */

    /* RCS*. The defaults are the paper's. */
    int look_ahead;          /* 3 */
    double max_step;         /* 20: the coarsest primitive's length */
    double min_step;         /* 0.125: the length cutoff */
    double min_roll;         /* 0.157: the roll cutoff */
    double angle_weight;     /* 10 mm per radian, in the distance between poses */
    double epsilon;          /* 0.1: the approximation sought */
    double delta;            /* the robustness assumed; 0 (the default) derives it from epsilon */
    double d_sim;            /* 0 (the default) is the Lipschitz bound; more voids the guarantee */
    unsigned disabled_rules; /* a sum of bevel_rule */

    void *user;
    bevel_plan_fn on_plan; /* each better plan */
    bevel_poll_fn poll;    /* about every millisecond, or more often */

    /* For a query with an uncertainty. */
    double max_harm; /* the probability of harm that may be expected; default 0.01 */
    double step;     /* the longest arc between two readings of the tracker; default 2 */

    /* Unless it is 0, over half of the work goes into plans and proofs for all the sites of a start
     * surface, and not only for the best. */
    size_t entry_map;

    /* If not 0, aim to end with Theorem 1's guarantee rather than with the cheapest plan: refine
     * the cutoff as far as it needs, use only rules that are proved, and cut every node that cannot
     * gain more than epsilon. See bevel_search_check_guarantee. */
    uint64_t seek_guarantee;
} bevel_options;

/* An output: set `size`. */
typedef struct bevel_progress {
    size_t size;
    uint64_t nodes;
    double cost; /* INFINITY without a plan */
    double lower_bound;
} bevel_progress;

/* A node of the search tree: `arc` leads to it from node `parent`. Node 0 is the start. */
typedef struct bevel_tree_node {
    bevel_pose pose;
    bevel_arc arc;
    double depth; /* length from the start */
    uint64_t parent;
} bevel_tree_node;

BEVEL_API void bevel_options_init(bevel_options *options, size_t size);

/* `world` must be finished. `options` may be NULL. */
BEVEL_API bevel_error bevel_search_create(bevel_world *world, const bevel_query *query,
                                          const bevel_options *options, bevel_search **search,
                                          bevel_message *why);
BEVEL_API void bevel_search_destroy(bevel_search *search);

/* Gives the next run an earlier plan to start from: `arcs` from `start`, of which the first
 * `followed` millimetres are behind the tip. It need not be valid for this query, nor begin at
 * its start. `auto` repairs it; the paper's searches take it only if it is valid as it is. */
BEVEL_API bevel_error bevel_search_warm_start(bevel_search *search, const bevel_pose *start,
                                              const bevel_arc *arcs, size_t count, double followed,
                                              bevel_message *why);

/* Searches for up to `seconds` more (INFINITY for no limit) and about `nodes` more nodes (0 for no
 * limit), from where the last run stopped. Running out of a budget is no error. With only `nodes`,
 * the plans are the same for every thread count. After an error the best plan so far can still be
 * read, and further runs return the same error. */
BEVEL_API bevel_error bevel_search_run(bevel_search *search, double seconds, uint64_t nodes,
                                       bevel_message *why);

/* Stops the current run, or else the next. Safe from any thread and from a signal handler. */
BEVEL_API void bevel_search_cancel(bevel_search *search);

/* Safe from any thread. */
BEVEL_API bevel_error bevel_search_progress(const bevel_search *search, bevel_progress *progress,
                                            bevel_message *why);

BEVEL_API bevel_error bevel_search_result(const bevel_search *search, bevel_result *result,
                                          bevel_message *why);

/* The plans by different routes, cheapest first. The first is the result's. */
BEVEL_API size_t bevel_search_alternative_count(const bevel_search *search);
BEVEL_API bevel_error bevel_search_alternative(const bevel_search *search, size_t rank,
                                               bevel_result *result, bevel_message *why);

/* What is known of each of the query's starts, best first. A start whose bound showed that it
 * cannot win has stopped as BEVEL_STOP_GAP. */
BEVEL_API size_t bevel_search_ranked_start_count(const bevel_search *search);
BEVEL_API bevel_error bevel_search_ranked_start(const bevel_search *search, size_t rank,
                                                bevel_result *result, bevel_message *why);

/* Copies up to `capacity` expanded nodes, parents before children, and returns how many. */
BEVEL_API size_t bevel_search_tree(const bevel_search *search, bevel_tree_node *nodes,
                                   size_t capacity);

/* Static names, as in the results file and on the command line; NULL for an unknown value. */
BEVEL_API const char *bevel_planner_name(bevel_planner planner);
BEVEL_API const char *bevel_rule_name(bevel_rule rule);
BEVEL_API const char *bevel_status_name(bevel_status status);
BEVEL_API const char *bevel_stop_name(bevel_stop stop);
BEVEL_API const char *bevel_guarantee_name(bevel_guarantee guarantee);
BEVEL_API const char *bevel_invariant_name(bevel_invariant invariant);

/* The kernels that this machine runs, such as "avx2", "neon" or "portable". */
BEVEL_API const char *bevel_kernel_name(void);

#ifdef __cplusplus
}
#endif
#endif
