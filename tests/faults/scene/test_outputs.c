/* Reports and exports on a machine that refuses each of its requests in turn. */
#include "tests/faults/failing.h"
#include "tests/support/check.h"

#include <bevel/export.h>
#include <bevel/report.h>
#include <string.h>

static const char PROBLEM[] =
    "{\"format\": 1, \"needle\": {\"min_radius\": 50, \"diameter\": 2, \"max_length\": 1},"
    " \"scene\": {\"obstacles\": [{\"mask\": \"wall.nii.gz\"},"
    "                             {\"sphere\": {\"centre\": [9, 0, 0], \"radius\": 1}}]},"
    " \"queries\": [{\"name\": \"a\", \"start\": {\"position\": [0, 0, 0], \"direction\": [0, 0, "
    "1]}, \"goal\": {\"position\": [0, 0, 1], \"tolerance\": 1}},"
    " {\"name\": \"b\", \"start\": {\"position\": [0, 0, 0], \"direction\": [0, 0, 1]},"
    "  \"goal\": {\"centroid\": {\"mask\": \"wall.nii.gz\"}, \"tolerance\": 1}}]}";
static const bevel_arc ARC = {0, 0, 1};

typedef struct answered {
    bevel_problem *problem;
    bevel_results *results;
} answered;

static bevel_error report(void *context, bevel_message *why) {
    const answered *a = context;
    return bevel_report_write(a->problem, a->results, NULL, 0, "refused.html", NULL, why);
}

static bevel_error export_curve(void *unused, bevel_message *why) {
    (void)unused;
    const bevel_named_plan plan = {"a", {{0, 0, 0}, {1, 0, 0, 0}}, &ARC, 1, 0};
    return bevel_export(&plan, 1, BEVEL_EXPORT_SLICER, BEVEL_SPACE_LPS, 0.5, "refused.mrk.json",
                        why);
}

static bevel_error write_reach(void *reach, bevel_message *why) {
    return bevel_reach_write(reach, "refused.seg.nrrd", why);
}

static void check_reach(void) {
    bevel_world *world = NULL;
    bevel_reach *reach = NULL;
    bevel_query query;
    bevel_query_init(&query, sizeof query);
    query.max_length = 4;
    CHECK(bevel_world_create(NULL, &world, NULL) == BEVEL_OK);
    CHECK(bevel_world_finish(world, NULL) == BEVEL_OK);
    CHECK(bevel_reach_create(world, &query, NULL, NULL, &reach, NULL) == BEVEL_OK);
    const refusals refused = fail_each_request("reach", write_reach, reach);
    CHECK(refused.allocations + refused.mappings > 3);
    CHECK(bevel_reach_write(reach, "reach.png", NULL) == BEVEL_ERROR_ARGUMENT);
    CHECK(bevel_reach_write(NULL, "reach.nii", NULL) == BEVEL_ERROR_ARGUMENT);
    bevel_reach_destroy(reach);
    bevel_world_release(world);
}

int main(void) {
    threads_are_optional = 1;
    check_reach();
    CHECK(fail_each_request("export", export_curve, NULL).allocations > 2);
    if (bevel_report_available(NULL) != BEVEL_OK)
        return TEST_SKIPPED;

    char path[4096];
    snprintf(path, sizeof path, "%s/tests/fixtures/format1/a.json", getenv("BEVEL_SOURCE_DIR"));
    const bevel_result result = {
        .size = sizeof result, .status = BEVEL_STATUS_SOLVED, .arcs = &ARC, .arc_count = 1};
    answered a;
    CHECK(bevel_problem_parse(PROBLEM, strlen(PROBLEM), path, &a.problem, NULL) == BEVEL_OK);
    CHECK(bevel_results_create(NULL, &a.results, NULL) == BEVEL_OK);
    CHECK(bevel_results_add(a.results, "a", &result, NULL) == BEVEL_OK);
    CHECK(bevel_results_add(a.results, "b", &(bevel_result){.size = sizeof result}, NULL) ==
          BEVEL_OK);
    CHECK(report(&a, NULL) == BEVEL_ERROR_STATE);
    CHECK(bevel_problem_load(a.problem, 1, NULL) == BEVEL_OK);
    CHECK(fail_each_request("report", report, &a).allocations > 10);
    bevel_results_destroy(a.results);
    bevel_problem_destroy(a.problem);
    return 0;
}
