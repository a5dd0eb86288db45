/* A search's life: creating, running, cancelling and destroying it. */
#include "capi/core/search.h"

#include "capi/core/steering.h"
#include "capi/core/surface.h"
#include "planner/base/clock.h"
#include "planner/search/cutoff.h"

static void publish_progress(bevel_search *search) {
    const bv_run *run = search->run;
    atomic_store_explicit(&search->nodes, run->nodes, memory_order_relaxed);
    atomic_store_explicit(&search->cost, run->best.cost, memory_order_relaxed);
    atomic_store_explicit(&search->lower_bound, run->lower_bound, memory_order_relaxed);
}

static bool report_plan(void *context, const bv_run *run) {
    (void)run;
    bevel_search *search = context;
    publish_progress(search);
    if (!search->options.on_plan)
        return false;
    bevel_result result = {.size = sizeof result};
    bevel_search_result(search, &result, NULL);
    return search->options.on_plan(search->options.user, &result) != 0;
}

static bool poll_caller(void *context, const bv_run *run) {
    (void)run;
    bevel_search *search = context;
    publish_progress(search);
    return search->options.poll && search->options.poll(search->options.user) != 0;
}

static bv_query pair_of(const void *query, size_t start, size_t goal) {
    return bv_query_pair(query, start, goal);
}

/* The theorem speaks of listed starts, and none of its conditions depends on which. */
static bool is_covered(const bv_world *world, const bevel_query *query,
                       const bv_settings *settings) {
    bool covered = !bv_has_surface(query);
    for (size_t goal = 0; covered && goal < bevel_query_goal_count(query); goal++) {
        const bv_query pair = bv_query_pair(query, 0, goal);
        covered = bv_theorem_covers(world, &pair, settings);
    }
    return covered;
}

static bv_status prepare_robust(bevel_search *search, const bv_steering *steering) {
    bv_status status = BV_OK;
    bv_robust_search *robust = search->robust = bv_allocate(NULL, 1, sizeof *robust, &status);
    if (!robust)
        return status;
    search->run = &robust->run;
    return bv_robust_init(robust, &search->portfolio, steering);
}

static bv_status prepare(bevel_search *search, const bevel_query *query, bv_settings settings) {
    const bv_steering steering = bv_steering_of(query, &search->options);
    const bool is_uncertain = bv_is_uncertain(&steering.uncertainty);
    search->covered = !is_uncertain && is_covered(bv_world_of(search->world), query, &settings);
    if (is_uncertain)
        settings.memory_limit = bv_robust_stated_memory(settings.memory_limit);
    bv_status status = bv_pool_create(
        bv_world_of(search->world)->thread_safe ? settings.threads : 1, &search->pool);
    if (status == BV_OK)
        status = bv_hold_masks(&search->masks, query);
    if (status == BV_OK)
        status = bv_portfolio_init(&search->portfolio, bv_world_of(search->world),
                                   bevel_query_start_count(query), bevel_query_goal_count(query),
                                   pair_of, query, &settings, search->pool);
    search->run = search->portfolio.run;
    if (status == BV_OK && is_uncertain)
        status = prepare_robust(search, &steering);
    if (status != BV_OK)
        return status;
    search->run->observer = (bv_observer){search, report_plan, poll_caller, &search->cancelled};
    publish_progress(search);
    return BV_OK;
}

static bool check_planner(const bevel_query *query, const bv_settings *settings,
                          bevel_message *why) {
    if (settings->planner == BV_AUTO || !bv_has_surface(query))
        return true;
    bv_fail(bv_text(why), BV_BAD_ARGUMENT,
            "the paper's searches start from a pose: only the planner `auto` chooses on a surface");
    return false;
}

