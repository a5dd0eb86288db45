#include "planner/surface/normals.h"

#include "planner/surface/start_check.h"

static double span_along(const bv_surface *surface, int axis) {
    return floor(BV_NORMAL_REACH * surface->smoothing * surface->mask->grid.index_per_mm[axis]);
}

double bv_normal_kernel_voxels(const bv_surface *surface) {
    return (2 * span_along(surface, 0) + 1) * (2 * span_along(surface, 1) + 1) *
           (2 * span_along(surface, 2) + 1);
}

static bv_vec world_step(const bv_grid *grid, bv_vec step) {
    const double(*m)[4] = grid->to_world;
    return (bv_vec){bv_dot(bv_vec_from(m[0]), step), bv_dot(bv_vec_from(m[1]), step),
                    bv_dot(bv_vec_from(m[2]), step)};
}

/* Fills `sums`, and returns how many it used. */
static size_t add_row(bv_normal_kernel *kernel, const bv_surface *surface, int j, int k,
                      bv_kernel_sum *sums) {
    const double sigma = surface->smoothing, reach = BV_NORMAL_REACH * sigma;
    const int span = (int)span_along(surface, 0);
    bv_kernel_row row = {.j = j, .k = k, .sums = sums};
    sums[0] = (bv_kernel_sum){0, 0};
    for (int i = -span; i <= span; i++) {
        const double distance = bv_norm(world_step(&surface->mask->grid, (bv_vec){i, j, k}));
        if (distance > reach)
            continue;
        const double weight = exp(-distance * distance / (2 * sigma * sigma));
        kernel->doubt += distance > reach * (1 - 1e-7) ? weight * distance : 0;
        row.first = row.count == 0 ? i : row.first;
        sums[row.count + 1] =
            (bv_kernel_sum){sums[row.count].weight + weight, sums[row.count].moment + weight * i};
        row.count++;
    }
    if (row.count > 0)
        kernel->rows[kernel->row_count++] = row;
    return (size_t)row.count + 1;
}

bv_status bv_normal_kernel_init(bv_normal_kernel *kernel, const bv_surface *surface,
                                bv_ledger *ledger) {
    const int down = (int)span_along(surface, 1), deep = (int)span_along(surface, 2);
    const size_t rows = (size_t)(2 * down + 1) * (size_t)(2 * deep + 1);
    bv_status status = BV_OK;
    *kernel = (bv_normal_kernel){0};
    kernel->rows = bv_allocate(ledger, rows, sizeof *kernel->rows, &status);
    kernel->sums = bv_allocate(ledger, (size_t)bv_normal_kernel_voxels(surface) + rows,
                               sizeof *kernel->sums, &status);
    size_t used = 0;
    for (int k = -deep; k <= deep && status == BV_OK; k++)
        for (int j = -down; j <= down; j++)
            used += add_row(kernel, surface, j, k, kernel->sums + used);
    return status;
}

void bv_normal_kernel_destroy(bv_normal_kernel *kernel) {
    bv_release(kernel->rows);
    bv_release(kernel->sums);
    *kernel = (bv_normal_kernel){0};
}

/* Bit n is voxel (i + n, j, k), for n under `count`, which is at most 56. No index is negative. */
static uint64_t row_bits(const bv_mask *mask, int i, int j, int k, int count) {
    uint64_t bits = 0;
    for (int x = i / BV_BRICK, shift = 0; x * BV_BRICK < i + count; x++, shift += BV_BRICK) {
        const uint32_t brick = bv_mask_brick(mask, x, j / BV_BRICK, k / BV_BRICK);
        bits |= (mask->store[brick].slice[k % BV_BRICK] >> bv_voxel_bit(0, j) & 0xFFU) << shift;
    }
    return bits >> i % BV_BRICK & (((uint64_t)1 << count) - 1);
}

static bv_kernel_sum sum_row(const bv_kernel_row *row, const bv_mask *mask, bv_voxel centre) {
    enum { WORD = 56 };
    const int i = centre.i + row->first, j = centre.j + row->j, k = centre.k + row->k;
    bv_kernel_sum sum = {0, 0};
    for (int done = i < 0 ? -i : 0; done < row->count && j >= 0 && k >= 0; done += WORD) {
        const int count = row->count - done < WORD ? row->count - done : WORD;
        const uint64_t bits = row_bits(mask, i + done, j, k, count);
        /* The places where a bit differs from the last are the runs' starts and ends, in turn. */
        for (uint64_t edges = bits ^ bits << 1; edges;) {
            const bv_kernel_sum *from = &row->sums[done + __builtin_ctzll(edges)];
            edges &= edges - 1;
            const bv_kernel_sum *to = &row->sums[done + __builtin_ctzll(edges)];
            edges &= edges - 1;
            sum.weight += to->weight - from->weight;
            sum.moment += to->moment - from->moment;
        }
    }
    return sum;
}

bv_vec bv_normal_sum(const bv_normal_kernel *kernel, const bv_mask *mask, bv_voxel voxel) {
    bv_vec steps = {0, 0, 0};
    for (const bv_kernel_row *row = kernel->rows; row < kernel->rows + kernel->row_count; row++) {
        const bv_kernel_sum sum = sum_row(row, mask, voxel);
        steps = bv_add(steps, (bv_vec){sum.moment, sum.weight * row->j, sum.weight * row->k});
    }
    return world_step(&mask->grid, steps);
}
