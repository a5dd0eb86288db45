(** The check that a start is one of those that a surface offers. *)
From Coq Require Import Reals QArith Qreals ZArith Lra Lia Psatz List Bool FinFun.
From Bevel Require Import Vector Tame Spec Rational Fixed Trig Track Voxels Rules Valid.
Import ListNotations.
Open Scope R_scope.

Lemma count_from_distinct n : forall first, NoDup (count_from n first).
Proof.
  assert (above : forall n first i, In i (count_from n first) -> (first <= i)%Z).
  { clear; induction n as [|n later]; [easy|]; intros first i [<- | ?%later]; lia. }
  induction n; constructor; [intros ?%above; lia | easy].
Qed.

Lemma flat_map_distinct {A B} (key : B -> A) f l : NoDup l -> (forall a, NoDup (f a)) ->
  (forall a b, In b (f a) -> key b = a) -> NoDup (flat_map f l).
Proof.
  intros distinct each keyed; induction distinct as [|a l new _ later]; [constructor|]; simpl.
  pose proof (keyed a) as here; induction (each a) as [|b rest fresh _ more]; [easy|].
  constructor; [|apply more; intros; apply here; now right].
  intros [? | (a' & ? & <-%keyed)%in_flat_map]%in_app_or; [easy|]; apply new; rewrite <- (here b); [easy | now left].
Qed.

Section Site.
Context {prec : precision}.
Variable depth : nat.

Definition voxels_in chosen B := flat_map (slice chosen B) (wholes (bz B)).

Lemma in_slice_inverse chosen B k v : In v (slice chosen B k) -> chosen v = true /\ snd v = k.
Proof. now intros (j & _ & ((i & <- & _)%in_map_iff & ?)%filter_In)%in_flat_map. Qed.

Lemma voxels_in_distinct chosen B : NoDup (voxels_in chosen B).
Proof.
  apply (flat_map_distinct snd); [apply count_from_distinct | intro k | apply in_slice_inverse].
  apply (flat_map_distinct (fun v => snd (fst v))); [apply count_from_distinct | intro j |].
  - apply NoDup_filter, Injective_map_NoDup, count_from_distinct; now intros ? ? [= ?].
  - now intros j v ((i & <- & _)%in_map_iff & _)%filter_In.
Qed.

(** exp (-x), by squaring a crude bound. *)
Fixpoint idecay (n : nat) X :=
  match n with
  | O => hull (isub (whole 1) X) (iadd (isub (whole 1) X) (imul X X))
  | S n => let Root := idecay n (ihalf X) in imul Root Root
  end.

Lemma idecay_has n : forall X x, has X x -> 0 <= x -> has (idecay n X) (exp (- x)).
Proof.
  induction n as [|n root]; intros X x inside ?; cbn [idecay].
  - apply hull_has with (1 - x) (1 - x + x * x); [enclose.. | left]; clear inside.
    pose proof (exp_ineq1_le (- x)); pose proof (exp_ineq1_le x); pose proof (exp_pos (- x)).
    assert (exp x * exp (- x) = 1) by now rewrite <- exp_plus, Rplus_opp_r, exp_0.
    assert (exp (- x) * (1 + x) <= 1) by nra; assert (0 <= x * x * x) by (now repeat apply Rmult_le_pos).
    split; [lra | apply Rmult_le_reg_r with (1 + x); lra].
  - replace (- x) with (- (x / 2) + - (x / 2)) by lra; rewrite exp_plus.
    apply imul_has; apply root; try enclose; lra.
Qed.

Variables (P : problem) (S : surface).
Let g := mask_grid (wall S).

(** The normal at [Site]; none if it cannot be told whether some voxel is within reach. *)
Definition inormal Site : option box :=
  let G := igrid_of g in
  let Reach := of_Q (4 * smoothing S + slack) in let Rate := of_Q (/ (2 * smoothing S * smoothing S)) in
  let offset v := bsub (icentre G v) Site in
  let around := voxels_in (is_set (wall S)) (iindex G (widened Site Reach)) in
  let near v := ile (bnorm (offset v)) Reach in
  let pull v := let D := offset v in bscale (idecay depth (imul (bdot D D) Rate)) D in
  if regular g && qlt 0 (smoothing S) && forallb (fun v => near v || ilt Reach (bnorm (offset v))) around then
    Some (bscale (whole (if outward S then -1 else 1))
                 (fold_right badd (Box (whole 0) (whole 0) (whole 0)) (map pull (filter near around))))
  else None.

Lemma inormal_holds Site p N : holds Site p -> inormal Site = Some N -> exists n, is_normal slack S p n /\ holds N n.
Proof.
  intro inside; unfold inormal, is_normal; fold g; set (around := voxels_in _ _); set (Reach := of_Q (_ + slack)).
  assert (reach : has Reach (4 * smoothing S + slack))
    by (rewrite <- (Q2R_whole 4), <- Q2R_mult, <- Q2R_plus; apply of_Q_has).
  destruct (_ && _) eqn:decided; [|discriminate]; intros <-%(f_equal (fun o => match o with Some B => B | None => N end)).
  apply andb_prop in decided as ((usable & smooth%qlt_true)%andb_prop & decided); rewrite Q2R_whole in smooth.
  set (near := filter _ around); eexists; split; [exists near; split; [|split; [|reflexivity]]|].
  - apply NoDup_filter, voxels_in_distinct.
  - intro v; unfold near; rewrite filter_In; split.
    + intros ((k & _ & (? & _)%in_slice_inverse)%in_flat_map & close); split; [assumption|].
      apply (ile_true _ _ _ _ close); unfold distance; enclose.
    + intros (set & close); assert (listed : In v around).
      { destruct v as ((i, j), k); rewrite distance_sym in close; apply in_flat_map; exists k.
        exact (in_slice g _ _ i j k usable (widened_holds _ _ _ _ _ inside reach close) set). }
      split; [assumption|]; apply (proj1 (forallb_forall _ _) decided), orb_prop in listed as [? | far]; [assumption|].
      apply ilt_true with (x := 4 * smoothing S + slack) (y := distance (centre g v) p) in far;
        [lra | unfold distance; enclose..].
  - apply bscale_holds; [destruct (outward S); enclose|].
    assert (has (of_Q (/ (2 * smoothing S * smoothing S))) (/ (2 * smoothing S * smoothing S)))
      by (rewrite <- (Q2R_whole 2), <- !Q2R_mult, <- Q2R_inverse; apply of_Q_has).
    induction near; cbn [map fold_right]; [enclose|]; apply badd_holds; [|assumption].
    apply bscale_holds; [apply idecay_has|]; try enclose.
    apply Rmult_le_pos; [apply dot_nonneg | apply Rlt_le, Rinv_0_lt_compat; clear - smooth; nra].
Qed.

Definition site_test (v : voxel) :=
  let '(i, j, k) := v in let Site := icentre (igrid_of g) v in let T := istart P in
  is_set (wall S) v &&
  existsb (fun w => negb (is_set (wall S) w))
    [(i - 1, j, k); (i + 1, j, k); (i, j - 1, k); (i, j + 1, k); (i, j, k - 1); (i, j, k + 1)]%Z &&
  ile (bnorm (bsub (i_place T) Site)) (of_Q slack) &&
  forallb (fun r => region_test r (IAxes Site (i_x T) (i_y T) (i_z T))) (patches S) &&
  match inormal Site with Some N => angle_test depth N (max_angle_deg S) standing T | None => false end.

Definition surface_test :=
  let X := iindex (igrid_of g) (of_point (start_position (from P))) in
  let closest I := round_down (lo I + one / 2) in site_test (closest (bx X), closest (by_ X), closest (bz X)).

Theorem surface_test_true : surface_test = true -> starts_on slack P S.
Proof.
  unfold surface_test; generalize (iindex (igrid_of g) (of_point (start_position (from P)))); intro X.
  set (i := round_down _); set (j := round_down _); set (k := round_down _); clearbody i j k; unfold site_test.
  intros ((((set & (w & listed & unset%negb_true_iff)%existsb_exists)%andb_prop & close)%andb_prop & within)%andb_prop
          & aimed)%andb_prop.
  pose proof (icentre_holds g (i, j, k)) as site; pose proof (istart_encloses P) as start.
  destruct inormal as [N|] eqn:found; [|discriminate]; destruct (inormal_holds _ _ _ site found) as (n & normal & inside).
  exists (i, j, k), n; fold g; split; [split; [assumption | now exists w]|]; split; [|split; [|split; [assumption|]]].
  - apply (ile_true _ _ _ _ close); [|enclose]; apply bnorm_has, bsub_holds; [apply of_point_holds | assumption].
  - intros r given; apply (proj1 (forallb_forall _ _) within) in given; set (t := start_axes (from P)) in *.
    refine (region_test_true _ (Axes (centre g (i, j, k)) (x_axis t) (y_axis t) (z_axis t)) r _ given).
    exact (conj site (proj2 start)).
  - exact (standing_proves _ _ _ _ (angle_proves depth N n _ inside) aimed start).
Qed.

End Site.
