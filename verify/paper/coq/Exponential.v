(* The numbers of Theorem 2: the mean gain under the exponential rule, in closed form and bounded.
   Here u = 1 - y, and the threshold is q = s^2. *)
Set Warnings "-ambiguous-paths".
From Coquelicot Require Import Coquelicot.
From Interval Require Import Tactic.
From Adwords Require Import Grids Midpoints.

Definition price_at (beta u : R) : R := 1 - exp (- beta * u).
Definition seed_for (beta p : R) : R := - ln (1 - p) / beta.

(* The gain is (1 - q/p)+ less (p - q/p)+. These are primitives of 1 - q/p and of p - q/p. *)
Definition first_primitive (beta q u : R) : R := (1 - q) * u - q * ln (price_at beta u) / beta.
Definition second_primitive (beta q u : R) : R := first_primitive beta q u - price_at beta u / beta.

Definition area (primitive : R -> R) (zero : R) : R := primitive (Rmax 1 zero) - primitive zero.

Definition mean_gain (beta s : R) : R :=
  area (first_primitive beta (s * s)) (seed_for beta (s * s))
  - area (second_primitive beta (s * s)) (seed_for beta s).

Section ClosedForm.
  Variable beta : R.
  Hypothesis steep : 0 < beta.
  Notation price := (price_at beta).

  Let price_range u : 0 < u -> 0 < price u < 1.
  Proof.
    intros positive. unfold price_at.
    assert (exp (- beta * u) < 1) by (rewrite <- exp_0; apply exp_increasing; nra).
    generalize (exp_pos (- beta * u)). lra.
  Qed.

  Let price_rises q u v : 0 <= q -> 0 < u <= v -> price u <= price v /\ q / price v <= q / price u.
  Proof.
    intros nonneg [positive [later | <-]]; [| lra].
    assert (price u <= price v).
    { apply Rplus_le_compat_l, Ropp_le_contravar, Rlt_le, exp_increasing. nra. }
    split; [easy |]. apply Rmult_le_compat_l, Rinv_le_contravar; auto. now apply price_range.
  Qed.

  Let seed_for_price p : 0 < p < 1 -> 0 < seed_for beta p /\ price (seed_for beta p) = p.
  Proof.
    intros range. unfold price_at, seed_for. split.
    - assert (ln (1 - p) < 0) by (rewrite <- ln_1; apply ln_increasing; lra).
      apply Rdiv_lt_0_compat; lra.
    - replace (- beta * _) with (ln (1 - p)) by (field; lra). rewrite exp_ln; lra.
  Qed.

  Let primitives q u : 0 < u ->
    derivable_pt_lim (first_primitive beta q) u (1 - q / price u) /\
    derivable_pt_lim (second_primitive beta q) u (price u - q / price u).
  Proof.
    intros range%price_range. unfold second_primitive, first_primitive, price_at in *.
    split; apply is_derive_Reals; auto_derive; lra || (field; lra).
  Qed.

  Lemma grid_gain s N : 0 < s < 1 -> 0 < INR N ->
    mean_gain beta s - 2 * / INR N <= expect (exponential beta N) (gain (s * s)).
  Proof.
    intros range positive. set (q := s * s). assert (q_range : 0 < q < 1) by (unfold q; nra).
    destruct (seed_for_price q q_range) as [q_positive at_q], (seed_for_price s range) as [s_positive at_s].
    assert (rises := fun u v => price_rises q u v ltac:(lra)).
    assert (bounded : forall u, 0 < u -> price u < 1 /\ 0 <= q / price u).
    { intros u inside%price_range. split; [| apply div_nonneg]; lra. }
    edestruct (midpoint_error (fun u => 1 - q / price u) (first_primitive beta q) (seed_for beta q))
      with (N := N) as [first _];
      [apply primitives | intros u v ?%rises; lra | intros u ?%bounded; lra | easy
       | rewrite at_q; field; lra | easy |].
    edestruct (midpoint_error (fun u => price u - q / price u) (second_primitive beta q) (seed_for beta s))
      with (N := N) as [_ second];
      [apply primitives | intros u v ?%rises; lra | intros u ?%bounded; lra | easy
       | rewrite at_s; unfold q; field; lra | easy |].
    set (at_seed k := price (1 - (INR k + / 2) / INR N)).
    rewrite expect_exponential, (sum_ext _ _ (fun k =>
      / INR N * plus_part (1 - q / at_seed k) - / INR N * plus_part (at_seed k - q / at_seed k))).
    - rewrite sum_minus. unfold mean_gain, area, at_seed. fold q. lra.
    - intros k _. replace (1 - exp _) with (at_seed k) by (unfold at_seed, price_at; do 2 f_equal; ring).
      assert (at_seed k < 1) by (apply Rminus_lt; unfold at_seed, price_at; ring_simplify;
                                 apply Ropp_lt_gt_0_contravar, exp_pos).
      rewrite <- Rmult_minus_distr_l. f_equal. unfold gain. piecewise.
  Qed.
End ClosedForm.

Lemma max_by_abs x y : Rmax x y = (x + y + Rabs (x - y)) / 2.
Proof. unfold Rabs. destruct Rcase_abs; piecewise. Qed.

Ltac bound_mean_gain s :=
  unfold mean_gain, area, second_primitive, first_primitive, price_at, seed_for;
  rewrite !max_by_abs; apply Rminus_le_0; interval with (i_bisect s, i_autodiff s, i_depth 20).

Lemma bound_at_1_15 s : 0.01 <= s <= 0.73 -> 0.522 + 0.0002 <= s * s + mean_gain 1.15 s.
Proof. intros range. bound_mean_gain s. Qed.

Lemma bound_at_1 s : 0.01 <= s <= 0.73 -> 0.508 + 0.0002 <= s * s + mean_gain 1 s.
Proof. intros range. bound_mean_gain s. Qed.
