# A planning pipeline for MoveIt 1, and for MoveIt 2 on Humble.
planning_plugin: bevel_moveit/BevelPlanner
request_adapters: default_planner_request_adapters/ResolveConstraintFrames
# No adapter times or smooths the trajectory: it comes timed, and moving its waypoints would break
# the curvature limit.

bevel:
  min_radius_mm: 50.0
  max_length_mm: 100.0
  max_turn_deg: 90.0
  insertion_speed_mm_s: 5.0
  gap: 0.05
  # For masks and a risk map, give this in place of the first three:
  # problem_file: /data/patient/problem.json
