#include "scene/demo/demo.h"

#include "scene/demo/phantom.h"
#include "scene/file/output.h"
#include "scene/folder.h"
#include "scene/json/build.h"
#include "scene/points/points.h"
#include "scene/space.h"
#include "scene/volume/write.h"

enum { MASKS, PROBLEM, LUNG, AIRWAYS, VESSELS, NODULE, RISK, CT, SEGMENTATION, POINTS, ABOUT };

static const char *const FILES[] = {"masks.json",      "problem.json",   "lung.nii.gz",
                                    "airways.nii.gz",  "vessels.nii.gz", "nodule.nii.gz",
                                    "risk.nii.gz",     "ct.nii.gz",      "segmentation.seg.nrrd",
                                    "points.mrk.json", "ABOUT.txt",      NULL};

static const char ABOUT_TEXT[] =
    "A synthetic lung, made by `bevel demo`. It is no patient's.\n\n"
    "masks.json             from anywhere on the airway wall into a nodule, at least risk\n"
    "problem.json           queries from given poses on that wall to nodules, at least risk\n"
    "lung.nii.gz            the mask to stay inside\n"
    "airways.nii.gz         obstacles\n"
    "vessels.nii.gz         obstacles\n"
    "nodule.nii.gz          the target of masks.json\n"
    "risk.nii.gz            the cost map: small vessels, and nearness to large ones\n\n"
    "The same scene as 3D Slicer would export it:\n"
    "ct.nii.gz              a CT-like image\n"
    "segmentation.seg.nrrd  the segments lung, airways, vessels, nodules and target\n"
    "points.mrk.json        the first query's points: entry, aim and target\n";

/* Each starts on an airway's wall, and a vessel blocks the one arc that leads to its nodule. */
static const struct query {
    const char *name;
    bv_vec start, direction, goal;
} QUERIES[] = {
    {"apex", {40.4, 97.2, -126.4}, {0.66, 0.02, 0.75}, {102, 99, -86}},
    {"anterior", {102, 93.2, -134.4}, {-0.13, 0.64, 0.76}, {71, 131, -99}},
    {"posterior", {66, 103.6, -113.6}, {-0.41, -0.69, -0.6}, {65, 60, -147}},
    {"lateral", {77.2, 90, -136}, {0.51, 0.69, -0.52}, {114, 120, -170}},
    {"base", {93.2, 94.8, -173.6}, {-0.58, 0.18, -0.8}, {53, 116, -206}},
};

enum { QUERY_COUNT = sizeof QUERIES / sizeof *QUERIES, AIM_DISTANCE = 10 };

/* The least rotation from +z to the direction, to six places. */
static json_t *quaternion_json(bv_vec direction) {
    const bv_vec unit = bv_unit(direction);
    const double scale = 1e6 / sqrt(2 + 2 * unit.z);
    return json_pack("[fffi]", round((1 + unit.z) * scale) / 1e6, round(-unit.y * scale) / 1e6,
                     round(unit.x * scale) / 1e6, 0);
}

static json_t *pose_queries_json(void) {
    json_t *queries = json_array();
    for (const struct query *query = QUERIES; query < QUERIES + QUERY_COUNT; query++) {
        bvs_json_append(&queries,
                        json_pack("{ss s{so so} s{so si}}", "name", query->name, "start",
                                  "position", bvs_json_point(query->start), "quaternion_wxyz",
                                  quaternion_json(query->direction), "goal", "position",
                                  bvs_json_point(query->goal), "tolerance", 1));
    }
    return queries;
}

static json_t *mask_queries_json(void) {
    return json_pack("[{ss s{s{ss} ss si} s{ss si}}]", "name", "anywhere", "start", "surface",
                     "mask", FILES[AIRWAYS], "heading", "out", "max_angle_deg", 60, "goal", "mask",
                     FILES[NODULE], "depth", 2);
}

