(* The limit lemma: on large members of a family, GPG's mean revenue is near a formula, under every law. *)
From Adwords Require Export Deviation Family.

Section Member.
  Variables (F : family) (n M : nat) (mu : list (R * R)) (d : R).
  Hypotheses (is_falling : falling F) (some : 0 < INR n) (parts : 0 < INR M) (is_law : law mu) (positive : 0 < d).
  Notation N := (classes F * n)%nat.
  Notation K := (steps F).

  Let weight := 2 * sum (seq 0 K) (big_bid F).
  Let spread := d + / d * (INR (classes F) / INR n).
  Let waste := INR N * (sum (seq 0 K) (duration F) / INR M).
  Let ahead p r := sum (seq 0 (classes F)) (fun c =>
    expect mu (fun p' => if Rle_dec (big_bid F r * p) (class_bid F c * p') then 1 else 0)).
  Let gap p r price :=
    Rabs (time_ahead N (fun j => class_bid F (j / n)) (update price N p) (/ INR n) (big_bid F r) - ahead p r).

  Let mean_gap p r : mean mu N (gap p r) <= spread.
  Proof.
    set (g c p' := / INR n * if Rle_dec (big_bid F r * p) (class_bid F c * p') then 1 else 0).
    unfold spread. replace (INR (classes F) / INR n) with (INR N * (/ INR n * / INR n))
      by (rewrite mult_INR; field; lra).
    eapply Rle_trans; [| apply (mean_deviation mu is_law (fun j => g (j / n)%nat)); [easy |]].
    - right. apply mean_ext. intros price. unfold gap. do 2 f_equal.
      + apply sum_ext. intros j inside%below. rewrite update_same, update_other by lia. unfold g. destruct Rle_dec; lra.
      + rewrite (sum_blocks _ n (fun c => expect mu (g c))), <- sum_scale. apply sum_ext. intros c _.
        unfold g. rewrite expect_scale. field. lra.
    - intros j p'. generalize (Rinv_0_lt_compat _ some). unfold g. destruct Rle_dec; lra.
  Qed.

  Lemma member_near_limit sign : sign = 1 \/ sign = -1 ->
    sign * mean mu (S N) (revenue gpg (S N) (family_budget F n) (family_bids F n M))
    <= sign * (small_total F + expect mu (big_revenue F mu)) + weight * (INR K * spread + waste).
  Proof.
    intros signs. assert (0 <= weight).
    { apply Rmult_le_pos; [lra |]. apply sum_nonneg. intros k _. generalize (is_falling k). lra. }
    apply Rle_trans with (expect mu (fun p =>
      sign * big_revenue F mu p + (sign * small_total F + weight * (INR K * spread + waste)))).
    2: { rewrite expect_plus, expect_scale, expect_const by easy.
    change (fun p => big_revenue F mu p) with (big_revenue F mu). lra. }
    rewrite <- mean_scale. apply expect_le; [easy |]. intros p range.
    apply Rle_trans with (mean mu N (fun price =>
      weight * sum (seq 0 K) (fun r => gap p r price) +
        (sign * (big_revenue F mu p + small_total F) + weight * waste))).
    - apply mean_le; [easy |]. intros price valid%(fun valid => prices_update price N p valid range).
      unshelve epose proof (family_revenue F n M is_falling some parts _ (ahead p)
        (sum (seq 0 K) (fun r => gap p r price)) valid _ _) as near.
      + apply sum_nonneg. intros. apply Rabs_pos.
      + intros k early%below. apply (term_le_sum _ (fun r => gap p r price)); [intros; apply Rabs_pos | easy].
      + unfold big_revenue, weight. fold waste in near. unfold ahead in near. destruct signs as [-> | ->]; lra.
    - rewrite mean_plus, mean_const, mean_scale, mean_sum by easy.
      assert (total := sum_le (seq 0 K) _ (fun _ => spread) (fun r _ => mean_gap p r)).
      rewrite sum_const, seq_length in total. unfold gap in *. nra.
  Qed.
End Member.

Lemma family_limit F gamma epsilon : falling F -> 0 < gamma -> 0 < epsilon ->
  on_fine_grids (fun n => on_fine_grids (fun M =>
    let size := S (classes F * n) in let budget := family_budget F n in let bids := family_bids F n M in
    market size budget bids /\ small_bids gamma size budget bids /\
    (exists x, allocation size x /\ value size budget bids x = small_total F + big_total F) /\
    (forall x, allocation size x -> value size budget bids x <= small_total F + big_total F) /\
    forall mu, law mu ->
      Rabs (mean mu size (revenue gpg size budget bids) - (small_total F + expect mu (big_revenue F mu))) <= epsilon)).
Proof.
  intros is_falling positive small. assert (third : 0 < epsilon / 3) by lra.
  set (weight := 2 * sum (seq 0 (steps F)) (big_bid F)).
  destruct (eventually_small (weight * INR (steps F)) _ third) as (r & sharp).
  destruct (sharp r (le_n _)) as [large first].
  apply (on_fine_grids_weaken _ _ (eventually_small (weight * INR (steps F) * INR r * INR (classes F)) _ third)).
  intros n [some second]. assert (one : 0 < INR 1) by (simpl; lra).
  eapply on_fine_grids_weaken.
  { apply on_fine_grids_both.
    - apply (eventually_small (weight * INR (classes F * n) * sum (seq 0 (steps F)) (duration F)) _ third).
    - apply (in_parts_small (family_round F n) gamma (S (classes F * n)) (family_budget F n)
        (steps F + classes F * n) positive).
      + now apply (family_budget_positive F n 1).
      + now apply (family_round_nonneg F n 1). }
  intros M ([parts last] & is_market & is_small). cbv zeta. do 2 (split; [easy |]).
  split; [now apply family_value_reached |]. split; [intros; now apply family_value_at_most |].
  intros mu is_law.
  assert (near := member_near_limit F n M mu (/ INR r) is_falling some parts is_law (Rinv_0_lt_compat _ large)).
  rewrite Rinv_inv in near. fold weight in near. apply Rabs_le. generalize (near 1) (near (-1)). lra.
Qed.
