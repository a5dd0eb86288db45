(* Finds the obstacle that covers a point most deeply. Witness.v checks each answer, so
   this file is not trusted. *)
open Input
open Spec

(* How deep the point is in the best ball so far; negative outside it. *)
type best = { mutable depth : float; mutable witness : Witness.witness option }

let[@inline] distance (p : Vec.t) (q : Vec.t) : float =
  let x = p.(0) -. q.(0) and y = p.(1) -. q.(1) and z = p.(2) -. q.(2) in
  sqrt ((x *. x) +. (y *. y) +. (z *. z))

type grid = { corner : Vec.t; steps : Vec.t array; rows : Vec.t array }

let grid_of (g : Spec.grid) : grid =
  let steps = Array.map vector [| g.step_i; g.step_j; g.step_k |] in
  let volume = Vec.dot steps.(0) (Vec.cross steps.(1) steps.(2)) in
  let row n = Vec.scale (1. /. volume) (Vec.cross steps.((n + 1) mod 3) steps.((n + 2) mod 3)) in
  { corner = vector g.origin; steps; rows = Array.init 3 row }

let centre ({ corner; steps; _ } : grid) (i : float) (j : float) (k : float) : Vec.t =
  let along n = corner.(n) +. (i *. steps.(0).(n)) +. (j *. steps.(1).(n)) +. (k *. steps.(2).(n)) in
  [| along 0; along 1; along 2 |]

let[@inline] index ({ corner; rows; _ } : grid) (n : int) (p : Vec.t) : float =
  let row = rows.(n) in
  (row.(0) *. (p.(0) -. corner.(0))) +. (row.(1) *. (p.(1) -. corner.(1))) +. (row.(2) *. (p.(2) -. corner.(2)))

let voxel_radius (g : grid) : float =
  List.fold_left (fun most (j, k) -> Float.max most (distance (centre g 1. j k) g.corner /. 2.))
    0. [ (1., 1.); (1., -1.); (-1., 1.); (-1., -1.) ]

let is_set (m : mask) (i : int) (j : int) (k : int) : bool = m.is_set ((Z.of_int i, Z.of_int j), Z.of_int k)

(* Voxels are listed by blocks of four a side, on first use. *)
type block = { middle : Vec.t; voxels : (Vec.t * Witness.witness option) list }

module Blocks = Hashtbl.Make (struct
  type t = int * int * int
  let equal ((i, j, k) : t) ((a, b, c) : t) : bool = i = a && j = b && k = c
  let hash ((i, j, k) : t) : int = ((i * 73856093) + (j * 19349663) + (k * 83492791)) land max_int
end)

(* Obstacle voxels further off than this many are overlooked, which only weakens the bound. *)
let most_voxels : float = 24.

let list_block (g : grid) (number : int) (blocks : int -> int -> int -> Vec.t -> bool)
    ((a, b, c) : int * int * int) : block =
  let voxel n =
    let i = (4 * a) + (n land 3) and j = (4 * b) + ((n lsr 2) land 3) and k = (4 * c) + (n lsr 4) in
    let p = centre g (float i) (float j) (float k) in
    if blocks i j k p then Some (p, Some (Witness.OfVoxel (Z.of_int number, Z.of_int i, Z.of_int j, Z.of_int k)))
    else None in
  let middle n = (4. *. float n) +. 1.5 in
  { middle = centre g (middle a) (middle b) (middle c); voxels = List.filter_map voxel (List.init 64 Fun.id) }

let body (problem : problem) (own_margin : rational) : float = real (Rules.body problem own_margin)

