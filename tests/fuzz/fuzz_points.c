/* The readers of markups, tables, ITK transforms and plain numbers. */
#include "scene/points/points.h"
#include "tests/fuzz/refusal.h"
#include "tests/fuzz/scratch.h"

static void read_points(const char *path) {
    bvs_error error;
    bvs_points points;
    if (fuzz_succeeded(bvs_points_read(path, BVS_SPACE_UNSTATED, &points, &error), &error, path)) {
        for (size_t i = 0; i < points.count; i++) {
            const double *q = points.items[i].quaternion_wxyz;
            CHECK(bvs_is_in_range(points.items[i].position));
            CHECK_NEAR(hypot(q[0], bv_norm(bv_vec_from(q + 1))), points.items[i].has_pose, 1e-9);
        }
        const bvs_point *point;
        fuzz_succeeded(bvs_points_choose(&points, path, NULL, &point, &error), &error, path);
        bvs_points_destroy(&points);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    read_points(fuzz_file("a.mrk.json", data, size));
    read_points(fuzz_file("a.fcsv", data, size));
    read_points(fuzz_file("a.txt", data, size));
    return 0;
}
