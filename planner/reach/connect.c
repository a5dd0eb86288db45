#include "planner/reach/connect.h"

#include "planner/base/random.h"
#include "planner/kinematics/steer.h"
#include "planner/task/collision.h"
#include "planner/task/goal.h"
#include "planner/verify/certify.h"

/* Tuning. */
enum {
    VOXELS_PER_JOB = 16,
    JOBS = 32,
    BRANCHES_PER_VOXEL = 3, /* of each list of nodes round the goal */
    TRIES_PER_BRANCH = 4,
    TRIES_PER_GOAL = 48,
    DRAWN_RANGE = 3, /* voxels */
    REMEMBERED_NODES = 512,
    NODES_PER_TRY = 1,
    NODES_PER_CERTIFICATION = 40
};

/* Tuning, as a share of the tolerance: the radius of the part of a goal that is aimed at when
 * the way to its centre fails. */
#define AIM_SHARE 0.03

typedef struct connection {
    bool is_found;
    uint32_t node;
    bv_arc arcs[BV_MAX_CONNECTION];
    int count;
    uint64_t work;
} connection;

typedef struct batch {
    const bv_reach *reach;
    const bv_open_voxel *open;
    size_t count;
    connection found[JOBS * VOXELS_PER_JOB];
} batch;

typedef struct attempt {
    const bv_branches *tree;
    bv_task task; /* with the goal that is aimed at */
    bv_goal goal;
    bv_sphere aim;
    int tries;
    uint32_t seen[REMEMBERED_NODES]; /* each plus 1, at its hash */
    connection *found;
} attempt;

/* The goal's freest part. */
static bv_sphere choose_aim(const bv_task *task, bv_sphere ball) {
    const bv_contact contact = bv_nearest_contact(task, ball.centre, ball.radius / 2);
    if (contact.obstacle < 0)
        return ball;
    return (bv_sphere){bv_add_scaled(ball.centre, contact.away, (1 - AIM_SHARE) * ball.radius),
                       AIM_SHARE * ball.radius};
}

/* The goal's part that takes the least turn. */
static bv_sphere nearest_ahead(const bv_task *task, const bv_frame *from, bv_sphere ball) {
    const bv_dubins way = bv_dubins_to_ball(from, ball.centre, ball.radius, task->radius);
    bv_arc arcs[2];
    bv_dubins_arcs(from, ball.centre, &way, task->curvature, arcs);
    const bv_vec inward = bv_frame_after(from, arcs[0]).normal;
    return (bv_sphere){bv_add_scaled(ball.centre, inward, -(1 - AIM_SHARE) * ball.radius),
                       AIM_SHARE * ball.radius};
}

static bool is_in_range(const bv_task *task, const bv_branch *from, bv_sphere ball) {
    const bv_vec offset = bv_sub(ball.centre, from->end.position);
    const double square = bv_dot(offset, offset), ahead = bv_dot(offset, from->end.tangent);
    if (square <= ball.radius * ball.radius)
        return true;
    /* Most nodes have the ball inside a turning circle, which takes no trigonometry to see. */
    const double aside = sqrt(bv_max(square - ahead * ahead, 0)), r = task->radius;
    if (ball.radius < r && square - 2 * r * aside < ball.radius * (ball.radius - 2 * r))
        return false;
    const bv_dubins way = bv_dubins_to_ball(&from->end, ball.centre, ball.radius, r);
    return way.turning < BV_PI * r && from->depth + way.turning + way.straight <= task->length;
}

static bool certify(attempt *a) {
    connection *c = a->found;
    bv_arc arcs[BV_LONGEST_BRANCH];
    size_t count = bv_branches_plan(a->tree, c->node, arcs);
    for (int i = 0; i < c->count; i++)
        arcs[count++] = c->arcs[i];
    a->task.query.goal = a->goal;
    double cost;
    char why[BV_MESSAGE_SIZE];
    why[0] = '\0';
    const bv_status status =
        bv_certify(a->task.world, &a->task.query, arcs, count, &c->is_found, &cost, why);
    if (status != BV_OK)
        bv_task_fail(&a->task, status, "%s", why);
    c->work += NODES_PER_CERTIFICATION;
    return c->is_found;
}

