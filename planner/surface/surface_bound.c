#include "planner/surface/surface_bound.h"

/* Tuning: a level sets out to close this share of the gap. The less it must prove, the fewer sites
 * and cells it needs. The first proves all that it can, so that most sites drop out. */
#define AMBITION 0.5

/* Tuning: how far above the least bound a pass examines sites. */
#define BAR_GROWTH 1.3

/* Tuning: the first level's cells, and how much smaller each later level's are along an edge. */
#define FIRST_CELLS 2e4
#define REFINEMENT 1.7

/* mm: finer cells would lose more to BV_SITE_TOLERANCE than they gain. */
#define FINEST_CELL 0.02

/* In nanoseconds, roughly. */
enum {
    WORK_PER_NODE = 500,
    WORK_PER_STEP = 200000,
    WORK_PER_LOOK = 3,
    WORK_PER_VALUE = 60,
    WORK_PER_MEASURE = 2500,
    WORK_PER_EXAMINATION = 5000
};

/* Passes take at most about one part in this many of the work. */
enum { PASS_RARITY = 6 };

static void begin_pass(bv_surface_bound *bound) {
    bound->is_passing = true;
    bound->next_site = 0;
    bound->least = INFINITY;
    bound->work_since_pass = 0;
}

void bv_surface_bound_init(bv_surface_bound *bound) {
    *bound = (bv_surface_bound){0};
    begin_pass(bound);
}

void bv_surface_bound_destroy(bv_surface_bound *bound) {
    bv_potential_destroy(&bound->potential);
    bv_goal_edge_destroy(&bound->examiner.edge);
}

static void take_potential(const bv_potential *potential, const bv_sites *sites, size_t site) {
    const bv_task *task = potential->nodes.corridor.task;
    bv_site *known = &sites->items[site];
    const bv_vec position = bv_site_position(sites, site);
    /* A positive bound shows that the site is not in the goal. */
    if (known->lower_bound == 0 && bv_goal_distance(&task->query.goal, position, NULL) <= 1e-3)
        return;
    double value = bv_potential_at(potential, position);
    if (!isfinite(potential->nodes.corridor.limit))
        value = value > task->length + 1e-6 ? INFINITY : value * task->world->cost.floor;
    known->lower_bound = bv_max(known->lower_bound, bv_min(value, potential->nodes.corridor.limit));
}

static bool is_refuting(const bv_potential *potential) {
    return !isfinite(potential->nodes.corridor.limit);
}

/* Once there is a plan, only an entry map cares which sites have none. */
static bool is_level_over(const bv_potential *potential, const bv_run *run) {
    return bv_potential_is_whole(potential) ||
           (is_refuting(potential)
                ? isfinite(run->best.cost) && !run->settings.entry_map
                : bv_potential_level(potential) >= BV_OVERSHOOT * run->best.cost);
}

static bv_status end_pass(bv_surface_bound *bound, const bv_sites *sites, bv_run *run) {
    bound->is_passing = false;
    if (bound->least == INFINITY) {
        bv_refute_surface(bound, sites, run);
        return BV_OK;
    }
    /* Sites over the bar went unexamined, so a higher one may raise the bound at once. */
    const double least = bound->least;
    if (bound->examiner.edge.cover && least > bound->bar) {
        bound->bar = BAR_GROWTH * least;
        begin_pass(bound);
        return bv_run_raise_bound(run, least);
    }
    if (bound->potential.nodes.table && is_level_over(&bound->potential, run))
        bv_potential_destroy(&bound->potential);
    return bv_run_raise_bound(run, bound->least);
}

/* Only a site that would lower the least bound is worth the next, dearer proof. */
static void prove_more(bv_surface_bound *bound, bv_sites *sites, const bv_task *task,
                       size_t *work) {
    const bv_site *site = &sites->items[bound->next_site];
    while (site->stage < BV_SITE_WEIGHED && site->lower_bound < bound->least &&
           site->lower_bound <= bound->bar) {
        if (site->stage == BV_SITE_LISTED) {
            bv_measure_site(&bound->examiner, task, sites, bound->next_site);
            *work += WORK_PER_MEASURE;
        } else if (site->stage == BV_SITE_MEASURED) {
            bv_examine_site(&bound->examiner, task, sites, bound->next_site);
            *work += WORK_PER_EXAMINATION;
        } else {
            bv_weigh_cone(task, sites, bound->next_site, work);
        }
    }
}

