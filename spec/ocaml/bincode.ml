(* The values of bincode's standard configuration, read from a string. Every read moves the
   position on, so callers must order their reads with [let]. *)

exception Malformed of string

type input = { bytes : string; mutable position : int; stop : int }

let require condition cause = if not condition then raise (Malformed cause)

let take count input =
  require (count <= input.stop - input.position) "it is cut short";
  input.position <- input.position + count;
  String.sub input.bytes (input.position - count) count

let byte input = Char.code (take 1 input).[0]

(* Lengths are stored as u64, but one past 2^32 would not fit the format's other numbers. *)
let varint ~widest input =
  match byte input with
  | small when small < 251 -> small
  | marker ->
      require (marker <= widest) "a number is too large";
      let digits = take (2 lsl (marker - 251)) input in
      let shift digit high =
        require (high < 1 lsl 24) "a number is too large";
        (high lsl 8) lor Char.code digit
      in
      String.fold_right shift digits 0

let u32 = varint ~widest:252

let length input =
  let count = varint ~widest:253 input in
  require (count <= input.stop - input.position) "a length is greater than the file";
  count

let bool input =
  let value = byte input in
  require (value <= 1) "a flag is neither 0 nor 1";
  value = 1

let option item input = if bool input then Some (item input) else None

let pair first second input =
  let a = first input in
  (a, second input)

let repeat count item input =
  let rec go left items = if left = 0 then List.rev items else go (left - 1) (item input :: items) in
  go count []

let list item input = repeat (length input) item input

let string input =
  let text = take (length input) input in
  require (Utf8.decode text <> None) "a text is not UTF-8";
  text
