#include "planner/surface/coverage.h"

enum {
    GROUP = 32, /* sites that follow each other in the list lie close together */
    JOBS = 4,
    DRAWS = 4,
    FIRST_EVALUATIONS = 24, /* in the first lap; later laps add as many each time */
    MOST_EVALUATIONS = 240,
    EXAMINATIONS_PER_STEP = 48,
    LOOKS_PER_STEP = 4096,
    NODES_PER_EXAMINATION = 10,
    NODES_PER_EVALUATION = 2,
    NODES_PER_CERTIFICATION = 100
};

/* A prime above any number of sites: stepping by it visits them all, spread over the surface. */
#define STRIDE 2654435761ULL

/* No optimiser follows, so samples are close, violations are dear, and clearance is spared for the
 * curve between the samples. In mm, and as a share of a plan's cost for each mm. */
#define SPACING 1.0
#define SPARE 0.08
#define PENALTY 6.0

static const bv_mutation MUTATION = {0.1, 3, true};

typedef struct visit {
    const bv_coverage *coverage;
    const bv_run *run;
    bv_environment environment;
    int evaluations;
    bv_individual individuals[JOBS];
} visit;

void bv_coverage_destroy(bv_coverage *coverage) {
    bv_release(coverage->elites);
    *coverage = (bv_coverage){0};
}

/* Begins from the elites round the site, or at random, whichever is fitter. */
static void visit_site(void *context, size_t job, int worker) {
    (void)worker;
    visit *v = context;
    const bv_environment *environment = &v->environment;
    bv_individual *best = &v->individuals[job];
    const size_t site = best->site, groups = (environment->sites->count - 1) / GROUP + 1;
    for (size_t draw = 0; draw < 3 + DRAWS; draw++) {
        const size_t group = (site / GROUP + groups + draw - 1) % groups;
        bv_individual drawn = v->coverage->elites[group];
        drawn.site = site;
        drawn.random = best->random;
        if (draw >= 3 || drawn.stretch == 0)
            bv_randomise(environment, site, &drawn);
        best->random = drawn.random;
        if (bv_evaluate(environment, &drawn, bv_fitness(environment, best)))
            *best = drawn;
    }
    if (best->cost < INFINITY)
        bv_evolve(environment, &MUTATION, v->run, v->evaluations, best);
}

static bv_status record(bv_coverage *coverage, const visit *v, const bv_individual *individual,
                        bv_finisher *finisher) {
    const bv_environment *environment = &v->environment;
    bv_individual *elite = &coverage->elites[individual->site / GROUP];
    bv_site *site = &environment->sites->items[individual->site];
    if (individual->cost == INFINITY)
        return BV_OK;
    if (elite->stretch == 0 || bv_fitness(environment, individual) < bv_fitness(environment, elite))
        *elite = *individual;
    if (individual->violation > SPARE || individual->cost >= site->cost)
        return BV_OK;
    bv_path path;
    bv_arc arcs[BV_MAX_PATH];
    const bv_pose start = bv_individual_path(environment, individual, &path);
    const size_t count = bv_path_to_arcs(&path, environment->task->curvature, arcs);
    double cost = INFINITY;
    const bv_status status = bv_offer_from(finisher, &start, arcs, count, &cost);
    finisher->whole->nodes += NODES_PER_CERTIFICATION;
    site->cost = bv_min(site->cost, cost);
    return status;
}

static bv_status visit_some(bv_coverage *coverage, bv_sites *sites, bv_examiner *examiner,
                            bv_finisher *finisher) {
    bv_run *run = finisher->whole;
    const double typical = run->best.cost < INFINITY
                               ? run->best.cost
                               : 10 * run->task.world->cost.floor * run->task.length;
    const uint64_t lap = coverage->visits / sites->count;
    visit v = {coverage,
               run,
               {&run->task, sites, SPACING, PENALTY * bv_max(typical, 1e-9), SPARE},
               .evaluations =
                   (int)bv_min(FIRST_EVALUATIONS * (1.0 + (double)lap), MOST_EVALUATIONS)};
    size_t jobs = 0, examined = 0;
    for (int looks = 0; looks < LOOKS_PER_STEP && jobs < JOBS && examined < EXAMINATIONS_PER_STEP;
         looks++) {
        const size_t site = coverage->visits % sites->count * STRIDE % sites->count;
        const uint64_t random = ++coverage->visits * 0xD1342543DE82EF95ULL;
        const bv_site *known = &sites->items[site];
        if (known->lower_bound < INFINITY && known->stage < BV_SITE_EXAMINED) {
            bv_examine_site(examiner, &run->task, sites, site);
            examined++;
        }
        if (known->lower_bound < INFINITY)
            v.individuals[jobs++] =
                (bv_individual){.site = site, .cost = INFINITY, .random = random};
    }
    bv_status status = bv_pool_for(run->pool, jobs, visit_site, &v);
    run->nodes += 1 + examined * NODES_PER_EXAMINATION +
                  jobs * (uint64_t)(v.evaluations + 3 + DRAWS) * NODES_PER_EVALUATION;
    for (size_t job = 0; job < jobs && status == BV_OK; job++)
        status = record(coverage, &v, &v.individuals[job], finisher);
    return status;
}

bv_status bv_coverage_advance(bv_coverage *coverage, bv_sites *sites, bv_examiner *examiner,
                              bv_finisher *finisher) {
    bv_run *run = finisher->whole;
    bv_status status = BV_OK;
    if (!coverage->elites)
        coverage->elites = bv_allocate_zeroed(run->ledger, sites->count / GROUP + 1,
                                              sizeof *coverage->elites, &status);
    else
        status = visit_some(coverage, sites, examiner, finisher);
    return status;
}
