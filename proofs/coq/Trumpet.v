(** How far a curve of bounded curvature can be from its tangent, and from its chord. *)
From Coq Require Import Reals Lra Psatz.
From Coquelicot Require Import Coquelicot.
From Bevel Require Import Arc Tame.
Open Scope R_scope.

Lemma cross_across t v : dot t t = 1 -> norm (cross t v) = norm (across t v).
Proof.
  intro H; unfold norm; f_equal; rewrite across_dot by easy.
  transitivity (dot t t * dot v v - dot t v * dot t v); [coords; ring | rewrite H; ring].
Qed.

(** For a quarter turn, the curve stays outside every circle of radius [1/k] that touches its tangent. *)
Theorem trumpet k p t s u : 0 < k -> tame k p t -> s <= u -> k * (u - s) <= PI / 2 ->
  let d := sub (p u) (p s) in 0 <= dot (t s) d /\ 2 * norm (cross (t s) d) <= k * dot d d.
Proof.
  intros pos [one turn go] le short d; rewrite cross_across by easy.
  set (w := across (t s) d); pose proof PI_RGT_0.
  assert (range : forall x, s <= x <= u -> 0 <= ang (t s) (t x) <= k * (x - s) /\ k * (x - s) <= PI / 2)
    by (intros; repeat split; [apply acos_bound | now apply turn | nra]).
  assert (ahead : sin (k * (u - s)) / k - sin (k * (s - s)) / k <= dot (t s) (p u) - dot (t s) (p s)).
  { apply (go _ (fun x => sin (k * (x - s)) / k) (fun x => cos (k * (x - s)))); [easy | |].
    - intro; auto_derive; [easy | unfold Rminus; field; lra].
    - intros x ?%range; rewrite <- (cos_acos (dot _ _)) by auto using unit_dot.
      unfold ang in *; apply cos_decr_1; lra. }
  assert (aside : norm w * cos (k * (u - s)) / k - norm w * cos (k * (s - s)) / k
                  <= dot (scale (-1) w) (p u) - dot (scale (-1) w) (p s)).
  { apply (go _ (fun x => norm w * cos (k * (x - s)) / k) (fun x => - (norm w * sin (k * (x - s))))); [easy | |].
    - intro; generalize (norm w); intro; auto_derive; [easy | unfold Rminus; field; lra].
    - intros x ?%range; pose proof (dot_le w (across (t s) (t x))) as D.
      rewrite across_sin in D by easy; unfold w at 2 3 in D; rewrite across_dot in D by easy.
      assert (sin (ang (t s) (t x)) <= sin (k * (x - s))) by (apply sin_incr_1; lra).
      replace (dot (scale _ _) _) with (- (dot d (t x) - dot (t s) d * dot (t s) (t x)))
        by (unfold w, across; generalize d; intro; coords; ring).
      pose proof (norm_nonneg w); nra. }
  replace (k * (s - s)) with 0 in * by ring; rewrite sin_0 in ahead; rewrite cos_0 in aside.
  assert (pyth : norm w * norm w = dot d d - dot (t s) d * dot (t s) d)
    by (rewrite norm_square; now apply across_dot).
  replace (dot (t s) (p u) - _) with (dot (t s) d) in ahead by (unfold d; coords; ring).
  replace (dot (scale (-1) w) (p u) - _) with (- (norm w * norm w)) in aside
    by (rewrite pyth; unfold w, across, d; coords; ring).
  assert (0 <= sin (k * (u - s))) by (apply sin_ge_0; nra).
  assert (0 <= cos (k * (u - s))) by (apply cos_ge_0; nra).
  pose proof (unit_circle (k * (u - s))); pose proof (norm_nonneg w).
  set (S := sin _) in *; set (C := cos _) in *; set (a := dot (t s) d) in *; set (b := norm w) in *.
  assert (S <= k * a) by (replace S with (k * (S / k - 0 / k)) by (field; lra); nra).
  assert (k * (b * b) <= b * (1 - C))
    by (replace (b * (1 - C)) with (- k * (b * C / k - b * 1 / k)) by (field; lra); nra).
  replace (dot d d) with (b * b + a * a) by lra; clearbody S C a b; clear - pos H0 H1 H2 H3 H4 H5.
  split; [nra|]; assert (C <= 1) by nra.
  assert (k * b <= 1 - C) by (destruct H3 as [? | <-]; nra).
  apply Rmult_le_reg_l with k; [easy|].
  assert (S * S <= k * a * (k * a)) by nra; assert (C * C <= (1 - k * b) * (1 - k * b)) by nra; lra.
