(** The search's [f] is admissible, for any length to the goal that is never too long. *)
From Coq Require Import Psatz.
From Bevel Require Export Dubins Needle.
Open Scope R_scope.

Section Heuristic.
Variable N : needle.
Variables (floor limit : R) (least : pose -> R).
Let X := needle_system N.
Let depth p := IZR (path_steps p) * length_step N.

(** The cost so far, plus the least density over the least length. It is infinite where that
    length would take the needle past its limit: this is the rule `reachability`. *)
Definition heuristic p :=
  if Rle_dec (depth p + least (tip N p)) limit
  then Finite (path_cost X p + floor * least (tip N p)) else Infinite.

Hypothesis signs : 0 <= curvature N /\ 0 <= length_step N /\ 0 <= floor.
Hypothesis within_limit : INR (horizon N) * length_step N <= limit.
Hypothesis cost_additive : cost_adds_up N.
Hypothesis cost_floor : forall x g, (0 < steps g)%Z -> floor * span N g <= arc_cost N x g.
Hypothesis least_sound : never_too_long (curvature N) (target N) (tolerance N) least.

(** The path [p] goes on from [q]. *)
Definition continues p q :=
  all_ok X q /\ (path_steps q <= path_steps p)%Z /\
  joined (curvature N) (tip N q) (tip N p) (depth p - depth q) /\
  floor * (depth p - depth q) <= path_cost X p - path_cost X q.

Lemma continues_refl p : all_ok X p -> continues p p.
Proof.
  intro; unfold continues; replace (depth p - depth p) with 0 by ring.
  split; [easy|]; split; [lia|]; split; [now apply joined_refl | lra].
Qed.

Lemma continues_trans p q r : continues p q -> continues q r -> continues p r.
Proof.
  intros (? & ? & ? & ?) (? & ? & ? & ?); split; [easy|]; split; [lia|]; split; [|lra].
  replace (depth p - depth r) with (depth q - depth r + (depth p - depth q)) by ring.
  eapply joined_trans; eassumption.
Qed.

Lemma continues_step g u : all_ok X (g :: u) -> continues (g :: u) u.
Proof.
  intros (? & forward & _); unfold continues.
  replace (depth (g :: u) - depth u) with (span N g)
    by (unfold depth, span; cbn [path_steps]; rewrite plus_IZR; ring).
  split; [easy|]; split; [simpl; lia|]; split.
  - apply joined_arc; [destruct (curved g); lra | now apply span_nonneg].
  - specialize (cost_floor (tip N u) g forward); unfold tip, X in *; simpl in *; lra.
Qed.

Lemma continues_on_the_way q p : on_the_way q p -> all_ok X p -> continues p q.
Proof.
  destruct 1 as [u g | p | u c l l' r ?]; [apply continues_step | apply continues_refl |].
  destruct (Z.eq_dec l l') as [<- | ?]; [apply continues_refl|].
  replace l' with (l + (l' - l))%Z by ring; intros (? & free).
  destruct (needle_arcs_merge N ltac:(easy) cost_additive (reach X u) c l (l' - l)%Z r)
    as (same & sum & parts); [lia.. |].
  pose proof (continues_step (Primitive c (l' - l) 0) (Primitive c l r :: u)) as two.
  unfold continues, depth, tip in *; fold X in same, sum, parts, two |- *.
  cbn [all_ok reach path_cost path_steps steps] in *.
  rewrite same, sum, Z.add_assoc, <- Rplus_assoc; apply two; tauto.
Qed.

Lemma continues_prefix rest p : all_ok X (rest ++ p) -> continues (rest ++ p) p.
Proof.
  induction rest as [|g rest earlier]; intro free; [now apply continues_refl|].
  eapply continues_trans; [now apply continues_step | apply earlier, free].
Qed.

Theorem heuristic_is_admissible : admissible X heuristic.
Proof.
  intros q p rest way (free & short) arrived; pose proof (continues_prefix _ _ free) as prefix.
  destruct (continues_trans _ _ _ prefix (continues_on_the_way _ _ way (proj1 prefix)))
    as (? & ? & curve & ?).
  split; [split; [easy | lia]|]; pose proof (least_sound _ _ _ curve arrived).
  assert (depth (rest ++ p) <= limit).
  { apply IZR_le in short; cbn [max_steps X needle_system] in short.
    rewrite <- INR_IZR_INZ in short; unfold depth; nra. }
  unfold heuristic; destruct Rle_dec; [simpl; nra | lra].
Qed.

End Heuristic.
