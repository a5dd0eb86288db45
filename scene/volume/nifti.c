/* nifti_clib lays out and swaps the headers and turns a qform into a matrix. Its file functions are
 * not used: they may open another file than the one named, print, and turn NaN into 0. */
#include "scene/volume/nifti.h"

#include "scene/file/input.h"

#include <nifti2_io.h>
#include <unistd.h>

static const int datatypes[BVS_BIT] = {DT_UINT8, DT_INT8,   DT_UINT16, DT_INT16,   DT_UINT32,
                                       DT_INT32, DT_UINT64, DT_INT64,  DT_FLOAT32, DT_FLOAT64};

/* What the two versions share. */
typedef struct header {
    size_t size;
    char magic[4];
    int64_t dim[8];
    int datatype, units, qform_code, sform_code;
    double voxel_offset, slope, intercept;
    double pixdim[4], quaternion[3], origin[3], sform[3][4];
} header;

#define SHARED_FIELDS(h)                                                                           \
    (header) {                                                                                     \
        sizeof(h), {(h).magic[0], (h).magic[1], (h).magic[2], (h).magic[3]},                       \
            {(h).dim[0], (h).dim[1], (h).dim[2], (h).dim[3],                                       \
             (h).dim[4], (h).dim[5], (h).dim[6], (h).dim[7]},                                      \
            (h).datatype, XYZT_TO_SPACE((h).xyzt_units), (h).qform_code, (h).sform_code,           \
            (double)(h).vox_offset, (h).scl_slope, (h).scl_inter, FOUR((h).pixdim),                \
            {(h).quatern_b, (h).quatern_c, (h).quatern_d},                                         \
            {(h).qoffset_x, (h).qoffset_y, (h).qoffset_z},                                         \
            {FOUR((h).srow_x), FOUR((h).srow_y), FOUR((h).srow_z)},                                \
    }
#define FOUR(v)                                                                                    \
    { (v)[0], (v)[1], (v)[2], (v)[3] }

int bvs_nifti_datatype(bvs_voxel_type type) {
    return datatypes[type];
}

bool bvs_nifti_is_image(const char *path) {
    return bvs_path_ends_with(path, ".img") || bvs_path_ends_with(path, ".img.gz");
}

bool bvs_nifti_companion(const char *path, char **companion, bvs_error *error) {
    const bool is_image = bvs_nifti_is_image(path), zipped = bvs_path_ends_with(path, ".gz");
    *companion = NULL;
    if (!is_image && !bvs_path_ends_with(path, zipped ? ".hdr.gz" : ".hdr")) {
        return true;
    }
    const size_t length = strlen(path), ending = length - (zipped ? 6 : 3);
    const bool upper = path[ending] == 'I' || path[ending] == 'H';
    char *name = malloc(ending + sizeof "img.gz");
    if (!name) {
        return bvs_fail_memory(error);
    }
    memcpy(name, path, ending);
    memcpy(name + ending, is_image ? (upper ? "HDR.GZ" : "hdr.gz") : (upper ? "IMG.GZ" : "img.gz"),
           sizeof "img.gz");
    /* With both at hand, take the one that is compressed as this one is. */
    const bool has_zipped = access(name, F_OK) == 0;
    name[ending + 3] = '\0';
    if (has_zipped && (zipped || access(name, F_OK) != 0)) {
        name[ending + 3] = '.';
    }
    *companion = name;
    return true;
}

static bool read_header(bvs_voxel_file *file, header *fields, bvs_error *error) {
    union {
        uint32_t size;
        nifti_1_header one;
        nifti_2_header two;
    } stored = {0};
    size_t got;
    if (!bvs_stream_read_some(file->stream, &stored, sizeof stored.size, &got, error)) {
        return false;
    }
    file->swapped = stored.size > sizeof stored.two;
    const size_t size = file->swapped ? __builtin_bswap32(stored.size) : stored.size;
    if (size != sizeof stored.one && size != sizeof stored.two) {
        return bvs_fail_input(error, "%s: is %s", file->path,
                              got ? "not NIfTI, NRRD, MetaImage or MGH" : "empty");
    }
    if (!bvs_stream_read(file->stream, (char *)&stored + got, size - got, error)) {
        return false;
    }
    const int version = size == sizeof stored.one ? 1 : 2;
    if (file->swapped) {
        swap_nifti_header(&stored, version);
    }
    *fields = version == 1 ? SHARED_FIELDS(stored.one) : SHARED_FIELDS(stored.two);
    file->format = version == 1 ? "NIfTI-1" : "NIfTI-2";
    if (NIFTI_VERSION(*fields) != version) {
        return bvs_fail_input(error,
                              "%s: has no NIfTI magic. If it is Analyze 7.5, its orientation is "
                              "unknown: save it as NIfTI",
                              file->path);
    }
    return true;
}

