/* Fields mean what they do to ITK, which takes LPS and ignores AnatomicalOrientation. */
#include "scene/volume/metaimage.h"

#include "scene/file/input.h"
#include "scene/letters.h"
#include "scene/text/number.h"
#include "scene/text/text.h"

#include <stdlib.h>
#include <unistd.h>

enum { MAX_HEADER_BYTES = 1 << 20 };

typedef enum field {
    OBJECT,
    DIMENSIONS,
    SHAPE,
    SPACING,
    SIZE,
    OFFSET,
    MATRIX,
    TYPE,
    CHANNELS,
    BINARY,
    BIG_FIRST,
    COMPRESSED,
    SKIP,
    UNITS,
    SLOPE,
    INTERCEPT,
    DATA_FILE,
    FIELD_COUNT
} field;

/* Each field's key, and its synonyms. */
static const char *const keys[FIELD_COUNT][4] = {{"ObjectType"},
                                                 {"NDims"},
                                                 {"DimSize"},
                                                 {"ElementSpacing"},
                                                 {"ElementSize"},
                                                 {"Offset", "Position", "Origin"},
                                                 {"TransformMatrix", "Rotation", "Orientation"},
                                                 {"ElementType"},
                                                 {"ElementNumberOfChannels"},
                                                 {"BinaryData"},
                                                 {"BinaryDataByteOrderMSB", "ElementByteOrderMSB"},
                                                 {"CompressedData"},
                                                 {"HeaderSize"},
                                                 {"DistanceUnits"},
                                                 {"ElementToIntensityFunctionSlope"},
                                                 {"ElementToIntensityFunctionOffset"},
                                                 {"ElementDataFile"}};

typedef struct header {
    bvs_text text;
    size_t size;               /* where attached voxels begin */
    char *values[FIELD_COUNT]; /* within the text; NULL if absent */
} header;

/* ElementDataFile is the last line. Without one, as in UTF-16, all that was read is text. */
static bool read_text(const char *path, header *self, bvs_error *error) {
    bvs_stream *stream = NULL;
    char *bytes = malloc(MAX_HEADER_BYTES + 1);
    const bool ok = (bytes || bvs_fail_memory(error)) &&
                    bvs_stream_open(path, 0, BVS_PLAIN, &stream, error) &&
                    bvs_stream_read_some(stream, bytes, MAX_HEADER_BYTES, &self->size, error);
    bvs_stream_close(stream);
    if (!ok) {
        free(bytes);
        return false;
    }
    bytes[self->size] = '\0';
    for (const char *line = bytes, *end; (end = strchr(line, '\n')); line = end + 1) {
        if (bvs_starts_with(line + strspn(line, " \t"), keys[DATA_FILE][0])) {
            self->size = (size_t)(end + 1 - bytes);
            break;
        }
    }
    bytes[self->size] = '\0';
    return bvs_text_decode(path, bytes, self->size, &self->text, error);
}

static bool take_line(header *self, char *line, bvs_error *error) {
    char *value = line + strcspn(line, "=:");
    if (!*value) {
        return bvs_fail_input(error, "\"%.40s\" is not \"key = value\"", line);
    }
    *value = '\0';
    value = bvs_trim(value + 1);
    line = bvs_trim(line);
    for (int i = 0; i < FIELD_COUNT; i++) {
        for (const char *const *key = keys[i]; *key; key++) {
            if (bvs_same_word(line, *key)) {
                const bool differs = self->values[i] && !bvs_same_word(self->values[i], value);
                self->values[i] = value;
                return !differs || bvs_fail_input(error, "%s contradicts an earlier line", *key);
            }
        }
    }
    return true;
}

static bool take_data_file(bvs_voxel_file *file, const char *name, bvs_error *error) {
    if (!name) {
        return bvs_fail_input(error, "%s: has no ElementDataFile in its first MiB", file->path);
    }
    if (bvs_same_word(name, "LIST") || bvs_starts_with(name, "LIST ") || strchr(name, '%')) {
        return bvs_fail_input(error,
                              "%s: the voxels are spread over several files; join them with "
                              "`plastimatch convert --input FILE --output-img OUT.mha`",
                              file->path);
    }
    return bvs_same_word(name, "LOCAL") || (file->companion = bvs_path_beside(file->path, name)) ||
           bvs_fail_memory(error);
}

