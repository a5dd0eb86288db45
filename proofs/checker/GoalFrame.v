(** The goal frame has its origin at the start, its z axis toward the goal, and the unit of
    [Layers]. This file carries curves, balls and grids into it. *)
From Coq Require Import Reals QArith Qreals Qround ZArith Lra Lia List Bool.
From Coquelicot Require Import Coquelicot.
From Bevel Require Import Vector Tame Spec Rational Fixed Curve Reach Spans Weights Minorant.
Open Scope R_scope.

Record goal_frame := GoalFrame { zero_at : point; unit_mm : Q; to_x : point; to_y : point; to_z : point }.

Definition column (f : point -> Q) G := Point (f (to_x G)) (f (to_y G)) (f (to_z G)).

(** The axes are exactly orthonormal. *)
Definition rigid G :=
  let is f g value := Qeq_bool (qdot (column f G) (column g G)) value in
  qlt 0 (unit_mm G) && is px px 1%Q && is py py 1%Q && is pz pz 1%Q && is px py 0%Q && is px pz 0%Q && is py pz 0%Q.

Definition turned G v := Vector (dot (to_x G) v) (dot (to_y G) v) (dot (to_z G) v).
Definition turned_back G v := add (mix (vx v) (to_x G) (vy v) (to_y G)) (scale (vz v) (to_z G)).
Definition into G v := scale (/ unit_mm G) (turned G (sub v (zero_at G))).
Definition out_of G v := add (zero_at G) (scale (unit_mm G) (turned_back G v)).

Lemma floor_bounds q : IZR (Qfloor q) <= q < IZR (Qfloor q) + 1.
Proof.
  pose proof (Qle_Rle _ _ (Qfloor_le q)); pose proof (Qlt_Rlt _ _ (Qlt_floor q)).
  unfold inject_Z in *; rewrite Q2R_whole, ?plus_IZR in *; lra.
Qed.

Lemma turned_adjoint G e v : dot e (turned G v) = dot (turned_back G e) v.
Proof. unfold turned, turned_back, mix; coords; ring. Qed.

Section Frame.
Context {prec : precision} (G : goal_frame).

Definition box_into B :=
  let D := bsub B (of_point (zero_at G)) in
  bscale (of_Q (/ unit_mm G)) (Box (bdot (of_point (to_x G)) D) (bdot (of_point (to_y G)) D)
    (bdot (of_point (to_z G)) D)).

Definition in_units X := imul (of_Q (/ unit_mm G)) X.
Definition rounding_error B x y z := bnorm (bsub B (Box (whole x) (whole y) (whole z))).

(** A ball with whole numbers that lies within the given one. *)
Definition ball_within Centre Radius :=
  let B := box_into Centre in
  let x := round_down (lo (bx B)) in let y := round_down (lo (by_ B)) in let z := round_down (lo (bz B)) in
  KeepOut x y z (round_down (lo (isub (in_units Radius) (rounding_error B x y z)))).

(** The depth and radius of a ball on the z axis that holds the given one. *)
Definition ball_around Centre Radius :=
  let B := box_into Centre in let z := round_down (lo (bz B)) in
  (z, round_up (hi (iadd (in_units Radius) (rounding_error B 0 0 z)))).

Definition heading_of (direction : point) :=
  let stretch := (16384 / qdot (to_z G) direction)%Q in
  Span (Qfloor (stretch * qdot (to_x G) direction)) (Qfloor (stretch * qdot (to_y G) direction)) 16384 1.

Definition row_of (gradient corner : point) :=
  let per axis := Qfloor (268435456 * (unit_mm G * qdot gradient axis)) in
  Row (per (to_x G)) (per (to_y G)) (per (to_z G))
      (Qfloor (268435456 * (qdot gradient (zero_at G) - qdot gradient corner))).

Lemma heading_spans (direction : point) : 0 < vz (turned G direction) ->
  exists c, spans (heading_of direction) (scale c (turned G direction)).
