#include "capi/scene/region_warnings.h"

#include <bevel/probe.h>
#include <bevel/search.h>
#include <string.h>

enum { SAMPLES_ACROSS = 12, SAMPLED_SITES = 20 };

/* The share of the samples that must be ruled out. */
static const double MOST = 0.9;

static bool mask_holds(const bvs_volume *mask, bv_vec point) {
    double index[3];
    size_t voxel = 0;
    bv_vec_store(bvs_grid_index(&mask->grid, point), index);
    for (int axis = 3; axis-- > 0;) {
        const double at = round(index[axis]);
        if (!(at >= 0 && at < (double)mask->grid.shape[axis])) {
            return false;
        }
        voxel = voxel * mask->grid.shape[axis] + (size_t)at;
    }
    return bvs_mask_get(mask, voxel);
}

static bool is_left_out(const bvs_problem *file, const bvs_content *contents, bv_vec point) {
    bool has_inside = false;
    for (size_t i = 0; i < file->part_count; i++) {
        if (file->parts[i].role == BVS_ROLE_INSIDE && mask_holds(&contents[i].volume, point)) {
            return false;
        }
        has_inside |= file->parts[i].role == BVS_ROLE_INSIDE;
    }
    return has_inside;
}

/* A ball counts as its centre. */
static bool is_mostly_left_out(const bvs_problem *file, const bvs_content *contents,
                               const bevel_goal_def *goal) {
    if (!goal->mask) {
        return is_left_out(file, contents, bv_vec_from(goal->position));
    }
    bevel_mask_summary box = {.size = sizeof box};
    bevel_mask_summarise(goal->mask, &box, NULL);
    int held = 0, left_out = 0;
    for (int n = 0; n < SAMPLES_ACROSS * SAMPLES_ACROSS * SAMPLES_ACROSS; n++) {
        double point[3];
        for (int a = 0, rest = n; a < 3; a++, rest /= SAMPLES_ACROSS) {
            const double share = rest % SAMPLES_ACROSS / (SAMPLES_ACROSS - 1.0);
            point[a] = box.low[a] + share * (box.high[a] - box.low[a]);
        }
        if (bevel_mask_contains(goal->mask, point)) {
            held++;
            left_out += is_left_out(file, contents, bv_vec_from(point));
        }
    }
    return left_out > MOST * held;
}

static bool has_surface(const bevel_query *query) {
    for (size_t s = 0; s < query->start_def_count; s++) {
        if (query->start_defs[s].surface) {
            return true;
        }
    }
    return false;
}

/* From a pose to a ball, the search gives the reason at once. */
void bvs_warn_of_goal_masks(bevel_problem *problem, const bvs_content *contents) {
    for (size_t q = 0; q < problem->file.query_count; q++) {
        const bevel_query *query = &problem->loaded.queries[q];
        const bool is_from_surface = has_surface(query);
        bevel_goal_def goal = {.size = sizeof goal};
        for (size_t g = 0; bevel_query_goal(query, g, &goal, NULL) == BEVEL_OK; g++) {
            if ((goal.mask || is_from_surface) &&
                is_mostly_left_out(&problem->file, contents, &goal)) {
                bvs_warn(
                    &problem->loaded.warnings,
                    "query \"%s\": a goal lies, all or nearly all, in no `inside` mask. If the "
                    "organ's mask leaves the target out, add the target's mask to `inside`",
                    problem->file.queries[q].name);
            }
        }
    }
}

/* The query from one pose, to a ball there. */
static bevel_query query_at(const bevel_query *query, const bevel_pose *site) {
    bevel_query single;
    bevel_query_init(&single, sizeof single);
    single.diameter = query->diameter;
    single.margin = query->margin;
    single.start = *site;
    memcpy(single.goal.position, site->position, sizeof single.goal.position);
    return single;
}

static bool is_blocked(bvs_loaded *loaded, const bevel_query *query, const bevel_pose *site) {
    const bevel_query single = query_at(query, site);
    bevel_probe *probe = NULL;
    double clearance = 0;
    loaded->warnings.is_short_of_memory |=
        bevel_probe_create(loaded->world, &single, &probe, NULL) == BEVEL_ERROR_MEMORY;
    bevel_probe_clearance(probe, site->position, 0, &clearance, NULL, NULL);
    bevel_probe_destroy(probe);
    return clearance < 0;
}

/* A search from a blocked site ends at once, and its reason has the remedy. */
static void warn_of_site(bvs_loaded *loaded, const char *name, const bevel_query *query,
                         const bevel_pose *site) {
    const bevel_query single = query_at(query, site);
    bevel_options options;
    bevel_options_init(&options, sizeof options);
    options.threads = 1;
    bevel_search *search = NULL;
    bevel_result result = {.size = sizeof result};
    bevel_error error = bevel_search_create(loaded->world, &single, &options, &search, NULL);
    error = error ? error : bevel_search_run(search, INFINITY, 1, NULL);
    error = error ? error : bevel_search_result(search, &result, NULL);
    loaded->warnings.is_short_of_memory |= error == BEVEL_ERROR_MEMORY;
    if (!error && result.status == BEVEL_STATUS_INFEASIBLE) {
        bvs_warn(&loaded->warnings,
                 "query \"%s\": nearly every site of a start surface is blocked. At one, %s", name,
                 result.reason);
    }
    bevel_search_destroy(search);
}

static void warn_of_surface(bvs_loaded *loaded, const char *name, const bevel_query *query,
                            const bevel_start_def *start) {
    bevel_pose sites[SAMPLED_SITES];
    size_t count = 0, total = 0, blocked = 0;
    /* Loading leaves one of its sites in `pose`, which spares most problems the rest. */
    if (!is_blocked(loaded, query, &start->pose)) {
        return;
    }
    bevel_start_sites(start, sites, SAMPLED_SITES, &count, &total, NULL);
    for (size_t s = 0; s < count; s++) {
        blocked += is_blocked(loaded, query, &sites[s]);
    }
    if ((double)blocked > MOST * (double)count) {
        warn_of_site(loaded, name, query, &start->pose);
    }
}

void bvs_warn_of_surfaces(bevel_problem *problem) {
    for (size_t q = 0; q < problem->file.query_count; q++) {
        const bevel_query *query = &problem->loaded.queries[q];
        for (size_t s = 0; s < query->start_def_count; s++) {
            if (query->start_defs[s].surface) {
                warn_of_surface(&problem->loaded, problem->file.queries[q].name, query,
                                &query->start_defs[s]);
            }
        }
    }
}
