#include "capi/core/analysis.h"

#include "planner/base/clock.h"

bevel_error bv_analysis_read(bevel_world *world, const bevel_query *query,
                             const bevel_options *options, bv_analysis_input *input,
                             bevel_message *why) {
    input->began = bv_now();
    input->world = world;
    const bevel_error error = bv_accept_world_and_query(world, query, &input->query, why);
    if (error)
        return error;
    bv_settings asked;
    if (!bv_read_options(options, &input->options, &asked, why))
        return BEVEL_ERROR_ARGUMENT;
    input->settings = bv_default_settings();
    input->settings.threads = bv_world_of(world)->thread_safe ? asked.threads : 1;
    input->settings.memory_limit = asked.memory_limit;
    input->settings.portable = asked.portable;
    return BEVEL_OK;
}

bv_status bv_analysis_init(bv_analysis *analysis, const bv_analysis_input *input) {
    analysis->world = bevel_world_retain(input->world);
    analysis->options = input->options;
    const bv_status status = bv_pool_create(input->settings.threads, &analysis->pool);
    return status == BV_OK ? bv_hold_masks(&analysis->masks, &input->query) : status;
}

void bv_analysis_destroy(bv_analysis *analysis) {
    bv_release_masks(&analysis->masks);
    bv_pool_destroy(analysis->pool);
    bevel_world_release(analysis->world);
}

static bool poll_caller(void *context, const bv_run *run) {
    (void)run;
    const bevel_options *options = context;
    return options->poll(options->user) != 0;
}

void bv_analysis_watch(bv_analysis *analysis, const bv_analysis_input *input, bv_run *run) {
    analysis->run = run;
    run->observer = (bv_observer){.context = &analysis->options,
                                  .poll = analysis->options.poll ? poll_caller : NULL,
                                  .cancelled = &analysis->cancelled};
    analysis->seconds = bv_now() - input->began;
}

bevel_error bv_analysis_run(const char *name, bv_analysis *analysis, bv_analysis_work work,
                            double seconds, uint64_t nodes, bevel_message *why) {
    const double began = bv_now();
    if (!bv_check_given(name, analysis, why) ||
        !bv_check_range("seconds", seconds, 0, INFINITY, why))
        return BEVEL_ERROR_ARGUMENT;
    if (analysis->running)
        return bv_error_from(bv_fail(bv_text(why), BV_BAD_STATE, "%s is running", name), why);
    analysis->running = true;
    const bv_status status = work(analysis, began + seconds, nodes);
    analysis->running = false;
    atomic_store(&analysis->cancelled, false);
    analysis->seconds += bv_now() - began;
    if (status != BV_OK)
        bv_fail(bv_text(why), status, "%s", analysis->run->task.fault->why);
    return bv_error_from(status, why);
}
