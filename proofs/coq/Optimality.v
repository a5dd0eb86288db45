(** The search theorem: an exhausted search is no dearer than any plan with a tube around it. *)
From Bevel Require Export Exhaustion.

(** Any system driven by the lattice's primitives. *)
Record system := System {
  state : Type;
  origin : state;
  step : state -> primitive -> state;
  ok : state -> primitive -> Prop;
  edge_cost : state -> primitive -> R;
  goal : state -> Prop;
  similar : state -> state -> Prop;
  max_steps : Z }.

Fixpoint total (f : nat -> R) n := match n with O => 0%R | S i => (total f i + f i)%R end.
Fixpoint total_steps (f : nat -> Z) n := match n with O => 0 | S i => total_steps f i + f i end.

Section Optimality.
Variable fine : cutoff.
Variable X : system.

Fixpoint reach (p : path) := match p with [] => origin X | g :: u => step X (reach u) g end.
Fixpoint all_ok (p : path) := match p with [] => True | g :: u => all_ok u /\ ok X (reach u) g end.
Fixpoint path_cost (p : path) :=
  match p with [] => 0%R | g :: u => (path_cost u + edge_cost X (reach u) g)%R end.

Definition feasible p := all_ok p /\ path_steps p <= max_steps X.

(** The search problem of a system, with an estimate [f] and the plans that come from outside. *)
Definition posed f outside skips :=
  Problem feasible (fun p => goal X (reach p)) path_cost f
          (fun v u => similar X (reach v) (reach u)) outside skips.

(** No point of a plan is refused, nor estimated above the plan's cost. *)
Definition admissible (f : path -> extended) :=
  forall q p rest, on_the_way q p -> feasible (rest ++ p) -> goal X (reach (rest ++ p)) ->
    feasible q /\ f q <== Finite (path_cost (rest ++ p)).

(** A weaker demand, which leaves room to cut more: no point of a plan that costs at most [price]
    is refused, nor estimated above [ceiling]. *)
Definition spares (f : path -> extended) price ceiling :=
  forall q p rest, on_the_way q p -> feasible (rest ++ p) -> goal X (reach (rest ++ p)) ->
    (path_cost (rest ++ p) <= price)%R -> feasible q /\ f q <== Finite ceiling.

Definition inflated weight (f : path -> extended) p :=
  match f p with Finite value => Finite (weight * value) | Infinite => Infinite end.

Lemma admissible_spares f price : admissible f -> spares f price price.
Proof.
  intros sound q p rest way free arrived cheap; destruct (sound q p rest way free arrived).
  split; [easy | eapply at_most_trans; [eassumption | exact cheap]].
Qed.

Lemma inflated_spares weight f price :
  (0 <= weight)%R -> admissible f -> spares (inflated weight f) price (weight * price).
Proof.
  intros ? sound q p rest way free arrived cheap.
  destruct (admissible_spares f price sound q p rest way free arrived cheap) as (? & low).
  split; [easy|]; unfold inflated; destruct (f q); [now apply Rmult_le_compat_l | easy].
Qed.

(** Sets [T 0 .. T n] lead from the origin to the goal: from anywhere in [T i], a primitive no
    longer than [l i] and no dearer than [W i] lands, with all its duplicates, in the next. *)
Record corridor (n : nat) (T : nat -> state X -> Prop) (l : nat -> Z) (W : nat -> R) : Prop := {
  holds_origin : T O (origin X);
  ends_in_goal : forall y, T n y -> goal X y;
  short_enough : total_steps l n <= max_steps X;
  leads_on : forall i y, (i < n)%nat -> T i y -> exists g,
    in_lattice fine g /\ ok X y g /\ steps g <= l i /\ (edge_cost X y g <= W i)%R /\
    forall z, z = step X y g \/ similar X (step X y g) z -> T (S i) z }.

(** An arc is the same whether taken whole or in two parts. *)
Definition arcs_merge := forall y c a b r, 0 < a -> 0 < b ->
  let part := Primitive c a r in let rest := Primitive c b 0 in let whole :=
    Primitive c (a + b) r in
  step X y whole = step X (step X y part) rest /\
  edge_cost X y whole = (edge_cost X y part + edge_cost X (step X y part) rest)%R /\
  (ok X y whole <-> ok X y part /\ ok X (step X y part) rest).

Variables (n : nat) (T : nat -> state X -> Prop) (l : nat -> Z) (W : nat -> R).
Hypothesis reference : corridor n T l W.
Variables (f : path -> extended) (outside : R -> Prop) (skips : bool).
Variable ceiling : R.
Hypothesis above_price : (total W n <= ceiling)%R.
Hypothesis f_spares : spares f (total W n) ceiling.

(** A longer step could overshoot the grandparent's longest arc. *)
Hypothesis may_skip : skips = true -> arcs_merge /\ forall i, l i <= 1.

Definition on_track i p :=
  all_ok p /\ T i (reach p) /\ path_steps p <= total_steps l i /\ (path_cost p <= total W i)%R.

Definition well_on_track i p := on_track i p /\ forall z, similar X (reach p) z -> T i z.

Lemma advance i p : (i < n)%nat -> on_track i p -> exists g,
  in_lattice fine g /\ steps g <= l i /\ well_on_track (S i) (g :: p).
Proof.
  intros early (? & inside & ? & ?).
  destruct (leads_on _ _ _ _ reference i _ early inside) as (g & ? & ? & ? & ? & ?).
  exists g; split; [easy|]; unfold well_on_track, on_track; simpl; repeat split; auto; [lia | lra].
Qed.

Lemma complete left : forall i p, (i + left = n)%nat -> on_track i p ->
  exists rest, on_track n (rest ++ p).
Proof.
  induction left as [|left further]; intros i p sum track.
  - exists []; now replace n with i by lia.
  - destruct (advance i p ltac:(lia) track) as (g & _ & _ & (rest & ?)%further & _); [|lia].
    exists (rest ++ [g]); now rewrite <- app_assoc.
Qed.

Lemma rejection_is_harmless bound i p q : (i <= n)%nat -> on_track i p -> on_the_way q p ->
  rejected (posed f outside skips) bound q -> bound <== Finite ceiling.
Proof.
  intros within track way refusal.
  destruct (complete (n - i) i p ltac:(lia) track) as (rest & ? & ? & ? & ?).
  destruct reference, (f_spares q p rest way) as (? & ?);
    [split; [easy | lia] | auto | easy |].
  destruct refusal; [easy | eapply at_most_trans; eassumption].
Qed.

(** Where the next step is skipped as equivalent, the grandparent makes the same move. *)
Lemma advance_unskipped nodes i u : grown fine (posed f outside skips) nodes ->
  (i < n)%nat -> In u nodes -> on_track i u -> exists g v,
  In v nodes /\ in_lattice fine g /\ well_on_track (S i) (g :: v) /\
  equivalent fine (posed f outside skips) (g :: v) = false.
Proof.
  intros tree early old track; destruct (advance i u early track) as (g & lattice & short & next).
  destruct (equivalent fine (posed f outside skips) (g :: u)) eqn:skipped; [|eauto 6].
  destruct u as [|[c a r] v], g as [c' b r']; try discriminate; cbn in skipped.
  rewrite !andb_true_iff, eqb_true_iff, Z.eqb_eq, Z.ltb_lt in skipped.
  destruct skipped as ((((merge & finest)%may_skip & <-) & ->) & room).
  destruct (tree _ _ old) as (? & (range & ?) & ?), lattice as (forward & _); specialize (finest i).
  cbn [steps] in *; destruct (merge (reach v) c a b r) as (same & sum & free); [lia.. |].
  exists (Primitive c (a + b) r), v; split; [easy|]; split; [split; [simpl; lia | easy]|].
  split; [|easy]; revert next; unfold well_on_track, on_track; simpl.
  rewrite same, sum, Z.add_assoc, <- Rplus_assoc; tauto.
Qed.

Theorem saturated_search_is_optimal nodes bound :
  accounted (posed f outside skips) nodes bound ->
    saturated fine (posed f outside skips) nodes bound ->
  grown fine (posed f outside skips) nodes -> bound <== Finite ceiling.
Proof.
  intros (root & counted) full tree.
  assert (follow : forall i, (i <= n)%nat ->
    bound <== Finite ceiling \/ exists u, In u nodes /\ on_track i u).
  { induction i as [|i earlier]; intro within.
    - right; exists []; destruct reference; repeat split; simpl; auto; [lia | lra].
    - destruct earlier as [? | (v & was_closed & track)]; [lia | auto |].
      destruct (advance_unskipped _ i v tree within was_closed track)
        as (g & u & old & lattice & (next & duplicates) & ?).
      destruct (full u g old lattice)
        as [? | [(q & ? & ?) | [(w & kept & ? & cheaper & shorter) | ?]]];
        eauto using rejection_is_harmless; [|congruence].
      right; exists w; destruct (counted w kept) as ((? & _) & _), next as (_ & _ & ? & ?).
      cbn [cost posed] in cheaper; repeat split; auto; [lia | lra]. }
  destruct (follow n (le_n n)) as [? | (u & old & _ & ? & _ & ?)]; [easy|].
  eapply at_most_trans; [eapply (counted u old), ends_in_goal; eauto | simpl; lra].
Qed.

(** For any pop order, any first incumbent and any plans supplied on the way. *)
Theorem search_theorem incumbent pops t :
  may_start (posed f outside skips) incumbent ->
  run fine (posed f outside skips) pops (start fine incumbent) t -> open t = [] ->
  best t <== Finite ceiling.
Proof.
  intros first steps empty;
    destruct (any_pop_order_saturates _ _ _ _ _ first steps empty) as (? & ? & ?).
  eapply saturated_search_is_optimal; eassumption.
Qed.

End Optimality.
