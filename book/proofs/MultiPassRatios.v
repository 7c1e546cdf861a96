(** Theorem 4, and MultiPassLinear's ceiling: the chains that add up the bounds for both sets. *)

Require Export MultiPassPairing.

(** The algebra that ends the appendix's chain, for j = 0, 1 and 2 full sets. *)
Lemma one_loss_each eps opt V loss_A loss_B : 0 < eps <= 1 # 2 -> 0 <= V ->
  let small loss := loss <= eps / (16 * (1 - eps)) * opt \/ loss <= eps * eps / (1 - eps) * V in
  small loss_A -> small loss_B -> opt <= 4 * V + loss_A + loss_B ->
  opt <= multi_pass_sharp_ratio eps * V.
Proof.
  intros E sign small A B chain. unfold multi_pass_sharp_ratio.
  assert (cases : opt <= (4 + 2 * eps * eps / (1 - eps)) * V \/
                  opt <= 4 * V + 2 * (eps / (16 * (1 - eps)) * opt))
    by (unfold small, Qdiv in *; lra).
  rewrite (Qmult_comm (Qmax _ _)). destruct cases as [full|room].
  - eapply Qle_trans; [|apply scale_le, Q.le_max_l]; lra.
  - eapply Qle_trans; [|now apply scale_le, Q.le_max_r].
    apply (scale_le (8 * (1 - eps) / (8 - 9 * eps))) in room; [|apply divide_nonneg; lra].
    apply Qle_minus_iff in room. apply Qle_minus_iff. eapply Qle_trans; [exact room|].
    apply Qle_lteq. right. field. lra.
Qed.

Lemma sharp_ratio_at_least eps : 0 < eps <= 1 # 2 -> 4 + eps / 2 <= multi_pass_sharp_ratio eps.
Proof.
  intros E. eapply Qle_trans; [|apply Q.le_max_r]. apply Qle_shift_div_l; [lra|].
  change (eps / 2) with (eps * (1 # 2)). nra.
Qed.

Lemma unrounded_at_least eps : 0 < eps <= 1 # 2 ->
  multi_pass_sharp_ratio eps <= multi_pass_unrounded eps.
Proof.
  intros E. apply Q.max_lub; apply Qle_shift_div_l; try lra.
  - assert (2 * eps * eps / (1 - eps) <= 2 * eps) by (apply Qle_shift_div_r; nra). nra.
  - rewrite Qmult_comm, Qmult_div_r; lra.
Qed.

Lemma rounding_up eps : 0 < eps <= 1 # 2 -> multi_pass_unrounded eps <= multi_pass_ratio eps.
Proof. intros E. unfold multi_pass_ratio. apply Qle_shift_div_r; nra. Qed.

Section Chains.
Variables (f : set -> Q) (k : nat) (U O : set) (eps Gamma alpha : Q).
Hypotheses (F : objective f) (ok : allowed k U O) (K : (1 <= k)%nat).
Hypotheses (E : 0 < eps <= 1 # 2) (Al : 0 < alpha).
Hypotheses (low : 0 <= Gamma <= f O) (bracket : Gamma <= 2 * (Gamma / alpha)).

Notation V := (f (multi_pass Disjoint f k eps Gamma alpha U)).

Lemma both_endings : exists A B, disjoint A B /\
  let ends A B := f A <= V /\ 0 <= bids_inside f O A /\ ending f O eps Gamma alpha A B in
  ends A B /\ ends B A.
Proof.
  pose proof (multi_pass_ending f k U eps Gamma alpha F K E Al ltac:(lra)) as run.
  unfold multi_pass. destruct multi_pass_sets as [A B].
  destruct run as (tau & ended & ((D & signB & _) & SA) & (_ & signA & _) & SB).
  exists A, B. repeat split; try apply better_values; try apply total_nonneg;
    eauto using ending_lemma.
Qed.

Lemma chapters_chain : Gamma / alpha <= 4 * V \/ f O <= multi_pass_unrounded eps * V.
Proof.
  destruct both_endings as (A & B & D & (VA & inA & endA) & (VB & inB & endB)).
  apply (pairing_lemma f k U) in endA as [|boundA], endB as [|boundB]; try (left; lra); try easy.
  right. pose proof (two_sets_lemma f F O A B D). pose proof (nonneg f F []).
  assert (sum : f O <= 2 * V + bids_inside f O A + bids_inside f O B
    + (bids_outside f O A + bids_outside f O B + eps * f O * (1 # 8)) / (1 - eps)).
  { assert (eps / (16 * (1 - eps)) * f O == eps * f O * (1 # 16) / (1 - eps)) by (field; lra).
    unfold Qdiv in *. lra. }
  apply (scale_le (1 - eps)) in sum; [|lra]. rewrite Qmult_plus_distr_r, Qmult_div_r in sum by lra.
  setoid_replace (multi_pass_unrounded eps * V) with (16 * (2 - eps) * V / (8 - 9 * eps))
    by (unfold multi_pass_unrounded; field; lra).
  apply Qle_shift_div_l; [lra|]. unfold bids_outside in sum.
  apply (scale_le eps) in inA, inB; lra.
Qed.

Lemma appendix_chain : Gamma / alpha <= 4 * V \/ f O <= multi_pass_sharp_ratio eps * V.
Proof.
  destruct both_endings as (A & B & D & (VA & _ & endA) & (VB & _ & endB)).
  apply (one_loss_lemma f k U) in endA as [|(X & IX & boundX)], endB as [|(Y & IY & boundY)];
    try (left; lra); try easy.
  right. pose proof (two_sets_lemma f F O X Y (fun e x y => D e (IX e x) (IY e y))).
  assert (sign : 0 <= eps * eps / (1 - eps)) by (apply divide_nonneg; clear - E; nra).
  pose proof (scale_le _ _ _ sign VA). pose proof (scale_le _ _ _ sign VB).
  apply (one_loss_each eps _ _ (f (O ++ X) - affordable f O A B) (f (O ++ Y) - affordable f O B A));
    [easy | now apply nonneg | lra | lra |].
  pose proof (nonneg f F []). unfold affordable, bids_outside. lra.
Qed.
End Chains.

(** A chain needs Gamma <= f O, so if O is worth less, we run it for a better set. The high estimate
    may be too low by the factor [slack], if the ratio has that much to spare. *)
Lemma from_a_chain f k U answer Gamma high slack ratio : objective f -> allowed k U answer ->
  (exists O, allowed k U O /\ Gamma <= f O) -> (forall O, allowed k U O -> f O <= slack * high) ->
  1 <= slack <= 2 -> 4 * slack <= ratio ->
  (forall O, allowed k U O -> Gamma <= f O -> Gamma <= 2 * high ->
             high <= 4 * f answer \/ f O <= ratio * f answer) ->
  has_ratio f k U answer ratio.
Proof.
  intros F ok (best & okB & low) top L R chain. split; [easy|]. intros O okO.
  pose proof (better_values f O best). pose proof (better_keeps _ f _ _ okO okB) as okM.
  set (M := better f O best) in *. specialize (top M okM).
  pose proof (nonneg f F M). pose proof (nonneg f F answer) as sign.
  assert (0 <= high) by nra. pose proof (scale_le high slack 2 ltac:(easy) ltac:(easy)).
  destruct (chain M okM) as [quarter|]; try lra.
  apply (scale_le slack) in quarter; [|lra]. pose proof (scale_le _ _ _ sign R). lra.
Qed.

(** The ceiling is at least 4 + eps / 2, so it forgives a first threshold that is a little low. *)
Lemma ceiling_with_slack f k U eps Gamma alpha :
  objective f -> (1 <= k)%nat -> 0 < eps <= 1 # 2 -> 0 < alpha -> 0 <= Gamma ->
  (exists O, allowed k U O /\ Gamma <= f O) ->
  (forall O, allowed k U O -> f O <= (1 + eps / 8) * (Gamma / alpha)) ->
  has_ratio f k U (multi_pass Disjoint f k eps Gamma alpha U) (multi_pass_sharp_ratio eps).
Proof.
  intros F K E Al G low top. pose proof (sharp_ratio_at_least eps E).
  change (eps / 8) with (eps * (1 # 8)) in top. change (eps / 2) with (eps * (1 # 2)) in *.
  apply (from_a_chain _ _ _ _ _ _ _ _ F (multi_pass_allowed _ _ _ _ _ _ _ F) low top); try lra.
  intros. now apply appendix_chain.
Qed.

Lemma estimate_nonneg f k U Gamma alpha : objective f -> 0 < alpha ->
  brackets_optimum f k U Gamma alpha -> 0 <= Gamma.
Proof.
  intros F Al [_ top]. specialize (top [] (allowed_empty k U)). pose proof (nonneg f F []).
  rewrite <- (Qmult_div_r Gamma alpha) by lra. apply Qmult_le_0_compat; lra.
Qed.

Theorem theorem_4_unrounded_holds : theorem_4_unrounded.
Proof.
  intros f U k eps Gamma alpha F K E Al B. pose proof (estimate_nonneg _ _ _ _ _ F Al B).
  change (1 / 2) with (1 # 2) in E. destruct B as [low top].
  apply (from_a_chain _ _ _ _ Gamma (Gamma / alpha) 1); auto; try lra.
  - now apply multi_pass_allowed, F.
  - intros O ?%top. lra.
  - apply Qle_shift_div_l; lra.
  - intros. now apply chapters_chain.
Qed.

Theorem theorem_4_holds : theorem_4.
Proof.
  intros f U k eps Gamma alpha F K E Al B.
  eapply weaker_ratio; [easy | now apply theorem_4_unrounded_holds | now apply rounding_up].
Qed.

Theorem multi_pass_ceiling_holds : multi_pass_ceiling.
Proof.
  intros f U k eps Gamma alpha F K E Al B. pose proof (estimate_nonneg _ _ _ _ _ F Al B) as G.
  apply ceiling_with_slack; try easy; [apply B|]. intros O ok%B.
  pose proof (divide_nonneg _ _ G Al). pose proof (divide_nonneg eps 8 ltac:(lra) ltac:(lra)). nra.
Qed.

Theorem multi_pass_decimal_holds : multi_pass_decimal.
Proof. reflexivity. Qed.
