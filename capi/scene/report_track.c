#include "capi/scene/report_track.h"

#include "scene/report/page.h"

#include <bevel/probe.h>

static const double STEP = 0.5, MOST_STEPS = 400;

typedef struct sampler {
    const bvs_track *track;
    bevel_probe *probe;
    bvs_box *box;
    json_t *samples, *nearest;
} sampler;

static bv_vec point_along(const bvs_track *track, double depth) {
    bv_vec point = bv_vec_from(track->points);
    for (size_t i = 1; i < track->point_count && depth > 0; i++) {
        const bv_vec leg = bv_sub(bv_vec_from(track->points + 3 * i), point);
        const double length = bv_norm(leg);
        point = bv_add_scaled(point, leg, depth < length ? depth / length : 1);
        depth -= length;
    }
    return point;
}

/* Appends [depth, x, y, z, clearance, density], and the nearest obstacle's name. */
static bevel_error add_sample(sampler *self, double depth, bevel_message *why) {
    const bvs_track *track = self->track;
    bevel_pose pose = track->start;
    double clearance = 0, density = 0;
    const char *obstacle = NULL;
    bevel_error code = BEVEL_OK;
    if (track->points) {
        bv_vec_store(point_along(track, depth), pose.position);
    } else {
        code = bevel_pose_along(&track->start, track->arcs, track->arc_count, depth, &pose, why);
    }
    if (code == BEVEL_OK) {
        code = bevel_probe_clearance(self->probe, pose.position, BVS_REPORT_REACH, &clearance,
                                     &obstacle, why);
    }
    if (code == BEVEL_OK) {
        code = bevel_probe_density(self->probe, &pose, &density, why);
    }
    const double *p = pose.position;
    *self->box = bvs_box_union(*self->box, bvs_box_around(bv_vec_from(p), 0));
    bvs_json_append(&self->samples,
                    json_pack("[ffffoo]", depth, p[0], p[1], p[2], bvs_page_number(clearance),
                              bvs_page_number(density)));
    bvs_json_append(&self->nearest, bvs_page_text(obstacle));
    return code;
}

/* Each start is its own entry, and so has its own clearing. */
static bevel_error add_samples(const bvs_report_query *shown, sampler *self, bevel_message *why) {
    const bvs_track *track = self->track;
    bevel_query query = *shown->query;
    query.start = track->start;
    query.more_start_count = query.start_def_count = 0;
    bevel_error code = bevel_probe_create(shown->world, &query, &self->probe, why);
    const int steps = (int)bv_clamp(ceil(track->length / STEP), 1, MOST_STEPS);
    const double step = track->length / steps;
    for (int i = 0; i <= steps && code == BEVEL_OK; i++) {
        code = add_sample(self, i * step, why);
        if (code == BEVEL_OK && i < steps && track->also_at > i * step &&
            track->also_at < (i + 1) * step) {
            code = add_sample(self, track->also_at, why);
        }
    }
    bevel_probe_destroy(self->probe);
    return code;
}

bevel_error bvs_report_track(bvs_report_query *shown, const bvs_track *track, json_t **object,
                             bevel_message *why) {
    sampler self = {track, NULL, &shown->box, json_array(), json_array()};
    const bevel_error code = isnan(track->length) ? BEVEL_OK : add_samples(shown, &self, why);
    double direction[3] = {0, 0, 1};
    bevel_pose_direction(&track->start, direction, NULL);
    shown->box = bvs_box_union(shown->box, bvs_box_around(bv_vec_from(track->start.position), 0));
    bvs_json_set(object, "start", json_integer((json_int_t)track->start_index));
    bvs_json_set(object, "position", bvs_json_numbers(track->start.position, 3));
    bvs_json_set(object, "direction", bvs_json_numbers(direction, 3));
    bvs_json_set(object, "samples", self.samples);
    bvs_json_set(object, "nearest", self.nearest);
    return code;
}
