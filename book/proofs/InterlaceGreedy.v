(** The guess, Theorem 5, and the star of E8. *)

Require Export InterlaceBlocks.

Lemma greedy_picks_free f : picks_free (greedy_pick f).
Proof.
  intros free A old x E. pose proof (best_pick_spec (gain f A) free) as H. simpl in E.
  now rewrite E in H.
Qed.

Lemma best_pick_leads f A free : let a := best_pick (gain f A) free in
  f A <= f (add a A) /\ forall x, In x free -> gain f A x <= f (add a A) - f A.
Proof.
  pose proof (best_pick_spec (gain f A) free) as H. destruct best_pick; simpl.
  - split; [unfold gain in H; lra | apply H].
  - split; [|intros x ?%H]; lra.
Qed.

Section Guess.
Variables (f : set -> Q) (U G : set).

Lemma top_length n : forall T, length (top_elements f U G n T) = n.
Proof. induction n; simpl; auto. Qed.

Lemma top_is_free x n : forall T, In (Some x) (top_elements f U G n T) -> In x U /\ ~ In x T.
Proof.
  induction n as [|n IH]; intros T; [easy|]. intros [E|i%IH].
  - now apply in_without, (greedy_picks_free f _ G tt).
  - rewrite in_add in i. tauto.
Qed.

(** The sets of pool 0 start with different elements. *)
Lemma top_apart x n : ~ In x G -> forall T,
  (holders x (map (fun a => add a G) (top_elements f U G n T)) <= 1)%nat.
Proof.
  intros out. induction n as [|n IH]; intros T; [cbv; lia|]. cbn [top_elements map].
  rewrite holders_cons.
  destruct (has_spec (add (best_pick (gain f G) (U \ T)) G) x) as [i|]; [|apply IH].
  apply in_add in i as [->|]; [|easy]. rewrite (proj2 (no_holders _ _)); [easy|].
  rewrite <- flat_map_concat_map. intros (a & i & [->|]%in_add)%in_flat_map; [|easy].
  apply top_is_free in i. simpl in i. tauto.
Qed.

Lemma firsts_length ell u : length (first_elements f U ell G u) = ell.
Proof. destruct u; [apply top_length | apply repeat_length]. Qed.

Lemma firsts_are_free ell u x : In (Some x) (first_elements f U ell G u) -> In x U /\ ~ In x G.
Proof.
  intros i. apply (top_is_free x ell). destruct u as [|u]; [easy|]. apply repeat_spec in i.
  destruct (nth_in_or_default u (top_elements f U G ell G) None); congruence.
Qed.

Variable O : set.
Hypotheses (F : submodular f) (OU : incl O U).

(** Down to the first optimal one, the top elements gain as much as any optimal element. *)
Lemma top_leads n : forall T, (forall o, In o O -> In o T -> In o G) ->
  let a := top_elements f U G n T in
  match first_optimal O a with
  | 0%nat => Forall (leads f O G) a /\ forall o, In o O -> ~ In (Some o) a
  | S i => exists o, nth i a None = Some o /\ In o O /\ leads f O G (Some o)
  end.
Proof.
  induction n as [|n IH]; intros T clean; [now simpl; auto|]. cbn.
  destruct (best_pick_leads f G (U \ T)) as [up top]. set (a := best_pick _ _) in *.
  assert (lead : leads f O G a).
  { split; [easy|]. intros o i. destruct (has_spec T o); [|apply top, in_without; auto].
    rewrite member_gains_nothing; auto. lra. }
  clearbody a. destruct (match a with Some x => has O x | None => false end) eqn:E.
  - destruct a as [x|]; [|easy]. exists x. now destruct (has_spec O x).
  - assert (other : forall o, In o O -> a <> Some o)
      by (intros o i ->; now destruct (has_spec O o)).
    lapply (IH (add a T)); [cbv zeta | intros o i [?%other|]%in_add; now auto].
    destruct first_optimal; [|now rewrite Nat.add_1_r].
    intros [all none]. split; [auto|]. intros o i [?%other|?%none]; auto.
Qed.

(** All that the proofs need of the right guess. *)
Lemma guess_lemma ell : let firsts := first_elements f U ell G (right_guess f U ell O G) in
  guessed_right f O G firsts /\
  forall x, ~ In x (O ++ G) -> (holders x (map (fun a => add a G) firsts) <= 1)%nat.
