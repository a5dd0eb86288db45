(** Proofs that no plan exists which need no search: the start already breaks a rule, or no plan
    could end at any point of a goal. They hold for loops too, and use the turn limit. *)
From Coq Require Import Reals QArith Qreals ZArith Lra Psatz List Bool.
From Bevel Require Import Vector Tame Trumpet Spec Curve Rational Fixed Trig Track Voxels Valid Witness.
Open Scope R_scope.

Definition direction v := scale (/ norm v) v.

Lemma direction_unit v : 0 < norm v -> dot (direction v) (direction v) = 1.
Proof.
  intro; transitivity (dot v v / (norm v * norm v)); [|rewrite <- norm_square; field; lra].
  unfold direction; generalize dependent (norm v); intros; coords; field; lra.
Qed.

Lemma direction_dot v t : dot v t / norm v = dot (direction v) t.
Proof. unfold direction; generalize (norm v); intro; coords; lra. Qed.

Lemma within_cosine e t a : 0 < norm e -> dot t t = 1 -> acos (dot e t / norm e) <= a <= PI ->
  cos a * norm e <= dot e t.
Proof.
  intros long one range; pose proof (acos_bound (dot e t / norm e)).
  pose proof (unit_dot _ _ (direction_unit e long) one) as bounded; rewrite <- direction_dot in bounded.
  replace (dot e t) with (dot e t / norm e * norm e) by (field; lra); apply Rmult_le_compat_r; [lra|].
  rewrite <- (cos_acos _ bounded); apply cos_decr_1; lra.
Qed.

Lemma cones_meet e d t a b : 0 < norm e -> 0 < norm d -> dot t t = 1 ->
  acos (dot e t / norm e) <= a -> acos (dot d t / norm d) <= b -> a + b <= PI ->
  cos (a + b) * norm e * norm d <= dot e d.
Proof.
  intros long wide one; rewrite !direction_dot; intros first second ?.
  pose proof (ang_triangle _ t _ (direction_unit e long) one (direction_unit d wide)) as sum.
  rewrite (ang_sym t) in sum; unfold ang in sum; rewrite <- (direction_dot e (direction d)) in sum.
  replace (dot e d) with (dot e (direction d) * norm d)
    by (unfold direction; generalize dependent (norm d); intros; coords; field; lra).
  apply Rmult_le_compat_r; [lra|]; apply within_cosine; [assumption | now apply direction_unit | lra].
Qed.

Section Blocked.
Context {prec : precision}.

(** [near] proposes an obstacle that covers a point. Nothing is assumed of it. *)
Variables (depth splits : nat) (near : point -> option witness) (P : problem).

Definition halfway X := ((lo X + hi X) / 2)%Z.

Definition forbids := let balls := voxel_balls P in fun B =>
  let found :=
    match near (Point (fixed_Q (halfway (bx B))) (fixed_Q (halfway (by_ B))) (fixed_Q (halfway (bz B)))) with
    | Some (OfVoxel number i j k) =>
        match nth_error balls (Z.to_nat number) with Some ball => ball (i, j, k) | None => None end
    | Some (OfShape number first moves) => shape_ball P number first moves
    | None => None
    end in
  match found with Some (Centre, Radius) => ilt (bnorm (bsub B Centre)) Radius | None => false end.

Lemma forbids_true B p : holds B p -> forbids B = true -> ~ free slack P p.
Proof.
  unfold forbids; cbv zeta; set (found := match near _ with Some _ => _ | None => _ end).
  assert (sound : forall ball, found = Some ball -> excluded P ball).
  { unfold found; destruct near as [[number i j k | number first moves]|]; [|apply shape_ball_excluded | discriminate].
    destruct nth_error eqn:listed; [|discriminate]; intro; eapply voxel_balls_excluded, nth_error_In, listed. }
  destruct found as [(Centre, Radius)|]; [|discriminate].
  destruct (sound _ eq_refl) as (centre & radius & ? & ? & off); cbn [fst snd] in *; intros ? covered ?%off.
  apply ilt_true with (x := distance p centre) (y := radius) in covered; [lra | unfold distance; enclose..].
Qed.

(** Halves a box across each axis in turn, until every part has passed the test. *)
Fixpoint all_over (test : box -> bool) (n : nat) (axis : nat) B :=
  test B ||
  match n with
  | O => false
  | S n =>
    let both X (with_ : interval -> box) next :=
      all_over test n next (with_ (Interval (lo X) (halfway X))) &&
      all_over test n next (with_ (Interval (halfway X) (hi X))) in
    match axis with
    | 0 => both (bx B) (fun X => Box X (by_ B) (bz B)) 1
    | 1 => both (by_ B) (fun X => Box (bx B) X (bz B)) 2
    | _ => both (bz B) (fun X => Box (bx B) (by_ B) X) 0
    end%nat
  end.

