#include "planner/relax/relax.h"

#include "capi/core/analysis.h"

#include <bevel/relax.h>

_Static_assert((int)BEVEL_QUANTITY_MIN_RADIUS == BV_VARY_RADIUS &&
                   (int)BEVEL_QUANTITY_DIAMETER == BV_VARY_DIAMETER &&
                   (int)BEVEL_QUANTITY_MAX_LENGTH == BV_VARY_LENGTH &&
                   (int)BEVEL_QUANTITY_MARGIN == BV_VARY_MARGIN &&
                   (int)BEVEL_QUANTITY_OBSTACLE_MARGIN == BV_VARY_OBSTACLE_MARGIN &&
                   (int)BEVEL_QUANTITY_ALL_MARGINS == BV_VARY_ALL_MARGINS,
               "quantities keep their numbers");

enum { EVERY_QUANTITY = (1 << BV_AS_GIVEN) - 1 };

struct bevel_relax {
    bv_analysis analysis;
    bv_relax work;
};

void bevel_relax_options_init(bevel_relax_options *relax_options, size_t size) {
    const bevel_relax_options defaults = {.precision = 0.01};
    bv_write_defaults(relax_options, size, &defaults, sizeof defaults);
}

static bool read_options(const bevel_relax_options *given, bevel_relax_options *whole,
                         bevel_message *why) {
    bevel_relax_options_init(whole, sizeof *whole);
    return (!given ||
            bv_read_sized("relax_options", given, whole, sizeof *whole, why) == BEVEL_OK) &&
           bv_check_range("precision", whole->precision, 1e-4, 1, why) &&
           bv_check_range("quantities", (double)whole->quantities, 0, EVERY_QUANTITY, why);
}

static bv_query pair_of(const void *query, size_t start, size_t goal) {
    return bv_query_pair(query, start, goal);
}

static bv_status prepare(bevel_relax *relax, const bv_analysis_input *input,
                         const bevel_relax_options *wanted) {
    bv_relax *work = &relax->work;
    const bevel_query *query = &input->query;
    bv_status status = bv_analysis_init(&relax->analysis, input);
    if (status == BV_OK)
        status = bv_relax_init(work, bv_world_of(input->world), bevel_query_start_count(query),
                               bevel_query_goal_count(query), pair_of, query, &input->settings,
                               relax->analysis.pool);
    if (status != BV_OK)
        return status;
    work->count = bv_list_quantities(
        &work->world, work->pairs, (bv_needle_limits){BV_LEAST_RADIUS, BV_MAX_LENGTH},
        wanted->quantities ? (unsigned)wanted->quantities : EVERY_QUANTITY, wanted->precision,
        work->quantities);
    bv_analysis_watch(&relax->analysis, input, &work->run);
    return BV_OK;
}

bevel_error bevel_relax_create(bevel_world *world, const bevel_query *query,
                               const bevel_relax_options *relax_options,
                               const bevel_options *options, bevel_relax **relax,
                               bevel_message *why) {
    if (!bv_check_given("relax", relax, why))
        return BEVEL_ERROR_ARGUMENT;
    *relax = NULL;
    bv_analysis_input input;
    const bevel_error error = bv_analysis_read(world, query, options, &input, why);
    if (error)
        return error;
    bevel_relax_options wanted;
    if (!read_options(relax_options, &wanted, why))
        return BEVEL_ERROR_ARGUMENT;
    bv_status status = BV_OK;
    bevel_relax *made = bv_allocate_zeroed(NULL, 1, sizeof *made, &status);
    if (made)
        status = prepare(made, &input, &wanted);
    if (status == BV_OK)
        *relax = made;
    else
        bevel_relax_destroy(made);
    return bv_error_from(status, why);
}

void bevel_relax_destroy(bevel_relax *relax) {
    if (!relax)
        return;
    bv_relax_destroy(&relax->work);
    bv_analysis_destroy(&relax->analysis);
    bv_release(relax);
}

static bv_status work(void *whole, double deadline, uint64_t nodes) {
    return bv_relax_run(&((bevel_relax *)whole)->work, deadline, nodes);
}