Proof.
  pose proof (top_leads ell G ltac:(easy)) as H. unfold right_guess, first_elements. cbv zeta in *.
  destruct first_optimal.
  - destruct H as [lead none]. repeat split; [easy | exists 0%nat; now intros o i ?%none |].
    intros x out. apply top_apart. members. tauto.
  - destruct H as (o & -> & i & lead). repeat split.
    + apply Forall_forall. now intros a ->%repeat_spec.
    + exists o. now intros x _ [=]%repeat_spec.
    + intros x out. rewrite (proj2 (no_holders _ _)); [lia|]. rewrite <- flat_map_concat_map.
      intros (a & ->%repeat_spec & [<-|])%in_flat_map; members; tauto.
Qed.
End Guess.

(** The first claim of Theorem 5, for any rule, and for any pool whose first picks lie apart. *)
Lemma little_harm {notes} f U pick (start : notes) size O G firsts :
  objective f -> picks_free pick -> (1 <= length firsts)%nat ->
  (forall x, ~ In x (O ++ G) -> (holders x (map (fun a => add a G) firsts) <= 1)%nat) ->
  (1 - 1 / length firsts) * f (O ++ G) <=
  mean (fun A => f (O ++ A)) (take_turns U pick start size G firsts).
Proof.
  intros F free some apart. rewrite <- (pool_length U pick start size G) in *.
  rewrite many_sets_lemma; [| easy | now destruct take_turns | auto using pool_apart].
  apply mean_le. intros A i%pool_extends. apply Qle_lteq. right.
  apply (same_value f F). intros x. specialize (i x). members. tauto.
Qed.

Lemma right_pool_harm {notes} f U pick (start : notes) (ell : nat) size O G :
  objective f -> picks_free pick -> (1 <= ell)%nat -> incl O U ->
  let firsts := first_elements f U ell G (right_guess f U ell O G) in
  (1 - 1 / ell) * f (O ++ G) <= mean (fun A => f (O ++ A)) (take_turns U pick start size G firsts).
Proof.
  intros F free some OU firsts. rewrite <- little_harm; auto; unfold firsts; rewrite ?firsts_length;
    [lra | easy | now apply (guess_lemma f U G O F)].
Qed.

(** The number of optimal elements that each pick of a round must pay for. *)
Definition block_length (k ell size : nat) := Qmax ell (k / size).

Lemma block_length_spec (k ell size : nat) : (1 <= size)%nat ->
  ell <= block_length k ell size /\ k <= block_length k ell size * size.
Proof.
  intros Z%fraction_positive. split; [apply Q.le_max_l|].
  pose proof (scale_le size _ _ ltac:(lra) (Q.le_max_r ell (k / size))) as H.
  rewrite Qmult_div_r in H; unfold block_length; lra.
Qed.

Lemma even_size k ell : equal_rounds k ell ->
  (1 <= k / ell)%nat /\ block_length k ell (k / ell) == ell.
Proof.
  intros [range E%Nat.div_exact]; [|lia]. assert (Z : (1 <= k / ell)%nat) by nia. split; [easy|].
  apply Q.max_l, Qle_shift_div_r; [apply fraction_positive in Z; lra|].
  rewrite <- fraction_mul, <- E. lra.
Qed.

Lemma greedy_is_best f U O : incl O U -> nearly_best f U O 1 0 (greedy_pick f) (fun _ _ _ => True).
Proof.
  intros OU. split; [easy|]. intros T A old _ _. destruct (best_pick_leads f A (U \ T)) as [up top].
  repeat split; [easy|]. intros o ? ?. simpl. rewrite top; [lra|]. apply in_without. auto.
Qed.

(** The block lemma for exact picks, with the sum of gains. *)
Lemma exact_round f U k ell size O G A :
  objective f -> (1 <= size)%nat -> allowed k U O ->
  In A (interlace_pool f U ell size G (right_guess f U ell O G)) ->
  f (O ++ A) - f A <= block_length k ell size * (f A - f G).
