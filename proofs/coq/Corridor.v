(** A fine lattice follows any curve of bounded curvature, even with duplicates pruned.

    With curvature [k], steps [h] and [A], and duplicates within [d], the errors below are
    those of [planner/search/cutoff.c]. *)
From Coq Require Import Reals Lra Psatz.
From Coquelicot Require Import Coquelicot.
From Bevel Require Import Tame Follow Integral Needle.
Open Scope R_scope.

(** What one step can add to the error in heading: a roll off by [A / 2], and one pruning. *)
Definition heading_gain N :=
  curvature N * length_step N * (roll_step N * roll_step N / 4) + radius N / angle_weight N.

(** Within the first [n] finest steps. *)
Definition heading_error N n := 2 * curvature N * length_step N + n * heading_gain N.
Definition error_per_step N n :=
  length_step N * (heading_error N ((n + 1) / 2) - curvature N * length_step N / 2) + radius N.
Definition position_error N n := n * error_per_step N n.
Definition mean_position_error N n := (n + 1) / 2 * error_per_step N n.

Record well_formed fine N : Prop := {
  bends : 0 < curvature N;
  advances : 0 < length_step N;
  rolls : 0 < roll_step N <= 2;
  full_turn : IZR (4 * roll_stride fine 0) * roll_step N = 2 * PI;
  weighs : 0 < angle_weight N;
  prunes : 0 <= radius N }.

Section Corridor.
Variables (fine : cutoff) (N : needle).
Hypothesis formed : well_formed fine N.
Let k := curvature N.
Let h := length_step N.
Let A := roll_step N.
Let d := radius N.
Let alpha := angle_weight N.
Let X := needle_system N.

Lemma signs : 0 < k /\ 0 < h /\ 0 <= d /\ 0 < alpha /\ 0 < A <= 2 /\ 0 <= k * h /\
  0 <= k * h * (A * A / 4) /\ 0 <= d / alpha /\ heading_gain N = k * h * (A * A / 4) + d / alpha.
Proof.
  destruct formed; unfold k, h, A, d, alpha; repeat split; try lra; try nra.
  - apply Rmult_le_pos; nra.
  - now apply Rdiv_le_0_compat.
Qed.

Lemma error_per_step_grows m n : 0 <= m <= n -> 0 <= error_per_step N m <= error_per_step N n.
Proof.
  intro; pose proof signs; assert (0 <= heading_gain N) by lra.
  unfold error_per_step, heading_error; fold k h d.
  assert (0 <= h * heading_gain N) by nra; assert (0 <= h * (k * h)) by nra; nra.
Qed.

Lemma errors_grow m n : 0 <= m <= n ->
  0 <= heading_error N m <= heading_error N n /\ 0 <= position_error N m <= position_error N n /\
  0 <= mean_position_error N m <= mean_position_error N n.
Proof.
  intro range; pose proof (error_per_step_grows m n range); split.
  - pose proof signs; assert (0 <= heading_gain N) by lra; unfold heading_error; fold k h; nra.
  - unfold position_error, mean_position_error; nra.
Qed.

Lemma position_error_step i :
  position_error N (i + 1) = position_error N i + h * (heading_error N (i + 1) - k * h / 2) + d.
Proof. unfold position_error, error_per_step, heading_error, k, h, d; field. Qed.

Lemma lattice_step y u e : dot u u = 1 -> k * h <= e -> e + k * h <= PI / 2 ->
  ang (tangent y) u <= e + k * h -> exists g, in_lattice fine g /\ steps g = 1%Z /\
  ang (tangent (move y (along N g h))) u <= e + k * h * (A * A / 4).
Proof.
  intros; pose proof signs; pose proof (stride_positive (length_depth fine) 0).
  pose proof (stride_positive (roll_depth fine) 0); pose proof (full_turn _ _ formed) as turn.
  destruct (greedy_step y u k h A e) as (j & c & [-> | (-> & ->)] & good); auto; try lra.
  - set (M := (4 * roll_stride fine 0)%Z) in *; exists (Primitive true 1 (j mod M)).
    split; [|split; [easy|]].
    + split; [unfold length_stride; cbn [steps]; lia|].
      apply Z.mod_pos_bound; unfold M, roll_stride; lia.
    + unfold along; cbn [roll curved]; fold A k; rewrite tangent_arc in *.
      replace (IZR j * A) with (IZR (j mod M) * A + IZR (j / M) * (2 * PI)) in good.
      * now destruct (whole_turns (IZR (j mod M) * A) (j / M)) as (<- & <-).
      * rewrite (Z_div_mod_eq_full j M) at 3; rewrite plus_IZR, mult_IZR, <- turn; unfold A; ring.
  - exists (Primitive false 1 0); repeat split; auto; unfold length_stride; cbn [steps]; lia.
Qed.

(** The reference: any tame curve, so any plan of arcs. *)
Variables p t : R -> vector.
Hypothesis reference : tame k p t.

(** A step whose heading is within [e] of the reference's at both ends is within [e + k h]
    throughout, and within [e + k h / 2] on average. *)
