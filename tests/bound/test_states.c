/* Follows a planted plan's own states down to tiny cells. Every other state is dropped after each
 * level, which keeps that cheap, and leaves no slack elsewhere to hide a weight that is too high.
 */
#include "planner/bound/lattice/pass.h"
#include "tests/bound/planted.h"

enum { FULL_COST = 15000, STEPS = 2000 };

/* Where the plan crosses each plane, once it is cut and continued as docs/lower-bound.md says. */
typedef struct crossings {
    bv_vec points[BV_MAX_SEGMENTS + 1];
    double depths[BV_MAX_SEGMENTS + 1];
    int segments;
} crossings;

static bv_frame seen(const planted *p, const bv_goal_frame *frame, double depth) {
    const bv_frame f = plan_frame(&p->plan, depth);
    const bv_vec position = bv_to_goal_frame(frame, f.position);
    return (bv_frame){
        position, bv_to_goal_frame(frame, bv_add(frame->origin, f.tangent)), {0, 0, 0}};
}

static bool is_cut(const bv_goal_frame *frame, const bv_frame *f) {
    return bv_distance(f->position, (bv_vec){0, 0, frame->distance}) <= frame->tolerance - 2e-6 ||
           hypot(f->tangent.x, f->tangent.y) >= frame->steepest * f->tangent.z;
}

/* The first depth past `from` at which the plan is cut or reaches `z`. */
static double next_event(const planted *p, const bv_goal_frame *frame, double from, double z) {
    double step = p->plan.length / STEPS;
    while (step > 1e-12) {
        const bv_frame f = seen(p, frame, from + step);
        if (f.position.z >= z || is_cut(frame, &f) || from + step >= p->plan.length)
            step /= 2;
        else
            from += step;
    }
    return from;
}

static void cross_planes(crossings *c, const planted *p, const bv_goal_frame *frame,
                         const bv_level *level) {
    c->points[0] = (bv_vec){0, 0, 0};
    c->depths[0] = 0;
    bool cut = false;
    for (c->segments = 0; !cut && c->segments < level->segment_count; c->segments++) {
        const double z = (c->segments + 1) * level->segments->spacing;
        const double depth = next_event(p, frame, c->depths[c->segments], z);
        const bv_frame f = seen(p, frame, depth);
        cut = f.position.z < z - 1e-9;
        c->points[c->segments + 1] =
            bv_add_scaled(f.position, f.tangent, (z - f.position.z) / f.tangent.z);
        c->depths[c->segments + 1] = depth;
    }
}

/* Returns the share of the plan's cost that its path weighs. */
static double check_level(const bv_pass *pass, const planted *p, const crossings *c, int seed) {
    const double scale = pass->raster.scale, total = p->costs[COST_STEPS] * scale;
    double share = 0;
    for (int i = 0; i < c->segments; i++) {
        bv_segment *segment = &pass->level->segments[i];
        const bv_state_costs costs = bv_segment_costs(segment, c->points[i], c->points[i + 1]);
        const double so_far = planted_cost(p, c->depths[i]) * scale;
        CHECK_THAT(costs.g <= so_far + 1 && costs.h <= total - so_far + 1,
                   "seed %d, cell %g, segment %d of %d: %d and %d for %g and %g", seed,
                   segment->cell, i, c->segments, costs.g, costs.h, so_far, total - so_far);
        bv_segment_keep_near(segment, c->points[i], c->points[i + 1]);
        share = i == 0 ? costs.h / total : share;
    }
    return share;
}

/* False once every cell is fine enough. */
static bool split_at_random(bv_level *level, double finest, uint64_t *dice) {
    bv_segment *s = level->segments;
    bool coarse = false;
    if (s->halvings == 0)
        return true;
    for (int i = 0; i < level->segment_count; i++) {
        const int left = s[i > 0 ? i - 1 : i].halvings;
        const int right = s[i + 1 < level->segment_count ? i + 1 : i].halvings;
        coarse |= s[i].cell > finest;
        s[i].splits =
            s[i].cell > finest && s[i].halvings <= bv_lesser(left, right) && random_below(dice, 6);
    }
    return coarse;
}

static double descend(const planted *p, const bv_task *task, const bv_goal_frame *frame, int seed) {
    static crossings c;
    uint64_t dice = (uint64_t)seed;
    bv_obstacle_voxels voxels = {0};
    size_t work = 0;
    while (!bv_obstacle_voxels_are_gathered(&voxels, task))
        CHECK(bv_obstacle_voxels_gather(&voxels, task, frame, NULL, &work) == BV_OK);
    bv_pass pass = {.frame = frame, .limit = FULL_COST + 10};
    pass.raster = (bv_raster){.task = task,
                              .frame = frame,
                              .voxels = &voxels,
                              .scale = FULL_COST / (p->costs[COST_STEPS] + 1e-9),
                              .base = frame->base_cost,
                              .channels = task->world->cost.term_count ? BV_CHANNELS : 1};
    const double spacing = random_between(&dice, 1, bv_min(frame->radius / 4, 8));
    const double finest = spacing * spacing / frame->radius / 40;
    bv_level levels[2] = {0};
    CHECK(bv_level_root(&levels[0], frame, spacing, random_between(&dice, 1, 2), NULL) == BV_OK);
    cross_planes(&c, p, frame, &levels[0]);
    double share = 0;
    for (int n = 0; split_at_random(&levels[n], finest, &dice); n = 1 - n) {
        bv_level_destroy(&levels[1 - n]);
        bv_status status = bv_pass_begin(&pass, &levels[n], &levels[1 - n]);
        while (status == BV_OK && !pass.done)
            status = bv_pass_step(&pass, NULL, &work);
        if (status == BV_OVER_BUDGET)
            break; /* steep slopes have outgrown their stencils */
        CHECK(status == BV_OK);
        CHECK_THAT(pass.proved <= FULL_COST + 1, "seed %d", seed);
        share = check_level(&pass, p, &c, seed);
    }
    bv_level_destroy(&levels[0]);
    bv_level_destroy(&levels[1]);
    bv_pass_release(&pass);
    bv_obstacle_voxels_destroy(&voxels);
    return share;
}

int main(void) {
    static planted p;
    const int count = rounds(12);
    int close = 0;
    for (int seed = 1000000; seed < 1000000 + count; seed++) {
        plant(&p, (uint64_t)seed);
        bv_task task;
        bv_goal_frame frame;
        CHECK(bv_task_init(&task, p.world, &p.query, false) == BV_OK);
        if (bv_goal_frame_init(&frame, &task))
            close += descend(&p, &task, &frame, seed) > 0.9;
        bv_task_destroy(&task);
        bv_world_release(p.world);
    }
    printf("%d of %d paths weighed over 90%% of their plans\n", close, count);
    CHECK(3 * close >= count);
    return 0;
}
