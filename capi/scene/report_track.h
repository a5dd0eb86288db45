/* Samples what the report's tip moves along: a plan, or a route that stands in for one. */
#ifndef BVS_REPORT_TRACK_H
#define BVS_REPORT_TRACK_H

#include "capi/scene/handles.h"
#include "scene/box.h"
#include "scene/json/build.h"

/* How far from a plan the page shows the anatomy, and measures clearance, in millimetres. */
enum { BVS_REPORT_NEAR = 30, BVS_REPORT_REACH = 10 };

/* One query of a report. Its box grows to hold what is drawn. */
typedef struct bvs_report_query {
    bevel_world *world;
    const bevel_query *query;
    const char *name;
    bvs_box box;
    size_t invalid_count;
} bvs_report_query;

typedef struct bvs_track {
    size_t start_index;
    bevel_pose start;
    const bevel_arc *arcs;
    size_t arc_count;
    const double *points; /* unless it is NULL, the track is straight between these */
    size_t point_count;
    double length;  /* NAN if it cannot be drawn */
    double also_at; /* a depth that the even samples must not miss */
} bvs_track;

/* Sets the object's "start", "position", "direction", "samples" and "nearest". */
bevel_error bvs_report_track(bvs_report_query *shown, const bvs_track *track, json_t **object,
                             bevel_message *why);

/* Checks and measures a plan, and appends it. `kind` is "best", "alternative" or "start". */
bevel_error bvs_report_plan(bvs_report_query *shown, const bevel_result *plan, const char *kind,
                            json_t **list, bevel_message *why);

/* For a result without a plan: sets the object's "route". */
bevel_error bvs_report_route(bvs_report_query *shown, const bevel_result *result, json_t **object,
                             bevel_message *why);

#endif
