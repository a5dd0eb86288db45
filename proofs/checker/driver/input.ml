(* The two ways in which reading can end early, and numbers as the checker takes them. *)

(* The input is wrong. The text names the file, the place and the cause. *)
exception Bad of string

(* The input may be right, but no theorem speaks of it. The text names the feature. *)
exception Not_covered of string

let bad format = Printf.ksprintf (fun text -> raise (Bad text)) format
let not_covered format = Printf.ksprintf (fun text -> raise (Not_covered text)) format

let covered (read : unit -> 'a) : ('a, string) result =
  try Ok (read ()) with Not_covered feature -> Error feature

let contents (path : string) : string =
  if Sys.file_exists path && Sys.is_directory path then bad "%s: is a folder" path;
  let channel = try open_in_bin path with Sys_error cause -> bad "%s" cause in
  Fun.protect ~finally:(fun () -> close_in channel) @@ fun () ->
  try really_input_string channel (in_channel_length channel)
  with Sys_error cause -> bad "%s: %s" path cause

(* What lies between white space and the [separators]. *)
let words ~(separators : string) (text : string) : string list =
  String.map (fun c -> if String.contains (separators ^ "\t\r\n") c then ' ' else c) text
  |> String.split_on_char ' ' |> List.filter (( <> ) "")

let text_of (path : string) : string =
  let text = contents path in
  if String.contains text '\000' then bad "%s: is UTF-16, or no text; save it as UTF-8" path;
  if String.starts_with ~prefix:"\xef\xbb\xbf" text then String.sub text 3 (String.length text - 3) else text

type rational = QArith_base.coq_Q

let quotient (q : rational) : Q.t = Q.make q.coq_Qnum q.coq_Qden

(* Exact. The proofs take every denominator to be positive, even in advice that is not trusted. *)
let rational (x : float) : rational =
  if not (Float.is_finite x) then invalid_arg "a number is not finite";
  let q = Q.of_float x in
  { coq_Qnum = q.num; coq_Qden = q.den }

let point (v : Vec.t) : Spec.point =
  { px = rational v.(0); py = rational v.(1); pz = rational v.(2) }

let real (q : rational) : float = Q.to_float (quotient q)
let vector (p : Spec.point) : Vec.t = Array.map real [| p.px; p.py; p.pz |]
