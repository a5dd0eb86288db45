#include "planner/search/invariants.h"

#include "planner/search/audit.h"
#include "planner/search/reserve.h"
#include "planner/search/state.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

/* More than the widest look-ahead spans. */
enum { RANKS = 64 };

/* Soundness: the certifier's quadrature is good to this fraction. */
#define COST_ERROR 2e-4

struct bv_monitor {
    const bv_rcs *search;
    bv_run *run;
    uint32_t look_ahead;
    bool star;
    bv_resolution resolution;

    uint64_t held[RANKS]; /* nodes in OPEN or in flight, by rank modulo RANKS */
    uint32_t least_rank;  /* m, when last worked out */
    uint32_t window_rank; /* the search's own m, when last seen */
    bv_event cause;       /* the node that left last, and so is pushing */
    bv_heap queued;
    bv_cubes cubes; /* cut differently from the search's */
    bv_spatial_hash closed;
    double best;
    uint64_t estimates; /* values of f seen */
};

bv_status bv_monitor_create(const bv_rcs *search, bv_monitor **monitor) {
    bv_run *run = search->run;
    bv_status status = BV_OK;
    bv_monitor *made = *monitor = bv_allocate_zeroed(run->ledger, 1, sizeof *made, &status);
    if (!made)
        return status;
    made->search = search;
    made->run = run;
    made->star = run->settings.planner != BV_RCS;
    if (made->star && run->settings.planner != BV_AUTO)
        made->look_ahead = (uint32_t)run->settings.look_ahead;
    made->resolution = bv_resolution_of(run->task.world, &run->task.query, &run->settings);
    made->best = INFINITY;
    made->cubes =
        bv_cubes_for(run->task.start.position, made->resolution.d_sim, BV_MONITOR_HASH_PHASE);
    return BV_OK;
}

void bv_monitor_destroy(bv_monitor *monitor) {
    if (!monitor)
        return;
    bv_release(monitor->queued.keys);
    bv_spatial_hash_destroy(&monitor->closed);
    bv_release(monitor);
}

bv_status bv_monitor_reserve(bv_monitor *monitor, size_t more) {
    bv_ledger *ledger = monitor->run->ledger;
    bv_heap *queued = &monitor->queued;
    bv_status status = bv_spatial_hash_reserve(&monitor->closed, ledger, more);
    BV_RESERVE(ledger, queued->keys, queued->capacity, queued->count + more + 1, status);
    return status;
}

static void name_node(const bv_event *event, char *name, size_t size) {
    const bv_primitive primitive = event->primitive;
    if (event->id != BV_NO_NODE)
        snprintf(name, size, "node %" PRIu32, event->id);
    else
        snprintf(name, size, "the %s child of node %" PRIu32 " with length %d/%d and roll %d/%d",
                 primitive.curved ? "curved" : "straight", event->parent, primitive.length,
                 1 << primitive.length_level, primitive.roll, 1 << primitive.roll_level);
}

/* Counts a check, and returns whether it failed. */
static bool breaks(bv_monitor *monitor, int invariant, bool holds) {
    monitor->run->invariant_checks[invariant]++;
    return !holds;
}

/* `event` may be NULL. */
__attribute__((format(printf, 4, 5))) static void fail(const bv_monitor *monitor,
                                                       const char *invariant, const bv_event *event,
                                                       const char *format, ...) {
    char name[128] = "the search", detail[512];
    if (event)
        name_node(event, name, sizeof name);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    bv_task_fail(&monitor->run->task, BV_BROKEN_INVARIANT, "invariant %s is broken: %s %s",
                 invariant, name, detail);
}

static void update_least_rank(bv_monitor *monitor) {
    for (uint32_t ahead = 0; ahead < RANKS; ahead++) {
        if (monitor->held[(monitor->least_rank + ahead) % RANKS] > 0) {
            monitor->least_rank += ahead;
            return;
        }
    }
}

