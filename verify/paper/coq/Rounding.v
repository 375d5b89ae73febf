(* From fGPG to GPG: Theorem 3, and the binary markets on which the two are one algorithm. *)
From Adwords Require Export Runs.

Lemma gpg_step n price rest b j : gpg n price rest b j
  = if existsb (has_budget rest) (rivals n price b j) then rest j else plus_part (rest j - b j).
Proof. reflexivity. Qed.

Lemma has_budget_iff rest j : has_budget rest j = true <-> 0 < rest j.
Proof. unfold has_budget. now destruct Rlt_dec. Qed.

(* A rival who can pay for the whole arrival leaves no room. *)
Lemma no_room n price rest b j k : prices price -> nonneg_row n rest -> nonneg_row n b ->
  In k (rivals n price b j) -> 0 < b j -> b k <= rest k -> room n price rest b j = 0.
Proof.
  intros valid solvent bids rival positive affords.
  assert (0 < b k) by (apply in_rivals in rival; now apply (rival_bids price b k j)).
  assert (rest k / b k * b k = rest k) by (field; lra).
  assert (whole : 1 <= rest k / b k) by nra.
  assert (rest k / b k <= sum (rivals n price b j) (fun k => rest k / b k)).
  { apply (term_le_sum _ (fun k => rest k / b k)); [| easy].
    intros other []%in_rivals. apply div_nonneg; auto. }
  unfold room. piecewise.
Qed.

Definition raised (extra budget : nat -> R) (j : nat) : R := budget j + extra j.

Section RaisedBudgets.
  Variables (extra : nat -> R) (n : nat) (budget : nat -> R) (bids : list (nat -> R)).
  Hypothesis is_market : market n budget bids.
  Hypothesis covers : forall j, (j < n)%nat -> 0 <= extra j /\ forall b, In b bids -> b j <= extra j.
  Set Default Proof Using "All".

  Lemma raised_market : market n (raised extra budget) bids.
  Proof.
    intros j inside. destruct (is_market j inside), (covers j inside). split; [unfold raised; lra | easy].
  Qed.

  Lemma raised_value x : value n budget bids x <= value n (raised extra budget) bids x.
  Proof. apply sum_le. intros j [nonneg _]%below%covers. apply Rle_min_compat_r. unfold raised. lra. Qed.

  (* While GPG leaves j some budget, fGPG on raised budgets has spent no more of j than GPG has. *)
  Lemma fgpg_lags price : prices price -> forall t, (t <= length bids)%nat -> forall j, (j < n)%nat ->
    let whole := remaining gpg n budget bids price t j in
    0 <= whole /\
    (0 < whole -> whole + extra j <= remaining fgpg n (raised extra budget) bids price t j).
  Proof.
    intros valid. refine (up_to _ _ _ _); cbv zeta.
    { intros j inside. cbn. unfold raised. generalize (proj1 (is_market j inside)). lra. }
    intros t early IH j inside. rewrite !remaining_next by easy.
    assert (solvent := remaining_nonneg raised_market valid t ltac:(lia)).
    assert (bids_nonneg := bid_nonneg is_market t).
    assert (range := room_range n price _ _ valid solvent bids_nonneg j).
    generalize (IH j inside) (bids_nonneg j inside). rewrite gpg_step, fgpg_step.
    destruct existsb eqn:outbid; [| intros; split_extrema; nra].
    apply existsb_exists in outbid as (k & rival & active%has_budget_iff).
    intros before [positive | <-]; [| piecewise].
    rewrite (no_room n price _ _ j k); [piecewise | try easy ..].
    apply in_rivals in rival as [within _].
    generalize (IH k within) (proj2 (covers k within) _ (bid_in bids t early)). lra.
  Qed.

  Lemma fgpg_lead price j : prices price -> (j < n)%nat ->
    let whole := spent gpg n budget bids price j in
    let fractional := spent fgpg n (raised extra budget) bids price j in
    0 <= fractional <= whole \/ (whole = budget j /\ fractional <= whole + extra j).
  Proof.
    intros valid inside. cbv zeta. generalize (spent_range raised_market valid j inside).
    rewrite !spent_remaining. generalize (fgpg_lags price valid _ (le_n _) j inside). unfold raised. cbv zeta. lra.
  Qed.

  (* Whatever the budgets, whole matches cost at most one bid for each advertiser. *)
  Lemma earns_but_for_bids mu ratio x : law mu -> 0 <= ratio -> fgpg_competitive mu ratio -> allocation n x ->
    ratio * value n budget bids x - sum (seq 0 n) extra <= mean mu n (revenue gpg n budget bids).
  Proof.
    intros is_law nonneg competitive shares.
    enough (mean mu n (revenue fgpg n (raised extra budget) bids)
            <= mean mu n (fun price => revenue gpg n budget bids price + sum (seq 0 n) extra)) as lead.
    { rewrite mean_plus, mean_const in lead by easy.
      generalize (competitive _ _ _ raised_market x shares) (raised_value x). nra. }
    apply mean_le; [easy |]. intros price valid. unfold revenue. rewrite <- sum_plus.
    apply sum_le. intros j inside%below. generalize (fgpg_lead price j valid inside) (proj1 (covers j inside)).
    cbv zeta. lra.
  Qed.
End RaisedBudgets.

