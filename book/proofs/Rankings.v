(** What QuickSwapNM and the rule that forgets the lightest have in common. *)

From Coq Require Import Permutation.
Require Export Problem.

(** * The bids in a ranking *)

Fixpoint ranked (L : ranking) : Prop :=
  match L with [] => True | (_, w) :: lower => bid_at lower 0 <= w /\ ranked lower end.

Lemma bid_at_empty L i : (length L <= i)%nat -> bid_at L i = 0.
Proof. intros. apply nth_overflow. now rewrite map_length. Qed.

Lemma bid_at_firstn k L i : (i < k)%nat -> bid_at (firstn k L) i = bid_at L i.
Proof.
  unfold bid_at. revert L i.
  induction k as [|k IH]; intros [|x L] [|i] H; simpl; auto with arith; lia.
Qed.

Lemma bids_fall L : ranked L -> forall i j, (i <= j)%nat -> bid_at L j <= bid_at L i.
Proof.
  unfold bid_at. induction L as [|[x w] L IH]; [intros _ [] []; simpl; lra|].
  intros [top R] [|i] [|j] H; simpl; [lra | | lia | apply IH; auto with arith].
  eapply Qle_trans; [apply (IH R 0%nat); lia | apply top].
Qed.

Lemma bid_at_nonneg L i : ranked L -> 0 <= bid_at L i.
Proof.
  intros R. rewrite <- (bid_at_empty L (i + length L)) by lia. apply bids_fall; [easy | lia].
Qed.

Lemma rank_in_permutes e w L : Permutation ((e, w) :: L) (rank_in e w L).
Proof. induction L as [|[x v] L IH]; simpl; [|by_test]; try easy. now rewrite perm_swap, IH. Qed.

Lemma ranked_rank_in e w L : 0 <= w -> ranked L -> ranked (rank_in e w L).
Proof.
  intros W. induction L as [|[x v] L IH]; [easy|]. intros [top R]. simpl. by_test; [easy|].
  split; [|auto]. destruct L as [|[y u] L]; simpl; [|by_test]; auto using Qlt_le_weak.
Qed.

Lemma ranked_firstn k L : ranked L -> ranked (firstn k L).
Proof.
  revert L. induction k as [|k IH]; intros [|[x w] L]; try easy. intros [top R]. split; [|auto].
  destruct k; [|now rewrite bid_at_firstn by lia].
  apply (Qle_trans _ _ _ (bid_at_nonneg L 0 R) top).
Qed.

(** No place ever gets a lower bid. *)
Lemma bids_rise k e w L i : 0 <= w -> ranked L -> (i < k)%nat ->
  bid_at L i <= bid_at (firstn k (rank_in e w L)) i.
Proof.
  intros W R H. rewrite bid_at_firstn by easy. clear H. revert i.
  induction L as [|[x v] L IH]; [intros [|[]]; cbn; lra|].
  intros i. simpl. by_test; destruct i as [|i]; try apply IH, R; try (cbn; lra).
  apply (bids_fall _ R i (S i)). lia.
Qed.

Lemma total_without_last n L : (length L <= S n)%nat ->
  total snd (firstn n L) == total snd L - bid_at L n.
Proof.
  unfold bid_at. revert L. induction n as [|n IH]; intros [|x L] H; simpl in *; try lra.
  - destruct L; simpl in *; [lra | lia].
  - rewrite IH by lia. lra.
Qed.

