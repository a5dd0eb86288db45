#include "planner/refine/path.h"

#include <assert.h>
#include <string.h>

/* Tuning: a pursuit's link, over the length in which the needle can stray half the scale, and the
 * most links in the needle's length. */
#define PURSUIT_LINK 0.4
enum { MOST_PURSUIT_LINKS = 150 };

void bv_link_limit(bv_link *link, double curvature) {
    const double size = bv_link_curvature(link);
    for (int a = 0; size > curvature && a < 2; a++)
        link->bend[a] *= curvature / size;
}

bv_link bv_link_toward(const bv_frame *frame, bv_vec direction, double curvature, double length) {
    const double x = bv_dot(direction, frame->normal),
                 y = bv_dot(direction, bv_frame_binormal(frame));
    const double size = sqrt(x * x + y * y), scale = size > 0 ? curvature / size : 0;
    return (bv_link){{x * scale, y * scale}, length, false};
}

bv_curve bv_link_follow(const bv_link *link, bv_frame *frame, double facing[2]) {
    const double curvature = bv_link_curvature(link);
    const double c = curvature > 0 ? link->bend[0] / curvature : 1;
    const double s = curvature > 0 ? link->bend[1] / curvature : 0;
    const bv_vec normal = bv_rolled_normal(frame, c, s);
    const bv_curve curve = {{frame->position, frame->tangent, normal}, curvature, link->length};
    *frame = bv_curve_frame(&curve, link->length);
    frame->normal = bv_rolled_normal(frame, c, -s);
    if (facing) {
        facing[0] = c;
        facing[1] = s;
    }
    return curve;
}

void bv_path_copy(bv_path *to, const bv_path *from) {
    to->count = from->count;
    memcpy(to->links, from->links, (size_t)from->count * sizeof *from->links);
}

double bv_path_length(const bv_path *path) {
    double length = 0;
    for (int i = 0; i < path->count; i++)
        length += path->links[i].length;
    return length;
}

static void absorb(bv_link *link, const bv_link *next) {
    const double length = link->length + next->length;
    for (int a = 0; a < 2; a++)
        link->bend[a] = (link->bend[a] * link->length + next->bend[a] * next->length) / length;
    link->length = length;
    link->straight &= next->straight;
}

void bv_path_from_arcs(bv_path *path, const bv_arc *arcs, size_t count, double roll) {
    const double shortest =
        count < BV_MAX_PATH ? 1e-3 : 2 * bv_plan_length(arcs, count) / BV_MAX_PATH;
    path->count = 0;
    for (size_t i = 0; i < count; i++) {
        roll += arcs[i].roll;
        const bv_link link = {
            {arcs[i].curvature * cos(roll), arcs[i].curvature * sin(roll)}, arcs[i].length, false};
        if (!(link.length > 0))
            continue;
        if (path->count > 0 &&
            (path->links[path->count - 1].length < shortest || path->count == BV_MAX_PATH))
            absorb(&path->links[path->count - 1], &link);
        else
            path->links[path->count++] = link;
    }
}

size_t bv_path_to_arcs(const bv_path *path, double curvature, bv_arc *arcs) {
    size_t count = 0;
    double facing[2] = {1, 0};
    for (int i = 0; i < path->count; i++) {
        const bv_link *link = &path->links[i];
        const double *bend = link->bend;
        if (i > 0 && bend[0] == link[-1].bend[0] && bend[1] == link[-1].bend[1]) {
            arcs[count - 1].length += link->length;
            continue;
        }
        bv_arc arc = {0, bv_min(bv_link_curvature(link), curvature), link->length};
        if (arc.curvature > 0) {
            arc.roll = atan2(facing[0] * bend[1] - facing[1] * bend[0],
                             facing[0] * bend[0] + facing[1] * bend[1]);
            memcpy(facing, bend, sizeof facing);
        }
        arcs[count++] = arc;
    }
    return count;
}

void bv_path_subdivide(bv_path *path, double length) {
    bv_path whole;
    bv_path_copy(&whole, path);
    /* Some room is left for the links that an optimisation adds at the end. */
    const int spare = BV_MAX_PATH - 4 - whole.count;
    length = spare > 0 ? bv_max(length, bv_path_length(path) / spare) : INFINITY;
    path->count = 0;
    for (int i = 0; i < whole.count; i++) {
        bv_link link = whole.links[i];
        const int pieces = (int)bv_max(link.length / length + 0.6, 1);
        link.length /= pieces;
        link.straight = false;
        for (int piece = 0; piece < pieces; piece++)
            path->links[path->count++] = link;
    }
    assert(path->count <= BV_MAX_PATH);
}

void bv_path_join(bv_path *path, int index) {
    assert(index + 1 < path->count);
    bv_link *link = &path->links[index];
    absorb(link, link + 1);
    path->count--;
    memmove(link + 1, link + 2, (size_t)(path->count - index - 1) * sizeof *link);
}

/* The point of the line that is `ahead` from `from`, past corner *next, which it moves along. */
static bv_vec pursuit_point(const bv_task *task, bv_vec end, const bv_vec *points, size_t count,
                            size_t *next, bv_vec from, double ahead) {
    while (*next < count && bv_distance(points[*next], from) < ahead)
        ++*next;
    const bv_vec far = *next < count ? points[*next] : end;
    const bv_vec near = *next > 0 ? points[*next - 1] : task->start.position;
    const double to_far = bv_distance(far, from), to_near = bv_distance(near, from);
    const double share =
        to_far > ahead && to_far > to_near ? (ahead - to_near) / (to_far - to_near) : 1;
    return bv_add_scaled(near, bv_sub(far, near), bv_clamp(share, 0, 1));
}

void bv_path_pursue(const bv_task *task, const bv_vec *points, size_t count, double curvature,
                    bv_path *path) {
    const double link_length =
        bv_max(PURSUIT_LINK * sqrt(task->radius * task->scale), task->length / MOST_PURSUIT_LINKS);
    const bv_sphere goal =
        bv_goal_inner_ball(&task->query.goal, count > 0 ? points[count - 1] : task->start.position);
    bv_frame frame = task->start;
    size_t next = 0;
    double depth = 0;
    for (path->count = 0; path->count < BV_MAX_PATH && depth < task->length;) {
        const bv_vec offset = bv_sub(pursuit_point(task, goal.centre, points, count, &next,
                                                   frame.position, 2.5 * link_length),
                                     frame.position);
        const double aside = bv_norm(bv_cross(offset, frame.tangent));
        const double bend = bv_min(2 * aside / bv_max(bv_dot(offset, offset), 1e-12), curvature);
        const double left = bv_distance(goal.centre, frame.position) - goal.radius;
        const bool last = left < 1.5 * link_length;
        bv_link *link = &path->links[path->count++];
        *link = bv_link_toward(&frame, offset, bend,
                               last ? bv_max(left, link_length / 4) : link_length);
        bv_link_follow(link, &frame, NULL);
        depth += link->length;
        if (last ||
            (next == count && bv_dot(bv_sub(goal.centre, frame.position), frame.tangent) < 0))
            return;
    }
}
