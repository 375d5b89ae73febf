(* Rounds that come in M equal parts: the bids get small, and an allocation's value stays. *)
From Adwords Require Export Runs.

Lemma bid_map (f : nat -> nat -> R) count t : (t < count)%nat -> bid (map f (seq 0 count)) t = f t.
Proof.
  intros early. unfold bid. rewrite (nth_indep _ _ (f O)) by now rewrite map_length, seq_length.
  now rewrite map_nth, seq_nth.
Qed.

Section Rounds.
  Variable round : nat -> nat -> R.

  Lemma in_parts_member K M b : In b (in_parts round K M) ->
    exists k, (k < K)%nat /\ b = fun j => round k j / INR M.
  Proof.
    intros (t & <- & early%below)%in_map_iff. exists (t / M)%nat. split; [| easy].
    apply Nat.div_lt_upper_bound; lia.
  Qed.

  Lemma in_parts_next (step : (nat -> R) -> (nat -> R) -> nat -> R) K M rest :
    fold_left step (in_parts round (S K) M) rest
    = Nat.iter M (fun r => step r (fun j => round K j / INR M)) (fold_left step (in_parts round K M) rest).
  Proof.
    unfold in_parts. rewrite Nat.mul_succ_l, seq_app, map_app, fold_left_app.
    generalize (fold_left step (map (fun t j => round (t / M) j / INR M) (seq 0 (K * M))) rest). intros start.
    enough (forall i, (i <= M)%nat ->
      fold_left step (map (fun t j => round (t / M) j / INR M) (seq (K * M) i)) start
      = Nat.iter i (fun r => step r (fun j => round K j / INR M)) start) by auto.
    apply up_to; [easy |]. intros i early IH. rewrite seq_S, map_app, fold_left_app, IH. simpl.
    now rewrite <- (Nat.div_unique (K * M + i) M K i) by lia.
  Qed.

  Lemma in_parts_cost K M j (share : nat -> R) : 0 < INR M ->
    sum (arrivals (in_parts round K M)) (fun t => bid (in_parts round K M) t j * share (t / M)%nat)
    = sum (seq 0 K) (fun k => round k j * share k).
  Proof.
    intros positive. unfold arrivals, in_parts. rewrite map_length, seq_length.
    erewrite sum_ext by (intros t early%below; now rewrite bid_map).
    rewrite (sum_blocks K M (fun k => round k j / INR M * share k)), <- sum_scale.
    apply sum_ext. intros. field. lra.
  Qed.

  Lemma in_parts_small gamma n budget K : 0 < gamma -> (forall j, 0 < budget j) -> (forall k j, 0 <= round k j) ->
    on_fine_grids (fun M => market n budget (in_parts round K M) /\ small_bids gamma n budget (in_parts round K M)).
  Proof.
    intros positive solvent nonneg. set (ratio k j := round k j / budget j).
    assert (ratios : forall k j, 0 <= ratio k j) by (intros; apply div_nonneg; auto with real).
    apply (on_fine_grids_weaken _ _ (eventually_small (sum (seq 0 K) (fun k => sum (seq 0 n) (ratio k))) _ positive)).
    intros M [some small]. split.
    - intros j _. split; [auto with real |]. intros b (k & _ & ->)%in_parts_member. apply div_nonneg; auto with real.
    - split; [lra |]. intros j b inside%below (k & early%below & ->)%in_parts_member.
      replace (round k j / INR M) with (ratio k j / INR M * budget j)
        by (generalize (solvent j); intros; unfold ratio; field; lra).
      apply Rmult_le_compat_r; [auto with real |]. eapply Rle_trans; [| apply small].
      apply Rmult_le_compat_r; [apply inv_nonneg; lra |].
      apply Rle_trans with (sum (seq 0 n) (ratio k)); [now apply term_le_sum |].
      apply (term_le_sum _ (fun k => sum (seq 0 n) (ratio k))); auto using sum_nonneg.
  Qed.
End Rounds.
