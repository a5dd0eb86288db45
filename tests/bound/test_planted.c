/* The whole engine never passes a planted plan's cost, nor calls its query infeasible. */
#include "tests/bound/planted.h"

/* The share of the gap between the first bound and the plan's cost that the engine closes. */
static double bound_share(const planted *p, int seed, bool plan_known) {
    const double cost = p->cost;
    trial t;
    /* A dearer incumbent leaves the bound room to go wrong. */
    trial_begin(&t, p->world, &p->query, plan_known ? 1.2 * cost + 1e-3 : INFINITY, 1);
    const double first = t.run.lower_bound;
    const bv_status status = trial_work(&t, seed < 12 ? 60000 : 250000, 5000);
    const double bound = t.run.lower_bound;
    CHECK_THAT(status == BV_OK && bound <= cost * (1 + 2e-4), "seed %d: %g is above %g; %s %s",
               seed, bound, cost, t.run.reason, t.run.task.fault->why);
    trial_end(&t);
    return (bound - first) / (cost - first);
}

int main(void) {
    static planted p;
    const int count = rounds(12);
    int close = 0;
    for (int seed = 0; seed < count; seed++) {
        plant(&p, (uint64_t)seed);
        close += bound_share(&p, seed, true) > 0.3;
        bound_share(&p, seed, false);
        uproot(&p);
    }
    /* This plan grazes so many voxels that a coarse quadrature misprices its clearance. */
    plant(&p, 1000414);
    uproot(&p);
    printf("%d of %d bounds closed 30%% of their gap\n", close, count);
    CHECK(4 * close >= count);
    return 0;
}
