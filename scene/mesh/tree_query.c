#include "scene/mesh/tree_query.h"

#include "scene/mesh/convex.h"
#include "scene/mesh/nearest.h"

#include <float.h>

/* Nodes still to visit, each with the best score that it could hold. Lower is better. */
typedef struct stack {
    struct {
        const bvs_tree_node *node;
        double score;
    } items[BVS_TREE_DEPTH];
    int count;
} stack;

typedef double (*box_score)(const bvs_tree_node *node, const void *question);

static inline void push(stack *pending, const bvs_tree_node *node, double score) {
    pending->items[pending->count].node = node;
    pending->items[pending->count++].score = score;
}

static inline void begin(stack *pending, const bvs_tree *tree) {
    pending->count = 0;
    push(pending, tree->nodes, -INFINITY);
}

/* The next leaf whose score is under `limit`, better children first; NULL when there is none. */
__attribute__((always_inline)) static inline const bvs_tree_node *
next_leaf(stack *pending, const bvs_tree *tree, box_score score, const void *question,
          double limit) {
    while (pending->count > 0) {
        const bvs_tree_node *node = pending->items[--pending->count].node;
        for (double best = pending->items[pending->count].score; best < limit;) {
            if (node->count > 0) {
                return node;
            }
            const bvs_tree_node *children = &tree->nodes[node->first];
            const double scores[2] = {score(&children[0], question), score(&children[1], question)};
            const int better = scores[1] < scores[0];
            if (scores[!better] < limit) {
                push(pending, &children[!better], scores[!better]);
            }
            node = &children[better];
            best = scores[better];
        }
    }
    return NULL;
}

static inline double squared_distance_to_box(const bvs_tree_node *node, const void *question) {
    const bv_vec *point = question;
    const bv_vec nearest = {bv_clamp(point->x, node->low[0], node->high[0]),
                            bv_clamp(point->y, node->low[1], node->high[1]),
                            bv_clamp(point->z, node->low[2], node->high[2])};
    const bv_vec offset = bv_sub(nearest, *point);
    return bv_dot(offset, offset);
}

static double squared_distance_to_triangle(const bvs_tree *tree, uint32_t triangle, bv_vec point) {
    bv_vec corners[3];
    bvs_tree_corners(tree, triangle, point, corners);
    const bvs_nearest nearest = bvs_nearest_on_triangle(corners, 0, 1, 2);
    if (nearest.excess == 0) {
        return nearest.squared;
    }
    const double distance = bv_max(sqrt(nearest.squared) - nearest.excess, 0);
    return distance * distance;
}

double bvs_tree_distance(const bvs_tree *tree, bv_vec point, uint32_t *triangle) {
    double best = squared_distance_to_triangle(tree, *triangle, point);
    stack pending;
    begin(&pending, tree);
    for (const bvs_tree_node *leaf;
         (leaf = next_leaf(&pending, tree, squared_distance_to_box, &point, best));) {
        for (uint32_t i = leaf->first; i < leaf->first + leaf->count; i++) {
            const double squared = squared_distance_to_triangle(tree, i, point);
            if (squared < best) {
                best = squared;
                *triangle = i;
            }
        }
    }
    return sqrt(best);
}

/* The ray runs along +x. */
static inline double ray_misses_box(const bvs_tree_node *node, const void *question) {
    const bv_vec *point = question;
    return (point->x > node->high[0]) | (point->y < node->low[1]) | (point->y > node->high[1]) |
           (point->z < node->low[2]) | (point->z > node->high[2]);
}

/* Adds the crossing of a triangle whose corners are seen from the ray's start. A sign counts only
 * if it is larger than its rounding error. */
static bool add_crossing(const bv_vec corners[3], int *winding) {
    int positive = 0, negative = 0;
    double depth = 0, depth_error = 0;
    for (int i = 0; i < 3; i++) {
        const bv_vec a = corners[(i + 1) % 3], b = corners[(i + 2) % 3];
        const double weight = a.y * b.z - a.z * b.y;
        const double error = 8 * DBL_EPSILON * (fabs(a.y * b.z) + fabs(a.z * b.y));
        positive += weight > error;
        negative += weight < -error;
        depth += weight * corners[i].x;
        depth_error += error * fabs(corners[i].x);
    }
    if (positive > 0 && negative > 0) {
        return true;
    }
    const int side = positive > 0 ? 1 : -1;
    *winding += side * depth > 0 ? side : 0;
    return positive + negative == 3 && fabs(depth) > depth_error;
}

