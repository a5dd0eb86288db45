(** Where a curve of bounded curvature can be, given its two ends. *)
From Coq Require Import Reals Lra Psatz.
From Coquelicot Require Import Coquelicot.
From Bevel Require Import Arc Tame Trumpet Lean Curve.
Open Scope R_scope.

Lemma sin_cubic x : 0 <= x <= PI -> x - x * x * x / 6 <= sin x.
Proof.
  intros (low & high); destruct (sin_bound x 0 low high) as (bound & _).
  unfold sin_approx, sin_term in bound; simpl in bound; lra.
Qed.

Lemma cos_quartic x : 0 <= x <= PI / 2 -> cos x <= 1 - x * x / 2 + x * x * x * x / 24.
Proof.
  intros; destruct (cos_bound x 0) as (_ & bound); try lra.
  unfold cos_approx, cos_term in bound; simpl in bound; lra.
Qed.

Lemma lipschitz_continuous f c : 0 < c -> (forall s u, s <= u -> Rabs (f u - f s) <= c * (u - s)) ->
  continuity f.
Proof.
  intros ? slow s e ?; exists (e / c); split; [now apply Rdiv_lt_0_compat|].
  intros u (_ & near); simpl in *; unfold R_dist in *; apply Rlt_div_r in near; [|easy].
  destruct (Rle_dec s u); [specialize (slow s u) | specialize (slow u s)]; split_Rabs; nra.
Qed.

(** Two bounds on the angle to one unit vector give a bound on the angle between [u] and [v]. *)
Lemma cross_through t u v : dot t t = 1 ->
  norm (cross u v) <= norm u * norm (cross t v) + norm v * norm (cross t u).
Proof.
  intro one; replace (cross u v) with (add (scale (dot t u) (cross t v)) (cross (across t u) v))
    by (apply vector_eq; unfold across; coords; ring).
  eapply Rle_trans; [apply norm_add|]; rewrite norm_scale, (cross_across t u) by easy.
  pose proof (cross_le (across t u) v); pose proof (cauchy_schwarz t u) as along.
  rewrite (unit_norm _ one) in along.
  pose proof (Rmult_le_compat_r _ _ _ (norm_nonneg (cross t v)) along); lra.
Qed.

(** If [w] is outside the torus of circles that touch [t], a point near it is not far inside. *)
Lemma near_torus k t w g slack : 0 < k -> dot t t = 1 -> distance w g <= slack ->
  2 * norm (cross t w) <= k * dot w w -> 2 * norm (cross t g) <= k * dot g g + 2 * slack.
Proof.
  intros pos one near; rewrite !cross_across by easy; intro outside.
  pose proof (distance_nonneg w g).
  pose proof (dot_le (across t w) (across t g)) as (_ & aligned).
  pose proof (norm_square (across t w)) as square_w; pose proof (norm_square (across t g)) as square_g.
  rewrite across_dot in aligned, square_w, square_g by easy.
  set (flat v := Vector (k * dot t v) (k * norm (across t v) - 1) 0).
  assert (size : forall v, dot (flat v) (flat v) = k * (k * dot v v - 2 * norm (across t v)) + 1).
  { intro v; pose proof (norm_square (across t v)) as square; rewrite across_dot in square by easy.
    unfold dot at 1; simpl; ring [square]. }
  assert (1 <= norm (flat w)) by (apply norm_ge; rewrite size; clear - pos outside; nra).
  assert (norm (sub (flat w) (flat g)) <= k * slack).
  { apply Rle_trans with (k * distance w g); [apply norm_le; [now apply Rmult_le_pos;
    lra|] | now apply Rmult_le_compat_l; lra].
    replace (k * _ * _) with (k * k * (distance w g * distance w g)) by ring.
    unfold distance; rewrite norm_square.
    replace (dot (sub w g) _) with (dot w w + dot g g - 2 * dot w g) by (coords; ring).
    apply (Rmult_le_compat_l (k * k)) in aligned; [|clear; nra].
    unfold dot at 1; simpl; apply (f_equal (Rmult (k * k))) in square_w, square_g; lra. }
  pose proof (norm_add (sub (flat w) (flat g)) (flat g)) as triangle.
  replace (add _ _) with (flat w) in triangle by (apply vector_eq; simpl; ring).
  pose proof (norm_square (flat g)) as square; rewrite size in square.
  pose proof (Rle_0_sqr (norm (flat g) - 1)); unfold Rsqr in *.
  apply Rmult_le_reg_l with k; lra.
