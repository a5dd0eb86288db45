(* The direction from a convex hull to a point, by the method of Gilbert, Johnson and Keerthi. The
   checker proves what it needs of the answer, so this file is not trusted. *)
open Vec

(* The point nearest the origin in the plane, line or point through these, if it lies among them. *)
let foot : t list -> t option = function
  | [ a ] -> Some a
  | [ a; b ] ->
      let edge = sub b a in
      if dot a edge < 0. && dot b edge > 0. then Some (scale (1. /. dot edge edge) (cross edge (cross a edge)))
      else None
  | [ a; b; c ] ->
      let normal = cross (sub b a) (sub c a) in
      if List.for_all (fun (p, q) -> dot normal (cross p q) > 0.) [ (a, b); (b, c); (c, a) ] then
        Some (scale (dot normal a /. dot normal normal) normal)
      else None
  | _ -> None

let rec subsets : t list -> t list list = function
  | [] -> [ [] ]
  | first :: rest -> List.concat_map (fun subset -> [ subset; first :: subset ]) (subsets rest)

let away_from (corners : t list) (p : t) : t =
  let offsets = List.rev_map (sub p) corners in
  let rec improve steps (simplex, nearest) =
    let support =
      List.fold_left (fun best o -> if dot o nearest < dot best nearest then o else best) (List.hd simplex) offsets in
    let nearer (best : t list * t) face = match foot (support :: face) with
      | Some q when norm q < norm (snd best) -> (support :: face, q)
      | _ -> best in
    let next = List.fold_left nearer (simplex, nearest) (subsets simplex) in
    if steps = 0 || snd next == nearest then nearest else improve (steps - 1) next in
  let found = improve 100 ([ List.hd offsets ], List.hd offsets) in
  if norm found > 1e-100 then scale (1. /. norm found) found else [| 0.; 0.; 0. |]
