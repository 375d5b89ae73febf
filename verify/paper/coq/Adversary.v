(* Theorem 1. First all advertisers bid, and none runs out. The one that the algorithm chose least
   turns out to have the large budget, and then only the others bid. *)
From Adwords Require Import Rounding.

Definition whole (x : R) : Prop := exists k, x = INR k.
Definition one_if (condition : bool) : R := if condition then 1 else 0.

Lemma whole_plus x y : whole x -> whole y -> whole (x + y).
Proof. intros (a & ->) (b & ->). exists (a + b)%nat. now rewrite plus_INR. Qed.

Lemma whole_nonneg x : whole x -> 0 <= x.
Proof. intros (k & ->). apply pos_INR. Qed.

Lemma whole_count {A} (l : list A) test : whole (sum l (fun a => one_if (test a))).
Proof.
  induction l as [| a l IH]; [now exists O |].
  apply whole_plus; [| easy]. destruct (test a); [now exists 1%nat | now exists O].
Qed.

Lemma play_bounds choose j bids : forall seen rest, 0 <= rest j ->
  0 <= play choose seen rest bids j /\
  ((forall b, In b bids -> b j = 0) -> play choose seen rest bids j = rest j).
Proof.
  induction bids as [| b bids IH]; intros seen rest solvent; [easy |]. cbn [play].
  edestruct IH as [nonneg idle]; [| split; [exact nonneg |]].
  - cbv beta. destruct Nat.eqb; piecewise.
  - intros silent. rewrite idle, (silent b) by auto with datatypes. destruct Nat.eqb; piecewise.
Qed.

Section FirstPhase.
  Variable choose : list ((nat -> R) * (nat -> bool)) -> nat.

  Definition all_bid : nat -> R := fun _ => 1.
  Definition history (t : nat) := repeat (all_bid, fun _ : nat => true) t.
  Definition wins (start count j : nat) : R :=
    sum (seq start count) (fun t => one_if (Nat.eqb j (choose (history (S t))))).

  (* As long as everyone keeps some budget, the algorithm sees one history, whatever the budgets. *)
  Lemma first_phase spare later count : (forall j, 0 < spare j) -> forall start,
    play choose (history start) (fun j => wins start count j + spare j) (repeat all_bid count ++ later)
    = play choose (history (count + start)) spare later.
  Proof.
    intros positive.
    assert (nonneg : forall start count j, 0 <= wins start count j) by (intros; apply whole_nonneg, whole_count).
    induction count as [| count IH]; intros start.
    - simpl. f_equal. extensionality j. unfold wins. simpl. lra.
    - cbn [repeat app play]. replace (has_budget _) with (fun _ : nat => true).
      + rewrite Nat.add_succ_comm, <- IH. change (_ :: history start) with (history (S start)).
        f_equal. extensionality j. generalize (nonneg (S start) count j) (positive j).
        unfold wins, all_bid. cbn [seq]. rewrite sum_cons. destruct Nat.eqb; cbn [one_if]; piecewise.
      + extensionality j. symmetry. apply has_budget_iff.
        generalize (nonneg start (S count) j) (positive j). lra.
  Qed.

  Lemma wins_total n count : sum (seq 0 n) (wins 0 count) <= INR count.
  Proof.
    unfold wins. rewrite sum_swap, <- (Rmult_1_r (INR count)).
    rewrite <- (seq_length count 0) at 2. rewrite <- sum_const. apply sum_le. intros t _.
    unfold one_if. rewrite sum_single. destruct Nat.ltb; lra.
  Qed.
End FirstPhase.

