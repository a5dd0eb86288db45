/* The loop: take a batch from OPEN, examine it on every thread, commit it, offer its plans.
 *
 * Committing and taking are serial. So while a large batch is examined, one thread commits the
 * batch before it and takes the batch after it. A single thread does the same, in the same order.
 */
#include "planner/search/invariants.h"
#include "planner/search/room.h"
#include "planner/search/state.h"
#include "planner/task/cost.h"

/* A batch is a fixed fraction of the nodes so far, so it disturbs the order of pops little, and the
 * first plan waits for no batch to fill. */
enum { NODES_PER_BATCH_ITEM = 64, MOST_SHARES = 48, OVERLAPPED_SHARES = 4 };

/* Shares for each thread between two looks at the clock. */
enum { SLICE_SHARES = 24 };

static bool has_callbacks(const bv_world *world) {
    for (size_t i = 0; i < world->cost.term_count; i++)
        if (world->cost.terms[i].kind != BV_COST_MAP)
            return true;
    return world->custom_count > 0;
}

bv_status bv_rcs_create(bv_run *run, bv_rcs **search) {
    const bv_task *task = &run->task;
    bv_status status = BV_OK;
    bv_rcs *made = *search = bv_allocate_zeroed(run->ledger, 1, sizeof *made, &status);
    if (!made)
        return status;
    const bv_resolution resolution = bv_resolution_of(task->world, &task->query, &run->settings);
    made->run = run;
    made->policy = bv_policy_of(task->world, &task->query, &run->settings, &resolution);
    made->has_callbacks = has_callbacks(task->world);
    made->open.window.look_ahead = made->policy.first_look_ahead;
    made->best = INFINITY;
    made->current = &made->batches[0];
    made->previous = &made->batches[1];
    made->cubes = bv_cubes_for(task->start.position, resolution.d_sim, 0.382);
    status = bv_motions_init(&made->motions, &resolution, task->radius, run->ledger);
    if (status == BV_OK && run->settings.check_invariants)
        status = bv_checker_create(made, &made->checker);
    if (status != BV_OK) {
        bv_rcs_destroy(made);
        *search = NULL;
    }
    return status;
}

void bv_rcs_destroy(bv_rcs *search) {
    if (!search)
        return;
    bv_checker_destroy(search->checker);
    bv_motions_destroy(&search->motions);
    bv_store_destroy(&search->store);
    bv_open_destroy(&search->open);
    bv_cells_destroy(&search->closed);
    bv_release(search->batches[0].shares);
    bv_release(search->batches[1].shares);
    bv_release(search->leads.items);
    bv_release(search->leads.arcs);
    bv_release(search);
}

void bv_rcs_certify_costs(bv_rcs *search) {
    search->certifies_costs = true;
}

/* A callback may take a thousand times as long as a look-up in a field. */
static size_t items_per_share(const bv_rcs *search) {
    return search->has_callbacks ? 1 : BV_SHARE_ITEMS;
}

static size_t next_batch_items(const bv_rcs *search) {
    const uint64_t wanted = 1 + search->settled / NODES_PER_BATCH_ITEM;
    const size_t most = MOST_SHARES * items_per_share(search);
    return wanted < most ? wanted : most;
}

/* All the room that a turn can need, so that running out of it loses nothing. */
static bv_status reserve(bv_rcs *search, size_t next_items) {
    bv_ledger *ledger = search->run->ledger;
    bv_batch *batch = search->previous;
    const size_t more = batch->items * BV_MAX_BROOD + 1, per_share = items_per_share(search);
    bv_status status = bv_store_reserve(&search->store, ledger, search->node_count + more);
    if (status == BV_OK)
        status = bv_open_reserve(&search->open, ledger, more);
    if (status == BV_OK && search->policy.dominance.d_sim > 0)
        status = bv_cells_reserve(&search->closed, ledger, batch->items);
    if (status == BV_OK && search->checker)
        status = bv_checker_reserve(search->checker, more);
    BV_MAKE_ROOM(ledger, search->leads.items, search->leads.capacity, batch->items, status);
    /* The last share of broods and the last of nodes may both be short. */
    BV_MAKE_ROOM(ledger, batch->shares, batch->capacity,
                 (next_items + per_share - 2) / per_share + 1, status);
    return status;
}

static void refresh_best(bv_rcs *search) {
    if (search->best == search->run->best.cost)
        return;
    search->best = search->run->best.cost;
    bv_open_widen(&search->open, search->policy.look_ahead);
    bv_report(search, &(bv_event){.kind = BV_EVENT_BEST, .f = search->best, .id = BV_NO_NODE});
}

/* Commits the previous batch, and takes the next into its place. */
static void turn(bv_rcs *search, size_t next_items) {
    if (search->node_count == 0)
        bv_push_root(search);
    bv_commit_batch(search, search->previous);
    if (search->checker)
        bv_check_state(search->checker);
    bv_take_batch(search, search->previous, next_items, items_per_share(search));
}

/* Some shares of the current batch, after one turn or none. */
typedef struct slice {
    bv_rcs *search;
    size_t turns, next_items;
} slice;

