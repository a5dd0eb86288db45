(** Costs that are integrals of a Lipschitz density along the needle's path. *)
From Coq Require Import Reals Lra Psatz.
From Coquelicot Require Import Coquelicot.
From Bevel Require Import Tame Trumpet Needle.
Open Scope R_scope.

Lemma along_tame N y g : 0 <= curvature N ->
  tame (curvature N) (fun s => position (move y (along N g s)))
                     (fun s => tangent (move y (along N g s))).
Proof.
  intro; eapply tame_ext;
    [| | apply (bend_is_tame (curvature N) (move y (spin (IZR (roll g) * roll_step N)))
                             (if curved g then curvature N else 0))];
    try (intro; cbv beta; now rewrite move_assoc); destruct (curved g); lra.
Qed.

Definition lipschitz_density (density : vector -> R) L_c :=
  0 <= L_c /\ forall u v, density u <= density v + L_c * distance u v.

Definition costs_integrate N (density : vector -> R) := forall y g,
  arc_cost N y g = RInt (fun s => density (position (move y (along N g s)))) 0 (span N g).

Section Integral.
Context {density : vector -> R} {L_c : R}.
Hypothesis regular : lipschitz_density density L_c.

Lemma integrable {k p t} : tame k p t -> forall a b, ex_RInt (fun s => density (p s)) a b.
Proof.
  intros smooth a b; destruct regular as (? & slope).
  apply (@ex_RInt_continuous R_CompleteNormedModule); intros z _; apply continuity_pt_filterlim.
  intros eps ?; exists (eps / (L_c + 1)); split; [apply Rdiv_lt_0_compat; lra|].
  intros y (_ & near); simpl in *; unfold R_dist in *.
  assert (distance (p y) (p z) <= Rabs (y - z)).
  { destruct (Rle_dec z y); [|rewrite distance_sym];
      (eapply Rle_trans; [apply (chord_le k p t); [easy | lra] | split_Rabs; lra]). }
  pose proof (slope (p y) (p z)); pose proof (slope (p z) (p y)) as back.
  rewrite distance_sym in back; apply Rlt_div_r in near; [|lra].
  pose proof (Rabs_pos (y - z)); apply Rabs_def1; nra.
Qed.

Lemma shifted {k p t} : tame k p t -> forall a l,
  is_RInt (fun s => density (p (a + s))) 0 l (RInt (fun s => density (p s)) a (a + l)).
Proof.
  intros smooth a l; eapply is_RInt_ext; [|apply (is_RInt_comp_lin (fun s => density (p s)) 1 a)].
  - intros; unfold scal; simpl; unfold mult; simpl; now rewrite !Rmult_1_l, Rplus_comm.
  - replace (1 * 0 + a) with a by ring; replace (1 * l + a) with (a + l) by ring.
    apply (@RInt_correct R_CompleteNormedModule), (integrable smooth).
Qed.

Lemma integral_splits {k p t} : tame k p t -> forall a b c,
  RInt (fun s => density (p s)) a c =
  RInt (fun s => density (p s)) a b + RInt (fun s => density (p s)) b c :> R.
Proof. intros smooth a b c; now rewrite <- (RInt_Chasles _ a b c) by apply (integrable smooth). Qed.

Lemma integral_floor {k p t} : tame k p t -> forall floor a b, (forall u, floor <= density u) ->
  a <= b -> floor * (b - a) <= RInt (fun s => density (p s)) a b.
Proof.
  intros smooth floor a b above ?; rewrite Rmult_comm.
  apply (is_RInt_le (fun _ => floor) (fun s => density (p s)) a b); auto.
  - apply (@is_RInt_const R_NormedModule).
  - apply (@RInt_correct R_CompleteNormedModule), (integrable smooth).
Qed.

Lemma integrals_add_up N : 0 <= curvature N -> costs_integrate N density -> cost_adds_up N.
Proof.
  intros bends integral y c a b r _ _; rewrite !integral, span_split.
  pose proof (along_tame N y (Primitive c (a + b) r) bends) as smooth.
  rewrite (integral_splits smooth 0 (span N (Primitive c a r))).
  apply (f_equal2 Rplus); [reflexivity|]; symmetry; apply is_RInt_unique.
  eapply is_RInt_ext; [|apply (shifted smooth)]; intros; cbv beta; now rewrite along_split.
Qed.

End Integral.
