/* Volumes of every type and layout into masks and maps, and the distances tabulated from a mask. */
#include "planner/world/distance_transform.h"
#include "planner/world/volume.h"
#include "tests/planner/fixture.h"

/* A volume, with its scaled values listed plainly beside it. */
typedef struct scan {
    bevel_volume volume;
    char *buffer;
    double *values;
} scan;

#define STORE(code, type)                                                                          \
    case BEVEL_VOXEL_##code:                                                                       \
        memcpy(data + offset, &(type){(type)value}, sizeof(type));                                 \
        break

static void store(bevel_voxel_type type, char *data, ptrdiff_t offset, double value) {
    switch (type) {
        STORE(UINT8, uint8_t);
        STORE(INT8, int8_t);
        STORE(UINT16, uint16_t);
        STORE(INT16, int16_t);
        STORE(UINT32, uint32_t);
        STORE(INT32, int32_t);
        STORE(UINT64, uint64_t);
        STORE(INT64, int64_t);
        STORE(FLOAT32, float);
        STORE(FLOAT64, double);
    default:
        data[offset >> 3] =
            (char)((data[offset >> 3] & ~(1 << (offset & 7))) | (int)value << (offset & 7));
    }
}

static double random_stored(uint64_t *seed, bevel_voxel_type type) {
    static const double farthest[] = {255,   -128, 65535,  -32768, 4294967295., -2147483648., 1e11,
                                      -1e11, -0.5, 0.4999, 1};
    return type == BEVEL_VOXEL_BIT ? PICK(seed, 0, 1) : PICK(seed, 0, 1, 2, farthest[type]);
}

/* Axes in any order and direction, with gaps full of junk, in a buffer with no byte to spare. */
static void lay_out(uint64_t *seed, scan *s) {
    bevel_volume *volume = &s->volume;
    const bool bits = volume->type == BEVEL_VOXEL_BIT, packed = random_below(seed, 2);
    const ptrdiff_t size = bv_voxel_size((bv_voxel_type)volume->type);
    const int fastest = packed ? 0 : random_below(seed, 3);
    ptrdiff_t stride = size + (packed ? 0 : random_below(seed, 3)), before = 0, after = size;
    for (int n = 0; n < 3; n++) {
        const int a = (fastest + n) % 3;
        const bool backward = !(packed && n == 0) && random_below(seed, 2);
        volume->strides[a] = backward ? -stride : stride;
        *(backward ? &before : &after) += stride * (ptrdiff_t)(volume->shape[a] - 1);
        stride = stride * (ptrdiff_t)volume->shape[a] + random_below(seed, 3);
    }
    if (bits) {
        before = (before + 7) / 8;
        after = (after + 7) / 8;
    }
    s->buffer = malloc((size_t)(before + after));
    memset(s->buffer, 0xff, (size_t)(before + after));
    volume->data = s->buffer + before;
}

static void voxel_of(const bevel_volume *volume, size_t n, int voxel[3]) {
    for (int a = 0; a < 3; n /= volume->shape[a++])
        voxel[a] = (int)(n % volume->shape[a]);
}

static void set_voxel(scan *s, size_t n, double stored) {
    int at[3];
    voxel_of(&s->volume, n, at);
    const ptrdiff_t *strides = s->volume.strides;
    store(s->volume.type, (char *)s->volume.data,
          at[0] * strides[0] + at[1] * strides[1] + at[2] * strides[2], stored);
    s->values[n] = stored * s->volume.slope + s->volume.intercept;
}

static scan random_scan(uint64_t *seed, bevel_voxel_type type) {
    scan s = {.volume = any_grid(seed, (bv_vec){0, 0, 0}, (int)PICK(seed, 1, 9, 17, 26), 1)};
    s.volume.name = "scan";
    s.volume.type = type;
    s.volume.slope = PICK(seed, 1, 1, 1, 0.25, -3);
    s.volume.intercept = PICK(seed, 0, 0, 0, -0.25, 3);
    lay_out(seed, &s);
    const size_t count = voxel_count(&s.volume);
    s.values = malloc(count * sizeof *s.values);
    const double background = random_stored(seed, type), share = PICK(seed, 0, 0.001, 0.01, 1);
    for (size_t n = 0; n < count; n++)
        set_voxel(&s, n,
                  random_between(seed, 0, 1) < share ? random_stored(seed, type) : background);
    return s;
}

