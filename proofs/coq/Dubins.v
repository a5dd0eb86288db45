(** Lower bounds on the length of any curve of bounded curvature from a pose into a ball. *)
From Coq Require Import Reals Lra Psatz.
From Coquelicot Require Import Coquelicot.
From Bevel Require Import Arc Tame Trumpet Follow.
Open Scope R_scope.

(** Some curve of length [l], and of curvature at most [k], leads from [x] to [y]. *)
Definition joined k x y l := 0 <= l /\ exists p t, tame k p t /\
  p 0 = position x /\ t 0 = tangent x /\ p l = position y /\ t l = tangent y.

Lemma joined_bend k x c l : 0 <= c <= k -> 0 <= l -> joined k x (move x (bend c l)) l.
Proof.
  intros range ?; split; [easy|]; do 2 eexists; split; [apply (bend_is_tame k x c range)|].
  now destruct (bend_zero x c).
Qed.

Lemma joined_arc k x r c l : 0 <= c <= k -> 0 <= l -> joined k x (move x (arc r c l)) l.
Proof.
  intros; unfold arc, joined; rewrite <- move_assoc; destruct (spin_keeps x r) as (<- & <-).
  now apply joined_bend.
Qed.

Lemma joined_refl k x : 0 <= k -> joined k x x 0.
Proof.
  intro; pose proof (joined_bend k x 0 0 ltac:(lra) ltac:(lra)) as stay; unfold joined in stay.
  now rewrite (proj1 (bend_zero x 0)), (proj2 (bend_zero x 0)) in stay.
Qed.

Lemma joined_trans k x y z l l' : joined k x y l -> joined k y z l' -> joined k x z (l + l').
Proof.
  intros (? & p & t & ? & ? & ? & ? & ?) (? & p' & t' & ? & ? & ? & ? & ?); split; [lra|].
  exists (splice l p p'), (splice l t t'); split; [apply splice_is_tame; congruence|].
  unfold splice; replace (l + l' - l) with l' by ring; do 2 destruct Rle_dec; try easy.
  replace l' with 0 in * by lra; rewrite Rplus_0_r; repeat split; congruence.
Qed.

(** A curve that starts at an angle [a] to [e] gains along [e] no faster than the arc that turns
    toward [e] at full curvature. *)
Lemma gain_while_turning k p t e u : 0 < k -> tame k p t -> dot e e = 1 ->
  let a := ang (t 0) e in 0 <= u -> k * u <= a ->
  dot e (p u) - dot e (p 0) <= (sin a - sin (a - k * u)) / k.
Proof.
  intros ? smooth unit a ? ?; pose proof (is_unit _ _ _ smooth) as one.
  enough (gained : sin (a - k * u) / k - sin (a - k * 0) / k
                   <= dot (scale (-1) e) (p u) - dot (scale (-1) e) (p 0))
    by (replace (a - k * 0) with a in gained by ring; coords; lra).
  apply (moves _ _ _ smooth _ (fun x => sin (a - k * x) / k) (fun x => - cos (a - k * x))); auto.
  - intro; auto_derive; [easy | unfold Rminus; field; lra].
  - intros x ?; pose proof (acos_bound (dot (t x) e)) as range; fold (ang (t x) e) in range.
    assert (a <= k * (x - 0) + ang (t x) e)
      by (apply (ang_via (t x)); auto; [apply smooth|]; lra).
    assert (slower : cos (ang (t x) e) <= cos (a - k * x)) by (apply cos_decr_1; nra).
    unfold ang in slower; rewrite cos_acos in slower by auto using unit_dot; coords; lra.
Qed.

Section Ball.
Variables (k : R) (centre : vector) (tolerance : R).
Hypothesis bends : 0 < k.

Definition never_too_long (least : pose -> R) := forall x y l,
  joined k x y l -> distance (position y) centre <= tolerance -> least x <= l.

Definition straight_length x := Rmax 0 (distance (position x) centre - tolerance).

(** Turn toward the unit vector [e], then go straight to the ball's nearest tangent plane at right
    angles to [e]. If [e] is the last heading of the Dubins path, and that path has a straight
    part, this is the Dubins length. It is a lower bound for every [e]. *)
Definition length_toward e x :=
  let a := ang (tangent x) e in
  let straight := dot e (sub centre (position x)) - tolerance - sin a / k in
  if Rlt_dec 0 straight then a / k + straight else 0.

Definition dubins_length (aim : pose -> vector) x :=
  Rmax (straight_length x) (length_toward (aim x) x).

Lemma straight_is_never_too_long : never_too_long straight_length.
Proof.
  intros x y l (? & p & t & smooth & first & _ & last & _) ?; apply Rmax_lub; [easy|].
  pose proof (chord_le k p t 0 l smooth ltac:(easy)) as chord; rewrite first, last in chord.
  pose proof (distance_triangle (position x) (position y) centre) as triangle.
  rewrite (distance_sym _ (position y)) in triangle; unfold distance in *; lra.
Qed.

Lemma toward_is_never_too_long e : dot e e = 1 -> never_too_long (length_toward e).
Proof.
  intros unit x y l (? & p & t & smooth & first & heading & last & _) inside.
  unfold length_toward; rewrite <- first, <- heading, dot_difference; rewrite <- last in inside.
  pose proof (fun u => gain_while_turning k p t e u bends smooth unit) as turning.
  pose proof (acos_bound (dot (t 0) e)) as range; fold (ang (t 0) e) in range.
  set (a := ang (t 0) e) in *; cbv zeta in *; destruct Rlt_dec; [|easy].
  assert (along : forall u v, dot e u - dot e v <= norm (sub u v)).
  { intros; pose proof (dot_le e (sub u v)) as most.
    rewrite (unit_norm e unit), dot_difference in most; lra. }
  rewrite distance_sym in inside; pose proof (along centre (p l)); unfold distance in inside.
  destruct (Rle_dec (k * l) a).
  - specialize (turning l ltac:(easy) ltac:(easy)).
    assert (0 <= sin (a - k * l) / k) by (apply Rdiv_le_0_compat; [apply sin_ge_0; nra | easy]).
    lra.
  - assert (whole : k * (a / k) = a) by (field; lra).
    specialize (turning (a / k) ltac:(nra) ltac:(lra)).
    replace (a - k * (a / k)) with 0 in turning by lra; rewrite sin_0 in turning.
    pose proof (along (p l) (p (a / k))); pose proof (chord_le k p t (a / k) l smooth ltac:(nra)).
    lra.
Qed.

Theorem dubins_is_never_too_long aim :
  (forall x, dot (aim x) (aim x) = 1) -> never_too_long (dubins_length aim).
Proof.
  intros unit x y l way inside; apply Rmax_lub.
  - now apply (straight_is_never_too_long x y).
  - now apply (toward_is_never_too_long (aim x) (unit x) x y).
Qed.

End Ball.
