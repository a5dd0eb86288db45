(** Planes cut a plan into segments, and a cell is a set of segments. This file has the tests that
    every segment of every plan passes.

    Lengths are in units of which the needle's least radius has 65536. The plan starts at the
    origin and ends near the z axis. *)
From Coq Require Import Reals ZArith Lra Lia Psatz Bool.
From Coquelicot Require Import Coquelicot.
From Bevel Require Import Arc Tame Trumpet Curve Reach Spans.
Open Scope R_scope.

Record layers := Layers {
  half_slab : Z;    (* A segment is 16 slabs high. *)
  segments : Z;
  goal_depth : Z; goal_radius : Z;
  longest : Z;      (* No plan is longer. *)
  steepest : Z;     (* No tangent is at a wider angle to z, in 65536ths of a radian. *)
  heading : span }. (* Holds a multiple of the first tangent. *)

Definition height F := (32 * half_slab F)%Z.

(** The hypothesis of [always_climbs], for a plan of length [l]. *)
Definition cannot_return F l := (
  let a := steepest F in
  24 * 65536 * 65536 * 65536 * goal_radius F + a * a * a * a + 12 * 65536 * 65536 * l * l
  <? 24 * 65536 * 65536 * a * l)%Z.

Definition well_made F := (
  (0 <? half_slab F) && (half_slab F <=? 256) && (goal_radius F <? goal_depth F) &&
  (segments F * height F <=? goal_depth F - goal_radius F) && (longest F <=? 196608) &&
  (0 <? steepest F) && (steepest F <=? 78643) &&
  cannot_return F (goal_depth F - goal_radius F) && cannot_return F (longest F))%Z.

(** The square of places where a segment may begin, and the square of its sideways steps. *)
Record cell := Cell { place_x : Z; place_y : Z; place_r : Z; step_x : Z; step_y : Z; step_r : Z }.

(** Half open, so that cells which only touch share no segment. *)
Definition between_ends m r x := IZR m - IZR r <= x < IZR m + IZR r.
Definition has_place c v := between_ends (place_x c) (place_r c) (vx v) /\ between_ends (place_y c) (place_r c) (vy v).
Definition has_step c v := between_ends (step_x c) (step_r c) (vx v) /\ between_ends (step_y c) (step_r c) (vy v).

Definition whole_cell i := Cell 0 0 (if (i <=? 0)%Z then 1 else 262144) 0 0 32768.
Definition chords F c := Span (step_x c) (step_y c) (height F) (step_r c).

(** The inequality of [aims_at], where the arc is surely short enough for it. *)
Definition can_bend U chord W slack := (
  let far := most_norm W in
  (88473 <? far + slack) ||
  (4 * least_cross U W <=? square (most_norm U * (Z.shiftr (far * (far + chord)) 16 + 1 + 2 * slack))))%Z.

Definition possible F i c := (
  let U := chords F c in let top := (i + 1) * height F in
  let x := place_x c + step_x c in let y := place_y c + step_y c in let r := place_r c + step_r c in
  let behind := Span (place_x c) (place_y c) (i * height F) (place_r c) in
  let ahead := Span (- x) (- y) (goal_depth F - top) r in
  let short := least_norm U in let long := most_norm U in
  ((8589934592 - square (steepest F)) * short <=? 8589934592 * height F) &&
  (least_norm behind + short + least_norm ahead <=? longest F + goal_radius F) &&
  can_bend U long ahead (goal_radius F) && can_bend U long behind 0 &&
  can_bend (heading F) 0 (Span x y top r) 0)%Z.

(** Whether a segment of [d] can begin where one of [c] ends. *)
Definition can_meet c d := (
  let r := place_r c + step_r c + place_r d in
  (Z.abs (place_x c + step_x c - place_x d) <? r) && (Z.abs (place_y c + step_y c - place_y d) <? r))%Z.

(** Whether the needle can turn from one chord to the next. *)
Definition can_turn U W := (
  let n := most_square U + most_square W in least_cross U W <=? (Z.shiftr (n * n) 35 + 1) * n)%Z.

