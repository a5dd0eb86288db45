/* A piece of a curve against a mask's own voxels. Bricks, slices, rows and single voxels are culled
 * in plain arithmetic, with a margin far above its rounding. Intervals decide the rest. */
#include "planner/verify/approach.h"
#include "planner/verify/scan_index.h"

static const double CULL_MARGIN = 1e-6; /* mm, and also relative to the size of a coordinate */

typedef struct scan {
    bv_approach *approach;
    int obstacle;
    const bv_mask *mask;
    double entry_clearing;
    const bv_stretch *piece;
    double keep;            /* the distance to keep from a voxel's centre */
    double blur;            /* the sagitta and every error */
    double radius_squared;  /* a voxel farther than this from the chord is of no interest */
    double low[3], high[3]; /* the chord's box, in voxels */
    double weight[3];       /* squared millimetres for each squared voxel, at least */
    int first[3], last[3];  /* the voxels to look at */
    bv_vec chord, per_chord;
} scan;

/* Both ends are included. */
typedef struct bricks {
    int first[3], last[3];
} bricks;

/* A box with more bricks than this along an axis is searched by halves, the nearer first, so that
 * tiny voxels don't cost the volume of a wide reach. */
enum { WIDEST_SCAN = 8 };

static double radius_of(const scan *s) {
    return bv_max(0, s->keep + s->approach->clearance + s->blur);
}

/* A bound on the rounding of a voxel's centre. */
static double centre_error(const bv_grid *grid, bv_vec index) {
    double sum = 0;
    for (int row = 0; row < 3; row++) {
        const double *m = grid->to_world[row];
        sum += fabs(m[0] * index.x) + fabs(m[1] * index.y) + fabs(m[2] * index.z) + fabs(m[3]);
    }
    return 5 * BV_ROUNDOFF * sum;
}

/* A lower bound, tight to rounding, on the distance from the piece to a point known within `error`.
 * Between the planes across its ends that is the distance to its whole circle; else to an end. */
static double least_distance(const bv_stretch *piece, bv_vec point, double error, double *along) {
    const bv_tip *from = &piece->from, *to = &piece->to;
    const bv_vec offset = bv_sub(point, from->position);
    const double error_from = error + from->drift, error_to = error + to->drift;
    const bv_interval z = bv_tip_component(from, from->tangent, offset, error_from);
    const bv_interval past =
        bv_tip_component(to, to->tangent, bv_sub(point, to->position), error_to);
    if (z.high < 0 || past.low > 0) {
        const double first = bv_separation(point, from->position, error_from).low;
        const double second = bv_separation(point, to->position, error_to).low;
        *along = first < second ? 0 : piece->length;
        return bv_min(first, second);
    }
    const bv_interval x = bv_tip_component(from, from->normal, offset, error_from);
    const bv_interval y = bv_tip_component(from, from->binormal, offset, error_from);
    /* hypot(x - r, z) - r, rearranged so that it holds its digits as the curvature k goes to 0. */
    const bv_interval k = bv_exactly(piece->curvature), one = bv_exactly(1);
    const bv_interval inward = bv_minus(one, bv_times(k, x)), ahead = bv_times(k, z);
    const bv_interval power =
        bv_minus(bv_times(k, bv_plus(bv_squared(x), bv_squared(z))), bv_plus(x, x));
    const bv_interval aside = bv_over(power, bv_plus(bv_hypotenuse(inward, ahead), one));
    const double nearest = fabs(k.low) > 1e-12 ? atan2(ahead.low, inward.low) / k.low : z.low;
    *along = bv_clamp(nearest, 0, piece->length);
    return bv_hypotenuse(aside, y).low;
}

