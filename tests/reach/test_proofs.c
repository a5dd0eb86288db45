/* No proof behind "unreachable" excludes any point of a planted plan, in the tightest tunnel. */
#include "planner/reach/free_space.h"
#include "planner/reach/range.h"
#include "planner/reach/shells.h"
#include "tests/bound/planted.h"

enum { POINTS = 40 };

/* Points of the plan, and as many that are far off it. */
typedef struct samples {
    bv_sphere on[POINTS], off[POINTS];
} samples;

static samples sample(const planted *p, uint64_t seed) {
    samples s;
    for (int i = 0; i < POINTS; i++) {
        const bv_vec point = plan_frame(&p->plan, p->plan.length * i / (POINTS - 1)).position;
        const double radius = i % 2 ? 1e-6 : random_between(&seed, 0.1, 3);
        s.on[i] = (bv_sphere){bv_add_scaled(point, random_direction(&seed), radius), radius};
        s.off[i] = (bv_sphere){bv_add_scaled(point, random_direction(&seed), 10), 0.5};
    }
    return s;
}

static bool is_out_of_range(const bv_run *run, bv_sphere ball) {
    bv_task task = run->task;
    task.query.goal = (bv_goal){.position = ball.centre, .tolerance = ball.radius};
    return bv_goal_is_out_of_range(&task);
}

static int check_flood(bv_run *run, const samples *s, int seed) {
    bv_free_space space;
    CHECK(bv_free_space_init(&space, &run->task, 1, NULL) == BV_OK);
    bv_run_allow(run, INFINITY, 60000);
    while (space.open_count > 0 && bv_run_spend(run, 0))
        CHECK(bv_free_space_advance(&space, run) == BV_OK);
    int gained = 0;
    for (int i = 0; i < POINTS && space.open_count == 0; i++) {
        CHECK_THAT(bv_free_space_meets(&space, s->on[i]), "seed %d, point %d", seed, i);
        gained += !is_out_of_range(run, s->off[i]) && !bv_free_space_meets(&space, s->off[i]);
    }
    bv_free_space_destroy(&space);
    return gained;
}

/* The cell where the plan first crosses the outer shell holds its place, heading and length. */
static void check_crossing(const planted *p, const bv_shells *shells, int seed) {
    const bv_shell *shell = &shells->outer;
    const bv_vec start = p->plan.start.position;
    double low = 0, high = bv_min(p->plan.length, BV_PI * p->plan.radius);
    if (bv_distance(plan_frame(&p->plan, high).position, start) < shell->radius)
        return;
    for (int i = 0; i < 60; i++) {
        const double middle = (low + high) / 2;
        *(bv_distance(plan_frame(&p->plan, middle).position, start) < shell->radius ? &low
                                                                                    : &high) =
            middle;
    }
    const bv_frame crossing = plan_frame(&p->plan, high);
    const bv_vec at = bv_turn_to_start_frame(shells->task, bv_sub(crossing.position, start));
    const bv_vec heading = bv_turn_to_start_frame(shells->task, crossing.tangent);
    const int i = (int)floor((at.x - shell->corner[0]) / shell->edge);
    const int j = (int)floor((at.y - shell->corner[1]) / shell->edge);
    CHECK_THAT(i >= 0 && j >= 0 && i < shell->shape[0] && j < shell->shape[1], "seed %d", seed);
    const bv_shell_cell *cell = &shell->cells[j * shell->shape[0] + i];
    CHECK_THAT(cell->depth <= high + 1e-9 &&
                   bv_distance(at, cell->ball.centre) <= cell->ball.radius,
               "seed %d: %g at a depth of %g", seed, cell->depth, high);
    for (int a = 0; a < BV_HEADING_AXES; a++) {
        const bv_heading_axes *axes = &shells->axes;
        const double product = bv_dot(heading, (bv_vec){axes->x[a], axes->y[a], axes->z[a]});
        CHECK_THAT(product >= cell->headings.low[a] - 1e-7 &&
                       product <= cell->headings.high[a] + 1e-7,
                   "seed %d, axis %d", seed, a);
    }
}

static int check_shells(const planted *p, bv_run *run, const samples *s, int seed) {
    bv_shells shells;
    CHECK(bv_shells_init(&shells, &run->task, seed < 24 ? 6000 : 40000, NULL) == BV_OK);
    bool on[POINTS] = {false}, off[POINTS] = {false};
    do {
        CHECK(bv_shells_step_out(&shells, NULL) == BV_OK);
        for (int i = 0; i < POINTS; i++) {
            on[i] |= bv_shells_may_end_in(&shells, s->on[i], &run->nodes);
            off[i] |= bv_shells_may_end_in(&shells, s->off[i], &run->nodes);
        }
        while (!bv_shells_are_filled(&shells))
            CHECK(bv_shells_fill(&shells, run) == BV_OK);
        if (!bv_shells_have_ended(&shells))
            check_crossing(p, &shells, seed);
    } while (!bv_shells_have_ended(&shells));
    bv_shells_destroy(&shells);
    int gained = 0;
    for (int i = 0; i < POINTS; i++) {
        CHECK_THAT(on[i], "seed %d, point %d", seed, i);
        gained += !off[i] && !is_out_of_range(run, s->off[i]);
    }
    return gained;
}

/* The curve that turns to the limit and goes straight on is the edge of what can be reached. */
static void check_turn_limit(void) {
    bv_world *world = new_world();
    finish_world(world);
    for (int degrees = 0; degrees <= 90; degrees += 15) {
        bv_query query = plain_query((bv_vec){0, 0, 1});
        query.max_turn = degrees * BV_PI / 180;
        query.max_length = 1000;
        bv_run run;
        const bv_settings settings = bv_default_settings();
        CHECK(bv_run_init(&run, world, &query, &settings, NULL, NULL) == BV_OK);
        const bv_arc arcs[] = {{1, 1 / 50.0, 50 * query.max_turn}, {0, 0, 100}};
        for (int depth = 20; depth < 100; depth += 5) {
            const bv_frame edge = bv_plan_frame(&run.task.start, arcs, 2, depth);
            const bv_vec beyond = bv_add(edge.position, edge.normal);
            CHECK(!is_out_of_range(&run, (bv_sphere){beyond, 1}));
            CHECK(is_out_of_range(&run, (bv_sphere){beyond, 0.99}));
        }
        CHECK(is_out_of_range(&run, (bv_sphere){{0, 0, -1.01}, 1}));
        bv_run_destroy(&run);
    }
    bv_world_release(world);
}

int main(void) {
    check_turn_limit();
    static planted p;
    const bv_settings settings = bv_default_settings();
    const int count = rounds(24);
    int by_flood = 0, by_shells = 0;
    for (int seed = 0; seed < count; seed++) {
        plant(&p, (uint64_t)seed);
        const samples s = sample(&p, (uint64_t)seed);
        bv_run run;
        CHECK(bv_run_init(&run, p.world, &p.query, &settings, NULL, NULL) == BV_OK);
        for (int i = 0; i < POINTS; i++)
            CHECK_THAT(!is_out_of_range(&run, s.on[i]), "seed %d, point %d", seed, i);
        by_flood += check_flood(&run, &s, seed);
        by_shells += check_shells(&p, &run, &s, seed);
        bv_run_destroy(&run);
        uproot(&p);
    }
    printf("of points off the plans and in range, floods excluded %d and shells %d\n", by_flood,
           by_shells);
    CHECK(by_flood > count && by_shells > count);
    return 0;
}
