(* The graded family. The classes bid 1, rho, rho^2, ..., and the big advertiser bids about 1/q times the
   offer that it faces. At the price p = q/rho^s it runs s steps ahead, and wins the share 1 - q/p. *)
From Adwords Require Export Limit.

Definition chance_above (mu : list (R * R)) (x : R) : R := expect mu (fun p => if Rle_dec x p then 1 else 0).

Lemma chance_range mu x : law mu -> 0 <= chance_above mu x <= 1.
Proof.
  intros is_law. rewrite <- (expect_const mu is_law 0), <- (expect_const mu is_law 1).
  split; apply expect_le; auto; intros; destruct Rle_dec; lra.
Qed.

Lemma sum_reversed r f : sum (seq 0 (S r)) (fun c => f (r - c)%nat) = sum (seq 0 (S r)) f.
Proof.
  induction r as [| r IH]; [easy |]. rewrite (sum_last (S r) f), <- IH.
  change (S (S r)) with (1 + S r)%nat. rewrite sum_split. cbn [sum seq fold_right Nat.add Nat.sub]. lra.
Qed.

Lemma power_below rho bound : 0 < rho < 1 -> 0 < bound -> exists k, rho ^ k <= bound.
Proof.
  intros range positive. destruct (pow_lt_1_zero rho) with (y := bound) as (k & small);
    [rewrite Rabs_pos_eq; lra | easy |].
  exists k. generalize (small k (le_n _)) (Rle_abs (rho ^ k)). lra.
Qed.

