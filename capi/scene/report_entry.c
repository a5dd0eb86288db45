#include "capi/scene/report_entry.h"

#include "scene/report/page.h"

/* The plans from other starts that are drawn, best first. */
enum { MOST_START_PLANS = 6 };

/* Those of the alternatives are drawn already. */
static bool is_listed(const bevel_results *results, size_t index, const bevel_result *own,
                      const bevel_result *plan) {
    bevel_result other = *own;
    size_t rank = 0;
    while (other.start_index != plan->start_index || other.cost != plan->cost) {
        if (bevel_results_alternative(results, index, ++rank, &other, NULL) != BEVEL_OK) {
            return false;
        }
    }
    return true;
}

static bevel_error add_plans(bvs_report_query *shown, const bevel_results *results, size_t index,
                             const bevel_result *own, json_t **plans, bevel_message *why) {
    bevel_error code = bvs_report_plan(shown, own, "best", plans, why);
    bevel_result other = {.size = sizeof other};
    for (size_t rank = 1;
         !code && bevel_results_alternative(results, index, rank, &other, NULL) == BEVEL_OK;
         rank++) {
        if (other.status == BEVEL_STATUS_SOLVED) {
            code = bvs_report_plan(shown, &other, "alternative", plans, why);
        }
    }
    for (size_t rank = 0, drawn = 0;
         !code && drawn < MOST_START_PLANS &&
         bevel_results_ranked_start(results, index, rank, &other, NULL) == BEVEL_OK;
         rank++) {
        if (other.status == BEVEL_STATUS_SOLVED && !is_listed(results, index, own, &other)) {
            code = bvs_report_plan(shown, &other, "start", plans, why);
            drawn++;
        }
    }
    return code;
}

/* What is far out of reach stays out of the region, or it would coarsen every query's slices. */
static void include_if_near(bvs_report_query *shown, bvs_box box) {
    if (bvs_boxes_meet(box, bvs_box_grown(shown->box, shown->query->max_length))) {
        shown->box = bvs_box_union(shown->box, box);
    }
}

static json_t *starts_json(bvs_report_query *shown, const bevel_results *results, size_t index) {
    json_t *list = json_array();
    bevel_start_def start = {.size = sizeof start};
    for (size_t i = 0; bevel_query_start(shown->query, i, &start, NULL) == BEVEL_OK; i++) {
        double direction[3] = {0, 0, 1};
        bevel_pose_direction(&start.pose, direction, NULL);
        if (!start.surface) {
            include_if_near(shown, bvs_box_around(bv_vec_from(start.pose.position), 0));
        }
        bvs_json_append(&list, json_pack("{so so sb}", "position",
                                         bvs_json_numbers(start.pose.position, 3), "direction",
                                         bvs_json_numbers(direction, 3), "is_surface",
                                         start.surface != NULL));
    }
    bevel_result ranked = {.size = sizeof ranked};
    for (size_t rank = 0;
         bevel_results_ranked_start(results, index, rank, &ranked, NULL) == BEVEL_OK; rank++) {
        json_t *item = json_array_get(list, ranked.start_index);
        if (item && json_object_set_new(item, "status",
                                        json_string(bevel_status_name(ranked.status))) != 0) {
            json_decref(list);
            return NULL;
        }
    }
    return list;
}

static json_t *goals_json(bvs_report_query *shown) {
    json_t *list = json_array();
    bevel_goal_def goal = {.size = sizeof goal};
    for (size_t i = 0; bevel_query_goal(shown->query, i, &goal, NULL) == BEVEL_OK; i++) {
        bevel_mask_summary mask = {.size = sizeof mask};
        const bool is_mask = goal.mask && bevel_mask_summarise(goal.mask, &mask, NULL) == BEVEL_OK;
        const bv_vec centre = bv_vec_from(is_mask ? mask.centroid : goal.position);
        const bvs_box box = is_mask ? (bvs_box){bv_vec_from(mask.low), bv_vec_from(mask.high)}
                                    : bvs_box_around(centre, 0);
        include_if_near(shown, box);
        bvs_json_append(&list, json_pack("{so sf sb so so}", "position", bvs_json_point(centre),
                                         "tolerance", is_mask ? 0 : goal.tolerance, "is_mask",
                                         is_mask, "low", bvs_json_point(box.low), "high",
                                         bvs_json_point(box.high)));
    }
    return list;
}

