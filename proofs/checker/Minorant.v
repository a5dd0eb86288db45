(** An affine function that lies under a trilinear map throughout a box. Indices are in 256ths of
    a voxel. *)
From Coq Require Import Reals ZArith Lra Lia Psatz Bool.
From Coquelicot Require Import Coquelicot.
From Bevel Require Import Vector Tame Spec Curve Reach Spans Weights.
Open Scope R_scope.

(** The values at the eight voxels from (i, j, k) to (i + 1, j + 1, k + 1), which are remembered together. *)
Definition cube (f : Z -> Z -> Z -> Z) i j k :=
  let edge j k := (f i j k, f (i + 1)%Z j k) in
  let face k := (edge j k, edge (j + 1)%Z k) in (face k, face (k + 1)%Z).

Definition lerp_whole low high x := (
  let part := x - 256 * Z.shiftr x 8 in low + Z.shiftr (part * (high - low)) 8)%Z.

Definition value_at (cubes : Z -> Z -> Z -> _) x y z :=
  let '(((a, b), (c, d)), ((e, f), (g, h))) := cubes (Z.shiftr x 8) (Z.shiftr y 8) (Z.shiftr z 8) in
  lerp_whole (lerp_whole (lerp_whole a b x) (lerp_whole c d x) y)
             (lerp_whole (lerp_whole e f x) (lerp_whole g h x) y) z.

Definition interpolant (f : Z -> Z -> Z -> R) x y z :=
  lerp (fun k => lerp (fun j => lerp (fun i => f i j k) (x / 256)) (y / 256)) (z / 256).

Lemma lerp_whole_le low high g x : IZR low <= g (Z.shiftr x 8) -> IZR high <= g (Z.shiftr x 8 + 1)%Z ->
  IZR (lerp_whole low high x) <= lerp g (IZR x / 256).
Proof.
  intros first second; unfold lerp_whole; shift x 8%positive; set (i := Z.shiftr x 8) in *.
  rewrite (lerp_cell _ i), plus_IZR by lra; shift ((x - 256 * i) * (high - low))%Z 8%positive.
  pose proof (Rmult_le_compat_l (256 - (IZR x - 256 * IZR i)) _ _ ltac:(lra) first).
  pose proof (Rmult_le_compat_l (IZR x - 256 * IZR i) _ _ ltac:(lra) second); lra.
Qed.

Lemma value_at_le f g x y z : (forall i j k, IZR (f i j k) <= g i j k) ->
  IZR (value_at (cube f) x y z) <= interpolant g (IZR x) (IZR y) (IZR z).
Proof. intro under; unfold value_at, cube; do 3 apply lerp_whole_le; apply under. Qed.

(** The least of [f] at [low], at [high] and at the first [n] whole voxels between them. *)
Fixpoint least_knot (n : nat) (f : Z -> Z) low high := (
  let next := 256 * (Z.shiftr low 8 + 1) in
  Z.min (f low) match n with
                | S n => if next <? high then least_knot n f next high else f high
                | O => f high
                end)%Z.

Definition piecewise_affine (g : R -> R) := forall i, exists a b, forall x,
  IZR i <= x / 256 <= IZR i + 1 -> g x = a + b * x.

Lemma lerp_piecewise f : piecewise_affine (fun x => lerp f (x / 256)).
Proof.
  intro i; exists (f i - IZR i * (f (i + 1)%Z - f i)), ((f (i + 1)%Z - f i) / 256).
  intros; rewrite (lerp_cell _ i); lra.
Qed.

Lemma lerp_of_piecewise (f : R -> Z -> R) y : (forall k, piecewise_affine (fun x => f x k)) ->
  piecewise_affine (fun x => lerp (f x) y).
Proof.
  intros each i; unfold lerp; set (k := Int_part y).
  destruct (each k i) as (a & b & first), (each (k + 1)%Z i) as (c & d & second).
  exists (a + (y - IZR k) * (c - a)), (b + (y - IZR k) * (d - b)); intros; rewrite first, second by easy; ring.
Qed.

