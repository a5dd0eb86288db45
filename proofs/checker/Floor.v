(** What bevel-verify runs to bound the cost of every plan from below, and the theorems about it. *)
From Coq Require Import Reals QArith Qreals Qround ZArith Lra Lia List Bool.
From Coquelicot Require Import Coquelicot.
From Bevel Require Import Vector Tame Trumpet Spec Curve Rational Fixed Reach Spans Layers Weights
  Potential Minorant GoalFrame Witness.
Open Scope R_scope.

(** Extracted to a function that keeps recent results. *)
Definition remembered {A} (f : Z -> Z -> Z -> Z -> A) := f.

(** Extracted to a record of an earlier call, whose result is used if it was this very call. So the
    pass need not weigh again the cells that the search has weighed. *)
Definition call (A B C : Type) : Type := unit.
Definition recalled {A B C} (f : A -> B -> C) a b (_ : call A B C) := f a b.

Record claims := Claims { tree_for : Z -> tree; call_for : Z -> cell -> call Z cell (option Z) }.
Record spacing := Spacing { slab_half : Z; segment_count : Z; length_cap : Z; angle_cap : Z }.

(** These decide how fast the checker is and how much it can prove. The theorems hold for any. *)
Record advice := Advice {
  frame_x : point; frame_y : point; frame_z : point;
  gain : Q; (* Densities are multiplied by this, then rounded down. *)
  spacing_for : Z -> Z -> Z -> spacing; (* given the goal's depth and radius, and the length left *)
  witness_near : Z -> Z -> Z -> option witness; blocked_up_to : Z; pixels_up_to : Z;
  claims_for : layers -> (Z -> cell -> option Z) -> claims }.

Local Instance bits : precision := Precision 48.

Definition floor_density t : Q := match t with Length weight => weight | Map weight floor _ => weight * floor end.
Definition least_density ts := fold_right (fun t sum => (floor_density t + sum)%Q) 0%Q ts.
Definition sane t := match t with Length _ => true | Map weight _ _ => qle 0 weight end.

Definition length_left P := (max_length P + slack - inserted (entered P))%Q.

Section Bound.
Variables (P : problem) (A : advice).

Definition frame :=
  GoalFrame (start_position (from P)) (min_radius P / (1 + slack) / 65536) (frame_x A) (frame_y A) (frame_z A).

(** One witness serves a square of side 256, which is 0.2 mm for a radius of 50 mm. *)
Definition obstacle_table :=
  let G := frame in let balls := voxel_balls P in
  let within := option_map (fun ball => ball_within G (fst ball) (snd ball)) in
  let of_voxel := remembered (fun number i j k =>
    match nth_error balls (Z.to_nat number) with Some ball => within (ball (i, j, k)) | None => None end) in
  remembered (fun x y z _ =>
    match witness_near A (256 * x + 128) (256 * y + 128) z with
    | Some (OfVoxel number i j k) => of_voxel number i j k
    | Some (OfShape number first moves) => within (shape_ball P number first moves)
    | None => None
    end).

Definition term_excess t v := gain A * (term_density t (out_of frame v) - floor_density t).
Definition excess ts v := total (map (fun t => term_excess t v) ts).

Fixpoint pixel_table half ts :=
  match ts with
  | nil => fun _ _ _ _ => nothing
  | Length _ :: ts => pixel_table half ts
  | Map weight floor m :: ts =>
      let g := volume_grid m in let row u v := row_of frame (index_row g u v) (origin g) in
      let wi := row (step_j g) (step_k g) in let wj := row (step_k g) (step_i g) in
        let wk := row (step_i g) (step_j g) in
      let value := remembered (fun i j k _ => Qfloor (gain A * weight * (clamped m (i, j, k) - floor))) in
      let cubes := remembered (fun i j k _ => cube (fun i j k => value i j k 0%Z) i j k) in
      let others := pixel_table half ts in
      remembered (fun x y z r => added (minorant half wi wj wk (fun i j k => cubes i j k 0%Z) x y z r) (others x y z r))
  end.

Definition base_of ts := Qfloor (gain A * least_density ts).

Definition surroundings_of half ts :=
  let table := obstacle_table in
  Surroundings (fun x y z => table (Z.shiftr x 8) (Z.shiftr y 8) z 0%Z) (blocked_up_to A)
               (base_of ts) (pixel_table half ts) (pixels_up_to A).

(** The plan is no longer than [cap]: it may not be, or its ends would be too far apart. *)
Definition capped reach allowed cap := (
  (allowed <=? cap) ||
  (0 <=? cap) && (allowed + cap <=? 6 * 65536) &&
    (24 * 65536 * 65536 * reach + cap * cap * cap <? 24 * 65536 * 65536 * cap))%Z.

(** A bound in the frame's units. Where the layers do not hold every plan, it is the straight line's. *)
Definition whole_bound ts (middle : point) (tolerance : Q) := (
  let '(depth, radius) := ball_around frame (of_point middle) (of_Q (tolerance + slack)) in
  let allowed := Qfloor (length_left P / unit_mm frame) + 1 in
  let chosen := spacing_for A depth radius allowed in
  let F := Layers (slab_half chosen) (segment_count chosen) depth radius (length_cap chosen) (angle_cap chosen)
                  (heading_of frame (start_turned (from P) (Point 0 0 1))) in
  let straight := base_of ts * (depth - radius) in
  if well_made F && capped (depth + radius) allowed (longest F) then
    let weigh := weight_of F (surroundings_of (half_slab F) ts) in let found := claims_for A F weigh in
    Z.max straight (potential F (fun i c => recalled weigh i c (call_for found i c)) (tree_for found))
  else straight)%Z.

Definition goal_bound ts g :=
  match goal_region g with
  | Ball middle tolerance =>
      if rigid frame && qlt 0 (gain A) && qlt 0 (quaternion_square (from P)) && forallb sane ts && (0 <=? base_of ts)%Z
      then Some (inject_Z (whole_bound ts middle tolerance) * unit_mm frame / gain A)%Q else None
  | Within _ _ => None
  end.

Lemma table_sound x y z w B p : rigid frame = true -> obstacle_table x y z w = Some B -> free slack P p ->
  stays_out B (into frame p).
Proof.
  intros ? found ok.
  assert (within : forall ball, (forall b, ball = Some b -> excluded P b) ->
    option_map (fun ball => ball_within frame (fst ball) (snd ball)) ball = Some B -> stays_out B (into frame p)).
  { intros [b|] sound [= <-]; destruct (sound b eq_refl) as (? & ? & ? & ? & ?); eapply ball_within_sound; eauto. }
  revert found; unfold obstacle_table, remembered; destruct witness_near as [[]|]; [| |easy].
  - destruct nth_error eqn:listed; [apply nth_error_In in listed | easy].
    apply within; intro; now apply voxel_balls_excluded.
  - apply within, shape_ball_excluded.
Qed.

Lemma term_excess_nonneg t v : 0 < gain A -> sane t = true -> 0 <= term_excess t v.
Proof.
  intros ? weight_ok; apply Rmult_le_pos; [lra|]; destruct t as [|weight floor m]; cbn [term_density floor_density];
    [lra|].
  apply qle_true in weight_ok; autorewrite with real in *.
  pose proof (Rmult_le_compat_l _ _ _ weight_ok (Rmax_l floor (trilinear m (out_of frame v)))); lra.
Qed.

Lemma excess_ge_0 ts v : 0 < gain A -> forallb sane ts = true -> 0 <= excess ts v.
Proof.
  intro; unfold excess; induction ts as [|t ts]; simpl; [lra|]; intros (? & ?)%andb_prop.
  apply Rplus_le_le_0_compat; auto using term_excess_nonneg.
Qed.

Lemma excess_is ts v :
  excess ts v = gain A * (total (map (fun t => term_density t (out_of frame v)) ts) - least_density ts).
Proof.
  unfold excess; induction ts as [|t ts same]; cbn [map total least_density fold_right]; autorewrite with real; [ring|].
  unfold total, least_density in same; rewrite same; unfold term_excess; ring.
Qed.

Lemma pixel_table_under half ts x y z r : 0 < gain A -> forallb sane ts = true ->
  lies_under half x y z r (pixel_table half ts x y z r) (excess ts).
Proof.
  intro positive; induction ts as [|t ts others]; [intro; apply nothing_under; intro; apply Rle_refl|].
  intros (weight_ok & rest%others)%andb_prop; destruct t as [weight | weight floor m]; cbn [pixel_table].
  { destruct rest as (rate & under); exists rate; intros; eapply Rle_trans; [now apply under|].
    rewrite <- (Rplus_0_l (excess ts v)); now apply Rplus_le_compat_r, (term_excess_nonneg (Length weight)). }
  apply (added_under _ _ _ _ _ _ _ (term_excess (Map weight floor m)) (excess ts)); [|easy].
  apply minorant_under with (g := fun i j k => gain A * weight * (clamped m (i, j, k) - floor))
                            (index := fun v => index (volume_grid m) (out_of frame v)).
  1-3: intro v; rewrite real_index; apply row_tracks.
  - intros; eapply Rle_trans; [apply floor_bounds | autorewrite with real; apply Rle_refl].
  - intro; now apply term_excess_nonneg.
  - intro v; apply qle_true in weight_ok; rewrite Q2R_whole in weight_ok.
    apply Rle_trans with (gain A * weight * (trilinear m (out_of frame v) - floor)).
    + unfold interpolant, trilinear; assert (same : forall x, 256 * x / 256 = x) by (intro; lra); rewrite !same.
      right; generalize (index (volume_grid m) (out_of frame v)); intro; unfold lerp; ring.
    + unfold term_excess; cbn [term_density floor_density]; rewrite Q2R_mult.
      pose proof (Rmult_le_compat_l (gain A * weight) _ _ ltac:(apply Rmult_le_pos;
        lra) (Rmax_r floor (trilinear m (out_of frame v)))); lra.
Qed.

Lemma capped_length p t l reach allowed cap : tame (/ 65536) p t -> capped reach allowed cap = true ->
  l <= IZR allowed -> norm (sub (p l) (p 0)) <= IZR reach -> l <= IZR cap.
Proof.
  intros tm [? | ?]%orb_prop ? ?; reals; [lra|]; apply Rnot_lt_le; intro.
  pose proof (chord_ge (/ 65536) p t ltac:(lra) tm 0 l (IZR cap)); lra.
Qed.

Section Plan.
Variables (ts : list term) (plan : list move_arc).
Hypotheses (ok : valid slack P plan) (is_rigid : rigid frame = true) (positive : 0 < gain A).
Hypotheses (start_ok : oriented (from P)) (terms_ok : forallb sane ts = true) (base_ok : 0 <= IZR (base_of ts)).

Let mm := Q2R (unit_mm frame).
Let along s := total (map (fun t => term_density t (place (tip_at P plan s))) ts).
Let p s := into frame (place (tip_at P plan (mm * s))).
Let t s := turned frame (z_axis (tip_at P plan (mm * s))).
Let l := plan_length plan / mm.
Let spent s := gain A / mm * RInt along 0 (mm * s).

Let mm_positive : 0 < mm := unit_positive frame is_rigid.
Let arcs_ok := valid_is_gentle _ _ _ ok.

Lemma curvature_in_units : (1 + slack) / min_radius P * mm = / 65536 /\ 0 <= (1 + slack) / min_radius P.
Proof.
  pose proof slack_positive; pose proof mm_positive as unit.
  assert (size : mm = min_radius P / (1 + slack) / 65536) by (unfold mm; cbn [frame unit_mm];
    now autorewrite with real).
  assert (0 < min_radius P) by (replace (Q2R (min_radius P)) with (65536 * mm * (1 + slack)) by (rewrite size; field;
    lra); nra).
  split; [rewrite size; field; lra | apply Rlt_le, Rdiv_lt_0_compat; lra].
Qed.

Let in_millimetres := curve_is_tame P plan _ start_ok (proj2 curvature_in_units) arcs_ok.

Lemma tame_in_frame : tame (/ 65536) p t.
Proof. rewrite <- (proj1 curvature_in_units); apply (into_tame frame is_rigid _ _ _ in_millimetres). Qed.

Lemma whole_length : 0 <= l /\ mm * l = plan_length plan.
Proof. pose proof (plan_length_nonneg plan _ arcs_ok); unfold l; split; [apply Rle_div_r | field]; lra. Qed.

Lemma along_integrable a b : ex_RInt along a b.
Proof.
  exact (density_integrable _ _ _ in_millimetres (Problem 0 0 0 0 None 0 None 0 nil nil nil ts (from P)
    (entered P) nil) a b).
Qed.

Lemma spends_in_frame s u m : s <= u -> (forall x, s <= x <= u -> m <= excess ts (p x)) ->
  (IZR (base_of ts) + m) * (u - s) <= spent u - spent s.
Proof.
  intros ? under; set (least := (IZR (base_of ts) + m) / gain A).
  assert (integral : RInt (fun _ => least) (mm * s) (mm * u) <= RInt along (mm * s) (mm * u)).
  { apply RInt_le; [now apply Rmult_le_compat_l; lra | apply ex_RInt_const | apply along_integrable |]; intros x ?.
    assert (range : s <= x / mm <= u) by (split; [apply Rle_div_r | apply Rle_div_l]; lra).
    apply under in range; unfold p in range; rewrite excess_is, out_of_into in range by easy.
    replace (mm * (x / mm)) with x in range by (field; lra); fold (along x) in range.
    pose proof (floor_bounds (gain A * least_density ts)) as base; rewrite Q2R_mult in base.
    apply Rle_div_l; unfold base_of; lra. }
  unfold spent; rewrite <- (RInt_Chasles along 0 (mm * s) (mm * u)) by apply along_integrable.
  rewrite RInt_const in integral; change (scal ?a ?b) with (a * b) in integral; change (plus ?a ?b) with (a + b).
  apply (Rmult_le_compat_l (gain A / mm)) in integral; [|now apply Rlt_le, Rdiv_lt_0_compat].
  replace (gain A / mm * (_ * least)) with ((IZR (base_of ts) + m) * (u - s)) in integral by (unfold least; field;
    lra); lra.
Qed.

Lemma travels_in_frame F : travels F (surroundings_of (half_slab F) ts) p l (excess ts) spent.
Proof.
  split; cbn [surroundings_of obstacle_near base pixel]; auto using excess_ge_0, pixel_table_under.
  - intros x y z B s found ?; apply (table_sound _ _ _ _ _ _ is_rigid found), (stays_free _ _ _ ok).
    rewrite <- (proj2 whole_length); split; [apply Rmult_le_pos | apply Rmult_le_compat_l]; lra.
  - intros; now apply spends_in_frame.
Qed.

Lemma whole_bound_le (middle : point) (tolerance : Q) :
  distance (place (tip_at P plan (plan_length plan))) middle <= tolerance + slack ->
  IZR (whole_bound ts middle tolerance) <= gain A / mm * RInt along 0 (plan_length plan).
Proof.
  destruct whole_length as (? & all), (curve_begins P plan _ start_ok arcs_ok) as (start & direction).
  replace (gain A / mm * _) with (spent l - spent 0)
    by (unfold spent; rewrite all, Rmult_0_r, RInt_point; change (@zero _) with 0; ring).
  rewrite <- Q2R_plus, <- all; intros near%(ball_around_sound frame is_rigid _ _ _ _ _ (of_point_holds _) (of_Q_has _)).
  unfold whole_bound; destruct ball_around as (depth, radius); cbn [fst snd] in near; fold (p l) in near.
  assert (origin : p 0 = Vector 0 0 0)
    by (unfold p, into, turned; rewrite Rmult_0_r, start; cbn [frame zero_at]; apply vector_eq; coords; ring).
  pose proof (chord_le _ p t 0 l tame_in_frame ltac:(easy)); set (goal := Vector 0 0 (IZR depth)) in *.
  assert (straight : IZR (base_of ts * (depth - radius)) <= spent l - spent 0).
  { eapply Rle_trans; [|apply (spends_in_frame 0 l 0); auto using excess_ge_0]; reals; rewrite Rplus_0_r.
    apply Rmult_le_compat_l; [easy|]; rewrite origin in *.
    pose proof (coordinate_le (sub (p l) goal)) as (_ & _ & ?%Rabs_le_between).
    pose proof (coordinate_le (sub (p l) (Vector 0 0 0))) as (_ & _ & ?%Rabs_le_between).
    unfold distance, goal in *; cbn [sub vz] in *; lra. }
  cbv zeta; set (F := Layers _ _ _ _ _ _ _); destruct andb eqn:passed; [|easy];
    apply andb_prop in passed as (made & short).
  rewrite max_IZR; apply Rmax_lub; [easy|]; unfold recalled.
  apply (potential_le_cost F (surroundings_of (half_slab F) ts) p t l (excess ts)), travels_in_frame.
  split; try easy; [apply tame_in_frame | | split; [easy|]].
  - unfold t; rewrite Rmult_0_r, direction, real_start; apply heading_spans.
  - apply (capped_length p t l _ _ _ tame_in_frame short).
    + pose proof (floor_bounds (length_left P / unit_mm frame)) as (_ & less); rewrite plus_IZR.
      eapply Rle_trans; [|apply Rlt_le, less]; rewrite Q2R_quotient; apply Rmult_le_compat_r;
        [now apply Rlt_le, Rinv_0_lt_compat|].
      pose proof (short_enough _ _ _ ok); unfold length_left; autorewrite with real; lra.
    + assert (radius < depth)%Z by (unfold well_made in made; rewrite !andb_true_iff in made; apply Z.ltb_lt, made).
      pose proof (distance_nonneg (p l) goal); clear made short; reals.
      assert (distance goal (p 0) <= IZR depth) by (rewrite origin; apply norm_le; unfold dot; simpl; lra).
      pose proof (distance_triangle (p l) goal (p 0)); unfold distance in *; lra.
Qed.

End Plan.

Lemma goal_bound_le ts g plan B : goal_bound ts g = Some B -> valid slack P plan ->
  reaches slack g (tip_at P plan (plan_length plan)) ->
  B <= RInt (fun s => total (map (fun t => term_density t (place (tip_at P plan s))) ts)) 0 (plan_length plan).
Proof.
  intros found ok (near & _); unfold goal_bound in found; destruct (goal_region g) as [middle tolerance|]; [|easy].
  destruct (_ && (0 <=? _)%Z) eqn:passed in found; [|easy]; rewrite !andb_true_iff in passed.
  destruct passed as ((((is_rigid & positive%qlt_true) & start_ok%qlt_true) & terms_ok) & base_ok%Z.leb_le%IZR_le).
  unfold quaternion_square in start_ok; autorewrite with real in positive, start_ok.
  pose proof (whole_bound_le ts plan ok is_rigid positive start_ok terms_ok base_ok middle tolerance near) as bound.
  pose proof (unit_positive frame is_rigid); revert bound found; generalize (whole_bound ts middle tolerance).
  generalize dependent (unit_mm frame); intros mm ? n bound [= <-]; unfold inject_Z; autorewrite with real.
  apply Rle_div_l; [easy|]; apply Rle_div_r; [easy|]; unfold Rdiv in *; lra.
Qed.

End Bound.

(** The least bound over the goals, if each has one. *)
Fixpoint least_bound (bound : goal -> option Q) first others :=
  match bound first, others with
  | Some B, next :: others => option_map (fun C => if qle B C then B else C) (least_bound bound next others)
  | found, _ => found
  end.

Definition bound_for P (advise : goal -> advice) ts :=
  match goals P with
  | nil => None
  | first :: others => least_bound (fun g => goal_bound P (advise g) ts g) first others
  end.

Lemma least_bound_le bound g others : forall first B, least_bound bound first others = Some B ->
  In g (first :: others) ->
  exists C, bound g = Some C /\ B <= C.
Proof.
  induction others as [|next others later]; intros first B; cbn [least_bound];
    destruct (bound first) as [C|] eqn:found; try easy.
  - intros [= <-] [<- | []]; exists C; split; [easy | lra].
  - destruct least_bound as [D|] eqn:rest; intros [= <-].
    assert (Q2R (if qle C D then C else D) <= C /\ Q2R (if qle C D then C else D) <= D) as (? & ?).
    { destruct (qle C D) eqn:less; [apply qle_true in less | pose proof (qlt_true D C (f_equal negb less))]; lra. }
    intros [<- | (E & ? & ?)%(later _ _ rest)]; [now exists C | exists E; split; [easy | lra]].
Qed.

Lemma bound_for_le P advise ts B plan : bound_for P advise ts = Some B -> valid slack P plan ->
  B <= RInt (fun s => total (map (fun t => term_density t (place (tip_at P plan s))) ts)) 0 (plan_length plan).
Proof.
  intros found ok; destruct (arrives _ _ _ ok) as (g & listed & there); unfold bound_for in found.
  destruct (goals P); [easy|]; destruct (least_bound_le _ g _ _ _ found listed) as (C & bound & less).
  eapply Rle_trans; [apply less | eapply goal_bound_le; eassumption].
Qed.

Definition cost_at_least P advise := bound_for P advise (terms P).

Definition no_plan P advise :=
  match bound_for P advise (Length 1 :: nil) with Some B => qlt (length_left P) B | None => false end.

Theorem cost_at_least_sound P advise B : cost_at_least P advise = Some B ->
  forall plan, valid slack P plan -> B <= cost P plan.
Proof. intros found plan; exact (bound_for_le _ _ _ _ plan found). Qed.

Theorem no_plan_sound P advise : no_plan P advise = true -> forall plan, ~ valid slack P plan.
Proof.
  unfold no_plan; destruct bound_for as [B|] eqn:found; [|easy]; intros long%qlt_true plan ok.
  pose proof (bound_for_le _ _ _ _ plan found ok) as bound; pose proof (short_enough _ _ _ ok).
  cbn [map total fold_right term_density] in bound; rewrite RInt_const in bound;
    change (scal ?a ?b) with (a * b) in bound.
  unfold length_left in long; autorewrite with real in long, bound; lra.
Qed.