Qed.

Corollary trumpet_back k p t s u : 0 < k -> tame k p t -> s <= u -> k * (u - s) <= PI / 2 ->
  let d := sub (p u) (p s) in 0 <= dot (t u) d /\ 2 * norm (cross (t u) d) <= k * dot d d.
Proof.
  intros pos back%reversed ? ?; destruct (trumpet k _ _ (- u) (- s) pos back) as (A & B); try lra.
  rewrite !Ropp_involutive in *; split; [coords; lra|].
  replace (cross (t u) _) with (cross (scale (-1) (t u)) (sub (p s) (p u))) by (apply vector_eq; simpl; ring).
  eapply Rle_trans; [apply B | coords; lra].
Qed.

Lemma cross_le u v : norm (cross u v) <= norm u * norm v.
Proof.
  apply norm_le; [apply Rmult_le_pos; apply norm_nonneg|].
  replace (_ * _ * _) with ((norm u * norm u) * (norm v * norm v)) by ring; rewrite !norm_square.
  pose proof (Rle_0_sqr (dot u v)); unfold Rsqr in *; coords; lra.
Qed.

Lemma norm_scale c v : norm (scale c v) = Rabs c * norm v.
Proof.
  unfold norm; rewrite <- sqrt_Rsqr_abs, <- sqrt_mult by auto using Rle_0_sqr, dot_nonneg.
  f_equal; unfold Rsqr; coords; ring.
Qed.

(** The circle through three points of the curve has a radius of nearly [1/k] or more. The loss is the
    factor (|u| + |v|) / |u + v|, which is about 0.1% for points a few millimetres apart. *)
Theorem three_points k p t a b c : 0 < k -> tame k p t -> a <= b <= c ->
  k * (b - a) <= PI / 2 -> k * (c - b) <= PI / 2 ->
  let u := sub (p b) (p a) in let v := sub (p c) (p b) in
  2 * norm (cross u v) <= k * norm u * norm v * (norm u + norm v).
Proof.
  intros pos tm (? & ?) ? ? u v; pose proof (is_unit _ _ _ tm b) as one.
  destruct (trumpet_back k p t a b) as (_ & U); auto; destruct (trumpet k p t b c) as (_ & V); auto.
  fold u in U; fold v in V; clearbody u v; rewrite <- norm_square in U, V.
  replace (cross u v) with (add (scale (dot (t b) u) (cross (t b) v)) (cross (across (t b) u) v))
    by (apply vector_eq; unfold across; coords; ring).
  pose proof (norm_add (scale (dot (t b) u) (cross (t b) v)) (cross (across (t b) u) v)) as sum.
  rewrite norm_scale in sum; pose proof (cross_le (across (t b) u) v) as side.
  rewrite <- cross_across in side by easy.
  pose proof (cauchy_schwarz (t b) u) as cs; rewrite (unit_norm _ one) in cs.
  pose proof (norm_nonneg u); pose proof (norm_nonneg v); pose proof (norm_nonneg (cross (t b) v)).
  assert (Rabs (dot (t b) u) * norm (cross (t b) v) <= norm u * norm (cross (t b) v)) by nra.
  assert (norm u * (2 * norm (cross (t b) v)) <= norm u * (k * (norm v * norm v))) by nra.
  assert (norm v * (2 * norm (cross (t b) u)) <= norm v * (k * (norm u * norm u))) by nra.
  lra.
Qed.

