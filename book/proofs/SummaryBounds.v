(** An image summary: it is submodular, and has a majorant for any levels. *)

Require Export Majorants.

(** * Coverage *)

Lemma best_match_at_most s A i c :
  best_match s A i <= c <-> 0 <= c /\ forall j, In j A -> s i j <= c.
Proof.
  induction A as [|e A IH]; simpl; [now intuition|]. rewrite Q.max_lub_iff, IH.
  intuition (subst; auto).
Qed.

Lemma best_match_rises s A B i : incl A B -> best_match s A i <= best_match s B i.
Proof.
  intros I. destruct (proj1 (best_match_at_most s B i _) (Qle_refl _)).
  apply best_match_at_most. auto.
Qed.

Lemma coverage_rises U s A B : incl A B -> coverage U s A <= coverage U s B.
Proof. intros. apply total_le. auto using best_match_rises. Qed.

Lemma coverage_diminishes U s A B e :
  incl A B -> gain (coverage U s) B e <= gain (coverage U s) A e.
Proof.
  intros I. unfold gain, coverage. induction U as [|i U IH]; [easy|]. rewrite !total_cons.
  pose proof (best_match_rises s A B i I).
  change (best_match s (e :: ?X) i) with (Qmax (s i e) (best_match s X i)). maxima. lra.
Qed.

Theorem level_bound_holds : level_bound.
Proof.
  intros U s L level A _ _. unfold level_slope. rewrite total_exchange, <- total_plus.
  apply total_le. intros i _. specialize (level i). set (excess j := positive_part (s i j - L i)).
  enough (0 <= total excess A /\ best_match s A i <= L i + total excess A) by easy.
  induction A as [|j A IH]; simpl; [lra|]. change (excess j) with (Qmax (s i j - L i) 0).
  clearbody excess. maxima. lra.
Qed.

(** * The summary is submodular *)

Notation once := (nodup Nat.eq_dec).

Lemma total_once_rises (g : nat -> Q) A B :
  (forall j, 0 <= g j) -> incl A B -> total g (once A) <= total g (once B).
Proof.
  intros P I. apply total_subset; auto using NoDup_nodup. intros e. rewrite !nodup_In. auto.
Qed.

(** The terms that one more member brings to the redundancy. *)
Definition new_terms (s : nat -> nat -> Q) A e := s e e + total (fun j => s e j + s j e) (once A).

Lemma summary_gain U s p r A e : ~ In e A ->
  gain (image_summary U s p r) A e == gain (coverage U s) A e + r e - p * new_terms s A e.
Proof.
  intros out. unfold gain, image_summary, new_terms, redundancy. cbn [nodup].
  destruct in_dec; [easy|]. rewrite !total_cons.
  rewrite (total_eq (fun i => total (s i) (e :: _)) (fun i => s i e + total (s i) (once A)))
    by easy.
  rewrite !total_plus. change (fun j => s e j) with (s e). ring.
Qed.

Theorem summaries_are_submodular_holds : summaries_are_submodular.
Proof.
  intros U s p r sign P. split; intros A B.
  - intros AB BA. assert (same : forall g, total g (once A) == total g (once B)).
    { intros. apply total_same_members; auto using NoDup_nodup.
      intros. rewrite !nodup_In. split; auto. }
    unfold image_summary, redundancy.
    rewrite !same, (total_eq _ (fun i => total (s i) (once B))) by easy.
    pose proof (coverage_rises U s A B AB). pose proof (coverage_rises U s B A BA). lra.
  - intros e I out. rewrite !summary_gain by auto. pose proof (coverage_diminishes U s A B e I).
    enough (p * new_terms s A e <= p * new_terms s B e) by lra.
    apply scale_le, Qplus_le_r, total_once_rises; auto.
    intros j. pose proof (sign e j). pose proof (sign j e). lra.
Qed.

Lemma total_of_those_in (g : nat -> Q) A U :
  (forall j, 0 <= g j) -> total (fun j => if has U j then g j else 0) (once A) <= total g U.
Proof. intros. rewrite <- total_filter. apply total_common; auto using NoDup_nodup. Qed.

(** A member has at most n terms in the redundancy, and none exceeds its best match. *)
Theorem summaries_are_objectives_holds : summaries_are_objectives.
Proof.
  intros U s p r sign outside P small scores.
  split; [now apply summaries_are_submodular_holds|]. intros A.
  pose proof (fun i => proj1 (best_match_at_most s A i _) (Qle_refl _)) as best.
  assert (C : 0 <= coverage U s A) by (apply total_nonneg; intros; apply best).
  pose proof (total_nonneg r (once A) (fun j _ => scores j)).
  enough (R : redundancy s (once A) <= length U * coverage U s A).
  { apply (scale_le _ _ _ P) in R. apply (scale_le _ _ _ C) in small. unfold image_summary. lra. }
  unfold coverage. rewrite <- total_scale, <- (total_of_those_in _ A U)
    by (intros; apply Qmult_le_0_compat; [apply fraction_nonneg | apply best]).
  apply total_le. intros i _. specialize (outside i). destruct (has U i).
  - rewrite <- total_constant, <- (total_of_those_in _ A U) by (intros; apply best).
    apply total_le. intros j member%nodup_In. specialize (outside j).
    destruct (has U j); [now apply best | now rewrite outside].
  - rewrite (total_eq _ (fun _ => 0)), total_constant by auto. lra.
