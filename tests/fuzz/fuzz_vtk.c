/* The readers of VTK's legacy and XML meshes. */
#include "scene/mesh/mesh.h"
#include "tests/fuzz/refusal.h"
#include "tests/fuzz/scratch.h"

static void read_mesh(const char *path) {
    bvs_error error;
    bvs_mesh mesh;
    if (fuzz_succeeded(bvs_mesh_read(path, BVS_SPACE_UNSTATED, 1, &mesh, &error), &error, path)) {
        for (size_t i = 0; i < 3 * mesh.triangle_count; i++) {
            const uint32_t corner = mesh.triangles[i / 3][i % 3];
            CHECK(corner < mesh.vertex_count && bvs_is_in_range(mesh.vertices[corner]));
        }
        bvs_mesh_destroy(&mesh);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    read_mesh(fuzz_file("a.vtk", data, size));
    read_mesh(fuzz_file("a.vtp", data, size));
    return 0;
}
