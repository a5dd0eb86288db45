/* Scalar fields on a grid, stored so that the eight corners of any cell lie in one brick. */
#ifndef BV_FIELD_H
#define BV_FIELD_H

#include "planner/base/status.h"
#include "planner/world/grid.h"
#include "planner/world/voxel_index.h"

#include <stddef.h>
#include <stdint.h>

/* Kernels index a field's values with 32 bits. */
#define BV_MAX_FIELD_VALUES ((size_t)INT32_MAX)

/* Node (i, j, k) is values[table[slot of (i / 8, j / 8, k / 8)] + bv_node_slot(i % 8, ...)]. Bricks
 * that hold only the field's background value share offset 0. */
typedef struct bv_field {
    bv_grid grid;
    int bricks[3];
    int32_t *table;
    void *values;
} bv_field;

/* A field whose bricks are all background, with no values yet. After a failure it may still be
 * given to bv_field_destroy. */
bv_status bv_field_init(bv_field *field, const bv_grid *grid);
void bv_field_destroy(bv_field *field);

static inline size_t bv_field_slots(const bv_field *field) {
    return (size_t)field->bricks[0] * (size_t)field->bricks[1] * (size_t)field->bricks[2];
}

/*@ ghost extern int32_t bv_value_count; */

/*@ logic integer field_slots(bv_field *f) =
      table_size(f->bricks[0], f->bricks[1], f->bricks[2]);

    predicate is_field(bv_field *f, integer values) =
      \valid_read(f) && 0 < f->bricks[0] <= 1024 && 0 < f->bricks[1] <= 1024 &&
      0 < f->bricks[2] <= 1024 && \valid_read(f->table + (0 .. field_slots(f) - 1)) &&
      \forall integer s; 0 <= s < field_slots(f) ==>
        0 <= f->table[s] <= values - BV_BRICK_VALUES; */

/* The cell's farthest corner is 1 + 9 + 81 values on, and so within the values too. */
/*@ requires is_field(field, bv_value_count);
    requires 0 <= i < BV_BRICK * field->bricks[0] && 0 <= j < BV_BRICK * field->bricks[1] &&
             0 <= k < BV_BRICK * field->bricks[2];
    assigns \nothing;
    ensures whole_cell: 0 <= \result && \result + 91 < bv_value_count; */
static inline int32_t bv_field_offset(const bv_field *field, int i, int j, int k) {
    const int slot =
        bv_brick_slot(i / BV_BRICK, j / BV_BRICK, k / BV_BRICK, field->bricks[0], field->bricks[1]);
    /*@ assert 0 <= slot < field_slots(field); */
    /*@ assert 0 <= field->table[slot] <= bv_value_count - BV_BRICK_VALUES; */
    return field->table[slot] + bv_node_slot(i % BV_BRICK, j % BV_BRICK, k % BV_BRICK);
}

/* A cost map. Values are floats: the scaled voxels, not yet raised to the floor. */
typedef struct bv_map {
    char *name;
    bv_field field;
    double floor;
    double least, most; /* of the density, so at least `floor` */
    double lipschitz;   /* per millimetre */
} bv_map;

/* Voxel (i, j, k), which must lie within the grid. */
static inline float bv_map_voxel(const bv_map *map, int i, int j, int k) {
    return ((const float *)map->field.values)[bv_field_offset(&map->field, i, j, k)];
}

#endif
