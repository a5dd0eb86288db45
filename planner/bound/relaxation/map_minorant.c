/* A trilinear map less any affine function is trilinear between voxel centres. So over a box in
 * index axes it is least where each coordinate is an end of the box or a whole number, and trying
 * those few points gives the exact offset of a minorant with any gradient. */
#include "planner/bound/relaxation/minorant.h"

#include "planner/bound/lattice/rect.h"
#include "planner/bound/tolerances.h"
#include "planner/bound/tuning.h"

enum { MOST_KNOTS = 5, PADDING = 8, MOST_NODES = 12 };

/* The voxels round a patch, less the map's least density. */
typedef struct block {
    float nodes[MOST_NODES][MOST_NODES][MOST_NODES + PADDING];
    int low[3], count[3];
    float least, most;
} block;

/* A patch in the map's index axes. */
typedef struct indexed_patch {
    double middle[3], aside[2][3]; /* per millimetre of the goal frame's x and y */
    double half[3];                /* of the box round a pixel's footprint */
} indexed_patch;

static indexed_patch index_patch(const bv_grid *grid, const bv_goal_frame *frame,
                                 const bv_footprint *f, const bv_patch *patch) {
    indexed_patch p;
    bv_vec_store(bv_grid_index(grid, bv_from_goal_frame(frame, bv_patch_middle(patch))), p.middle);
    for (int a = 0; a < 3; a++) {
        const bv_vec row = bv_vec_from(grid->to_index[a]);
        const double x = bv_dot(row, frame->axes[0]), y = bv_dot(row, frame->axes[1]);
        const bv_slopes *s = &f->slopes;
        const double stroke =
            fabs(bv_dot(row, frame->axes[2]) +
                 (x * (s->low[0] + s->high[0]) + y * (s->low[1] + s->high[1])) / 2) +
            (fabs(x) * (s->high[0] - s->low[0]) + fabs(y) * (s->high[1] - s->low[1])) / 2;
        p.aside[0][a] = x;
        p.aside[1][a] = y;
        p.half[a] = f->half_width * (fabs(x) + fabs(y)) + f->deviation * sqrt(x * x + y * y) +
                    f->half_depth * stroke + BV_INDEX_ROUNDING;
    }
    return p;
}

/* False if the patch spans too many voxels to be worth a look. */
static bool size_block(block *b, const indexed_patch *p, double cell) {
    for (int a = 0; a < 3; a++) {
        const double span = p->half[a] +
                            1.5 * cell * (fabs(p->aside[0][a]) + fabs(p->aside[1][a])) +
                            BV_INDEX_ROUNDING;
        if (!(2 * p->half[a] < MOST_KNOTS - 2.01 && 2 * span < MOST_NODES - 2.01 &&
              fabs(p->middle[a]) < 1e8))
            return false;
        b->low[a] = (int)floor(p->middle[a] - span);
        b->count[a] = (int)floor(p->middle[a] + span) + 2 - b->low[a];
    }
    return true;
}

static void load_block(block *b, const bv_map *map) {
    const bv_field *field = &map->field;
    int brick[3][MOST_NODES], node[3][MOST_NODES];
    for (int a = 0; a < 3; a++)
        for (int n = 0; n < b->count[a]; n++) {
            const int voxel = bv_greater(bv_lesser(b->low[a] + n, field->grid.shape[a] - 1), 0);
            brick[a][n] = voxel / BV_BRICK;
            node[a][n] = voxel % BV_BRICK;
        }
    bv_floats least = bv_floats_of(INFINITY), most = -least;
    for (int k = 0; k < b->count[2]; k++)
        for (int j = 0; j < b->count[1]; j++) {
            const int32_t *table = field->table + bv_brick_slot(0, brick[1][j], brick[2][k],
                                                                field->bricks[0], field->bricks[1]);
            const float *values =
                (const float *)field->values + bv_node_slot(0, node[1][j], node[2][k]);
            float *row = b->nodes[k][j];
            for (int i = 0; i < b->count[0]; i++) {
                row[i] = values[table[brick[0][i]] + node[0][i]];
                least = bv_floats_min(least, bv_floats_of(row[i]));
                most = bv_floats_max(most, bv_floats_of(row[i]));
            }
            for (int i = 0; i < PADDING; i++)
                row[b->count[0] + i] = 0;
        }
    b->least = least[0];
    b->most = most[0];
}

/* The points to try along one axis: the two ends, and the whole numbers between them. */
typedef struct knots {
    int first, count; /* of the nodes that they lie among */
    float low, high;  /* the ends, counted from the first node */
} knots;

static knots knots_round(float centre, float half) {
    const int first = (int)(centre - half);
    const float high = centre + half - (float)first;
    return (knots){first, (int)high + 2, centre - half - (float)first, high};
}

/* Replaces the first and last of a line of nodes' values by those at the ends. */
static inline void move_ends(bv_floats *line, ptrdiff_t stride, const knots *k) {
    const bv_floats a = line[0], b = line[stride];
    const bv_floats c = line[(k->count - 2) * stride], d = line[(k->count - 1) * stride];
    line[0] = a + (b - a) * k->low;
    line[(k->count - 1) * stride] = c + (d - c) * (k->high - (float)(k->count - 2));
}

static inline float knot_offset(const knots *k, int n) {
    const float at = n == 0 ? k->low : n == k->count - 1 ? k->high : (float)n;
    return at - (k->low + k->high) / 2;
}

static inline float least_lane(bv_floats v) {
    v = bv_floats_min(v, (bv_floats){v[2], v[3], v[0], v[1]});
    return v[0] < v[1] ? v[0] : v[1];
}

