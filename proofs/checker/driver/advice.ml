(* The frame, the spacing and the searches that the lower bound works with. Its theorems hold for
   any choice, so this file is not trusted. Lengths are in the units of Layers.v. *)
open Input
open Spec

type aim = No_plan | Cost of float  (* of the best known plan *)

let radius : float = 65536.

(* Taller segments lose more to the deviation from the chord, and shorter ones to the cells' width. *)
let tallest_segment : float = 0.09 *. radius
let fewest_segments : int = 8

(* The search stops at this share of the known cost. *)
let enough : float = 0.9

(* The mean density becomes this whole number: rounding loses nothing, and sums fit a word. *)
let mean_density : float = 0x1p28

let rec first_from (x : float) (step : float) (last : float) (good : float -> bool) : float option =
  if x > last then None else if good x then Some x else first_from (x +. step) step last good

(* The least caps on length and angle that [Floor.capped] and [Layers.cannot_return] accept. *)
let caps (depth : float) (tolerance : float) (allowed : float) : (float * float) option =
  let far_apart l = l -. (l ** 3. /. (24. *. radius *. radius)) > depth +. tolerance +. 1. in
  let longest = match first_from depth 16. (Float.min allowed ((6. *. radius) -. allowed)) far_apart with
    | Some l -> l
    | None -> allowed in
  let cannot_return a l =
    (a *. l) -. (l *. l /. 2.) -. (a ** 4. /. (24. *. radius *. radius)) > radius *. (tolerance +. 1.) in
  first_from 16. 16. (1.2 *. radius) (fun a -> cannot_return a longest && cannot_return a (depth -. tolerance))
  |> Option.map (fun steepest -> (longest, steepest))

let spacing (left_out : string -> unit) (depth : Z.t) (tolerance : Z.t) (allowed : Z.t) : Floor.spacing =
  let depth = Z.to_float depth and tolerance = Z.to_float tolerance and allowed = Z.to_float allowed in
  let climb = Float.max 0. (Float.min (depth -. tolerance) (3. *. radius)) in
  let count = max fewest_segments (truncate (ceil (climb /. tallest_segment))) in
  let half = max 1 (truncate (climb /. float (32 * count))) in
  let longest, steepest = match caps depth tolerance allowed with
    | Some found -> found
    | None ->
        if depth -. tolerance <= allowed && depth > tolerance then
          left_out "loops, as this needle can turn across its way to the goal";
        (0., 0.) in
  { slab_half = Z.of_int half; segment_count = Z.of_float (climb /. float (32 * half));
    length_cap = Z.of_float longest; angle_cap = Z.of_float steepest }

(* A quaternion of whole numbers gives axes that are exactly orthonormal. *)
let axis_toward (direction : Vec.t) : Vec.t -> point =
  let turn = Array.map (fun x -> Float.round (x *. 0x1p24)) (Vec.least_rotation direction) in
  fun axis -> Rational.start_turned (Query.start_at [| 0.; 0.; 0. |] turn) (point axis)

(* Past this, a pixel is too many voxels wide to give any bound. *)
let widest_pixel (terms : term list) : float =
  List.fold_left (fun widest -> function
      | Length _ -> widest
      | Map (_, _, { volume_grid = g; _ }) ->
          Float.max widest (3. *. Vec.norm (vector g.step_i))) 0. terms

let advise (left_out : string -> unit) (problem : problem) (aim : aim) (seconds : float) (goal : goal) : Floor.advice =
  let start = vector problem.from.start_position in
  let direction = match goal.goal_region with
    | Ball (middle, _) -> Vec.sub (vector middle) start
    | Within _ -> left_out "a bound for a goal mask"; [| 0.; 0.; 1. |] in
  let axis = axis_toward direction and mm = real problem.min_radius /. radius in
  let frame_x = axis [| 1.; 0.; 0. |] and frame_y = axis [| 0.; 1.; 0. |] and frame_z = axis [| 0.; 0.; 1. |] in
  let to_world =
    let x = vector frame_x and y = vector frame_y and z = vector frame_z in
    fun a b c -> Array.init 3 (fun n -> start.(n) +. (mm *. ((a *. x.(n)) +. (b *. y.(n)) +. (c *. z.(n))))) in
  let cost = match aim with No_plan -> Float.max 0. (real (Floor.length_left problem)) | Cost cost -> cost in
  let typical = Float.max (cost /. Float.max (Vec.norm direction) mm) (real (Floor.least_density problem.terms)) in
  let gain = mean_density /. if aim = No_plan then 1. else Float.max 1e-100 (Float.min 1e100 typical) in
  let limit = Float.min 0x1p56 (cost *. gain /. mm) in
  let goal : Labels.goal = match aim with
    | No_plan -> { ceiling = truncate (limit *. 1.001) + 1; enough = truncate (limit *. 1.0001) + 1; by_cost = false }
    | Cost _ -> { ceiling = truncate limit; enough = truncate (enough *. limit); by_cost = true } in
  let seconds = seconds /. float (List.length problem.goals) in
  let obstacles = Witnesses.prepare problem (256. *. mm) in
  { frame_x; frame_y; frame_z; gain = rational gain; spacing_for = spacing left_out;
    witness_near = (fun x y z -> obstacles.near (to_world (Z.to_float x) (Z.to_float y) (Z.to_float z)));
    blocked_up_to = Z.of_float (obstacles.widest /. mm);
    pixels_up_to = Z.of_float (if aim = No_plan then 0. else widest_pixel problem.terms /. mm);
    claims_for = Labels.search goal seconds }
