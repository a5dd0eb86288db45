(** Enclosures on a grid: centres, indices, and the voxels near a box. *)
From Coq Require Import Reals QArith Qreals ZArith Lra Lia List Bool.
From Bevel Require Import Vector Tame Spec Curve Rational Fixed.
Import ListNotations.
Open Scope R_scope.

Fixpoint count_from (n : nat) first := match n with O => [] | S n => first :: count_from n (first + 1)%Z end.
Definition from_to first last := count_from (Z.to_nat (last + 1 - first)) first.

Lemma in_from_to first last i : (first <= i <= last)%Z -> In i (from_to first last).
Proof.
  intro; unfold from_to; set (n := Z.to_nat _); assert (range : (first <= i < first + Z.of_nat n)%Z) by lia.
  clearbody n; clear - range; revert first range; induction n as [|n later]; intros; [lia|].
  destruct (Z.eq_dec first i); [now left | right; apply later; lia].
Qed.

Record igrid := IGrid {
  g_origin : box; g_i : box; g_j : box; g_k : box; row_i : box; row_j : box; row_k : box }.

Section Voxels.
Context {prec : precision}.

Definition igrid_of g :=
  IGrid (of_point (origin g)) (of_point (step_i g)) (of_point (step_j g)) (of_point (step_k g))
    (of_point (index_row g (step_j g) (step_k g))) (of_point (index_row g (step_k g) (step_i g)))
    (of_point (index_row g (step_i g) (step_j g))).

Definition icentre G (v : voxel) :=
  let '(i, j, k) := v in
  badd (badd (g_origin G) (bscale (whole i) (g_i G))) (bmix (whole j) (g_j G) (whole k) (g_k G)).

Definition iindex G B :=
  let D := bsub B (g_origin G) in Box (bdot (row_i G) D) (bdot (row_j G) D) (bdot (row_k G) D).

Definition iradius G :=
  let diagonal s t := bnorm (badd (g_i G) (bmix (whole s) (g_j G) (whole t) (g_k G))) in
  ihalf (imax (imax (diagonal 1 1) (diagonal 1 (-1))) (imax (diagonal (-1) 1) (diagonal (-1) (-1))))%Z.

Ltac open_grid := cbn [igrid_of g_origin g_i g_j g_k row_i row_j row_k].

Lemma icentre_holds g v : holds (icentre (igrid_of g) v) (centre g v).
Proof. destruct v as ((i, j), k); unfold icentre, centre; open_grid; enclose. Qed.

Lemma iindex_holds g B p : holds B p -> holds (iindex (igrid_of g) B) (index g p).
Proof. intro; rewrite real_index; unfold iindex; open_grid; enclose. Qed.

Lemma iradius_has g : has (iradius (igrid_of g)) (voxel_radius g).
Proof. unfold iradius, voxel_radius; open_grid; enclose. Qed.

Definition widened B Reach := let E := hull (iopp Reach) Reach in bsub B (Box E E E).

Lemma widened_holds B Reach p q r : holds B p -> has Reach r -> distance p q <= r -> holds (widened B Reach) q.
Proof.
  intros ? ? near; destruct (coordinate_le (sub p q)) as (? & ? & ?); unfold distance in near.
  replace q with (sub p (sub p q)) by (apply vector_eq; simpl; ring); apply bsub_holds; [easy|].
  split; [|split]; apply hull_has with (- r) r; try enclose; left; split_Rabs; lra.
Qed.

Definition wholes X := from_to (round_up (lo X)) (round_down (hi X)).

Lemma in_wholes X i : has X (IZR i) -> In i (wholes X).
Proof. intro; now apply in_from_to, whole_numbers_in. Qed.

(** The chosen voxels of slice [k] of a box of indices. *)
Definition slice (chosen : voxel -> bool) B k :=
  let row := wholes (bx B) in
  flat_map (fun j => filter chosen (map (fun i => (i, j, k)) row)) (wholes (by_ B)).

Definition regular g := negb (qle (determinant g) 0 && qle 0 (determinant g)).

Lemma regular_index g i j k : regular g = true -> index g (centre g (i, j, k)) = Vector (IZR i) (IZR j) (IZR k).
Proof.
  unfold regular; rewrite negb_andb; intro nonzero; apply index_centre.
  apply orb_prop in nonzero as [sign | sign]; apply qlt_true in sign;
    unfold determinant in sign; autorewrite with real in sign; lra.
Qed.

Lemma in_slice g chosen B i j k : regular g = true -> holds B (centre g (i, j, k)) -> chosen (i, j, k) = true ->
  In k (wholes (bz (iindex (igrid_of g) B))) /\ In (i, j, k) (slice chosen (iindex (igrid_of g) B) k).
Proof.
  intros ? inside%(iindex_holds g) ?; rewrite regular_index in inside by easy.
  destruct inside as (?%in_wholes & ?%in_wholes & ?%in_wholes); split; [easy|].
  apply in_flat_map; exists j; split; [easy|]; apply filter_In; split; [|easy].
  now apply (in_map (fun i => (i, j, k))).
Qed.

(** The whole numbers that are surely within half a voxel, and the slack, of all of [X]. *)
Definition nearest X :=
  let Reach := of_Q ((1 # 2) + slack) in
  filter (fun i => ile (isub X (whole i)) Reach && ile (isub (whole i) X) Reach)
         (from_to (round_down (lo X)) (round_up (hi X))).

Lemma nearest_near X x i : has X x -> In i (nearest X) -> Rabs (x - IZR i) <= / 2 + slack.
Proof.
  intros ? (_ & (above & below)%andb_prop)%filter_In.
  apply ile_true with (x := x - IZR i) (y := Q2R ((1 # 2) + slack)) in above; [|enclose..].
  apply ile_true with (x := IZR i - x) (y := Q2R ((1 # 2) + slack)) in below; [|enclose..].
  rewrite Q2R_plus in *; replace (Q2R (1 # 2)) with (/ 2) in * by (unfold Q2R; simpl; lra); split_Rabs; lra.
Qed.

Definition surely_covers m G B :=
  let X := iindex G B in
  existsb (fun k => existsb (fun j => existsb (fun i => is_set m (i, j, k))
    (nearest (bx X))) (nearest (by_ X))) (nearest (bz X)).

Lemma surely_covers_true m B p : holds B p -> surely_covers m (igrid_of (mask_grid m)) B = true -> covers slack m p.
Proof.
  intros inside%(iindex_holds (mask_grid m)); unfold surely_covers, covers; revert inside.
  generalize (iindex (igrid_of (mask_grid m)) B) (index (mask_grid m) p).
  intros X x (? & ? & ?) (k & ? & (j & ? & (i & ? & ?)%existsb_exists)%existsb_exists)%existsb_exists.
  exists i, j, k; split; [assumption|]; split; [|split]; eapply nearest_near; eassumption.
Qed.

Lemma covers_centre m v : regular (mask_grid m) = true -> is_set m v = true -> covers slack m (centre (mask_grid m) v).
Proof.
  destruct v as ((i, j), k); intros; exists i, j, k; rewrite regular_index by assumption; cbn [vx vy vz].
  pose proof slack_positive; rewrite !Rminus_diag_eq, Rabs_R0 by easy; repeat split; auto; lra.
Qed.

End Voxels.

#[export] Hint Resolve icentre_holds iindex_holds iradius_has : enclose.
