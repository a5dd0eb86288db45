(** What bevel-verify runs on a plan, and the theorem about it. *)
From Coq Require Import Reals QArith List.
From Bevel Require Import Spec Fixed Track Valid Ceiling.
Open Scope R_scope.

(** These decide how fast the checker is and how much it can prove. The theorem holds for any. *)
Record effort := Effort {
  fine : precision; halvings : nat;
  coarse : precision; longest_piece : Q; shortest_piece : Q; density_parts : Z;
  away_from : shape -> point -> point }.

Inductive verdict := Confirmed (at_most : Q) | Doubted (why : doubt).

Definition verify_plan e P plan :=
  match @check_plan (fine e) (halvings e) (away_from e) P plan with
  | Some why => Doubted why
  | None => Confirmed (cost_at_most (fine e) (coarse e) (halvings e)
                                    (longest_piece e) (shortest_piece e) (density_parts e) P plan)
  end.

Theorem verify_plan_sound e P plan at_most : verify_plan e P plan = Confirmed at_most ->
  valid slack P (map real_arc plan) /\ cost P (map real_arc plan) <= at_most.
Proof.
  unfold verify_plan; destruct check_plan eqn:passed; intros [= <-].
  apply check_plan_sound in passed as (? & ?); split; [easy | now apply cost_at_most_sound with slack].
Qed.
