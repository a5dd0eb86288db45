/* The "entry_map" key of a result: three flat lists, with null for an infinite cost or bound. */
#ifndef BVS_RESULTS_ENTRY_MAP_H
#define BVS_RESULTS_ENTRY_MAP_H

#include "scene/json/node.h"
#include "scene/results/results.h"

/* More than this would be past the values that a reader takes for one result. */
enum { BVS_MAX_MAPPED_SITES = 700000 };

/* Makes the result point to a copy in the store: of every k-th site, if there are too many. */
bool bvs_keep_entry_map(bvs_store *store, bevel_result *result, bvs_error *error);

bool bvs_read_entry_map(bvs_store *store, const bvs_node *entry, bevel_result *result);
void bvs_set_entry_map(json_t **entry, const bevel_result *result);

#endif
