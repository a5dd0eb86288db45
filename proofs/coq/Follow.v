(** How a lattice follows a curve: one greedy step, and how far a step drifts from the curve. *)
From Coq Require Import Reals Lra Psatz.
From Coquelicot Require Import Coquelicot.
From Bevel Require Import Arc Tame.
Open Scope R_scope.

(** ** Headings *)

Lemma tangent_unit y : dot (tangent y) (tangent y) = 1.
Proof. unfold tangent; rewrite rotate_dot; unfold ez; coords; ring. Qed.

Lemma ang_self u : dot u u = 1 -> ang u u = 0.
Proof. unfold ang; intros ->; apply acos_1. Qed.

Lemma ang_via v u w m m' : dot u u = 1 -> dot v v = 1 -> dot w w = 1 ->
  ang u v <= m -> ang v w <= m' -> ang u w <= m + m'.
Proof. intros; pose proof (ang_triangle u v w); lra. Qed.

Lemma dot_inverse q u v : dot (rotate q u) v = dot u (rotate (inverse q) v).
Proof. unfold dot; simpl; ring. Qed.

Lemma ang_askew x y : ang (tangent x) (tangent y) <= askew x y.
Proof.
  unfold askew, angle, ang; pose proof (acos_bound (dot (tangent x) (tangent y))).
  set (q := product _ _); destruct (half_turn q) as (? & cosine & _); apply cos_decr_0; try lra.
  rewrite cos_acos by auto using unit_dot, tangent_unit.
  unfold tangent; rewrite dot_inverse, <- rotate_product; fold q; clearbody q.
  replace (turn q) with (2 * (turn q / 2)) by lra; rewrite cos_2a_cos, cosine.
  pose proof (unit_length q) as one; unfold dot; simpl; clear - one; split_Rabs; nra.
Qed.

Lemma chord_ang u v : dot u u = 1 -> dot v v = 1 -> norm (sub u v) <= ang u v.
Proof.
  intros; apply norm_le; [apply acos_bound|]; pose proof (cos_lower (ang u v)) as low.
  unfold ang at 3 in low; rewrite cos_acos in low by auto using unit_dot.
  generalize dependent (ang u v); intros; coords; lra.
Qed.

(** ** The greedy step *)

(** The target is [E] off; we turn by [b] toward it, with the roll off by [f]. *)
Lemma greedy_cosine e b E f : 0 <= b <= e -> b <= E <= e + b -> e + b <= PI / 2 -> f * f <= 1 ->
  cos (e + b * (f * f)) <= cos E * cos b + sin E * sin b * cos f.
Proof.
  intros ? ? ? ?; pose proof PI_RGT_0; set (n := b * (f * f)).
  assert (0 <= f * f) by nra; assert (0 <= n <= b) by (unfold n; nra).
  assert (drop : cos (e + n) <= cos e - sin e * n).
  { destruct (Req_dec n 0) as [-> | ?]; [rewrite Rplus_0_r; lra|].
    destruct (MVT_cor2 cos (fun x => - sin x) e (e + n)) as (c & mean & ?);
      [lra | intros; apply derivable_pt_lim_cos |].
    assert (sin e <= sin c) by (apply sin_incr_1; lra); nra. }
  assert (near : cos e <= cos (E - b)) by (apply cos_decr_1; lra); rewrite cos_minus in near.
  assert (0 <= sin b <= sin e) by (split; [apply sin_ge_0 | apply sin_incr_1]; lra).
  assert (0 <= sin E <= 2 * sin e).
  { split; [apply sin_ge_0; lra|]; apply Rle_trans with (sin (e + b)); [apply sin_incr_1; lra|].
    rewrite sin_plus; pose proof (COS_bound b); pose proof (COS_bound e); nra. }
  pose proof (sin_le_self b ltac:(lra)); pose proof (cos_lower f); pose proof (COS_bound f).
  assert (sin E * sin b * (1 - cos f) <= 2 * sin e * b * (f * f / 2))
    by (apply Rmult_le_compat; [nra | lra | apply Rmult_le_compat; lra | lra]).
  unfold n in *; lra.
Qed.

