(** One backward pass of dynamic programming over trees of cells, a tree for each segment.
    The trees and the labels that they claim may come from anywhere: the pass lowers each label
    until it is at most the cost of the rest of any plan that passes through its cell. *)
From Coq Require Import Reals ZArith Lra Lia List.
From Bevel Require Import Arc Tame Spans Layers Weights.
Open Scope R_scope.

(** A fork cuts a cell's places, or its steps, in four. Its label is the least one below it. *)
Inductive tree := Leaf (value : Z) | Fork (value : Z) (by_step : bool) (a b c d : tree).

Definition label t := match t with Leaf value | Fork value _ _ _ _ _ => value end.

Definition halved r := Z.shiftr (r + 1) 1.
Definition moved (high : bool) m r := if high then (m + r)%Z else (m - r)%Z.

Definition quarter (by_step : bool) c east north :=
  if by_step then let r := halved (step_r c) in
    Cell (place_x c) (place_y c) (place_r c) (moved east (step_x c) r) (moved north (step_y c) r) r
  else let r := halved (place_r c) in
    Cell (moved east (place_x c) r) (moved north (place_y c) r) r (step_x c) (step_y c) (step_r c).

(** A quarter is tested only in what sets it apart from its parent. *)
Definition can_follow F (by_step : bool) c d :=
  if by_step then can_turn (chords F c) (chords F d) else can_meet c d.

(** The least label in the tree [t] of the cell [d] that can follow [from], or [best] if that is less. *)
Fixpoint least_after F from t d best :=
  match t with
  | Leaf value => Z.min value best
  | Fork _ by_step t1 t2 t3 t4 =>
      let visit t east north best :=
        if (best <=? label t)%Z then best else
        let d := quarter by_step d east north in
        if can_follow F by_step from d then least_after F from t d best else best in
      visit t4 true true (visit t3 false true (visit t2 true false (visit t1 false false best)))
  end.

(** [weigh] is [weight_of]. A cell weighs at least what its parent does, so that cutting it never
    lowers a label. *)
Fixpoint relabel F (weigh : Z -> cell -> option Z) i next parent t c :=
  match option_map (Z.max parent) (weigh i c), t with
  | None, _ => Leaf (label t)
  | Some w, Leaf claim => Leaf (w + least_after F c next (whole_cell (i + 1)) (claim - w))
  | Some w, Fork _ by_step t1 t2 t3 t4 =>
      let t1 := relabel F weigh i next w t1 (quarter by_step c false false) in
      let t2 := relabel F weigh i next w t2 (quarter by_step c true false) in
      let t3 := relabel F weigh i next w t3 (quarter by_step c false true) in
      let t4 := relabel F weigh i next w t4 (quarter by_step c true true) in
      Fork (Z.min (Z.min (label t1) (label t2)) (Z.min (label t3) (label t4))) by_step t1 t2 t3 t4
  end.

(** [claims i] is asked for only when it is needed, so that few trees are held at once. *)
Fixpoint backward F weigh (claims : Z -> tree) (n : nat) (i : Z) :=
  match n with
  | O => Leaf 0
  | S n => let next := backward F weigh claims n (i + 1) in relabel F weigh i next 0 (claims i) (whole_cell i)
  end.

Definition potential F weigh claims := label (backward F weigh claims (Z.to_nat (segments F)) 0).

Definition child {A} (t1 t2 t3 t4 : A) (east north : bool) :=
  if north then if east then t4 else t3 else if east then t2 else t1.

(** Down to some leaf, every label is at most [cost] and every cell is [good]. *)
Fixpoint leads (good : cell -> Prop) cost t c : Prop :=
  IZR (label t) <= cost /\
  match t with
  | Leaf _ => True
  | Fork _ by_step t1 t2 t3 t4 => exists east north, let d := quarter by_step c east north in
      good d /\ child (leads good cost t1 d) (leads good cost t2 d) (leads good cost t3 d)
        (leads good cost t4 d) east north
  end.

Lemma leads_label good cost t c : leads good cost t c -> IZR (label t) <= cost.
Proof. destruct t; now intros []. Qed.

Lemma in_a_half m r x : between_ends m r x -> exists north, between_ends (moved north m (halved r)) (halved r) x.
Proof.
  unfold between_ends, halved; shift (r + 1)%Z 1%positive; intro.
  destruct (Rle_dec (IZR m) x); [exists true | exists false]; cbn [moved]; reals; lra.
Qed.

Lemma least_after_le F from t : forall d best, (least_after F from t d best <= best)%Z.
Proof.
  induction t as [|? ? t1 IH1 t2 IH2 t3 IH3 t4 IH4]; intros; cbn [least_after]; [apply Z.le_min_r|].
  assert (visit : forall t d x, (forall d x, (least_after F from t d x <= x)%Z) -> (x <= best)%Z ->
    ((if (x <=? label t)%Z then x else if can_follow F by_step from d then least_after F from t d x else x) <= best)%Z).
  { intros t e x less ?; specialize (less e x); destruct Z.leb, (can_follow F by_step from e); lia. }
  repeat (apply visit; [assumption|]); lia.
Qed.

Lemma least_after_finds F from (good : cell -> Prop) cost t :
  (forall by_step d, good d -> can_follow F by_step from d = true) ->
  forall d best, leads good cost t d -> IZR (least_after F from t d best) <= cost.
Proof.
  intro follows; induction t as [|? ? t1 IH1 t2 IH2 t3 IH3 t4 IH4]; intros d best (low & path); cbn [least_after].
  { eapply Rle_trans; [apply IZR_le, Z.le_min_l | easy]. }
  assert (visit : forall t d x,
    IZR x <= cost \/ (good d /\ leads good cost t d /\ forall x, IZR (least_after F from t d x) <= cost) ->
    IZR (if (x <=? label t)%Z then x else if can_follow F by_step from d then least_after F from t d x else x) <= cost).
  { intros t e x; pose proof (least_after_le F from t e x); intros [? | (->%(follows by_step) & ?%leads_label & ?)];
      destruct Z.leb eqn:?; try destruct (can_follow F by_step from e); auto; reals; lra. }
  destruct path as ([|] & [|] & ? & path); cbn [child] in path;
    repeat (apply visit; first [right; now auto | left]).
Qed.

Section Plan.
Context {F p t l crossing W excess spent} (plan : fits F p t l) (crossed : crosses F p l crossing)
  (travel : travels F W p l excess spent).

Let passes := @in_cell F p crossing.
Let rest i := spent l - spent (@begins F crossing i).

Lemma in_a_quarter i by_step c : passes i c -> exists east north, passes i (quarter by_step c east north).
Proof.
  intros (place & step); destruct by_step;
    [destruct step as ((east & ?)%in_a_half & (north & ?)%in_a_half) |
     destruct place as ((east & ?)%in_a_half & (north & ?)%in_a_half)]; now exists east, north.
Qed.

Lemma relabel_leads i next : (0 <= i < segments F)%Z ->
  (forall c best, passes i c -> IZR (least_after F c next (whole_cell (i + 1)) best) <= rest (i + 1)) ->
  forall claims parent c, IZR parent <= rest i - rest (i + 1) -> passes i c ->
  leads (passes i) (rest i) (relabel F (weight_of F W) i next parent claims c) c.
Proof.
  intros range later; induction claims as [claim | ? ? t1 IH1 t2 IH2 t3 IH3 t4 IH4]; intros parent c ? inside;
    cbn [relabel]; destruct (weight_le_cost plan crossed travel i c range inside) as (own & -> & ?); cbn [option_map];
    assert (light : IZR (Z.max parent own) <= rest i - rest (i + 1)) by (rewrite max_IZR; apply Rmax_lub;
      unfold rest in *; lra).
  - specialize (later c (claim - Z.max parent own)%Z inside); split; [|easy]; cbn [label]; rewrite plus_IZR; lra.
  - destruct (in_a_quarter i by_step c inside) as (east & north & within).
    specialize (IH1 _ _ light within); specialize (IH2 _ _ light within).
    specialize (IH3 _ _ light within); specialize (IH4 _ _ light within).
    split; [|exists east, north; now destruct east, north]; cbn [label].
    destruct east, north; [apply leads_label in IH4 as low | apply leads_label in IH2 as low |
      apply leads_label in IH3 as low | apply leads_label in IH1 as low];
      (eapply Rle_trans; [apply IZR_le | apply low]); rewrite !Z.min_le_iff; auto using Z.le_refl.
Qed.

Lemma spending_grows s u : 0 <= s <= u -> u <= l -> spent s <= spent u.
Proof.
  intros; pose proof (spends _ _ _ _ _ _ travel s u 0 ltac:(easy) ltac:(easy)
    (fun x _ => excess_nonneg _ _ _ _ _ _ travel _)).
  assert (0 <= IZR (base W) * (u - s)) by (apply Rmult_le_pos; [apply travel | lra]); lra.
Qed.

Lemma backward_leads claims n : forall i, (0 <= i)%Z -> (i + Z.of_nat (S n) = segments F)%Z ->
  leads (passes i) (rest i) (backward F (weight_of F W) claims (S n) i) (whole_cell i).
Proof.
  induction n as [|n later]; intros i ? ?;
    pose proof (segment_ends plan crossed i ltac:(lia)) as ends; cbv zeta in ends;
    pose proof (spending_grows (@begins F crossing i) (@begins F crossing (i + 1)));
    (apply relabel_leads; [lia | intros c best inside | unfold rest; lra | apply (in_whole_cell plan crossed); lia]).
  - pose proof (spending_grows (@begins F crossing (i + 1)) l); cbn [least_after]; rewrite min_IZR.
    pose proof (Rmin_l 0 (IZR best)); unfold rest; lra.
  - apply (least_after_finds F c (passes (i + 1))), later; try lia; intros [|] d (? & ?).
    + apply (segments_turn plan crossed i); try lia; [apply inside | easy].
    + now apply (@segments_meet F p crossing i).
Qed.

Lemma potential_le_with claims : IZR (potential F (weight_of F W) claims) <= spent l - spent 0.
Proof.
  pose proof (in_length _ _ _ _ plan); unfold potential; destruct (Z.to_nat (segments F)) as [|n] eqn:count.
  - pose proof (spending_grows 0 l); simpl; lra.
  - pose proof (leads_label _ _ _ _ (backward_leads claims n 0 ltac:(lia) ltac:(lia))).
    pose proof (segment_ends plan crossed 0 ltac:(lia)) as ends; cbv zeta in ends.
    pose proof (spending_grows 0 (@begins F crossing 0)); unfold rest in *; lra.
Qed.

End Plan.

Theorem potential_le_cost F W p t l excess spent claims :
  fits F p t l -> travels F W p l excess spent -> IZR (potential F (weight_of F W) claims) <= spent l - spent 0.
Proof.
  intros plan travel; destruct (crossings_exist plan) as (crossing & crossed).
  apply (potential_le_with plan crossed travel).
Qed.
