(* Small markets, worked out from the definitions. *)
From Adwords Require Import Means.

Definition leaves (rest : nat -> R) (x y : R) : Prop := rest 0%nat = x /\ rest 1%nat = y.

Ltac compare_all :=
  repeat (match goal with
          | |- context [Rlt_dec ?x ?y] => destruct (Rlt_dec x y)
          end; try (exfalso; lra); cbn).

(* Turns [leaves (step .. rest b) _ _] into [leaves rest x y] for the numbers given, and checks the step. *)
Ltac step_from x y :=
  match goal with |- leaves (_ 2%nat _ ?rest _) _ _ =>
    let first := fresh "first" in let second := fresh "second" in
    enough (leaves rest x y) as [first second];
    [revert first second; generalize rest; intros ? first second;
     unfold leaves, gpg, fgpg, room, rivals, outranks, has_budget; cbn; compare_all;
     rewrite ?first, ?second in *; piecewise |]
  end.

Lemma revenue_of_two step budget bids price x y : leaves (fold_left (step 2%nat price) bids budget) x y ->
  revenue step 2 budget bids price = budget 0%nat + budget 1%nat - x - y.
Proof. intros [<- <-]. unfold revenue, spent. simpl. lra. Qed.

Ltac ends_at x y := rewrite (revenue_of_two _ _ _ _ x y); [cbv -[Rplus Rminus IZR]; lra | cbn [fold_left]].

Section Example.
  Notation budget := (two 2 1).
  Notation bids := [two 1 1; two 2 4].

  Lemma example_gpg price : prices price ->
    revenue gpg 2 budget bids price = if Rlt_dec (price 0%nat) (price 1%nat) then 3 else 2.
  Proof.
    intros valid. destruct (valid 0%nat), (valid 1%nat), Rlt_dec.
    - ends_at 0 0. step_from 2 0. now step_from 2 1.
    - destruct (Rlt_dec (2 * price 0%nat) (4 * price 1%nat)).
      + ends_at 1 0. step_from 1 1. now step_from 2 1.
      + ends_at 0 1. step_from 1 1. now step_from 2 1.
  Qed.

  Lemma example_fgpg price : prices price -> revenue fgpg 2 budget bids price = 3.
  Proof.
    intros valid. destruct (valid 0%nat), (valid 1%nat). ends_at 0 0.
    destruct (Rlt_dec (price 0%nat) (price 1%nat)); [step_from 2 0 | step_from 1 1]; now step_from 2 1.
  Qed.

  Lemma mean_on_prices mu n f g : law mu ->
    (forall price, prices price -> f price = g price) -> mean mu n f = mean mu n g.
  Proof. intros is_law same. apply Rle_antisym; apply mean_le; auto; intros price valid; rewrite same; auto; lra. Qed.

  Lemma mean_symmetric mu (f : R -> R -> R) :
    mean mu 2 (fun price => f (price 0%nat) (price 1%nat)) = mean mu 2 (fun price => f (price 1%nat) (price 0%nat)).
  Proof.
    change (expect mu (fun p => expect mu (fun q => f q p)) = expect mu (fun p => expect mu (f p))).
    unfold expect at 2. rewrite expect_sum. apply sum_ext. intros. apply expect_scale.
  Qed.

  Lemma example_means mu : law mu ->
    let tie := mean mu 2 (fun price => if Req_EM_T (price 0%nat) (price 1%nat) then 1 else 0) in
    mean mu 2 (revenue gpg 2 budget bids) = 5 / 2 - tie / 2 /\ mean mu 2 (revenue fgpg 2 budget bids) = 3.
  Proof.
    intros is_law tie. split.
    - rewrite (mean_on_prices mu 2 _ _ is_law example_gpg).
      generalize (mean_symmetric mu (fun p q => if Rlt_dec p q then 3 else 2)). cbv beta.
      set (forth := mean mu 2 _). set (back := mean mu 2 _).
      enough (forth + back + tie = 5) by lra.
      unfold forth, back, tie. rewrite <- !mean_plus, <- (mean_const mu is_law 2 5).
      apply mean_ext. intros price. do 2 destruct Rlt_dec; destruct Req_EM_T; lra.
    - rewrite (mean_on_prices mu 2 _ _ is_law example_fgpg). now apply mean_const.
  Qed.
End Example.

Lemma hypotheses_met : exists n budget bids x,
  market n budget bids /\ small_bids (/ 2) n budget bids /\ binary n budget bids /\ decomposable n bids /\
  allocation n x /\ bundle budget bids 0 (fun t => x t 0%nat) /\ value n budget bids x = 4 /\
  revenue gpg n budget bids (fun _ => 1) = 2.
Proof.
  set (both := two 1 1). set (first := two 1 0).
  assert (zero_or_one : forall b j, In b [both; both; first; first] -> b j = 0 \/ b j = 1).
  { intros b j arrives. repeat destruct arrives as [<- | arrives]; try easy; destruct j; simpl; auto. }
  exists 2%nat, (fun _ => 2), [both; both; first; first], (fun t => if Nat.ltb t 2 then two 0 1 else first).
  split; [| split; [| split; [| split; [| split; [| split; [| split]]]]]].
  - intros j _. split; [lra |]. intros b cases%(zero_or_one b j). lra.
  - split; [lra |]. intros j b _ cases%(zero_or_one b j). lra.
  - intros j _. split; [exists 2%nat; simpl; lra | auto].
  - exists (fun _ => 1). split; [intros; lra |]. intros b arrives.
    exists 1. split; [lra |]. intros j _. rewrite Rmult_1_l. auto.
  - intros t. destruct Nat.ltb; (split; [intros [|] |]); simpl; lra.
  - split; [intros t; destruct Nat.ltb; simpl; lra | simpl; unfold bid; simpl; lra].
  - unfold value, payment, bid. simpl. piecewise.
  - unfold both, first. set (budget := fun _ : nat => 2). ends_at 0 2. step_from 0 2. step_from 0 2. step_from 1 2.
    now step_from 2 2.
Qed.

Lemma half_external : let budget := two 1 1 in let bids := [two 1 1; two 1 0; two 1 0] in
  market 2 budget bids /\ binary 2 budget bids /\ forall delta, external_share delta 2 budget bids <-> delta <= / 2.
Proof.
  intros budget bids. assert (zero_or_one : forall b j, In b bids -> b j = 0 \/ b j = 1).
  { intros b j arrives. repeat destruct arrives as [<- | arrives]; try easy; destruct j; simpl; auto. }
  split; [| split].
  - intros j _. split; [destruct j; simpl; lra |]. intros b cases%(zero_or_one b j). lra.
  - intros j _. split; [exists 1%nat; now destruct j | auto].
  - intros delta. unfold external_share, external, only_bidder, bid. simpl.
    destruct (Req_EM_T 1 0), (Req_EM_T 0 0); try lra. simpl. piecewise.
Qed.
