(* What is proved. The statements use the definitions of Model.v and nothing else of ours:
   the other files are loaded but not imported, and are named in the proofs alone. *)
From Coq Require Import Reals List.
From Adwords Require Adversary Decomposable Duality Examples Grids Guarantees Rounding.
From Adwords Require Import Model.
Import ListNotations.
Open Scope R_scope.

(** * The paper's theorems *)

(* No deterministic algorithm that is not told the budgets earns more than half of the optimum,
   even if all bids are 0 or 1 and all budgets are large. *)
Theorem theorem_1 : forall policy gamma ratio, 0 < gamma -> / 2 < ratio ->
  exists n budget bids x,
    market n budget bids /\ binary n budget bids /\
    small_bids gamma n budget bids /\ allocation n x /\
    sum (seq 0 n) (fun j => budget j - play (policy n) [] budget bids j)
    < ratio * value n budget bids x.
Proof. exact Adversary.deterministic_half. Qed.

(* fGPG beats one half. How fine the grid of seeds must be does not depend on the market. *)
Theorem theorem_2 : on_fine_grids (fun N =>
  fgpg_competitive (exponential 1.15 N) 0.522 /\
  fgpg_competitive (exponential 1 N) 0.508).
Proof. exact Guarantees.fgpg_on_fine_grids. Qed.

(* Whole matches cost a factor 1 + gamma, under any law. *)
Theorem theorem_3 : forall mu ratio, law mu -> 0 <= ratio ->
  fgpg_competitive mu ratio -> gpg_competitive mu ratio.
Proof. exact Rounding.rounding. Qed.

(* So with small bids, GPG beats one half. *)
Theorem corollary_1 : on_fine_grids (fun N =>
  gpg_competitive (exponential 1.15 N) 0.522 /\
  gpg_competitive (exponential 1 N) 0.508).
Proof. exact Guarantees.gpg_on_fine_grids. Qed.

(* With decomposable bids, GPG reaches every ratio below 1 - 1/e. Binary bids need not be small. *)
Theorem theorem_5 : forall ratio, ratio < 1 - exp (-1) -> on_fine_grids (fun N =>
  forall n budget bids, market n budget bids ->
    (forall gamma, decomposable n bids -> small_bids gamma n budget bids ->
       earns gpg (exponential 1 N) (ratio / (1 + gamma)) n budget bids) /\
    (binary n budget bids -> earns gpg (exponential 1 N) ratio n budget bids)).
Proof. exact Decomposable.decomposable_gpg. Qed.

(** * Beyond the paper *)

(* Every law of prices has a guarantee, which one inequality in one variable gives. *)
Theorem any_law : forall mu alpha, law mu ->
  (forall q, 0 <= q <= 1 -> alpha <= q + expect mu (gain q)) ->
  fgpg_competitive mu alpha.
Proof. exact Duality.guarantee. Qed.

(* Some law does better than the paper's guarantee, *)
Theorem ladder : exists mu, law mu /\ gpg_competitive mu 0.5661.
Proof. exact Guarantees.some_law_gpg. Qed.

(* and the one that the simulator uses is such a law. *)
Theorem ladder_five_rungs : law five_rungs /\ gpg_competitive five_rungs 0.5661237.
Proof. exact Guarantees.five_rungs_gpg. Qed.

(** * The paper's lemmas, arrival by arrival and not moment by moment *)

(* fGPG shares out at most the whole arrival, and keeps to the budgets. If a bidder has budget left
   afterwards, the arrival was used up, and none of it went to anyone whom that bidder outranks. *)
Theorem algorithm_2 : forall n price rest b, prices price ->
  (forall j, (j < n)%nat -> 0 <= rest j) -> (forall j, (j < n)%nat -> 0 <= b j) ->
  exists y, sum (seq 0 n) y <= 1 /\ forall j, (j < n)%nat ->
    0 <= y j /\ b j * y j <= rest j /\ fgpg n price rest b j = rest j - b j * y j /\
    (0 < b j -> 0 < fgpg n price rest b j -> sum (seq 0 n) y = 1 /\
       forall k, (k < n)%nat -> outranks price b j k = true -> y k = 0).
Proof. exact Arrival.fgpg_shares. Qed.

(* Numbers that sum to little more than what is earned, and cover each advertiser's part of an
   allocation, bound the ratio. *)
Theorem lemma_1 : forall n budget bids x lam th alpha epsilon earned,
  allocation n x -> 0 <= epsilon -> (forall t, (t < length bids)%nat -> 0 <= lam t) ->
  sum (arrivals bids) lam + sum (seq 0 n) th <= (1 + epsilon) * earned ->
  (forall i, (i < n)%nat -> alpha * payment budget bids x i
     <= th i + sum (arrivals bids) (fun t => x t i * lam t)) ->
  alpha / (1 + epsilon) * value n budget bids x <= earned.
Proof. exact Duality.weak_duality. Qed.

(* The dual candidate splits the revenue of every run. *)
Theorem lemma_2 : forall n budget bids price, market n budget bids -> prices price ->
  sum (arrivals bids) (lambda n budget bids price)
  + sum (seq 0 n) (theta n budget bids price) = revenue fgpg n budget bids price.
Proof. exact Duality.duals_sum_to_revenue. Qed.

(* A bound on the mean over one price, whatever the others, bounds the mean over all. *)
Theorem lemma_3 : forall mu, law mu -> forall n i f c, (i < n)%nat ->
  (forall price, prices price -> c <= expect mu (fun p => f (update price i p))) ->
  c <= mean mu n f.
Proof. exact Means.conditional_bound. Qed.

(* No arrival is worth less with advertiser i than in i's base run. *)
Theorem lemma_4 : forall n budget bids price i,
  market n budget bids -> prices price -> (i < n)%nat -> forall t, (t < length bids)%nat ->
  bid bids t i * threshold n budget bids price i t
  <= lambda n (update budget i 0) bids price t <= lambda n budget bids price t.
Proof. exact Duality.lambda_above_base. Qed.

(* An advertiser whose price is above the thresholds of a bundle spends accordingly. *)
Theorem lemma_5 : forall n budget bids price i,
  market n budget bids -> prices price -> (i < n)%nat -> forall x, bundle budget bids i x ->
  sum (arrivals bids) (fun t =>
    bid bids t i * x t * plus_part (1 - threshold n budget bids price i t / price i))
  <= spent fgpg n budget bids price i.
Proof. exact Duality.spending_bound. Qed.

(* The dual candidate covers each unit of a bundle by its threshold and a gain. *)
Theorem lemma_6 : forall n budget bids price i,
  market n budget bids -> prices price -> (i < n)%nat -> forall x, bundle budget bids i x ->
  let q := threshold n budget bids price i in
  sum (arrivals bids) (fun t => bid bids t i * x t * (q t + gain (q t) (price i)))
  <= theta n budget bids price i
     + sum (arrivals bids) (fun t => x t * lambda n budget bids price t).
Proof. exact Duality.cover_bound. Qed.

(* With decomposable bids, an advertiser spends at least the part of a bundle on which it outbids
   its base run, *)
Theorem dominance : forall n budget bids price i,
  market n budget bids -> prices price -> (i < n)%nat -> decomposable n bids ->
  forall x, bundle budget bids i x ->
  sum (arrivals bids) (fun t => bid bids t i * x t * base_room n budget bids price i t)
  <= Rmin (spent fgpg n budget bids price i) (sum (arrivals bids) (fun t => bid bids t i * x t)).
Proof. exact Decomposable.dominance. Qed.

(* and so the gain grows to all of 1 - p on that part. *)
Theorem lemma_11 : forall mu n budget bids price i x,
  law mu -> market n budget bids -> decomposable n bids -> prices price -> (i < n)%nat ->
  bundle budget bids i x ->
  let cost := sum (arrivals bids) (fun t => bid bids t i * x t) in
  sum (arrivals bids) (fun t => bid bids t i * x t * (threshold n budget bids price i t
    + expect mu (fun p => (1 - p) * base_room n budget bids (update price i p) i t)))
  <= expect mu (fun p => Rmin (theta n budget bids (update price i p) i) ((1 - p) * cost)
    + sum (arrivals bids) (fun t => x t * lambda n budget bids (update price i p) t)).
Proof. exact Decomposable.decomposable_mean_cover. Qed.

(** * The definitions are not vacuous *)

(* The paper's Example 4.1: GPG earns 5/2, less half the chance of equal prices, and fGPG earns 3. *)
Theorem example_4_1 : forall mu, law mu ->
  let tie := mean mu 2 (fun price => if Req_EM_T (price 0%nat) (price 1%nat) then 1 else 0) in
  mean mu 2 (revenue gpg 2 (two 2 1) [two 1 1; two 2 4]) = 5 / 2 - tie / 2 /\
  mean mu 2 (revenue fgpg 2 (two 2 1) [two 1 1; two 2 4]) = 3.
Proof. exact Examples.example_means. Qed.

(* The paper's rule is a law, on every grid. *)
Theorem exponential_is_law : forall beta N, 0 < beta -> 0 < INR N -> law (exponential beta N).
Proof. exact Grids.exponential_law. Qed.

(* One market meets all the hypotheses at once, and greedy earns only half of its optimum. *)
Theorem hypotheses_are_met : exists n budget bids x,
  market n budget bids /\ small_bids (/ 2) n budget bids /\ binary n budget bids /\
  decomposable n bids /\ allocation n x /\ bundle budget bids 0 (fun t => x t 0%nat) /\
  value n budget bids x = 4 /\ revenue gpg n budget bids (fun _ => 1) = 2.
Proof. exact Examples.hypotheses_met. Qed.
