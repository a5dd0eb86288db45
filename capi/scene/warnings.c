#include "capi/scene/warnings.h"

#include "scene/volume/extent.h"

#include <bevel/probe.h>
#include <stdio.h>

/* A start on the surface lies just outside the box of the voxels' centres. In millimetres. */
static const double SURFACE_ALLOWANCE = 3;

/* Scaled about the origin, with x and y negated if it is taken for LPS. */
static bvs_box mended(bvs_box box, double scale, bvs_space space) {
    const bv_vec a = bvs_to_ras(bv_scale(box.low, scale), space),
                 b = bvs_to_ras(bv_scale(box.high, scale), space);
    return (bvs_box){bvs_lower_corner(a, b), bvs_upper_corner(a, b)};
}

/* NULL if the two meet as they are, and "" if no usual slip explains why they don't. */
static const char *likely_slip(bvs_box box, bvs_box expected) {
    static const struct {
        double scale;
        bvs_space space;
        const char *slip;
    } slips[] = {
        {1, BVS_SPACE_RAS, NULL},
        {1, BVS_SPACE_LPS, ". With x and y negated they would meet: is one in LPS, not RAS?"},
        {1e3, BVS_SPACE_RAS, ". Times 1000 it would meet them: is it in metres, not millimetres?"},
        {1e3, BVS_SPACE_LPS,
         ". Times 1000, with x and y negated, it would meet them: is it in metres and in "
         "LPS, not millimetres and RAS?"},
        {1e-3, BVS_SPACE_RAS,
         ". Divided by 1000 it would meet them: are they in metres, not millimetres?"}};
    if (bvs_box_is_empty(box) || bvs_box_is_empty(expected)) {
        return NULL;
    }
    for (size_t i = 0; i < sizeof slips / sizeof *slips; i++) {
        if (bvs_boxes_meet(mended(box, slips[i].scale, slips[i].space), expected)) {
            return slips[i].slip;
        }
    }
    return "";
}

/* Empty for a part that is no volume. */
static bvs_box grid_box(const bvs_content *content) {
    return content->volume.data ? bvs_grid_box(&content->volume.grid) : BVS_EMPTY_BOX;
}

/* Around its set voxels. */
static bvs_box mask_box(const bevel_mask *mask) {
    bevel_mask_summary summary = {.size = sizeof summary};
    bevel_mask_summarise(mask, &summary, NULL);
    return (bvs_box){bv_vec_from(summary.low), bv_vec_from(summary.high)};
}

/* These two give a point, or the box of a mask. */
static bvs_box start_box(const bevel_query *query, size_t index) {
    bevel_start_def start = {.size = sizeof start};
    bevel_query_start(query, index, &start, NULL);
    return start.surface ? mask_box(start.surface)
                         : bvs_box_around(bv_vec_from(start.pose.position), 0);
}

static bvs_box goal_box(const bevel_query *query, size_t index) {
    bevel_goal_def goal = {.size = sizeof goal};
    bevel_query_goal(query, index, &goal, NULL);
    return goal.mask ? mask_box(goal.mask) : bvs_box_around(bv_vec_from(goal.position), 0);
}

static bool grid_holds(const bvs_grid *grid, bv_vec point, bvs_space space) {
    double index[3];
    bv_vec_store(bvs_grid_index(grid, bvs_to_ras(point, space)), index);
    for (int axis = 0; axis < 3; axis++) {
        if (index[axis] < -0.5 || index[axis] > (double)grid->shape[axis] - 0.5) {
            return false;
        }
    }
    return true;
}

/* It holds no query's start or goal, but its mirror image would hold both of one. */
static bool seems_mirrored(const bevel_problem *problem, const bvs_grid *grid) {
    bool would_hold = false;
    for (size_t i = 0; i < problem->file.query_count; i++) {
        const bv_vec start = bvs_box_centre(start_box(&problem->loaded.queries[i], 0));
        const bv_vec goal = bvs_box_centre(goal_box(&problem->loaded.queries[i], 0));
        if (grid_holds(grid, start, BVS_SPACE_RAS) || grid_holds(grid, goal, BVS_SPACE_RAS)) {
            return false;
        }
        would_hold |=
            grid_holds(grid, start, BVS_SPACE_LPS) && grid_holds(grid, goal, BVS_SPACE_LPS);
    }
    return would_hold;
}

/* Around every query's start and goal. */
static bvs_box query_box(const bevel_problem *problem) {
    bvs_box box = BVS_EMPTY_BOX;
    for (size_t i = 0; i < problem->file.query_count; i++) {
        const bevel_query *query = &problem->loaded.queries[i];
        const bvs_box ends = bvs_box_union(start_box(query, 0), goal_box(query, 0));
        box = bvs_box_union(box, bvs_box_grown(ends, query->max_length / 4));
    }
    return box;
}

