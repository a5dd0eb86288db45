/* Prints what a reader makes of a file, as JSON, for the Python tests to compare with what other
 * programs wrote. A failure prints its kind and message, and exits 2.
 *
 *   describe mask|map|summary FILE [transform=sform] [label=N] [segment=NAME] [copy=OUT]
 *   describe points|mesh FILE [space=RAS]
 *   describe doubts FILE [space=RAS], for a file of points
 *   describe rows FILE
 *
 * A volume or a mesh also takes placement=FILE. */
#include "scene/mesh/solid.h"
#include "scene/points/points.h"
#include "scene/text/rows.h"
#include "scene/volume/extent.h"
#include "scene/volume/summary.h"
#include "scene/volume/write.h"

#include <jansson.h>
#include <string.h>

enum { MAX_CHOICES = 8 };

typedef struct request {
    bvs_volume_source source;
    int64_t labels[MAX_CHOICES];
    const char *segments[MAX_CHOICES], *copy;
    bvs_space space;
} request;

static json_t *vector(bv_vec v) {
    return json_pack("[fff]", v.x, v.y, v.z);
}

static json_t *describe_grid(const bvs_grid *grid) {
    return json_pack("{s[iii] s[oooo]}", "shape", (int)grid->shape[0], (int)grid->shape[1],
                     (int)grid->shape[2], "columns", vector(bvs_grid_axis(grid, 0)),
                     vector(bvs_grid_axis(grid, 1)), vector(bvs_grid_axis(grid, 2)),
                     vector(bvs_grid_axis(grid, 3)));
}

static json_t *describe_doubts(const bvs_volume *volume) {
    const bvs_volume_doubts *doubts = &volume->doubts;
    bvs_grid in_slicer = volume->grid;
    memcpy(in_slicer.affine, doubts->slicer_affine, sizeof in_slicer.affine);
    return json_pack(
        "{sb sb si si so?}", "assumed", doubts->is_space_assumed, "image", doubts->is_image,
        "dropped", (int)doubts->dropped_voxels, "empty", (int)doubts->empty_segments, "slicer",
        doubts->slicer_differs ? json_pack("{so}", "grid", describe_grid(&in_slicer)) : NULL);
}

/* Saves a mask's .nrrd as three segments, of which two overlap. */
static bool write_copy(const char *path, const bvs_volume *volume, bvs_error *error) {
    if (!strstr(path, ".nrrd")) {
        return bvs_nifti_write(path, volume, error);
    }
    bvs_volume empty;
    const bvs_segment_mask segments[] = {
        {"first", volume, {1, 0, 0}}, {"a\\b\nc", volume, {0, 1, 0}}, {"none", &empty, {0, 0, 1}}};
    const bool ok = bvs_volume_create(&empty, &volume->grid, BVS_BIT, error) &&
                    bvs_segmentation_write(path, segments, 3, error);
    bvs_volume_destroy(&empty);
    return ok;
}

static json_t *describe_volume(const request *asked, bool is_mask, bvs_error *error) {
    bvs_volume volume;
    if (!(is_mask ? bvs_mask_read : bvs_map_read)(&asked->source, &volume, error)) {
        return NULL;
    }
    json_t *answer = NULL;
    if (!asked->copy || write_copy(asked->copy, &volume, error)) {
        json_t *values = json_array();
        for (size_t i = 0; i < bvs_grid_voxels(&volume.grid); i++) {
            double value;
            bvs_volume_values(&volume, i, 1, &value);
            json_array_append_new(values, json_real(value));
        }
        const bvs_extent extent = is_mask ? bvs_mask_extent(&volume) : (bvs_extent){0};
        answer = json_pack("{so so so ss si so so so}", "doubts", describe_doubts(&volume), "grid",
                           describe_grid(&volume.grid), "values", values, "type",
                           bvs_voxel_type_name(volume.type), "set", (int)extent.voxels, "centroid",
                           vector(extent.centroid), "low", vector(extent.low), "high",
                           vector(extent.high));
    }
    bvs_volume_destroy(&volume);
    return answer;
}

static json_t *describe_summary(const request *asked, bvs_error *error) {
    bvs_volume_summary summary;
    if (!bvs_volume_summarise(&asked->source, &summary, error)) {
        return NULL;
    }
    json_t *labels = json_array();
    for (size_t i = 0; i < summary.label_count; i++) {
        const bvs_label *label = &summary.labels[i];
        json_array_append_new(labels, json_pack("[s?iii]", label->name, (int)label->value,
                                                (int)label->layer, (int)label->voxels));
    }
    json_t *answer =
        json_pack("{ss ss s[ff] so}", "format", summary.format, "placed_by", summary.placed_by,
                  "range", summary.least, summary.most, "labels", labels);
    bvs_volume_summary_destroy(&summary);
    return answer;
}

