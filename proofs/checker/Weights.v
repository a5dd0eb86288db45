(** The weight of a cell is at most the cost of any segment in it. A cell has none if all its
    segments collide. *)
From Coq Require Import Reals ZArith Lra Lia Psatz Bool.
From Coquelicot Require Import Coquelicot.
From Bevel Require Import Arc Tame Trumpet Curve Reach Spans Layers.
Open Scope R_scope.

Record keep_out := KeepOut { out_x : Z; out_y : Z; out_z : Z; out_radius : Z }.
Record affine := Affine { offset : Z; rate_x : Z; rate_y : Z }.

(** The density is [base] and an excess that is not negative. Cells wider than the two limits skip
    the work that could not help them. *)
Record surroundings := Surroundings {
  obstacle_near : Z -> Z -> Z -> option keep_out; widest_blocked : Z;
  base : Z;
  pixel : Z -> Z -> Z -> Z -> affine; widest_pixel : Z }.

Definition stays_out B v := IZR (out_radius B) <= distance v (Vector (IZR (out_x B)) (IZR (out_y B)) (IZR (out_z B))).

(** [A], with some rate along z, is under [f] in a box that reaches [r] aside and [half] up and down. *)
Definition lies_under half x y z r A (f : vector -> R) := exists rate_z, forall v,
  norm v <= 262144 -> around x r (vx v) -> around y r (vy v) -> around z half (vz v) ->
  IZR (offset A) + IZR (rate_x A) * vx v + IZR (rate_y A) * vy v + rate_z * (vz v - IZR z) <= f v.

