#include "capi/scene/report_entry.h"
#include "scene/file/input.h"
#include "scene/report/anatomy.h"
#include "scene/report/image.h"
#include "scene/report/page.h"

#include <bevel/probe.h>
#include <bevel/report.h>
#include <stdlib.h>
#include <string.h>

/* Bytes of cost in the page. A clearance term is far dearer to sample than a map. */
static const double MAP_SAMPLES = 4e6, CLEARANCE_SAMPLES = 3e5, FINEST_COST_SPACING = 0.5;

/* Of all entry maps together, at about 40 bytes of the page each. */
enum { MOST_SITES = 75000 };

/* Millimetres of the masks that are kept round a site that has a plan. */
static const double SITE_SURROUNDINGS = 10;

/* The page's volumes after the anatomy's. */
enum { DENSITY, IMAGE, FIELDS };

typedef struct report {
    const bevel_problem *problem;
    const bevel_results *results;
    bevel_report_options options;
    json_t *data;
    bvs_box *regions;
    size_t region_count, invalid_count;
    bvs_page_volumes volumes;
} report;

bevel_error bevel_report_available(bevel_message *why) {
    return bvs_page_is_built()
               ? BEVEL_OK
               : bvs_refuse(why, BEVEL_ERROR_STATE,
                            "this build has no reports, as it was made without three.js: install "
                            "it (Debian: apt-get install libjs-three), then run CMake and build "
                            "again");
}

/* A report gets passed around, so it keeps the problem file's name and not its folders. */
static json_t *warnings_json(const bevel_problem *problem) {
    const char *path = problem->file.path, *warning;
    const size_t folder = (size_t)(bvs_path_name(path) - path);
    json_t *list = json_array();
    for (size_t i = 0; (warning = bevel_problem_warning(problem, i)); i++) {
        bvs_json_append(
            &list,
            bvs_page_text(warning + (strncmp(warning, path, strlen(path)) == 0 ? folder : 0)));
    }
    return list;
}

static json_t *heading_json(const bevel_problem *problem, const bevel_results *results) {
    const bvs_problem *file = &problem->file;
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
    return json_pack("{so ss so s{sf sf sf} si si so so so}", "problem",
                     bvs_page_text(bvs_path_name(file->path)), "version", bevel_version(),
                     "planner", bvs_page_text(run.planner), "needle", "min_radius",
                     file->common.min_radius, "diameter", file->common.diameter, "max_length",
                     file->common.max_length, "near", BVS_REPORT_NEAR, "reach", BVS_REPORT_REACH,
                     "terms", terms, "parts", bvs_anatomy_json(file), "warnings",
                     warnings_json(problem));
}

static bevel_error add_entry(report *r, size_t index, bvs_box *region, json_t **list,
                             bevel_message *why) {
    const bevel_problem *problem = r->problem;
    const char *name = bevel_results_name(r->results, index);
    const size_t place = bevel_problem_find_query(problem, name);
    if (place == BEVEL_NO_INDEX) {
        return bvs_refuse(why, BEVEL_ERROR_ARGUMENT, "%s has no query \"%s\"", problem->file.path,
                          name);
    }
    bvs_report_query shown = {problem->loaded.world, &problem->loaded.queries[place], name,
                              BVS_EMPTY_BOX, 0};
    json_t *object = NULL;
    const bevel_error code =
        bvs_report_entry(&shown, r->results, index, MOST_SITES / r->region_count, &object, why);
    bvs_json_set(&object, "targets", bvs_targets_json(&problem->file, place));
    bvs_json_append(list, object);
    *region = shown.box;
    r->invalid_count += shown.invalid_count;
    return code;
}

/* Of the report's query `shown`; BEVEL_NO_INDEX for a name that no result has. */
static size_t result_index(const report *r, size_t shown) {
    return r->options.name_count ? bevel_results_find(r->results, r->options.names[shown]) : shown;
}

static bevel_error add_entries(report *r, bevel_message *why) {
    json_t *list = json_array();
    bevel_error code = BEVEL_OK;
    for (size_t i = 0; i < r->region_count && code == BEVEL_OK; i++) {
        const size_t index = result_index(r, i);
        code = index == BEVEL_NO_INDEX
                   ? bvs_refuse(why, BEVEL_ERROR_ARGUMENT, "names[%zu] is no result's name", i)
                   : add_entry(r, index, &r->regions[i], &list, why);
    }
    bvs_json_set(&r->data, "queries", list);
    return code;
}

static json_t *field_json(size_t volume, bvs_field_range range, const char *name) {
    return json_pack("{sI so so so}", "volume", (json_int_t)volume, "least",
                     bvs_page_number(range.least), "most", bvs_page_number(range.most), "name",
                     bvs_page_text(name));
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
    bvs_field_range range = {0};
    const bvs_field field = {density_at, probe, budget, FINEST_COST_SPACING,
                             .is_logarithmic = true};
    const size_t volume = r->volumes.count - FIELDS + DENSITY;
    const bool sampled = bvs_field_sample(&field, r->regions, r->region_count,
                                          &r->volumes.items[volume], &range, &error);
    bevel_probe_destroy(probe);
    bvs_json_set(&r->data, "density", field_json(volume, range, "cost"));
    return bvs_answer(sampled, &error, why);
}

