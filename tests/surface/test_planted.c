/* Plants a valid plan on the very edge of every limit, builds the tightest margins, the deepest
 * goal and the cheapest valley round it, and attacks the bounds from the other side. */
#include "capi/core/convert.h"
#include "planner/surface/surface_bound.h"
#include "planner/surface/surface_solver.h"
#include "planner/task/cost.h"
#include "tests/support/plans.h"
#include "tests/surface/organ.h"

typedef struct planting {
    uint64_t seed;
    bevel_volume grid;
    plan p;
    bv_curve curves[MOST_ARCS];
    bv_sphere body, target;
    double keep, clearing, slope, noise;
    double steepest; /* of a potential, as a share of the density */
    organ o;
    bevel_result planted;
} planting;

static double distance_to_plan(const planting *t, bv_vec point) {
    double least = INFINITY;
    for (size_t a = 0; a < t->p.count; a++)
        least = bv_min(least, bv_curve_distance(&t->curves[a], point));
    return least;
}

/* Walls that touch the needle, and all that the entry clears. */
static double in_wall(const void *context, bv_vec centre) {
    const planting *t = context;
    return bv_distance(centre, t->p.start.position) < t->clearing - 1e-6 ||
           distance_to_plan(t, centre) > t->keep + 1e-6;
}

static double valley(const void *context, bv_vec centre) {
    const planting *t = context;
    return 0.3 + t->slope * distance_to_plan(t, centre) + 0.2 * sin(centre.x / 3) +
           t->noise * sin(91 * centre.x + 57 * centre.y + 73 * centre.z);
}

/* A tube along z. */
static double in_airway(const void *context, bv_vec centre) {
    const bv_sphere *body = context;
    return hypot(centre.x, centre.y) <= body->radius / 2 + 1 && fabs(centre.z) < 12;
}

static double unset_distance(const planting *t, bv_vec point) {
    const bv_vec index = voxel_index(&t->grid, point);
    double least = INFINITY;
    for (int n = 0; n < 15 * 15 * 15; n++) {
        const int row = n / 15, slice = row / 15;
        const bv_vec centre =
            voxel_centre(&t->grid, round(index.x) + n % 15 - 7, round(index.y) + row % 15 - 7,
                         round(index.z) + slice - 7);
        if (!bevel_mask_contains(t->o.goal.mask, (double[]){centre.x, centre.y, centre.z}))
            least = bv_min(least, bv_distance(centre, point));
    }
    return least;
}

/* From a site, on the edge of its cone. */
static void plant_start(planting *t, bevel_heading heading) {
    bevel_start_def *start = &t->o.start;
    bevel_pose sites[16];
    size_t count, total;
    t->body = (bv_sphere){{0, 0, 0}, random_between(&t->seed, 3, 8)};
    bevel_start_def_init(start, sizeof *start);
    const bool is_airway = heading == BEVEL_HEADING_AIRWAY;
    const bevel_volume body = sampled(t->grid, "organ", is_airway ? in_airway : in_ball, &t->body);
    CHECK_OK(is_airway ? bevel_mask_create_airway(&body, NULL, &start->surface, &why)
                       : bevel_mask_create(&body, &start->surface, &why));
    free((void *)body.data);
    start->heading = heading;
    start->max_angle = random_below(&t->seed, 4) * 0.3;
    start->smoothing = random_between(&t->seed, 1, 2);
    CHECK_OK(bevel_start_sites(start, sites, 16, &count, &total, &why));
    bv_pose site;
    memcpy(&site, &sites[random_below(&t->seed, (int)count)], sizeof site);
    const bv_frame axis = bv_frame_from_pose(&site);
    t->p = random_plan(&t->seed, random_between(&t->seed, 8, 60), random_between(&t->seed, 6, 14));
    t->p.start =
        bv_frame_after(&axis, (bv_arc){random_between(&t->seed, 0, 7), start->max_angle, 1});
    t->p.start.position = axis.position;
    bv_vec_store(axis.position, start->within_centre);
    start->within_radius = random_below(&t->seed, 3) * 2 + 1e-3;
    bv_frame frame = t->p.start;
    for (size_t a = 0; a < t->p.count; a++) {
        t->curves[a] = bv_curve_from_arc(&frame, t->p.arcs[a]);
        frame = bv_curve_frame(&t->curves[a], t->p.arcs[a].length);
    }
}

