(* Finds the trees of cells, and their labels, that Potential.v checks, so this file is not trusted.

   Each round, a forward pass finds the live cells: those on a path that is cheaper than a limit.
   Some of them are cut in four, and a backward pass raises their labels. Other cells keep theirs,
   which are still lower bounds. *)

type goal = {
  ceiling : int;  (* no label above this is of use *)
  enough : int;
  by_cost : bool  (* whether cheap paths matter more than dear ones, or any path is as bad *) }

type weighing = (Z.t, Layers.cell, Z.t option) Runtime.Call.t

type node = {
  x : int; y : int; place_r : int; step_x : int; step_y : int; step_r : int;
  weighing : weighing;
  weight : int;
  mutable label : int;  (* under the cost from here on; at a fork, the least below it *)
  mutable unreached : int;  (* the least label below that the forward pass has not reached *)
  mutable cost_so_far : int;
  mutable quarters : node array }

let never : int = 1 lsl 58

(* A round's limit lies this share of the way from the bound to the ceiling. *)
let reach : float = 0.3

(* A cell's steps are cut, and not its places, while they are wider than this share of the places.
   An error in the step adds up over the segments, which matters most in wide cells. *)
let step_share (n : node) : float = if n.step_r > 200 then 0.25 else 0.5

(* Finer steps than these gain nothing over rounding. *)
let finest_step : int = 8

(* A node takes about 220 bytes. *)
let most_nodes : int = 5_000_000

let[@inline] min (a : int) (b : int) : int = if a < b then a else b
let[@inline] max (a : int) (b : int) : int = if a > b then a else b
let[@inline] is_leaf (n : node) : bool = Array.length n.quarters = 0
let[@inline] by_step (n : node) : bool = n.quarters.(0).place_r = n.place_r && n.quarters.(0).step_r < n.step_r

let cell (n : node) : Layers.cell =
  { place_x = Z.of_int n.x; place_y = Z.of_int n.y; place_r = Z.of_int n.place_r;
    step_x = Z.of_int n.step_x; step_y = Z.of_int n.step_y; step_r = Z.of_int n.step_r }

let node (c : Layers.cell) (weighing : weighing) (parent_weight : int) (label : int) (cost_so_far : int) : node =
  let weight = match Runtime.Call.result weighing with
    | Some weight -> max parent_weight (Z.to_int (Z.min weight (Z.of_int never)))
    | None -> never in
  { x = Z.to_int c.place_x; y = Z.to_int c.place_y; place_r = Z.to_int c.place_r;
    step_x = Z.to_int c.step_x; step_y = Z.to_int c.step_y; step_r = Z.to_int c.step_r;
    weighing; weight; label; unreached = label; cost_so_far; quarters = [||] }

(* [Layers.can_meet] and [Layers.can_turn] in machine words, as most of the time is spent here. *)
let[@inline] can_meet (a : node) (b : node) : bool =
  let r = a.place_r + a.step_r + b.place_r in
  abs (a.x + a.step_x - b.x) < r && abs (a.y + a.step_y - b.y) < r

let can_turn (height_square : int) (a : node) (b : node) : bool =
  let r = a.step_r + b.step_r in
  let gap_x = max 0 (abs (a.step_x - b.step_x) - r) and gap_y = max 0 (abs (a.step_y - b.step_y) - r) in
  gap_x + gap_y = 0
  ||
  let ax = abs a.step_x + a.step_r and ay = abs a.step_y + a.step_r in
  let bx = abs b.step_x + b.step_r and by = abs b.step_y + b.step_r in
  let slop = ((abs a.step_x + abs a.step_y) * b.step_r) + (a.step_r * (bx + by)) in
  let twist = max 0 (abs ((a.step_x * b.step_y) - (a.step_y * b.step_x)) - slop) in
  let n = (2 * height_square) + (ax * ax) + (ay * ay) + (bx * bx) + (by * by) in
  n >= 1 lsl 31
  || (height_square * ((gap_x * gap_x) + (gap_y * gap_y))) + (twist * twist) <= (((n * n) asr 35) + 1) * n

let[@inline] can_follow (height_square : int) (from : node) (parent : node) (n : node) : bool =
  if n.step_r < parent.step_r then can_turn height_square from n else can_meet from n

let rec least_after (height_square : int) (from : node) (n : node) (best : int) : int =
  if is_leaf n then min best n.label
  else
    let best = ref best in
    for i = 0 to 3 do
      let q = n.quarters.(i) in
      if q.label < !best && can_follow height_square from n q then best := least_after height_square from q !best
    done;
    !best

(* Adds to [found] the unreached leaves under [room] that can follow [from]. *)
let rec reach_from (height_square : int) (from : node) (room : int) (found : node list ref) (n : node) : unit =
  if is_leaf n then (
    n.cost_so_far <- from.cost_so_far + from.weight;
    n.unreached <- never;
    found := n :: !found)
  else
    let least = ref never in
    for i = 0 to 3 do
      let q = n.quarters.(i) in
      if q.unreached < room && can_follow height_square from n q then reach_from height_square from room found q;
      least := min !least q.unreached
    done;
    n.unreached <- !least

let rec leaves_under (limit : int) (found : node list) (n : node) : node list =
  if n.label >= limit then found
  else if is_leaf n then n :: found
  else Array.fold_left (leaves_under limit) found n.quarters

(* Cheaper cells go first, so each leaf is reached once, and by its cheapest path. *)
let live_cells (height_square : int) (roots : node array) (limit : int) : node list array =
  let live = Array.make (Array.length roots) (leaves_under limit [] roots.(0)) in
  for i = 1 to Array.length roots - 1 do
    let found = ref [] in
    List.rev_map (fun n -> (n.cost_so_far + n.weight, n)) live.(i - 1)
    |> List.stable_sort (fun (a, _) (b, _) -> Int.compare a b)
    |> List.iter (fun (spent, from) ->
        if roots.(i).unreached < limit - spent then reach_from height_square from (limit - spent) found roots.(i));
    live.(i) <- !found
  done;
  live

(* Brings the forks up to date, and readies the tree for the next forward pass. *)
let rec refresh (n : node) : unit =
  if not (is_leaf n) then (
    Array.iter refresh n.quarters;
    n.label <- Array.fold_left (fun least q -> min least q.label) never n.quarters);
  n.unreached <- n.label

(* Every segment cuts as many cells, so those with few, at the start and at bottlenecks, get the
   finest. The harmonic mean keeps a segment that is still coarse and crowded from setting the pace. *)
let quota (live : node list array) : int =
  let mean f =
    Array.fold_left (fun sum l -> sum +. f (float (List.length l + 1))) 0. live /. float (Array.length live) in
  30 + truncate (Float.max (0.3 *. mean Fun.id) (0.7 /. mean (fun count -> 1. /. count)))

(* The widest cells on the cheapest paths. Neighbours go together, as they share pixels. *)
let most_urgent (goal : goal) (limit : int) (count : int) (live : node list) : node list =
  let urgency n =
    float (n.place_r + (2 * n.step_r)) *. if goal.by_cost then float (limit - n.cost_so_far - n.label) else 1. in
  let ranked = List.filter_map (fun n -> if n.step_r > finest_step then Some (urgency n, n) else None) live in
  List.stable_sort (fun (a, _) (b, _) -> Float.compare b a) ranked
  |> List.filteri (fun rank _ -> rank < count) |> List.rev_map snd
  |> List.stable_sort (fun a b -> if a.x <> b.x then Int.compare a.x b.x else Int.compare a.y b.y)

let rec tree_of (n : node) : Potential.tree =
  if is_leaf n then Leaf (Z.of_int n.label)
  else
    let part i = tree_of n.quarters.(i) in
    Fork (Z.of_int n.label, by_step n, part 0, part 1, part 2, part 3)

(* Finds the cell in the tree, so that the proved pass can reuse its weight. *)
let weighing_of (root : node) (c : Layers.cell) : weighing =
  let x = Z.to_int c.place_x and y = Z.to_int c.place_y and place_r = Z.to_int c.place_r in
  let step_x = Z.to_int c.step_x and step_y = Z.to_int c.step_y and step_r = Z.to_int c.step_r in
  let rec descend n =
    if is_leaf n || (n.place_r = place_r && n.step_r = step_r) then n.weighing
    else if by_step n then descend n.quarters.(Bool.to_int (step_x > n.step_x) + (2 * Bool.to_int (step_y > n.step_y)))
    else descend n.quarters.(Bool.to_int (x > n.x) + (2 * Bool.to_int (y > n.y))) in
  descend root

let search (goal : goal) (seconds : float) (layers : Layers.layers) (weigh : Z.t -> Layers.cell -> Z.t option) :
    Floor.claims =
  (* Nearly all that outlives a round is kept to the end, so collecting often is a waste. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 1 lsl 20; space_overhead = 300 };
  let deadline = Sys.time () +. seconds and nodes = ref 0 and stopped = ref false in
  let height = Z.to_int (Layers.height layers) and last = Z.to_int layers.segments - 1 in
  let weighed i c = node c (Runtime.Call.make weigh (Z.of_int i) c) in
  let roots = Array.init (last + 1) (fun i -> weighed i (Layers.whole_cell (Z.of_int i)) 0 0 0) in
  let cut i n =
    if !nodes land 255 = 0 && (Sys.time () >= deadline || !nodes > most_nodes) then stopped := true;
    if not !stopped then (
      nodes := !nodes + 4;
      let by_step = float n.step_r > step_share n *. float n.place_r in
      n.quarters <- Array.init 4 @@ fun q ->
        weighed i (Potential.quarter by_step (cell n) (q land 1 = 1) (q land 2 = 2)) n.weight n.label n.cost_so_far) in
  let raise_label i n =
    let useful = goal.ceiling - n.cost_so_far - n.weight in
    let rest =
      if i = last || useful <= 0 then 0
      else if roots.(i + 1).label >= useful then useful
      else least_after (height * height) n roots.(i + 1) useful in
    n.label <- max n.label (n.weight + rest) in
  while last >= 0 && not !stopped && roots.(0).label < goal.enough do
    let bound = roots.(0).label and before = !nodes in
    let limit = if goal.by_cost then bound + 1 + truncate (reach *. float (goal.ceiling - bound)) else goal.enough in
    let live = live_cells (height * height) roots limit in
    let count = quota live in
    for i = last downto 0 do
      List.iter (cut i) (most_urgent goal limit count live.(i));
      List.iter (fun n -> if is_leaf n then raise_label i n else Array.iter (raise_label i) n.quarters) live.(i);
      refresh roots.(i)
    done;
    if (!nodes = before && roots.(0).label = bound) || Sys.time () >= deadline then stopped := true
  done;
  { tree_for = (fun i -> tree_of roots.(Z.to_int i)); call_for = (fun i -> weighing_of roots.(Z.to_int i)) }
