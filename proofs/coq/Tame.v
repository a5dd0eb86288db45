(** Curves of bounded curvature, here called tame, and the proof that every plan of arcs is one.
    The definition takes no derivative of the curve, so the joints between arcs need no care. *)
From Coq Require Import Reals Lra Psatz List.
From Coquelicot Require Import Coquelicot.
From Bevel Require Import Arc.
Import ListNotations.
Open Scope R_scope.

Definition scale c v := Vector (c * vx v) (c * vy v) (c * vz v).
Definition cross u v := Vector (vy u * vz v - vz u * vy v) (vz u * vx v - vx u * vz v)
                               (vx u * vy v - vy u * vx v).
Ltac coords := unfold dot, cross, scale, sub, add in *; cbn [vx vy vz] in *.

(** The angle between two unit vectors. *)
Definition ang u v := acos (dot u v).

Lemma dot_le u v : - (norm u * norm v) <= dot u v <= norm u * norm v.
Proof. pose proof (cauchy_schwarz u v); split_Rabs; lra. Qed.

Lemma unit_norm u : dot u u = 1 -> norm u = 1.
Proof. unfold norm; intros ->; apply sqrt_1. Qed.

Lemma unit_dot u v : dot u u = 1 -> dot v v = 1 -> -1 <= dot u v <= 1.
Proof. intros a%unit_norm b%unit_norm; pose proof (dot_le u v) as H; rewrite a, b in H; lra. Qed.

(** The part of [v] at right angles to the unit vector [t]. *)
Definition across t v := sub v (scale (dot t v) t).

Lemma across_dot t u v : dot t t = 1 -> dot (across t u) (across t v) = dot u v - dot t u * dot t v.
Proof.
  intro H; transitivity (dot u v - dot t u * dot t v * (2 - dot t t)); [|rewrite H; ring].
  unfold across; coords; ring.
Qed.

Lemma across_sin t v : dot t t = 1 -> dot v v = 1 -> norm (across t v) = sin (ang t v).
Proof.
  intros a b; unfold ang, norm; rewrite sin_acos, across_dot, b by auto using unit_dot; easy.
Qed.

Lemma ang_sym u v : ang u v = ang v u.
Proof. unfold ang; f_equal; coords; ring. Qed.

Lemma ang_triangle u v w : dot u u = 1 -> dot v v = 1 -> dot w w = 1 -> ang u w <= ang u v + ang v w.
Proof.
  intros a b c; rewrite (ang_sym u v).
  pose proof (acos_bound (dot u w)); pose proof (acos_bound (dot v u)); pose proof (acos_bound (dot v w)).
  destruct (Rle_dec PI (ang v u + ang v w)); [unfold ang in *; lra|].
  apply cos_decr_0; try (unfold ang in *; lra).
  rewrite cos_plus, <- !across_sin by easy; unfold ang; rewrite !cos_acos by auto using unit_dot.
  pose proof (dot_le (across v u) (across v w)) as D; rewrite across_dot in D by easy; lra.
Qed.

(** [p s] is the point and [t s] the unit tangent after a length [s]. The tangent turns by at most [k]
    for each millimetre. [moves] says that [p] is the integral of [t]: along any vector [e], the
    curve gains at least the integral of any lower bound [f] on its speed. *)
Record tame k (p t : R -> vector) : Prop := {
  is_unit : forall s, dot (t s) (t s) = 1;
  turns : forall s u, s <= u -> ang (t s) (t u) <= k * (u - s);
  moves : forall e (F f : R -> R) s u, s <= u -> (forall x, is_derive F x (f x)) ->
    (forall x, s <= x <= u -> f x <= dot e (t x)) -> F u - F s <= dot e (p u) - dot e (p s) }.

Lemma compare (F f G g : R -> R) s u : s <= u ->
  (forall x, is_derive F x (f x)) -> (forall x, is_derive G x (g x)) ->
  (forall x, s <= x <= u -> f x <= g x) -> F u - F s <= G u - G s.
Proof.
  intros [lt | ->] dF dG le; [|lra].
  destruct (MVT_cor2 (fun x => G x - F x) (fun x => g x - f x) s u lt) as (c & E & ?).
  - intros; apply is_derive_Reals, (is_derive_minus G F); auto.
  - specialize (le c ltac:(lra)); nra.
Qed.

Definition ez := Vector 0 0 1.
Definition tangent x := rotate (frame x) ez.

