/* Whole-curve collision checks. */
#include "planner/task/collision.h"

#include "planner/task/callbacks.h"
#include "planner/task/voxels.h"

/* Tuning, in the task's scale. Wider samples cost fewer look-ups, and leave more pieces to the
 * voxels. */
#define SAMPLE_SPACING 1.35

/* Tuning, in mm. A piece this short, or with so small a sagitta, that is still not shown free
 * counts as blocked. A longer piece is halved before its capsule is tried. */
#define SHORTEST_PIECE 2e-4
#define LONGEST_CAPSULE 4.0
#define LEAST_SAGITTA 1e-6

/* The squared distance that both ends of a piece need for all of it to keep `keep`. */
static double needed_square(double keep, double curvature, double length) {
    return keep * keep + bv_square_dip(keep, curvature, length);
}

/* A curve in equal parts, of which the first `clear` are not yet known to be blocked. */
typedef struct parted {
    const bv_curve *curve;
    double part;
    int clear;
} parted;

static bool voxels_miss(const bv_task *task, const bv_task_layer *layer, const parted *whole,
                        double from, double to) {
    const bv_span span = bv_curve_span(whole->curve, bv_min(from, to), to);
    return bv_voxels_miss(task, layer, &span);
}

/* Checks the voxels from depth `from` to `to`, and bisects for the first part that they block. */
static bool voxels_allow(const bv_task *task, const bv_task_layer *layer, parted *whole,
                         double from, double to) {
    if (voxels_miss(task, layer, whole, from, to))
        return true;
    int last = (int)bv_min(to / whole->part, whole->clear - 1);
    int first = (int)bv_min(from / whole->part, last);
    while (first < last) {
        const int middle = (first + last) / 2;
        const double end = (middle + 1) * whole->part;
        if (voxels_miss(task, layer, whole, from, end)) {
            first = middle + 1;
            from = end;
        } else {
            last = middle;
        }
    }
    whole->clear = first;
    return false;
}

static bool is_surely_blocked(const bv_task *task, const bv_task_layer *layer,
                              const bv_points *points, const float *squares, int index) {
    if (squares[index] >= layer->deep)
        return false;
    const bv_vec offset = bv_sub(bv_points_get(task, points, index), task->query.entry_position);
    const double cleared = layer->clearing + layer->keep + layer->blur;
    return layer->clearing == 0 || bv_dot(offset, offset) > cleared * cleared;
}

static void check_layer(const bv_task *task, const bv_task_layer *layer, parted *whole) {
    const bv_curve *curve = whole->curve;
    const double length = whole->clear * whole->part;
    const double spacing = SAMPLE_SPACING * task->scale;
    const double widest = curve->curvature * spacing > 1 ? 1 / curve->curvature : spacing;
    const int pieces = bv_padded((int)(length / widest) + 2) - 1;
    const double step = length / pieces;
    const double room =
        sqrt(needed_square(layer->keep + BV_SAFETY, curve->curvature, step)) + layer->blur;
    const float needed = (float)(room * room);

    for (int first = 0; first < pieces; first += BV_BATCH - 1) {
        const int count = pieces - first < BV_BATCH ? pieces - first + 1 : BV_BATCH;
        bv_points points;
        float squares[BV_BATCH];
        bv_task_points(task, curve, first * step, step, count, &points);
        task->kernels->squared_distances(&layer->sampler, &points, count, squares);
        int close = 0;
        for (int i = 0; i < count; i++)
            close += squares[i] < needed;
        if (close == 0)
            continue;
        for (int i = 0; i < count && whole->clear == 1; i++)
            if (is_surely_blocked(task, layer, &points, squares, i))
                whole->clear = 0;
        /* Neighbouring open pieces share most of their voxels, so they go together. */
        const int most_joined = step < widest / 2 ? (int)bv_min(widest / step, BV_BATCH) : 1;
        for (int i = 0; i + 1 < count && whole->clear > 0;) {
            int end = i;
            while (end + 1 < count && end - i < most_joined &&
                   (squares[end] < needed || squares[end + 1] < needed))
                end++;
            if (end > i &&
                !voxels_allow(task, layer, whole, (first + i) * step, (first + end) * step))
                return;
            i = end > i ? end : i + 1;
        }
        if (whole->clear == 0)
            return;
    }
}

typedef struct solid {
    const bv_task *task;
    const bv_obstacle *obstacle;
    const bv_curve *curve;
    double keep; /* the distance that the centre line keeps from it */
} solid;

typedef struct sample {
    double depth, distance;
    bv_vec point;
} sample;

static sample sample_solid(const solid *obstacle, double depth) {
    const bv_vec point = bv_curve_point(obstacle->curve, depth);
    return (sample){depth, bv_solid_distance(obstacle->task, obstacle->obstacle, point), point};
}

