(** Majorants, and what can be said of any submodular function. *)

From Coq Require Import Permutation Sorted.
Require Export Problem.

(* With this, [rewrite] can replace one side of an inequality by a bound on it. *)
#[export] Instance at_most_chains : RelationClasses.Transitive Qle := Qle_trans.

(** * Sums over sets *)

Lemma total_same_members (g : nat -> Q) A B :
  NoDup A -> NoDup B -> (forall e, In e A <-> In e B) -> total g A == total g B.
Proof.
  intros NA NB same. pose proof (NoDup_Permutation NA NB same) as P. clear - P.
  induction P; simpl; lra.
Qed.

(** A sum over A is a sum over any larger set, in which the others count 0. *)
Lemma total_inside (g : nat -> Q) A U : NoDup A -> NoDup U -> incl A U ->
  total g A == total (fun u => if has A u then g u else 0) U.
Proof.
  intros NA NU I. rewrite <- total_filter. apply total_same_members; auto using NoDup_filter.
  intros e. specialize (I e). rewrite filter_In. destruct (has_spec A e); intuition easy.
Qed.

Lemma total_by_membership (g h : nat -> Q) A B :
  total (fun e => if has B e then g e else h e) A == total g (filter (has B) A) + total h (A \ B).
Proof. induction A as [|e A IH]; simpl; [|destruct (has B e); simpl]; lra. Qed.

Lemma total_exchange {T V} (g : T -> V -> Q) A B :
  total (fun a => total (g a) B) A == total (fun b => total (fun a => g a b) A) B.
Proof.
  induction A as [|a A IH]; simpl; [rewrite total_constant; lra|]. now rewrite total_plus, IH.
Qed.

(** * The bound of a majorant *)

Notation falling := (Sorted (fun x y => y <= x)).
Notation top k sorted := (total positive_part (firstn k sorted)).

Lemma sort_in_falling x sorted : falling sorted -> falling (sort_in x sorted).
Proof.
  induction 1 as [|y lower rest IH head]; simpl; [auto|]. by_test; constructor; auto.
  destruct head; simpl; [|by_test]; constructor; lra.
Qed.

Lemma top_under_a_larger k :
  forall x sorted, falling (x :: sorted) -> top k sorted <= top k (x :: sorted).
Proof.
  induction k as [|k IH]; intros x sorted [rest head]%Sorted_inv; [easy|].
  destruct head as [|y lower]; rewrite !firstn_cons, ?firstn_nil, !total_cons.
  - simpl. maxima. lra.
  - apply Qplus_le_compat; [maxima; lra | auto].
Qed.

Lemma top_passing x sorted : falling sorted -> forall k, top k sorted <= top k (sort_in x sorted).
Proof.
  induction 1 as [|y lower rest IH head]; intros k; simpl sort_in; [|by_test];
    auto using top_under_a_larger.
  destruct k; [easy|]. rewrite !firstn_cons, !total_cons. apply Qplus_le_r, IH.
Qed.

Lemma top_taking x sorted : forall k, x + top k sorted <= top (S k) (sort_in x sorted).
Proof.
  pose proof (Q.le_max_l x 0 : x <= positive_part x).
  induction sorted as [|y lower IH]; intros k; simpl sort_in; [|by_test];
    rewrite firstn_cons, total_cons; try lra.
  destruct k as [|k]; [simpl; maxima; lra|]. rewrite (firstn_cons k y), total_cons.
  specialize (IH k). lra.
Qed.

Lemma top_is_most g U : forall k O, allowed k U O -> total g O <= top_slopes k g U.
Proof.
  unfold top_slopes. induction U as [|e U IH]; intros k O (N & I & L); cbn [map fold_right].
  - apply incl_l_nil in I as ->. now rewrite firstn_nil.
  - destruct (has_spec O e) as [(X & Y & ->)%in_split|out].
    + apply NoDup_remove in N as [N out]. rewrite app_length in L. simpl in L.
      destruct k as [|k]; [lia|]. eapply Qle_trans; [|apply top_taking].
      enough (ok : allowed k U (X ++ Y)) by (apply IH in ok; rewrite total_app in *; simpl; lra).
      repeat split; [easy | |].
      * intros x i. specialize (I x). members. intuition congruence.
      * rewrite app_length. lia.
    + rewrite <- top_passing; [|clear; induction U; simpl; auto using sort_in_falling].
      apply IH. repeat split; auto. intros x i. destruct (I x i); now subst.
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
