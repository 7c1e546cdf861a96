(** The lemmas of the first chapter, and its example. *)

Require Export Sums.

Lemma nonneg f : objective f -> forall A, 0 <= f A.
Proof. now intros []. Qed.

Lemma objective_submodular f : objective f -> submodular f.
Proof. now intros []. Qed.
Coercion objective_submodular : objective >-> submodular.

Section Submodular.
Variable f : set -> Q.
Hypothesis F : submodular f.

Lemma same_value A B : (forall e, In e A <-> In e B) -> f A == f B.
Proof. intros H. apply F; intros e; apply H. Qed.

Lemma diminishing A B e : incl A B -> ~ In e B -> gain f B e <= gain f A e.
Proof. apply F. Qed.

Lemma member_gains_nothing A e : In e A -> gain f A e == 0.
Proof.
  intros. unfold gain. rewrite (same_value (e :: A) A); [lra|]. simpl. intuition congruence.
Qed.

(** Diminishing returns for a whole set C of newcomers. *)
Lemma diminishing_set C A B : incl A B -> (forall e, In e C -> In e B -> In e A) ->
  f (C ++ B) - f B <= f (C ++ A) - f A.
Proof.
  intros AB. induction C as [|e C IH]; intros new; simpl; [lra|].
  specialize (IH (fun x i => new x (or_intror i))).
  enough (gain f (C ++ B) e <= gain f (C ++ A) e) by (unfold gain in *; lra).
  destruct (has_spec (C ++ B) e).
  - rewrite !member_gains_nothing; [lra | | easy]. specialize (new e). members. tauto.
  - apply diminishing; auto using incl_app_app, incl_refl.
Qed.

Lemma sum_of_gains O A : NoDup O -> f (O ++ A) <= f A + total (gain f A) (O \ A).
Proof.
  induction 1 as [|o O new N IH]; simpl; [lra|]. destruct (has_spec A o); simpl.
  - pose proof (member_gains_nothing (O ++ A) o ltac:(members; tauto)). unfold gain in *. lra.
  - pose proof (diminishing A (O ++ A) o ltac:(members; tauto) ltac:(members; tauto)).
    unfold gain in *. lra.
Qed.
End Submodular.

Lemma two_sets_lemma f (F : objective f) O X Y : disjoint X Y -> f O <= f (O ++ X) + f (O ++ Y).
Proof.
  intros D.
  assert (f (X ++ O ++ Y) - f (O ++ Y) <= f (X ++ O) - f O).
  { apply (diminishing_set f F); members; [|specialize (D e)]; tauto. }
  assert (f (X ++ O) == f (O ++ X)) by (apply (same_value f F); members; tauto).
  pose proof (nonneg f F (X ++ O ++ Y)). lra.
Qed.

Lemma weaker_ratio f (F : objective f) k U A ratio weaker :
  has_ratio f k U A ratio -> ratio <= weaker -> has_ratio f k U A weaker.
Proof. intros [ok H] W. split; [easy|]. intros O ?%H. pose proof (nonneg f F A). nra. Qed.

Lemma better_answer f k U A answer ratio : objective f -> has_ratio f k U A ratio ->
  allowed k U answer -> f A <= f answer -> has_ratio f k U answer ratio.
Proof.
  intros F [_ bound] ok higher. split; [easy|]. intros O okO.
  pose proof (bound O okO). pose proof (bound answer ok). pose proof (nonneg f F A).
  destruct (Qlt_le_dec ratio 0); [assert (f answer == f A) as -> by nra; easy | nra].
Qed.

Theorem two_sets_holds : two_sets.
Proof. intros f O X Y F. now apply two_sets_lemma. Qed.

Theorem gains_add_up_holds : gains_add_up.
Proof. intros f O A F. now apply sum_of_gains. Qed.

Lemma cut_cons u v w arcs A :
  cut ((u, v, w) :: arcs) A = (if has A u && negb (has A v) then w else 0) + cut arcs A.
Proof. reflexivity. Qed.

Theorem cuts_are_objectives_holds : cuts_are_objectives.
Proof.
  intros arcs. induction 1 as [|[[u v] w] arcs W _ [[same falls] sign]].
  - repeat split; unfold gain; simpl; intros; lra.
  - repeat split; unfold gain in *; intros; rewrite !cut_cons.
    + specialize (same A B ltac:(easy) ltac:(easy)).
      destruct (has_spec A u), (has_spec A v), (has_spec B u), (has_spec B v); simpl;
        solve [lra | exfalso; auto].
    + specialize (falls A B e ltac:(easy) ltac:(easy)).
      cbn [has existsb]. fold (has A u) (has A v) (has B u) (has B v).
      destruct (Nat.eqb_spec u e), (Nat.eqb_spec v e),
        (has_spec A u), (has_spec A v), (has_spec B u), (has_spec B v); cbn [orb andb negb];
        solve [lra | exfalso; subst; auto].
    + specialize (sign S). destruct (_ && _); lra.
Qed.

(** * The animals, numbered from ant to gnu, on which hypotheses are shown to hold *)

Definition from_to (u v : nat) (weight : Q) : arc := (u, v, weight).

Definition animal_arcs := [
  from_to 0 2 2; from_to 1 0 6; from_to 1 3 2; from_to 2 3 9; from_to 2 5 2;
  from_to 3 5 2; from_to 4 1 3; from_to 4 3 6; from_to 6 4 2; from_to 6 5 9].
Definition animals := cut animal_arcs.
Definition ant_to_gnu := seq 0 7.

(** Prove what can be settled by running it, and that a given cut is an objective. *)
Ltac by_running :=
  repeat lazymatch goal with |- _ /\ _ => split end;
  try solve [
    exact I | apply seq_NoDup | lia
  | try apply objective_submodular; apply cuts_are_objectives_holds;
    repeat constructor; discriminate
  | vm_compute; repeat split; (reflexivity || discriminate) ].

Example cuts_are_objectives_applies : can_be_met cuts_are_objectives.
Proof. exists animal_arcs. by_running. repeat constructor; discriminate. Qed.

Example two_sets_applies : can_be_met two_sets.
Proof. exists animals, [2; 6]%nat, [3]%nat, [5]%nat. by_running. simpl. lia. Qed.

Example gains_add_up_applies : can_be_met gains_add_up.
Proof. exists animals, (seq 1 2), [3]%nat. by_running. Qed.