bevel_error bevel_search_create(bevel_world *world, const bevel_query *query,
                                const bevel_options *options, bevel_search **search,
                                bevel_message *why) {
    const double began = bv_now();
    if (!bv_check_given("search", search, why))
        return BEVEL_ERROR_ARGUMENT;
    *search = NULL;
    bevel_query whole_query;
    const bevel_error error = bv_accept_world_and_query(world, query, &whole_query, why);
    if (error)
        return error;
    bevel_options whole_options;
    bv_settings settings;
    if (!bv_read_options(options, &whole_options, &settings, why) ||
        !check_planner(&whole_query, &settings, why) ||
        !bv_check_steerable(world, &whole_query.uncertainty, why))
        return BEVEL_ERROR_ARGUMENT;
    bv_status status = BV_OK;
    bevel_search *made = bv_allocate_zeroed(NULL, 1, sizeof *made, &status);
    if (made) {
        made->world = bevel_world_retain(world);
        made->options = whole_options;
        status = prepare(made, &whole_query, settings);
        made->seconds = bv_now() - began;
    }
    if (status == BV_OK)
        *search = made;
    else
        bevel_search_destroy(made);
    return bv_error_from(status, why);
}

void bevel_search_destroy(bevel_search *search) {
    if (!search)
        return;
    if (search->robust)
        bv_robust_destroy(search->robust);
    bv_release(search->robust);
    bv_portfolio_destroy(&search->portfolio);
    bv_release_masks(&search->masks);
    bv_pool_destroy(search->pool);
    bevel_world_release(search->world);
    bv_release(search);
}

bevel_error bv_check_idle(const bevel_search *search, bevel_message *why) {
    if (!bv_check_given("search", search, why))
        return BEVEL_ERROR_ARGUMENT;
    if (!search->running)
        return BEVEL_OK;
    return bv_error_from(bv_fail(bv_text(why), BV_BAD_STATE, "the search is running"), why);
}

bevel_error bevel_search_warm_start(bevel_search *search, const bevel_pose *start,
                                    const bevel_arc *arcs, size_t count, double followed,
                                    bevel_message *why) {
    const bevel_error error = bv_check_idle(search, why);
    if (error)
        return error;
    bv_frame frame;
    if (!bv_read_frame("start", start, &frame, why) || !bv_check_arcs(arcs, count, why) ||
        !bv_check_range("followed", followed, 0, BV_MAX_LENGTH, why))
        return BEVEL_ERROR_ARGUMENT;
    const bv_hint hint = {frame, (bv_arc *)bv_arcs_of(arcs), count, followed};
    return bv_error_from(search->robust ? bv_robust_hint(search->robust, &hint)
                                        : bv_portfolio_hint(&search->portfolio, &hint),
                         why);
}

bevel_error bevel_search_run(bevel_search *search, double seconds, uint64_t nodes,
                             bevel_message *why) {
    const double began = bv_now();
    const bevel_error error = bv_check_idle(search, why);
    if (error)
        return error;
    if (!bv_check_range("seconds", seconds, 0, INFINITY, why))
        return BEVEL_ERROR_ARGUMENT;
    bv_run *run = search->run;
    run->epoch = began - search->seconds;
    search->running = true;
    const bv_status status = search->robust
                                 ? bv_robust_run(search->robust, began + seconds, nodes)
                                 : bv_portfolio_run(&search->portfolio, began + seconds, nodes);
    if (status == BV_NO_MEMORY)
        run->stopped = BV_STOP_MEMORY;
    search->running = false;
    atomic_store(&search->cancelled, false);
    publish_progress(search);
    search->seconds = bv_now() - run->epoch;
    if (status != BV_OK)
        bv_fail(bv_text(why), status, "%s", run->task.fault->why);
    return bv_error_from(status, why);
}

void bevel_search_cancel(bevel_search *search) {
    if (search)
        atomic_store(&search->cancelled, true);
}

bevel_error bevel_search_progress(const bevel_search *search, bevel_progress *progress,
                                  bevel_message *why) {
    if (!bv_check_given("search", search, why))
        return BEVEL_ERROR_ARGUMENT;
    const bevel_progress now = {
        .nodes = search->nodes, .cost = search->cost, .lower_bound = search->lower_bound};
    return bv_write_sized("progress", progress, &now, sizeof now, why);
}
