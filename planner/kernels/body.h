/* The kernels, written once. A file for each instruction set defines these and includes this:
 *
 *   WIDTH, KERNELS (the table's name), KERNEL_NAME
 *   floats, ints      WIDTH lanes, with C's arithmetic operators
 *   spread, load, store, ramp (0, 1, 2, ...), fused (a * b + c), to_ints, to_floats
 *   lesser, greater   the second argument if either is NaN
 *   where_above       `value` in the lanes where a > b, else 0
 *   store_ints
 *   gather_floats, gather_shorts    values[node] and values[node + 1], for each lane's node
 *
 * Lanes are gathered with plain loads. Gather instructions are several times slower than those on
 * processors whose microcode guards against data sampling, and little faster on others. */
#include "planner/kernels/sets.h"
#include "planner/world/voxel_index.h"

#include <stddef.h>

#define ALWAYS static inline __attribute__((always_inline))

/* The cell around each point: its brick, its first node there, and how far across it the point is.
 * They pass through memory, from where single lanes are cheapest to read. */
typedef struct cells {
    _Alignas(64) int32_t slots[BV_BATCH];
    int32_t nodes[BV_BATCH];
    float across[3][BV_BATCH];
} cells;

/* One vector of them. */
typedef struct cell {
    ptrdiff_t nodes[WIDTH];
    floats across[3];
} cell;

ALWAYS floats mix(floats from, floats to, floats share) {
    return fused(to - from, share, from);
}

ALWAYS floats index_along(const bv_sampler *field, int axis, floats x, floats y, floats z) {
    const float *row = field->to_index[axis];
    return fused(x, spread(row[0]),
                 fused(y, spread(row[1]), fused(z, spread(row[2]), spread(row[3]))));
}

static void locate(const bv_sampler *restrict field, const bv_points *restrict points, int count,
                   cells *restrict found) {
    for (int at = 0; at < count; at += WIDTH) {
        const floats x = load(points->x + at), y = load(points->y + at), z = load(points->z + at);
        ints whole[3];
#pragma GCC unroll 3
        for (int a = 0; a < 3; a++) {
            const floats index =
                lesser(greater(index_along(field, a, x, y, z), spread(0)), spread(field->last[a]));
            whole[a] = to_ints(index);
            store(found->across[a] + at, index - to_floats(whole[a]));
        }
        const ints row = (whole[2] & 7) * (int)BV_BRICK_NODES + (whole[1] & 7);
        store_ints(found->slots + at,
                   ((whole[2] >> 3) * field->down + (whole[1] >> 3)) * field->across +
                       (whole[0] >> 3));
        store_ints(found->nodes + at, row * (int)BV_BRICK_NODES + (whole[0] & 7));
    }
}

ALWAYS void pick(const bv_sampler *field, const cells *found, int at, cell *here) {
#pragma GCC unroll 16
    for (int lane = 0; lane < WIDTH; lane++)
        here->nodes[lane] = field->table[found->slots[at + lane]] + found->nodes[at + lane];
    for (int a = 0; a < 3; a++)
        here->across[a] = load(found->across[a] + at);
}

/* The four edges of a cell that run along its first axis. */
ALWAYS int edge_offset(int edge) {
    return bv_node_slot(0, edge & 1, edge >> 1);
}

ALWAYS floats bilinear(const floats edges[4], const cell *at) {
    return mix(mix(edges[0], edges[1], at->across[1]), mix(edges[2], edges[3], at->across[1]),
               at->across[2]);
}

static void arc_points(const bv_arc_samples *samples, int count, bv_points *points) {
    const bv_arc_samples arc = *samples;
    float *const axes[3] = {points->x, points->y, points->z};
    for (int at = 0; at < count; at += WIDTH) {
        const floats depth = fused(ramp() + (float)at, spread(arc.step), spread(arc.first));
        const floats half = depth * (0.5F * arc.curvature), u = half * half;
        floats sinc = fused(u, spread(1.F / 362880), spread(-1.F / 5040));
        sinc = fused(u, fused(u, fused(u, sinc, spread(1.F / 120)), spread(-1.F / 6)), spread(1));
        floats cosine = fused(u, spread(1.F / 40320), spread(-1.F / 720));
        cosine = fused(u, fused(u, fused(u, cosine, spread(1.F / 24)), spread(-0.5F)), spread(1));
        const floats chord = depth * sinc, ahead = chord * cosine, aside = chord * sinc * half;
        for (int a = 0; a < 3; a++)
            store(axes[a] + at,
                  fused(ahead, spread(arc.tangent[a]),
                        fused(aside, spread(arc.normal[a]), spread(arc.position[a]))));
    }
}

