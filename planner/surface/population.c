#include "planner/surface/population.h"

#include "planner/task/cost.h"

enum {
    FIRST_SIZE = 24, /* members in the first round; each later one has twice as many */
    DRAWS = 12,      /* each member is the fittest of this many random ones */
    JOBS = 8,        /* members worked on between two looks at the clock */
    EVALUATIONS_PER_JOB = 24,
    FINALISTS = 3,
    KIN_EVERY = 6, /* one member in this many begins near the champion */
    NODES_PER_DRAW = 10,
    NODES_PER_EVALUATION = 2
};

/* A stage's penalty is the share of a plan's cost that a mm of violation adds. It starts low, so
 * that a route can slide out of an obstacle, and ends high, so that the optimiser can finish. */
static const struct stage {
    int evaluations;
    double penalty;
    double spacing; /* in the cost's own sampling steps */
    bv_mutation mutation;
} STAGES[] = {{0, 0.3, 2, {1, 8, false}},
              {24, 0.3, 2, {0.4, 4, false}},
              {72, 0.5, 2, {0.2, 3, false}},
              {216, 1, 1.2, {0.08, 2, false}},
              {648, 3, 1.2, {0.02, 1.5, false}}};

enum { STAGE_COUNT = sizeof STAGES / sizeof *STAGES };

/* mm: members closer than this are in one basin. */
#define SAME_BASIN 1.0

/* mm between samples, at the most: an obstacle is hardly thinner. */
#define WIDEST_SPACING 1.5

typedef struct batch {
    bv_population *population;
    const bv_run *run;
} batch;

bool bv_population_has_finalists(const bv_population *population) {
    return population->stage == STAGE_COUNT && population->next < population->count;
}

/* A tournament, of a random size, among the sites' lower bounds. */
static size_t choose_site(const bv_sites *sites, double limit, uint64_t *random) {
    enum { MOST_TRIES = 256 };
    const double share = bv_random_share(random);
    int contestants = 1 + (int)(16 * share * share * share);
    size_t best = SIZE_MAX, site = 0;
    for (int tries = 0; tries < MOST_TRIES && contestants > 0; tries++) {
        site = (size_t)(bv_random_share(random) * (double)sites->count);
        const double bound = sites->items[site].lower_bound;
        contestants -= bound < limit;
        if (bound < (best == SIZE_MAX ? limit : sites->items[best].lower_bound))
            best = site;
    }
    return best == SIZE_MAX ? site : best;
}

static void draw_member(const batch *work, size_t index) {
    const bv_population *population = work->population;
    const bv_environment *environment = &population->environment;
    bv_individual *member = &work->population->members[index];
    uint64_t random = ((uint64_t)population->round << 32 | index) * 0xD1342543DE82EF95ULL;
    const bool is_kin = population->has_champion && index % KIN_EVERY == 0;
    *member = (bv_individual){.cost = INFINITY};
    for (int draw = 0; draw < DRAWS && !bv_run_is_late(work->run); draw++) {
        bv_individual drawn = population->champion;
        const size_t site = choose_site(environment->sites, work->run->best.cost, &random);
        drawn.random = random;
        if (!is_kin)
            bv_randomise(environment, site, &drawn);
        for (int change = 0; is_kin && index > 0 && change < 4; change++)
            bv_mutate(environment, &STAGES[0].mutation, &drawn);
        random = drawn.random;
        if (bv_evaluate(environment, &drawn, bv_fitness(environment, member)))
            *member = drawn;
    }
}

static void work_on_member(void *context, size_t job, int worker) {
    (void)worker;
    const batch *work = context;
    bv_population *population = work->population;
    bv_individual *member = &population->members[population->next + job];
    if (population->stage == 0) {
        draw_member(work, population->next + job);
        return;
    }
    /* The last stage may have sampled it differently. */
    if (population->evaluations == 0 && !bv_evaluate(&population->environment, member, INFINITY))
        member->cost = INFINITY;
    bv_evolve(&population->environment, &STAGES[population->stage].mutation, work->run,
              EVALUATIONS_PER_JOB, member);
}

