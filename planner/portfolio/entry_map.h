/* What is known of each site of a start surface. It outlives the solver that found it, and like all
 * that a search reports, it is outside the memory budget. */
#ifndef BV_ENTRY_MAP_H
#define BV_ENTRY_MAP_H

#include "planner/surface/sites.h"

typedef struct bv_mapped_site {
    double position[3];
    double cost, lower_bound;
} bv_mapped_site;

/* All zeros is a map that has not begun. */
typedef struct bv_entry_map {
    bv_mapped_site *sites;
    size_t count, capacity;
} bv_entry_map;

/* Lists the sites, unless it has them already or they are not all listed yet. */
bv_status bv_entry_map_begin(bv_entry_map *map, const bv_sites *sites);

/* Takes in cheaper plans and higher bounds. */
void bv_entry_map_note(bv_entry_map *map, const bv_sites *sites);

/* Takes in a valid plan that was found some other way. */
void bv_entry_map_note_plan(bv_entry_map *map, const bv_pose *start, double cost);

/* Appends one surface's sites, as known toward any of `count` goals. */
bv_status bv_entry_map_append(bv_entry_map *whole, const bv_entry_map *maps, size_t count);

#endif
