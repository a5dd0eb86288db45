(* The command line of bevel-verify. *)
open Input
open Json

let usage : string =
  "Usage: bevel-verify PROBLEM.json RESULTS.json [--json] [--time SECONDS] [--query NAME]...\n\n\
   Proves, from the voxels themselves, that each plan is valid and how much it costs at most. With a\n\
   certificate from `bevel plan --certificate`, it proves a lower bound, or that no plan exists.\n\n\
   Exit status: 0 every status and cost is confirmed; 1 some are not, or are not covered;\n\
   2 bad usage or bad input; 3 a failure of the machine.\n"

let name_of (node : t) : string = text (get node "name")

let by_name (nodes : t list) : (string, t) Hashtbl.t =
  let table = Hashtbl.create 64 in
  nodes |> List.iter (fun node ->
    if Hashtbl.mem table (name_of node) then wrong node (Printf.sprintf "repeats the name \"%s\"" (name_of node));
    Hashtbl.add table (name_of node) node);
  table

(* Calls [each] as soon as a verdict is known. *)
let verify (problem_file : string) (results_file : string) (chosen : string list)
    (each : Verdict.verdict -> unit) : Verdict.verdict list =
  let root = read problem_file and results = read results_file in
  List.iter check_format [ root; results ];
  let queries = by_name (filled Fun.id (get root "queries")) and entries = filled Fun.id (get results "results") in
  let answered = by_name entries in
  chosen |> List.iter (fun name ->
    if not (Hashtbl.mem answered name) then bad "%s: has no result named \"%s\"" results_file name);
  entries |> List.iter (fun entry ->
    if not (Hashtbl.mem queries (name_of entry)) then
      wrong entry (Printf.sprintf "is for \"%s\", which is no query of %s" (name_of entry) problem_file));
  (* The rules of a valid plan are those of an ideal needle, whatever its uncertainty. *)
  let scene = covered (fun () ->
    only "$schema format needle scene cost queries uncertainty" root;
    Scene.read (get root "scene")) in
  let terms = covered (fun () -> default [ Spec.Length (rational 1.) ] Scene.terms root "cost") in
  let query entry scene = covered (fun () ->
    let node = Hashtbl.find queries (name_of entry) in
    (scene, Query.read (get root "needle") scene (Result.value terms ~default:[]) node)) in
  entries |> List.filter_map @@ fun entry ->
  if chosen <> [] && not (List.mem (name_of entry) chosen) then None
  else
    let verdict = Verdict.judge terms (Result.bind scene (query entry)) entry in
    each verdict;
    Some verdict

let run () : int =
  let files = ref [] and chosen = ref [] and as_json = ref false in
  let options = Arg.align
    [ ("--json", Arg.Set as_json, " Print the verdicts as JSON");
      ("--time", Arg.Float Certificate.set_seconds, "SECONDS Search this long for each query's bound; default 30");
      ("--query", Arg.String (fun name -> chosen := name :: !chosen), "NAME Check only this one; may be repeated") ] in
  Arg.parse options (fun file -> files := file :: !files) usage;
  match !files with
  | [ results; problem ] ->
      let verdicts = verify problem results !chosen (fun v -> if not !as_json then print_endline (Report.line v)) in
      print_endline ((if !as_json then Report.json else Report.summary) verdicts);
      if List.for_all (fun (v : Verdict.verdict) -> v.unconfirmed = None) verdicts then 0 else 1
  | _ -> bad "give a problem file and a results file; see --help"

let () =
  let fail status text = prerr_endline ("bevel-verify: " ^ Report.printable text); status in
  exit (try run () with Bad text -> fail 2 text | failure -> fail 3 (Printexc.to_string failure))