static void decide_voxel(scan *s, bv_vec index, bv_vec centre) {
    const double error = centre_error(&s->mask->grid, index);
    /* Only a voxel that is surely within the clearing is dropped. */
    if (bv_separation(centre, s->approach->entry, error).high < s->entry_clearing)
        return;
    double along = 0;
    const double distance = least_distance(s->piece, centre, error, &along);
    bv_approach_note(s->approach, s->obstacle,
                     bv_minus(bv_exactly(distance), bv_exactly(s->keep)).low,
                     s->piece->depth + along);
    s->radius_squared = bv_approach_is_over(s->approach) ? -1 : radius_of(s) * radius_of(s);
}

static void scan_row(scan *s, unsigned bits, int i, int j, int k) {
    for (; bits; bits &= bits - 1) {
        const bv_vec index = {i + __builtin_ctz(bits), j, k};
        const bv_vec centre = bv_affine_apply(s->mask->grid.to_world, index);
        const bv_vec offset = bv_sub(centre, s->piece->from.position);
        const bv_vec aside =
            bv_add_scaled(offset, s->chord, -bv_clamp(bv_dot(offset, s->per_chord), 0, 1));
        if (bv_dot(aside, aside) <= s->radius_squared)
            decide_voxel(s, index, centre);
    }
}

/* What voxels `first` to `last` along an axis add, at least, to a squared distance to the chord. */
static double gap_squared(const scan *s, int axis, int first, int last) {
    const double gap = bv_max(0, bv_max(first - s->high[axis], s->low[axis] - last));
    return s->weight[axis] * gap * gap;
}

/* Spares a wide clearing the test of each voxel of a box of bricks. */
static bool is_cleared(const scan *s, const bricks *box) {
    const bv_grid *grid = &s->mask->grid;
    double middle[3], widest = 0;
    for (int axis = 0; axis < 3; axis++) {
        const double side = BV_BRICK * (box->last[axis] - box->first[axis] + 1.0);
        middle[axis] = BV_BRICK * box->first[axis] + (side - 1) / 2;
        widest = bv_max(widest, side);
    }
    const double inner = s->entry_clearing - widest * grid->voxel_radius;
    const bv_vec centre = bv_affine_apply(grid->to_world, bv_vec_from(middle));
    return inner > 0 && bv_distance(centre, s->approach->entry) < inner;
}

static void scan_brick(scan *s, const bv_brick_bits *bits, const int at[3]) {
    const int corner[3] = {at[0] * BV_BRICK, at[1] * BV_BRICK, at[2] * BV_BRICK};
    bv_index_range part[3];
    double gaps[3];
    for (int axis = 0; axis < 3; axis++) {
        part[axis] = bv_range_in_brick((bv_index_range){s->first[axis], s->last[axis]}, at[axis]);
        gaps[axis] =
            gap_squared(s, axis, corner[axis] + part[axis].first, corner[axis] + part[axis].last);
    }
    if (gaps[0] + gaps[1] + gaps[2] > s->radius_squared ||
        is_cleared(s, &(bricks){{at[0], at[1], at[2]}, {at[0], at[1], at[2]}}))
        return;
    const uint64_t window = bv_slice_window(part[0], part[1]);
    for (int z = part[2].first; z <= part[2].last; z++) {
        const int k = corner[2] + z;
        for (uint64_t word = bits->slice[z] & window; word;) {
            const int y = __builtin_ctzll(word) / 8, j = corner[1] + y;
            if (gaps[0] + gap_squared(s, 1, j, j) + gap_squared(s, 2, k, k) <= s->radius_squared)
                scan_row(s, (unsigned)(word >> 8 * y) & 0xFFU, corner[0], j, k);
            word &= ~((uint64_t)0xFF << 8 * y);
        }
    }
}

static void scan_bricks(scan *s, const bricks *box) {
    for (int z = box->first[2]; z <= box->last[2] && s->radius_squared >= 0; z++)
        for (int y = box->first[1]; y <= box->last[1]; y++)
            for (int x = box->first[0]; x <= box->last[0]; x++) {
                const uint32_t brick = bv_mask_brick(s->mask, x, y, z);
                if (brick != BV_EMPTY_BRICK)
                    scan_brick(s, &s->mask->store[brick], (const int[3]){x, y, z});
            }
}

