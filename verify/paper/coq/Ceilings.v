(* What the graded family does to the exponential rule, to the ladder, and to every law. *)
From Adwords Require Import Exponential Graded Grids Guarantees.

Lemma exponential_hard beta q u ratio : 0 < beta -> 0 < q -> u < ratio <= 1 ->
  on_fine_grids (fun N => expect (exponential beta N) (fun p => plus_part (1 - q / p)) <= u) ->
  q * (1 - ratio) < (1 - (1 - exp (- beta)) / beta) * (ratio - u) -> held_to ratio (under_exponential beta).
Proof.
  intros steep level range share margin. set (m := 1 - _ / beta) in *.
  assert (0 <= u /\ m <= 1) as [nonneg at_most_one].
  { destruct (on_fine_grids_both _ _ share (eventually_above 0)) as (N & fine), (fine N (le_n _)) as [bound positive].
    assert (is_law := exponential_law beta N steep positive). split.
    - eapply Rle_trans; [| exact bound]. rewrite <- (expect_const _ is_law 0) at 1.
      apply expect_le; auto using plus_part_nonneg.
    - eapply Rle_trans; [now apply (exponential_mean_price beta N) |]. rewrite <- (expect_const _ is_law 1).
      now apply expect_le. }
  destruct (graded_hard q m u ratio) as (e & positive & hard); [easy .. |].
  destruct (on_fine_grids_both _ _ share (eventually_small 2 e positive)) as (N0 & fine).
  destruct (fine N0 (le_n _)) as (_ & some & precise).
  apply (held_to_weaken _ _ _
    (hard _ (exponential_law beta N0 steep some) (exponential_mean_price beta N0 steep some))).
  intros P holds. exists N0. intros N (bound & large & also_precise)%fine.
  apply holds; [now apply exponential_law | | easy]. intros x.
  destruct (exponential_tail beta x steep) as (limit & near).
  generalize (near N0 some) (near N large). unfold chance_above. lra.
Qed.

Lemma hard_by_closed_form beta q ratio : 0 < beta -> ratio <= 1 -> graded_suffices beta q ratio ->
  held_to ratio (under_exponential beta).
Proof.
  intros steep proper (level & below & margin).
  apply (exponential_hard beta q (area (first_primitive beta q) (seed_for beta q) + 0.00001)); try lra.
  apply (on_grids_finer_than 0.00001); [lra |]. intros N positive fine.
  generalize (grid_share beta steep q N level positive). lra.
Qed.

Lemma held_to_more ratio more beta : ratio <= more ->
  held_to ratio (under_exponential beta) -> held_to more (under_exponential beta).
Proof.
  intros larger held gamma (n & budget & bids & x & ? & ? & ? & positive & bound)%held.
  exists n, budget, bids, x. do 4 (split; [easy |]). apply (on_fine_grids_weaken _ _ bound). intros. nra.
Qed.

Lemma steep_ceiling beta : 2 <= beta -> held_to 0.5659 (under_exponential beta).
Proof.
  intros steep. destruct (Rle_dec beta 8).
  { apply (hard_by_closed_form beta (1 - 0.84 / beta)), graded_to_8; lra. }
  (* Most prices are now above 7/8, and no price is above 1. *)
  assert (0 < / beta < / 8) by (split; [apply Rinv_0_lt_compat | apply Rinv_lt_contravar]; lra).
  apply (exponential_hard beta 0.9 0.1); try lra.
  - apply (on_fine_grids_weaken _ _ (eventually_above 0)). intros N is_law%(exponential_law beta); [| lra].
    rewrite <- (expect_const _ is_law 0.1). apply expect_le; [easy |]. intros p range.
    assert (0.9 / p * p = 0.9) by (field; lra). split_extrema; nra.
  - generalize (exp_pos (- beta)). nra.
Qed.

Lemma exponential_ceiling beta : 1 <= beta -> held_to 0.572 (under_exponential beta).
Proof.
  intros steep. destruct (Rle_dec beta 2).
  - apply (hard_by_closed_form beta (0.11 + 0.24 * beta)), graded_to_2; lra.
  - apply (held_to_more 0.5659), steep_ceiling; lra.
Qed.

Lemma papers_ceiling beta gamma : 1 <= beta -> 0 < gamma -> exists n budget bids x,
  market n budget bids /\ small_bids gamma n budget bids /\ allocation n x /\ 0 < value n budget bids x /\
  on_fine_grids (fun N => mean (exponential beta N) n (revenue gpg n budget bids) <= 0.624 * value n budget bids x).
Proof. intros steep. apply (held_to_more 0.572 0.624 beta), exponential_ceiling; lra. Qed.

Lemma five_rungs_ceiling : held_to 0.5661239 (under five_rungs).
Proof.
  apply (graded_bound _ 0.566123797); [exact five_rungs_law | lra .. |].
  unfold expect, five_rungs, sum, plus_part. cbn [fold_right fst snd]. rewrite !Rmax_left by lra. lra.
Qed.

(* Since 1 - q/p is at most p/(4q), the level q = 0.809 m serves against every law. *)
Lemma every_law_ceiling mu ratio : law mu -> (sqrt 5 - 1) / 2 < ratio <= 1 -> held_to ratio (under mu).
Proof.
  intros is_law range. set (golden := (sqrt 5 - 1) / 2) in *. set (m := expect mu (fun p => p)).
  assert (0 < golden /\ golden * golden = 1 - golden) as [positive equation].
  { generalize (sqrt_sqrt 5 ltac:(lra)) (sqrt_pos 5). unfold golden. split; nra. }
  assert (0 < m).
  { destruct (least_exists mu snd) as (a & inside & least); [intros ->; destruct is_law; simpl in *; lra |].
    apply Rlt_le_trans with (snd a); [now apply is_law |]. rewrite <- (expect_const mu is_law (snd a)).
    apply sum_le. intros other within. apply Rmult_le_compat_l; [now apply is_law | auto]. }
  set (q := m * (1 + golden) / 2). assert (level : 0 < q) by (unfold q; nra).
  apply (graded_bound mu q); [easy .. |]. fold m.
  assert (share : 4 * q * expect mu (fun p => plus_part (1 - q / p)) <= m).
  { rewrite <- expect_scale. apply expect_le; [easy |]. intros p valid.
    assert (q / p * p = q) as scaled by (field; lra). rewrite <- scaled at 1. generalize (q / p). intros x.
    generalize (pow2_ge_0 (1 - 2 * x)). split_extrema; nra. }
  revert share. generalize (expect mu (fun p => plus_part (1 - q / p))). intros u share. unfold q in *.
  assert (2 * (1 + golden) * u <= 1) by nra. assert (u <= golden / 2) by nra.
  assert ((1 + golden) / 2 + u < ratio * ((1 + golden) / 2 + 1)) by nra. nra.
Qed.