static bv_status pass(bv_surface_bound *bound, bv_sites *sites, bv_run *run, size_t *work) {
    const bv_potential *potential = &bound->potential;
    for (; bound->next_site < sites->count && *work < WORK_PER_STEP; bound->next_site++) {
        const bv_site *site = &sites->items[bound->next_site];
        *work += WORK_PER_LOOK;
        if (potential->nodes.table && site->lower_bound < potential->nodes.corridor.limit &&
            bv_task_status(&run->task) == BV_OK) {
            take_potential(potential, sites, bound->next_site);
            *work += WORK_PER_VALUE;
        }
        if (bound->examiner.edge.cover)
            prove_more(bound, sites, &run->task, work);
        bound->least = bv_min(bound->least, site->lower_bound);
    }
    return bound->next_site == sites->count ? end_pass(bound, sites, run) : BV_OK;
}

/* The cost that the next level sets out to prove, or INFINITY if it is to refute sites. */
static double next_limit(const bv_surface_bound *bound, const bv_run *run) {
    const double best = run->best.cost;
    if (run->settings.entry_map)
        return bound->by_length.count <= bound->by_cost.count ? INFINITY : best;
    return bound->by_cost.count == 0 ? best
                                     : run->lower_bound + AMBITION * (best - run->lower_bound);
}

static bv_status begin_level(bv_surface_bound *bound, const bv_sites *sites, bv_run *run,
                             size_t *work) {
    const double limit = next_limit(bound, run);
    const bv_starts starts = {bv_enclose_sites(sites, limit, &bound->live_count), bv_sites_may_meet,
                              sites};
    *work += 8 * sites->count;
    if (bound->live_count == 0) {
        bound->is_finished = limit >= run->best.cost;
        begin_pass(bound);
        return BV_OK;
    }
    bv_corridor corridor = bv_corridor_of(&run->task, starts, &bound->examiner.edge, limit);
    bv_levels *levels = isfinite(limit) ? &bound->by_cost : &bound->by_length;
    const double coarsest = bv_corridor_cell_size(&corridor, FIRST_CELLS);
    levels->cell_size =
        levels->count == 0 ? coarsest : bv_min(levels->cell_size / REFINEMENT, coarsest);
    bound->is_finished =
        levels->cell_size < FINEST_CELL || !bv_corridor_cut(&corridor, levels->cell_size);
    /* Cells follow a map's voxels, so two sizes may give one grid. */
    if (bound->is_finished || corridor.cell.radius == levels->cell_radius)
        return BV_OK;
    levels->cell_radius = corridor.cell.radius;
    levels->count++;
    return bv_potential_init(&bound->potential, &corridor, run->ledger);
}

static bv_status advance_level(bv_surface_bound *bound, const bv_sites *sites, bv_run *run,
                               size_t *work) {
    bv_potential *potential = &bound->potential;
    const bv_status status = bv_potential_advance(potential, work);
    bound->work_since_pass += *work;
    const size_t pass_work = sites->count * WORK_PER_LOOK + bound->live_count * WORK_PER_VALUE;
    const bool has_news = !is_refuting(potential) &&
                          bv_potential_level(potential) > run->lower_bound &&
                          bound->work_since_pass > PASS_RARITY * pass_work;
    if (status == BV_OK && (has_news || is_level_over(potential, run)))
        begin_pass(bound);
    return status;
}

static bv_status find_edge(bv_surface_bound *bound, const bv_run *run, size_t *work) {
    bv_goal_edge *edge = &bound->examiner.edge;
    const bv_status status = bv_goal_edge_advance(edge, &run->task.query.goal, run->ledger, work);
    if (status == BV_OK && edge->cover)
        begin_pass(bound);
    return status;
}

bv_status bv_surface_bound_advance(bv_surface_bound *bound, bv_sites *sites, bv_run *run) {
    size_t work = 0;
    const bv_status status = bound->is_passing             ? pass(bound, sites, run, &work)
                             : !bound->examiner.edge.cover ? find_edge(bound, run, &work)
                             : bound->potential.nodes.table
                                 ? advance_level(bound, sites, run, &work)
                                 : begin_level(bound, sites, run, &work);
    run->nodes += 1 + work / WORK_PER_NODE;
    if (status != BV_OK) {
        bv_potential_destroy(&bound->potential);
        bound->is_finished = true;
    }
    return status;
}
