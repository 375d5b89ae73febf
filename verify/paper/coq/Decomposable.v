(* Lemma 11 and Theorem 5. With decomposable bids, all arrivals rank their bidders in one order. *)
From Adwords Require Import Duality Grids Rounding.

Lemma one_ranking n bids : decomposable n bids -> exists weight, forall price b k j,
  prices price -> In b bids -> (j < n)%nat -> 0 < b j -> In k (rivals n price b j) ->
  outranks price weight k j = true.
Proof.
  intros (weight & _ & sized). exists weight.
  intros price b k j valid (size & nonneg & form)%sized inside positive [within order]%in_rivals.
  assert (bids_too := rival_bids price b k j valid order positive).
  destruct (form j inside) as [| for_j], (form k within) as [| for_k]; try lra.
  assert (0 < size) by (destruct nonneg as [| <-]; lra).
  rewrite outranks_iff in *. rewrite for_j, for_k in order.
  destruct order as [| []]; [left; nra | right; split; [nra | easy]].
Qed.

Section Dominance.
  Variables (n : nat) (budget : nat -> R) (bids : list (nat -> R)) (price : nat -> R) (i : nat).
  Hypotheses (is_market : market n budget bids) (valid : prices price) (inside : (i < n)%nat).
  Hypothesis is_decomposable : decomposable n bids.
  Set Default Proof Using "All".
  Notation left := (remaining fgpg n budget bids price).
  Notation base := (remaining fgpg n (update budget i 0) bids price).
  Notation b t := (bid bids t i).
  Notation base_room := (base_room n budget bids price i).

  (* Those who rank above i never notice it. *)
  Lemma room_as_in_base t : (t < length bids)%nat -> 0 < b t ->
    room n price (left t) (bid bids t) i = base_room t.
  Proof.
    destruct (one_ranking n bids is_decomposable) as (weight & ranks).
    enough (same : forall t, (t <= length bids)%nat ->
              forall j, (j < n)%nat -> outranks price weight j i = true -> left t j = base t j).
    { intros early positive. unfold Model.base_room, room. do 2 f_equal. apply sum_ext. intros k rival.
      rewrite same; [easy | lia | now apply in_rivals in rival | eauto using bid_in]. }
    clear t. refine (up_to _ _ _ _).
    - intros j _ ahead. symmetry. apply update_other. intros ->. now rewrite outranks_irrefl in ahead.
    - intros t early IH j within ahead. rewrite !remaining_next by easy.
      rewrite !fgpg_step. rewrite IH by easy.
      destruct (bid_nonneg is_market t j within) as [positive | <-]; [| now rewrite !Rmult_0_l].
      unfold room. do 5 f_equal. apply sum_ext. intros k rival.
      rewrite IH; [easy | now apply in_rivals in rival | eauto using bid_in, outranks_trans].
  Qed.

  Lemma base_room_range t : (t < length bids)%nat -> 0 <= base_room t <= 1.
  Proof.
    intros early. apply room_range;
      auto using (bid_nonneg is_market), (remaining_nonneg (market_without i is_market)) with arith.
  Qed.

  Variable x : nat -> R.
  Hypothesis is_bundle : bundle budget bids i x.
  Notation cost := (sum (arrivals bids) (fun t => b t * x t)).

  Lemma dominance :
    sum (arrivals bids) (fun t => b t * x t * base_room t) <= Rmin (spent fgpg n budget bids price i) cost.
  Proof.
    destruct is_bundle as [shares affordable].
    assert (within_cost : sum (arrivals bids) (fun t => b t * x t * base_room t) <= cost).
    { apply sum_le. intros t range%below%base_room_range.
      generalize (amount_nonneg n budget bids price i is_market valid inside x is_bundle t). nra. }
    apply Rmin_glb; [| easy].
    destruct (Rlt_le_dec (spent fgpg n budget bids price i) (budget i)) as [unspent | exhausted]; [| lra].
    rewrite spent_remaining. change (budget i) with (left 0%nat i) at 1.
    rewrite <- (sum_telescope _ (fun t => left t i)). apply sum_le. intros t early%below.
    generalize (never_runs_out is_market valid i t inside early unspent).
    rewrite remaining_next by easy. rewrite !fgpg_step.
    destruct (bid_nonneg is_market t i inside) as [positive | <-]; [| piecewise].
    rewrite room_as_in_base by easy. generalize (base_room_range t early) (shares t). intros range share.
    assert (0 <= b t * base_room t) by nra. split_extrema; nra.
  Qed.

  Lemma decomposable_cover :
    sum (arrivals bids) (fun t => b t * x t * (threshold n budget bids price i t + (1 - price i) * base_room t))
    <= Rmin (theta n budget bids price i) ((1 - price i) * cost)
       + sum (arrivals bids) (fun t => x t * lambda n budget bids price t).
  Proof.
    apply Rle_trans with ((1 - price i) * sum (arrivals bids) (fun t => b t * x t * base_room t)
                          + sum (arrivals bids) (fun t => x t * lambda n budget bids price t)).
    - rewrite <- sum_scale, <- sum_plus. apply sum_le. intros t early%below.
      generalize (lambda_above_base n budget bids price i is_market valid inside t early) (proj1 is_bundle t).
      nra.
    - apply Rplus_le_compat_r. unfold theta. generalize dominance (valid i). intros. split_extrema; nra.
  Qed.