/* A triangle that lies along the ray has no sure sign, wherever the ray is. */
static bool is_beside_ray(const bv_vec c[3]) {
    return bv_min(bv_min(c[0].y, c[1].y), c[2].y) > 0 ||
           bv_max(bv_max(c[0].y, c[1].y), c[2].y) < 0 ||
           bv_min(bv_min(c[0].z, c[1].z), c[2].z) > 0 || bv_max(bv_max(c[0].z, c[1].z), c[2].z) < 0;
}

bool bvs_tree_winding(const bvs_tree *tree, bv_vec point, int *winding) {
    stack pending;
    begin(&pending, tree);
    *winding = 0;
    for (const bvs_tree_node *leaf;
         (leaf = next_leaf(&pending, tree, ray_misses_box, &point, 1));) {
        for (uint32_t i = leaf->first; i < leaf->first + leaf->count; i++) {
            bv_vec corners[3];
            bvs_tree_corners(tree, i, point, corners);
            if (!is_beside_ray(corners) && !add_crossing(corners, winding)) {
                return false;
            }
        }
    }
    return true;
}

typedef struct capsule {
    double from[3], along[3], radius;
} capsule;

/* Whether the segment misses the box grown by the radius. */
static inline double capsule_misses_box(const bvs_tree_node *node, const void *question) {
    const capsule *self = question;
    double enter = 0, leave = 1;
    for (int axis = 0; axis < 3; axis++) {
        const double low = node->low[axis] - self->radius - self->from[axis];
        const double high = node->high[axis] + self->radius - self->from[axis];
        const double along = self->along[axis];
        if (along != 0) {
            enter = bv_max(bv_min(low / along, high / along), enter);
            leave = bv_min(bv_max(low / along, high / along), leave);
        } else if (low > 0 || high < 0) {
            return 1;
        }
    }
    return enter > leave;
}

static bv_vec triangle_support(const void *shape, bv_vec direction) {
    const bv_vec *corners = shape;
    const int better = bv_dot(corners[1], direction) > bv_dot(corners[0], direction);
    return bv_dot(corners[2], direction) > bv_dot(corners[better], direction) ? corners[2]
                                                                              : corners[better];
}

bool bvs_tree_misses(const bvs_tree *tree, bv_vec from, bv_vec to, double radius) {
    const bv_vec along = bv_sub(to, from);
    const capsule question = {{from.x, from.y, from.z}, {along.x, along.y, along.z}, radius};
    stack pending;
    begin(&pending, tree);
    for (const bvs_tree_node *leaf;
         (leaf = next_leaf(&pending, tree, capsule_misses_box, &question, 1));) {
        for (uint32_t i = leaf->first; i < leaf->first + leaf->count; i++) {
            bv_vec corners[3];
            bvs_tree_corners(tree, i, from, corners);
            if (!bvs_convex_misses(&(bvs_convex){triangle_support, corners}, (bv_vec){0, 0, 0},
                                   along, radius)) {
                return false;
            }
        }
    }
    return true;
}

static inline double box_shortfall(const bvs_tree_node *node, const void *question) {
    const bv_vec *direction = question;
    const bv_vec corner = {direction->x > 0 ? node->high[0] : node->low[0],
                           direction->y > 0 ? node->high[1] : node->low[1],
                           direction->z > 0 ? node->high[2] : node->low[2]};
    return -bv_dot(corner, *direction);
}

bv_vec bvs_tree_support(const void *shape, bv_vec direction) {
    const bvs_tree *tree = shape;
    bv_vec farthest = tree->mesh.vertices[0];
    double best = -bv_dot(farthest, direction);
    stack pending;
    begin(&pending, tree);
    for (const bvs_tree_node *leaf;
         (leaf = next_leaf(&pending, tree, box_shortfall, &direction, best));) {
        for (uint32_t i = leaf->first; i < leaf->first + leaf->count; i++) {
            const bv_vec vertex = tree->mesh.vertices[tree->mesh.triangles[i][0]];
            if (-bv_dot(vertex, direction) < best) {
                best = -bv_dot(vertex, direction);
                farthest = vertex;
            }
        }
    }
    return farthest;
}
