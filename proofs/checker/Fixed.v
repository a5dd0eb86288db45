(** Intervals in fixed point, rounded outward. The number of binary places is a parameter.
    [auto with enclose] proves that an expression of intervals [has] the same expression of reals. *)
From Coq Require Import Reals QArith Qreals ZArith Lra Lia Psatz.
From Bevel Require Import Vector Tame Spec.
Open Scope R_scope.

Class precision := Precision { places : N }.
Record interval := Interval { lo : Z; hi : Z }.
Record box := Box { bx : interval; by_ : interval; bz : interval }.

Section Fixed.
Context {prec : precision}.

Definition of_whole z := Z.shiftl z (Z.of_N places).
Definition round_down z := Z.shiftr z (Z.of_N places).
Definition round_up z := (- round_down (- z))%Z.
Definition one := of_whole 1.

(** The real number that [z] stands for. *)
Definition fixed z := IZR z / IZR one.
Definition has X x := fixed (lo X) <= x <= fixed (hi X).

Lemma one_power : one = (2 ^ Z.of_N places)%Z.
Proof. apply Z.shiftl_1_l. Qed.

Lemma one_positive : (0 < one)%Z.
Proof. rewrite one_power; apply Z.pow_pos_nonneg; lia. Qed.

Lemma real_one_positive : 0 < IZR one.
Proof. apply IZR_lt, one_positive. Qed.

Lemma fixed_le a b : (a <= b)%Z -> fixed a <= fixed b.
Proof. intros ?%IZR_le; pose proof (Rinv_0_lt_compat _ real_one_positive); unfold fixed; nra. Qed.
Lemma fixed_lt a b : (a < b)%Z -> fixed a < fixed b.
Proof. intros ?%IZR_lt; pose proof (Rinv_0_lt_compat _ real_one_positive); unfold fixed; nra. Qed.
Lemma fixed_zero : fixed 0 = 0.
Proof. unfold fixed; lra. Qed.
Lemma fixed_add a b : fixed (a + b) = fixed a + fixed b.
Proof. unfold fixed; rewrite plus_IZR; lra. Qed.
Lemma fixed_sub a b : fixed (a - b) = fixed a - fixed b.
Proof. unfold fixed; rewrite minus_IZR; lra. Qed.
Lemma fixed_opp a : fixed (- a) = - fixed a.
Proof. unfold fixed; rewrite opp_IZR; lra. Qed.
Lemma fixed_times n a : fixed (n * a) = IZR n * fixed a.
Proof. unfold fixed; rewrite mult_IZR; lra. Qed.

Lemma fixed_whole z : fixed (of_whole z) = IZR z.
Proof.
  unfold of_whole, fixed; rewrite Z.shiftl_mul_pow2, <- one_power, mult_IZR by lia.
  pose proof real_one_positive; field; lra.
Qed.

Lemma fixed_min a b : fixed (Z.min a b) = Rmin (fixed a) (fixed b).
Proof.
  destruct (Z.le_ge_cases a b); [rewrite Z.min_l, Rmin_left | rewrite Z.min_r, Rmin_right]; auto using fixed_le.
Qed.

Lemma fixed_max a b : fixed (Z.max a b) = Rmax (fixed a) (fixed b).
Proof.
  destruct (Z.le_ge_cases a b); [rewrite Z.max_r, Rmax_right | rewrite Z.max_l, Rmax_left]; auto using fixed_le.
Qed.

Lemma quotient_bounds a b : (0 < b)%Z -> IZR (a / b) <= IZR a / IZR b < IZR (a / b) + 1.
Proof.
  intro positive; pose proof (Z.mod_pos_bound a b positive) as (?%IZR_le & ?%IZR_lt).
  rewrite (Z.div_mod a b) at 2 3 by lia; rewrite plus_IZR, mult_IZR; apply IZR_lt in positive.
  split; [apply Rmult_le_reg_r with (IZR b) | apply Rmult_lt_reg_r with (IZR b)]; auto;
    unfold Rdiv; rewrite Rmult_assoc, Rinv_l; lra.
Qed.