static void check_push(bv_monitor *monitor, const bv_event *event) {
    const uint32_t m = monitor->least_rank;
    if (breaks(monitor, BV_R4, event->rank >= m && event->rank - m <= monitor->look_ahead + 1))
        fail(monitor, "R4", event, "entered OPEN at rank %" PRIu32 ", while m is %" PRIu32,
             event->rank, m);
    if (event->parent != BV_NO_NODE) {
        const bv_primitive primitive = event->primitive;
        const uint32_t by_levels = bv_rcs_node(monitor->search, event->parent)->rank + 1 +
                                   primitive.length_level + primitive.roll_level;
        if (breaks(monitor, BV_R1,
                   event->rank == monitor->cause.rank + 1 && event->rank == by_levels)) {
            char cause[128];
            name_node(&monitor->cause, cause, sizeof cause);
            fail(monitor, "R1", event,
                 "has rank %" PRIu32 ", and %" PRIu32 " by its levels, but came of %s at rank "
                 "%" PRIu32,
                 event->rank, by_levels, cause, monitor->cause.rank);
        }
    }
    monitor->held[event->rank % RANKS]++;
}

static void check_in_window(bv_monitor *monitor, const bv_event *event) {
    const uint32_t m = monitor->least_rank;
    if (breaks(monitor, BV_R3, event->rank >= m && event->rank - m <= monitor->look_ahead))
        fail(monitor, "R3", event, "was taken at rank %" PRIu32 ", while m is %" PRIu32,
             event->rank, m);
}

static void check_pop(bv_monitor *monitor, const bv_event *event) {
    check_in_window(monitor, event);
    const uint32_t least = monitor->queued.count ? (uint32_t)bv_heap_pop(&monitor->queued) : 0;
    if (least != event->id)
        fail(monitor, "R3", event, "was popped with f = %.9g before node %" PRIu32 " with %.9g",
             event->f, least, bv_rcs_node(monitor->search, least)->f);
}

static double rho(const bv_monitor *monitor, const bv_node *a, const bv_node *b) {
    return bv_distance(a->frame.position, b->frame.position) +
           monitor->run->settings.angle_weight * bv_frame_angle(&a->frame, &b->frame);
}

/* Written apart from bv_dominates, so that one slip cannot hide in both. */
static bool is_no_better(const bv_monitor *monitor, const bv_node *later, const bv_node *earlier) {
    if (later->steps < earlier->steps || (monitor->star && later->cost < earlier->cost))
        return false;
    return rho(monitor, later, earlier) < monitor->resolution.d_sim;
}

static void check_duplicate(bv_monitor *monitor, const bv_event *event) {
    const bv_node *node = event->node, *witness = bv_rcs_node(monitor->search, event->witness);
    if (breaks(monitor, BV_P1,
               witness->closed_as != BV_NO_NODE && is_no_better(monitor, node, witness)))
        fail(monitor, "P1", event,
             "(cost %.9g, %" PRIu32 " steps) was pruned for %s node %" PRIu32 " (cost %.9g, "
             "%" PRIu32 " steps) at rho = %.3g, with d_sim = %.3g",
             node->cost, node->steps, witness->closed_as != BV_NO_NODE ? "closed" : "unexpanded",
             event->witness, witness->cost, witness->steps, rho(monitor, node, witness),
             monitor->resolution.d_sim);
}

static void check_expansion(bv_monitor *monitor, const bv_event *event) {
    if (monitor->resolution.d_sim <= 0)
        return;
    bv_spatial_hash *closed = &monitor->closed;
    uint32_t tags[BV_MAX_NEAR_CUBES], rival = BV_NO_NODE;
    const int count = bv_cubes_near(&monitor->cubes, event->node->frame.position, tags);
    for (int i = 0; i < count; i++)
        for (uint32_t at = bv_hash_find(&closed->table, tags[i])->first; at;
             at = closed->links[at].next)
            if (is_no_better(monitor, event->node,
                             bv_rcs_node(monitor->search, closed->links[at].node)))
                rival = closed->links[at].node;
    if (breaks(monitor, BV_P2, rival == BV_NO_NODE))
        fail(monitor, "P2", event,
             "was expanded within d_sim of closed node %" PRIu32 ", and is no cheaper or shorter",
             rival);
    bv_spatial_hash_insert(closed, tags[0], event->id);
}

