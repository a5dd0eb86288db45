(* Puts one entry of a results file to the checker. *)
open Input
open Json

type verdict = {
  name : string;
  valid : bool;
  cost_at_most : Q.t option;
  cost_at_least : Q.t;
  infeasible : bool;
  unconfirmed : string option;  (* why the entry's status or cost is not confirmed *)
  not_covered : string list }

let arc (node : t) : Track.written_arc =
  let field key most = exact (-.most) most (get node key) in
  { written_roll = field "roll" 1e6; written_curv = field "curvature" 1e6; written_len = field "length" 1e6 }

let explain (scene : Scene.scene) : Valid.doubt -> string = function
  | Off_surface -> "the start is not one that the surface offers"
  | No_orientation -> "the start's quaternion is zero"
  | Bad_arc -> "an arc's curvature or length is out of range"
  | Too_many_arcs -> "the plan has more than max_arcs arcs"
  | Too_much_roll -> "the plan rolls more than max_total_roll_deg"
  | Too_long -> "the plan is longer than max_length"
  | Imprecise -> "the plan turns and rolls too often to be followed precisely"
  | Turns_too_far -> "the plan turns further than max_turn_deg"
  | Near_mask o -> "the plan comes too near " ^ List.assq o scene.masks
  | Near_shape s -> "the plan comes too near " ^ List.assq s scene.shapes
  | Not_inside -> "the plan comes too near the outside of the inside masks"
  | Misses_goal -> "the plan does not reach a goal"

let reported_cost (entry : t) : float option = optional (number 0. max_float) entry "cost"

let chosen_start (query : Query.query) (entry : t) : Query.start =
  List.nth query.starts (default 0 (whole 0. (float (List.length query.starts - 1))) entry "start_index")

let reported_start (pose : t) : Spec.start =
  Query.start_at (Query.position pose) (nonzero 4 (get pose "quaternion_wxyz"))

(* With room for a start that was printed with six decimals. *)
let same_start (a : Spec.start) (b : Spec.start) : bool =
  let turn (s : Spec.start) = let q = Array.append [| real s.start_w |] (vector s.start_xyz) in Vec.(scale (1. /. norm q) q) in
  Vec.(norm (sub (vector a.start_position) (vector b.start_position))) <= 2e-5
  && Vec.(Float.min (norm (sub (turn a) (turn b))) (norm (add (turn a) (turn b)))) <= 1e-5

(* The entry chooses among the problem's starts. Its own pose counts only on a surface, where the
   checker proves that the problem offers it. *)
let check_plan (query : Query.query) (entry : t) : Verify.verdict =
  let from, offered = match chosen_start query entry with
    | Pose from -> (from, None)
    | Anywhere_on surface -> (reported_start (get entry "start"), Some surface) in
  let problem = query.problem_from from and plan = list arc (get entry "arcs") in
  let effort = Effort.for_plan problem plan in
  let is_tight most = real most <= 1.004 *. Option.value (reported_cost entry) ~default:0. in
  match Verify.verify_plan effort problem offered plan with
  | Confirmed most when not (is_tight most) -> Verify.verify_plan (Effort.sharper effort) problem offered plan
  | verdict -> verdict

(* The least over the starts; None if no start has a plan. *)
let least_cost (left_out : string -> unit) (query : Query.query) (certificate : t) : Q.t option =
  let from_start : Query.start -> Q.t option = function
    | Anywhere_on _ -> not_covered "a bound over a start surface"
    | Pose from -> (
        match Certificate.bound left_out ~starts:(List.length query.starts) (query.problem_from from) certificate with
        | Infeasible -> None
        | At_least bound -> Some (quotient bound)) in
  match List.filter_map from_start query.starts with
  | [] -> None
  | first :: rest -> Some (List.fold_left Q.min first rest)

(* The proved cost is within 0.5% of the true one, and a reported cost within 0.2%. *)
let cost_allowance : float = 1.01

let doubt_about (entry : t) (v : verdict) : string option =
  let reported = Option.value (reported_cost entry) ~default:infinity in
  let understated most = Q.to_float most > (reported *. cost_allowance) +. 1e-12 in
  let overstated most = default 0. (number 0. max_float) entry "lower_bound" > (Q.to_float most *. 1.0001) +. 1e-6 in
  match (choice [ "solved"; "infeasible"; "not_found" ] (get entry "status"), v.cost_at_most) with
  | "infeasible", _ when not v.infeasible ->
      Some (if v.valid then "it is called infeasible, but its plan is valid"
            else if has entry "certificate" then "infeasibility is not proved"
            else "infeasibility needs a certificate: plan with --certificate")
  | _ when v.unconfirmed <> None -> v.unconfirmed
  | "solved", None -> Some (if v.valid then "the cost is not checked" else "no plan is checked")
  | _, Some most when understated most -> Some "the reported cost is more than 1% under the proved one"
  | _, Some most when overstated most -> Some "the reported lower_bound is above the plan's cost"
  | _ -> None

(* [query] is an error if it is not covered. So is [terms], and the query then has no cost terms. *)
let judge (terms : (_, string) result) (query : (Scene.scene * Query.query, string) result) (entry : t) : verdict =
  let missing : _ result -> string list = function Ok _ -> [] | Error feature -> [ feature ] in
  let nothing =
    { name = text (get entry "name"); valid = false; cost_at_most = None; cost_at_least = Q.zero;
      infeasible = false; unconfirmed = None; not_covered = missing query @ missing terms } in
  let of_plan scene query item =
    if not (has item "arcs") then nothing
    else match check_plan query item with
      | Doubted why -> { nothing with unconfirmed = Some (explain scene why) }
      | Confirmed most ->
          let unconfirmed = match (chosen_start query item, optional reported_start item "start") with
            | Pose from, Some start when not (same_start from start) -> Some "the reported start is not the problem's"
            | _ -> None in
          { nothing with valid = true; unconfirmed;
                         cost_at_most = (if Result.is_ok terms then Some (quotient most) else None) } in
  let doubt_among_others scene query =
    List.concat_map (default [] (list Fun.id) entry) [ "alternatives"; "ranked_starts" ]
    |> List.filter (fun item -> has item "arcs" || text (get item "status") = "solved")
    |> List.find_map (fun item ->
        Option.map (Printf.sprintf "%s: %s" item.place) (doubt_about item (of_plan scene query item))) in
  let with_bound query v =
    let left_out = ref [] in
    let note feature = left_out := feature :: !left_out in
    let found = covered (fun () -> default (Some Q.zero) (least_cost note query) entry "certificate") in
    let v = { v with not_covered = v.not_covered @ List.sort_uniq compare !left_out } in
    match found with
    | Ok None -> { v with infeasible = true }
    | Ok (Some least) -> if Result.is_ok terms then { v with cost_at_least = Q.max Q.zero least } else v
    | Error feature -> { v with not_covered = v.not_covered @ [ feature ] } in
  match query with
  | Error _ -> { nothing with unconfirmed = doubt_about entry nothing }
  | Ok (scene, query) ->
      let v = with_bound query (of_plan scene query entry) in
      { v with unconfirmed = (match doubt_about entry v with None -> doubt_among_others scene query | own -> own) }