static void warn_of_file(bvs_warnings *warnings, const bvs_part *part, const bvs_content *content) {
    if (content->volume.data) {
        bvs_warn_of_volume(warnings, part->where, part->name, &content->volume);
    }
    if (part->kind == BVS_PART_MASK && content->count == 0) {
        bvs_warn(warnings, "%s: %s has no set voxel, so %s", part->where, part->name,
                 part->role == BVS_ROLE_INSIDE ? "nothing is inside it" : "it blocks nothing");
    }
    if (content->is_space_assumed) {
        bvs_warn(warnings,
                 "%s: %s does not state its coordinate system, so LPS was assumed, as in Slicer. "
                 "ITK-SNAP and nii2mesh write RAS: give \"space\"",
                 part->where, part->name);
    }
    const bvs_box box = content->volume.data ? grid_box(content) : content->box;
    const bv_vec sides = bv_sub(box.high, box.low);
    const double size = bv_max(sides.x, bv_max(sides.y, sides.z));
    if (size > 0 && (size < 1 || size > 1e4)) {
        bvs_warn(warnings, "%s: %s is %s%.3g mm across: is it in %s?", part->where, part->name,
                 size < 1 ? "only " : "", size,
                 size < 1 ? "metres, not millimetres"
                          : "micrometres, or in millimetres marked as metres");
    }
}

/* The first `inside` mask, else the first volume, other than part `index`; or BVS_NO_INDEX. */
static size_t reference_for(const bvs_problem *file, const bvs_content *contents, size_t index) {
    size_t reference = BVS_NO_INDEX;
    for (size_t i = 0; i < file->part_count; i++) {
        if (contents[i].volume.data && i != index) {
            if (file->parts[i].role == BVS_ROLE_INSIDE) {
                return i;
            }
            reference = reference < i ? reference : i;
        }
    }
    return reference;
}

/* Around the obstacles other than part `index`, which may be BVS_NO_INDEX. */
static bvs_box other_obstacles_box(const bvs_problem *file, const bvs_content *contents,
                                   size_t index) {
    bvs_box box = BVS_EMPTY_BOX;
    for (size_t i = 0; i < file->part_count; i++) {
        if (i != index && file->parts[i].role == BVS_ROLE_OBSTACLE) {
            box = bvs_box_union(box, contents[i].box);
        }
    }
    return box;
}

/* A file is in place if it is near a query, or meets the main volume or, where there is none, the
 * other obstacles. Returns whether it warned. */
static bool warn_of_place(bevel_problem *problem, const bvs_content *contents, size_t index,
                          bvs_box queries) {
    const bvs_problem *file = &problem->file;
    const bvs_part *part = &file->parts[index];
    const bvs_content *content = &contents[index];
    bvs_warnings *warnings = &problem->loaded.warnings;
    const char *near = likely_slip(content->box, queries);
    const size_t other = near ? reference_for(file, contents, index) : BVS_NO_INDEX;
    const char *slip =
        other != BVS_NO_INDEX ? likely_slip(content->box, grid_box(&contents[other])) : NULL;
    if (slip) {
        bvs_warn(warnings, "%s: %s lies away from the queries and %s%s", part->where, part->name,
                 file->parts[other].name, *slip ? slip : near);
    } else if (other == BVS_NO_INDEX && near && *near &&
               !bvs_boxes_meet(content->box, other_obstacles_box(file, contents, index))) {
        bvs_warn(warnings, "%s: %s lies away from the queries%s", part->where, part->name, near);
    } else if (content->volume.data && seems_mirrored(problem, &content->volume.grid)) {
        bvs_warn(warnings,
                 "%s: %s holds no start or goal, but would with x and y negated: is one in LPS, "
                 "not RAS?",
                 part->where, part->name);
    } else {
        return false;
    }
    return true;
}

/* Shapes that are typed in may be scattered anywhere, and files may all share one slip. So where no
 * volume shows where the patient is, they are also judged together. */
static void warn_of_obstacles(bevel_problem *problem, const bvs_content *contents,
                              bvs_box queries) {
    const bvs_box all = other_obstacles_box(&problem->file, contents, BVS_NO_INDEX);
    const char *slip = likely_slip(all, queries);
    if (slip && *slip) {
        bvs_warn(&problem->loaded.warnings,
                 "%s: scene.obstacles: the whole lies away from the queries%s", problem->file.path,
                 slip);
    }
}

