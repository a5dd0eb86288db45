(** A sound test for each rule about the tip. Every test of a piece errs by the square of its length
    where the rule is tightest, so a plan that grazes a limit is decided after few halvings. *)
From Coq Require Import Reals QArith Qreals ZArith Lra Psatz List Bool.
From Bevel Require Import Vector Tame Spec Rational Fixed Trig Track Voxels.
Import ListNotations.
Open Scope R_scope.

Section Rules.
Context {prec : precision}.
Variable depth : nat.

(** * Cones *)

Definition angle_test Axis degrees :=
  let Angle := iadd (iradians degrees) (of_Q slack) in
  let Least := imul (m_cos (turning depth Angle)) (bnorm Axis) in
  let usable := ilt (whole 0) (bnorm Axis) && ile (whole 0) Angle in
  let all_round := ile (iradians 180) Angle in
  fun L T => let M := part_of (top L) in
    usable && (all_round ||
      ile Least (iadd (imul (m_cos M) (bdot Axis (i_z T))) (imul (m_sin M) (bdot Axis (i_x T))))).

Lemma acos_le y a : 0 <= a -> cos a <= y -> acos y <= a.
Proof.
  intros; pose proof (acos_bound y); destruct (Rle_dec PI a); [lra|].
  destruct (Rle_dec 1 y); [unfold acos; repeat destruct Rle_dec; lra|].
  pose proof (COS_bound a); apply cos_decr_0; rewrite ?cos_acos; lra.
Qed.

Lemma dot_mix e a u b v : dot e (mix a u b v) = a * dot e u + b * dot e v.
Proof. unfold mix; coords; ring. Qed.

Lemma angle_proves Axis axis degrees : holds Axis axis -> proves (angle_test Axis degrees)
  (fun t => 0 < norm axis /\ acos (dot axis (z_axis t) / norm axis) <= radians degrees + slack).
Proof.
  intros ? L T t k h u ((long & wide)%andb_prop & passed)%andb_prop (_ & _ & _ & part)%climbs_top (_ & ? & _ & ?) range.
  destruct (part u range) as (_ & _ & ? & ?); set (angle := radians degrees + slack).
  assert (angle_in : has (iadd (iradians degrees) (of_Q slack)) angle) by (unfold angle; enclose).
  apply ilt_true with (x := 0) (y := norm axis) in long; [|enclose..].
  apply ile_true with (x := 0) (y := angle) in wide; [|enclose..].
  split; [easy|]; fold angle; apply orb_prop in passed as [all_round | near].
  - apply ile_true with (x := radians 180) (y := angle) in all_round; [|enclose..].
    unfold radians in all_round; rewrite Q2R_whole in all_round; eapply Rle_trans; [apply acos_bound | lra].
  - apply acos_le; [easy|]; apply Rmult_le_reg_r with (1 := long).
    unfold Rdiv; rewrite Rmult_assoc, Rinv_l, Rmult_1_r by lra; cbn [advanced z_axis]; rewrite dot_mix.
    destruct (turning_has depth _ _ angle_in); apply (ile_true _ _ _ _ near); enclose.
Qed.

Definition cone_test c := angle_test (of_point (cone_axis c)) (half_angle_deg c).

Lemma cone_proves c : proves (cone_test c) (fun t => points_within slack c (z_axis t)).
Proof.
  unfold cone_test, points_within; exact (angle_proves _ _ (half_angle_deg c) (of_point_holds (cone_axis c))).
Qed.

(** * Voxels *)

(** How far the piece moves along [D]. *)
Definition gain L T D := let M := part_of (top L) in
  iadd (imul (m_aside M) (bdot D (i_x T))) (imul (m_ahead M) (bdot D (i_z T))).

Lemma gain_has L T D t c h u d : climbs L c h -> encloses T t -> 0 <= u <= h -> holds D d ->
  has (gain L T D) (dot d (sub (place (advanced t c u)) (place t))).
Proof.
  intros (_ & _ & _ & part)%climbs_top (_ & ? & _ & ?) (? & ? & _)%part ?.
  replace (dot d _) with (aside c u * dot d (x_axis t) + ahead c u * dot d (z_axis t))
    by (cbn [advanced place]; unfold mix; coords; ring).
  unfold gain; enclose.
Qed.

