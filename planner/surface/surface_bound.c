#include "planner/surface/surface_bound.h"

/* Tuning: a level ends at this multiple of the least bound, as it is too coarse to drop sites. */
#define ENOUGH 1.7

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
    *bound = (bv_surface_bound){.potential.last_obstacle = -1};
    begin_pass(bound);
}

void bv_surface_bound_destroy(bv_surface_bound *bound) {
    bv_potential_destroy(&bound->potential);
    bv_goal_edge_destroy(&bound->examiner.edge);
}

static void take_potential(const bv_potential *potential, const bv_sites *sites, size_t site) {
    const bv_task *task = potential->corridor.task;
    bv_site *known = &sites->items[site];
    const bv_vec position = bv_site_position(sites, site);
    /* A positive bound shows that the site is not in the goal. */
    if (known->lower_bound == 0 && bv_goal_distance(&task->query.goal, position, NULL) <= 1e-3)
        return;
    double value = bv_potential_at(potential, position);
    if (!isfinite(potential->corridor.limit))
        value = value > task->length + 1e-6 ? INFINITY : value * task->world->cost.floor;
    known->lower_bound = bv_max(known->lower_bound, bv_min(value, potential->corridor.limit));
}

static bool is_level_over(const bv_surface_bound *bound, const bv_run *run) {
    const bv_potential *potential = &bound->potential;
    if (bound->is_refuting)
        return potential->level == BV_FULL_POTENTIAL || isfinite(run->best.cost);
    return bv_potential_level(potential) >= BV_OVERSHOOT * run->best.cost ||
           potential->level == BV_FULL_POTENTIAL;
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
    const bool is_enough = !bound->is_refuting && !run->settings.entry_map &&
                           bv_potential_level(&bound->potential) > ENOUGH * bound->least;
    if (bound->potential.table && (is_enough || is_level_over(bound, run)))
        bv_potential_destroy(&bound->potential);
    return bv_run_raise_bound(run, bound->least);
}

/* Only a site that would lower the least bound is worth examining. */
static bv_status pass(bv_surface_bound *bound, bv_sites *sites, bv_run *run, size_t *work) {
    const bv_potential *potential = &bound->potential;
    for (; bound->next_site < sites->count && *work < WORK_PER_STEP; bound->next_site++) {
        const bv_site *site = &sites->items[bound->next_site];
        *work += WORK_PER_LOOK;
        if (potential->table && site->lower_bound < potential->corridor.limit &&
            bv_task_status(&run->task) == BV_OK) {
            take_potential(potential, sites, bound->next_site);
            *work += WORK_PER_VALUE;
        }
        const bool has_edge = bound->examiner.edge.cover != NULL;
        if (has_edge && !site->measured && site->lower_bound <= bv_min(bound->bar, bound->least)) {
            bv_measure_site(&bound->examiner, &run->task, sites, bound->next_site);
            *work += WORK_PER_MEASURE;
        }
        if (has_edge && !site->examined && site->lower_bound < bound->least &&
            site->lower_bound <= bound->bar) {
            bv_examine_site(&bound->examiner, &run->task, sites, bound->next_site);
            *work += WORK_PER_EXAMINATION;
        }
        bound->least = bv_min(bound->least, site->lower_bound);
    }
    return bound->next_site == sites->count ? end_pass(bound, sites, run) : BV_OK;
}

static bv_status begin_level(bv_surface_bound *bound, const bv_sites *sites, bv_run *run,
                             size_t *work) {
    bv_corridor corridor = bv_corridor_of(&run->task, sites, &bound->examiner.edge, run->best.cost);
    *work += 8 * sites->count;
    const bool is_refuting = !isfinite(run->best.cost);
    if (corridor.live_count == 0) {
        bound->is_finished = true;
        begin_pass(bound);
        return BV_OK;
    }
    const double coarsest = bv_corridor_cell_size(&corridor, FIRST_CELLS);
    const bool is_first = bound->cell_size == 0 || is_refuting != bound->is_refuting;
    bound->is_refuting = is_refuting;
    bound->cell_size = is_first ? coarsest : bv_min(bound->cell_size / REFINEMENT, coarsest);
    bound->is_finished =
        bound->cell_size < FINEST_CELL || !bv_corridor_cut(&corridor, bound->cell_size);
    /* Cells follow a map's voxels, so two sizes may give one grid. */
    if (!is_first && corridor.cell.radius == bound->cell_radius)
        return BV_OK;
    bound->cell_radius = corridor.cell.radius;
    return bound->is_finished ? BV_OK
                              : bv_potential_init(&bound->potential, &corridor, run->ledger);
}

static bv_status advance_level(bv_surface_bound *bound, const bv_sites *sites, bv_run *run,
                               size_t *work) {
    bv_potential *potential = &bound->potential;
    const bv_status status = bv_potential_advance(potential, run->ledger, work);
    bound->work_since_pass += *work;
    const size_t pass_work =
        sites->count * WORK_PER_LOOK + potential->corridor.live_count * WORK_PER_VALUE;
    const bool has_news = !bound->is_refuting && bv_potential_level(potential) > run->lower_bound &&
                          bound->work_since_pass > PASS_RARITY * pass_work;
    if (status == BV_OK && (has_news || is_level_over(bound, run)))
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
                             : bound->potential.table      ? advance_level(bound, sites, run, &work)
                                                           : begin_level(bound, sites, run, &work);
    run->nodes += 1 + work / WORK_PER_NODE;
    if (status != BV_OK) {
        bv_potential_destroy(&bound->potential);
        bound->is_finished = true;
    }
    return status;
}
