(* One member of a family: its optimum, and GPG's revenue on it at any prices. *)
From Adwords Require Export Contest Parts.

Section Member.
  Variables (F : family) (n M : nat).
  Hypotheses (is_falling : falling F) (some : 0 < INR n) (parts : 0 < INR M).
  Set Default Proof Using "All".
  Notation N := (classes F * n)%nat.
  Notation K := (steps F).
  Notation budget := (family_budget F n).
  Notation round := (family_round F n).
  Notation bids := (family_bids F n M).

  Lemma big_bid_positive k : 0 < big_bid F k.
  Proof. generalize (is_falling k). lra. Qed.

  Let cost_nonneg k : 0 <= duration F k * big_bid F k.
  Proof. generalize (is_falling k). nra. Qed.

  Lemma family_budget_positive j : 0 < budget j.
  Proof.
    unfold family_budget. destruct Nat.ltb; [now apply Rdiv_lt_0_compat; [apply is_falling |] |].
    enough (0 <= big_total F) by lra. now apply sum_nonneg.
  Qed.

  Lemma family_round_nonneg k j : 0 <= round k j.
  Proof.
    unfold family_round. generalize (is_falling k) (proj1 (is_falling (j / n)%nat)) (family_budget_positive j).
    destruct (Nat.ltb k K), (Nat.ltb j N), (Nat.eqb j (k - K)); nra.
  Qed.

  Let small_budgets : sum (seq 0 N) budget = small_total F.
  Proof.
    rewrite (sum_ext _ _ (fun j => class_bid F (j / n) / INR n)).
    - rewrite (sum_blocks _ n (fun c => class_bid F c / INR n)), <- sum_scale. apply sum_ext. intros. field. lra.
    - intros j inside%below%Nat.ltb_lt. unfold family_budget. now rewrite inside.
  Qed.

  Let step_round k : (k < K)%nat ->
    round k = contest_bids N (fun j => class_bid F (j / n)) (duration F k) (big_bid F k).
  Proof. intros early%Nat.ltb_lt. unfold family_round. now rewrite early. Qed.

  Let own_round i j : round (K + i) j = if Nat.eqb j i then budget j else 0.
  Proof.
    unfold family_round. rewrite (proj2 (Nat.ltb_ge (K + i) K)) by lia.
    now replace (K + i - K)%nat with i by lia.
  Qed.

  Let big_cost share : (forall k, (k < K)%nat -> share k = 1) ->
    sum (arrivals bids) (fun t => bid bids t N * share (t / M)%nat) = big_total F.
  Proof.
    intros all. unfold family_bids. rewrite in_parts_cost, sum_split, (sum_zero (seq 0 N)), Rplus_0_r; [| | easy].
    - apply sum_ext. intros k early%below. rewrite step_round, all by easy.
      unfold contest_bids. rewrite Nat.ltb_irrefl. lra.
    - intros i inside%below. rewrite own_round. destruct (Nat.eqb_spec N i); lia || lra.
  Qed.

  Lemma family_value_reached : exists x, allocation (S N) x /\ value (S N) budget bids x = small_total F + big_total F.
  Proof.
    set (share j k := if Nat.eqb j (if Nat.ltb k K then N else k - K)%nat then 1 else 0).
    exists (fun t j => share j (t / M)%nat). split.
    { intros t. unfold share. split; [intros; destruct Nat.eqb; lra |]. rewrite sum_single.
      destruct (Nat.ltb _ (S N)); lra. }
    unfold value. rewrite sum_last, <- small_budgets. f_equal; unfold payment.
    - apply sum_ext. intros j inside%below. apply Rmin_left. unfold family_bids. rewrite in_parts_cost by easy.
      eapply Rle_trans; [| apply (term_le_sum _ _ (K + j)%nat); [| apply below; lia]]; cbv beta; unfold share.
      + rewrite own_round, (proj2 (Nat.ltb_ge (K + j) K)) by lia. replace (K + j - K)%nat with j by lia.
        rewrite Nat.eqb_refl. lra.
      + intros k _. generalize (family_round_nonneg k j). destruct Nat.eqb; lra.
    - rewrite big_cost.
      + unfold family_budget. rewrite Nat.ltb_irrefl. piecewise.
      + intros k early%Nat.ltb_lt. unfold share. now rewrite early, Nat.eqb_refl.
  Qed.

  Lemma family_value_at_most x : market (S N) budget bids -> allocation (S N) x ->
    value (S N) budget bids x <= small_total F + big_total F.
  Proof.
    intros is_market shares. unfold value. rewrite sum_last, <- small_budgets, <- (big_cost (fun _ => 1)) by easy.
    apply Rplus_le_compat; [apply sum_le; intros; apply Rmin_l |].
    eapply Rle_trans; [apply Rmin_r |]. apply sum_le. intros t _.
    apply Rmult_le_compat_l; [apply (bid_nonneg is_market); lia |]. destruct (shares t) as [nonneg fits].
    eapply Rle_trans; [| apply fits]. apply term_le_sum; [easy | apply below; lia].
  Qed.

  Variables (price ahead : nat -> R) (deviation : R).
  Hypotheses (valid : prices price) (deviation_nonneg : 0 <= deviation).
  Let c j := class_bid F (j / n).
  Hypothesis near : forall k, (k < K)%nat -> Rabs (time_ahead N c price (/ INR n) (big_bid F k) - ahead k) <= deviation.

  Let largest := sum (seq 0 K) (duration F) / INR M.
  Let error := deviation + INR N * largest.
  Let after k := fold_left (gpg (S N) price) (in_parts round k M) budget.
  Let expected k := sum (seq 0 k) (fun r => big_bid F r * (lead F ahead (S r) - lead F ahead r)).

  Let c_positive j : 0 < c j.
  Proof. apply is_falling. Qed.
  Let capacity_positive : 0 < / INR n := Rinv_0_lt_compat _ some.
  Let largest_nonneg : 0 <= largest.
  Proof. apply div_nonneg; [apply sum_nonneg; intros; apply is_falling | lra]. Qed.
  Notation "'contest' lemma" := (lemma N c price (/ INR n) largest valid c_positive capacity_positive largest_nonneg)
    (at level 0, lemma at level 0, only parsing).

  Let through_steps : forall k, (k <= K)%nat -> exists won,
    standing N c price (/ INR n) largest (after k) (sum (seq 0 k) (duration F)) won (big_bid F k) /\
    - error <= won - lead F ahead k <= error /\
    budget N - after k N <= sum (seq 0 k) (fun r => duration F r * big_bid F r) /\
    - (2 * error * sum (seq 0 k) (big_bid F)) <= budget N - after k N - expected k
    <= 2 * error * sum (seq 0 k) (big_bid F).
  Proof.
    assert (waste : 0 <= INR N * largest) by (apply Rmult_le_pos; auto using pos_INR).
    apply up_to.
    { exists 0. split; [| unfold after, expected, error; simpl; lra].
      apply (contest standing_start). intros j inside%Nat.ltb_lt. unfold after, family_budget. simpl.
      now rewrite inside. }
    intros k early (won & stands & close & affordable & paid). assert (positive := big_bid_positive k).
    assert (whole : INR M * (duration F k / INR M) = duration F k) by (field; lra).
    destruct (contest contest_step (after k) (sum (seq 0 k) (duration F)) won (big_bid F k) (duration F k / INR M) M)
      as (more & range & pays & still & bound); [split | easy | | easy |].
    - apply div_nonneg; [apply is_falling | lra].
    - apply Rmult_le_compat_r; [apply inv_nonneg; lra |].
      apply term_le_sum; [intros; apply is_falling | now apply below].
    - assert (sum (seq 0 (S k)) (fun r => duration F r * big_bid F r) <= big_total F) as fits.
      { unfold big_total. replace K with (S k + (K - S k))%nat by lia. rewrite sum_split.
        enough (0 <= sum (seq 0 (K - S k)) (fun r => duration F (S k + r) * big_bid F (S k + r))) by lra.
        now apply sum_nonneg. }
      rewrite sum_last in fits. unfold family_budget in affordable. rewrite Nat.ltb_irrefl in affordable.
      rewrite whole. lra.
    - replace (Nat.iter _ _ _) with (after (S k)) in pays, still.
      2: { unfold after. rewrite in_parts_next, step_round by easy. f_equal. extensionality r. f_equal.
           extensionality j. unfold contest_bids, c. lra. }
      rewrite whole in *. exists (won + more). unfold expected in *. rewrite !sum_last, pays.
      split; [apply (contest standing_lower_bid) with (2 := still), is_falling |].
      assert (closer : - error <= won + more - lead F ahead (S k) <= error).
      { generalize (contest standing_won _ _ _ _ still) (near k early). cbn [lead]. rewrite sum_last.
        unfold error, Rabs in *. destruct Rcase_abs; piecewise. }
      split; [easy |]. split; [nra |].
      assert (- (2 * error) <= more - (lead F ahead (S k) - lead F ahead k) <= 2 * error) by lra. nra.
  Qed.

  Let through_own_round i start : (forall j, (j <= N)%nat -> 0 <= start j) -> start i <= budget i -> (i < N)%nat ->
    forall count, let rest := Nat.iter count (fun r => gpg (S N) price r (fun j => round (K + i) j / INR M)) start in
    0 <= rest i <= plus_part (budget i - INR count * (budget i / INR M)) /\
    forall j, (j <= N)%nat -> j <> i -> rest j = start j.
  Proof.
    intros solvent within inside. cbv zeta.
    assert (part : 0 < budget i / INR M) by (apply Rdiv_lt_0_compat; auto using family_budget_positive).
    assert (silent : forall j, j <> i -> round (K + i) j / INR M = 0).
    { intros j other%Nat.eqb_neq. rewrite own_round, other. lra. }
    induction count as [| count [own others]]; [split; [generalize (solvent i ltac:(lia)); simpl; piecewise | easy] |].
    rewrite S_INR. change (Nat.iter (S count) ?f ?x) with (f (Nat.iter count f x)). cbv beta. split.
    - rewrite gpg_sole_bidder; rewrite ?own_round, ?Nat.eqb_refl; [piecewise | easy ..].
    - intros j range other. rewrite gpg_step, silent, others by easy.
      generalize (solvent j range). destruct existsb; piecewise.
  Qed.

  Lemma family_revenue :
    - (2 * error * sum (seq 0 K) (big_bid F))
    <= revenue gpg (S N) budget bids price - small_total F - expected K
    <= 2 * error * sum (seq 0 K) (big_bid F).
  Proof.
    destruct (through_steps K (le_n _)) as (won & [smalls _] & _ & affordable & paid).
    assert (own : forall i, (i <= N)%nat -> forall j, (j <= N)%nat ->
      after (K + i) j = if Nat.ltb j i then 0 else after K j).
    { assert (range : forall j, (j <= N)%nat -> 0 <= after K j /\ ((j < N)%nat -> after K j <= budget j)).
      { intros j within. unfold family_budget in *. destruct (Nat.ltb_spec j N) as [[? _]%smalls | big]; [easy |].
        replace j with N by lia. rewrite Nat.ltb_irrefl in affordable. fold (big_total F) in affordable.
        split; [lra | lia]. }
      refine (up_to _ _ _ _); [now rewrite Nat.add_0_r |]. intros i inside IH j within.
      rewrite Nat.add_succ_r. unfold after at 1. rewrite in_parts_next. fold (after (K + i)).
      destruct (through_own_round i (after (K + i))) with (count := M) as [spent others]; [| | easy |].
      - intros k below. rewrite IH by easy. destruct Nat.ltb; [lra | now apply range].
      - rewrite IH, Nat.ltb_irrefl by lia. apply range; lia.
      - destruct (Nat.eq_dec j i) as [-> | other].
        + rewrite (proj2 (Nat.ltb_lt i (S i))) by lia.
          replace (INR M * _) with (budget i) in spent by (field; lra). piecewise.
        + rewrite others, IH by easy. destruct (Nat.ltb_spec j i), (Nat.ltb_spec j (S i)); easy || lia. }
    unfold revenue, spent. change (fold_left _ _ _) with (after (K + N)).
    rewrite sum_last, own, Nat.ltb_irrefl, (sum_ext (seq 0 N) _ budget), small_budgets; [lra | | easy ..].
    intros j inside%below. rewrite own, (proj2 (Nat.ltb_lt j N)) by lia. lra.
  Qed.
End Member.
