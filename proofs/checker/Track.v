(** Following a plan with an enclosure of the tip, and proving things of every point by bisection. *)
From Coq Require Import Reals QArith Qreals Lra List Bool.
From Bevel Require Import Vector Tame Spec Fixed Trig.
Import ListNotations.
Open Scope R_scope.

(** An arc as a results file gives it. *)
Record written_arc := WrittenArc { written_roll : Q; written_curv : Q; written_len : Q }.
Definition real_arc a := {| roll := written_roll a; curv := written_curv a; len := written_len a |}.
Definition forward := Forall (fun a => 0 <= written_len a).

Lemma advanced_zero t c : advanced t c 0 = t.
Proof.
  destruct t; unfold advanced, aside, ahead; rewrite Rmult_0_r, sin_0, cos_0; simpl.
  destruct Req_EM_T; f_equal; apply vector_eq; simpl; now field.
Qed.

Lemma advanced_twice t c a b : advanced (advanced t c a) c b = advanced t c (a + b).
Proof.
  unfold advanced, aside, ahead; rewrite Rmult_plus_distr_l, cos_plus, sin_plus; simpl.
  destruct Req_EM_T as [->|]; rewrite ?Rmult_0_l, ?sin_0, ?cos_0; f_equal; apply vector_eq; simpl; now field.
Qed.

Definition after t a := advanced (rolled t (roll a)) (curv a) (len a).

Lemma length_nonneg plan : forward plan -> 0 <= plan_length (map real_arc plan).
Proof. unfold plan_length; induction 1; simpl; lra. Qed.

