#include "scene/problem/ends.h"

#include "scene/file/input.h"
#include "scene/points/points.h"
#include "scene/quaternion.h"
#include "scene/volume/extent.h"

#include <stdlib.h>
#include <string.h>

/* What one points file or mask gave. */
typedef struct origin {
    bool is_read;
    bvs_points points;
    bvs_point centroid;
} origin;

typedef struct finder {
    const bvs_problem *problem;
    origin *origins;
    size_t total;
    bvs_store *store;
    bvs_region_masks *masks;
    bvs_warnings *warnings;
    bvs_error *error;
} finder;

/* The points of one place. Those that are not `placed` are to be skipped. */
typedef struct selection {
    const bvs_point *many; /* NULL if there is only `one` */
    size_t count, placed;
    bvs_point one;
} selection;

static const bvs_point *selected(const selection *points, size_t index) {
    return points->many ? &points->many[index] : &points->one;
}

static bool read_centroid(finder *work, const bvs_place *place, bvs_point *point) {
    const char *path = place->source.path;
    bvs_volume mask;
    if (!bvs_mask_read(&place->source, &mask, work->error)) {
        return false;
    }
    const bvs_extent extent = bvs_mask_extent(&mask);
    if (extent.voxels > 0) {
        bvs_warn_of_centroid(work->warnings, place->where, bvs_path_name(path), &mask,
                             extent.centroid);
    }
    bvs_volume_destroy(&mask);
    *point = (bvs_point){.placed = true, .position = extent.centroid};
    return extent.voxels > 0 ||
           bvs_fail_input(work->error, "%s: no voxel is set, so it has no centroid", path);
}

static bool read_points(finder *work, const bvs_place *place, bvs_points *points) {
    if (!bvs_points_read(place->source.path, place->space, points, work->error)) {
        return false;
    }
    bvs_warn_of_points(work->warnings, place->where, bvs_path_name(place->source.path), points);
    return true;
}

static bool select_read(finder *work, const bvs_place *place, selection *points) {
    origin *from = &work->origins[place->origin];
    if (place->kind == BVS_PLACE_CENTROID) {
        from->is_read = from->is_read || read_centroid(work, place, &from->centroid);
        points->one = from->centroid;
        return from->is_read;
    }
    from->is_read = from->is_read || read_points(work, place, &from->points);
    if (from->is_read && place->all) {
        points->many = from->points.items;
        points->count = from->points.count;
        return true;
    }
    const bvs_point *point = NULL;
    if (!from->is_read ||
        !bvs_points_choose(&from->points, place->source.path, place->label, &point, work->error)) {
        return false;
    }
    points->one = *point;
    return true;
}

static bool select_points(finder *work, const bvs_place *place, selection *points) {
    *points = (selection){.count = 1, .one = {.placed = true, .position = place->position}};
    if (place->kind != BVS_PLACE_POSITION && !select_read(work, place, points)) {
        return bvs_fail_within(work->error, "%s", place->where);
    }
    for (size_t i = 0; i < points->count; i++) {
        points->placed += selected(points, i)->placed;
    }
    return true;
}

static bool is_zero(const double *values, size_t count) {
    while (count > 0 && values[count - 1] == 0) {
        count--;
    }
    return count == 0;
}

/* `direction` stays all zeros where a quaternion gives it. */
static bool aim_start(finder *work, const bvs_start_entry *entry, const bvs_point *point,
                      bevel_pose *pose, bv_vec *direction) {
    *direction = entry->direction;
    bv_vec_store(point->position, pose->position);
    if (entry->toward) {
        selection target;
        if (!select_points(work, entry->toward, &target)) {
            return false;
        }
        *direction = bv_sub(target.one.position, point->position);
        return bv_norm(*direction) >= 1e-6 ||
               bvs_fail_input(work->error, "%s: is the start itself, so it gives no direction",
                              entry->toward->where);
    }
    const bool is_given = !is_zero(entry->quaternion, 4) || bv_norm(entry->direction) > 0;
    memcpy(pose->quaternion_wxyz, is_given ? entry->quaternion : point->quaternion_wxyz,
           sizeof pose->quaternion_wxyz);
    return is_given || point->has_pose ||
           bvs_fail_input(work->error,
                          "%s: %s holds no pose; add \"direction\", \"toward\" or "
                          "\"quaternion_wxyz\"",
                          entry->place.where, entry->place.source.path);
}

