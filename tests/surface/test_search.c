/* Searches from a surface, through the public interface. */
#include "tests/surface/organ.h"

static bv_vec start_of(const bevel_result *result) {
    return bv_vec_from(result->start.position);
}

static bevel_result solved(const organ *o, const bevel_search *search) {
    const bevel_result result = result_of(search);
    CHECK_THAT(result.status == BEVEL_STATUS_SOLVED, "%s", result.reason);
    const bevel_verdict verdict = verdict_of(o->world, o->query, &result);
    CHECK_THAT(verdict.valid, "%s", verdict.reason);
    CHECK_NEAR(verdict.cost, result.cost, 1e-9);
    return result;
}

/* The nearest wall is at x = 19 or 20, and the goal begins at about x = 10. */
static void test_chooses_the_nearest_site(void) {
    organ o;
    open_organ(&o, 4, 0);
    bevel_search *search = search_organ(&o, NULL, 130000);
    const bevel_result result = solved(&o, search);
    CHECK_THAT(start_of(&result).x >= 18 && result.cost < 9.8, "%g", result.cost);
    CHECK_THAT(result.lower_bound > 0.85 * result.cost, "%g", result.lower_bound);

    bevel_result moved = result;
    moved.start.position[1] += 0.01;
    bevel_verdict verdict = verdict_of(o.world, o.query, &moved);
    CHECK(!verdict.valid && verdict.violation == BEVEL_VIOLATION_START);
    CHECK_CONTAINS(verdict.reason, "centre of a surface voxel of liver");
    o.start.heading = BEVEL_HEADING_OUT;
    CHECK_CONTAINS(verdict_of(o.world, o.query, &result).reason, "degrees from the normal");
    o.start.within_radius = 20;
    o.start.within_centre[0] = -20;
    CHECK_CONTAINS(verdict_of(o.world, o.query, &result).reason, "outside `within`");

    /* The search holds its own references. */
    close_organ(&o);
    CHECK(run_for(search, 2000).cost <= result.cost);
    bevel_search_destroy(search);
}

static void test_within_a_mask_with_a_margin_and_a_direction(void) {
    organ o;
    open_organ(&o, 4, 0);
    bevel_shape_def vein = {sizeof vein,        "vein",
                            BEVEL_SHAPE_SPHERE, .centre.position = {3, 11, 0},
                            .radius = 1,        .margin = 1.5};
    CHECK_OK(bevel_world_add_shape(o.world, &vein, &why));
    o.start.within_mask = ball_mask("window", (bv_vec){0, 20, 0}, 9);
    o.goal.direction[1] = -1;
    o.goal.direction_tolerance = 0.3;
    bevel_search *search = search_organ(&o, NULL, 30000);
    const bevel_result result = solved(&o, search);
    CHECK(bevel_mask_contains(o.start.within_mask, result.start.position));
    for (double depth = 0; depth < result.length; depth += 0.05) {
        bevel_pose tip;
        CHECK_OK(bevel_pose_along(&result.start, result.arcs, result.arc_count, depth, &tip, &why));
        CHECK(bv_distance(bv_vec_from(tip.position), (bv_vec){3, 11, 0}) >= 3.5);
    }
    bevel_clearance found = {.size = sizeof found};
    o.query.start = result.start;
    CHECK(bevel_world_obstacle_count(o.world) == 2);
    CHECK_OK(
        bevel_check_obstacle(o.world, &o.query, result.arcs, result.arc_count, 1, &found, &why));
    CHECK(strcmp(found.obstacle, "vein") == 0 && found.margin == 1.5);
    CHECK_NEAR(found.clearance, bv_distance(bv_vec_from(found.point), (bv_vec){3, 11, 0}) - 3.5,
               1e-6);
    CHECK_FAILS(bevel_check_obstacle(o.world, &o.query, NULL, 0, 2, &found, &why), ARGUMENT,
                "index");
    bevel_search_destroy(search);
    close_organ(&o);
}

static void expect_refuted(organ *o, const char *first, const char *second) {
    bevel_search *search = search_organ(o, NULL, 400000);
    const bevel_result result = result_of(search);
    CHECK_THAT(result.status == BEVEL_STATUS_INFEASIBLE, "%s", first);
    CHECK(result.stopped == BEVEL_STOP_GAP && result.guarantee == BEVEL_GUARANTEE_NO_PLAN);
    CHECK_CONTAINS(result.reason, first);
    CHECK_CONTAINS(result.reason, second);
    bevel_search_destroy(search);
}