static void work_on_slice(void *context, size_t index, int worker) {
    (void)worker;
    const slice *work = context;
    if (index < work->turns) {
        turn(work->search, work->next_items);
        return;
    }
    const bv_batch *batch = work->search->current;
    bv_share *share = &batch->shares[batch->examined + index - work->turns];
    bv_examine_broods(work->search, batch->best, share);
    bv_examine_popped(work->search, batch->best, share);
}

/* A small batch is committed before the next is taken, which keeps the order of pops exact. */
static bool is_time_to_turn(const bv_rcs *search) {
    const size_t shares = search->current->count;
    return search->current->examined == 0 &&
           (shares == 0 || shares >= OVERLAPPED_SHARES || search->previous->count > 0);
}

/* How a batch is sliced changes when the search can stop, never what it finds. */
static bv_status run_slice(bv_rcs *search) {
    bv_batch *batch = search->current;
    if (batch->examined == 0) {
        refresh_best(search);
        batch->best = search->best;
    }
    const slice work = {search, is_time_to_turn(search), next_batch_items(search)};
    bv_status status = work.turns ? reserve(search, work.next_items) : BV_OK;
    if (status != BV_OK)
        return status == BV_UNFINISHED ? BV_OK : status;
    if (work.turns)
        bv_commit_enclosures(search, search->previous);
    const bv_world *world = search->run->task.world;
    bv_pool *pool =
        batch->count >= OVERLAPPED_SHARES && world->thread_safe ? search->run->pool : NULL;
    const size_t most = (size_t)bv_pool_size(pool) * (search->has_callbacks ? 1 : SLICE_SHARES);
    const size_t left = batch->count - batch->examined, count = left < most ? left : most;
    status = bv_pool_for(pool, work.turns + count, work_on_slice, (void *)&work);
    if (status != BV_OK)
        return status;
    batch->examined += count;
    if (batch->examined == batch->count) {
        search->current = search->previous;
        search->previous = batch;
    }
    return BV_OK;
}

/* Midpoint sums may have pruned the cheapest plan, so running out on them proves nothing of the
 * cost. It does prove that there is no plan, if none was found. */
static bool needs_second_pass(const bv_rcs *search) {
    return search->policy.keeps_guarantee && search->policy.orders_by_f &&
           !search->certifies_costs && !bv_cost_is_uniform(&search->run->task) &&
           search->run->best.cost < INFINITY;
}

static void restart_with_certified_costs(bv_rcs *search) {
    search->certifies_costs = true;
    search->node_count = search->closed_count = search->enclosed_count = 0;
    search->open.window.least_rank = 0;
    search->open.exhausted = false;
    bv_cells_destroy(&search->closed);
    search->closed = (bv_cells){0};
    bv_report(search, &(bv_event){.kind = BV_EVENT_RESTART, .id = BV_NO_NODE});
}

static bv_status take_step(bv_rcs *search) {
    /* After a fault the verdicts say "blocked" whatever is there, and must not be committed. */
    bv_status status = bv_task_status(&search->run->task);
    if (status == BV_OK && search->leads.count == 0)
        status = run_slice(search);
    /* A plan in hand is offered before any budget is looked at. */
    if (status == BV_OK && search->leads.count > 0)
        status = bv_follow_lead(search);
    if (bv_rcs_exhausted(search) && needs_second_pass(search))
        restart_with_certified_costs(search);
    return status;
}

bv_status bv_rcs_advance(bv_rcs *search, uint64_t quota) {
    const uint64_t first = search->settled;
    bool going = true;
    while (going && !bv_rcs_exhausted(search)) {
        const uint64_t before = search->settled;
        const bv_status status = take_step(search);
        going = bv_run_spend(search->run, search->settled - before);
        if (status != BV_OK)
            return status;
        going = going && search->settled - first < quota;
    }
    return bv_task_status(&search->run->task);
}

bool bv_rcs_exhausted(const bv_rcs *search) {
    return search->open.exhausted && search->leads.count == 0;
}

bool bv_rcs_keeps_guarantee(const bv_rcs *search) {
    return search->policy.keeps_guarantee;
}

double bv_rcs_d_sim(const bv_rcs *search) {
    return search->policy.dominance.d_sim;
}

size_t bv_rcs_tree(const bv_rcs *search, bv_tree_node *nodes, size_t capacity) {
    const size_t count = search->closed_count < capacity ? search->closed_count : capacity;
    size_t copied = 0;
    for (uint32_t id = 0; copied < count; id++) {
        const bv_node *node = bv_rcs_node(search, id);
        if (node->closed_as >= count)
            continue;
        nodes[node->closed_as] =
            (bv_tree_node){.pose = bv_pose_from_frame(&node->frame),
                           .arc = bv_motion_arc(&search->motions, node->primitive),
                           .depth = node->steps * search->motions.step,
                           .parent = id > 0 ? bv_rcs_node(search, node->parent)->closed_as : 0};
        copied++;
    }
    return count;
}
