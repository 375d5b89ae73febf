(* The guarantees of the exponential rule and of the ladder. *)
From Adwords Require Import Duality Exponential Grids Rounding.

(* Half of the margin pays for the grid, and half for the thresholds below 0.01^2. *)
Lemma exponential_guarantee beta alpha N : 0 < beta -> alpha <= 0.73 * 0.73 ->
  (forall s, 0.01 <= s <= 0.73 -> alpha + 0.0002 <= s * s + mean_gain beta s) ->
  0 < INR N -> / INR N <= 0.00005 -> fgpg_competitive (exponential beta N) alpha.
Proof.
  intros steep modest bound positive fine. assert (is_law := exponential_law beta N steep positive).
  assert (on_grid : forall s, 0.01 <= s <= 0.73 ->
    alpha + 0.0001 <= s * s + expect (exponential beta N) (gain (s * s))).
  { intros s range. generalize (bound s range) (grid_gain beta steep s N ltac:(lra) positive). lra. }
  apply guarantee; [easy |]. intros q range.
  destruct (Rle_dec q (0.01 * 0.01)) as [tiny | above]; [| destruct (Rle_dec q (0.73 * 0.73))].
  - enough (expect (exponential beta N) (gain (0.01 * 0.01)) <= expect (exponential beta N) (gain q))
      by (generalize (on_grid 0.01); lra).
    apply expect_le; [easy |]. intros. now apply gain_falls.
  - generalize (sqrt_sqrt q (proj1 range)) (sqrt_pos q). intros square nonneg.
    generalize (on_grid (sqrt q) ltac:(split; nra)). rewrite square. lra.
  - generalize (gain_nonneg _ q is_law). lra.
Qed.

Lemma exponential_fgpg N : 0 < INR N -> / INR N <= 0.00005 ->
  fgpg_competitive (exponential 1.15 N) 0.522 /\ fgpg_competitive (exponential 1 N) 0.508.
Proof. split; apply exponential_guarantee; auto using bound_at_1_15, bound_at_1; lra. Qed.

Lemma fgpg_on_fine_grids : on_fine_grids (fun N =>
  fgpg_competitive (exponential 1.15 N) 0.522 /\ fgpg_competitive (exponential 1 N) 0.508).
Proof. apply (on_grids_finer_than 0.00005); [lra | exact exponential_fgpg]. Qed.

Lemma gpg_on_fine_grids : on_fine_grids (fun N =>
  gpg_competitive (exponential 1.15 N) 0.522 /\ gpg_competitive (exponential 1 N) 0.508).
Proof.
  apply (on_grids_finer_than 0.00005); [lra |]. intros N positive fine.
  destruct (exponential_fgpg N positive fine).
  split; apply rounding; try apply exponential_law; easy || lra.
Qed.

Lemma five_rungs_law : law five_rungs.
Proof. split; [simpl; lra |]. intros a rung. repeat destruct rung as [<- | rung]; simpl; easy || lra. Qed.

Lemma five_rungs_fgpg : fgpg_competitive five_rungs 0.5661237.
Proof.
  apply guarantee; [exact five_rungs_law |]. intros q range. unfold expect, five_rungs, sum, gain.
  cbn [fold_right fst snd].
  repeat match goal with |- context [plus_part (Rmin ?x ?y)] =>
    let g := fresh "gain" in
    assert (let g := plus_part (Rmin x y) in (x <= y /\ g = x) \/ (0 <= y <= x /\ g = y) \/ (y <= 0 /\ g = 0))
      as cases by (cbv zeta; piecewise);
    destruct cases as [[? ->] | [[? ->] | [? ->]]]; try lra
  end.
Qed.

Lemma five_rungs_gpg : law five_rungs /\ gpg_competitive five_rungs 0.5661237.
Proof. split; [| apply rounding]; auto using five_rungs_law, five_rungs_fgpg. lra. Qed.

Lemma some_law_gpg : exists mu, law mu /\ gpg_competitive mu 0.5661.
Proof.
  exists five_rungs. split; [| apply rounding]; auto using five_rungs_law; [lra |].
  intros n budget bids is_market. apply earns_less with 0.5661237; [easy | lra | now apply five_rungs_fgpg].
Qed.

Lemma random_budgets : on_fine_grids (fun N =>
  forall beta ratio, (beta, ratio) = (1.15, 0.522) \/ (beta, ratio) = (1, 0.508) ->
  forall n bids p (draws : list (R * (nat -> R))) (x : (nat -> R) -> nat -> nat -> R),
    0 <= p -> (forall j b, (j < n)%nat -> In b bids -> b j <= p) -> sum draws fst = 1 ->
    (forall d, In d draws -> 0 <= fst d /\ market n (snd d) bids /\ allocation n (x (snd d))) ->
    ratio * sum draws (fun d => fst d * value n (snd d) bids (x (snd d))) - INR n * p
    <= sum draws (fun d => fst d * mean (exponential beta N) n (revenue gpg n (snd d) bids))).
Proof.
  apply (on_grids_finer_than 0.00005); [lra |].
  intros N positive fine beta ratio cases n bids p draws x nonneg small total drawn.
  assert (0 < beta /\ 0 <= ratio /\ fgpg_competitive (exponential beta N) ratio) as (steep & some & competitive).
  { destruct (exponential_fgpg N positive fine), cases as [[= -> ->] | [= -> ->]]; repeat split; easy || lra. }
  rewrite <- (Rmult_1_l (INR n * p)), <- total, <- sum_scale_right, <- sum_scale, <- sum_minus.
  apply sum_le. intros d (chance & is_market & shares)%drawn.
  unshelve epose proof (earns_but_for_bids (fun _ => p) n _ bids is_market _ _ ratio _
    (exponential_law beta N steep positive) some competitive shares) as earned; [now split; auto |].
  rewrite sum_const, seq_length in earned. nra.
Qed.
