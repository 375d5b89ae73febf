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