Lemma round_down_bounds z : IZR (round_down z) <= fixed z < IZR (round_down z) + 1.
Proof. unfold round_down; rewrite Z.shiftr_div_pow2, <- one_power by lia; apply quotient_bounds, one_positive. Qed.

Lemma round_up_bounds z : IZR (round_up z) - 1 < fixed z <= IZR (round_up z).
Proof. pose proof (round_down_bounds (- z)); unfold round_up; rewrite opp_IZR, fixed_opp in *; lra. Qed.

Lemma product_down a b c : (c <= a * b)%Z -> fixed (round_down c) <= fixed a * fixed b.
Proof.
  intros less%fixed_le; rewrite fixed_times in less; pose proof (round_down_bounds c).
  pose proof (Rinv_0_lt_compat _ real_one_positive); unfold fixed at 1 2; nra.
Qed.

Lemma product_up a b c : (a * b <= c)%Z -> fixed a * fixed b <= fixed (round_up c).
Proof.
  intro; pose proof (product_down (- a) b (- c) ltac:(lia)); unfold round_up; rewrite fixed_opp in *; lra.
Qed.

(** * Intervals *)

Definition exactly z := Interval z z.
Definition whole z := exactly (of_whole z).
Definition of_Q q :=
  let down := (of_whole (Qnum q) / Zpos (Qden q))%Z in
  Interval down (- (- of_whole (Qnum q) / Zpos (Qden q))).
Definition iadd X Y := Interval (lo X + lo Y) (hi X + hi Y).
Definition isub X Y := Interval (lo X - hi Y) (hi X - lo Y).
Definition iopp X := Interval (- hi X) (- lo X).
Definition imax X Y := Interval (Z.max (lo X) (lo Y)) (Z.max (hi X) (hi Y)).
Definition hull X Y := Interval (Z.min (lo X) (lo Y)) (Z.max (hi X) (hi Y)).
Definition ihalf X := Interval (lo X / 2) (- (- hi X / 2)).
Definition isqrt X := Interval (Z.sqrt (of_whole (lo X))) (Z.sqrt (of_whole (hi X)) + 1).

(** A factor that is not negative, the usual case, takes two products in place of four. *)
Definition imul X Y :=
  if (0 <=? lo X)%Z then
    Interval (round_down ((if (0 <=? lo Y)%Z then lo X else hi X) * lo Y))
             (round_up ((if (0 <=? hi Y)%Z then hi X else lo X) * hi Y))
  else
    let a := (lo X * lo Y)%Z in let b := (lo X * hi Y)%Z in
    let c := (hi X * lo Y)%Z in let d := (hi X * hi Y)%Z in
    Interval (round_down (Z.min (Z.min a b) (Z.min c d))) (round_up (Z.max (Z.max a b) (Z.max c d))).

Definition ile X Y := (hi X <=? lo Y)%Z.
Definition ilt X Y := (hi X <? lo Y)%Z.

Lemma exactly_has z : has (exactly z) (fixed z).
Proof. split; simpl; lra. Qed.

Lemma whole_has z : has (whole z) (IZR z).
Proof. rewrite <- fixed_whole; apply exactly_has. Qed.

Lemma fixed_quotient a b : (0 < b)%Z -> fixed (a / b) <= fixed a / IZR b.
Proof.
  intro positive; pose proof (quotient_bounds a b positive).
  pose proof (Rinv_0_lt_compat _ real_one_positive); unfold fixed; nra.
Qed.

Lemma of_Q_has q : has (of_Q q) q.
Proof.
  pose proof (fixed_quotient (of_whole (Qnum q)) (Zpos (Qden q)) eq_refl).
  pose proof (fixed_quotient (- of_whole (Qnum q)) (Zpos (Qden q)) eq_refl).
  unfold has, of_Q, Q2R; cbn [lo hi]; rewrite ?fixed_opp, fixed_whole in *; lra.
Qed.

Lemma iadd_has X Y x y : has X x -> has Y y -> has (iadd X Y) (x + y).
Proof. unfold has; simpl; rewrite !fixed_add; lra. Qed.
Lemma isub_has X Y x y : has X x -> has Y y -> has (isub X Y) (x - y).
Proof. unfold has; simpl; rewrite !fixed_sub; lra. Qed.
Lemma iopp_has X x : has X x -> has (iopp X) (- x).
Proof. unfold has; simpl; rewrite !fixed_opp; lra. Qed.

