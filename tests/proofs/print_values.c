/* Prints what the C makes of d_sim and of the kinematics, exactly, for Coq to bound. */
#include "planner/search/cutoff.h"
#include "tests/support/check.h"

static void print_radii(double step, double length, double alpha, double delta) {
    printf("radii %a %a %a %a %a %a %a %a\n", step, length, alpha, delta,
           bv_step_count(length, step), bv_step_lipschitz(step, alpha),
           bv_d_sim_paper(step, length, alpha, delta), bv_d_sim_linear(step, length, alpha, delta));
}

/* For a search that seeks the guarantee, with a density that has a slope. */
static void print_errors(double radius, double length, double slope, double epsilon) {
    const bv_world world = {.cost = {.floor = 1, .ceiling = 2, .lipschitz = slope},
                            .position_only = true};
    const bv_query query = {.min_radius = radius, .max_length = length, .goal.tolerance = 1};
    bv_settings settings = bv_default_settings();
    settings.epsilon = epsilon;
    settings.delta = 0.5;
    settings.seek_guarantee = true;
    CHECK(bv_theorem_covers(&world, &query, &settings));
    const bv_resolution used = bv_resolution_of(&world, &query, &settings);
    const bv_cutoff cutoff = bv_cutoff_of(&world.cost, &query, &settings, &used, epsilon);
    printf("errors %a %a %a %a %a %a %a %a %a %a %a %a\n", 1 / radius, used.step, used.roll_step,
           settings.angle_weight, used.d_sim, bv_step_count(length, used.step), slope, epsilon,
           used.delta, cutoff.position_error, cutoff.heading_error,
           bv_cut_weight(&world, &query, &settings));
}

static bv_frame print_arc(const bv_frame *from, bv_arc arc) {
    printf(" %a %a %a", arc.roll, arc.curvature, arc.length);
    return bv_frame_after(from, arc);
}

static void print_two_arcs(bv_arc first, bv_arc second) {
    const bv_frame start = bv_frame_from_pose(&(bv_pose){{0, 0, 0}, {1, 0, 0, 0}});
    printf("arcs");
    const bv_frame middle = print_arc(&start, first), end = print_arc(&middle, second);
    printf(" %a %a %a %a\n", end.position.x, end.position.y, end.position.z,
           bv_frame_angle(&middle, &end));
}

int main(void) {
    print_radii(0.15625, 100, 10, 0.1);
    print_radii(20, 20, 10, 0.5);
    print_radii(0.1, 0.3, 10, 0.5);
    print_radii(0x1p-10, 150, 1, 0.01);
    uint64_t seed = 1;
    for (int i = 0; i < 8; i++) {
        const double step = exp(random_between(&seed, -5, 3));
        const double length = random_between(&seed, 20, 200);
        const double alpha = random_between(&seed, 1, 50);
        print_radii(step, length, alpha, random_between(&seed, 0.01, 2));
    }
    print_errors(50, 100, 0, 0.1);
    print_errors(120, 73.3, 0.3, 0.05);
    print_two_arcs((bv_arc){1, 0x1p-5, 13}, (bv_arc){-2, 0x1p-6, 19});
    return 0;
}
