/* Each reader, and the warnings that it leads to, on a machine that refuses each request in turn.
 * The files are the fuzzers' seeds. */
#include "tests/faults/failing.h"
#include "tests/support/check.h"

#include <bevel/scene.h>
#include <unistd.h>

typedef struct sample {
    const char *seed, *ending;
    const char *key; /* of the obstacle that it is; NULL for a goal's file */
} sample;

static bevel_error load(void *text, bevel_message *why) {
    bevel_problem *problem = NULL;
    bevel_error error = bevel_problem_parse(text, strlen(text), "p.json", &problem, why);
    if (!error)
        error = bevel_problem_load(problem, 1, why);
    bevel_problem_destroy(problem);
    return error;
}

static void fail_on(const sample *file) {
    char seed[4096], name[32], obstacle[128] = "", goal[128] = "\"position\": [0, 0, 50]";
    snprintf(seed, sizeof seed, "%s/tests/fuzz/seeds/%s", getenv("BEVEL_SOURCE_DIR"), file->seed);
    snprintf(name, sizeof name, "seed%s", file->ending);
    unlink(name);
    CHECK(symlink(seed, name) == 0);
    if (file->key)
        snprintf(obstacle, sizeof obstacle, "{\"%s\": \"%s\"}", file->key, name);
    else
        snprintf(goal, sizeof goal, "\"file\": \"%s\", \"all\": true", name);
    char text[1024];
    snprintf(
        text, sizeof text,
        "{\"format\": 1, \"needle\": {\"min_radius\": 50, \"diameter\": 2, \"max_length\": 99},"
        "\"scene\": {\"obstacles\": [%s]}, \"queries\": [{\"name\": \"a\","
        "\"start\": {\"position\": [0, 0, 0], \"direction\": [0, 0, 1]},"
        "\"goal\": {%s, \"tolerance\": 1}}]}",
        obstacle, goal);
    CHECK(fail_each_request(file->seed, load, text).allocations > 5);
    unlink(name);
}

int main(void) {
    static const sample samples[] = {
        {"volume/metaimage-zlib", ".mha", "mask"},   {"volume/mgh", ".mgh", "mask"},
        {"volume/nrrd-layers", ".nrrd", "mask"},     {"volume/nrrd-bzip2", ".nrrd", "mask"},
        {"mesh/stl-ascii", ".stl", "convex"},        {"mesh/ply-ascii", ".ply", "convex"},
        {"vtk/vtk-51-ascii", ".vtk", "convex"},      {"vtk/vtp-inline", ".vtp", "convex"},
        {"vtk/vtp-base64-zlib", ".vtp", "convex"},   {"points/table-pandas", ".csv", NULL},
        {"points/markups-points", ".mrk.json", NULL}};
    for (size_t i = 0; i < sizeof samples / sizeof *samples; i++)
        fail_on(&samples[i]);
    return 0;
}
