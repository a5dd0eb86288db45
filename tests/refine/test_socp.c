/* The cone solver, on programs whose answers have a closed form. */
#include "planner/refine/socp.h"
#include "tests/support/check.h"

enum { FIRST = BV_BAND_PADDING, SIZE = 12 };

static bv_socp program;

/* Minimises |x - target|^2 / 2. */
static void pull_toward(const double target[SIZE]) {
    bv_socp_clear(&program, SIZE);
    program.penalty = 1000;
    for (int i = 0; i < SIZE; i++) {
        program.p[FIRST + i].at[BV_BAND - 1] = 1;
        program.q[FIRST + i] = -target[i];
    }
}

static void projects_onto_each_kind_of_set(uint64_t *seed) {
    double target[SIZE];
    for (int i = 0; i < SIZE; i++)
        target[i] = random_between(seed, -3, 3);
    pull_toward(target);
    program.balls[program.ball_count++] = (bv_norm_bound){.first = FIRST,
                                                          .dimension = 3,
                                                          .rows = {{1}, {0, 1}, {0, 0, 1}},
                                                          .radius = 2,
                                                          .elastic = 1};
    program.half_spaces[program.half_space_count++] =
        (bv_half_space){.first = FIRST + 3, .row = {1}, .offset = -1};
    program.has_dense = true;
    program.dense_half_space.offset = 0.5;
    double sum = 0;
    for (int i = 0; i < FIRST + SIZE; i++)
        program.dense[i] = i >= FIRST + 4 ? -1 : 0;
    for (int i = 4; i < SIZE; i++)
        sum += target[i];

    CHECK(bv_socp_solve(&program, 1e-9) > 0);
    const double size = sqrt(target[0] * target[0] + target[1] * target[1] + target[2] * target[2]);
    for (int i = 0; i < 3; i++)
        CHECK_NEAR(program.x[FIRST + i], target[i] * fmin(1, 2 / size), 1e-4);
    CHECK_NEAR(program.x[FIRST + 3], fmax(target[3], 1), 1e-4);
    for (int i = 4; i < SIZE; i++)
        CHECK_NEAR(program.x[FIRST + i], target[i] - fmax(sum - 0.5, 0) / (SIZE - 4), 1e-4);
    CHECK_NEAR(program.t, 0, 1e-6);
}

static void splits_a_contradiction_evenly(void) {
    pull_toward((double[SIZE]){0});
    program.half_spaces[program.half_space_count++] =
        (bv_half_space){.first = FIRST, .row = {1}, .offset = -3};
    program.half_spaces[program.half_space_count++] =
        (bv_half_space){.first = FIRST, .row = {-1}, .offset = 1};
    CHECK(bv_socp_solve(&program, 1e-7) > 0);
    CHECK_NEAR(program.x[FIRST], 2, 1e-4);
    CHECK_NEAR(program.t, 1, 1e-4);
    CHECK_NEAR(program.price, program.penalty, 1e-2);
}

int main(void) {
    uint64_t seed = 4;
    for (int round = 0; round < 200; round++)
        projects_onto_each_kind_of_set(&seed);
    splits_a_contradiction_evenly();
    return 0;
}