static void check_estimate(bv_monitor *monitor, const bv_event *event) {
    if (++monitor->estimates > BV_FIRST_AUDITED_NODES && monitor->estimates % BV_NODES_PER_AUDIT)
        return;
    const double highest = bv_highest_admissible_f(monitor->search, event);
    if (highest < INFINITY && breaks(monitor, BV_P3, event->f <= highest * (1 + COST_ERROR) + 1e-9))
        fail(monitor, "P3", event, "has f = %.9g, but a real curve to the goal allows at most %.9g",
             event->f, highest);
}

static void check_cut(bv_monitor *monitor, const bv_event *event) {
    const bv_settings *settings = &monitor->run->settings;
    const double weight = settings->seek_guarantee ? 1 + settings->epsilon : 1;
    if (event->kind == BV_EVENT_TOO_COSTLY)
        check_estimate(monitor, event);
    if (breaks(monitor, BV_P3, weight * event->f >= monitor->best))
        fail(monitor, "P3", event, "was cut with f = %.9g, under the best cost %.9g", event->f,
             monitor->best);
}

static void check_best(bv_monitor *monitor, const bv_event *event) {
    const double real = monitor->run->best.cost;
    if (breaks(monitor, BV_P3, event->f <= monitor->best && event->f >= real))
        fail(monitor, "P3", NULL, "moved its bound from %.9g to %.9g, with a best plan of %.9g",
             monitor->best, event->f, real);
    monitor->best = event->f;
    if (monitor->star)
        monitor->look_ahead = (uint32_t)monitor->run->settings.look_ahead;
}

static void check_departure(bv_monitor *monitor, const bv_event *event) {
    if (event->id == BV_NO_NODE)
        check_in_window(monitor, event);
    if (event->kind == BV_EVENT_DUPLICATE)
        check_duplicate(monitor, event);
    else if (event->kind == BV_EVENT_EXPANDED)
        check_expansion(monitor, event);
    else if (event->kind == BV_EVENT_TOO_COSTLY || event->kind == BV_EVENT_PARENT_TOO_COSTLY)
        check_cut(monitor, event);
    monitor->held[event->rank % RANKS]--;
    monitor->cause = *event;
}

static void forget_nodes(bv_monitor *monitor) {
    bv_spatial_hash_destroy(&monitor->closed);
    monitor->closed = (bv_spatial_hash){0};
    monitor->least_rank = monitor->window_rank = 0;
}

void bv_check_event(bv_monitor *monitor, const bv_event *event) {
    switch (event->kind) {
    case BV_EVENT_PUSHED:
        check_push(monitor, event);
        break;
    case BV_EVENT_QUEUED:
        check_in_window(monitor, event);
        check_estimate(monitor, event);
        bv_heap_push(&monitor->queued, bv_open_key(monitor->star ? event->f : 0, event->id));
        break;
    case BV_EVENT_POPPED:
        check_pop(monitor, event);
        break;
    case BV_EVENT_BEST:
        check_best(monitor, event);
        break;
    case BV_EVENT_RESTART:
        forget_nodes(monitor);
        break;
    default:
        check_departure(monitor, event);
    }
}

static void check_d_sim(bv_monitor *monitor) {
    /* A caller may ask for any radius, but the result must then claim nothing. */
    if (monitor->run->settings.d_sim > 0 && !monitor->search->policy.keeps_guarantee)
        return;
    const double drift = bv_worst_drift(monitor->search), allowed = monitor->resolution.delta / 2;
    if (breaks(monitor, BV_D_SIM, drift <= allowed * (1 + 1e-12)))
        fail(monitor, "d_sim", NULL,
             "prunes within %.6g mm, which could move a plan by %.6g mm, past delta / 2 = %.6g mm",
             monitor->search->policy.dominance.d_sim, drift, allowed);
}

void bv_check_state(bv_monitor *monitor) {
    update_least_rank(monitor);
    const uint32_t theirs = monitor->search->open.window.least_rank;
    if (breaks(monitor, BV_R2, theirs >= monitor->window_rank && theirs == monitor->least_rank))
        fail(monitor, "R2", NULL,
             "moved m from %" PRIu32 " to %" PRIu32 ", while its nodes' least rank is %" PRIu32,
             monitor->window_rank, theirs, monitor->least_rank);
    monitor->window_rank = theirs;
    check_d_sim(monitor);
}