Section Graded.
  Variables (rho q e : R) (D : nat) (nu mu : list (R * R)).
  Hypotheses (ratio : 0 < rho < 1) (level : 0 < q) (reference : law nu).

  Let T k := chance_above nu (rho ^ k).
  Definition graded : family :=
    {| classes := D; class_bid := pow rho; steps := D; duration := T; big_bid k := rho / q * rho ^ k |}.
  Definition mass : R := (1 - rho) * sum (seq 0 D) (fun k => rho ^ k * T k).

  Let power k : 0 < rho ^ k <= 1.
  Proof. induction k; simpl; nra. Qed.
  Let first_bid : 0 < rho / q := Rdiv_lt_0_compat _ _ (proj1 ratio) level.
  Let T_range k : 0 <= T k <= 1 := chance_range nu _ reference.

  Let geometric count : (1 - rho) * sum (seq 0 count) (pow rho) = 1 - rho ^ count.
  Proof. induction count; [| rewrite sum_last]; simpl; lra. Qed.

  Lemma graded_falling : falling graded.
  Proof.
    intros k. simpl. generalize (power k) (T_range k). intros. assert (0 < rho / q * rho ^ k) by nra.
    repeat split; nra.
  Qed.

  Lemma graded_totals : (1 - rho) * small_total graded = 1 - rho ^ D /\ (1 - rho) * big_total graded = rho / q * mass.
  Proof.
    split; [apply geometric |]. unfold big_total, mass. rewrite <- !sum_scale. apply sum_ext. intros. simpl. lra.
  Qed.

  Lemma mass_large : 0 <= mass /\ rho * expect nu (fun p => p) + - rho ^ D <= mass.
  Proof.
    split. { apply Rmult_le_pos; [lra |]. apply sum_nonneg. intros k _. generalize (power k) (T_range k). nra. }
    unfold mass, T, chance_above. erewrite sum_ext by (intros; symmetry; apply expect_scale).
    rewrite <- expect_sum, <- !expect_scale, <- (expect_const nu reference (- _)), <- expect_plus.
    apply expect_le; [easy |]. intros p range.
    enough (both : forall count,
      let part := (1 - rho) * sum (seq 0 count) (fun k => rho ^ k * if Rle_dec (rho ^ k) p then 1 else 0) in
      0 <= part /\ rho * p + - rho ^ count <= part) by apply both.
    cbv zeta. induction count as [| count IH]; [simpl; nra |].
    rewrite sum_last. generalize (power count). simpl. destruct Rle_dec; intros; split; nra.
  Qed.

  Hypotheses (is_law : law mu) (tolerance : 0 <= e) (close : forall x, chance_above nu x <= chance_above mu x + e).

  Section Price.
    Variables (p : R) (s : nat).
    Hypothesis behind : rho / q * rho ^ s * p <= 1.

    Let delayed k := if Nat.ltb k s then 0 else T (k - s).
    Let ahead r := sum (seq 0 D) (fun c =>
      expect mu (fun p' => if Rle_dec (rho / q * rho ^ r * p) (rho ^ c * p') then 1 else 0)).
    Let won k := sum (seq 0 k) (fun r => T r - delayed r).

    Let delayed_range k : 0 <= delayed k <= T k.
    Proof.
      unfold delayed. destruct (Nat.ltb_spec k s); [generalize (T_range k); lra |]. split; [apply T_range |].
      apply expect_le; [easy |]. intros p' _. replace (rho ^ k) with (rho ^ (k - s + s)) by (f_equal; lia).
      rewrite pow_add. generalize (power (k - s)) (power s). do 2 destruct Rle_dec; nra.
    Qed.

    Let ahead_large r : (r < D)%nat -> sum (seq 0 (S r)) delayed <= ahead r + INR D * e.
    Proof.
      intros early. unfold ahead. rewrite <- (seq_length D 0) at 2. rewrite <- sum_const, <- sum_plus, <- sum_reversed.
      set (term c := _ + e). assert (nonneg : forall c, 0 <= term c).
      { intros c. apply Rplus_le_le_0_compat; [| easy]. rewrite <- (expect_const mu is_law 0) at 1.
        apply expect_le; [easy |]. intros. destruct Rle_dec; lra. }
      replace D with (S r + (D - S r))%nat by lia. rewrite sum_split, <- (Rplus_0_r (sum _ _)) at 1.
      apply Rplus_le_compat; [| now apply sum_nonneg]. apply sum_le. intros c within%below.
      unfold delayed. destruct (Nat.ltb_spec (r - c) s); [easy |].
      eapply Rle_trans; [apply close |]. apply Rplus_le_compat_r, expect_le; [easy |]. intros p' _.
      replace (rho ^ r) with (rho ^ (c + (r - c - s) + s)) by (f_equal; lia). rewrite !pow_add.
      generalize (power c) (power (r - c - s)). intros.
      assert (0 < rho ^ c * rho ^ (r - c - s)) by nra. do 2 destruct Rle_dec; nra.
    Qed.

    Let lead_small : forall k, (k <= D)%nat -> lead graded ahead k <= won k + INR D * e.
    Proof.
      apply up_to; [generalize (pos_INR D); unfold won; simpl; nra |]. intros k early IH. cbn [lead]. apply Rmax_lub.
      - unfold won in *. rewrite sum_last. generalize (delayed_range k). lra.
      - unfold won. rewrite sum_minus. generalize (ahead_large k early). cbn [duration graded]. lra.
    Qed.

    Let by_parts : big_revenue graded mu p
      <= rho / q * (sum (seq 0 D) (fun k => rho ^ k * (T k - delayed k)) + INR D * e).
    Proof.
      enough (so_far : forall k, (k <= D)%nat ->
        sum (seq 0 k) (fun r => rho ^ r * (lead graded ahead (S r) - lead graded ahead r))
        <= sum (seq 0 k) (fun r => rho ^ r * (T r - delayed r)) + INR D * e
           + rho ^ k * (lead graded ahead k - won k - INR D * e)).
      { unfold big_revenue. cbn [big_bid steps graded]. erewrite sum_ext by (intros; apply Rmult_assoc).
        rewrite sum_scale. apply Rmult_le_compat_l; [lra |]. eapply Rle_trans; [now apply so_far |].
        generalize (lead_small D (le_n _)) (power D). nra. }
      apply up_to; [unfold won; simpl; lra |]. intros k early IH. generalize (lead_small (S k) early) (power k).
      unfold won in *. rewrite !sum_last. cbn [pow]. intros.
      assert (0 <= (1 - rho) * rho ^ k) by nra. nra.
    Qed.

    Lemma graded_at_delay : (1 - rho) * big_revenue graded mu p
      <= rho / q * ((1 - rho ^ s) * mass + rho ^ D + INR D * e).
    Proof.
      set (lost k := rho ^ k * delayed k).
      assert (shifted : (1 - rho) * sum (seq 0 (D + s)) lost = rho ^ s * mass).
      { rewrite Nat.add_comm, sum_split, sum_zero, Rplus_0_l; unfold mass, lost, delayed.
        - rewrite <- !sum_scale. apply sum_ext. intros k _. rewrite (proj2 (Nat.ltb_ge (s + k) s)), pow_add by lia.
          replace (s + k - s)%nat with k by lia. lra.
        - intros k ->%below%Nat.ltb_lt. lra. }
      assert (rest : sum (seq 0 s) (fun k => lost (D + k)%nat) <= rho ^ D * sum (seq 0 s) (pow rho)).
      { rewrite <- sum_scale. apply sum_le. intros k _. rewrite <- pow_add. unfold lost.
        generalize (power (D + k)) (delayed_range (D + k)) (T_range (D + k)). nra. }
      assert ((1 - rho) * sum (seq 0 s) (fun k => lost (D + k)%nat) <= rho ^ D).
      { apply Rle_trans with (rho ^ D * ((1 - rho) * sum (seq 0 s) (pow rho))); [nra |].
        rewrite geometric. generalize (power D) (power s). nra. }
      rewrite sum_split in shifted. eapply Rle_trans; [apply Rmult_le_compat_l, by_parts; lra |].
      rewrite Rmult_comm, Rmult_assoc. apply Rmult_le_compat_l; [lra |].
      erewrite sum_ext by (intros; apply Rmult_minus_distr_l). rewrite sum_minus. fold lost.
      assert (0 <= INR D * e) by (generalize (pos_INR D); nra). unfold mass in *. nra.
    Qed.
  End Price.

  Lemma graded_revenue : (1 - rho) * expect mu (big_revenue graded mu)
    <= rho / q * (mass * expect mu (fun p => plus_part (1 - q / p)) + (rho ^ D + INR D * e)).
  Proof.
    rewrite <- (expect_const mu is_law (rho ^ D + _)), <- (expect_scale mu mass), <- expect_plus, <- !expect_scale.
    apply expect_le; [easy |]. intros p range.
    assert (exists s, rho ^ S s <= q / p /\ 1 - rho ^ s <= plus_part (1 - q / p)) as (s & enough_delay & least).
    { destruct (power_below rho (q / p) ratio) as (k & small); [apply Rdiv_lt_0_compat; lra |].
      induction k as [| k IH]; [exists O; simpl in *; piecewise |].
      destruct (Rle_dec (rho ^ k) (q / p)); [auto | exists k; piecewise]. }
    eapply Rle_trans; [apply (graded_at_delay p s) |].
    - replace (rho / q * rho ^ s * p) with (rho ^ S s / (q / p)) by (simpl; field; lra).
      assert (0 < q / p) by (apply Rdiv_lt_0_compat; lra).
      assert (rho ^ S s / (q / p) * (q / p) = rho ^ S s) by (field; lra). nra.
    - apply Rmult_le_compat_l; [lra |]. generalize (proj1 mass_large). nra.
  Qed.
