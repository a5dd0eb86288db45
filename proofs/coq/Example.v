(** The search theorem's hypotheses can be met: a needle that must steer round a ball.

    The radius is 50 mm, the length limit 100 mm and the turn limit 90 degrees. Steps of 20 mm and
    90 degrees halve down to 0.15625 mm and pi/16. The ball sits halfway to the target. *)
From Coq Require Import Psatz.
From Bevel Require Import Heuristic Guarantee Termination.
Open Scope R_scope.

Definition fine := Cutoff 7 3.
Definition ball := Vector 12.3 0 23.75.
Definition forward := Vector 0 0 1.

Definition example := {|
  curvature := / 50;
  length_step := 0.15625;
  roll_step := PI / 16;
  horizon := 640;
  entry := flat 0 0 0;
  allowed x := 4.5 <= distance (position x) ball /\ 0 <= dot (rotate (frame x) forward) forward;
  target := Vector 24.6 0 47.5;
  tolerance := 1;
  arc_cost _ g := IZR (steps g) * 0.15625;
  angle_weight := 10;
  radius := d_sim 10 0.15625 1 640 |}.

Definition X := needle_system example.
Definition straight_line :=
  heuristic example 1 100 (straight_length (target example) (tolerance example)).
Definition P := posed X straight_line (fun _ => False) true.

(** Bend for 20 mm and for 15 mm, then go straight for 20 mm. *)
Definition plan := rev [Primitive true 128 0; Primitive true 96 0; Primitive false 128 0].

(** The pose after a turn of [a] along the circle, and then [s] along its tangent. *)
Definition leaving a s := flat (50 * (1 - cos a) + s * sin a) (50 * sin a + s * cos a) a.

Lemma bend_on a l s :
  move (leaving a 0) (along example (Primitive true l 0) s) = leaving (a + s / 50) 0.
Proof.
  unfold along, leaving; simpl;
    rewrite (Rmult_0_l (PI / 16)), arc_no_roll, bend_curved, move_flat by lra.
  rewrite cos_plus, sin_plus; apply flat_eq; ring.
Qed.

Lemma go_straight a l s : move (leaving a 0) (along example (Primitive false l 0) s) = leaving a s.
Proof.
  unfold along, leaving; simpl;
    rewrite (Rmult_0_l (PI / 16)), arc_no_roll, bend_straight, move_flat.
  apply flat_eq; ring.
Qed.

Lemma tip_step g u : tip example (g :: u) = move (tip example u) (along example g (span example g)).
Proof. reflexivity. Qed.

Lemma tip_0 : tip example [] = leaving 0 0.
Proof. unfold leaving; rewrite sin_0, cos_0; apply flat_eq; ring. Qed.

Lemma tip_1 : tip example [Primitive true 128 0] = leaving 0.4 0.
Proof. rewrite tip_step, tip_0, bend_on; f_equal; unfold span; simpl; lra. Qed.

Lemma tip_2 : tip example [Primitive true 96 0; Primitive true 128 0] = leaving 0.7 0.
Proof. rewrite tip_step, tip_1, bend_on; f_equal; unfold span; simpl; lra. Qed.

Lemma tip_3 : tip example plan = leaving 0.7 20.
Proof.
  unfold plan; cbn [rev app]; rewrite tip_step, tip_2, go_straight; f_equal; unfold span; simpl;
    lra.
Qed.

Lemma last_heading : 0.6428 <= sin 0.7 <= 0.6443 /\ 0.7646 <= cos 0.7 <= 0.7663.
Proof.
  pose proof (unit_circle 0.7); pose proof (cos_lower 0.7).
  enough (0.6428 <= sin 0.7 <= 0.6443) by (repeat split; nra).
  pose proof (pre_sin_bound 0.7 0) as bounds;
    unfold sin_approx, sin_term in bounds;
    cbn [sum_f_R0 Nat.mul Nat.add] in bounds; rewrite !INR_IZR_INZ in bounds; simpl in bounds; lra.
Qed.

