(** The curve of [Spec] is that of [Tame], so it has a unit tangent and bounded curvature; and a
    density can be integrated along it. *)
From Coq Require Import Reals QArith Qreals Lra Lia List.
From Coquelicot Require Import Coquelicot.
From Bevel Require Import Arc Tame Trumpet Spec.
Import ListNotations.
Open Scope R_scope.

Lemma axes_eq s t :
  place s = place t -> x_axis s = x_axis t -> y_axis s = y_axis t -> z_axis s = z_axis t -> s = t.
Proof. destruct s, t; simpl; congruence. Qed.

Definition axes_of x := Axes (position x) (rotate (frame x) (Vector 1 0 0))
  (rotate (frame x) (Vector 0 1 0)) (rotate (frame x) ez).

Lemma rotate_mix q a u b v : mix a (rotate q u) b (rotate q v) = rotate q (mix a u b v).
Proof. apply vector_eq; simpl; ring. Qed.

Lemma rolled_axes x r : rolled (axes_of x) r = axes_of (move x (spin r)).
Proof.
  pose proof (unit_circle (r / 2)).
  apply axes_eq; cbn [rolled axes_of place x_axis y_axis z_axis move frame position spin];
    [apply vector_eq; simpl; ring | ..];
    rewrite rotate_product, ?rotate_mix; f_equal; destruct (double_half r) as (C & S);
    rewrite ?C, ?S; apply vector_eq; simpl; lra.
Qed.

Lemma advanced_axes x c s : advanced (axes_of x) c s = axes_of (move x (bend c s)).
Proof.
  replace (bend c s) with (flat (aside c s) (ahead c s) (c * s))
    by (unfold bend, aside, ahead; destruct Req_EM_T as [->|]; now rewrite ?Rmult_0_l).
  pose proof (unit_circle (c * s / 2)); destruct (double_half (c * s)) as (C & S).
  apply axes_eq; cbn [advanced axes_of place x_axis y_axis z_axis move frame position flat];
    rewrite ?rotate_product, ?rotate_mix; [f_equal|..]; f_equal; rewrite ?C, ?S;
    apply vector_eq; simpl; lra.
Qed.

Lemma follow_axes plan : forall x s, follow (axes_of x) plan s = axes_of (tip x plan s).
Proof.
  induction plan as [|a rest later]; intros; cbn [follow tip]; [apply advanced_axes|].
  unfold splice, arc; rewrite rolled_axes, !advanced_axes, !move_assoc; now destruct Rle_dec.
Qed.

(** The quaternion is not zero. *)
Definition oriented s := 0 < start_w s * start_w s + dot (start_xyz s) (start_xyz s).

Lemma start_is_pose s : oriented s -> exists x, start_axes s = axes_of x.
Proof.
  unfold oriented, start_axes; generalize (Q2R (start_w s)) (real_point (start_xyz s)).
  intros w (x, y, z) positive; set (n := sqrt (w * w + dot (Vector x y z) (Vector x y z))).
  assert (square : n * n = w * w + dot (Vector x y z) (Vector x y z)) by (apply sqrt_sqrt; lra).
  assert (nonzero : n <> 0) by (intros E; rewrite E in square; lra).
  assert (one : w / n * (w / n) + x / n * (x / n) + y / n * (y / n) + z / n * (z / n) = 1).
  { transitivity (n * n / (n * n)); [rewrite square at 1; coords|]; now field. }
  exists (Pose (start_position s) (Rotation _ _ _ _ one)); rewrite <- square; clearbody n.
  assert (ww : w * w = n * n - x * x - y * y - z * z) by (coords; lra).
  apply axes_eq; [easy|..]; apply vector_eq; simpl; now field [ww].
Qed.

Section Plan.
Variables (P : problem) (plan : list move_arc) (k : R).
Hypotheses (start_ok : oriented (from P)) (k_nonneg : 0 <= k) (arcs_ok : gentle k plan).

Theorem curve_is_tame :
  tame k (fun s => place (tip_at P plan s)) (fun s => z_axis (tip_at P plan s)).
Proof.
  unfold tip_at; destruct (start_is_pose _ start_ok) as (x & ->).
  eapply tame_ext, (plans_are_tame k plan k_nonneg arcs_ok x); intro; now rewrite follow_axes.
Qed.

Lemma curve_begins :
  place (tip_at P plan 0) = start_position (from P) /\
  z_axis (tip_at P plan 0) = z_axis (start_axes (from P)).
Proof.
  change (real_point (start_position (from P))) with (place (start_axes (from P))).
  unfold tip_at; destruct (start_is_pose _ start_ok) as (x & ->).
  rewrite follow_axes; apply (tip_zero k x plan arcs_ok).
Qed.

Lemma plan_length_nonneg : 0 <= plan_length plan.
Proof. unfold plan_length; induction arcs_ok as [|? ? ? ? later]; simpl; [|specialize (later ltac:(easy))]; lra. Qed.

End Plan.

Lemma valid_is_gentle eta P plan : valid eta P plan -> gentle ((1 + eta) / min_radius P) plan.
Proof. intros ok; apply Forall_forall; intros a ?%(arcs_allowed _ _ _ ok); tauto. Qed.

Lemma index_centre g i j k : dot (step_i g) (cross (step_j g) (step_k g)) <> 0 ->
  index g (centre g (i, j, k)) = Vector (IZR i) (IZR j) (IZR k).
Proof.
  unfold index, centre, mix.
  generalize (real_point (origin g)) (real_point (step_i g)) (real_point (step_j g)) (real_point (step_k g)).
  intros; apply vector_eq; coords; now field.
Qed.

Lemma Int_part_bounds x : IZR (Int_part x) <= x < IZR (Int_part x) + 1.
Proof. pose proof (base_Int_part x); lra. Qed.

