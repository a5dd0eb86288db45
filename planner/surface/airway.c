/* Centre lines by Dijkstra's algorithm from the trachea, with steps that are cheap where the lumen
 * is wide. A wall voxel's path runs in to the centre line, and then up the tree. */
#include "planner/surface/airway.h"

#include "planner/surface/queue.h"
#include "planner/surface/walls.h"

#include <string.h>

/* An airway tree has a few thousand bricks. Many more is some other organ. */
enum { MOST_BRICKS = 16384 };

/* mm: the least stretch of centre line that an axis is taken over, to smooth out the voxels. */
#define LEAST_BASELINE 6.0

/* A path is still on its way in from the wall while its depth gains this much per mm. */
#define INWARD_SLOPE 0.3

/* The trachea is sought among the voxels with at least this share of the greatest depth. */
#define TRACHEA_SHARE 0.5

/* mm: a trachea given farther than this from the mask is a slip. */
#define TRACHEA_SLACK 10.0

#define NONE UINT32_MAX

typedef struct lumen_voxel {
    bv_voxel at;
    bv_voxel nearest_unset;
    float depth;      /* the distance to that */
    float distance;   /* weighted, from the trachea */
    float bottleneck; /* the least depth on the way here */
    uint32_t parent;
} lumen_voxel;

typedef struct lumen {
    const bv_mask *mask;
    uint32_t *block;  /* by brick slot: which block of `number` it has */
    uint32_t *number; /* by block and place in the brick: an index into `voxels` */
    lumen_voxel *voxels;
    size_t count, wall_count;
    bv_heap queue;
} lumen;

static size_t place_of(const lumen *l, bv_voxel v) {
    return (size_t)l->block[bv_slot_of(l->mask, v)] * BV_BRICK_VOXELS +
           (size_t)(v.k % BV_BRICK * BV_BRICK * BV_BRICK + bv_voxel_bit(v.i, v.j));
}

static uint32_t number_of(const lumen *l, bv_voxel v) {
    return bv_mask_is_set(l->mask, v.i, v.j, v.k) ? l->number[place_of(l, v)] : NONE;
}

static double apart(const lumen *l, bv_voxel a, bv_voxel b) {
    return bv_distance(bv_voxel_centre(l->mask, a), bv_voxel_centre(l->mask, b));
}

/* One of the 27 voxels round `v`, itself included. */
static bv_voxel neighbour(bv_voxel v, int which) {
    return (bv_voxel){v.i + which % 3 - 1, v.j + which / 3 % 3 - 1, v.k + which / 9 - 1};
}

