(** A curve of bounded curvature that leans toward a direction must travel some way along it. *)
From Coq Require Import Reals Lra Psatz.
From Coquelicot Require Import Coquelicot.
From Bevel Require Import Arc Tame.
Open Scope R_scope.

(** The first tangent leans by the angle [a] toward [e]. The curve gains least by turning away at once. *)
Lemma leans k p t e a s u : 0 < k -> tame k p t -> dot e e = 1 -> s <= u ->
  ang e (t s) <= PI / 2 - a -> k * (u - s) <= a + PI / 2 ->
  (cos (a - k * (u - s)) - cos a) / k <= dot e (p u) - dot e (p s).
Proof.
  intros pos [one turn go] unit ? ? ?.
  replace (_ / k) with (cos (a - k * (u - s)) / k - cos (a - k * (s - s)) / k)
    by (replace (a - k * (s - s)) with a by ring; field; lra).
  apply (go e (fun x => cos (a - k * (x - s)) / k) (fun x => sin (a - k * (x - s)))); [easy | |].
  - intro; auto_derive; [easy | unfold Rminus; field; lra].
  - intros x ?; pose proof (ang_triangle e (t s) (t x) unit (one s) (one x)); specialize (turn s x ltac:(lra)).
    rewrite <- cos_shift, <- (cos_acos (dot e (t x))) by auto using unit_dot.
    pose proof (acos_bound (dot e (t x))); assert (k * (x - s) <= k * (u - s)) by nra.
    unfold ang in *; apply cos_decr_1; lra.
Qed.

(** A curve whose tangent leans [a] toward [e] anywhere ends this far along [e]. *)
Theorem ends_aside k p t e a s m u : 0 < k -> tame k p t -> dot e e = 1 -> s <= m <= u -> 0 <= a <= PI / 2 ->
  ang e (t m) <= PI / 2 - a -> k * (u - s) <= a + PI / 2 ->
  (cos (a - k * (u - s)) - cos a) / k <= dot e (p u) - dot e (p s).
Proof.
  intros pos tm unit ? ? lean ?; pose proof PI_RGT_0.
  pose proof (leans k p t e a m u pos tm unit ltac:(lra) lean ltac:(nra)) as after.
  assert (before : (cos (a - k * (- s - - m)) - cos a) / k <= dot (scale (-1) e) (p (- - s)) - dot (scale (-1) e) (p (- - m))).
  { apply (leans k _ _ (scale (-1) e) a (- m) (- s) pos (reversed _ _ _ tm)); [coords; lra | lra | | nra].
    rewrite Ropp_involutive; unfold ang in *; now replace (dot (scale _ _) _) with (dot e (t m)) by (coords; ring). }
  rewrite !Ropp_involutive in before.
  set (x := k * (m - s) / 2); set (y := k * (u - m) / 2); set (c := a - x - y).
  assert (0 <= x /\ 0 <= y /\ 2 * x + 2 * y = k * (u - s)) by (unfold x, y; repeat split; nra).
  assert (0 <= sin x * sin y * cos c) by (repeat apply Rmult_le_pos; try apply sin_ge_0; try apply cos_ge_0; unfold c; lra).
  assert (E : cos (a - k * (u - s)) + cos a <= cos (a - k * (u - m)) + cos (a - k * (- s - - m))).
  { replace (a - k * (u - s)) with (c - x - y) by (unfold c, x, y; lra).
    replace (a - k * (u - m)) with (c + x - y) by (unfold c, x, y; lra).
    replace (a - k * (- s - - m)) with (c - x + y) by (unfold c, x, y; lra).
    replace (cos a) with (cos (c + x + y)) by (f_equal; unfold c; lra); clearbody c x y.
    repeat (rewrite ?cos_minus, ?cos_plus, ?sin_minus, ?sin_plus); lra. }
  apply (Rmult_le_compat_r (/ k)) in E; [|now apply Rlt_le, Rinv_0_lt_compat]; unfold Rdiv in *; coords; lra.
Qed.
