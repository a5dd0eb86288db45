/* A search among a thousand obstacles asks little more of them than one among ten. */
#include "planner/kinematics/vec.h"
#include "tests/support/ball.h"
#include "tests/support/geometry.h"

#include <stdbool.h>

enum { NEAR = 10, ALL = 1000 };
static const double RADIUS = 1.5;

typedef struct counted_ball {
    bv_vec centre;
    size_t *questions;
} counted_ball;

static int counted_distances(void *user, const double *points, size_t count, double *distances) {
    const counted_ball *ball = user;
    *ball->questions += count;
    for (size_t i = 0; i < count; i++)
        distances[i] = bv_distance(bv_vec_from(points + 3 * i), ball->centre) - RADIUS;
    return 0;
}

/* The first few balls are in the needle's way, and the rest lie all round it. */
static size_t questions_among(int count, bool with_clearance_cost) {
    static counted_ball balls[ALL];
    size_t questions = 0;
    uint64_t seed = 3;
    bevel_world *world = new_world();
    for (int i = 0; i < count; i++) {
        const double angle = random_between(&seed, 0, 2 * BV_PI);
        const double aside = i < NEAR ? i : random_between(&seed, 30, 60);
        const bv_vec centre = {aside * cos(angle), aside * sin(angle),
                               random_between(&seed, 30, 60)};
        balls[i] = (counted_ball){centre, &questions};
        bevel_obstacle obstacle;
        bevel_obstacle_init(&obstacle, sizeof obstacle);
        obstacle.user = &balls[i];
        obstacle.distance = counted_distances;
        obstacle.distance_is_exact = 1;
        bv_vec_store(bv_add_scaled(centre, (bv_vec){1, 1, 1}, -RADIUS), obstacle.bounds[0]);
        bv_vec_store(bv_add_scaled(centre, (bv_vec){1, 1, 1}, RADIUS), obstacle.bounds[1]);
        CHECK_OK(bevel_world_add_obstacle(world, &obstacle, &why));
    }
    if (with_clearance_cost)
        CHECK_OK(bevel_world_add_clearance_cost(world, 1, 4, &why));
    bevel_search *search = ball_search(finished(world), NULL);
    CHECK(run_for(search, 30000).status == BEVEL_STATUS_SOLVED);
    bevel_search_destroy(search);
    bevel_world_release(world);
    return questions;
}

int main(void) {
    for (int with_clearance_cost = 0; with_clearance_cost < 2; with_clearance_cost++) {
        const size_t few = questions_among(NEAR, with_clearance_cost);
        const size_t many = questions_among(ALL, with_clearance_cost);
        CHECK_THAT(few > 0 && many < 2 * few, "%zu questions, against %zu", many, few);
    }
    return 0;
}