/* A ball or a mask, which the plan only just enters. */
static void plant_goal(planting *t, bool is_mask) {
    const bv_frame end = plan_frame(&t->p, t->p.length);
    const bv_vec ahead = bv_unit(bv_add_scaled(end.tangent, random_direction(&t->seed), 0.5));
    bevel_goal_def *goal = &t->o.goal;
    bevel_goal_def_init(goal, sizeof *goal);
    t->target =
        (bv_sphere){bv_add_scaled(end.position, ahead, 2), random_between(&t->seed, 3.6, 5)};
    bv_vec_store(t->target.centre, goal->position);
    goal->tolerance = 2 + 1e-7;
    if (random_below(&t->seed, 3) == 0) {
        bv_vec_store(ahead, goal->direction);
        goal->direction_tolerance = bv_angle_between(ahead, end.tangent) + 1e-7;
    }
    if (is_mask) {
        goal->mask = mask_of(t->grid, "target", in_ball, &t->target);
        goal->depth = unset_distance(t, end.position) - 1e-7;
    }
}

static void plant_world(planting *t, int round) {
    bevel_query *query = &t->o.query;
    bevel_query_init(query, sizeof *query);
    query->min_radius = t->p.radius;
    query->max_length = round % 2 ? t->p.length + 1e-7 : 40;
    query->margin = random_between(&t->seed, 0, 0.5);
    query->start_defs = &t->o.start;
    query->goal_defs = &t->o.goal;
    query->start_def_count = query->goal_def_count = 1;
    t->o.world = new_world();
    if (round % 3 != 0) {
        const double margin = random_between(&t->seed, 0, 2);
        t->keep = 1 + query->margin + margin + voxel_radius(&t->grid);
        t->clearing = random_below(&t->seed, 2) * random_between(&t->seed, 2, 9);
        bevel_volume walls = sampled(t->grid, "walls", in_wall, t);
        walls.margin = margin;
        walls.entry_clearing = t->clearing;
        CHECK_OK(bevel_world_add_mask(t->o.world, &walls, &why));
        free((void *)walls.data);
    }
    if (round % 4 != 0) {
        t->slope = random_between(&t->seed, 0, 0.5);
        t->noise = round % 4 == 3 ? 0.3 : 0; /* which takes it under the floor here and there */
        const bevel_volume map = sampled(t->grid, "valley", valley, t);
        CHECK_OK(bevel_world_add_map_cost(t->o.world, 2, &map, 0.01, &why));
        free((void *)map.data);
    }
    finished(t->o.world);
}

static void plant(planting *t, int round) {
    *t = (planting){.seed = (uint64_t)round};
    t->grid = random_grid(&t->seed, 40, 1.5, round % 5 == 0);
    for (int row = 0; round % 5 == 1 && row < 3; row++) /* a shear that cells still follow */
        t->grid.affine[row][2] += 0.008 * t->grid.affine[row][0];
    plant_start(t, round % 6 == 5 ? BEVEL_HEADING_AIRWAY : (bevel_heading)(round / 2 % 2));
    plant_goal(t, round % 7 > 1);
    plant_world(t, round);
    t->planted = (bevel_result){.start = bv_public_pose(&t->p.start),
                                .arcs = bv_public_arcs(t->p.arcs),
                                .arc_count = t->p.count};
    const bevel_verdict verdict = verdict_of(t->o.world, t->o.query, &t->planted);
    CHECK_THAT(verdict.valid, "round %d: %s", round, verdict.reason);
    t->planted.cost = verdict.cost;
}

/* All along the plan, and in its own steepest direction, a potential rises no faster than cost. */
static void check_steepness(planting *t, const bv_potential *potential, int round) {
    const bv_corridor *corridor = &potential->nodes.corridor;
    for (int sample = 0; sample < 200; sample++) {
        const bv_vec point = plan_frame(&t->p, random_between(&t->seed, 0, t->p.length)).position;
        if (bv_goal_distance(&corridor->task->query.goal, point, NULL) < 1e-3)
            continue;
        const double step = 1e-6, here = bv_potential_at(potential, point);
        double square = 0;
        for (int a = 0; a < 3; a++) {
            const bv_vec beside = bv_add_scaled(point, (bv_vec){a == 0, a == 1, a == 2}, step);
            square += pow((bv_potential_at(potential, beside) - here) / step, 2);
        }
        float densities[BV_BATCH] = {1};
        bv_points points;
        bv_points_set(corridor->task, &points, 0, point);
        bv_points_pad(&points, 1);
        if (isfinite(corridor->limit))
            bv_densities(corridor->task, &points, 1, densities, NULL);
        CHECK_THAT(sqrt(square) <= densities[0] + 1e-4,
                   "round %d: a slope of %g in a density of %g", round, sqrt(square), densities[0]);
        t->steepest =
            bv_max(t->steepest, isfinite(corridor->limit) ? sqrt(square) / densities[0] : 0);
    }
}