Proof.
  intro climbs; exists (16384 / vz (turned G direction)).
  pose proof (floor_bounds (16384 / qdot (to_z G) direction * qdot (to_x G) direction)) as near_x.
  pose proof (floor_bounds (16384 / qdot (to_z G) direction * qdot (to_y G) direction)) as near_y.
  autorewrite with real in near_x, near_y; unfold spans, around.
  cbn [heading_of mid_x mid_y level spread scale turned vx vy vz] in *.
  split; [|split]; [apply Rabs_le; lra .. | field; lra].
Qed.

Lemma row_tracks (gradient corner : point) : tracks (row_of gradient corner)
  (fun v => dot gradient (sub (out_of G v) corner)).
Proof.
  intros v close; destruct (coordinate_le v) as (? & ? & ?).
  assert (part : forall (q : Q) x, Rabs x <= 262144 -> Rabs ((q - IZR (Qfloor q)) * x) <= 1 * 262144).
  { intros q x ?; pose proof (floor_bounds q); rewrite Rabs_mult.
    apply Rmult_le_compat; auto using Rabs_pos; apply Rabs_le; lra. }
  pose proof (part (268435456 * (unit_mm G * qdot gradient (to_x G)))%Q (vx v) ltac:(lra)) as x%Rabs_le_between.
  pose proof (part (268435456 * (unit_mm G * qdot gradient (to_y G)))%Q (vy v) ltac:(lra)) as y%Rabs_le_between.
  pose proof (part (268435456 * (unit_mm G * qdot gradient (to_z G)))%Q (vz v) ltac:(lra)) as z%Rabs_le_between.
  pose proof (floor_bounds (268435456 * (qdot gradient (zero_at G) - qdot gradient corner))) as w.
  autorewrite with real in x, y, z, w; cbn [row_of per_x per_y per_z at_origin].
  replace (dot gradient (sub _ _)) with (dot gradient (zero_at G) - dot gradient corner + unit_mm G *
    (dot gradient (to_x G) * vx v + dot gradient (to_y G) * vy v + dot gradient (to_z G) * vz v))
    by (unfold out_of, turned_back, mix; coords; ring).
  apply Rabs_le; lra.
Qed.

Hypothesis is_rigid : rigid G = true.

Lemma unit_positive : 0 < unit_mm G.
Proof.
  pose proof is_rigid as checked; unfold rigid in checked; rewrite !andb_true_iff in checked.
  rewrite <- (Q2R_whole 0); now apply qlt_true.
Qed.

Lemma turned_there_and_back v : turned_back G (turned G v) = v.
Proof.
  pose proof is_rigid as checked; unfold rigid in checked; rewrite !andb_true_iff, !Qeq_bool_iff in checked.
  destruct checked as ((((((_ & xx%Qeq_eqR) & yy%Qeq_eqR) & zz%Qeq_eqR) & xy%Qeq_eqR) & xz%Qeq_eqR) & yz%Qeq_eqR).
  rewrite real_dot, Q2R_whole in xx, yy, zz, xy, xz, yz; pose (entry f g := dot (column f G) (column g G)).
  transitivity (Vector (entry px px * vx v + entry px py * vy v + entry px pz * vz v)
    (entry px py * vx v + entry py py * vy v + entry py pz * vz v)
      (entry px pz * vx v + entry py pz * vy v + entry pz pz * vz v));
    unfold entry; [unfold turned, dot | rewrite xx, yy, zz, xy, xz, yz]; apply vector_eq; simpl; ring.
Qed.

Lemma turned_dot u v : dot (turned G u) (turned G v) = dot u v.
Proof. now rewrite turned_adjoint, turned_there_and_back. Qed.

Lemma out_of_into v : out_of G (into G v) = v.
Proof.
  pose proof unit_positive; transitivity (add (zero_at G) (turned_back G (turned G (sub v (zero_at G))))).
  - unfold into; generalize (turned G (sub v (zero_at G))); intro; apply vector_eq; simpl; field; lra.
  - rewrite turned_there_and_back; apply vector_eq; simpl; ring.
Qed.

