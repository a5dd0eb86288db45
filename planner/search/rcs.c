/* RCS*: Algorithm 1 of Fu, Solovey, Salzman and Alterovitz, with the function behind each line.
 *
 *    1  OPEN = {the start}; CLOSED = {}; no best plan          bv_push_root
 *    2  while OPEN is not empty                                bv_rcs_advance
 *    3      take from OPEN the node v of least f among those
 *           within the look-ahead of the least rank            bv_take_batch
 *    4      if v is valid, and may lead to a better plan       check_node
 *    5          if no node of CLOSED dominates v               find_witness
 *    6              if v reaches or connects to the goal       plan_cost
 *    7                  keep that plan if it is the best       bv_offer_candidate
 *    8              put v's coarsest successors into OPEN      close_node
 *    9              put v into CLOSED                          close_node
 *   10      for each primitive one level finer than v's
 *           that the cutoff allows                             bv_list_successors
 *   11          put v's parent, advanced by it, into OPEN      push_successors
 *   12  return the best plan
 *
 * Line 4 is done as soon as a node's rank is within the look-ahead, since line 3 needs its f.
 *
 * This file runs the loop on batches of nodes. Lines 4 and 6 change nothing, so all threads do them
 * (examine.c). One thread does the rest, in a fixed order (commit.c): while a large batch is
 * examined, it commits the batch before and takes the batch after. A single thread does the same
 * in the same order, and so finds the same plans. */
#include "planner/search/invariants.h"
#include "planner/search/reserve.h"
#include "planner/search/state.h"
#include "planner/task/cost.h"

bv_status bv_rcs_create(bv_run *run, bv_rcs **search) {
    const bv_task *task = &run->task;
    bv_status status = BV_OK;
    bv_rcs *made = *search = bv_allocate_zeroed(run->ledger, 1, sizeof *made, &status);
    if (!made)
        return status;
    const bv_resolution resolution = bv_resolution_of(task->world, &task->query, &run->settings);
    made->run = run;
    made->policy = bv_policy_of(task->world, &task->query, &run->settings, &resolution);
    made->has_callbacks = task->world->callback_obstacles || !task->world->cost.tabulated;
    made->open.window.look_ahead = made->policy.first_look_ahead;
    made->best = INFINITY;
    made->current = &made->batches[0];
    made->previous = &made->batches[1];
    made->cubes = bv_cubes_for(task->start.position, resolution.d_sim, BV_HASH_PHASE);
    status = bv_motions_init(&made->motions, &resolution, task->radius, run->ledger);
    if (status == BV_OK && run->settings.check_invariants)
        status = bv_monitor_create(made, &made->monitor);
    if (status != BV_OK) {
        bv_rcs_destroy(made);
        *search = NULL;
    }
    return status;
}

void bv_rcs_destroy(bv_rcs *search) {
    if (!search)
        return;
    bv_monitor_destroy(search->monitor);
    bv_motions_destroy(&search->motions);
    bv_store_destroy(&search->store);
    bv_open_destroy(&search->open);
    bv_spatial_hash_destroy(&search->closed);
    bv_release(search->batches[0].chunks);
    bv_release(search->batches[1].chunks);
    bv_release(search->candidates.items);
    bv_release(search->candidates.arcs);
    bv_release(search);
}

void bv_rcs_certify_costs(bv_rcs *search) {
    search->certifies_costs = true;
}

/* A callback may take a thousand times as long as a look-up in a field. */
static size_t items_per_chunk(const bv_rcs *search) {
    return search->has_callbacks ? 1 : BV_CHUNK_ITEMS;
}

static size_t next_batch_items(const bv_rcs *search) {
    const uint64_t wanted = 1 + search->settled / BV_NODES_PER_BATCH_ITEM;
    const size_t most = BV_MOST_CHUNKS * items_per_chunk(search);
    return wanted < most ? wanted : most;
}

/* All the memory that a commit can need, so that running out of it loses nothing. */
static bv_status reserve(bv_rcs *search, size_t next_items) {
    bv_ledger *ledger = search->run->ledger;
    bv_batch *batch = search->previous;
    const size_t more = batch->items * BV_MAX_SUCCESSORS + 1, per_chunk = items_per_chunk(search);
    bv_status status = bv_store_reserve(&search->store, ledger, search->node_count + more);
    if (status == BV_OK)
        status = bv_open_reserve(&search->open, ledger, more);
    if (status == BV_OK && search->policy.dominance.d_sim > 0)
        status = bv_spatial_hash_reserve(&search->closed, ledger, batch->items);
    if (status == BV_OK && search->monitor)
        status = bv_monitor_reserve(search->monitor, more);
    BV_RESERVE(ledger, search->candidates.items, search->candidates.capacity, batch->items, status);
    /* The last chunk of groups and the last of nodes may both be short. */
    BV_RESERVE(ledger, batch->chunks, batch->capacity, (next_items + per_chunk - 2) / per_chunk + 1,
               status);
    return status;
}

static void refresh_best(bv_rcs *search) {
    if (search->best == search->run->best.cost)
        return;
    search->best = search->run->best.cost;
    bv_open_widen(&search->open, search->policy.look_ahead);
    bv_report(search, &(bv_event){.kind = BV_EVENT_BEST, .f = search->best, .id = BV_NO_NODE});
}

/* OPEN and CLOSED grow here, while the other threads examine, and so seldom in `reserve`, while
 * they wait. `reserve` takes up whatever is left undone. */
