(* Whole runs: what is left at each arrival, and the base run in which one advertiser has no budget. *)
From Adwords Require Export Arrival Means.

Lemma up_to (P : nat -> Prop) last :
  P O -> (forall t, (t < last)%nat -> P t -> P (S t)) -> forall t, (t <= last)%nat -> P t.
Proof. intros start next. induction t as [| t IH]; intros; [easy | apply next, IH; lia]. Qed.

Lemma remaining_next step n budget bids price t : (t < length bids)%nat ->
  remaining step n budget bids price (S t) = step n price (remaining step n budget bids price t) (bid bids t).
Proof.
  unfold remaining, bid. revert budget t.
  induction bids as [| b bids IH]; intros budget [| t] inside; try (simpl in inside; lia); [easy |].
  apply (IH (step n price budget b) t). simpl in inside. lia.
Qed.

Lemma spent_remaining step n budget bids price j :
  spent step n budget bids price j = budget j - remaining step n budget bids price (length bids) j.
Proof. unfold remaining. now rewrite firstn_all. Qed.

Lemma bid_in bids t : (t < length bids)%nat -> In (bid bids t) bids.
Proof. apply nth_In. Qed.

Lemma bid_nonneg {n budget bids} : market n budget bids -> forall t, nonneg_row n (bid bids t).
Proof.
  intros valid t j inside. unfold bid.
  destruct (nth_in_or_default t bids (fun _ => 0)) as [| ->]; [now apply (proj2 (valid j inside)) | lra].
Qed.

Lemma market_without {n budget bids} i : market n budget bids -> market n (update budget i 0) bids.
Proof.
  intros valid j inside. destruct (valid j inside). split; [| easy].
  unfold update. destruct (Nat.eqb j i); lra.
Qed.

Lemma value_nonneg n budget bids x : market n budget bids -> allocation n x -> 0 <= value n budget bids x.
Proof.
  intros valid shares. apply sum_nonneg. intros j inside%below. apply Rmin_glb; [apply (proj1 (valid j inside)) |].
  apply sum_nonneg. intros t _. apply Rmult_le_pos; [now apply (bid_nonneg valid) | apply shares].
Qed.

Lemma earns_less step mu ratio less n budget bids : market n budget bids -> less <= ratio ->
  earns step mu ratio n budget bids -> earns step mu less n budget bids.
Proof.
  intros valid lower earned x shares.
  generalize (earned x shares) (value_nonneg n budget bids x valid shares). nra.
Qed.

Lemma room_ignores_price n price rest b i p j : rest i = 0 -> j <> i ->
  room n (update price i p) rest b j = room n price rest b j.
Proof.
  intros absent other. unfold room, rivals. rewrite !sum_filter. do 2 f_equal.
  apply sum_ext. intros k _. destruct (Nat.eq_dec k i) as [-> | another].
  - rewrite absent. do 2 destruct outranks; lra.
  - unfold outranks. now rewrite !update_other.
Qed.

Section Run.
  Context {n : nat} {budget : nat -> R} {bids : list (nat -> R)} {price : nat -> R}.
  Hypotheses (is_market : market n budget bids) (valid : prices price).
  Set Default Proof Using "All".
  Notation left := (remaining fgpg n budget bids price).
  Notation last := (length bids).

  Lemma remaining_nonneg : forall t, (t <= last)%nat -> nonneg_row n (left t).
  Proof.
    apply up_to.
    - intros j inside. apply (proj1 (is_market j inside)).
    - intros t early _ j _. rewrite remaining_next by easy. apply plus_part_nonneg.
  Qed.

  Lemma remaining_pays t j : (t < last)%nat -> (j < n)%nat ->
    left (S t) j = left t j - bid bids t j * share n price (left t) (bid bids t) j.
  Proof.
    intros. rewrite remaining_next by easy.
    apply fgpg_pays; auto using (bid_nonneg is_market), remaining_nonneg with arith.
  Qed.

  Lemma remaining_falls j s : (j < n)%nat -> forall t, (s <= t <= last)%nat -> left t j <= left s j.
  Proof.
    intros inside t [later early]. induction later as [| t later IH]; [lra |].
    rewrite remaining_pays by easy.
    assert (0 <= share n price (left t) (bid bids t) j).
    { apply share_range; auto using (bid_nonneg is_market), remaining_nonneg with arith. }
    generalize (IH ltac:(lia)) (bid_nonneg is_market t j inside). nra.
  Qed.

  Lemma spent_range j : (j < n)%nat -> 0 <= spent fgpg n budget bids price j <= budget j.
  Proof.
    intros inside. rewrite spent_remaining.
    generalize (remaining_nonneg last (le_n _) j inside) (remaining_falls j 0 inside last ltac:(lia)).
    change (left 0%nat j) with (budget j). lra.
  Qed.

  Lemma never_runs_out j t : (j < n)%nat -> (t < last)%nat ->
    spent fgpg n budget bids price j < budget j -> 0 < fgpg n price (left t) (bid bids t) j.
  Proof.
    intros inside early. rewrite spent_remaining, <- remaining_next by easy.
    generalize (remaining_falls j (S t) inside last ltac:(lia)). lra.
  Qed.

  Lemma lambda_worth t : (t < last)%nat -> lambda n budget bids price t = worth n price (left t) (bid bids t).
  Proof. intros early. apply sum_ext. intros j inside%below. rewrite remaining_pays by easy. lra. Qed.

  Lemma lambda_nonneg t : (t < last)%nat -> 0 <= lambda n budget bids price t.
  Proof.
    intros early. rewrite lambda_worth by easy.
    apply worth_nonneg; auto using (bid_nonneg is_market), remaining_nonneg with arith.
  Qed.

  Lemma lambda_total :
    sum (arrivals bids) (lambda n budget bids price)
    = sum (seq 0 n) (fun j => price j * spent fgpg n budget bids price j).
  Proof.
    unfold lambda, arrivals. rewrite sum_swap. apply sum_ext. intros j _.
    now rewrite sum_scale, (sum_telescope _ (fun t => left t j)), spent_remaining.
  Qed.
