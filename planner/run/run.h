/* What the engines of one query share: the budgets, the best plan and the best bound.
 *
 * An engine (RCS*, the beam search, the optimiser, the lower bound) is advanced a quota of nodes at
 * a time, and can stop anywhere and go on later. What it does may depend on node counts, never on
 * the clock or the thread count, so that a node budget gives the same plans everywhere. A node is
 * about a quarter of a microsecond's to a microsecond's work. Only the thread that runs the search
 * calls these functions, except bv_run_is_late. */
#ifndef BV_RUN_H
#define BV_RUN_H

#include "planner/base/memory.h"
#include "planner/base/pool.h"
#include "planner/task/settings.h"
#include "planner/task/task.h"

typedef enum bv_stop {
    BV_RUNNING,
    BV_STOP_TIME,
    BV_STOP_NODES,
    BV_STOP_MEMORY,
    BV_STOP_CANCELLED,
    BV_STOP_EXHAUSTED,
    BV_STOP_GAP
} bv_stop;

enum { BV_R1, BV_R2, BV_R3, BV_R4, BV_P1, BV_P2, BV_P3, BV_D_SIM, BV_INVARIANTS };

typedef struct bv_milestone {
    double seconds, value;
} bv_milestone;

typedef struct bv_history {
    bv_milestone *entries;
    size_t count, capacity;
} bv_history;

typedef struct bv_plan {
    bv_arc *arcs;
    size_t count, capacity;
    double cost; /* INFINITY while there is none */
} bv_plan;

/* Copies `arcs`, outside any memory budget. A failure leaves the plan as it was. */
bv_status bv_plan_store(bv_plan *plan, const bv_arc *arcs, size_t count, double cost);

struct bv_run;

/* How a run reports outward. Either function may be NULL, and cancels the run by returning true. */
typedef struct bv_observer {
    void *context;
    bool (*improved)(void *context, const struct bv_run *run);
    bool (*poll)(void *context, const struct bv_run *run);
    atomic_bool *cancelled; /* may be NULL */
} bv_observer;

enum { BV_BLOCKED_ROUTE_POINTS = 64 };

typedef struct bv_run {
    bv_task task;
    bv_settings settings;
    bv_ledger *ledger;
    bv_pool *pool;
    bv_observer observer;

    bv_plan best;
    double lower_bound; /* INFINITY once proved infeasible */
    char reason[BV_MESSAGE_SIZE];
    bv_vec blocked_route[BV_BLOCKED_ROUTE_POINTS]; /* along which the reason measures depths */
    size_t blocked_route_count;
    bv_history history, bound_history;
    uint64_t invariant_checks[BV_INVARIANTS];

    uint64_t nodes, node_limit;
    double epoch, deadline, next_poll; /* on bv_now's clock; histories count from `epoch` */
    bv_stop stopped;
    bool past_gap; /* a closed gap is no reason to stop */
} bv_run;

/* A run with no budget limits yet. `ledger` and `pool` are borrowed and may be NULL. After a
 * failure it may still be given to bv_run_destroy. */
bv_status bv_run_init(bv_run *run, const bv_world *world, const bv_query *query,
                      const bv_settings *settings, bv_ledger *ledger, bv_pool *pool);
void bv_run_destroy(bv_run *run);

/* Clears `stopped`, and allows work until `deadline` and for `nodes` more (0 for no limit). */
void bv_run_allow(bv_run *run, double deadline, uint64_t nodes);

/* Counts work done, then returns whether to go on: false once a budget is spent, the run is
 * cancelled, the gap is closed or the task has a fault. Call it at least every 200 microseconds. */
bool bv_run_spend(bv_run *run, uint64_t nodes);

/* Whether the bound has met the cost, to within the gap, or the query is proved infeasible. */
bool bv_run_is_decided(const bv_run *run);
bool bv_run_gap_is_closed(const bv_run *run, double cost, double lower_bound);

/* For long parallel jobs, from any thread: whether the deadline or a cancel has come. */
bool bv_run_is_late(const bv_run *run);

/* Certifies a plan from the start and keeps it if it is the cheapest so far. It costs tens of
 * microseconds, so offer only what looks better. *cost, if not NULL, gets its true cost, or
 * INFINITY if it is invalid. */
bv_status bv_run_offer(bv_run *run, const bv_arc *arcs, size_t count, double *cost);

/* Makes a plan that is certified already, and cheaper, the best. */
bv_status bv_run_keep(bv_run *run, const bv_arc *arcs, size_t count, double cost);

/* Makes a failure the task's fault, unless it has one. BV_OVER_BUDGET is no failure. */
void bv_run_note_failure(bv_run *run, bv_status status);

/* Settles why the run stopped, after work that ended with `status`. `otherwise` is the reason if no
 * fault, closed gap or budget is. Returns the task's fault. */
bv_status bv_run_end(bv_run *run, bv_status status, bv_stop otherwise);

/* Records that no valid plan costs less than the finite `bound`. Ignored after a fault. */
bv_status bv_run_raise_bound(bv_run *run, double bound);

/* Records a proof that no valid plan exists. Ignored after a fault. */
__attribute__((format(printf, 2, 3))) void bv_run_refute(bv_run *run, const char *format, ...);

/* Keeps the route that a refutation speaks of, or as many evenly spread points as fit. */
void bv_run_keep_blocked_route(bv_run *run, const bv_vec *points, size_t count);

#endif