/* Free the text even after a failure. */
static bool read_header(bvs_voxel_file *file, header *self, bvs_error *error) {
    if (!read_text(file->path, self, error)) {
        return false;
    }
    for (char *line; !self->values[DATA_FILE] && (line = bvs_text_next_line(&self->text));) {
        if (*line != '#' && !take_line(self, line, error)) {
            return bvs_fail_within(error, "%s: line %zu", file->path, self->text.line);
        }
    }
    return take_data_file(file, self->values[DATA_FILE], error);
}

/* Leaves `numbers` alone if the field is absent. */
static bool get_numbers(header *self, field which, int count, double *numbers, bvs_error *error) {
    char *rest = self->values[which];
    bool ok = true;
    for (int i = 0; rest && i < count; i++) {
        ok = ok && bvs_parse_real(bvs_next_word(&rest), &numbers[i]);
    }
    return (ok && !(rest && bvs_next_word(&rest))) ||
           bvs_fail_input(error, "%s is not %d finite number%s", keys[which][0], count,
                          count > 1 ? "s" : "");
}

static bool get_flag(const header *self, field which, bool *flag, bvs_error *error) {
    const char *value = self->values[which];
    if (value) {
        *flag = bvs_same_word(value, "True") || strcmp(value, "1") == 0;
    }
    return !value || *flag || bvs_same_word(value, "False") || strcmp(value, "0") == 0 ||
           bvs_fail_input(error, "%s is neither True nor False", keys[which][0]);
}

static bool take_shape(bvs_voxel_file *file, header *self, bvs_error *error) {
    double dimensions = 0, channels = 1, shape[3] = {0};
    if (!get_numbers(self, DIMENSIONS, 1, &dimensions, error) ||
        !get_numbers(self, CHANNELS, 1, &channels, error)) {
        return false;
    }
    if (dimensions != 3 || channels != 1 ||
        (self->values[OBJECT] && !bvs_same_word(self->values[OBJECT], "Image"))) {
        return bvs_fail_input(error,
                              "must hold one 3D volume: an Image with NDims = 3 and one channel");
    }
    if (!get_numbers(self, SHAPE, 3, shape, error)) {
        return false;
    }
    for (int axis = 0; axis < 3; axis++) {
        if (shape[axis] < 1 || shape[axis] != trunc(shape[axis])) {
            return bvs_fail_input(error, "DimSize is not three whole numbers above 0");
        }
        file->grid.shape[axis] = (size_t)bv_min(shape[axis], 1e15);
    }
    return true;
}

static bool take_type(bvs_voxel_file *file, header *self, bvs_error *error) {
    /* MetaIO's long has 32 bits on every machine. */
    static const char *const names[BVS_BIT][2] = {
        {"MET_UCHAR", ""},      {"MET_CHAR", ""},          {"MET_USHORT", ""},
        {"MET_SHORT", ""},      {"MET_UINT", "MET_ULONG"}, {"MET_INT", "MET_LONG"},
        {"MET_ULONG_LONG", ""}, {"MET_LONG_LONG", ""},     {"MET_FLOAT", ""},
        {"MET_DOUBLE", ""}};
    const char *name = self->values[TYPE] ? self->values[TYPE] : "";
    bool is_big_endian = false;
    double slope = 1, intercept = 0;
    if (!get_flag(self, BIG_FIRST, &is_big_endian, error) ||
        !get_numbers(self, SLOPE, 1, &slope, error) ||
        !get_numbers(self, INTERCEPT, 1, &intercept, error)) {
        return false;
    }
    if (slope != 1 || intercept != 0) {
        return bvs_fail_input(error, "has an ElementToIntensityFunction, which some programs apply "
                                     "and ITK does not; remove it");
    }
    file->swapped = is_big_endian != BVS_IS_BIG_ENDIAN;
    for (int type = 0; *name && type < BVS_BIT; type++) {
        if (bvs_same_word(name, names[type][0]) || bvs_same_word(name, names[type][1])) {
            file->type = (bvs_voxel_type)type;
            return true;
        }
    }
    return bvs_fail_input(error, "the ElementType \"%.40s\" is no integer or real number", name);
}