Lemma rotate_dot q u v : dot (rotate q u) (rotate q v) = dot u v.
Proof.
  transitivity (square q * square q * dot u v); [unfold dot, square; simpl; ring|].
  rewrite square_one; ring.
Qed.

Lemma tangent_flat x a b h : tangent (move x (flat a b h)) = rotate (frame x) (Vector (sin h) 0 (cos h)).
Proof.
  unfold tangent, move, flat; cbn [frame]; rewrite rotate_product; f_equal.
  destruct (double_half h) as (-> & ->); apply vector_eq; simpl; ring.
Qed.

Lemma tangent_bend x c s :
  tangent (move x (bend c s)) = rotate (frame x) (Vector (sin (c * s)) 0 (cos (c * s))).
Proof. unfold bend; destruct Req_EM_T as [-> | ?]; now rewrite tangent_flat, ?Rmult_0_l. Qed.

Lemma dot_rotate e q a b : dot e (rotate q (Vector a 0 b)) =
  a * dot e (rotate q (Vector 1 0 0)) + b * dot e (rotate q ez).
Proof. unfold dot; simpl; ring. Qed.

Lemma dot_add e u v : dot e (add u v) = dot e u + dot e v.
Proof. coords; ring. Qed.

Lemma dot_flat e x a b h : dot e (position (move x (flat a b h))) =
  dot e (position x) + (a * dot e (rotate (frame x) (Vector 1 0 0)) + b * dot e (rotate (frame x) ez)).
Proof. cbn [move flat position]; now rewrite dot_add, dot_rotate. Qed.

Lemma bend_is_tame k x c : 0 <= c <= k ->
  tame k (fun s => position (move x (bend c s))) (fun s => tangent (move x (bend c s))).
Proof.
  intro range; split.
  - intro; unfold tangent; rewrite rotate_dot; unfold dot; simpl; ring.
  - intros s u ?; unfold ang; rewrite !tangent_bend, rotate_dot.
    replace (dot _ _) with (cos (c * u - c * s)) by (rewrite cos_minus; coords; ring).
    destruct (Rle_dec (c * u - c * s) PI); [rewrite acos_cos; nra|].
    pose proof (acos_bound (cos (c * u - c * s))); nra.
  - intros e F f s u le dF below.
    apply (compare F f (fun s => dot e (position (move x (bend c s))))
                       (fun s => dot e (tangent (move x (bend c s))))); auto.
    intro y; rewrite tangent_bend, dot_rotate; unfold bend; destruct Req_EM_T as [-> | ?];
      (eapply is_derive_ext; [intro; symmetry; apply dot_flat|]);
      generalize (dot e (position x)) (dot e (rotate (frame x) (Vector 1 0 0))) (dot e (rotate (frame x) ez));
      intros; auto_derive; auto; rewrite ?Rmult_0_l, ?sin_0, ?cos_0; now field.
Qed.

Lemma tame_ext k p t p' t' : (forall s, p s = p' s) -> (forall s, t s = t' s) -> tame k p t -> tame k p' t'.
Proof.
  intros P T [a b c]; split; intros; rewrite <- ?P, <- ?T; auto.
  eapply c; eauto; intros; rewrite T; auto.
Qed.

Definition splice {A} l (f g : R -> A) s := if Rle_dec s l then f s else g (s - l).

Lemma splice_is_tame k l p t p' t' : tame k p t -> tame k p' t' -> p l = p' 0 -> t l = t' 0 ->
  tame k (splice l p p') (splice l t t').
