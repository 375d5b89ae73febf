(* Lemmas 12 to 14. An advertiser misses external traffic only after an excess of internal traffic,
   and the dual candidate is paid g(y) = 1 - p for each unit of that excess. *)
From Adwords Require Export Decomposable Duality Grids.

Lemma missed_is_excess n budget bids price i internal offered : internal + offered <= budget i ->
  let s := spent fgpg n budget bids price i in offered - Rmin offered (budget i - s) <= plus_part (s - internal).
Proof. cbv zeta. piecewise. Qed.

Section Grid.
  Variable N : nat.
  Hypotheses (positive : 0 < INR N) (fine : / INR N <= 1).
  Set Default Proof Using "All".
  Notation mu := (exponential 1 N).
  Let is_law := exponential_law 1 N Rlt_0_1 positive.

  (* The area between g and its value at the seed y. *)
  Lemma shortfall y : 0 <= y <= 1 ->
    expect mu (fun p => plus_part (exp (y - 1) - (1 - p))) <= exp (y - 1) * (y - 1) + exp (-1) + / INR N.
  Proof.
    intros range. rewrite expect_exponential. assert (narrow := Rinv_0_lt_compat _ positive).
    set (primitive v := exp (y - 1) * v - exp (v - 1)). set (seed k := (INR k - / 2) / INR N).
    assert (tangent : forall u v, (exp (y - 1) - exp (v - 1)) * (v - u) <= primitive v - primitive u).
    { intros u v. generalize (exp_tangent (v - 1) (u - 1)). unfold primitive. lra. }
    assert (rises : forall u v, u <= v -> exp (u - 1) <= exp (v - 1)).
    { intros u v ordered. generalize (exp_tangent (u - 1) (v - 1)) (exp_pos (u - 1)). nra. }
    set (level k := - primitive (Rmin (seed k) y)).
    apply Rle_trans with (sum (seq 0 N) (fun k => level k - level (S k))).
    - apply sum_le. intros k _. replace (1 * _) with (seed (S k) - 1) by (unfold seed; rewrite S_INR; lra).
      replace (/ INR N) with (seed (S k) - seed k) in narrow |- * by (unfold seed; rewrite S_INR; lra).
      unfold level. generalize (tangent (seed k) (seed (S k))) (tangent (seed k) y) (rises y (seed (S k)))
        (rises (seed (S k)) y).
      intros. split_extrema; nra.
    - rewrite sum_telescope. unfold level. rewrite Rmin_left by (unfold seed; simpl; lra).
      generalize (tangent (Rmin (seed N) y) y) (rises (seed O) 0) (rises y 1) (exp_pos (y - 1)).
      unfold primitive, seed. simpl INR. replace (1 - 1) with 0 by lra. replace (0 - 1) with (-1) by lra.
      rewrite exp_0. nra.
  Qed.

  Lemma bathtub (h : R -> R) top : 0 < top -> (forall p, 0 <= h p <= top) ->
    expect mu (fun p => h p * (1 - p)) <= top * (1 - exp (- expect mu h / top) + / INR N).
  Proof.
    intros some range. set (y := 1 - expect mu h / top).
    assert (filled : expect mu h = top * (1 - y)) by (unfold y; field; lra).
    assert (0 <= expect mu h <= top).
    { rewrite <- (expect_const mu is_law 0), <- (expect_const mu is_law top).
      split; apply expect_le; auto; intros; apply range. }
    replace (- expect mu h / top) with (y - 1) by (unfold y; lra).
    apply Rle_trans with (expect mu (fun p =>
      exp (y - 1) * h p + top * (plus_part (exp (y - 1) - (1 - p)) + (-1 * p + (1 - exp (y - 1)))))).
    - apply expect_le; [easy |]. intros p _. generalize (range p). split_extrema; nra.
    - rewrite expect_plus, 2 expect_scale, 2 expect_plus, expect_scale, expect_const by easy.
      change (fun p => h p) with h. rewrite filled.
      generalize (shortfall y ltac:(nra)) (exponential_mean_price 1 N Rlt_0_1 positive).
      replace (exp (- (1))) with (exp (-1)) by (f_equal; lra). nra.
  Qed.

  Variables (n : nat) (budget offered : nat -> R) (bids : list (nat -> R)) (x : nat -> nat -> R).
  Hypotheses (is_market : market n budget bids) (is_decomposable : decomposable n bids) (shares : allocation n x).
  Let internal i := sum (arrivals bids) (fun t => bid bids t i * x t i).
  Hypothesis fits : forall i, (i < n)%nat -> 0 <= offered i /\ internal i + offered i <= budget i.
  Notation s price i := (spent fgpg n budget bids price i).
  Let excess := sum (seq 0 n) (fun i => mean mu n (fun price => plus_part (s price i - internal i) * (1 - price i))).
  Let missed := sum (seq 0 n) (fun i => mean mu n (fun price => offered i - Rmin (offered i) (budget i - s price i))).
  Notation all := (sum (seq 0 n) offered).

  Let covered i : (i < n)%nat -> (1 - exp (-1) - 2 / INR N) * internal i <= mean mu n (fun price =>
    Rmin (theta n budget bids price i) ((1 - price i) * internal i)
    + sum (arrivals bids) (fun t => x t i * lambda n budget bids price t)).
  Proof.
    intros inside. apply (conditional_bound mu is_law n i); [easy |]. intros price valid.
    assert (is_bundle : bundle budget bids i (fun t => x t i)).
    { split; [| generalize (fits i inside); unfold internal; lra]. intros t. destruct (shares t) as [nonneg total].
      split; [easy |]. eapply Rle_trans; [| apply total]. apply term_le_sum; [easy | now apply below]. }
    erewrite expect_ext by (intros p; now rewrite update_same).
    eapply Rle_trans; [| now apply (decomposable_mean_cover mu n budget bids price i (fun t => x t i))].
    unfold internal. rewrite <- sum_scale. apply sum_le. intros t early%below.
    destruct (bid_nonneg is_market t i inside) as [bids_here | <-]; [| lra].
    rewrite Rmult_comm. apply Rmult_le_compat_l; [generalize (proj1 (shares t) i); nra |].
    eapply Rle_trans; [| apply (mean_rate mu (/ INR N)); auto using exponential_balanced, inv_nonneg with real].
    generalize (exponential_mean_discount N positive). lra.
  Qed.

  Lemma excess_is_earned :
    (1 - exp (-1) - 2 / INR N) * sum (seq 0 n) internal + excess <= mean mu n (revenue fgpg n budget bids).
  Proof.
    unfold excess. rewrite <- sum_scale, <- sum_plus.
    eapply Rle_trans; [apply sum_le; intros i inside%below; apply Rplus_le_compat_r, covered, inside |].
    erewrite sum_ext by (intros; symmetry; apply mean_plus). rewrite <- mean_sum.
    apply mean_le; [easy |]. intros price valid. rewrite <- duals_sum_to_revenue by easy.
    rewrite (sum_ext _ _ (fun i =>
      sum (arrivals bids) (fun t => x t i * lambda n budget bids price t) + theta n budget bids price i)).
    - rewrite sum_plus, sum_swap. apply Rplus_le_compat_r, sum_le.
      intros t nonneg%below%(lambda_nonneg is_market valid).
      rewrite sum_scale_right. generalize (proj2 (shares t)). nra.
    - intros i _. unfold theta. generalize (valid i). split_extrema; nra.
  Qed.

  Lemma missed_range : 0 <= missed <= all.
  Proof.
    split; [apply sum_nonneg | apply sum_le]; intros i inside%below.
    - apply mean_at_least; [easy |]. intros. piecewise.
    - rewrite <- (mean_const mu is_law n (offered i)) at 1. apply mean_le; [easy |]. intros price valid.
      generalize (spent_range is_market valid i inside) (fits i inside). piecewise.
  Qed.

  Lemma excess_at_level y : 0 <= y <= 1 ->
    exp (y - 1) * missed - all * (exp (y - 1) * (y - 1) + exp (-1) + / INR N) <= excess.
  Proof.
    intros range. unfold missed, excess. rewrite <- sum_scale, <- sum_scale_right, <- sum_minus.
    apply sum_le. intros i inside%below. destruct (fits i inside) as [nonneg room].
    assert (short : mean mu n (fun price => plus_part (exp (y - 1) - (1 - price i)))
                    <= exp (y - 1) * (y - 1) + exp (-1) + / INR N).
    { rewrite (mean_redraw mu is_law n i inside).
      erewrite mean_ext by (intros; apply expect_ext; intros; now rewrite update_same).
      rewrite mean_const by easy. now apply shortfall. }
    apply Rle_trans with (mean mu n (fun price => exp (y - 1) * (offered i - Rmin (offered i) (budget i - s price i))
                                                  + - offered i * plus_part (exp (y - 1) - (1 - price i)))).
    - rewrite mean_plus, !mean_scale. nra.
    - apply mean_le; [easy |]. intros price valid.
      generalize (missed_is_excess n budget bids price i _ _ room) (valid i). cbv zeta.
      assert (within : 0 <= offered i - Rmin (offered i) (budget i - s price i) <= offered i)
        by (generalize (spent_range is_market valid i inside); piecewise).
      revert within. generalize (offered i - Rmin (offered i) (budget i - s price i))
        (plus_part (s price i - internal i)).
      intros. split_extrema; nra.
  Qed.

  Lemma excess_bounds : 0 < all ->
    (1 - exp (-1) - 2 / INR N) * sum (seq 0 n) internal + excess <= mean mu n (revenue fgpg n budget bids) /\
    all * (exp (missed / all - 1) - exp (-1) - / INR N) <= excess.
  Proof.
    intros some. split; [apply excess_is_earned |].
    assert (share : missed = all * (missed / all)) by (field; lra). revert share. generalize (missed / all).
    intros y share.
    generalize missed_range. intros range. generalize (excess_at_level y ltac:(nra)). rewrite share. lra.
  Qed.
End Grid.