Section SmallBids.
  Variables (gamma : R) (n : nat) (budget : nat -> R) (bids : list (nat -> R)).
  Hypotheses (is_market : market n budget bids) (small : small_bids gamma n budget bids).
  Let extra j := gamma * budget j.

  Let covers j : (j < n)%nat -> 0 <= extra j /\ forall b, In b bids -> b j <= extra j.
  Proof. intros inside. destruct small, (is_market j inside). unfold extra. split; [nra | auto]. Qed.

  Lemma earns_rounded mu ratio : law mu -> 0 <= ratio ->
    (forall larger, market n larger bids -> earns fgpg mu ratio n larger bids) ->
    earns gpg mu (ratio / (1 + gamma)) n budget bids.
  Proof.
    intros is_law nonneg earned x shares. assert (slack := proj1 small).
    apply Rmult_le_reg_l with (1 + gamma); [lra |].
    replace (_ * (_ * _)) with (ratio * value n budget bids x) by (field; lra).
    apply Rle_trans with (mean mu n (revenue fgpg n (raised extra budget) bids)).
    - generalize (earned _ (raised_market _ _ _ _ is_market covers) x shares)
                 (raised_value _ _ _ _ is_market covers x). nra.
    - rewrite <- mean_scale. apply mean_le; [easy |]. intros price valid. unfold revenue.
      rewrite <- sum_scale. apply sum_le. intros j inside%below.
      destruct (fgpg_lead _ _ _ _ is_market covers price j valid inside) as [| [same ?]]; [nra |].
      change (extra j) with (gamma * budget j) in *. rewrite same in *. lra.
  Qed.
End SmallBids.

Lemma rounding mu ratio : law mu -> 0 <= ratio -> fgpg_competitive mu ratio -> gpg_competitive mu ratio.
Proof.
  intros is_law nonneg competitive gamma n budget bids is_market small.
  apply earns_rounded; auto.
Qed.

Lemma whole_cases k : INR k = 0 \/ exists less, INR k = INR less + 1.
Proof. destruct k as [| less]; [now left | right; exists less; apply S_INR]. Qed.

Section BinaryArrival.
  Variables (n : nat) (price rest rest' b : nat -> R).
  Hypothesis valid : prices price.
  Hypothesis same : forall j, (j < n)%nat -> rest j = rest' j /\ exists k, rest j = INR k.
  Hypothesis zero_or_one : forall j, (j < n)%nat -> b j = 0 \/ b j = 1.

  Lemma binary_step j : (j < n)%nat ->
    gpg n price rest b j = fgpg n price rest' b j /\ exists k, gpg n price rest b j = INR k.
  Proof.
    assert (solvent : nonneg_row n rest') by (intros k (<- & count & ->)%same; apply pos_INR).
    assert (bids_nonneg : nonneg_row n b) by (intros k cases%zero_or_one; lra).
    intros inside. unfold gpg, fgpg. destruct (same j inside) as (<- & count & ->).
    generalize (pos_INR count). intros nonneg. destruct (zero_or_one j inside) as [-> | one].
    { split; [| exists count]; destruct existsb; piecewise. }
    destruct existsb eqn:outbid.
    - apply existsb_exists in outbid as (k & rival & active%has_budget_iff).
      rewrite (no_room n price _ _ j k); [split; [piecewise | now exists count] | easy || lra ..|].
      apply in_rivals in rival as [within _]. destruct (same k within) as (<- & has & whole).
      destruct (whole_cases has) as [| (less & ?)]; [lra |].
      generalize (pos_INR less) (zero_or_one k within). lra.
    - unfold room. rewrite sum_zero, one.
      + split; [piecewise |]. destruct (whole_cases count) as [| (less & ?)].
        * exists O. simpl. piecewise.
        * exists less. generalize (pos_INR less). piecewise.
      + intros k rival. destruct (proj1 (in_rivals _ _ _ _ _) rival) as [within _].
        destruct (solvent k within) as [active | <-]; [| lra].
        rewrite <- (proj1 (same k within)) in active. apply Bool.not_true_iff_false in outbid.
        destruct outbid. apply existsb_exists. exists k. now rewrite has_budget_iff.
  Qed.
End BinaryArrival.

Lemma binary_same_revenue n budget bids price : prices price -> binary n budget bids ->
  revenue gpg n budget bids price = revenue fgpg n budget bids price.
Proof.
  intros valid is_binary.
  enough (same : forall t, (t <= length bids)%nat -> forall j, (j < n)%nat ->
    remaining gpg n budget bids price t j = remaining fgpg n budget bids price t j /\
    exists k, remaining gpg n budget bids price t j = INR k).
  { apply sum_ext. intros j inside%below. rewrite !spent_remaining. f_equal. now apply same. }
  refine (up_to _ _ _ _).
  - intros j inside. split; [easy | now apply is_binary].
  - intros t early IH. rewrite !remaining_next by easy. apply binary_step; [easy .. |].
    intros j inside. now apply is_binary, bid_in.
Qed.

Lemma earns_binary mu ratio n budget bids : law mu -> binary n budget bids ->
  earns fgpg mu ratio n budget bids -> earns gpg mu ratio n budget bids.
Proof.
  intros is_law is_binary earned x shares. eapply Rle_trans; [now apply earned |].
  apply mean_le; [easy |]. intros. right. symmetry. now apply binary_same_revenue.
Qed.
