/* A world: the obstacles and the cost, prepared once and shared by any number of searches.
 *
 * Create it, add to it from one thread, then finish it. A finished world never changes, and any
 * thread may use it. An add that fails leaves the world as it was. */
#ifndef BEVEL_WORLD_H
#define BEVEL_WORLD_H

#include <bevel/core.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bevel_world bevel_world;

typedef enum bevel_voxel_type {
    BEVEL_VOXEL_UINT8 = 0,
    BEVEL_VOXEL_INT8 = 1,
    BEVEL_VOXEL_UINT16 = 2,
    BEVEL_VOXEL_INT16 = 3,
    BEVEL_VOXEL_UINT32 = 4,
    BEVEL_VOXEL_INT32 = 5,
    BEVEL_VOXEL_UINT64 = 6,
    BEVEL_VOXEL_INT64 = 7,
    BEVEL_VOXEL_FLOAT32 = 8,
    BEVEL_VOXEL_FLOAT64 = 9,
    BEVEL_VOXEL_BIT = 10 /* strides count bits; bit n is (byte[n / 8] >> n % 8) & 1 */
} bevel_voxel_type;

/* A view of the caller's voxels, in the machine's byte order. The world keeps no pointer to them.
 */
typedef struct bevel_volume {
    size_t size;
    const char *name;      /* for messages and reasons; copied; may be NULL */
    const void *data;      /* voxel (0, 0, 0) */
    bevel_voxel_type type; /* default UINT8 */
    size_t shape[3];
    ptrdiff_t strides[3];  /* in bytes; all 0 (the default) means packed, first axis fastest */
    double affine[3][4];   /* rows of the matrix from (i, j, k, 1) to a voxel's centre */
    double slope;          /* value = slope * stored + intercept; default 1 */
    double intercept;      /* default 0 */
    double entry_clearing; /* masks: obstacle voxels closer than this to the entry are dropped */
    double margin;         /* obstacles: added to the query's; default 0 */
} bevel_volume;

typedef enum bevel_shape_kind {
    BEVEL_SHAPE_SPHERE = 0,  /* `radius` round centre.position */
    BEVEL_SHAPE_CAPSULE = 1, /* `radius` round the segment from centre.position to `to` */
    BEVEL_SHAPE_BOX = 2      /* `half_extents` along the axes of `centre` */
} bevel_shape_kind;

/* A solid shape, as a struct that can grow. Each kind reads only the fields that it names. */
typedef struct bevel_shape_def {
    size_t size;
    const char *name; /* copied; may be NULL */
    bevel_shape_kind kind;
    bevel_pose centre; /* default: at the origin, with the world's axes */
    double to[3];
    double radius;
    double half_extents[3];
    double margin; /* added to the query's; default 0 */
} bevel_shape_def;

/* Callbacks answer `count` questions at once and return 0. Any other return, a NaN, or a density
 * under its floor ends the search with BEVEL_ERROR_CALLBACK. */

/* Distances from points (x, y, z each) to the obstacle; 0 or less inside it, where no proof reads
 * it as a depth. A value may be too low, never too high, and may be INFINITY. */
typedef int (*bevel_distance_fn)(void *user, const double *points, size_t count, double *distances);

/* Sets is_free[i] to 1 only if the capsule (x0, y0, z0, x1, y1, z1, radius) surely misses. */
typedef int (*bevel_capsule_fn)(void *user, const double *capsules, size_t count, uint8_t *is_free);

/* Sets is_free[i] to whether the tip may be at poses[i]. The needle's width is the callback's care.
 */
typedef int (*bevel_free_fn)(void *user, const bevel_pose *poses, size_t count, uint8_t *is_free);

/* Cost per millimetre at each pose. */
typedef int (*bevel_density_fn)(void *user, const bevel_pose *poses, size_t count,
                                double *densities);

/* An obstacle that the caller describes: by `distance` (with or without `capsule`), which holds
 * for the whole curve, or by `is_free`, which is asked every `step` and marks results as sampled.
 */
typedef struct bevel_obstacle {
    size_t size;
    const char *name;
    void *user;
    void (*destroy)(void *user); /* if the add succeeds, called when the world goes; may be NULL */
    bevel_distance_fn distance;
    bevel_capsule_fn capsule; /* if given, it decides the pieces that `distance` leaves open */
    bevel_free_fn is_free;
    double step;           /* default 0.5 */
    int distance_is_exact; /* never too low either, so it may prove a query infeasible */
    int thread_safe;       /* if 0, a search calls it only from the thread that runs the search */

    /* With `distance`: the low and high corners of a box that holds the whole obstacle, which is
     * then asked only about places near it. All zeros (the default) means that none is known. */
    double bounds[2][3];

    double margin; /* with `distance`: added to the query's; default 0 */
} bevel_obstacle;

