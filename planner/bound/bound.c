/* The engine. It floods if a plan may loop, gathers the obstacle voxels, and then runs the rounds
 * that policy.c asks for, one level after another. Where the lattice cannot follow the cheapest
 * plans, a bound that ignores curvature shares the work or takes it over. */
#include "planner/bound/bound.h"

#include "planner/bound/flood.h"
#include "planner/bound/lattice/pass.h"
#include "planner/bound/policy.h"
#include "planner/bound/relaxed_path.h"
#include "planner/bound/unsteered.h"

enum { WORK_PER_NODE = 400 };

typedef enum stage { FLOODING, GATHERING, RESTING, REFINING, UNSTEERED, FINISHED, FULL } stage;

struct bv_bound {
    bv_run *run;
    stage stage;
    bool has_frame;
    bv_goal_frame frame;
    bv_flood flood;
    bv_obstacle_voxels voxels;

    bv_pass pass;
    bv_relaxed_path route;
    size_t spare_work;
    bv_policy policy;

    bv_unsteered unsteered;
    bool is_escaping; /* whether the last level's cheapest path left the lattice */
};

bv_status bv_bound_create(bv_run *run, bv_bound **bound) {
    bv_status status = BV_OK;
    bv_bound *b = *bound = bv_allocate_zeroed(run->ledger, 1, sizeof *b, &status);
    if (!b)
        return status;
    b->run = run;
    b->has_frame = bv_goal_frame_init(&b->frame, &run->task, INFINITY);
    b->stage = b->has_frame && !b->frame.may_escape ? GATHERING : FLOODING;
    b->policy = bv_policy_begin(run, &b->frame);
    b->pass.task = &run->task;
    b->pass.frame = &b->frame;
    b->pass.voxels = &b->voxels;
    b->pass.kernels = bv_bound_kernels_select(run->settings.portable);
    b->pass.pages.ledger = run->ledger;
    return BV_OK;
}

static void end_round(bv_bound *b, stage next) {
    bv_pass_end_round(&b->pass);
    if (next != RESTING)
        bv_page_pool_empty(&b->pass.pages);
    b->stage = next;
}

void bv_bound_destroy(bv_bound *bound) {
    if (!bound)
        return;
    end_round(bound, FINISHED);
    bv_flood_release(&bound->flood);
    bv_unsteered_release(&bound->unsteered);
    bv_obstacle_voxels_destroy(&bound->voxels);
    bv_release(bound);
}

bool bv_bound_finished(const bv_bound *bound) {
    return bound->stage == FINISHED;
}

size_t bv_bound_take_route(bv_bound *bound, bv_vec *points, size_t capacity) {
    const bv_relaxed_path *route = &bound->route;
    const size_t count = !route->is_new ? 0 : route->count < capacity ? route->count : capacity;
    for (size_t i = 0; i < count; i++)
        points[i] = route->points[count > 1 ? i * (route->count - 1) / (count - 1) : 0];
    bound->route.is_new = false;
    return count;
}

static void refute(bv_bound *b, const bv_culprits *culprits, const char *how) {
    char names[BV_CULPRITS_TEXT];
    bv_culprits_text(culprits, b->run->task.world, names);
    if (culprits->count)
        bv_run_refute(b->run, "%s %s", how, names);
    else
        bv_run_refute(b->run, "the goal is out of the needle's reach: its least radius, length and "
                              "turn limit allow no free curve that gets there");
    end_round(b, FINISHED);
}

/* Where the way is closed broadly, the last route is coarse, or there never was one. */
static void refute_by_lattice(bv_bound *b) {
    const bv_culprits last = bv_relaxed_path_culprits(&b->route, &b->run->task),
                      direct = bv_direct_culprits(&b->run->task);
    if (last.count > 0 && (b->route.is_telling || direct.count == 0)) {
        bv_run_keep_blocked_route(b->run, b->route.points, b->route.count);
        refute(b, &last,
               "every way that the needle can take is closed; the last to close is blocked by");
    } else {
        refute(b, &direct,
               "every way that the needle can take is closed; the most direct is blocked by");
    }
}

static bv_status flood(bv_bound *b, size_t *work) {
    const bool wanted = !isfinite(b->run->best.cost);
    const bv_status status =
        wanted ? bv_flood_step(&b->flood, &b->run->task, b->run->ledger, work) : BV_OK;
    if (b->flood.verdict == BV_SEALED) {
        refute(b, &b->flood.culprits, "the goal is sealed off from the start by");
    } else if (b->flood.verdict == BV_LEAKS || !wanted) {
        bv_flood_release(&b->flood);
        b->stage = b->has_frame ? GATHERING : UNSTEERED;
    }
    return status == BV_OVER_BUDGET ? BV_OK : status;
}

/* A lattice that has no spacing of planes for its goal has never had a level. */
static stage after_lattice(const bv_bound *b) {
    const bool is_short = b->is_escaping || b->policy.round.spacing == 0;
    return is_short && !b->unsteered.is_finished ? UNSTEERED : FINISHED;
}

