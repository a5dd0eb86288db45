/* libbevel_scene refuses null handles, indices past the end and bad options, and writes nothing. */
#include "tests/support/ball.h"

#include <bevel/costmap.h>
#include <bevel/export.h>
#include <bevel/scene.h>
#include <unistd.h>

#define REFUSED(call) CHECK_FAILS(call, ARGUMENT, "")

static void test_results(void) {
    bevel_results *results = NULL;
    bevel_result result = {.size = sizeof result};
    bevel_run_info run = {.size = sizeof run};
    REFUSED(bevel_results_create(NULL, NULL, &why));
    REFUSED(bevel_results_create(&(bevel_run_info){0}, &results, &why));
    REFUSED(bevel_results_read(NULL, &results, &why));
    REFUSED(bevel_results_read("a.json", NULL, &why));
    REFUSED(bevel_results_add(NULL, "a", &result, &why));
    REFUSED(bevel_results_add_search(NULL, "a", NULL, &why));
    REFUSED(bevel_results_write(NULL, "never.json", &why));
    REFUSED(bevel_results_run_info(NULL, &run, &why));
    REFUSED(bevel_results_enable_certificates(NULL, &why));
    REFUSED(bevel_results_get(NULL, 0, &result, &why));
    CHECK(bevel_results_count(NULL) == 0 && bevel_results_name(NULL, 0) == NULL);
    CHECK(bevel_results_find(NULL, "a") == BEVEL_NO_INDEX);

    CHECK_OK(bevel_results_create(NULL, &results, &why));
    CHECK_OK(bevel_results_add(results, "a", &result, &why));
    REFUSED(bevel_results_add(results, NULL, &result, &why));
    REFUSED(bevel_results_add(results, "b", NULL, &why));
    REFUSED(bevel_results_add_search(results, NULL, NULL, &why));
    REFUSED(bevel_results_add_search(results, "b", NULL, &why));
    REFUSED(bevel_results_write(results, NULL, &why));
    REFUSED(bevel_results_run_info(results, NULL, &why));
    REFUSED(bevel_results_get(results, 0, NULL, &why));
    CHECK(bevel_results_count(results) == 1 && bevel_results_find(results, NULL) == BEVEL_NO_INDEX);
    for (size_t index = 0; index < 2; index++) {
        REFUSED(bevel_results_alternative(results, index, 0, &result, &why));
        REFUSED(bevel_results_ranked_start(results, index, 0, &result, &why));
        CHECK(bevel_results_alternative_count(results, index) == 0);
        CHECK(bevel_results_ranked_start_count(results, index) == 0);
    }
    bevel_results_destroy(results);
}

static void test_files(void) {
    REFUSED(bevel_file_write(NULL, "a", 1, &why));
    REFUSED(bevel_file_write("never.json", NULL, 1, &why));
    REFUSED(bevel_file_check_writable(NULL, &why));
    REFUSED(bevel_demo_write(NULL, 0, &why));
    REFUSED(bevel_import(NULL, "never", 0, 0, &why));
    REFUSED(bevel_import("nothing", NULL, 0, 0, &why));
}

#define BAD_COSTMAP(field, value, part)                                                            \
    do {                                                                                           \
        bevel_costmap_options options;                                                             \
        bevel_costmap_options_init(&options, sizeof options);                                      \
        options.field = (value);                                                                   \
        REFUSED_FOR(bevel_costmap_write("ct.nii", &options, "never.nii", &why), part);             \
    } while (0)

#define REFUSED_FOR(call, part)                                                                    \
    do {                                                                                           \
        bevel_message why = {""};                                                                  \
        CHECK((call) != BEVEL_OK);                                                                 \
        CHECK_CONTAINS(why.text, part);                                                            \
    } while (0)

static void test_costmap(void) {
    BAD_COSTMAP(size, 0, "size");
    BAD_COSTMAP(min_radius, NAN, "min_radius");
    BAD_COSTMAP(max_radius, 0.1, "max_radius");
    BAD_COSTMAP(contrast, INFINITY, "contrast");
    BAD_COSTMAP(near_reach, 0, "near_reach");
    BAD_COSTMAP(near_weight, -1, "near_weight");
    BAD_COSTMAP(threads, -1, "threads");
    BAD_COSTMAP(mask_count, 1000, "mask_count");
    BAD_COSTMAP(mask_count, 1, "masks[0]");
    BAD_COSTMAP(transform, "neither", "transform");
    BAD_COSTMAP(transform, "sform", "ct.nii");
    BAD_COSTMAP(transform, "qform", "ct.nii");
    REFUSED(bevel_costmap_write(NULL, NULL, "never.nii", &why));
    REFUSED(bevel_costmap_write("ct.nii", NULL, NULL, &why));
    REFUSED_FOR(bevel_costmap_write("ct.nii", NULL, "never.png", &why), ".nii.gz");
}

static bevel_error export_one(bevel_named_plan plan, double step, bevel_message *why) {
    return bevel_export(&plan, 1, BEVEL_EXPORT_CSV, BEVEL_SPACE_RAS, step, "never.csv", why);
}

static void test_export(void) {
    const bevel_arc arc = {0, 0, 1000}, bad = {NAN, 0, 1};
    const bevel_pose home = {{0, 0, 0}, {1, 0, 0, 0}};
    const bevel_named_plan good = {"a", home, &arc, 1, 0};
    REFUSED(bevel_export(NULL, 1, BEVEL_EXPORT_CSV, BEVEL_SPACE_RAS, 1, "never.csv", &why));
    REFUSED(bevel_export(&good, 0, BEVEL_EXPORT_CSV, BEVEL_SPACE_RAS, 1, "never.csv", &why));
    REFUSED(bevel_export(&good, 1, (bevel_export_format)9, BEVEL_SPACE_RAS, 1, "never.csv", &why));
    REFUSED(bevel_export(&good, 1, BEVEL_EXPORT_CSV, (bevel_space)9, 1, "never.csv", &why));
    REFUSED(bevel_export(&good, 1, BEVEL_EXPORT_CSV, BEVEL_SPACE_RAS, 1, NULL, &why));
    REFUSED(export_one(good, NAN, &why));
    REFUSED(export_one((bevel_named_plan){NULL, home, &arc, 1, 0}, 1, &why));
    REFUSED(export_one((bevel_named_plan){"a", {{0}, {0}}, &arc, 1, 0}, 1, &why));
    REFUSED(export_one((bevel_named_plan){"a", home, NULL, 1, 0}, 1, &why));
    REFUSED(export_one((bevel_named_plan){"a", home, &bad, 1, 0}, 1, &why));
    REFUSED(export_one((bevel_named_plan){"a", home, &arc, 1, NAN}, 1, &why));
}

int main(void) {
    test_results();
    test_files();
    test_costmap();
    test_export();
    CHECK(access("never.json", F_OK) && access("never.nii", F_OK) && access("never.csv", F_OK));
    return 0;
}