Lemma advances k p t e m s u : tame k p t -> s <= u -> (forall x, s <= x <= u -> m <= dot e (t x)) ->
  m * u - m * s <= dot e (p u) - dot e (p s).
Proof.
  intros tm ? ?; apply (moves _ _ _ tm e (fun x => m * x) (fun _ => m)); auto.
  intro; auto_derive; [easy | ring].
Qed.

Lemma chord_le k p t s u : tame k p t -> s <= u -> norm (sub (p u) (p s)) <= u - s.
Proof.
  intros tm ?; set (d := sub (p u) (p s)).
  assert (A : - norm d * u - - norm d * s <= dot (scale (-1) d) (p u) - dot (scale (-1) d) (p s)).
  { apply (advances k p t); auto; intros x _; pose proof (dot_le d (t x)) as D.
    rewrite (unit_norm (t x)) in D by apply tm; clearbody d; coords; lra. }
  replace (dot _ (p u) - _) with (- (norm d * norm d)) in A by (rewrite norm_square; unfold d; coords; ring).
  pose proof (norm_nonneg d); nra.
Qed.

(** A point at heights z1 above the chord's first end and z2 below its last is at most
    k sec^3 z1 z2 / 2 to the side of the chord, where [sec] bounds the secant of the angle to z. *)
Theorem stray k p t a b c sec : 0 < k -> 0 < sec -> tame k p t -> a <= b <= c -> k * (c - a) <= PI / 2 ->
  (forall x, a <= x <= c -> / sec <= vz (t x)) ->
  let u := sub (p b) (p a) in let v := sub (p c) (p b) in
  2 * norm (sub (scale (vz u + vz v) u) (scale (vz u) (add u v))) <= k * sec ^ 3 * (vz u * vz v * (vz u + vz v)).
Proof.
  intros pos ? tm (? & ?) ? up u v.
  assert (long : forall s w, a <= s <= w -> w <= c -> norm (sub (p w) (p s)) <= sec * vz (sub (p w) (p s))).
  { intros s w ? ?; eapply Rle_trans; [now apply (chord_le k p t)|].
    assert (A : / sec * w - / sec * s <= dot ez (p w) - dot ez (p s)).
    { apply (advances k p t); try easy; intros x ?; specialize (up x); unfold ez; coords; lra. }
    replace (w - s) with (sec * (/ sec * w - / sec * s)) by (field; lra).
    apply Rmult_le_compat_l; [lra|]; unfold ez in A; coords; lra. }
  pose proof (long a b ltac:(lra) ltac:(lra)) as U; pose proof (long b c ltac:(lra) ltac:(lra)) as V.
  pose proof (three_points k p t a b c pos tm ltac:(lra) ltac:(nra) ltac:(nra)) as T; cbv zeta in T.
  fold u v in U, V, T; clearbody u v; pose proof (norm_nonneg u); pose proof (norm_nonneg v).
  apply Rle_trans with (2 * norm (cross u v)).
  - apply Rmult_le_compat_l; [lra|]; apply sqrt_le_1_alt.
    pose proof (Rle_0_sqr (vz (cross u v))); unfold Rsqr in *; coords; lra.
  - eapply Rle_trans; [apply T|].
    replace (k * sec ^ 3 * _) with (k * (sec * vz u) * (sec * vz v) * (sec * vz u + sec * vz v)) by ring.
    repeat apply Rmult_le_compat; repeat apply Rmult_le_pos; lra.
Qed.

(** For the plans of Arc.v. *)
Corollary plan_three_points k plan x a b c : 0 < k -> gentle k plan -> a <= b <= c ->
  k * (b - a) <= PI / 2 -> k * (c - b) <= PI / 2 ->
  let p s := position (tip x plan s) in let u := sub (p b) (p a) in let v := sub (p c) (p b) in
  2 * norm (cross u v) <= k * norm u * norm v * (norm u + norm v).
Proof. intros pos ok; apply (three_points k _ _ a b c pos (plans_are_tame k plan ltac:(lra) ok x)). Qed.