typedef struct fit {
    float least;              /* of the map over the box */
    float value, gradient[3]; /* of the minorant, at its centre */
} fit;

/* The knots along x lie in the lanes of `vectors` vectors, with the last repeated to fill them. */
__attribute__((always_inline)) static inline fit fit_box(const block *b, const knots k[3],
                                                         int vectors) {
    bv_floats at[2][MOST_KNOTS][MOST_KNOTS], offsets[2];
    const int ny = k[1].count, nz = k[2].count;
    for (int v = 0; v < vectors; v++) {
        const bv_floats whole = (bv_floats){0, 1, 2, 3} + (float)(4 * v);
        const bv_floats x =
            bv_floats_min(bv_floats_max(whole, bv_floats_of(k[0].low)), bv_floats_of(k[0].high));
        bv_floats shares[PADDING];
        for (int i = 0; i < 4 * vectors; i++)
            shares[i] = bv_floats_max(1 - bv_floats_abs(x - (float)i), bv_floats_of(0));
        offsets[v] = x - (k[0].low + k[0].high) / 2;
        for (int z = 0; z < nz; z++) {
            for (int y = 0; y < ny; y++) {
                const float *row = &b->nodes[k[2].first + z][k[1].first + y][k[0].first];
                bv_floats sum = shares[0] * row[0];
                for (int i = 1; i < 4 * vectors; i++)
                    sum += shares[i] * row[i];
                at[v][z][y] = sum;
            }
            move_ends(at[v][z], 1, &k[1]);
        }
        for (int y = 0; y < ny; y++)
            move_ends(&at[v][0][0] + y, MOST_KNOTS, &k[2]);
    }

    /* The gradient is that between the means of opposite faces' corners. */
    bv_floats corners[4];
    for (int c = 0; c < 4; c++) {
        const int y = c & 1 ? ny - 1 : 0, z = c & 2 ? nz - 1 : 0;
        corners[c] = (bv_floats){at[0][z][y][0], at[vectors - 1][z][y][3], 0, 0};
    }
    const bv_floats along_x = corners[0] + corners[1] + corners[2] + corners[3];
    const bv_floats along_y = corners[1] - corners[0] + corners[3] - corners[2];
    const bv_floats along_z = corners[2] - corners[0] + corners[3] - corners[1];
    fit f = {.gradient = {(along_x[1] - along_x[0]) / (4 * (k[0].high - k[0].low)),
                          (along_y[0] + along_y[1]) / (4 * (k[1].high - k[1].low)),
                          (along_z[0] + along_z[1]) / (4 * (k[2].high - k[2].low))}};
    bv_floats least = bv_floats_of(INFINITY), value = least;
    for (int v = 0; v < vectors; v++)
        for (int z = 0; z < nz; z++) {
            const bv_floats tilt =
                offsets[v] * f.gradient[0] + knot_offset(&k[2], z) * f.gradient[2];
            for (int y = 0; y < ny; y++) {
                least = bv_floats_min(least, at[v][z][y]);
                value = bv_floats_min(value,
                                      at[v][z][y] - tilt - knot_offset(&k[1], y) * f.gradient[1]);
            }
        }
    f.least = least_lane(least);
    f.value = least_lane(value);
    return f;
}

static size_t add_pixel(const block *b, const indexed_patch *p, const bv_cost_term *term, int lane,
                        bv_patch *patch) {
    const int across = lane % BV_SIDE, down = lane / BV_SIDE;
    const double x = (across - 1.5) * patch->cell, y = (down - 1.5) * patch->cell;
    knots k[3];
    for (int a = 0; a < 3; a++) {
        const double centre = p->middle[a] - b->low[a] + x * p->aside[0][a] + y * p->aside[1][a];
        k[a] = knots_round((float)centre, (float)p->half[a]);
    }
    const fit f = k[0].count <= 4 ? fit_box(b, k, 1) : fit_box(b, k, 2);
    const double base = term->map.least + BV_MAP_ROUNDING * bv_max(b->most, -b->least);
    const bv_vec gradient = {f.gradient[0], f.gradient[1], f.gradient[2]};
    const double along_x = bv_dot(gradient, bv_vec_from(p->aside[0]));
    const double along_y = bv_dot(gradient, bv_vec_from(p->aside[1]));
    const double level = bv_max(f.least - base, 0);
    /* A chord will lie somewhat downhill of the centre, where a level bound may be the better. */
    if (f.value - base - (fabs(along_x) + fabs(along_y)) * patch->cell * BV_DOWNHILL > level) {
        patch->value[lane] += term->weight * (f.value - base);
        patch->gradient[0][lane] += term->weight * along_x;
        patch->gradient[1][lane] += term->weight * along_y;
    } else {
        patch->value[lane] += term->weight * level;
    }
    return 50 + (size_t)(k[1].count * k[2].count) * (k[0].count <= 4 ? 4 : 12);
}

size_t bv_add_map_minorant(const bv_cost_term *term, const bv_goal_frame *frame,
                           const bv_footprint *footprint, bv_patch *patch) {
    const indexed_patch p = index_patch(&term->map.field.grid, frame, footprint, patch);
    block b;
    if (!size_block(&b, &p, patch->cell))
        return 50;
    load_block(&b, &term->map);
    size_t work = 100 + 2 * (size_t)(b.count[0] * b.count[1] * b.count[2]);
    if (b.most <= term->map.least || !(bv_max(b.most, -b.least) < 1e30))
        return work;
    for (int lane = 0; lane < BV_LANES; lane++)
        if (!(patch->forbidden >> lane & 1))
            work += add_pixel(&b, &p, term, lane, patch);
    return work;
}
