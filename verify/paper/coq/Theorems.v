(* What is proved. The statements use the definitions of Model.v and nothing else of ours:
   the other files are loaded but not imported, and are named in the proofs alone. *)
From Coq Require Import Reals List.
From Adwords Require Adversary Ceilings Channels Examples.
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

(* However small the bids, and whatever beta >= 1, some market holds GPG to 0.624. *)
Theorem theorem_4 : forall beta gamma, 1 <= beta -> 0 < gamma -> exists n budget bids x,
  market n budget bids /\ small_bids gamma n budget bids /\ allocation n x /\
  0 < value n budget bids x /\
  on_fine_grids (fun N => mean (exponential beta N) n (revenue gpg n budget bids)
                          <= 0.624 * value n budget bids x).
Proof. exact Ceilings.papers_ceiling. Qed.

(* With decomposable bids, GPG reaches every ratio below 1 - 1/e. Binary bids need not be small. *)
Theorem theorem_5 : forall ratio, ratio < 1 - exp (-1) -> on_fine_grids (fun N =>
  forall n budget bids, market n budget bids ->
    (forall gamma, decomposable n bids -> small_bids gamma n budget bids ->
       earns gpg (exponential 1 N) (ratio / (1 + gamma)) n budget bids) /\
    (binary n budget bids -> earns gpg (exponential 1 N) ratio n budget bids)).
Proof. exact Decomposable.decomposable_gpg. Qed.

