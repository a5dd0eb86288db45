#include "scene/transform/transform.h"

#include "scene/file/foreign.h"
#include "scene/letters.h"
#include "scene/quaternion.h"
#include "scene/text/number.h"

#include <stdlib.h>

enum { MAX_FILE_BYTES = 1 << 20, MAX_NUMBERS = 12 };

static const bvs_affine IDENTITY = {.axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

typedef struct numbers {
    double items[MAX_NUMBERS];
    size_t count;
    bool is_given;
} numbers;

/* How the parameters begin. */
typedef enum rotation { NO_ROTATION, MATRIX, EULER_ANGLES, VERSOR, QUATERNION } rotation;

typedef struct kind {
    const char *name;
    rotation rotation;
    size_t count;      /* of its parameters */
    int translation;   /* where that begins among them, or -1 */
    int scale, scales; /* where its scales begin, and whether there are 0, 1 or 3 */
} kind;

static const kind kinds[] = {{"AffineTransform", MATRIX, 12, 9, 0, 0},
                             {"MatrixOffsetTransformBase", MATRIX, 12, 9, 0, 0},
                             {"Rigid3DTransform", MATRIX, 12, 9, 0, 0},
                             {"Euler3DTransform", EULER_ANGLES, 6, 3, 0, 0},
                             {"VersorTransform", VERSOR, 3, -1, 0, 0},
                             {"VersorRigid3DTransform", VERSOR, 6, 3, 0, 0},
                             {"Similarity3DTransform", VERSOR, 7, 3, 6, 1},
                             {"QuaternionRigidTransform", QUATERNION, 7, 4, 0, 0},
                             {"TranslationTransform", NO_ROTATION, 3, 0, 0, 0},
                             {"ScaleTransform", NO_ROTATION, 3, -1, 0, 3},
                             {"IdentityTransform", NO_ROTATION, 0, -1, 0, 0},
                             {"CompositeTransform", NO_ROTATION, 0, -1, 0, 0},
                             {0}};

typedef struct reader {
    bvs_affine whole; /* of the transforms that have ended */
    const kind *kind; /* of the one under way */
    numbers parameters, fixed;
    bool is_composite;
} reader;

static bv_vec turn(bv_vec v, bv_vec axis, double angle) {
    const bv_vec part = bv_scale(axis, sin(angle / 2));
    return bvs_quaternion_rotate((double[]){cos(angle / 2), part.x, part.y, part.z}, v);
}

/* A fourth fixed parameter asks for Rz Ry Rx, and not Rz Rx Ry. */
static bv_vec turn_by_angles(bv_vec v, const double angles[3], bool is_zyx) {
    const int order[3] = {!is_zyx, is_zyx, 2};
    for (int i = 0; i < 3; i++) {
        v = turn(v, IDENTITY.axes[order[i]], angles[order[i]]);
    }
    return v;
}

static bv_vec axis_of(const reader *self, int axis) {
    const double *p = self->parameters.items;
    const bv_vec unit = IDENTITY.axes[axis], part = bv_vec_from(p);
    switch (self->kind->rotation) {
    case MATRIX:
        return (bv_vec){p[axis], p[3 + axis], p[6 + axis]};
    case EULER_ANGLES:
        return turn_by_angles(unit, p, self->fixed.items[3] != 0);
    case VERSOR:
        return bvs_quaternion_rotate(
            (double[]){sqrt(bv_max(0, 1 - bv_dot(part, part))), p[0], p[1], p[2]}, unit);
    case QUATERNION:
        return bvs_quaternion_rotate((double[]){p[3], p[0], p[1], p[2]}, unit);
    case NO_ROTATION:
        break;
    }
    return unit;
}

/* About the centre, which the fixed parameters give. */
static bvs_affine affine_of(const reader *self) {
    const kind *type = self->kind;
    const double *p = self->parameters.items;
    bvs_affine affine;
    for (int axis = 0; axis < 3; axis++) {
        affine.axes[axis] =
            bv_scale(axis_of(self, axis), type->scales ? p[type->scale + axis % type->scales] : 1);
    }
    const bv_vec centre = bv_vec_from(self->fixed.items);
    const bv_vec shift =
        type->translation < 0 ? IDENTITY.origin : bv_vec_from(p + type->translation);
    affine.origin = bv_sub(bv_add(centre, shift), bvs_affine_step(&affine, centre));
    return affine;
}

/* ITK applies the last of a composite's transforms first. */
static bool end_transform(reader *self, bvs_error *error) {
    const size_t fixed = self->fixed.count;
    if (self->parameters.count != self->kind->count) {
        return bvs_fail_input(error, "%s has %zu Parameters, not %zu", self->kind->name,
                              self->parameters.count, self->kind->count);
    }
    if (fixed != 3 && !(fixed == 4 && self->kind->rotation == EULER_ANGLES) &&
        !(fixed == 0 && self->kind->rotation == NO_ROTATION)) {
        return bvs_fail_input(error, "%s has %zu FixedParameters, not the 3 of its centre",
                              self->kind->name, fixed);
    }
    bvs_affine next = affine_of(self);
    for (int axis = 0; axis < 3; axis++) {
        next.axes[axis] = bvs_affine_step(&self->whole, next.axes[axis]);
    }
    next.origin = bvs_affine_point(&self->whole, next.origin);
    self->whole = next;
    self->parameters = self->fixed = (numbers){0};
    return true;
}

/* `name` is such as AffineTransform_double_3_3. */
static bool begin_transform(reader *self, const char *name, bvs_error *error) {
    if (self->kind && !self->is_composite) {
        return bvs_fail_input(error, "holds a second transform, but no CompositeTransform");
    }
    if (self->kind && !end_transform(self, error)) {
        return false;
    }
    const size_t length = strcspn(name, "_");
    const kind *type = kinds;
    while (type->name && !(strlen(type->name) == length && bvs_starts_with(name, type->name))) {
        type++;
    }
    if (!type->name || !(bvs_same_word(name + length, "_double_3_3") ||
                         bvs_same_word(name + length, "_float_3_3"))) {
        return bvs_fail_input(
            error,
            "\"%.60s\" is not among the linear 3D transforms that are read. Resample the file "
            "by it, as Slicer's \"Harden transform\" does, or save it as an AffineTransform",
            name);
    }
    self->is_composite |= !self->kind && strcmp(type->name, "CompositeTransform") == 0;
    self->kind = type;
    return true;
}

static bool read_numbers(char *line, numbers *list, bvs_error *error) {
    if (list->is_given) {
        return bvs_fail_input(error, "repeats an earlier line of its transform");
    }
    list->is_given = true;
    for (const char *word; (word = bvs_next_word(&line)); list->count++) {
        if (list->count == MAX_NUMBERS) {
            return bvs_fail_input(error, "has over %d numbers", MAX_NUMBERS);
        }
        if (!bvs_parse_real(word, &list->items[list->count])) {
            return bvs_fail_input(error, "\"%.40s\" is not a finite number", word);
        }
    }
    return true;
}

static bool read_line(reader *self, char *line, bvs_error *error) {
    char *value = strchrnul(line, ':');
    if (*value) {
        *value++ = '\0';
    }
    const char *key = bvs_trim(line);
    if (bvs_same_word(key, "Transform")) {
        return begin_transform(self, bvs_trim(value), error);
    }
    const bool is_fixed = bvs_same_word(key, "FixedParameters");
    if (!self->kind || !(is_fixed || bvs_same_word(key, "Parameters"))) {
        return bvs_fail_input(error, "\"%.40s\" is out of place in an ITK transform file", key);
    }
    return read_numbers(value, is_fixed ? &self->fixed : &self->parameters, error);
}

/* Refuses one that flattens space, or that is not finite. */
static bool invert_to_ras(const bvs_affine *lps, bvs_affine *affine, bvs_error *error) {
    const bv_vec *axes = lps->axes;
    const double volume = bv_dot(axes[0], bv_cross(axes[1], axes[2]));
    bv_vec rows[3];
    for (int row = 0; row < 3; row++) {
        rows[row] = bv_scale(bv_cross(axes[(row + 1) % 3], axes[(row + 2) % 3]), 1 / volume);
    }
    bv_vec *const columns[4] = {&affine->axes[0], &affine->axes[1], &affine->axes[2],
                                &affine->origin};
    bool is_sound = fabs(volume) > 1e-6 * bv_norm(axes[0]) * bv_norm(axes[1]) * bv_norm(axes[2]) &&
                    isfinite(volume);
    for (int c = 0; c < 4; c++) {
        const bv_vec v = c < 3 ? bvs_to_ras(IDENTITY.axes[c], BVS_SPACE_LPS)
                               : bv_sub(IDENTITY.origin, lps->origin);
        *columns[c] = bvs_to_ras(
            (bv_vec){bv_dot(rows[0], v), bv_dot(rows[1], v), bv_dot(rows[2], v)}, BVS_SPACE_LPS);
        is_sound = is_sound && bvs_is_in_range(*columns[c]);
    }
    return is_sound ||
           bvs_fail_input(error, "the transform is singular, or moves things over %.0f mm",
                          BVS_MAX_COORDINATE);
}

bool bvs_is_transform(const char *text) {
    return bvs_starts_with(text + strspn(text, "# \t\n"), "Insight Transform File");
}

bool bvs_transform_parse(const char *path, bvs_text *text, bvs_affine *affine, bvs_error *error) {
    if (!bvs_is_transform(text->bytes)) {
        return bvs_fail_input(error, "%s: does not begin with \"#Insight Transform File\"", path);
    }
    reader self = {.whole = IDENTITY};
    for (char *line; (line = bvs_text_next_line(text));) {
        if (*line != '#' && !read_line(&self, line, error)) {
            return bvs_fail_within(error, "%s: line %zu", path, text->line);
        }
    }
    return ((self.kind || bvs_fail_input(error, "holds no transform")) &&
            end_transform(&self, error) && invert_to_ras(&self.whole, affine, error)) ||
           bvs_fail_within(error, "%s", path);
}

bool bvs_transform_read(const char *path, bvs_affine *affine, bvs_error *error) {
    bvs_text text;
    const bool ok = bvs_text_read(path, MAX_FILE_BYTES, &text, error) &&
                    bvs_transform_parse(path, &text, affine, error);
    free(text.bytes);
    return ok || bvs_fail_foreign(path, BVS_WANTS_TRANSFORM, error);
}
