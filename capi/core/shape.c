/* Spheres, capsules and boxes: their descriptor, and the shorthands that fill one in. */
#include "capi/core/shape.h"

void bevel_shape_def_init(bevel_shape_def *shape, size_t size) {
    const bevel_shape_def defaults = {.centre.quaternion_wxyz = {1, 0, 0, 0}};
    bv_write_defaults(shape, size, &defaults, sizeof defaults);
}

static bool read_rounded(const bevel_shape_def *shape, bv_shape *solid, bevel_message *why) {
    const bool is_sphere = shape->kind == BEVEL_SHAPE_SPHERE;
    bv_vec a, b;
    if (!bv_read_point(is_sphere ? "centre" : "from", shape->centre.position, &a, why) ||
        !bv_read_point("to", is_sphere ? shape->centre.position : shape->to, &b, why) ||
        !bv_check_range("radius", shape->radius, 0, BV_MAX_COORDINATE, why))
        return false;
    const double length = bv_distance(a, b);
    const bv_vec axis = length > 1e-100 ? bv_unit(bv_sub(b, a)) : (bv_vec){0, 0, 1};
    *solid = (bv_shape){.frame = bv_frame_toward(bv_scale(bv_add(a, b), 0.5), axis),
                        .half_extents = {0, 0, length / 2},
                        .radius = shape->radius};
    return true;
}

static bool read_box(const bevel_shape_def *shape, bv_shape *solid, bevel_message *why) {
    *solid = (bv_shape){.half_extents = bv_vec_from(shape->half_extents)};
    for (int a = 0; a < 3; a++)
        if (!bv_check_range("a half extent", shape->half_extents[a], 0, BV_MAX_COORDINATE, why))
            return false;
    return bv_read_frame("centre", &shape->centre, &solid->frame, why);
}

bool bv_read_shape(const bevel_shape_def *shape, bevel_shape_def *whole, bv_shape *solid,
                   bevel_message *why) {
    static const char *const unnamed[] = {"a sphere", "a capsule", "a box"};
    bevel_shape_def_init(whole, sizeof *whole);
    if (bv_read_sized("shape", shape, whole, sizeof *whole, why) != BEVEL_OK ||
        !bv_check_range("margin", whole->margin, 0, BV_MAX_MARGIN, why) ||
        !bv_check_range("kind", whole->kind, BEVEL_SHAPE_SPHERE, BEVEL_SHAPE_BOX, why))
        return false;
    whole->name = whole->name ? whole->name : unnamed[whole->kind];
    return whole->kind == BEVEL_SHAPE_BOX ? read_box(whole, solid, why)
                                          : read_rounded(whole, solid, why);
}

static bool copy_point(const char *name, const double from[3], double to[3], bevel_message *why) {
    bv_vec point;
    if (!bv_read_point(name, from, &point, why))
        return false;
    bv_vec_store(point, to);
    return true;
}

bevel_error bevel_world_add_sphere(bevel_world *world, const char *name, const double centre[3],
                                   double radius, bevel_message *why) {
    bevel_shape_def shape = {sizeof shape, name, BEVEL_SHAPE_SPHERE, .radius = radius};
    if (!copy_point("centre", centre, shape.centre.position, why))
        return BEVEL_ERROR_ARGUMENT;
    return bevel_world_add_shape(world, &shape, why);
}

bevel_error bevel_world_add_capsule(bevel_world *world, const char *name, const double from[3],
                                    const double to[3], double radius, bevel_message *why) {
    bevel_shape_def shape = {sizeof shape, name, BEVEL_SHAPE_CAPSULE, .radius = radius};
    if (!copy_point("from", from, shape.centre.position, why) ||
        !copy_point("to", to, shape.to, why))
        return BEVEL_ERROR_ARGUMENT;
    return bevel_world_add_shape(world, &shape, why);
}

bevel_error bevel_world_add_box(bevel_world *world, const char *name, const bevel_pose *centre,
                                const double half_extents[3], bevel_message *why) {
    bevel_shape_def shape = {sizeof shape, name, .kind = BEVEL_SHAPE_BOX};
    if (!bv_check_given("centre", centre, why) ||
        !copy_point("half_extents", half_extents, shape.half_extents, why))
        return BEVEL_ERROR_ARGUMENT;
    shape.centre = *centre;
    return bevel_world_add_shape(world, &shape, why);
}