static void test_reasons_give_the_remedy(void) {
    organ o;
    open_organ(&o, 3, 2);
    o.start.within_centre[0] = 20;
    o.start.within_radius = 5;
    expect_refuted(&o, "lacks 0.9 mm", "entry_clearing from 3.0 mm: 3.9 frees the start, and 5.4");
    CHECK_OK(bevel_pose_from_direction((double[]){20, 0, 0}, (double[]){-1, 0, 0}, &o.query.start,
                                       &why));
    o.query.start_def_count = 0;
    expect_refuted(&o, "the start is inside", "3.9 frees the start");
    close_organ(&o);
    open_organ(&o, 5.4, 2);
    bevel_search *search = search_organ(&o, NULL, 15000);
    solved(&o, search);
    bevel_search_destroy(search);
    close_organ(&o);
}

static void test_no_clearing_is_suggested_for_a_vein(void) {
    organ o;
    open_organ(&o, 4, 0);
    o.start.within_centre[0] = 20;
    o.start.within_radius = 2;
    const bevel_volume vein = sampled(plain_grid(), "vein", in_ball, &(bv_sphere){{19, 0, 0}, 3});
    CHECK_OK(bevel_world_add_mask(o.world, &vein, &why));
    free((void *)vein.data);
    bevel_search *search = search_organ(&o, NULL, 100000);
    CHECK_CONTAINS(result_of(search).reason, "'vein': it lacks");
    CHECK(!strstr(result_of(search).reason, "entry_clearing"));
    bevel_search_destroy(search);
    close_organ(&o);
}

static double in_organ_but_its_tumour(const void *context, bv_vec centre) {
    (void)context;
    return bv_norm(centre) <= 20 && bv_distance(centre, (bv_vec){6, 0, 0}) > 4;
}

static void test_other_reasons(void) {
    organ o;
    open_organ(&o, 4, 0);
    o.start.within_centre[0] = -20;
    o.start.within_radius = 3;
    o.query.max_length = 15;
    expect_refuted(&o, "out of the needle's reach", "about 2");
    o.query.max_length = 100;
    o.start.heading = BEVEL_HEADING_OUT;
    expect_refuted(&o, "can the needle turn to the goal", "liver");
    o.start.smoothing = 0.1;
    expect_refuted(&o, "has no normal", "smoothing");
    o.start.heading = BEVEL_HEADING_IN;
    o.start.smoothing = 2;
    o.query.max_length = 30;

    bevel_world_release(o.world);
    o.world = new_world();
    const bevel_pose centre = {{-8, 0, 0}, {1, 0, 0, 0}};
    CHECK_OK(bevel_world_add_box(o.world, "wall", &centre, (double[]){2, 40, 40}, &why));
    expect_refuted(&o, "closed or too long", "'wall'");

    bevel_world_release(o.world);
    o.world = new_world();
    bevel_volume inside = sampled(plain_grid(), "liver", in_organ_but_its_tumour, NULL);
    inside.entry_clearing = 4;
    CHECK_OK(bevel_world_add_inside(o.world, &inside, &why));
    free((void *)inside.data);
    expect_refuted(&o, "all of the goal", "add the target's mask to `inside`");
    close_organ(&o);
}

static void test_entry_map(void) {
    organ o;
    open_organ(&o, 4, 0);
    o.start.within_centre[0] = o.start.within_centre[1] = 14;
    o.start.within_radius = 7;
    o.query.max_length = 13;
    bevel_options options = default_options();
    options.entry_map = 1;
    bevel_search *search = search_organ(&o, &options, 130000);
    const bevel_result result = solved(&o, search);
    size_t count, total, planned = 0, hopeless = 0;
    CHECK_OK(bevel_start_sites(&o.start, NULL, 0, &count, &total, &why));
    CHECK(result.entry_map_count == total);
    double least = INFINITY;
    for (const bevel_site *site = result.entry_map; site < result.entry_map + total; site++) {
        const double straight = bv_distance(bv_vec_from(site->position), (bv_vec){6, 0, 0});
        CHECK(site->lower_bound <= site->cost && site->cost >= straight - 4.5);
        CHECK(site->lower_bound < INFINITY || straight > 15.5);
        planned += site->cost < INFINITY;
        hopeless += site->lower_bound == INFINITY;
        least = bv_min(least, site->cost);
    }
    CHECK_THAT(planned > total / 4 && hopeless > 0 && planned + hopeless > total / 2,
               "%zu and %zu of %zu", planned, hopeless, total);
    CHECK(least == result.cost);
    bevel_search_destroy(search);
    close_organ(&o);
}

