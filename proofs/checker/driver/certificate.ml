(* Lower bounds and infeasibility, for one start. A certificate only says what to look for. *)
open Json

type bound = Infeasible | At_least of Input.rational

let seconds : float ref = ref 30.

let set_seconds (value : float) : unit =
  if value >= 0. && value <= 1e6 then seconds := value else Input.bad "--time must be from 0 to 1000000 seconds"

(* [left_out] is told of each feature that weakens the bound. A query's [starts] share its time. *)
let bound (left_out : string -> unit) ~(starts : int) (problem : Spec.problem) (certificate : t) : bound =
  let advise aim = Advice.advise left_out problem aim (!seconds /. float starts) in
  let at_least aim =
    At_least (Option.value (Floor.cost_at_least problem (advise aim)) ~default:(Input.rational 0.)) in
  match choice [ "infeasible"; "bound" ] (get certificate "seek") with
  | "infeasible" when Blockers.(Blocked.blocked places halvings splits (near problem)) problem -> Infeasible
  | "infeasible" -> if Floor.no_plan problem (advise No_plan) then Infeasible else at_least (Cost 0.)
  | _ -> at_least (Cost (number 0. max_float (get certificate "cost")))
