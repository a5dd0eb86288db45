#include "planner/steering/insertion.h"

#include "planner/task/collision.h"
#include "planner/task/cost.h"

enum { CONTACT_SAMPLES = 16 };

typedef struct trial {
    bv_task task; /* with the true entry */
    const bv_target *target;
    bv_needle needle;
    bool harmed;
    bv_insertion *insertion;
} trial;

/* The contract draws angles in the tip's frame; with equal deviations any axes would do, but for
 * the clipping. */
static bv_frame disturbed(bv_needle *needle, double position, double angle) {
    const bv_frame *tip = &needle->tip;
    const bv_vec by = bv_random_vector(&needle->random, angle);
    const bv_vec rotation =
        bv_add_scaled(bv_add_scaled(bv_scale(tip->normal, by.x), bv_frame_binormal(tip), by.y),
                      tip->tangent, by.z);
    bv_frame frame = bv_frame_turned(tip, rotation);
    if (position > 0)
        frame.position = bv_add(frame.position, bv_random_vector(&needle->random, position));
    return frame;
}

bv_needle bv_needle_draw(const bv_task *task, const bv_uncertainty *noise, bv_random random) {
    bv_needle needle = {*noise, task->start, 1, random};
    needle.tip = disturbed(&needle, noise->start_position, noise->start_angle);
    needle.gain = bv_max(1 + bv_random_vector(&needle.random, noise->curvature).x, 0);
    return needle;
}

static void note_place(trial *t) {
    bv_insertion *insertion = t->insertion;
    if (insertion->path_count < insertion->path_capacity)
        insertion->path[insertion->path_count++] = t->needle.tip.position;
}

static void begin(trial *t, const bv_guidance *guidance, bv_needle needle,
                  bv_insertion *insertion) {
    const bv_task *task = guidance->task;
    t->task = bv_task_entered_at(task, bv_starts_at_entry(task) ? needle.tip.position
                                                                : task->query.entry_position);
    t->target = &guidance->target;
    t->needle = needle;
    t->harmed = false;
    t->insertion = insertion;
    *insertion = (bv_insertion){
        .obstacle = -1, .path = insertion->path, .path_capacity = insertion->path_capacity};
    note_place(t);
}

static int nearest_obstacle(const bv_task *task, const bv_curve *curve) {
    bv_contact nearest = {.clearance = curve->length + 1, .obstacle = -1};
    for (int i = 0; i <= CONTACT_SAMPLES; i++) {
        const bv_contact contact = bv_nearest_contact(
            task, bv_curve_point(curve, curve->length * i / CONTACT_SAMPLES), nearest.clearance);
        if (contact.obstacle >= 0)
            nearest = contact;
    }
    return nearest.obstacle;
}

static void carry_out(trial *t, bv_arc arc) {
    bv_insertion *insertion = t->insertion;
    arc.curvature *= t->needle.gain;
    const bv_curve curve = bv_curve_from_arc(&t->needle.tip, arc);
    if (!t->harmed && !bv_curve_is_free(&t->task, &curve)) {
        t->harmed = true;
        insertion->obstacle = nearest_obstacle(&t->task, &curve);
    }
    insertion->cost += bv_curve_cost(&t->task, &curve, INFINITY);
    insertion->length += arc.length;
    insertion->roll += insertion->steps++ > 0 ? fabs(arc.roll) : 0;
    insertion->nodes += 4;
    t->harmed |= insertion->length > t->task.length + BV_SAFETY;
    t->needle.tip = bv_curve_frame(&curve, arc.length);
    t->needle.tip = disturbed(&t->needle, 0, t->needle.noise.drift * sqrt(arc.length));
    note_place(t);
}

static bv_ending ending_of(const trial *t, bv_action action) {
    if (t->harmed || action != BV_ARRIVED)
        return t->harmed ? BV_HARMED : BV_STOPPED;
    const bv_frame *tip = &t->needle.tip;
    return bv_target_depth(&t->task, t->target, tip->position) >= 0 &&
                   bv_target_angle_depth(t->target, tip->tangent) >= 0
               ? BV_HIT
               : BV_WIDE;
}

static void finish(const trial *t, bv_command last) {
    t->insertion->ending = ending_of(t, last.action);
    t->insertion->cause = last.cause;
    t->insertion->error = bv_distance(t->needle.tip.position, t->target->centre);
}

void bv_insert_steered(bv_controller *controller, bv_needle needle, bv_insertion *insertion) {
    const bv_steering *steering = &controller->guidance->steering;
    trial t;
    begin(&t, controller->guidance, needle, insertion);
    for (int budget = 0;;) {
        const bv_frame reading =
            disturbed(&t.needle, needle.noise.tracker_position, needle.noise.tracker_angle);
        const double risk = controller->risk;
        const bv_command command = bv_controller_step(controller, &reading);
        const bool is_over = command.action != BV_INSERT;
        for (; budget < BV_BUDGETS &&
               (is_over || controller->risk > bv_risk_budget(steering, budget));
             budget++) {
            insertion->endings[budget] =
                ending_of(&t, is_over ? command.action
                                      : bv_stop_for(BV_OBSTACLE_AHEAD, command.inside).action);
            insertion->risks[budget] = risk;
        }
        if (is_over) {
            finish(&t, command);
            insertion->nodes += controller->nodes;
            return;
        }
        carry_out(&t, command.arc);
    }
}

void bv_insert_blindly(const bv_guidance *guidance, const bv_arc *arcs, size_t count,
                       bv_needle needle, bv_insertion *insertion) {
    trial t;
    begin(&t, guidance, needle, insertion);
    for (size_t a = 0; a < count; a++) {
        const size_t steps = (size_t)bv_max(ceil(arcs[a].length / guidance->steering.step), 1);
        for (size_t s = 0; s < steps; s++)
            carry_out(&t, (bv_arc){s == 0 ? arcs[a].roll : 0, arcs[a].curvature,
                                   arcs[a].length / (double)steps});
    }
    finish(&t, (bv_command){.action = BV_ARRIVED});
}
