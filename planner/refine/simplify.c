#include "planner/refine/simplify.h"

/* Tuning: a link that bends less than this share of the most is tried as a straight one. */
#define NEARLY_STRAIGHT 0.12

/* About how far, in mm, joining link `index` with the next moves the curve. */
static double join_error(const bv_path *path, int index) {
    const bv_link *a = &path->links[index], *b = a + 1;
    const double x = a->bend[0] - b->bend[0], y = a->bend[1] - b->bend[1];
    return sqrt(x * x + y * y) * a->length * b->length / 2;
}

static void join_down_to(bv_path *path, int count) {
    double errors[BV_MAX_PATH];
    for (int i = 0; i + 1 < path->count; i++)
        errors[i] = join_error(path, i);
    while (path->count > count) {
        int least = 0;
        for (int i = 1; i + 1 < path->count; i++)
            if (errors[i] < errors[least])
                least = i;
        bv_path_join(path, least);
        for (int i = least > 0 ? least - 1 : 0; i + 1 < path->count; i++)
            errors[i] = i <= least ? join_error(path, i) : errors[i + 1];
    }
}

/* A straight link needs no roll. Returns whether any changed. */
static bool straighten(bv_path *path, double curvature) {
    bool changed = false;
    for (int i = 0; i < path->count; i++) {
        bv_link *link = &path->links[i];
        if (link->straight || bv_link_curvature(link) > NEARLY_STRAIGHT * curvature)
            continue;
        *link = (bv_link){{0, 0}, link->length, true};
        changed = true;
    }
    return changed;
}

void bv_simplify(bv_run *run, bv_scp *scp, double spacing, double allowed, bv_path *path) {
    const bv_scp_options aim = {.spacing = spacing,
                                .tolerance = 1e-4,
                                .rival = allowed,
                                .enough = allowed,
                                .steps = 6 + path->count / 8};
    bv_path whole, trial;
    bv_path_copy(&whole, path);
    /* Bisect on the number of links, to within a fifth. */
    for (int too_few = 0; path->count - too_few > 1 + path->count / 5 && bv_run_spend(run, 0);) {
        const int count = (too_few + path->count + 1) / 2;
        bv_path_copy(&trial, &whole);
        join_down_to(&trial, count);
        if (bv_scp_solve(run, scp, &aim, &trial) <= allowed)
            bv_path_copy(path, &trial);
        else
            too_few = count;
    }
    bv_path_copy(&trial, path);
    if (straighten(&trial, run->task.curvature) && bv_scp_solve(run, scp, &aim, &trial) <= allowed)
        bv_path_copy(path, &trial);
}

bool bv_saturate(const bv_task *task, bv_arc *arcs, size_t count) {
    const double curvature = task->curvature;
    bool changed = false;
    for (double room = 0.8 * bv_scp_margin(task);;) {
        bv_arc *nearest = NULL;
        double least = room; /* of the lengths that they would lose */
        for (bv_arc *arc = arcs; arc < arcs + count; arc++) {
            const double lost = arc->length * (1 - arc->curvature / curvature);
            if (arc->curvature < curvature && arc->curvature > curvature / 2 && lost < least) {
                least = lost;
                nearest = arc;
            }
        }
        if (!nearest)
            return changed;
        *nearest = (bv_arc){nearest->roll, curvature, nearest->length - least};
        room -= least;
        changed = true;
    }
}
