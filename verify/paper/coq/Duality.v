(* Lemmas 1 to 6, and the guarantee that they give to every law of prices. *)
From Adwords Require Export Runs.

Lemma weak_duality n budget bids x (lam th : nat -> R) alpha epsilon earned :
  allocation n x -> 0 <= epsilon -> (forall t, (t < length bids)%nat -> 0 <= lam t) ->
  sum (arrivals bids) lam + sum (seq 0 n) th <= (1 + epsilon) * earned ->
  (forall i, (i < n)%nat ->
     alpha * payment budget bids x i <= th i + sum (arrivals bids) (fun t => x t i * lam t)) ->
  alpha / (1 + epsilon) * value n budget bids x <= earned.
Proof.
  intros shares slack nonneg cost covers.
  assert (bound : alpha * value n budget bids x <= sum (seq 0 n) th + sum (arrivals bids) lam).
  { unfold value. rewrite <- sum_scale.
    eapply Rle_trans; [apply sum_le; intros i inside%below; now apply covers |].
    rewrite sum_plus, sum_swap. apply Rplus_le_compat_l, sum_le. intros t early%below%nonneg.
    rewrite sum_scale_right. generalize (proj2 (shares t)). nra. }
  apply Rmult_le_reg_l with (1 + epsilon); [lra |].
  replace (_ * (_ * _)) with (alpha * value n budget bids x) by (field; lra). lra.
Qed.

Lemma duals_sum_to_revenue n budget bids price : market n budget bids -> prices price ->
  sum (arrivals bids) (lambda n budget bids price) + sum (seq 0 n) (theta n budget bids price)
  = revenue fgpg n budget bids price.
Proof.
  intros. rewrite lambda_total, <- sum_plus by easy. apply sum_ext. intros. unfold theta. lra.
Qed.

