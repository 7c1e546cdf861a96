(** Theorem 1. *)

Require Export Problem.

Section UncMax.
Variable f : set -> Q.
Hypothesis F : objective f.

(** Whatever X has missed, Y has collected. *)
Definition covered U X Y := total (fun o => positive_part (gain f X o)) (U \ X) <= f Y.

Definition in_order U X Y := NoDup X /\ incl X U /\ disjoint X Y /\ covered U X Y.

(** What X misses after e has arrived, given what it missed before. *)
Lemma missed_when_passing U X e : ~ In e X ->
  total (fun o => positive_part (gain f X o)) ((U ++ [e]) \ X) ==
  total (fun o => positive_part (gain f X o)) (U \ X) + positive_part (gain f X e).
Proof.
  intros. unfold without. rewrite filter_app, total_app. simpl.
  destruct (has_spec X e); [easy | simpl; lra].
Qed.

Lemma missed_when_taking U X e :
  total (fun o => positive_part (gain f (e :: X) o)) ((U ++ [e]) \ (e :: X)) <=
  total (fun o => positive_part (gain f X o)) (U \ X).
Proof.
  unfold without. rewrite !total_filter, total_app, total_cons.
  destruct (has_spec (e :: X) e) as [_|out]; [|now destruct out; left].
  cbn [negb total fold_right]. rewrite !Qplus_0_r. apply total_le. intros o _.
  destruct (has_spec (e :: X) o) as [|out], (has_spec X o); cbn [negb]; try (maxima; lra).
  - destruct out. now right.
  - pose proof (diminishing f F X (e :: X) o ltac:(members; tauto) out). maxima. lra.
Qed.

Definition both_in_order U := uncurry (fun X Y => in_order U X Y /\ in_order U Y X).

Lemma unc_max_invariant U : NoDup U -> both_in_order U (unc_max_sets f U).
Proof.
  apply loop_invariant.
  - pose proof (nonneg f F []). now repeat split; try constructor.
  - clear U. intros U XY e _ new. apply auction_cases; [tauto | tauto |]. unfold id.
    intros X Y ((NX & IX & XY' & CX) & (NY & IY & YX & CY)) higher.
    assert (outX : ~ In e X) by auto. assert (outY : ~ In e Y) by auto.
    unfold in_order, covered in *. rewrite (missed_when_passing U Y e outY). by_test.
    + pose proof (missed_when_taking U X e). repeat split; auto using NoDup_cons with datatypes.
      * intros x [<-|]; auto.
      * lra.
      * intros x i [<-|]; [easy | now apply (YX x)].
      * unfold gain at 2. unfold gain in higher, H.
        set (missed := total _ (U \ Y)) in *. clear H0 CX. maxima. lra.
    + rewrite (missed_when_passing U X e outX).
      set (missedX := total _ (U \ X)) in *. set (missedY := total _ (U \ Y)) in *.
      repeat split; auto with datatypes; maxima; lra.
Qed.

Lemma bidding_lemma U O X Y : NoDup O -> incl O U -> covered U X Y -> f (O ++ X) <= f X + f Y.
Proof.
  intros N I C. eapply Qle_trans; [apply (sum_of_gains f F O X N)|]. apply Qplus_le_r.
  eapply Qle_trans; [|apply C]. eapply Qle_trans; [|apply (total_subset _ (O \ X))].
  - apply total_le. intros. apply Q.le_max_l.
  - now apply NoDup_without.
  - intros o. rewrite !in_without. intuition.
  - intros. apply Q.le_max_r.
Qed.
End UncMax.

Theorem theorem_1_holds : theorem_1.
Proof.
  intros f U F N. unfold linear_unc_max. pose proof (unc_max_invariant f F U N) as run.
  destruct (unc_max_sets f U) as [X Y], run as ((NX & IX & D & CX) & (NY & IY & _ & CY)). split.
  - apply better_keeps; repeat split; auto using NoDup_incl_length.
  - intros O (NO & IO & _). pose proof (two_sets_lemma f F O X Y D).
    pose proof (bidding_lemma f F U O X Y NO IO CX).
    pose proof (bidding_lemma f F U O Y X NO IO CY).
    pose proof (better_values f X Y). lra.
Qed.

Example theorem_1_applies : can_be_met theorem_1.
Proof. exists animals, ant_to_gnu. by_running. Qed.