bevel_error bevel_relax_run(bevel_relax *relax, double seconds, uint64_t nodes,
                            bevel_message *why) {
    return bv_analysis_run("relax", (bv_analysis *)relax, work, seconds, nodes, why);
}

void bevel_relax_cancel(bevel_relax *relax) {
    if (relax)
        atomic_store(&relax->analysis.cancelled, true);
}

static size_t count_relaxations(const bv_relax *work) {
    return isnan(work->quantities->bracket.feasible) ? work->count - 1 : 0;
}

static const char *reason_of(const bv_quantity *quantity) {
    return isnan(quantity->bracket.infeasible) ? "" : quantity->reason;
}

bevel_error bevel_relax_summarise(const bevel_relax *relax, bevel_relax_summary *summary,
                                  bevel_message *why) {
    if (!bv_check_given("relax", relax, why))
        return BEVEL_ERROR_ARGUMENT;
    const bv_quantity *given = relax->work.quantities;
    const bevel_relax_summary ours = {
        .status = !isnan(given->bracket.feasible)     ? BEVEL_STATUS_SOLVED
                  : !isnan(given->bracket.infeasible) ? BEVEL_STATUS_INFEASIBLE
                                                      : BEVEL_STATUS_NOT_FOUND,
        .stopped = (bevel_stop)relax->work.run.stopped,
        .reason = reason_of(given),
        .count = count_relaxations(&relax->work),
        .sampled = relax->work.world.sampled,
        .seconds = relax->analysis.seconds,
        .nodes = relax->work.run.nodes};
    return bv_write_sized("summary", summary, &ours, sizeof ours, why);
}

static bevel_relax_outcome outcome_of(const bv_bracket *bracket) {
    if (isnan(bracket->feasible))
        return bracket->infeasible == bracket->limit ? BEVEL_RELAX_HOPELESS : BEVEL_RELAX_UNDECIDED;
    return bv_bracket_is_closed(bracket) ? BEVEL_RELAX_CLOSED : BEVEL_RELAX_WIDE;
}

bevel_error bevel_relax_get(const bevel_relax *relax, size_t index, bevel_relaxation *relaxation,
                            bevel_message *why) {
    if (!bv_check_given("relax", relax, why))
        return BEVEL_ERROR_ARGUMENT;
    const size_t count = count_relaxations(&relax->work);
    if (index >= count)
        return bv_error_from(bv_fail(bv_text(why), BV_BAD_ARGUMENT,
                                     "index is %zu, and there are %zu relaxations", index, count),
                             why);
    const bv_quantity *found = &relax->work.quantities[index + 1];
    bevel_relaxation ours = {.quantity = (bevel_quantity)found->kind,
                             .outcome = outcome_of(&found->bracket),
                             .obstacle =
                                 found->obstacle == BV_EVERY_OBSTACLE
                                     ? ""
                                     : bv_obstacle_name(&relax->work.world, found->obstacle),
                             .given = found->bracket.given,
                             .limit = found->bracket.limit,
                             .infeasible = found->bracket.infeasible,
                             .reason = reason_of(found),
                             .feasible = found->bracket.feasible,
                             .arcs = bv_public_arcs(found->plan.arcs),
                             .arc_count = found->plan.count,
                             .start_index = found->start_index,
                             .goal_index = found->goal_index};
    memcpy(&ours.start, &found->start, sizeof ours.start);
    return bv_write_sized("relaxation", relaxation, &ours, sizeof ours, why);
}

const char *bevel_quantity_name(bevel_quantity quantity) {
    static const char *const names[] = {"min_radius", "diameter",        "max_length",
                                        "margin",     "obstacle_margin", "all_margins"};
    return (unsigned)quantity <= BEVEL_QUANTITY_ALL_MARGINS ? names[quantity] : NULL;
}

const char *bevel_relax_outcome_name(bevel_relax_outcome outcome) {
    static const char *const names[] = {"undecided", "wide", "closed", "hopeless"};
    return (unsigned)outcome <= BEVEL_RELAX_HOPELESS ? names[outcome] : NULL;
}