(** Either cell serves at a whole number. *)
Lemma lerp_cell f i x : IZR i <= x <= IZR i + 1 ->
  lerp f x = (1 - (x - IZR i)) * f i + (x - IZR i) * f (i + 1)%Z.
Proof.
  intro; unfold lerp; pose proof (Int_part_bounds x).
  assert (i < Int_part x + 1 /\ Int_part x <= i + 1)%Z
    by (split; [apply lt_IZR | apply le_IZR]; rewrite plus_IZR; lra).
  assert (Int_part x = i \/ Int_part x = i + 1)%Z as [-> | E] by lia; [easy|].
  rewrite E, plus_IZR in *; replace x with (IZR i + 1) by lra; ring.
Qed.

Ltac continuous_algebra :=
  repeat first [ assumption | apply continuity_pt_minus | apply continuity_pt_plus
               | apply continuity_pt_mult | apply continuity_pt_const; easy ].

Lemma abs_continuous f s : continuity_pt f s -> continuity_pt (fun s => Rabs (f s)) s.
Proof. intro; now apply (continuity_pt_comp f Rabs), Rcontinuity_abs. Qed.

(** Within a voxel of the whole number [n], the interpolant is linear but for a kink at [n]. *)
Lemma lerp_continuous (f : R -> Z -> R) x s :
  (forall i, continuity_pt (fun s => f s i) s) -> continuity_pt x s ->
  continuity_pt (fun s => lerp (f s) (x s)) s.
Proof.
  intros knots moves; pose proof (Int_part_bounds (x s + / 2)); set (n := Int_part _) in *.
  apply continuity_pt_ext_loc with (fun s => f s n +
    (f s (n + 1)%Z - f s (n - 1)%Z) * / 2 * (x s - IZR n) +
    (f s (n + 1)%Z + f s (n - 1)%Z - 2 * f s n) * / 2 * Rabs (x s - IZR n)).
  - generalize (proj1 (continuity_pt_locally x s) moves (mkposreal _ pos_half_prf)).
    apply filter_imp; intros u near%Rabs_def2; simpl in near; destruct (Rle_dec (IZR n) (x u)).
    + rewrite (lerp_cell _ n), Rabs_right; lra.
    + rewrite (lerp_cell _ (n - 1)), Z.sub_add, Rabs_left; rewrite ?minus_IZR; lra.
  - continuous_algebra; try apply knots; apply abs_continuous; continuous_algebra.
Qed.

Section Density.
Variables (k : R) (p t : R -> vector).
Hypothesis is_tame : tame k p t.

Lemma tame_lipschitz s u : distance (p u) (p s) <= Rabs (u - s).
Proof.
  destruct (Rle_dec s u); [rewrite Rabs_right by lra | rewrite distance_sym, Rabs_left, Ropp_minus_distr by lra];
    apply (chord_le k p t); auto; lra.
Qed.

Lemma coordinate_le v : Rabs (vx v) <= norm v /\ Rabs (vy v) <= norm v /\ Rabs (vz v) <= norm v.
Proof.
  pose proof (Rle_0_sqr (vx v)); pose proof (Rle_0_sqr (vy v)); pose proof (Rle_0_sqr (vz v)).
  repeat split; apply norm_ge; unfold dot, Rsqr in *; split_Rabs; lra.
Qed.

Lemma tame_continuous s : continuity_pt (fun s => vx (p s)) s /\
  continuity_pt (fun s => vy (p s)) s /\ continuity_pt (fun s => vz (p s)) s.
Proof.
  repeat split; intros e ?; exists e; (split; [easy|]); intros u (_ & near); simpl in *;
    pose proof (tame_lipschitz s u); pose proof (coordinate_le (sub (p u) (p s))) as C;
    unfold R_dist, distance in *; simpl in C; lra.
Qed.

Lemma index_continuous g s : continuity_pt (fun s => vx (index g (p s))) s /\
  continuity_pt (fun s => vy (index g (p s))) s /\ continuity_pt (fun s => vz (index g (p s))) s.
Proof.
  destruct (tame_continuous s) as (? & ? & ?).
  assert (row : forall c (o w : vector), continuity_pt (fun s => c * dot (sub (p s) o) w) s)
    by (intros; coords; continuous_algebra).
  split; [|split]; apply row.
Qed.

Lemma term_continuous term s : continuity_pt (fun s => term_density term (p s)) s.
Proof.
  destruct term as [|weight floor m]; cbn [term_density]; continuous_algebra.
  assert (continuity_pt (fun s => trilinear m (p s)) s).
  { destruct (index_continuous (volume_grid m) s) as (? & ? & ?); unfold trilinear.
    do 3 (apply lerp_continuous; [intro | assumption]); now apply continuity_pt_const. }
  apply continuity_pt_ext with
    (fun s => (floor + trilinear m (p s) + Rabs (floor - trilinear m (p s))) * / 2).
  - intro; unfold Rmax; destruct Rle_dec; split_Rabs; lra.
  - apply continuity_pt_mult; [apply continuity_pt_plus, abs_continuous; [apply continuity_pt_plus|apply continuity_pt_minus]|];
      solve [easy | now apply continuity_pt_const].
Qed.

Theorem density_continuous P s : continuous (fun s => density P (p s)) s.
Proof.
  apply continuity_pt_filterlim; unfold density; induction (terms P); simpl;
    [continuous_algebra | apply continuity_pt_plus; [apply term_continuous | easy]].
Qed.

Corollary density_integrable P a b : ex_RInt (fun s => density P (p s)) a b.
Proof. apply (@ex_RInt_continuous R_CompleteNormedModule); intros; apply density_continuous. Qed.

End Density.