Proof.
  intros [a b c] [a' b' c'] P T; split; unfold splice.
  - intro; now destruct Rle_dec.
  - intros s u ?; do 2 destruct Rle_dec; try lra; auto.
    + eapply Rle_trans; [apply (ang_triangle _ (t l)); auto|].
      specialize (b s l); specialize (b' 0 (u - l)); rewrite <- T in b'; lra.
    + specialize (b' (s - l) (u - l)); lra.
  - intros e F f s u le dF below.
    assert (early : forall v, s <= v <= u -> v <= l -> F v - F s <= dot e (p v) - dot e (p s)).
    { intros; apply (c e F f); try easy; intros y ?; specialize (below y); destruct Rle_dec; lra. }
    assert (late : forall v, s <= v <= u -> l <= v -> F u - F v <= dot e (p' (u - l)) - dot e (p' (v - l))).
    { intros v ? ?; replace (F u - F v) with (F (u - l + l) - F (v - l + l)) by (f_equal; f_equal; ring).
      apply (c' e (fun y => F (y + l)) (fun y => f (y + l))); [lra | |].
      - intro y; auto_derive; [eexists; apply dF|]; rewrite Rmult_1_l; apply is_derive_unique, dF.
      - intros y ?; specialize (below (y + l) ltac:(lra)); destruct Rle_dec.
        + replace y with 0 in * by lra; now rewrite <- T, Rplus_0_l in *.
        + now replace (y + l - l) with y in below by ring. }
    clear below; do 2 destruct Rle_dec; try lra; [apply early; lra | | apply late; lra].
    specialize (early l); specialize (late l); replace (l - l) with 0 in late by ring; rewrite <- P in late; lra.
Qed.

Record move_arc := { roll : R; curv : R; len : R }.

(** The tip after [s] mm. Past the plan's end it goes straight on. *)
Fixpoint tip x (plan : list move_arc) : R -> pose :=
  match plan with
  | [] => fun s => move x (bend 0 s)
  | a :: rest => splice (len a) (fun s => move x (arc (roll a) (curv a) s))
                        (tip (move x (arc (roll a) (curv a) (len a))) rest)
  end.

Lemma bend_zero x c : position (move x (bend c 0)) = position x /\ tangent (move x (bend c 0)) = tangent x.
Proof.
  split; [|now rewrite tangent_bend, Rmult_0_r, sin_0, cos_0].
  unfold bend; destruct Req_EM_T; rewrite ?Rmult_0_r, ?sin_0, ?cos_0; apply vector_eq; simpl; now field.
Qed.

Lemma spin_keeps x r : position (move x (spin r)) = position x /\ tangent (move x (spin r)) = tangent x.
Proof.
  split; [apply vector_eq; simpl; ring|].
  unfold tangent, move; cbn [frame spin]; rewrite rotate_product; f_equal.
  pose proof (unit_circle (r / 2)); apply vector_eq; simpl; lra.
Qed.

Definition gentle k := List.Forall (fun a => 0 <= curv a <= k /\ 0 <= len a).

Lemma tip_zero k x plan : gentle k plan ->
  position (tip x plan 0) = position x /\ tangent (tip x plan 0) = tangent x.
Proof.
  destruct 1 as [|a ? (_ & ?) _]; [apply bend_zero|]; cbn [tip]; unfold splice; destruct Rle_dec; [|lra].
  unfold arc; rewrite <- move_assoc; destruct (bend_zero (move x (spin (roll a))) (curv a)) as (-> & ->).
  apply spin_keeps.
Qed.

Theorem plans_are_tame k plan : 0 <= k -> gentle k plan -> forall x,
  tame k (fun s => position (tip x plan s)) (fun s => tangent (tip x plan s)).
Proof.
  intros ?; induction 1 as [|a rest (? & ?) ok later]; intro x; [apply bend_is_tame; lra|].
  set (y := move x (arc (roll a) (curv a) (len a))); destruct (tip_zero k y rest ok) as (P & T).
  eapply tame_ext;
    [| | apply (splice_is_tame k (len a) _ _ _ _ (bend_is_tame k (move x (spin (roll a))) (curv a) ltac:(easy)) (later y))];
    cbv beta; try (intro; cbn [tip]; unfold splice; destruct Rle_dec); rewrite ?P, ?T, ?move_assoc; reflexivity.
Qed.

(** The same curve, run backward. *)
Lemma reversed k p t : tame k p t -> tame k (fun s => p (- s)) (fun s => scale (-1) (t (- s))).
Proof.
  intros [a b c]; split.
  - intro s; specialize (a (- s)); coords; lra.
  - intros s u ?; specialize (b (- u) (- s)); unfold ang in *.
    replace (dot (scale _ _) _) with (dot (t (- u)) (t (- s))) by (coords; ring); lra.
  - intros e F f s u ? dF below.
    enough (E : - F (- - s) - - F (- - u) <= dot (scale (-1) e) (p (- s)) - dot (scale (-1) e) (p (- u)))
      by (rewrite !Ropp_involutive in E; coords; lra).
    apply (c _ (fun y => - F (- y)) (fun y => f (- y))); [lra | |].
    + intro y; auto_derive; [eexists; apply dF|].
      replace (Derive _ _) with (f (- y)) by (symmetry; apply is_derive_unique, dF); ring.
    + intros y ?; specialize (below (- y) ltac:(lra)); rewrite Ropp_involutive in below; coords; lra.
Qed.
