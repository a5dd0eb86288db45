#include "planner/portfolio/entry_map.h"

#include "planner/surface/start_check.h"

bv_status bv_entry_map_begin(bv_entry_map *map, const bv_sites *sites) {
    if (map->sites || !bv_sites_are_listed(sites))
        return BV_OK;
    bv_status status = BV_OK;
    map->sites = bv_allocate(NULL, sites->count, sizeof *map->sites, &status);
    for (; map->sites && map->count < sites->count; map->count++) {
        map->sites[map->count] = (bv_mapped_site){.cost = INFINITY};
        bv_vec_store(bv_site_position(sites, map->count), map->sites[map->count].position);
    }
    return status;
}

void bv_entry_map_note(bv_entry_map *map, const bv_sites *sites) {
    for (size_t s = 0; s < map->count && s < sites->count; s++) {
        bv_mapped_site *known = &map->sites[s];
        known->cost = bv_min(known->cost, sites->items[s].cost);
        known->lower_bound = bv_max(known->lower_bound, sites->items[s].lower_bound);
    }
}

void bv_entry_map_note_plan(bv_entry_map *map, const bv_pose *start, double cost) {
    for (bv_mapped_site *site = map->sites; site && site < map->sites + map->count; site++)
        if (bv_distance(bv_vec_from(site->position), bv_vec_from(start->position)) <=
            BV_SITE_TOLERANCE)
            site->cost = bv_min(site->cost, cost);
}

bv_status bv_entry_map_append(bv_entry_map *whole, const bv_entry_map *maps, size_t count) {
    const bv_entry_map *begun = maps;
    while (begun + 1 < maps + count && !begun->sites)
        begun++;
    bv_status status = BV_OK;
    bv_mapped_site *sites = bv_grow(NULL, whole->sites, &whole->capacity,
                                    whole->count + begun->count, sizeof *sites, &status);
    if (!sites)
        return status;
    whole->sites = sites;
    for (size_t s = 0; s < begun->count; s++) {
        bv_mapped_site site = begun->sites[s];
        for (const bv_entry_map *map = maps; map < maps + count; map++) {
            site.cost = bv_min(site.cost, map->sites ? map->sites[s].cost : INFINITY);
            site.lower_bound = bv_min(site.lower_bound, map->sites ? map->sites[s].lower_bound : 0);
        }
        sites[whole->count++] = site;
    }
    return BV_OK;
}
