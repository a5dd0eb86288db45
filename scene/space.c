#include "scene/space.h"

#include "scene/letters.h"

const char *bvs_space_name(bvs_space space) {
    return space == BVS_SPACE_LPS ? "LPS" : "RAS";
}

bvs_space bvs_space_named(const char *name) {
    return bvs_same_word(name, "RAS")   ? BVS_SPACE_RAS
           : bvs_same_word(name, "LPS") ? BVS_SPACE_LPS
                                        : BVS_SPACE_UNSTATED;
}

bool bvs_space_settle(const char *path, bvs_space by_file, bvs_space by_user, bvs_space otherwise,
                      bvs_space *space, bvs_error *error) {
    if (by_file && by_user && by_file != by_user) {
        return bvs_fail_input(error, "%s: says that it is %s, but \"space\" says %s", path,
                              bvs_space_name(by_file), bvs_space_name(by_user));
    }
    *space = by_file ? by_file : by_user ? by_user : otherwise;
    return *space || bvs_fail_input(error,
                                    "%s: does not state its coordinate system; give \"space\": "
                                    "\"RAS\" or \"LPS\"",
                                    path);
}

double bvs_unit_length(const char *unit) {
    static const struct {
        const char *symbol, *prefix;
        double millimetres;
    } units[] = {{"mm", "millimet", 1},
                 {"cm", "centimet", 10},
                 {"m", "met", 1e3},
                 {"um", "micron", 1e-3},
                 {"µm", "micromet", 1e-3},
                 {"μm", "micromet", 1e-3}}; /* the micro sign, and the Greek letter */
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        if (bvs_same_word(unit, units[i].symbol) || bvs_starts_with(unit, units[i].prefix)) {
            return units[i].millimetres;
        }
    }
    return 0;
}
