(** The search theorem for a needle, with the duplicate radius [d_sim]. *)
From Coq Require Import Psatz.
From Bevel Require Export Needle.
Open Scope R_scope.

Section Guarantee.
Variable fine : cutoff.
Variable N : needle.
Let X := needle_system N.

Fixpoint roomy slack (p : path) :=
  match p with
  | [] => True
  | g :: u =>
      roomy slack u /\ in_lattice fine g /\
      throughout N (fun x => forall y, rho (angle_weight N) x y <= slack -> allowed N y) (tip N u) g
  end.

(** A lattice plan that stays valid, and arrives, when moved by up to [slack]. *)
Record robust slack plan : Prop := {
  has_room : roomy slack plan;
  within_limit : (path_steps plan <= Z.of_nat (horizon N))%Z;
  well_inside : distance (position (tip N plan)) (target N) + slack <= tolerance N }.

Variables delta L_c : R.
Hypothesis step_nonneg : 0 <= length_step N.
Hypothesis weight_positive : 0 < angle_weight N.
Hypothesis cost_regular : cost_lipschitz N L_c.
Hypothesis cost_additive : cost_adds_up N.
Hypothesis horizon_positive : (1 <= horizon N)%nat.
Hypothesis radius_small : 0 <= radius N <= d_sim (angle_weight N) (length_step N) delta (horizon N).

Definition finest : path -> Prop := Forall (fun g => steps g = 1%Z).

Definition in_finest_steps p' p :=
  finest p' /\ roomy (delta / 2) p' /\
  tip N p' = tip N p /\ path_steps p' = path_steps p /\ path_cost X p' = path_cost X p.

Lemma cut_one_arc u' u c r : in_finest_steps u' u -> forall l, (1 <= l)%Z ->
  roomy (delta / 2) (Primitive c l r :: u) -> exists p', in_finest_steps p' (Primitive c l r :: u).