Lemma polar x y r : 0 <= r -> x * x + y * y = r * r -> exists a, x = r * cos a /\ y = r * sin a.
Proof.
  intros [positive | <-] circle; [|exists 0; split; nra].
  assert (x / r * (x / r) + y / r * (y / r) = 1)
    by (replace 1 with (r * r / (r * r)) by (field; lra); rewrite <- circle at 1; field; lra).
  assert (-1 <= x / r <= 1) by nra.
  assert (sine : sin (acos (x / r)) = Rabs (y / r))
    by (rewrite sin_acos, <- sqrt_Rsqr_abs by easy; f_equal; unfold Rsqr; lra).
  destruct (Rle_dec 0 (y / r)); [exists (acos (x / r)) | exists (- acos (x / r))];
    rewrite ?cos_neg, ?sin_neg, cos_acos, sine by easy;
    [rewrite Rabs_right | rewrite Rabs_left]; try lra; split; field; lra.
Qed.

Lemma nearest_multiple a A : 0 < A -> exists j, (IZR j * A - a) * (IZR j * A - a) <= A * A / 4.
Proof.
  intro; set (j := (up (a / A + / 2) - 1)%Z); exists j.
  replace (IZR j * A - a) with ((IZR j - a / A) * A) by (field; lra).
  assert (half : - (1 / 2) <= IZR j - a / A <= 1 / 2)
    by (destruct (archimed (a / A + / 2)); unfold j; rewrite minus_IZR; lra).
  revert half; generalize (IZR j - a / A); clear; intros v ?; assert (v * v <= 1 / 4) by nra.
  pose proof (Rle_0_sqr A); unfold Rsqr in *; nra.
Qed.

Lemma tangent_arc y r k h : tangent (move y (arc r k h)) =
  rotate (frame y) (Vector (sin (k * h) * cos r) (sin (k * h) * sin r) (cos (k * h))).
Proof.
  unfold arc; rewrite <- move_assoc, tangent_bend; cbn [move frame spin].
  rewrite rotate_product; f_equal.
  destruct (double_half r) as (-> & ->); pose proof (unit_circle (r / 2)) as circle.
  apply vector_eq; simpl; try ring; ring [circle].
Qed.

(** From any pose, some primitive (straight, or bent at a multiple of [A]) brings a heading that is
    [e + k h] off to within [e + k h A^2 / 4]. *)
Theorem greedy_step y t k h A e :
  dot t t = 1 -> 0 < A <= 2 -> 0 <= k * h <= e -> e + k * h <= PI / 2 ->
  ang (tangent y) t <= e + k * h -> exists (j : Z) c, (c = k \/ c = 0 /\ j = 0%Z) /\
  ang (tangent (move y (arc (IZR j * A) c h))) t <= e + k * h * (A * A / 4).
Proof.
  intros one ? ? ? off; pose proof PI_RGT_0; set (b := k * h) in *.
  assert (0 <= b * (A * A / 4) <= b) by (assert (0 <= A * A / 4 <= 1) by nra; nra).
  destruct (Rle_dec (ang (tangent y) t) e).
  { exists 0%Z, 0; split; [auto|]; rewrite tangent_arc, !Rmult_0_l, sin_0, cos_0, !Rmult_0_l.
    change (ang (tangent y) t <= e + b * (A * A / 4)); lra. }
  set (w := rotate (inverse (frame y)) t).
  assert (unit : dot w w = 1) by (unfold w; now rewrite rotate_dot).
  assert (ahead : dot (tangent y) t = vz w)
    by (unfold tangent; rewrite dot_inverse; fold w; unfold ez; coords; ring).
  set (E := ang (tangent y) t) in *.
  assert (cosine : cos E = vz w)
    by (unfold E, ang; rewrite ahead; apply cos_acos; clear - unit; clearbody w; coords; nra).
  destruct (polar (vx w) (vy w) (sin E)) as (a & along_x & along_y);
    [apply sin_ge_0; lra | rewrite unit_circle, cosine; clear - unit; clearbody w; coords; lra |].
  destruct (nearest_multiple a A) as (j & small); [lra|]; set (f := IZR j * A - a) in *.
  exists j, k; split; [auto|].
  assert (0 <= b * (f * f) <= b * (A * A / 4)) by (assert (0 <= f * f) by nra; nra).
  apply Rle_trans with (e + b * (f * f)); [|lra].
  unfold ang; pose proof (acos_bound (dot (tangent (move y (arc (IZR j * A) k h))) t)).
  apply cos_decr_0; try lra; rewrite cos_acos by auto using unit_dot, tangent_unit.
  eapply Rle_trans; [apply (greedy_cosine e b E f); try lra; nra|].
  rewrite tangent_arc, dot_inverse; fold w b; unfold dot; cbn [vx vy vz].
  rewrite along_x, along_y, <- cosine; unfold f; rewrite cos_minus; lra.
