(* UTF-8 decoding, which OCaml's library has only from 4.14 on. *)

(* The code points of a text, or [None] if it is not UTF-8. *)
let decode text =
  let byte i = if i < String.length text then Char.code text.[i] else 0 in
  let rec sequence points i ~more ~least point =
    if more > 0 then
      if byte i land 0xC0 <> 0x80 then None
      else sequence points (i + 1) ~more:(more - 1) ~least ((point lsl 6) lor (byte i land 0x3F))
    else if point >= least && Uchar.is_valid point then from (point :: points) i
    else None
  and from points i =
    if i >= String.length text then Some (List.rev points)
    else
      match byte i with
      | lead when lead < 0x80 -> from (lead :: points) (i + 1)
      | lead when lead lsr 5 = 0b110 -> sequence points (i + 1) ~more:1 ~least:0x80 (lead land 0x1F)
      | lead when lead lsr 4 = 0b1110 -> sequence points (i + 1) ~more:2 ~least:0x800 (lead land 0xF)
      | lead when lead lsr 3 = 0b11110 -> sequence points (i + 1) ~more:3 ~least:0x10000 (lead land 7)
      | _ -> None
  in
  from [] 0
