/* A voxel whose goal a planted plan enters is never unreachable, and a value at which one is valid
 * is never infeasible. */
#include "planner/reach/reach.h"
#include "planner/relax/relax.h"
#include "planner/verify/certify.h"
#include "tests/bound/planted.h"

static bool is_valid(const bv_world *world, const bv_query *query, const bv_arc *arcs,
                     size_t count) {
    bool valid = false;
    double cost;
    char why[BV_MESSAGE_SIZE] = "";
    CHECK(bv_certify(world, query, arcs, count, &valid, &cost, why) == BV_OK);
    return valid;
}

static double plan_distance(const planted *p, bv_vec point) {
    double least = INFINITY;
    for (size_t i = 0; i < p->plan.count; i++)
        least = bv_min(least, bv_curve_distance(&p->curves[i], point));
    return least;
}

/* Returns how many voxels the plan reaches. */
static int check_reach(const planted *p, int seed) {
    static bv_reach reach;
    static atomic_bool cancelled;
    const bv_settings settings = bv_default_settings();
    const double spacing = p->query.max_length / 12;
    char why[BV_MESSAGE_SIZE] = "";
    const bv_status status = bv_reach_init(&reach, p->world, &p->query, NULL, spacing, spacing / 2,
                                           &settings, NULL, why);
    reach.run.observer.cancelled = &cancelled;
    /* A tunnel may hold no voxel's centre. */
    CHECK_THAT(status == BV_OK || strstr(why, "no voxel"), "seed %d: %s", seed, why);
    CHECK(status != BV_OK || bv_reach_run(&reach, INFINITY, 150000) == BV_OK);
    int touched = 0;
    for (size_t v = 0; status == BV_OK && v < bv_labels_size(&reach.labels); v++) {
        bv_query query = p->query;
        query.goal = bv_labels_goal(&reach.labels, v);
        if (plan_distance(p, query.goal.position) <= query.goal.tolerance) {
            CHECK_THAT(reach.labels.values[v] != BV_UNREACHABLE, "seed %d", seed);
            touched++;
        }
        bv_arc arcs[BV_LONGEST_BRANCH];
        if (reach.labels.values[v] == BV_REACHABLE && v % 8 == 0)
            CHECK(is_valid(&reach.world, &query, arcs,
                           bv_branches_plan(&reach.tree, reach.ends[v], arcs)));
    }
    bv_reach_destroy(&reach);
    CHECK(atomic_load(&reach.ledger.used) == 0);
    return touched;
}

/* Tightens the query in one quantity, and returns the value at which the plan is valid again. */
static double tighten(const planted *p, bv_quantity_kind kind, bv_query *query) {
    switch (kind) {
    case BV_VARY_RADIUS:
        query->min_radius *= 2;
        return p->query.min_radius;
    case BV_VARY_DIAMETER:
        query->diameter += 3;
        return p->query.diameter;
    case BV_VARY_LENGTH:
        query->max_length = query->inserted + p->plan.length / 2;
        return p->query.max_length;
    case BV_VARY_MARGIN:
        query->margin += 1.5;
        return p->query.margin;
    case BV_VARY_OBSTACLE_MARGIN:
        query->margin += 0.9 * p->margin;
        return 0.1 * p->margin;
    default:
        query->margin += 1.5;
        return (p->query.margin + p->margin) / (query->margin + p->margin);
    }
}

static bv_query the_query(const void *query, size_t start, size_t goal) {
    (void)start, (void)goal;
    return *(const bv_query *)query;
}

/* Returns how many values were proved infeasible. */
static int check_relax(const planted *p, bv_quantity_kind kind, int seed) {
    static bv_relax relax;
    static atomic_bool cancelled;
    memset(&relax, 0, sizeof relax);
    const bv_settings settings = bv_default_settings();
    bv_query query = p->query;
    const double planted_value = tighten(p, kind, &query);
    CHECK(bv_relax_init(&relax, p->world, 1, 1, the_query, &query, &settings, NULL) == BV_OK);
    relax.count = bv_list_quantities(p->world, &query, (bv_needle_limits){0.1, 1e4}, 1U << kind,
                                     0.01, relax.quantities);
    relax.run.observer.cancelled = &cancelled;
    CHECK_THAT(bv_relax_run(&relax, INFINITY, 100000) == BV_OK, "%s", relax.run.task.fault->why);
    int proved = 0;
    /* With several obstacles, lowering one's margin leaves the plan too near the others. */
    if (relax.count == 2 && !isnan(relax.quantities[1].bracket.infeasible)) {
        const bv_bracket *b = &relax.quantities[1].bracket;
        CHECK_THAT(fabs(b->infeasible - b->given) < fabs(planted_value - b->given),
                   "seed %d: %g has a plan, and %g is infeasible", seed, planted_value,
                   b->infeasible);
        proved = b->infeasible != b->given;
    }
    bv_relax_destroy(&relax);
    return proved;
}

int main(void) {
    static planted p;
    const int count = rounds(6);
    int touched = 0, proved = 0;
    for (int seed = 0; seed < count; seed++) {
        plant(&p, (uint64_t)seed + 100);
        touched += check_reach(&p, seed);
        proved += check_relax(&p, (bv_quantity_kind)(seed % BV_AS_GIVEN), seed);
        uproot(&p);
    }
    printf("the plans reach %d voxels, and %d relaxed values are infeasible\n", touched, proved);
    CHECK(touched > count && 6 * proved >= count);
    return 0;
}