Qed.

Section Curve.
Variables (k : R) (p t : R -> vector).
Hypotheses (pos : 0 < k) (tm : tame k p t).

(** A chord is nearly as long as its arc, until the arc can close a circle. *)
Theorem chord_ge s u m : 0 <= m <= u - s -> k * (u - s + m) <= 6 ->
  m - k * k * m * m * m / 24 <= norm (sub (p u) (p s)).
Proof.
  intros ? ?; pose proof PI2_3_2; set (c := (s + u) / 2); set (x := k * (u - s) / 2).
  pose proof (is_unit _ _ _ tm c) as one.
  assert (0 <= k * m <= k * (u - s)) by (split; nra).
  assert (after : (cos (PI / 2 - k * (u - c)) - cos (PI / 2)) / k <= dot (t c) (p u) - dot (t c) (p c)).
  { apply (leans k p t); auto; [| unfold ang; rewrite one, acos_1 |]; unfold c; lra. }
  assert (before : (cos (PI / 2 - k * (- s - - c)) - cos (PI / 2)) / k
                   <= dot (scale (-1) (t c)) (p (- - s)) - dot (scale (-1) (t c)) (p (- - c))).
  { assert (back : dot (scale (-1) (t c)) (scale (-1) (t c)) = 1) by (coords; lra).
    apply (leans k _ _ _ _ (- c) (- s) pos (reversed _ _ _ tm) back);
      [| unfold ang; rewrite Ropp_involutive, back, acos_1 |]; unfold c; lra. }
  rewrite cos_shift, cos_PI2 in after, before; rewrite !Ropp_involutive in before.
  replace (k * (u - c)) with x in after by (unfold x, c; lra).
  replace (k * (- s - - c)) with x in before by (unfold x, c; lra).
  assert (sin (k * m / 2) <= sin x).
  { destruct (Rle_dec x (PI / 2)); [|rewrite <- (sin_PI_x x)]; apply sin_incr_1; unfold x in *; lra. }
  pose proof (sin_cubic (k * m / 2) ltac:(lra)).
  pose proof (dot_le (t c) (sub (p u) (p s))) as (_ & along); rewrite (unit_norm _ one) in along.
  apply Rle_trans with (2 * sin x / k); [apply Rle_div_r; lra|].
  revert along; generalize (norm (sub (p u) (p s))); unfold Rdiv in *; coords; intros; lra.
Qed.

Corollary short_chord_short_arc s u : k * (u - s) <= 3 -> k * norm (sub (p u) (p s)) <= 1.35 ->
  k * (u - s) <= PI / 2.
Proof.
  intros ? short; pose proof PI2_3_2; apply Rnot_lt_le; intro long.
  assert (unit : k * (1.5 / k) = 1.5) by (field; lra).
  pose proof (chord_ge s u (1.5 / k) ltac:(split; nra) ltac:(lra)) as chord.
  apply (Rmult_le_compat_l k) in chord; [|lra].
  replace (k * (1.5 / k - _)) with (1.5 - 1.5 * 1.5 * 1.5 / 24) in chord by (field; lra); lra.
Qed.

(** A chord must point nearly at any ball in which the curve ends. *)
Theorem aims_at a b c g slack : a <= b <= c -> k * (b - a) <= PI / 2 -> k * (c - b) <= PI / 2 ->
  distance (p c) g <= slack -> let u := sub (p b) (p a) in let w := sub g (p b) in
  2 * norm (cross u w) <= norm u * (k * (norm w * (norm w + norm u)) + 2 * slack).
Proof.
  intros (? & ?) ? ? near u w; pose proof (is_unit _ _ _ tm b) as one.
  destruct (trumpet_back k p t a b) as (_ & behind); auto; fold u in behind.
  assert (ahead : 2 * norm (cross (t b) w) <= k * dot w w + 2 * slack).
  { apply (near_torus k _ (sub (p c) (p b))); auto; [|now apply (trumpet k p t b c)].
    unfold distance in *; now replace (sub _ w) with (sub (p c) g) by (apply vector_eq; simpl; ring). }
  rewrite <- norm_square in behind, ahead; pose proof (cross_through (t b) u w one).
  apply (Rmult_le_compat_l _ _ _ (norm_nonneg u)) in ahead.
  apply (Rmult_le_compat_l _ _ _ (norm_nonneg w)) in behind; lra.
Qed.

