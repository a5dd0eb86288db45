(* The effort for Blocked.v, whose theorem holds for any choice, so this file is not trusted. *)

(* The goal's cube is halved up to seven times along each axis, once more than the planner does. *)
let splits : Datatypes.nat = Witnesses.unary 21

(* In mm: how exactly the nearest point of a shape is sought. *)
let fineness : float = 1e-3

let places : Z.t = Z.of_int (3 * Effort.least_halvings)
let halvings : Datatypes.nat = Witnesses.unary Effort.least_halvings

let near (problem : Spec.problem) : Spec.point -> Witness.witness option =
  let obstacles = Witnesses.prepare problem fineness in
  fun p -> obstacles.near (Input.vector p)