End Graded.

Lemma held_to_weaken ratio (these those : (list (R * R) -> Prop) -> Prop) :
  held_to ratio these -> (forall P, these P -> those P) -> held_to ratio those.
Proof.
  intros held implies gamma (n & budget & bids & x & ? & ? & ? & ? & ?)%held. exists n, budget, bids, x. auto 6.
Qed.

(* The market that is built for the law nu is also hard under every law close to nu. *)
Lemma graded_hard q m u ratio : 0 < q -> m <= 1 -> 0 <= u < ratio -> ratio <= 1 -> q * (1 - ratio) < m * (ratio - u) ->
  exists e, 0 < e /\ forall nu, law nu -> m <= expect nu (fun p => p) ->
    held_to ratio (fun P => forall mu, law mu -> (forall x, chance_above nu x <= chance_above mu x + e) ->
      expect mu (fun p => plus_part (1 - q / p)) <= u -> P mu).
Proof.
  intros level at_most_one share proper margin. set (slack := (m * (ratio - u) - q * (1 - ratio)) / 8).
  assert (0 <= q * (1 - ratio)) by nra. assert (0 < m) by nra.
  assert (slack_range : 0 < slack <= / 8) by (unfold slack; nra).
  set (rho := 1 - slack). assert (rho_range : 0 < rho < 1) by (unfold rho; lra).
  destruct (power_below rho slack) as (D & deep); [easy .. |]. assert (0 < rho ^ D) by now apply pow_lt.
  destruct (eventually_small (INR D) slack) as (r & fine); [easy |].
  destruct (fine r (le_n _)) as [large%Rinv_0_lt_compat precise]. exists (/ INR r). split; [easy |].
  intros nu reference mean_price gamma positive. set (F := graded rho q D nu).
  destruct (family_limit F gamma (slack / q)) as (n & members);
    [now apply graded_falling | easy | now apply Rdiv_lt_0_compat |].
  destruct (members n (le_n _)) as (M & member).
  destruct (member M (le_n _)) as (is_market & small & (x & shares & optimum) & _ & near).
  destruct (graded_totals rho q D nu) as [smalls big], (mass_large rho D nu rho_range reference) as [nonneg heavy].
  fold F in smalls, big. set (w := mass rho D nu) in *. assert (0 < rho / q) by now apply Rdiv_lt_0_compat.
  do 4 eexists. do 3 (split; [eassumption |]). rewrite optimum. split.
  { assert (0 <= rho / q * w) by nra. nra. }
  intros mu is_law close wins. specialize (near mu is_law). apply (Rle_trans _ _ _ (Rle_abs _)) in near.
  assert (paid := graded_revenue rho q (/ INR r) D nu mu rho_range level reference is_law ltac:(lra) close).
  fold F w in paid. apply Rle_trans with (small_total F + expect mu (big_revenue F mu) + slack / q); [lra |].
  assert (earned : q * ((1 - rho) * expect mu (big_revenue F mu)) <= rho * (w * u + 2 * slack)).
  { eapply Rle_trans; [apply Rmult_le_compat_l, paid; lra |].
    replace (q * (rho / q * _)) with
      (rho * (w * expect mu (fun p => plus_part (1 - q / p)) + (rho ^ D + INR D / INR r)))
      by (unfold Rdiv; generalize (/ INR r); intros; field; lra).
    apply Rmult_le_compat_l; nra. }
  assert (m - 3 * slack <= rho * w).
  { assert (m - 2 * slack <= w) by (unfold rho in heavy at 1; nra). unfold rho. nra. }
  apply Rmult_le_reg_l with (q * (1 - rho)); [nra |].
  replace (q * (1 - rho) * (ratio * _)) with
    (ratio * (q * ((1 - rho) * small_total F) + q * ((1 - rho) * big_total F))) by ring.
  replace (q * (1 - rho) * _) with
    (q * ((1 - rho) * small_total F) + q * ((1 - rho) * expect mu (big_revenue F mu)) + (1 - rho) * slack)
    by (field; lra).
  rewrite smalls, big. replace (q * (rho / q * w)) with (rho * w) by (field; lra).
  assert ((m - 3 * slack) * (ratio - u) <= rho * w * (ratio - u)) by nra.
  assert (8 * slack = m * (ratio - u) - q * (1 - ratio)) by (unfold slack; lra). nra.
Qed.

Lemma graded_bound mu q ratio : law mu -> 0 < q -> ratio <= 1 ->
  let m := expect mu (fun p => p) in
  q + m * expect mu (fun p => plus_part (1 - q / p)) < ratio * (q + m) -> held_to ratio (under mu).
Proof.
  intros is_law level proper m. set (u := expect mu _). intros margin.
  assert (0 <= u /\ 0 <= m <= 1) as (? & ? & ?).
  { repeat split; [rewrite <- (expect_const mu is_law 0) .. | rewrite <- (expect_const mu is_law 1)];
      apply expect_le; auto using plus_part_nonneg; intros; lra. }
  assert (0 <= q * (1 - ratio)) by nra.
  destruct (graded_hard q m u ratio) as (e & positive & hard); [easy | easy | split; nra | easy | lra |].
  apply (held_to_weaken _ _ _ (hard mu is_law (Rle_refl _))). intros P holds.
  apply holds; [easy | intros; lra | apply Rle_refl].
Qed.
