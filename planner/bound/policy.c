#include "planner/bound/policy.h"

#include "planner/bound/tuning.h"

enum { FULL_COST = 12000, MOST_SETBACKS = 3 };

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
    p->reached = 0;
    p->began = p->nodes;
    p->held = p->run->lower_bound;
    p->history = (bv_split_history){{0}};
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
    const double step = p->refuting ? BV_REFUTING_SAGITTA_STEP : BV_BOUNDING_SAGITTA_STEP;
    p->sagitta = bv_max(p->sagitta / step, BV_LEAST_SAGITTA);
    p->may_refute &= !closest;
    return closest && !p->refuting ? BV_LAST_ROUND : BV_NEW_ROUND;
}

/* The highest limit that the round can hope to reach by its horizon. Under a lower limit fewer
 * states survive, so the bound rises sooner. */
static double hoped_limit(const bv_policy *p, double best) {
    const double horizon = bv_max(BV_FIRST_HORIZON, BV_HORIZON_GROWTH * (double)p->began);
    const double left =
        bv_min(pow((double)(p->nodes - p->began) / horizon, BV_HOPED_RATE), BV_LEAST_HOPE);
    const double held = p->held * p->round.scale;
    /* Coarse levels, which are still under the bound, say nothing of how far the round can go. */
    return best - left * (best - bv_max(p->reached, held));
}

/* Lowers the limit to suit the best plan, and the round's progress. False if it has too little left
 * to give. */
static bool lower_limit(bv_policy *p) {
    const double proved = p->run->lower_bound * p->round.scale;
    const double best = bv_min(p->run->best.cost * p->round.scale, FULL_COST);
    const double enough = best / (1 + p->run->settings.gap);
    p->limit = bv_int_min(p->limit, (int)ceil(bv_min(p->aim * best, hoped_limit(p, best))));
    return p->limit - proved >
           BV_WORTHWHILE * bv_max(enough - proved, 0) / (1 << p->setbacks) + 1e-3;
}

/* Whether a large level's backward pass dropped almost nothing. Then the way is wide but for one
 * place, and if cells are fine there already, only closer planes can close it. */
static bool is_barren(const bv_level *level) {
    double blocks = 0, kept = 0;
    for (const bv_segment *s = level->segments; s < level->segments + level->segment_count; s++) {
        blocks += (double)s->block_count;
        kept += (double)s->children[0];
    }
    return kept > BV_BARREN_BLOCKS && kept > BV_BARREN_SHARE * blocks;
}

bv_next_level bv_policy_next_level(bv_policy *p, bv_pass *pass) {
    p->reached = pass->ended;
    if (!p->refuting && !lower_limit(p))
        return p->squeezed ? BV_OUT_OF_MEMORY : BV_NEW_ROUND;
    const bool is_stuck = p->refuting && p->sagitta > BV_LEAST_SAGITTA && is_barren(pass->level);
    const bv_split_choice next =
        bv_choose_splits(&p->history, pass, is_stuck ? BV_FINE_SHARE_WHEN_BARREN : BV_FINE_SHARE);
    if (next == BV_FINE_ENOUGH)
        return bring_planes_closer(p);
    if (next == BV_NO_ROOM) {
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