(* Each kind of obstacle gives the radius of its balls, and a search that improves on [best]. *)
let of_mask (problem : problem) (number : int) (o : obstacle) (blocked : int -> int -> int -> Vec.t -> bool) :
    float * (Vec.t -> best -> unit) =
  let g = grid_of o.obstacle_mask.mask_grid and entry = vector problem.entered.entry_position in
  let clearing = real o.entry_clearing and half_block = 3. *. voxel_radius g in
  let reach = body problem o.own_margin +. voxel_radius g in
  let spread = Array.map (fun row -> Float.min most_voxels (reach *. Vec.norm row)) g.rows in
  let known = Blocks.create 1024 in
  let block key = try Blocks.find known key with Not_found ->
    let found = list_block g number (fun i j k p -> blocked i j k p && distance p entry >= clearing) key in
    Blocks.add known key found;
    found in
  let search p best =
    let first n = truncate (floor (index g n p -. spread.(n) +. 1.)) asr 2
    and last n = truncate (floor (index g n p +. spread.(n))) asr 2 in
    for c = first 2 to last 2 do for b = first 1 to last 1 do for a = first 0 to last 0 do
      let { middle; voxels } = block (a, b, c) in
      if voxels <> [] && reach +. half_block -. distance p middle > best.depth then
        voxels |> List.iter (fun (q, witness) ->
          let depth = reach -. distance p q in
          if depth > best.depth then (best.depth <- depth; best.witness <- witness))
    done done done in
  (reach, search)

let outside (masks : obstacle list) : Vec.t -> bool =
  let grids = List.map (fun o -> (o.obstacle_mask, grid_of o.obstacle_mask.mask_grid)) masks in
  fun p -> grids |> List.for_all @@ fun (m, g) ->
    let nearest n = truncate (Float.round (index g n p)) in
    not (is_set m (nearest 0) (nearest 1) (nearest 2))

let rec unary (n : int) : Datatypes.nat = if n = 0 then O else S (unary (n - 1))

(* Gilbert's method: go toward the corner that lies furthest in the direction of [p], as far as helps.
   It stops once no point of the hull can be [fine] nearer, or nearer than [useful]. *)
let approach (corners : Vec.t array) (p : Vec.t) (fine : float) (useful : float) : float * int * (int * float) list =
  let least score = snd (Array.fold_left min (infinity, 0) (Array.mapi (fun n c -> (score c, n)) corners)) in
  let first = least (distance p) in
  let rec improve steps q moves =
    let away = Vec.sub q p and apart = distance p q in
    let n = least (Vec.dot away) in
    let edge = Vec.sub corners.(n) q in
    let gain = -.Vec.dot away edge in
    if steps = 0 || apart < fine || gain <= fine *. apart || apart -. (gain /. apart) > useful then
      (apart, first, List.rev moves)
    else
      let share = Float.min 1. (gain /. Vec.dot edge edge) in
      improve (steps - 1) (Vec.add q (Vec.scale share edge)) ((n, share) :: moves) in
  improve 40 corners.(first) []

let of_shape (problem : problem) (side : float) (number : int) (s : shape) : float * (Vec.t -> best -> unit) =
  let corners = Array.of_list (List.map vector s.corners) and reach = body problem s.shape_margin +. real s.thickness in
  let size = Array.fold_left (fun most c -> Float.max most (distance c corners.(0))) 0. corners in
  let search p best =
    if reach +. size -. distance p corners.(0) > best.depth then
      let apart, first, moves = approach corners p (side /. 16.) (reach -. best.depth) in
      if reach -. apart > best.depth then (
        best.depth <- reach -. apart;
        best.witness <- Some (OfShape (unary number, unary first,
                                       List.map (fun (n, share) -> (unary n, rational share)) moves))) in
  (reach, search)

type t = { widest : float; near : Vec.t -> Witness.witness option }

(* A witness serves a square with this [side], so it may miss the point itself by half a diagonal. *)
let prepare (problem : problem) (side : float) : t =
  let masks =
    List.mapi (fun n o -> of_mask problem n o (fun i j k _ -> is_set o.obstacle_mask i j k)) problem.obstacles in
  let organ = match problem.inside with
    | [] -> []
    | first :: _ as all ->
        let is_out = outside all in
        [ of_mask problem (List.length masks) first (fun _ _ _ -> is_out) ] in
  let kinds = masks @ organ @ List.mapi (of_shape problem side) problem.shapes in
  let near p =
    let best = { depth = -.side *. sqrt 0.5; witness = None } in
    List.iter (fun (_, search) -> search p best) kinds;
    best.witness in
  { widest = List.fold_left (fun most (reach, _) -> Float.max most reach) (-1.) kinds; near }
