(** The ratio of AEFNS. *)

Require Export AefnsSieve MultiPassRatios.

Lemma some_guess_is_close low r W n : low < W -> W <= low * r ** n ->
  exists h, (h <= n)%nat /\ low * r ** h <= W <= r * (low * r ** h).
Proof.
  intros above. induction n as [|n IH]; simpl; intros below; [lra|].
  destruct (Qlt_le_dec (low * r ** n) W) as [|(h & ? & ?)%IH]; [exists n | exists h];
    (split; [lia | lra]).
Qed.

Section Aefns.
Variables (f : set -> Q) (k : nat) (U : set) (eps : Q).
Hypotheses (F : objective f) (K : (1 <= k)%nat) (E : 0 < eps <= 1 / 2).
Let d := best_single f U.

Lemma at_most_k_singles O : allowed k U O -> f O <= k * d.
Proof.
  intros (N & I & short). pose proof (best_of_values f (map (fun e => [e]) U) []) as top.
  change (f (fold_left _ _ _)) with d in top. pose proof (top [] (or_introl eq_refl)) as empty.
  pose proof (sum_of_gains f F O [] N) as sum. rewrite app_nil_r in sum.
  assert (total (gain f []) (O \ []) <= length (O \ []) * (d - f [])).
  { apply total_at_most. intros o [i%I _]%in_without. apply Qplus_le_l, top. right.
    now apply (in_map (fun e => [e])). }
  assert (few : length (O \ []) <= k).
  { apply fraction_le. rewrite <- short. apply filter_shorter. }
  apply (scale_le (d - f [])) in few; [|lra].
  pose proof (scale_le _ _ _ (nonneg f F []) (fraction_positive k K)). lra.
Qed.

(** Theorem 4 needs the estimate d to be at most the best value among the stored elements. That can
    fail, but then the best single element is as good as any stored set. *)
Lemma second_stage_or_single test T V : allowed k (filter test U) T -> d <= V ->
  f (multi_pass Disjoint f k eps d (1 / k) (filter test U)) <= V -> 1 / (4 + 6 * eps) * f T <= V.
Proof.
  intros ok single found. pose proof (fraction_positive k K). pose proof (nonneg f F T).
  assert (0 < eps) by easy.
  setoid_replace (1 / (4 + 6 * eps) * f T) with (f T / (4 + 6 * eps)) by (field; lra).
  apply Qle_shift_div_r; [lra|]. destruct (Qlt_le_dec (f T) d); [nra|].
  destruct (theorem_4_holds f (filter test U) k eps d (1 / k) F K E) as [_ ratio].
  - apply divide_positive; lra.
  - split; [now exists T|]. intros O ?%allowed_in_part%at_most_k_singles.
    setoid_replace (d / (1 / k)) with (k * d) by (field; lra). easy.
  - specialize (ratio T ok). unfold multi_pass_ratio in ratio. nra.
Qed.

Variables (p : nat) (c r : Q).
Hypotheses (P : (2 <= p)%nat) (C : 0 < c) (R : 1 < r).
Let s := aefns_share eps p c r.
Let beta := 1 / (4 + 6 * eps).
Let q := 1 - 1 / p.

Lemma three_numbers : s <= c / r /\ s <= beta / (1 + beta / q) /\ s <= beta * (q - c / q).
Proof. rewrite <- !Q.min_glb_iff. apply Qle_refl. Qed.

Lemma share_below_1 : 0 < beta /\ s <= 1.
Proof.
  destruct three_numbers as (_ & second & _), E as [positive _].
  assert (B : 0 < beta) by (apply divide_positive; lra).
  assert (beta <= 1) by (apply Qle_shift_div_r; lra).
  pose proof (fraction_le _ _ P : 2 <= p). assert (1 / p < 1) by (apply Qlt_shift_div_r; lra).
  assert (0 < beta / q) by (apply divide_positive; [easy | unfold q; lra]).
  split; [easy|]. apply (Qle_trans _ _ _ second), Qle_shift_div_r; lra.
Qed.

(** Either a set of the right guess fills up, or the stored elements are good. *)
Lemma nearly_right g sets O V : allowed k U O -> g <= f O <= r * g ->
  sifted f k p (c * g / k) U sets -> (forall A, In A sets -> f A <= V) -> d <= V ->
  f (multi_pass Disjoint f k eps d (1 / k) (filter (has (concat sets)) U)) <= V -> s * f O <= V.
