(* The needle and the queries of a problem file, as the checker's problems. *)
open Input
open Json

let degrees : t -> rational = exact 0. 180.
let position (node : t) : Vec.t = coordinates 3 (get node "position")

let start_at (position : Vec.t) (quaternion : float array) : Spec.start =
  { start_position = point position; start_w = rational quaternion.(0);
    start_xyz = point (Array.sub quaternion 1 3) }

(* The starts of a cone are those of bevel_cone_starts: equal areas of the cap, a golden angle apart. *)
let spread (axis : float array) (cone : t) : float array list =
  only "half_angle_deg count" cone;
  let half_angle = number 0. 180. (get cone "half_angle_deg") *. Float.pi /. 180. in
  let count = default 32 (whole 1. 4096.) cone "count" in
  List.init count @@ fun i ->
  let sine = sin (half_angle /. 2.) *. sqrt (float i /. float (max 1 (count - 1))) in
  let roll = float i *. Float.pi *. (3. -. sqrt 5.) in
  Vec.compose axis [| cos (asin sine); -.sine *. sin roll; sine *. cos roll; 0. |]

let poses (node : t) : Spec.start list =
  Places.read ~beside:"all quaternion_wxyz direction toward cone" node
  |> List.concat_map @@ fun (place : Places.place) ->
  let axis = match (List.map (find node) [ "quaternion_wxyz"; "direction"; "toward" ], place.turn) with
    | [ None; None; None ], Some turn -> turn
    | [ Some quaternion; None; None ], _ -> nonzero 4 quaternion
    | [ None; Some direction; None ], _ -> Vec.least_rotation (nonzero 3 direction)
    | [ None; None; Some aim ], _ ->
        let direction = Vec.sub (List.hd (Places.read ~beside:"" aim)).position place.position in
        if Vec.norm direction < 1e-6 then wrong aim "is the start itself" else Vec.least_rotation direction
    | _ -> wrong node "must have one of quaternion_wxyz, direction and toward" in
  List.map (start_at place.position) (default [ axis ] (spread axis) node "cone")

let surface (node : t) : Spec.surface =
  if not (List.mem (text (get node "heading")) [ "in"; "out" ]) then
    not_covered "the heading %s" (text (get node "heading"));
  only "surface heading max_angle_deg smoothing within" node;
  let patches within : Spec.region list =
    let ball () = Spec.Ball (point (coordinates 3 (get within "centre")), exact 0. 1e6 (get within "radius")) in
    if has within "mask" then
      Within (Scene.mask ~beside:"centre radius" within, rational 0.)
      :: (if has within "centre" || has within "radius" then [ ball () ] else [])
    else (only "centre radius" within; [ ball () ]) in
  { wall = Scene.mask ~beside:"" (get node "surface");
    outward = text (get node "heading") = "out";
    max_angle_deg = degrees (get node "max_angle_deg");
    smoothing = default (rational 2.) (exact 1e-3 100.) node "smoothing";
    patches = default [] patches node "within" }

type start = Pose of Spec.start | Anywhere_on of Spec.surface

let starts (node : t) : start list =
  if has node "surface" then [ Anywhere_on (surface node) ] else List.map (fun p -> Pose p) (poses node)

let goals (node : t) : Spec.goal list =
  let aim = " direction direction_tolerance_deg" in
  let goal (goal_region : Spec.region) (turn : float array option) : Spec.goal =
    let cone () : Spec.cone =
      let axis = match turn with
        | Some turn when not (has node "direction") -> Vec.rotate turn [| 0.; 0.; 1. |]
        | _ -> nonzero 3 (get node "direction") in
      { cone_axis = point axis; half_angle_deg = degrees (get node "direction_tolerance_deg") } in
    { goal_region;
      goal_cone = (if has node "direction" || has node "direction_tolerance_deg" then Some (cone ()) else None) } in
  if has node "mask" then
    [ goal (Within (Scene.mask ~beside:("depth" ^ aim) node, default (rational 0.) (exact 0. 1e4) node "depth")) None ]
  else
    Places.read ~beside:("all tolerance" ^ aim) node |> List.map @@ fun (place : Places.place) ->
    goal (Ball (point place.position, exact 0. 1e4 (get node "tolerance"))) place.turn

let entry (node : t) : Spec.entry =
  only "position direction inserted" node;
  { entry_position = point (position node);
    entry_direction = point (nonzero 3 (get node "direction"));
    inserted = exact 0. 1e4 (get node "inserted") }

let one_or_more (read : t -> 'a list) (node : t) (key : string) : 'a list =
  match (find node key, find node (key ^ "s")) with
  | Some one, None -> read one
  | None, Some several -> List.concat (filled read several)
  | _ -> wrong node (Printf.sprintf "must have one of %s and %ss" key key)

type query = { starts : start list; problem_from : Spec.start -> Spec.problem }

let read (needle : t) (scene : Scene.scene) (terms : Spec.term list) (node : t) : query =
  only "min_radius diameter max_length max_turn_deg max_arcs min_arc_length max_total_roll_deg" needle;
  only "name start starts goal goals margin entry" node;
  let starts = one_or_more starts node "start" and goals = one_or_more goals node "goal" in
  let entry = optional entry node "entry" in
  (match (entry, starts) with
  | None, _ | Some _, [ Pose _ ] -> ()
  | Some _, _ -> wrong (get node "entry") "needs a query with one start pose");
  let problem_from from : Spec.problem =
    { min_radius = exact 0.1 1e6 (get needle "min_radius");
      diameter = exact 0. 100. (get needle "diameter");
      max_length = exact 1e-6 1e4 (get needle "max_length");
      max_turn_deg = default (rational 90.) degrees needle "max_turn_deg";
      max_arcs = Option.map Z.of_int (optional (whole 1. 1e6) needle "max_arcs");
      min_arc_length = default (rational 0.) (exact 0. 1e4) needle "min_arc_length";
      max_total_roll_deg = optional (exact 0. 1e6) needle "max_total_roll_deg";
      margin = default scene.margin (exact 0. 100.) node "margin";
      obstacles = List.map fst scene.masks; inside = scene.inside; shapes = List.map fst scene.shapes;
      terms; from; goals; entered = Option.value entry ~default:(Rational.own_entry from) } in
  { starts; problem_from }
