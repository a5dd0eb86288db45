/* Where each public field lies on a 64-bit machine. These numbers never change: a struct that
 * begins with its size may only gain fields past its end, and any other never grows. */
#include "tests/support/check.h"

#include <bevel/bevel.h>
#include <bevel/costmap.h>
#include <bevel/export.h>
#include <bevel/report.h>
#include <bevel/scene.h>

#define AT(field, offset) (offsetof(TYPE, field) == (offset))
#define PLAIN(size, fields) CHECK(sizeof(TYPE) == (size) && (fields))
/* No padding follows the `last` field: a field added there would not change the size, and an older
 * caller's padding would be read as its value. */
#define SIZED(size, last, fields)                                                                  \
    CHECK(sizeof(TYPE) >= (size) &&                                                                \
          offsetof(TYPE, last) + sizeof(__typeof__(((TYPE *)0)->last)) == sizeof(TYPE) &&          \
          (fields))

int main(void) {
    if (sizeof(void *) != 8)
        return TEST_SKIPPED;

#define TYPE bevel_condition
    SIZED(176, witness_values,
          AT(size, 0) && AT(name, 8) && AT(truth, 16) && AT(finding, 24) && AT(advice, 32) &&
              AT(witness_count, 40) && AT(witness, 48) && AT(witness_values, 160));
#undef TYPE

#define TYPE bevel_constants
    SIZED(120, sufficient_d_sim,
          AT(size, 0) && AT(step, 8) && AT(roll_step, 16) && AT(delta, 24) && AT(lipschitz, 32) &&
              AT(d_sim_paper, 40) && AT(d_sim, 48) && AT(cost_floor, 56) && AT(cost_ceiling, 64) &&
              AT(cost_lipschitz, 72) && AT(sufficient_step, 80) && AT(sufficient_roll_step, 88) &&
              AT(sufficient_min_step, 96) && AT(sufficient_min_roll, 104) &&
              AT(sufficient_d_sim, 112));
#undef TYPE

#define TYPE bevel_reach_options
    SIZED(32, within, AT(size, 0) && AT(spacing, 8) && AT(tolerance, 16) && AT(within, 24));
#undef TYPE

#define TYPE bevel_reach_map
    SIZED(200, nodes,
          AT(size, 0) && AT(labels, 8) && AT(shape, 16) && AT(affine, 40) && AT(tolerance, 136) &&
              AT(reachable, 144) && AT(unreachable, 152) && AT(undecided, 160) && AT(reason, 168) &&
              AT(stopped, 176) && AT(sampled, 180) && AT(seconds, 184) && AT(nodes, 192));
#undef TYPE

#define TYPE bevel_relax_options
    SIZED(24, quantities, AT(size, 0) && AT(precision, 8) && AT(quantities, 16));
#undef TYPE

#define TYPE bevel_relax_summary
    SIZED(56, nodes,
          AT(size, 0) && AT(status, 8) && AT(stopped, 12) && AT(reason, 16) && AT(count, 24) &&
              AT(sampled, 32) && AT(seconds, 40) && AT(nodes, 48));
#undef TYPE

#define TYPE bevel_relaxation
    SIZED(152, goal_index,
          AT(size, 0) && AT(quantity, 8) && AT(outcome, 12) && AT(obstacle, 16) && AT(given, 24) &&
              AT(limit, 32) && AT(infeasible, 40) && AT(reason, 48) && AT(feasible, 56) &&
              AT(arcs, 64) && AT(arc_count, 72) && AT(start, 80) && AT(start_index, 136) &&
              AT(goal_index, 144));
#undef TYPE

#define TYPE bevel_verdict
    SIZED(368, obstacle,
          AT(size, 0) && AT(valid, 8) && AT(sampled, 12) && AT(violation, 16) &&
              AT(violation_arc, 24) && AT(violation_depth, 32) && AT(reason, 40) &&
              AT(goal_index, 296) && AT(length, 304) && AT(cost, 312) && AT(clearance, 320) &&
              AT(clearance_depth, 328) && AT(clearance_point, 336) && AT(obstacle, 360));
#undef TYPE

#define TYPE bevel_mesh_def
    SIZED(64, margin,
          AT(size, 0) && AT(name, 8) && AT(surface_only, 16) && AT(vertices, 24) &&
              AT(vertex_count, 32) && AT(triangles, 40) && AT(triangle_count, 48) &&
              AT(margin, 56));
#undef TYPE

#define TYPE bevel_message
    PLAIN(1024, AT(text, 0));
#undef TYPE

#define TYPE bevel_pose
    PLAIN(56, AT(position, 0) && AT(quaternion_wxyz, 24));
#undef TYPE

#define TYPE bevel_arc
    PLAIN(24, AT(roll, 0) && AT(curvature, 8) && AT(length, 16));
#undef TYPE

#define TYPE bevel_costmap_mask
    PLAIN(24, AT(path, 0) && AT(segment, 8) && AT(label, 16));
#undef TYPE

#define TYPE bevel_costmap_options
    SIZED(80, transform,
          AT(size, 0) && AT(min_radius, 8) && AT(max_radius, 16) && AT(contrast, 24) &&
              AT(masks, 32) && AT(mask_count, 40) && AT(near_reach, 48) && AT(near_weight, 56) &&
              AT(threads, 64) && AT(transform, 72));
#undef TYPE

#define TYPE bevel_named_plan
    PLAIN(88, AT(name, 0) && AT(start, 8) && AT(arcs, 64) && AT(arc_count, 72) && AT(inserted, 80));
#undef TYPE

#define TYPE bevel_goal
    PLAIN(64,
          AT(position, 0) && AT(tolerance, 24) && AT(direction, 32) && AT(direction_tolerance, 56));
#undef TYPE

#define TYPE bevel_site
    PLAIN(40, AT(position, 0) && AT(cost, 24) && AT(lower_bound, 32));
#undef TYPE

#define TYPE bevel_clearance
    SIZED(64, point,
          AT(size, 0) && AT(obstacle, 8) && AT(margin, 16) && AT(clearance, 24) && AT(depth, 32) &&
              AT(point, 40));
#undef TYPE

#define TYPE bevel_mask_summary
    SIZED(216, high,
          AT(size, 0) && AT(name, 8) && AT(shape, 16) && AT(affine, 40) && AT(voxels, 136) &&
              AT(centroid, 144) && AT(low, 168) && AT(high, 192));
#undef TYPE

#define TYPE bevel_query
    SIZED(376, uncertainty,
          AT(size, 0) && AT(min_radius, 8) && AT(diameter, 16) && AT(max_length, 24) &&
              AT(max_turn, 32) && AT(margin, 40) && AT(start, 48) && AT(goal, 104) &&
              AT(entry_position, 168) && AT(entry_direction, 192) && AT(inserted, 216) &&
              AT(more_goals, 224) && AT(more_goal_count, 232) && AT(more_starts, 240) &&
              AT(more_start_count, 248) && AT(plan_filter, 256) && AT(plan_filter_user, 264) &&
              AT(start_defs, 272) && AT(start_def_count, 280) && AT(goal_defs, 288) &&
              AT(goal_def_count, 296) && AT(max_arcs, 304) && AT(min_arc_length, 312) &&
              AT(max_total_roll, 320) && AT(uncertainty, 328));
#undef TYPE

#define TYPE bevel_start_def
    SIZED(144, within_mask,
          AT(size, 0) && AT(pose, 8) && AT(surface, 64) && AT(heading, 72) && AT(max_angle, 80) &&
              AT(smoothing, 88) && AT(scope_diameter, 96) && AT(within_centre, 104) &&
              AT(within_radius, 128) && AT(within_mask, 136));
#undef TYPE

#define TYPE bevel_goal_def
    SIZED(88, depth,
          AT(size, 0) && AT(position, 8) && AT(tolerance, 32) && AT(direction, 40) &&
              AT(direction_tolerance, 64) && AT(mask, 72) && AT(depth, 80));
#undef TYPE

#define TYPE bevel_shape_def
    SIZED(144, margin,
          AT(size, 0) && AT(name, 8) && AT(kind, 16) && AT(centre, 24) && AT(to, 80) &&
              AT(radius, 104) && AT(half_extents, 112) && AT(margin, 136));
#undef TYPE

#define TYPE bevel_label
    PLAIN(24, AT(name, 0) && AT(value, 8) && AT(voxels, 16));
#undef TYPE

#define TYPE bevel_part
    SIZED(288, entry_clearing,
          AT(size, 0) && AT(role, 8) && AT(kind, 16) && AT(name, 24) && AT(path, 32) &&
              AT(low, 40) && AT(high, 64) && AT(count, 88) && AT(weight, 96) && AT(format, 104) &&
              AT(placed_by, 112) && AT(shape, 120) && AT(affine, 144) && AT(least, 240) &&
              AT(most, 248) && AT(labels, 256) && AT(label_count, 264) && AT(margin, 272) &&
              AT(entry_clearing, 280));
#undef TYPE

#define TYPE bevel_report_options
    SIZED(32, image, AT(size, 0) && AT(names, 8) && AT(name_count, 16) && AT(image, 24));
#undef TYPE

#define TYPE bevel_run_info
    SIZED(40, load_seconds,
          AT(size, 0) && AT(planner, 8) && AT(kernel, 16) && AT(threads, 24) &&
              AT(load_seconds, 32));
#undef TYPE

#define TYPE bevel_milestone
    PLAIN(16, AT(seconds, 0) && AT(value, 8));
#undef TYPE

#define TYPE bevel_result
    SIZED(400, blocked_route_count,
          AT(size, 0) && AT(status, 8) && AT(stopped, 12) && AT(guarantee, 16) && AT(sampled, 20) &&
              AT(reason, 24) && AT(arcs, 32) && AT(arc_count, 40) && AT(start, 48) &&
              AT(start_index, 104) && AT(goal_index, 112) && AT(cost, 120) && AT(length, 128) &&
              AT(total_roll, 136) && AT(lower_bound, 144) && AT(seconds, 152) && AT(nodes, 160) &&
              AT(history, 168) && AT(history_count, 176) && AT(bound_history, 184) &&
              AT(bound_history_count, 192) && AT(d_sim, 200) && AT(invariant_checks, 208) &&
              AT(forecast, 272) && AT(entry_map, 360) && AT(entry_map_count, 368) &&
              AT(assumptions_held, 376) && AT(blocked_route, 384) && AT(blocked_route_count, 392));
#undef TYPE

#define TYPE bevel_options
    SIZED(184, seek_guarantee,
          AT(size, 0) && AT(planner, 8) && AT(threads, 12) && AT(memory_limit, 16) && AT(gap, 24) &&
              AT(check_invariants, 32) && AT(portable, 36) && AT(alternatives, 40) &&
              AT(separation, 48) && AT(look_ahead, 56) && AT(max_step, 64) && AT(min_step, 72) &&
              AT(min_roll, 80) && AT(angle_weight, 88) && AT(epsilon, 96) && AT(delta, 104) &&
              AT(d_sim, 112) && AT(disabled_rules, 120) && AT(user, 128) && AT(on_plan, 136) &&
              AT(poll, 144) && AT(max_harm, 152) && AT(step, 160) && AT(entry_map, 168) &&
              AT(seek_guarantee, 176));
#undef TYPE

#define TYPE bevel_uncertainty
    PLAIN(48, AT(start_position, 0) && AT(start_angle, 8) && AT(curvature, 16) && AT(drift, 24) &&
                  AT(tracker_position, 32) && AT(tracker_angle, 40));
#undef TYPE

#define TYPE bevel_share
    PLAIN(24, AT(value, 0) && AT(low, 8) && AT(high, 16));
#undef TYPE

#define TYPE bevel_forecast
    PLAIN(88, AT(trials, 0) && AT(hit, 8) && AT(harm, 32) && AT(acceptable, 56) &&
                  AT(max_harm, 64) && AT(step, 72) && AT(risk_budget, 80));
#undef TYPE

#define TYPE bevel_command
    SIZED(128, risk,
          AT(size, 0) && AT(action, 8) && AT(cause, 12) && AT(arc, 16) && AT(pose, 40) &&
              AT(gain, 96) && AT(noise, 104) && AT(in_goal, 112) && AT(risk, 120));
#undef TYPE

#define TYPE bevel_simulation_options
    SIZED(48, paths,
          AT(size, 0) && AT(trials, 8) && AT(seed, 16) && AT(noise, 24) && AT(open_loop, 32) &&
              AT(hand_off, 36) && AT(paths, 40));
#undef TYPE

#define TYPE bevel_contact_count
    PLAIN(16, AT(obstacle, 0) && AT(count, 8));
#undef TYPE

#define TYPE bevel_true_path
    PLAIN(24, AT(points, 0) && AT(point_count, 8) && AT(ending, 16) && AT(cause, 20));
#undef TYPE

#define TYPE bevel_simulation
    SIZED(224, path_count,
          AT(size, 0) && AT(trials, 8) && AT(hit, 16) && AT(wide, 40) && AT(stopped, 64) &&
              AT(harmed, 88) && AT(stops, 112) && AT(cause_count, 120) && AT(contacts, 128) &&
              AT(contact_count, 136) && AT(error_median, 144) && AT(error_90, 152) &&
              AT(error_99, 160) && AT(error_most, 168) && AT(cost, 176) && AT(total_roll, 184) &&
              AT(hand_off_position, 192) && AT(hand_off_angle, 200) && AT(paths, 208) &&
              AT(path_count, 216));
#undef TYPE

#define TYPE bevel_progress
    SIZED(32, lower_bound, AT(size, 0) && AT(nodes, 8) && AT(cost, 16) && AT(lower_bound, 24));
#undef TYPE

#define TYPE bevel_tree_node
    PLAIN(96, AT(pose, 0) && AT(arc, 56) && AT(depth, 80) && AT(parent, 88));
#undef TYPE

#define TYPE bevel_volume
    SIZED(208, margin,
          AT(size, 0) && AT(name, 8) && AT(data, 16) && AT(type, 24) && AT(shape, 32) &&
              AT(strides, 56) && AT(affine, 80) && AT(slope, 176) && AT(intercept, 184) &&
              AT(entry_clearing, 192) && AT(margin, 200));
#undef TYPE

#define TYPE bevel_obstacle
    SIZED(128, margin,
          AT(size, 0) && AT(name, 8) && AT(user, 16) && AT(destroy, 24) && AT(distance, 32) &&
              AT(capsule, 40) && AT(is_free, 48) && AT(step, 56) && AT(distance_is_exact, 64) &&
              AT(thread_safe, 68) && AT(bounds, 72) && AT(margin, 120));
#undef TYPE

#define TYPE bevel_density
    SIZED(64, thread_safe,
          AT(size, 0) && AT(name, 8) && AT(user, 16) && AT(destroy, 24) && AT(density, 32) &&
              AT(floor, 40) && AT(lipschitz, 48) && AT(uses_direction, 56) && AT(thread_safe, 60));
#undef TYPE

#define TYPE bevel_world_options
    SIZED(24, reach, AT(size, 0) && AT(threads, 8) && AT(reach, 16));
#undef TYPE

    return 0;
}