/* A pose and a surface, a ball and a mask, and two routes. */
static void test_among_other_choices(void) {
    organ o;
    open_organ(&o, 4, 0);
    o.start.within_centre[0] = 20;
    o.start.within_radius = 9;
    bevel_start_def starts[2] = {[1] = o.start};
    bevel_goal_def goals[2] = {[1] = o.goal};
    bevel_start_def_init(starts, sizeof *starts);
    bevel_goal_def_init(goals, sizeof *goals);
    starts->pose.position[2] = -19;
    o.query.start_defs = starts;
    o.query.goal_defs = goals;
    o.query.start_def_count = o.query.goal_def_count = 2;
    bevel_options options = default_options();
    options.alternatives = 2;
    options.entry_map = 1;
    bevel_search *search = search_organ(&o, &options, 120000);
    const bevel_result best = solved(&o, search);
    CHECK(best.start_index == 1 && best.goal_index == 1 && best.entry_map_count > 100);
    bevel_result other = {.size = sizeof other};
    CHECK_OK(bevel_search_alternative(search, 1, &other, &why));
    CHECK(verdict_of(o.world, o.query, &other).valid);
    for (size_t s = 0; s < best.entry_map_count; s++)
        CHECK(bv_distance(bv_vec_from(best.entry_map[s].position), start_of(&other)) > 0.1 ||
              best.entry_map[s].cost <= other.cost);
    CHECK_OK(bevel_search_ranked_start(search, 1, &other, &why));
    CHECK(other.start_index == 0 && verdict_of(o.world, o.query, &other).valid);

    bevel_search *warm = NULL;
    CHECK_OK(bevel_search_create(o.world, &o.query, NULL, &warm, &why));
    CHECK_OK(bevel_search_warm_start(warm, &best.start, best.arcs, best.arc_count, 0, &why));
    CHECK(run_for(warm, 3000).cost <= best.cost * (1 + 1e-9));
    bevel_search_destroy(warm);
    bevel_search_destroy(search);
    close_organ(&o);
}

static int refuse_near_axis(void *user, const bevel_pose *poses, size_t count, uint8_t *is_free) {
    for (size_t i = 0; i < count; i++)
        is_free[i] =
            poses[i].position[0] < 13 || hypot(poses[i].position[1], poses[i].position[2]) > 3;
    return *(int *)user;
}

static int rising_density(void *user, const bevel_pose *poses, size_t count, double *densities) {
    (void)user;
    for (size_t i = 0; i < count; i++)
        densities[i] = 1 + 0.1 * fabs(poses[i].position[0]);
    return 0;
}

static int count_calls(void *user) {
    return ++*(int *)user > 3;
}

static void test_callbacks(void) {
    organ o;
    int code = 0, polls = 0;
    open_organ(&o, 4, 0);
    o.start.within_centre[0] = 20;
    o.start.within_radius = 8;
    const bevel_obstacle rod = {sizeof rod, "rod", &code, .is_free = refuse_near_axis, .step = 0.5};
    const bevel_density cost = {sizeof cost, .density = rising_density, .floor = 1,
                                .lipschitz = 0.1};
    CHECK_OK(bevel_world_add_obstacle(o.world, &rod, &why));
    CHECK_OK(bevel_world_add_density_cost(o.world, 1, &cost, &why));
    CHECK_OK(bevel_world_add_clearance_cost(o.world, 0.01, 2, &why));
    bevel_search *search = search_organ(&o, NULL, 170000);
    const bevel_result result = solved(&o, search);
    CHECK(result.sampled && hypot(start_of(&result).y, start_of(&result).z) > 3);
    CHECK_THAT(result.lower_bound > 1.3 * result.length, "%g", result.lower_bound);
    code = 1;
    CHECK_FAILS(bevel_search_run(search, INFINITY, 200000, &why), CALLBACK, "rod");
    CHECK_FAILS(bevel_search_run(search, INFINITY, 1, &why), CALLBACK, "rod");
    bevel_search_destroy(search);

    code = 0;
    bevel_options options = default_options();
    options.poll = count_calls;
    options.user = &polls;
    search = search_organ(&o, &options, 0);
    CHECK(result_of(search).stopped == BEVEL_STOP_CANCELLED);
    bevel_search_destroy(search);
    close_organ(&o);
}

