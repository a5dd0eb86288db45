(** Enclosures of the motion along a circle, and so of sines, cosines and pi. No series is summed:
    a crude bound is tight on a very short arc, and the double-angle formulas do the rest. The
    lengths on the way, each half of the last, are the ones that bisection needs. *)
From Coq Require Import Reals QArith Qreals ZArith Lra Psatz.
From Coquelicot Require Import Coquelicot.
From Bevel Require Import Arc Tame Spec Fixed.
Open Scope R_scope.

Lemma cos_aside c s : cos (c * s) = 1 - c * aside c s.
Proof. unfold aside; destruct Req_EM_T as [->|]; [rewrite Rmult_0_l, cos_0|]; now field. Qed.

Lemma sin_ahead c s : sin (c * s) = c * ahead c s.
Proof. unfold ahead; destruct Req_EM_T as [->|]; [rewrite Rmult_0_l, sin_0|]; now field. Qed.

Lemma aside_double c s : aside c s = c * 2 * (ahead c (s / 2) * ahead c (s / 2)).
Proof.
  unfold aside, ahead; destruct Req_EM_T as [->|]; [ring|].
  replace (c * s) with (2 * (c * (s / 2))) by lra; rewrite cos_2a_sin; now field.
Qed.

Lemma ahead_double c s : ahead c s = 2 * ahead c (s / 2) * cos (c * (s / 2)).
Proof.
  unfold ahead; destruct Req_EM_T as [->|]; [rewrite Rmult_0_l, cos_0; lra|].
  replace (c * s) with (2 * (c * (s / 2))) by lra; rewrite sin_2a; now field.
Qed.

Lemma ahead_bounds c s : 0 <= s -> s - c * s * (c * s) * s <= ahead c s <= s.
Proof.
  intro forward; unfold ahead; destruct Req_EM_T as [->|]; [lra|].
  assert (slope : forall x, is_derive (fun x => sin (c * x) / c) x (cos (c * x)))
    by (intro; auto_derive; [easy | now field]).
  assert (low : s - c * s * (c * s) * s - (0 - c * 0 * (c * 0) * 0) <= sin (c * s) / c - sin (c * 0) / c).
  { apply (Tame.compare (fun x => x - c * x * (c * x) * x) (fun x => 1 - 3 * (c * x * (c * x))) _ _ 0 s) with (3 := slope);
      [easy | intro; auto_derive; [easy | ring] |].
    intros x _; pose proof (cos_lower (c * x)); pose proof (Rle_0_sqr (c * x)); unfold Rsqr in *; lra. }
  assert (high : sin (c * s) / c - sin (c * 0) / c <= s - 0).
  { apply (Tame.compare _ _ (fun x => x) (fun _ => 1) 0 s forward slope);
      [intro; auto_derive; [easy | ring] | intros; apply COS_bound]. }
  (rewrite !Rmult_0_r, sin_0 in low); (rewrite Rmult_0_r, sin_0 in high); clear slope; split; lra.
Qed.

Record motion := Motion { m_aside : interval; m_ahead : interval; m_cos : interval; m_sin : interval }.

(** A length, the motion over all of it, and the motion over any first part of it. *)
Record rung := Rung { span : interval; all_of : motion; part_of : motion }.
Inductive ladder := Last (r : rung) | More (r : rung) (halves : ladder).
Definition top L := match L with Last r | More r _ => r end.

Section Trig.
Context {prec : precision}.

Definition moves_by M c s := has (m_aside M) (aside c s) /\ has (m_ahead M) (ahead c s) /\
  has (m_cos M) (cos (c * s)) /\ has (m_sin M) (sin (c * s)).

Definition motion_of C Half Ahead :=
  let Aside := imul (imul C (whole 2)) (imul Half Half) in
  Motion Aside Ahead (isub (whole 1) (imul C Aside)) (imul C Ahead).

Lemma motion_of_moves C Half Ahead c s :
  has C c -> has Half (ahead c (s / 2)) -> has Ahead (ahead c s) -> moves_by (motion_of C Half Ahead) c s.
Proof.
  intros; unfold moves_by; rewrite cos_aside, sin_ahead, aside_double.
  cbn [motion_of m_aside m_ahead m_cos m_sin]; split; [|split; [|split]]; enclose.
Qed.

Definition crude_ahead C S := let T := imul C S in hull (isub S (imul (imul T T) S)) S.
Definition crude C S := motion_of C (crude_ahead C (ihalf S)) (crude_ahead C S).
Definition doubled C M := motion_of C (m_ahead M) (imul (imul (whole 2) (m_ahead M)) (m_cos M)).

