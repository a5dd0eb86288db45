"""The C headers' structs. A test holds their layouts against the compiler's."""
from ctypes import (CFUNCTYPE, POINTER, Structure, c_char, c_char_p, c_double, c_int, c_size_t,
                    c_ssize_t, c_uint, c_uint8, c_uint64, c_void_p)
from typing import Any

Vector = c_double * 3
ValuesFunction = CFUNCTYPE(c_int, c_void_p, POINTER(c_double), c_size_t, POINTER(c_double))
FlagsFunction = CFUNCTYPE(c_int, c_void_p, POINTER(c_double), c_size_t, POINTER(c_uint8))


def _fields(*groups: tuple[Any, str]) -> list[tuple[str, Any]]:
    return [(name, kind) for kind, names in groups for name in names.split()]


class Pose(Structure):
    _fields_ = _fields((Vector, "position"), (c_double * 4, "quaternion_wxyz"))


class Arc(Structure):
    _fields_ = _fields((c_double, "roll curvature length"))


class Goal(Structure):
    _fields_ = _fields((Vector, "position"), (c_double, "tolerance"), (Vector, "direction"),
                       (c_double, "direction_tolerance"))


class Milestone(Structure):
    _fields_ = _fields((c_double, "seconds value"))


class Volume(Structure):
    _fields_ = _fields(
        (c_size_t, "size"), (c_char_p, "name"), (c_void_p, "data"), (c_int, "type"),
        (c_size_t * 3, "shape"), (c_ssize_t * 3, "strides"), (c_double * 12, "affine"),
        (c_double, "slope intercept entry_clearing margin"))


class Obstacle(Structure):
    _fields_ = _fields(
        (c_size_t, "size"), (c_char_p, "name"), (c_void_p, "user destroy"),
        (ValuesFunction, "distance"), (FlagsFunction, "capsule is_free"), (c_double, "step"),
        (c_int, "distance_is_exact thread_safe"), (c_double * 6, "bounds"), (c_double, "margin"))


class Density(Structure):
    _fields_ = _fields(
        (c_size_t, "size"), (c_char_p, "name"), (c_void_p, "user destroy"),
        (ValuesFunction, "density"), (c_double, "floor lipschitz"),
        (c_int, "uses_direction thread_safe"))


class WorldOptions(Structure):
    _fields_ = _fields((c_size_t, "size"), (c_int, "threads"), (c_double, "reach"))


class Uncertainty(Structure):
    _fields_ = _fields(
        (c_double, "start_position start_angle curvature drift tracker_position tracker_angle"))


class Share(Structure):
    _fields_ = _fields((c_double, "value low high"))


class Forecast(Structure):
    _fields_ = _fields((c_uint64, "trials"), (Share, "hit harm"), (c_int, "acceptable"),
                       (c_double, "max_harm step risk_budget"))


class ShapeDef(Structure):
    _fields_ = _fields((c_size_t, "size"), (c_char_p, "name"), (c_int, "kind"), (Pose, "centre"),
                       (Vector, "to"), (c_double, "radius"), (Vector, "half_extents"),
                       (c_double, "margin"))


class MaskSummary(Structure):
    _fields_ = _fields((c_size_t, "size"), (c_char_p, "name"))


class StartDef(Structure):
    _fields_ = _fields(
        (c_size_t, "size"), (Pose, "pose"), (c_void_p, "surface"), (c_int, "heading"),
        (c_double, "max_angle smoothing scope_diameter"), (Vector, "within_centre"),
        (c_double, "within_radius"), (c_void_p, "within_mask"))


class GoalDef(Structure):
    _fields_ = _fields(
        (c_size_t, "size"), (Vector, "position"), (c_double, "tolerance"), (Vector, "direction"),
        (c_double, "direction_tolerance"), (c_void_p, "mask"), (c_double, "depth"))


class Site(Structure):
    _fields_ = _fields((Vector, "position"), (c_double, "cost lower_bound"))


class Clearance(Structure):
    _fields_ = _fields((c_size_t, "size"), (c_char_p, "obstacle"),
                       (c_double, "margin clearance depth"), (Vector, "point"))


class Query(Structure):
    _fields_ = _fields(
        (c_size_t, "size"), (c_double, "min_radius diameter max_length max_turn margin"),
        (Pose, "start"), (Goal, "goal"), (Vector, "entry_position entry_direction"),
        (c_double, "inserted"), (POINTER(Goal), "more_goals"), (c_size_t, "more_goal_count"),
        (POINTER(Pose), "more_starts"), (c_size_t, "more_start_count"),
        (c_void_p, "plan_filter plan_filter_user"), (POINTER(StartDef), "start_defs"),
        (c_size_t, "start_def_count"), (POINTER(GoalDef), "goal_defs"),
        (c_size_t, "goal_def_count max_arcs"),
        (c_double, "min_arc_length max_total_roll"), (Uncertainty, "uncertainty"))


