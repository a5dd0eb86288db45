(* Vectors in floating point, for what a file describes only indirectly, such as a box's corners. *)

type t = float array

let add : t -> t -> t = Array.map2 ( +. )
let sub : t -> t -> t = Array.map2 ( -. )
let scale (c : float) : t -> t = Array.map (( *. ) c)
let dot (u : t) (v : t) : float = Array.fold_left ( +. ) 0. (Array.map2 ( *. ) u v)
let norm (v : t) : float = sqrt (dot v v)

let cross (u : t) (v : t) : t =
  let part i j = (u.(i) *. v.(j)) -. (u.(j) *. v.(i)) in
  [| part 1 2; part 2 0; part 0 1 |]

(* By the quaternion w, x, y, z, which need not be a unit. *)
let rotate (q : float array) (v : t) : t =
  let u = Array.sub q 1 3 in
  add v (scale (2. /. dot q q) (cross u (add (scale q.(0) v) (cross u v))))

(* The quaternion of the least rotation from +z to [v]; for -z, the half turn about y. *)
let least_rotation (v : t) : float array =
  let half = atan2 (hypot v.(0) v.(1)) v.(2) /. 2. in
  let azimuth = if v.(0) = 0. && v.(1) = 0. then 0. else atan2 v.(1) v.(0) in
  [| cos half; -.sin half *. sin azimuth; sin half *. cos azimuth; 0. |]

(* The quaternion that applies [q], then [p]. *)
let compose (p : float array) (q : float array) : float array =
  let u = Array.sub p 1 3 and v = Array.sub q 1 3 in
  Array.append [| (p.(0) *. q.(0)) -. dot u v |] (add (add (scale p.(0) v) (scale q.(0) u)) (cross u v))

(* The quaternion that takes +z to [z], and +x as near to [x] as it can. *)
let frame_rotation ~(x : t) ~(z : t) : float array =
  let tilt = least_rotation z in
  let half = atan2 (dot x (rotate tilt [| 0.; 1.; 0. |])) (dot x (rotate tilt [| 1.; 0.; 0. |])) /. 2. in
  compose tilt [| cos half; 0.; 0.; sin half |]
