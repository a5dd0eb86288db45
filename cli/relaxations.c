#include "cli/relaxations.h"

#include <math.h>
#include <string.h>

static bevel_relax_summary summary_of(const bevel_relax *relax) {
    bevel_relax_summary summary = {.size = sizeof summary};
    bevel_relax_summarise(relax, &summary, NULL);
    return summary;
}

static bevel_relaxation relaxation_of(const bevel_relax *relax, size_t index) {
    bevel_relaxation relaxation = {.size = sizeof relaxation};
    bevel_relax_get(relax, index, &relaxation, NULL);
    return relaxation;
}

static void print_value(FILE *stream, double value) {
    if (isnan(value)) {
        fprintf(stream, " %11s", "-");
    } else {
        fprintf(stream, " %11.10g", value);
    }
}

static const char *verdict_of(const bevel_relaxation *r) {
    switch (r->outcome) {
    case BEVEL_RELAX_CLOSED:
        return "opens it";
    case BEVEL_RELAX_HOPELESS:
        return "no value opens it";
    case BEVEL_RELAX_WIDE:
        return isnan(r->infeasible) ? "opens it; the given value is undecided"
                                    : "opens it; the values between are undecided";
    default:
        return "no plan found; the values beyond are undecided";
    }
}

static void print_row(FILE *stream, const bevel_relaxation *r, int width) {
    static const char OWN[] = "margin of ";
    fputs("  ", stream);
    if (r->quantity == BEVEL_QUANTITY_OBSTACLE_MARGIN) {
        fputs(OWN, stream);
        cli_print_text(stream, r->obstacle, width - (int)strlen(OWN));
    } else {
        const bool is_share = r->quantity == BEVEL_QUANTITY_ALL_MARGINS;
        cli_print_text(stream, is_share ? "all margins times" : bevel_quantity_name(r->quantity),
                       width);
    }
    print_value(stream, r->given);
    print_value(stream, r->infeasible);
    print_value(stream, r->feasible);
    fprintf(stream, "  %s\n", verdict_of(r));
}

bool cli_print_relaxations(FILE *stream, const char *name, const bevel_relax *relax) {
    const bevel_relax_summary summary = summary_of(relax);
    cli_print_text(stream, name, 0);
    fputs(summary.status == BEVEL_STATUS_SOLVED       ? " has a plan as it is"
          : summary.status == BEVEL_STATUS_INFEASIBLE ? " is infeasible: "
                                                      : " has no plan yet, and no proof",
          stream);
    cli_print_text(stream, summary.reason, 0);
    fputc('\n', stream);
    int width = 17;
    for (size_t i = 0; i < summary.count; i++) {
        const int needed = 10 + cli_text_width(relaxation_of(relax, i).obstacle);
        width = needed > width ? needed : width;
    }
    if (summary.count > 0) {
        fprintf(stream, "  %-*s %11s %11s %11s\n", width, "", "given", "infeasible", "has a plan");
    }
    bool opens = summary.status == BEVEL_STATUS_SOLVED;
    for (size_t i = 0; i < summary.count; i++) {
        const bevel_relaxation relaxation = relaxation_of(relax, i);
        print_row(stream, &relaxation, width);
        opens |= !isnan(relaxation.feasible);
    }
    if (summary.count == 0 && !opens) {
        fputs("  nothing that --vary names can be relaxed\n", stream);
    }
    if (summary.stopped != BEVEL_STOP_GAP) {
        fprintf(stream, "  stopped after %.2f s: %s\n", summary.seconds,
                bevel_stop_name(summary.stopped));
    }
    return opens;
}

static json_t *value_json(double value) {
    return isnan(value) ? json_null() : json_real(value);
}

/* A message may have been cut within a character. */
static json_t *text_json(const char *text) {
    json_t *string = NULL;
    for (size_t cut = 0, length = strlen(text); !string && cut < 4 && cut <= length; cut++) {
        string = json_stringn(text, length - cut);
    }
    return string;
}

static json_t *plan_json(const bevel_relaxation *r) {
    if (isnan(r->feasible)) {
        return json_null();
    }
    json_t *arcs = json_array();
    for (const bevel_arc *arc = r->arcs; arcs && arc < r->arcs + r->arc_count; arc++) {
        if (json_array_append_new(arcs, json_pack("{s:f, s:f, s:f}", "roll", arc->roll, "curvature",
                                                  arc->curvature, "length", arc->length)) != 0) {
            json_decref(arcs);
            arcs = NULL;
        }
    }
    const double *p = r->start.position, *q = r->start.quaternion_wxyz;
    return json_pack("{s:{s:[fff], s:[ffff]}, s:I, s:I, s:o}", "start", "position", p[0], p[1],
                     p[2], "quaternion_wxyz", q[0], q[1], q[2], q[3], "start_index",
                     (json_int_t)r->start_index, "goal_index", (json_int_t)r->goal_index, "arcs",
                     arcs);
}

static json_t *relaxation_json(const bevel_relaxation *r) {
    return json_pack("{s:s, s:s*, s:s, s:f, s:f, s:o, s:o, s:o, s:o}", "quantity",
                     bevel_quantity_name(r->quantity), "obstacle",
                     *r->obstacle ? r->obstacle : NULL, "outcome",
                     bevel_relax_outcome_name(r->outcome), "given", r->given, "limit", r->limit,
                     "infeasible", value_json(r->infeasible), "reason", text_json(r->reason),
                     "feasible", value_json(r->feasible), "plan", plan_json(r));
}

json_t *cli_relaxations_json(const char *name, const bevel_relax *relax) {
    const bevel_relax_summary summary = summary_of(relax);
    json_t *list = json_array();
    for (size_t i = 0; list && i < summary.count; i++) {
        const bevel_relaxation relaxation = relaxation_of(relax, i);
        if (json_array_append_new(list, relaxation_json(&relaxation)) != 0) {
            json_decref(list);
            list = NULL;
        }
    }
    return json_pack("{s:s, s:s, s:o, s:s, s:f, s:I, s:o}", "name", name, "status",
                     bevel_status_name(summary.status), "reason", text_json(summary.reason),
                     "stopped", bevel_stop_name(summary.stopped), "seconds", summary.seconds,
                     "nodes", (json_int_t)summary.nodes, "relaxations", list);
}
