(* Finite sums, and tactics for minima and maxima. *)
From Coq Require Export Reals List Lra Lia FunctionalExtensionality.
From Coq Require Import Permutation.
From Adwords Require Export Model.
Export ListNotations.

(* Splits on every minimum and maximum, innermost first, and drops the impossible cases at once. *)
Ltac split_extrema :=
  unfold plus_part, Rmin, Rmax in *;
  repeat match goal with
  | |- context [Rle_dec ?x ?y] =>
      lazymatch constr:((x, y)) with context [Rle_dec] => fail | _ => destruct (Rle_dec x y) end
  | _ : context [Rle_dec ?x ?y] |- _ =>
      lazymatch constr:((x, y)) with context [Rle_dec] => fail | _ => destruct (Rle_dec x y) end
  end.

Ltac piecewise := split_extrema; lra.

Lemma plus_part_nonneg x : 0 <= plus_part x.
Proof. apply Rmax_l. Qed.

Lemma inv_nonneg x : 0 <= x -> 0 <= / x.
Proof. intros [positive | <-]; [left; now apply Rinv_0_lt_compat | rewrite Rinv_0; lra]. Qed.

Lemma div_nonneg x y : 0 <= x -> 0 <= y -> 0 <= x / y.
Proof. intros. apply Rmult_le_pos; auto using inv_nonneg. Qed.

Lemma below n j : In j (seq 0 n) <-> (j < n)%nat.
Proof. rewrite in_seq. lia. Qed.

Section AnyList.
  Context {A : Type}.
  Implicit Types (l : list A) (f g : A -> R).

  Lemma sum_cons a l f : sum (a :: l) f = f a + sum l f.
  Proof. reflexivity. Qed.

  Lemma sum_le l f g : (forall a, In a l -> f a <= g a) -> sum l f <= sum l g.
  Proof.
    induction l as [| a l IH]; simpl; intros termwise; [lra |].
    apply Rplus_le_compat; auto.
  Qed.

  Lemma sum_ext l f g : (forall a, In a l -> f a = g a) -> sum l f = sum l g.
  Proof. intros same. apply Rle_antisym; apply sum_le; intros a inside; rewrite same; auto; lra. Qed.

  Lemma sum_const l c : sum l (fun _ => c) = INR (length l) * c.
  Proof. induction l as [| a l IH]; [simpl; lra |]. cbn [length]. rewrite sum_cons, S_INR, IH. lra. Qed.

  Lemma sum_zero l f : (forall a, In a l -> f a = 0) -> sum l f = 0.
  Proof. intros zero. rewrite (sum_ext _ _ _ zero), sum_const. lra. Qed.

  Lemma sum_nonneg l f : (forall a, In a l -> 0 <= f a) -> 0 <= sum l f.
  Proof. intros nonneg. rewrite <- (sum_zero l (fun _ => 0)) by auto. now apply sum_le. Qed.

  Lemma sum_plus l f g : sum l (fun a => f a + g a) = sum l f + sum l g.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_minus l f g : sum l (fun a => f a - g a) = sum l f - sum l g.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_scale l c f : sum l (fun a => c * f a) = c * sum l f.
  Proof. induction l as [| a l IH]; simpl; rewrite ?IH; lra. Qed.

  Lemma sum_scale_right l c f : sum l (fun a => f a * c) = sum l f * c.
  Proof. induction l as [| a l IH]; simpl; rewrite ?IH; lra. Qed.

  Lemma sum_app l l' f : sum (l ++ l') f = sum l f + sum l' f.
  Proof. induction l; simpl; lra. Qed.

  Lemma sum_filter l keep f : sum (filter keep l) f = sum l (fun a => if keep a then f a else 0).
  Proof. induction l as [| a l IH]; simpl; [| destruct (keep a); simpl]; lra. Qed.

  Lemma sum_permutation l l' f : Permutation l l' -> sum l f = sum l' f.
  Proof. induction 1; simpl; lra. Qed.

  Lemma term_le_sum l f a : (forall a, In a l -> 0 <= f a) -> In a l -> f a <= sum l f.
  Proof.
    intros nonneg inside. destruct (in_split _ _ inside) as (front & back & ->).
    rewrite sum_app, sum_cons.
    enough (0 <= sum front f /\ 0 <= sum back f) by lra.
    split; apply sum_nonneg; auto with datatypes.
  Qed.

  Lemma least_exists l f : l <> [] -> exists a, In a l /\ forall a', In a' l -> f a <= f a'.
  Proof.
    induction l as [| a [| second l] IH]; intros nonempty; [easy | |].
    - exists a. split; [now left |]. intros a' [<- | []]. lra.
    - destruct IH as (best & inside & least); [easy |].
      destruct (Rle_dec (f a) (f best)).
      + exists a. split; [now left |]. intros a' [<- | later]; [| specialize (least _ later)]; lra.
      + exists best. split; [now right |]. intros a' [<- | later]; [lra | auto].
  Qed.
End AnyList.

Lemma sum_map {A B} (l : list A) (g : A -> B) f : sum (map g l) f = sum l (fun a => f (g a)).
Proof. induction l; simpl; lra. Qed.

