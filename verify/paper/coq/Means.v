(* Means over independent prices are linear and monotone, and may be taken one price at a time. *)
From Adwords Require Export Sums.

Lemma prices_update price i p : prices price -> 0 < p <= 1 -> prices (update price i p).
Proof. intros valid range j. unfold update. now destruct (Nat.eqb j i). Qed.

Section Law.
  Variable mu : list (R * R).

  Lemma expect_ext f g : (forall p, f p = g p) -> expect mu f = expect mu g.
  Proof. intros same. f_equal. now extensionality p. Qed.

  Lemma expect_plus f g : expect mu (fun p => f p + g p) = expect mu f + expect mu g.
  Proof. unfold expect. rewrite <- sum_plus. apply sum_ext. intros; lra. Qed.

  Lemma expect_scale c f : expect mu (fun p => c * f p) = c * expect mu f.
  Proof. unfold expect. rewrite <- sum_scale. apply sum_ext. intros; lra. Qed.

  Lemma expect_sum {A} (l : list A) f :
    expect mu (fun p => sum l (f p)) = sum l (fun a => expect mu (fun p => f p a)).
  Proof. unfold expect. rewrite sum_swap. apply sum_ext. intros. now rewrite sum_scale. Qed.

  Lemma mean_ext n f g : (forall price, f price = g price) -> mean mu n f = mean mu n g.
  Proof. intros same. f_equal. now extensionality price. Qed.

  Lemma mean_scale n c : forall f, mean mu n (fun price => c * f price) = c * mean mu n f.
  Proof.
    induction n as [| n IH]; intros f; simpl; [easy |].
    rewrite <- expect_scale. apply expect_ext. intros. apply IH.
  Qed.

  Lemma mean_plus n : forall f g, mean mu n (fun price => f price + g price) = mean mu n f + mean mu n g.
  Proof.
    induction n as [| n IH]; intros f g; simpl; [easy |].
    rewrite <- expect_plus. apply expect_ext. intros. apply IH.
  Qed.

  Lemma mean_sum {A} n (l : list A) : forall f,
    mean mu n (fun price => sum l (f price)) = sum l (fun a => mean mu n (fun price => f price a)).
  Proof.
    induction n as [| n IH]; intros f; simpl; [easy |].
    rewrite <- expect_sum. apply expect_ext. intros. apply IH.
  Qed.

  Hypothesis is_law : law mu.

  Lemma expect_const c : expect mu (fun _ => c) = c.
  Proof. unfold expect. rewrite sum_scale_right, (proj1 is_law). lra. Qed.

  Lemma expect_le f g : (forall p, 0 < p <= 1 -> f p <= g p) -> expect mu f <= expect mu g.
  Proof.
    intros pointwise. apply sum_le. intros a inside.
    destruct (proj2 is_law a inside). apply Rmult_le_compat_l; auto.
  Qed.

  Lemma mean_const n c : mean mu n (fun _ => c) = c.
  Proof. induction n as [| n IH]; simpl; [easy |]. now rewrite expect_const. Qed.

  Lemma mean_le n : forall f g,
    (forall price, prices price -> f price <= g price) -> mean mu n f <= mean mu n g.
  Proof.
    induction n as [| n IH]; intros f g pointwise; simpl.
    - apply pointwise. intros j. lra.
    - apply expect_le. auto using prices_update.
  Qed.

  Lemma mean_at_least n f c : (forall price, prices price -> c <= f price) -> c <= mean mu n f.
  Proof. intros bound. rewrite <- (mean_const n c). now apply mean_le. Qed.

  (* Drawing one advertiser's price afresh changes no mean. *)
  Lemma mean_redraw n i : (i < n)%nat -> forall f,
    mean mu n f = mean mu n (fun price => expect mu (fun p => f (update price i p))).
  Proof.
    induction n as [| n IH]; intros inside f; [lia |]. simpl.
    destruct (Nat.eq_dec i n) as [-> | earlier].
    - rewrite <- expect_const at 1. apply expect_ext. intros overwritten.
      unfold expect. rewrite mean_sum. apply sum_ext. intros a _.
      rewrite mean_scale. f_equal. apply mean_ext. intros price. f_equal.
      extensionality j. unfold update. now destruct (Nat.eqb j n).
    - apply expect_ext. intros last. rewrite IH by lia.
      apply mean_ext. intros price. apply expect_ext. intros p. f_equal.
      extensionality j. unfold update. destruct (Nat.eqb_spec j n), (Nat.eqb_spec j i); lia || easy.
  Qed.

  Lemma conditional_bound n i f c : (i < n)%nat ->
    (forall price, prices price -> c <= expect mu (fun p => f (update price i p))) ->
    c <= mean mu n f.
  Proof. intros inside bound. rewrite (mean_redraw n i inside). now apply mean_at_least. Qed.
End Law.
