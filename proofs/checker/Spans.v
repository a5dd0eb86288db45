(** Whole numbers that bound real ones, for the inner loops of the lower bound. A midpoint and a
    radius need half the products of an interval. [bounds] proves that an expression of whole
    numbers is above, or below, the same expression of reals. *)
From Coq Require Import Reals ZArith Lra Lia Psatz.
From Bevel Require Import Vector Tame.
Open Scope R_scope.

Lemma max_IZR a b : IZR (Z.max a b) = Rmax (IZR a) (IZR b).
Proof.
  destruct (Z.le_ge_cases a b); [rewrite Z.max_r, Rmax_right | rewrite Z.max_l, Rmax_left]; auto using IZR_le.
Qed.

Lemma min_IZR a b : IZR (Z.min a b) = Rmin (IZR a) (IZR b).
Proof.
  destruct (Z.le_ge_cases a b); [rewrite Z.min_l, Rmin_left | rewrite Z.min_r, Rmin_right]; auto using IZR_le.
Qed.

#[export] Hint Rewrite plus_IZR minus_IZR mult_IZR opp_IZR abs_IZR max_IZR min_IZR : whole.

(** Turns comparisons of whole numbers into comparisons of reals. *)
Ltac reals :=
  repeat match goal with
  | H : (_ && _)%bool = true |- _ => apply andb_prop in H as (? & ?)
  | H : (_ || _)%bool = false |- _ => apply Bool.orb_false_elim in H as (? & ?)
  | H : (_ <=? _)%Z = true |- _ => apply Z.leb_le in H
  | H : (_ <? _)%Z = true |- _ => apply Z.ltb_lt in H
  | H : (_ <=? _)%Z = false |- _ => apply Z.leb_gt in H
  | H : (_ <? _)%Z = false |- _ => apply Z.ltb_ge in H
  | H : (_ <= _ <= _)%Z |- _ => revert H; intros (? & ?)
  | H : (_ <= _ < _)%Z |- _ => revert H; intros (? & ?)
  | H : (_ <= _)%Z |- _ => apply IZR_le in H; autorewrite with whole in H
  | H : (_ < _)%Z |- _ => apply Zlt_le_succ in H; unfold Z.succ in H
  end; autorewrite with whole.

Lemma divided a b : (0 < b)%Z -> IZR b * IZR (a / b) <= IZR a <= IZR b * (IZR (a / b) + 1) - 1.
Proof.
  intro positive; pose proof (Z.mul_div_le a b positive); pose proof (Z.mul_succ_div_gt a b positive).
  unfold Z.succ in *; reals; lra.
Qed.

Lemma shifted a n b : (2 ^ Zpos n = b)%Z ->
  IZR b * IZR (Z.shiftr a (Zpos n)) <= IZR a <= IZR b * (IZR (Z.shiftr a (Zpos n)) + 1) - 1.
Proof. intros <-; rewrite Z.shiftr_div_pow2 by easy; now apply divided, Z.pow_pos_nonneg. Qed.

(** Adds the bounds on [Z.shiftr a n] to the context. *)
Ltac shift a n :=
  let b := eval compute in (2 ^ Zpos n)%Z in let H := fresh "rounding" in
  pose proof (shifted a n b eq_refl) as H; autorewrite with whole in H.

Definition above n x := 0 <= x <= IZR n.
Definition below n x := 0 <= IZR n <= x.
Definition around middle radius x := Rabs (x - IZR middle) <= IZR radius.

Definition square (a : Z) := (a * a)%Z.
Definition farthest middle radius := (Z.abs middle + radius)%Z.
Definition nearest middle radius := Z.max 0 (Z.abs middle - radius).

Lemma above_self a : 0 <= IZR a -> above a (IZR a).
Proof. unfold above; lra. Qed.
Lemma above_add a b x y : above a x -> above b y -> above (a + b) (x + y).
Proof. unfold above; reals; lra. Qed.
Lemma below_add a b x y : below a x -> below b y -> below (a + b) (x + y).
Proof. unfold below; reals; lra. Qed.
Lemma above_mul a b x y : above a x -> above b y -> above (a * b) (x * y).
Proof. unfold above; reals; intros; split; nra. Qed.

Lemma above_square m r x : around m r x -> above (square (farthest m r)) (x * x).
Proof.
  unfold around, above, square, farthest; reals; intro; split; [nra|].
  apply (Rsqr_le_abs_1 x); split_Rabs; lra.
Qed.

Lemma below_square m r x : around m r x -> below (square (nearest m r)) (x * x).
Proof.
  unfold around, below, square, nearest; reals; intro; split; [nra|].
  apply (Rsqr_le_abs_1 _ x); unfold Rmax; destruct Rle_dec; split_Rabs; lra.
Qed.

Lemma above_exact a : above (square a) (IZR a * IZR a).
Proof. unfold above, square; reals; nra. Qed.
Lemma below_exact a : below (square a) (IZR a * IZR a).
Proof. unfold below, square; reals; nra. Qed.

Lemma above_root a v : above a (dot v v) -> above (Z.sqrt a + 1) (norm v).
Proof.
  intros (? & ?); destruct (Z.sqrt_spec a) as (_ & next); [apply le_IZR; lra|].
  pose proof (Z.sqrt_nonneg a); unfold Z.succ in *.
  split; [apply norm_nonneg | apply norm_le]; reals; lra.