Lemma can_bend_true U chord W slack u length w : spans U u -> above chord length -> spans W w -> 0 <= IZR slack ->
  (/ 65536 * (norm w + IZR slack) <= 1.35 ->
   2 * norm (cross u w) <= norm u * (/ 65536 * (norm w * (norm w + length)) + 2 * IZR slack)) ->
  can_bend U chord W slack = true.
Proof.
  intros in_U ? in_W ? bends; unfold can_bend; destruct Z.ltb eqn:short; [easy|]; apply Z.leb_le, le_IZR.
  pose proof (most_norm_above _ _ in_W) as far; pose proof (least_cross_below _ _ _ _ in_U in_W) as (_ & ?).
  set (limit := (most_norm U * _)%Z).
  assert (top : above limit (norm u * (/ 65536 * (norm w * (norm w + length)) + 2 * IZR slack))).
  { apply above_mul, above_add; [bounds | apply above_shift; [easy | bounds] | unfold above; reals; lra]. }
  destruct top, far; unfold square; clearbody limit; reals; pose proof (norm_nonneg (cross u w)).
  assert (2 * norm (cross u w) <= IZR limit) by lra.
  assert (2 * norm (cross u w) * (2 * norm (cross u w)) <= IZR limit * IZR limit) by (apply Rmult_le_compat; lra); lra.
Qed.

Lemma can_turn_true U W u w : spans U u -> spans W w ->
  2 * norm (cross u w) <= / 65536 * norm u * norm w * (norm u + norm w) -> can_turn U W = true.
Proof.
  intros in_U in_W circle; apply Z.leb_le, le_IZR; set (n := (most_square U + most_square W)%Z).
  assert (top : above ((Z.shiftr (n * n) 35 + 1) * n)
    (/ 34359738368 * ((dot u u + dot w w) * (dot u u + dot w w)) * (dot u u + dot w w))).
  { unfold n; apply above_mul; [apply above_shift; [easy|] |]; bounds. }
  eapply Rle_trans; [apply (least_cross_below _ _ _ _ in_U in_W) | eapply Rle_trans; [|apply top]].
  rewrite <- !norm_square; pose proof (norm_nonneg (cross u w)) as nonneg.
  revert circle nonneg; generalize (norm (cross u w)) (norm u) (norm w); clear; intros x a b circle ?.
  assert (2 * x * (2 * x) <= / 65536 * a * b * (a + b) * (/ 65536 * a * b * (a + b))) by (apply Rmult_le_compat; lra).
  assert ((2 * a * b)² * (a + b)² <= (a * a + b * b)² * (2 * (a * a + b * b))).
  { pose proof (Rle_0_sqr (a - b)); pose proof (Rle_0_sqr (a * a - b * b)).
    apply Rmult_le_compat; auto using Rle_0_sqr; unfold Rsqr in *; lra. }
  unfold Rsqr in *; lra.
Qed.

(** What is known of a valid plan of length [l], in these units. *)
Record fits F (p t : R -> vector) l : Prop := {
  is_well_made : well_made F = true;
  is_tame : tame (/ 65536) p t;
  from_origin : p 0 = Vector 0 0 0;
  first_tangent : 0 < vz (t 0) -> exists c, spans (heading F) (scale c (t 0));
  in_length : 0 <= l <= IZR (longest F);
  at_goal : distance (p l) (Vector 0 0 (IZR (goal_depth F))) <= IZR (goal_radius F) }.

(** After the length [crossing z], the plan is at the height [z]. *)
Definition crosses F (p : R -> vector) l crossing := forall z,
  0 <= z <= IZR (goal_depth F) - IZR (goal_radius F) -> 0 <= crossing z <= l /\ vz (p (crossing z)) = z.

Section Plan.
Context {F p t l} (plan : fits F p t l).

Let tm := is_tame _ _ _ _ plan.
Let pos : 0 < / 65536. Proof. lra. Qed.
Let H := IZR (height F).
Let cosine := 1 - IZR (steepest F) / 65536 * (IZR (steepest F) / 65536) / 2.

Lemma sizes : 32 <= H <= 8192 /\ 0.28 <= cosine /\ 0 <= IZR (goal_radius F) /\ 0 <= l <= 196608 /\
  IZR (segments F) * H <= IZR (goal_depth F) - IZR (goal_radius F).