static bool solid_misses(const solid *obstacle, sample from, sample to) {
    const double keep = obstacle->keep, length = to.depth - from.depth;
    const double curvature = obstacle->curve->curvature, least = bv_min(from.distance, to.distance);
    /* The rounding of a squared distance can exceed the square of a thin needle's radius. */
    const double sure = least - BV_SAFETY / 1000;
    if (least >= keep && (from.distance + to.distance - length >= 2 * keep ||
                          sure * sure >= needed_square(keep, curvature, length)))
        return true;
    const bv_custom *custom = &obstacle->obstacle->custom;
    const bool has_capsule = obstacle->obstacle->kind == BV_OBSTACLE_DISTANCE && custom->capsule;
    if (least < keep && (!has_capsule || custom->exact || bv_task_status(obstacle->task) != BV_OK))
        return false;
    if (has_capsule && length <= LONGEST_CAPSULE && curvature * length <= 1) {
        const double sagitta = bv_sagitta(curvature, length);
        if (bv_ask_capsule(obstacle->task, obstacle->obstacle, from.point, to.point,
                           keep + sagitta))
            return true;
        if (sagitta < LEAST_SAGITTA)
            return false;
    }
    if (length < SHORTEST_PIECE)
        return false;
    const sample middle = sample_solid(obstacle, from.depth + length / 2);
    return solid_misses(obstacle, from, middle) && solid_misses(obstacle, middle, to);
}

static void check_solid(const solid *obstacle, parted *whole) {
    sample from = sample_solid(obstacle, 0);
    if (from.distance - whole->clear * whole->part > obstacle->keep)
        return;
    /* Parts before `shown` are free. Try all the rest, then bisect for the first that is not. */
    int shown = 0, tried = whole->clear;
    while (shown < whole->clear) {
        const sample to = sample_solid(obstacle, tried * whole->part);
        if (solid_misses(obstacle, from, to)) {
            shown = tried;
            from = to;
        } else {
            whole->clear = tried - 1;
        }
        tried = (shown + whole->clear + 1) / 2;
    }
}

/* Small batches, because a yes/no check is dear and the first "no" ends it. */
static void check_sampled(const bv_task *task, const bv_obstacle *obstacle, parted *whole) {
    enum { POSES = 8 };
    const double length = whole->curve->length;
    const int pieces = (int)bv_clamp(ceil(length / obstacle->custom.step), 1, 1e9);
    const int last = (int)bv_min(ceil(whole->clear * whole->part / length * pieces), pieces);
    for (int first = 0; first <= last; first += POSES) {
        const int count = last - first < POSES ? last - first + 1 : POSES;
        bv_pose poses[POSES];
        for (int i = 0; i < count; i++) {
            const bv_frame frame = bv_curve_frame(whole->curve, length * (first + i) / pieces);
            poses[i] = bv_pose_from_frame(&frame);
        }
        const int answered = bv_ask_free(task, obstacle, poses, count);
        if (answered < count) {
            const double reached = bv_max(length * (first + answered - 1) / pieces, 0);
            whole->clear = (int)bv_min(reached / whole->part, whole->clear);
            return;
        }
    }
}

/* A curve of no length is its one point. */
static bv_curve with_length(const bv_curve *curve) {
    return (bv_curve){curve->start, curve->curvature, bv_max(curve->length, 1e-12)};
}

static void check_solids(const bv_task *task, parted *whole) {
    const bv_curve *curve = whole->curve;
    const double half = whole->clear * whole->part / 2;
    bv_nearby_solids nearby;
    bv_nearby_start(&nearby, task->world, task->query.overlay, bv_curve_point(curve, half));
    for (const bv_obstacle *next;
         whole->clear > 0 && (next = bv_nearby_next(&nearby, half + task->inflation + BV_SAFETY));)
        check_solid(&(solid){task, next, curve, task->inflation + next->margin + BV_SAFETY}, whole);
}

static void check_yes_no(const bv_task *task, parted *whole) {
    const bv_world *world = task->world;
    for (size_t i = world->solid_end; i < world->obstacle_count && whole->clear > 0; i++)
        check_sampled(task, &world->obstacles[i], whole);
}

int bv_curve_free_parts(const bv_task *task, const bv_curve *curve, int parts) {
    const bv_curve proper = with_length(curve);
    parted whole = {&proper, proper.length / parts, parts};
    for (size_t l = 0; l < task->world->layer_count && whole.clear > 0; l++)
        check_layer(task, &task->layers[l], &whole);
    if (whole.clear > 0 && bv_has_solids(task))
        check_solids(task, &whole);
    check_yes_no(task, &whole);
    return whole.clear;
}

bool bv_curve_is_free(const bv_task *task, const bv_curve *curve) {
    return bv_curve_free_parts(task, curve, 1) == 1;
}

bool bv_curve_passes_samples(const bv_task *task, const bv_curve *curve) {
    const bv_curve proper = with_length(curve);
    parted whole = {&proper, proper.length, 1};
    check_yes_no(task, &whole);
    return whole.clear > 0;
}

bool bv_curve_keeps_turn(const bv_task *task, const bv_curve *curve) {
    /* The allowance lets a straight needle pass a limit of 0, where the cosine rounds below 1. */
    const double least = bv_curve_least_cosine(curve, task->query.entry_direction);
    return bv_max(least, -1) >= task->least_cosine - 1e-15;
}
