(** Theorem 1 of the RCS* paper: a search that runs out has a plan within [1 + epsilon] of every
    robust plan, on the lattice or off it.

    [assumptions] are the conditions that `bevel assumptions` checks, and [estimate] is the [f] that
    `bevel plan --guarantee` cuts with. *)
From Coq Require Import Reals Lra Psatz.
From Coquelicot Require Import Coquelicot.
From Bevel Require Export Tame Follow Integral Corridor Heuristic.
Open Scope R_scope.

Record settings := Settings {
  density : vector -> R;
  floor : R;               (** of the density *)
  slope : R;               (** its Lipschitz constant *)
  max_length : R;
  step_count : nat;        (** [H] *)
  delta : R;
  epsilon : R;
  weight : R;              (** a node is cut once [weight * f] reaches the best plan's cost *)
  aim : pose -> vector }.  (** any unit vector; the C takes the Dubins path's last heading *)

Definition plan_length (plan : list move_arc) := fold_right (fun a rest => len a + rest) 0 plan.

Section TheoremOne.
Variables (fine : cutoff) (N : needle) (S : settings).
Let h := length_step N.
Let X := needle_system N.
Let aside := position_error N (INR (step_count S)).
Let mean_aside := mean_position_error N (INR (step_count S)).
Let askew := heading_error N (INR (step_count S)).

Record assumptions : Prop := {
  lattice : well_formed fine N;
  limit : INR (horizon N) * h <= max_length S < (INR (horizon N) + 1) * h;
  enough_steps : (horizon N <= step_count S)%nat;
  integral : costs_integrate N (density S);
  regular : lipschitz_density (density S) (slope S);
  positive : 0 < floor S /\ forall u, floor S <= density S u;
  follows_closely : aside + h <= delta S /\ askew <= PI / 2;
  within_epsilon : 1 <= weight S /\ weight S * (1 + slope S * mean_aside / floor S) <= 1 + epsilon S;
  aims : forall x, dot (aim S x) (aim S x) = 1 }.

Definition curve plan := Tame.tip (entry N) plan.
Definition plan_cost plan : R :=
  RInt (fun s => density S (position (curve plan s))) 0 (plan_length plan).

(** Any list of arcs, of any rolls, lengths and allowed curvatures, with [delta] to spare in
    position and the lattice's error to spare in heading. *)
Record robust_plan plan : Prop := {
  steerable : gentle (curvature N) plan;
  not_too_long : plan_length plan <= max_length S;
  has_room : forall s y, 0 <= s <= plan_length plan ->
    distance (position y) (position (curve plan s)) <= delta S ->
    ang (tangent y) (tangent (curve plan s)) <= askew -> allowed N y;
  ends_well_inside :
    distance (position (curve plan (plan_length plan))) (target N) + delta S <= tolerance N }.

Definition estimate :=
  inflated (weight S) (heuristic N (floor S) (max_length S)
                                 (dubins_length (curvature N) (target N) (tolerance N) (aim S))).

Lemma whole_steps l : 0 < h -> 0 <= l -> exists n, INR n * h <= l < (INR n + 1) * h.
Proof.
  intros; destruct (nfloor_ex (l / h)) as (n & ? & ?); [now apply Rdiv_le_0_compat|].
  exists n; split; [now apply <- Rle_div_r | now apply -> Rlt_div_l].
Qed.

Lemma plan_length_nonneg k plan : gentle k plan -> 0 <= plan_length plan.
Proof. induction 1; simpl; lra. Qed.

Hypothesis assumed : assumptions.

Lemma robust_plan_has_corridor plan : robust_plan plan -> exists n T W,
  corridor fine X n T (fun _ => 1%Z) W /\
  0 <= total W n <= (1 + slope S * mean_aside / floor S) * plan_cost plan.
Proof.
  destruct assumed as [formed ? steps%le_INR integral regular (? & above) ? _ _].
  intros [gently ? room ?]; destruct (signs _ _ formed) as (bends & forward & _).
  fold h in forward; pose proof (plans_are_tame _ _ (Rlt_le _ _ bends) gently (entry N)) as smooth.
  fold (curve plan) in smooth; set (l := plan_length plan) in *.
  destruct (whole_steps l forward (plan_length_nonneg _ _ gently)) as (n & ?).
  assert (short : (n <= horizon N)%nat) by (apply Nat.lt_succ_r, INR_lt; rewrite S_INR; nra).
  pose proof (le_INR _ _ short); pose proof (pos_INR n); assert (0 <= INR n * h) by nra.
  destruct (errors_grow _ _ formed (INR n) (INR (step_count S))) as (tilt & drift & mean); [lra|].
  fold askew in tilt; fold aside in drift; fold mean_aside in mean.
  destruct (lattice_follows fine N formed _ _ smooth n) with (density := density S) (L_c := slope S)
    as (T & W & leads & price); try easy; fold h; try lra.
  - destruct (tip_zero _ (entry N) _ gently); now split.
  - intros s y ? ? ?; apply (room s); lra.
  - pose proof (Trumpet.chord_le _ _ _ (INR n * h) l smooth ltac:(lra)) as rest.
    pose proof (distance_triangle (position (curve plan (INR n * h))) (position (curve plan l))
                                  (target N)) as triangle.
    rewrite (distance_sym _ (position (curve plan l))) in triangle; unfold distance in *; lra.
  - exists n, T, W; split; [easy|]; rewrite price; unfold plan_cost; fold l h.
    rewrite (integral_splits regular smooth 0 (INR n * h) l).
    pose proof (integral_floor regular smooth _ 0 (INR n * h) above ltac:(lra)) as early.
    pose proof (integral_floor regular smooth _ (INR n * h) l above ltac:(lra)) as late.
    cbv beta in *; set (first := RInt _ 0 _) in *; set (last := RInt _ _ l) in *.
    destruct regular as (? & _); assert (0 <= first /\ 0 <= last) as (? & ?) by (split; nra).
    assert (INR n * h <= (first + last) / floor S) by (apply -> Rle_div_r; lra).
    assert (0 <= slope S * mean_position_error N (INR n) * (INR n * h)
              <= slope S * mean_aside * ((first + last) / floor S))
      by (split; [apply Rmult_le_pos | apply Rmult_le_compat]; nra).
    lra.
Qed.

(** For any pop order, any first plan, and any plans supplied on the way. *)
Theorem theorem_one outside skips incumbent pops final plan :
  let P := posed X estimate outside skips in
  may_start P incumbent -> run fine P pops (start fine incumbent) final -> open final = [] ->
  robust_plan plan -> best final <== Finite ((1 + epsilon S) * plan_cost plan).
Proof.
  intros P first searched empty (n & T & W & leads & price)%robust_plan_has_corridor.
  destruct assumed as [formed ? _ integral regular (? & above) _ (? & budget) aims].
  destruct (signs _ _ formed) as (bends%Rlt_le & forward%Rlt_le & _).
  pose proof (integrals_add_up regular N bends integral) as adds.
  apply at_most_trans with (Finite (weight S * total W n)).
  - apply (search_theorem fine X n T _ W leads estimate outside skips) with incumbent pops;
      try easy; [nra | | split; [now apply needle_arcs_merge | easy]].
    apply inflated_spares, heuristic_is_admissible; try easy; try lra.
    + intros x g ?%(span_nonneg N forward); rewrite integral, <- (Rminus_0_r (span N g)) at 1.
      now apply (integral_floor regular (along_tame N x g bends)).
    + now apply dubins_is_never_too_long; [apply formed|].
  - destruct (errors_grow _ _ formed _ _ (conj (pos_INR (step_count S)) (Rle_refl _)))
      as (_ & _ & mean); fold mean_aside in mean; destruct regular as (? & _).
    assert (0 <= slope S * mean_aside / floor S) by (apply Rdiv_le_0_compat; nra).
    set (loss := 1 + slope S * mean_aside / floor S) in *.
    assert (1 <= loss) by (unfold loss; lra).
    assert (0 <= plan_cost plan) by nra; simpl.
    apply Rle_trans with (weight S * loss * plan_cost plan); [|now apply Rmult_le_compat_r].
    rewrite Rmult_assoc; apply Rmult_le_compat_l; lra.
Qed.

End TheoremOne.
