(** The model of RCS*: which moves a search may make, in whatever order.

    A candidate that a thread has in hand counts as still in OPEN until its outcome is committed.
    A test against a stale [best] implies the same test against the present one. *)
From Bevel Require Export Extended Lattice.

(** A node is the list of primitives that lead to it, the last one first. *)
Definition path := list primitive.

Fixpoint path_steps (p : path) : Z :=
  match p with [] => 0 | g :: parent => path_steps parent + steps g end.

Record problem := Problem {
  valid : path -> Prop;          (** free of obstacles, and within the length and turn limits *)
  arrives : path -> Prop;        (** ends within the tolerance *)
  cost : path -> R;
  estimate : path -> extended;   (** [f]; infinite where the goal is out of reach *)
  near : path -> path -> Prop;   (** within [d_sim] *)
  offered : R -> Prop;           (** costs of plans from elsewhere: a connection, the optimiser *)
  skips_equivalent : bool }.

Record candidate := Candidate { parent : path; choice : slot; rank : nat }.
Record search := Search { open : list candidate; closed : list path; best : extended }.

Definition child c : path := motion (choice c) :: parent c.

(** [on_the_way q p]: the last arc of [p] starts at, passes through or ends at the end of [q]. *)
Inductive on_the_way : path -> path -> Prop :=
| at_parent u g : on_the_way u (g :: u)
| at_node p : on_the_way p p
| along_arc u c l l' r :
  (0 < l <= l')%Z -> on_the_way (Primitive c l r :: u) (Primitive c l' r :: u).

Section Search.
Variable fine : cutoff.
Variable P : problem.

Definition siblings c :=
  map (fun s => Candidate (parent c) s (S (rank c))) (refinements fine (choice c)).
Definition children u rank := map (fun s => Candidate u s (S rank)) (coarse fine).

Definition achievable value :=
  offered P value \/ exists p, valid P p /\ arrives P p /\ cost P p = value.

Definition rejected bound q := ~ valid P q \/ bound <== estimate P q.

(** Invariant P1. *)
Definition witness u v :=
  near P v u /\ (cost P u <= cost P v)%R /\ (path_steps u <= path_steps v)%Z.

(** It only goes on with its parent's arc, which is not of full length. *)
Definition equivalent (v : path) :=
  match v with
  | g :: last :: _ =>
      skips_equivalent P && eqb (curved last) (curved g) && (roll g =? 0) &&
      (steps last <? length_stride fine 0)
  | _ => false
  end.

Definition dismissed nodes bound v :=
  (exists q, on_the_way q v /\ rejected bound q) \/
  (exists u, In u nodes /\ witness u v) \/
  equivalent v = true.

(** Any candidate may be taken. *)
Inductive pop : search -> search -> Prop :=
| dismiss before c after nodes bound :
    dismissed nodes bound (child c) ->
    pop (Search (before ++ c :: after) nodes bound)
        (Search (siblings c ++ before ++ after) nodes bound)
| expand before c after nodes bound :
    valid P (child c) -> equivalent (child c) = false ->
    (arrives P (child c) -> bound <== Finite (cost P (child c))) ->
    pop (Search (before ++ c :: after) nodes bound)
        (Search (children (child c) (rank c) ++ siblings c ++ before ++ after)
          (child c :: nodes) bound)
| drop before c after nodes bound :
    (forall g, covers fine (choice c) g = true -> dismissed nodes bound (g :: parent c)) ->
    pop (Search (before ++ c :: after) nodes bound) (Search (before ++ after) nodes bound).

(** [run n s t]: [n] pops, with any number of better plans between them, lead from [s] to [t]. *)
Inductive run : nat -> search -> search -> Prop :=
| run_stop s : run 0 s s
| run_pop n s t u : pop s t -> run n t u -> run (S n) s u
| run_improve n s value t :
    achievable value -> Finite value <== best s ->
    run n (Search (open s) (closed s) (Finite value)) t -> run n s t.

Definition start incumbent := Search (children [] 0) [[]] incumbent.

(** The root is valid, and counts as a plan if it already arrives. *)
Definition may_start incumbent :=
  valid P [] /\ (arrives P [] -> incumbent <== Finite (cost P [])).

Lemma run_trans n m s t u : run n s t -> run m t u -> run (n + m) s u.
Proof. induction 1; simpl; eauto using run. Qed.

(** Invariant P3: [best] only falls, and only to the cost of a plan. *)
Theorem best_only_falls n s t : run n s t ->
  best t <== best s /\ (best t = best s \/ exists value, best t = Finite value /\ achievable value).
Proof.
  induction 1 as [| ? ? ? ? step | ? ? ? ? ? ? ? (? & cases)].
  - auto using at_most_refl.
  - now destruct step.
  - split; [eapply at_most_trans | destruct cases]; eauto.
Qed.

End Search.
