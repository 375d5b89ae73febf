(* Reads markets, and prints for GPG and fGPG what each advertiser spends and the mean revenue. *)
module Exact = struct
  type t = int * int
  let rec gcd a b = if b = 0 then abs a else gcd b (a mod b)
  let make a b = let g = gcd a b * compare b 0 in (a / g, b / g)
  let add (a, b) (c, d) = make (a * d + c * b) (b * d)
  let mul (a, b) (c, d) = make (a * c) (b * d)
  let neg (a, b) = (-a, b)
  let inv (a, b) = if a = 0 then (0, 1) else make b a
  let lt (a, b) (c, d) = a * d < c * b
  let le x y = not (lt y x)
end;;

#use "model.ml";;

let rec natural k = if k = 0 then O else S (natural (k - 1))
let rec index = function O -> 0 | S k -> 1 + index k
let count () = Scanf.scanf " %d" Fun.id
let number () = Scanf.scanf " %d/%d" Exact.make
let several size read = Array.to_list (Array.init size (fun _ -> read ()))
let row n () = let entries = several n number in fun j -> Stdlib.List.nth entries (index j)
let print (a, b) = Printf.printf "%d/%d " a b

let () =
  let law = several (count ()) (fun () -> let chance = number () in (chance, number ())) in
  for _ = 1 to count () do
    let n = count () in
    let budget = row n () in
    let price = row n () in
    let bids = several (count ()) (row n) in
    [gpg; fgpg] |> Stdlib.List.iter (fun step ->
      for j = 0 to n - 1 do print (spent step (natural n) budget bids price (natural j)) done;
      print (mean law (natural n) (revenue step (natural n) budget bids)));
    print_newline ()
  done