Lemma imax_has X Y x y : has X x -> has Y y -> has (imax X Y) (Rmax x y).
Proof. unfold has; simpl; rewrite !fixed_max; unfold Rmax; repeat destruct Rle_dec; lra. Qed.

Lemma hull_has X Y x y z : has X x -> has Y y -> x <= z <= y \/ y <= z <= x -> has (hull X Y) z.
Proof. unfold has; simpl; rewrite fixed_min, fixed_max; unfold Rmin, Rmax; repeat destruct Rle_dec; lra. Qed.

Lemma ihalf_has X x : has X x -> has (ihalf X) (x / 2).
Proof.
  pose proof (fixed_quotient (lo X) 2 eq_refl); pose proof (fixed_quotient (- hi X) 2 eq_refl).
  unfold has, ihalf; cbn [lo hi]; rewrite fixed_opp in *; lra.
Qed.

Lemma product_between a b c d x y m n : a <= x <= b -> c <= y <= d ->
  m <= a * c <= n -> m <= a * d <= n -> m <= b * c <= n -> m <= b * d <= n -> m <= x * y <= n.
Proof.
  assert (linear : forall a b x y, a <= x <= b -> m <= a * y <= n -> m <= b * y <= n -> m <= x * y <= n).
  { clear; intros; destruct (Rle_dec 0 y); split; nra. }
  intros; apply (linear a b); [easy|..]; rewrite Rmult_comm; apply (linear c d); lra.
Qed.

Lemma imul_has X Y x y : has X x -> has Y y -> has (imul X Y) (x * y).
Proof.
  intros hx hy.
  assert (ordered : forall X x, has X x -> (lo X <= hi X)%Z).
  { intros ? ? []; apply Z.nlt_ge; intros ?%fixed_lt; lra. }
  pose proof (ordered _ _ hx); pose proof (ordered _ _ hy); clear ordered.
  unfold imul; destruct (Z.leb_spec 0 (lo X)); apply (product_between _ _ _ _ _ _ _ _ hx hy);
    (split; [apply product_down | apply product_up]); clear hx hy.
  1, 3, 5, 7: destruct (Z.leb_spec 0 (lo Y)); nia.
  1-4: destruct (Z.leb_spec 0 (hi Y)); nia.
  all: rewrite ?Z.min_le_iff, ?Z.max_le_iff; auto using Z.le_refl.
Qed.

Lemma isqrt_has X x : has X x -> has (isqrt X) (sqrt x).
Proof.
  assert (root : forall z, fixed (Z.sqrt (of_whole z)) <= sqrt (fixed z) <= fixed (Z.sqrt (of_whole z) + 1)).
  { intro z; pose proof (Z.sqrt_nonneg (of_whole z)) as nonneg; set (r := Z.sqrt _) in *.
    pose proof (fixed_le 0 r nonneg); pose proof (fixed_le 0 (r + 1) ltac:(lia)); rewrite fixed_zero in *.
    pose proof (Rinv_0_lt_compat _ real_one_positive); destruct (Z.lt_ge_cases (of_whole z) 0) as [negative|inside].
    - unfold r in *; rewrite Z.sqrt_neg, fixed_zero in * by easy; apply fixed_lt in negative.
      rewrite fixed_whole, fixed_zero in negative; rewrite sqrt_neg_0; [lra | unfold fixed; nra].
    - destruct (Z.sqrt_spec _ inside) as (below%fixed_le & above%fixed_lt); fold r in below, above.
      unfold Z.succ in above; rewrite fixed_times, fixed_whole in below, above.
      rewrite <- (sqrt_square (fixed r)), <- (sqrt_square (fixed (r + 1))) by easy.
      split; apply sqrt_le_1_alt; [unfold fixed at 1 3 | unfold fixed at 1 2]; nra. }
  intros (low%sqrt_le_1_alt & high%sqrt_le_1_alt); pose proof (root (lo X)); pose proof (root (hi X)).
  split; cbn [isqrt lo hi]; lra.
