(** An upper bound on a plan's cost: an upper Riemann sum, refined where the density varies. *)
From Coq Require Import Reals QArith Qreals ZArith Lra Lia Psatz List Bool.
From Coquelicot Require Import Coquelicot.
From Bevel Require Import Vector Tame Spec Curve Rational Fixed Trig Track Voxels Valid.
Import ListNotations.
Open Scope R_scope.

Section Density.
Context {prec : precision}.

(** The interpolant is linear in a cell, so it is extreme at the ends of [X]'s part of it. *)
Definition cell_range (F : Z -> interval) X i :=
  let Low := F i in let High := F (i + 1)%Z in let base := of_whole i in
  let at_ t := iadd (imul (exactly (one - t)) Low) (imul (exactly t) High) in
  hull (at_ (Z.max 0 (lo X - base))) (at_ (Z.min one (hi X - base))).

Definition ilerp F X :=
  let first := round_down (lo X) in
  fold_right (fun i => hull (cell_range F X i)) (cell_range F X first) (from_to (first + 1) (round_down (hi X))).

Lemma ilerp_has F f X x : (forall i, has (F i) (f i)) -> has X x -> has (ilerp F X) (lerp f x).
Proof.
  intros knots (low & high); unfold lerp; pose proof (Int_part_bounds x); set (i := Int_part x) in *; clearbody i.
  assert (unit : fixed one = 1) by apply fixed_whole.
  assert (cell : has (cell_range F X i) ((1 - (x - IZR i)) * f i + (x - IZR i) * f (i + 1)%Z)).
  { eapply hull_has; [apply iadd_has; apply imul_has; auto using exactly_has ..|].
    rewrite !fixed_sub, fixed_max, fixed_min, !fixed_sub, fixed_zero, unit, fixed_whole.
    assert (A : Rmax 0 (fixed (lo X) - IZR i) <= x - IZR i) by (apply Rmax_lub; lra).
    assert (B : x - IZR i <= Rmin 1 (fixed (hi X) - IZR i)) by (apply Rmin_glb; lra).
    clear - A B; destruct (Rle_dec (f i) (f (i + 1)%Z)); [left | right]; split; nra. }
  assert (range : (round_down (lo X) <= i <= round_down (hi X))%Z).
  { pose proof (round_down_bounds (lo X)); pose proof (round_down_bounds (hi X)).
    split; apply Z.lt_succ_r, lt_IZR; rewrite succ_IZR; lra. }
  assert (listed : round_down (lo X) = i \/ In i (from_to (round_down (lo X) + 1) (round_down (hi X)))).
  { destruct (Z.eq_dec (round_down (lo X)) i); [now left | right; apply in_from_to; lia]. }
  assert (either : forall A B y, has A y \/ has B y -> has (hull A B) y).
  { clear; unfold has; simpl; intros; rewrite fixed_min, fixed_max; unfold Rmin, Rmax; repeat destruct Rle_dec; lra. }
  unfold ilerp; induction (from_to _ _) as [|j rest later]; cbn [fold_right]; [now destruct listed as [-> | []]|].
  apply either; destruct listed as [? | [-> | ?]]; auto.
Qed.

Definition iterm t : box -> interval :=
  match t with
  | Length weight => let Weight := of_Q weight in fun _ => Weight
  | Map weight floor m =>
    let Weight := of_Q weight in let Floor := of_Q floor in let G := igrid_of (volume_grid m) in
    fun B => let X := iindex G B in
      imul Weight (imax Floor
        (ilerp (fun k => ilerp (fun j => ilerp (fun i => of_Q (clamped m (i, j, k))) (bx X)) (by_ X)) (bz X)))
  end.

Definition idensity P := let parts := map iterm (terms P) in fun B => isum (fun part => part B) parts.

Lemma idensity_has P B p : holds B p -> has (idensity P B) (density P p).
Proof.
  intro inside; unfold idensity, density; induction (terms P) as [|t rest]; [apply whole_has|].
  apply iadd_has; [|easy]; destruct t as [|weight floor m]; [apply of_Q_has|].
  destruct (iindex_holds (volume_grid m) B p inside) as (? & ? & ?).
  apply imul_has, imax_has; try apply of_Q_has; do 3 (apply ilerp_has; [intro | easy]); apply of_Q_has.
Qed.

(** Pieces are no longer than [longest], and are halved until the density varies by at most one part
    in [parts], but not below [shortest]. The sum then exceeds the integral by about half that part. *)
Variables (range_in : box -> interval) (longest shortest parts : Z).

Fixpoint upper_sum L T : Z :=
  let r := top L in let h := hi (span r) in
  let range _ := range_in (place_after T (part_of r)) in
  let area D := hi (imul (span r) (exactly (hi D))) in
  match L with
  | Last _ => area (range tt)
  | More _ halves =>
    let split _ := (upper_sum halves T + upper_sum halves (across_rung T halves))%Z in
    if (longest <? h)%Z then split tt else
    let D := range tt in
    if ((hi D - lo D) * parts <=? lo D)%Z || (h <=? shortest)%Z then area D else split tt
  end.

Variables (f : vector -> R) (g : R -> R).
Hypotheses (range_ok : forall B p, holds B p -> has (range_in B) (f p)) (integrable : forall a b, ex_RInt g a b).

Lemma integral_split a b c : RInt g a c = RInt g a b + RInt g b c.
Proof. symmetry; now apply (RInt_Chasles g). Qed.

Lemma upper_sum_bounds c L : forall T t a h, climbs L c h -> encloses T t ->
  (forall u, 0 < u < h -> g (a + u) = f (place (advanced t c u))) -> RInt g a (a + h) <= fixed (upper_sum L T).
Proof.
  assert (one_piece : forall r T t a h, fits r c h -> encloses T t ->
    (forall u, 0 < u < h -> g (a + u) = f (place (advanced t c u))) ->
    RInt g a (a + h) <= fixed (hi (imul (span r) (exactly (hi (range_in (place_after T (part_of r)))))))).
  { intros r T t a h (? & length & _ & part) inside same; set (most := hi (range_in _)).
    eapply Rle_trans; [|apply (imul_has _ _ _ _ length (exactly_has most))].
    replace (h * fixed most) with (RInt (fun _ => fixed most) a (a + h))
      by (rewrite RInt_const; unfold scal; simpl; unfold mult; simpl; ring).
    apply RInt_le; [lra | easy | apply ex_RInt_const|]; intros x ?.
    replace x with (a + (x - a)) by ring; rewrite same by lra.
    apply range_ok, (iadvanced_encloses _ _ _ _ _ inside (part (x - a) ltac:(lra))). }
  induction L as [r | r halves deeper]; intros T t a h (fit & ladder_ok) inside same; [now apply (one_piece r T t)|].
  assert (RInt g a (a + h) <= fixed (upper_sum halves T + upper_sum halves (across_rung T halves))).
  { rewrite fixed_add, (integral_split a (a + h / 2)); apply Rplus_le_compat.
    - apply (deeper T t); auto; intros; apply same; lra.
    - replace (a + h) with (a + h / 2 + h / 2) by lra; apply (deeper _ (advanced t c (h / 2))); auto using across_encloses.
      intros; rewrite advanced_twice, Rplus_assoc; apply same; lra. }
  cbn [upper_sum top]; destruct (_ <? _)%Z; [easy|]; destruct (_ || _); [now apply (one_piece r T t) | easy].
Qed.

End Density.

(** The sum has many pieces and needs few digits, so each arc is handed to it in a lower precision,
    whose numbers mostly fit a machine word. *)
Section Ceiling.
Variables (fine coarse : precision) (depth : nat).

Definition coarsen X :=
  Interval (@round_down fine (@of_whole coarse (lo X))) (@round_up fine (@of_whole coarse (hi X))).

Lemma coarsen_has X x : @has fine X x -> @has coarse (coarsen X) x.
Proof.
  assert (same : forall z, @fixed fine z = @fixed fine (@of_whole coarse z) / IZR (@one coarse)).
  { intro z; unfold fixed; rewrite <- (@fixed_whole coarse z) at 1; unfold fixed; lra. }
  pose proof (@round_down_bounds fine (@of_whole coarse (lo X))) as (down & _).
  pose proof (@round_up_bounds fine (@of_whole coarse (hi X))) as (_ & up).
  pose proof (Rinv_0_lt_compat _ (@real_one_positive coarse)).
  unfold has; rewrite (same (lo X)), (same (hi X)); clear same; intro.
  cbn [coarsen lo hi]; split; unfold fixed at 1; nra.
Qed.

Definition coarse_box B := Box (coarsen (bx B)) (coarsen (by_ B)) (coarsen (bz B)).
Definition coarse_axes T := IAxes (coarse_box (i_place T)) (coarse_box (i_x T)) (coarse_box (i_y T)) (coarse_box (i_z T)).
Definition coarse_motion M := Motion (coarsen (m_aside M)) (coarsen (m_ahead M)) (coarsen (m_cos M)) (coarsen (m_sin M)).
Definition coarse_rung r := Rung (coarsen (span r)) (coarse_motion (all_of r)) (coarse_motion (part_of r)).
Fixpoint coarse_ladder L :=
  match L with Last r => Last (coarse_rung r) | More r halves => More (coarse_rung r) (coarse_ladder halves) end.

Lemma coarse_encloses T t : @encloses fine T t -> @encloses coarse (coarse_axes T) t.
Proof. unfold encloses, holds; cbn -[has coarsen]; intuition auto using coarsen_has. Qed.

Lemma coarse_climbs c L : forall h, @climbs fine L c h -> @climbs coarse (coarse_ladder L) c h.
Proof.
  assert (motion : forall M s, @moves_by fine M c s -> @moves_by coarse (coarse_motion M) c s)
    by (unfold moves_by; cbn -[has coarsen]; intuition auto using coarsen_has).
  assert (rung : forall r h, @fits fine r c h -> @fits coarse (coarse_rung r) c h).
  { intros r h (? & ? & ? & ?); unfold fits; cbn [coarse_rung span all_of part_of]; auto 6 using coarsen_has. }
  induction L; intros h []; split; auto; now apply rung.
Qed.

Variables (longest shortest : Q) (parts : Z) (P : problem).

Definition arc_sum := @upper_sum coarse (@idensity coarse P)
  (hi (@of_Q coarse longest)) (hi (@of_Q coarse shortest)) parts.

Fixpoint plan_sum (sum : ladder -> iaxes -> Z) T plan : Z :=
  match plan with
  | [] => 0
  | a :: rest => let L := @ladder_for fine depth a in let T := @rolled_for fine depth T a in
                 let here := sum (coarse_ladder L) (coarse_axes T) in
                 here + plan_sum sum (@across_rung fine T L) rest
  end.

Definition cost_at_most plan := @fixed_Q coarse (plan_sum arc_sum (@istart fine P) plan).

Lemma plan_sum_bounds g plan : (forall a b, ex_RInt g a b) -> forward plan -> forall T t a, @encloses fine T t ->
  (forall u, 0 < u -> g (a + u) = density P (place (follow t (map real_arc plan) u))) ->
  RInt g a (a + plan_length (map real_arc plan)) <= @fixed coarse (plan_sum arc_sum T plan).
Proof.
  intro integrable; unfold plan_length, total; induction 1 as [|arc rest ? _ later];
    cbn [plan_sum map follow fold_right real_arc len curv roll]; intros T t a inside same.
  - rewrite Rplus_0_r, RInt_point, fixed_zero; apply Rle_refl.
  - rewrite fixed_add, <- Rplus_assoc, (integral_split g integrable a (a + written_len arc)); apply Rplus_le_compat.
    + apply (upper_sum_bounds _ _ _ _ _ g (idensity_has P) integrable (written_curv arc) _ _ (rolled t (written_roll arc))).
      * now apply coarse_climbs, ladder_for_climbs.
      * now apply coarse_encloses, rolled_encloses.
      * intros u ?; rewrite same by lra; destruct Rle_dec; [easy | lra].
    + apply (later _ (after t (real_arc arc))); [now apply iafter_encloses|].
      intros u ?; rewrite Rplus_assoc, same by lra; destruct Rle_dec; [lra|].
      now replace (written_len arc + u - written_len arc) with u by ring.
Qed.

Theorem cost_at_most_sound eta plan : oriented (from P) -> valid eta P (map real_arc plan) ->
  cost P (map real_arc plan) <= cost_at_most plan.
Proof.
  intros upright arcs%valid_is_gentle; set (k := Rmax 0 ((1 + eta) / min_radius P)).
  assert (mild : gentle k (map real_arc plan)).
  { revert arcs; apply Forall_impl; pose proof (Rmax_r 0 ((1 + eta) / min_radius P)); unfold k; intros; lra. }
  unfold cost_at_most, cost; rewrite real_fixed, <- (Rplus_0_l (plan_length _)).
  apply plan_sum_bounds with (t := start_axes (from P)); [| | apply istart_encloses | intros; now rewrite Rplus_0_l].
  - apply (density_integrable _ _ _ (curve_is_tame P _ k upright (Rmax_l _ _) mild)).
  - apply Forall_map in mild; revert mild; apply Forall_impl; simpl; tauto.
Qed.

End Ceiling.
