(* A volume's voxels in memory, and the functions that the checker reads them through. *)
open Input

external gunzip_begin : unit -> unit = "bevel_gunzip_begin" [@@noalloc]
external gunzip_fill : string -> bytes -> int = "bevel_gunzip_fill" [@@noalloc]

(* Fills a buffer with the next bytes, and says how many there were. *)
type stream = bytes -> int

let stream (path : string) ~(zipped : bool) (data : string) : stream =
  let used = ref 0 in
  if zipped && String.length data >= 1 lsl 32 then bad "%s: is over 4 GiB" path;
  if zipped then gunzip_begin ();
  fun buffer ->
    if zipped then (
      let count = gunzip_fill data buffer in
      if count < 0 then bad "%s: its gzip data is damaged or cut short" path else count)
    else
      let count = min (Bytes.length buffer) (String.length data - !used) in
      Bytes.blit_string data !used buffer 0 count;
      used := !used + count;
      count

let fill (path : string) (source : stream) (buffer : bytes) : unit =
  if source buffer < Bytes.length buffer then bad "%s: is cut short" path

type kind = Unsigned | Signed | Real

(* A number of [width] bytes at an offset. *)
let decoder (kind : kind) (width : int) ~(big : bool) : string -> int -> float =
  let open String in
  let get32 = if big then get_int32_be else get_int32_le in
  let get64 = if big then get_int64_be else get_int64_le in
  let wrapped x = if kind = Unsigned && x < 0. then x +. ldexp 1. (8 * width) else x in
  match (kind, width) with
  | Real, 4 -> fun s at -> Int32.float_of_bits (get32 s at)
  | Real, _ -> fun s at -> Int64.float_of_bits (get64 s at)
  | _, 1 -> fun s at -> wrapped (float (get_int8 s at))
  | _, 2 -> fun s at -> wrapped (float (if big then get_int16_be s at else get_int16_le s at))
  | _, 4 -> fun s at -> wrapped (Int32.to_float (get32 s at))
  | _ -> fun s at -> wrapped (Int64.to_float (get64 s at))

type segment = { name : string; layer : int; label : int }

(* A voxel has a value in each layer. Only a segmentation has more than one. *)
type header = {
  size : int array; origin : Vec.t; steps : Vec.t array; layers : int; segments : segment list;
  kind : kind; width : int; big : bool; slope : float; intercept : float }

(* The bytes are kept in chunks. One that equals the last shares its memory, as most in a mask do. *)
let chunk : int = 512

type t = { path : string; header : header; chunks : string array; value : string -> int -> float }

let read_chunks (path : string) (source : stream) (bytes : int) : string array =
  let chunks = Array.make ((bytes + chunk - 1) / chunk) "" in
  let per_block = 256 and last = ref Bytes.empty and scratch = Bytes.create chunk in
  let block = ref (Bytes.create (per_block * chunk)) in
  for n = 0 to Array.length chunks - 1 do
    let left = bytes - (n * chunk) and at = n mod per_block * chunk in
    if at = 0 && left < Bytes.length !block then block := Bytes.create left;
    if at = 0 then fill path source !block;
    let piece = if left < chunk then Bytes.create left else scratch in
    Bytes.blit !block at piece 0 (Bytes.length piece);
    if Bytes.compare piece !last <> 0 then last := Bytes.copy piece;
    chunks.(n) <- Bytes.unsafe_to_string !last
  done;
  (* The checksum is at the very end. *)
  while source scratch > 0 do () done;
  chunks

let exists (test : float -> bool) (v : t) : bool =
  let rec within bytes at =
    at < String.length bytes && (test (v.value bytes at) || within bytes (at + v.header.width)) in
  let rec from n =
    n < Array.length v.chunks
    && ((n = 0 || v.chunks.(n) != v.chunks.(n - 1)) && within v.chunks.(n) 0 || from (n + 1)) in
  from 0

let read (path : string) (header : header) (source : stream) : t =
  let { size; origin; steps; layers; kind; width; big; slope; intercept; _ } = header in
  let counts = Array.append size [| layers |] in
  if Array.exists (fun n -> n < 1) counts || Array.fold_left (fun p n -> p *. float n) 1. counts > 0x1p31 then
    bad "%s: must have from 1 to 2^31 voxels" path;
  if not (Array.for_all (Array.for_all Float.is_finite) (Array.append [| origin; [| slope; intercept |] |] steps))
  then bad "%s: its transform or scaling is not finite" path;
  let cell = Float.abs (Vec.dot steps.(0) (Vec.cross steps.(1) steps.(2))) in
  if not (Array.for_all (fun i -> cell > 1e-6 *. Vec.norm (Vec.cross steps.(i) steps.((i + 1) mod 3))) [| 0; 1; 2 |])
  then bad "%s: its transform is singular" path;
  let decode = decoder kind width ~big in
  let chunks = read_chunks path source (Array.fold_left ( * ) width counts) in
  let volume = { path; header; chunks; value = (fun s at -> (decode s at *. slope) +. intercept) } in
  if kind = Real && exists Float.is_nan volume then bad "%s: a voxel is NaN" path;
  volume

(* Voxels are numbered in the order of the file. *)
let value_at (v : t) (layer : int) (number : int) : float =
  let at = ((number * v.header.layers) + layer) * v.header.width in
  v.value v.chunks.(at / chunk) (at mod chunk)

(* [found] of the voxel's number, or [beyond] past the edges. *)
let lookup (v : t) ~(beyond : 'a) (found : int -> 'a) (((i, j), k) : Spec.voxel) : 'a =
  let size = v.header.size in
  let index z n = if Z.fits_int z && Z.to_int z < n then Z.to_int z else -1 in
  let i = index i size.(0) and j = index j size.(1) and k = index k size.(2) in
  if i < 0 || j < 0 || k < 0 then beyond else found (i + (size.(0) * (j + (size.(1) * k))))

let grid ({ header = { origin; steps; _ }; _ } : t) : Spec.grid =
  { origin = point origin; step_i = point steps.(0); step_j = point steps.(1); step_k = point steps.(2) }

(* Which voxels are set: those with one of the labels or in one of the named segments, if any is given. *)
let selection (v : t) (labels : int list) (names : string list) : int -> bool =
  let { layers; segments; _ } = v.header and is value label = Float.round value = float label in
  let the_one what test = match List.filter test segments with
    | [ s ] -> (s.layer, s.label)
    | found -> bad "%s: has %d segments with %s" v.path (List.length found) what in
  let by_label label =
    if layers > 1 then the_one (Printf.sprintf "the label %d" label) (fun s -> s.label = label)
    else if List.exists (fun s -> s.label = label) segments || exists (fun x -> is x label) v then (0, label)
    else bad "%s: no voxel has the label %d" v.path label in
  let by_name name = the_one (Printf.sprintf "the name \"%s\"" name) (fun s -> s.name = name) in
  let rec any layer n = layer < layers && (Float.abs (value_at v layer n) >= 0.5 || any (layer + 1) n) in
  match List.map by_label labels @ List.map by_name names with
  | [] -> any 0
  | chosen -> fun n -> List.exists (fun (layer, label) -> is (value_at v layer n) label) chosen

let mask (v : t) (is_set : int -> bool) : Spec.mask = { mask_grid = grid v; is_set = lookup v ~beyond:false is_set }

let centroid (v : t) (is_set : int -> bool) : Vec.t =
  let { size; origin; steps; _ } = v.header and count = ref 0. and sum = ref [| 0.; 0.; 0. |] in
  for n = 0 to Array.fold_left ( * ) 1 size - 1 do
    if is_set n then (
      count := !count +. 1.;
      sum := Vec.add !sum (Array.map float [| n mod size.(0); n / size.(0) mod size.(1); n / size.(0) / size.(1) |]))
  done;
  if !count = 0. then bad "%s: no voxel is set, so it has no centroid" v.path;
  Array.fold_left Vec.add origin (Array.map2 (fun total -> Vec.scale (total /. !count)) !sum steps)

let map (v : t) : Spec.volume =
  let { size; layers; kind; slope; intercept; _ } = v.header in
  if layers > 1 then bad "%s: has layers, so it is no cost map" v.path;
  let may_overflow = kind = Real || Float.abs slope +. Float.abs intercept > 1e200 in
  if may_overflow && exists (fun x -> not (Float.is_finite x)) v then bad "%s: a voxel is infinite" v.path;
  { volume_grid = grid v;
    size = ((Z.of_int size.(0), Z.of_int size.(1)), Z.of_int size.(2));
    sample = lookup v ~beyond:(rational 0.) (fun n -> rational (value_at v 0 n)) }