/* Takes over `queries`. */
static json_t *problem_json(int entry_clearing, json_t *queries) {
    return json_pack("{si s{si si si} s{s[{ss} {ss si}] s[{ss}]} s{ss ss sf} so}", "format", 1,
                     "needle", "min_radius", 50, "diameter", 2, "max_length", 100, "scene",
                     "obstacles", "mask", FILES[VESSELS], "mask", FILES[AIRWAYS], "entry_clearing",
                     entry_clearing, "inside", "mask", FILES[LUNG], "cost", "type", "map", "file",
                     FILES[RISK], "floor", 0.01, "queries", queries);
}

/* Going from RAS to LPS is the same flip as going back. */
static json_t *control_point_json(const char *label, bv_vec point) {
    return json_pack("{ss so ss}", "label", label, "position",
                     bvs_json_point(bvs_to_ras(point, BVS_SPACE_LPS)), "positionStatus", "defined");
}

static json_t *markups_json(void) {
    const bv_vec aim = bv_add_scaled(QUERIES->start, QUERIES->direction, AIM_DISTANCE);
    return json_pack("{ss s[{ss ss ss s[ooo]}]}", "@schema", BVS_MARKUPS_SCHEMA, "markups", "type",
                     "Fiducial", "coordinateSystem", "LPS", "coordinateUnits", "mm",
                     "controlPoints", control_point_json("entry", QUERIES->start),
                     control_point_json("aim", aim), control_point_json("target", QUERIES->goal));
}

static bool write_about(const char *path, bvs_error *error) {
    bvs_output output;
    if (!bvs_output_open(&output, path, error)) {
        return false;
    }
    fputs(ABOUT_TEXT, output.file);
    return bvs_output_commit(&output, error);
}

static bool write_file(int file, const char *path, const bvs_phantom *phantom, bvs_error *error) {
    const bvs_volume *const volumes[] = {
        [LUNG] = &phantom->lung,     [AIRWAYS] = &phantom->airways, [VESSELS] = &phantom->vessels,
        [NODULE] = &phantom->target, [RISK] = &phantom->risk,       [CT] = &phantom->ct};
    const bvs_segment_mask segments[] = {{"lung", &phantom->lung, {0.77, 0.65, 0.57}},
                                         {"airways", &phantom->airways, {0.44, 0.72, 0.82}},
                                         {"vessels", &phantom->vessels, {0.85, 0.4, 0.31}},
                                         {"nodules", &phantom->nodules, {0.95, 0.84, 0.57}},
                                         {"target", &phantom->target, {0.55, 0.8, 0.35}}};
    switch (file) {
    case MASKS:
        return bvs_json_write(path, problem_json(4, mask_queries_json()), error);
    case PROBLEM:
        return bvs_json_write(path, problem_json(3, pose_queries_json()), error);
    case SEGMENTATION:
        return bvs_segmentation_write(path, segments, sizeof segments / sizeof *segments, error);
    case POINTS:
        return bvs_json_write(path, markups_json(), error);
    case ABOUT:
        return write_about(path, error);
    default:
        return bvs_nifti_write(path, volumes[file], error);
    }
}

bool bvs_demo_write(const char *folder, bool replace, bvs_error *error) {
    if (!bvs_folder_check(folder, FILES, replace, error) || !bvs_folder_make(folder, error)) {
        return false;
    }
    bv_vec nodules[QUERY_COUNT];
    for (size_t i = 0; i < QUERY_COUNT; i++) {
        nodules[i] = QUERIES[i].goal;
    }
    bvs_phantom phantom;
    bool written = bvs_phantom_create(&phantom, nodules, QUERY_COUNT, error);
    for (int file = 0; written && FILES[file]; file++) {
        const bvs_path path = bvs_path_in(folder, FILES[file]);
        written = write_file(file, path.text, &phantom, error);
    }
    bvs_phantom_destroy(&phantom);
    return written;
}
