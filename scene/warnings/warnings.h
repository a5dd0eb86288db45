/* Sentences about input that is legal, but probably a slip. docs/warnings.md lists them. */
#ifndef BVS_WARNINGS_H
#define BVS_WARNINGS_H

#include "scene/points/points.h"
#include "scene/store.h"
#include "scene/volume/volume.h"

enum { BVS_MAX_WARNINGS = 100, BVS_MAX_WARNINGS_OF_A_KIND = 10, BVS_MAX_GRIDS = 32 };

typedef struct bvs_named_grid {
    const char *name;
    bvs_grid grid;
} bvs_named_grid;

/* All zeros is an empty list. */
typedef struct bvs_warnings {
    const char *items[BVS_MAX_WARNINGS + 1];
    const char *kinds[BVS_MAX_WARNINGS]; /* the format of each */
    size_t count, left_out;
    bvs_named_grid grids[BVS_MAX_GRIDS]; /* the different ones so far */
    size_t grid_count;
    bool is_short_of_memory;
    bvs_store store;
} bvs_warnings;

/* A repeat is dropped. A failure to allocate is kept for bvs_warnings_end. */
__attribute__((format(printf, 2, 3))) void bvs_warn(bvs_warnings *warnings, const char *format,
                                                    ...);

/* After the last: says how many were past the limit, and fails if memory was short. */
bool bvs_warnings_end(bvs_warnings *warnings, bvs_error *error);
void bvs_warnings_destroy(bvs_warnings *warnings);

/* What the readers doubted in a file. `where` is its key in the problem file, and `name` its name.
 */
void bvs_warn_of_volume(bvs_warnings *warnings, const char *where, const char *name,
                        const bvs_volume *volume);
void bvs_warn_of_points(bvs_warnings *warnings, const char *where, const char *name,
                        const bvs_points *points);
void bvs_warn_of_centroid(bvs_warnings *warnings, const char *where, const char *name,
                          const bvs_volume *mask, bv_vec centroid);

/* Compares it with those of the earlier calls. bvs_warn_of_volume makes this one. */
void bvs_warn_of_grid(bvs_warnings *warnings, const char *where, const char *name,
                      const bvs_grid *grid);

#endif
