(* Lemma 7: thinning the internal traffic, and letting the external traffic come last, helps no one. *)
From Adwords Require Export Parts.

Lemma only_bidder_iff n b j : only_bidder n b j = true <-> forall k, (k < n)%nat -> k <> j -> b k = 0.
Proof.
  unfold only_bidder. rewrite forallb_forall. setoid_rewrite below.
  split; intros alone k inside; specialize (alone k inside); destruct Req_EM_T, (Nat.eqb_spec k j); intuition easy.
Qed.

Lemma room_alone n price rest b j : prices price -> 0 < b j -> only_bidder n b j = true -> room n price rest b j = 1.
Proof.
  rewrite only_bidder_iff. intros valid positive alone. unfold room. rewrite sum_zero; [piecewise |].
  intros k [inside order]%in_rivals. assert (other : k <> j) by (intros ->; now rewrite outranks_irrefl in order).
  generalize (rival_bids price b k j valid order positive) (alone k inside other). lra.
Qed.

Lemma room_thinner n price less more b size j : 0 < size <= 1 -> nonneg_row n b ->
  (forall k, (k < n)%nat -> 0 <= less k <= more k) ->
  room n price more (fun k => size * b k) j <= room n price less b j.
Proof.
  intros part bids larger. apply Rle_max_compat_l, Rplus_le_compat_l, Ropp_le_contravar.
  unfold rivals. rewrite !sum_filter. apply sum_le. intros k inside%below.
  replace (outranks price (fun k => size * b k) k j) with (outranks price b k j)
    by (unfold outranks; repeat destruct Rlt_dec; easy || (exfalso; nra)).
  destruct outranks; [| lra]. unfold Rdiv. rewrite Rinv_mult, <- Rmult_assoc.
  apply Rmult_le_compat_r; [auto using inv_nonneg |].
  assert (1 <= / size) by (rewrite <- Rinv_1; now apply Rinv_le_contravar). generalize (larger k inside). nra.
Qed.

Lemma thinned_length kept bids : length (thinned kept bids) = length bids.
Proof. unfold thinned, arrivals. now rewrite map_length, seq_length. Qed.

Lemma thinned_bid kept bids t : (t < length bids)%nat -> bid (thinned kept bids) t = fun j => kept t * bid bids t j.
Proof. apply bid_map. Qed.