/* Floats that are not negative order as their bits do. */
static uint32_t key_of(float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static bv_status number_voxels(lumen *l, char *why) {
    const int slots = bv_mask_slots(l->mask);
    bv_voxel voxels[BV_BRICK_VOXELS];
    size_t blocks = 0, count = 0;
    for (int slot = 0; slot < slots && blocks <= MOST_BRICKS; slot++) {
        blocks += l->mask->table[slot] != BV_EMPTY_BRICK;
        count += (size_t)bv_brick_voxels(l->mask, slot, voxels);
    }
    if (blocks == 0)
        return bv_fail(why, BV_BAD_ARGUMENT, "%s has no set voxel, so its surface is empty",
                       l->mask->name);
    if (blocks > MOST_BRICKS)
        return bv_fail(why, BV_PAST_LIMIT,
                       "%s is too large for an airway tree: it fills over %d blocks of 512 voxels",
                       l->mask->name, MOST_BRICKS);
    bv_status status = BV_OK;
    l->block = bv_allocate(NULL, (size_t)slots, sizeof *l->block, &status);
    l->number = bv_allocate(NULL, blocks * BV_BRICK_VOXELS, sizeof *l->number, &status);
    l->voxels = bv_allocate(NULL, count, sizeof *l->voxels, &status);
    for (int slot = 0, block = 0; slot < slots && status == BV_OK; slot++) {
        const int held = bv_brick_voxels(l->mask, slot, voxels);
        l->block[slot] = (uint32_t)block;
        block += held > 0;
        for (int v = 0; v < held; v++) {
            l->number[place_of(l, voxels[v])] = (uint32_t)l->count;
            l->voxels[l->count++] = (lumen_voxel){
                .at = voxels[v], .depth = INFINITY, .distance = INFINITY, .parent = NONE};
        }
    }
    return status;
}

static bv_status offer_unset(lumen *l, uint32_t number, bv_voxel unset) {
    lumen_voxel *v = &l->voxels[number];
    const float depth = (float)apart(l, v->at, unset);
    if (depth >= v->depth)
        return BV_OK;
    v->depth = depth;
    v->nearest_unset = unset;
    return bv_enqueue(&l->queue, NULL, key_of(depth), number);
}

static bv_status seed_depths(lumen *l) {
    bv_voxel walls[BV_BRICK_VOXELS];
    bv_status status = BV_OK;
    for (int slot = 0; slot < bv_mask_slots(l->mask); slot++) {
        const int count = bv_brick_walls(l->mask, slot, walls);
        l->wall_count += (size_t)count;
        for (int n = 0; n < 27 * count && status == BV_OK; n++) {
            const bv_voxel beside = neighbour(walls[n / 27], n % 27);
            if (number_of(l, beside) == NONE)
                status = offer_unset(l, number_of(l, walls[n / 27]), beside);
        }
    }
    return status;
}

/* A distance transform in which each voxel hands its nearest unset voxel on to its neighbours. */
static bv_status find_depths(lumen *l) {
    bv_status status = seed_depths(l);
    while (status == BV_OK && l->queue.count > 0) {
        uint32_t key;
        const lumen_voxel v = l->voxels[bv_dequeue(&l->queue, &key)];
        for (int n = 0; n < 27 && key == key_of(v.depth) && status == BV_OK; n++) {
            const uint32_t beside = number_of(l, neighbour(v.at, n));
            if (beside != NONE && l->voxels[beside].depth > v.depth)
                status = offer_unset(l, beside, v.nearest_unset);
        }
    }
    return status;
}

static uint32_t deepest_neighbour(const lumen *l, uint32_t number) {
    uint32_t deepest = number;
    for (int n = 0; n < 27; n++) {
        const uint32_t beside = number_of(l, neighbour(l->voxels[number].at, n));
        if (beside != NONE && l->voxels[beside].depth > l->voxels[deepest].depth)
            deepest = beside;
    }
    return deepest;
}

/* The voxel nearest the given trachea, or else the most superior of the deep ones. */
static uint32_t find_trachea(const lumen *l, const bv_vec *trachea, double *miss) {
    double deepest = 0;
    for (size_t v = 0; v < l->count; v++)
        deepest = bv_max(deepest, l->voxels[v].depth);
    uint32_t found = 0;
    *miss = INFINITY;
    for (uint32_t v = 0; v < l->count; v++) {
        const bv_vec point = bv_voxel_centre(l->mask, l->voxels[v].at);
        const double score = trachea ? bv_distance(point, *trachea) : -point.z;
        if (score < *miss && (trachea || l->voxels[v].depth >= TRACHEA_SHARE * deepest)) {
            *miss = score;
            found = v;
        }
    }
    while (deepest_neighbour(l, found) != found)
        found = deepest_neighbour(l, found);
    return found;
}

static bv_status grow_tree(lumen *l, uint32_t root) {
    l->voxels[root].distance = 0;
    l->voxels[root].bottleneck = l->voxels[root].depth;
    bv_status status = bv_enqueue(&l->queue, NULL, 0, root);
    while (status == BV_OK && l->queue.count > 0) {
        uint32_t key;
        const uint32_t number = bv_dequeue(&l->queue, &key);
        const lumen_voxel v = l->voxels[number];
        for (int n = 0; n < 27 && key == key_of(v.distance) && status == BV_OK; n++) {
            const uint32_t beside = number_of(l, neighbour(v.at, n));
            if (beside == NONE || l->voxels[beside].distance <= v.distance)
                continue;
            lumen_voxel *next = &l->voxels[beside];
            const double depth = next->depth;
            const float distance =
                (float)(v.distance + apart(l, v.at, next->at) / (depth * depth * depth));
            if (distance >= next->distance)
                continue;
            next->distance = distance;
            next->bottleneck = (float)bv_min(v.bottleneck, depth);
            next->parent = number;
            status = bv_enqueue(&l->queue, NULL, key_of(distance), beside);
        }
    }
    return status;
}

/* The first voxel up the tree that is `span` or more from `from`, or else the root. */
static const lumen_voxel *upstream(const lumen *l, const lumen_voxel *from, double span) {
    const lumen_voxel *v = from;
    while (v->parent != NONE && apart(l, v->at, from->at) < span)
        v = &l->voxels[v->parent];
    return v;
}

static bool leads_inward(const lumen *l, const lumen_voxel *from, const lumen_voxel *to) {
    return to->depth - from->depth > INWARD_SLOPE * apart(l, from->at, to->at);
}

/* A path slants upstream as it nears the centre line, so the last steps are straight uphill. */
static const lumen_voxel *centre_of(const lumen *l, const lumen_voxel *v) {
    for (;;) {
        const lumen_voxel *next = upstream(l, v, 2 * l->mask->grid.voxel_radius);
        if (!leads_inward(l, v, next))
            next = &l->voxels[deepest_neighbour(l, (uint32_t)(v - l->voxels))];
        if (!leads_inward(l, v, next))
            return v;
        v = next;
    }
}

static bv_airway_wall describe_wall(const lumen *l, bv_voxel wall) {
    const lumen_voxel *centre = centre_of(l, &l->voxels[number_of(l, wall)]);
    const double span = bv_max(LEAST_BASELINE, 2 * centre->depth);
    const lumen_voxel *before = upstream(l, centre, span);
    if (apart(l, centre->at, before->at) < span)
        return (bv_airway_wall){.width = -1};
    const bv_vec axis =
        bv_unit(bv_sub(bv_voxel_centre(l->mask, centre->at), bv_voxel_centre(l->mask, before->at)));
    const double *spacing = l->mask->grid.spacing;
    /* The wall is half a voxel short of the unset voxel's centre, on either side. */
    const double width =
        2 * centre->bottleneck - bv_min(spacing[0], bv_min(spacing[1], spacing[2]));
    return (bv_airway_wall){{(float)axis.x, (float)axis.y, (float)axis.z}, (float)width};
}

static bv_status describe_walls(const lumen *l, bv_airway *airway) {
    const int slots = bv_mask_slots(l->mask);
    bv_status status = BV_OK;
    airway->first = bv_allocate(NULL, (size_t)slots, sizeof *airway->first, &status);
    airway->walls = bv_allocate(NULL, l->wall_count, sizeof *airway->walls, &status);
    bv_voxel walls[BV_BRICK_VOXELS];
    uint32_t done = 0;
    for (int slot = 0; slot < slots && status == BV_OK; slot++) {
        airway->first[slot] = done;
        const int count = bv_brick_walls(l->mask, slot, walls);
        for (int w = 0; w < count; w++)
            airway->walls[done++] = describe_wall(l, walls[w]);
    }
    return status;
}

static bv_status trace(lumen *l, const bv_vec *trachea, char *why) {
    const bv_status status = find_depths(l);
    if (status != BV_OK)
        return status;
    double miss;
    const uint32_t root = find_trachea(l, trachea, &miss);
    if (trachea && miss > TRACHEA_SLACK)
        return bv_fail(why, BV_BAD_ARGUMENT, "the trachea is %.1f mm outside %s", miss,
                       l->mask->name);
    return grow_tree(l, root);
}

bv_status bv_airway_init(bv_airway *airway, const bv_mask *mask, const bv_vec *trachea, char *why) {
    *airway = (bv_airway){0};
    lumen l = {.mask = mask};
    bv_status status = number_voxels(&l, why);
    if (status == BV_OK)
        status = trace(&l, trachea, why);
    if (status == BV_OK)
        status = describe_walls(&l, airway);
    bv_release(l.block);
    bv_release(l.number);
    bv_release(l.voxels);
    bv_release(l.queue.keys);
    return status;
}

void bv_airway_destroy(bv_airway *airway) {
    bv_release(airway->first);
    bv_release(airway->walls);
    *airway = (bv_airway){0};
}