ALWAYS void read_edges(const bv_sampler *map, const cell *at, floats values[4], floats slopes[4]) {
#pragma GCC unroll 4
    for (int edge = 0; edge < 4; edge++) {
        floats low, high;
        gather_floats((const float *)map->values + edge_offset(edge), at->nodes, &low, &high);
        slopes[edge] = high - low;
        values[edge] = fused(slopes[edge], at->across[0], low);
    }
}

ALWAYS void add_floored(const bv_sampler *map, floats value, float *densities) {
    store(densities,
          fused(greater(value, spread(map->floor)), spread(map->scale), load(densities)));
}

static void add_density(const bv_sampler *restrict map, const bv_points *restrict points, int count,
                        float *restrict densities) {
    cells found;
    locate(map, points, count, &found);
    for (int at = 0; at < count; at += WIDTH) {
        cell here;
        pick(map, &found, at, &here);
        floats values[4], slopes[4];
        read_edges(map, &here, values, slopes);
        add_floored(map, bilinear(values, &here), densities + at);
    }
}

static void add_density_gradient(const bv_sampler *restrict map, const bv_points *restrict points,
                                 int count, float *restrict densities,
                                 bv_points *restrict gradients) {
    float *const axes[3] = {gradients->x, gradients->y, gradients->z};
    cells found;
    locate(map, points, count, &found);
    for (int at = 0; at < count; at += WIDTH) {
        cell here;
        pick(map, &found, at, &here);
        floats values[4], slopes[4];
        read_edges(map, &here, values, slopes);
        const floats value = bilinear(values, &here);
        add_floored(map, value, densities + at);

        floats by_index[3] = {bilinear(slopes, &here),
                              mix(values[1] - values[0], values[3] - values[2], here.across[2]),
                              mix(values[2] - values[0], values[3] - values[1], here.across[1])};
        /* The density is flat below the floor, and past the last voxel because the bricks repeat
         * it. Before the first voxel the clamp alone makes it so. */
        const floats x = load(points->x + at), y = load(points->y + at), z = load(points->z + at);
        const floats weight = where_above(value, spread(map->floor), spread(map->scale));
        for (int a = 0; a < 3; a++)
            by_index[a] =
                where_above(index_along(map, a, x, y, z), spread(0), by_index[a] * weight);
        for (int w = 0; w < 3; w++) {
            floats sum = load(axes[w] + at);
            for (int a = 0; a < 3; a++)
                sum = fused(by_index[a], spread(map->to_index[a][w]), sum);
            store(axes[w] + at, sum);
        }
    }
}

/* A squared distance less |p|^2 is concave, so its interpolant, less what interpolating adds to
 * |p|^2, is never above it. */
static void squared_distances(const bv_sampler *restrict layer, const bv_points *restrict points,
                              int count, float *restrict squares) {
    cells found;
    locate(layer, points, count, &found);
    for (int at = 0; at < count; at += WIDTH) {
        cell here;
        pick(layer, &found, at, &here);
        floats values[4];
#pragma GCC unroll 4
        for (int edge = 0; edge < 4; edge++) {
            floats low, high;
            gather_shorts((const uint16_t *)layer->values + edge_offset(edge), here.nodes, &low,
                          &high);
            values[edge] = mix(low, high, here.across[0]);
        }
        floats bound = bilinear(values, &here) * layer->scale;
        for (int a = 0; a < 3; a++)
            bound =
                fused(here.across[a] * (here.across[a] - 1.F), spread(layer->concave[a]), bound);
        store(squares + at, greater(bound, spread(0)));
    }
}

const bv_kernels KERNELS = {KERNEL_NAME, arc_points, add_density, add_density_gradient,
                            squared_distances};