Lemma least_knot_le g f slope rest x : piecewise_affine g ->
  (forall knot, IZR (f knot) <= g (IZR knot) - slope * IZR knot + rest) ->
  forall n low high, IZR low <= x <= IZR high -> IZR high <= 256 * (IZR (Z.shiftr low 8) + INR n + 1) ->
  IZR (least_knot n f low high) <= g x - slope * x + rest.
Proof.
  intros affine under.
  assert (piece : forall low high m, IZR low <= x <= IZR high -> IZR high <= 256 * (IZR (Z.shiftr low 8) + 1) ->
    m <= IZR (f high) -> Rmin (IZR (f low)) m <= g x - slope * x + rest).
  { intros low high m ? ? ?; shift low 8%positive; destruct (affine (Z.shiftr low 8)) as (a & b & line).
    pose proof (under low) as first; pose proof (under high) as last; rewrite line in first, last |- * by lra.
    pose proof (Rmin_l (IZR (f low)) m); pose proof (Rmin_r (IZR (f low)) m); destruct (Rle_dec slope b).
    - assert (0 <= (b - slope) * (x - IZR low)) by (apply Rmult_le_pos; lra); lra.
    - assert (0 <= (slope - b) * (IZR high - x)) by (apply Rmult_le_pos; lra); lra. }
  induction n as [|n later]; intros low high ? few; cbn [least_knot]; rewrite min_IZR.
  { apply (piece low high); simpl in few; lra. }
  rewrite S_INR in few; set (next := (256 * _)%Z).
  assert (IZR next = 256 * (IZR (Z.shiftr low 8) + 1)) by (unfold next; now reals).
  assert (same : Z.shiftr next 8 = (Z.shiftr low 8 + 1)%Z)
    by (unfold next; now rewrite (Z.shiftr_div_pow2 (256 * _)), Z.mul_comm, Z.div_mul).
  clearbody next; destruct Z.ltb eqn:more; [|apply (piece low high); reals; lra]; destruct (Rle_dec x (IZR next)).
  - apply (piece low next); try lra; apply IZR_le; destruct n; apply Z.le_min_l.
  - eapply Rle_trans; [apply Rmin_r | apply later; rewrite ?same; reals; lra].
Qed.

(** One index of the grid as an affine function of the place, with 28 binary places. *)
Record row := Row { per_x : Z; per_y : Z; per_z : Z; at_origin : Z }.

Definition tracks w (index : vector -> R) := forall v, norm v <= 262144 ->
  Rabs (268435456 * index v - (IZR (per_x w) * vx v + IZR (per_y w) * vy v + IZR (per_z w) * vz v + IZR (at_origin w)))
  <= 1048576.

Definition index_middle w x y z := Z.shiftr (per_x w * x + per_y w * y + per_z w * z + at_origin w) 20.
Definition index_radius w half r :=
  (Z.shiftr (Z.abs (per_x w) * r + Z.abs (per_y w) * r + Z.abs (per_z w) * half) 20 + 3)%Z.

Lemma index_near w index half x y z r v g : tracks w index -> norm v <= 262144 ->
  around x r (vx v) -> around y r (vy v) -> around z half (vz v) ->
  let off := 256 * index v - IZR (index_middle w x y z) in
  - IZR (index_radius w half r) <= off <= IZR (index_radius w half r) /\
  g * ((IZR (per_x w) * (vx v - IZR x) + IZR (per_y w) * (vy v - IZR y) + IZR (per_z w) * (vz v - IZR z)) / 1048576)
    - Rabs g * 2 <= g * off.
Proof.
  intros close ?%close%Rabs_le_between near_x%(around_times (per_x w))%Rabs_le_between
    near_y%(around_times (per_y w))%Rabs_le_between near_z%(around_times (per_z w))%Rabs_le_between.
  autorewrite with whole in near_x, near_y, near_z; unfold index_middle, index_radius.
  shift (per_x w * x + per_y w * y + per_z w * z + at_origin w)%Z 20%positive.
  shift (Z.abs (per_x w) * r + Z.abs (per_y w) * r + Z.abs (per_z w) * half)%Z 20%positive.
  split; [reals | apply least_product, Rabs_le]; lra.
