(* NRRD in one file, raw or zipped, and 3D Slicer's segmentations. *)
open Input
open Volume

let voxel_types : (string * (kind * int)) list =
  let whole width signed unsigned =
    let named kind sign names =
      let bits = Printf.sprintf "%sint%d" sign (8 * width) in
      List.map (fun name -> (name, (kind, width))) (bits :: (bits ^ "_t") :: names) in
    named Signed "" signed @ named Unsigned "u" unsigned in
  [ ("float", (Real, 4)); ("double", (Real, 8)) ]
  @ whole 1 [ "signed char" ] [ "uchar"; "unsigned char" ] @ whole 2 [ "short" ] [ "ushort"; "unsigned short" ]
  @ whole 4 [ "int" ] [ "uint"; "unsigned int" ] @ whole 8 [ "long long int" ] [ "unsigned long long int" ]

let spaces : (string * Vec.t) list =
  List.concat_map (fun (short, long, signs) -> [ (short, signs); (long, signs) ])
    [ ("ras", "right-anterior-superior", [| 1.; 1.; 1. |]); ("las", "left-anterior-superior", [| -1.; 1.; 1. |]);
      ("lps", "left-posterior-superior", [| -1.; -1.; 1. |]) ]

(* Those after "space origin" change neither where a voxel is nor what it holds. *)
let known_fields : string list =
  [ "type"; "dimension"; "sizes"; "encoding"; "endian"; "space"; "space units"; "space directions"; "space origin";
    "content"; "kinds"; "centerings"; "centers"; "labels"; "thicknesses"; "measurement frame"; "min"; "max" ]

(* The lines "field: value" and "key:=value", and where the voxels begin. A key keeps its "=". *)
let split (path : string) (data : string) : (string * string) list * int =
  let rec from at found =
    let stop = Option.value (String.index_from_opt data at '\n') ~default:(String.length data) in
    let line = String.sub data at (stop - at) and next = min (stop + 1) (String.length data) in
    match String.index_opt line ':' with
    | _ when line = "" || line = "\r" -> (found, next)
    | _ when at = 0 || line.[0] = '#' -> from next found
    | None -> bad "%s: a line of its header has no colon" path
    | Some colon ->
        let is_key = colon + 1 < String.length line && line.[colon + 1] = '=' in
        let name = String.sub line 0 colon and skip = colon + if is_key then 2 else 1 in
        let name = if is_key then name ^ "=" else String.lowercase_ascii name in
        if not (is_key || List.mem name known_fields) then not_covered "the field \"%s\" of %s" name path;
        if List.mem_assoc name found then bad "%s: its header repeats \"%s\"" path name;
        from next ((name, String.trim (String.sub line skip (String.length line - skip))) :: found) in
  from 0 []

let read_segments (path : string) (lines : (string * string) list) (layers : int) : segment list =
  if List.exists (fun (key, value) -> String.ends_with ~suffix:"Representation=" key
                                      && String.starts_with ~prefix:"Fractional" value) lines then
    bad "%s: is a fractional labelmap; save it as a binary labelmap" path;
  let rec from n =
    let property key = List.assoc_opt (Printf.sprintf "Segment%d_%s=" n key) lines in
    let whole key otherwise = Option.fold (property key) ~none:otherwise ~some:int_of_string in
    match List.find_map property [ "Name"; "ID" ] with
    | None -> []
    | Some name ->
        (* Before Slicer 4.11, each segment had a layer to itself. *)
        let layer = whole "Layer" (if layers > 1 then n else 0) in
        if layer < 0 || layer >= layers then bad "%s: the layer of the segment \"%s\" is missing" path name;
        { name; layer; label = whole "LabelValue" 1 } :: from (n + 1) in
  from 0

let parse (path : string) (lines : (string * string) list) : header =
  let field name = match List.assoc_opt name lines with
    | Some value -> String.lowercase_ascii value
    | None -> bad "%s: its header has no \"%s\"" path name in
  let look_up name table =
    try List.assoc (field name) table with Not_found -> not_covered "the %s \"%s\" of %s" name (field name) path in
  let parts name = words ~separators:"(),\"" (field name) in
  let kind, width = look_up "type" voxel_types and signs = look_up "space" spaces in
  if List.mem_assoc "space units" lines && List.exists (( <> ) "mm") (parts "space units") then
    not_covered "the units of %s" path;
  let layers, size, directions = match (List.map int_of_string (parts "sizes"), parts "space directions") with
    | [ layers; i; j; k ], "none" :: directions -> (layers, [| i; j; k |], directions)
    | [ i; j; k ], directions -> (1, [| i; j; k |], directions)
    | _ -> not_covered "the axes of %s" path in
  let numbers = Array.of_list (List.map float_of_string (parts "space origin" @ directions)) in
  let vector n = Array.map2 ( *. ) signs (Array.sub numbers (3 * n) 3) and segments = read_segments path lines layers in
  if Array.length numbers <> 12 || (layers > 1 && segments = []) then bad "%s: must hold one 3D volume" path;
  if segments <> [] && size = [| 1; 1; 1 |] then bad "%s: the segmentation is empty" path;
  { size; origin = vector 0; steps = Array.map vector [| 1; 2; 3 |]; layers; segments; kind; width;
    big = width > 1 && look_up "endian" [ ("big", true); ("little", false) ]; slope = 1.; intercept = 0. }

let read (path : string) (data : string) : Volume.t =
  let lines, start = split path data in
  let header = try parse path lines with Failure _ -> bad "%s: a number in its header cannot be read" path in
  let zipped = match Option.map String.lowercase_ascii (List.assoc_opt "encoding" lines) with
    | Some "raw" -> false | Some ("gzip" | "gz") -> true | _ -> not_covered "the encoding of %s" path in
  Volume.read path header (stream path ~zipped (String.sub data start (String.length data - start)))