(** The squared distance is convex, so it is above its tangent plane at the piece's start. *)
Definition far_test Square Centre L T :=
  let D := bsub (i_place T) Centre in let Gain := gain L T D in
  ile Square (iadd (bdot D D) (iadd Gain Gain)).

Lemma far_proves Square Centre r q : has Square (r * r) -> holds Centre q ->
  proves (far_test Square Centre) (fun t => r <= distance (place t) q).
Proof.
  intros square ? L T t c h u passed ladder_ok inside range; set (d := sub (place t) q).
  assert (offset : holds (bsub (i_place T) Centre) d) by (apply bsub_holds; [apply inside | easy]).
  pose proof (gain_has _ _ _ _ _ _ _ _ ladder_ok inside range offset); set (p := place (advanced t c u)) in *.
  apply ile_true with (x := r * r) (y := dot d d + (dot d (sub p (place t)) + dot d (sub p (place t)))) in passed;
    [|enclose..].
  apply norm_ge; pose proof (dot_nonneg (sub p (place t))) as rest; clearbody p; clear - passed rest; subst d; coords; lra.
Qed.

(** Pieces are first cut to the length of the reach, which keeps the box of voxels small. *)
Definition avoids g Reach (blocked : voxel -> bool) :=
  let G := igrid_of g in let Square := imul Reach Reach in let usable := regular g in
  let longest := hi (imax Reach (iradius G)) in
  everywhere (fun L T => (hi (span (top L)) <=? longest)%Z && usable &&
    let Near := iindex G (widened (place_after T (part_of (top L))) Reach) in
    forallb (fun k => bisect (far_test Square) (map (icentre G) (slice blocked Near k)) L T) (wholes (bz Near))).

Lemma avoids_proves g Reach r blocked : has Reach r ->
  proves (avoids g Reach blocked) (fun t => forall v, blocked v = true -> r <= distance (place t) (centre g v)).
Proof.
  intro reach; apply everywhere_proves.
  intros L T t c h u ((_ & usable)%andb_prop & passed)%andb_prop ladder_ok inside range ((i, j), k) is_blocked.
  edestruct Rle_or_lt as [far | near%Rlt_le]; [exact far|].
  destruct (climbs_top _ _ _ ladder_ok) as (_ & _ & _ & part).
  destruct (iadvanced_encloses _ _ _ _ _ inside (part u range)) as (piece & _).
  destruct (in_slice g blocked _ i j k usable (widened_holds _ _ _ _ _ piece reach near) is_blocked) as (layer & listed).
  apply (proj1 (forallb_forall _ _) passed) in layer; apply (in_map (icentre (igrid_of g))) in listed.
  refine (bisect_proves _ _ _ (far_proves _ _ r _ _ _) _ listed L T t c h u layer ladder_ok inside range); enclose.
Qed.

Variable P : problem.

Definition body (own : Q) := (diameter P / 2 + margin P + own - slack)%Q.

Definition keeps_off_test o (blocked : voxel -> bool) :=
  let g := mask_grid (obstacle_mask o) in let G := igrid_of g in
  let Entry := of_point (entry_position (entered P)) in let Clearing := of_Q (entry_clearing o) in
  let Square := imul Clearing Clearing in
  let cleared v := let D := bsub (icentre G v) Entry in ilt (whole 0) Clearing && ilt (bdot D D) Square in
  avoids g (iadd (of_Q (body (own_margin o))) (iradius G)) (fun v => blocked v && negb (cleared v)).

Lemma keeps_off_proves o blocked (truly : voxel -> Prop) : (forall v, truly v -> blocked v = true) ->
  proves (keeps_off_test o blocked) (fun t => keeps_off slack P o truly (place t)).
Proof.
  intros over L T t c h u passed ladder_ok inside range v is_blocked%over uncleared.
  set (g := mask_grid (obstacle_mask o)) in *.
  replace (_ - slack) with (body (own_margin o) + voxel_radius g) by (unfold body; autorewrite with real; ring).
  refine (avoids_proves _ _ _ _ _ L T t c h u passed ladder_ok inside range v _); [fold g; enclose|].
  rewrite is_blocked; apply negb_true_iff, not_true_is_false; intros (wide & near)%andb_prop; fold g in near.
  set (d := sub (centre g v) (entry_position (entered P))).
  apply ilt_true with (x := 0) (y := entry_clearing o) in wide; [|enclose..].
  apply ilt_true with (x := dot d d) (y := entry_clearing o * entry_clearing o) in near; [|unfold d; enclose..].
  rewrite <- norm_square in near; change (entry_clearing o <= norm d) in uncleared; clear - wide near uncleared; nra.
Qed.

Definition mask_test o := keeps_off_test o (is_set (obstacle_mask o)).

Definition inside_test first others :=
  let m := obstacle_mask first in let G := igrid_of (mask_grid m) in let usable := regular (mask_grid m) in
  let tests := map (fun o => surely_covers (obstacle_mask o) (igrid_of (mask_grid (obstacle_mask o)))) others in
  keeps_off_test first (fun v => negb (usable && is_set m v || existsb (fun test => test (icentre G v)) tests)).

Lemma inside_proves first others : inside P = first :: others -> proves (inside_test first others)
  (fun t => keeps_off slack P first (outside slack P (mask_grid (obstacle_mask first))) (place t)).
Proof.
  intro masks; apply keeps_off_proves; unfold outside; rewrite masks; intros v out.
  apply negb_true_iff, not_true_is_false.
  intros [(? & ?)%andb_prop | (? & (o & <- & ?)%in_map_iff & covered)%existsb_exists]%orb_prop.
  - apply (out first); [now left | now apply covers_centre].
  - apply (out o); [now right|]; apply surely_covers_true with (2 := covered); enclose.
Qed.

(** * Shapes *)

(** [away] proposes the normal of a separating plane. Nothing is assumed of it. *)
Definition shape_test (away : point -> point) s :=
  let Reach := of_Q (body (shape_margin s) + thickness s) in let Corners := map of_point (corners s) in
  everywhere (fun L T =>
    let B := i_place T in
    let N := of_point (away (Point (fixed_Q (lo (bx B))) (fixed_Q (lo (by_ B))) (fixed_Q (lo (bz B))))) in
    let Gain := gain L T N in let Least := imax (whole 0) (imul Reach (bnorm N)) in
    forallb (fun Corner => ilt Least (iadd (bdot N (bsub B Corner)) Gain)) Corners).

Lemma hull_behind points n p least : (forall c : point, In c points -> least < dot n (sub p c)) ->
  forall q, in_hull points q -> least < dot n (sub p q).
Proof.
  intros behind q; induction 1 as [|a b t _ first _ second range]; [auto|].
  replace (dot n _) with ((1 - t) * dot n (sub p a) + t * dot n (sub p b)) by (unfold mix; coords; ring).
  clear behind; destruct (Rle_dec (dot n (sub p a)) (dot n (sub p b))); nra.
Qed.

Lemma shape_proves away s : proves (shape_test away s) (fun t => forall q, in_hull (corners s) q ->
  place t <> q /\ diameter P / 2 + margin P + shape_margin s + thickness s - slack <= distance (place t) q).
Proof.
  apply everywhere_proves; intros L T t c h u passed ladder_ok inside range q in_shape; cbv zeta in passed.
  set (n := away _) in passed; pose proof (gain_has _ _ _ _ _ _ _ _ ladder_ok inside range (of_point_holds n)).
  set (p := place (advanced t c u)) in *; set (r := (body (shape_margin s) + thickness s)%Q) in *.
  replace (_ - slack) with (Q2R r) by (unfold r, body; autorewrite with real; ring); clearbody p n r.
  assert (apart : Rmax 0 (r * norm n) < dot n (sub p q)).
  { apply hull_behind with (2 := in_shape); intros corner listed%(in_map of_point).
    apply (proj1 (forallb_forall _ _) passed) in listed; destruct inside as (? & _).
    replace (dot n _) with (dot n (sub (place t) corner) + dot n (sub p (place t))) by (coords; ring).
    apply (ilt_true _ _ _ _ listed); enclose. }
  apply Rmax_Rlt in apart as (positive & apart); split; [intros ->; clear - positive; coords; lra|].
  pose proof (dot_le n (sub p q)) as (_ & most); pose proof (norm_nonneg n) as nonneg.
  unfold distance; clear - apart most nonneg; nra.
Qed.

(** * Goals *)

Definition region_test r T :=
  match r with
  | Ball middle tolerance => ile (bnorm (bsub (i_place T) (of_point middle))) (iadd (of_Q tolerance) (of_Q slack))
  | Within m deep => surely_covers m (igrid_of (mask_grid m)) (i_place T) &&
      avoids (mask_grid m) (isub (of_Q deep) (of_Q slack)) (fun v => negb (is_set m v)) standing T
  end.

Definition goal_test T g := region_test (goal_region g) T &&
  match goal_cone g with Some c => cone_test c standing T | None => true end.

Lemma region_test_true T t r : encloses T t -> region_test r T = true -> in_region slack r (place t).
Proof.
  intros inside there; pose proof (proj1 inside); destruct r as [middle tolerance | m deep]; cbn [in_region].
  - apply (ile_true _ _ _ _ there); unfold distance; enclose.
  - apply andb_prop in there as (covered & clear); split; [now apply (surely_covers_true m (i_place T))|].
    intros v unset; refine (standing_proves _ _ T t (avoids_proves _ _ _ _ _) clear inside v _);
      [enclose | now rewrite unset].
Qed.

Lemma goal_test_true T t g : encloses T t -> goal_test T g = true -> reaches slack g t.
Proof.
  intros inside (there & aimed)%andb_prop; split; [now apply (region_test_true T)|].
  intros c given; rewrite given in aimed; exact (standing_proves _ _ T t (cone_proves c) aimed inside).
Qed.

End Rules.
