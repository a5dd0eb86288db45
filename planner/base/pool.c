#include "planner/base/pool.h"

#include "planner/base/clock.h"
#include "planner/base/memory.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdbool.h>
#include <unistd.h>

/* Tuning. Waking a sleeping thread takes about as long as a search's serial step, so waiters spin
 * first. */
#define SPIN_SECONDS 200e-6

typedef struct worker {
    bv_pool *pool;
    pthread_t thread;
    int index;
} worker;

struct bv_pool {
    /* Taking one from `unclaimed` claims an index. The job cannot end before that index is done, so
     * its fields are then safe to read, and a late worker never holds the caller up. */
    _Alignas(64) atomic_size_t unclaimed;
    size_t count;
    bv_job job;
    void *context;
    bool busy;
    _Alignas(64) atomic_size_t unfinished;

    _Alignas(64) atomic_int sleepers;
    atomic_bool closing;
    pthread_mutex_t mutex;
    pthread_cond_t changed;
    int size, started;
    worker workers[];
};

static void relax(void) {
#if defined(__x86_64__)
    __builtin_ia32_pause();
#endif
}

static bool has_news(bv_pool *pool) {
    return atomic_load(&pool->unclaimed) > 0 || atomic_load(&pool->closing);
}

static bool is_done(bv_pool *pool) {
    return atomic_load(&pool->unfinished) == 0;
}

static void wait_until(bv_pool *pool, bool (*holds)(bv_pool *)) {
    const double give_up = bv_now() + SPIN_SECONDS;
    do {
        for (int spin = 0; spin < 32; spin++) {
            if (holds(pool))
                return;
            relax();
        }
    } while (bv_now() < give_up);
    pthread_mutex_lock(&pool->mutex);
    atomic_fetch_add(&pool->sleepers, 1);
    while (!holds(pool))
        pthread_cond_wait(&pool->changed, &pool->mutex);
    atomic_fetch_sub(&pool->sleepers, 1);
    pthread_mutex_unlock(&pool->mutex);
}

static void wake(bv_pool *pool) {
    if (atomic_load(&pool->sleepers) == 0)
        return;
    pthread_mutex_lock(&pool->mutex);
    pthread_cond_broadcast(&pool->changed);
    pthread_mutex_unlock(&pool->mutex);
}

static void drain(bv_pool *pool, int index) {
    size_t left = atomic_load(&pool->unclaimed);
    while (left > 0) {
        if (!atomic_compare_exchange_weak(&pool->unclaimed, &left, left - 1))
            continue;
        pool->job(pool->context, pool->count - left, index);
        if (atomic_fetch_sub(&pool->unfinished, 1) == 1 && index != 0)
            wake(pool);
        left = atomic_load(&pool->unclaimed);
    }
}

static void *work(void *argument) {
    const worker *self = argument;
    while (!atomic_load(&self->pool->closing)) {
        drain(self->pool, self->index);
        wait_until(self->pool, has_news);
    }
    return NULL;
}

/* Workers start with signals blocked, so that the host program's handlers stay on its threads. */
static bv_status start_workers(bv_pool *pool) {
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    for (; pool->started < pool->size - 1; pool->started++) {
        worker *next = &pool->workers[pool->started];
        *next = (worker){.pool = pool, .index = pool->started + 1};
        if (pthread_create(&next->thread, NULL, work, next) != 0)
            break;
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return pool->started == pool->size - 1 ? BV_OK : BV_NO_THREAD;
}

static int core_count(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    return (int)sysconf(_SC_NPROCESSORS_ONLN);
}

bv_status bv_pool_create(int threads, bv_pool **pool) {
    *pool = NULL;
    int size = threads > 0 ? threads : core_count();
    if (size > BV_MAX_THREADS)
        size = BV_MAX_THREADS;
    if (size <= 1)
        return BV_OK;
    bv_status status = BV_OK;
    bv_pool *made =
        bv_allocate_zeroed(NULL, 1, sizeof *made + (size_t)size * sizeof(worker), &status);
    if (!made)
        return status;
    made->mutex = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    made->changed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    made->size = size;
    *pool = made;
    return BV_OK;
}

void bv_pool_destroy(bv_pool *pool) {
    if (!pool)
        return;
    atomic_store(&pool->closing, true);
    wake(pool);
    for (int i = 0; i < pool->started; i++)
        pthread_join(pool->workers[i].thread, NULL);
    pthread_cond_destroy(&pool->changed);
    pthread_mutex_destroy(&pool->mutex);
    bv_release(pool);
}

int bv_pool_size(const bv_pool *pool) {
    return pool ? pool->size : 1;
}

bv_status bv_pool_for(bv_pool *pool, size_t count, bv_job job, void *context) {
    if (!pool || count <= 1 || pool->busy) {
        for (size_t index = 0; index < count; index++)
            job(context, index, 0);
        return BV_OK;
    }
    if (pool->started < pool->size - 1 && start_workers(pool) != BV_OK)
        return BV_NO_THREAD;
    pool->busy = true;
    pool->count = count;
    pool->job = job;
    pool->context = context;
    atomic_store(&pool->unfinished, count);
    atomic_store(&pool->unclaimed, count);
    wake(pool);
    drain(pool, 0);
    wait_until(pool, is_done);
    pool->busy = false;
    return BV_OK;
}