static json_t *describe_points(const request *asked, bvs_error *error) {
    bvs_points points;
    if (!bvs_points_read(asked->source.path, asked->space, &points, error)) {
        return NULL;
    }
    json_t *answer = json_array();
    for (size_t i = 0; i < points.count; i++) {
        const bvs_point *point = &points.items[i];
        const double *q = point->quaternion_wxyz;
        json_array_append_new(
            answer,
            json_pack("[s o? o*]", point->label, point->placed ? vector(point->position) : NULL,
                      point->has_pose ? json_pack("[ffff]", q[0], q[1], q[2], q[3]) : NULL));
    }
    bvs_points_destroy(&points);
    return answer;
}

static json_t *describe_point_doubts(const request *asked, bvs_error *error) {
    bvs_points points;
    if (!bvs_points_read(asked->source.path, asked->space, &points, error)) {
        return NULL;
    }
    json_t *answer = json_pack("[bis]", points.is_space_assumed, (int)points.unknown_title_line,
                               points.doubted_word);
    bvs_points_destroy(&points);
    return answer;
}

static json_t *describe_mesh(const request *asked, bvs_error *error) {
    bvs_mesh mesh;
    if (!bvs_mesh_read(asked->source.path, asked->space, 1, &mesh, error)) {
        return NULL;
    }
    if (asked->source.placement && !bvs_mesh_place(&mesh, asked->source.placement, error)) {
        bvs_mesh_destroy(&mesh);
        return NULL;
    }
    json_t *answer = json_array();
    for (size_t i = 0; i < mesh.triangle_count; i++) {
        const uint32_t *corners = mesh.triangles[i];
        json_array_append_new(answer, json_pack("[ooo]", vector(mesh.vertices[corners[0]]),
                                                vector(mesh.vertices[corners[1]]),
                                                vector(mesh.vertices[corners[2]])));
    }
    bvs_mesh_destroy(&mesh);
    return answer;
}

static json_t *describe_rows(const request *asked, bvs_error *error) {
    bvs_rows rows;
    bvs_row row;
    json_t *answer = json_array();
    bool ok = bvs_rows_open(&rows, asked->source.path, error);
    while (ok && (ok = bvs_rows_next(&rows, &row, error)) && row.count > 0) {
        json_t *values = json_array();
        for (size_t i = 0; i < row.count; i++) {
            json_array_append_new(values, json_real(row.values[i]));
        }
        json_array_append_new(answer, values);
    }
    bvs_rows_close(&rows);
    if (!ok) {
        json_decref(answer);
    }
    return ok ? answer : NULL;
}

static void take_option(request *asked, const char *option) {
    const char *value = strchr(option, '=') + 1;
    if (strncmp(option, "transform", 9) == 0) {
        asked->source.transform = *value == 's' ? BVS_TRANSFORM_SFORM : BVS_TRANSFORM_QFORM;
    } else if (strncmp(option, "label", 5) == 0) {
        asked->labels[asked->source.label_count++] = strtoll(value, NULL, 10);
    } else if (strncmp(option, "segment", 7) == 0) {
        asked->segments[asked->source.segment_count++] = value;
    } else if (strncmp(option, "placement", 9) == 0) {
        asked->source.placement = value;
    } else if (strncmp(option, "space", 5) == 0) {
        asked->space = bvs_space_named(value);
    } else {
        asked->copy = value;
    }
}

int main(int count, char **arguments) {
    static const char *const kinds[] = {"", "input", "output", "memory", "limit"};
    if (count < 3 || count > 3 + MAX_CHOICES) {
        return 1;
    }
    request asked = {.source = {arguments[2], .labels = asked.labels, .segments = asked.segments}};
    for (int i = 3; i < count; i++) {
        take_option(&asked, arguments[i]);
    }
    const char *what = arguments[1];
    bvs_error error = {0};
    json_t *answer = strcmp(what, "summary") == 0  ? describe_summary(&asked, &error)
                     : strcmp(what, "points") == 0 ? describe_points(&asked, &error)
                     : strcmp(what, "doubts") == 0 ? describe_point_doubts(&asked, &error)
                     : strcmp(what, "mesh") == 0   ? describe_mesh(&asked, &error)
                     : strcmp(what, "rows") == 0
                         ? describe_rows(&asked, &error)
                         : describe_volume(&asked, strcmp(what, "mask") == 0, &error);
    if (!answer) {
        fprintf(stderr, "%s: %s\n", kinds[error.kind], error.text);
        return 2;
    }
    json_dumpf(answer, stdout, JSON_COMPACT);
    json_decref(answer);
    return 0;
}