static void free_scan(scan *s) {
    free(s->buffer);
    free(s->values);
}

static void check_mask(const scan *s, const bv_mask *mask) {
    int set = 0, at[3];
    for (size_t n = 0; n < voxel_count(&s->volume); n++) {
        voxel_of(&s->volume, n, at);
        CHECK(bv_mask_is_set(mask, at[0], at[1], at[2]) == (fabs(s->values[n]) >= 0.5));
        set += fabs(s->values[n]) >= 0.5;
    }
    for (int slot = 0; slot < bv_mask_slots(mask); slot++)
        for (int k = 0; k < BV_BRICK; k++)
            set -= __builtin_popcountll(mask->store[mask->table[slot]].slice[k]);
    CHECK_THAT(set == 0, "%d voxels are set past the edges", -set);
}

static int held(int index, size_t count) {
    return index < (int)count ? index : (int)count - 1;
}

/* Every cell's eight corners are in its own brick. */
static void check_map(const scan *s, const bv_map *map) {
    const size_t *shape = s->volume.shape;
    double least = INFINITY, most = -INFINITY;
    for (size_t n = 0; n < voxel_count(&s->volume); n++) {
        int at[3];
        voxel_of(&s->volume, n, at);
        const float value = (float)s->values[n];
        least = bv_min(least, value);
        most = bv_max(most, value);
        CHECK(bv_map_voxel(map, at[0], at[1], at[2]) == value);
        const float *cell =
            (const float *)map->field.values + bv_field_offset(&map->field, at[0], at[1], at[2]);
        for (int corner = 1; corner < 8; corner++) {
            const int i = corner & 1, j = corner >> 1 & 1, k = corner >> 2;
            const int next[3] = {held(at[0] + i, shape[0]), held(at[1] + j, shape[1]),
                                 held(at[2] + k, shape[2])};
            const float other =
                (float)s->values[(next[2] * shape[1] + next[1]) * shape[0] + next[0]];
            CHECK(cell[bv_node_slot(i, j, k)] == other);
            CHECK(fabs((double)other - value) <=
                  map->lipschitz * (1 + 1e-9) *
                      bv_distance(nth_voxel_centre(&s->volume, n),
                                  voxel_centre(&s->volume, next[0], next[1], next[2])));
        }
    }
    CHECK(map->least == bv_max(least, map->floor) && map->most == bv_max(most, map->floor));
}

static void test_layouts(void) {
    for (int round = 0; round < rounds(550); round++) {
        uint64_t seed = (uint64_t)round;
        scan s = random_scan(&seed, (bevel_voxel_type)(round % (BEVEL_VOXEL_BIT + 1)));
        bevel_world *world = world_with_reach(1);
        CHECK_OK(bevel_world_add_mask(world, &s.volume, &why));
        CHECK_OK(bevel_world_add_map_cost(world, 1, &s.volume, 0.01, &why));
        check_mask(&s, bv_world_of(world)->obstacles->mask);
        check_map(&s, &bv_world_of(world)->cost.terms[0].map);
        bevel_world_release(world);
        free_scan(&s);
    }
}

