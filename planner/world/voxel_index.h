/* Index arithmetic for volumes stored as bricks of 8 x 8 x 8 voxels. Plain C, for Frama-C. */
#ifndef BV_VOXEL_INDEX_H
#define BV_VOXEL_INDEX_H

enum {
    BV_BRICK = 8,
    BV_BRICK_NODES = 9, /* a brick of a field repeats its neighbours' first layer */
    BV_BRICK_VALUES = 729,
    BV_MAX_AXIS = 8192 /* voxels along one axis, padding included */
};

/* The bricks that cover `voxels` along one axis. */
/*@ requires 0 < voxels <= BV_MAX_AXIS;
    assigns \nothing;
    ensures (\result - 1) * BV_BRICK < voxels <= \result * BV_BRICK;
    ensures 0 < \result <= BV_MAX_AXIS / BV_BRICK; */
static inline int bv_brick_count(int voxels) {
    return (voxels + BV_BRICK - 1) / BV_BRICK;
}

/*@ logic integer table_size(integer across, integer down, integer layers) = layers * down * across;

    lemma in_a_table: \forall integer across, down, z, layers; 0 < across && 0 < down && z < layers
      ==> table_size(across, down, z + 1) <= table_size(across, down, layers); */

/* The place of brick (x, y, z) in a table `across` bricks wide and `down` bricks deep. */
/*@ requires 0 <= x < across <= BV_MAX_AXIS / BV_BRICK && 0 <= y < down <= BV_MAX_AXIS / BV_BRICK;
    requires 0 <= z < BV_MAX_AXIS / BV_BRICK;
    assigns \nothing;
    ensures \result == (z * down + y) * across + x;
    ensures in_its_layer: z * down * across <= \result < (z + 1) * down * across;
    ensures in_its_row: (z * down + y) * across <= \result < (z * down + y + 1) * across;
    ensures in_the_table: 0 <= \result < table_size(across, down, z + 1); */
static inline int bv_brick_slot(int x, int y, int z, int across, int down) {
    return (z * down + y) * across + x;
}

/* The bit of voxel (i, j) in its brick's word for one k. */
/*@ requires 0 <= i && 0 <= j;
    assigns \nothing;
    ensures 0 <= \result < 64;
    ensures \result % BV_BRICK == i % BV_BRICK && \result / BV_BRICK == j % BV_BRICK; */
static inline int bv_voxel_bit(int i, int j) {
    return (j % BV_BRICK) * BV_BRICK + i % BV_BRICK;
}

/* The place of node (i, j, k), each from 0 to 8, in a field's brick. */
/*@ requires 0 <= i < BV_BRICK_NODES && 0 <= j < BV_BRICK_NODES && 0 <= k < BV_BRICK_NODES;
    assigns \nothing;
    ensures 0 <= \result < BV_BRICK_VALUES;
    ensures \result == 81 * k + 9 * j + i;
    ensures \result % 9 == i && \result / 9 % 9 == j && \result / 81 == k; */
static inline int bv_node_slot(int i, int j, int k) {
    return (k * BV_BRICK_NODES + j) * BV_BRICK_NODES + i;
}

#endif