Lemma into_distance u v : distance (into G u) (into G v) = / unit_mm G * distance u v.
Proof.
  unfold distance; replace (sub (into G u) _) with (scale (/ unit_mm G) (turned G (sub u v)))
    by (unfold into, turned; apply vector_eq; coords; ring).
  pose proof (Rinv_0_lt_compat _ unit_positive); rewrite Trumpet.norm_scale, Rabs_right by lra.
  unfold norm; now rewrite turned_dot.
Qed.

Theorem into_tame k p t : tame k p t ->
  tame (k * unit_mm G) (fun s => into G (p (unit_mm G * s))) (fun s => turned G (t (unit_mm G * s))).
Proof.
  intros [one turn go]; pose proof unit_positive as positive; split.
  - intro; now rewrite turned_dot.
  - intros s u ?; unfold ang; rewrite turned_dot; eapply Rle_trans; [apply turn; nra | lra].
  - intros e F f s u ? derivative below; unfold into; generalize dependent (Q2R (unit_mm G)); intros c ? below.
    assert (gain : c * F (c * u / c) - c * F (c * s / c)
      <= dot (turned_back G e) (p (c * u)) - dot (turned_back G e) (p (c * s))).
    { apply (go _ (fun x => c * F (x / c)) (fun x => f (x / c))); [nra | |].
      - intro x; auto_derive; [eexists; apply derivative|].
        replace (Derive _ _) with (f (x / c)) by (symmetry; apply is_derive_unique, derivative); field; lra.
      - intros x ?; rewrite <- turned_adjoint; replace x with (c * (x / c)) at 2 by (field; lra).
        apply below; split; [apply Rle_div_r | apply Rle_div_l]; lra. }
    replace (c * u / c) with u in gain by (field; lra); replace (c * s / c) with s in gain by (field; lra).
    apply Rmult_le_reg_l with c; [easy|]; rewrite Rmult_minus_distr_l; eapply Rle_trans; [apply gain | right].
    unfold turned, turned_back, mix; coords; field; lra.
Qed.

Lemma box_into_holds B v : holds B v -> holds (box_into B) (into G v).
Proof. intro; unfold box_into, into, turned; rewrite <- Q2R_inverse; enclose. Qed.

Lemma in_units_has X x : has X x -> has (in_units X) (/ unit_mm G * x).
Proof. intro; unfold in_units; rewrite <- Q2R_inverse; enclose. Qed.

Lemma rounding_error_has B v x y z : holds B v ->
  has (rounding_error (box_into B) x y z) (distance (into G v) (Vector (IZR x) (IZR y) (IZR z))).
Proof. intros ?%box_into_holds; unfold rounding_error, distance; enclose. Qed.

Lemma ball_within_sound Centre Radius centre radius v : holds Centre centre -> has Radius radius ->
  radius <= distance v centre -> stays_out (ball_within Centre Radius) (into G v).
Proof.
  intros inside ?%in_units_has far; unfold stays_out, ball_within; cbn [out_x out_y out_z out_radius].
  eapply Rle_trans; [apply round_down_bounds|]; eapply Rle_trans; [eapply isub_has, rounding_error_has; eassumption|].
  set (o := Vector _ _ _); pose proof (distance_triangle (into G v) o (into G centre)) as triangle.
  rewrite into_distance, (distance_sym o) in triangle.
  apply (Rmult_le_compat_l _ _ _ (Rlt_le _ _ (Rinv_0_lt_compat _ unit_positive))) in far; lra.
Qed.

Lemma ball_around_sound Centre Radius centre radius v : holds Centre centre -> has Radius radius ->
  distance v centre <= radius ->
  distance (into G v) (Vector 0 0 (IZR (fst (ball_around Centre Radius)))) <= IZR (snd (ball_around Centre Radius)).
Proof.
  intros inside ?%in_units_has near; unfold ball_around; cbn [fst snd].
  eapply Rle_trans; [|apply round_up_bounds]; eapply Rle_trans; [|eapply iadd_has, rounding_error_has; eassumption].
  eapply Rle_trans; [apply (distance_triangle _ (into G centre))|]; rewrite into_distance.
  apply (Rmult_le_compat_l _ _ _ (Rlt_le _ _ (Rinv_0_lt_compat _ unit_positive))) in near; lra.
Qed.

End Frame.
