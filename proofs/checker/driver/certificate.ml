(* Lower bounds and infeasibility, for one start. *)

type bound = Infeasible | At_least of Input.rational

let bound (_ : Spec.problem) (_certificate : Json.t) : bound = Input.not_covered "lower bounds"