static double box_gap_squared(const scan *s, const bricks *box) {
    double sum = 0;
    for (int axis = 0; axis < 3; axis++)
        sum +=
            gap_squared(s, axis, box->first[axis] * BV_BRICK, (box->last[axis] + 1) * BV_BRICK - 1);
    return sum;
}

static void scan_halves(scan *s, const bricks *box) {
    int axis = 0;
    for (int other = 1; other < 3; other++)
        if (box->last[other] - box->first[other] > box->last[axis] - box->first[axis])
            axis = other;
    const int side = box->last[axis] - box->first[axis];
    if (side < WIDEST_SCAN) {
        scan_bricks(s, box);
        return;
    }
    bricks halves[2] = {*box, *box};
    halves[0].last[axis] = bv_range_middle((bv_index_range){box->first[axis], box->last[axis]});
    halves[1].first[axis] = halves[0].last[axis] + 1;
    const double gaps[2] = {box_gap_squared(s, &halves[0]), box_gap_squared(s, &halves[1])};
    for (int turn = 0; turn < 2; turn++) {
        const int half = turn ^ (gaps[1] < gaps[0]);
        if (!(gaps[half] > s->radius_squared) && !is_cleared(s, &halves[half]))
            scan_halves(s, &halves[half]);
    }
}

/* Sets the box of voxels to look at. False if there is nothing to look at. */
static bool frame_scan(scan *s) {
    const bv_grid *grid = &s->mask->grid;
    const double radius = radius_of(s);
    double from[3], to[3];
    bv_vec_store(bv_grid_index(grid, s->piece->from.position), from);
    bv_vec_store(bv_grid_index(grid, s->piece->to.position), to);
    s->radius_squared = radius * radius;
    for (int axis = 0; axis < 3; axis++) {
        s->low[axis] = bv_min(from[axis], to[axis]);
        s->high[axis] = bv_max(from[axis], to[axis]);
        s->weight[axis] = grid->least_stretch * grid->spacing[axis] * grid->spacing[axis];
        const double span = radius * grid->index_per_mm[axis];
        double first = s->low[axis] - span, last = s->high[axis] + span;
        if (!s->mask->beyond) {
            first = bv_max(first, 0);
            last = bv_min(last, grid->shape[axis] - 1);
            if (first > last)
                return false;
        } else if (!(first > -BV_FARTHEST_VOXEL && last < BV_FARTHEST_VOXEL)) {
            bv_approach_note(s->approach, s->obstacle, -s->keep, s->piece->depth);
            return false;
        }
        s->first[axis] = (int)first + ((int)first < first);
        s->last[axis] = (int)last - ((int)last > last);
        if (s->first[axis] > s->last[axis])
            return false;
    }
    return true;
}

void bv_approach_mask(bv_approach *approach, int number, const bv_obstacle *obstacle,
                      const bv_stretch *piece) {
    const bv_mask *mask = obstacle->mask;
    scan s;
    s.approach = approach;
    s.obstacle = number;
    s.entry_clearing = obstacle->entry_clearing;
    s.mask = mask;
    s.piece = piece;
    s.keep = (bv_approach_inflation(approach, obstacle) + mask->grid.voxel_radius) *
             (1 + 16 * BV_ROUNDOFF);
    s.blur = bv_sagitta(fabs(piece->curvature), piece->length) + 2 * piece->to.drift +
             CULL_MARGIN * (1 + s.keep + bv_extent(piece->to.position));
    if (!frame_scan(&s))
        return;
    s.chord = bv_sub(piece->to.position, piece->from.position);
    s.per_chord = bv_scale(s.chord, 1 / bv_max(bv_dot(s.chord, s.chord), 1e-30));
    scan_halves(
        &s, &(bricks){{bv_brick_of(s.first[0]), bv_brick_of(s.first[1]), bv_brick_of(s.first[2])},
                      {bv_brick_of(s.last[0]), bv_brick_of(s.last[1]), bv_brick_of(s.last[2])}});
}
