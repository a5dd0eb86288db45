#include "planner/bound/splits.h"

#include "planner/bound/tuning.h"

static int marked(const bv_segment *segment, int split) {
    const int halvings = split == BV_SPLIT_SLOPES ? segment->slope_halvings : segment->halvings;
    return halvings + (segment->split & split ? 1 : 0);
}

/* The split that a segment would have next, or 0 if it can have none in this level. Slopes go
 * first: a slope cell lends curvature at every plane, and finer slopes need no new weights. */
static int next_split(const bv_pass *pass, int index) {
    const bv_level *level = pass->level;
    const bv_segment *s = &level->segments[index];
    const double turn = s->spacing / pass->frame->radius;
    const int fineness = marked(s, BV_SPLIT_SLOPES) - marked(s, BV_SPLIT_POSITIONS);
    const bool slopes_may = bv_slope_cell(s) * BV_MOST_TURN_CELLS > turn &&
                            s->reach < BV_MOST_REACH && s->slope_halvings < BV_MAX_HALVINGS;
    const int split = slopes_may && fineness < BV_MOST_FINENESS ? BV_SPLIT_SLOPES
                      : fineness > 0                            ? BV_SPLIT_POSITIONS
                                                                : 0;
    if (!split || s->split & split)
        return 0;
    for (int other = bv_int_max(index - 1, 0); other <= index + 1 && other < level->segment_count;
         other++)
        if (marked(&level->segments[other], split) < marked(s, split))
            return 0;
    return split;
}

static double bytes_after(const bv_segment *s, int split) {
    const int fineness =
        bv_fineness(s) + (split & BV_SPLIT_SLOPES ? 1 : 0) - (split & BV_SPLIT_POSITIONS);
    const double tiles = BV_LANES + (1 + s->has_terminals) * (BV_LANES >> 2 * fineness);
    return (double)s->children[split] * (tiles * sizeof(bv_tile) + BV_BYTES_PER_BLOCK);
}

static double mean_lent(const bv_lending *lending) {
    return (double)lending->sum / ((double)lending->pairs + 1);
}

/* A segment can be only one halving finer than its neighbours, so they share its need. */
static void spread_to_neighbours(double *values, int count) {
    for (int i = count - 1; i > 0; i--)
        values[i - 1] = bv_max(values[i - 1], values[i] / 2);
    for (int i = 1; i < count; i++)
        values[i] = bv_max(values[i], values[i - 1] / 2);
}

static void note_lending(bv_split_history *history, const bv_level *level) {
    double lent[BV_MAX_SEGMENTS], before = 0;
    for (int i = 0; i < level->segment_count; i++) {
        const bv_segment *s = &level->segments[i];
        const double after = mean_lent(&s->lending[0]) / s->cell +
                             mean_lent(&s->lending[1]) / (2 * bv_slope_cell(s) * s->spacing);
        lent[i] = bv_max(before, after);
        before = after;
    }
    spread_to_neighbours(lent, level->segment_count);
    for (int i = 0; i < level->segment_count; i++)
        history->lent[i] = BV_LENDING_MEMORY * history->lent[i] + lent[i];
}

/* One over the width, in mm, of the cheap states. Those that fit a narrow gap with room to spare
 * are lent nothing that can be measured, yet smaller cells may close it. */
static double narrowness(const bv_segment *s) {
    enum { FANNING_OUT = 4 }; /* segments, in which the states are few only for lack of room */
    const double states = ldexp((double)s->lending[0].pairs, -2 * bv_fineness(s));
    return states > 0 ? bv_int_min(s->index, FANNING_OUT) / (s->cell * sqrt(sqrt(1 + states))) : 0;
}

/* Adds `values` to `sums`, scaled to have this mean. */
static void add_with_mean(double *sums, const double *values, int count, double mean) {
    double total = 0;
    for (int i = 0; i < count; i++)
        total += values[i];
    for (int i = 0; i < count && total > 0; i++)
        sums[i] += values[i] * mean * count / total;
}

