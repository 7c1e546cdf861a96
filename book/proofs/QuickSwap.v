(** QuickSwapNM's ratio. The chapter's three bounds are added up as the elements arrive. *)

Require Export Rankings.

Section QuickSwap.
Variables (f : set -> Q) (k : nat) (beta : Q) (O : set).
Hypotheses (F : objective f) (K : (1 <= k)%nat) (Beta : 0 < beta).

Definition swap_bar L := (1 + beta) * bid_at L (k - 1).

(** With room to spare the last place has the bid 0, so one bar describes both tests. *)
Lemma swap_offer_cases e A L :
  swap_bar L <= gain f A e /\
    swap_offer f k beta e (A, L) = (e :: A, firstn k (rank_in e (gain f A e) L)) \/
  gain f A e <= swap_bar L /\ swap_offer f k beta e (A, L) = (A, L).
Proof.
  unfold swap_offer, swap_bar. destruct (Nat.ltb_spec (length L) k);
    [rewrite bid_at_empty by lia|]; (by_test; [left | right]); (split; [lra | easy]).
Qed.

(** An acceptance raises the bar, and the weight of the solution by a fixed share of the bid. *)
Lemma swap_pays e w A L : holds_of f k A L -> swap_bar L <= w ->
  let L' := firstn k (rank_in e w L) in
  0 <= w /\ swap_bar L <= swap_bar L' /\
  w + (1 + 1 / beta) * total snd L <= (1 + 1 / beta) * total snd L'.
Proof.
  intros [R short _ _ _] passes. unfold swap_bar in *. pose proof (bid_at_nonneg L (k - 1) R).
  assert (W : bid_at L (k - 1) <= w) by nra. repeat split; [lra | |].
  - apply scale_le, bids_rise; (easy || lra || lia).
  - rewrite total_after_swap by easy. apply Qle_minus_iff.
    apply (Qle_trans _ ((w - (1 + beta) * bid_at L (k - 1)) / beta)); [apply divide_nonneg; lra|].
    apply Qle_lteq. right. field. lra.
Qed.

Definition swaps_paid U '(A, X) '(B, Y) :=
  holds_of f k A X /\ holds_of f k B Y /\ incl A U /\ incl B U /\ disjoint A B /\
  forall bar, swap_bar X <= bar -> swap_bar Y <= bar ->
    f (so_far O U ++ A) + f (so_far O U ++ B) <=
    2 * (f [] + (1 + 1 / beta) * (total snd X + total snd Y) + length (so_far O U) * bar).

Lemma swaps_paid_mirror U X Y : swaps_paid U X Y -> swaps_paid U Y X.
Proof.
  destruct X, Y. intros (? & ? & ? & ? & D & paid). do 4 (split; [easy|]). split.
  - now intros e ? ?%D.
  - intros bar high high'. specialize (paid bar high' high). lra.
Qed.

Lemma swap_invariant U : NoDup U -> uncurry (swaps_paid U) (swap_sides f k beta U).
Proof.
  apply (loop_invariant (fun U => uncurry (swaps_paid U))).
  { do 2 (split; [apply (holds_nothing f F)|]). repeat split; try easy.
    intros. simpl. rewrite fraction_0. lra. }
  clear U. intros U XY e _ new. apply auction_cases; try apply swaps_paid_mirror.
  intros [A X] [B Y] (HX & HY & AU & BU & D & paid) higher. cbn [fst] in higher.
  destruct (arrival_adds f F O U A A e (incl_refl A) AU new) as [taken passed].
  destruct (arrival_adds f F O U B B e (incl_refl B) BU new) as [_ lost].
  destruct (swap_offer_cases e A X) as [[passes ->]|[fails ->]].
  - destruct (swap_pays e _ A X HX passes) as (W & rises & pays).
    split; [apply holds_after_swap; auto using incl_refl; apply HX|].
    do 3 (split; [auto with datatypes|]). split; [intros x [<-|]; auto|].
    intros bar high high'. specialize (paid bar ltac:(lra) high'). rewrite (arrival_counts f F).
    assert (0 <= swap_bar Y) by (pose proof (bid_at_nonneg Y (k - 1) (is_ranked _ _ _ _ HY));
                                 apply Qmult_le_0_compat; lra).
    destruct (has O e); lra.
  - do 5 (split; [auto with datatypes|]). intros bar high high'. specialize (paid bar high high').
    rewrite (arrival_counts f F). destruct (has O e); lra.
Qed.

(** The bar of a solution that is worth at most V. *)
Lemma swap_bar_is_low L V : ranked L -> total snd L <= V -> swap_bar L <= (1 + beta) * (V / k).
Proof.
  intros R light. pose proof (fraction_positive k K). apply scale_le, Qle_shift_div_l; try lra.
  pose proof (lightest_below_mean L R (k - 1)) as mean.
  replace (S (k - 1)) with k in mean by lia. lra.
Qed.

Lemma swap_chain U : NoDup U -> allowed k U O -> let answer := quick_swap f k beta U in
  allowed k U answer /\ f O <= (2 * beta + 4) * (1 + 1 / beta) * f answer.
Proof.
  intros N ok. unfold quick_swap. pose proof (swap_invariant U N) as run.
  destruct (swap_sides f k beta U) as [[A X] [B Y]], run as (HX & HY & AU & BU & D & paid).
  destruct (held_is_good f F k U A X HX AU), (held_is_good f F k U B Y HY BU).
  split; [now apply better_keeps|].
  destruct (all_have_arrived f F k O U A B N ok D) as [both few].
  pose proof (better_values f (map fst X) (map fst Y)). pose proof (nonneg f F []).
  pose proof (nonneg f F (better f (map fst X) (map fst Y))). set (V := f (better _ _ _)) in *.
  specialize (paid _ (swap_bar_is_low X V (is_ranked _ _ _ _ HX) ltac:(lra))
                     (swap_bar_is_low Y V (is_ranked _ _ _ _ HY) ltac:(lra))).
  pose proof (fraction_positive k K). pose proof (divide_nonneg 1 beta ltac:(lra) Beta).
  apply (scale_le ((1 + beta) * (V / k))) in few;
    [|apply Qmult_le_0_compat, divide_nonneg; lra].
  assert ((1 + beta) * (V / k) * k == (1 + beta) * V) by (field; lra).
  assert (beta * (1 / beta) * V == V) by (field; lra).
  pose proof (scale_le (1 / beta) (total snd X + total snd Y) (2 * V) ltac:(easy) ltac:(lra)).
  set (mean := V / k) in *. set (inverse := 1 / beta) in *. lra.
Qed.
End QuickSwap.

Theorem quick_swap_ratio_holds : quick_swap_ratio.
Proof.
  intros f U k beta F N K B.
  split; [|intros O ok; exact (proj2 (swap_chain f k beta O F K B U N ok))].
  apply (swap_chain f k beta [] F K B U N), allowed_empty.
Qed.

Example quick_swap_ratio_applies : can_be_met quick_swap_ratio.
Proof. exists animals, ant_to_gnu, 2%nat, 1. by_running. Qed.