static void reserve_ahead(bv_rcs *search) {
    bv_ledger *ledger = search->run->ledger;
    bv_status status =
        bv_open_stock(&search->open, ledger, search->current->items * BV_MAX_SUCCESSORS + 1);
    if (status == BV_OK)
        status = bv_spatial_hash_grow_ahead(&search->closed, ledger);
    bv_run_note_failure(search->run, status);
}

/* Commits the previous batch, and takes the next into its place. */
static void commit_and_take(bv_rcs *search, size_t next_items) {
    if (search->node_count == 0)
        bv_push_root(search);
    bv_commit_batch(search, search->previous);
    if (search->monitor)
        bv_check_state(search->monitor);
    bv_take_batch(search, search->previous, next_items, items_per_chunk(search));
    if (search->current->count >= BV_OVERLAPPED_CHUNKS)
        reserve_ahead(search);
}

/* Some chunks of the current batch, after one commit or none. The first chunks are handed out
 * several to a job, and the last one at a time, so that the threads finish together. */
typedef struct slice {
    bv_rcs *search;
    size_t commits, next_items;
    size_t long_jobs;
} slice;

static void work_on_slice(void *context, size_t index, int worker) {
    (void)worker;
    const slice *work = context;
    if (index < work->commits) {
        commit_and_take(work->search, work->next_items);
        return;
    }
    const size_t job = index - work->commits;
    const bool is_long = job < work->long_jobs;
    const size_t first = job + (is_long ? job : work->long_jobs) * (BV_CHUNKS_PER_LONG_JOB - 1);
    const bv_batch *batch = work->search->current;
    bv_examine_chunks(work->search, batch->best, &batch->chunks[batch->examined + first],
                      is_long ? BV_CHUNKS_PER_LONG_JOB : 1);
}

/* A small batch is committed before the next is taken, which keeps the order of pops exact. */
static bool is_time_to_commit(const bv_rcs *search) {
    const size_t chunks = search->current->count;
    return search->current->examined == 0 &&
           (chunks == 0 || chunks >= BV_OVERLAPPED_CHUNKS || search->previous->count > 0);
}

/* How a batch is sliced changes when the search can stop, never what it finds. */
static bv_status run_slice(bv_rcs *search) {
    bv_batch *batch = search->current;
    if (batch->examined == 0) {
        refresh_best(search);
        batch->best = search->best;
    }
    slice work = {search, is_time_to_commit(search), next_batch_items(search), 0};
    bv_status status = work.commits ? reserve(search, work.next_items) : BV_OK;
    if (status != BV_OK)
        return status == BV_UNFINISHED ? BV_OK : status;
    if (work.commits)
        bv_commit_inevitable_collisions(search, search->previous);
    const bv_world *world = search->run->task.world;
    bv_pool *pool =
        batch->count >= BV_OVERLAPPED_CHUNKS && world->thread_safe ? search->run->pool : NULL;
    const size_t most =
        (size_t)bv_pool_size(pool) * (search->has_callbacks ? 1 : BV_CHUNKS_PER_SLICE);
    const size_t left = batch->count - batch->examined, count = left < most ? left : most;
    const size_t last_chunks = (size_t)bv_pool_size(pool) * BV_CHUNKS_PER_LONG_JOB;
    work.long_jobs = count > last_chunks ? (count - last_chunks) / BV_CHUNKS_PER_LONG_JOB : 0;
    const size_t jobs = count - work.long_jobs * (BV_CHUNKS_PER_LONG_JOB - 1);
    status = bv_pool_for(pool, work.commits + jobs, work_on_slice, &work);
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
    search->node_count = search->closed_count = search->inevitable_count = 0;
    search->open.window.least_rank = 0;
    search->open.exhausted = false;
    bv_spatial_hash_destroy(&search->closed);
    search->closed = (bv_spatial_hash){0};
    bv_report(search, &(bv_event){.kind = BV_EVENT_RESTART, .id = BV_NO_NODE});
}

static bv_status take_step(bv_rcs *search) {
    /* After a fault the outcomes say "blocked" whatever is there, and must not be committed. */
    bv_status status = bv_task_status(&search->run->task);
    if (status == BV_OK && search->candidates.count == 0)
        status = run_slice(search);
    /* A plan in hand is offered before any budget is looked at. */
    if (status == BV_OK && search->candidates.count > 0)
        status = bv_offer_candidate(search);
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
    return search->open.exhausted && search->candidates.count == 0;
}

bool bv_rcs_keeps_guarantee(const bv_rcs *search) {
    return search->policy.keeps_guarantee;
}

double bv_rcs_d_sim(const bv_rcs *search) {
    return search->policy.dominance.d_sim;
}

size_t bv_rcs_tree(const bv_rcs *search, bv_rcs_vertex *nodes, size_t capacity) {
    const size_t count = search->closed_count < capacity ? search->closed_count : capacity;
    size_t copied = 0;
    for (uint32_t id = 0; copied < count; id++) {
        const bv_node *node = bv_rcs_node(search, id);
        if (node->closed_as >= count)
            continue;
        nodes[node->closed_as] =
            (bv_rcs_vertex){.pose = bv_pose_from_frame(&node->frame),
                            .arc = bv_motion_arc(&search->motions, node->primitive),
                            .depth = node->steps * search->motions.step,
                            .parent = id > 0 ? bv_rcs_node(search, node->parent)->closed_as : 0};
        copied++;
    }
    return count;
}
