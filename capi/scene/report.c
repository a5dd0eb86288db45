#include "capi/scene/report_entry.h"
#include "scene/report/anatomy.h"
#include "scene/report/density.h"
#include "scene/report/page.h"

#include <bevel/probe.h>
#include <bevel/report.h>
#include <stdlib.h>
#include <string.h>

/* Bytes of cost in the page. A clearance term is far dearer to sample than a map. */
static const double MAP_SAMPLES = 4e6, CLEARANCE_SAMPLES = 3e5;

typedef struct report {
    const bevel_problem *problem;
    json_t *data;
    bvs_region *regions;
    size_t region_count, invalid_count;
    bvs_page_volumes volumes; /* one for each part, then the cost */
} report;

bevel_error bevel_report_available(bevel_message *why) {
    return bvs_page_is_built()
               ? BEVEL_OK
               : bvs_refuse(why, BEVEL_ERROR_STATE,
                            "this build has no reports, as it was made without three.js: install "
                            "it (Debian: apt-get install libjs-three), then run CMake and build "
                            "again");
}

/* A report gets passed around, so it keeps the file's name and not its folders. */
static json_t *heading_json(const bvs_problem *file, const bevel_results *results) {
    const char *slash = strrchr(file->path, '/');
    bevel_run_info run = {.size = sizeof run};
    bevel_results_run_info(results, &run, NULL);
    json_t *terms = json_array();
    for (size_t i = 0; i < file->part_count; i++) {
        const bvs_part *part = &file->parts[i];
        if (part->role == BVS_ROLE_COST) {
            bvs_json_append(&terms,
                            json_pack("{ss so sf}", "kind", bvs_part_kind_name(part->kind), "name",
                                      bvs_page_text(part->name), "weight", part->weight));
        }
    }
    return json_pack("{so ss so s{sf sf sf} si si so so}", "problem",
                     bvs_page_text(slash ? slash + 1 : file->path), "version", bevel_version(),
                     "planner", bvs_page_text(run.planner), "needle", "min_radius",
                     file->common.min_radius, "diameter", file->common.diameter, "max_length",
                     file->common.max_length, "near", BVS_REPORT_NEAR, "reach", BVS_REPORT_REACH,
                     "terms", terms, "parts", bvs_anatomy_json(file));
}

static bevel_error add_entries(report *r, const bevel_results *results, const char *const *names,
                               bevel_message *why) {
    json_t *list = json_array();
    bevel_error code = BEVEL_OK;
    for (size_t i = 0; i < r->region_count && code == BEVEL_OK; i++) {
        const size_t index = names ? bevel_results_find(results, names[i]) : i;
        code = index == BEVEL_NO_INDEX
                   ? bvs_refuse(why, BEVEL_ERROR_ARGUMENT, "names[%zu] is no result's name", i)
                   : bvs_report_entry(r->problem, results, index, &list, &r->regions[i],
                                      &r->invalid_count, why);
    }
    bvs_json_set(&r->data, "queries", list);
    return code;
}

/* No cost of a problem file reads the direction, or can fail. */
static double density_at(const void *probe, bv_vec point) {
    const bevel_pose pose = {{point.x, point.y, point.z}, {1, 0, 0, 0}};
    double density = 0;
    bevel_probe_density(probe, &pose, &density, NULL);
    return density;
}

/* 0 if the cost is the same everywhere. */
static double density_budget(const bvs_problem *file) {
    double budget = 0;
    for (size_t i = 0; i < file->part_count; i++) {
        if (file->parts[i].kind == BVS_PART_CLEARANCE) {
            return CLEARANCE_SAMPLES;
        }
        budget = file->parts[i].kind == BVS_PART_MAP ? MAP_SAMPLES : budget;
    }
    return budget;
}

static bevel_error add_density(report *r, bevel_message *why) {
    const double budget = density_budget(&r->problem->file);
    if (budget == 0) {
        return BEVEL_OK;
    }
    bevel_probe *probe = NULL;
    const bvs_loaded *loaded = &r->problem->loaded;
    const bevel_error code = bevel_probe_create(loaded->world, loaded->queries, &probe, why);
    if (code != BEVEL_OK) {
        return code;
    }
    bvs_error error;
    double least = 0, most = 0;
    const size_t last = r->volumes.count - 1;
    const bool sampled = bvs_density_sample(r->regions, r->region_count, budget, density_at, probe,
                                            &r->volumes.items[last], &least, &most, &error);
    bevel_probe_destroy(probe);
    bvs_json_set(&r->data, "density",
                 json_pack("{sI so so}", "volume", (json_int_t)last, "least",
                           bvs_page_number(least), "most", bvs_page_number(most)));
    return bvs_answer(sampled, &error, why);
}

static bevel_error add_masks(report *r, bevel_message *why) {
    bvs_region all = r->regions[0];
    for (size_t i = 1; i < r->region_count; i++) {
        all = bvs_region_join(all, r->regions[i]);
    }
    bvs_error error;
    return bvs_answer(bvs_anatomy_masks(&r->problem->file, all, r->volumes.items, &error), &error,
                      why);
}

static bevel_error write_report(report *r, const bevel_results *results, const char *const *names,
                                const char *path, bevel_message *why) {
    bvs_error error;
    if (!r->regions || !r->volumes.items) {
        return bvs_answer(bvs_fail_memory(&error), &error, why);
    }
    bevel_error code = add_entries(r, results, names, why);
    if (code == BEVEL_OK) {
        code = add_density(r, why);
    }
    if (code == BEVEL_OK) {
        code = add_masks(r, why);
    }
    if (code != BEVEL_OK) {
        return code;
    }
    return bvs_answer(bvs_page_write(path, json_incref(r->data), &r->volumes, &error), &error, why);
}

static bevel_error check_request(const bevel_problem *problem, size_t count, const char *path,
                                 bevel_message *why) {
    if (!problem->loaded.world) {
        return bvs_refuse(why, BEVEL_ERROR_STATE, "call bevel_problem_load first");
    }
    if (count == 0) {
        return bvs_refuse(why, BEVEL_ERROR_ARGUMENT, "there are no results to report");
    }
    const bevel_error code = bevel_report_available(why);
    return code == BEVEL_OK ? bevel_problem_check_output(problem, path, why) : code;
}

bevel_error bevel_report_write(const bevel_problem *problem, const bevel_results *results,
                               const char *const *names, size_t name_count, const char *path,
                               size_t *invalid_count, bevel_message *why) {
    if (!problem || !results || !path || (!names && name_count > 0)) {
        return bvs_refuse_null(why);
    }
    const size_t count = name_count ? name_count : bevel_results_count(results);
    bevel_error code = check_request(problem, count, path, why);
    if (code != BEVEL_OK) {
        return code;
    }
    const size_t volume_count = problem->file.part_count + 1;
    report r = {.problem = problem,
                .data = heading_json(&problem->file, results),
                .regions = calloc(count, sizeof *r.regions),
                .region_count = count,
                .volumes = {calloc(volume_count, sizeof(bvs_volume)), volume_count}};
    code = write_report(&r, results, name_count ? names : NULL, path, why);
    if (code == BEVEL_OK && invalid_count) {
        *invalid_count = r.invalid_count;
    }
    for (size_t i = 0; r.volumes.items && i < volume_count; i++) {
        bvs_volume_destroy(&r.volumes.items[i]);
    }
    free(r.volumes.items);
    free(r.regions);
    json_decref(r.data);
    return code;
}