Qed.

Definition nothing := Affine 0 0 0.

(** The slopes are central differences, though any would be sound: the map less an affine function
    is least at a knot, and all knots are tried. A box over six voxels wide is not worth that. *)
Definition minorant half wi wj wk f x y z r := (
  let i := index_middle wi x y z in let j := index_middle wj x y z in let k := index_middle wk x y z in
  let ri := index_radius wi half r in let rj := index_radius wj half r in let rk := index_radius wk half r in
  if (768 <? ri) || (768 <? rj) || (768 <? rk) || (value_at f i j k <=? 0) then nothing else
  let slope g middle radius := (g (middle + Z.shiftr radius 1) - g (middle - Z.shiftr radius 1)) / radius in
  let gi := slope (fun a => value_at f a j k) i ri in
  let gj := slope (fun b => value_at f i b k) j rj in
  let gk := slope (fun c => value_at f i j c) k rk in
  let least :=
    least_knot 7 (fun c => least_knot 7 (fun b => least_knot 7 (fun a =>
      value_at f a b c - gi * (a - i) - gj * (b - j) - gk * (c - k))
    (i - ri) (i + ri)) (j - rj) (j + rj)) (k - rk) (k + rk) in
  let gx := Z.shiftr (gi * per_x wi + gj * per_x wj + gk * per_x wk) 20 in
  let gy := Z.shiftr (gi * per_y wi + gj * per_y wj + gk * per_y wk) 20 in
  let middle := least - 2 * (Z.abs gi + Z.abs gj + Z.abs gk + r) in
  if 2 * middle <=? r * (Z.abs gx + Z.abs gy) then nothing else Affine (middle - gx * x - gy * y) gx gy)%Z.

Lemma nothing_under half x y z r f : (forall v, 0 <= f v) -> lies_under half x y z r nothing f.
Proof. intro nonneg; exists 0; intros v _ _ _ _; specialize (nonneg v); simpl; lra. Qed.

Lemma box_least f g i j k ri rj rk gi gj gk x y z : (forall i j k, IZR (f i j k) <= g i j k) ->
  IZR ri <= 768 -> IZR rj <= 768 -> IZR rk <= 768 ->
  - IZR ri <= x - IZR i <= IZR ri -> - IZR rj <= y - IZR j <= IZR rj -> - IZR rk <= z - IZR k <= IZR rk ->
  IZR (least_knot 7 (fun c => least_knot 7 (fun b => least_knot 7 (fun a =>
      value_at (cube f) a b c - gi * (a - i) - gj * (b - j) - gk * (c - k))
    (i - ri) (i + ri)) (j - rj) (j + rj)) (k - rk) (k + rk))%Z
  <= interpolant g x y z - IZR gi * (x - IZR i) - IZR gj * (y - IZR j) - IZR gk * (z - IZR k).
Proof.
  intros under; intros.
  assert (axis : forall h whole slope rest m r x, piecewise_affine h -> IZR r <= 768 -> - IZR r <= x - IZR m <= IZR r ->
    (forall knot, IZR (whole knot) <= h (IZR knot) - slope * IZR knot + rest) ->
    IZR (least_knot 7 whole (m - r) (m + r)) <= h x - slope * x + rest).
  { clear; intros; shift (m - r)%Z 8%positive; apply least_knot_le; auto; simpl INR; reals; lra. }
  set (all := IZR gi * IZR i + IZR gj * IZR j + IZR gk * IZR k).
  eapply Rle_trans; [apply (axis (interpolant g x y) _ (IZR gk) (all - IZR gi * x - IZR gj * y) k rk z); auto
                    | unfold all; lra]; [apply lerp_piecewise | intro c].
  eapply Rle_trans; [apply (axis (fun y => interpolant g x y (IZR c)) _ (IZR gj)
    (all - IZR gi * x - IZR gk * IZR c) j rj y); auto
                    | lra]; [apply lerp_of_piecewise; intro; apply lerp_piecewise | intro b].
  eapply Rle_trans; [apply (axis (fun x => interpolant g x (IZR b) (IZR c)) _ (IZR gi)
    (all - IZR gj * IZR b - IZR gk * IZR c) i ri x); auto
                    | lra]; [do 2 (apply lerp_of_piecewise; intro); apply lerp_piecewise | intro a].
  pose proof (value_at_le f g a b c under); unfold all; reals; lra.