/* A cost that the caller computes. Lower bounds rest on `floor` and `lipschitz` being true. */
typedef struct bevel_density {
    size_t size;
    const char *name;
    void *user;
    void (*destroy)(void *user);
    bevel_density_fn density;
    double floor;       /* no density is lower; 0 or more */
    double lipschitz;   /* greatest change per millimetre of position; default INFINITY: unknown */
    int uses_direction; /* set it if the density reads the quaternion */
    int thread_safe;
} bevel_density;

typedef struct bevel_world_options {
    size_t size;
    int threads; /* for preparing; 0 (the default) is every core */

    /* Distances are tabulated this far from the masks' voxels; default 3.5. Checks are exact at any
     * reach, and fast while diameter / 2 + margin + 1 is within it. */
    double reach;
} bevel_world_options;

BEVEL_API void bevel_volume_init(bevel_volume *volume, size_t size);
BEVEL_API void bevel_shape_def_init(bevel_shape_def *shape, size_t size);
BEVEL_API void bevel_obstacle_init(bevel_obstacle *obstacle, size_t size);
BEVEL_API void bevel_density_init(bevel_density *density, size_t size);
BEVEL_API void bevel_world_options_init(bevel_world_options *options, size_t size);

/* An empty world with one reference. `options` may be NULL. */
BEVEL_API bevel_error bevel_world_create(const bevel_world_options *options, bevel_world **world,
                                         bevel_message *why);

/* Searches and probes hold their own reference. Both calls accept NULL. */
BEVEL_API bevel_world *bevel_world_retain(bevel_world *world);
BEVEL_API void bevel_world_release(bevel_world *world);

/* Voxels whose value is 0.5 or more in magnitude are obstacles. The needle's centre line keeps
 * diameter / 2 + margin + half a voxel's longest diagonal from each one's centre. */
BEVEL_API bevel_error bevel_world_add_mask(bevel_world *world, const bevel_volume *mask,
                                           bevel_message *why);

/* The needle stays within the union of these masks. Voxels of the first one's grid, continued past
 * its edges, that lie in none of them are obstacles, with the first one's entry_clearing and
 * margin. */
BEVEL_API bevel_error bevel_world_add_inside(bevel_world *world, const bevel_volume *mask,
                                             bevel_message *why);

/* Solid shapes. The centre line keeps diameter / 2 + margin from them. `name` may be NULL. */
BEVEL_API bevel_error bevel_world_add_shape(bevel_world *world, const bevel_shape_def *shape,
                                            bevel_message *why);
BEVEL_API bevel_error bevel_world_add_sphere(bevel_world *world, const char *name,
                                             const double centre[3], double radius,
                                             bevel_message *why);
BEVEL_API bevel_error bevel_world_add_capsule(bevel_world *world, const char *name,
                                              const double from[3], const double to[3],
                                              double radius, bevel_message *why);
BEVEL_API bevel_error bevel_world_add_box(bevel_world *world, const char *name,
                                          const bevel_pose *centre, const double half_extents[3],
                                          bevel_message *why);
BEVEL_API bevel_error bevel_world_add_obstacle(bevel_world *world, const bevel_obstacle *obstacle,
                                               bevel_message *why);

/* The cost's density is the sum of the terms added here, each times its positive `weight`. With
 * none it is 1, so that cost is length. */
BEVEL_API bevel_error bevel_world_add_length_cost(bevel_world *world, double weight,
                                                  bevel_message *why);

/* The trilinear interpolant of the voxels, clamped at the edges, and at least `floor`. */
BEVEL_API bevel_error bevel_world_add_map_cost(bevel_world *world, double weight,
                                               const bevel_volume *map, double floor,
                                               bevel_message *why);

/* 1 / clearance, with the clearance (see bevel_probe_clearance) held within [0.1, reach]. */
BEVEL_API bevel_error bevel_world_add_clearance_cost(bevel_world *world, double weight,
                                                     double reach, bevel_message *why);
BEVEL_API bevel_error bevel_world_add_density_cost(bevel_world *world, double weight,
                                                   const bevel_density *density,
                                                   bevel_message *why);

/* Prepares the world for searches. After a failure it is still unfinished, and may be finished
 * again or released. */
BEVEL_API bevel_error bevel_world_finish(bevel_world *world, bevel_message *why);

/* The obstacles of a finished world, in which all of the `inside` masks count as one; else 0. */
BEVEL_API size_t bevel_world_obstacle_count(const bevel_world *world);

#ifdef __cplusplus
}
#endif
#endif