Section Market.
  Variable choose : list ((nat -> R) * (nat -> bool)) -> nat.
  Variables n cushion first rich : nat.
  Hypotheses (inside : (rich < n)%nat) (cushioned : 0 < INR cushion).
  Set Default Proof Using "All".

  Let second := (first + n * cushion)%nat.
  Let won := wins choose 0 first.
  Let spare := update (fun _ => INR cushion) rich (INR cushion + INR first).
  Let others_bid := update all_bid rich 0.
  Let budget j := won j + spare j.
  Let bids := repeat all_bid first ++ repeat others_bid second.
  Let poor_budget := update budget rich 0.
  Let poor := sum (seq 0 n) poor_budget.
  Let x t := if Nat.ltb t first then update (fun _ => 0) rich 1 else fun j => poor_budget j * / INR second.

  Let budget_large j : INR cushion <= spare j <= budget j.
  Proof.
    assert (0 <= won j) by apply whole_nonneg, whole_count.
    generalize (pos_INR first). unfold budget, spare, update. destruct Nat.eqb; lra.
  Qed.

  Let zero_or_one b j : In b bids -> b j = 0 \/ b j = 1.
  Proof. intros [->%repeat_spec | ->%repeat_spec]%in_app_or; cbv -[Nat.eqb IZR]; destruct (Nat.eqb j rich); auto. Qed.

  Let poor_nonneg j : 0 <= poor_budget j.
  Proof. generalize (budget_large j). unfold poor_budget, update. destruct Nat.eqb; lra. Qed.

  Let second_length : INR second = INR first + INR n * INR cushion /\ 0 < INR second.
  Proof.
    unfold second. rewrite plus_INR, mult_INR.
    generalize (pos_INR first) (lt_0_INR n ltac:(lia)). nra.
  Qed.

  Let poor_range : 0 <= poor <= INR second.
  Proof.
    split; [now apply sum_nonneg |]. unfold poor, poor_budget. rewrite sum_update by easy.
    unfold budget at 1. rewrite sum_plus. unfold spare at 1. rewrite sum_update, sum_const, seq_length by easy.
    generalize (wins_total choose n first) (budget_large rich). unfold spare. rewrite update_same. fold won.
    change (fun j => won j) with won. lra.
  Qed.

  Let is_allocation : allocation n x.
  Proof.
    intros t. unfold x. destruct Nat.ltb; split.
    - intros j. unfold update. destruct Nat.eqb; lra.
    - rewrite sum_update, sum_const by easy. lra.
    - intros j. apply div_nonneg; [easy | lra].
    - rewrite sum_scale_right. fold poor. apply Rmult_le_reg_r with (INR second); [easy |].
      rewrite Rmult_assoc, Rinv_l; lra.
  Qed.

  Let offline_cost j : sum (arrivals bids) (fun t => bid bids t j * x t j) = update budget rich (INR first) j.
  Proof.
    unfold arrivals, bid, bids, x. rewrite app_length, !repeat_length, seq_app, sum_app.
    rewrite (sum_ext (seq 0 _) _ (fun _ => update (fun _ => 0) rich 1 j)),
            (sum_ext (seq (0 + _) _) _ (fun _ => others_bid j * (poor_budget j * / INR second))).
    - rewrite !sum_const, !seq_length. unfold others_bid, poor_budget, update, all_bid.
      destruct Nat.eqb; field; lra.
    - intros t range%in_seq. rewrite app_nth2, (nth_indep _ _ others_bid), nth_repeat by (rewrite ?repeat_length; lia).
      now rewrite (proj2 (Nat.ltb_ge t first)) by lia.
    - intros t range%below. rewrite app_nth1, (nth_indep _ _ all_bid), nth_repeat by (rewrite ?repeat_length; lia).
      rewrite (proj2 (Nat.ltb_lt t first)) by lia. apply Rmult_1_l.
  Qed.

  Let offline : value n budget bids x = poor + INR first.
  Proof.
    unfold value. rewrite (sum_ext _ _ (update budget rich (INR first))).
    - unfold poor, poor_budget. rewrite !sum_update by easy. lra.
    - intros j _. unfold payment. rewrite offline_cost. generalize (budget_large j).
      unfold spare, update. destruct Nat.eqb; piecewise.
  Qed.

  Let online : sum (seq 0 n) (fun j => budget j - play choose [] budget bids j) <= poor + won rich.
  Proof.
    assert (positive : forall j, 0 < spare j) by (intros j; generalize (budget_large j); lra).
    replace (poor + _) with (sum (seq 0 n) (update budget rich (won rich)))
      by (unfold poor, poor_budget; rewrite !sum_update by easy; lra).
    apply sum_le. intros j _.
    replace (play choose [] budget bids) with (play choose (history (first + 0)) spare (repeat others_bid second))
      by (symmetry; apply (first_phase choose spare _ first positive O)).
    destruct (play_bounds choose j (repeat others_bid second) (history (first + 0)) spare) as [nonneg idle];
      [now left |].
    unfold update. destruct (Nat.eqb_spec j rich) as [-> | _]; [| lra].
    rewrite idle; [unfold budget; lra |]. intros b ->%repeat_spec. apply update_same.
  Qed.

  Lemma hard_market gamma : 0 < gamma -> 1 <= gamma * INR cushion -> exists budget bids x,
    market n budget bids /\ binary n budget bids /\ small_bids gamma n budget bids /\ allocation n x /\
    INR first <= value n budget bids x /\
    sum (seq 0 n) (fun j => budget j - play choose [] budget bids j)
    <= (value n budget bids x + INR n * INR cushion) / 2 + wins choose 0 first rich.
  Proof.
    intros positive small. exists budget, bids, x. split; [| split; [| split; [| split; [easy |]]]].
    - intros j _. split; [generalize (budget_large j); lra |]. intros b cases%(zero_or_one b j). lra.
    - intros j _. split; [| auto]. apply whole_plus; [apply whole_count |].
      unfold spare, update. destruct Nat.eqb; [apply whole_plus |]; now eexists.
    - split; [lra |]. intros j b _ cases%(zero_or_one b j). generalize (budget_large j). nra.
    - rewrite offline. fold won. lra.
  Qed.