static void sort_by_fitness(bv_population *population) {
    bv_individual *members = population->members;
    const bv_environment *environment = &population->environment;
    for (size_t sorted = 1; sorted < population->count; sorted++) {
        const bv_individual member = members[sorted];
        size_t place = sorted;
        for (; place > 0 &&
               bv_fitness(environment, &members[place - 1]) > bv_fitness(environment, &member);
             place--)
            members[place] = members[place - 1];
        members[place] = member;
    }
}

/* Keeps the fittest member of each basin, up to `wanted` of them. */
static void select_members(bv_population *population, size_t wanted) {
    bv_individual *members = population->members;
    sort_by_fitness(population);
    size_t kept = 0;
    for (size_t m = 0; m < population->count && kept < wanted && members[m].cost < INFINITY; m++) {
        size_t other = 0;
        while (other < kept && bv_individuals_apart(population->environment.sites, &members[other],
                                                    &members[m]) > SAME_BASIN)
            other++;
        if (other == kept)
            members[kept++] = members[m];
    }
    population->count = kept;
}

static void begin_stage(bv_population *population, const bv_run *run, int stage) {
    population->stage = stage;
    population->next = 0;
    population->evaluations = 0;
    if (stage == STAGE_COUNT)
        return;
    const double step =
        bv_cost_is_uniform(&run->task) ? WIDEST_SPACING / 2 : bv_cost_spacing(&run->task);
    population->environment.spacing = bv_min(STAGES[stage].spacing * step, WIDEST_SPACING);
    population->environment.penalty = STAGES[stage].penalty * population->typical_cost;
}

/* Without a plan, the penalty grows from round to round until validity outweighs any cost. */
static void begin_round(bv_population *population, const bv_sites *sites, const bv_run *run) {
    const int doublings = population->round < 4 ? population->round : 4;
    const double guess = bv_max(run->task.world->cost.floor, 1e-3) * run->task.length;
    population->typical_cost = run->best.cost < INFINITY
                                   ? bv_max(run->best.cost, 1e-9)
                                   : guess * (2 << 2 * (population->round % 8));
    population->round++;
    population->count = (size_t)bv_min(FIRST_SIZE << doublings, BV_MOST_INDIVIDUALS);
    population->environment = (bv_environment){.task = &run->task, .sites = sites};
    begin_stage(population, run, 0);
}

static void end_pass(bv_population *population, const bv_run *run) {
    population->next = 0;
    population->evaluations += EVALUATIONS_PER_JOB;
    if (population->evaluations < STAGES[population->stage].evaluations)
        return;
    const size_t third = population->count / 3 > FINALISTS ? population->count / 3 : FINALISTS;
    select_members(population, population->stage == 0                 ? population->count
                               : population->stage == STAGE_COUNT - 1 ? FINALISTS
                                                                      : third);
    begin_stage(population, run, population->count > 0 ? population->stage + 1 : STAGE_COUNT);
}

bv_status bv_population_advance(bv_population *population, const bv_sites *sites, bv_run *run) {
    if (population->round == 0 || population->stage == STAGE_COUNT)
        begin_round(population, sites, run);
    const size_t left = population->count - population->next, jobs = left < JOBS ? left : JOBS;
    batch work = {population, run};
    const bv_status status = bv_pool_for(run->pool, jobs, work_on_member, &work);
    if (status != BV_OK)
        return status;
    run->nodes += jobs * (population->stage == 0 ? DRAWS * NODES_PER_DRAW
                                                 : EVALUATIONS_PER_JOB * NODES_PER_EVALUATION);
    population->next += jobs;
    if (population->next == population->count)
        end_pass(population, run);
    return BV_OK;
}