(** The newcomer's bid comes in, and the one in the last place goes. *)
Lemma total_after_swap k e w L : (1 <= k)%nat -> (length L <= k)%nat -> bid_at L (k - 1) <= w ->
  total snd (firstn k (rank_in e w L)) == total snd L + w - bid_at L (k - 1).
Proof.
  destruct k as [|n]; [lia|]. replace (S n - 1)%nat with n by lia. intros _. revert n.
  induction L as [|[x v] L IH]; intros n short W; [destruct n; cbn; lra|].
  cbn [rank_in]. by_test; rewrite firstn_cons, total_cons.
  - rewrite total_without_last by easy. cbn [snd]. lra.
  - destruct n; [cbn in W; lra|]. rewrite IH; [unfold bid_at; simpl; lra | simpl in *; lia | easy].
Qed.

Lemma lightest_below_mean L : ranked L -> forall n, S n * bid_at L n <= total snd L.
Proof.
  induction L as [|[x w] L IH]; intros R n.
  { rewrite bid_at_empty by (simpl; lia). simpl. lra. }
  pose proof (bids_fall _ R 0 n ltac:(lia)) as top. destruct R as [_ R].
  rewrite fraction_S. rewrite total_cons. unfold bid_at in *.
  destruct n as [|n]; cbn [map nth snd] in *.
  - pose proof (IH R 0%nat) as H. pose proof (bid_at_nonneg L 0 R).
    unfold bid_at in *. rewrite fraction_S, fraction_0 in *. lra.
  - pose proof (IH R n). lra.
Qed.

Section Sides.
Variable f : set -> Q.
Hypothesis F : objective f.

(** * One side, which has accepted A and still holds L *)

Record holds_of k (A : set) (L : ranking) : Prop := {
  is_ranked : ranked L;
  is_short : (length L <= k)%nat;
  no_repeats : NoDup (map fst L);
  were_accepted : incl (map fst L) A;
  (* Part 3 of the sandwich lemma, for any members that may be left in the end. *)
  worth_their_bids : forall T, NoDup T -> incl T L -> f [] + total snd T <= f (map fst T) }.

Lemma holds_nothing k : holds_of k [] [].
Proof.
  split; simpl; auto using NoDup_nil with arith; [easy|]. intros T _ ->%incl_l_nil. simpl. lra.
Qed.

(** The bid may be made on any set M that has the members. *)
Lemma holds_after_swap k A L M e : holds_of k A L -> ~ In e A -> incl (map fst L) M -> incl M A ->
  0 <= gain f M e -> holds_of k (e :: A) (firstn k (rank_in e (gain f M e) L)).
Proof.
  intros [R _ N I worth] new LM MA W. pose proof (rank_in_permutes e (gain f M e) L) as same.
  assert (kept : incl (firstn k (rank_in e (gain f M e) L)) ((e, gain f M e) :: L)).
  { intros x i%incl_firstn. now rewrite same. }
  split; auto using ranked_firstn, ranked_rank_in, firstn_le_length.
  - rewrite <- firstn_map. apply NoDup_firstn. rewrite <- same. constructor; auto.
  - intros x [<-|]%(incl_map fst kept); simpl; auto.
  - intros T NT IT%(fun H => incl_tran H kept).
    assert (incl T L \/ In (e, gain f M e) T) as [|(T1 & T2 & ->)%in_split]; auto.
    { clear - IT. induction T as [|x T IH]; [now left|].
      apply incl_cons_inv in IT as [[<-|] []%IH]; auto with datatypes. }
    apply NoDup_remove in NT as [NT once].
    assert (old : incl (T1 ++ T2) L).
    { intros x i. destruct (IT x) as [<-|]; [members; tauto | easy | easy]. }
    pose proof (diminishing f F _ M e (incl_tran (incl_map fst old) LM) ltac:(auto)) as less.
    specialize (worth _ NT old). rewrite total_app in *. rewrite total_cons.
    rewrite (same_value f F (map fst (T1 ++ _ :: T2)) (e :: map fst (T1 ++ T2))).
    + unfold gain in less at 2. cbn [snd]. lra.
    + rewrite !map_app. members. tauto.
Qed.

Lemma held_is_good k U A L : holds_of k A L -> incl A U ->
  allowed k U (map fst L) /\ f [] + total snd L <= f (map fst L).
Proof.
  intros [] ?. repeat split; eauto using incl_tran, NoDup_map_inv, incl_refl.
  now rewrite map_length.
Qed.

(** * The optimal elements that have arrived so far *)

Definition so_far (O U : set) := filter (has O) U.

Lemma so_far_next O U e : so_far O (U ++ [e]) = so_far O U ++ if has O e then [e] else [].
Proof. apply filter_app. Qed.

(** An arrival adds at most the side's bid, and nothing unless it is optimal or accepted. *)
Lemma arrival_adds O U A M e : incl M A -> incl A U -> ~ In e U ->
  f (so_far O (U ++ [e]) ++ e :: A) <= f (so_far O U ++ A) + gain f M e /\
  f (so_far O (U ++ [e]) ++ A) <= f (so_far O U ++ A) + if has O e then gain f M e else 0.
Proof.
  intros MA AU new. rewrite so_far_next. set (P := so_far O U).
  assert (less : gain f (P ++ A) e <= gain f M e).
  { apply (diminishing f F); [now apply incl_appr|]. intros [[]%filter_In|]%in_app_or; auto. }
  unfold gain in less at 1. split.
  - rewrite (same_value f F _ (e :: P ++ A)); [lra|]. destruct (has O e); clear; members; tauto.
  - destruct (has O e); [|rewrite app_nil_r; lra].
    rewrite (same_value f F _ (e :: P ++ A)); [lra|]. clear. members. tauto.
Qed.

Lemma arrival_counts O U e :
  length (so_far O (U ++ [e])) == length (so_far O U) + if has O e then 1 else 0.
Proof. rewrite so_far_next, app_length, fraction_add. destruct (has O e); reflexivity. Qed.

Lemma all_have_arrived k O U A B : NoDup U -> allowed k U O -> disjoint A B ->
  f O <= f (so_far O U ++ A) + f (so_far O U ++ B) /\ length (so_far O U) <= k.
Proof.
  intros N (_ & I & short) D. assert (same : forall e, In e O <-> In e (so_far O U)).
  { intros e. unfold so_far. rewrite filter_In. destruct (has_spec O e); now intuition. }
  split; [rewrite (same_value f F _ _ same); now apply two_sets_lemma|].
  apply fraction_le. rewrite <- short. apply NoDup_incl_length; [now apply NoDup_filter|].
  intros e. apply same.
Qed.
End Sides.