Proof.
  intros (NO & IO & LO) [below above] (count & N & each) light single found.
  destruct three_numbers as (first & second & third). pose proof (fraction_positive k K).
  destruct (Exists_dec (fun A : set => length A = k) sets (fun _ => Nat.eq_dec _ _))
    as [(A & i & full)%Exists_exists|room].
  - destruct (each A i) as (_ & worth & _). rewrite full, Qmult_div_r in worth by lra.
    apply (scale_le (f O)) in first; [|now apply nonneg].
    apply (scale_le (c / r)) in above; [|apply divide_nonneg; lra].
    setoid_replace (c / r * (r * g)) with (c * g) in above by (field; lra).
    specialize (light A i). clear - first above worth light. lra.
  - apply (stored_is_good f F k p sets O V c beta s); auto using Qlt_le_weak;
      [apply share_below_1 | |].
    + intros A i. destruct (each A i) as ((NA & _ & LA) & _ & refused). repeat split; auto.
      intros o []%in_without. eapply Qle_trans; [apply refused; auto|].
      * apply Nat.le_neq. split; [easy|]. intros full. apply room, Exists_exists. eauto.
      * apply Qmult_le_compat_r; [apply scale_le | apply Qinv_le_0_compat]; lra.
    + intros T (NT & IT & LT). apply (second_stage_or_single (has (concat sets))); [|easy..].
      repeat split; [easy | | easy]. intros e i%IT. apply filter_In.
      split; [|now destruct (has_spec (concat sets) e)].
      apply in_concat in i as (A & ((_ & I & _) & _)%each & i). auto.
Qed.

Lemma aefns_chain low steps : NoDup U -> low <= d -> k * d <= low * r ** steps ->
  let answer := aefns f k eps p c r low steps U in
  allowed k U answer /\ forall O, allowed k U O -> s * f O <= f answer.
Proof.
  intros N lowest highest. unfold aefns. fold d.
  pose proof (sieve_invariant f k p c r low steps F K U N) as run.
  destruct sieve as [best guesses], run as [ok empty singles each dropped].
  set (finished := map _ guesses). split.
  { apply best_of_keeps; [easy|]. intros A ([g sets] & <- & _)%in_map_iff.
    eapply allowed_in_part, multi_pass_allowed, F. }
  intros O okO. pose proof (best_of_values f finished best) as top.
  pose proof (top _ (or_introl eq_refl)) as kept. set (V := f (fold_left _ finished _)) in *.
  assert (single : d <= f best).
  { apply (best_of_keeps (fun A => f A <= f best)); [easy|].
    intros A (e & <- & ?)%in_map_iff. auto. }
  destruct (Qlt_le_dec (f best) (f O)) as [hard|easy_case].
  - pose proof (at_most_k_singles O okO).
    destruct (some_guess_is_close low r (f O) steps) as (h & [|[sets i]]%dropped & right); try lra.
    destruct (each _ _ i) as [run light]. apply (nearly_right _ sets O V okO right run); [| lra |].
    + intros A ?%light. lra.
    + apply top. right. apply in_map_iff. now exists (low * r ** h, sets).
  - pose proof (scale_le _ _ _ (nonneg f F O) (proj2 share_below_1)). lra.
Qed.
End Aefns.

Theorem aefns_ratio_holds : aefns_ratio.
Proof.
  intros f U k eps p c r low steps F N K E P C R lowest highest positive.
  destruct (aefns_chain f k U eps F K E p c r P C R low steps N lowest highest) as [ok bound].
  split; [exact ok|]. intros O H%bound. clear - H positive.
  set (s := aefns_share _ _ _ _) in *. set (V := f (aefns _ _ _ _ _ _ _ _ _)) in *.
  setoid_replace (1 / s * V) with (V / s) by (field; lra). apply Qle_shift_div_l; lra.
Qed.

Example aefns_ratio_applies : can_be_met aefns_ratio.
Proof.
  exists animals, ant_to_gnu, 2%nat, 0.1, 40%nat, 0.2, 1.05, 1, 70%nat.
  do 3 (split; [by_running|]). vm_compute. repeat split; (discriminate || lia).
Qed.

Theorem aefns_decimal_holds : aefns_decimal.
Proof. reflexivity. Qed.

Example aefns_decimal_applies : can_be_met aefns_decimal.
Proof. exact I. Qed.
