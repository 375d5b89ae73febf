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

  Let at_midpoint y : 1 - exp (beta * (y - 1)) = price (1 - y).
  Proof. unfold price_at. do 2 f_equal. ring. Qed.

  Let primitives q u : 0 < u ->
    derivable_pt_lim (first_primitive beta q) u (1 - q / price u) /\
    derivable_pt_lim (second_primitive beta q) u (price u - q / price u).
  Proof.
    intros range%price_range. unfold second_primitive, first_primitive, price_at in *.
    split; apply is_derive_Reals; auto_derive; lra || (field; lra).
  Qed.

  Lemma grid_share q N : 0 < q < 1 -> 0 < INR N ->
    - / INR N
    <= expect (exponential beta N) (fun p => plus_part (1 - q / p)) - area (first_primitive beta q) (seed_for beta q)
    <= / INR N.
  Proof.
    intros range positive. destruct (seed_for_price q range) as [q_positive at_q].
    rewrite expect_exponential. erewrite sum_ext by (intros; now rewrite at_midpoint).
    apply (midpoint_error (fun u => 1 - q / price u)); [apply primitives | | | easy | rewrite at_q; field; lra | easy].
    - intros u v ?%(price_rises q); lra.
    - intros u inside%price_range. enough (0 <= q / price u) by lra. apply div_nonneg; lra.
  Qed.

  Lemma grid_gain s N : 0 < s < 1 -> 0 < INR N ->
    mean_gain beta s - 2 * / INR N <= expect (exponential beta N) (gain (s * s)).
  Proof.
    intros range positive. set (q := s * s). assert (q_range : 0 < q < 1) by (unfold q; nra).
    destruct (seed_for_price s range) as [s_positive at_s], (grid_share q N q_range positive) as [first _].
    destruct (midpoint_error (fun u => price u - q / price u) (second_primitive beta q) (seed_for beta s))
      with (N := N) as [_ second]; [apply primitives | | | easy | rewrite at_s; unfold q; field; lra | easy |].
    - intros u v ?%(price_rises q); lra.
    - intros u inside%price_range. enough (0 <= q / price u) by lra. apply div_nonneg; lra.
    - erewrite sum_ext in second by (intros; now rewrite <- at_midpoint).
      rewrite <- (expect_exponential beta N (fun p => plus_part (p - q / p))) in second.
      enough (expect (exponential beta N) (fun p => plus_part (1 - q / p))
              <= expect (exponential beta N) (fun p => gain q p + plus_part (p - q / p))) as difference.
      { rewrite expect_plus in difference. unfold mean_gain, area in *. fold q. lra. }
      apply expect_le; [now apply exponential_law |]. intros p valid. unfold gain. piecewise.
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

(* The graded family at the level q holds the exponential rule to the ratio, with a margin for the grid. *)
Definition graded_suffices (beta q ratio : R) : Prop :=
  let u := area (first_primitive beta q) (seed_for beta q) + 0.00001 in
  0 < q < 1 /\ 0 < ratio - u /\ 0 < (1 - (1 - exp (- beta)) / beta) * (ratio - u) - q * (1 - ratio).

Ltac bound_graded beta :=
  unfold graded_suffices, area, first_primitive, price_at, seed_for; rewrite max_by_abs;
  repeat split; interval with (i_bisect beta, i_autodiff beta, i_depth 20).

Lemma graded_to_2 beta : 1 <= beta <= 2 -> graded_suffices beta (0.11 + 0.24 * beta) 0.572.
Proof. intros range. bound_graded beta. Qed.

Lemma graded_to_8 beta : 2 <= beta <= 8 -> graded_suffices beta (1 - 0.84 / beta) 0.5659.
Proof. intros range. bound_graded beta. Qed.
