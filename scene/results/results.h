/* A results file in memory. */
#ifndef BVS_RESULTS_H
#define BVS_RESULTS_H

#include "scene/names.h"
#include "scene/store.h"

#include <bevel/search.h>
#include <math.h>

enum { BVS_MAX_RESULTS = 100000, BVS_MAX_ARCS = 100000 };

typedef struct bvs_result_list {
    bevel_result *items;
    size_t count;
} bvs_result_list;

typedef struct bvs_entry {
    const char *name;
    bevel_result outcome; /* a start's quaternion is all zeros if the file leaves it out */
    bvs_result_list alternatives, ranked_starts;
} bvs_entry;

/* All zeros is an empty set. */
typedef struct bvs_results {
    const char *planner, *kernel;
    int threads;
    double load_seconds;
    bool has_certificates;
    const char **warnings;
    size_t warning_count, warning_room;
    bvs_entry *entries;
    size_t count, room;
    bvs_names names;
    bvs_store store;
} bvs_results;

/* Refuses what a results file cannot hold, and makes the outcome point to copies in the store. */
bool bvs_results_keep(bvs_results *results, bevel_result *outcome, bvs_error *error);

/* Copies the name, which must be new. The entry's outcomes must be in the store already. */
bool bvs_results_append(bvs_results *results, const bvs_entry *entry, bvs_error *error);

bool bvs_results_add_warning(bvs_results *results, const char *text, bvs_error *error);

/* Refuses text that is not UTF-8. */
bool bvs_results_keep_text(bvs_results *results, const char *what, const char **text,
                           bvs_error *error);
void bvs_results_destroy(bvs_results *results);

/* Keys that it does not know are passed over. After a failure there is nothing to destroy. */
bool bvs_results_read(const char *path, bvs_results *results, bvs_error *error);
bool bvs_results_write(const char *path, const bvs_results *results, bvs_error *error);

#endif