End Dominance.

Lemma decomposable_mean_cover mu n budget bids price i x :
  law mu -> market n budget bids -> decomposable n bids -> prices price -> (i < n)%nat -> bundle budget bids i x ->
  sum (arrivals bids) (fun t => bid bids t i * x t * (threshold n budget bids price i t
    + expect mu (fun p => (1 - p) * base_room n budget bids (update price i p) i t)))
  <= expect mu (fun p =>
       Rmin (theta n budget bids (update price i p) i) ((1 - p) * sum (arrivals bids) (fun t => bid bids t i * x t))
       + sum (arrivals bids) (fun t => x t * lambda n budget bids (update price i p) t)).
Proof.
  intros is_law is_market is_decomposable valid inside is_bundle.
  erewrite sum_ext.
  2: { intros t _. rewrite <- (expect_const mu is_law (threshold _ _ _ _ _ _)), <- expect_plus, <- expect_scale.
       reflexivity. }
  rewrite <- expect_sum. apply expect_le; [easy |]. intros p redrawn%(prices_update price i p valid).
  generalize (decomposable_cover n budget bids _ i is_market redrawn inside is_decomposable x is_bundle).
  rewrite update_same. apply Rle_trans, sum_le. intros t early%below.
  rewrite threshold_ignores_price by easy. lra.
Qed.

Definition up_to_price (z p : R) : R := if Rle_dec p z then 1 - p else 0.