Proof.
  assert (append :
    forall v' v g, in_finest_steps v' v -> steps g = 1%Z -> roomy (delta / 2) (g :: v) ->
                                  in_finest_steps (g :: v') (g :: v)).
  { unfold in_finest_steps, tip; fold X; intros v' v g (? & ? & same & ? & ?) ? (_ & ?).
    cbn [roomy reach path_steps path_cost]; unfold tip in *; fold X; rewrite same.
    split; [now constructor|]; split; [easy|]; repeat split; congruence. }
  intros before; refine (Z.le_ind _ _ 1%Z _ _); [eauto|].
  intros l ? shorter (? & (range & rolls) & room); unfold Z.succ in *; cbn [steps curved roll] in *.
  apply throughout_split in room as (? & ?); [|easy || lia ..].
  assert (roomy (delta / 2) (Primitive c l r :: u)) as part
    by (split; [easy|]; split; [split; [simpl; lia|] |]; easy).
  destruct (shorter part) as (v' & next); apply (append _ _ (Primitive c 1 0)) in next; [| easy |].
  - exists (Primitive c 1 0 :: v'); unfold in_finest_steps in *;
      destruct next as (? & ? & -> & -> & ->).
    destruct (needle_arcs_merge N step_nonneg cost_additive (tip N u) c l 1%Z r) as (? & sum & _);
      [lia.. |].
    do 3 (split; [easy|]); split; [simpl; lia|].
    unfold tip in sum; fold X in sum; cbn [path_cost reach]; rewrite sum; ring.
  - split; [easy|]; split; [|easy]; split; cbn [steps curved roll]; [lia | destruct c; lia].
Qed.

Lemma cut_up p : roomy (delta / 2) p -> exists p', in_finest_steps p' p.
Proof.
  induction p as [|[c l r] u earlier]; intro room; [now exists []; repeat split; constructor|].
  destruct (earlier (proj1 room)) as (u' & ?); eapply cut_one_arc; eauto.
  destruct room as (_ & (range & _) & _); simpl in range; lia.
Qed.

Section FinestPlan.
Variable plan : path.
Hypothesis plan_finest : finest plan.
Hypothesis plan_robust : robust (delta / 2) plan.

Let n := length plan.
Let upto i := skipn (n - i) plan.
Let near_plan := tube (angle_weight N) (length_step N) (radius N).
Let around i := near_plan i (tip N (upto i)).
Let price i := path_cost X (upto (S i)) - path_cost X (upto i) + L_c * (delta / 2) * length_step N.

Lemma finest_steps : path_steps plan = Z.of_nat n.
Proof. unfold n; generalize plan plan_finest; induction 1; cbn [path_steps length]; lia. Qed.

Lemma upto_ends : upto 0 = [] /\ upto n = plan.
Proof. unfold upto; rewrite Nat.sub_0_r, Nat.sub_diag; split; [apply skipn_all | easy]. Qed.

Lemma upto_next i : (i < n)%nat ->
  exists g, upto (S i) = g :: upto i /\ steps g = 1%Z /\ roomy (delta / 2) (g :: upto i).
Proof.
  intro early; unfold upto; replace (n - i)%nat with (S (n - S i)) by lia.
  assert (within : (n - S i < length plan)%nat) by lia; revert within; generalize (n - S i)%nat.
  generalize plan plan_finest (has_room _ _ plan_robust).
  induction 1 as [|g u ? ? later]; intros room [|k] within; simpl in within; try lia.
  - now exists g.
  - apply later; [apply room | lia].
Qed.

Lemma tube_is_close i x y :
  (i <= n)%nat -> near_plan i x y -> rho (angle_weight N) x y <= delta / 2.
Proof.
  intro; apply tube_width with (steps := horizon N); auto.
  pose proof finest_steps; pose proof (within_limit _ _ plan_robust); lia.
Qed.

Lemma tubes_lead_on i y : (i < n)%nat -> around i y -> exists g,
  in_lattice fine g /\ ok X y g /\ (steps g <= 1)%Z /\ edge_cost X y g <= price i /\
  forall z, z = step X y g \/ similar X (step X y g) z -> around (S i) z.
Proof.
  intros early inside; unfold price, around.
  destruct (upto_next i early) as (g & -> & one & _ & ? & ? & room); exists g.
  assert (length : span N g = length_step N) by (unfold span; rewrite one; ring).
  assert (next : forall s z, 0 <= s <= span N g ->
    rho (angle_weight N) (move y (along N g s)) z <= radius N ->
    near_plan (S i) (move (tip N (upto i)) (along N g s)) z).
  { intros; eapply tube_step; eauto; eapply Rle_trans; [apply chord_arc|]; lra. }
  assert (close : forall s, 0 <= s <= span N g ->
    rho (angle_weight N) (move (tip N (upto i)) (along N g s)) (move y (along N g s)) <= delta / 2)
    by (intros; apply (tube_is_close _ _ _ early), next; now rewrite ?rho_self).
  split; [easy|]; split; [split; eauto|]; split; [lia|]; split.
  - eapply Rle_trans; [apply (cost_regular (tip N (upto i)) y g (delta / 2)); [|easy]|].
    + intros s part; eapply Rle_trans; [apply (rho_bounds (angle_weight N)); lra | auto].
    + rewrite length; unfold tip; fold X; simpl; lra.
  - intros z jump; apply next; [lra|]; destruct jump as [-> | ?]; [now rewrite rho_self | easy].
Qed.

Lemma tubes_form_a_corridor : corridor fine X n around (fun _ => 1%Z) price.
Proof.
  destruct upto_ends as (none & all); split; [unfold around.. | | apply tubes_lead_on].
  - rewrite none; now apply tube_start.
  - rewrite all; intros y close%tube_is_close; [|lia]; pose proof (well_inside _ _ plan_robust).
    pose proof (rho_bounds (angle_weight N) (tip N plan) y ltac:(lra)) as (gap & _).
    pose proof (distance_triangle (position y) (position (tip N plan)) (target N)).
    unfold apart in gap; rewrite distance_sym in gap; simpl; lra.
  - etransitivity; [|apply (within_limit _ _ plan_robust)]; rewrite finest_steps.
    generalize n; clear; induction n; cbn [total_steps]; lia.
Qed.

Lemma total_price : total price n =
  path_cost X plan + L_c * (delta / 2) * (IZR (path_steps plan) * length_step N).
Proof.
  destruct upto_ends as (none & all); rewrite finest_steps, <- INR_IZR_INZ, <- all.
  generalize n; intro i; induction i as [|i earlier]; cbn [total].
  - rewrite none; simpl; ring.
  - rewrite earlier, S_INR; unfold price; ring.
Qed.

End FinestPlan.

(** An exhausted search is no dearer than any robust lattice plan, plus [L_c * delta / 2] for each
    unit of that plan's length. *)
Theorem needle_search_theorem plan f outside skips incumbent pops t :
  robust (delta / 2) plan -> admissible X f -> may_start (posed X f outside skips) incumbent ->
  run fine (posed X f outside skips) pops (start fine incumbent) t -> open t = [] ->
  best t <== Finite
    (path_cost X plan + L_c * (delta / 2) * (IZR (path_steps plan) * length_step N)).
Proof.
  intros [(cut & small & ? & same_tip & same_steps & same_cost)%cut_up ? ?] ?.
  assert (still : robust (delta / 2) cut) by (split; congruence).
  rewrite <- same_steps, <- same_cost, <- (total_price cut small).
  apply (search_theorem fine _ _ _ _ _ (tubes_form_a_corridor cut small still));
    [apply Rle_refl | now apply admissible_spares |].
  split; [now apply needle_arcs_merge | easy].
Qed.

End Guarantee.