Lemma step_stays_near y g s0 e :
  ang (tangent y) (t s0) <= e -> ang (tangent (move y (along N g h))) (t (s0 + h)) <= e ->
  forall s, 0 <= s <= h ->
    ang (tangent (move y (along N g s))) (t (s0 + s)) <= e + k * h /\
    distance (position (move y (along N g s))) (p (s0 + s))
      <= distance (position y) (p s0) + (e + k * h / 2) * h.
Proof.
  intros first last; destruct signs as (? & ? & _); pose proof (is_unit _ _ _ reference) as one.
  assert (0 <= e) by (eapply Rle_trans; [apply acos_bound | exact first]).
  set (x := move y (spin (IZR (roll g) * A))); set (c := if curved g then k else 0).
  assert (same : forall s, move y (along N g s) = move x (bend c s))
    by (intro; unfold x; now rewrite move_assoc).
  destruct (spin_keeps y (IZR (roll g) * A)) as (place & heading); fold x in place, heading.
  pose proof (turns _ _ _ (along_tame N y g ltac:(fold k; lra))) as own; cbv beta in own.
  assert (early : forall s, 0 <= s <= h ->
    ang (tangent (move x (bend c s))) (t (s0 + s)) <= e + 2 * k * s).
  { intros s ?; rewrite <- same.
    apply Rle_trans with (k * (s - 0) + (e + k * (s0 + s - s0))); [|lra].
    apply (ang_via (tangent y)); auto using tangent_unit.
    - rewrite ang_sym, <- heading, <- (proj2 (bend_zero x c)), <- same; apply own; lra.
    - apply (ang_via (t s0)); auto using tangent_unit; apply reference; lra. }
  assert (late : forall s, 0 <= s <= h ->
    ang (tangent (move x (bend c s))) (t (s0 + s)) <= e + 2 * k * h + - 2 * k * s).
  { intros s ?; rewrite <- same.
    apply Rle_trans with (k * (h - s) + (e + k * (s0 + h - (s0 + s)))); [|lra].
    apply (ang_via (tangent (move y (along N g h)))); auto using tangent_unit; [apply own; lra|].
    apply (ang_via (t (s0 + h))); auto using tangent_unit; rewrite ang_sym; apply reference; lra. }
  assert (first_part : forall s, 0 <= s <= h ->
    distance (position (move x (bend c s))) (p (s0 + s)) <=
    distance (position y) (p s0) + (e + k * s) * s).
  { intros s ?; eapply Rle_trans; [apply (drift k p t x c s0 e (2 * k) 0 s); try easy|].
    - intros; apply early; lra.
    - rewrite (proj1 (bend_zero x c)), place, Rplus_0_r; lra. }
  intros s part; rewrite same; assert (e * s <= e * h) by nra; destruct (Rle_dec s (h / 2)).
  - specialize (early s part); specialize (first_part s part).
    assert (k * s <= k * h / 2) by nra; assert (0 <= k * s) by nra; split; nra.
  - split; [specialize (late s part); nra|]; specialize (first_part (h / 2) ltac:(lra)).
    eapply Rle_trans; [apply (drift k p t x c s0 (e + 2 * k * h) (- 2 * k) (h / 2) s); auto|].
    + lra.
    + intros; apply late; lra.
    + assert (0 <= k * ((h - s) * (h - s))) by (apply Rmult_le_pos; nra); lra.
Qed.

(** It is followed for [n] finest steps, and has the two errors to spare. *)
Variable n : nat.
Let far := position_error N (INR n).
Hypothesis starts : position (entry N) = p 0 /\ tangent (entry N) = t 0.
Hypothesis short : (n <= horizon N)%nat.
Hypothesis acute : heading_error N (INR n) <= PI / 2.
Hypothesis room : forall s y, 0 <= s <= INR n * h -> distance (position y) (p s) <= far ->
  ang (tangent y) (t s) <= heading_error N (INR n) -> allowed N y.
Hypothesis ends_inside : distance (p (INR n * h)) (target N) + far <= tolerance N.

Variables (density : vector -> R) (L_c : R).
Hypothesis regular : lipschitz_density density L_c.
Hypothesis integral : costs_integrate N density.

Let around i y :=
  ang (tangent y) (t (INR i * h)) <= heading_error N (INR i) - k * h /\
  distance (position y) (p (INR i * h)) <= position_error N (INR i).
Let reached i := (INR i + 1) * error_per_step N (INR n).
Let price i := RInt (fun s => density (p s)) (INR i * h) (INR i * h + h) + L_c * reached i * h.

Lemma near_costs_little y g i : span N g = h ->
  (forall s, 0 <= s <= h ->
    distance (position (move y (along N g s))) (p (INR i * h + s)) <= reached i) ->
  arc_cost N y g <= price i.
