(* GPG gives each arrival to one winner. Lemmas 8 to 10, which the paper states without proof. *)
From Adwords Require Export Rounding.

Section Arrival.
  Variables (n : nat) (price rest b : nat -> R).
  Notation winner j := (is_winner n price rest b j = true).

  Lemma winner_iff j :
    winner j <-> 0 < rest j /\ forall k, (k < n)%nat -> outranks price b k j = true -> ~ 0 < rest k.
  Proof.
    unfold is_winner. rewrite Bool.andb_true_iff, Bool.negb_true_iff, <- Bool.not_true_iff_false, existsb_exists.
    setoid_rewrite has_budget_iff. setoid_rewrite in_rivals. firstorder.
  Qed.

  Lemma winner_unique i j : (i < n)%nat -> (j < n)%nat -> winner i -> winner j -> i = j.
  Proof.
    rewrite !winner_iff. intros ? ? [? first] [? second]. destruct (Nat.eq_dec i j) as [| distinct]; [easy |].
    destruct (outranks_total price b i j distinct); [now destruct (second i) | now destruct (first j)].
  Qed.

  Lemma winner_exists k : (k < n)%nat -> 0 < rest k -> exists i, (i < n)%nat /\ winner i.
  Proof.
    setoid_rewrite winner_iff. revert k. induction n as [| m IH]; intros k inside active; [lia |].
    destruct (existsb (has_budget rest) (seq 0 m)) eqn:earlier.
    - apply existsb_exists in earlier as (e & within%below & has%has_budget_iff).
      destruct (IH e within has) as (i & before & solvent & best).
      destruct (Rlt_dec 0 (rest m)), (outranks price b m i) eqn:order;
        [exists m | exists i ..]; (split; [lia | split; [easy |]]); intros j range higher;
        (destruct (Nat.eq_dec j m) as [-> |]; [rewrite ?outranks_irrefl in *; congruence || easy |]);
        apply best; eauto using outranks_trans; lia.
    - assert (none : forall j, (j < m)%nat -> ~ 0 < rest j).
      { intros j within%below has%has_budget_iff. rewrite <- Bool.not_true_iff_false, existsb_exists in earlier. eauto.
        }
      exists k. split; [easy | split; [easy |]]. intros j range higher. apply none.
      assert (~ (k < m)%nat) by (intros within; now apply (none k)).
      assert (j <> k) by (intros ->; now rewrite outranks_irrefl in higher). lia.
  Qed.

  Lemma sum_winner i f : (i < n)%nat -> winner i ->
    sum (seq 0 n) (fun j => if is_winner n price rest b j then f j else 0) = f i.
  Proof.
    intros inside wins. rewrite <- (sum_pick n i f inside). apply sum_ext. intros j within%below.
    destruct (Nat.eqb_spec j i) as [-> | other]; [now rewrite wins |].
    destruct (is_winner n price rest b j) eqn:also; [| easy]. now destruct other; apply winner_unique.
  Qed.

  Lemma gpg_pays j : 0 <= rest j -> 0 <= b j ->
    gpg n price rest b j = if is_winner n price rest b j then plus_part (rest j - b j) else rest j.
  Proof. intros. unfold gpg, is_winner. destruct existsb; unfold has_budget; destruct Rlt_dec; simpl; piecewise. Qed.

  Lemma gpg_range j : 0 <= rest j -> 0 <= b j -> plus_part (rest j - b j) <= gpg n price rest b j <= rest j.
  Proof. intros. unfold gpg. destruct existsb; piecewise. Qed.
End Arrival.

Lemma gpg_sole_bidder n price rest b j : prices price -> 0 < b j -> (forall k, k <> j -> b k = 0) ->
  gpg n price rest b j = plus_part (rest j - b j).
Proof.
  intros valid positive alone. unfold gpg. destruct existsb eqn:outbid; [| easy].
  apply existsb_exists in outbid as (k & [_ order]%in_rivals & _).
  assert (other : k <> j) by (intros ->; now rewrite outranks_irrefl in order).
  generalize (rival_bids price b k j valid order positive) (alone k other). lra.
Qed.

Lemma gpg_monotone n price less more b j : (forall k, (k < n)%nat -> 0 <= less k <= more k) ->
  (j < n)%nat -> 0 <= b j -> gpg n price less b j <= gpg n price more b j.
Proof.
  intros larger inside nonneg. generalize (larger j inside). unfold gpg.
  destruct (existsb (has_budget less)) eqn:outbid; [| destruct (existsb (has_budget more)); piecewise].
  apply existsb_exists in outbid as (k & rival & active%has_budget_iff).
  rewrite (proj2 (existsb_exists _ _)); [easy |]. exists k. split; [easy |].
  apply in_rivals in rival as [range%larger _]. apply has_budget_iff. lra.
Qed.