static bool take_shape(bvs_voxel_file *file, const header *fields, bvs_error *error) {
    const int64_t *dim = fields->dim;
    if (dim[0] < 1 || dim[0] > 7) {
        return bvs_fail_input(error, "%s: dim[0] is %lld, not 1 to 7", file->path,
                              (long long)dim[0]);
    }
    for (int axis = 1; axis <= 7; axis++) {
        const long long size = axis <= dim[0] ? dim[axis] : 1;
        if (size < 1 || (axis > 3 && size > 1)) {
            return bvs_fail_input(error, "%s: dim[%d] is %lld; it must hold one 3D volume",
                                  file->path, axis, size);
        }
        if (axis <= 3) {
            file->grid.shape[axis - 1] = (size_t)size;
        }
    }
    return true;
}

static bool take_values(bvs_voxel_file *file, const header *fields, bvs_error *error) {
    if (fields->slope != 0 && !isnan(fields->slope)) {
        file->slope = fields->slope;
        file->intercept = fields->intercept;
    }
    if (!isfinite(file->slope) || !isfinite(file->intercept)) {
        return bvs_fail_input(error, "%s: scl_slope or scl_inter is not finite", file->path);
    }
    for (int type = 0; type < BVS_BIT; type++) {
        if (datatypes[type] == fields->datatype) {
            file->type = (bvs_voxel_type)type;
            return true;
        }
    }
    return bvs_fail_input(error,
                          "%s: datatype %d (%s) is not an integer or real number of 8 to 64 bits",
                          file->path, fields->datatype, nifti_datatype_string(fields->datatype));
}

/* False where programs disagree on what the fields mean. */
static bool qform_to_affine(const header *fields, double affine[3][4]) {
    const double *q = fields->quaternion, *origin = fields->origin;
    double spacing[3];
    for (int axis = 1; axis <= 3; axis++) {
        const bool unused = axis > fields->dim[0] && fields->pixdim[axis] == 0;
        spacing[axis - 1] = unused ? 1 : fields->pixdim[axis];
    }
    const nifti_dmat44 matrix =
        nifti_quatern_to_dmat44(q[0], q[1], q[2], origin[0], origin[1], origin[2], spacing[0],
                                spacing[1], spacing[2], fields->pixdim[0]);
    memcpy(affine, matrix.m, sizeof(double[3][4]));
    return spacing[0] > 0 && spacing[1] > 0 && spacing[2] > 0 &&
           bv_norm(bv_vec_from(q)) <= 1 + 1e-5;
}

static bool take_transform(bvs_voxel_file *file, const header *fields,
                           const bvs_volume_source *source, bvs_error *error) {
    const bool has_sform = fields->sform_code > 0, has_qform = fields->qform_code > 0;
    if (!has_sform && !has_qform) {
        return bvs_fail_input(error,
                              "%s: sform_code and qform_code are both 0, so its orientation is "
                              "unknown",
                              file->path);
    }
    const bvs_transform choice =
        source->is_preference && has_sform != has_qform ? BVS_TRANSFORM_AUTO : source->transform;
    const bool use_sform = choice == BVS_TRANSFORM_AUTO ? has_sform : choice == BVS_TRANSFORM_SFORM;
    file->placed_by = use_sform ? "sform" : "qform";
    if (!(use_sform ? has_sform : has_qform)) {
        return bvs_fail_input(error, "%s: the %s was chosen, but the file has none", file->path,
                              file->placed_by);
    }
    bvs_grid by_qform = file->grid;
    const bool qform_is_sound = qform_to_affine(fields, by_qform.affine);
    if (!use_sform) {
        file->grid = by_qform;
        return qform_is_sound ||
               bvs_fail_input(error,
                              "%s: the qform is singular or no rotation: pixdim must be positive "
                              "and the quaternion no longer than 1",
                              file->path);
    }
    memcpy(file->grid.affine, fields->sform, sizeof fields->sform);
    if (choice != BVS_TRANSFORM_AUTO || !has_qform) {
        return true;
    }
    return bvs_grid_check(&file->grid, file->path, error) &&
           (bvs_grids_agree(&file->grid, &by_qform) ||
            bvs_fail_input(error,
                           "%s: its sform and qform place a corner more than a voxel apart; "
                           "choose with \"transform\": \"sform\" or \"qform\"",
                           file->path));
}

