(** What a valid plan is, and what it costs. The theorems about bevel-verify are stated in these
    words. A problem holds rational numbers, as its files do; plans and curves are real.

    Read [valid] and [cost] first, and look up what they use. The fields are named after the keys
    of a problem file. From [Vector] and [Tame] come only [add], [sub], [scale], [dot], [cross],
    [norm], [distance], and [move_arc], a record of three reals: [roll], [curv] and [len]. *)
From Coq Require Import Reals QArith Qreals List.
From Coquelicot Require Import Coquelicot.
From Bevel Require Import Vector Tame.
Import ListNotations.
Open Scope R_scope.

(** * The problem, in millimetres *)

Record point := Point { px : Q; py : Q; pz : Q }.
Definition voxel : Type := Z * Z * Z.

(** The centre of voxel (0, 0, 0), and the steps to its neighbours. A grid has no edges. *)
Record grid := Grid { origin : point; step_i : point; step_j : point; step_k : point }.
Record mask := Mask { mask_grid : grid; is_set : voxel -> bool }.
Record obstacle := Obstacle { obstacle_mask : mask; own_margin : Q; entry_clearing : Q }.

(** The points within [thickness] of the convex hull of [corners]: a sphere has one corner, a
    capsule two and a box eight. *)
Record shape := Shape { corners : list point; thickness : Q; shape_margin : Q }.

Record volume := Volume { volume_grid : grid; size : voxel; sample : voxel -> Q }.
Inductive term := Length (weight : Q) | Map (weight floor : Q) (values : volume).

Record cone := Cone { cone_axis : point; half_angle_deg : Q }.
Inductive region := Ball (middle : point) (tolerance : Q) | Within (target : mask) (depth : Q).
Record goal := Goal { goal_region : region; goal_cone : option cone }.

(** A position and a quaternion, which need not be a unit. *)
Record start := Start { start_position : point; start_w : Q; start_xyz : point }.
Record entry := Entry { entry_position : point; entry_direction : point; inserted : Q }.

(** A start on a surface must lie in each of its [patches]. *)
Record surface := Surface {
  wall : mask; outward : bool; max_angle_deg : Q; smoothing : Q; patches : list region }.

Record problem := Problem {
  min_radius : Q; diameter : Q; max_length : Q; max_turn_deg : Q;
  max_arcs : option Z; min_arc_length : Q; max_total_roll_deg : option Q;
  margin : Q; obstacles : list obstacle; inside : list obstacle; shapes : list shape;
  terms : list term;
  from : start; entered : entry; goals : list goal }.

Coercion Q2R : Q >-> R.
Coercion real_point p := Vector (px p) (py p) (pz p).

(** * The curve of a plan *)