Section Run.
  Context {n : nat} {budget : nat -> R} {bids : list (nat -> R)} (price : nat -> R).
  Hypothesis is_market : market n budget bids.
  Set Default Proof Using "All".
  Notation left := (remaining gpg n budget bids price).
  Notation won := (winning_bid n budget bids price).

  Lemma rest_nonneg j : (j < n)%nat -> forall t, (t <= length bids)%nat -> 0 <= left t j.
  Proof.
    intros inside. apply up_to; [apply (proj1 (is_market j inside)) |].
    intros t early IH. rewrite remaining_next, gpg_step by easy. destruct existsb; piecewise.
  Qed.

  Lemma winning_bid_nonneg t j : (j < n)%nat -> 0 <= won t j.
  Proof. intros. unfold winning_bid. destruct is_winner; [now apply (bid_nonneg is_market) | lra]. Qed.

  (* Only an advertiser's last bid can overshoot. *)
  Lemma winning_bids_total gamma j : (j < n)%nat -> 0 <= gamma -> (forall b, In b bids -> b j <= gamma * budget j) ->
    0 <= spent gpg n budget bids price j /\
    sum (arrivals bids) (fun t => won t j) <= (1 + gamma) * spent gpg n budget bids price j.
  Proof.
    intros inside nonneg small. assert (solvent := proj1 (is_market j inside)). rewrite spent_remaining.
    enough (so_far : forall t, (t <= length bids)%nat -> let total := sum (seq 0 t) (fun u => won u j) in
      left t j <= budget j /\ (total = budget j - left t j \/ left t j = 0 /\ total <= (1 + gamma) * budget j)).
    { destruct (so_far _ (le_n _)) as [? [| [-> ?]]]; unfold arrivals; nra. }
    apply up_to; cbv zeta; [cbn; lra |]. intros t early IH.
    generalize (rest_nonneg j inside t ltac:(lia)) (bid_nonneg is_market t j inside) (small _ (bid_in bids t early)).
    intros. rewrite sum_last, remaining_next, gpg_pays by easy. unfold winning_bid at 2 4.
    destruct is_winner eqn:wins; [apply winner_iff in wins as [active _] |]; piecewise.
  Qed.

  Lemma classic_duals gamma : small_bids gamma n budget bids ->
    sum (arrivals bids) (whole_lambda n budget bids price)
    + sum (seq 0 n) (fun j => (1 - price j) * sum (arrivals bids) (fun t => won t j))
    <= (1 + gamma) * revenue gpg n budget bids price.
  Proof.
    intros [nonneg small]. unfold whole_lambda, revenue. rewrite sum_swap, <- sum_plus, <- sum_scale.
    apply sum_le. intros j inside%below. rewrite sum_scale.
    destruct (winning_bids_total gamma j inside nonneg); [auto | lra].
  Qed.

  Lemma whole_duals (gamma : nat -> R) : prices price ->
    (forall j, (j < n)%nat -> 0 <= gamma j /\ forall b, In b bids -> b j <= gamma j * budget j) ->
    sum (arrivals bids) (whole_lambda n budget bids price)
    + sum (seq 0 n) (fun j => (1 - price j) * spent gpg n budget bids price j)
    <= sum (seq 0 n) (fun j => (1 + gamma j) * spent gpg n budget bids price j).
  Proof.
    intros valid small. unfold whole_lambda. rewrite sum_swap, <- sum_plus.
    apply sum_le. intros j inside%below. rewrite sum_scale. destruct (small j inside) as [nonneg bound].
    destruct (winning_bids_total _ j inside nonneg bound), (valid j).
    assert (0 <= gamma j * spent gpg n budget bids price j) by nra. nra.
  Qed.

  Lemma whole_lambda_best t k : prices price -> (k < n)%nat -> 0 < left t k ->
    bid bids t k * price k <= whole_lambda n budget bids price t.
  Proof.
    intros valid within active. destruct (winner_exists n price _ (bid bids t) k within active) as (i & inside & wins).
    apply Rle_trans with (price i * won t i).
    - unfold winning_bid. rewrite wins. apply winner_iff in wins as [_ best]. apply Rnot_lt_le. intros higher.
      apply (best k within); [apply outranks_iff; lra | easy].
    - apply (term_le_sum _ (fun j => price j * won t j)); [| now apply below].
      intros j nonneg%below%(winning_bid_nonneg t). generalize (valid j). nra.
  Qed.

  Lemma whole_lambda_nonneg t : prices price -> 0 <= whole_lambda n budget bids price t.
  Proof. intros valid. apply sum_nonneg. intros j nonneg%below%(winning_bid_nonneg t). generalize (valid j). nra. Qed.
End Run.

Lemma whole_lambda_above_base n budget bids price i t :
  market n budget bids -> prices price -> (t < length bids)%nat ->
  let base := whole_lambda n (update budget i 0) bids price t in
  bid bids t i * (base / bid bids t i) <= base <= whole_lambda n budget bids price t.
Proof.
  intros is_market valid early base. assert (base_market := market_without i is_market). split.
  { destruct (Req_dec (bid bids t i) 0) as [-> |];
      [rewrite Rmult_0_l; now apply whole_lambda_nonneg | right; now field]. }
  assert (lower : forall t, (t <= length bids)%nat -> forall j, (j < n)%nat ->
    remaining gpg n (update budget i 0) bids price t j <= remaining gpg n budget bids price t j).
  { refine (up_to _ _ _ _).
    - intros j within. cbn. unfold update. destruct (Nat.eqb j i); [apply (proj1 (is_market j within)) | lra].
    - intros u before IH j within. rewrite !remaining_next by easy.
      apply gpg_monotone; [| easy | now apply (bid_nonneg is_market)].
      intros k range. split; [apply rest_nonneg; easy || lia | auto]. }
  unfold base, whole_lambda at 1, winning_bid. set (wins := is_winner n price _ _).
  destruct (find wins (seq 0 n)) as [k |] eqn:found.
  - apply find_some in found as [within%below won].
    rewrite (sum_ext _ _ (fun j => if wins j then bid bids t j * price j else 0))
      by (intros j _; destruct (wins j); lra).
    unfold wins. rewrite (sum_winner _ _ _ _ k) by easy. apply whole_lambda_best; [easy .. |].
    apply winner_iff in won as [active _]. generalize (lower t ltac:(lia) k within). lra.
  - rewrite sum_zero; [now apply whole_lambda_nonneg |]. intros j ->%(find_none _ _ found). lra.
Qed.