Proof.
  intros length near; destruct signs as (? & ? & _); rewrite integral, length.
  apply (is_RInt_le (fun s => density (position (move y (along N g s))))
                    (fun s => density (p (INR i * h + s)) + L_c * reached i) 0 h); [lra | | |].
  - apply (@RInt_correct R_CompleteNormedModule).
    apply (integrable regular (along_tame N y g ltac:(fold k; lra))).
  - apply (@is_RInt_plus R_NormedModule); [apply (shifted regular reference)|].
    replace (L_c * reached i * h) with ((h - 0) * (L_c * reached i)) by ring.
    apply (@is_RInt_const R_NormedModule).
  - intros s ?; specialize (near s ltac:(lra)); destruct regular as (? & slope).
    eapply Rle_trans; [apply (slope _ (p (INR i * h + s))) | nra].
Qed.

Lemma pruning_moves_little w z : z = w \/ similar X w z ->
  ang (tangent z) (tangent w) <= d / alpha /\ distance (position z) (position w) <= d.
Proof.
  intro jump; destruct signs as (_ & _ & ? & ? & _).
  assert (rho alpha z w <= d)
    by (rewrite rho_sym; destruct jump as [-> | ?]; [now rewrite rho_self | easy]).
  pose proof (rho_bounds alpha z w ltac:(lra)); split; [|unfold apart in *; lra].
  eapply Rle_trans; [apply ang_askew | apply -> Rle_div_r; lra].
Qed.

Lemma leads i y : (i < n)%nat -> around i y -> exists g,
  in_lattice fine g /\ ok X y g /\ (steps g <= 1)%Z /\ edge_cost X y g <= price i /\
  forall z, z = step X y g \/ similar X (step X y g) z -> around (S i) z.
Proof.
  intros early%le_INR (heading & place); rewrite S_INR in early; pose proof (pos_INR i).
  pose proof signs; pose proof (is_unit _ _ _ reference) as one.
  destruct (errors_grow (INR i + 1) (INR n)) as (? & later & _); [lra|].
  assert (so_far : position_error N (INR i + 1) <= reached i).
  { pose proof (error_per_step_grows (INR i + 1) (INR n)); apply Rmult_le_compat_l; lra. }
  rewrite position_error_step in later, so_far; fold far in later.
  assert (0 <= INR i * h /\ INR i * h + h <= INR n * h) by nra; set (s0 := INR i * h) in *.
  set (e := heading_error N (INR i) - k * h) in *.
  assert (k * h <= e)
    by (assert (0 <= heading_gain N) by lra; unfold e, heading_error; fold k h; nra).
  assert (next : heading_error N (INR i + 1) = e + heading_gain N + k * h)
    by (unfold e, heading_error; ring).
  destruct (lattice_step y (t (s0 + h)) e) as (g & ? & single & good); auto; try lra.
  { apply (ang_via (t s0)); auto using tangent_unit.
    pose proof (turns _ _ _ reference s0 (s0 + h)); lra. }
  assert (length : span N g = h) by (unfold span; rewrite single; unfold h; ring).
  pose proof (step_stays_near y g s0 (e + heading_gain N) ltac:(lra) ltac:(lra)) as near.
  rewrite next in *; exists g; split; [easy|]; split; [|split; [lia | split]].
  - split; [lia|]; rewrite length; intros s part; destruct (near s part).
    apply (room (s0 + s)); lra.
  - apply near_costs_little; [easy|]; intros s part; destruct (near s part); fold s0; lra.
  - intros z (? & ?)%pruning_moves_little; cbn [step X needle_system] in *; rewrite length in *.
    destruct (near h) as (_ & ?); [lra|]; set (w := move y (along N g h)) in *.
    unfold around; rewrite S_INR, position_error_step, next.
    replace ((INR i + 1) * h) with (s0 + h) by (unfold s0; ring); split.
    + pose proof (ang_triangle _ _ _ (tangent_unit z) (tangent_unit w) (one (s0 + h))); lra.
    + pose proof (distance_triangle (position z) (position w) (p (s0 + h))); lra.
Qed.

(** So a corridor of lattice steps leads to the goal, and costs little more than the reference. *)
Theorem lattice_follows : exists T W, corridor fine X n T (fun _ => 1%Z) W /\
  total W n = RInt (fun s => density (p s)) 0 (INR n * h) +
              L_c * mean_position_error N (INR n) * (INR n * h).
Proof.
  exists around, price; split; [split|].
  - pose proof signs; unfold around, position_error, heading_error; fold k h.
    cbn [INR origin X needle_system]; rewrite !Rmult_0_l; destruct starts as (-> & ->).
    rewrite distance_self, ang_self by apply reference; lra.
  - intros y (_ & ?); pose proof (distance_triangle (position y) (p (INR n * h)) (target N)).
    unfold far in *; simpl; lra.
  - apply Z.le_trans with (Z.of_nat n); [|simpl; lia].
    generalize n; intro i; induction i; cbn [total_steps]; lia.
  - apply leads.
  - unfold price, reached, mean_position_error; generalize (error_per_step N (INR n)).
    intro error; generalize n; intro i.
    induction i as [|i earlier]; cbn [total].
    + cbn [INR]; rewrite Rmult_0_l, RInt_point; unfold zero; simpl; field.
    + rewrite earlier, S_INR; replace ((INR i + 1) * h) with (INR i * h + h) by ring.
      rewrite (integral_splits regular reference 0 (INR i * h) (INR i * h + h)); field.
Qed.

End Corridor.