Section Thinning.
  Variables (n : nat) (budget : nat -> R) (bids : list (nat -> R)) (kept : nat -> R).
  Hypotheses (is_market : market n budget bids) (parts : forall t, 0 <= kept t <= 1).

  Lemma thinned_market : market n budget (thinned kept bids).
  Proof.
    intros j inside. split; [apply (proj1 (is_market j inside)) |]. intros b (t & <- & _)%in_map_iff.
    apply Rmult_le_pos; [apply parts | now apply (bid_nonneg is_market)].
  Qed.

  Lemma thinned_decomposable : binary n budget bids -> decomposable n (thinned kept bids).
  Proof.
    intros is_binary. exists (fun _ => 1). split; [intros; lra |]. intros b (t & <- & early%below)%in_map_iff.
    exists (kept t). split; [apply parts |]. intros j inside.
    destruct (proj2 (is_binary j inside) _ (bid_in bids t early)) as [-> | ->]; lra.
  Qed.

  Hypothesis internal : forall t j, (j < n)%nat -> only_bidder n (bid bids t) j = true -> kept t * bid bids t j = 0.

  Lemma thinning price j : prices price -> (j < n)%nat ->
    Rmin (budget j) (spent fgpg n budget (thinned kept bids) price j + external n bids j)
    <= spent fgpg n budget bids price j.
  Proof.
    intros valid. set (direct j t := if only_bidder n (bid bids t) j then bid bids t j else 0).
    assert (direct_nonneg : forall t j, (j < n)%nat -> 0 <= sum (seq 0 t) (direct j)).
    { intros. apply sum_nonneg. intros u _. unfold direct.
      destruct only_bidder; [now apply (bid_nonneg is_market) | lra]. }
    enough (ahead : forall t, (t <= length bids)%nat -> forall j, (j < n)%nat ->
      remaining fgpg n budget bids price t j
      <= plus_part (remaining fgpg n budget (thinned kept bids) price t j - sum (seq 0 t) (direct j))).
    { intros inside%(ahead _ (le_n _)). rewrite !spent_remaining, thinned_length.
      unfold external, arrivals, direct in *. piecewise. }
    clear j. refine (up_to _ _ _ _); [intros; cbn -[plus_part]; piecewise |]. intros t early IH j inside.
    assert (full := remaining_nonneg is_market valid t ltac:(lia)).
    assert (thin := remaining_nonneg thinned_market valid t ltac:(rewrite thinned_length; lia)).
    rewrite !remaining_next, !fgpg_step, sum_last, thinned_bid by now rewrite ?thinned_length.
    generalize (IH j inside) (direct_nonneg t j inside).
    set (offered := bid bids t j * room _ _ _ _ _). set (thin_offered := kept t * _ * room _ _ _ _ _).
    enough (0 <= direct j t /\ 0 <= offered /\ thin_offered + direct j t <= offered) by piecewise.
    assert (range := room_range n price _ _ valid full (bid_nonneg is_market t) j).
    unfold direct, offered, thin_offered.
    destruct (bid_nonneg is_market t j inside) as [positive | <-]; [| destruct only_bidder; lra].
    destruct only_bidder eqn:alone; [rewrite internal, room_alone by easy; lra |].
    destruct (parts t) as [[some | <-] at_most_one]; [| nra]. split; [lra | split; [nra |]].
    apply Rle_trans with (kept t * bid bids t j * room n price (remaining fgpg n budget bids price t) (bid bids t) j).
    - rewrite Rplus_0_r. apply Rmult_le_compat_l; [nra |]. apply room_thinner; [easy | apply (bid_nonneg is_market) |].
      intros k within. generalize (IH k within) (direct_nonneg t k within) (full k within) (thin k within). piecewise.
    - apply Rmult_le_compat_r; nra.
  Qed.

  Lemma thinned_revenue price : binary n budget bids -> prices price ->
    revenue fgpg n budget (thinned kept bids) price <= sum (arrivals bids) kept.
  Proof.
    intros is_binary valid. set (left := remaining fgpg n budget (thinned kept bids) price).
    unfold revenue. rewrite (sum_ext _ _ (fun j => sum (arrivals bids) (fun t => left t j - left (S t) j))).
    2: { intros j _. unfold arrivals.
    now rewrite (sum_telescope _ (fun t => left t j)), spent_remaining, thinned_length. }
    rewrite sum_swap. apply sum_le. intros t early%below.
    assert (solvent := remaining_nonneg thinned_market valid t ltac:(rewrite thinned_length; lia)).
    fold left in solvent.
    assert (fits := shares_at_most_one n price _ _ valid solvent (bid_nonneg thinned_market t)).
    apply Rle_trans with (kept t * sum (seq 0 n) (share n price (left t) (bid (thinned kept bids) t)));
      [| generalize (parts t); nra].
    rewrite <- sum_scale. apply sum_le. intros j inside%below. unfold left at 2.
    rewrite (remaining_pays thinned_market valid) by now rewrite ?thinned_length. fold left.
    destruct (share_range n price _ _ valid solvent (bid_nonneg thinned_market t) j inside) as [nonneg _].
    revert nonneg. generalize (share n price (left t) (bid (thinned kept bids) t) j) (parts t).
    rewrite thinned_bid by easy.
    destruct (proj2 (is_binary j inside) _ (bid_in bids t early)) as [-> | ->]; intros; nra.
  Qed.
End Thinning.
