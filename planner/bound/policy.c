#include "planner/bound/policy.h"

#include "planner/bound/tuning.h"

enum { BYTES_PER_TILE = 150, CHILDREN_PER_TILE = 10, FULL_COST = 16000, MOST_SETBACKS = 3 };

typedef enum refinement { SPLITS, FINE_ENOUGH, NO_ROOM } refinement;

/* Planes that leave about this much room between a curve and its chord, with one just before the
 * goal. 0 if the goal is too far for the needle's radius. */
static double choose_spacing(const bv_goal_frame *frame, double sagitta) {
    const double end = frame->distance + frame->tolerance;
    const double before = frame->distance - frame->tolerance;
    const double ideal = bv_min(sqrt(8 * frame->radius * sagitta), end / 4);
    double spacing = bv_max(bv_min(ideal, frame->radius / 6), 1.5 * end / BV_MAX_SEGMENTS);
    if (before >= 2 * spacing)
        spacing = before / round(before / spacing) * (1 - 1e-9);
    return spacing <= frame->radius / 4 ? spacing : 0;
}

static double children(const bv_segment *segment) {
    return (double)atomic_load(&segment->children);
}

/* Marks the segments with up to `most` children, as far as neighbours stay within a factor of two.
 * Returns the sum of their children. */
static double mark_splits(bv_level *level, const bv_goal_frame *frame, double most) {
    bv_segment *s = level->segments;
    const int count = level->segment_count;
    const double finest = s->spacing * s->spacing / (frame->radius * BV_MOST_TURN_CELLS);
    for (int i = 0; i < count; i++)
        s[i].splits = children(&s[i]) <= most && s[i].cell > finest;
    for (int i = 1; i < count; i++)
        s[i].splits &= s[i].halvings <= s[i - 1].halvings + s[i - 1].splits;
    for (int i = count - 2; i >= 0; i--)
        s[i].splits &= s[i].halvings <= s[i + 1].halvings + s[i + 1].splits;
    double tiles = 0;
    for (int i = 0; i < count; i++)
        tiles += s[i].splits ? children(&s[i]) : 0;
    return tiles;
}

/* Marks the segments that the next level halves: those that will then have the fewest tiles, and
 * enough of them to be worth a pass over the rest. A level is fine enough once half of its cells
 * are under `least_median` times the sagitta. */
static refinement choose_splits(bv_level *level, const bv_goal_frame *frame, double least_median,
                                size_t free_bytes) {
    const double room = (double)free_bytes / BYTES_PER_TILE, step = 1.3;
    const double all = mark_splits(level, frame, INFINITY);
    const double sagitta = bv_sagitta(1 / frame->radius, level->segments->spacing);
    double kept = 0;
    int fine = 0;
    for (int i = 0; i < level->segment_count; i++) {
        kept += children(&level->segments[i]) / CHILDREN_PER_TILE;
        fine += level->segments[i].cell < least_median * sagitta;
    }
    if (all <= kept / 50 || 2 * fine > level->segment_count)
        return FINE_ENOUGH;
    double most = 64;
    while (mark_splits(level, frame, most) < bv_min(BV_LEVEL_GROWTH * kept, all) &&
           mark_splits(level, frame, step * most) <= room)
        most *= step;
    return mark_splits(level, frame, most) > kept / 50 ? SPLITS : NO_ROOM;
}

bv_policy bv_policy_begin(const bv_run *run, const bv_goal_frame *frame) {
    return (bv_policy){.run = run, .frame = frame, .may_refute = true, .sagitta = BV_MOST_SAGITTA};
}

/* The cost that a round's lattice counts up to. */
static double round_ceiling(const bv_policy *p) {
    if (p->refuting)
        return p->frame->length;
    if (isfinite(p->run->best.cost))
        return p->run->best.cost;
    return p->run->lower_bound > 0 ? 4 * p->run->lower_bound : 1e-3 * p->frame->length;
}

/* False if there is nothing left to aim at. */
static bool take_aim(bv_policy *p, double ceiling) {
    const double gap = 1 - p->run->lower_bound / ceiling;
    const double gain = (gap - bv_min(gap * BV_GAP_SHARE, BV_FIRST_GAP)) / (1 << p->setbacks);
    p->aim = bv_min(1 - gap + gain, (1 + 2 * BV_SMALLEST_GAP) / (1 + p->run->settings.gap));
    p->sagitta = bv_min(p->sagitta, bv_max(BV_SAGITTA_PER_GAP * (1 - p->aim), BV_LEAST_SAGITTA));
    p->limit = (int)ceil(p->aim * FULL_COST);
    return gap > BV_SMALLEST_GAP;
}

bool bv_policy_next_round(bv_policy *p) {
    const bool was_refuting = p->refuting;
    p->refuting = !isfinite(p->run->best.cost) && p->may_refute;
    p->sagitta = was_refuting && !p->refuting ? BV_MOST_SAGITTA : p->sagitta;
    p->squeezed = false;
    p->limit = FULL_COST + 1;
    const double ceiling = round_ceiling(p);
    p->scale = FULL_COST / ceiling;
    const bool has_aim = isnormal(p->scale) && (p->refuting || take_aim(p, ceiling));
    p->spacing = choose_spacing(p->frame, p->sagitta);
    p->cell = BV_CELL_PER_TURN * p->spacing * p->spacing / p->frame->radius;
    return has_aim && p->spacing > 0;
}

/* Ends a round whose cells can do no more. */
static bv_next_level bring_planes_closer(bv_policy *p) {
    const bool closest = p->sagitta <= BV_LEAST_SAGITTA;
    p->sagitta = bv_max(p->sagitta / 3, BV_LEAST_SAGITTA);
    p->may_refute &= !closest;
    return closest && !p->refuting ? BV_LAST_ROUND : BV_NEW_ROUND;
}

/* Lowers the limit to suit the best plan so far. False if it has too little left to give. */
static bool follow_best_plan(bv_policy *p) {
    const double proved = p->run->lower_bound * p->scale;
    const double best = bv_min(p->run->best.cost * p->scale, FULL_COST);
    const double enough = best / (1 + p->run->settings.gap);
    p->limit = bv_lesser(p->limit, (int)ceil(p->aim * best));
    return p->limit - proved >
           BV_WORTHWHILE * bv_max(enough - proved, 0) / (1 << p->setbacks) + 1e-3;
}

bv_next_level bv_policy_next_level(bv_policy *p, bv_level *level) {
    if (!p->refuting && !follow_best_plan(p))
        return p->squeezed ? BV_OUT_OF_MEMORY : BV_NEW_ROUND;
    const refinement next =
        choose_splits(level, p->frame, p->refuting ? BV_REFUTING_CELL : BV_BOUNDING_CELL,
                      bv_ledger_room(p->run->ledger));
    if (next == FINE_ENOUGH)
        return bring_planes_closer(p);
    if (next == NO_ROOM) {
        if (p->refuting)
            return BV_OUT_OF_MEMORY;
        /* Fewer states survive a lower limit, which leaves room to refine them. */
        p->limit -= (int)ceil((p->limit - p->run->lower_bound * p->scale) / 3);
        p->squeezed = true;
    }
    return BV_REFINE;
}

bool bv_policy_retreat(bv_policy *p) {
    p->may_refute = false;
    p->setbacks += !p->refuting;
    return p->setbacks < MOST_SETBACKS;
}