(* With a share delta of external traffic, GPG reaches every ratio below the program's bound. *)
Theorem theorem_6 : forall delta ratio, exp (-1) <= delta <= 1 -> ratio < 1 + delta * ln delta ->
  on_fine_grids (fun N => forall n budget bids,
    market n budget bids -> binary n budget bids -> external_share delta n budget bids ->
    earns gpg (exponential 1 N) ratio n budget bids).
Proof. exact Channels.external_gpg. Qed.

(* The paper's own half of Theorem 7. The budgets are drawn, independently of the seeds, from any finite
   law. The offline allocation may depend on them. Bids of at most p then cost at most n * p. *)
Theorem theorem_7_budgets : on_fine_grids (fun N =>
  forall beta ratio, (beta, ratio) = (1.15, 0.522) \/ (beta, ratio) = (1, 0.508) ->
  forall n bids p (draws : list (R * row)) (x : row -> nat -> row),
    0 <= p -> (forall j b, (j < n)%nat -> In b bids -> b j <= p) -> sum draws fst = 1 ->
    (forall d, In d draws -> 0 <= fst d /\ market n (snd d) bids /\ allocation n (x (snd d))) ->
    ratio * sum draws (fun d => fst d * value n (snd d) bids (x (snd d))) - INR n * p
    <= sum draws (fun d => fst d * mean (exponential beta N) n (revenue gpg n (snd d) bids))).
Proof. exact Guarantees.random_budgets. Qed.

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

(* Large members of a family have small bids and a known optimum. Under all laws at once,
   GPG's mean revenue on them tends to a formula. *)
Theorem family_limit : forall F gamma epsilon, falling F -> 0 < gamma -> 0 < epsilon ->
  on_fine_grids (fun n => on_fine_grids (fun M =>
    let size := S (classes F * n) in
    let budget := family_budget F n in let bids := family_bids F n M in
    let optimum := small_total F + big_total F in
    market size budget bids /\ small_bids gamma size budget bids /\
    (exists x, allocation size x /\ value size budget bids x = optimum) /\
    (forall x, allocation size x -> value size budget bids x <= optimum) /\
    forall mu, law mu -> Rabs (mean mu size (revenue gpg size budget bids)
                               - (small_total F + expect mu (big_revenue F mu))) <= epsilon)).
Proof. exact Limit.family_limit. Qed.

(* The graded family at the level q holds GPG to every ratio above (q + m U)/(q + m). *)
Theorem graded_ceiling : forall mu q ratio, law mu -> 0 < q -> ratio <= 1 ->
  let m := expect mu (fun p => p) in
  q + m * expect mu (fun p => plus_part (1 - q / p)) < ratio * (q + m) -> held_to ratio (under mu).
Proof. exact Graded.graded_bound. Qed.

(* That sharpens Theorem 4, *)
Theorem exponential_ceiling : forall beta, 1 <= beta -> held_to 0.572 (under_exponential beta).
Proof. exact Ceilings.exponential_ceiling. Qed.

(* puts the steep rules below the ladder, *)
Theorem steep_ceiling : forall beta, 2 <= beta -> held_to 0.5659 (under_exponential beta).
Proof. exact Ceilings.steep_ceiling. Qed.

(* fixes the ladder's ratio to six digits, *)
Theorem ladder_ceiling : held_to 0.5661239 (under five_rungs).
Proof. exact Ceilings.five_rungs_ceiling. Qed.

(* and bounds every law by the golden ratio. *)
Theorem every_law_ceiling : forall mu ratio, law mu -> (sqrt 5 - 1) / 2 < ratio <= 1 ->
  held_to ratio (under mu).
Proof. exact Ceilings.every_law_ceiling. Qed.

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

(* No advertiser spends more if only a part of each internal arrival comes, and all external traffic last.
   With binary bids and whole budgets, fGPG earns what GPG does. *)
Theorem lemma_7 : forall n budget bids kept, market n budget bids -> (forall t, 0 <= kept t <= 1) ->
  (forall t j, (j < n)%nat -> only_bidder n (bid bids t) j = true -> kept t * bid bids t j = 0) ->
  forall price j, prices price -> (j < n)%nat ->
  Rmin (budget j) (spent fgpg n budget (thinned kept bids) price j + external n bids j)
  <= spent fgpg n budget bids price j.
Proof. exact Traffic.thinning. Qed.

Theorem binary_runs : forall n budget bids price, prices price -> binary n budget bids ->
  revenue gpg n budget bids price = revenue fgpg n budget bids price.
Proof. exact Rounding.binary_same_revenue. Qed.

(* Under GPG, the classic dual candidate splits the winning bids, which overshoot by little. *)
Theorem lemma_8 : forall n budget bids price, market n budget bids ->
  forall gamma, small_bids gamma n budget bids ->
  sum (arrivals bids) (whole_lambda n budget bids price) + sum (seq 0 n) (fun j =>
    (1 - price j) * sum (arrivals bids) (fun t => winning_bid n budget bids price t j))
  <= (1 + gamma) * revenue gpg n budget bids price.
Proof. exact @Winners.classic_duals. Qed.

(* So does the LP-free candidate, with a gamma for each advertiser. *)
Theorem lemma_9 : forall n budget bids price, market n budget bids -> forall gamma, prices price ->
  (forall j, (j < n)%nat -> 0 <= gamma j /\ forall b, In b bids -> b j <= gamma j * budget j) ->
  sum (arrivals bids) (whole_lambda n budget bids price)
  + sum (seq 0 n) (fun j => (1 - price j) * spent gpg n budget bids price j)
  <= sum (seq 0 n) (fun j => (1 + gamma j) * spent gpg n budget bids price j).
Proof. exact @Winners.whole_duals. Qed.

(* Lemma 4 holds for GPG too. *)
Theorem lemma_10 : forall n budget bids price i t,
  market n budget bids -> prices price -> (t < length bids)%nat ->
  let base := whole_lambda n (update budget i 0) bids price t in
  bid bids t i * (base / bid bids t i) <= base <= whole_lambda n budget bids price t.
Proof. exact Winners.whole_lambda_above_base. Qed.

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

(* From here on, [bids] is the internal traffic, and external traffic is offered after it.
   What an advertiser then misses is at most its excess over its internal part of the optimum. *)
Theorem lemma_12 : forall n budget bids price i internal offered, internal + offered <= budget i ->
  let s := spent fgpg n budget bids price i in
  offered - Rmin offered (budget i - s) <= plus_part (s - internal).
Proof. exact Excess.missed_is_excess. Qed.

(* Of the functions with a given top and mean, the one on the largest seeds meets the most of g = 1 - p. *)
Theorem lemma_13 : forall N, 0 < INR N -> / INR N <= 1 ->
  forall h top, 0 < top -> (forall p, 0 <= h p <= top) ->
  let mu := exponential 1 N in
  expect mu (fun p => h p * (1 - p)) <= top * (1 - exp (- expect mu h / top) + / INR N).
Proof. exact Excess.bathtub. Qed.

(* The excess adds to the revenue, and is large if much external traffic is missed. *)
Theorem lemma_14 : forall N, 0 < INR N -> / INR N <= 1 -> forall n budget offered bids x,
  market n budget bids -> decomposable n bids -> allocation n x ->
  let internal i := sum (arrivals bids) (fun t => bid bids t i * x t i) in
  (forall i, (i < n)%nat -> 0 <= offered i /\ internal i + offered i <= budget i) ->
  let total f := sum (seq 0 n) (fun i => mean (exponential 1 N) n (fun price =>
    f i (price i) (spent fgpg n budget bids price i))) in
  let excess := total (fun i p s => plus_part (s - internal i) * (1 - p)) in
  let missed := total (fun i p s => offered i - Rmin (offered i) (budget i - s)) in
  let all := sum (seq 0 n) offered in 0 < all ->
  (1 - exp (-1) - 2 / INR N) * sum (seq 0 n) internal + excess
  <= mean (exponential 1 N) n (revenue fgpg n budget bids) /\
  all * (exp (missed / all - 1) - exp (-1) - / INR N) <= excess.
Proof. exact Excess.excess_bounds. Qed.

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

(* Half of this market's budgets could go to external traffic, and no more. *)
Theorem external_example :
  let budget := two 1 1 in let bids := [two 1 1; two 1 0; two 1 0] in
  market 2 budget bids /\ binary 2 budget bids /\
  forall delta, external_share delta 2 budget bids <-> delta <= / 2.
Proof. exact Examples.half_external. Qed.