static size_t poses_per_point(const bvs_start_entry *entry) {
    return entry->cone_count ? entry->cone_count : 1;
}

/* One pose, or a cone of them. */
static bool place_start(finder *work, const bvs_start_entry *entry, const bvs_point *point,
                        bevel_pose *poses) {
    bv_vec direction;
    if (!aim_start(work, entry, point, poses, &direction)) {
        return false;
    }
    const bevel_pose given = poses[0];
    const double heading[3] = {direction.x, direction.y, direction.z};
    bevel_message why;
    bevel_error code = BEVEL_OK;
    if (bv_norm(direction) > 0) {
        code = bevel_pose_from_direction(given.position, heading, poses, &why);
    }
    if (code == BEVEL_OK && entry->cone_count) {
        const bevel_pose axis = poses[0];
        code = bevel_cone_starts(&axis, entry->cone_half_angle, entry->cone_count, poses, &why);
    }
    return code == BEVEL_OK || bvs_fail_input(work->error, "%s: %s", work->problem->path, why.text);
}

static bool aim_goal(finder *work, const bvs_goal_entry *entry, const bvs_point *point,
                     bevel_goal *goal) {
    goal->tolerance = entry->tolerance;
    goal->direction_tolerance = entry->direction_tolerance;
    bv_vec_store(point->position, goal->position);
    bv_vec_store(entry->direction, goal->direction);
    if (!entry->is_directed || bv_norm(entry->direction) > 0) {
        return true;
    }
    bv_vec_store(bvs_quaternion_axis(point->quaternion_wxyz), goal->direction);
    return point->has_pose || bvs_fail_input(work->error, "%s: %s holds no pose; add \"direction\"",
                                             entry->place.where, entry->place.source.path);
}

static bool count_ends(finder *work, const bvs_query_entry *query, bevel_query *counted) {
    selection points;
    size_t starts = 0, goals = 0;
    for (size_t i = 0; i < query->start_count && starts <= BVS_MAX_PAIRS; i++) {
        if (!select_points(work, &query->starts[i].place, &points)) {
            return false;
        }
        starts += points.placed * poses_per_point(&query->starts[i]);
    }
    for (size_t i = 0; i < query->goal_count && goals <= BVS_MAX_PAIRS; i++) {
        if (!select_points(work, &query->goals[i].place, &points)) {
            return false;
        }
        goals += points.placed;
    }
    *counted = query->query;
    counted->more_start_count = starts - 1;
    counted->more_goal_count = goals - 1;
    work->total += starts + goals;
    return (starts * goals <= BVS_MAX_PAIRS && work->total <= BVS_MAX_ENDS) ||
           bvs_fail_limit(work->error,
                          "%s: queries[%td]: past the limit of %d for a query's starts times its "
                          "goals, or of %d starts and goals in all",
                          work->problem->path, query - work->problem->queries, BVS_MAX_PAIRS,
                          BVS_MAX_ENDS);
}

static bool fill_starts(finder *work, const bvs_query_entry *query, bevel_pose *next) {
    for (size_t i = 0; i < query->start_count; i++) {
        selection points;
        bool filled = select_points(work, &query->starts[i].place, &points);
        for (size_t k = 0; filled && k < points.count; k++) {
            const bvs_point *point = selected(&points, k);
            filled = !point->placed || place_start(work, &query->starts[i], point, next);
            next += point->placed * poses_per_point(&query->starts[i]);
        }
        if (!filled) {
            return false;
        }
    }
    return true;
}

static bool fill_goals(finder *work, const bvs_query_entry *query, bevel_goal *next) {
    for (size_t i = 0; i < query->goal_count; i++) {
        selection points;
        bool filled = select_points(work, &query->goals[i].place, &points);
        for (size_t k = 0; filled && k < points.count; k++) {
            const bvs_point *point = selected(&points, k);
            filled = !point->placed || aim_goal(work, &query->goals[i], point, next++);
        }
        if (!filled) {
            return false;
        }
    }
    return true;
}

/* How many poses, or goals, an entry has become. Its file has been read by now. */
static size_t placed_points(finder *work, const bvs_place *place) {
    selection points;
    return select_points(work, place, &points) ? points.placed : 0;
}

