(* How hard the checker tries. The theorem holds for any choice, so this file is not trusted. *)
open Input
open Spec
open Track

(* A piece of a 100 mm arc is then 2e-11 mm long, far under the slack. *)
let least_halvings : int = 42

(* Past this, time and memory matter more than a plan of some thousand rolls. *)
let most_halvings : int = 300

(* The upper sum is refined until the density varies by one part in this on each piece. It then
   exceeds the integral by about 0.25%. *)
let density_parts : int = 150

(* Products of two numbers near 1 then fit a machine word. *)
let coarse_places : int = 30

(* Turning a box through an angle widens it by this many bits, and each halving gains two. *)
let halvings (plan : written_arc list) : int =
  let lost angle = Float.log2 (Float.abs (cos angle) +. Float.abs (sin angle)) in
  let angles = List.concat_map (fun a -> [ real a.written_roll; real a.written_curv *. real a.written_len ]) plan in
  let bits = List.fold_left (fun sum angle -> sum +. lost angle) 0. angles in
  let widest = List.fold_left (fun most angle -> Float.max most (Float.abs angle)) 8. angles in
  min most_halvings (least_halvings + truncate ((bits /. 2.) +. (3. *. Float.log2 (widest /. 8.))))

let spacing : term -> float = function
  | Length _ -> 1e5
  | Map (_, _, { volume_grid = g; _ }) ->
      List.fold_left (fun least step -> min least (Vec.norm (vector step))) 1e5 [ g.step_i; g.step_j; g.step_k ]

(* Small densities need more places. *)
let extra_places (t : term) : int =
  let least = match t with Length w -> real w | Map (w, floor, _) -> real w *. max (real floor) 1e-9 in
  max 0 (truncate (Float.log2 (0.01 /. least)))

let for_plan (problem : problem) (plan : written_arc list) : Verify.effort =
  let halvings = halvings plan and of_int = Z.of_int in
  let longest = List.fold_left (fun least t -> min least (spacing t /. 2.)) 1e5 problem.terms in
  let rec nat n : Datatypes.nat = if n = 0 then O else S (nat (n - 1)) in
  { fine = of_int (3 * halvings);
    halvings = nat halvings;
    coarse = of_int (coarse_places + List.fold_left (fun most t -> max most (extra_places t)) 0 problem.terms);
    longest_piece = rational longest;
    shortest_piece = rational (longest /. 4096.);
    density_parts = of_int density_parts;
    away_from = (fun shape ->
      let corners = List.rev_map vector shape.corners in
      fun p -> point (Nearest.away_from corners (vector p))) }

(* For a map so steep that a nanometre changes the density, as beside a voxel 1e8 times as dear. *)
let sharper (e : Verify.effort) : Verify.effort =
  { e with coarse = Z.add e.coarse (Z.of_int 50); shortest_piece = rational (real e.shortest_piece /. 8.) }
