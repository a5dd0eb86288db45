#include "planner/world/bvh.h"

#include "planner/base/memory.h"

typedef struct bvh_entry {
    bv_aabb box;
    double key;
    uint32_t item;
} bvh_entry;

static bv_aabb union_of(bv_aabb a, bv_aabb b) {
    return (bv_aabb){
        {bv_min(a.low.x, b.low.x), bv_min(a.low.y, b.low.y), bv_min(a.low.z, b.low.z)},
        {bv_max(a.high.x, b.high.x), bv_max(a.high.y, b.high.y), bv_max(a.high.z, b.high.z)}};
}

/* Hoare's selection: no key before `middle` is then above any from there on. */
static void split_at(bvh_entry *entries, ptrdiff_t count, ptrdiff_t middle) {
    for (ptrdiff_t first = 0, last = count - 1; first < last;) {
        const double pivot = entries[middle].key;
        ptrdiff_t up = first, down = last;
        while (up <= down) {
            while (entries[up].key < pivot)
                up++;
            while (entries[down].key > pivot)
                down--;
            if (up > down)
                break;
            const bvh_entry held = entries[up];
            entries[up++] = entries[down];
            entries[down--] = held;
        }
        first = down < middle ? up : first;
        last = middle < up ? down : last;
    }
}

/* Keys the entries by their centres, along the axis on which those lie farthest apart. */
static void choose_keys(bvh_entry *entries, size_t count) {
    bv_aabb spread = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (size_t i = 0; i < count; i++) {
        const bv_vec doubled = bv_add(entries[i].box.low, entries[i].box.high);
        spread = union_of(spread, (bv_aabb){doubled, doubled});
    }
    const bv_vec size = bv_sub(spread.high, spread.low);
    const int axis = size.x >= bv_max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    for (size_t i = 0; i < count; i++) {
        double doubled[3];
        bv_vec_store(bv_add(entries[i].box.low, entries[i].box.high), doubled);
        entries[i].key = doubled[axis];
    }
}

static void build_node(bv_bvh_node *nodes, size_t at, bvh_entry *entries, size_t count) {
    if (count == 1) {
        nodes[at] = (bv_bvh_node){entries->box, entries->item, 0};
        return;
    }
    const size_t half = count / 2, second = at + 2 * half;
    choose_keys(entries, count);
    split_at(entries, (ptrdiff_t)count, (ptrdiff_t)half);
    build_node(nodes, at + 1, entries, half);
    build_node(nodes, second, entries + half, count - half);
    nodes[at] = (bv_bvh_node){union_of(nodes[at + 1].box, nodes[second].box), 0, (uint32_t)second};
}

bv_status bv_bvh_build(bv_bvh *tree, size_t count, bv_aabb (*box_of)(const void *context, size_t i),
                       const void *context) {
    bv_status status = BV_OK;
    tree->nodes = NULL;
    bvh_entry *entries = count ? bv_allocate(NULL, count, sizeof *entries, &status) : NULL;
    if (entries)
        tree->nodes = bv_allocate(NULL, 2 * count - 1, sizeof *tree->nodes, &status);
    if (tree->nodes) {
        for (size_t i = 0; i < count; i++)
            entries[i] = (bvh_entry){box_of(context, i), 0, (uint32_t)i};
        build_node(tree->nodes, 0, entries, count);
    }
    bv_release(entries);
    return status;
}

void bv_bvh_destroy(bv_bvh *tree) {
    bv_release(tree->nodes);
    tree->nodes = NULL;
}

ptrdiff_t bv_bvh_next(bv_bvh_walk *walk, double radius) {
    const double most = radius > 0 ? radius * radius : 0;
    while (walk->count > 0) {
        const int top = --walk->count;
        if (walk->stack[top].squared_distance > most)
            continue;
        const uint32_t at = walk->stack[top].node;
        if (walk->nodes[at].second == 0)
            return walk->nodes[at].item;
        const uint32_t children[2] = {at + 1, walk->nodes[at].second};
        const double squares[2] = {
            bv_aabb_squared_distance(&walk->nodes[children[0]].box, walk->point),
            bv_aabb_squared_distance(&walk->nodes[children[1]].box, walk->point)};
        const int nearer = squares[1] < squares[0];
        for (int place = 0; place < 2; place++) {
            const int child = place ? nearer : !nearer;
            walk->stack[top + place].node = children[child];
            walk->stack[top + place].squared_distance = squares[child];
        }
        walk->count += 2;
    }
    return -1;
}