Lemma sum_swap {A B} (l : list A) (l' : list B) f :
  sum l (fun a => sum l' (f a)) = sum l' (fun b => sum l (fun a => f a b)).
Proof.
  induction l as [| a l IH]; simpl.
  - symmetry. now apply sum_zero.
  - now rewrite sum_plus, IH.
Qed.

Lemma sum_last n f : sum (seq 0 (S n)) f = sum (seq 0 n) f + f n.
Proof. rewrite seq_S, sum_app. simpl. lra. Qed.

Lemma sum_telescope n f : sum (seq 0 n) (fun k => f k - f (S k)) = f O - f n.
Proof. induction n as [| n IH]; [simpl | rewrite sum_last, IH]; lra. Qed.

Lemma sum_single n i x :
  sum (seq 0 n) (fun j => if Nat.eqb j i then x else 0) = if Nat.ltb i n then x else 0.
Proof.
  induction n as [| n IH]; [reflexivity |]. rewrite sum_last, IH.
  destruct (Nat.ltb_spec i n), (Nat.ltb_spec i (S n)), (Nat.eqb_spec n i); lia || lra.
Qed.

Lemma update_same r i x : update r i x i = x.
Proof. unfold update. now rewrite Nat.eqb_refl. Qed.

Lemma update_other r i x j : j <> i -> update r i x j = r j.
Proof. unfold update. now destruct (Nat.eqb_spec j i). Qed.

Lemma sum_update n r i x : (i < n)%nat -> sum (seq 0 n) (update r i x) = sum (seq 0 n) r - r i + x.
Proof.
  intros inside.
  rewrite (sum_ext _ _ (fun j => r j + if Nat.eqb j i then x - r i else 0)).
  - rewrite sum_plus, sum_single. destruct (Nat.ltb_spec i n); lia || lra.
  - intros j _. unfold update. destruct (Nat.eqb_spec j i) as [-> |]; lra.
Qed.

Lemma eventually_above x : on_fine_grids (fun N => x < INR N).
Proof.
  exists (Z.to_nat (up x)). intros N larger. rewrite INR_IZR_INZ.
  apply Rlt_le_trans with (IZR (up x)); [apply archimed | apply IZR_le; lia].
Qed.

Lemma on_fine_grids_both (P Q : nat -> Prop) :
  on_fine_grids P -> on_fine_grids Q -> on_fine_grids (fun N => P N /\ Q N).
Proof. intros (a & from_a) (b & from_b). exists (a + b)%nat. split; [apply from_a | apply from_b]; lia. Qed.

Lemma on_fine_grids_weaken (P Q : nat -> Prop) : on_fine_grids P -> (forall N, P N -> Q N) -> on_fine_grids Q.
Proof. intros (N0 & fine) implies. exists N0. auto. Qed.

Lemma eventually_small x bound : 0 < bound -> on_fine_grids (fun N => 0 < INR N /\ x / INR N <= bound).
Proof.
  intros positive. apply (on_fine_grids_weaken _ _ (eventually_above (plus_part (x / bound)))).
  intros N large. assert (0 < INR N /\ x / bound < INR N) as [some more] by piecewise.
  assert (x / bound * bound = x /\ x / INR N * INR N = x) by (split; field; lra). nra.
Qed.

Lemma sum_blocks K M g : sum (seq 0 (K * M)) (fun t => g (t / M)%nat) = INR M * sum (seq 0 K) g.
Proof.
  induction K as [| K IH]; [simpl; lra |].
  rewrite Nat.mul_succ_l, seq_app, sum_app, sum_last, IH, (sum_ext (seq _ M) _ (fun _ => g K)).
  - rewrite sum_const, seq_length. lra.
  - intros t range%in_seq. f_equal. symmetry. apply (Nat.div_unique _ _ _ (t - K * M)); lia.
Qed.

Lemma sum_shift start count f : sum (seq start count) f = sum (seq 0 count) (fun k => f (start + k)%nat).
Proof.
  induction count as [| count IH]; [easy |]. rewrite sum_last, <- IH, seq_S, sum_app. simpl. lra.
Qed.

Lemma sum_split a b f : sum (seq 0 (a + b)) f = sum (seq 0 a) f + sum (seq 0 b) (fun k => f (a + k)%nat).
Proof. now rewrite seq_app, sum_app, (sum_shift (0 + a)). Qed.

Lemma sum_pick n i f : (i < n)%nat -> sum (seq 0 n) (fun j => if Nat.eqb j i then f j else 0) = f i.
Proof.
  intros inside%Nat.ltb_lt. generalize (sum_single n i (f i)). rewrite inside. intros <-.
  apply sum_ext. intros j _. now destruct (Nat.eqb_spec j i) as [-> |].
Qed.

Lemma exp_tangent x y : exp x * (y - x) <= exp y - exp x.
Proof.
  replace y with (x + (y - x)) at 2 by lra. rewrite exp_plus.
  generalize (exp_ineq1_le (y - x)) (exp_pos x). nra.
Qed.
