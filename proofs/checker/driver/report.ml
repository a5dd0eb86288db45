(* Verdicts as text and as JSON. *)
open Verdict

(* Six or seven significant digits, rounded by [divide] to the side on which a bound stays true. *)
let decimal (divide : Z.t -> Z.t -> Z.t) (q : Q.t) : string =
  if Q.sign q = 0 then "0"
  else
    let digits z = String.length (Z.to_string (Z.abs z)) in
    let places = max 0 (6 + digits q.den - digits q.num) in
    let scaled = divide (Z.mul q.num (Z.pow (Z.of_int 10) places)) q.den in
    let whole, fraction = Z.div_rem (Z.abs scaled) (Z.pow (Z.of_int 10) places) in
    (if Z.sign scaled < 0 then "-" else "") ^ Z.to_string whole
    ^ if places = 0 then "" else "." ^ Z.format (Printf.sprintf "%%0%dd" places) fraction

let at_most : Q.t -> string = decimal Z.cdiv
let at_least : Q.t -> string = decimal Z.fdiv

let json (verdicts : verdict list) : string =
  let text s = `Stringlit (Yojson.Safe.to_string (`String s)) in
  let nullable f = Option.fold ~none:`Null ~some:f in
  let entry v : Yojson.Raw.t =
    `Assoc
      [ ("name", text v.name); ("valid", `Bool v.valid);
        ("cost_at_most", nullable (fun q -> `Floatlit (at_most q)) v.cost_at_most);
        ("cost_at_least", `Floatlit (at_least v.cost_at_least)); ("infeasible", `Bool v.infeasible);
        ("unconfirmed", nullable text v.unconfirmed); ("not_covered", `List (List.map text v.not_covered)) ] in
  Yojson.Raw.to_string (`Assoc [ ("verdicts", `List (List.rev (List.rev_map entry verdicts))) ])

(* A name from a file must not be able to start a line of its own, or to steer the terminal. *)
let printable : string -> string = String.map (fun c -> if c < ' ' || c = '\127' then '?' else c)

let line (v : verdict) : string =
  let provided condition part = if condition then [ part ] else [] in
  let parts =
    List.concat
      [ Option.to_list (Option.map (( ^ ) "NOT CONFIRMED: ") v.unconfirmed);
        provided v.valid "the plan is valid";
        Option.to_list (Option.map (fun q -> "it costs at most " ^ at_most q) v.cost_at_most);
        provided (Q.sign v.cost_at_least > 0) ("no plan costs less than " ^ at_least v.cost_at_least);
        provided v.infeasible "no valid plan exists";
        List.map (( ^ ) "not covered: ") v.not_covered ] in
  printable (v.name ^ ": " ^ if parts = [] then "nothing to check" else String.concat "; " parts)

let summary (verdicts : verdict list) : string =
  let count test = List.length (List.filter test verdicts) in
  Printf.sprintf "%d checked: %d valid, %d infeasible, %d not confirmed" (List.length verdicts)
    (count (fun v -> v.valid)) (count (fun v -> v.infeasible)) (count (fun v -> v.unconfirmed <> None))