End Market.

Lemma some_multiple_above x y : 0 < x -> exists k, 0 < INR k /\ y < x * INR k.
Proof.
  intros positive. destruct (eventually_above (plus_part (y / x))) as (k & large).
  specialize (large k (le_n _)). exists k. assert (x * (y / x) = y) by (field; lra). split_extrema; nra.
Qed.

Lemma deterministic_half policy gamma ratio : 0 < gamma -> / 2 < ratio -> exists n budget bids x,
  market n budget bids /\ binary n budget bids /\ small_bids gamma n budget bids /\ allocation n x /\
  sum (seq 0 n) (fun j => budget j - play (policy n) [] budget bids j) < ratio * value n budget bids x.
Proof.
  intros positive better.
  destruct (some_multiple_above gamma 1 positive) as (cushion & cushioned & small).
  destruct (some_multiple_above (ratio - / 2) 2) as (n & some & many); [lra |].
  set (first := (n * (n * cushion))%nat). set (won := wins (policy n) 0 first).
  assert (length : INR first = INR n * (INR n * INR cushion)) by (unfold first; now rewrite !mult_INR).
  destruct (least_exists (seq 0 n) won) as (rich & inside%below & least).
  { destruct n; [simpl in some; lra | easy]. }
  assert (seldom : won rich <= INR n * INR cushion).
  { apply Rmult_le_reg_l with (INR n); [easy |]. rewrite <- length.
    eapply Rle_trans; [| apply (wins_total (policy n) n)].
    rewrite <- (seq_length n 0) at 1. rewrite <- sum_const. now apply sum_le. }
  destruct (hard_market (policy n) n cushion first rich inside cushioned gamma positive ltac:(lra))
    as (budget & bids & x & is_market & is_binary & is_small & shares & large & earned).
  exists n, budget, bids, x. do 4 (split; [easy |]). fold won in earned.
  assert (0 < INR n * INR cushion) by nra.
  assert (2 * (INR n * INR cushion) < (ratio - / 2) * INR first) by (rewrite length; nra). nra.
Qed.