(** The plan never enters the circle of its bend, and the ball lies well inside that circle. *)
Lemma room_around a s y : 0 <= a <= 0.7 -> rho 10 (leaving a s) y <= 1 / 2 -> allowed example y.
Proof.
  intros heading close; set (x := leaving a s) in *.
  pose proof (rho_bounds 10 x y ltac:(lra)) as (gap & tilt); unfold apart, askew in *; split.
  - set (centre := Vector 50 0 0).
    assert (50 <= distance (position x) centre)
      by (apply norm_ge; pose proof (unit_circle a) as circle; unfold dot; simpl; nra).
    assert (distance ball centre <= 45) by (apply norm_le; unfold dot; simpl; lra).
    pose proof (distance_triangle (position x) (position y) centre).
    pose proof (distance_triangle (position y) ball centre); lra.
  - assert (unit : norm forward = 1) by (rewrite <- sqrt_1; unfold norm, dot; simpl; f_equal; ring).
    pose proof (rotate_apart (frame x) (frame y) forward) as moved.
    pose proof (cauchy_schwarz (sub (rotate (frame x) forward) (rotate (frame y) forward)) forward)
      as seen.
    unfold distance in moved; rewrite unit in *.
    assert (0.7 <= dot (rotate (frame x) forward) forward).
    { pose proof (cos_lower a); destruct (double_half a); unfold dot; simpl; nra. }
    apply (Rle_trans _ _ _ (Rle_abs _)) in seen.
    unfold dot in *; cbn [sub vx vy vz] in seen; lra.
Qed.

Lemma plan_is_robust : robust fine example (1 / 2) plan.
Proof.
  split.
  - unfold plan; cbn [rev app roomy]; rewrite tip_0, tip_1, tip_2.
    repeat apply conj; try easy; intros s part y; unfold span in part; simpl in part;
      rewrite ?bend_on, ?go_straight; apply room_around; lra.
  - easy.
  - rewrite tip_3; enough (distance (position (leaving 0.7 20)) (target example) <= 0.5)
      by (cbn [tolerance example]; lra).
    pose proof last_heading; apply norm_le; [lra|]; unfold dot; simpl.
    set (aside := _ - 24.6); set (ahead := _ - 47.5).
    assert (-0.1 <= aside <= 0.1 /\ -0.1 <= ahead <= 0.1) by (unfold aside, ahead; lra); nra.
Qed.

Lemma lengths_add_up : cost_adds_up example.
Proof. intros x c a b r _ _; simpl; rewrite plus_IZR; ring. Qed.

Lemma straight_line_is_admissible : admissible X straight_line.
Proof.
  apply heuristic_is_admissible; [simpl; lra | | exact lengths_add_up | |].
  - rewrite INR_IZR_INZ; simpl; lra.
  - intros; unfold span; simpl; lra.
  - apply straight_is_never_too_long.
Qed.

Theorem example_search_ends :
  (exists pops t, run fine P pops (start fine Infinite) t /\ open t = []) /\
  exists most, forall pops t, run fine P pops (start fine Infinite) t -> (pops <= most)%nat.
Proof.
  assert (limit : forall p, valid P p -> (path_steps p <= Z.of_nat 640)%Z) by now intros p [].
  split; [apply (search_can_finish _ _ _ limit) | destruct (search_ends fine _ _ limit); eauto].
Qed.

(** Every pop order ends with a plan that clears the ball, arrives, and is at most 55 mm long. *)
Theorem example_is_solved pops t : run fine P pops (start fine Infinite) t -> open t = [] ->
  exists p, feasible X p /\ goal X (reach X p) /\ best t = Finite (path_cost X p) /\
    path_cost X p <= 55.
Proof.
  intros steps empty.
  assert (cheap : best t <== Finite 55).
  { eapply at_most_trans.
    - eapply (needle_search_theorem fine example) with (L_c := 0) (delta := 1);
        [.. | exact steps | exact empty]; try exact plan_is_robust; try (simpl; lra).
      + intros x y g gap _ _; simpl; lra.
      + exact lengths_add_up.
      + cbn [horizon example]; lia.
      + split; [apply d_sim_nonneg; try lra; lia | apply Rle_refl].
      + exact straight_line_is_admissible.
      + split; [easy|]; intro arrived; exfalso.
        assert (2 <= distance (Vector 0 0 0) (target example))
          by (apply norm_ge; unfold dot; simpl; lra).
        simpl in *; lra.
    - simpl; lra. }
  destruct (best_only_falls _ _ _ _ _ steps)
    as (_ & [same | (value & same & [[] | (p & ? & ? & <-)])]);
    rewrite same in *; [easy | now exists p].
Qed.