Qed.

Lemma whole_turns x q : cos (x + IZR q * (2 * PI)) = cos x /\ sin (x + IZR q * (2 * PI)) = sin x.
Proof.
  replace (IZR q * (2 * PI)) with (2 * (IZR q * PI)) by ring.
  rewrite cos_plus, sin_plus, cos_2a_sin, sin_2a, (sin_eq_0_1 (IZR q * PI)) by eauto; split; ring.
Qed.

(** ** Drift *)

Lemma bend_derive e x c s : is_derive (fun s => dot e (position (move x (bend c s)))) s
                                      (dot e (tangent (move x (bend c s)))).
Proof.
  rewrite tangent_bend, dot_rotate; unfold bend; destruct Req_EM_T as [-> | ?];
    (eapply is_derive_ext; [intro; symmetry; apply dot_flat|]);
    generalize (dot e (position x)) (dot e (rotate (frame x) (Vector 1 0 0)))
               (dot e (rotate (frame x) ez));
    intros; auto_derive; auto; rewrite ?Rmult_0_l, ?sin_0, ?cos_0; now field.
Qed.

Lemma dot_difference e u v : dot e (sub u v) = dot e u - dot e v.
Proof. coords; ring. Qed.

(** While a bend's heading is within [a + b v] of a curve's, it leaves the curve no faster. *)
Lemma drift k p t x c s0 a b s u : tame k p t -> s <= u ->
  (forall v, s <= v <= u -> ang (tangent (move x (bend c v))) (t (s0 + v)) <= a + b * v) ->
  distance (position (move x (bend c u))) (p (s0 + u)) <=
  distance (position (move x (bend c s))) (p (s0 + s)) + (a + b * (s + u) / 2) * (u - s).
Proof.
  intros smooth ? close; unfold distance.
  assert (0 <= a + b * ((s + u) / 2)) by (eapply Rle_trans; [apply acos_bound | apply close; lra]).
  set (m := sub (position (move x (bend c u))) (p (s0 + u))); pose proof (norm_nonneg m).
  set (G := fun v => dot m (position (move x (bend c v)))).
  set (F := fun v => G (v - s0) - norm m * (a * (v - s0) + b * (v - s0) * (v - s0) / 2)).
  assert (gained : F (s0 + u) - F (s0 + s) <= dot m (p (s0 + u)) - dot m (p (s0 + s))).
  { apply (moves _ _ _ smooth m F
      (fun v => dot m (tangent (move x (bend c (v - s0)))) - norm m * (a + b * (v - s0))));
      [lra | |].
    - intro v; pose proof (bend_derive m x c (v - s0) : is_derive G _ _) as slope; revert slope.
      unfold F; clear F; generalize (dot m (tangent (move x (bend c (v - s0))))) (norm m).
      clearbody G; intros g ? slope; auto_derive; [eexists; apply slope|].
      replace (Derive _ _) with g by (symmetry; apply is_derive_unique, slope); field.
    - intros v ?; specialize (close (v - s0) ltac:(lra)).
      replace (s0 + (v - s0)) with v in close by ring.
      pose proof (chord_ang _ _ (tangent_unit (move x (bend c (v - s0)))) (is_unit _ _ _ smooth v)).
      generalize dependent (tangent (move x (bend c (v - s0)))); intros w ? ?.
      pose proof (dot_le m (sub w (t v))) as apart; rewrite dot_difference in apart; nra. }
  unfold F, G in gained; replace (s0 + u - s0) with u in gained by ring.
  replace (s0 + s - s0) with s in gained by ring.
  set (first := sub (position (move x (bend c s))) (p (s0 + s))); pose proof (norm_nonneg first).
  pose proof (dot_le m first) as before; unfold first at 2 3 in before.
  pose proof (norm_square m) as after; unfold m at 4 in after.
  rewrite dot_difference in before, after; set (added := (a + b * (s + u) / 2) * (u - s)).
  assert (0 <= added) by (unfold added; nra).
  assert (square : norm m * norm m <= norm m * norm first + norm m * added) by (unfold added; lra).
  clear gained before after close; nra.
Qed.
