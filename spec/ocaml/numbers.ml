(* OCaml's integers and strings to and from the binary numbers and texts of the proved checker. *)

open Proved

let rec positive n =
  if n = 1 then XH else if n land 1 = 0 then XO (positive (n lsr 1)) else XI (positive (n lsr 1))

(* Small numbers are shared, since most of a certificate is made of them. *)
let small = Array.init 1024 (fun n -> if n = 0 then N0 else Npos (positive n))
let of_int n = if n < Array.length small then small.(n) else Npos (positive n)

let to_int =
  let rec value = function XH -> 1 | XO p -> 2 * value p | XI p -> (2 * value p) + 1 in
  function N0 -> 0 | Npos p -> value p

let of_string text = String.fold_right (fun c rest -> of_int (Char.code c) :: rest) text []
let to_string text = String.of_seq (Seq.map (fun n -> Char.chr (to_int n)) (List.to_seq text))
