(** Theorem 7, and the other ratios of the derandomization: the best path is as good as a mean. *)

Require Export Add RandomGreedy.

(** Any allowed set can give way to one that is as good, and that no single element beats. *)
Lemma no_single_beats f k U O : (1 <= k)%nat -> allowed k U O ->
  exists best, allowed k U best /\ f O <= f best /\ forall x, In x U -> f [x] <= f best.
Proof.
  intros some ok. exists (fold_left (better f) (map (fun x => [x]) U) O). split; [|split].
  - apply best_of_keeps; [easy|]. intros _ (x & <- & i)%in_map_iff.
    apply (allowed_more 1); [|easy]. apply (allowed_add 0 U (Some x) []); [apply allowed_empty|].
    now intros _ [= <-].
  - apply best_of_values. now left.
  - intros x i. apply best_of_values. right. now apply (in_map (fun x => [x])).
Qed.

Section Derandomization.
Variables (f : set -> Q) (U : set) (k ell : nat) (step : Q).
Hypothesis range : (1 <= ell <= k)%nat.

Notation answer := (derandomized_greedy f U k ell step).

Lemma descendants_allowed sizes : Forall (le 1) sizes -> forall spent G A, allowed spent U G ->
  In A (descendants f U k ell step sizes G) -> allowed (spent + list_sum sizes) U A.
Proof.
  induction 1 as [|size later Z _ IH]; intros spent G A ok; [easy|]. simpl. rewrite Nat.add_assoc.
  set (sets := flat_map _ (seq _ _)).
  assert (H : forall B, In B sets -> allowed (spent + size) U B).
  { intros B (u & _ & i)%in_flat_map. revert i.
    apply pool_allowed; eauto using threshold_picks_free, firsts_are_free. }
  intros [i%H|(B & b%H & i)%in_flat_map]%in_app_or; eauto using allowed_more with arith.
Qed.

Lemma answer_allowed : allowed k U answer.
Proof.
  unfold derandomized_greedy. apply best_of_keeps; [apply allowed_empty|]. intros A i.
  apply (descendants_allowed _ (round_sizes_positive k ell range) 0) in i; [|apply allowed_empty].
  now rewrite round_sizes_sum in i.
Qed.

(** The rounds that take pool [guess G] from each set G. *)
Definition guided (guess : set -> nat) size G := threshold_pool f U k ell step size G (guess G).

Lemma guided_length guess size G : length (guided guess size G) = ell.
Proof. unfold guided, threshold_pool. now rewrite pool_length, firsts_length. Qed.

Lemma guided_sets_are_tried guess sizes A : (forall G, guess G <= ell)%nat -> forall family,
  In A (outcomes (guided guess) sizes family) ->
  exists G, In G family /\ In A (G :: descendants f U k ell step sizes G).
Proof.
  intros valid. induction sizes as [|size later IH]; intros family; [simpl; eauto|].
  intros (B & (G & g & b)%in_flat_map & a)%IH. exists G. split; [easy | right]. simpl.
  set (sets := flat_map _ (seq _ _)). assert (In B sets).
  { apply in_flat_map. exists (guess G). split; [|easy]. apply in_seq. specialize (valid G). lia. }
  apply in_or_app. destruct a as [<-|]; [now left | right; apply in_flat_map; eauto].
Qed.

Lemma answer_beats_mean guess : (forall G, guess G <= ell)%nat ->
  mean f (outcomes (guided guess) (round_sizes k ell) [[]]) <= f answer.
Proof.
  intros valid.
  pose proof (some_outcome _ ell (round_sizes k ell) (proj1 range) (guided_length guess)) as some.
  rewrite <- (mean_constant (f answer) _ some).
  apply mean_le. intros A (_ & [<-|[]] & i)%guided_sets_are_tried;
    [now apply best_of_values | easy].
Qed.

Lemma threshold_chase O monotone :
  objective f -> (monotone = true -> is_monotone f) -> 0 < step < 1 -> allowed k U O ->
  rounds_reach k ell step monotone * f O <= f answer.
Proof.
  intros F M Step (best & ok & beats & singles)%(no_single_beats f); [|lia].
  destruct (Qlt_le_dec (rounds_reach k ell step monotone) 0) as [N|P].
  { pose proof (nonneg f F O) as PO. pose proof (nonneg f F answer) as PA. clear - N PO PA. nra. }
  rewrite (scale_le _ _ _ P beats), <- (answer_beats_mean _ (right_guess_range f U ell best)).
  apply chase; auto using guided_length; try (lra || lia).
  - intros size G. apply right_pool_harm; auto using threshold_picks_free; [lia | apply ok].
  - intros size G A Z. now apply threshold_round.
Qed.

Lemma rounds_of_one_ratio :
  objective f -> ell = k -> has_ratio f k U answer (random_greedy_ratio k).
Proof.
  intros F E. split; [apply answer_allowed|]. intros O ok.
  pose proof (random_greedy_power_positive k ltac:(lia)).
  eapply Qle_trans;
    [|apply scale_le, (answer_beats_mean (fun _ => 0%nat)); [apply divide_nonneg; lra | lia]].
  replace (round_sizes k ell) with (round_sizes k k) by now rewrite E.
  apply (random_greedy_lemma f U O k ell); auto using guided_length; try lia.
  intros g G. unfold guided, threshold_pool, interlace_pool. now rewrite !one_turn_only, E.
Qed.
End Derandomization.

Theorem theorem_7_holds : theorem_7.
Proof.
  intros f U k ell step eps F even P many S0 small. pose proof even as [range _].
  destruct (Euler.theorem_7_constants ell step eps P many small) as [S1 fits].
  split; [now apply answer_allowed|]. intros O ok.
  pose proof (threshold_chase f U k ell step range O false F ltac:(easy) (conj S0 S1) ok) as H.
  rewrite even_reach in H by easy. apply (Euler.within_allowance _ _ _ _ P (nonneg f F O) H).
  apply (RIneq.Rle_trans _ _ _ fits), Euler.shortfall; [easy | lra].
Qed.

Theorem derandomized_ratio_holds : derandomized_ratio.
Proof.
  intros f U k ell step monotone ratio F M range Step. unfold interpolation_ratio.
  destruct (_ && _) eqn:test.
  - apply andb_prop in test as [?%Nat.leb_le _]. intros [= <-]. apply rounds_of_one_ratio; auto.
    lia.
  - cbv zeta. by_test; intros [= <-]. split; [now apply answer_allowed|]. intros O ok.
    pose proof (threshold_chase f U k ell step range O monotone F M Step ok).
    unfold Qdiv. rewrite Qmult_1_l, Qmult_comm. apply Qle_shift_div_l; lra.
Qed.

Example theorem_7_applies : can_be_met theorem_7.
Proof.
  exists animals, ant_to_gnu, 8%nat, 4%nat, (1 # 20), 12%R.
  split; [by_running|]. split; [cbv; lia|]. pose proof Euler.four_rounds_suffice. intuition easy.
Qed.

Example derandomized_ratio_applies : can_be_met derandomized_ratio.
Proof.
  exists animals, ant_to_gnu, 5%nat, 2%nat, 0.05, false, (1 / rounds_reach 5 2 0.05 false).
  by_running.
Qed.