/* How much each segment is likely to lose for its size of cell, beside the others. */
static void estimate_losses(const bv_split_history *history, const bv_level *level, bool refuting,
                            double *losses) {
    double narrow[BV_MAX_SEGMENTS];
    for (int i = 0; i < level->segment_count; i++) {
        /* Paths that end have no onward cost to be measured by. */
        const bv_segment *s = &level->segments[i];
        narrow[i] =
            s->has_terminals && i > 0 ? bv_max(narrowness(s), narrow[i - 1] / 2) : narrowness(s);
        losses[i] = refuting ? BV_REFUTING_LOSS_ANYWHERE : BV_LOSS_ANYWHERE;
    }
    add_with_mean(losses, history->lent, level->segment_count,
                  refuting ? BV_REFUTING_LOSS_MEASURED : BV_LOSS_MEASURED);
    add_with_mean(losses, narrow, level->segment_count, BV_LOSS_AT_NARROWS);
}

/* The work that a split makes, over what it is likely to gain. */
static double work_per_gain(const bv_segment *s, int next, double loss) {
    const int halvings = marked(s, BV_SPLIT_SLOPES) + marked(s, BV_SPLIT_POSITIONS);
    return (double)s->children[s->split | next] * exp2(BV_CELL_EXPONENT * halvings / 2.0) /
           pow(loss, BV_LOSS_EXPONENT);
}

/* The segment whose next split is the best buy, or NULL. Sets *split to all that it would have. */
static bv_segment *best_to_split(const bv_pass *pass, const double *losses, int *split) {
    bv_segment *best = NULL;
    double least = INFINITY;
    for (int i = 0; i < pass->level->segment_count; i++) {
        bv_segment *s = &pass->level->segments[i];
        const int next = next_split(pass, i);
        const double ratio = next ? work_per_gain(s, next, losses[i]) : INFINITY;
        if (ratio < least) {
            least = ratio;
            best = s;
            *split = s->split | next;
        }
    }
    return best;
}

/* Splits are added until there are enough to be worth a pass over the other segments. */
bv_split_choice bv_choose_splits(bv_split_history *history, const bv_pass *pass, double share) {
    const bv_level *level = pass->level;
    const bool refuting = pass->raster.by_length;
    const double room = (double)bv_page_pool_room(&pass->pages);
    const double finest = (refuting ? BV_REFUTING_CELL : BV_BOUNDING_CELL) *
                          bv_sagitta(1 / pass->frame->radius, pass->chart.spacing);
    double losses[BV_MAX_SEGMENTS], kept = 0, bytes = 0, added = 0;
    note_lending(history, level);
    estimate_losses(history, level, refuting, losses);
    int fine = 0;
    for (const bv_segment *s = level->segments; s < level->segments + level->segment_count; s++) {
        kept += (double)s->children[0];
        bytes += bytes_after(s, 0);
        fine += s->cell < finest;
    }
    if (fine > share * level->segment_count)
        return BV_FINE_ENOUGH;
    const double wanted = refuting ? BV_REFUTING_LEVEL_GROWTH * kept + BV_REFUTING_LEAST_GROWTH
                                   : BV_LEVEL_GROWTH * kept + BV_LEAST_GROWTH;
    while (added < wanted) {
        int split = 0;
        bv_segment *best = best_to_split(pass, losses, &split);
        if (!best)
            return added > kept / 50 ? BV_SPLITS_CHOSEN : BV_FINE_ENOUGH;
        bytes += bytes_after(best, split) - bytes_after(best, best->split);
        if (bytes + BV_SCRATCH_SEGMENTS * bytes_after(best, split) > room)
            return added > kept / 50 ? BV_SPLITS_CHOSEN : BV_NO_ROOM;
        added +=
            (double)best->children[split] - (best->split ? (double)best->children[best->split] : 0);
        best->split = split;
    }
    return BV_SPLITS_CHOSEN;
}