/* Each three numbers of the matrix are one axis's direction. */
static bool take_placement(bvs_voxel_file *file, header *self, bvs_error *error) {
    double spacing[3] = {1, 1, 1}, offset[3] = {0}, matrix[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    char *const *values = self->values;
    if (!get_numbers(self, values[SPACING] ? SPACING : SIZE, 3, spacing, error) ||
        !get_numbers(self, OFFSET, 3, offset, error) ||
        !get_numbers(self, MATRIX, 9, matrix, error)) {
        return false;
    }
    for (int row = 0; row < 3; row++) {
        const double sign = row < 2 ? -1 : 1;
        for (int axis = 0; axis < 3; axis++) {
            file->grid.affine[row][axis] = 0 + sign * matrix[3 * axis + row] * spacing[axis];
        }
        file->grid.affine[row][3] = 0 + sign * offset[row];
    }
    file->doubts.is_space_assumed =
        !values[MATRIX] || !values[OFFSET] || !(values[SPACING] || values[SIZE]);
    return !values[UNITS] || bvs_same_word(values[UNITS], "mm") ||
           strcmp(values[UNITS], "?") == 0 ||
           bvs_fail_input(error,
                          "DistanceUnits is \"%.40s\", which ITK ignores; write the numbers in mm",
                          values[UNITS]);
}

typedef struct storage {
    bool is_compressed;
    long long skip; /* -1 says that the voxels end the file */
} storage;

static bool take_storage(const header *self, storage *data, bvs_error *error) {
    bool is_binary = true;
    if (!get_flag(self, BINARY, &is_binary, error) ||
        !get_flag(self, COMPRESSED, &data->is_compressed, error)) {
        return false;
    }
    if (!is_binary) {
        return bvs_fail_input(error, "its voxels are text; convert it with `plastimatch convert "
                                     "--input FILE --output-img OUT.mha`");
    }
    return !self->values[SKIP] ||
           bvs_parse_whole(self->values[SKIP], data->is_compressed ? 0 : -1,
                           (long long)BVS_MAX_VOXEL_OFFSET, &data->skip) ||
           bvs_fail_input(error, "HeaderSize is not 0 to 2^28, or -1 for uncompressed voxels");
}

static bool open_data(bvs_voxel_file *file, const header *self, storage data, uint64_t bytes,
                      bvs_error *error) {
    const char *path = file->companion ? file->companion : file->path;
    uint64_t offset = data.skip > 0 ? (uint64_t)data.skip : file->companion ? 0 : self->size, size;
    int descriptor;
    if (!bvs_input_open(path, &descriptor, &size, error)) {
        return bvs_fail_within(error, "%s: data file", file->path);
    }
    close(descriptor);
    const uint64_t spare = !data.is_compressed && size > offset + bytes ? size - offset - bytes : 0;
    /* Some programs end the file with a new line. More means that DimSize or ElementType is wrong.
     */
    if (data.skip >= 0 && spare > 2) {
        return bvs_fail_input(error, "%s: holds %llu bytes more than its header describes",
                              file->path, (unsigned long long)spare);
    }
    offset += data.skip < 0 ? spare : 0;
    return bvs_stream_open(path, offset, data.is_compressed ? BVS_ZLIB_OR_GZIP : BVS_PLAIN,
                           &file->stream, error) &&
           bvs_stream_expect(file->stream, bytes, error);
}

bool bvs_metaimage_open(bvs_voxel_file *file, bvs_error *error) {
    header self = {0};
    storage data = {0};
    uint64_t bytes;
    file->format = "MetaImage";
    file->placed_by = "LPS";
    const bool ok = read_header(file, &self, error) &&
                    ((take_shape(file, &self, error) && take_type(file, &self, error) &&
                      take_placement(file, &self, error) && take_storage(&self, &data, error)) ||
                     bvs_fail_within(error, "%s", file->path)) &&
                    bvs_voxel_file_check(file, &bytes, error) &&
                    open_data(file, &self, data, bytes, error);
    free(self.text.bytes);
    return ok;
}

bool bvs_metaimage_find_companion(bvs_voxel_file *file, bvs_error *error) {
    header self = {0};
    const bool ok = read_header(file, &self, error);
    free(self.text.bytes);
    return ok;
}
