(* The midpoint rule on [0, 1] is within 1/N of the integral of a rising function's positive part. *)
From Adwords Require Export Sums.

Section Midpoints.
  Variables (F primitive : R -> R) (zero : R).
  Hypothesis derivative : forall u, 0 < u -> derivable_pt_lim primitive u (F u).
  Hypothesis rises : forall u v, 0 < u <= v -> F u <= F v.
  Hypothesis at_most_one : forall u, 0 < u -> F u <= 1.
  Hypotheses (zero_positive : 0 < zero) (vanishes : F zero = 0).

  Let height u := F (Rmax u zero).
  Let area u := primitive (Rmax u zero).

  Let height_rises u v : u <= v -> height u <= height v.
  Proof. intros. apply rises. piecewise. Qed.

  Let height_range u : 0 <= height u <= 1.
  Proof. split; [rewrite <- vanishes; apply rises | apply at_most_one]; piecewise. Qed.

  Let height_plus_part u : 0 < u -> plus_part (F u) = height u.
  Proof. intros. unfold height. generalize (rises u zero) (rises zero u). piecewise. Qed.

  Let cell u v : u <= v -> (v - u) * height u <= area v - area u <= (v - u) * height v.
  Proof.
    intros ordered. generalize (height_range u) (height_range v). unfold area, height.
    assert (Rmax u zero <= Rmax v zero) as [apart | same] by piecewise.
    - destruct (MVT_cor2 primitive F _ _ apart) as (between & -> & inside).
      { intros. apply derivative. piecewise. }
      assert (F (Rmax u zero) <= F between <= F (Rmax v zero)) by (split; apply rises; piecewise).
      split_extrema; rewrite ?vanishes in *; nra.
    - rewrite same. assert (u = v \/ Rmax v zero = zero) as [-> | ->] by piecewise; nra.
  Qed.

  Lemma midpoint_error N : 0 < INR N ->
    - / INR N
    <= sum (seq 0 N) (fun k => / INR N * plus_part (F (1 - (INR k + / 2) / INR N)))
       - (primitive (Rmax 1 zero) - primitive zero)
    <= / INR N.
  Proof.
    intros positive. assert (narrow : 0 < / INR N) by now apply Rinv_0_lt_compat.
    set (node k := 1 - INR k / INR N).
    assert (total : primitive (Rmax 1 zero) - primitive zero
                    = sum (seq 0 N) (fun k => area (node k) - area (node (S k)))).
    { rewrite (sum_telescope N (fun k => area (node k))). unfold area, node.
      replace (INR N / INR N) with 1 by (field; lra). simpl. do 2 f_equal; piecewise. }
    set (drop k := height (node k) - height (node (S k))).
    assert (drops : sum (seq 0 N) drop <= 1).
    { unfold drop. rewrite (sum_telescope N (fun k => height (node k))).
      generalize (height_range (node O)) (height_range (node N)). lra. }
    rewrite total, <- sum_minus. set (error k := _ - _).
    enough (each : forall k, In k (seq 0 N) -> - / INR N * drop k <= error k <= / INR N * drop k).
    { generalize (sum_le _ _ _ (fun k inside => proj1 (each k inside)))
                 (sum_le _ _ _ (fun k inside => proj2 (each k inside))).
      rewrite !sum_scale. change (fun k => error k) with error. nra. }
    intros k inside%below%le_INR. unfold error, drop. set (middle := 1 - (INR k + / 2) / INR N).
    assert (width : node k - node (S k) = / INR N) by (unfold node; rewrite S_INR; lra).
    assert (between : node (S k) < middle < node k) by (unfold node, middle; rewrite S_INR; lra).
    assert (0 <= node (S k)) by (generalize (Rinv_r (INR N) ltac:(lra)); unfold node; nra).
    rewrite height_plus_part by lra.
    generalize (cell (node (S k)) (node k) ltac:(lra)) (height_rises (node (S k)) middle ltac:(lra))
               (height_rises middle (node k) ltac:(lra)).
    rewrite width. nra.
  Qed.
End Midpoints.
