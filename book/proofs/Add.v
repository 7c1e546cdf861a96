(** ADD: its loop ends by itself, its picks are nearly the best, and so Lemma 9 holds. *)

Require Export InterlaceGreedy Thresholds.

Lemma limit_of_add (k ell : nat) step M : (1 <= ell <= k)%nat -> 0 < step < 1 -> exists limit,
  add_thresholds k ell step M = falling_thresholds step (step * M / (k * ell)) M limit /\
  long_enough step (step * M / (k * ell)) M limit.
Proof.
  intros [L%fraction_positive K%fraction_le] Step. eexists. split; [reflexivity|].
  apply limit_lemma; [easy | apply divide_positive; nra | field; lra].
Qed.

Theorem add_stops_holds : add_stops.
Proof.
  intros k ell step M range Step. destruct (limit_of_add k ell step M range Step) as (n & -> & ?).
  now apply loop_ends.
Qed.

Example add_stops_applies : can_be_met add_stops.
Proof. exists 4%nat, 2%nat, 0.05, 11. by_running. Qed.

(** * The picks *)

Lemma threshold_picks_free f : picks_free (threshold_pick f).
Proof.
  intros free A untried x. induction untried as [|[tau y] later IH]; simpl; [easy|].
  destruct (has_spec free y), (_ >=? _); simpl; auto. congruence.
Qed.

Section Add.
Variables (f : set -> Q) (U O : set) (step floor : Q).
Hypotheses (F : submodular f) (OU : incl O U) (Step : 0 < step < 1).

(** If o gains g, then it is tried and taken before tau falls below (1 - step) g, or else g is
    hardly above the floor. *)
Fixpoint watched (o : nat) g (untried : list (Q * nat)) : Prop :=
  match untried with
  | [] => (1 - step) * g <= floor
  | (tau, x) :: later => (1 - step) * g <= tau /\ ((x = o -> g < tau) -> watched o g later)
  end.

Definition watchful (T A : set) untried :=
  Forall (fun pair => 0 < fst pair) untried /\
  forall o g, In o O -> ~ In o T -> g <= gain f A o -> watched o g untried.

Lemma watched_sweep o g tau later V : (1 - step) * g <= tau ->
  ((In o V -> g < tau) -> watched o g later) -> watched o g (map (pair tau) V ++ later).
Proof. induction V as [|x V IH]; simpl; intuition. Qed.

Lemma watched_from_the_start o g limit : In o U -> 0 <= floor -> forall tau,
  long_enough step floor tau limit -> (1 - step) * g <= tau ->
  watched o g (list_prod (falling_thresholds step floor tau limit) U).
Proof.
  intros i P. unfold long_enough.
  induction limit as [|limit IH]; simpl; intros tau low high; [lra|].
  repeat by_test; simpl; try lra. apply watched_sweep; [easy|]. intros fails.
  apply IH; [lra|]. apply scale_le, Qlt_le_weak, fails, i. lra.
Qed.

Lemma watchful_at_first M limit T G A :
  0 <= floor -> 0 <= M -> long_enough step floor M limit ->
  incl G A -> (forall o, In o O -> gain f G o <= M) ->
  watchful T A (list_prod (falling_thresholds step floor M limit) U).
Proof.
  intros P M0 low GA top. split.
  - apply Forall_forall. now intros [tau x] [?%thresholds_positive _]%in_prod_iff.
  - intros o g i _ small. apply watched_from_the_start; auto.
    rewrite (gain_stays_below f G A o M F GA M0 (top o i)) in small. clear - small M0 Step. nra.
Qed.

Lemma add_is_nearly_best : 0 <= floor ->
  nearly_best f U O (1 / (1 - step)) (floor / (1 - step)) (threshold_pick f) watchful.
