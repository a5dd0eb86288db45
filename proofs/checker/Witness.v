(** A witness names one ball that every valid plan keeps out of. Witnesses are found by code that
    is not trusted, and checked here. *)
From Coq Require Import Reals QArith Qreals ZArith Lra Lia List Bool.
From Coquelicot Require Import Coquelicot.
From Bevel Require Import Vector Tame Spec Rational Fixed Voxels Rules.
Open Scope R_scope.

(** A voxel of the mask with that number, where the number after the last means the outside of the
    organ. Or the point of a shape that is reached from a corner by going each share of the way
    to the next corner. *)
Inductive witness := OfVoxel (number i j k : Z) | OfShape (number first : nat) (moves : list (nat * Q)).

Section Witness.
Context {prec : precision} (P : problem).

Definition excluded (ball : box * interval) := exists centre radius,
  holds (fst ball) centre /\ has (snd ball) radius /\ forall p, free slack P p -> radius <= distance p centre.

Definition voxel_ball o (blocked : voxel -> box -> bool) :=
  let G := igrid_of (mask_grid (obstacle_mask o)) in
  let Radius := iadd (of_Q (body P (own_margin o))) (iradius G) in
  let Entry := of_point (entry_position (entered P)) in let Clearing := of_Q (entry_clearing o) in
  fun v => let Centre := icentre G v in
    if blocked v Centre && ile Clearing (bnorm (bsub Centre Entry)) then Some (Centre, Radius) else None.

Lemma voxel_ball_excluded o blocked (truly : voxel -> Prop) v ball :
  (forall B, holds B (centre (mask_grid (obstacle_mask o)) v) -> blocked v B = true -> truly v) ->
  (forall p, free slack P p -> keeps_off slack P o truly p) -> voxel_ball o blocked v = Some ball -> excluded ball.
Proof.
  intros sound keeps; unfold voxel_ball; destruct andb eqn:passed; intros [= <-];
    apply andb_prop in passed as (? & far).
  set (g := mask_grid (obstacle_mask o)) in *; exists (centre g v), (body P (own_margin o) + voxel_radius g).
  cbn [fst snd]; split; [enclose|]; split; [enclose|]; intros p off%keeps.
  eapply Rle_trans; [|apply off]; [unfold body; autorewrite with real; fold g; lra | eauto using icentre_holds |].
  apply (ile_true _ _ _ _ far); unfold distance; enclose.
Qed.

Definition surely_misses m :=
  let G := igrid_of (mask_grid m) in let Reach := of_Q ((1 # 2) + slack) in
  fun B => let X := iindex G B in let near X := wholes (isub X (hull (iopp Reach) Reach)) in
    forallb (fun k => forallb (fun j => forallb (fun i => negb (is_set m (i, j, k)))
      (near (bx X))) (near (by_ X))) (near (bz X)).

Lemma surely_misses_true m B p : holds B p -> surely_misses m B = true -> ~ covers slack m p.
Proof.
  intros (on_i & on_j & on_k)%(iindex_holds (mask_grid m)) none (i & j & k & set & near_i & near_j & near_k).
  assert (listed : forall X x i, has X x -> Rabs (x - IZR i) <= / 2 + slack ->
    In i (wholes (isub X (hull (iopp (of_Q ((1 # 2) + slack))) (of_Q ((1 # 2) + slack)))))).
  { clear; intros X x i ? ?%Rabs_le_between; apply in_wholes; replace (IZR i) with (x - (x - IZR i)) by ring.
    apply isub_has; [easy|]; apply hull_has with (- Q2R ((1 # 2) + slack)) (Q2R ((1 # 2) + slack)); try enclose.
    rewrite Q2R_plus; replace (Q2R (1 # 2)) with (/ 2) by (unfold Q2R; simpl; lra); lra. }
  unfold surely_misses in none; rewrite forallb_forall in none; specialize (none k (listed _ _ _ on_k near_k)).
  rewrite forallb_forall in none; specialize (none j (listed _ _ _ on_j near_j)).
  rewrite forallb_forall in none; specialize (none i (listed _ _ _ on_i near_i)); now rewrite set in none.
Qed.

(** For each mask, and then for the outside, the balls of its voxels. *)
Definition voxel_balls :=
  map (fun o => voxel_ball o (fun v _ => is_set (obstacle_mask o) v)) (obstacles P) ++
  match inside P with
  | nil => nil
  | first :: _ => let tests := map (fun o => surely_misses (obstacle_mask o)) (inside P) in
                  voxel_ball first (fun _ B => forallb (fun test => test B) tests) :: nil
  end.

Theorem voxel_balls_excluded balls v ball : In balls voxel_balls -> balls v = Some ball -> excluded ball.
Proof.
  intros [(o & <- & listed)%in_map_iff | last]%in_app_or.
  - apply (voxel_ball_excluded _ _ (fun v => is_set (obstacle_mask o) v = true)); [easy|].
    intros p ok; now apply (off_masks _ _ _ ok).
  - destruct (inside P) as [|first others] eqn:masks; [easy|]; destruct last as [<- | []].
    apply (voxel_ball_excluded _ _ (outside slack P (mask_grid (obstacle_mask first)))).
    + intros B ? none o listed; rewrite masks in listed; rewrite forallb_forall in none.
      now apply (surely_misses_true _ B), none, (in_map (fun o => surely_misses (obstacle_mask o))).
    + intros p ok; apply (stays_inside _ _ _ ok); now rewrite masks.
Qed.

Fixpoint hull_point points B (moves : list (nat * Q)) :=
  match moves with
  | nil => Some B
  | (n, share) :: moves =>
      match nth_error points n with
      | Some c => if qle 0 share && qle share 1
                  then hull_point points (bmix (of_Q (1 - share)) B (of_Q share) (of_point c)) moves else None
      | None => None
      end
  end.

Lemma hull_point_in points moves : forall B q C, holds B q -> in_hull points q -> hull_point points B moves = Some C ->
  exists q, holds C q /\ in_hull points q.
Proof.
  induction moves as [|(n, share) moves later]; intros B q C ? ?; cbn [hull_point]; [intros [= <-]; now exists q|].
  destruct nth_error as [c|] eqn:listed; [|easy]; destruct andb eqn:passed; [|easy].
  apply andb_prop in passed as (low%qle_true & high%qle_true); rewrite Q2R_whole in low, high.
  apply (later _ (mix (Q2R (1 - share)) q share c)); [enclose|]; autorewrite with real.
  apply between; [easy | eapply corner, nth_error_In, listed | lra].
Qed.

Definition shape_ball number first moves :=
  match nth_error (shapes P) number with
  | Some s =>
      match nth_error (corners s) first with
      | Some c => option_map (fun B => (B, of_Q (body P (shape_margin s) + thickness s)))
                             (hull_point (corners s) (of_point c) moves)
      | None => None
      end
  | None => None
  end.

Theorem shape_ball_excluded number first moves ball : shape_ball number first moves = Some ball -> excluded ball.
Proof.
  unfold shape_ball; destruct (nth_error (shapes P) _) as [s|] eqn:listed; [apply nth_error_In in listed | easy].
  destruct nth_error as [c|] eqn:starts; [apply nth_error_In, corner in starts | easy].
  destruct hull_point eqn:found; intros [= <-].
  destruct (hull_point_in _ _ _ _ _ (of_point_holds c) starts found) as (q & ? & within).
  exists q, (Q2R (body P (shape_margin s) + thickness s)); split; [easy|]; split; [apply of_Q_has|].
  intros p ok; pose proof (off_shapes _ _ _ ok s q listed within); unfold body; autorewrite with real; lra.
Qed.

End Witness.