Lemma all_over_finds test p n : forall axis B, holds B p -> all_over test n axis B = true ->
  exists Part, holds Part p /\ test Part = true.
Proof.
  assert (halves : forall X x, has X x -> has (Interval (lo X) (halfway X)) x \/ has (Interval (halfway X) (hi X)) x)
    by (unfold has; cbn [lo hi]; intros; lra).
  induction n as [|n deeper]; intros axis B inside [here | parts]%orb_prop; try discriminate; try (now exists B).
  destruct inside as (x & y & z); destruct axis as [|[|]]; apply andb_prop in parts as (first & second);
    [destruct (halves _ _ x) | destruct (halves _ _ y) | destruct (halves _ _ z)];
    solve [apply deeper with (2 := first); split; [|split]; assumption
          | apply deeper with (2 := second); split; [|split]; assumption].
Qed.

Definition opening degrees := iadd (iradians degrees) (of_Q slack).
Definition Entry_axis := of_point (entry_direction (entered P)).
Definition Length_left := isub (iadd (of_Q (max_length P)) (of_Q slack)) (of_Q (inserted (entered P))).

(** The least that a direction within [Angle] of the entry's has along that. *)
Definition least_along Angle := imul (m_cos (turning depth Angle)) (bnorm Entry_axis).
Definition is_cone Angle := ile Angle (iradians 180).

Definition start_turned_away := let Angle := opening (max_turn_deg P) in
  is_cone Angle && ilt (bdot Entry_axis (i_z (istart P))) (least_along Angle).

Definition aimed_away c :=
  let Angle := iadd (opening (max_turn_deg P)) (opening (half_angle_deg c)) in let Axis := of_point (cone_axis c) in
  is_cone Angle && ilt (bdot Entry_axis Axis) (imul (least_along Angle) (bnorm Axis)).

(** A plan is at least as long as its chord, and advances along the entry's direction all the way. *)
Definition out_of_reach :=
  let Angle := opening (max_turn_deg P) in let Least := least_along Angle in let limited := is_cone Angle in
  let Start := of_point (start_position (from P)) in
  fun B => let D := bsub B Start in let Advance := bdot Entry_axis D in
    ilt Length_left (bnorm D) ||
    limited && ilt Advance (imul Least (bnorm D)) && ilt Advance (imul Least Length_left).

Definition region_blocked r :=
  match r with
  | Ball middle tolerance =>
      let Middle := of_point middle in let Radius := iadd (of_Q tolerance) (of_Q slack) in
      let too_far := out_of_reach in let forbidden := forbids in
      all_over (fun B => ilt Radius (bnorm (bsub B Middle)) || too_far B || forbidden B) splits 0 (widened Middle Radius)
  | Within _ _ => false
  end.

Definition goal_blocked g :=
  match goal_cone g with Some c => aimed_away c | None => false end || region_blocked (goal_region g).

Definition blocked := qlt 0 (quaternion_square (from P)) &&
  (start_turned_away || forbids (i_place (istart P)) || forallb goal_blocked (goals P)).

Lemma is_cone_true Angle a : has Angle a -> is_cone Angle = true -> a <= PI.
Proof.
  intros ? narrow; apply ile_true with (x := a) (y := radians 180) in narrow; [|enclose..].
  unfold radians in narrow; rewrite Q2R_whole in narrow; lra.
Qed.

Lemma least_along_has Angle a : has Angle a -> has (least_along Angle) (cos a * norm (entry_direction (entered P))).
Proof. intros (? & _)%(turning_has depth); unfold least_along, Entry_axis; enclose. Qed.

Lemma opening_has degrees : has (opening degrees) (radians degrees + slack).
Proof. unfold opening; enclose. Qed.

Hint Resolve least_along_has opening_has : enclose.

Section Plan.
Variable plan : list move_arc.
Hypotheses (upright : oriented (from P)) (ok : valid slack P plan).

Let k := Rmax 0 ((1 + slack) / min_radius P).
Let l := plan_length plan.
Let p s := place (tip_at P plan s).
Let t s := z_axis (tip_at P plan s).
Let e : vector := entry_direction (entered P).
Let limit := radians (max_turn_deg P) + slack.

Lemma mild : gentle k plan.
Proof.
  generalize (valid_is_gentle _ _ _ ok); apply Forall_impl.
  pose proof (Rmax_r 0 ((1 + slack) / min_radius P)); unfold k; intros; lra.
Qed.

Lemma smooth : tame k p t.
Proof. exact (curve_is_tame P plan k upright (Rmax_l _ _) mild). Qed.

Lemma ends : 0 <= 0 <= l /\ 0 <= l <= l.
Proof. pose proof (plan_length_nonneg plan k mild); unfold l; lra. Qed.

Lemma leans_forward s : is_cone (opening (max_turn_deg P)) = true -> 0 <= s <= l -> cos limit * norm e <= dot e (t s).
Proof.
  intros narrow%(is_cone_true _ _ (opening_has _)) (long & near_axis)%(turns_little _ _ _ ok).
  exact (within_cosine _ _ _ long (is_unit _ _ _ smooth s) (conj near_axis narrow)).
Qed.

Lemma start_not_turned : start_turned_away <> true.
Proof.
  intros (narrow & away)%andb_prop; pose proof (leans_forward 0 narrow (proj1 ends)) as forward.
  unfold t in forward; rewrite (proj2 (curve_begins P plan k upright mild)) in forward.
  destruct (istart_encloses P) as (_ & _ & _ & ?); apply (Rle_not_lt _ _ forward), (ilt_true _ _ _ _ away);
    unfold Entry_axis, e, limit; enclose.
Qed.

Lemma start_not_forbidden : forbids (i_place (istart P)) <> true.
Proof.
  intro covered; apply (forbids_true _ _ (of_point_holds _) covered).
  rewrite <- (proj1 (curve_begins P plan k upright mild)); apply (stays_free _ _ _ ok), ends.
Qed.

Lemma end_in_reach B : holds B (p l) -> out_of_reach B <> true.
Proof.
  intro inside; set (d := sub (p l) (p 0)); set (most := max_length P + slack - inserted (entered P)).
  assert (holds (bsub B (of_point (start_position (from P)))) d)
    by (unfold d, p at 2; rewrite (proj1 (curve_begins P plan k upright mild)); enclose).
  assert (has Length_left most) by (unfold Length_left, most; enclose).
  assert (range : norm d <= l <= most).
  { pose proof (chord_le k p t 0 l smooth (proj2 (proj1 ends))); pose proof (short_enough _ _ _ ok).
    unfold d, most, l in *; lra. }
  intros [far | ((narrow & aside)%andb_prop & behind)%andb_prop]%orb_prop.
  - apply ilt_true with (x := most) (y := norm d) in far; [lra | enclose..].
  - apply ilt_true with (x := dot e d) (y := cos limit * norm e * norm d) in aside; [|unfold Entry_axis, e, limit; enclose..].
    apply ilt_true with (x := dot e d) (y := cos limit * norm e * most) in behind; [|unfold Entry_axis, e, limit; enclose..].
    pose proof (advances k p t e _ 0 l smooth (proj2 (proj1 ends)) (fun s => leans_forward s narrow)) as advance.
    replace (dot e (p l) - dot e (p 0)) with (dot e d) in advance by (unfold d; generalize (p l) (p 0) e; intros; coords; ring).
    revert range aside behind advance; generalize (cos limit * norm e) (dot e d) (norm d) most l; clear.
    intros least; intros; destruct (Rle_dec 0 least); nra.
Qed.

Lemma goal_not_blocked g : reaches slack g (tip_at P plan l) -> goal_blocked g <> true.
Proof.
  intros (there & aimed) [away | covered]%orb_prop.
  - destruct (goal_cone g) as [c|]; [|discriminate]; apply andb_prop in away as (narrow & away).
    destruct (aimed c eq_refl) as (wide & second), (turns_little _ _ _ ok l (proj2 ends)) as (long & first).
    apply (is_cone_true _ _ (iadd_has _ _ _ _ (opening_has _) (opening_has _))) in narrow.
    apply (Rle_not_lt _ _ (cones_meet _ _ _ _ _ long wide (is_unit _ _ _ smooth l) first second narrow)).
    cbn [cone_axis half_angle_deg]; apply (ilt_true _ _ _ _ away); unfold Entry_axis; enclose.
  - destruct (goal_region g) as [middle tolerance|]; [|discriminate]; change (distance (p l) middle <= tolerance + slack) in there.
    apply (all_over_finds _ (p l)) in covered as (B & inside & [[off | far]%orb_prop | forbidden]%orb_prop).
    + apply (Rle_not_lt _ _ there), (ilt_true _ _ _ _ off); unfold distance; enclose.
    + exact (end_in_reach B inside far).
    + exact (forbids_true B _ inside forbidden (stays_free _ _ _ ok l (proj2 ends))).
    + rewrite distance_sym in there; apply widened_holds with (3 := there); enclose.
Qed.

End Plan.

Theorem blocked_sound : blocked = true -> forall plan, ~ valid slack P plan.
Proof.
  intros (upright%qlt_true & cause)%andb_prop plan ok; unfold quaternion_square in upright; autorewrite with real in upright.
  apply orb_prop in cause as [[away | covered]%orb_prop | every].
  - exact (start_not_turned plan upright ok away).
  - exact (start_not_forbidden plan upright ok covered).
  - destruct (arrives _ _ _ ok) as (g & listed & there).
    exact (goal_not_blocked plan upright ok g there (proj1 (forallb_forall _ _) every g listed)).
Qed.

End Blocked.
