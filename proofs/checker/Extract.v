(** Writes an OCaml module for each theory, from the definitions that the theorems are about. Integers become Zarith's,
    by the standard library's rules and those below, which are trusted. *)
From Coq Require Import ZArith Extraction ExtrOcamlBasic ExtrOcamlZBigInt.
From Bevel Require Rational Verify Floor Blocked.

Extract Constant Z.leb => "Big_int_Z.le_big_int".
Extract Constant Z.ltb => "Big_int_Z.lt_big_int".
Extract Constant Z.sqrt => "Big_int_Z.(fun x -> if sign_big_int x < 0 then zero_big_int else sqrt_big_int x)".
Extract Constant Floor.remembered => "Runtime.remembered".
Extract Constant Floor.call "'a" "'b" "'c" => "('a, 'b, 'c) Runtime.Call.t".
Extract Constant Floor.recalled => "Runtime.Call.recalled".

Extraction Blacklist List String Bool Nat Int.
Cd "extracted".
Separate Extraction Verify.verify_plan Rational.own_entry Floor.cost_at_least Floor.no_plan Blocked.blocked.
Cd "..".
