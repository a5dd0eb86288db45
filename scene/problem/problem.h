/* What a problem file says, checked, before any file that it names is read. */
#ifndef BVS_PROBLEM_H
#define BVS_PROBLEM_H

#include "planner/kinematics/curve.h"
#include "scene/names.h"
#include "scene/space.h"
#include "scene/store.h"
#include "scene/volume/read.h"

#include <bevel/query.h>

enum {
    BVS_MAX_QUERIES = 100000,
    BVS_MAX_OBSTACLES = 10000,
    BVS_MAX_MASKS = 63, /* among the obstacles, and again in `inside` */
    BVS_MAX_COST_TERMS = 8,
    BVS_MAX_PAIRS = 4096,  /* a query's starts times its goals */
    BVS_MAX_ENDS = 2000000 /* starts and goals, of all queries */
};

/* libbevel's own limits, in millimetres, so that a message can name the key. */
#define BVS_MAX_LENGTH 1e4
#define BVS_MAX_WIDTH 100.0
#define BVS_LEAST_RADIUS 0.1

typedef enum bvs_role { BVS_ROLE_OBSTACLE, BVS_ROLE_INSIDE, BVS_ROLE_COST } bvs_role;

typedef enum bvs_part_kind {
    BVS_PART_MASK,
    BVS_PART_MESH,
    BVS_PART_CONVEX,
    BVS_PART_SPHERE,
    BVS_PART_CAPSULE,
    BVS_PART_BOX,
    BVS_PART_LENGTH,
    BVS_PART_MAP,
    BVS_PART_CLEARANCE
} bvs_part_kind;

/* An obstacle, an `inside` mask or a cost term. Each kind uses the fields that its keys set. */
typedef struct bvs_part {
    bvs_role role;
    bvs_part_kind kind;
    const char *name;
    const char *where;        /* the file and key, to lead a message */
    bvs_volume_source source; /* its path is a mesh's too, and NULL without a file */
    double entry_clearing, margin;

    bvs_space space;
    double scale;
    bool surface_only;
    bv_vec *points; /* of a convex shape that has no file */
    size_t point_count;

    bv_pose centre; /* also a capsule's first end */
    double to[3], radius, half_extents[3];

    double weight, floor, reach;
} bvs_part;

typedef enum bvs_place_kind {
    BVS_PLACE_POSITION,
    BVS_PLACE_FILE,
    BVS_PLACE_CENTROID
} bvs_place_kind;

/* A point, or where to find one or more. */
typedef struct bvs_place {
    bvs_place_kind kind;
    bv_vec position;
    const char *where;        /* NULL for a position */
    bvs_volume_source source; /* its path is a points file's too */
    const char *label;
    bool all;
    bvs_space space;
    size_t origin; /* places that read the same thing share this index */
} bvs_place;

/* The mask of a start surface, of its `within`, or of a goal. */
typedef struct bvs_region_mask {
    bvs_volume_source source;
    const char *where;
    size_t origin;
} bvs_region_mask;

typedef struct bvs_surface_entry {
    bevel_start_def def;          /* but for its masks */
    bvs_region_mask mask, within; /* the second has no path if there is none */
    const char *where;
    bool has_trachea;
    double trachea[3];
} bvs_surface_entry;

/* With no quaternion, direction or `toward`, the start's file must hold a pose. */
typedef struct bvs_start_entry {
    bvs_place place;
    double quaternion[4]; /* all zeros if not given */
    bv_vec direction;     /* all zeros if not given */
    bvs_place *toward;
    double cone_half_angle;
    size_t cone_count;          /* 0 without a cone */
    bvs_surface_entry *surface; /* unless it is NULL, it stands in for all of the above */
} bvs_start_entry;

typedef struct bvs_goal_entry {
    bvs_place place;
    double tolerance;
    bool is_directed; /* by `direction` or, if that is all zeros, by its file's pose */
    bv_vec direction;
    double direction_tolerance;
    bvs_region_mask *mask; /* unless it is NULL, it stands in for the place and the tolerance */
    double depth;
} bvs_goal_entry;

typedef struct bvs_query_entry {
    const char *name;
    bevel_query query; /* all but its starts and goals, which may be in other files */
    bvs_start_entry *starts;
    bvs_goal_entry *goals;
    size_t start_count, goal_count;
} bvs_query_entry;

typedef struct bvs_problem {
    const char *path;
    bool is_from_file;  /* else `path` only names it, and places the files that it names */
    bevel_query common; /* what every query begins as: the needle, and the scene's margin */
    bvs_part *parts;    /* obstacles, then `inside` masks, then cost terms */
    size_t part_count;
    bvs_query_entry *queries;
    size_t query_count;
    bvs_names query_names, origins;
    size_t origin_count;
    bvs_names files; /* every file that it names */
    bvs_store store;
} bvs_problem;

/* After a failure there is nothing to destroy. */
bool bvs_problem_read(const char *path, bvs_problem *problem, bvs_error *error);
bool bvs_problem_parse(const char *path, const char *bytes, size_t size, bvs_problem *problem,
                       bvs_error *error);
void bvs_problem_destroy(bvs_problem *problem);

/* Refuses a path that is the problem file or a file that loading would read. */
bool bvs_problem_check_output(const bvs_problem *problem, const char *path, bvs_error *error);

/* The same for one input, and for the other file of its pair if it has one. */
bool bvs_volume_check_output(const char *input, const char *path, bvs_error *error);

/* Such as "lung.seg.nrrd (vessels, airways)": one file may give several parts. */
enum { BVS_NAME_SIZE = 256 };
void bvs_name_after_file(const bvs_volume_source *source, char name[BVS_NAME_SIZE]);

/* Its key or type in the file. */
const char *bvs_part_kind_name(bvs_part_kind kind);

#endif