Qed.

Lemma ile_true X Y x y : ile X Y = true -> has X x -> has Y y -> x <= y.
Proof. intros ?%Z.leb_le%fixed_le [] []; lra. Qed.
Lemma ilt_true X Y x y : ilt X Y = true -> has X x -> has Y y -> x < y.
Proof. intros ?%Z.ltb_lt%fixed_lt [] []; lra. Qed.

Lemma whole_numbers_in X i : has X (IZR i) -> (round_up (lo X) <= i <= round_down (hi X))%Z.
Proof.
  intros []; pose proof (round_up_bounds (lo X)); pose proof (round_down_bounds (hi X)).
  split; apply Z.lt_succ_r, lt_IZR; rewrite succ_IZR; lra.
Qed.

Definition fixed_Q z := Qmake z (Z.to_pos one).

Lemma real_fixed z : Q2R (fixed_Q z) = fixed z.
Proof. unfold Q2R; cbn [fixed_Q Qnum Qden]; now rewrite Z2Pos.id by apply one_positive. Qed.

(** * Boxes: an interval for each coordinate *)

Definition holds B v := has (bx B) (vx v) /\ has (by_ B) (vy v) /\ has (bz B) (vz v).

Definition of_point p := Box (of_Q (px p)) (of_Q (py p)) (of_Q (pz p)).
Definition badd A B := Box (iadd (bx A) (bx B)) (iadd (by_ A) (by_ B)) (iadd (bz A) (bz B)).
Definition bsub A B := Box (isub (bx A) (bx B)) (isub (by_ A) (by_ B)) (isub (bz A) (bz B)).
Definition bscale X B := Box (imul X (bx B)) (imul X (by_ B)) (imul X (bz B)).
Definition bmix X A Y B := badd (bscale X A) (bscale Y B).
Definition bdot A B := iadd (iadd (imul (bx A) (bx B)) (imul (by_ A) (by_ B))) (imul (bz A) (bz B)).
Definition bnorm B := isqrt (bdot B B).

Lemma of_point_holds p : holds (of_point p) p.
Proof. split; [|split]; apply of_Q_has. Qed.
Lemma box_holds X Y Z x y z : has X x -> has Y y -> has Z z -> holds (Box X Y Z) (Vector x y z).
Proof. easy. Qed.
Lemma badd_holds A B u v : holds A u -> holds B v -> holds (badd A B) (add u v).
Proof. intros (? & ? & ?) (? & ? & ?); apply box_holds; now apply iadd_has. Qed.
Lemma bsub_holds A B u v : holds A u -> holds B v -> holds (bsub A B) (sub u v).
Proof. intros (? & ? & ?) (? & ? & ?); apply box_holds; now apply isub_has. Qed.
Lemma bscale_holds X B x v : has X x -> holds B v -> holds (bscale X B) (scale x v).
Proof. intros ? (? & ? & ?); apply box_holds; now apply imul_has. Qed.
Lemma bmix_holds X A Y B x u y v :
  has X x -> holds A u -> has Y y -> holds B v -> holds (bmix X A Y B) (mix x u y v).
Proof. intros; apply badd_holds; now apply bscale_holds. Qed.
Lemma bdot_has A B u v : holds A u -> holds B v -> has (bdot A B) (dot u v).
Proof. intros (? & ? & ?) (? & ? & ?); apply iadd_has; [apply iadd_has|]; now apply imul_has. Qed.
Lemma bnorm_has B v : holds B v -> has (bnorm B) (norm v).
Proof. intro; now apply isqrt_has, bdot_has. Qed.

End Fixed.

Create HintDb enclose discriminated.
#[export] Hint Constants Opaque : enclose.
#[export] Hint Resolve exactly_has whole_has of_Q_has iadd_has isub_has iopp_has imax_has ihalf_has
  imul_has isqrt_has of_point_holds box_holds badd_holds bsub_holds bscale_holds bmix_holds bdot_has
  bnorm_has : enclose.
Ltac enclose := solve [auto 20 with enclose nocore].
