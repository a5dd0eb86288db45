(** Exact arithmetic on the problem's points. *)
From Coq Require Import Reals QArith Qreals Lra.
From Bevel Require Import Vector Tame Spec.
Open Scope R_scope.

Definition qdot u v := (px u * px v + py u * py v + pz u * pz v)%Q.
Definition qscale c v := Point (c * px v) (c * py v) (c * pz v).
Definition qmix a u b v := Point (a * px u + b * px v) (a * py u + b * py v) (a * pz u + b * pz v).
Definition qcross u v :=
  Point (py u * pz v - pz u * py v) (pz u * px v - px u * pz v) (px u * py v - py u * px v).

Lemma Q2R_whole z : Q2R (z # 1) = IZR z.
Proof. unfold Q2R; simpl; field. Qed.

Lemma Q2R_inverse q : Q2R (/ q) = / q.
Proof.
  destruct (Qeq_dec q 0) as [zero|]; [|now apply Q2R_inv].
  now rewrite (Qeq_eqR (/ q) 0), (Qeq_eqR q 0), Q2R_whole, Rinv_0 by (now rewrite zero).
Qed.

Lemma Q2R_quotient p q : Q2R (p / q) = p / q.
Proof. unfold Qdiv; now rewrite Q2R_mult, Q2R_inverse. Qed.

#[export] Hint Rewrite Q2R_plus Q2R_minus Q2R_mult Q2R_opp Q2R_quotient Q2R_inverse Q2R_whole : real.

Lemma real_dot u v : Q2R (qdot u v) = dot u v.
Proof. unfold qdot; now autorewrite with real. Qed.
Lemma real_scale c v : real_point (qscale c v) = scale c v.
Proof. unfold real_point; simpl; now autorewrite with real. Qed.
Lemma real_mix a u b v : real_point (qmix a u b v) = mix a u b v.
Proof. unfold real_point; simpl; now autorewrite with real. Qed.
Lemma real_cross u v : real_point (qcross u v) = cross u v.
Proof. unfold real_point; simpl; now autorewrite with real. Qed.
Lemma real_whole x y z : real_point (Point (x # 1) (y # 1) (z # 1)) = Vector (IZR x) (IZR y) (IZR z).
Proof. unfold real_point; simpl; now autorewrite with real. Qed.

#[export] Hint Rewrite real_dot real_scale real_mix real_cross real_whole : real.

Definition qle (p q : Q) := Qle_bool p q.
Definition qlt (p q : Q) := negb (Qle_bool q p).

Lemma qle_true p q : qle p q = true -> p <= q.
Proof. intro; now apply Qle_Rle, Qle_bool_iff. Qed.

Lemma qlt_true p q : qlt p q = true -> p < q.
Proof.
  unfold qlt; intro less; apply Qlt_Rlt, Qnot_le_lt; intros more%Qle_bool_iff.
  now rewrite more in less.
Qed.

Lemma slack_positive : 0 < slack.
Proof. unfold slack, Q2R; simpl; lra. Qed.

Definition quaternion_square s := (start_w s * start_w s + qdot (start_xyz s) (start_xyz s))%Q.

Definition start_turned s v := let u := start_xyz s in
  qmix 1 v (2 / quaternion_square s) (qcross u (qmix (start_w s) v 1 (qcross u v))).

Lemma real_start s : start_axes s = Axes (start_position s)
  (start_turned s (Point 1 0 0)) (start_turned s (Point 0 1 0)) (start_turned s (Point 0 0 1)).
Proof. unfold start_turned, quaternion_square; now autorewrite with real. Qed.

(** The entry of a query that does not replan. *)
Definition own_entry s := Entry (start_position s) (start_turned s (Point 0 0 1)) 0.

Definition determinant g := qdot (step_i g) (qcross (step_j g) (step_k g)).
Definition index_row g u v := qscale (/ determinant g) (qcross u v).

Lemma real_index g p : index g p = let d := sub p (origin g) in
  Vector (dot (index_row g (step_j g) (step_k g)) d) (dot (index_row g (step_k g) (step_i g)) d)
         (dot (index_row g (step_i g) (step_j g)) d).
Proof.
  unfold index_row, determinant, index; autorewrite with real; cbv zeta.
  generalize (/ dot (step_i g) (cross (step_j g) (step_k g))) (sub p (origin g))
    (cross (step_j g) (step_k g)) (cross (step_k g) (step_i g)) (cross (step_i g) (step_j g)).
  intros; apply vector_eq; coords; ring.
Qed.