/* One arc does where the limits on the controls allow no turn and straight. */
static int connect_by_arc(const bv_task *task, const bv_branch *from, bv_vec point, bv_arc *arc) {
    if (!bv_arc_to_point(&from->end, point, arc) || arc->curvature > task->curvature)
        return -1;
    const bv_curve curve = bv_curve_from_arc(&from->end, *arc);
    return bv_curve_is_free(task, &curve) ? 1 : -1;
}

static bool try_ball(attempt *a, uint32_t node, bv_sphere ball) {
    const bv_branch *from = &a->tree->nodes[node];
    connection *c = a->found;
    if (from->arc_count + BV_MAX_CONNECTION > BV_LONGEST_BRANCH)
        return false;
    c->work += NODES_PER_TRY;
    c->node = node;
    a->task.query.goal = bv_goal_part(&a->goal, ball);
    double cost;
    c->count = bv_goal_connect(&a->task, &from->end, from->depth, INFINITY, c->arcs, &cost);
    if (c->count >= 0 && certify(a))
        return true;
    c->count = bv_limits_controls(&a->task.query.controls)
                   ? connect_by_arc(&a->task, from, ball.centre, c->arcs)
                   : -1;
    return c->count >= 0 && certify(a);
}

/* From a node back toward the start. */
static bool try_branch(attempt *a, uint32_t node) {
    const bv_sphere ball = bv_goal_outer_ball(&a->goal);
    const int most = a->tries + TRIES_PER_BRANCH;
    for (; a->tries < most; node = a->tree->nodes[node].parent) {
        uint32_t *seen = &a->seen[node * 2654435761U >> 16 & (REMEMBERED_NODES - 1)];
        if (*seen == node + 1)
            return false;
        *seen = node + 1;
        const bv_branch *from = &a->tree->nodes[node];
        if (!is_in_range(&a->task, from, ball))
            continue;
        a->tries++;
        if (try_ball(a, node, ball) || (a->aim.radius < ball.radius && try_ball(a, node, a->aim)) ||
            try_ball(a, node, nearest_ahead(&a->task, &from->end, ball)))
            return true;
    }
    return false;
}

/* The nodes that it has not tried yet in the voxel and its neighbours, the newest of each first. */
static size_t list_branches(const bv_reach *reach, bv_open_voxel open, uint32_t *nodes) {
    int at[3];
    bv_labels_indices(&reach->labels, open.voxel, at);
    const bv_voxel_box box = bv_labels_around(&reach->labels, at, 1);
    size_t count = 0;
    if (open.tried == 0)
        nodes[count++] = 0;
    const size_t first = count;
    for (int k = box.low[2]; k <= box.high[2]; k++)
        for (int j = box.low[1]; j <= box.high[1]; j++)
            for (int i = box.low[0]; i <= box.high[0]; i++) {
                const size_t voxel = bv_labels_voxel(&reach->labels, i, j, k);
                const uint32_t newest = reach->tree.newest[voxel];
                if (newest == 0 || newest < open.tried)
                    continue;
                const size_t place = voxel == open.voxel ? first : count;
                nodes[count++] = newest;
                nodes[count - 1] = nodes[place];
                nodes[place] = newest;
            }
    for (size_t n = first, heads = count - first; n < count; n++) {
        const uint32_t older = reach->tree.nodes[nodes[n]].older;
        if (older > 0 && older >= open.tried && count - first < BRANCHES_PER_VOXEL * heads)
            nodes[count++] = older;
    }
    return count;
}

static void try_new_branches(const bv_reach *reach, bv_open_voxel open, connection *found) {
    uint32_t nodes[1 + 27 * BRANCHES_PER_VOXEL];
    const size_t count = list_branches(reach, open, nodes);
    if (count == 0)
        return;
    attempt a = {&reach->tree, reach->run.task, bv_labels_goal(&reach->labels, open.voxel),
                 .found = found};
    a.aim = choose_aim(&a.task, bv_goal_outer_ball(&a.goal));
    for (size_t n = 0; n < count && a.tries < TRIES_PER_GOAL && !try_branch(&a, nodes[n]); n++)
        continue;
    found->work += NODES_PER_TRY * count / 4 + 1;
}

