/* Poses from matrices. */
#include "scene/points/readers.h"

/* Enough for a matrix that was typed with three decimals. */
static const double rotation_tolerance = 5e-3;

/* Shepperd's method: start from the largest of the four components. */
static void axes_to_quaternion(bv_vec x, bv_vec y, bv_vec z, double quaternion[4]) {
    const double products[4][4] = {{1 + x.x + y.y + z.z, y.z - z.y, z.x - x.z, x.y - y.x},
                                   {y.z - z.y, 1 + x.x - y.y - z.z, x.y + y.x, z.x + x.z},
                                   {z.x - x.z, x.y + y.x, 1 - x.x + y.y - z.z, y.z + z.y},
                                   {x.y - y.x, z.x + x.z, y.z + z.y, 1 - x.x - y.y + z.z}};
    int largest = 0;
    for (int i = 1; i < 4; i++) {
        largest = products[i][i] > products[largest][largest] ? i : largest;
    }
    for (int i = 0; i < 4; i++) {
        quaternion[i] = products[largest][i] / (2 * sqrt(products[largest][largest]));
    }
}

static bool is_orthonormal(const bv_vec axes[3]) {
    for (int a = 0; a < 3; a++) {
        for (int b = a; b < 3; b++) {
            if (!(fabs(bv_dot(axes[a], axes[b]) - (a == b)) <= rotation_tolerance)) {
                return false;
            }
        }
    }
    return true;
}

bool bvs_points_add_pose(bvs_points *points, const bvs_affine *pose, bvs_error *error) {
    const bv_vec *columns = pose->axes;
    if (!is_orthonormal(columns)) {
        return bvs_fail_input(error, "a pose's first three columns must be unit vectors at right "
                                     "angles");
    }
    if (!bvs_points_add(points, "", &pose->origin, error)) {
        return false;
    }
    /* The insertion direction is kept as it is. The needle can roll, so y matters least, and is
     * turned round if the frame is left-handed. */
    const bv_vec z = bv_unit(columns[2]), y = bv_unit(bv_cross(z, columns[0]));
    bvs_point *point = &points->items[points->count - 1];
    point->has_pose = true;
    axes_to_quaternion(bv_cross(y, z), y, z, point->quaternion_wxyz);
    return true;
}
