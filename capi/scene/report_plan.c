/* A plan for the report's page: checked again, measured, and simulated if its needle is real. */
#include "capi/scene/report_track.h"
#include "scene/report/page.h"

#include <bevel/check.h>
#include <bevel/steering.h>
#include <string.h>

/* With more obstacles than this, the page takes each one's least clearance from the samples. */
enum { MOST_STRUCTURES = 64, SPREAD_PATHS = 40 };

/* A start that is a pose is the problem's. On a surface it is the plan's, and the check says
 * whether the surface offers it. */
static bevel_error choose_start(const bvs_report_query *shown, const bevel_result *plan,
                                bevel_query *query, bevel_message *why) {
    bevel_start_def start = {.size = sizeof start};
    *query = *shown->query;
    if (bevel_query_start(query, plan->start_index, &start, NULL) != BEVEL_OK) {
        return bvs_refuse(why, BEVEL_ERROR_ARGUMENT, "\"%s\" has no start %zu", shown->name,
                          plan->start_index);
    }
    query->start = start.surface ? plan->start : start.pose;
    query->start_defs = start.surface ? query->start_defs + plan->start_index : NULL;
    query->start_def_count = start.surface != NULL;
    query->more_start_count = 0;
    return BEVEL_OK;
}

static json_t *verdict_json(const bevel_verdict *v, const bevel_result *plan, const char *kind) {
    json_t *arcs = json_array();
    for (size_t i = 0; i < plan->arc_count; i++) {
        const bevel_arc *arc = &plan->arcs[i];
        bvs_json_append(&arcs, json_pack("[fff]", arc->roll, arc->curvature, arc->length));
    }
    return json_pack(
        "{ss sb so so so so so so so so so}", "kind", kind, "valid", v->valid, "reason",
        bvs_page_text(v->reason), "violation_depth", bvs_page_number(v->violation_depth), "cost",
        bvs_page_number(v->cost), "stated_cost", bvs_page_number(plan->cost), "length",
        bvs_page_number(v->length), "clearance", bvs_page_number(v->clearance), "clearance_depth",
        bvs_page_number(v->clearance_depth), "obstacle", bvs_page_text(v->obstacle), "arcs", arcs);
}

static bevel_error add_structures(const bevel_world *world, const bevel_query *query,
                                  const bevel_result *plan, json_t **object, bevel_message *why) {
    const size_t count = bevel_world_obstacle_count(world);
    json_t *list = json_array();
    bevel_error code = BEVEL_OK;
    for (size_t i = 0; count <= MOST_STRUCTURES && i < count && code == BEVEL_OK; i++) {
        bevel_clearance least = {.size = sizeof least};
        code = bevel_check_obstacle(world, query, plan->arcs, plan->arc_count, i, &least, why);
        bvs_json_append(&list, json_pack("{so so so}", "name", bvs_page_text(least.obstacle),
                                         "clearance", bvs_page_number(least.clearance), "depth",
                                         bvs_page_number(least.depth)));
    }
    bvs_json_set(object, "structures", list);
    return code;
}

static json_t *share_json(bevel_share share) {
    return json_pack("{sf sf sf}", "value", share.value, "low", share.low, "high", share.high);
}

static json_t *forecast_json(const bevel_forecast *forecast) {
    return json_pack("{sI so so sb}", "trials", (json_int_t)forecast->trials, "hit",
                     share_json(forecast->hit), "harm", share_json(forecast->harm), "acceptable",
                     forecast->acceptable);
}

static json_t *paths_json(const bevel_simulation *simulation) {
    json_t *list = json_array();
    for (size_t i = 0; i < simulation->path_count; i++) {
        const bevel_true_path *path = &simulation->paths[i];
        json_t *points = json_array();
        for (size_t k = 0; k < path->point_count; k++) {
            bvs_json_append(&points, bvs_json_numbers(path->points + 3 * k, 3));
        }
        bvs_json_append(&list, json_pack("{ss so}", "ending", bevel_ending_name(path->ending),
                                         "points", points));
    }
    return list;
}

/* Under the controller that the plan's forecast is for. A plan that none can steer has no spread.
 */
static bevel_error add_spread(const bvs_report_query *shown, const bevel_result *plan,
                              json_t **object, bevel_message *why) {
    bevel_options options;
    bevel_options_init(&options, sizeof options);
    options.threads = 0;
    options.max_harm = plan->forecast.max_harm;
    options.step = plan->forecast.step;
    bevel_simulation_options wanted;
    bevel_simulation_options_init(&wanted, sizeof wanted);
    wanted.trials = wanted.paths = SPREAD_PATHS;
    wanted.hand_off = 0;
    bevel_controller *controller = NULL;
    bevel_simulation simulation = {.size = sizeof simulation};
    bevel_error code =
        bevel_controller_create(shown->world, shown->query, plan, &options, &controller, why);
    if (code == BEVEL_OK) {
        code = bevel_controller_simulate(controller, &wanted, &simulation, why);
    }
    if (code == BEVEL_OK) {
        bvs_json_set(object, "spread", paths_json(&simulation));
    }
    bevel_controller_destroy(controller);
    return code == BEVEL_ERROR_ARGUMENT ? BEVEL_OK : code;
}

bevel_error bvs_report_plan(bvs_report_query *shown, const bevel_result *plan, const char *kind,
                            json_t **list, bevel_message *why) {
    bevel_query query;
    bevel_verdict verdict = {.size = sizeof verdict};
    bevel_error code = choose_start(shown, plan, &query, why);
    if (code == BEVEL_OK) {
        code = bevel_check(shown->world, &query, plan->arcs, plan->arc_count, &verdict, why);
    }
    if (code != BEVEL_OK) {
        return code;
    }
    shown->invalid_count += !verdict.valid;
    /* A plan that is too wild to measure or to follow is not drawn. */
    const bool is_drawn =
        !isnan(verdict.cost) && bevel_pose_along(&query.start, plan->arcs, plan->arc_count, 0,
                                                 &(bevel_pose){0}, NULL) == BEVEL_OK;
    const bvs_track track = {plan->start_index,
                             query.start,
                             plan->arcs,
                             plan->arc_count,
                             .length = is_drawn ? verdict.length : NAN,
                             .also_at = verdict.clearance_depth};
    json_t *object = verdict_json(&verdict, plan, kind);
    code = bvs_report_track(shown, &track, &object, why);
    if (code == BEVEL_OK && is_drawn) {
        code = add_structures(shown->world, &query, plan, &object, why);
    }
    if (code == BEVEL_OK && verdict.valid && plan->forecast.trials > 0) {
        bvs_json_set(&object, "forecast", forecast_json(&plan->forecast));
        code = strcmp(kind, "best") == 0 ? add_spread(shown, plan, &object, why) : BEVEL_OK;
    }
    bvs_json_append(list, object);
    return code;
}