static bv_vec random_offset(uint64_t *seed) {
    const double x = bv_random_share(seed), y = bv_random_share(seed), z = bv_random_share(seed);
    return (bv_vec){2 * x - 1, 2 * y - 1, 2 * z - 1};
}

/* A node in a voxel near `point`; the start if that voxel has none. */
static uint32_t random_node(const bv_reach *reach, bv_vec point, uint64_t *seed) {
    const double range = (1 + DRAWN_RANGE * bv_random_share(seed)) * reach->labels.spacing;
    size_t voxel;
    if (!bv_labels_find(&reach->labels, bv_add_scaled(point, random_offset(seed), range), &voxel))
        return 0;
    uint32_t node = reach->tree.newest[voxel];
    while (reach->tree.nodes[node].older > 0 && bv_random_share(seed) < 0.75)
        node = reach->tree.nodes[node].older;
    return node;
}

/* From any branch nearby to any free part of the goal's edge. */
static void try_at_random(const bv_reach *reach, bv_open_voxel open, connection *found) {
    attempt a = {&reach->tree, reach->run.task, bv_labels_goal(&reach->labels, open.voxel),
                 .found = found};
    const bv_sphere ball = bv_goal_outer_ball(&a.goal);
    uint64_t seed = (uint64_t)reach->stage << 32 | open.voxel;
    for (int draw = 0; draw < reach->draws; draw++) {
        uint32_t node = random_node(reach, ball.centre, &seed);
        found->work += draw % 4 == 0;
        if (node == 0 && draw > 0)
            continue;
        const bv_sphere aim = {bv_add_scaled(ball.centre, bv_unit(random_offset(&seed)),
                                             (1 - AIM_SHARE) * ball.radius),
                               AIM_SHARE * ball.radius};
        if (bv_nearest_contact(&a.task, aim.centre, 0).obstacle >= 0)
            continue;
        for (bool is_last = false; !is_last; node = a.tree->nodes[node].parent) {
            is_last = node == 0;
            if (bv_random_share(&seed) < 0.5 && is_in_range(&a.task, &a.tree->nodes[node], aim) &&
                try_ball(&a, node, aim))
                return;
        }
    }
}

static void connect_voxel(const bv_reach *reach, bv_open_voxel open, connection *found) {
    *found = (connection){.is_found = false};
    if (reach->labels.values[open.voxel] == BV_UNDECIDED)
        (reach->draws > 0 ? try_at_random : try_new_branches)(reach, open, found);
}

static void connect_some(void *context, size_t job, int worker) {
    (void)worker;
    batch *b = context;
    for (size_t v = job * VOXELS_PER_JOB; v < (job + 1) * VOXELS_PER_JOB && v < b->count; v++)
        connect_voxel(b->reach, b->open[v], &b->found[v]);
}

bv_status bv_connect_voxels(bv_reach *reach) {
    bv_open_voxel *open = reach->open + reach->connected;
    const size_t left = reach->open_count - reach->connected, most = JOBS * VOXELS_PER_JOB;
    batch b;
    b.reach = reach;
    b.open = open;
    b.count = left < most ? left : most;
    const uint32_t tried = (uint32_t)reach->tree.count;
    bv_status status = bv_pool_for(reach->run.pool, (b.count + VOXELS_PER_JOB - 1) / VOXELS_PER_JOB,
                                   connect_some, &b);
    if (status == BV_OK)
        status = bv_task_status(&reach->run.task);
    for (size_t v = 0; v < b.count && status == BV_OK; v++) {
        const connection *c = &b.found[v];
        open[v].tried = reach->draws > 0 ? open[v].tried : tried;
        reach->run.nodes += c->work;
        if (c->is_found)
            status = bv_reach_keep(reach, open[v].voxel, c->node, c->arcs, (size_t)c->count);
    }
    reach->connected += b.count;
    if (reach->connected == reach->open_count)
        reach->draws = 0;
    reach->run.nodes += b.count / VOXELS_PER_JOB + 1;
    return status;
}
