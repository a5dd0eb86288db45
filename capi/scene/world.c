/* Feeds a problem's parts to a world, through the public interface of libbevel. */
#include "capi/scene/handles.h"
#include "capi/scene/mesh.h"
#include "capi/scene/region_warnings.h"
#include "capi/scene/warnings.h"

#include <stdlib.h>
#include <string.h>

/* In mm: the most that a world takes. Its tables stop at 25 voxels anyway, and checks stay exact.
 */
static const double MAX_REACH = 1e4;

static bevel_error add_volume(bevel_world *world, const bvs_part *part, const bvs_volume *voxels,
                              bevel_message *why) {
    bevel_volume volume = bvs_public_volume(voxels, part->name);
    volume.entry_clearing = part->entry_clearing;
    volume.margin = part->margin;
    if (part->role == BVS_ROLE_COST) {
        return bevel_world_add_map_cost(world, part->weight, &volume, part->floor, why);
    }
    return part->role == BVS_ROLE_INSIDE ? bevel_world_add_inside(world, &volume, why)
                                         : bevel_world_add_mask(world, &volume, why);
}

static bevel_error add_shape(bevel_world *world, const bvs_part *part, bevel_shape_kind kind,
                             bevel_message *why) {
    bevel_shape_def shape = {sizeof shape, part->name, kind, .radius = part->radius,
                             .margin = part->margin};
    memcpy(&shape.centre, &part->centre, sizeof shape.centre);
    memcpy(shape.to, part->to, sizeof shape.to);
    memcpy(shape.half_extents, part->half_extents, sizeof shape.half_extents);
    return bevel_world_add_shape(world, &shape, why);
}

static bevel_error add_part(bevel_world *world, const bvs_part *part, bvs_content *content,
                            bevel_message *why) {
    switch (part->kind) {
    case BVS_PART_MASK:
    case BVS_PART_MAP:
        return add_volume(world, part, &content->volume, why);
    case BVS_PART_MESH:
    case BVS_PART_CONVEX:
        return bvs_add_solid(world, part->name, part->margin, &content->solid, why);
    case BVS_PART_SPHERE:
        return add_shape(world, part, BEVEL_SHAPE_SPHERE, why);
    case BVS_PART_CAPSULE:
        return add_shape(world, part, BEVEL_SHAPE_CAPSULE, why);
    case BVS_PART_BOX:
        return add_shape(world, part, BEVEL_SHAPE_BOX, why);
    case BVS_PART_CLEARANCE:
        return bevel_world_add_clearance_cost(world, part->weight, part->reach, why);
    case BVS_PART_LENGTH:
        break;
    }
    return bevel_world_add_length_cost(world, part->weight, why);
}

/* What libbevel calls a bad argument came from the file. */
static bevel_error blame_file(bevel_error code, const char *where, const bevel_message *cause,
                              bevel_message *why) {
    return code == BEVEL_OK
               ? code
               : bvs_refuse(why, code == BEVEL_ERROR_ARGUMENT ? BEVEL_ERROR_INPUT : code, "%s: %s",
                            where, cause->text);
}

static bevel_error create_world(bevel_problem *problem, int threads, bevel_message *why) {
    const bvs_problem *file = &problem->file;
    double margin = file->common.margin;
    for (size_t i = 0; i < file->query_count; i++) {
        margin = bv_max(margin, file->queries[i].query.margin);
    }
    bevel_world_options options;
    bevel_world_options_init(&options, sizeof options);
    options.threads = threads;
    const double inflation = file->common.diameter / 2 + margin;
    options.reach = bv_clamp(bv_max(inflation + 1, 1.5 * inflation), options.reach, MAX_REACH);
    return bevel_world_create(&options, &problem->loaded.world, why);
}

bevel_error bvs_load_world(bevel_problem *problem, int threads, bevel_add_fn add, void *user,
                           bevel_message *why) {
    const bvs_problem *file = &problem->file;
    bvs_error error;
    bvs_content *contents = calloc(file->part_count + 1, sizeof *contents);
    if (!contents) {
        return bvs_answer(bvs_fail_memory(&error), &error, why);
    }
    bevel_error code = create_world(problem, threads, why);
    if (code == BEVEL_OK) {
        code = bvs_answer(bvs_contents_read(file, threads, contents, &error), &error, why);
    }
    const bvs_box expected =
        code == BEVEL_OK ? bvs_warn_of_parts(problem, contents) : BVS_EMPTY_BOX;
    if (code == BEVEL_OK) {
        bvs_warn_of_goal_masks(problem, contents);
    }
    bevel_message cause = {""};
    if (code == BEVEL_OK && add && (code = add(user, problem->loaded.world, &cause)) != BEVEL_OK) {
        bvs_refuse(why, code, "%s", cause.text);
    }
    for (size_t i = 0; i < file->part_count; i++) {
        if (code == BEVEL_OK) {
            code = add_part(problem->loaded.world, &file->parts[i], &contents[i], &cause);
            code = blame_file(code, file->parts[i].where, &cause, why);
        }
        bvs_content_destroy(&contents[i]);
    }
    free(contents);
    if (code == BEVEL_OK) {
        code =
            blame_file(bevel_world_finish(problem->loaded.world, &cause), file->path, &cause, why);
    }
    if (code == BEVEL_OK) {
        bvs_warn_of_surfaces(problem);
    }
    return code != BEVEL_OK ? code : bvs_warn_of_queries(problem, expected, why);
}
