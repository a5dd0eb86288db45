(* The points that a start or goal names: a position, a centroid, Slicer markups, or bare numbers. *)
open Input
open Json

type place = { label : string; position : Vec.t; turn : float array option }

let to_ras (space : string) (v : Vec.t) : Vec.t = if space = "LPS" then [| -.v.(0); -.v.(1); v.(2) |] else v
let space : t -> string = choice [ "RAS"; "LPS" ]

let markup (given : string option) (node : t) : place list =
  let system = match (optional space node "coordinateSystem", given) with
    | Some own, Some given when own <> given -> wrong node "contradicts the problem's \"space\""
    | Some system, _ | _, Some system -> system
    | None, None -> wrong node "has no coordinateSystem; give \"space\"" in
  (match optional (fun units -> units.value) node "coordinateUnits" with
  | None | Some (`String "mm" | `List (`String "mm" :: _)) -> ()
  | _ -> not_covered "the units of %s" node.file);
  default [] (list Fun.id) node "controlPoints" |> List.filter_map @@ fun point ->
  if String.lowercase_ascii (default "defined" text point "positionStatus") <> "defined" then None
  else
    Some { label = default "" text point "label"; turn = None;
           position = to_ras system (coordinates 3 (get point "position")) }

(* Rows of three, x, y and z on a line each, or 4 x 4 poses. A title or comment may change what the
   numbers mean, so a file that has one is not covered. *)
let bare_numbers (system : string) (file : string) : place list =
  let number word = match float_of_string_opt word with
    | Some x when Float.abs x <= 1e6 -> x
    | _ -> not_covered "%s, which is neither markups nor bare numbers" file in
  let row line = match words ~separators:"," line with
    | fields when String.contains line ',' && List.length fields <> List.length (String.split_on_char ',' line) ->
        not_covered "the commas of %s" file
    | fields -> List.map number fields in
  let rec places = function
    | [] -> []
    | [ x; y; z ] :: rest | [ x ] :: [ y ] :: [ z ] :: rest ->
        { label = ""; position = to_ras system [| x; y; z |]; turn = None } :: places rest
    | ([ _; _; _; _ ] as a) :: ([ _; _; _; _ ] as b) :: ([ _; _; _; _ ] as c) :: [ 0.; 0.; 0.; 1. ] :: rest ->
        let column n = to_ras system (Array.map (fun r -> List.nth r n) [| a; b; c |]) in
        let skew m n = Float.abs (Vec.dot (column m) (column n) -. if m = n then 1. else 0.) > 5e-3 in
        if skew 0 0 || skew 2 2 || skew 0 2 then bad "%s: a pose's axes must be unit vectors at right angles" file;
        { label = ""; position = column 3; turn = Some (Vec.frame_rotation ~x:(column 0) ~z:(column 2)) } :: places rest
    | _ -> not_covered "the layout of %s" file in
  places (List.filter (( <> ) []) (List.map row (String.split_on_char '\n' (text_of file))))

let from_file (node : t) : place list =
  let file = path (get node "file") and given = optional space node "space" in
  let places =
    if Filename.check_suffix (String.lowercase_ascii file) ".json" then
      List.concat (list (markup given) (get (Json.read file) "markups"))
    else bare_numbers (Option.value given ~default:"RAS") file in
  let all = optional (fun flag -> flag.value) node "all" = Some (`Bool true) in
  match List.filter (fun p -> default p.label text node "label" = p.label) places with
  | [ one ] -> [ one ]
  | _ :: _ as several when all -> several
  | found -> wrong node (Printf.sprintf "names %d points of %s" (List.length found) file)

(* At least one; several only if [beside], the other keys that the object may have, allows "all". *)
let read ~(beside : string) (node : t) : place list =
  let at position = [ { label = ""; position; turn = None } ] in
  if has node "file" then (only ("file label space " ^ beside) node; from_file node)
  else if has node "centroid" then (
    only ("centroid " ^ beside) node;
    at (Scene.selected Volume.centroid ~beside:"" (get node "centroid")))
  else (only ("position " ^ beside) node; at (coordinates 3 (get node "position")))
