(* The short cuts of runtime.ml give what Zarith gives, most of all where a word overflows. *)
module Fast = Runtime.Big_int_Z

let edges =
  List.init 70 (Z.shift_left Z.one)
  |> List.concat_map (fun power -> List.init 5 (fun n -> Z.add power (Z.of_int (n - 2))))
  |> List.concat_map (fun x -> [ x; Z.neg x ])

let agree name found expected x y =
  if found <> expected then failwith (String.concat " " [ name; Z.to_string x; Z.to_string y ])

let compare_on x y =
  let same name fast exact = agree name (fast x y) (exact x y) x y in
  same "add" Fast.add_big_int Z.add;
  same "sub" Fast.sub_big_int Z.sub;
  same "mult" Fast.mult_big_int Z.mul;
  same "min" Fast.min_big_int Z.min;
  same "max" Fast.max_big_int Z.max;
  same "le" Fast.le_big_int Z.leq;
  same "lt" Fast.lt_big_int Z.lt;
  if Z.sign y <> 0 then same "div" Fast.div_big_int Big_int_Z.div_big_int

let compare_alone x =
  let same name fast exact = agree name (fast x) (exact x) x x in
  same "abs" Fast.abs_big_int Z.abs;
  same "succ" Fast.succ_big_int Z.succ;
  same "sign" Fast.sign_big_int Z.sign;
  if Z.fits_int x then same "int" Fast.int_of_big_int Z.to_int;
  for n = 0 to 70 do
    same "mult_int" (Fast.mult_int_big_int n) (Big_int_Z.mult_int_big_int n);
    same "shift" (fun x -> Fast.shift_right_big_int x n) (fun x -> Big_int_Z.shift_right_big_int x n)
  done

(* There are more keys than slots, and large keys share a hash. *)
let check_remembered () =
  let calls = ref 0 in
  let table = Runtime.remembered (fun a b c d -> incr calls; [ a; b; c; d ]) in
  let ask a b c d = agree "remembered" (table a b c d) [ a; b; c; d ] a b in
  edges |> List.iter (fun x -> edges |> List.iter (fun y -> ask x y y y; ask y y x y; ask y x y y; ask y y y x));
  let before = !calls and seven = Z.of_int 7777 in
  for _ = 1 to 3 do ask seven seven seven seven done;
  assert (!calls = before + 1)

let check_recalled () =
  let calls = ref 0 in
  let sum a b = incr calls; a + b in
  let call = Runtime.Call.make sum 1 2 in
  assert (Runtime.Call.recalled sum 1 2 call = 3 && !calls = 1);
  assert (Runtime.Call.recalled sum 5 2 call = 7 && Runtime.Call.recalled sum 1 5 call = 6);
  assert (Runtime.Call.recalled ( * ) 1 2 call = 2)

let () =
  check_recalled ();
  List.iter (fun x -> compare_alone x; List.iter (compare_on x) edges) edges;
  check_remembered ()
