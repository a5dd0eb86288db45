/* Runs RCS* until OPEN is empty, and prints its trace as lines of JSON. */
#ifndef BEVEL_TESTS_PROOFS_PRINT_TRACE_H
#define BEVEL_TESTS_PROOFS_PRINT_TRACE_H

#include "planner/search/resolution.h"
#include "planner/search/trace.h"
#include "tests/support/check.h"

static const char *const KINDS[] = {[BV_EVENT_PUSHED] = "pushed",
                                    [BV_EVENT_QUEUED] = "queued",
                                    [BV_EVENT_POPPED] = "popped",
                                    [BV_EVENT_BEST] = "best",
                                    [BV_EVENT_INVALID] = "invalid",
                                    [BV_EVENT_UNREACHABLE] = "unreachable",
                                    [BV_EVENT_TOO_COSTLY] = "too_costly",
                                    [BV_EVENT_EQUIVALENT] = "equivalent",
                                    [BV_EVENT_PARENT_TOO_COSTLY] = "parent_too_costly",
                                    [BV_EVENT_INEVITABLE_COLLISION] = "inevitable_collision",
                                    [BV_EVENT_DUPLICATE] = "duplicate",
                                    [BV_EVENT_EXPANDED] = "expanded"};

static void print_event(void *context, const bv_event *event) {
    const bv_plan *best = context;
    const bv_primitive p = event->primitive;
    CHECK((size_t)event->kind < sizeof KINDS / sizeof *KINDS && KINDS[event->kind]);
    printf("{\"kind\": \"%s\", \"parent\": %u, \"id\": %u, \"witness\": %u, \"rank\": %u, "
           "\"primitive\": [%d, %d, %d, %d, %d], \"f\": \"%a\", \"cost\": \"%a\", \"arcs\": [",
           KINDS[event->kind], event->parent, event->id, event->witness, event->rank, p.curved,
           p.length, p.roll, p.length_level, p.roll_level, event->f,
           event->node ? event->node->cost : 0.0);
    for (size_t i = 0; event->kind == BV_EVENT_BEST && i < best->count; i++)
        printf("%s[%.17g, %.17g, %.17g]", i ? ", " : "", best->arcs[i].roll,
               best->arcs[i].curvature, best->arcs[i].length);
    printf("]}\n");
}

static void print_problem(const bv_world *world, const bv_query *query,
                          const bv_settings *settings) {
    const bv_resolution used = bv_resolution_of(world, query, settings);
    printf("{\"length_depth\": %d, \"roll_depth\": %d, \"step\": %.17g, \"radius\": %.17g, "
           "\"max_length\": %.17g, \"alpha\": %.17g, \"d_sim\": %.17g, \"delta\": %.17g}\n",
           used.length_levels, used.roll_levels, used.step, query->min_radius, query->max_length,
           settings->angle_weight, used.d_sim, used.delta);
}

/* Returns whether the search earned its guarantee. */
static bool print_trace(const bv_world *world, const bv_query *query, const bv_settings *settings) {
    bv_pool *pool = NULL;
    bv_rcs *search = NULL;
    bv_run run;
    CHECK(bv_pool_create(settings->threads, &pool) == BV_OK);
    CHECK(bv_run_init(&run, world, query, settings, NULL, pool) == BV_OK);
    CHECK(bv_rcs_create(&run, &search) == BV_OK);

    print_problem(world, query, settings);
    bv_rcs_certify_costs(search);
    bv_rcs_listen(search, print_event, &run.best);
    CHECK(bv_rcs_advance(search, 100000) == BV_OK && bv_rcs_exhausted(search));
    print_event(&run.best, &(bv_event){.kind = BV_EVENT_BEST, .f = run.best.cost});

    const bool guaranteed = bv_rcs_keeps_guarantee(search);
    bv_rcs_destroy(search);
    bv_run_destroy(&run);
    bv_pool_destroy(pool);
    return guaranteed;
}

#endif