Proof.
  intros P. split; [intros T T' A old I []; split; auto|]. intros T A untried AT.
  assert (near : forall g h, (1 - step) * g <= h + floor ->
                             g <= 1 / (1 - step) * h + floor / (1 - step)).
  { intros g h H.
    setoid_replace (1 / (1 - step) * h + floor / (1 - step)) with ((h + floor) / (1 - step))
      by (field; lra). apply Qle_shift_div_l; lra. }
  induction untried as [|[tau x] later IH]; intros [positive watch]; cbn [threshold_pick].
  - repeat split; auto; simpl; [lra|]. intros o i out. apply near.
    specialize (watch o _ i out (Qle_refl _)). simpl in watch. lra.
  - apply Forall_cons_iff in positive as [Tau positive]. simpl in Tau, watch.
    destruct (_ && _) eqn:test.
    + assert (passes : tau <= gain f A x) by (revert test; rewrite andb_comm; now by_test).
      cbn [fst snd add]. fold (gain f A x). repeat split; [easy | | unfold gain in passes; lra |].
      * intros o g i out G. simpl in out. apply watch; try tauto.
        rewrite G. apply (diminishing f F); members; intuition.
      * intros o i out. apply near. destruct (watch o _ i out (Qle_refl _)). lra.
    + apply IH. split; [easy|]. intros o g i out G. apply watch; auto. intros ->. revert test.
      destruct (has_spec (U \ T) o) as [_|[]]; [by_test; [easy | lra] | apply in_without; auto].
Qed.
End Add.

(** * Lemma 9 *)

Lemma last_is_member {T} (items : list T) blank : items <> [] -> In (last items blank) items.
Proof. intros N. rewrite (app_removelast_last blank N) at 2. apply in_elt. Qed.

(** Lemma 9, for a round of any size. *)
Lemma threshold_round f U k (ell : nat) step size O G A :
  objective f -> (1 <= ell <= k)%nat -> 0 < step < 1 -> (1 <= size)%nat ->
  allowed k U O -> (forall x, In x U -> f [x] <= f O) ->
  In A (threshold_pool f U k ell step size G (right_guess f U ell O G)) ->
  f (O ++ A) - f A <=
  block_length k ell size / (1 - step) * (f A - f G) + step * f O / (ell * (1 - step)).
Proof.
  intros F range Step Z (N & OU & few%fraction_le) best. unfold threshold_pool.
  destruct (guess_lemma f U G O F OU ell) as [right _]. set (u := right_guess _ _ _ _ _) in *.
  pose proof (firsts_length f U G ell u) as count. pose proof (firsts_are_free f U G ell u) as free.
  set (firsts := first_elements _ _ _ _ _) in *. set (M := f (add _ G) - f G).
  assert (i : In (last firsts None) firsts)
    by (apply last_is_member; intros E; rewrite E in count; simpl in count; lia).
  destruct (proj1 (Forall_forall _ _) (proj1 right) _ i) as [up top]. fold M in top.
  assert (M0 : 0 <= M) by (unfold M; lra).
  assert (MO : M <= f O).
  { pose proof (nonneg f F O). pose proof (nonneg f F []). unfold M.
    destruct (last firsts None) as [x|]; simpl; [|lra]. destruct (free x i) as [?%best out].
    pose proof (diminishing f F [] G x ltac:(easy) out). unfold gain in *. lra. }
  clearbody M. clear i up free best.
  destruct (limit_of_add k ell step M range Step) as (limit & -> & low).
  set (floor := step * M / (k * ell)) in *.
  pose proof (fraction_positive ell ltac:(lia)) as L.
  pose proof (fraction_positive k ltac:(lia)) as K.
  assert (P : 0 <= floor) by (clear - M0 Step L K; apply divide_nonneg; nra).
  assert (slack : 0 <= floor / (1 - step)) by (apply divide_nonneg; lra).
  assert (C : 1 <= 1 / (1 - step)) by (apply Qle_shift_div_l; lra).
  destruct (block_length_spec k ell size Z). intros inside.
  rewrite (block_lemma f O G (block_length k ell size) _ _ F N C slack ltac:(lra) U _ _
             (add_is_nearly_best f U O step floor F OU Step P) _ size firsts A Z)
    with (5 := inside); rewrite ?count; try (easy || lra).
  - apply Qplus_le_compat; [unfold Qdiv; lra|]. rewrite (Qmult_le_compat_r _ _ _ few slack).
    setoid_replace (k * (floor / (1 - step))) with (step * M / (ell * (1 - step)))
      by (unfold floor; field; lra).
    apply Qmult_le_compat_r; [apply scale_le; lra | apply Qinv_le_0_compat, Qmult_le_0_compat; lra].
  - intros a _. apply (watchful_at_first f U O step floor F) with (G := G); auto using incl_add.
Qed.

Theorem lemma_9_holds : lemma_9.
Proof.
  intros f U k ell step O G A F even Step ok best i. destruct (even_size k ell even) as [Z E].
  apply threshold_round in i; auto; [now rewrite E in i | apply even].
Qed.

Example lemma_9_applies : can_be_met lemma_9.
Proof.
  exists animals, ant_to_gnu, 4%nat, 2%nat, 0.25, best_four, [], [4; 2]%nat.
  split; [by_running|]. split; [apply two_rounds_of_two|]. split; [easy|].
  split; [apply best_four_allowed|].
  split; [|vm_compute; auto]. apply Forall_forall. now repeat constructor.
Qed.