Section BalancedLaw.
  Variables (mu : list (R * R)) (slack : R).
  Hypotheses (is_law : law mu) (slack_nonneg : 0 <= slack).
  Hypothesis balanced : forall z, 0 <= z -> expect mu (up_to_price z) <= z + slack.
  Set Default Proof Using "All".

  (* What an absent advertiser would lose by being outbid is made up by the offers that outbid it. *)
  Lemma outbid_loss n price rest b i : prices price -> nonneg_row n rest -> nonneg_row n b -> rest i = 0 -> 0 < b i ->
    expect mu (fun p => (1 - p) * (1 - room n (update price i p) rest b i)) <= worth n price rest b / b i + slack.
  Proof.
    intros valid solvent bids absent positive.
    assert (shares := share_range n price rest b valid solvent bids).
    apply Rle_trans with
      (expect mu (fun p => sum (seq 0 n) (fun k => share n price rest b k * up_to_price (b k * price k / b i) p))).
    - apply expect_le; [easy |]. intros p range.
      rewrite <- rivals_served by auto using prices_update.
      unfold rivals. rewrite sum_filter, <- sum_scale. apply sum_le. intros k [nonneg _]%below%shares.
      unfold up_to_price. destruct outranks eqn:order; [| destruct Rle_dec; nra].
      assert (other : k <> i) by (intros ->; now rewrite outranks_irrefl in order).
      apply outranks_offer in order. rewrite update_same, update_other in order by easy.
      unfold share at 1. rewrite room_ignores_price by easy. fold (share n price rest b k).
      assert (b i * (b k * price k / b i) = b k * price k) by (field; lra). destruct Rle_dec; nra.
    - generalize (shares_at_most_one n price rest b valid solvent bids). intros fits.
      apply Rle_trans with (worth n price rest b * / b i + sum (seq 0 n) (share n price rest b) * slack); [| nra].
      unfold worth. rewrite expect_sum, <- !sum_scale_right, <- sum_plus. apply sum_le. intros k within%below.
      assert (offer : 0 <= b k * price k / b i) by (apply div_nonneg; [eapply offer_nonneg; eauto | lra]).
      rewrite expect_scale. generalize (balanced _ offer) (shares k within).
      change (fun p => up_to_price ?z p) with (up_to_price z). nra.
  Qed.

  Lemma mean_rate n budget bids price i t :
    market n budget bids -> prices price -> (i < n)%nat -> (t < length bids)%nat -> 0 < bid bids t i ->
    expect mu (fun p => 1 - p) - slack
    <= threshold n budget bids price i t
       + expect mu (fun p => (1 - p) * base_room n budget bids (update price i p) i t).
  Proof.
    intros is_market valid inside early positive. assert (base_market := market_without i is_market).
    assert (loss := outbid_loss n price _ (bid bids t) i valid
      (remaining_nonneg base_market valid t ltac:(lia)) (bid_nonneg is_market t)
      (base_absent is_market valid inside t ltac:(lia)) positive).
    rewrite <- lambda_worth in loss by easy. fold (threshold n budget bids price i t) in loss.
    revert loss. set (lost := expect mu _). set (won := expect mu (fun p => _ * base_room _ _ _ _ _ _)).
    enough (expect mu (fun p => 1 - p) = lost + won) by lra.
    unfold lost, won, base_room. rewrite <- expect_plus. apply expect_ext. intros p.
    rewrite base_ignores_price by (easy || lia). lra.
  Qed.

  Lemma decomposable_guarantee n budget bids : market n budget bids -> decomposable n bids ->
    earns fgpg mu (expect mu (fun p => 1 - p) - slack) n budget bids.
  Proof.
    intros is_market is_decomposable.
    apply earns_by_rates with (rate := fun i price t =>
      threshold n budget bids price i t + (1 - price i) * base_room n budget bids price i t); [easy .. | |].
    - intros i price y inside valid is_bundle.
      eapply Rle_trans; [now apply decomposable_cover | apply Rplus_le_compat_r, Rmin_l].
    - intros i price t inside valid early positive.
      erewrite (expect_ext mu (fun p => _ + _)) by (intros p; now rewrite threshold_ignores_price, update_same).
      rewrite expect_plus, expect_const by easy. now apply mean_rate.
  Qed.
End BalancedLaw.