Qed.

Lemma rounded_rate n x r v : around x r v ->
  IZR (Z.shiftr n 20) * (v - IZR x) - IZR r <= IZR n / 1048576 * (v - IZR x).
Proof.
  intros ?%Rabs_le_between; shift n 20%positive; set (lost := IZR n / 1048576 - IZR (Z.shiftr n 20)).
  assert (0 <= lost * (v - IZR x + IZR r) /\ 0 <= (1 - lost) * IZR r) by (split; apply Rmult_le_pos; unfold lost; lra).
  unfold lost in *; lra.
Qed.

Theorem minorant_under half wi wj wk f g (index : vector -> vector) (excess : vector -> R) x y z r :
  tracks wi (fun v => vx (index v)) -> tracks wj (fun v => vy (index v)) -> tracks wk (fun v => vz (index v)) ->
  (forall i j k, IZR (f i j k) <= g i j k) -> (forall v, 0 <= excess v) ->
  (forall v, interpolant g (256 * vx (index v)) (256 * vy (index v)) (256 * vz (index v)) <= excess v) ->
  lies_under half x y z r (minorant half wi wj wk (cube f) x y z r) excess.
Proof.
  intros on_i on_j on_k under ? map_under; cbv beta delta [minorant]; cbv zeta.
  destruct orb eqn:small; [now apply nothing_under|].
  set (gi := (_ / index_radius wi half r)%Z); set (gj := (_ / index_radius wj half r)%Z);
    set (gk := (_ / index_radius wk half r)%Z).
  clearbody gi gj gk; set (least := least_knot 7 _ _ _); destruct (2 * _ <=? _)%Z; [now apply nothing_under|].
  exists (IZR (gi * per_z wi + gj * per_z wj + gk * per_z wk) / 1048576); intros v close near_x near_y near_z.
  destruct (index_near _ _ _ _ _ _ _ v (IZR gi) on_i close near_x near_y near_z) as (in_i & ?).
  destruct (index_near _ _ _ _ _ _ _ v (IZR gj) on_j close near_x near_y near_z) as (in_j & ?).
  destruct (index_near _ _ _ _ _ _ _ v (IZR gk) on_k close near_x near_y near_z) as (in_k & ?).
  assert (IZR (index_radius wi half r) <= 768 /\ IZR (index_radius wj half r) <= 768 /\
    IZR (index_radius wk half r) <= 768)
    as (thin_i & thin_j & thin_k) by (clear - small; now reals).
  pose proof (box_least f g _ _ _ _ _ _ gi gj gk _ _ _ under thin_i thin_j thin_k in_i in_j in_k) as low.
  fold least in low; clearbody least; specialize (map_under v).
  pose proof (rounded_rate (gi * per_x wi + gj * per_x wj + gk * per_x wk) _ _ _ near_x) as along_x.
  pose proof (rounded_rate (gi * per_y wi + gj * per_y wj + gk * per_y wk) _ _ _ near_y) as along_y.
  cbn [offset rate_x rate_y]; autorewrite with whole in along_x, along_y |- *; lra.
Qed.

Definition added A B := Affine (offset A + offset B) (rate_x A + rate_x B) (rate_y A + rate_y B).

Lemma added_under half x y z r A B f g : lies_under half x y z r A f -> lies_under half x y z r B g ->
  lies_under half x y z r (added A B) (fun v => f v + g v).
Proof.
  intros (a & first) (b & second); exists (a + b); intros v close near_x near_y near_z.
  specialize (first v close near_x near_y near_z); specialize (second v close near_x near_y near_z).
  cbn [added offset rate_x rate_y]; reals; lra.
Qed.
