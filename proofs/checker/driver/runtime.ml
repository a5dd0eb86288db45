(* What the extracted modules run on, beside Zarith. This file is trusted. *)

(* Zarith keeps a number that fits a machine word as a plain [int]. These take a short cut for such
   numbers. The compiler can then work out Coq's literals, which are built a bit at a time. *)
module Big_int_Z = struct
  include Big_int_Z

  let[@inline] plain (x : Z.t) : bool = Obj.is_int (Obj.repr x)
  external word : Z.t -> int = "%identity"
  external of_word : int -> Z.t = "%identity"

  let[@inline] within (limit : int) (x : Z.t) : bool = plain x && word x < limit && word x > -limit
  let zero_big_int : Z.t = of_word 0
  let unit_big_int : Z.t = of_word 1
  let[@inline] int_of_big_int x = if plain x then word x else Z.to_int x
  let[@inline] sign_big_int x = if plain x then compare (word x) 0 else Z.sign x
  let[@inline] le_big_int x y = if plain x && plain y then word x <= word y else Z.leq x y
  let[@inline] lt_big_int x y = if plain x && plain y then word x < word y else Z.lt x y
  let[@inline] min_big_int x y = if le_big_int x y then x else y
  let[@inline] max_big_int x y = if le_big_int x y then y else x
  let[@inline] succ_big_int x = if within max_int x then of_word (word x + 1) else Z.succ x
  let[@inline] abs_big_int x = if within max_int x then of_word (abs (word x)) else Z.abs x

  (* A sum has overflowed if its sign differs from those of both terms. *)
  let[@inline] add_big_int x y =
    if plain x && plain y && ((word x + word y) lxor word x) land ((word x + word y) lxor word y) >= 0
    then of_word (word x + word y) else Z.add x y

  let[@inline] sub_big_int x y =
    if plain x && plain y && (word x lxor word y) land (word x lxor (word x - word y)) >= 0
    then of_word (word x - word y) else Z.sub x y

  let[@inline] shift_right_big_int x n =
    if plain x && n >= 0 && n < 62 then of_word (word x asr n) else Z.shift_right x n

  let[@inline] div_big_int x y =
    if plain x && plain y && word y > 0
    then of_word (if word x >= 0 then word x / word y else lnot (lnot (word x) / word y))
    else Z.ediv x y

  let[@inline] mult_big_int x y =
    if within 0x8000_0000 x && within 0x8000_0000 y then of_word (word x * word y) else Z.mul x y

  let[@inline] mult_int_big_int n x =
    if n = 2 && within (max_int / 2) x then of_word (2 * word x) else Z.mul (of_word n) x
end

type 'a slot = Empty | Kept of Z.t * Z.t * Z.t * Z.t * 'a

(* The same function as [f]. A new result takes the place of any other with the same hash. *)
let remembered (f : Z.t -> Z.t -> Z.t -> Z.t -> 'a) : Z.t -> Z.t -> Z.t -> Z.t -> 'a =
  let bits = 19 in
  let slots = Array.make (1 lsl bits) Empty in
  fun a b c d ->
    let mix hash x = (hash + if Big_int_Z.plain x then Big_int_Z.word x else 0) * 0x2545_F491_4F6C_DD1D in
    let at = mix (mix (mix (mix 0 a) b) c) d lsr (Sys.int_size - bits) in
    match slots.(at) with
    | Kept (a', b', c', d', value) when a == a' && b == b' && c == c' && d == d' -> value
    | _ ->
        let value = f a b c d in
        slots.(at) <- Kept (a, b, c, d, value);
        value

(* The type is abstract, so that code which is not trusted cannot forge a result. *)
module Call : sig
  type ('a, 'b, 'c) t
  val make : ('a -> 'b -> 'c) -> 'a -> 'b -> ('a, 'b, 'c) t
  val result : ('a, 'b, 'c) t -> 'c
  val recalled : ('a -> 'b -> 'c) -> 'a -> 'b -> ('a, 'b, 'c) t -> 'c
end = struct
  type ('a, 'b, 'c) t = { f : 'a -> 'b -> 'c; a : 'a; b : 'b; result : 'c }
  let make f a b = { f; a; b; result = f a b }
  let result call = call.result
  let recalled f a b call = if call.f == f && call.a = a && call.b = b then call.result else f a b
end
