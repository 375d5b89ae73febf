(* The exponential law on a grid of seeds. *)
From Adwords Require Export Means.

Lemma exponential_law beta N : 0 < beta -> 0 < INR N -> law (exponential beta N).
Proof.
  intros steep positive. split.
  - unfold exponential. rewrite sum_map. simpl. rewrite sum_const, seq_length. field. lra.
  - intros a (k & <- & inside%below%le_INR)%in_map_iff. rewrite S_INR in inside. simpl.
    split; [apply inv_nonneg; lra |]. set (y := (INR k + / 2) / INR N).
    assert (y * INR N = INR k + / 2) by (unfold y; field; lra). assert (y < 1) by nra.
    assert (exp (beta * (y - 1)) < 1) by (rewrite <- exp_0 at 2; apply exp_increasing; nra).
    generalize (exp_pos (beta * (y - 1))). lra.
Qed.

Lemma expect_exponential beta N f : expect (exponential beta N) f
  = sum (seq 0 N) (fun k => / INR N * f (1 - exp (beta * ((INR k + / 2) / INR N - 1)))).
Proof. unfold expect, exponential. now rewrite sum_map. Qed.

Lemma on_grids_finer_than width (P : nat -> Prop) : 0 < width ->
  (forall N, 0 < INR N -> / INR N <= width -> P N) -> on_fine_grids P.
Proof.
  intros positive fine. destruct (eventually_above (/ width)) as (N0 & large).
  exists N0. intros N larger%large. assert (0 < / width) by now apply Rinv_0_lt_compat.
  apply fine; [lra |]. rewrite <- (Rinv_inv width). apply Rinv_le_contravar; lra.
Qed.

Lemma exp_chord x h : 0 <= h -> 2 * h * exp x <= exp (x + h) - exp (x - h).
Proof.
  intros [positive | <-]; [| rewrite Rplus_0_r, Rminus_0_r; lra].
  destruct (MVT_cor2 sinh cosh 0 h positive) as (c & slope & _); [intros; apply derivable_pt_lim_sinh |].
  assert (1 <= cosh c) by (generalize (exp_ineq1_le c) (exp_ineq1_le (- c)); unfold cosh; lra).
  rewrite sinh_0 in slope. unfold sinh in slope. assert (2 * h <= exp h - exp (- h)) by nra.
  unfold Rminus. rewrite !exp_plus. generalize (exp_pos x). nra.
Qed.

(* The exponential is convex, so the midpoints underrate it. *)
Lemma exponential_mean_price beta N : 0 < beta -> 0 < INR N ->
  1 - (1 - exp (- beta)) / beta <= expect (exponential beta N) (fun p => p).
Proof.
  intros steep positive. rewrite expect_exponential.
  set (level k := exp (beta * (INR k / INR N - 1)) / beta - INR k / INR N).
  apply Rle_trans with (sum (seq 0 N) (fun k => level k - level (S k))).
  - rewrite sum_telescope. unfold level. replace (INR N / INR N) with 1 by (field; lra).
    replace (beta * (INR 0 / INR N - 1)) with (- beta) by (simpl; lra).
    replace (beta * (1 - 1)) with 0 by lra. rewrite exp_0. simpl. lra.
  - apply sum_le. intros k _. unfold level. rewrite S_INR. apply Rmult_le_reg_l with beta; [easy |].
    set (middle := beta * ((INR k + / 2) / INR N - 1)).
    set (left := beta * (INR k / INR N - 1)). set (right := beta * ((INR k + 1) / INR N - 1)).
    assert (halves : right - middle = beta / INR N / 2 /\ middle - left = beta / INR N / 2)
      by (unfold left, middle, right; lra).
    assert (0 < beta / INR N) by now apply Rdiv_lt_0_compat.
    generalize (exp_chord middle (beta / INR N / 2) ltac:(lra)).
    replace (middle + _) with right by lra. replace (middle - _) with left by lra.
    replace (beta * (exp left / beta - _ - _)) with (exp left - exp right + beta / INR N) by (field; lra). lra.
Qed.

Lemma count_midpoints z N :
  - / 2 <= sum (seq 0 N) (fun k => if Rle_dec (INR k + / 2) z then 1 else 0) - Rmin (plus_part z) (INR N) <= / 2.
Proof.
  enough (let count := sum (seq 0 N) (fun k => if Rle_dec (INR k + / 2) z then 1 else 0) in
    (count = INR N /\ INR N - / 2 <= plus_part z) \/ (- / 2 <= count - plus_part z <= / 2 /\ plus_part z < INR N - / 2))
    by (cbv zeta in *; piecewise).
  cbv zeta. induction N as [| N IH]; [simpl; piecewise |]. rewrite sum_last, S_INR. generalize (pos_INR N). piecewise.
Qed.

(* All grids have nearly the same distribution function. *)
Lemma exponential_tail beta x : 0 < beta -> exists limit, forall N, 0 < INR N ->
  - / INR N <= expect (exponential beta N) (fun p => if Rle_dec x p then 1 else 0) - limit <= / INR N.
Proof.
  intros steep.
  assert (exists seed, forall y, 0 <= y -> x <= 1 - exp (beta * (y - 1)) <-> y <= seed) as (seed & below_seed).
  { destruct (Rlt_dec x 1); [| exists (-1); intros y; generalize (exp_pos (beta * (y - 1))); lra].
    exists (1 + ln (1 - x) / beta). intros y _. generalize (exp_ln (1 - x) ltac:(lra)).
    assert (beta * (ln (1 - x) / beta) = ln (1 - x)) by (field; lra).
    destruct (Rtotal_order (beta * (y - 1)) (ln (1 - x))) as [order | [order | order]];
      [generalize (exp_increasing _ _ order) | rewrite order | generalize (exp_increasing _ _ order)]; split; nra. }
  exists (Rmin (plus_part seed) 1). intros N positive. assert (narrow := Rinv_0_lt_compat _ positive).
  assert (inverse : / INR N * INR N = 1) by (field; lra).
  rewrite expect_exponential, sum_scale, (sum_ext _ _ (fun k => if Rle_dec (INR k + / 2) (seed * INR N) then 1 else 0)).
  - generalize (count_midpoints (seed * INR N) N).
    replace (Rmin (plus_part (seed * INR N)) (INR N)) with (Rmin (plus_part seed) 1 * INR N) by (split_extrema; nra).
    set (count := sum _ _). set (limit := Rmin _ _). intros.
    replace (/ INR N * count - limit) with (/ INR N * (count - limit * INR N)) by (field; lra). nra.
  - intros k _. set (y := (INR k + / 2) / INR N). assert (y * INR N = INR k + / 2) by (unfold y; field; lra).
    generalize (pos_INR k). intros. destruct (below_seed y ltac:(nra)). do 2 destruct Rle_dec; nra.
Qed.