Qed.

Lemma below_root a v : below a (dot v v) -> below (Z.sqrt a) (norm v).
Proof.
  intros (? & ?); destruct (Z.sqrt_spec a) as (less & _); [apply le_IZR; lra|].
  pose proof (Z.sqrt_nonneg a); split; [|apply norm_ge]; reals; lra.
Qed.

Lemma above_quotient a b x : (0 < b)%Z -> above a x -> above (a / b + 1) (/ IZR b * x).
Proof.
  intros positive (? & ?); pose proof (divided a b positive); apply IZR_lt in positive.
  split; apply Rmult_le_reg_l with (IZR b); auto; rewrite <- Rmult_assoc, Rinv_r by lra; reals; lra.
Qed.

Lemma above_shift a n b x : (2 ^ Zpos n = b)%Z -> above a x -> above (Z.shiftr a (Zpos n) + 1) (/ IZR b * x).
Proof. intros <-; rewrite Z.shiftr_div_pow2 by easy; now apply above_quotient, Z.pow_pos_nonneg. Qed.

Lemma around_exact a : around a 0 (IZR a).
Proof. unfold around; split_Rabs; lra. Qed.
Lemma around_add m r x n s y : around m r x -> around n s y -> around (m + n) (r + s) (x + y).
Proof. unfold around; reals; split_Rabs; lra. Qed.
Lemma around_sub m r x n s y : around m r x -> around n s y -> around (m - n) (r + s) (x - y).
Proof. unfold around; reals; split_Rabs; lra. Qed.

Lemma around_times a m r x : around m r x -> around (a * m) (Z.abs a * r) (IZR a * x).
Proof.
  unfold around; reals; intro; rewrite <- Rmult_minus_distr_l, Rabs_mult.
  apply Rmult_le_compat_l; auto using Rabs_pos.
Qed.

Lemma around_mul m r x n s y : around m r x -> around n s y ->
  around (m * n) (Z.abs m * s + r * farthest n s) (x * y).
Proof.
  unfold around, farthest; reals; intros near_x near_y.
  replace (x * y - _) with (IZR m * (y - IZR n) + (x - IZR m) * y) by ring.
  eapply Rle_trans; [apply Rabs_triang|]; rewrite !Rabs_mult.
  apply Rplus_le_compat; apply Rmult_le_compat; auto using Rabs_pos, Rle_refl.
  clear near_x; split_Rabs; lra.
Qed.

Create HintDb bounds discriminated.
#[export] Hint Constants Opaque : bounds.
#[export] Hint Resolve above_add below_add above_mul above_square below_square above_exact
  below_exact above_root below_root around_add around_sub around_times around_mul : bounds.
Ltac bounds := solve [auto 12 with bounds nocore].

(** A level square of vectors. *)
Record span := Span { mid_x : Z; mid_y : Z; level : Z; spread : Z }.

Definition spans B v :=
  around (mid_x B) (spread B) (vx v) /\ around (mid_y B) (spread B) (vy v) /\ vz v = IZR (level B).

Definition most_square B :=
  (square (farthest (mid_x B) (spread B)) + square (farthest (mid_y B) (spread B)) + square (level B))%Z.
Definition least_square B :=
  (square (nearest (mid_x B) (spread B)) + square (nearest (mid_y B) (spread B)) + square (level B))%Z.
Definition most_norm B := (Z.sqrt (most_square B) + 1)%Z.
Definition least_norm B := Z.sqrt (least_square B).

(** A lower bound on the square of the cross product. *)
Definition least_cross U W := (
  let r := spread U in let s := spread W in
  let tilt := Z.abs (level W) * r + Z.abs (level U) * s in
  square (nearest (level W * mid_y U - level U * mid_y W) tilt) +
  square (nearest (level W * mid_x U - level U * mid_x W) tilt) +
  square (nearest (mid_x U * mid_y W - mid_y U * mid_x W)
                  (Z.abs (mid_x U) * s + r * farthest (mid_y W) s +
                   (Z.abs (mid_y U) * s + r * farthest (mid_x W) s))))%Z.

Lemma most_square_above B v : spans B v -> above (most_square B) (dot v v).
Proof. intros (? & ? & height); unfold most_square, dot; rewrite height; bounds. Qed.
Lemma most_norm_above B v : spans B v -> above (most_norm B) (norm v).
Proof. intro; now apply above_root, most_square_above. Qed.
Lemma least_norm_below B v : spans B v -> below (least_norm B) (norm v).
Proof. intros (? & ? & height); apply below_root; unfold least_square, dot; rewrite height; bounds. Qed.

Lemma least_cross_below U W u w : spans U u -> spans W w ->
  below (least_cross U W) (norm (cross u w) * norm (cross u w)).
Proof.
  intros (? & ? & height_u) (? & ? & height_w); rewrite norm_square.
  pose (tilt (f : vector -> R) := IZR (level W) * f u - IZR (level U) * f w).
  replace (dot _ _) with (tilt vy * tilt vy + tilt vx * tilt vx + vz (cross u w) * vz (cross u w))
    by (unfold tilt; coords; rewrite height_u, height_w; ring).
  unfold least_cross, tilt; coords; bounds.
Qed.

#[export] Hint Resolve most_square_above most_norm_above least_norm_below : bounds.