(** The needle's tip points along its z axis. *)
Record axes := Axes { place : vector; x_axis : vector; y_axis : vector; z_axis : vector }.

(** [a u + b v] *)
Definition mix a u b v := add (scale a u) (scale b v).

(** The world's axes, turned by the start's quaternion. *)
Definition start_axes (s : start) :=
  let w := start_w s in let u := start_xyz s in
  let turned v := mix 1 v (2 / (w * w + dot u u)) (cross u (mix w v 1 (cross u v))) in
  Axes (start_position s) (turned (Vector 1 0 0)) (turned (Vector 0 1 0)) (turned (Vector 0 0 1)).

Definition rolled t angle :=
  Axes (place t) (mix (cos angle) (x_axis t) (sin angle) (y_axis t))
       (mix (cos angle) (y_axis t) (- sin angle) (x_axis t)) (z_axis t).

(** The tip after [s] mm on a circle of curvature [c] that bends toward its x axis. *)
Definition aside c s := if Req_EM_T c 0 then 0 else (1 - cos (c * s)) / c.
Definition ahead c s := if Req_EM_T c 0 then s else sin (c * s) / c.
Definition advanced t c s :=
  Axes (add (place t) (mix (aside c s) (x_axis t) (ahead c s) (z_axis t)))
       (mix (cos (c * s)) (x_axis t) (- sin (c * s)) (z_axis t)) (y_axis t)
       (mix (cos (c * s)) (z_axis t) (sin (c * s)) (x_axis t)).

(** The tip after [s] mm of a plan. Each arc first rolls it, and then advances it. *)
Fixpoint follow t (plan : list move_arc) s :=
  match plan with
  | [] => advanced t 0 s
  | a :: rest => let along := advanced (rolled t (roll a)) (curv a) in
                 if Rle_dec s (len a) then along s else follow (along (len a)) rest (s - len a)
  end.

Definition total (values : list R) := fold_right Rplus 0 values.
Definition plan_length plan := total (map len plan).
Definition tip_at P plan s := follow (start_axes (from P)) plan s.

(** * Voxels *)

Definition centre g (v : voxel) :=
  let '(i, j, k) := v in
  add (add (origin g) (scale (IZR i) (step_i g))) (mix (IZR j) (step_j g) (IZR k) (step_k g)).

(** The inverse of [centre], by Cramer's rule. *)
Definition index g p :=
  let a := step_i g in let b := step_j g in let c := step_k g in let d := sub p (origin g) in
  scale (/ dot a (cross b c)) (Vector (dot d (cross b c)) (dot d (cross c a)) (dot d (cross a b))).

(** Half the longest diagonal. *)
Definition voxel_radius g :=
  let diagonal s t := norm (add (step_i g) (mix s (step_j g) t (step_k g))) in
  Rmax (Rmax (diagonal 1 1) (diagonal 1 (-1))) (Rmax (diagonal (-1) 1) (diagonal (-1) (-1))) / 2.

(** * Valid plans

    Each rule is relaxed by [eta], since the double nearest 1/50 is above the real one. *)
Section Valid.
Variables (eta : R) (P : problem).

Definition radians (degrees : Q) := degrees * PI / 180.

(** The unit vector [t] is within a cone. *)
Definition points_within c t :=
  0 < norm (cone_axis c) /\
  acos (dot (cone_axis c) t / norm (cone_axis c)) <= radians (half_angle_deg c) + eta.

(** [p] lies in a set voxel, or on one's face. *)
Definition covers m p := exists i j k, is_set m (i, j, k) = true /\
  let x := index (mask_grid m) p in
  Rabs (vx x - IZR i) <= / 2 + eta /\ Rabs (vy x - IZR j) <= / 2 + eta /\
  Rabs (vz x - IZR k) <= / 2 + eta.

(** [p] keeps its distance from the [blocked] voxels of [o]'s grid, but for those round the entry. *)
Definition keeps_off o (blocked : voxel -> Prop) p :=
  let g := mask_grid (obstacle_mask o) in
  forall v, blocked v -> entry_clearing o <= distance (centre g v) (entry_position (entered P)) ->
  diameter P / 2 + margin P + own_margin o + voxel_radius g - eta <= distance p (centre g v).

(** The voxel [v] of [g] has its centre in no [inside] mask. *)
Definition outside g v := forall o, In o (inside P) -> ~ covers (obstacle_mask o) (centre g v).

Inductive in_hull (points : list point) : vector -> Prop :=
| corner c : In c points -> in_hull points c
| between p q t : in_hull points p -> in_hull points q -> 0 <= t <= 1 ->
    in_hull points (mix (1 - t) p t q).

(** The needle's centre line may pass through [p]. *)
Record free p : Prop := {
  off_masks : forall o, In o (obstacles P) ->
    keeps_off o (fun v => is_set (obstacle_mask o) v = true) p;
  stays_inside : forall first, hd_error (inside P) = Some first ->
    keeps_off first (outside (mask_grid (obstacle_mask first))) p;
  off_shapes : forall s q, In s (shapes P) -> in_hull (corners s) q -> p <> q /\
    diameter P / 2 + margin P + shape_margin s + thickness s - eta <= distance p q }.

Definition in_region r p :=
  match r with
  | Ball middle tolerance => distance p middle <= tolerance + eta
  | Within m depth => covers m p /\
      forall v, is_set m v = false -> depth - eta <= distance p (centre (mask_grid m) v)
  end.

Definition reaches g t :=
  in_region (goal_region g) (place t) /\ forall c, goal_cone g = Some c -> points_within c (z_axis t).

Record valid (plan : list move_arc) : Prop := {
  arcs_allowed : forall a, In a plan ->
    0 <= curv a <= (1 + eta) / min_radius P /\ 0 <= len a /\ min_arc_length P - eta <= len a;
  few_arcs : forall n, max_arcs P = Some n -> (Z.of_nat (length plan) <= n)%Z;
  little_roll : forall limit, max_total_roll_deg P = Some limit ->
    total (map (fun a => Rabs (roll a)) (tl plan)) <= radians limit + eta;
  short_enough : inserted (entered P) + plan_length plan <= max_length P + eta;
  turns_little : forall s, 0 <= s <= plan_length plan ->
    points_within (Cone (entry_direction (entered P)) (max_turn_deg P)) (z_axis (tip_at P plan s));
  stays_free : forall s, 0 <= s <= plan_length plan -> free (place (tip_at P plan s));
  arrives : exists g, In g (goals P) /\ reaches g (tip_at P plan (plan_length plan)) }.

(** * Starts on a surface *)

(** A set voxel with an unset face neighbour. *)
Definition on_wall m (v : voxel) := let '(i, j, k) := v in
  is_set m v = true /\ exists w, is_set m w = false /\
  In w [(i - 1, j, k); (i + 1, j, k); (i, j - 1, k); (i, j + 1, k); (i, j, k - 1); (i, j, k + 1)]%Z.

(** [n] sums the offsets from [p] to the set voxels near it, with Gaussian weights. *)
Definition is_normal S p n := let g := mask_grid (wall S) in exists near, NoDup near /\
  (forall v, In v near <-> is_set (wall S) v = true /\ distance (centre g v) p <= 4 * smoothing S + eta) /\
  let pull v := let d := sub (centre g v) p in scale (exp (- (dot d d * / (2 * smoothing S * smoothing S)))) d in
  n = scale (if outward S then -1 else 1) (fold_right add (Vector 0 0 0) (map pull near)).

(** The problem's start is one of those that [S] offers. *)
Definition starts_on S := exists v n, let p := centre (mask_grid (wall S)) v in
  on_wall (wall S) v /\ distance (start_position (from P)) p <= eta /\
  (forall r, In r (patches S) -> in_region r p) /\ is_normal S p n /\ 0 < norm n /\
  acos (dot n (z_axis (start_axes (from P))) / norm n) <= radians (max_angle_deg S) + eta.

End Valid.

(** The slack that bevel-verify's theorems have: ten times what the planner allows itself. *)
Definition slack : Q := 1 # 100000000.

(** * Cost *)

(** Linear interpolation between whole numbers; [Int_part] rounds down. *)
Definition lerp (f : Z -> R) x :=
  let i := Int_part x in (1 - (x - IZR i)) * f i + (x - IZR i) * f (i + 1)%Z.

Definition clamped m (v : voxel) :=
  let '(i, j, k) := v in let '(ni, nj, nk) := size m in
  let clamp n i := Z.max 0 (Z.min (n - 1) i) in sample m (clamp ni i, clamp nj j, clamp nk k).

Definition trilinear m p :=
  let x := index (volume_grid m) p in
  lerp (fun k => lerp (fun j => lerp (fun i => clamped m (i, j, k)) (vx x)) (vy x)) (vz x).

Definition term_density t p : R :=
  match t with
  | Length weight => weight
  | Map weight floor m => weight * Rmax floor (trilinear m p)
  end.

Definition density P p := total (map (fun t => term_density t p) (terms P)).
Definition cost P plan := RInt (fun s => density P (place (tip_at P plan s))) 0 (plan_length plan).
