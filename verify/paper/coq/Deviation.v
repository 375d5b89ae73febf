(* Chebyshev: a sum of independent terms stays near its mean. *)
From Adwords Require Export Means.

Section Law.
  Variable mu : list (R * R).
  Hypothesis is_law : law mu.

  Lemma second_moment (h : nat -> R -> R) bound :
    (forall j, expect mu (h j) = 0) -> (forall j p, h j p * h j p <= bound) ->
    forall n, mean mu n (fun price => sum (seq 0 n) (fun j => h j (price j)) ^ 2) <= INR n * bound.
  Proof.
    intros centred small. induction n as [| n IH]; [simpl; lra |]. cbn [mean]. rewrite S_INR.
    set (X price := sum (seq 0 n) (fun j => h j (price j))).
    apply Rle_trans with (expect mu (fun p => (INR n + 1) * bound + 2 * mean mu n X * h n p)).
    - apply expect_le; [easy |]. intros p _.
      rewrite (mean_ext _ _ _ (fun price => X price ^ 2 + 2 * h n p * X price + h n p * h n p)).
      + rewrite 2 mean_plus, mean_scale, mean_const by easy. generalize (small n p). unfold X. lra.
      + intros price. rewrite sum_last, update_same, (sum_ext _ _ (fun j => h j (price j))); [unfold X; ring |].
        intros j earlier%below. now rewrite update_other by lia.
    - rewrite expect_plus, expect_const, expect_scale, centred by easy. lra.
  Qed.

  Lemma mean_deviation (g : nat -> R -> R) size d n : 0 < d -> (forall j p, 0 <= g j p <= size) ->
    mean mu n (fun price => Rabs (sum (seq 0 n) (fun j => g j (price j)) - sum (seq 0 n) (fun j => expect mu (g j))))
    <= d + / d * (INR n * (size * size)).
  Proof.
    intros positive range. set (h j p := g j p + - expect mu (g j)).
    apply Rle_trans with (mean mu n (fun price => d + / d * sum (seq 0 n) (fun j => h j (price j)) ^ 2)).
    - apply mean_le; [easy |]. intros price _. rewrite <- sum_minus.
      change (sum _ (fun j => _ - _)) with (sum (seq 0 n) (fun j => h j (price j))).
      generalize (sum (seq 0 n) (fun j => h j (price j))). intros x.
      apply Rmult_le_reg_l with d; [easy |]. replace (d * (d + _)) with (d * d + x * x) by (field; lra).
      unfold Rabs. destruct Rcase_abs; nra.
    - rewrite mean_plus, mean_const, mean_scale by easy.
      apply Rplus_le_compat_l, Rmult_le_compat_l; [apply inv_nonneg; lra |]. apply second_moment.
      + intros j. unfold h. rewrite expect_plus, expect_const by easy. apply Rplus_opp_r.
      + intros j p. assert (0 <= expect mu (g j) <= size).
        { rewrite <- (expect_const mu is_law 0), <- (expect_const mu is_law size).
          split; apply expect_le; auto; intros; apply range. }
        generalize (range j p). unfold h. nra.
  Qed.
End Law.