(** How far a point lies to the side of the chord, at its own height. *)
Theorem beside_chord a x b share : a <= x <= b -> k * (b - a) <= PI / 2 ->
  let u := sub (p b) (p a) in vz (p x) - vz (p a) = share * vz u ->
  2 * (Rabs (vz u) * norm (sub (sub (p x) (p a)) (scale share u)))
    <= k * (norm (sub (p x) (p a)) * norm (sub (p b) (p x)) * (b - a)).
Proof.
  intros (? & ?) ? u height.
  pose proof (three_points k p t a x b pos tm ltac:(lra) ltac:(nra) ltac:(nra)) as circle.
  pose proof (chord_le k p t a x tm ltac:(easy)); pose proof (chord_le k p t x b tm ltac:(easy)).
  cbv zeta in circle; set (v := sub (p x) (p a)) in *; set (w := sub (p b) (p x)) in *.
  apply Rle_trans with (2 * norm (cross v w)).
  - apply Rmult_le_compat_l; [lra|]; rewrite <- norm_scale; apply sqrt_le_1_alt.
    replace (scale (vz u) _) with (Vector (- vy (cross v w)) (vx (cross v w)) 0).
    + generalize (cross v w); intro c; pose proof (Rle_0_sqr (vz c)); unfold Rsqr in *; coords; lra.
    + assert (level : vz (p x) = vz (p a) + share * vz u) by lra.
      apply vector_eq; simpl; rewrite level; simpl; ring.
  - eapply Rle_trans; [apply circle|]; rewrite <- !Rmult_assoc; apply Rmult_le_compat_l; [|lra].
    repeat apply Rmult_le_pos; auto using norm_nonneg; lra.
Qed.

Lemma height_continuous : continuity (fun s => vz (p s)).
Proof.
  apply (lipschitz_continuous _ 1); [lra|]; intros s u ?.
  pose proof (chord_le k p t s u tm); pose proof (coordinate_le (sub (p u) (p s))); simpl in *; lra.
Qed.

Lemma climb_continuous : continuity (fun s => vz (t s)).
Proof.
  apply (lipschitz_continuous _ k pos); intros s u later.
  eapply Rle_trans; [apply (coordinate_le (sub (t u) (t s))) |].
  eapply Rle_trans; [apply norm_le; [apply acos_bound|] | now apply (turns _ _ _ tm)].
  pose proof (is_unit _ _ _ tm s); pose proof (is_unit _ _ _ tm u).
  pose proof (cos_lower (acos (dot (t s) (t u)))) as bound; rewrite cos_acos in bound by auto using unit_dot.
  revert bound; generalize (acos (dot (t s) (t u))); coords; intros; lra.
Qed.

(** A curve that ends near the z axis is never at a wide angle to it: it could not come back. *)
Section Ends.
Variables (l depth slack a : R).
Hypotheses (starts : p 0 = Vector 0 0 0) (ends : distance (p l) (Vector 0 0 depth) <= slack).
Hypotheses (ahead : slack < depth) (acute : 0 < a <= 1.2).
Hypothesis no_return : k * slack < a * (k * l) - k * l * (k * l) / 2 - a * a * a * a / 24.

Lemma never_level m : 0 <= m <= l -> cos a < Rabs (vz (t m)).
Proof.
  intro; apply Rnot_le_lt; intro level; pose proof PI2_3_2.
  set (h := Vector (vx (t m)) (vy (t m)) 0); pose proof (norm_square h) as square.
  assert (0 < sin a) by (apply sin_gt_0; lra).
  assert (sin a <= norm h).
  { apply norm_ge; pose proof (is_unit _ _ _ tm m); rewrite unit_circle.
    assert (vz (t m) * vz (t m) <= cos a * cos a) by (clear - level; split_Rabs; nra).
    unfold h; coords; lra. }
  set (e := scale (/ norm h) h).
  assert (one : dot e e = 1) by (transitivity (dot h h / (norm h * norm h)); [unfold e; coords | rewrite <- square];
    field; lra).
  assert (lean : dot e (t m) = norm h) by (transitivity (dot h h / norm h); [unfold e, dot;
    simpl | rewrite <- square]; field; lra).
  assert (k * l <= 2 * a).
  { assert (0 <= k * slack) by (pose proof (distance_nonneg (p l) (Vector 0 0 depth)); apply Rmult_le_pos; lra).
    assert (0 <= a * a * a * a) by (repeat apply Rmult_le_pos; lra).
    assert (close : 0 < k * l * (2 * a - k * l)) by lra; clear - close acute; nra. }
  assert (aside : (cos (a - k * (l - 0)) - cos a) / k <= dot e (p l) - dot e (p 0)).
  { apply (ends_aside k p t e a 0 m l); auto; try lra; pose proof (acos_bound (dot e (t m))).
    unfold ang; apply cos_decr_0; try lra; rewrite cos_shift, cos_acos by (apply unit_dot, tm; easy); lra. }
  pose proof (dot_le e (sub (p l) (Vector 0 0 depth))) as (_ & near); rewrite (unit_norm _ one) in near.
  replace (dot e (p l) - _) with (dot e (sub (p l) (Vector 0 0 depth))) in aside
    by (rewrite starts; unfold dot; simpl; ring).
  assert (small : (cos (a - k * (l - 0)) - cos a) / k <= slack) by (unfold distance in ends; lra).
  apply Rle_div_l in small; [|easy].
  pose proof (cos_lower (a - k * (l - 0))); pose proof (cos_quartic a ltac:(lra)); lra.