(** Arcs of no length at a plan's end may still roll the tip, so only the line is the same. *)
Lemma follow_end plan : forward plan -> forall t,
  let last := fold_left after (map real_arc plan) t in
  let found := follow t (map real_arc plan) (plan_length (map real_arc plan)) in
  place found = place last /\ z_axis found = z_axis last.
Proof.
  unfold plan_length; induction 1 as [|a rest ? ok later]; intro t; cbn -[advanced].
  - now rewrite advanced_zero.
  - pose proof (length_nonneg _ ok); unfold plan_length, total in *; set (l := fold_right _ _ _) in *.
    destruct (later (after t (real_arc a))) as (<- & <-); destruct Rle_dec.
    + replace l with 0 by lra; rewrite Rplus_0_r; clear - ok.
      destruct ok; cbn [map follow real_arc len]; [|destruct Rle_dec; [|lra]]; now rewrite advanced_zero.
    + now replace (written_len a + l - written_len a) with l by ring.
Qed.

Record iaxes := IAxes { i_place : box; i_x : box; i_y : box; i_z : box }.

Section Track.
Context {prec : precision}.

Definition encloses T t := holds (i_place T) (place t) /\
  holds (i_x T) (x_axis t) /\ holds (i_y T) (y_axis t) /\ holds (i_z T) (z_axis t).

Definition irolled T M :=
  IAxes (i_place T) (bmix (m_cos M) (i_x T) (m_sin M) (i_y T))
        (bmix (m_cos M) (i_y T) (iopp (m_sin M)) (i_x T)) (i_z T).

Definition place_after T M := badd (i_place T) (bmix (m_aside M) (i_x T) (m_ahead M) (i_z T)).

Definition iadvanced T M :=
  IAxes (place_after T M) (bmix (m_cos M) (i_x T) (iopp (m_sin M)) (i_z T)) (i_y T)
        (bmix (m_cos M) (i_z T) (m_sin M) (i_x T)).

Lemma iadvanced_encloses T M t c s : encloses T t -> moves_by M c s -> encloses (iadvanced T M) (advanced t c s).
Proof.
  intros (? & ? & ? & ?) (? & ? & ? & ?); unfold encloses, iadvanced, place_after, advanced.
  cbn [i_place i_x i_y i_z place x_axis y_axis z_axis]; split; [|split; [|split]]; enclose.
Qed.

Definition across_rung T L := iadvanced T (all_of (top L)).

Lemma across_encloses T L t c h : encloses T t -> climbs L c h -> encloses (across_rung T L) (advanced t c h).
Proof. intros ? (_ & _ & ? & _)%climbs_top; now apply iadvanced_encloses. Qed.

(** A test of a piece of an arc is sound for a property if it passes only where all of the piece has it. *)
Definition proves (test : ladder -> iaxes -> bool) (property : axes -> Prop) :=
  forall L T t c h u, test L T = true -> climbs L c h -> encloses T t -> 0 <= u <= h ->
  property (advanced t c u).

Section Bisect.
Context {item : Type} (test : item -> ladder -> iaxes -> bool).

(** Halves a piece until every item has passed its test on every part. *)
Fixpoint bisect items L T :=
  match filter (fun i => negb (test i L T)) items, L with
  | [], _ => true
  | undecided, More _ halves => bisect undecided halves T && bisect undecided halves (across_rung T halves)
  | _, Last _ => false
  end.

Lemma bisect_proves i property : proves (test i) property ->
  forall items, In i items -> proves (bisect items) property.
Proof.
  intros sound items listed L; revert items listed.
  induction L as [r | r halves deeper]; intros items listed T t c h u passed ladder_ok inside range.
  all: match type of ladder_ok with climbs ?L _ _ =>
         destruct (test i L T) eqn:result; [now apply (sound L T t c h)|];
         assert (undecided : In i (filter (fun i => negb (test i L T)) items))
           by (apply filter_In; now rewrite result) end.
  all: cbn [bisect] in passed; destruct (filter _ items); try easy.
  apply andb_prop in passed as (first & second); destruct ladder_ok as (_ & ladder_ok).
  destruct (Rle_dec u (h / 2)); [apply (deeper _ undecided T t c (h / 2)); auto; lra|].
  replace u with (h / 2 + (u - h / 2)) by ring; rewrite <- advanced_twice.
  apply (deeper _ undecided _ _ c (h / 2) _ second); auto using across_encloses; lra.
Qed.

End Bisect.

Definition everywhere test := bisect (fun _ : unit => test) [tt].

Lemma everywhere_proves test property : proves test property -> proves (everywhere test) property.
Proof. intro; apply (bisect_proves _ tt); [easy | now left]. Qed.

Variable depth : nat.

Definition ladder_for a := ladder_of depth (of_Q (written_curv a)) (of_Q (written_len a)).
Definition rolled_for T a := irolled T (turning depth (of_Q (written_roll a))).
Definition iafter T a := across_rung (rolled_for T a) (ladder_for a).
Definition standing := ladder_of 0 (whole 0) (whole 0).

Lemma ladder_for_climbs a : 0 <= written_len a -> climbs (ladder_for a) (written_curv a) (written_len a).
Proof. intro; apply ladder_climbs; auto using of_Q_has. Qed.

Lemma rolled_encloses T t a : encloses T t -> encloses (rolled_for T a) (rolled t (written_roll a)).
Proof.
  intros (? & ? & ? & ?); destruct (turning_has depth _ _ (of_Q_has (written_roll a))).
  unfold encloses, rolled_for, irolled, rolled.
  cbn [i_place i_x i_y i_z place x_axis y_axis z_axis]; split; [|split; [|split]]; enclose.
Qed.

Lemma iafter_encloses T t a : 0 <= written_len a -> encloses T t -> encloses (iafter T a) (after t (real_arc a)).
Proof. intros; apply across_encloses; [now apply rolled_encloses | now apply ladder_for_climbs]. Qed.

Lemma end_encloses plan : forward plan -> forall T t, encloses T t ->
  encloses (fold_left iafter plan T) (fold_left after (map real_arc plan) t).
Proof. induction 1; cbn [fold_left map]; auto using iafter_encloses. Qed.

Lemma standing_proves test property T t : proves test property -> test standing T = true ->
  encloses T t -> property t.
Proof.
  intros sound passed ?; rewrite <- (advanced_zero t 0); apply (sound standing T t 0 0); try easy; [|lra].
  apply ladder_climbs; auto using whole_has; lra.
Qed.

Fixpoint along test T plan : bool :=
  match plan with
  | [] => test standing T
  | a :: rest => let L := ladder_for a in let T := rolled_for T a in
                 test L T && along test (across_rung T L) rest
  end.

Theorem along_proves test property plan : proves test property -> forward plan ->
  forall T t s, along test T plan = true -> encloses T t -> 0 <= s <= plan_length (map real_arc plan) ->
  property (follow t (map real_arc plan) s).
Proof.
  intro sound; unfold plan_length, total; induction 1 as [|a rest ? _ later];
    cbn [along map follow fold_right real_arc len curv roll]; intros T t s passed inside range.
  - replace s with 0 by lra; rewrite advanced_zero; eapply standing_proves; eauto.
  - apply andb_prop in passed as (here & there); destruct Rle_dec.
    + apply (sound _ _ _ _ (written_len a) _ here); auto using ladder_for_climbs, rolled_encloses; lra.
    + apply (later _ _ _ there); [now apply iafter_encloses | lra].
Qed.

End Track.
