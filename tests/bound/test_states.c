/* Follows a planted plan's own states down to tiny cells. With a limit of 0 only the witness's
 * blocks survive, which keeps that cheap, and leaves no slack elsewhere to hide a weight that is
 * too high. */
#include "planner/bound/lattice/pass.h"
#include "tests/bound/planted.h"

enum { FULL_COST = 16000 };

static bool may_halve(const bv_level *level, int i, int split) {
    const bv_segment *s = &level->segments[i];
    for (int n = bv_int_max(i - 1, 0); n <= i + 1 && n < level->segment_count; n++)
        if (split == BV_SPLIT_SLOPES ? level->segments[n].slope_halvings < s->slope_halvings
                                     : level->segments[n].halvings < s->halvings)
            return false;
    return true;
}

/* Every fineness, and every way for neighbours to differ, comes up. False once all is fine. */
static bool split_at_random(bv_level *level, double finest, uint64_t *dice) {
    bool coarse = false;
    for (int i = 0; i < level->segment_count && level->segments->halvings > 0; i++) {
        bv_segment *s = &level->segments[i];
        const bool slopes = may_halve(level, i, BV_SPLIT_SLOPES) && random_below(dice, 3);
        const bool positions = may_halve(level, i, BV_SPLIT_POSITIONS) && random_below(dice, 3);
        const int fineness = bv_fineness(s) + slopes - positions;
        coarse |= s->cell > finest;
        if (s->cell > finest && fineness >= 0 && fineness <= BV_MOST_FINENESS)
            s->split = slopes * BV_SPLIT_SLOPES | positions * BV_SPLIT_POSITIONS;
    }
    return coarse || level->segments->halvings == 0;
}

/* Returns the share of the plan's cost that its path weighs, or -1 if the witness objects. */
static double descend(const planted *p, const bv_task *task, const bv_goal_frame *frame,
                      const bv_bound_kernels *kernels, uint64_t dice) {
    static bv_pass pass;
    bv_obstacle_voxels voxels = {0};
    size_t work = 0;
    while (!bv_obstacle_voxels_are_gathered(&voxels, task))
        CHECK(bv_obstacle_voxels_gather(&voxels, task, frame, NULL, &work) == BV_OK);
    pass = (bv_pass){.task = task, .frame = frame, .voxels = &voxels, .kernels = kernels};
    const bv_round round = {random_between(&dice, 1, bv_min(frame->radius / 4, 8)),
                            random_between(&dice, 1, 2), FULL_COST / (p->cost + 1e-9), false};
    CHECK(bv_pass_begin_round(&pass, round) == BV_OK);
    bv_witness_follow(&pass.witness, task, frame, pass.level, round.scale, p->plan.arcs,
                      p->plan.count);
    CHECK(fabs(pass.witness.costs[pass.witness.segments] - p->cost * round.scale) <
          2e-3 * FULL_COST);
    const double finest = round.spacing * round.spacing / frame->radius / 40;
    bv_status status = BV_OK;
    while (status == BV_OK && !pass.contradicted && split_at_random(pass.level, finest, &dice))
        for (status = bv_pass_begin_level(&pass, 0); status == BV_OK && !pass.done;)
            status = bv_pass_step(&pass, NULL, &work);
    /* Steep slopes may outgrow their stencils. */
    CHECK(status == BV_OK || status == BV_OVER_BUDGET);
    bv_pass_end_round(&pass);
    bv_page_pool_empty(&pass.pages);
    bv_obstacle_voxels_destroy(&voxels);
    return pass.contradicted ? -1 : pass.witness.closeness;
}

typedef struct tally {
    int served, close, stiffer, dearer;
} tally;

static void try_seed(int seed, tally *t) {
    static planted p;
    plant(&p, (uint64_t)seed);
    bv_task task;
    bv_goal_frame frame;
    CHECK(bv_task_init(&task, p.world, &p.query, false) == BV_OK);
    if (bv_goal_frame_init(&frame, &task, INFINITY)) {
        const bv_bound_kernels *kernels = bv_bound_kernels_select(false);
        const double share = descend(&p, &task, &frame, kernels, (uint64_t)seed);
        CHECK_THAT(share >= 0 && share <= 1 + 5e-4, "seed %d: %g", seed, share);
        CHECK(descend(&p, &task, &frame, bv_bound_kernels_select(true), (uint64_t)seed) == share);
        t->served++;
        t->close += share > 0.9;

        /* Seeded faults: a needle that is taken for stiffer, and a floor that is taken for higher.
         */
        bv_goal_frame wrong = frame;
        wrong.radius *= 1.1;
        t->stiffer += descend(&p, &task, &wrong, kernels, (uint64_t)seed) < 0;
        wrong = frame;
        wrong.base_cost += 0.1 * p.cost / p.plan.length;
        t->dearer += descend(&p, &task, &wrong, kernels, (uint64_t)seed) < 0;
    }
    bv_task_destroy(&task);
    uproot(&p);
}

int main(void) {
    const int count = rounds(16);
    tally t = {0};
    for (int seed = 1000000; seed < 1000000 + count; seed++)
        try_seed(seed, &t);
    fprintf(stderr,
            "of %d paths, %d weighed over 90%% of their plans; %d and %d seeded faults were seen\n",
            t.served, t.close, t.stiffer, t.dearer);
    CHECK(2 * t.served > count && 3 * t.close >= t.served);
    CHECK(2 * t.stiffer >= t.served && 2 * t.dearer >= t.served);
    return 0;
}
