/* Vectors in three dimensions. */
#ifndef BV_VEC_H
#define BV_VEC_H

#include <math.h>

#define BV_PI 3.14159265358979323846

typedef struct bv_vec {
    double x, y, z;
} bv_vec;

typedef struct bv_sphere {
    bv_vec centre;
    double radius;
} bv_sphere;

/* Unlike fmin and fmax these compile to one instruction. With a NaN they return `b`. */
static inline double bv_min(double a, double b) {
    return a < b ? a : b;
}

static inline double bv_max(double a, double b) {
    return a > b ? a : b;
}

static inline double bv_clamp(double value, double low, double high) {
    return bv_min(bv_max(value, low), high);
}

static inline bv_vec bv_vec_from(const double v[3]) {
    return (bv_vec){v[0], v[1], v[2]};
}

static inline void bv_vec_store(bv_vec v, double out[3]) {
    out[0] = v.x;
    out[1] = v.y;
    out[2] = v.z;
}

static inline bv_vec bv_add(bv_vec a, bv_vec b) {
    return (bv_vec){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline bv_vec bv_sub(bv_vec a, bv_vec b) {
    return (bv_vec){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline bv_vec bv_scale(bv_vec a, double s) {
    return (bv_vec){a.x * s, a.y * s, a.z * s};
}

/* a + s * b */
static inline bv_vec bv_add_scaled(bv_vec a, bv_vec b, double s) {
    return (bv_vec){a.x + s * b.x, a.y + s * b.y, a.z + s * b.z};
}

static inline double bv_dot(bv_vec a, bv_vec b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline bv_vec bv_cross(bv_vec a, bv_vec b) {
    return (bv_vec){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double bv_norm(bv_vec a) {
    return sqrt(bv_dot(a, a));
}

static inline double bv_distance(bv_vec a, bv_vec b) {
    return bv_norm(bv_sub(a, b));
}

static inline bv_vec bv_unit(bv_vec a) {
    return bv_scale(a, 1.0 / bv_norm(a));
}

/* Accurate for small angles too, where acos is not. */
static inline double bv_angle_between(bv_vec a, bv_vec b) {
    return atan2(bv_norm(bv_cross(a, b)), bv_dot(a, b));
}

#endif