(* What the dual candidate pays towards advertiser i's shares x. *)
Definition cover n budget bids i (x : nat -> R) price : R :=
  theta n budget bids price i + sum (arrivals bids) (fun t => x t * lambda n budget bids price t).

Section OneAdvertiser.
  Variables (n : nat) (budget : nat -> R) (bids : list (nat -> R)) (price : nat -> R) (i : nat).
  Hypotheses (is_market : market n budget bids) (valid : prices price) (inside : (i < n)%nat).
  Set Default Proof Using "All".
  Notation lam := (lambda n budget bids price).
  Notation base_lam := (lambda n (update budget i 0) bids price).
  Notation spending := (spent fgpg n budget bids price i).
  Notation b t := (bid bids t i).
  Notation q := (threshold n budget bids price i).
  Notation p := (price i).
  Let base_market := market_without i is_market.

  Lemma lambda_above_base t : (t < length bids)%nat -> b t * q t <= base_lam t <= lam t.
  Proof.
    intros early. split.
    - unfold threshold. destruct (bid_nonneg is_market t i inside) as [positive | <-].
      + right. field. lra.
      + rewrite Rmult_0_l. now apply lambda_nonneg.
    - rewrite !lambda_worth by easy.
      apply worth_monotone;
        auto using (bid_nonneg is_market), (remaining_nonneg base_market), base_below with arith.
  Qed.

  (* The others spend no more than in the base run, so all that lambda gains is paid by i. *)
  Lemma lambda_gain_paid : sum (arrivals bids) (fun t => lam t - base_lam t) <= p * spending.
  Proof.
    rewrite sum_minus, !lambda_total, <- sum_minus by easy.
    generalize (sum_single n i (p * spending)). rewrite (proj2 (Nat.ltb_lt i n) inside). intros <-.
    apply sum_le. intros j within%below. generalize (valid j). intros range.
    destruct (Nat.eqb_spec j i) as [-> | other].
    - generalize (spent_range base_market valid i inside). nra.
    - rewrite !spent_remaining, update_other by easy.
      generalize (base_below is_market valid inside _ (le_n _) j within). nra.
  Qed.

  Lemma lambda_gain_unspent t : spending < budget i -> (t < length bids)%nat ->
    p * (b t * plus_part (1 - q t / p)) <= lam t - base_lam t /\ p * b t <= lam t.
  Proof.
    intros unspent early. destruct (lambda_above_base t early) as [_ above].
    assert (outbid : b t * p <= lam t).
    { rewrite lambda_worth by easy.
      apply worth_covers_unspent;
        auto using (bid_nonneg is_market), remaining_nonneg, never_runs_out with arith. }
    split; [| lra]. destruct (bid_nonneg is_market t i inside) as [positive | <-]; [| lra].
    assert (p * (b t * (1 - q t / p)) = b t * p - base_lam t).
    { unfold threshold. field. generalize (valid i). lra. }
    piecewise.
  Qed.

  Variable x : nat -> R.
  Hypothesis is_bundle : bundle budget bids i x.

  Lemma amount_nonneg t : 0 <= b t * x t.
  Proof. apply Rmult_le_pos; [now apply (bid_nonneg is_market) | apply is_bundle]. Qed.

  Lemma spending_bound :
    sum (arrivals bids) (fun t => b t * x t * plus_part (1 - q t / p)) <= spending.
  Proof.
    destruct is_bundle as [shares affordable], (valid i) as [positive _].
    destruct (Rlt_le_dec spending (budget i)) as [unspent | exhausted].
    - apply Rmult_le_reg_l with p; [easy |]. eapply Rle_trans; [| apply lambda_gain_paid].
      rewrite <- sum_scale. apply sum_le. intros t early%below.
      generalize (lambda_gain_unspent t unspent early) (lambda_above_base t early) (shares t). nra.
    - apply Rle_trans with (sum (arrivals bids) (fun t => b t * x t)); [| lra].
      apply sum_le. intros t early%below.
      assert (0 <= q t / p) by (apply div_nonneg; [now apply threshold_nonneg | lra]).
      generalize (amount_nonneg t). split_extrema; nra.
  Qed.

  (* It is enough to share theta out among the arrivals, and to compare arrival by arrival. *)
  Lemma cover_by_arrival (rate part : nat -> R) :
    sum (arrivals bids) (fun t => b t * x t * part t) <= spending ->
    (forall t, (t < length bids)%nat -> b t * rate t <= (1 - p) * (b t * part t) + lam t) ->
    sum (arrivals bids) (fun t => b t * x t * rate t) <= cover n budget bids i x price.
  Proof.
    intros spends termwise. unfold cover, theta.
    apply Rmult_le_compat_l with (r := 1 - p) in spends; [| generalize (valid i); lra].
    eapply Rle_trans; [| apply Rplus_le_compat_r, spends].
    rewrite <- sum_scale, <- sum_plus. apply sum_le. intros t bound%below%termwise.
    generalize (proj1 is_bundle t). nra.
  Qed.

  Lemma cover_bound :
    sum (arrivals bids) (fun t => b t * x t * (q t + gain (q t) p)) <= cover n budget bids i x price.
  Proof.
    destruct (valid i) as [positive at_most_one].
    destruct (Rlt_le_dec spending (budget i)) as [unspent | exhausted].
    - apply (cover_by_arrival _ _ spending_bound). intros t early.
      destruct (lambda_gain_unspent t unspent early) as [gained _], (lambda_above_base t early).
      assert (gain (q t) p <= plus_part (1 - q t / p)) by apply Rle_max_compat_l, Rmin_r.
      generalize (bid_nonneg is_market t i inside). nra.
    - apply (cover_by_arrival _ (fun _ => 1)).
      + rewrite sum_scale_right. generalize (proj2 is_bundle). lra.
      + intros t early. destruct (lambda_above_base t early).
        assert (gain (q t) p <= 1 - p) by (apply Rmax_lub; [lra | apply Rmin_l]).
        generalize (bid_nonneg is_market t i inside). nra.
  Qed.
End OneAdvertiser.

(* An allocation may give an advertiser more than it can pay for: scale its shares down. *)
Lemma trimmed_bundle n budget bids x i : market n budget bids -> allocation n x -> (i < n)%nat ->
  exists y, bundle budget bids i y /\ (forall t, y t <= x t i) /\
    sum (arrivals bids) (fun t => bid bids t i * y t) = payment budget bids x i.
Proof.
  intros is_market shares inside. unfold payment.
  set (cost := sum (arrivals bids) (fun t => bid bids t i * x t i)).
  assert (exists c, 0 <= c <= 1 /\ cost * c = Rmin (budget i) cost) as (c & range & scaled).
  { destruct (is_market i inside) as [solvent _]. unfold Rmin.
    destruct (Rle_dec (budget i) cost); [| exists 1; lra].
    destruct (Req_dec cost 0); [exists 0; lra |].
    assert (cost * (budget i / cost) = budget i) by now field.
    exists (budget i / cost). nra. }
  assert (total : sum (arrivals bids) (fun t => bid bids t i * (x t i * c)) = Rmin (budget i) cost).
  { rewrite <- scaled. unfold cost. rewrite <- sum_scale_right. apply sum_ext. intros; lra. }
  assert (unit : forall t, 0 <= x t i <= 1).
  { intros t. destruct (shares t) as [nonneg fits]. split; [easy |].
    eapply Rle_trans; [| apply fits]. apply term_le_sum; [easy | now apply below]. }
  exists (fun t => x t i * c). split; [split | split]; try (intros t; generalize (unit t); nra).
  - rewrite total. apply Rmin_l.
  - easy.
Qed.

(* Lemmas 1 to 3 together: a rate for each arrival, on average over one's own price, is a ratio. *)
Lemma earns_by_rates mu alpha n budget bids (rate : nat -> (nat -> R) -> nat -> R) :
  law mu -> market n budget bids ->
  (forall i price y, (i < n)%nat -> prices price -> bundle budget bids i y ->
     sum (arrivals bids) (fun t => bid bids t i * y t * rate i price t) <= cover n budget bids i y price) ->
  (forall i price t, (i < n)%nat -> prices price -> (t < length bids)%nat -> 0 < bid bids t i ->
     alpha <= expect mu (fun p => rate i (update price i p) t)) ->
  earns fgpg mu alpha n budget bids.
Proof.
  intros is_law is_market covered on_average x shares.
  replace alpha with (alpha / (1 + 0)) at 1 by lra.
  apply weak_duality with (lam := fun t => mean mu n (fun price => lambda n budget bids price t))
                          (th := fun i => mean mu n (fun price => theta n budget bids price i));
    [easy | lra | | |].
  - intros t early. apply mean_at_least; [easy |]. intros. now apply lambda_nonneg.
  - rewrite <- !mean_sum, <- mean_plus, Rplus_0_r, Rmult_1_l.
    apply mean_le; [easy |]. intros. right. now apply duals_sum_to_revenue.
  - intros i inside. erewrite sum_ext by (intros; symmetry; apply mean_scale).
    rewrite <- mean_sum, <- mean_plus. apply (conditional_bound mu is_law n i); [easy |].
    intros price valid.
    destruct (trimmed_bundle n budget bids x i) as (y & is_bundle & smaller & <-); [easy .. |].
    apply Rle_trans with
      (expect mu (fun p => sum (arrivals bids) (fun t => bid bids t i * y t * rate i (update price i p) t))).
    + rewrite expect_sum, <- sum_scale. apply sum_le. intros t early%below. rewrite expect_scale.
      destruct (bid_nonneg is_market t i inside) as [positive | <-]; [| lra].
      rewrite Rmult_comm. apply Rmult_le_compat_l; [generalize (proj1 is_bundle t); nra | auto].
    + apply expect_le; [easy |]. intros p redrawn%(prices_update price i p valid).
      eapply Rle_trans; [now apply covered |]. apply Rplus_le_compat_l, sum_le. intros t early%below.
      apply Rmult_le_compat_r; [now apply lambda_nonneg | easy].
Qed.

Lemma gain_falls q q' p : q <= q' -> 0 < p -> gain q' p <= gain q p.
Proof.
  intros larger positive%Rinv_0_lt_compat.
  apply Rle_max_compat_l, Rle_min_compat_l. unfold Rdiv. nra.
Qed.

Lemma gain_nonneg mu q : law mu -> 0 <= expect mu (gain q).
Proof.
  intros is_law. rewrite <- (expect_const mu is_law 0).
  apply expect_le; [easy |]. intros. apply plus_part_nonneg.
Qed.

Lemma guarantee mu alpha : law mu ->
  (forall q, 0 <= q <= 1 -> alpha <= q + expect mu (gain q)) -> fgpg_competitive mu alpha.
Proof.
  intros is_law bound n budget bids is_market.
  assert (at_most_one : alpha <= 1).
  { eapply Rle_trans; [apply (bound 1); lra |].
    enough (expect mu (gain 1) <= expect mu (fun _ => 0)) as none by (rewrite expect_const in none; auto; lra).
    apply expect_le; [easy |]. intros p range. unfold gain.
    assert (1 / p * p = 1) by (field; lra). split_extrema; nra. }
  apply earns_by_rates with (rate := fun i price t =>
    threshold n budget bids price i t + gain (threshold n budget bids price i t) (price i)); [easy .. | |].
  - intros. now apply cover_bound.
  - intros i price t inside valid early _.
    erewrite expect_ext by (intros p; now rewrite threshold_ignores_price, update_same).
    rewrite expect_plus, expect_const by easy.
    generalize (threshold_nonneg is_market valid inside t early).
    generalize (threshold n budget bids price i t). intros q nonneg.
    destruct (Rle_dec q 1); [now apply bound | generalize (gain_nonneg mu q is_law); lra].
Qed.