typedef enum site_kind { SOLVED, HOPELESS, UNDECIDED, SITE_KINDS } site_kind;

static site_kind kind_of(const bevel_site *site) {
    return site->cost < INFINITY ? SOLVED : site->lower_bound == INFINITY ? HOPELESS : UNDECIDED;
}

/* Each kind of site is thinned by itself, so that a few with plans are not lost among the rest. A
 * site is [x, y, z, cost, whether it is hopeless]. */
static json_t *entry_map_json(const bevel_result *result, size_t most_sites) {
    size_t counts[SITE_KINDS] = {0}, seen[SITE_KINDS] = {0};
    for (size_t i = 0; i < result->entry_map_count; i++) {
        counts[kind_of(&result->entry_map[i])]++;
    }
    json_t *sites = json_array();
    for (size_t i = 0; i < result->entry_map_count; i++) {
        const bevel_site *site = &result->entry_map[i];
        const site_kind kind = kind_of(site);
        const double *p = site->position;
        /* The golden ratio spreads them without the stripes of a fixed stride. */
        if (fmod((double)seen[kind]++ * 0.6180339887498949, 1) * (double)counts[kind] <
            (double)most_sites / SITE_KINDS) {
            bvs_json_append(&sites, json_pack("[fffoi]", p[0], p[1], p[2],
                                              bvs_page_number(site->cost), kind == HOPELESS));
        }
    }
    return json_pack("{sI sI sI so}", "count", (json_int_t)result->entry_map_count, "solved",
                     (json_int_t)counts[SOLVED], "hopeless", (json_int_t)counts[HOPELESS], "sites",
                     sites);
}

static json_t *milestones_json(const bevel_milestone *milestones, size_t count) {
    json_t *list = json_array();
    for (size_t i = 0; i < count; i++) {
        bvs_json_append(&list, json_pack("[oo]", bvs_page_number(milestones[i].seconds),
                                         bvs_page_number(milestones[i].value)));
    }
    return list;
}

static json_t *outcome_json(const char *name, const bevel_result *r) {
    return json_pack("{ss ss ss? so so so so so}", "name", name, "status",
                     bevel_status_name(r->status), "stopped", bevel_stop_name(r->stopped), "reason",
                     bvs_page_text(r->reason), "bound", bvs_page_number(r->lower_bound), "seconds",
                     bvs_page_number(r->seconds), "history",
                     milestones_json(r->history, r->history_count), "bound_history",
                     milestones_json(r->bound_history, r->bound_history_count));
}

bevel_error bvs_report_entry(bvs_report_query *shown, const bevel_results *results, size_t index,
                             size_t most_sites, json_t **object, bevel_message *why) {
    bevel_result own = {.size = sizeof own};
    bevel_error code = bevel_results_get(results, index, &own, why);
    if (code != BEVEL_OK) {
        return code;
    }
    json_t *plans = json_array();
    *object = outcome_json(shown->name, &own);
    code = own.status == BEVEL_STATUS_SOLVED ? add_plans(shown, results, index, &own, &plans, why)
                                             : bvs_report_route(shown, &own, object, why);
    bvs_json_set(object, "plans", plans);
    if (code != BEVEL_OK) {
        return code;
    }
    bvs_json_set(object, "starts", starts_json(shown, results, index));
    bvs_json_set(object, "goals", goals_json(shown));
    bvs_json_set(object, "inserted", json_real(shown->query->inserted));
    if (own.entry_map_count > 0) {
        bvs_json_set(object, "entry_map", entry_map_json(&own, most_sites));
    }
    shown->box = bvs_box_grown(shown->box, BVS_REPORT_NEAR);
    bvs_json_set(object, "low", bvs_json_point(shown->box.low));
    bvs_json_set(object, "high", bvs_json_point(shown->box.high));
    return BEVEL_OK;
}