bvs_box bvs_warn_of_parts(bevel_problem *problem, const bvs_content *contents) {
    const bvs_box queries = query_box(problem);
    bvs_box inside = BVS_EMPTY_BOX, grids = BVS_EMPTY_BOX;
    bool is_any_misplaced = false;
    for (size_t i = 0; i < problem->file.part_count; i++) {
        const bvs_part *part = &problem->file.parts[i];
        if (part->source.path) {
            warn_of_file(&problem->loaded.warnings, part, &contents[i]);
            is_any_misplaced |= warn_of_place(problem, contents, i, queries);
        }
        grids = bvs_box_union(grids, grid_box(&contents[i]));
        inside = part->role == BVS_ROLE_INSIDE ? bvs_box_union(inside, contents[i].box) : inside;
    }
    if (!is_any_misplaced && bvs_box_is_empty(grids)) {
        warn_of_obstacles(problem, contents, queries);
    }
    return bvs_box_is_empty(inside) ? grids : inside;
}

typedef struct survey {
    bevel_problem *problem;
    bvs_box expected;
    const bevel_query *query;
    const char *name;
    bevel_probe *probe; /* made when it is first needed */
} survey;

/* Such as "start 2". */
typedef struct end_name {
    char text[32];
} end_name;

static end_name name_end(const char *kind, size_t index, size_t count) {
    end_name name;
    snprintf(name.text, sizeof name.text, count > 1 ? "%s %zu" : "%s", kind, index);
    return name;
}

static void warn_of_end(const survey *work, end_name end, bvs_box box) {
    if (likely_slip(bvs_box_grown(box, SURFACE_ALLOWANCE), work->expected)) {
        bvs_warn(&work->problem->loaded.warnings, "query \"%s\": %s lies outside the volumes%s",
                 work->name, end.text, likely_slip(box, work->expected));
    }
}

static double clearance_at(const bevel_probe *probe, bv_vec point) {
    double clearance = 0;
    bevel_probe_clearance(probe, (double[]){point.x, point.y, point.z}, 1, &clearance, NULL, NULL);
    return clearance;
}

/* Near the origin, a goal's mirror image can lie within the volumes too. A query that libbevel
 * refuses is left for planning to report. */
static void warn_of_blocked_goal(survey *work, end_name end, bv_vec point) {
    bvs_loaded *loaded = &work->problem->loaded;
    const bv_vec mirrored = bvs_to_ras(point, BVS_SPACE_LPS);
    if (!bvs_boxes_meet(bvs_box_around(point, 0), work->expected) ||
        !bvs_boxes_meet(bvs_box_around(mirrored, 0), work->expected)) {
        return;
    }
    if (!work->probe) {
        loaded->warnings.is_short_of_memory |=
            bevel_probe_create(loaded->world, work->query, &work->probe, NULL) ==
            BEVEL_ERROR_MEMORY;
    }
    if (work->probe && clearance_at(work->probe, point) < 0 &&
        clearance_at(work->probe, mirrored) > 0) {
        bvs_warn(&loaded->warnings,
                 "query \"%s\": %s is blocked, but with x and y negated it would be clear: is it "
                 "in LPS, not RAS?",
                 work->name, end.text);
    }
}

/* The starts of a cone share a position, and count as one. */
static void warn_of_query(survey *work) {
    const size_t starts = bevel_query_start_count(work->query),
                 goals = bevel_query_goal_count(work->query);
    bvs_box last = BVS_EMPTY_BOX;
    for (size_t i = 0; i < starts; i++) {
        const bvs_box box = start_box(work->query, i);
        if (bv_distance(box.low, last.low) > 0) {
            warn_of_end(work, name_end("start", i, starts), box);
        }
        last = box;
    }
    for (size_t i = 0; i < goals; i++) {
        const bvs_box box = goal_box(work->query, i);
        warn_of_end(work, name_end("goal", i, goals), box);
        if (bv_distance(box.low, box.high) == 0) {
            warn_of_blocked_goal(work, name_end("goal", i, goals), box.low);
        }
    }
    bevel_probe_destroy(work->probe);
}

bevel_error bvs_warn_of_queries(bevel_problem *problem, bvs_box expected, bevel_message *why) {
    const bevel_query *queries = problem->loaded.queries;
    if (queries->max_length < 1 || queries->min_radius < 1) {
        bvs_warn(&problem->loaded.warnings,
                 "the needle is %g mm long and its least radius is %g mm: are they in metres, not "
                 "millimetres?",
                 queries->max_length, queries->min_radius);
    }
    for (size_t i = 0; i < problem->file.query_count; i++) {
        warn_of_query(
            &(survey){problem, expected, &queries[i], problem->file.queries[i].name, NULL});
    }
    bvs_error error;
    return bvs_answer(bvs_warnings_end(&problem->loaded.warnings, &error), &error, why);
}
