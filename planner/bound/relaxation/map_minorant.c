#include "planner/bound/relaxation/map_minorant.h"

#include "planner/bound/kernels/vector.h"
#include "planner/bound/lattice/rect.h"
#include "planner/bound/tolerances.h"

bv_map_view bv_view_map(const bv_painter *painter, const bv_map *map) {
    const bv_goal_frame *frame = painter->frame;
    const bv_footprint *f = &painter->footprint;
    const bv_slopes *s = &f->slopes;
    bv_map_view view;
    bv_vec_store(bv_grid_index(&map->field.grid, frame->origin), view.origin);
    for (int a = 0; a < 3; a++) {
        const bv_vec row = view.per_mm[a] =
            bv_turn_to_goal_frame(frame, bv_vec_from(map->field.grid.to_index[a]));
        const double stroke =
            fabs(row.z +
                 (row.x * (s->low[0] + s->high[0]) + row.y * (s->low[1] + s->high[1])) / 2) +
            (fabs(row.x) * (s->high[0] - s->low[0]) + fabs(row.y) * (s->high[1] - s->low[1])) / 2;
        view.half[a] = f->half_width * (fabs(row.x) + fabs(row.y)) + f->half_depth * stroke +
                       BV_INDEX_ROUNDING;
        view.per_deviation[a] = sqrt(row.x * row.x + row.y * row.y);
    }
    return view;
}

/* Sets `low` to the window's first voxel. False if it spans too many to be worth a look. */
static bool place_window(bv_map_window *w, const bv_map_view *view, const bv_patch *patch,
                         int low[3]) {
    enum { FAR = 1 << 28 };
    const bv_vec centre = bv_patch_middle(patch);
    int knots = 3, nodes = 0;
    for (int a = 0; a < 3; a++) {
        const bv_vec row = view->per_mm[a];
        const double middle = view->origin[a] + bv_dot(row, centre);
        const double half = view->half[a] + patch->deviation * view->per_deviation[a];
        const double span =
            half + 1.5 * patch->cell * (fabs(row.x) + fabs(row.y)) + BV_INDEX_ROUNDING;
        if (!(2 * span < BV_WINDOW_NODES - 2.01 && fabs(middle) < FAR / 2.0))
            return false;
        /* Casts round down only from 0 up. */
        low[a] = (int)(middle - span + FAR) - FAR;
        w->count[a] = (int)(middle + span - low[a]) + 2;
        w->middle[a] = (float)(middle - low[a]);
        w->half[a] = (float)half;
        w->per_cell[0][a] = (float)(row.x * patch->cell);
        w->per_cell[1][a] = (float)(row.y * patch->cell);
        knots = bv_int_max(knots, bv_int_min((int)(2 * half + BV_INDEX_ROUNDING) + 3, w->count[a]));
        nodes = bv_int_max(nodes, w->count[a]);
    }
    w->knots = knots <= BV_MOST_KNOTS && nodes <= BV_FIT_NODES ? knots : 0;
    return true;
}

/* Returns how many nodes it has loaded. */
static int load_window(bv_map_window *w, const bv_field *field, const int low[3]) {
    int brick[3][BV_WINDOW_NODES], node[3][BV_WINDOW_NODES];
    const int brick_strides[3] = {1, field->bricks[0], field->bricks[0] * field->bricks[1]};
    const int node_strides[3] = {bv_node_slot(1, 0, 0), bv_node_slot(0, 1, 0),
                                 bv_node_slot(0, 0, 1)};
    for (int a = 0; a < 3; a++)
        for (int n = 0; n < w->count[a]; n++) {
            const int voxel = bv_int_max(bv_int_min(low[a] + n, field->grid.shape[a] - 1), 0);
            brick[a][n] = (voxel >> 3) * brick_strides[a];
            node[a][n] = (voxel & 7) * node_strides[a];
        }
    const int across = w->count[0];
    /* Four floats from here on lie in one row of one brick. */
    const bool is_short = across <= 4 && low[0] >= 0 && low[0] + across <= field->grid.shape[0] &&
                          node[0][0] + 4 <= BV_BRICK_NODES;
    float *to = w->nodes;
    for (int k = 0; k < w->count[2]; k++)
        for (int j = 0; j < w->count[1]; j++, to += across) {
            const int32_t *table = field->table + brick[1][j] + brick[2][k];
            const float *values = (const float *)field->values + node[1][j] + node[2][k];
            if (is_short)
                memcpy(to, values + table[brick[0][0]] + node[0][0], 4 * sizeof *to);
            for (int i = 0; i < across && !is_short; i++)
                to[i] = values[table[brick[0][i]] + node[0][i]];
        }
    bv_floats_store(to, 0, bv_floats_of(w->nodes[0]));
    return (int)(to - w->nodes);
}

size_t bv_add_map_minorant(const bv_painter *painter, const bv_cost_term *term,
                           const bv_map_view *view, bv_patch *patch) {
    bv_map_window w;
    int low[3];
    if (!place_window(&w, view, patch, low))
        return 10;
    const int count = load_window(&w, &term->map.field, low);
    bv_floats lows = bv_floats_of(INFINITY), highs = -lows;
    for (int i = 0; i * BV_FLOATS < count; i++) {
        lows = bv_floats_min(lows, bv_floats_load(w.nodes, i));
        highs = bv_floats_max(highs, bv_floats_load(w.nodes, i));
    }
    double most = -INFINITY, largest = 0;
    for (int i = 0; i < BV_FLOATS; i++) {
        most = bv_max(most, highs[i]);
        largest = bv_max(largest, bv_max(highs[i], -lows[i]));
    }
    const size_t work = 50 + (size_t)count;
    if (most <= term->map.least || !(largest < 1e30))
        return work;
    w.base = (float)(term->map.least + BV_MAP_ROUNDING * largest);
    w.factor =
        (float)bv_min(bv_min(term->weight * painter->scale, BV_DEAREST_PIXEL / largest), 1e30);
    painter->kernels->fit_map(&w, patch);
    return work + 20 * (size_t)(w.knots * w.knots) + (size_t)(count * (w.knots + 1) / 2);
}