(** Bounds on a segment's chord, on its length, and on how far it deviates from its chord. *)
Record extent := Extent { most_chord : Z; most_arc : Z; most_deviation : Z }.

Definition extent_of F c := (
  let chord := most_norm (chords F c) in let arc := Z.shiftr (65 * chord) 6 + 1 in
  Extent chord arc (arc * arc * arc / (524288 * height F) + 1))%Z.

(** The deviation within slab [j], which is less near the segment's ends. *)
Definition deviation F X j := (
  let part slabs := Z.shiftr (slabs * most_chord X) 4 + 1 + most_deviation X in
  part (j + 1) * part (16 - j) * most_arc X / (131072 * height F) + 1)%Z.

Definition midway j place step := (place + Z.shiftr ((2 * j + 1) * step) 5)%Z.
Definition slab_height F i j := (i * height F + (2 * j + 1) * half_slab F)%Z.

Definition blocked_in F W i c X j := (
  let x := midway j (place_x c) (step_x c) in let y := midway j (place_y c) (step_y c) in
  let z := slab_height F i j in
  match obstacle_near W x y z with
  | None => false
  | Some B =>
      let room := out_radius B - deviation F X j in
      (0 <? room) &&
      (most_square (Span (x - out_x B) (y - out_y B) (z - out_z B) (midway j (place_r c)
        (step_r c) + 2)) <? square room)
  end)%Z.

Definition slabs := (0 :: 1 :: 2 :: 3 :: 4 :: 5 :: 6 :: 7 :: 8 :: 9 :: 10 :: 11 :: 12 :: 13 :: 14 :: 15 :: nil)%Z%list.

(** Pixels are remembered, so cells share them: sizes keep three bits, and centres lie on a grid. *)
Definition rounded_size r := let s := Z.max 0 (Z.log2 r - 2) in ((r / Z.shiftl 1 s + 1) * Z.shiftl 1 s)%Z.
Definition snapped half x := (x / (2 * half) * (2 * half) + half)%Z.

(** Along a chord the pixels sum to an affine function of its place and step, whose least over the
    cell is taken last, so that opposite slopes cancel. The result is 32 times that sum. *)
Fixpoint add_slabs F W i c X size half (n : nat) j sum sum_x sum_y moment_x moment_y := (
  match n with
  | O => 32 * (sum + (sum_x * place_x c + sum_y * place_y c - (Z.abs sum_x + Z.abs sum_y) * place_r c)) +
         (moment_x * step_x c + moment_y * step_y c - (Z.abs moment_x + Z.abs moment_y) * step_r c)
  | S n =>
      let A := pixel W (snapped half (midway j (place_x c) (step_x c)))
                       (snapped half (midway j (place_y c) (step_y c))) (slab_height F i j) (size + half) in
      add_slabs F W i c X size half n (j + 1)
        (sum + offset A - (Z.abs (rate_x A) + Z.abs (rate_y A)) * deviation F X j)
        (sum_x + rate_x A) (sum_y + rate_y A)
        (moment_x + (2 * j + 1) * rate_x A) (moment_y + (2 * j + 1) * rate_y A)
  end)%Z.

Definition footprint c X :=
  (place_r c + step_r c + most_deviation X + Z.shiftr (Z.max (Z.abs (step_x c)) (Z.abs (step_y c))) 5 + 2)%Z.

Definition least_excess F W i c X := (
  let size := rounded_size (footprint c X) in
  if widest_pixel W <? size then 0
  else Z.max 0 (Z.shiftr (half_slab F * add_slabs F W i c X size (Z.abs size / 4 + 1) 16 0 0 0 0 0 0) 4))%Z.

Definition weight_of F W i c := (
  if negb (possible F i c) then None else
  let X := extent_of F c in
  if (place_r c <=? widest_blocked W) && List.existsb (blocked_in F W i c X) slabs then None
  else Some (base W * least_norm (chords F c) + least_excess F W i c X))%Z.

(** [spent s] is the plan's cost up to the length [s]. *)
Record travels F W (p : R -> vector) l (excess : vector -> R) (spent : R -> R) : Prop := {
  avoids : forall x y z B s, obstacle_near W x y z = Some B -> 0 <= s <= l -> stays_out B (p s);
  base_nonneg : 0 <= IZR (base W);
  excess_nonneg : forall v, 0 <= excess v;
  pixels_under : forall x y z r, lies_under (half_slab F) x y z r (pixel W x y z r) excess;
  spends : forall s u m, 0 <= s <= u -> u <= l -> (forall x, s <= x <= u -> m <= excess (p x)) ->
    (IZR (base W) + m) * (u - s) <= spent u - spent s }.

Lemma rounded_size_ge r : (r <= rounded_size r)%Z.
Proof.
  unfold rounded_size; rewrite Z.shiftl_1_l.
  pose proof (Z.mul_succ_div_gt r _ (Z.pow_pos_nonneg 2 _ eq_refl (Z.le_max_l 0 (Z.log2 r - 2)))); lia.
Qed.

Lemma snapped_near half x r v : (0 < half)%Z -> around x r v -> around (snapped half x) (r + half) v.
Proof.
  intro; pose proof (divided x (2 * half) ltac:(lia)) as rounding; autorewrite with whole in rounding.
  unfold around, snapped; reals; intros ?%Rabs_le_between; apply Rabs_le; lra.
Qed.

Lemma least_product g x m r : Rabs (x - m) <= r -> g * m - Rabs g * r <= g * x.
Proof. intro; split_Rabs; nra. Qed.

Section Segment.
Context {F p t l crossing W excess spent} (plan : fits F p t l) (crossed : crosses F p l crossing)
  (travel : travels F W p l excess spent).
Variables (i : Z) (c : cell).
Hypotheses (range : (0 <= i < segments F)%Z) (inside : @in_cell F p crossing i c).

Let tm := is_tame _ _ _ _ plan.
Let pos : 0 < / 65536. Proof. lra. Qed.
Let H := IZR (height F).
Let a := @begins F crossing i.
Let b := @begins F crossing (i + 1).
Let u := sub (p b) (p a).
Let X := extent_of F c.

Let ends : 0 <= a <= b /\ b <= l /\ b - a <= 29258 /\ vz (p a) = IZR i * H /\ vz u = H /\ 32 <= H /\
  H = 32 * IZR (half_slab F) /\ 0 <= IZR i * H /\ IZR i * H + H <= IZR (goal_depth F) - IZR (goal_radius F).
Proof.
  pose proof (segment_ends plan crossed i range) as ends; pose proof (sizes plan);
    pose proof (segment_heights plan i range).
  assert (H = 32 * IZR (half_slab F)) by apply mult_IZR; cbv zeta in ends; unfold u, a, b, H in *; simpl; lra.
Qed.

Let in_U : spans (chords F c) u := chords_span plan crossed i c range (proj2 inside).

Lemma cell_around : around (place_x c) (place_r c) (vx (p a)) /\ around (place_y c) (place_r c) (vy (p a)) /\
  around (step_x c) (step_r c) (vx u) /\ around (step_y c) (step_r c) (vy u).
Proof.
  pose proof in_U as (? & ? & _); pose proof inside as ((? & ?) & _); repeat split; try easy;
    apply Rabs_le; unfold between_ends, a in *; lra.
Qed.

Lemma arc_above : above (most_arc X) (b - a).
Proof.
  destruct (most_norm_above _ _ in_U); pose proof (chord_ge _ p t pos tm a b (b - a) ltac:(lra) ltac:(lra)) as chord.
  assert ((b - a) * (b - a) * (b - a) <= 29258 * 29258 * (b - a)) by (repeat apply Rmult_le_compat;
    try apply Rmult_le_pos; lra).
  shift (65 * most_norm (chords F c))%Z 6%positive; fold u in chord.
  split; [lra|]; cbn [X extent_of most_arc]; reals; lra.
Qed.

(** The point after the length [s], at the [share] of the segment's height, less the chord's point there. *)
Definition off_chord s share := sub (sub (p s) (p a)) (scale share u).

Lemma off_chord_le s share : a <= s <= b -> vz (p s) = IZR i * H + share * H ->
  norm (off_chord s share) <= / (131072 * H) * (norm (sub (p s) (p a)) * norm (sub (p b) (p s)) * (b - a)).
Proof.
  intros; pose proof PI2_3_2; pose proof (beside_chord _ p t pos tm a s b share) as beside.
  cbv zeta in beside; fold u (off_chord s share) in beside; replace (vz u) with H in beside by lra.
  rewrite Rabs_right in beside by lra; rewrite Rmult_comm; apply Rle_div_r; lra.
Qed.

Lemma deviation_above s share : a <= s <= b -> vz (p s) = IZR i * H + share * H ->
  above (most_deviation X) (norm (off_chord s share)).
Proof.
  intros; split; [apply norm_nonneg|]; eapply Rle_trans; [now apply off_chord_le|]; pose proof arc_above.
  eapply Rle_trans; [|apply (above_quotient _ (524288 * height F) ((b - a) * (b - a) * (b - a)))];
    [| apply lt_IZR; reals; fold H; lra | change (Z.shiftr _ 6 + 1)%Z with (most_arc X); bounds].
  assert (norm (sub (p s) (p a)) * norm (sub (p b) (p s)) <= (s - a) * (b - s))
    by (apply Rmult_le_compat; try apply norm_nonneg; now apply (chord_le _ p t _ _ tm)).
  rewrite (mult_IZR 524288); fold H.
  replace (/ (524288 * H) * _) with (/ (131072 * H) * ((b - a) * (b - a) / 4 * (b - a))) by (field; lra).
  apply Rmult_le_compat_l; [left; apply Rinv_0_lt_compat; lra|]; apply Rmult_le_compat_r; [lra|].
  pose proof (Rle_0_sqr (a + b - 2 * s)); unfold Rsqr in *; lra.
Qed.

Lemma slab_deviation j s share : 0 <= IZR j <= 15 -> a <= s <= b -> vz (p s) = IZR i * H + share * H ->
  IZR j <= 16 * share <= IZR j + 1 -> norm (off_chord s share) <= IZR (deviation F X j).
Proof.
  intros ? along level ?; destruct (deviation_above s share along level), (most_norm_above _ _ in_U).
  assert (part : forall n f d, 0 <= 16 * f <= IZR n -> norm d = norm (off_chord s share) ->
    above (Z.shiftr (n * most_chord X) 4 + 1 + most_deviation X) (norm (add (scale f u) d))).
  { intros n f d ? ?; split; [apply norm_nonneg|]; eapply Rle_trans; [apply norm_add|].
    rewrite norm_scale, Rabs_right by lra; shift (n * most_chord X)%Z 4%positive; reals.
    assert (16 * f * norm u <= IZR n * IZR (most_chord X)) by (now apply Rmult_le_compat); lra. }
  eapply Rle_trans; [now apply off_chord_le|]; unfold H; rewrite <- (mult_IZR 131072).
  apply above_quotient; [apply lt_IZR; reals; fold H; lra|]; apply above_mul; [apply above_mul | apply arc_above].
  - replace (sub _ _) with (add (scale share u) (off_chord s share)) by (apply vector_eq; simpl; ring).
    apply part; reals; lra.
  - replace (sub _ _) with (add (scale (1 - share) u) (scale (-1) (off_chord s share))) by (apply vector_eq; simpl;
    ring).
    apply part; [reals | rewrite norm_scale, Rabs_left]; lra.
Qed.

Lemma between_planes y z s : IZR i * H <= y <= z -> z <= IZR i * H + H -> crossing y <= s <= crossing z ->
  a <= s <= b /\ y <= vz (p s) <= z.
Proof.
  intros; destruct (between_crossings plan crossed y z s); try lra.
  destruct (crossings_ordered plan crossed (IZR i * H) y), (crossings_ordered plan crossed z ((IZR i + 1) * H));
    try lra.
  unfold a, b, begins; rewrite plus_IZR; fold H; lra.
Qed.

Lemma midway_around j place r step w x v : 0 <= IZR j <= 15 -> around place r x -> around step w v ->
  around (midway j place step) (midway j r w + 2) (x + (2 * IZR j + 1) / 32 * v).
Proof.
  intros ? ?%Rabs_le_between near%(around_times (2 * j + 1))%Rabs_le_between; autorewrite with whole in near.
  rewrite Rabs_right in near by lra; shift ((2 * j + 1) * step)%Z 5%positive; shift ((2 * j + 1) * w)%Z 5%positive.
  unfold around, midway; reals; apply Rabs_le; lra.
Qed.

Lemma never_blocked j : 0 <= IZR j <= 15 -> blocked_in F W i c X j = false.
Proof.
  intro; unfold blocked_in; destruct obstacle_near as [B|] eqn:found; [|easy]; set (D := Span _ _ _ _).
  apply not_true_is_false; intro close; set (share := (2 * IZR j + 1) / 32); set (z := IZR i * H + share * H).
  assert (0 <= share * H <= 1 * H) by (split; [apply Rmult_le_pos | apply Rmult_le_compat_r]; unfold share; lra).
  destruct (between_planes z z (crossing z)) as (along & ?); try (unfold z; lra).
  pose proof (slab_deviation j (crossing z) share ltac:(easy) along) as small.
  pose proof (avoids _ _ _ _ _ _ travel _ _ _ B (crossing z) found ltac:(lra)) as out;
    unfold stays_out, distance in out.
  set (o := Vector _ _ _) in out; set (v := sub (add (p a) (scale share u)) o).
  replace (sub _ o) with (add v (off_chord (crossing z) share)) in out by (apply vector_eq; simpl; ring).
  pose proof (norm_add v (off_chord (crossing z) share)); destruct (most_square_above D v) as (_ & size).
  { destruct cell_around as (? & ? & ? & ?); unfold spans; cbn [D mid_x mid_y level spread v o sub add scale vx vy vz].
    rewrite <- (Z.add_0_r (_ + 2)); repeat split; try (apply around_sub, around_exact; now apply midway_around).
    replace (vz u) with (32 * IZR (half_slab F)) by lra; unfold slab_height, share; reals; fold H; lra. }
  set (room := (out_radius B - _)%Z) in close; assert (IZR room <= norm v) by (unfold room, z, share in *; reals; lra).
  unfold square in close; clearbody room; reals; rewrite <- norm_square in size.
  assert (IZR room * IZR room <= norm v * norm v) by (apply Rmult_le_compat; lra); lra.
Qed.

Lemma in_footprint j share place step x v d : 0 <= IZR j <= 15 -> IZR j <= 16 * share <= IZR j + 1 ->
  around place (place_r c) x -> around step (step_r c) v -> Rabs d <= IZR (most_deviation X) ->
  (Z.abs step <= Z.max (Z.abs (step_x c)) (Z.abs (step_y c)))%Z ->
  around (midway j place step) (rounded_size (footprint c X)) (x + share * v + d).
Proof.
  intros ? ? ?%Rabs_le_between near%Rabs_le_between ?%Rabs_le_between sizes.
  eapply Rle_trans; [|apply IZR_le, rounded_size_ge].
  revert sizes; unfold footprint, midway; generalize (Z.max (Z.abs (step_x c)) (Z.abs (step_y c))); intros most ?.
  shift most 5%positive; shift ((2 * j + 1) * step)%Z 5%positive; reals.
  assert (Rabs (share * (v - IZR step)) <= 1 * IZR (step_r c)) as ?%Rabs_le_between
    by (rewrite Rabs_mult; apply Rmult_le_compat; try apply Rabs_pos; apply Rabs_le; lra).
  assert (Rabs ((32 * share - 2 * IZR j - 1) * IZR step) <= 1 * IZR most) as ?%Rabs_le_between
    by (rewrite Rabs_mult; apply Rmult_le_compat; try apply Rabs_pos; [apply Rabs_le|]; lra).
  apply Rabs_le; lra.
Qed.

(** The cost above the base density, up to the height [z]. *)
Let extra z := spent (crossing z) - IZR (base W) * crossing z.

Lemma extra_grows y z m : IZR i * H <= y <= z -> z <= IZR i * H + H ->
  (forall s, a <= s <= b -> y <= vz (p s) <= z -> m <= excess (p s)) -> m * (z - y) <= extra z - extra y.
Proof.
  intros ? ? under; destruct (crossed y), (crossed z), (crossings_ordered plan crossed y z); try lra.
  pose proof (spends _ _ _ _ _ _ travel (crossing y) (crossing z) (Rmax 0 m) ltac:(lra) ltac:(lra)) as more.
  assert (m * (z - y) <= Rmax 0 m * (crossing z - crossing y)).
  { apply Rle_trans with (Rmax 0 m * (z - y)); [apply Rmult_le_compat_r, Rmax_r | apply Rmult_le_compat_l;
    [apply Rmax_l|]]; lra. }
  lapply more; [unfold extra; lra|]; intros s ?; destruct (between_planes y z s); try easy.
  apply Rmax_lub; [apply travel | now apply under].
Qed.

Let floor_of j := IZR i * H + IZR j * (2 * IZR (half_slab F)).

Lemma slab_gain j half : 0 <= IZR j <= 15 -> (0 < half)%Z ->
  let A := pixel W (snapped half (midway j (place_x c) (step_x c))) (snapped half (midway j (place_y c) (step_y c)))
                 (slab_height F i j) (rounded_size (footprint c X) + half) in
  let share := (2 * IZR j + 1) / 32 in
  2 * IZR (half_slab F) * (IZR (offset A) - (Rabs (IZR (rate_x A)) + Rabs (IZR (rate_y A))) * IZR (deviation F X j) +
    IZR (rate_x A) * (vx (p a) + share * vx u) + IZR (rate_y A) * (vy (p a) + share * vy u))
  <= extra (floor_of (j + 1)) - extra (floor_of j).
Proof.
  intros ? ? A share.
  assert (lies_under _ _ _ _ _ A excess) as (rate_z & under) by apply travel; clearbody A.
  set (gx := IZR (rate_x A)) in *; set (gy := IZR (rate_y A)) in *; set (w := IZR (half_slab F)) in *.
  assert (middle : IZR (slab_height F i j) = floor_of j + w) by (unfold slab_height, floor_of; reals; fold H w; ring).
  assert (next : floor_of (j + 1) = floor_of j + 2 * w) by (unfold floor_of; reals; fold w; ring).
  assert (0 <= IZR j * w <= 15 * w) by (split; [apply Rmult_le_pos | apply Rmult_le_compat_r]; lra).
  assert (bottom : floor_of j = IZR i * H + 2 * (IZR j * w)) by (unfold floor_of; fold w; ring).
  set (tilt := (gx * vx u + gy * vy u) / H).
  eapply Rle_trans; [|apply (midpoint_rule extra
    (IZR (offset A) - (Rabs gx + Rabs gy) * IZR (deviation F X j) + gx * vx (p a) + gy * vy (p a)
     - tilt * (IZR i * H) - rate_z * (floor_of j + w)) (tilt + rate_z)); [lra|]].
  { right; rewrite next, bottom; unfold tilt, share; replace H with (32 * w) by lra; field; lra. }
  intros y z m ? ? least; apply extra_grows; try lra; intros s along ?; specialize (least (vz (p s)) ltac:(easy)).
  set (f := (vz (p s) - IZR i * H) / H); assert (level : vz (p s) = IZR i * H + f * H) by (unfold f; field; lra).
  assert (slab : IZR j <= 16 * f <= IZR j + 1)
    by (replace H with (32 * w) in level at 2 by lra; split; apply Rmult_le_reg_r with w; lra).
  pose proof (slab_deviation j s f ltac:(easy) along level slab); destruct (deviation_above s f along level).
  destruct (coordinate_le (off_chord s f)) as (? & ? & _), cell_around as (? & ? & ? & ?).
  assert (at_x : vx (p s) = vx (p a) + f * vx u + vx (off_chord s f)) by (simpl; ring).
  assert (at_y : vy (p s) = vy (p a) + f * vy u + vy (off_chord s f)) by (simpl; ring).
  eapply Rle_trans; [|apply under].
  - pose proof (least_product gx (vx (off_chord s f)) 0 (IZR (deviation F X j))) as loss_x.
    pose proof (least_product gy (vy (off_chord s f)) 0 (IZR (deviation F X j))) as loss_y.
    rewrite Rminus_0_r in loss_x, loss_y; rewrite at_x, at_y, middle.
    assert (tilt * (vz (p s) - IZR i * H) = f * (gx * vx u + gy * vy u)) by (unfold tilt, f; field; lra); lra.
  - pose proof (norm_from_origin plan s); pose proof (sizes plan); lra.
  - rewrite at_x; apply snapped_near, in_footprint; auto using Z.le_max_l; lra.
  - rewrite at_y; apply snapped_near, in_footprint; auto using Z.le_max_r; lra.
  - apply Rabs_le; fold w; lra.
Qed.

Lemma add_slabs_le half n : (0 < half)%Z -> forall j sum sum_x sum_y moment_x moment_y,
  0 <= IZR j -> IZR j + INR n = 16 ->
  IZR (half_slab F) *
    IZR (add_slabs F W i c X (rounded_size (footprint c X)) half n j sum sum_x sum_y moment_x moment_y)
  <= IZR (half_slab F) * (32 * (IZR sum + IZR sum_x * vx (p a) + IZR sum_y * vy (p a)) +
                          IZR moment_x * vx u + IZR moment_y * vy u)
     + 16 * (extra (floor_of 16) - extra (floor_of j)).
Proof.
  intro positive; induction n as [|n later]; intros j sum sum_x sum_y moment_x moment_y ? all; cbn [add_slabs].
  - replace j with 16%Z by (apply eq_IZR; simpl in all; lra); rewrite Rminus_eq_0, Rmult_0_r, Rplus_0_r.
    destruct cell_around as (?%(least_product (IZR sum_x)) & ?%(least_product (IZR sum_y)) &
      ?%(least_product (IZR moment_x)) & ?%(least_product (IZR moment_y))).
    apply Rmult_le_compat_l; reals; lra.
  - rewrite S_INR in all; pose proof (pos_INR n); pose proof (slab_gain j half ltac:(lra) positive) as gain.
    eapply Rle_trans; [apply later; rewrite plus_IZR; lra|]; cbv zeta in gain; clear later; autorewrite with whole; lra.
Qed.

Theorem weight_le_cost : exists w, weight_of F W i c = Some w /\ IZR w <= spent b - spent a.
Proof.
  unfold weight_of; rewrite (segments_are_possible plan crossed i c range inside); fold X; cbn [negb].
  replace (List.existsb _ _) with false by (cbn [List.existsb slabs]; now rewrite !never_blocked by lra).
  rewrite andb_false_r; eexists; split; [reflexivity|]; rewrite plus_IZR, mult_IZR.
  assert (IZR (base W) * IZR (least_norm (chords F c)) <= IZR (base W) * (b - a)).
  { apply Rmult_le_compat_l; [apply travel|]; destruct (least_norm_below _ _ in_U).
    pose proof (chord_le _ p t a b tm); unfold u in *; lra. }
  enough (gained : IZR (least_excess F W i c X) <= extra (IZR (i + 1) * H) - extra (IZR i * H))
    by (unfold extra, a, b, begins, H in *; lra).
  assert (0 * (IZR (i + 1) * H - IZR i * H) <= extra (IZR (i + 1) * H) - extra (IZR i * H))
    by (apply extra_grows; rewrite ?plus_IZR; try lra; intros; apply travel).
  unfold least_excess; destruct Z.ltb; [lra|]; rewrite max_IZR; apply Rmax_lub; [lra|].
  set (half := (_ / 4 + 1)%Z); assert (positive : (0 < half)%Z)
    by (pose proof (Z.div_pos _ 4 (Z.abs_nonneg (rounded_size (footprint c X))) eq_refl); lia).
  pose proof (add_slabs_le half 16 positive 0 0 0 0 0 0 ltac:(lra) ltac:(simpl; lra)) as sum.
  replace (floor_of 16) with (IZR (i + 1) * H) in sum by (unfold floor_of; rewrite plus_IZR; lra).
  replace (floor_of 0) with (IZR i * H) in sum by (unfold floor_of; lra).
  set (total := add_slabs _ _ _ _ _ _ _ _ _ _ _ _ _ _) in *; clearbody total.
  shift (half_slab F * total)%Z 4%positive; lra.
Qed.

End Segment.
