(* Theorem 6. Keep only the internal traffic that an allocation uses, and let the external traffic come last. *)
From Adwords Require Import Excess Rounding Traffic.

Section Market.
  Variables (n : nat) (budget : nat -> R) (bids : list (nat -> R)) (x : nat -> nat -> R).
  Hypotheses (is_market : market n budget bids) (is_binary : binary n budget bids) (shares : allocation n x).

  Let offered j := Rmin (budget j) (external n bids j).
  Let amount t j := if only_bidder n (bid bids t) j then 0 else bid bids t j * x t j.
  Let cost j := sum (arrivals bids) (fun t => amount t j).
  Let internal j := Rmin (budget j - offered j) (cost j).
  Let used t j := if Nat.ltb j n then amount t j * (internal j / cost j) else 0.
  Let kept t := sum (seq 0 n) (used t).
  Let thin := thinned kept bids.
  Let thin_shares t j := used t j / kept t.

  Let zero_or_one t j : (j < n)%nat -> bid bids t j = 0 \/ bid bids t j = 1.
  Proof.
    intros inside. unfold bid.
    destruct (nth_in_or_default t bids (fun _ => 0)) as [| ->]; [now apply is_binary | now left].
  Qed.

  Let amount_range t j : (j < n)%nat -> 0 <= amount t j <= x t j.
  Proof.
    intros [same | same]%(zero_or_one t); unfold amount; rewrite same; generalize (proj1 (shares t) j);
    destruct only_bidder; lra.
  Qed.

  Let offered_range j : (j < n)%nat -> 0 <= offered j <= budget j.
  Proof.
    intros inside. split; [| apply Rmin_l]. apply Rmin_glb; [apply (proj1 (is_market j inside)) |].
    apply sum_nonneg. intros t _. generalize (zero_or_one t j inside). destruct only_bidder; lra.
  Qed.

  Let scaled j : (j < n)%nat -> 0 <= internal j / cost j <= 1 /\ cost j * (internal j / cost j) = internal j.
  Proof.
    intros inside. assert (0 <= cost j) by (apply sum_nonneg; intros; now apply amount_range).
    assert (range : 0 <= internal j <= cost j) by (generalize (offered_range j inside); unfold internal; piecewise).
    destruct (Req_dec (cost j) 0); [replace (internal j) with 0 by lra; lra |].
    assert (cost j * (internal j / cost j) = internal j) by now field. nra.
  Qed.

  Let used_range t j : 0 <= used t j <= x t j.
  Proof.
    unfold used. destruct (Nat.ltb_spec j n) as [inside |]; [| generalize (proj1 (shares t) j); lra].
    generalize (amount_range t j inside) (proj1 (scaled j inside)). nra.
  Qed.

  Let used_total j : (j < n)%nat -> sum (arrivals bids) (fun t => used t j) = internal j.
  Proof. intros inside. unfold used. rewrite (proj2 (Nat.ltb_lt j n) inside), sum_scale_right. now apply scaled. Qed.

  Let kept_range t : 0 <= kept t <= 1.
  Proof.
    split; [apply sum_nonneg; intros; apply used_range |].
    eapply Rle_trans; [| apply (proj2 (shares t))]. apply sum_le. intros. apply used_range.
  Qed.

  Let only_internal t j : (j < n)%nat -> only_bidder n (bid bids t) j = true -> kept t * bid bids t j = 0.
  Proof.
    intros inside alone. unfold kept. rewrite sum_zero; [lra |]. intros k within%below. unfold used, amount.
    destruct (Nat.eq_dec k j) as [-> | other]; [rewrite alone; destruct Nat.ltb; lra |].
    rewrite (proj1 (only_bidder_iff _ _ _) alone k) by easy. destruct Nat.ltb, (only_bidder n (bid bids t) k); lra.
  Qed.

  Let thin_allocation : allocation n thin_shares.
  Proof.
    intros t. split; [intros; apply div_nonneg; [apply used_range | apply kept_range] |].
    unfold thin_shares, Rdiv. rewrite sum_scale_right. change (kept t * / kept t <= 1).
    destruct (Req_dec (kept t) 0) as [-> |]; [lra | rewrite Rinv_r; lra].
  Qed.

  Let thin_cost j : (j < n)%nat -> sum (arrivals thin) (fun t => bid thin t j * thin_shares t j) = internal j.
  Proof.
    intros inside. rewrite <- used_total by easy. unfold arrivals, thin. rewrite thinned_length.
    apply sum_ext. intros t early%below. rewrite thinned_bid by easy. unfold thin_shares.
    assert (used t j <= kept t) by (apply term_le_sum; [intros; apply used_range | now apply below]).
    destruct (Req_dec (used t j) 0) as [-> | some]; [lra |]. generalize (used_range t j). intros.
    destruct (zero_or_one t j inside) as [none | ->]; [| field; lra].
    destruct some. unfold used, amount. rewrite none. destruct Nat.ltb, (only_bidder n (bid bids t) j); lra.
  Qed.

  Let value_split : value n budget bids x <= sum (seq 0 n) internal + sum (seq 0 n) offered <= sum (seq 0 n) budget.
  Proof.
    rewrite <- sum_plus. split; apply sum_le; intros j inside%below; [| unfold internal; piecewise].
    enough (0 <= cost j /\ sum (arrivals bids) (fun t => bid bids t j * x t j) <= cost j + external n bids j)
      by (unfold payment, internal, offered; piecewise).
    split; [apply sum_nonneg; intros; now apply amount_range |].
    unfold cost, external. rewrite <- sum_plus. apply sum_le. intros t _. unfold amount.
    assert (x t j <= 1).
    { destruct (shares t) as [nonneg total]. eapply Rle_trans; [| apply total].
      apply term_le_sum; [easy | now apply below]. }
    destruct (zero_or_one t j inside) as [-> | ->]; destruct only_bidder; lra.
  Qed.

  Lemma channels_ratio N y delta : 0 < INR N -> / INR N <= 1 -> 0 <= y <= 1 -> 0 <= delta ->
    exp (y - 1) * delta = exp (-1) ->
    external_share delta n budget bids ->
    (1 - delta * y - 2 / INR N / exp (y - 1)) * value n budget bids x
      <= mean (exponential 1 N) n (revenue fgpg n budget bids).
  Proof.
    intros positive fine range nonneg level share. assert (is_law := exponential_law 1 N Rlt_0_1 positive).
    assert (thin_market : market n budget thin) by now apply thinned_market.
    assert (thin_decomposable : decomposable n thin) by (eapply thinned_decomposable; eauto).
    assert (fits : forall i, (i < n)%nat ->
      0 <= offered i /\ sum (arrivals thin) (fun t => bid thin t i * thin_shares t i) + offered i <= budget i).
    { intros i inside. rewrite thin_cost by easy. generalize (offered_range i inside). unfold internal. piecewise. }
    generalize (excess_is_earned N positive fine n budget offered thin _ thin_market thin_decomposable
      thin_allocation fits)
               (excess_at_level N positive fine n budget offered thin _ thin_market thin_decomposable thin_allocation
                 fits y range).
    rewrite (sum_ext (seq 0 n) (fun i => sum (arrivals thin) _) internal)
      by (intros i inside%below; now apply thin_cost).
    set (missed := sum (seq 0 n) (fun i => mean _ _ (fun price => offered i - _))).
    set (excess := sum (seq 0 n) (fun i => mean _ _ _)). set (early := mean _ n (revenue fgpg n budget thin)).
    set (earned := mean _ n (revenue fgpg n budget bids)).
    assert (capped : early <= sum (seq 0 n) internal).
    { rewrite <- (mean_const _ is_law n (sum _ internal)). apply mean_le; [easy |]. intros price valid.
      eapply Rle_trans; [now apply thinned_revenue |]. unfold kept. rewrite sum_swap.
      apply sum_le. intros j inside%below. right. now apply used_total. }
    assert (later : early + sum (seq 0 n) offered <= earned + missed).
    { unfold early, earned, missed. rewrite <- (mean_const _ is_law n (sum _ offered)), <- mean_sum, <- !mean_plus.
      apply mean_le; [easy |]. intros price valid. unfold revenue. rewrite <- !sum_plus. apply sum_le.
      intros j inside%below.
      generalize (thinning n budget bids kept is_market kept_range only_internal price j valid inside).
      fold thin. unfold offered. piecewise. }
    assert (0 <= earned).
    { apply mean_at_least; [easy |]. intros price valid. apply sum_nonneg. intros j inside%below.
      now apply spent_range. }
    assert (0 <= sum (seq 0 n) offered) by (apply sum_nonneg; intros j inside%below; now apply offered_range).
    generalize value_split (value_nonneg n budget bids x is_market shares).
    change (delta * sum (seq 0 n) budget <= sum (seq 0 n) offered) in share.
    assert (0 < exp (y - 1) <= 1) by (generalize (exp_pos (y - 1)) (exp_tangent (y - 1) 0); rewrite exp_0; nra).
    rewrite <- level. set (c := exp (y - 1)) in *. set (O := sum (seq 0 n) internal) in *.
    set (W := sum (seq 0 n) offered) in *.
    intros split worth lower upper. assert (narrow := Rinv_0_lt_compat _ positive).
    assert (delta * (O + W) <= W) by nra. assert (0 <= c * (1 - y)) by nra.
    assert (c * (1 - y) * (delta * (O + W)) <= c * (1 - y) * W) by nra.
    assert ((1 - c) * early <= (1 - c) * O) by nra. assert (c * (early + W) <= c * (earned + missed)) by nra.
    set (ratio := 1 - delta * y - _). assert (ratio * (O + W) <= earned).
    { apply Rmult_le_reg_l with c; [easy |].
      replace (c * (ratio * _)) with ((c - c * delta * y - 2 * / INR N) * (O + W)) by (unfold ratio; field; lra).
      assert (0 <= W * / INR N) by nra. lra. }
    destruct (Rle_dec 0 ratio); nra.
  Qed.