End Run.

Section BaseRun.
  Context {n : nat} {budget : nat -> R} {bids : list (nat -> R)} {price : nat -> R} {i : nat}.
  Hypotheses (is_market : market n budget bids) (valid : prices price) (inside : (i < n)%nat).
  Set Default Proof Using "All".
  Notation base := (remaining fgpg n (update budget i 0) bids).
  Notation last := (length bids).
  Let base_market := market_without i is_market.

  Lemma base_below : forall t, (t <= last)%nat ->
    forall j, (j < n)%nat -> base price t j <= remaining fgpg n budget bids price t j.
  Proof.
    refine (up_to _ _ _ _).
    - intros j within. cbn. unfold update. destruct (Nat.eqb j i); [apply (proj1 (is_market j within)) | lra].
    - intros t early IH j within. rewrite !remaining_next by easy.
      apply fgpg_monotone; auto using (bid_nonneg is_market), (remaining_nonneg base_market) with arith.
  Qed.

  Lemma base_absent t : (t <= last)%nat -> base price t i = 0.
  Proof.
    intros early.
    generalize (remaining_nonneg base_market valid t early i inside)
               (remaining_falls base_market valid i 0 inside t ltac:(lia)).
    change (base price 0%nat i) with (update budget i 0 i). rewrite update_same. lra.
  Qed.

  Lemma base_ignores_price p : forall t, (t <= last)%nat -> base (update price i p) t = base price t.
  Proof.
    apply up_to; [easy |]. intros t early IH. rewrite !remaining_next, IH by easy.
    assert (absent := base_absent t ltac:(lia)).
    extensionality j. rewrite !fgpg_step. destruct (Nat.eq_dec j i) as [-> | other].
    - assert (nothing : forall x, plus_part (0 - bid bids t i * plus_part x) = 0).
      { intros x. generalize (bid_nonneg is_market t i inside). intros. split_extrema; nra. }
      unfold room. now rewrite absent, !nothing.
    - now rewrite room_ignores_price.
  Qed.

  Lemma base_lambda_ignores_price p t : (t < last)%nat ->
    lambda n (update budget i 0) bids (update price i p) t = lambda n (update budget i 0) bids price t.
  Proof.
    intros early. apply sum_ext. intros j _. rewrite !base_ignores_price by lia.
    destruct (Nat.eq_dec j i) as [-> | other]; [rewrite !base_absent by lia; lra |].
    now rewrite (update_other price).
  Qed.

  Lemma threshold_ignores_price p t : (t < last)%nat ->
    threshold n budget bids (update price i p) i t = threshold n budget bids price i t.
  Proof. intros early. unfold threshold. now rewrite base_lambda_ignores_price. Qed.

  Lemma threshold_nonneg t : (t < last)%nat -> 0 <= threshold n budget bids price i t.
  Proof. intros early. apply div_nonneg; [now apply lambda_nonneg | now apply (bid_nonneg is_market)]. Qed.
End BaseRun.
