(** [theorem_one] is not vacuous. The robust plan is an arc of half the needle's curvature, at a
    roll of 1 rad, so it is off the lattice, and only a tunnel of 0.1 mm round it is free. *)
From Coq Require Import Reals Lra Psatz.
From Coquelicot Require Import Coquelicot.
From Bevel Require Import Termination TheoremOne.
Open Scope R_scope.

Definition plan := [Build_move_arc 1 (/ 100) 50].
Definition tunnel s := position (Tame.tip (flat 0 0 0) plan s).
Definition fine := Cutoff 10 5.
Definition most := Z.to_nat 2560.

Definition N := {|
  curvature := / 50;
  length_step := 20 / 1024;
  roll_step := PI / 64;
  horizon := most;
  entry := flat 0 0 0;
  allowed y := exists s, distance (position y) (tunnel s) <= 0.1;
  target := tunnel 50;
  tolerance := 0.1;
  arc_cost _ g := IZR (steps g) * (20 / 1024);
  angle_weight := 10;
  radius := / 10000000 |}.

Definition S := {|
  density _ := 1; floor := 1; slope := 0; max_length := 50; step_count := most;
  delta := 0.1; epsilon := 0.1; weight := 1.1; aim := tangent |}.

Definition P := posed (needle_system N) (estimate N S) (fun _ => False) true.

Lemma integral_of_one l : RInt (fun _ => 1) 0 l = l.
Proof. rewrite RInt_const; unfold scal; simpl; unfold mult; simpl; ring. Qed.

Lemma assumptions_hold : assumptions fine N S.
Proof.
  assert (count : INR most = 2560) by (unfold most; rewrite INR_IZR_INZ, Z2Nat.id; easy).
  pose proof PI_4; pose proof PI2_1; assert (PI * PI <= 16) by nra.
  split; [split|..];
    unfold position_error, mean_position_error, error_per_step, heading_error, heading_gain;
    cbn [N S curvature length_step roll_step radius angle_weight horizon
         density floor slope max_length step_count delta epsilon weight aim];
    rewrite ?count; try lra.
  - change (128 * (PI / 64) = 2 * PI); lra.
  - apply le_n.
  - intros y g; now rewrite integral_of_one.
  - split; intros; lra.
  - split; intros; lra.
  - apply tangent_unit.
Qed.

Lemma plan_is_robust : robust_plan N S plan.
Proof.
  split; replace (plan_length plan) with 50 by (simpl; ring).
  - constructor; [simpl; lra | constructor].
  - apply Rle_refl.
  - intros s y _ near _; now exists s.
  - change (distance (tunnel 50) (tunnel 50) + 0.1 <= 0.1); rewrite distance_self; lra.
Qed.

(** Some run does end, and every run that ends has a plan of at most 55 mm. *)
Theorem instance incumbent : may_start P incumbent ->
  (exists pops final, run fine P pops (start fine incumbent) final /\ open final = []) /\
  forall pops final, run fine P pops (start fine incumbent) final -> open final = [] ->
    best final <== Finite 55.
Proof.
  intro first; split; [apply (search_can_finish fine P most); now intros p []|].
  intros pops final searched empty; eapply at_most_trans.
  - apply (theorem_one fine N S assumptions_hold _ _ _ _ _ plan first searched empty), plan_is_robust.
  - unfold plan_cost; cbn [S density epsilon]; rewrite integral_of_one; simpl; lra.
Qed.
