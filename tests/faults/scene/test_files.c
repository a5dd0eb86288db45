/* libbevel_scene on a machine that refuses each of its requests in turn. */
#include "tests/faults/failing.h"
#include "tests/support/check.h"

#include <bevel/scene.h>

static bevel_error load(void *path, bevel_message *why) {
    bevel_problem *problem = NULL;
    bevel_error error = bevel_problem_read(path, &problem, why);
    if (!error) {
        error = bevel_problem_load(problem, 2, why);
        CHECK(!error || bevel_problem_load(problem, 1, NULL) == BEVEL_OK);
    }
    for (size_t i = 0; !error && i < bevel_problem_part_count(problem); i++)
        error = bevel_problem_part(problem, i, &(bevel_part){.size = sizeof(bevel_part)}, why);
    bevel_problem_destroy(problem);
    return error;
}

static bevel_error copy_results(void *path, bevel_message *why) {
    const bevel_run_info run = {.size = sizeof run, .planner = "auto", .kernel = "portable"};
    bevel_results *read = NULL, *copy = NULL;
    bevel_error error = bevel_results_read(path, &read, why);
    if (!error)
        error = bevel_results_create(&run, &copy, why);
    for (size_t i = 0; !error && i < bevel_results_count(read); i++) {
        bevel_result result = {.size = sizeof result};
        CHECK(bevel_results_get(read, i, &result, NULL) == BEVEL_OK);
        error = bevel_results_add(copy, bevel_results_name(read, i), &result, why);
    }
    if (!error)
        error = bevel_results_write(copy, "copied-results.json", why);
    bevel_results_destroy(read);
    bevel_results_destroy(copy);
    return error;
}

static bevel_error add_mesh(void *unused, bevel_message *why) {
    (void)unused;
    const double vertices[] = {0, 0, 0, 1, 0, 0, 0, 1, 0};
    const bevel_mesh_def mesh = {sizeof mesh, "sheet", 1, vertices, 3, (uint32_t[]){0, 1, 2}, 1, 0};
    bevel_world *world = NULL;
    bevel_error error = bevel_world_create(NULL, &world, why);
    if (!error)
        error = bevel_world_add_mesh(world, &mesh, why);
    bevel_world_release(world);
    return error;
}

static void fail_on(const char *name, scenario work) {
    char path[4096];
    snprintf(path, sizeof path, "%s/tests/fixtures/format1/%s", getenv("BEVEL_SOURCE_DIR"), name);
    CHECK(fail_each_request(name, work, path).allocations > 5);
}

int main(void) {
    threads_are_optional = 1; /* the readers share their files among the threads that start */
    fail_on("masks.json", load);
    fail_on("shapes.json", load);
    CHECK(fail_each_request("a mesh in memory", add_mesh, NULL).allocations > 5);
    fail_on("masks.results.json", copy_results);
    fail_on("shapes.results.json", copy_results);
    return 0;
}