Section UnitRate.
  Variable N : nat.
  Hypotheses (positive : 0 < INR N) (fine : / INR N <= 1).
  Let seed (k : R) := (k + / 2) / INR N - 1.
  Let narrow : 0 < / INR N := Rinv_0_lt_compat _ positive.
  Let last_seed : seed (INR N) = / INR N / 2.
  Proof. unfold seed. field. lra. Qed.

  Lemma exponential_balanced z : 0 <= z -> expect (exponential 1 N) (up_to_price z) <= z + / INR N.
  Proof.
    intros nonneg. rewrite expect_exponential. set (level k := - Rmax (exp (seed (INR k))) (1 - z)).
    apply Rle_trans with (sum (seq 0 N) (fun k => level k - level (S k))).
    - apply sum_le. intros k _. rewrite Rmult_1_l. fold (seed (INR k)).
      generalize (exp_tangent (seed (INR k)) (seed (INR (S k)))) (exp_pos (seed (INR k))).
      replace (seed (INR (S k)) - seed (INR k)) with (/ INR N) by (unfold seed; rewrite S_INR; lra).
      unfold level, up_to_price. intros. split_extrema; nra.
    - rewrite sum_telescope. unfold level. rewrite last_seed.
      assert (exp (/ INR N / 2) <= 1 + / INR N).
      { generalize (exp_tangent (/ INR N / 2) 0) (exp_pos (/ INR N / 2)). rewrite exp_0. nra. }
      piecewise.
  Qed.

  Lemma exponential_mean_discount : 1 - exp (-1) - / INR N <= expect (exponential 1 N) (fun p => 1 - p).
  Proof.
    rewrite expect_exponential. set (level k := - exp (seed (INR k - 1))).
    apply Rle_trans with (sum (seq 0 N) (fun k => level k - level (S k))).
    - rewrite sum_telescope. unfold level.
      assert (exp (seed (INR 0 - 1)) < exp (-1)) by (apply exp_increasing; unfold seed; simpl; lra).
      generalize (exp_ineq1_le (seed (INR N - 1))). unfold seed in *. lra.
    - apply sum_le. intros k _. rewrite Rmult_1_l. fold (seed (INR k)). unfold level.
      replace (INR (S k) - 1) with (INR k) by (rewrite S_INR; lra).
      generalize (exp_tangent (seed (INR k)) (seed (INR k - 1))).
      replace (seed (INR k - 1) - seed (INR k)) with (- / INR N) by (unfold seed; lra). lra.
  Qed.
End UnitRate.

Lemma decomposable_fgpg ratio : ratio < 1 - exp (-1) -> on_fine_grids (fun N => law (exponential 1 N) /\
  forall n budget bids, market n budget bids -> decomposable n bids ->
    earns fgpg (exponential 1 N) ratio n budget bids).
Proof.
  intros short. apply (on_grids_finer_than (Rmin 1 ((1 - exp (-1) - ratio) / 2))); [piecewise |].
  intros N positive fine. assert (is_law := exponential_law 1 N Rlt_0_1 positive).
  split; [easy |]. intros n budget bids is_market is_decomposable.
  eapply earns_less, (decomposable_guarantee _ (/ INR N)); try easy.
  - generalize (exponential_mean_discount N positive). piecewise.
  - apply inv_nonneg. lra.
  - apply exponential_balanced; piecewise.
Qed.

Lemma binary_decomposable n budget bids : binary n budget bids -> decomposable n bids.
Proof.
  intros is_binary. exists (fun _ => 1). split; [intros; lra |]. intros b arrives.
  exists 1. split; [lra |]. intros j inside. rewrite Rmult_1_l. now apply is_binary.
Qed.

Lemma decomposable_gpg ratio : ratio < 1 - exp (-1) -> on_fine_grids (fun N =>
  forall n budget bids, market n budget bids ->
    (forall gamma, decomposable n bids -> small_bids gamma n budget bids ->
       earns gpg (exponential 1 N) (ratio / (1 + gamma)) n budget bids) /\
    (binary n budget bids -> earns gpg (exponential 1 N) ratio n budget bids)).
Proof.
  intros short. assert (exp (-1) < 1) by (rewrite <- exp_0; apply exp_increasing; lra).
  destruct (decomposable_fgpg (plus_part ratio)) as (N0 & fine); [piecewise |].
  exists N0. intros N [is_law earned]%fine n budget bids is_market. split.
  - intros gamma is_decomposable small. apply earns_less with (plus_part ratio / (1 + gamma)); [easy | |].
    + apply Rmult_le_compat_r; [apply inv_nonneg; destruct small; lra | apply Rmax_r].
    + apply earns_rounded; auto using plus_part_nonneg.
  - intros is_binary. apply earns_less with (plus_part ratio); [easy | apply Rmax_r |].
    apply earns_binary; eauto using binary_decomposable.
Qed.
