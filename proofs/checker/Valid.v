(** The check of a plan, and the theorem that a plan which passes it is valid. *)
From Coq Require Import Reals QArith Qabs Qreals ZArith Lra List Bool.
From Bevel Require Import Vector Tame Spec Curve Rational Fixed Trig Track Voxels Rules.
Import ListNotations.
Open Scope R_scope.

(** The first rule that could not be proved. *)
Inductive doubt :=
| Off_surface | No_orientation | Bad_arc | Too_many_arcs | Too_much_roll | Too_long | Imprecise | Turns_too_far
| Near_mask (o : obstacle) | Not_inside | Near_shape (s : shape) | Misses_goal.

Definition require (passed : bool) (d : doubt) (rest : unit -> option doubt) := if passed then rest tt else Some d.

Definition require_all {item} (test : item -> bool) items (d : item -> doubt) (rest : unit -> option doubt) :=
  match find (fun i => negb (test i)) items with Some i => Some (d i) | None => rest tt end.

Lemma required passed d rest : require passed d rest = None -> passed = true /\ rest tt = None.
Proof. now destruct passed. Qed.

Lemma all_required {item} test items d rest : @require_all item test items d rest = None ->
  (forall i, In i items -> test i = true) /\ rest tt = None.
Proof.
  unfold require_all; destruct find eqn:none; [easy|]; split; [|easy].
  intros i listed; now apply (find_none _ _ none), negb_false_iff in listed.
Qed.

Definition unless_none {A} (value : option A) test := match value with Some v => test v | None => true end.

Lemma real_abs q : Q2R (Qabs q) = Rabs q.
Proof.
  apply Qabs_case; intros sign%Qle_Rle; rewrite Q2R_whole in sign;
    [rewrite Rabs_right | rewrite Q2R_opp, Rabs_left1]; lra.
Qed.

Section Valid.
Context {prec : precision}.
Variables (depth : nat) (away : shape -> point -> point) (P : problem).

Definition isum {A} (f : A -> interval) := fold_right (fun a => iadd (f a)) (whole 0).

Lemma isum_has {A} F (f : A -> R) items : (forall a, has (F a) (f a)) -> has (isum F items) (total (map f items)).
Proof. intro; induction items; [apply whole_has | now apply iadd_has]. Qed.

Definition istart := let s := from P in
  IAxes (of_point (start_position s)) (of_point (start_turned s (Point 1 0 0)))
        (of_point (start_turned s (Point 0 1 0))) (of_point (start_turned s (Point 0 0 1))).

Lemma istart_encloses : encloses istart (start_axes (from P)).
Proof. rewrite real_start; split; [|split; [|split]]; apply of_point_holds. Qed.

Definition arc_allowed a :=
  qle 0 (written_curv a) && qle (written_curv a) ((1 + slack) / min_radius P) &&
  qle 0 (written_len a) && qle (min_arc_length P - slack) (written_len a).

(** Soundness does not need this, but a wide enclosure would have every voxel in it visited. *)
Definition is_sharp T :=
  let B := i_place T in forallb (fun X => (hi X - lo X <=? one / 1024)%Z) [bx B; by_ B; bz B].

Definition check_plan plan : option doubt :=
  let all_along test := along depth test istart plan in
  require (qlt 0 (quaternion_square (from P))) No_orientation (fun _ =>
  require (forallb arc_allowed plan) Bad_arc (fun _ =>
  require (unless_none (max_arcs P) (Z.leb (Z.of_nat (length plan)))) Too_many_arcs (fun _ =>
  require (unless_none (max_total_roll_deg P) (fun limit =>
    ile (isum (fun a => of_Q (Qabs (written_roll a))) (tl plan)) (iadd (iradians limit) (of_Q slack))))
    Too_much_roll (fun _ =>
  require (ile (iadd (of_Q (inserted (entered P))) (isum (fun a => of_Q (written_len a)) plan))
               (iadd (of_Q (max_length P)) (of_Q slack))) Too_long (fun _ =>
  let last := fold_left (iafter depth) plan istart in
  require (is_sharp last) Imprecise (fun _ =>
  require (all_along (everywhere (cone_test depth (Cone (entry_direction (entered P)) (max_turn_deg P)))))
    Turns_too_far (fun _ =>
  require_all (fun o => all_along (mask_test P o)) (obstacles P) Near_mask (fun _ =>
  require (match inside P with first :: others => all_along (inside_test P first others) | [] => true end)
    Not_inside (fun _ =>
  require_all (fun s => all_along (shape_test P (away s) s)) (shapes P) Near_shape (fun _ =>
  require (existsb (goal_test depth last) (goals P)) Misses_goal (fun _ => None))))))))))).

Theorem check_plan_sound plan : check_plan plan = None ->
  oriented (from P) /\ valid slack P (map real_arc plan).
Proof.
  unfold check_plan.
  intros (upright%qlt_true & (arcs & (few & (rolls & (short & (_ & (turn & (masks & (within & (hulls & (goal & _)
    %required)%all_required)%required)%all_required)%required)%required)%required)%required)%required)%required)%required.
  assert (allowed : forall a, In a plan -> 0 <= written_curv a <= (1 + slack) / min_radius P /\
                                           0 <= written_len a /\ min_arc_length P - slack <= written_len a).
  { intros a (((A%qle_true & B%qle_true)%andb_prop & C%qle_true)%andb_prop & D%qle_true)%(proj1 (forallb_forall _ _) arcs)%andb_prop.
    now autorewrite with real in A, B, C, D. }
  assert (ahead : forward plan) by (apply Forall_forall; intros; now apply allowed).
  pose proof (fun test property sound s passed =>
    along_proves depth test property plan sound ahead _ _ s passed istart_encloses) as whole_curve.
  split; [unfold quaternion_square in upright; now autorewrite with real in upright | split].
  - intros ? (a & <- & ?)%in_map_iff; now apply allowed.
  - intros n given; rewrite given in few; rewrite map_length; now apply Z.leb_le.
  - intros limit given; rewrite given in rolls; apply (ile_true _ _ _ _ rolls); [|enclose].
    replace (tl (map real_arc plan)) with (map real_arc (tl plan)) by now destruct plan.
    rewrite map_map; apply isum_has; intro; cbn [real_arc roll]; rewrite <- real_abs; enclose.
  - apply (ile_true _ _ _ _ short); [|enclose]; apply iadd_has; [enclose|].
    unfold plan_length; rewrite map_map; apply isum_has; intro; apply of_Q_has.
  - intro s; exact (whole_curve _ _ (everywhere_proves _ _ (cone_proves _ _)) s turn).
  - intros s range; split.
    + intros o listed; exact (whole_curve _ _ (keeps_off_proves P o _ _ (fun _ set => set)) s (masks o listed) range).
    + destruct (inside P) as [|first others] eqn:given; intros ? [= <-].
      exact (whole_curve _ _ (inside_proves P _ _ given) s within range).
    + intros solid q listed; exact (whole_curve _ _ (shape_proves P _ solid) s (hulls solid listed) range q).
  - apply existsb_exists in goal as (g & listed & reached); exists g; split; [easy|].
    unfold reaches, tip_at; destruct (follow_end plan ahead (start_axes (from P))) as (-> & ->).
    apply goal_test_true with (2 := reached), end_encloses, istart_encloses; easy.
Qed.

End Valid.
