(* Small advertisers 0, ..., N - 1 against a big one, N. Time is measured in the size of arrivals.
   The big one wins only when all who outbid it are spent, and no one else ever wins. *)
From Adwords Require Export Winners.

Section Contest.
  Variables (N : nat) (c price : nat -> R) (capacity largest : R).
  Hypotheses (valid : prices price) (bids_positive : forall j, 0 < c j).
  Hypotheses (capacity_positive : 0 < capacity) (largest_nonneg : 0 <= largest).
  Set Default Proof Using "All".

  Definition contest_bids (size w : R) (j : nat) : R := size * (if Nat.ltb j N then c j else w).
  Definition time_ahead (w : R) : R :=
    sum (seq 0 N) (fun j => if Rle_dec (w * price N) (c j * price j) then capacity else 0).

  Let used (rest : nat -> R) j := capacity - rest j / c j.
  (* The last arrival of a small advertiser, of at most the largest size, may be partly wasted. *)
  Let occupied (rest : nat -> R) j := used rest j + if Rle_dec (rest j) 0 then largest else 0.

  (* At time t, the big advertiser has won for the time [won], and bids w. *)
  Definition standing (rest : nat -> R) (t won w : R) : Prop :=
    (forall j, (j < N)%nat ->
       0 <= rest j <= c j * capacity /\ (rest j = c j * capacity \/ w * price N <= c j * price j)) /\
    won + sum (seq 0 N) (used rest) <= t <= won + sum (seq 0 N) (occupied rest).

  Let used_range rest j : 0 <= rest j <= c j * capacity ->
    0 <= used rest j <= capacity /\ c j * used rest j = c j * capacity - rest j.
  Proof.
    intros range. generalize (bids_positive j). intros positive.
    assert (c j * used rest j = c j * capacity - rest j) by (unfold used; field; lra). nra.
  Qed.

  Lemma standing_start rest w : (forall j, (j < N)%nat -> rest j = c j * capacity) -> standing rest 0 0 w.
  Proof.
    intros full. assert (fresh : forall j, (j < N)%nat -> 0 < rest j /\ used rest j = 0).
    { intros j same%full. generalize (bids_positive j) (used_range rest j). intros. split; nra. }
    split; [intros j inside; generalize (full j inside) (fresh j inside); lra |].
    rewrite !sum_zero; [lra | |]; intros j []%below%fresh; unfold occupied; [destruct Rle_dec |]; lra.
  Qed.

  Lemma standing_lower_bid rest t won w w' : w' <= w -> standing rest t won w -> standing rest t won w'.
  Proof.
    intros lower [each total]. split; [| easy]. intros j [range cases]%each.
    assert (w' * price N <= w * price N) by (generalize (valid N); nra). lra.
  Qed.

  Lemma standing_won rest t won w : standing rest t won w -> t - time_ahead w - INR N * largest <= won.
  Proof.
    intros [each total].
    enough (sum (seq 0 N) (occupied rest) <= time_ahead w + sum (seq 0 N) (fun _ => largest)) as bound
      by (rewrite sum_const, seq_length in bound; lra).
    unfold time_ahead. rewrite <- sum_plus. apply sum_le. intros j [[? ?]%used_range cases]%below%each.
    generalize (bids_positive j). unfold occupied. do 2 destruct Rle_dec; intros; try lra; nra.
  Qed.

  Let standing_ext rest rest' t won w : (forall j, (j < N)%nat -> rest' j = rest j) ->
    standing rest t won w -> standing rest' t won w.
  Proof.
    intros same [each total]. split; [intros j inside; rewrite same; auto |].
    rewrite (sum_ext _ _ (used rest)), (sum_ext _ (occupied rest') (occupied rest)); [easy | |];
      intros j inside%below; unfold occupied, used; now rewrite same.
  Qed.

  Let big_wins rest t won w size : 0 < size -> standing rest t won w ->
    is_winner (S N) price rest (contest_bids size w) N = true ->
    won <= t - time_ahead w.
  Proof.
    intros positive [each total] [_ best]%winner_iff.
    enough (time_ahead w <= sum (seq 0 N) (used rest)) by lra.
    apply sum_le. intros j inside%below. destruct (each j inside) as [range _], (used_range rest j range).
    destruct Rle_dec as [higher |]; [| lra].
    enough (~ 0 < rest j) by (generalize (bids_positive j); nra).
    apply best; [lia |]. apply outranks_iff. unfold contest_bids.
    rewrite Nat.ltb_irrefl, (proj2 (Nat.ltb_lt j N) inside). destruct higher; [left | right; split]; easy || nra.
  Qed.

  Let small_wins rest t won w size i : 0 < size <= largest -> standing rest t won w -> 0 < rest N -> (i < N)%nat ->
    is_winner (S N) price rest (contest_bids size w) i = true ->
    standing (update rest i (plus_part (rest i - size * c i))) (t + size) won w.
  Proof.
    intros sized [each total] big_active inside [active best]%winner_iff.
    assert (positive := bids_positive i). set (paid := plus_part _). split.
    - intros j within. unfold update. destruct (Nat.eqb_spec j i) as [-> |]; [| auto].
      destruct (each i inside) as [range _]. split; [unfold paid; split_extrema; nra | right].
      apply Rnot_lt_le. intros lower. apply (best N); [lia | | easy]. apply outranks_iff. left.
      unfold contest_bids. rewrite Nat.ltb_irrefl, (proj2 (Nat.ltb_lt i N) inside). nra.
    - rewrite (sum_ext _ _ (update (used rest) i (used (fun _ => paid) i))),
              (sum_ext _ (occupied (update _ _ _)) (update (occupied rest) i (occupied (fun _ => paid) i))),
              !sum_update by (easy || (intros j _; unfold occupied, used, update;
                now destruct (Nat.eqb_spec j i) as [-> |])).
      assert (c i * (used (fun _ => paid) i - used rest i) = rest i - paid) by (unfold used; field; lra).
      enough (used (fun _ => paid) i - used rest i <= size <= occupied (fun _ => paid) i - occupied rest i) by lra.
      unfold occupied. assert (paid = 0 /\ rest i <= size * c i \/ 0 < paid /\ paid = rest i - size * c i)
        as [[] | []] by (unfold paid; piecewise); do 2 destruct Rle_dec; try lra; split; nra.
  Qed.

  Lemma contest_arrival rest t won w size : 0 <= size <= largest -> 0 < w -> size * w < rest N ->
    standing rest t won w ->
    let after := gpg (S N) price rest (contest_bids size w) in
    exists more, 0 <= more <= size /\ after N = rest N - w * more /\ standing after (t + size) (won + more) w /\
      (more = 0 \/ won + more <= t + size - time_ahead w).
  Proof.
    intros sized positive rich stands after. assert (big_active : 0 < rest N) by nra.
    assert (pays : forall j, (j < S N)%nat -> 0 <= rest j /\ after j =
      if is_winner (S N) price rest (contest_bids size w) j then plus_part
        (rest j - contest_bids size w j) else rest j).
    { intros j inside. assert (0 <= rest j).
      { destruct (Nat.eq_dec j N) as [-> |]; [lra | apply stands; lia]. }
      split; [easy |]. apply gpg_pays; [easy |]. generalize (bids_positive j). unfold contest_bids.
      destruct Nat.ltb; nra. }
    destruct (Req_dec size 0) as [empty | some].
    { assert (same : forall j, (j < S N)%nat -> after j = rest j).
      { intros j [nonneg ->]%pays. destruct is_winner; [| easy]. unfold contest_bids. rewrite empty. piecewise. }
      exists 0. rewrite same, empty, !Rplus_0_r by lia. repeat (split; [lra |]).
      split; [| now left]. apply (standing_ext rest); [intros; apply same; lia | easy]. }
    destruct (winner_exists (S N) price rest (contest_bids size w) N) as (i & inside & wins); [lia | easy |].
    assert (changed : forall j, (j < S N)%nat ->
      after j = update rest i (plus_part (rest i - contest_bids size w i)) j).
    { intros j within. rewrite (proj2 (pays j within)). unfold update.
      destruct (Nat.eqb_spec j i) as [-> | other]; [now rewrite wins |].
      destruct (is_winner _ _ _ _ j) eqn:also; [| easy]. destruct other. eapply winner_unique; eauto. }
    unfold contest_bids in changed. rewrite (changed N) by lia. destruct (Nat.ltb_spec i N) as [small | big].
    - exists 0. rewrite update_other, Rplus_0_r by lia. repeat (split; [lra |]). split; [| now left].
      eapply standing_ext; [intros; apply changed; lia | apply small_wins; easy || lra].
    - assert (i = N) as -> by lia. exists size. rewrite update_same. repeat (split; [piecewise |]). split.
      + apply (standing_ext rest); [intros; rewrite changed, update_other; easy || lia |].
        destruct stands. split; [easy | lra].
      + right. generalize (big_wins rest t won w size ltac:(lra) stands wins). lra.
  Qed.

  Lemma contest_step rest t won w size count : 0 <= size <= largest -> 0 < w -> INR count * size * w < rest N ->
    standing rest t won w ->
    let after := Nat.iter count (fun r => gpg (S N) price r (contest_bids size w)) rest in
    exists more, 0 <= more <= INR count * size /\ after N = rest N - w * more /\
      standing after (t + INR count * size) (won + more) w /\
      (more = 0 \/ won + more <= t + INR count * size - time_ahead w).
  Proof.
    intros sized positive rich stands. induction count as [| count IH].
    - exists 0. simpl. rewrite Rmult_0_l, !Rplus_0_r. repeat (split; [lra |]). auto.
    - rewrite S_INR in *. destruct IH as (before & range & paid & still & bound); [nra |].
      edestruct contest_arrival as (now & range' & paid' & again & bound');
        [exact sized | exact positive | | exact still |].
      { rewrite paid. nra. }
      exists (before + now). split; [lra |]. split; [simpl; rewrite paid', paid; lra |]. split; [| lra].
      rewrite Rmult_plus_distr_r, Rmult_1_l, <- !Rplus_assoc. exact again.
  Qed.
End Contest.
