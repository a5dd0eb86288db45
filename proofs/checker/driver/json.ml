(* A JSON value that knows its place in its file. *)
open Input

type t = { file : string; place : string; value : Yojson.Safe.t }

let wrong (node : t) (cause : string) : 'a =
  bad "%s: %s %s" node.file (if node.place = "" then "the file" else node.place) cause

let read (file : string) : t =
  match Yojson.Safe.from_string (text_of file) with
  | value -> { file; place = ""; value }
  | exception Yojson.Json_error cause -> bad "%s: is not JSON: %s" file cause
  | exception Stack_overflow -> bad "%s: is nested too deeply" file

let members (node : t) : (string * Yojson.Safe.t) list =
  match node.value with `Assoc members -> members | _ -> wrong node "must be an object"

let place_of (node : t) (key : string) : string = if node.place = "" then key else node.place ^ "." ^ key

let find (node : t) (key : string) : t option =
  match List.filter (fun (name, _) -> name = key) (members node) with
  | [] -> None
  | [ (_, value) ] -> Some { node with place = place_of node key; value }
  | _ -> wrong node (Printf.sprintf "repeats the key \"%s\"" key)

let has (node : t) (key : string) : bool = Option.is_some (find node key)

let get (node : t) (key : string) : t =
  match find node key with
  | Some child -> child
  | None -> wrong node (Printf.sprintf "lacks the key \"%s\"" key)

let optional (read : t -> 'a) (node : t) (key : string) : 'a option = Option.map read (find node key)

let default (value : 'a) (read : t -> 'a) (node : t) (key : string) : 'a =
  Option.value (optional read node key) ~default:value

(* Every object of a problem passes through here, so no key is dropped in silence. *)
let only (keys : string) (node : t) : unit =
  let known = words ~separators:"" keys in
  members node |> List.iter @@ fun (key, _) ->
  if not (List.mem key known) then not_covered "the key %s" (place_of node key)

let list (read : t -> 'a) (node : t) : 'a list =
  let item i value = read { node with place = Printf.sprintf "%s[%d]" node.place i; value } in
  match node.value with
  | `List items -> Array.to_list (Array.mapi item (Array.of_list items))
  | _ -> wrong node "must be a list"

let filled (read : t -> 'a) (node : t) : 'a list =
  match list read node with [] -> wrong node "must not be empty" | items -> items

let text (node : t) : string = match node.value with `String s -> s | _ -> wrong node "must be text"

let choice (words : string list) (node : t) : string =
  if List.mem (text node) words then text node else wrong node ("must be " ^ String.concat " or " words)

let number (low : float) (high : float) (node : t) : float =
  let x = match node.value with
    | `Int n -> float n | `Intlit digits -> float_of_string digits | `Float x -> x | _ -> nan in
  if low <= x && x <= high then x
  else wrong node (Printf.sprintf "must be a number from %g to %g" low high)

let whole (low : float) (high : float) (node : t) : int =
  let x = number low high node in
  if Float.is_integer x then truncate x else wrong node "must be a whole number"

let exact (low : float) (high : float) (node : t) : rational = rational (number low high node)

let coordinates (count : int) (node : t) : float array =
  let values = Array.of_list (list (number (-1e6) 1e6) node) in
  if Array.length values = count then values else wrong node (Printf.sprintf "must have %d numbers" count)

let nonzero (count : int) (node : t) : float array =
  let values = coordinates count node in
  if Vec.norm values < 1e-6 then wrong node "must not be zero" else values

let path (node : t) : string =
  let name = text node in
  if Filename.is_relative name then Filename.concat (Filename.dirname node.file) name else name

let check_format (root : t) : unit =
  if number 0. 1e6 (get root "format") <> 1. then wrong (get root "format") "must be 1"