Proof.
  pose proof plan as [made _ _ _ ? near]; pose proof (distance_nonneg (p l) (Vector 0 0 (IZR (goal_depth F)))).
  unfold well_made, H, height, cosine in *; reals; repeat split; try lra.
  assert (IZR (steepest F) * IZR (steepest F) <= 78643 * 78643) by (apply Rmult_le_compat; lra); lra.
Qed.

Lemma norm_from_origin s : 0 <= s -> norm (p s) <= s.
Proof.
  intro; replace (p s) with (sub (p s) (p 0)) by (rewrite (from_origin _ _ _ _ plan); apply vector_eq; simpl; ring).
  pose proof (chord_le _ p t 0 s tm); lra.
Qed.

Lemma ends_high : IZR (goal_depth F) - IZR (goal_radius F) <= vz (p l).
Proof.
  pose proof (at_goal _ _ _ _ plan);
    pose proof (coordinate_le (sub (p l) (Vector 0 0 (IZR (goal_depth F))))) as (_ & _ & near).
  unfold distance in *; simpl in near; split_Rabs; lra.
Qed.

Lemma climbs s : 0 <= s <= l -> cosine <= vz (t s).
Proof.
  pose proof ends_high; pose proof (norm_from_origin l); pose proof (coordinate_le (p l)) as (_ & _ & ?).
  pose proof (Rle_abs (vz (p l))); pose proof plan as [made _ ? _ ? ?]; unfold well_made, cannot_return in made; reals.
  apply (always_climbs _ p t pos tm l (IZR (goal_depth F)) (IZR (goal_radius F))); try easy; try lra.
  set (low := IZR (goal_depth F) - IZR (goal_radius F)) in *; set (a := IZR (steepest F)) in *.
  destruct (Rle_dec l a).
  - assert (0 <= (l - low) * (2 * a - l - low)) by (apply Rmult_le_pos; lra); lra.
  - assert (0 <= (IZR (longest F) - l) * (IZR (longest F) + l - 2 * a)) by (apply Rmult_le_pos; lra); lra.
Qed.

Lemma rises s u : 0 <= s <= u -> u <= l -> cosine * (u - s) <= vz (p u) - vz (p s) <= u - s.
Proof.
  intros; pose proof (advances _ p t ez cosine s u tm ltac:(lra)) as up.
  pose proof (chord_le _ p t s u tm); pose proof (coordinate_le (sub (p u) (p s))) as (_ & _ & ?).
  pose proof (Rle_abs (vz (sub (p u) (p s)))); unfold ez, dot in up; simpl in *.
  lapply up; [lra|]; intros x ?; pose proof (climbs x); lra.
Qed.

Theorem crossings_exist : exists crossing, crosses F p l crossing.
Proof.
  assert (each : forall z, {s | 0 <= z <= IZR (goal_depth F) - IZR (goal_radius F) -> 0 <= s <= l /\ vz (p s) = z}).
  { intro z; pose proof ends_high; pose proof sizes.
    destruct (Rle_dec 0 z), (Rle_dec z (vz (p l))); try (exists 0; lra).
    destruct (IVT_gen _ 0 l z (height_continuous _ p t tm)) as (s & range & ?).
    - rewrite (from_origin _ _ _ _ plan), Rmin_left, Rmax_right; simpl; lra.
    - exists s; rewrite Rmin_left, Rmax_right in range; lra. }
  exists (fun z => proj1_sig (each z)); intro z; apply (proj2_sig (each z)).
Qed.

Context {crossing} (crossed : crosses F p l crossing).

Lemma crossings_ordered y z : 0 <= y <= z -> z <= IZR (goal_depth F) - IZR (goal_radius F) ->
  z - y <= crossing z - crossing y /\ cosine * (crossing z - crossing y) <= z - y.
Proof.
  intros; destruct (crossed y), (crossed z); try lra; pose proof sizes.
  destruct (Rle_dec (crossing y) (crossing z)); [pose proof (rises (crossing y) (crossing z)); lra|].
  pose proof (rises (crossing z) (crossing y)).
  assert (0 < cosine * (crossing y - crossing z)) by (apply Rmult_lt_0_compat; lra); lra.
Qed.

