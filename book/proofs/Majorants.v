(** Majorants, and what can be said of any submodular function. *)

Require Export Problem.
Require Import Rankings.

(** * The bound of a majorant *)

Notation top k L := (total snd (firstn k L)).

Lemma top_by_places k : forall L : ranking, top k L == total (bid_at L) (seq 0 k).
Proof.
  induction k as [|k IH]; intros L; [easy|]. cbn [seq]. rewrite <- seq_shift, total_cons, total_map.
  destruct L as [|x L]; [cbn; rewrite total_constant; lra | simpl; now rewrite IH].
Qed.

Lemma top_passing k e w L : 0 <= w -> ranked L -> top k L <= top k (rank_in e w L).
Proof.
  intros W R. rewrite !top_by_places. apply total_le. intros i [_ ?]%in_seq.
  rewrite <- (bid_at_firstn k (rank_in e w L)) by easy. now apply bids_rise.
Qed.

Lemma top_taking e w L : forall k, w + top k L <= top (S k) (rank_in e w L).
Proof.
  induction L as [|[x v] L IH]; intros k; simpl rank_in; [|by_test];
    rewrite firstn_cons, total_cons; cbn [snd]; try lra.
  destruct k as [|k]; [simpl; lra|]. rewrite (firstn_cons k (x, v)), total_cons.
  specialize (IH k). cbn [snd]. lra.
Qed.

Lemma top_is_most g U : forall k O, allowed k U O -> total g O <= top_slopes k g U.
Proof.
  unfold top_slopes. induction U as [|e U IH]; intros k O (N & I & L); cbn [fold_right].
  - apply incl_l_nil in I as ->. now rewrite firstn_nil.
  - destruct (has_spec O e) as [(X & Y & ->)%in_split|out].
    + apply NoDup_remove in N as [N out]. rewrite app_length in L. simpl in L.
      destruct k as [|k]; [lia|]. eapply Qle_trans; [|apply top_taking].
      pose proof (Q.le_max_l _ 0 : g e <= positive_part (g e)).
      enough (ok : allowed k U (X ++ Y)) by (apply IH in ok; rewrite total_app in *; simpl; lra).
      repeat split; [easy | |].
      * intros x i. specialize (I x). members. intuition congruence.
      * rewrite app_length. lia.
    + rewrite <- top_passing; [|apply Q.le_max_r|].
      * apply IH. repeat split; auto. intros x i. destruct (I x i); now subst.
      * clear. induction U; [easy | apply ranked_rank_in; [apply Q.le_max_r | easy]].
Qed.

Theorem majorant_bound_holds : majorant_bound.
Proof.
  intros f U k c g above O ok. pose proof (top_is_most g U k O ok). destruct ok as (N & I & _).
  specialize (above O N I). lra.
Qed.

(** * The two majorants *)

Section Walk.
Variable f : set -> Q.
Hypothesis F : submodular f.

(** When the elements of C leave a subset of U, each takes at least its worth to U along. *)
Lemma leaving_lemma U B C : NoDup C -> disjoint C B -> incl (C ++ B) U ->
  f B + total (gain_within f U) C <= f (C ++ B).
Proof.
  induction 1 as [|a C new N IH]; intros D I; simpl in *; [lra|].
  apply incl_cons_inv in I as [_ I]. specialize (IH ltac:(auto) I).
  enough (gain_within f U a <= gain f (C ++ B) a) by (unfold gain in *; lra).
  apply (diminishing f F); [intros x i|]; rewrite in_without; [split; [auto|] | simpl; tauto].
  specialize (D a). members. intuition congruence.
Qed.

Lemma adding_first_lemma U A S : NoDup A -> NoDup S -> incl A U -> incl S U ->
  f S <= f A + total (gain f A) (S \ A) - total (gain_within f U) (A \ S).
Proof.
  intros NA NS IA IS. pose proof (sum_of_gains f F S A NS).
  enough (f S + total (gain_within f U) (A \ S) <= f (S ++ A)) by lra.
  rewrite (same_value f F (S ++ A) ((A \ S) ++ S)).
  - apply leaving_lemma; [now apply NoDup_without | |]; intros e;
      rewrite ?in_app_iff, in_without; intuition.
  - intros e. rewrite !in_app_iff, in_without. destruct (has_spec S e); tauto.
Qed.

Lemma removing_first_lemma A S : NoDup A -> NoDup S ->
  f S <= f A + total (gain f []) (S \ A) - total (gain_within f A) (A \ S).