/* Cells that hold several voxels, and voxels that hold several cells. */
static void check_potentials(planting *t, const bv_surface_solver *solver, const bv_goal_edge *edge,
                             double limit, int round) {
    size_t live;
    const bv_starts starts = {bv_enclose_sites(&solver->sites, limit, &live), bv_sites_may_meet,
                              &solver->sites};
    bv_corridor corridor = bv_corridor_of(&solver->run.task, starts, edge, limit);
    bv_potential potential;
    size_t work = 0;
    CHECK(bv_corridor_cut(&corridor, (double[]){3.5, 1.6, 0.8}[round / 4 % 3]));
    CHECK(bv_potential_init(&potential, &corridor, NULL) == BV_OK);
    while (!bv_potential_is_whole(&potential))
        CHECK(bv_potential_advance(&potential, &work) == BV_OK);
    check_steepness(t, &potential, round);
    bv_potential_destroy(&potential);
}

/* The bound alone, as if the best plan known cost `rival`. Returns the planted site's bound. */
static double bound_of_site(planting *t, double rival, int round) {
    bevel_query whole;
    CHECK_OK(bv_accept_query(&t->o.query, &whole, &why));
    const bv_query query = bv_query_pair(&whole, 0, 0);
    const bv_settings settings = bv_default_settings();
    bv_surface_solver solver;
    bv_surface_bound bound;
    CHECK(bv_surface_solver_init(&solver, bv_world_of(t->o.world), &query, &settings, NULL, NULL) ==
          BV_OK);
    solver.run.best.cost = rival;
    bv_surface_bound_init(&bound);
    while (!bv_sites_are_listed(&solver.sites))
        CHECK(bv_sites_advance(&solver.sites, &solver.run) == BV_OK);
    while (solver.run.nodes < 40000 && !bound.is_finished && solver.run.lower_bound < INFINITY)
        CHECK(bv_surface_bound_advance(&bound, &solver.sites, &solver.run) == BV_OK);
    const size_t site = bv_site_near(&solver.sites, t->p.start.position, SIZE_MAX);
    const double found = solver.sites.items[site].lower_bound;
    CHECK(solver.run.lower_bound <= found);
    if (found < rival)
        check_potentials(t, &solver, &bound.examiner.edge, rival, round);
    bv_surface_bound_destroy(&bound);
    bv_surface_solver_destroy(&solver);
    return found;
}

/* Returns whether it found a plan. */
static bool search_holds(planting *t, int round) {
    bevel_options options = default_options();
    options.entry_map = round % 3 == 1;
    bevel_search *search = search_organ(&t->o, &options, options.entry_map ? 50000 : 20000);
    const bevel_result result = result_of(search);
    const bool solved = result.status == BEVEL_STATUS_SOLVED;
    CHECK_THAT(result.lower_bound <= t->planted.cost * (1 + 2e-4), "round %d: %s", round,
               result.reason);
    for (size_t s = 0; s < result.entry_map_count; s++) {
        const bevel_site *site = &result.entry_map[s];
        const bool is_planted =
            bv_distance(bv_vec_from(site->position), t->p.start.position) < 1e-6;
        CHECK_THAT(site->lower_bound <=
                       bv_min(site->cost, is_planted ? t->planted.cost : INFINITY) * (1 + 2e-4),
                   "round %d, site %zu", round, s);
    }
    CHECK(!solved || verdict_of(t->o.world, t->o.query, &result).valid);
    bevel_search_destroy(search);
    return solved;
}

int main(void) {
    const int count = rounds(14);
    double sharpest = 0, steepest = 0;
    int solved = 0;
    for (int round = 0; round < count; round++) {
        planting t;
        plant(&t, round);
        const double cost = t.planted.cost;
        const double bound =
            bv_max(bound_of_site(&t, 1.2 * cost, round), bound_of_site(&t, INFINITY, round));
        CHECK_THAT(bound <= cost * (1 + 2e-4), "round %d: %g is above %g", round, bound, cost);
        sharpest = bv_max(sharpest, round % 4 != 0 ? bound / cost : 0);
        steepest = bv_max(steepest, round % 4 != 0 ? t.steepest : 0);
        solved += search_holds(&t, round);
        /* The margin and the goal mask from the one pose. */
        t.o.query.start = t.planted.start;
        t.o.query.start_def_count = 0;
        search_holds(&t, round);
        close_organ(&t.o);
    }
    /* On a map, whose floor alone gives a few percent: so the test can tell a bound that is high.
     */
    CHECK_THAT(sharpest > 0.8 && steepest > 0.9, "%g and %g", sharpest, steepest);
    CHECK_THAT(solved >= count / 2, "%d of %d", solved, count);
    printf("sharpest %.3f; solved %d of %d\n", sharpest, solved, count);
    return 0;
}