static bv_status begin_round(bv_bound *b, size_t *work) {
    const bv_run *run = b->run;
    bv_pass *pass = &b->pass;
    if (!bv_policy_next_round(&b->policy)) {
        end_round(b, after_lattice(b));
        return BV_OK;
    }
    b->stage = REFINING;
    const bv_status status = bv_pass_begin_round(pass, b->policy.round);
    if (status != BV_OK)
        return status;
    if (run->best.count > 0)
        bv_witness_follow(&pass->witness, &run->task, &b->frame, pass->level, b->policy.round.scale,
                          run->best.arcs, run->best.count);
    *work += 20000 + 3000 * (size_t)pass->witness.segments;
    return bv_pass_begin_level(pass, b->policy.limit);
}

/* Ends a round that memory could not hold. */
static void retreat(bv_bound *b) {
    const bool may_go_on = bv_policy_retreat(&b->policy);
    end_round(b, b->stage == GATHERING || !may_go_on ? FULL : RESTING);
    bv_page_pool_empty(&b->pass.pages);
}

static bv_status go_on(bv_bound *b) {
    const bv_next_level next = bv_policy_next_level(&b->policy, &b->pass);
    if (next == BV_REFINE)
        return bv_pass_begin_level(&b->pass, b->policy.limit);
    if (next == BV_OUT_OF_MEMORY)
        return BV_OVER_BUDGET;
    end_round(b, next == BV_LAST_ROUND ? after_lattice(b) : RESTING);
    return BV_OK;
}

/* Withdraws the bound, and fails the run. */
static bv_status recant(bv_bound *b) {
    bv_run *run = b->run;
    run->lower_bound = 0;
    run->bound_history.count = 0;
    bv_task_fail(
        &run->task, BV_BROKEN_INVARIANT,
        "the lower bound overcharges a part of a valid plan: a callback's stated constants "
        "are false, or this is a bug in Bevel");
    return bv_task_status(&run->task);
}

static bv_status refine(bv_bound *b, size_t *work) {
    bv_run *run = b->run;
    bv_pass *pass = &b->pass;
    const bv_status status =
        bv_pass_step(pass, run->task.world->thread_safe ? run->pool : NULL, work);
    if (status != BV_OK)
        return status;
    if (pass->contradicted)
        return recant(b);
    if (b->policy.refuting && pass->proved >= pass->limit) {
        refute_by_lattice(b);
        return BV_OK;
    }
    const double bound =
        pass->proved / pass->raster.scale * (b->policy.refuting ? b->frame.base_cost : 1);
    return bv_run_raise_bound(run, bound * (1 - 1e-9));
}

static bv_status end_level(bv_bound *b) {
    b->is_escaping = bv_relaxed_path_trace(&b->route, &b->pass) == BV_PATH_ESCAPES;
    return go_on(b);
}

/* It gets half of the work while escapes hold the lattice down. */
static bool is_unsteered_due(const bv_bound *b) {
    return b->is_escaping && !b->unsteered.is_finished &&
           2 * (b->unsteered.work / WORK_PER_NODE) < b->policy.nodes;
}

static bv_status step(bv_bound *b, size_t *work) {
    bv_run *run = b->run;
    if (b->stage == FLOODING)
        return flood(b, work);
    if (b->stage == UNSTEERED || is_unsteered_due(b)) {
        const bv_status status = bv_unsteered_step(&b->unsteered, run, work);
        b->stage = b->stage == UNSTEERED && b->unsteered.is_finished ? FINISHED : b->stage;
        return status;
    }
    if (b->stage == GATHERING && !bv_obstacle_voxels_are_gathered(&b->voxels, &run->task))
        return bv_obstacle_voxels_gather(&b->voxels, &run->task, &b->frame, run->ledger, work);
    if (b->stage != REFINING || (b->policy.refuting && isfinite(run->best.cost))) {
        end_round(b, RESTING);
        return begin_round(b, work);
    }
    if (!b->pass.done)
        return refine(b, work);
    *work += 100000;
    return end_level(b);
}

bv_status bv_bound_advance(bv_bound *bound, uint64_t quota) {
    bv_run *run = bound->run;
    bool may_work = run->stopped == BV_RUNNING && run->lower_bound < INFINITY;
    for (uint64_t spent = 0; may_work && spent < quota && bound->stage < FINISHED;) {
        const bv_status status = step(bound, &bound->spare_work);
        if (status == BV_OVER_BUDGET) {
            retreat(bound);
        } else if (status != BV_OK) {
            end_round(bound, bound->stage == REFINING ? RESTING : bound->stage);
            return status;
        }
        const uint64_t nodes = bound->spare_work / WORK_PER_NODE;
        bound->spare_work %= WORK_PER_NODE;
        spent += nodes;
        bound->policy.nodes += nodes;
        may_work = bv_run_spend(run, nodes);
    }
    return bound->stage == FULL ? BV_OVER_BUDGET : bv_task_status(&run->task);
}
