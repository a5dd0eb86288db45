#include "planner/search/invariants.h"

#include "planner/search/room.h"
#include "planner/search/state.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

enum { RANKS = 64 };

struct bv_checker {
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
    bv_cells closed;
    double best;
};

bv_status bv_checker_create(const bv_rcs *search, bv_checker **checker) {
    bv_run *run = search->run;
    bv_status status = BV_OK;
    bv_checker *made = *checker = bv_allocate_zeroed(run->ledger, 1, sizeof *made, &status);
    if (!made)
        return status;
    made->search = search;
    made->run = run;
    made->star = run->settings.planner != BV_RCS;
    if (made->star && run->settings.planner != BV_AUTO)
        made->look_ahead = (uint32_t)run->settings.look_ahead;
    made->resolution = bv_resolution_of(run->task.world, &run->task.query, &run->settings);
    made->best = INFINITY;
    made->cubes = bv_cubes_for(run->task.start.position, made->resolution.d_sim, 0.7071);
    return BV_OK;
}

void bv_checker_destroy(bv_checker *checker) {
    if (!checker)
        return;
    bv_release(checker->queued.keys);
    bv_cells_destroy(&checker->closed);
    bv_release(checker);
}

bv_status bv_checker_reserve(bv_checker *checker, size_t more) {
    bv_ledger *ledger = checker->run->ledger;
    bv_heap *queued = &checker->queued;
    bv_status status = bv_cells_reserve(&checker->closed, ledger, more);
    BV_MAKE_ROOM(ledger, queued->keys, queued->capacity, queued->count + more + 1, status);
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
static bool breaks(bv_checker *checker, int invariant, bool holds) {
    checker->run->invariant_checks[invariant]++;
    return !holds;
}

/* `event` may be NULL. */
__attribute__((format(printf, 4, 5))) static void fail(const bv_checker *checker,
                                                       const char *invariant, const bv_event *event,
                                                       const char *format, ...) {
    char name[128] = "the search", detail[512];
    if (event)
        name_node(event, name, sizeof name);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    bv_task_fail(&checker->run->task, BV_BROKEN_INVARIANT, "invariant %s is broken: %s %s",
                 invariant, name, detail);
}

static void update_least_rank(bv_checker *checker) {
    for (uint32_t ahead = 0; ahead < RANKS; ahead++) {
        if (checker->held[(checker->least_rank + ahead) % RANKS] > 0) {
            checker->least_rank += ahead;
            return;
        }
    }
}

static void check_push(bv_checker *checker, const bv_event *event) {
    const uint32_t m = checker->least_rank;
    if (breaks(checker, BV_R4, event->rank >= m && event->rank - m <= checker->look_ahead + 1))
        fail(checker, "R4", event, "entered OPEN at rank %" PRIu32 ", while m is %" PRIu32,
             event->rank, m);
    if (event->parent != BV_NO_NODE) {
        const bv_primitive primitive = event->primitive;
        const uint32_t by_levels = bv_rcs_node(checker->search, event->parent)->rank + 1 +
                                   primitive.length_level + primitive.roll_level;
        if (breaks(checker, BV_R1,
                   event->rank == checker->cause.rank + 1 && event->rank == by_levels)) {
            char cause[128];
            name_node(&checker->cause, cause, sizeof cause);
            fail(checker, "R1", event,
                 "has rank %" PRIu32 ", and %" PRIu32 " by its levels, but came of %s at rank "
                 "%" PRIu32,
                 event->rank, by_levels, cause, checker->cause.rank);
        }
    }
    checker->held[event->rank % RANKS]++;
}

static void check_in_window(bv_checker *checker, const bv_event *event) {
    const uint32_t m = checker->least_rank;
    if (breaks(checker, BV_R3, event->rank >= m && event->rank - m <= checker->look_ahead))
        fail(checker, "R3", event, "was taken at rank %" PRIu32 ", while m is %" PRIu32,
             event->rank, m);
}

static void check_pop(bv_checker *checker, const bv_event *event) {
    check_in_window(checker, event);
    const uint32_t least = checker->queued.count ? (uint32_t)bv_heap_pop(&checker->queued) : 0;
    if (least != event->id)
        fail(checker, "R3", event, "was popped with f = %.9g before node %" PRIu32 " with %.9g",
             event->f, least, bv_rcs_node(checker->search, least)->f);
}

static double rho(const bv_checker *checker, const bv_node *a, const bv_node *b) {
    return bv_distance(a->frame.position, b->frame.position) +
           checker->run->settings.angle_weight * bv_frame_angle(&a->frame, &b->frame);
}

/* Written apart from bv_dominates, so that one slip cannot hide in both. */
static bool is_no_better(const bv_checker *checker, const bv_node *later, const bv_node *earlier) {
    if (later->steps < earlier->steps || (checker->star && later->cost < earlier->cost))
        return false;
    return rho(checker, later, earlier) < checker->resolution.d_sim;
}

static void check_duplicate(bv_checker *checker, const bv_event *event) {
    const bv_node *node = event->node, *witness = bv_rcs_node(checker->search, event->witness);
    if (breaks(checker, BV_P1,
               witness->closed_as != BV_NO_NODE && is_no_better(checker, node, witness)))
        fail(checker, "P1", event,
             "(cost %.9g, %" PRIu32 " steps) was pruned for %s node %" PRIu32 " (cost %.9g, "
             "%" PRIu32 " steps) at rho = %.3g, with d_sim = %.3g",
             node->cost, node->steps, witness->closed_as != BV_NO_NODE ? "closed" : "unexpanded",
             event->witness, witness->cost, witness->steps, rho(checker, node, witness),
             checker->resolution.d_sim);
}

static void check_expansion(bv_checker *checker, const bv_event *event) {
    if (checker->resolution.d_sim <= 0)
        return;
    bv_cells *closed = &checker->closed;
    uint32_t tags[BV_MAX_NEAR_CELLS], rival = BV_NO_NODE;
    const int count = bv_cubes_near(&checker->cubes, event->node->frame.position, tags);
    for (int i = 0; i < count; i++)
        for (uint32_t at = bv_cells_slot(closed, tags[i])->first; at; at = closed->links[at].next)
            if (is_no_better(checker, event->node,
                             bv_rcs_node(checker->search, closed->links[at].node)))
                rival = closed->links[at].node;
    if (breaks(checker, BV_P2, rival == BV_NO_NODE))
        fail(checker, "P2", event,
             "was expanded within d_sim of closed node %" PRIu32 ", and is no cheaper or shorter",
             rival);
    bv_cells_insert(closed, tags[0], event->id);
}

static void check_cut(bv_checker *checker, const bv_event *event) {
    if (breaks(checker, BV_P3, event->f >= checker->best))
        fail(checker, "P3", event, "was cut with f = %.9g, under the best cost %.9g", event->f,
             checker->best);
}

static void check_best(bv_checker *checker, const bv_event *event) {
    const double real = checker->run->best.cost;
    if (breaks(checker, BV_P3, event->f <= checker->best && event->f >= real))
        fail(checker, "P3", NULL, "moved its bound from %.9g to %.9g, with a best plan of %.9g",
             checker->best, event->f, real);
    checker->best = event->f;
    if (checker->star)
        checker->look_ahead = (uint32_t)checker->run->settings.look_ahead;
}

static void check_departure(bv_checker *checker, const bv_event *event) {
    if (event->id == BV_NO_NODE)
        check_in_window(checker, event);
    if (event->kind == BV_EVENT_DUPLICATE)
        check_duplicate(checker, event);
    else if (event->kind == BV_EVENT_EXPANDED)
        check_expansion(checker, event);
    else if (event->kind == BV_EVENT_TOO_COSTLY || event->kind == BV_EVENT_FAMILY_TOO_COSTLY)
        check_cut(checker, event);
    checker->held[event->rank % RANKS]--;
    checker->cause = *event;
}

static void forget_nodes(bv_checker *checker) {
    bv_cells_destroy(&checker->closed);
    checker->closed = (bv_cells){0};
    checker->least_rank = checker->window_rank = 0;
}

void bv_check_event(bv_checker *checker, const bv_event *event) {
    switch (event->kind) {
    case BV_EVENT_PUSHED:
        check_push(checker, event);
        break;
    case BV_EVENT_QUEUED:
        check_in_window(checker, event);
        bv_heap_push(&checker->queued, bv_open_key(checker->star ? event->f : 0, event->id));
        break;
    case BV_EVENT_POPPED:
        check_pop(checker, event);
        break;
    case BV_EVENT_BEST:
        check_best(checker, event);
        break;
    case BV_EVENT_RESTART:
        forget_nodes(checker);
        break;
    default:
        check_departure(checker, event);
    }
}

static void check_d_sim(bv_checker *checker) {
    const bv_policy *policy = &checker->search->policy;
    const double bound = checker->resolution.d_sim_bound;
    /* A caller may ask for more than the bound, but the result must then claim nothing. */
    if (checker->run->settings.d_sim > bound && !policy->keeps_guarantee)
        return;
    if (breaks(checker, BV_D_SIM, policy->dominance.d_sim <= bound))
        fail(checker, "d_sim", NULL, "prunes within %.6g mm, past the Lipschitz bound %.6g mm",
             policy->dominance.d_sim, bound);
}

void bv_check_state(bv_checker *checker) {
    update_least_rank(checker);
    const uint32_t theirs = checker->search->open.window.least_rank;
    if (breaks(checker, BV_R2, theirs >= checker->window_rank && theirs == checker->least_rank))
        fail(checker, "R2", NULL,
             "moved m from %" PRIu32 " to %" PRIu32 ", while its nodes' least rank is %" PRIu32,
             checker->window_rank, theirs, checker->least_rank);
    checker->window_rank = theirs;
    check_d_sim(checker);
}
