(** How well greedy does on an image summary. *)

Require Export SummaryBounds.

(** Greedy's gains fall from pick to pick, so none that is left exceeds their mean. *)
Lemma gains_left_by_greedy f k U : submodular f -> let G := greedy f k U in
  f [] <= f G /\ forall e, In e (U \ G) -> k * gain f G e <= f G - f [].
Proof.
  intros F. induction k as [|k [rises IH]]; [split; simpl; intros; rewrite ?fraction_0; lra|].
  change (greedy f (S k) U)
    with (add (best_pick (gain f (greedy f k U)) (U \ greedy f k U)) (greedy f k U)).
  set (G := greedy f k U) in *. pose proof (best_pick_spec (gain f G) (U \ G)) as pick.
  destruct best_pick as [x|]; cbn [add].
  - destruct pick as (i%IH & positive & best). split; [unfold gain in positive; lra|].
    intros e [inside out]%in_without. rewrite fraction_S. pose proof (fraction_nonneg k).
    assert (falls : gain f (x :: G) e <= gain f G x).
    { rewrite <- (best e) by (apply in_without; members; tauto). apply F; [members|]; tauto. }
    apply (scale_le (k + 1)) in falls; [|lra]. unfold gain in *. lra.
  - split; [easy|]. intros e i. rewrite fraction_S. specialize (IH e i). specialize (pick e i). lra.
Qed.

Section Greedy.
Variables (U : set) (s : nat -> nat -> Q) (p : Q) (r : nat -> Q) (highest : Q).
Hypotheses (range : forall i j, 0 <= s i j <= highest) (P : 0 <= p) (scores : forall j, 0 <= r j).
Local Notation f := (image_summary U s p r).
Local Notation F := (image_summary U s 0 r).

Lemma total_of_few (g : nat -> Q) A c (K : Q) :
  (forall j, 0 <= g j <= c) -> length A <= K -> total g (once A) <= K * c.
Proof.
  intros bounds L. rewrite (total_at_most g c) by (intros; apply bounds).
  apply Qmult_le_compat_r; [rewrite <- L | specialize (bounds 0%nat); lra].
  apply fraction_le, NoDup_incl_length; [apply NoDup_nodup | intros e; apply nodup_In].
Qed.

Lemma penalty_only_lowers A B : incl A B -> f A <= F B.
Proof.
  intros I. pose proof (coverage_rises U s A B I). pose proof (total_once_rises r A B scores I).
  assert (R : 0 <= redundancy s (once A)) by (do 2 (apply total_nonneg; intros); apply range).
  apply (scale_le p) in R; [|easy]. unfold image_summary. lra.
Qed.

Lemma penalty_of_a_set A (K : Q) : length A <= K -> F A <= f A + p * (K * (K * highest)).
Proof.
  intros L. enough (R : redundancy s (once A) <= K * (K * highest)).
  { apply (scale_le p) in R; [|easy]. unfold image_summary. lra. }
  apply total_of_few; [|easy]. intros i.
  split; [apply total_nonneg; intros; apply range | now apply total_of_few].
Qed.

Lemma penalty_of_one_more A e (K : Q) : length A <= K -> ~ In e A ->
  gain F A e <= gain f A e + p * (highest + K * (2 * highest)).
Proof.
  intros L out. rewrite !summary_gain by easy.
  enough (R : new_terms s A e <= highest + K * (2 * highest)) by (apply (scale_le p) in R; lra).
  apply Qplus_le_compat; [apply range | apply total_of_few; [|easy]].
  intros j. pose proof (range e j). pose proof (range j e). lra.
Qed.

Lemma greedy_on_a_summary (k : nat) T V :
  let g := after_start f T in 0 <= g [] ->
  OPT_at_most g k V (2 * g (greedy g k V) + 4 * (p * highest * (k + length T) ** 2)).
Proof.
  intros g start O (N & I & L). set (K := k + length T).
  assert (sub : forall p, 0 <= p -> submodular (image_summary U s p r)).
  { intros. apply summaries_are_submodular_holds; [apply range | easy]. }
  destruct (gains_left_by_greedy g k V (submodular_after_start f T (sub p P))) as [rises left].
  destruct (greedy_allowed g k V) as (_ & _ & few%fraction_le). set (G := greedy g k V) in *.
  assert (size : length (T ++ G) <= K) by (rewrite app_length, fraction_add; unfold K; lra).
  assert (PH : 0 <= p * highest) by (apply Qmult_le_0_compat; destruct (range 0 0)%nat; lra).
  pose proof (fraction_nonneg (length T)) as T0. cbn [power]. destruct O as [|o O'] eqn:E.
  { apply (scale_le (K * K)) in PH; [lra | clear; nra]. }
  assert (k1 : 1 <= k) by (apply fraction_positive; simpl in L; lia). rewrite <- E in *. clear E.
  assert (g O <= F (O ++ T ++ G)) by (apply penalty_only_lowers; members; tauto).
  pose proof (sum_of_gains F (sub 0 (Qle_refl 0)) O (T ++ G) N).
  pose proof (penalty_of_a_set (T ++ G) K size) as whole. change (f (T ++ G)) with (g G) in whole.
  set (most := g G + 3 * (p * highest * (K * K))).
  enough (total (gain F (T ++ G)) (O \ (T ++ G)) <= most) by (unfold most in *; lra).
  assert (terms : k * (1 + 2 * K) <= 3 * (K * K)) by (clear - k1 T0; unfold K; nra).
  apply (scale_le _ _ _ PH) in terms. apply (Qmult_le_l _ _ k); [lra|].
  rewrite <- total_scale, (total_at_most _ most).
  - apply Qmult_le_compat_r; [apply fraction_le; now rewrite <- L; apply filter_shorter|].
    apply (scale_le (K * K)) in PH; [unfold most; lra | clear; nra].
  - intros e [i out]%in_without. pose proof (penalty_of_one_more (T ++ G) e K size out) as more.
    apply (scale_le k) in more; [|lra].
    specialize (left e ltac:(apply in_without; rewrite in_app_iff in out; auto)).
    unfold g at 1 in left. rewrite gain_after_start in left by auto. unfold most. lra.
Qed.
End Greedy.

Theorem summary_greedy_holds : summary_greedy.
Proof.
  intros U s p r k f V range P scores O ok.
  assert (empty : 0 <= f []).
  { assert (0 <= coverage U s []) by now apply total_nonneg.
    unfold f, image_summary, redundancy. simpl. lra. }
  pose proof (greedy_on_a_summary U s p r 1 range P scores k [] U empty O ok) as bound.
  change (after_start _ []) with f in bound. cbn [length power] in *.
  rewrite fraction_0 in bound. unfold V. lra.
Qed.

Theorem summary_greedy_start_holds : summary_greedy_start.
Proof. intros U s p r k T highest g G charge range P scores. now apply greedy_on_a_summary. Qed.

Theorem summary_greedy_ratio_holds : summary_greedy_ratio.
Proof.
  intros U s p r k T highest g G charge range P scores start test. split; [apply greedy_allowed|].
  intros O ok%(summary_greedy_start_holds U s p r k T highest range P scores start).
  subst g G charge. lra.
Qed.

Example summary_greedy_applies : can_be_met summary_greedy.
Proof. exists (seq 0 8), cosine, (1 / 8), fraction, 2%nat. by_cosines. Qed.

Example summary_greedy_start_applies : can_be_met summary_greedy_start.
Proof. exists (seq 0 8), cosine, (1 / 8), fraction, 2%nat, [1]%nat, 1. by_cosines. Qed.

Example summary_greedy_ratio_applies : can_be_met summary_greedy_ratio.
Proof. exists (seq 0 8), cosine, (1 / 8), fraction, 2%nat, [1]%nat, 1. by_cosines. Qed.
