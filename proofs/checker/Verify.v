(** What bevel-verify runs on a plan, and the theorem about it. *)
From Coq Require Import Reals QArith List.
From Bevel Require Import Spec Fixed Track Valid Site Ceiling.
Open Scope R_scope.

(** These decide how fast the checker is and how much it can prove. The theorem holds for any. *)
Record effort := Effort {
  fine : precision; halvings : nat;
  coarse : precision; longest_piece : Q; shortest_piece : Q; density_parts : Z;
  away_from : shape -> point -> point }.

Inductive verdict := Confirmed (at_most : Q) | Doubted (why : doubt).

(** [offered] is the surface that the start of [P] is said to be on, if the query has one. *)
Definition verify_plan e P (offered : option surface) plan :=
  if negb (unless_none offered (@surface_test (fine e) (halvings e) P)) then Doubted Off_surface else
  match @check_plan (fine e) (halvings e) (away_from e) P plan with
  | Some why => Doubted why
  | None => Confirmed (cost_at_most (fine e) (coarse e) (halvings e)
                                    (longest_piece e) (shortest_piece e) (density_parts e) P plan)
  end.

Theorem verify_plan_sound e P offered plan at_most : verify_plan e P offered plan = Confirmed at_most ->
  valid slack P (map real_arc plan) /\ cost P (map real_arc plan) <= at_most /\
  forall S, offered = Some S -> starts_on slack P S.
Proof.
  unfold verify_plan; destruct unless_none eqn:site; [|discriminate].
  cbn [negb]; destruct check_plan eqn:passed; intros [= <-]; apply check_plan_sound in passed as (? & ?).
  split; [assumption|]; split; [now apply cost_at_most_sound with slack|].
  intros S ->; exact (surface_test_true _ _ _ site).
Qed.