Lemma crude_moves C S c s : has C c -> has S s -> 0 <= s -> moves_by (crude C S) c s.
Proof.
  assert (ahead_ok : forall S s, has C c -> has S s -> 0 <= s -> has (crude_ahead C S) (ahead c s)).
  { clear; intros; apply hull_has with (s - c * s * (c * s) * s) s; [enclose.. | left; now apply ahead_bounds]. }
  intros; apply motion_of_moves; [easy|..]; apply ahead_ok; try enclose; lra.
Qed.

Lemma doubled_moves C M c s : has C c -> moves_by M c (s / 2) -> moves_by (doubled C M) c s.
Proof. intros ? (_ & ? & ? & _); apply motion_of_moves; [| |rewrite ahead_double]; enclose. Qed.

Definition fits r c h := 0 <= h /\ has (span r) h /\ moves_by (all_of r) c h /\
  forall u, 0 <= u <= h -> moves_by (part_of r) c u.

Fixpoint climbs L c h := fits (top L) c h /\ match L with Last _ => True | More _ L' => climbs L' c (h / 2) end.

Lemma climbs_top L c h : climbs L c h -> fits (top L) c h.
Proof. now destruct L; intros []. Qed.

Fixpoint ladder_of (depth : nat) C H :=
  let part := crude C (hull (whole 0) H) in
  match depth with
  | O => Last (Rung H (crude C H) part)
  | S less => let halves := ladder_of less C (ihalf H) in
              More (Rung H (doubled C (all_of (top halves))) part) halves
  end.

Lemma ladder_climbs depth C c : has C c -> forall H h, has H h -> 0 <= h -> climbs (ladder_of depth C H) c h.
Proof.
  intro; assert (part : forall H h u, has H h -> 0 <= u <= h -> moves_by (crude C (hull (whole 0) H)) c u).
  { intros; apply crude_moves; [easy | apply hull_has with 0 h; [enclose.. | now left] | lra]. }
  induction depth as [|less halves]; intros S h ? ?; cbn [ladder_of climbs top]; unfold fits; cbn [span all_of part_of].
  - split; [|exact I]; do 2 (split; [assumption|]); split; [now apply crude_moves | intro; now apply part].
  - specialize (halves (ihalf S) (h / 2) ltac:(enclose) ltac:(lra)).
    destruct (climbs_top _ _ _ halves) as (_ & _ & ? & _).
    split; [|exact halves]; do 2 (split; [assumption|]); split; [now apply doubled_moves | intro; now apply part].
Qed.

Definition turning depth X := all_of (top (ladder_of depth X (whole 1))).

Lemma turning_has depth X x : has X x ->
  has (m_cos (turning depth X)) (cos x) /\ has (m_sin (turning depth X)) (sin x).
Proof.
  intro inside; destruct (climbs_top _ _ _ (ladder_climbs depth X x inside _ 1 (whole_has 1) Rle_0_1))
    as (_ & _ & (_ & _ & trig) & _); now rewrite Rmult_1_r in trig.
Qed.

End Trig.

Definition pi_below : Q := 3141592653589793238462643383 # 1000000000000000000000000000.
Definition pi_above : Q := 3141592653589793238462643384 # 1000000000000000000000000000.

(** The sine changes sign between the two. *)
Lemma pi_between : pi_below <= PI <= pi_above.
Proof.
  set (p := Precision 160).
  assert (0 < sin pi_below).
  { eapply (@ilt_true p); [| apply whole_has | apply (turning_has 52), of_Q_has]; now vm_compute. }
  assert (sin pi_above < 0).
  { eapply (@ilt_true p); [| apply (turning_has 52), of_Q_has | apply whole_has]; now vm_compute. }
  assert (pi_below < 4 /\ 0 < pi_above) by (unfold Q2R; simpl; lra).
  pose proof PI2_3_2; pose proof (sin_le_0 pi_below); pose proof (sin_ge_0 pi_above); lra.
Qed.

Definition iradians {prec : precision} (degrees : Q) :=
  imul (imul (of_Q degrees) (hull (of_Q pi_below) (of_Q pi_above))) (of_Q (1 # 180)).

Lemma iradians_has {prec : precision} degrees : has (iradians degrees) (radians degrees).
Proof.
  unfold radians, Rdiv; replace (/ 180) with (Q2R (1 # 180)) by (unfold Q2R; simpl; lra).
  repeat apply imul_has; try enclose; apply hull_has with pi_below pi_above; [enclose.. | left; apply pi_between].
Qed.

#[export] Hint Resolve iradians_has : enclose.
