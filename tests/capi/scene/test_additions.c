/* Meshes from memory, and the caller's own obstacles in a problem file's world. */
#include "tests/support/calls.h"

#include <bevel/scene.h>

static const double VERTICES[] = {0, 0, 20, 30, 0, 20, 0, 30, 20, 0, 0, 50};
static const uint32_t TRIANGLES[] = {0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3};

static bevel_mesh_def tetrahedron(void) {
    bevel_mesh_def mesh;
    bevel_mesh_def_init(&mesh, sizeof mesh);
    mesh.vertices = VERTICES;
    mesh.triangles = TRIANGLES;
    mesh.vertex_count = mesh.triangle_count = 4;
    return mesh;
}

/* For the default needle, whose radius is 1. */
static double clearance_at(bevel_world *world, double x, double y, double z) {
    bevel_query query;
    bevel_query_init(&query, sizeof query);
    bevel_probe *probe = NULL;
    double clearance = NAN;
    CHECK_OK(bevel_probe_create(world, &query, &probe, &why));
    CHECK_OK(bevel_probe_clearance(probe, (double[]){x, y, z}, 10, &clearance, NULL, &why));
    bevel_probe_destroy(probe);
    return clearance;
}

static void test_a_mesh_is_a_solid_or_a_surface(void) {
    for (int surface_only = 0; surface_only < 2; surface_only++) {
        bevel_world *world = new_world();
        bevel_mesh_def mesh = tetrahedron();
        mesh.surface_only = surface_only;
        CHECK_OK(bevel_world_add_mesh(world, &mesh, &why));
        CHECK_NEAR(clearance_at(finished(world), 5, 5, 17), 2, 1e-6);
        CHECK((clearance_at(world, 5, 5, 25) > 0) == surface_only);
        CHECK_FAILS(bevel_world_add_mesh(world, &mesh, &why), STATE, "");
        bevel_world_release(world);
    }
}

static void test_a_bad_mesh_is_refused(void) {
    bevel_world *world = new_world();
    bevel_mesh_def bad[5];
    for (int i = 0; i < 5; i++)
        bad[i] = tetrahedron();
    bad[0].triangle_count = 3;
    bad[1].vertex_count = 3;
    bad[2].vertices = (const double[12]){0, 0, 0, NAN};
    bad[3].triangles = NULL;
    bad[4].triangle_count = SIZE_MAX;
    CHECK_FAILS(bevel_world_add_mesh(world, &bad[0], &why), ARGUMENT, "is open");
    CHECK_FAILS(bevel_world_add_mesh(world, &bad[1], &why), ARGUMENT, "triangle 1 names vertex 3");
    CHECK_FAILS(bevel_world_add_mesh(world, &bad[2], &why), ARGUMENT, "vertex 1 is not finite");
    CHECK_FAILS(bevel_world_add_mesh(world, &bad[3], &why), ARGUMENT, "no triangles");
    CHECK_FAILS(bevel_world_add_mesh(world, &bad[4], &why), LIMIT, "up to");
    CHECK_FAILS(bevel_world_add_mesh(world, NULL, &why), ARGUMENT, "mesh");
    bevel_world_release(world);
}

static bevel_error add(void *mesh, bevel_world *world, bevel_message *why) {
    return bevel_world_add_mesh(world, mesh, why);
}

static void test_a_problem_takes_more_obstacles(void) {
    const char *text =
        "{\"format\": 1, \"needle\": {\"min_radius\": 50, \"diameter\": 2, \"max_length\": 100},"
        "\"scene\": {\"obstacles\": [{\"sphere\": {\"centre\": [-20, 0, 0], \"radius\": 2}}]},"
        "\"queries\": [{\"name\": \"a\", \"start\": {\"position\": [0, 0, 0], \"direction\": "
        "[0, 0, 1]}, \"goal\": {\"position\": [0, 0, 9], \"tolerance\": 1}}]}";
    bevel_problem *problem = NULL;
    bevel_mesh_def mesh = tetrahedron();
    CHECK_OK(bevel_problem_parse(text, strlen(text), "a.json", &problem, &why));
    CHECK_FAILS(bevel_problem_load_with(NULL, 1, add, &mesh, &why), ARGUMENT, "null");
    CHECK_FAILS(bevel_problem_load_with(problem, 1, add, NULL, &why), ARGUMENT, "mesh");
    CHECK(bevel_problem_world(problem) == NULL);
    CHECK_OK(bevel_problem_load_with(problem, 1, add, &mesh, &why));
    CHECK_NEAR(clearance_at(bevel_problem_world(problem), 5, 5, 17), 2, 1e-6);
    CHECK_NEAR(clearance_at(bevel_problem_world(problem), -20, 0, 7), 4, 1e-6);
    bevel_problem_destroy(problem);
}

int main(void) {
    test_a_mesh_is_a_solid_or_a_surface();
    test_a_bad_mesh_is_refused();
    test_a_problem_takes_more_obstacles();
    return 0;
}
