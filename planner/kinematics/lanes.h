/* Vectors in single precision, for loops over lanes that the compiler vectorises. */
#ifndef BV_LANES_H
#define BV_LANES_H

#include "planner/kinematics/vec.h"

typedef struct bv_float3 {
    float x, y, z;
} bv_float3;

static inline float bv_lesser(float a, float b) {
    return a < b ? a : b;
}

static inline float bv_greater(float a, float b) {
    return a > b ? a : b;
}

static inline bv_float3 bv_float3_of(bv_vec v) {
    return (bv_float3){(float)v.x, (float)v.y, (float)v.z};
}

static inline bv_vec bv_vec_of(bv_float3 v) {
    return (bv_vec){v.x, v.y, v.z};
}

static inline bv_float3 bv_scale3(bv_float3 a, float s) {
    return (bv_float3){a.x * s, a.y * s, a.z * s};
}

/* a + s * b */
static inline bv_float3 bv_plus3(bv_float3 a, bv_float3 b, float s) {
    return (bv_float3){a.x + s * b.x, a.y + s * b.y, a.z + s * b.z};
}

static inline float bv_dot3(bv_float3 a, bv_float3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* Lane i of three arrays of eight, one for each coordinate. */
static inline bv_float3 bv_lane(const float lanes[3][8], int i) {
    return (bv_float3){lanes[0][i], lanes[1][i], lanes[2][i]};
}

static inline void bv_set_lane(float lanes[3][8], int i, bv_float3 v) {
    lanes[0][i] = v.x;
    lanes[1][i] = v.y;
    lanes[2][i] = v.z;
}

#endif