Qed.

(** * The redundancy from below *)

Lemma redundancy_above_diagonal s A :
  (forall i j, 0 <= s i j) -> total (fun j => s j j) A <= redundancy s A.
Proof.
  intros sign. apply total_le. intros j i. rewrite <- (Qplus_0_r (s j j)).
  apply (total_subset (s j) [j]); auto using NoDup_cons, NoDup_nil. now apply incl_cons.
Qed.

(** On each axis, the members' sum less alpha times the direction has a square of at least 0. *)
Lemma redundancy_above_tangent s A axes vector direction alpha :
  (forall i j, inner_product axes (vector i) (vector j) <= s i j) ->
  inner_product axes direction direction <= 1 ->
  2 * alpha * total (fun j => inner_product axes (vector j) direction) A
  <= redundancy s A + alpha * alpha.
Proof.
  intros cosines short. set (sum c := total (fun j => vector j c) A).
  assert (linear : forall x, total (fun j => inner_product axes (vector j) x) A
                             == inner_product axes x sum).
  { intros. unfold inner_product. rewrite total_exchange. apply total_eq. intros c _.
    unfold sum. rewrite <- total_scale. apply total_eq. intros. ring. }
  assert (inner_product axes sum sum <= redundancy s A).
  { rewrite <- linear. apply total_le. intros i _. rewrite <- linear. apply total_le. intros j _.
    rewrite <- cosines. apply total_le. intros. lra. }
  assert (2 * alpha * inner_product axes direction sum <=
          inner_product axes sum sum + alpha * alpha * inner_product axes direction direction).
  { unfold inner_product. rewrite <- !total_scale, <- total_plus. apply total_le. intros c _.
    assert (square : forall x, 0 <= x * x) by (clear; intros; nra).
    specialize (square (sum c - alpha * direction c)). lra. }
  rewrite linear. apply (scale_le (alpha * alpha)) in short; [lra | clear; nra].
Qed.

Theorem summary_majorant_holds : summary_majorant.
Proof.
  intros U s p r L mix alpha axes vector direction q sign P level M cosines short A N I.
  pose proof (level_bound_holds U s L level A N I).
  pose proof (scale_le (p * (1 - mix)) _ _ ltac:(clear - P M; nra)
                (redundancy_above_diagonal s A sign)).
  pose proof (scale_le (p * mix) _ _ ltac:(clear - P M; nra)
                (redundancy_above_tangent s A axes vector direction alpha cosines short)).
  unfold image_summary, summary_constant. rewrite nodup_fixed_point by easy.
  rewrite (total_eq (summary_slope _ _ _ _ _ _ _ _) (fun j =>
    level_slope U s L j + r j + p * (mix - 1) * s j j + -2 * p * mix * alpha * q j))
    by (intros; unfold summary_slope; ring).
  rewrite !total_plus, !total_scale. subst q. cbv beta. lra.
Qed.

(** * Examples: eight images, which point in three directions *)

Definition pixels (j axis : nat) : Q :=
  match (j mod 3)%nat, axis with
  | 0%nat, 0%nat => 1 | 1%nat, 0%nat => 0.6 | 1%nat, 1%nat => 0.8 | 2%nat, 1%nat => 1 | _, _ => 0
  end.
Definition cosine i j := inner_product [0; 1]%nat (pixels i) (pixels j).

Lemma cosine_range i j : 0 <= cosine i j <= 1.
Proof.
  unfold cosine, pixels. now destruct (i mod 3)%nat as [|[|[|]]], (j mod 3)%nat as [|[|[|]]].
Qed.

Ltac by_cosines :=
  repeat lazymatch goal with |- _ /\ _ => split end; intros;
  lazymatch goal with
  | |- context [cosine ?i ?j] => pose proof (cosine_range i j); unfold cosine in *; lra
  | |- 0 <= fraction _ => apply fraction_nonneg
  | _ => now vm_compute
  end.

Example summaries_are_submodular_applies : can_be_met summaries_are_submodular.
Proof. exists (seq 0 8), cosine, (1 / 8), fraction. by_cosines. Qed.

Example summaries_are_objectives_applies : can_be_met summaries_are_objectives.
Proof.
  set (U := seq 0 8).
  exists U, (fun i j => if has U i && has U j then cosine i j else 0), (1 / 8), fraction.
  split; [intros; destruct (_ && _); [apply cosine_range | easy]|].
  split; [now intros i j -> | by_cosines].
Qed.

Example level_bound_applies : can_be_met level_bound.
Proof. exists (seq 0 8), cosine, (fun _ => 0.7). by_cosines. Qed.

Example summary_majorant_applies : can_be_met summary_majorant.
Proof.
  exists (seq 0 8), cosine, (1 / 8), fraction, (fun _ => 0.7), 0.5, 2,
    [0; 1]%nat, pixels, (pixels 1).
  by_cosines.
Qed.
