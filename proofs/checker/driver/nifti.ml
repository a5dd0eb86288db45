(* NIfTI-1 and NIfTI-2 in one file, zipped or not. The offsets are those of nifti1.h and nifti2.h. *)
open Input
open Volume

let voxel_types : (int * (kind * int)) list =
  [ (2, (Unsigned, 1)); (256, (Signed, 1)); (512, (Unsigned, 2)); (4, (Signed, 2)); (768, (Unsigned, 4));
    (8, (Signed, 4)); (1280, (Unsigned, 8)); (1024, (Signed, 8)); (16, (Real, 4)); (64, (Real, 8)) ]

(* The origin and the three steps. *)
type transform = Vec.t * Vec.t array

(* As in nifti_clib, a quaternion within rounding of a half turn is exactly one. *)
let qform (bcd : Vec.t) (offset : Vec.t) (pixdim : float array) : transform option =
  let rest = 1. -. Vec.dot bcd bcd in
  let quaternion = Array.append [| (if rest < 1e-7 then 0. else sqrt rest) |] bcd in
  let step axis =
    let spacing = pixdim.(axis + 1) *. if axis = 2 && pixdim.(0) < 0. then -1. else 1. in
    Vec.rotate quaternion (Array.init 3 (fun n -> if n = axis then spacing else 0.)) in
  if Vec.norm bcd <= 1. +. 1e-5 && Array.for_all (fun s -> s > 0.) (Array.sub pixdim 1 3) then
    Some (offset, Array.init 3 step)
  else None

(* Whether no corner is more than the finest spacing from its twin. *)
let agree (size : int array) ((origin, steps) : transform) ((origin', steps') : transform) : bool =
  let spacing = Array.fold_left (fun least step -> min least (Vec.norm step)) infinity steps in
  let extend gaps axis =
    gaps @ List.map (Vec.add (Vec.scale (float (size.(axis) - 1)) (Vec.sub steps.(axis) steps'.(axis)))) gaps in
  List.for_all (fun gap -> Vec.norm gap <= spacing) (List.fold_left extend [ Vec.sub origin origin' ] [ 0; 1; 2 ])

let choose (path : string) (size : int array) (choice : string option) (sform : transform option)
    (qform : transform option option) : transform =
  match (choice, sform, qform) with
  | _, None, None -> bad "%s: sform_code and qform_code are both 0, so its orientation is unknown" path
  | None, Some s, Some q when not (Option.fold q ~none:false ~some:(agree size s)) ->
      bad "%s: its sform and qform place a corner more than a voxel apart; choose with \"transform\"" path
  | (None | Some "sform"), Some s, _ -> s
  | (None | Some "qform"), _, Some (Some q) -> q
  | (None | Some "qform"), _, Some None -> bad "%s: the qform is singular or no rotation" path
  | _ -> bad "%s: it does not have the transform that was chosen" path

(* The header, and how many bytes lie between it and the voxels. *)
let parse (path : string) (choice : string option) ~(big : bool) (bytes : string) : header * int =
  let pick one two = if String.length bytes = 348 then one else two in
  let field one two n =
    let kind, width, at = pick one two in
    decoder kind width ~big bytes (at + (n * width)) in
  let whole one two n = truncate (field one two n) and real one two = field (Real, 4, one) (Real, 8, two) in
  if String.sub bytes (pick 344 4) 4 <> pick "n+1\000" "n+2\000" then
    not_covered "%s, which is Analyze or half of a NIfTI pair" path;
  let dim = whole (Signed, 2, 40) (Signed, 8, 16) in
  let extent axis = if axis <= dim 0 then dim axis else 1 in
  if dim 0 < 1 || dim 0 > 7 || List.exists (fun axis -> extent axis <> 1) [ 4; 5; 6; 7 ] then
    bad "%s: must hold one 3D volume" path;
  let size = Array.init 3 (fun axis -> extent (axis + 1)) in
  let kind, width =
    try List.assoc (whole (Signed, 2, 70) (Signed, 2, 12) 0) voxel_types
    with Not_found -> bad "%s: its datatype is not an integer or real number of 8 to 64 bits" path in
  let code n = whole (Signed, 2, 252) (Signed, 4, 344) n > 0 in
  let pixdim = Array.init 4 (fun n -> if n > dim 0 && real 76 104 n = 0. then 1. else real 76 104 n) in
  let column n = Array.init 3 (fun row -> real 280 400 ((4 * row) + n)) in
  let origin, steps =
    choose path size choice
      (if code 1 then Some (column 3, Array.init 3 column) else None)
      (if code 0 then Some (qform (Array.init 3 (real 256 352)) (Array.init 3 (real 268 376)) pixdim) else None) in
  let millimetres = match whole (Unsigned, 1, 123) (Signed, 4, 500) 0 land 7 with
    | 0 | 2 -> 1. | 1 -> 1e3 | 3 -> 1e-3 | _ -> bad "%s: xyzt_units gives an unknown unit of length" path in
  let slope = real 112 176 0 and offset = field (Real, 4, 108) (Signed, 8, 168) 0 in
  let slope, intercept = if slope = 0. || Float.is_nan slope then (1., 0.) else (slope, real 116 184 0) in
  if not (0. <= offset && offset <= 0x1p28) then bad "%s: vox_offset is %g, not 0 to 2^28" path offset;
  ( { size; origin = Vec.scale millimetres origin; steps = Array.map (Vec.scale millimetres) steps;
      layers = 1; segments = []; kind; width; big; slope; intercept },
    max 4 (truncate offset - String.length bytes) )

let read (path : string) (choice : string option) (data : string) : Volume.t =
  let source = stream path ~zipped:(String.starts_with ~prefix:"\x1f\x8b" data) data in
  let take count =
    let buffer = Bytes.create count in
    fill path source buffer;
    Bytes.to_string buffer in
  let first = take 4 in
  let big = first.[0] = '\000' in
  let length = truncate (decoder Signed 4 ~big first 0) in
  if length <> 348 && length <> 540 then not_covered "%s, which is neither NIfTI nor NRRD" path;
  let header, gap = parse path choice ~big (first ^ take (length - 4)) in
  ignore (take gap);
  Volume.read path header source
