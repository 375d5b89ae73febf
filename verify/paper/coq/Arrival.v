(* One arrival under fGPG. Its shares solve a fractional knapsack, whose value is lambda. *)
From Adwords Require Export Ranking.

Definition nonneg_row (n : nat) (r : nat -> R) : Prop := forall j, (j < n)%nat -> 0 <= r j.

Definition share n price (rest b : nat -> R) j : R := Rmin (rest j / b j) (room n price rest b j).

Definition worth n (price rest b : nat -> R) : R :=
  sum (seq 0 n) (fun j => b j * price j * share n price rest b j).

Lemma fgpg_step n price rest b j : fgpg n price rest b j = plus_part (rest j - b j * room n price rest b j).
Proof. reflexivity. Qed.

Section Arrival.
  Variables (n : nat) (price rest b : nat -> R).
  Hypotheses (valid : prices price) (rest_nonneg : nonneg_row n rest) (bids_nonneg : nonneg_row n b).
  Set Default Proof Using "All".

  Let reach k := rest k / b k.
  Let before j := sum (rivals n price b j) reach.
  Notation share := (share n price rest b).
  Notation room := (room n price rest b).
  Notation offer j := (b j * price j).

  Lemma reach_nonneg j : (j < n)%nat -> 0 <= reach j.
  Proof. intros. apply div_nonneg; auto. Qed.

  Lemma before_nonneg j : 0 <= before j.
  Proof. apply sum_nonneg. intros k []%in_rivals. now apply reach_nonneg. Qed.

  Lemma room_range j : 0 <= room j <= 1.
  Proof. generalize (before_nonneg j). change (room j) with (plus_part (1 - before j)). piecewise. Qed.

  Lemma share_range j : (j < n)%nat -> 0 <= share j <= reach j.
  Proof. intros inside%reach_nonneg. split; [apply Rmin_glb; [easy | apply room_range] | apply Rmin_l]. Qed.

  Lemma fgpg_pays j : (j < n)%nat -> fgpg n price rest b j = rest j - b j * share j.
  Proof.
    intros inside. unfold fgpg, Arrival.share. generalize (rest_nonneg j inside). intros solvent.
    destruct (bids_nonneg j inside) as [positive | <-]; [| piecewise].
    assert (b j * (rest j / b j) = rest j) by (field; lra). split_extrema; nra.
  Qed.

  Lemma unspent_iff j : (j < n)%nat -> 0 < b j -> 0 < fgpg n price rest b j <-> share j < reach j.
  Proof.
    intros inside positive. rewrite fgpg_pays by easy.
    assert (b j * reach j = rest j) by (unfold reach; field; lra). split; nra.
  Qed.

  (* A set that holds its members' rivals is served before all others. *)
  Lemma leaders_served (leads : nat -> bool) :
    (forall k j, outranks price b k j = true -> leads j = true -> leads k = true) ->
    sum (filter leads (seq 0 n)) share = Rmin 1 (sum (filter leads (seq 0 n)) reach).
  Proof.
    intros closed. set (leaders := filter leads (seq 0 n)).
    transitivity (Rmin 1 (sum leaders reach) - Rmin 1 0); [| piecewise].
    rewrite <- (ranked_telescope price b) by apply NoDup_filter, seq_NoDup.
    apply sum_ext. intros j [inside%below%reach_nonneg leader]%filter_In.
    replace (total_ahead price b leaders reach j) with (before j).
    - change (share j) with (Rmin (reach j) (plus_part (1 - before j))). piecewise.
    - unfold before, rivals, total_ahead, leaders. rewrite !sum_filter. apply sum_ext. intros k _.
      destruct (outranks price b k j) eqn:order; [now rewrite (closed k j) | now destruct (leads k)].
  Qed.

  Lemma shares_total : sum (seq 0 n) share = Rmin 1 (sum (seq 0 n) reach).
  Proof. generalize (leaders_served (fun _ => true)). rewrite !sum_filter. auto. Qed.

  Lemma shares_at_most_one : sum (seq 0 n) share <= 1.
  Proof. rewrite shares_total. apply Rmin_l. Qed.

  Lemma rivals_served i : sum (rivals n price b i) share = 1 - room i.
  Proof.
    unfold rivals. rewrite leaders_served by (intros k j; apply outranks_trans).
    change (Rmin 1 (before i) = 1 - plus_part (1 - before i)). piecewise.
  Qed.

  Lemma short_means_full j : (j < n)%nat -> share j < reach j -> sum (seq 0 n) share = 1.
  Proof.
    intros inside short.
    assert (gap : reach j - share j <= sum (seq 0 n) (fun k => reach k - share k)).
    { apply (term_le_sum _ (fun k => reach k - share k)); [| now apply below].
      intros k range%below%share_range. lra. }
    rewrite sum_minus in gap. generalize shares_total. piecewise.
  Qed.

  Lemma served_in_order k j : In k (rivals n price b j) -> 0 < share j -> share k = reach k.
  Proof.
    intros [inside order]%in_rivals.
    assert (nested : before k + reach k <= before j).
    { generalize (sum_single n k (reach k)). rewrite (proj2 (Nat.ltb_lt k n) inside). intros <-.
      unfold before, rivals. rewrite !sum_filter, <- sum_plus.
      apply sum_le. intros i nonneg%below%reach_nonneg.
      destruct (Nat.eqb_spec i k) as [-> | _]; [rewrite outranks_irrefl, order; lra |].
      destruct (outranks price b i k) eqn:higher; [| destruct (outranks price b i j); lra].
      rewrite (outranks_trans _ _ _ _ _ higher order). lra. }
    change (0 < Rmin (reach j) (plus_part (1 - before j)) ->
            Rmin (reach k) (plus_part (1 - before k)) = reach k).
    piecewise.
  Qed.

  Lemma offer_nonneg j : (j < n)%nat -> 0 <= offer j.
  Proof. intros inside%bids_nonneg. generalize (valid j). nra. Qed.

  (* The knapsack's dual price: the best offer among those who could pay for more, or 0. *)
  Lemma cutoff_exists : exists cutoff, 0 <= cutoff /\ cutoff * sum (seq 0 n) share = cutoff /\
    forall j, (j < n)%nat ->
      (share j < reach j -> offer j <= cutoff) /\ (0 < share j -> cutoff <= offer j).
  Proof.
    set (short := filter (fun j => if Rlt_dec (share j) (reach j) then true else false) (seq 0 n)).
    assert (in_short : forall j, In j short <-> (j < n)%nat /\ share j < reach j).
    { intros j. unfold short. rewrite filter_In, below. now destruct Rlt_dec. }
    destruct (list_eq_dec Nat.eq_dec short []) as [none | some].
    - exists 0. repeat split; try lra; [| intros; now apply offer_nonneg].
      intros. assert (impossible : In j short) by now apply in_short. now rewrite none in impossible.
    - destruct (least_exists short (fun j => - offer j) some) as (k & [inside wants]%in_short & best).
      exists (offer k). split; [now apply offer_nonneg |].
      split; [rewrite (short_means_full k) by easy; lra |]. intros j within. split.
      + intros. apply Ropp_le_cancel, best. now apply in_short.
      + intros served. apply Rnot_lt_le. intros lower.
        rewrite (served_in_order k j) in wants; [lra | | easy].
        rewrite in_rivals, outranks_iff. auto.
  Qed.

  Lemma knapsack_optimal y : (forall j, (j < n)%nat -> 0 <= y j <= reach j) -> sum (seq 0 n) y <= 1 ->
    sum (seq 0 n) (fun j => offer j * y j) <= worth n price rest b.
  Proof.
    intros feasible fits. destruct cutoff_exists as (cutoff & nonneg & full & sides).
    assert (exchange : sum (seq 0 n) (fun j => offer j * y j - cutoff * y j)
                    <= sum (seq 0 n) (fun j => offer j * share j - cutoff * share j)).
    { apply sum_le. intros j inside%below.
      destruct (sides j inside) as [wants served], (feasible j inside).
      destruct (Rtotal_order (y j) (share j)) as [less | [-> | more]].
      - assert (cutoff <= offer j) by lra. nra.
      - lra.
      - assert (offer j <= cutoff) by lra. nra. }
    rewrite !sum_minus, !sum_scale in exchange. unfold worth. nra.
  Qed.

  Lemma worth_nonneg : 0 <= worth n price rest b.
  Proof.
    apply sum_nonneg. intros j inside%below.
    apply Rmult_le_pos; [now apply offer_nonneg | now apply share_range].
  Qed.

  (* An advertiser who keeps some budget has been outbid on all that it did not get. *)
  Lemma worth_covers_unspent i : (i < n)%nat -> 0 < fgpg n price rest b i -> offer i <= worth n price rest b.
  Proof.
    intros inside unspent.
    destruct (bids_nonneg i inside) as [positive | <-]; [| generalize worth_nonneg; lra].
    apply unspent_iff in unspent; [| easy ..].
    destruct cutoff_exists as (cutoff & _ & full & sides).
    apply Rle_trans with cutoff; [now apply sides |].
    rewrite <- full, <- sum_scale. apply sum_le. intros j within%below.
    destruct (share_range j within) as [[served | <-] _]; [| lra].
    apply Rmult_le_compat_r; [lra | now apply sides].
  Qed.

  Lemma fgpg_shares : exists y : nat -> R,
    sum (seq 0 n) y <= 1 /\ forall j, (j < n)%nat ->
      0 <= y j /\ b j * y j <= rest j /\ fgpg n price rest b j = rest j - b j * y j /\
      (0 < b j -> 0 < fgpg n price rest b j ->
         sum (seq 0 n) y = 1 /\ forall k, (k < n)%nat -> outranks price b j k = true -> y k = 0).
  Proof.
    exists share. split; [apply shares_at_most_one |]. intros j inside.
    assert (solvent : 0 <= fgpg n price rest b j) by apply plus_part_nonneg.
    assert (pays := fgpg_pays j inside).
    split; [now apply share_range |]. split; [lra |]. split; [easy |].
    intros positive short%unspent_iff; [| easy ..]. split; [now apply (short_means_full j) |].
    intros k within order. destruct (share_range k within) as [[served |] _]; [| easy].
    rewrite (served_in_order j k) in short; [lra | now apply in_rivals | easy].
  Qed.
End Arrival.

Section LargerBudgets.
  Variables (n : nat) (price less more b : nat -> R).
  Hypotheses (valid : prices price) (less_nonneg : nonneg_row n less) (bids_nonneg : nonneg_row n b).
  Hypothesis larger : forall j, (j < n)%nat -> less j <= more j.

  Let reach_le j : (j < n)%nat -> less j / b j <= more j / b j.
  Proof. intros. apply Rmult_le_compat_r; auto using inv_nonneg. Qed.

  Lemma fgpg_monotone j : (j < n)%nat -> fgpg n price less b j <= fgpg n price more b j.
  Proof.
    intros inside.
    assert (crowded : room n price more b j <= room n price less b j).
    { apply Rle_max_compat_l, Rplus_le_compat_l, Ropp_le_contravar, sum_le.
      intros k []%in_rivals. auto. }
    apply Rle_max_compat_l. generalize (larger j inside) (bids_nonneg j inside). nra.
  Qed.

  Lemma worth_monotone : worth n price less b <= worth n price more b.
  Proof.
    apply knapsack_optimal; auto using shares_at_most_one.
    - intros j inside. generalize (larger j inside) (less_nonneg j inside). lra.
    - intros j inside.
      generalize (share_range n price less b valid less_nonneg bids_nonneg j inside) (reach_le j inside). lra.
  Qed.
End LargerBudgets.
