#include "scene/problem/contents.h"

#include "scene/parallel.h"
#include "scene/quaternion.h"
#include "scene/volume/extent.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/stat.h>

static bool read_model(const bvs_part *part, bvs_content *content, bvs_error *error) {
    bvs_solid **solid = &content->solid;
    const char *path = part->source.path;
    bvs_mesh mesh;
    if (!bvs_mesh_read(path, part->space, part->scale, &mesh, error)) {
        return false;
    }
    content->is_space_assumed = mesh.is_space_assumed;
    const bool made =
        (!part->source.placement || bvs_mesh_place(&mesh, part->source.placement, error)) &&
        (part->kind == BVS_PART_MESH
             ? bvs_solid_from_mesh(&mesh, part->surface_only, path, solid, error)
             : bvs_solid_from_hull(mesh.vertices, mesh.vertex_count, path, solid, error));
    bvs_mesh_destroy(&mesh);
    return made;
}

static bool read_part(const bvs_part *part, bvs_content *content, bvs_error *error) {
    if (part->points) {
        return bvs_solid_from_hull(part->points, part->point_count, part->name, &content->solid,
                                   error);
    }
    switch (part->kind) {
    case BVS_PART_MASK:
        return bvs_mask_read(&part->source, &content->volume, error);
    case BVS_PART_MAP:
        return bvs_map_read(&part->source, &content->volume, error);
    case BVS_PART_MESH:
    case BVS_PART_CONVEX:
        return read_model(part, content, error);
    default:
        return true;
    }
}

static bvs_box box_of_box(const bvs_part *part) {
    const double *half = part->half_extents;
    bvs_box box = BVS_EMPTY_BOX;
    for (int corner = 0; corner < 8; corner++) {
        const bv_vec offset = {corner & 1 ? half[0] : -half[0], corner & 2 ? half[1] : -half[1],
                               corner & 4 ? half[2] : -half[2]};
        const bv_vec point = bv_add(bv_vec_from(part->centre.position),
                                    bvs_quaternion_rotate(part->centre.quaternion, offset));
        box = bvs_box_union(box, bvs_box_around(point, 0));
    }
    return box;
}

static void measure(const bvs_part *part, bvs_content *content) {
    content->box = BVS_EMPTY_BOX;
    if (content->solid) {
        const bvs_solid_summary solid = bvs_solid_summarise(content->solid);
        content->box = (bvs_box){solid.low, solid.high};
        content->count = solid.triangles;
    } else if (part->kind == BVS_PART_MASK) {
        const bvs_extent extent = bvs_mask_extent(&content->volume);
        content->box = extent.voxels > 0 ? (bvs_box){extent.low, extent.high} : BVS_EMPTY_BOX;
        content->count = extent.voxels;
    } else if (part->kind == BVS_PART_MAP) {
        bvs_grid_bounds(&content->volume.grid, &content->box.low, &content->box.high);
    } else if (part->kind == BVS_PART_BOX) {
        content->box = box_of_box(part);
    } else if (part->role == BVS_ROLE_OBSTACLE) {
        content->box =
            bvs_box_union(bvs_box_around(bv_vec_from(part->centre.position), part->radius),
                          bvs_box_around(bv_vec_from(part->to), part->radius));
    }
}

bool bvs_content_read(const bvs_part *part, bvs_content *content, bvs_error *error) {
    *content = (bvs_content){0};
    if (read_part(part, content, error)) {
        measure(part, content);
        return true;
    }
    *content = (bvs_content){0};
    return bvs_fail_within(error, "%s", part->where);
}

void bvs_content_destroy(bvs_content *content) {
    bvs_volume_destroy(&content->volume);
    if (content->solid) {
        bvs_solid_destroy(content->solid);
    }
    *content = (bvs_content){0};
}

typedef struct job {
    size_t part;
    off_t bytes;
} job;

typedef struct reading {
    const bvs_problem *problem;
    bvs_content *contents;
    job *jobs;
    atomic_size_t first_failure;
    pthread_mutex_t lock; /* for changing first_failure and error together */
    bvs_error *error;
} reading;

static void read_one(void *context, size_t index, int worker) {
    (void)worker;
    reading *work = context;
    const size_t part = work->jobs[index].part;
    bvs_error error;
    if (part < work->first_failure &&
        !bvs_content_read(&work->problem->parts[part], &work->contents[part], &error)) {
        pthread_mutex_lock(&work->lock);
        if (part < work->first_failure) {
            work->first_failure = part;
            *work->error = error;
        }
        pthread_mutex_unlock(&work->lock);
    }
}

static int larger_first(const void *left, const void *right) {
    const job *a = left, *b = right;
    return a->bytes != b->bytes ? (a->bytes < b->bytes) - (a->bytes > b->bytes)
                                : (a->part > b->part) - (a->part < b->part);
}

/* The largest file goes first, so that no thread is left alone with it at the end. Returns how many
 * files there are. */
static size_t order_jobs(const bvs_problem *problem, job *jobs) {
    size_t files = 0;
    for (size_t i = 0; i < problem->part_count; i++) {
        const char *path = problem->parts[i].source.path;
        struct stat status;
        jobs[i] = (job){i, path && stat(path, &status) == 0 ? status.st_size : 0};
        files += path != NULL;
    }
    qsort(jobs, problem->part_count, sizeof *jobs, larger_first);
    return files;
}

bool bvs_contents_read(const bvs_problem *problem, int threads, bvs_content *contents,
                       bvs_error *error) {
    reading work = {.problem = problem,
                    .contents = contents,
                    .jobs = calloc(problem->part_count + 1, sizeof(job)),
                    .first_failure = BVS_NO_INDEX,
                    .lock = PTHREAD_MUTEX_INITIALIZER,
                    .error = error};
    if (!work.jobs) {
        return bvs_fail_memory(error);
    }
    const size_t files = order_jobs(problem, work.jobs);
    bvs_parallel_for(bvs_worker_count(threads, files), problem->part_count, read_one, &work);
    pthread_mutex_destroy(&work.lock);
    free(work.jobs);
    return work.first_failure == BVS_NO_INDEX;
}
