#include "planner/bound/policy.h"

#include "planner/bound/tuning.h"

enum { FULL_COST = 16000, MOST_SETBACKS = 3 };

typedef enum refinement { SPLITS, FINE_ENOUGH, NO_ROOM } refinement;

/* Planes that leave about this much room between a curve and its chord, with one just before the
 * goal. 0 if the goal is too far for the needle's radius. */
static double choose_spacing(const bv_goal_frame *frame, double sagitta) {
    const double end = bv_goal_end(frame);
    const double before = frame->goal.z - frame->tolerance;
    const double ideal = bv_min(sqrt(8 * frame->radius * sagitta), end / 4);
    double spacing = bv_max(bv_min(ideal, frame->radius / 6), 1.5 * end / BV_MAX_SEGMENTS);
    if (before >= 2 * spacing)
        spacing = before / round(before / spacing) * (1 - 1e-9);
    return spacing <= frame->radius / 4 ? spacing : 0;
}

static int marked(const bv_segment *segment, int split) {
    const int halvings = split == BV_SPLIT_SLOPES ? segment->slope_halvings : segment->halvings;
    return halvings + (segment->split & split ? 1 : 0);
}

/* The split that a segment would have next, or 0 if it can have none in this level. */
static int next_split(const bv_policy *p, const bv_level *level, int index) {
    const bv_segment *s = &level->segments[index];
    const double turn = s->spacing / p->frame->radius;
    const int fineness = marked(s, BV_SPLIT_SLOPES) - marked(s, BV_SPLIT_POSITIONS);
    const bool slopes_may = bv_slope_cell(s) * BV_MOST_TURN_CELLS > turn &&
                            s->reach < BV_MOST_REACH && s->slope_halvings < BV_MAX_HALVINGS;
    const int split = slopes_may && fineness < (p->refuting ? BV_REFUTING_FINENESS : BV_FINENESS)
                          ? BV_SPLIT_SLOPES
                      : fineness > 0 ? BV_SPLIT_POSITIONS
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

/* The work that a split makes, over what it is likely to gain. */
static double price_of(const bv_segment *s, int next) {
    const int halvings = marked(s, BV_SPLIT_SLOPES) + marked(s, BV_SPLIT_POSITIONS);
    return (double)s->children[s->split | next] * exp2(BV_CELL_EXPONENT * halvings / 2);
}

/* Marks the segments that the next level splits, those that will then have the fewest blocks first,
 * until there are enough to be worth a pass over the rest. */
static refinement choose_splits(const bv_policy *p, bv_level *level, double room) {
    const double sagitta = bv_sagitta(1 / p->frame->radius, p->round.spacing);
    double kept = 0, bytes = 0, added = 0;
    int fine = 0;
    for (const bv_segment *s = level->segments; s < level->segments + level->segment_count; s++) {
        kept += (double)s->children[0];
        bytes += bytes_after(s, 0);
        fine += s->cell < (p->refuting ? BV_REFUTING_CELL : BV_BOUNDING_CELL) * sagitta;
    }
    if (2 * fine > level->segment_count)
        return FINE_ENOUGH;
    while (added < BV_LEVEL_GROWTH * kept + BV_LEAST_GROWTH) {
        bv_segment *best = NULL;
        int split = 0;
        double least = INFINITY;
        for (int i = 0; i < level->segment_count; i++) {
            bv_segment *s = &level->segments[i];
            const int next = next_split(p, level, i);
            const double price = next ? price_of(s, next) : INFINITY;
            if (price < least) {
                least = price;
                best = s;
                split = s->split | next;
            }
        }
        if (!best)
            return added > kept / 50 ? SPLITS : FINE_ENOUGH;
        bytes += bytes_after(best, split) - bytes_after(best, best->split);
        if (bytes + BV_SCRATCH_SEGMENTS * bytes_after(best, split) > room)
            return added > kept / 50 ? SPLITS : NO_ROOM;
        added +=
            (double)best->children[split] - (best->split ? (double)best->children[best->split] : 0);
        best->split = split;
    }
    return SPLITS;
}

bv_policy bv_policy_begin(const bv_run *run, bv_goal_frame *frame) {
    return (bv_policy){.run = run, .frame = frame, .may_refute = true, .sagitta = BV_MOST_SAGITTA};
}

/* In mm: about the least distance over which the weights change much. */
static double feature_size(const bv_policy *p) {
    const bv_cost *cost = &p->run->task.world->cost;
    const double radius = p->frame->radius;
    double size = INFINITY;
    for (size_t i = 0; i < cost->term_count && !p->refuting; i++)
        for (int a = 0; a < 3 && cost->terms[i].kind == BV_COST_MAP; a++)
            size = bv_min(size, cost->terms[i].map.field.grid.spacing[a]);
    return isfinite(size) ? bv_clamp(size, BV_LEAST_FEATURE * radius, BV_MOST_FEATURE * radius)
                          : BV_USUAL_FEATURE * radius;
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
    bv_goal_frame_init(p->frame, &p->run->task, INFINITY);
    const double ceiling = round_ceiling(p);
    /* A longer plan costs more than any limit of this round. */
    if (!p->refuting)
        bv_goal_frame_init(p->frame, &p->run->task, 1.01 * ceiling / p->frame->base_cost);
    p->round.by_length = p->refuting;
    p->round.scale = FULL_COST / ceiling;
    const bool has_aim = isnormal(p->round.scale) && (p->refuting || take_aim(p, ceiling));
    p->round.spacing = choose_spacing(p->frame, p->sagitta * feature_size(p));
    p->round.cell = BV_CELL_PER_TURN * p->round.spacing * p->round.spacing / p->frame->radius;
    return has_aim && p->round.spacing > 0;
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
    const double proved = p->run->lower_bound * p->round.scale;
    const double best = bv_min(p->run->best.cost * p->round.scale, FULL_COST);
    const double enough = best / (1 + p->run->settings.gap);
    p->limit = bv_int_min(p->limit, (int)ceil(p->aim * best));
    return p->limit - proved >
           BV_WORTHWHILE * bv_max(enough - proved, 0) / (1 << p->setbacks) + 1e-3;
}

bv_next_level bv_policy_next_level(bv_policy *p, bv_pass *pass) {
    if (!p->refuting && !follow_best_plan(p))
        return p->squeezed ? BV_OUT_OF_MEMORY : BV_NEW_ROUND;
    const refinement next = choose_splits(p, pass->level, (double)bv_page_pool_room(&pass->pages));
    if (next == FINE_ENOUGH)
        return bring_planes_closer(p);
    if (next == NO_ROOM) {
        if (p->refuting)
            return BV_OUT_OF_MEMORY;
        /* Fewer states survive a lower limit, which leaves room to refine them. */
        p->limit -= (int)ceil((p->limit - p->run->lower_bound * p->round.scale) / 3);
        p->squeezed = true;
    }
    return BV_REFINE;
}

bool bv_policy_retreat(bv_policy *p) {
    p->may_refute = false;
    p->setbacks += !p->refuting;
    return p->setbacks < MOST_SETBACKS;
}
