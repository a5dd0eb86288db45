#include "scene/results/entry_map.h"

#include "scene/json/build.h"

#include <float.h>

#define ANY ((bvs_range){-DBL_MAX, DBL_MAX, false, false})

static bool is_well_formed(const bevel_site *site) {
    return isfinite(site->position[0] + site->position[1] + site->position[2]) && site->cost >= 0 &&
           site->lower_bound >= 0;
}

bool bvs_keep_entry_map(bvs_store *store, bevel_result *result, bvs_error *error) {
    const size_t given = result->entry_map_count;
    if (given == 0) {
        result->entry_map = NULL;
        return true;
    }
    const size_t stride = (given - 1) / BVS_MAX_MAPPED_SITES + 1, count = (given - 1) / stride + 1;
    bevel_site *sites = bvs_store_zeros(store, count, sizeof *sites, error);
    for (size_t i = 0; sites && i < count; i++) {
        if (!result->entry_map || !is_well_formed(&result->entry_map[i * stride])) {
            return bvs_fail_input(error, "the result's entry map is null, or a site is malformed");
        }
        sites[i] = result->entry_map[i * stride];
    }
    result->entry_map = sites;
    result->entry_map_count = count;
    return sites != NULL;
}

static bool read_figure(const bvs_node *list, size_t index, double *value) {
    const bvs_node item = bvs_node_item(list, index);
    *value = INFINITY;
    return json_is_null(item.value) ||
           bvs_node_number(&item, (bvs_range){0, DBL_MAX, false, false}, value);
}

bool bvs_read_entry_map(bvs_store *store, const bvs_node *entry, bevel_result *result) {
    const bvs_node map = bvs_node_child(entry, "entry_map");
    if (!map.value) {
        return true;
    }
    const bvs_node positions = bvs_node_child(&map, "positions");
    const bvs_node costs = bvs_node_child(&map, "costs");
    const bvs_node bounds = bvs_node_child(&map, "lower_bounds");
    size_t count = 0, unused = 0;
    if (!bvs_node_object(&map, NULL) || !bvs_node_list(&costs, 0, BVS_MAX_MAPPED_SITES, &count) ||
        !bvs_node_list(&bounds, count, count, &unused) ||
        !bvs_node_list(&positions, 3 * count, 3 * count, &unused)) {
        return false;
    }
    bevel_site *sites = bvs_store_zeros(store, count, sizeof *sites, entry->error);
    bool read = sites != NULL;
    for (size_t i = 0; read && i < 3 * count; i++) {
        const bvs_node item = bvs_node_item(&positions, i);
        read = bvs_node_number(&item, ANY, &sites[i / 3].position[i % 3]);
    }
    for (size_t i = 0; read && i < count; i++) {
        read = read_figure(&costs, i, &sites[i].cost) &&
               read_figure(&bounds, i, &sites[i].lower_bound);
    }
    result->entry_map = sites;
    result->entry_map_count = count;
    return read;
}

static json_t *figure_json(double value) {
    return isfinite(value) ? json_real(value) : json_null();
}

void bvs_set_entry_map(json_t **entry, const bevel_result *result) {
    if (result->entry_map_count == 0) {
        return;
    }
    json_t *positions = json_array(), *costs = json_array(), *bounds = json_array();
    for (size_t i = 0; i < result->entry_map_count; i++) {
        const bevel_site *site = &result->entry_map[i];
        for (int a = 0; a < 3; a++) {
            bvs_json_append(&positions, json_real(site->position[a]));
        }
        bvs_json_append(&costs, figure_json(site->cost));
        bvs_json_append(&bounds, figure_json(site->lower_bound));
    }
    json_t *map = json_object();
    bvs_json_set(&map, "positions", positions);
    bvs_json_set(&map, "costs", costs);
    bvs_json_set(&map, "lower_bounds", bounds);
    bvs_json_set(entry, "entry_map", map);
}