Lemma between_crossings y z s : 0 <= y <= z -> z <= IZR (goal_depth F) - IZR (goal_radius F) ->
  crossing y <= s <= crossing z -> 0 <= s <= l /\ y <= vz (p s) <= z.
Proof.
  intros; destruct (crossed y), (crossed z); try lra; pose proof sizes.
  pose proof (rises (crossing y) s); pose proof (rises s (crossing z)).
  assert (0 <= cosine * (s - crossing y) /\ 0 <= cosine * (crossing z - s)) by (split; apply Rmult_le_pos; lra); lra.
Qed.

(** The length at which segment [i] begins, and that segment's chord. *)
Definition begins i := crossing (IZR i * H).
Definition chord_of i := sub (p (begins (i + 1))) (p (begins i)).
Definition in_cell i c := has_place c (p (begins i)) /\ has_step c (chord_of i).

Lemma segment_heights i : (0 <= i < segments F)%Z ->
  0 <= IZR i * H /\ IZR i * H + H <= IZR (goal_depth F) - IZR (goal_radius F).
Proof.
  intro; pose proof sizes; reals; split; [apply Rmult_le_pos; lra|].
  assert ((IZR i + 1) * H <= IZR (segments F) * H) by (apply Rmult_le_compat_r; lra); lra.
Qed.

Lemma segment_ends i : (0 <= i < segments F)%Z ->
  let a := begins i in let b := begins (i + 1) in
  0 <= a <= b /\ b <= l /\ b - a <= 29258 /\ cosine * (b - a) <= H /\ vz (p a) = IZR i * H /\ vz (p b) = IZR i * H + H.
Proof.
  intros ?%segment_heights; pose proof sizes; unfold begins; cbv zeta.
  replace (IZR (i + 1) * H) with (IZR i * H + H) by (reals; ring).
  destruct (crossed (IZR i * H)), (crossed (IZR i * H + H)), (crossings_ordered (IZR i * H) (IZR i * H + H)); try lra.
  assert (0.28 * (crossing (IZR i * H + H) - crossing (IZR i * H))
    <= cosine * (crossing (IZR i * H + H) - crossing (IZR i * H)))
    by (apply Rmult_le_compat_r; lra); lra.
Qed.

Theorem in_whole_cell i : (0 <= i < segments F)%Z -> in_cell i (whole_cell i).
Proof.
  intros ends%segment_ends; cbv zeta in ends; pose proof sizes; split.
  - pose proof (coordinate_le (p (begins i))) as (?%Rabs_le_between & ?%Rabs_le_between & _).
    pose proof (norm_from_origin (begins i)); unfold has_place, between_ends; simpl.
    destruct Z.leb eqn:first; [|lra]; pose proof (rises 0 (begins i)) as up; reals.
    rewrite (from_origin _ _ _ _ plan) in up; simpl in up.
    assert (IZR i * H <= 0 * H) by (apply Rmult_le_compat_r; lra).
    assert (0.28 * begins i <= cosine * begins i) by (apply Rmult_le_compat_r; lra); lra.
  - pose proof (coordinate_le (chord_of i)) as (?%Rabs_le_between & ?%Rabs_le_between & _).
    assert (norm (chord_of i) <= begins (i + 1) - begins i) by (apply (chord_le _ p t _ _ tm); lra).
    unfold has_step, between_ends; cbn [whole_cell step_x step_y step_r]; lra.
Qed.

Lemma chords_span i c : (0 <= i < segments F)%Z -> has_step c (chord_of i) -> spans (chords F c) (chord_of i).
Proof.
  intros ends%segment_ends (? & ?); unfold spans, around, between_ends in *; simpl in *; fold H.
  repeat split; try apply Rabs_le; lra.
Qed.

Theorem segments_are_possible i c : (0 <= i < segments F)%Z -> in_cell i c -> possible F i c = true.
Proof.
  intros range ((? & ?) & step); pose proof (chords_span i c range step) as in_U; destruct step.
  pose proof (segment_ends i range) as ends; cbv zeta in ends; pose proof sizes; pose proof PI2_3_2.
  unfold possible; set (behind := Span (place_x c) _ _ _); set (ahead := Span (- _) _ _ _);
    set (reached := Span (_ + _) _ _ _).
  unfold chord_of in *; set (a := begins i) in *; set (b := begins (i + 1)) in *.
  set (goal := Vector 0 0 (IZR (goal_depth F))); pose proof (at_goal _ _ _ _ plan) as near; fold goal in near.
  assert (spans behind (sub (p a) (p 0)) /\ spans ahead (sub goal (p b)) /\ spans reached (sub (p b) (p 0)))
    as (in_behind & in_ahead & in_reached).
  { rewrite (from_origin _ _ _ _ plan); unfold spans, around, between_ends in *; simpl in *; reals; fold H.
    repeat split; try apply Rabs_le; lra. }
  pose proof (chord_le _ p t 0 a tm); pose proof (chord_le _ p t a b tm); pose proof (chord_le _ p t b l tm).
  pose proof (least_norm_below _ _ in_U) as (? & ?); pose proof (most_norm_above _ _ in_U).
  repeat (apply andb_true_intro; split).
  - apply Z.leb_le, le_IZR; unfold square; reals; fold H.
    assert (cosine * IZR (least_norm (chords F c)) <= cosine * (b - a)) by (apply Rmult_le_compat_l; lra).
    unfold cosine in *; lra.
  - destruct (least_norm_below _ _ in_behind), (least_norm_below _ _ in_ahead), (in_length _ _ _ _ plan).
    pose proof (distance_triangle goal (p l) (p b)) as triangle; rewrite (distance_sym goal (p l)) in triangle.
    apply Z.leb_le, le_IZR; reals; unfold distance in *; lra.
  - eapply can_bend_true; eauto; [lra|]; intro; apply (aims_at _ p t pos tm a b l); try easy; try lra.
    pose proof (distance_triangle (p l) goal (p b)); apply (short_chord_short_arc _ p t pos tm);
      unfold distance in *; lra.
  - eapply can_bend_true; eauto; [lra|]; intro.
    assert (/ 65536 * (a - 0) <= PI / 2) by (apply (short_chord_short_arc _ p t pos tm); lra).
    pose proof (three_points _ p t 0 a b pos tm) as circle; cbv zeta in circle.
    replace (norm (cross _ _)) with (norm (cross (sub (p a) (p 0)) (sub (p b) (p a)))); [lra|].
    generalize (sub (p a) (p 0)) (sub (p b) (p a)); intros; unfold norm; f_equal; coords; ring.
  - destruct (first_tangent _ _ _ _ plan) as (factor & in_heading); [pose proof (climbs 0); lra|].
    apply (can_bend_true _ _ _ _ _ 0 _ in_heading (above_self 0 (Rle_refl 0)) in_reached); [lra|]; intro.
    destruct (trumpet _ p t 0 b pos tm) as (_ & outside); [lra | apply (short_chord_short_arc _ p t pos tm); lra |].
    rewrite <- norm_square in outside; apply (Rmult_le_compat_l _ _ _ (Rabs_pos factor)) in outside.
    replace (cross (scale _ _) _) with (scale factor (cross (t 0) (sub (p b) (p 0)))) by (apply vector_eq; simpl; ring).
    rewrite !norm_scale, (unit_norm (t 0)) by apply tm; lra.
Qed.

Theorem segments_meet i c d : in_cell i c -> has_place d (p (begins (i + 1))) -> can_meet c d = true.
Proof.
  intros ((? & ?) & (? & ?)) (? & ?); unfold between_ends, can_meet in *; simpl in *.
  apply andb_true_intro; split; apply Z.ltb_lt, lt_IZR; reals; apply Rabs_def1; lra.
Qed.

Theorem segments_turn i c d : (0 <= i)%Z -> (i + 1 < segments F)%Z ->
  has_step c (chord_of i) -> has_step d (chord_of (i + 1)) -> can_turn (chords F c) (chords F d) = true.
Proof.
  intros; pose proof (segment_ends i ltac:(lia)); pose proof (segment_ends (i + 1) ltac:(lia)); pose proof PI2_3_2.
  eapply can_turn_true; [apply (chords_span i) | apply (chords_span (i + 1)) |]; try easy; try lia.
  cbv zeta in *; apply (three_points _ p t _ _ _ pos tm); lra.
Qed.

End Plan.