Qed.

Theorem always_climbs m : 0 <= m <= l -> 1 - a * a / 2 <= vz (t m).
Proof.
  intro; pose proof (cos_lower a); assert (0 < cos a) by (pose proof PI2_3_2; apply cos_gt_0; lra).
  pose proof (never_level m ltac:(easy)); enough (0 <= vz (t m)) by (split_Rabs; lra).
  apply Rnot_lt_le; intro falls.
  assert (sinks : 0 * l - 0 * 0 <= dot (Vector 0 0 (-1)) (p l) - dot (Vector 0 0 (-1)) (p 0)).
  { apply (advances k p t); [easy | lra |]; intros x ?; destruct (Rle_dec (vz (t x)) 0); [coords; lra|].
    destruct (IVT_gen _ m x 0 climb_continuous) as (y & between & level);
      [rewrite Rmin_left, Rmax_right; lra|].
    pose proof (never_level y) as steep; rewrite level, Rabs_R0 in steep.
    unfold Rmin, Rmax in between; destruct Rle_dec; lra. }
  pose proof (coordinate_le (sub (p l) (Vector 0 0 depth))) as (_ & _ & near).
  rewrite starts in sinks; unfold distance, dot in ends, sinks; simpl in near, sinks; split_Rabs; lra.
Qed.

End Ends.
End Curve.

(** A quantity that grows at least as fast as an affine function gains that function's integral. *)
Lemma midpoint_rule (F : R -> R) base slope a b : a <= b ->
  (forall x y m, a <= x <= y -> y <= b -> (forall z, x <= z <= y -> m <= base + slope * z) ->
     m * (y - x) <= F y - F x) ->
  (base + slope * (a + b) / 2) * (b - a) <= F b - F a.
Proof.
  intros ? grows.
  assert (steps : forall w n, 0 <= w -> a + INR n * w <= b ->
    (base + slope * (a + INR n * w / 2) - Rabs slope * w) * (INR n * w) <= F (a + INR n * w) - F a).
  { intros w n ?; induction n as [|n earlier]; [simpl; rewrite Rmult_0_l, Rplus_0_r; lra|].
    rewrite S_INR; intro; assert (0 <= INR n * w) by (apply Rmult_le_pos; auto using pos_INR).
    specialize (grows (a + INR n * w) (a + (INR n + 1) * w)
      (base + slope * (a + INR n * w + w / 2) - Rabs slope * w) ltac:(lra) ltac:(lra)).
    lapply grows; [lra|]; clear; intros; split_Rabs; nra. }
  apply le_epsilon; intros e ?.
  destruct (nfloor_ex (Rabs slope * (b - a) * (b - a) / e)) as (n & _ & many).
  { repeat apply Rmult_le_pos; try apply Rabs_pos; try lra; now apply Rlt_le, Rinv_0_lt_compat. }
  apply Rlt_div_l in many; [|easy]; pose proof (pos_INR n); specialize (steps ((b - a) / (INR n + 1)) (S n));
    rewrite S_INR in steps.
  replace ((INR n + 1) * _) with (b - a) in steps by (field; lra); replace (a + (b - a)) with b in steps by ring.
  assert (Rabs slope * (b - a) * (b - a) / (INR n + 1) <= e) by (apply Rle_div_l; lra).
  lapply steps; [lra | apply Rle_div_r; lra].
Qed.