static void test_bad_voxels(void) {
    for (int round = 0; round < rounds(100); round++) {
        uint64_t seed = (uint64_t)round;
        scan s = random_scan(&seed, round % 2 ? BEVEL_VOXEL_FLOAT32 : BEVEL_VOXEL_FLOAT64);
        const size_t n = (size_t)random_below(&seed, (int)voxel_count(&s.volume));
        int at[3];
        voxel_of(&s.volume, n, at);
        char place[64];
        snprintf(place, sizeof place, "scan: voxel (%d, %d, %d) is NaN", at[0], at[1], at[2]);
        bevel_world *world = world_with_reach(1);
        set_voxel(&s, n, PICK(&seed, NAN, INFINITY, -1e14));
        CHECK_FAILS(bevel_world_add_map_cost(world, 1, &s.volume, 0, &why), ARGUMENT, place);
        set_voxel(&s, n, NAN);
        CHECK_FAILS(bevel_world_add_mask(world, &s.volume, &why), ARGUMENT, place);
        CHECK_FAILS(bevel_world_add_inside(world, &s.volume, &why), ARGUMENT, place);
        CHECK_OK(bevel_world_finish(world, &why));
        CHECK(bv_world_of(world)->mask_count == 0 && bv_world_of(world)->cost.term_count == 0);
        bevel_world_release(world);
        free_scan(&s);
    }
}

/* To the nearest of `count` voxels, or to the nearest past the edges, along right angles. */
static double square_to(const bevel_volume *volume, const int node[3], int (*voxels)[3], int count,
                        bool beyond) {
    double spacing[3], least = INFINITY;
    for (int a = 0; a < 3; a++) {
        spacing[a] = bv_norm(column_of(volume, a));
        const double steps = bv_min(node[a] + 1, (int)volume->shape[a] - node[a]);
        if (beyond)
            least = bv_min(least, pow(bv_max(steps, 0) * spacing[a], 2));
    }
    for (int v = 0; v < count; v++) {
        double square = 0;
        for (int a = 0; a < 3; a++)
            square += pow((node[a] - voxels[v][a]) * spacing[a], 2);
        least = bv_min(least, square);
    }
    return least;
}

static void check_distances(uint64_t *seed, bool beyond) {
    enum { VOXELS = 12 };
    bevel_volume volume = any_grid(seed, (bv_vec){0, 0, 0}, (int)PICK(seed, 5, 24, 60), 1);
    uint8_t *data = malloc(voxel_count(&volume));
    memset(data, beyond, voxel_count(&volume));
    int voxels[VOXELS][3];
    for (int v = 0; v < VOXELS; v++) {
        const size_t n = (size_t)random_below(seed, (int)voxel_count(&volume));
        data[n] = !beyond;
        voxel_of(&volume, n, voxels[v]);
    }
    volume.data = data;
    bevel_world *world = world_with_reach(PICK(seed, 0, 3.5, 9, 100));
    CHECK_OK((beyond ? bevel_world_add_inside : bevel_world_add_mask)(world, &volume, &why));
    CHECK_OK(bevel_world_finish(world, &why));
    const bv_layer *layer = bv_world_of(world)->layers;
    const bv_field *field = &layer->distances;
    for (int trial = 0; trial < 5000; trial++) {
        int at[3], node[3];
        for (int a = 0; a < 3; a++) {
            at[a] = random_below(seed, field->grid.shape[a]);
            node[a] = at[a] - (field->bricks[a] - layer->any.bricks[a]) / 2 * BV_BRICK;
        }
        CHECK_NEAR(bv_distance(bv_grid_centre(&field->grid, at[0], at[1], at[2]),
                               voxel_centre(&volume, node[0], node[1], node[2])),
                   0, 1e-9);
        const double truth =
            bv_min(square_to(&volume, node, voxels, VOXELS, beyond), layer->reach * layer->reach) /
            layer->unit;
        const int stored =
            ((const uint16_t *)field->values)[bv_field_offset(field, at[0], at[1], at[2])];
        CHECK_THAT(stored <= truth + 1e-9 && stored > truth - BV_DISTANCE_ROUNDING, "%d for %g",
                   stored, truth);
    }
    bevel_world_release(world);
    free(data);
}

int main(void) {
    test_layouts();
    test_bad_voxels();
    uint64_t seed = 1;
    for (int round = 0; round < rounds(60); round++)
        check_distances(&seed, round % 2);
    return 0;
}
