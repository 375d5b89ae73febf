(* An arrival ranks the advertisers strictly, so a sum taken in that order telescopes. *)
From Coq Require Import Permutation.
From Adwords Require Export Sums.

Section Ranking.
  Variables price b : nat -> R.
  Notation offer j := (b j * price j).
  Notation ahead k j := (outranks price b k j = true).

  Lemma outranks_iff k j : ahead k j <-> offer j < offer k \/ (offer j = offer k /\ (k < j)%nat).
  Proof.
    unfold outranks. destruct (Rlt_dec (offer j) (offer k)); [tauto |].
    destruct (Rlt_dec (offer k) (offer j)); [| rewrite Nat.ltb_lt]; intuition (easy || lra).
  Qed.

  Lemma outranks_offer k j : ahead k j -> offer j <= offer k.
  Proof. rewrite outranks_iff. lra. Qed.

  Lemma outranks_irrefl j : outranks price b j j = false.
  Proof. apply Bool.not_true_is_false. rewrite outranks_iff. intuition (lia || lra). Qed.

  Lemma outranks_trans k j i : ahead k j -> ahead j i -> ahead k i.
  Proof.
    rewrite !outranks_iff. intros [| []] [| []]; try (left; lra).
    right. split; [lra | lia].
  Qed.

  Lemma outranks_total k j : k <> j -> ahead k j \/ ahead j k.
  Proof.
    rewrite !outranks_iff. intros distinct.
    destruct (Rtotal_order (offer j) (offer k)) as [| [|]], (Nat.lt_total k j) as [| [|]]; intuition.
  Qed.

  Lemma outranks_asym k j : ahead k j -> outranks price b j k = false.
  Proof.
    intros forth. apply Bool.not_true_is_false. intros back.
    generalize (outranks_trans _ _ _ forth back). now rewrite outranks_irrefl.
  Qed.

  Lemma in_rivals n k j : In k (rivals n price b j) <-> (k < n)%nat /\ ahead k j.
  Proof. unfold rivals. now rewrite filter_In, below. Qed.

  Lemma rival_bids k j : prices price -> ahead k j -> 0 < b j -> 0 < b k.
  Proof.
    intros valid order%outranks_offer bids. generalize (valid j) (valid k). intros.
    assert (0 < offer j) by nra. nra.
  Qed.

  Lemma last_exists l : NoDup l -> l <> [] ->
    exists last others, Permutation l (last :: others) /\ forall k, In k others -> ahead k last.
  Proof.
    induction 1 as [| j [| second l] fresh _ IH]; intros nonempty; [easy | now exists j, [] |].
    destruct IH as (last & others & same & order); [easy |].
    destruct (outranks_total j last) as [earlier | later].
    - intros ->. apply fresh. rewrite same. now left.
    - exists last, (j :: others). split; [rewrite same; apply perm_swap |].
      intros k [<- |]; auto.
    - exists j, (last :: others). split; [now rewrite same |].
      intros k [<- |]; eauto using outranks_trans.
  Qed.

  Definition total_ahead (l : list nat) (amount : nat -> R) (j : nat) : R :=
    sum l (fun k => if outranks price b k j then amount k else 0).

  Lemma ranked_telescope (F : R -> R) amount l : NoDup l ->
    sum l (fun j => F (total_ahead l amount j + amount j) - F (total_ahead l amount j))
    = F (sum l amount) - F 0.
  Proof.
    remember (length l) as size eqn:sized. revert l sized.
    induction size as [| size IH]; intros l sized distinct; [destruct l; [simpl; lra | easy] |].
    destruct (last_exists l distinct) as (last & others & same & order); [now intros -> |].
    assert (for_last : total_ahead l amount last = sum others amount).
    { unfold total_ahead. rewrite (sum_permutation _ _ _ same), sum_cons, outranks_irrefl, Rplus_0_l.
      apply sum_ext. intros k inside. now rewrite order. }
    assert (for_others : forall j, In j others -> total_ahead l amount j = total_ahead others amount j).
    { intros j inside. unfold total_ahead.
      rewrite (sum_permutation _ _ _ same), sum_cons, outranks_asym by auto. lra. }
    rewrite !(sum_permutation _ _ _ same), !sum_cons, for_last.
    erewrite (sum_ext others (fun j => _ - _)) by (intros j inside; now rewrite for_others).
    rewrite IH, (Rplus_comm (amount last)).
    - lra.
    - apply Permutation_length in same. simpl in same. lia.
    - apply (Permutation_NoDup same) in distinct. now inversion distinct.
  Qed.
End Ranking.