/* Only a query with a region gets descriptors, so that the others suit an older bevel_query. */
static bool describe_starts(finder *work, const bvs_query_entry *entry, bevel_pose *poses,
                            bevel_query *query) {
    const size_t count = query->more_start_count + 1;
    bevel_start_def *defs = NULL;
    for (size_t i = 0, at = 0; i < entry->start_count; i++) {
        const bvs_start_entry *start = &entry->starts[i];
        if (start->surface) {
            defs = defs ? defs : bvs_store_zeros(work->store, count, sizeof *defs, work->error);
            if (!defs || !bvs_load_surface(work->masks, start->surface, &defs[at], work->error)) {
                return false;
            }
            poses[at] = defs[at].pose;
        }
        at += placed_points(work, &start->place) * poses_per_point(start);
    }
    for (size_t at = 0; defs && at < count; at++) {
        if (!defs[at].surface) {
            bevel_start_def_init(&defs[at], sizeof *defs);
            defs[at].pose = poses[at];
        }
    }
    query->start = poses[0];
    query->start_defs = defs;
    query->start_def_count = defs ? count : 0;
    return true;
}

static bevel_goal_def *goal_defs_of(finder *work, const bevel_query *query) {
    const size_t count = query->more_goal_count + 1;
    bevel_goal_def *defs = bvs_store_zeros(work->store, count, sizeof *defs, work->error);
    for (size_t at = 0; defs && at < count; at++) {
        defs[at].size = sizeof *defs;
        bevel_query_goal(query, at, &defs[at], NULL);
    }
    return defs;
}

static bool describe_goals(finder *work, const bvs_query_entry *entry, bevel_goal *balls,
                           bevel_query *query) {
    bevel_goal_def *defs = NULL;
    for (size_t i = 0, at = 0; i < entry->goal_count; i++) {
        const bvs_goal_entry *goal = &entry->goals[i];
        if (goal->mask) {
            defs = defs ? defs : goal_defs_of(work, query);
            if (!defs || !bvs_load_goal_mask(work->masks, goal, &defs[at], work->error)) {
                return false;
            }
            memcpy(balls[at].position, defs[at].position, sizeof balls[at].position);
        }
        at += placed_points(work, &goal->place);
    }
    query->goal = balls[0];
    query->goal_defs = defs;
    query->goal_def_count = defs ? query->more_goal_count + 1 : 0;
    return true;
}

static bool fill_ends(finder *work, const bvs_query_entry *entry, bevel_query *query) {
    bevel_pose *starts =
        bvs_store_zeros(work->store, query->more_start_count + 1, sizeof *starts, work->error);
    bevel_goal *goals =
        bvs_store_zeros(work->store, query->more_goal_count + 1, sizeof *goals, work->error);
    if (!starts || !goals || !fill_starts(work, entry, starts) || !fill_goals(work, entry, goals)) {
        return false;
    }
    query->more_starts = query->more_start_count ? starts + 1 : NULL;
    query->goal = goals[0];
    query->more_goals = query->more_goal_count ? goals + 1 : NULL;
    return describe_starts(work, entry, starts, query) && describe_goals(work, entry, goals, query);
}

/* All are counted before any is stored, so that a limit is met before the memory is spent. */
static bool find_all(finder *work, bevel_query *all) {
    const bvs_problem *problem = work->problem;
    for (size_t i = 0; i < problem->query_count; i++) {
        if (!count_ends(work, &problem->queries[i], &all[i])) {
            return false;
        }
    }
    for (size_t i = 0; i < problem->query_count; i++) {
        if (!fill_ends(work, &problem->queries[i], &all[i])) {
            return false;
        }
    }
    return true;
}

bevel_query *bvs_ends_find(const bvs_problem *problem, bvs_store *store, bvs_region_masks *masks,
                           bvs_warnings *warnings, bvs_error *error) {
    finder work = {
        .problem = problem, .store = store, .masks = masks, .warnings = warnings, .error = error};
    work.origins = bvs_store_zeros(store, problem->origin_count, sizeof(origin), error);
    masks->warnings = warnings;
    masks->count = problem->origin_count;
    masks->items = bvs_store_zeros(store, masks->count, sizeof(bevel_mask *), error);
    if (!work.origins || !masks->items) {
        return NULL;
    }
    bevel_query *all = bvs_store_zeros(store, problem->query_count, sizeof *all, error);
    const bool found = all && find_all(&work, all);
    for (size_t i = 0; i < problem->origin_count; i++) {
        if (work.origins[i].is_read) {
            bvs_points_destroy(&work.origins[i].points);
        }
    }
    return found ? all : NULL;
}
