/* What the report shows in place of a plan: the route that a proof of infeasibility speaks of, or
 * else the shortest curve from the first start to the first goal, or else the straight line. */
#include "capi/scene/report_track.h"

#include <bevel/probe.h>
#include <string.h>

enum { SITES_TRIED = 256 };

/* Of a surface, the site that is nearest to the goal. */
static bevel_error choose_start(const bevel_query *query, bv_vec goal, bevel_pose *pose,
                                bevel_message *why) {
    bevel_start_def start = {.size = sizeof start};
    bevel_pose sites[SITES_TRIED];
    size_t count = 0, total = 0;
    bevel_query_start(query, 0, &start, NULL);
    const bevel_error code = bevel_start_sites(&start, sites, SITES_TRIED, &count, &total, why);
    *pose = query->start;
    for (size_t i = 0; i < count; i++) {
        if (bv_distance(bv_vec_from(sites[i].position), goal) <
            bv_distance(bv_vec_from(pose->position), goal)) {
            *pose = sites[i];
        }
    }
    return code;
}

/* In an empty world, with no limit but the radius. Sets no arcs if there is no such curve. */
static bevel_error find_shortest(const bevel_query *query, bv_vec goal, double longest,
                                 bvs_track *track, bevel_arc *arcs, bevel_message *why) {
    bevel_query free;
    bevel_query_init(&free, sizeof free);
    free.min_radius = query->min_radius;
    free.max_length = bv_min(longest, BVS_MAX_LENGTH);
    free.max_turn = BV_PI;
    free.start = track->start;
    free.goal.tolerance = 0.01;
    bv_vec_store(goal, free.goal.position);
    bevel_world *world = NULL;
    bevel_probe *probe = NULL;
    int connected = 0;
    bevel_error code = bevel_world_create(NULL, &world, why);
    code = code ? code : bevel_world_finish(world, why);
    code = code ? code : bevel_probe_create(world, &free, &probe, why);
    code = code ? code
                : bevel_probe_connect(probe, &free.start, 0, INFINITY, &connected, arcs,
                                      &track->arc_count, &(double){0}, why);
    bevel_probe_destroy(probe);
    bevel_world_release(world);
    track->arcs = arcs;
    track->arc_count = connected ? track->arc_count : 0;
    return code;
}

static double length_of(const bvs_track *track) {
    double length = 0;
    for (size_t i = 0; i < track->arc_count; i++) {
        length += track->arcs[i].length;
    }
    for (size_t i = 1; i < track->point_count; i++) {
        length += bv_distance(bv_vec_from(track->points + 3 * (i - 1)),
                              bv_vec_from(track->points + 3 * i));
    }
    return length;
}

bevel_error bvs_report_route(bvs_report_query *shown, const bevel_result *result, json_t **object,
                             bevel_message *why) {
    const bevel_query *query = shown->query;
    const bv_vec goal = bv_vec_from(query->goal.position);
    /* A goal far out of reach would coarsen every query's slices. */
    const double longest = 2 * query->max_length;
    bevel_arc arcs[BEVEL_MAX_CONNECTION_ARCS];
    double ends[6];
    bvs_track track = {.points = result->blocked_route_count > 1 ? result->blocked_route : NULL};
    bevel_error code = choose_start(query, goal, &track.start, why);
    if (code == BEVEL_OK && !track.points) {
        code = find_shortest(query, goal, longest, &track, arcs, why);
    }
    if (code != BEVEL_OK) {
        return code;
    }
    json_t *route = json_pack("{ss}", "kind",
                              track.points      ? "last"
                              : track.arc_count ? "shortest"
                                                : "straight");
    if (track.points) {
        track.point_count = result->blocked_route_count;
    } else if (track.arc_count == 0) {
        memcpy(ends, track.start.position, sizeof track.start.position);
        bv_vec_store(goal, ends + 3);
        track.points = ends;
        track.point_count = 2;
    }
    track.length = bv_min(length_of(&track), longest);
    code = bvs_report_track(shown, &track, &route, why);
    bvs_json_set(object, "route", route);
    return code;
}