Proof.
  intros F Z (N & OU & few%fraction_le) i. destruct (block_length_spec k ell size Z).
  pose proof (fraction_nonneg ell).
  apply (block_lemma f O G (block_length k ell size) 1 0 F N)
    with (sound := fun _ _ _ => True) in i;
    rewrite ?firsts_length; auto using greedy_is_best; try lra. now apply (guess_lemma f U G O F).
Qed.

Lemma interlace_pool_length f U ell size G u : length (interlace_pool f U ell size G u) = ell.
Proof. unfold interlace_pool. now rewrite pool_length, firsts_length. Qed.

Lemma exact_harm f U k (ell : nat) size O G : objective f -> (1 <= ell)%nat -> allowed k U O ->
  (1 - 1 / ell) * f (O ++ G) <=
  mean (fun A => f (O ++ A)) (interlace_pool f U ell size G (right_guess f U ell O G)).
Proof. intros F some ok. apply right_pool_harm; auto using greedy_picks_free. apply ok. Qed.

Theorem theorem_5_harm_holds : theorem_5_harm.
Proof. intros f U k ell O G F [[] _] ok. cbv zeta. rewrite <- exact_harm; eauto. lra. Qed.

Lemma mean_progress f U k (ell : nat) O G : objective f -> equal_rounds k ell -> allowed k U O ->
  let pool := interlace_pool f U ell (k / ell) G (right_guess f U ell O G) in
  ell * f G + mean (fun A => f (O ++ A)) pool <= (ell + 1) * mean f pool /\ pool <> [].
Proof.
  intros F even ok pool. destruct (even_size k ell even) as [Z E], even as [[some _] _].
  assert (filled : pool <> []).
  { intros empty%length_zero_iff_nil. unfold pool in empty. rewrite interlace_pool_length in empty.
    lia. }
  split; [|easy].
  rewrite <- (mean_constant (ell * f G) pool), <- mean_plus, <- mean_scale by easy.
  apply mean_le. intros A i%(exact_round f U k); auto. rewrite E in i. lra.
Qed.

Theorem theorem_5_progress_holds : theorem_5_progress.
Proof.
  intros f U k ell O G F even ok pool.
  rewrite (theorem_5_harm_holds f U k ell O G F even ok). now apply mean_progress.
Qed.

Theorem theorem_8_holds : theorem_8.
Proof.
  intros f U k ell O G F M even ok pool.
  destruct (mean_progress f U k ell O G F even ok) as [progress filled].
  eapply Qle_trans, progress. apply Qplus_le_r. rewrite <- (mean_constant (f O) _ filled).
  apply mean_le. intros. apply M, incl_appl, incl_refl.
Qed.

Theorem theorem_5_allowed_holds : theorem_5_allowed.
Proof.
  intros f U ell size spent G u A Z ok.
  apply pool_allowed; eauto using greedy_picks_free, firsts_are_free.
Qed.

Theorem forced_picks_fail_holds : forced_picks_fail.
Proof.
  intros u small. cbv zeta. split; [by_running|]. split; [vm_compute; auto|].
  destruct u as [|[|[|u]]]; by_running.
Qed.

(** The best four animals: bee, cat, elk and gnu. *)
Definition best_four := [1; 2; 4; 6]%nat.

Lemma best_four_allowed : allowed 4 ant_to_gnu best_four.
Proof. now apply allowed_by_running. Qed.

Lemma two_rounds_of_two : equal_rounds 4 2.
Proof. cbv. lia. Qed.

Example theorem_5_harm_applies : can_be_met theorem_5_harm.
Proof.
  exists animals, ant_to_gnu, 4%nat, 2%nat, best_four, [4; 2]%nat.
  by_running; [apply two_rounds_of_two | apply best_four_allowed].
Qed.

Example theorem_5_progress_applies : can_be_met theorem_5_progress.
Proof. exact theorem_5_harm_applies. Qed.

Example theorem_5_allowed_applies : can_be_met theorem_5_allowed.
Proof.
  exists animals, ant_to_gnu, 2%nat, 2%nat, 0%nat, [], 0%nat, [4; 2]%nat.
  by_running; [apply allowed_empty | vm_compute; auto].
Qed.

Example forced_picks_fail_applies : can_be_met forced_picks_fail.
Proof. exists 1%nat. by_running. Qed.