/* Where its sform and qform disagree, it follows the problem's masks. */
static bevel_error add_image(report *r, bevel_message *why) {
    const bvs_problem *file = &r->problem->file;
    bvs_volume_source source = {.path = r->options.image, .is_preference = true};
    for (size_t i = 0; i < file->part_count && !source.transform; i++) {
        source.transform = file->parts[i].source.transform;
    }
    bvs_error error;
    bvs_field_range range = {0};
    const size_t volume = r->volumes.count - FIELDS + IMAGE;
    const bool sampled = bvs_image_sample(&source, r->regions, r->region_count,
                                          &r->volumes.items[volume], &range, &error);
    bvs_json_set(&r->data, "image", field_json(volume, range, bvs_path_name(source.path)));
    return bvs_answer(sampled, &error, why);
}

/* So that the dots of an entry map have their surface under them. */
static bvs_box box_of_solved_sites(const report *r) {
    bvs_box box = BVS_EMPTY_BOX;
    bevel_result result = {.size = sizeof result};
    for (size_t i = 0; i < r->region_count; i++) {
        bevel_results_get(r->results, result_index(r, i), &result, NULL);
        for (size_t k = 0; k < result.entry_map_count; k++) {
            const bevel_site *site = &result.entry_map[k];
            if (site->cost < INFINITY) {
                box = bvs_box_union(box,
                                    bvs_box_around(bv_vec_from(site->position), SITE_SURROUNDINGS));
            }
        }
    }
    return box;
}

static bevel_error add_masks(report *r, bevel_message *why) {
    bvs_box all = box_of_solved_sites(r);
    for (size_t i = 0; i < r->region_count; i++) {
        all = bvs_box_union(all, r->regions[i]);
    }
    bvs_error error;
    return bvs_answer(bvs_anatomy_masks(&r->problem->file, all, r->volumes.items, &error), &error,
                      why);
}

static bevel_error write_report(report *r, const char *path, bevel_message *why) {
    bvs_error error;
    if (!r->regions || !r->volumes.items) {
        return bvs_answer(bvs_fail_memory(&error), &error, why);
    }
    bevel_error code = add_entries(r, why);
    if (code == BEVEL_OK && r->options.image) {
        code = add_image(r, why);
    }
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

static bevel_error check_image_is_kept(const char *image, const char *path, bevel_message *why) {
    bvs_error error;
    return bvs_answer_argument(!image || bvs_volume_check_output(image, path, &error), &error, why);
}

static bevel_error check_request(const report *r, const char *path, bevel_message *why) {
    if (!r->problem->loaded.world) {
        return bvs_refuse(why, BEVEL_ERROR_STATE, "call bevel_problem_load first");
    }
    if (r->region_count == 0) {
        return bvs_refuse(why, BEVEL_ERROR_ARGUMENT, "there are no results to report");
    }
    bevel_error code = bevel_report_available(why);
    code = code ? code : bevel_problem_check_output(r->problem, path, why);
    return code ? code : check_image_is_kept(r->options.image, path, why);
}

bevel_error bevel_report_write(const bevel_problem *problem, const bevel_results *results,
                               const char *const *names, size_t name_count, const char *path,
                               size_t *invalid_count, bevel_message *why) {
    const bevel_report_options options = {sizeof options, names, name_count, NULL};
    return bevel_report_write_with(problem, results, &options, path, invalid_count, why);
}

bevel_error bevel_report_write_with(const bevel_problem *problem, const bevel_results *results,
                                    const bevel_report_options *options, const char *path,
                                    size_t *invalid_count, bevel_message *why) {
    report r = {.problem = problem, .results = results, .options = {.size = sizeof r.options}};
    bevel_error code =
        options ? bv_read_sized("options", options, &r.options, sizeof r.options, why) : BEVEL_OK;
    if (code == BEVEL_OK &&
        (!problem || !results || !path || (!r.options.names && r.options.name_count > 0))) {
        return bvs_refuse_null(why);
    }
    r.region_count = r.options.name_count ? r.options.name_count : bevel_results_count(results);
    code = code ? code : check_request(&r, path, why);
    if (code != BEVEL_OK) {
        return code;
    }
    const size_t volume_count = bvs_anatomy_volume_count(&problem->file) + FIELDS;
    r.data = heading_json(problem, results);
    r.regions = calloc(r.region_count, sizeof *r.regions);
    r.volumes = (bvs_page_volumes){calloc(volume_count, sizeof(bvs_volume)), volume_count};
    code = write_report(&r, path, why);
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