End Market.

Lemma external_gpg delta ratio : exp (-1) <= delta <= 1 -> ratio < 1 + delta * ln delta -> on_fine_grids (fun N =>
  forall n budget bids, market n budget bids -> binary n budget bids -> external_share delta n budget bids ->
    earns gpg (exponential 1 N) ratio n budget bids).
Proof.
  intros range short. assert (positive : 0 < delta) by (generalize (exp_pos (-1)); lra).
  assert (seed : 0 <= - ln delta <= 1).
  { generalize (exp_tangent (ln delta) (-1)) (exp_tangent (-1) (ln delta)) (exp_ineq1_le (ln delta)) (exp_pos (-1)).
    rewrite exp_ln by easy. split; nra. }
  eapply on_fine_grids_weaken.
  { apply on_fine_grids_both;
      [apply (eventually_small 1 1) | apply
        (eventually_small (2 / exp (- ln delta - 1)) (1 + delta * ln delta - ratio))]; lra. }
  intros N ([some fine] & _ & small) n budget bids is_market is_binary share.
  apply earns_binary; [apply exponential_law; lra | easy |].
  apply earns_less with (1 - delta * - ln delta - 2 / INR N / exp (- ln delta - 1)); [easy | lra |].
  intros x shares. apply channels_ratio; try easy; try lra.
  rewrite <- (exp_ln delta) at 2 by easy. rewrite <- exp_plus. f_equal. lra.
Qed.