class Result(Structure):
    _fields_ = _fields(
        (c_size_t, "size"), (c_int, "status stopped guarantee sampled"), (c_char_p, "reason"),
        (POINTER(Arc), "arcs"), (c_size_t, "arc_count"), (Pose, "start"),
        (c_size_t, "start_index goal_index"),
        (c_double, "cost length total_roll lower_bound seconds"), (c_uint64, "nodes"),
        (POINTER(Milestone), "history"), (c_size_t, "history_count"),
        (POINTER(Milestone), "bound_history"), (c_size_t, "bound_history_count"),
        (c_double, "d_sim"), (c_uint64 * 8, "invariant_checks"), (Forecast, "forecast"),
        (POINTER(Site), "entry_map"), (c_size_t, "entry_map_count"), (c_uint64, "assumptions_held"),
        (POINTER(Vector), "blocked_route"), (c_size_t, "blocked_route_count"))


PlanFunction = CFUNCTYPE(c_int, c_void_p, POINTER(Result))


class Options(Structure):
    _fields_ = _fields(
        (c_size_t, "size"), (c_int, "planner threads"), (c_size_t, "memory_limit"),
        (c_double, "gap"), (c_int, "check_invariants portable alternatives"),
        (c_double, "separation"), (c_int, "look_ahead"),
        (c_double, "max_step min_step min_roll angle_weight epsilon delta d_sim"),
        (c_uint, "disabled_rules"), (c_void_p, "user"), (PlanFunction, "on_plan"),
        (c_void_p, "poll"), (c_double, "max_harm step"), (c_size_t, "entry_map"),
        (c_uint64, "seek_guarantee"))


class ReportOptions(Structure):
    _fields_ = _fields((c_size_t, "size"), (c_void_p, "names"), (c_size_t, "name_count"),
                       (c_char_p, "image"))


class NamedPlan(Structure):
    _fields_ = _fields((c_char_p, "name"), (Pose, "start"), (POINTER(Arc), "arcs"),
                       (c_size_t, "arc_count"), (c_double, "inserted"))


class Verdict(Structure):
    _fields_ = _fields(
        (c_size_t, "size"), (c_int, "valid sampled violation"), (c_size_t, "violation_arc"),
        (c_double, "violation_depth"), (c_char * 256, "reason"), (c_size_t, "goal_index"),
        (c_double, "length cost clearance clearance_depth"), (Vector, "clearance_point"),
        (c_char_p, "obstacle"))


class Condition(Structure):
    _fields_ = _fields((c_size_t, "size"), (c_char_p, "name"), (c_int, "truth"),
                       (c_char_p, "finding advice"), (c_size_t, "witness_count"),
                       (Pose * 2, "witness"), (c_double * 2, "witness_values"))


class Constants(Structure):
    _fields_ = _fields(
        (c_size_t, "size"),
        (c_double, "step roll_step delta lipschitz d_sim_paper d_sim cost_floor cost_ceiling "
                   "cost_lipschitz sufficient_step sufficient_roll_step sufficient_min_step "
                   "sufficient_min_roll sufficient_d_sim"))


class ReachOptions(Structure):
    _fields_ = _fields((c_size_t, "size"), (c_double, "spacing tolerance"), (c_void_p, "within"))


class ReachMap(Structure):
    _fields_ = _fields(
        (c_size_t, "size"), (POINTER(c_uint8), "labels"), (c_size_t * 3, "shape"),
        (c_double * 12, "affine"), (c_double, "tolerance"),
        (c_uint64, "reachable unreachable undecided"), (c_char_p, "reason"),
        (c_int, "stopped sampled"), (c_double, "seconds"), (c_uint64, "nodes"))


class RelaxOptions(Structure):
    _fields_ = _fields((c_size_t, "size"), (c_double, "precision"), (c_uint64, "quantities"))


class RelaxSummary(Structure):
    _fields_ = _fields((c_size_t, "size"), (c_int, "status stopped"), (c_char_p, "reason"),
                       (c_size_t, "count"), (c_uint64, "sampled"), (c_double, "seconds"),
                       (c_uint64, "nodes"))


class Relaxation(Structure):
    _fields_ = _fields(
        (c_size_t, "size"), (c_int, "quantity outcome"), (c_char_p, "obstacle"),
        (c_double, "given limit infeasible"), (c_char_p, "reason"), (c_double, "feasible"),
        (POINTER(Arc), "arcs"), (c_size_t, "arc_count"), (Pose, "start"),
        (c_size_t, "start_index goal_index"))


class Command(Structure):
    _fields_ = _fields((c_size_t, "size"), (c_int, "action cause"), (Arc, "arc"), (Pose, "pose"),
                       (c_double, "gain noise in_goal risk"))


class SimulationOptions(Structure):
    _fields_ = _fields((c_size_t, "size"), (c_uint64, "trials seed"), (c_double, "noise"),
                       (c_int, "open_loop hand_off"), (c_size_t, "paths"))


class ContactCount(Structure):
    _fields_ = _fields((c_char_p, "obstacle"), (c_uint64, "count"))


class TruePath(Structure):
    _fields_ = _fields((POINTER(c_double), "points"), (c_size_t, "point_count"),
                       (c_int, "ending cause"))


class Simulation(Structure):
    _fields_ = _fields(
        (c_size_t, "size"), (c_uint64, "trials"), (Share, "hit wide stopped harmed"),
        (POINTER(c_uint64), "stops"), (c_size_t, "cause_count"),
        (POINTER(ContactCount), "contacts"), (c_size_t, "contact_count"),
        (c_double, "error_median error_90 error_99 error_most cost total_roll hand_off_position "
                   "hand_off_angle"), (POINTER(TruePath), "paths"), (c_size_t, "path_count"))
