(* The scene and the cost of a problem file. *)
open Input
open Json

let volumes : (string * string option, Volume.t) Hashtbl.t = Hashtbl.create 8

let volume (node : t) (key : string) : Volume.t =
  let file = path (get node key) and choice = optional (choice [ "sform"; "qform" ]) node "transform" in
  let read data = if String.starts_with ~prefix:"NRRD" data then Nrrd.read file data else Nifti.read file choice data in
  if not (Hashtbl.mem volumes (file, choice)) then Hashtbl.add volumes (file, choice) (read (contents file));
  Hashtbl.find volumes (file, choice)

(* [beside] are the other keys that the object may have. *)
let selected (use : Volume.t -> (int -> bool) -> 'a) ~(beside : string) (node : t) : 'a =
  only ("mask labels segments transform name " ^ beside) node;
  let voxels = volume node "mask" and labels = default [] (filled (whole (-1e15) 1e15)) node "labels" in
  use voxels (Volume.selection voxels labels (default [] (filled text) node "segments"))

let mask : beside:string -> t -> Spec.mask = selected Volume.mask

let margin (node : t) : rational = default (rational 0.) (exact 0. 100.) node "margin"

let obstacle (node : t) : Spec.obstacle =
  { obstacle_mask = mask ~beside:"margin entry_clearing" node;
    own_margin = margin node;
    entry_clearing = default (rational 0.) (exact 0. 1e4) node "entry_clearing" }

let box_corners (box : t) : Vec.t list =
  only "centre half_extents quaternion_wxyz" box;
  let centre = coordinates 3 (get box "centre") and half = coordinates 3 (get box "half_extents") in
  let turn = default [| 1.; 0.; 0.; 0. |] (nonzero 4) box "quaternion_wxyz" in
  List.init 8 @@ fun corner ->
  Vec.add centre (Vec.rotate turn (Array.mapi (fun axis h -> if corner land (1 lsl axis) = 0 then h else -.h) half))

let shape (kind : string) (node : t) : Spec.shape =
  only ("name margin " ^ kind) node;
  let body = get node kind in
  let round ends =
    only (String.concat " " ("radius" :: ends)) body;
    (List.map (fun key -> coordinates 3 (get body key)) ends, exact 0. 1e6 (get body "radius")) in
  let corners, thickness = match kind with
    | "sphere" -> round [ "centre" ]
    | "capsule" -> round [ "from"; "to" ]
    | "box" -> (box_corners body, rational 0.)
    | _ -> (filled (coordinates 3) body, rational 0.) in
  { corners = List.rev_map point corners; thickness; shape_margin = margin node }

(* Each obstacle comes with its name. *)
type scene = {
  masks : (Spec.obstacle * string) list; shapes : (Spec.shape * string) list;
  inside : Spec.obstacle list; margin : rational }

let any_obstacle (node : t) : (Spec.obstacle * string, Spec.shape * string) Either.t =
  let name otherwise = default otherwise text node "name" in
  match List.find_map (fun key -> optional (fun n -> (key, n.value)) node key)
          [ "mesh"; "convex"; "sphere"; "capsule"; "box" ] with
  | Some (("mesh" | "convex"), `String file) -> not_covered "the mesh %s" file
  | Some (kind, _) -> Right (shape kind node, name node.place)
  | None -> let found = obstacle node in Left (found, name (Filename.basename (text (get node "mask"))))

(* The masks are one obstacle, with the margin of the first. *)
let inside (node : t) : Spec.obstacle list =
  list Fun.id node |> List.mapi @@ fun n item ->
  if n > 0 && default 0. (number 0. 100.) item "margin" > 0. then
    wrong (get item "margin") "belongs on the first inside mask";
  obstacle item

let read (node : t) : scene =
  only "obstacles inside margin" node;
  let masks, shapes = List.partition_map Fun.id (default [] (list any_obstacle) node "obstacles") in
  { masks; shapes; inside = default [] inside node "inside"; margin = margin node }

let rec terms (node : t) : Spec.term list =
  let weight = default (rational 1.) (exact 1e-9 1e9) node "weight" in
  match text (get node "type") with
  | "length" -> only "type weight" node; [ Length weight ]
  | "map" ->
      only "type weight file floor transform" node;
      [ Map (weight, default (rational 0.01) (exact 0. 1e9) node "floor", Volume.map (volume node "file")) ]
  | "sum" -> only "type terms" node; List.concat (filled terms (get node "terms"))
  | other -> not_covered "the cost type %s" other
