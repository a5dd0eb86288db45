/* The values that several keys of a problem file share. Texts are copied into the problem. */
#ifndef BVS_PROBLEM_VALUES_H
#define BVS_PROBLEM_VALUES_H

#include "scene/json/node.h"
#include "scene/problem/problem.h"

#define BVS_COORDINATE ((bvs_range){-BVS_MAX_COORDINATE, BVS_MAX_COORDINATE, false, false})
#define BVS_DISTANCE ((bvs_range){0, BVS_MAX_COORDINATE, false, false})
#define BVS_POSITIVE ((bvs_range){0, BVS_MAX_COORDINATE, true, false})
#define BVS_WIDTH ((bvs_range){0, BVS_MAX_WIDTH, false, false})
#define BVS_LENGTH ((bvs_range){1e-6, BVS_MAX_LENGTH, false, false})

/* The keys that bvs_get_mask_source reads. */
#define BVS_MASK_KEYS "mask labels segments transform placement"

bool bvs_node_point(const bvs_node *node, bv_vec *point);
bool bvs_get_point(const bvs_node *object, const char *key, bv_vec *point);

/* Both refuse zero. The direction is made a unit; the quaternion is kept as it was written. */
bool bvs_get_direction(const bvs_node *object, const char *key, bvs_need need, bv_vec *direction);
bool bvs_get_quaternion(const bvs_node *object, double quaternion[4]);

/* Degrees from 0.001 to 180, as radians. */
bool bvs_get_degrees(const bvs_node *object, const char *key, bvs_need need, double *radians);

bool bvs_get_space(const bvs_node *object, bvs_space *space);
bool bvs_get_name(bvs_problem *problem, const bvs_node *object, const char *key, bvs_need need,
                  const char **name);

/* A path from the problem file's folder. It is added to the problem's files. */
bool bvs_get_path(bvs_problem *problem, const bvs_node *object, const char *key, const char **path);

/* The file under `key`, and "placement". */
bool bvs_get_placed_file(bvs_problem *problem, const bvs_node *object, const char *key,
                         bvs_volume_source *source);

/* The same, and "transform". */
bool bvs_get_volume_source(bvs_problem *problem, const bvs_node *object, const char *key,
                           bvs_volume_source *source);
bool bvs_get_mask_source(bvs_problem *problem, const bvs_node *object, bvs_volume_source *source);

/* Numbers what a place or a mask reads, so that it is read once. Takes over `identity`, which is
 * whatever decides that, and may be NULL after a failed allocation. */
bool bvs_find_origin(bvs_problem *problem, json_t *identity, size_t *origin, bvs_error *error);

/* Keeps bvs_node_where's text, for messages after the tree is gone. */
bool bvs_keep_where(bvs_problem *problem, const bvs_node *node, const char **where);

#endif