Proof.
  intros NA NS. set (both := filter (has S) A).
  assert (in_both : forall e, In e both <-> In e A /\ In e S).
  { intros e. unfold both. rewrite filter_In. destruct (has_spec S e); intuition easy. }
  assert (f both + total (gain_within f A) (A \ S) <= f A).
  { rewrite (same_value f F A ((A \ S) ++ both)); [apply leaving_lemma|];
      try (now apply NoDup_without); intros e; rewrite ?in_app_iff, in_without, in_both;
      destruct (has_spec S e); tauto. }
  assert (f S <= f both + total (gain f both) (S \ both)).
  { rewrite <- (sum_of_gains f F S both NS). apply Qle_lteq. right. apply (same_value f F).
    intros e. rewrite in_app_iff, in_both. tauto. }
  enough (total (gain f both) (S \ both) <= total (gain f []) (S \ A)) by lra.
  rewrite (total_same_members _ (S \ both) (S \ A)); auto using NoDup_without.
  - apply total_le. intros e []%in_without. apply (diminishing f F); [easy|].
    rewrite in_both. tauto.
  - intros e. rewrite !in_without, in_both. tauto.
Qed.
End Walk.

Theorem adding_first_holds : adding_first.
Proof. intros f U A S F. now apply adding_first_lemma. Qed.

Theorem removing_first_holds : removing_first.
Proof. intros f A S F. now apply removing_first_lemma. Qed.

(** A sum over A \ S is the sum over A, less that over the members of A in S. *)
Lemma walk_as_slopes (leaves joins : nat -> Q) A S : NoDup A -> NoDup S ->
  total (fun e => if has A e then leaves e else joins e) S - total leaves A ==
  total joins (S \ A) - total leaves (A \ S).
Proof.
  intros NA NS. rewrite (total_eq leaves (fun e => if has S e then leaves e else leaves e) A)
    by (intros e _; now destruct (has S e)).
  rewrite !total_by_membership, (total_same_members _ (filter (has A) S) (filter (has S) A));
    auto using NoDup_filter; [lra|].
  intros e. rewrite !filter_In. destruct (has_spec A e), (has_spec S e); intuition easy.
Qed.

Theorem two_majorants_holds : two_majorants.
Proof.
  intros f U A F NA IA. split; intros S NS IS.
  - pose proof (adding_first_lemma f F U A S NA NS IA IS).
    pose proof (walk_as_slopes (gain_within f U) (gain f A) A S NA NS). lra.
  - pose proof (removing_first_lemma f F A S NA NS).
    pose proof (walk_as_slopes (gain_within f A) (gain f []) A S NA NS). lra.
Qed.

(** * A start set *)

Lemma gain_after_start f T S e : submodular f -> gain (after_start f T) S e == gain f (T ++ S) e.
Proof.
  intros F. unfold gain, after_start. rewrite (same_value f F (T ++ e :: S) (e :: T ++ S)); [easy|].
  members. tauto.
Qed.

Lemma submodular_after_start f T : submodular f -> submodular (after_start f T).
Proof.
  intros F. split; intros A B.
  - intros. apply F; auto using incl_app_app, incl_refl.
  - intros e I out. rewrite !gain_after_start by easy. destruct (has_spec T e).
    + now rewrite !(member_gains_nothing f F) by (members; tauto).
    + apply F; [auto using incl_app_app, incl_refl | members; tauto].
Qed.

Theorem start_set_holds : start_set.
Proof. intros f T F. split; [apply submodular_after_start, F | intros S; apply F]. Qed.

(** * Examples *)

Ltac by_numbering := intro; unfold ant_to_gnu; rewrite !in_seq; lia.

Example majorant_bound_applies : can_be_met majorant_bound.
Proof.
  exists animals, ant_to_gnu, 4%nat. do 2 eexists. split; [|easy].
  apply (two_majorants_holds animals ant_to_gnu (seq 1 2)); by_running. by_numbering.
Qed.

Example adding_first_applies : can_be_met adding_first.
Proof. exists animals, ant_to_gnu, (seq 1 2), (seq 2 3). by_running; by_numbering. Qed.

Example removing_first_applies : can_be_met removing_first.
Proof. exists animals, (seq 1 2), (seq 2 3). by_running. Qed.

Example two_majorants_applies : can_be_met two_majorants.
Proof. exists animals, ant_to_gnu, (seq 1 2). by_running. by_numbering. Qed.

Example start_set_applies : can_be_met start_set.
Proof. exists animals, [2; 6]%nat. by_running. Qed.