/* ITK, and so Slicer, prefers the qform unless sform_code is 1. Of an sform it takes only the
 * origin and the axes' directions: the spacing is always that of pixdim. */
static bvs_grid grid_in_slicer(const bvs_voxel_file *file, const header *fields) {
    bvs_grid grid = file->grid;
    if (fields->qform_code > 0 && fields->sform_code != NIFTI_XFORM_SCANNER_ANAT) {
        qform_to_affine(fields, grid.affine);
        return grid;
    }
    memcpy(grid.affine, fields->sform, sizeof fields->sform);
    for (int axis = 0; axis < 3; axis++) {
        const double stated = fabs(fields->pixdim[axis + 1]);
        const double scale = (stated > 0 ? stated : 1) / bv_norm(bvs_grid_axis(&grid, axis));
        for (int row = 0; row < 3; row++) {
            grid.affine[row][axis] *= scale;
        }
    }
    return grid;
}

static bool apply_units(bvs_voxel_file *file, const header *fields, bvs_error *error) {
    const int units = fields->units;
    if (units > NIFTI_UNITS_MICRON) {
        return bvs_fail_input(error, "%s: xyzt_units gives the unknown unit of length %d",
                              file->path, units);
    }
    const double scale = units == NIFTI_UNITS_METER ? 1e3 : units == NIFTI_UNITS_MICRON ? 1e-3 : 1;
    bvs_grid in_slicer = grid_in_slicer(file, fields);
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 4; column++) {
            file->grid.affine[row][column] *= scale;
            in_slicer.affine[row][column] *= scale;
        }
    }
    bvs_voxel_file_note_slicer(file, &in_slicer);
    return true;
}

static bool go_to_voxels(bvs_voxel_file *file, const header *fields, bvs_error *error) {
    if (!(fields->voxel_offset >= 0 && fields->voxel_offset <= (double)BVS_MAX_VOXEL_OFFSET)) {
        return bvs_fail_input(error, "%s: vox_offset is %g, not 0 to 2^28", file->path,
                              fields->voxel_offset);
    }
    const uint64_t offset = (uint64_t)fields->voxel_offset;
    if (NIFTI_ONEFILE(*fields)) {
        /* Four bytes that announce extensions always follow the header. */
        return bvs_stream_skip(file->stream, offset < fields->size + 4 ? 4 : offset - fields->size,
                               error);
    }
    if (!file->companion) {
        return bvs_fail_input(error, "%s: is the header of a pair, so its name must end in .hdr",
                              file->path);
    }
    if (!bvs_stream_finish(file->stream, error)) {
        return false;
    }
    const char *image = bvs_nifti_is_image(file->path) ? file->path : file->companion;
    /* Bare voxels may begin with any bytes, so only the name can say that they are compressed. */
    const bvs_compression compression = bvs_path_ends_with(image, ".gz") ? BVS_GZIP : BVS_PLAIN;
    bvs_stream_close(file->stream);
    return bvs_stream_open(image, 0, compression, &file->stream, error) &&
           bvs_stream_skip(file->stream, offset, error);
}

bool bvs_nifti_open(bvs_voxel_file *file, const bvs_volume_source *source, bvs_error *error) {
    header fields;
    uint64_t bytes;
    return bvs_nifti_companion(file->path, &file->companion, error) &&
           bvs_stream_open(bvs_nifti_is_image(file->path) ? file->companion : file->path, 0,
                           BVS_GZIP_IF_MARKED, &file->stream, error) &&
           read_header(file, &fields, error) && take_shape(file, &fields, error) &&
           take_values(file, &fields, error) && take_transform(file, &fields, source, error) &&
           apply_units(file, &fields, error) && bvs_voxel_file_check(file, &bytes, error) &&
           go_to_voxels(file, &fields, error) && bvs_stream_expect(file->stream, bytes, error);
}
