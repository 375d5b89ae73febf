(* The model: markets, GPG and fGPG, random prices, and what it means to be competitive.
   Theorems.v needs no definition but these and the standard library's. There, x / 0 is 0. *)
From Coq Require Import Reals List.
Import ListNotations.
Open Scope R_scope.

Definition sum {A} (items : list A) (term : A -> R) : R :=
  fold_right (fun item total => term item + total) 0 items.

Definition plus_part (x : R) : R := Rmax 0 x.

(** * Markets *)

(* The advertisers are 0, ..., n - 1. A row gives each a number: a budget, a price or a bid. *)
Notation row := (nat -> R) (only parsing).

Definition update (r : row) (i : nat) (x : R) : row := fun j => if Nat.eqb j i then x else r j.

(* [bids] has one row for each arrival, in their order. *)
Definition bid (bids : list row) (t : nat) : row := nth t bids (fun _ => 0).

Definition arrivals (bids : list row) : list nat := seq 0 (length bids).

Definition market (n : nat) (budget : row) (bids : list row) : Prop :=
  forall j, (j < n)%nat -> 0 <= budget j /\ forall b, In b bids -> 0 <= b j.

Definition small_bids (gamma : R) (n : nat) (budget : row) (bids : list row) : Prop :=
  0 <= gamma /\ forall j b, (j < n)%nat -> In b bids -> b j <= gamma * budget j.

(* Each bid is 0, or the advertiser's weight times the arrival's size. *)
Definition decomposable (n : nat) (bids : list row) : Prop :=
  exists weight : row, (forall j, 0 <= weight j) /\ forall b, In b bids ->
    exists size, 0 <= size /\ forall j, (j < n)%nat -> b j = 0 \/ b j = weight j * size.

(* Whole budgets, and bids of 0 or 1. *)
Definition binary (n : nat) (budget : row) (bids : list row) : Prop :=
  forall j, (j < n)%nat ->
    (exists k, budget j = INR k) /\ forall b, In b bids -> b j = 0 \/ b j = 1.

(* Offline, advertiser j gets the share [x t j] of arrival t, and pays up to its budget. *)
Definition allocation (n : nat) (x : nat -> row) : Prop :=
  forall t, (forall j, 0 <= x t j) /\ sum (seq 0 n) (x t) <= 1.

Definition payment (budget : row) (bids : list row) (x : nat -> row) (j : nat) : R :=
  Rmin (budget j) (sum (arrivals bids) (fun t => bid bids t j * x t j)).

Definition value (n : nat) (budget : row) (bids : list row) (x : nat -> row) : R :=
  sum (seq 0 n) (payment budget bids x).

(** * The algorithms *)

(* On the bids b, k outranks j if its bid times its price is larger. A tie goes to the lower index. *)
Definition outranks (price b : row) (k j : nat) : bool :=
  if Rlt_dec (b j * price j) (b k * price k) then true
  else if Rlt_dec (b k * price k) (b j * price j) then false
  else Nat.ltb k j.

Definition rivals (n : nat) (price b : row) (j : nat) : list nat :=
  filter (fun k => outranks price b k j) (seq 0 n).

Definition has_budget (rest : row) (j : nat) : bool := if Rlt_dec 0 (rest j) then true else false.

(* A step takes the budgets that are left and one arrival's bids, and gives the budgets left then.
   Under GPG, j pays its bid, or all that it has, unless one of its rivals has budget left. *)
Definition gpg (n : nat) (price rest b : row) : row := fun j =>
  if existsb (has_budget rest) (rivals n price b j) then rest j else plus_part (rest j - b j).

(* Under fGPG, j is offered the part of the arrival that its rivals cannot pay for. *)
Definition room (n : nat) (price rest b : row) (j : nat) : R :=
  plus_part (1 - sum (rivals n price b j) (fun k => rest k / b k)).

Definition fgpg (n : nat) (price rest b : row) : row := fun j =>
  plus_part (rest j - b j * room n price rest b j).

Definition spent (step : nat -> row -> row -> row -> row) n (budget : row) bids (price : row) : row :=
  fun j => budget j - fold_left (step n price) bids budget j.

Definition revenue step n budget bids price : R := sum (seq 0 n) (spent step n budget bids price).

(* Any deterministic algorithm that is not told the budgets. It has seen, latest first, each arrival's
   bids and who had budget left at it. It chooses an advertiser, or none by a number from n up. *)
Fixpoint play (choose : list (row * (nat -> bool)) -> nat) seen (rest : row) (bids : list row) : row :=
  match bids with
  | [] => rest
  | b :: later =>
      let seen := (b, has_budget rest) :: seen in
      let charged j := if Nat.eqb j (choose seen) then plus_part (rest j - b j) else rest j in
      play choose seen charged later
  end.

(** * Random prices *)

(* A price is the paper's 1 - g(y). A law is a list of pairs (probability, price). *)
Definition prices (price : row) : Prop := forall j, 0 < price j <= 1.

Definition law (mu : list (R * R)) : Prop :=
  sum mu fst = 1 /\ forall a, In a mu -> 0 <= fst a /\ 0 < snd a <= 1.

Definition expect (mu : list (R * R)) (f : R -> R) : R := sum mu (fun a => fst a * f (snd a)).

(* The mean of f when each of n advertisers draws its price from mu, independently. *)
Fixpoint mean (mu : list (R * R)) (n : nat) (f : row -> R) : R :=
  match n with
  | O => f (fun _ => 1)
  | S k => expect mu (fun p => mean mu k (fun price => f (update price k p)))
  end.

(* The paper's rule, with the seed y uniform on the midpoints of N equal parts of [0, 1]. *)
Definition exponential (beta : R) (N : nat) : list (R * R) :=
  map (fun k => (/ INR N, 1 - exp (beta * ((INR k + / 2) / INR N - 1)))) (seq 0 N).

Definition on_fine_grids (P : nat -> Prop) : Prop := exists N0, forall N, (N0 <= N)%nat -> P N.

(* The law of [--rule ladder]. *)
Definition five_rungs : list (R * R) :=
  [(0.566123798, 0.566123797); (0.320496153, 0.320496153); (0.102717784, 0.102717784);
   (0.010550943, 0.010550943); (0.000111322, 0.000111322)].

(** * Competitive ratios, against every fractional allocation *)

Definition earns step mu (ratio : R) n budget bids : Prop := forall x, allocation n x ->
  ratio * value n budget bids x <= mean mu n (revenue step n budget bids).

Definition fgpg_competitive mu (ratio : R) : Prop :=
  forall n budget bids, market n budget bids -> earns fgpg mu ratio n budget bids.

Definition gpg_competitive mu (ratio : R) : Prop :=
  forall gamma n budget bids, market n budget bids -> small_bids gamma n budget bids ->
    earns gpg mu (ratio / (1 + gamma)) n budget bids.

(* However small the bids must be, some market holds GPG to the ratio. The market is chosen first:
   [for_laws] then says under which laws it does so. *)
Definition held_to (ratio : R) (for_laws : (list (R * R) -> Prop) -> Prop) : Prop :=
  forall gamma, 0 < gamma -> exists n budget bids x,
    market n budget bids /\ small_bids gamma n budget bids /\ allocation n x /\
    0 < value n budget bids x /\
    for_laws (fun mu => mean mu n (revenue gpg n budget bids) <= ratio * value n budget bids x).

Definition under (mu : list (R * R)) (P : list (R * R) -> Prop) : Prop := P mu.

Definition under_exponential (beta : R) (P : list (R * R) -> Prop) : Prop :=
  on_fine_grids (fun N => P (exponential beta N)).

(** * External traffic: the arrivals on which only one advertiser bids *)

Definition only_bidder (n : nat) (b : row) (j : nat) : bool :=
  forallb (fun k => if Req_EM_T (b k) 0 then true else Nat.eqb k j) (seq 0 n).

Definition external (n : nat) (bids : list row) (j : nat) : R :=
  sum (arrivals bids) (fun t => if only_bidder n (bid bids t) j then bid bids t j else 0).

(* External traffic could use up the share delta of all budgets, or more. *)
Definition external_share (delta : R) (n : nat) (budget : row) (bids : list row) : Prop :=
  delta * sum (seq 0 n) budget <= sum (seq 0 n) (fun j => Rmin (budget j) (external n bids j)).

(** * Terms that only the lemmas use *)

(* The budgets that are left when arrival t comes. *)
Definition remaining (step : nat -> row -> row -> row -> row) n (budget : row) bids price t : row :=
  fold_left (step n price) (firstn t bids) budget.

(* The paper's dual candidate for one run of fGPG. *)
Definition lambda n budget bids (price : row) (t : nat) : R := sum (seq 0 n) (fun j =>
  price j * (remaining fgpg n budget bids price t j - remaining fgpg n budget bids price (S t) j)).

Definition theta n budget bids (price : row) (i : nat) : R :=
  (1 - price i) * spent fgpg n budget bids price i.

(* Advertiser i's base run is the run in which it has no budget. Its threshold at an arrival is the
   paper's 1 - g(v), averaged over the arrival's moments; it does not depend on i's own price. *)
Definition threshold n budget bids price (i t : nat) : R :=
  lambda n (update budget i 0) bids price t / bid bids t i.

(* The share of an arrival's moments at which i's price is above the threshold. *)
Definition base_room n budget bids price (i t : nat) : R :=
  room n price (remaining fgpg n (update budget i 0) bids price t) (bid bids t) i.

(* Shares of the arrivals that cost advertiser i no more than its budget. *)
Definition bundle (budget : row) bids (i : nat) (x : nat -> R) : Prop :=
  (forall t, 0 <= x t <= 1) /\ sum (arrivals bids) (fun t => bid bids t i * x t) <= budget i.

(* The paper's min{g(y), (g(v) - g(y))/(1 - g(y))} for y <= v, at the price p and the threshold q. *)
Definition gain (q p : R) : R := plus_part (Rmin (1 - p) (1 - q / p)).

(* Under GPG: the bid by which j wins arrival t, or 0, even if j cannot pay all of it; and lambda. *)
Definition is_winner n (price rest b : row) (j : nat) : bool :=
  has_budget rest j && negb (existsb (has_budget rest) (rivals n price b j)).

Definition winning_bid n budget bids price (t j : nat) : R :=
  if is_winner n price (remaining gpg n budget bids price t) (bid bids t) j then bid bids t j else 0.

Definition whole_lambda n budget bids (price : row) (t : nat) : R :=
  sum (seq 0 n) (fun j => price j * winning_bid n budget bids price t j).

(* Only the part [kept t] of each arrival comes. *)
Definition thinned (kept : nat -> R) (bids : list row) : list row :=
  map (fun t j => kept t * bid bids t j) (arrivals bids).

(* A family of markets has classes of n small advertisers, and one big advertiser, who comes last.
   In each step all of them bid for some time. Then each small one has a round to itself. *)
Record family := { classes : nat; class_bid : nat -> R;
                   steps : nat; duration : nat -> R; big_bid : nat -> R }.

Definition falling (F : family) : Prop :=
  forall k, 0 < class_bid F k /\ 0 <= duration F k /\ 0 < big_bid F (S k) <= big_bid F k.

Definition small_total (F : family) : R := sum (seq 0 (classes F)) (class_bid F).
Definition big_total (F : family) : R := sum (seq 0 (steps F)) (fun k => duration F k * big_bid F k).

Definition family_budget (F : family) (n : nat) : row := fun j =>
  if Nat.ltb j (classes F * n) then class_bid F (j / n) / INR n else big_total F + 1.

Definition family_round (F : family) (n k : nat) : row := fun j =>
  if Nat.ltb k (steps F)
  then duration F k * (if Nat.ltb j (classes F * n) then class_bid F (j / n) else big_bid F k)
  else if Nat.eqb j (k - steps F) then family_budget F n j else 0.

(* Each round comes as M equal arrivals. *)
Definition in_parts (round : nat -> row) (rounds M : nat) : list row :=
  map (fun t j => round (t / M)%nat j / INR M) (seq 0 (rounds * M)).

Definition family_bids (F : family) (n M : nat) : list row :=
  in_parts (family_round F n) (steps F + classes F * n) M.

(* The time that the big advertiser has won in k steps, if those who outbid it in step r last for
   the time [ahead r]; and what it pays in the limit, at the price p. *)
Fixpoint lead (F : family) (ahead : nat -> R) (k : nat) : R :=
  match k with
  | O => 0
  | S r => Rmax (lead F ahead r) (sum (seq 0 k) (duration F) - ahead r)
  end.

Definition big_revenue (F : family) (mu : list (R * R)) (p : R) : R :=
  let ahead r := sum (seq 0 (classes F)) (fun c =>
    expect mu (fun p' => if Rle_dec (big_bid F r * p) (class_bid F c * p') then 1 else 0)) in
  sum (seq 0 (steps F)) (fun k => big_bid F k * (lead F ahead (S k) - lead F ahead k)).

(* A row for two advertisers, in the examples. *)
Definition two (x y : R) : row := fun j => match j with O => x | _ => y end.