static void test_memory_limit(void) {
    organ o;
    open_organ(&o, 4, 0);
    bevel_options options = default_options();
    options.memory_limit = 100000;
    bevel_search *search = search_organ(&o, &options, 20000);
    CHECK(result_of(search).stopped == BEVEL_STOP_MEMORY);
    bevel_search_destroy(search);
    close_organ(&o);
}

static void test_refusals(void) {
    organ o;
    open_organ(&o, 4, 0);
    const bevel_start_def start = o.start;
    bevel_mask *empty = ball_mask("nothing", (bv_vec){0, 0, 0}, -1);
    CHECK_OK(bevel_query_validate(&o.query, &why));
    o.goal.depth = 6;
    CHECK_FAILS(bevel_query_validate(&o.query, &why), ARGUMENT,
                "lower the goal's depth, to 4.1 mm or less");
    o.goal.depth = 1;
    o.start.within_radius = 5;
    CHECK_FAILS(bevel_query_validate(&o.query, &why), ARGUMENT, "the surface is 19.0 mm from");
    o.start = start;
    o.start.within_mask = empty;
    CHECK_FAILS(bevel_query_validate(&o.query, &why), ARGUMENT, "in a set voxel of nothing");
    o.start = start;
    o.start.surface = empty;
    CHECK_FAILS(bevel_query_validate(&o.query, &why), ARGUMENT, "its surface is empty");
    o.start = start;
    o.start.smoothing = 50;
    CHECK_FAILS(bevel_query_validate(&o.query, &why), ARGUMENT, "a smoothing of 50 mm");
    o.start = start;
    o.start.heading = BEVEL_HEADING_AIRWAY;
    CHECK_FAILS(bevel_query_validate(&o.query, &why), ARGUMENT, "bevel_mask_create_airway");
    o.start = start;
    o.start.scope_diameter = 1;
    CHECK_FAILS(bevel_query_validate(&o.query, &why), ARGUMENT, "scope_diameter");
    o.start = start;
    double *const numbers[] = {&o.start.max_angle,      &o.start.smoothing,
                               &o.start.scope_diameter, o.start.within_centre,
                               &o.start.within_radius,  &o.goal.depth};
    for (size_t n = 0; n < sizeof numbers / sizeof *numbers; n++) {
        const double kept = *numbers[n];
        *numbers[n] = NAN;
        CHECK_FAILS(bevel_query_validate(&o.query, &why), ARGUMENT, "nan");
        *numbers[n] = kept;
    }
    bevel_search *search = NULL;
    const bevel_options paper = options_for(BEVEL_PLANNER_RCS_STAR);
    CHECK_FAILS(bevel_search_create(finished(o.world), &o.query, &paper, &search, &why), ARGUMENT,
                "auto");
    o.query.entry_direction[0] = 1;
    CHECK_FAILS(bevel_query_validate(&o.query, &why), ARGUMENT, "starts from a pose");

    bevel_mask_summary summary = {.size = sizeof summary};
    CHECK_OK(bevel_mask_summarise(o.goal.mask, &summary, &why));
    CHECK(summary.voxels == 257 && summary.low[0] == 2 && summary.high[0] == 10);
    CHECK_NEAR(summary.centroid[0], 6, 1e-12);
    CHECK_FAILS(bevel_mask_summarise(NULL, &summary, &why), ARGUMENT, "mask");
    CHECK_FAILS(bevel_mask_create(NULL, &o.start.within_mask, &why), ARGUMENT, "volume");
    CHECK(!bevel_mask_contains(NULL, summary.centroid) && !bevel_mask_retain(NULL));
    bevel_mask_release(empty);
    close_organ(&o);
}

int main(void) {
    test_chooses_the_nearest_site();
    test_within_a_mask_with_a_margin_and_a_direction();
    test_reasons_give_the_remedy();
    test_no_clearing_is_suggested_for_a_vein();
    test_other_reasons();
    test_entry_map();
    test_among_other_choices();
    test_callbacks();
    test_memory_limit();
    test_refusals();
    return 0;
}
