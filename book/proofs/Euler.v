(** Euler's number: the powers of 1 - 1/n, and the constants of Theorems 6 and 7. *)

From Coq Require Import Reals Qreals Lra.
Require Import Basics FractionsAsReals.
Local Open Scope R_scope.

Lemma e_above_2 : 2 < exp 1.
Proof. apply (exp_ineq1 1). Lra.lra. Qed.

(** With p = n/(n + 1), the number 1/e lies between p^(n + 1) and p^n. *)
Lemma around_1_over_e n : let p := INR n / (INR n + 1) in exp 1 * p ^ S n <= 1 < exp 1 * p ^ n.
Proof.
  intros p. pose proof (pos_INR n) as N. pose proof (exp_pos 1) as E.
  assert (P : 0 <= p) by (apply Rle_mult_inv_pos; Lra.lra). split.
  - assert (H : p <= exp (- / (INR n + 1))).
    { eapply Rle_trans; [|apply exp_ineq1_le]. right. unfold p. field. Lra.lra. }
    apply Rle_trans with (exp 1 * exp (- / (INR n + 1)) ^ S n).
    + apply Rmult_le_compat_l, pow_incr; Lra.lra.
    + rewrite <- exp_times, <- exp_plus, S_INR.
      replace (1 + _) with 0 by (field; Lra.lra). rewrite exp_0. Lra.lra.
  - destruct n as [|m]; [pose proof e_above_2; simpl; Lra.lra|].
    assert (M : 0 < INR (S m)) by (apply lt_0_INR; lia). set (x := INR (S m)) in *.
    assert (H : 1 < exp (/ x) * p).
    { replace 1 with ((1 + / x) * p) at 1 by (unfold p; field; Lra.lra).
      apply Rmult_lt_compat_r; [apply Rdiv_lt_0_compat | apply exp_ineq1, Rinv_neq_0_compat];
        Lra.lra. }
    apply (Rlt_pow_R1 _ (S m)) in H; [|lia].
    rewrite Rpow_mult_distr, <- exp_times in H. fold x in H. rewrite Rinv_r in H; Lra.lra.
Qed.

Lemma q_power_above (ell : nat) : (1 <= ell)%nat -> 1 < exp 1 * (1 - 1 / Q2R ell) ^ (ell - 1).
Proof.
  intros some. destruct ell as [|n]; [lia|]. replace (S n - 1)%nat with n by lia.
  rewrite real_fraction, S_INR. pose proof (pos_INR n).
  replace (1 - _) with (INR n / (INR n + 1)) by (field; Lra.lra). apply around_1_over_e.
Qed.

(** The last line of the chain: the shortfall from 1/e is that of few rounds and of thresholds. *)
Lemma shortfall (ell : nat) (step : Q) : (1 <= ell)%nat -> (0 <= step < 1)%Q ->
  1 - 2 / (ell + 1) - step * (exp 1 + 1) <=
  exp 1 * Q2R (ell * (1 / (ell / (1 - step) + 1)) * (1 - 1 / ell) ** ell - step / ell).
Proof.
  intros some [S0%real_nonneg S1%Qlt_Rlt]. pose proof (le_INR 1 ell some : 1 <= _) as L.
  pose proof e_above_2 as E. pose proof (q_power_above ell some) as P.
  to_reals. set (l := INR ell) in *. set (s := Q2R step) in *.
  replace ell with (S (ell - 1)) at 1 by lia. cbn [pow]. set (w := _ ^ _) in *. clearbody l s w.
  set (a := (l - 1) * (1 - s) / (l + 1 - s)).
  replace (exp 1 * (_ - s / l)) with (a * (exp 1 * w) - exp 1 * (s / l))
    by (unfold a; field; Lra.lra).
  assert (A : a * (l + 1 - s) = (l - 1) * (1 - s)) by (unfold a; field; Lra.lra).
  assert (B : 2 / (l + 1) * (l + 1) = 2) by (field; Lra.lra).
  assert (C : s / l * l = s) by (field; Lra.lra).
  set (b := 2 / _) in *. set (c := s / l) in *. clearbody a b c.
  assert (A0 : 0 <= a) by (clear - A L S1; Lra.nra). assert (B0 : 0 <= b) by (clear - B L; Lra.nra).
  assert (c <= s) by (assert (0 <= c); clear - C L S0; Lra.nra).
  assert ((1 - b) * (1 - s) <= a).
  { apply (Rmult_le_reg_r (l + 1)); [Lra.lra|]. clear - A B A0 S0. Lra.nra. }
  clear A B C. Lra.nra.
Qed.

(** The ratio e + eps allows the shortfall eps/(e + eps). *)
Lemma within_allowance (reach opt V : Q) eps : 0 < eps -> (0 <= opt)%Q -> (reach * opt <= V)%Q ->
  1 - eps / (exp 1 + eps) <= exp 1 * reach -> opt <= (exp 1 + eps) * V.
Proof.
  intros P O%real_nonneg H%Qle_Rle A. rewrite Q2R_mult in H. pose proof e_above_2 as E.
  replace (1 - _) with (exp 1 * / (exp 1 + eps)) in A by (field; Lra.lra).
  apply Rmult_le_reg_l, (Rmult_le_compat_l (exp 1 + eps)) in A; try Lra.lra.
  rewrite Rinv_r in A by Lra.lra. apply (Rmult_le_compat_l (exp 1 + eps)) in H; Lra.nra.
Qed.

(** The loss from few rounds is at most one of [parts] equal parts of the allowance. *)
Lemma enough_rounds parts l eps : 0 < eps -> 0 < parts ->
  2 * parts * exp 1 / eps + 2 * parts <= l + 1 -> 2 / (l + 1) <= eps / (exp 1 + eps) / parts.
Proof.
  intros P N H. pose proof e_above_2 as E.
  replace (_ + 2 * parts) with (2 * parts * (exp 1 + eps) / eps) in H by (field; Lra.lra).
  apply Rinv_le_contravar in H; [|apply Rdiv_lt_0_compat; Lra.nra].
  replace (_ / parts) with (2 * / (2 * parts * (exp 1 + eps) / eps)) by (field; Lra.lra). Lra.lra.
Qed.

Lemma theorem_6_constants (ell : nat) (step : Q) eps : step = 0%Q -> 0 < eps ->
  2 * exp 1 / eps + 1 <= ell -> 1 - eps / (exp 1 + eps) <= 1 - 2 / (ell + 1) - step * (exp 1 + 1).
Proof.
  intros -> P H. pose proof (enough_rounds 1 ell eps P ltac:(Lra.lra) ltac:(Lra.lra)).
  rewrite real_whole. Lra.lra.
Qed.

Lemma theorem_7_constants (ell : nat) (step : Q) eps : 0 < eps -> 4 * exp 1 / eps + 3 <= ell ->
  step <= eps / (2 * (exp 1 + 1) * (exp 1 + eps)) ->
  (step < 1)%Q /\ 1 - eps / (exp 1 + eps) <= 1 - 2 / (ell + 1) - step * (exp 1 + 1).
Proof.
  intros P H small. pose proof e_above_2 as E.
  pose proof (enough_rounds 2 ell eps P ltac:(Lra.lra) ltac:(Lra.lra)) as few.
  apply (Rmult_le_compat_r (exp 1 + 1)) in small; [|Lra.lra].
  replace (eps / _ * _) with (eps / (exp 1 + eps) / 2) in small by (field; Lra.lra).
  split; [|Lra.lra]. apply Rlt_Qlt. rewrite real_whole.
  assert (A : eps / (exp 1 + eps) * (exp 1 + eps) = eps) by (field; Lra.lra).
  assert (eps / (exp 1 + eps) < 1) by (clear - A P E; Lra.nra). clear A H few. Lra.nra.
Qed.

Lemma monotone_limit (ell : nat) : (1 <= ell)%nat ->
  0 < (1 - 1 / exp 1) - Q2R (1 - (ell / (ell + 1)) ** ell) <= 1 / (exp 1 * ell).
Proof.
  intros some. to_reals.
  destruct (around_1_over_e ell) as [above below]. cbn [pow] in above. set (w := _ ^ _) in *.
  pose proof (le_INR 1 ell some) as L. simpl in L. pose proof e_above_2 as E.
  set (l := INR ell) in *.
  replace (_ - (1 - w)) with ((exp 1 * w - 1) / exp 1) by (field; Lra.lra).
  split; [apply Rdiv_lt_0_compat; Lra.lra|].
  apply (Rmult_le_reg_r (exp 1 * l / (l + 1))); [apply Rdiv_lt_0_compat; Lra.nra|].
  replace (_ / exp 1 * _) with (exp 1 * (l / (l + 1) * w) - 1 + 1 / (l + 1)) by (field; Lra.lra).
  replace (1 / (exp 1 * l) * _) with (1 / (l + 1)) by (field; Lra.lra). Lra.lra.
Qed.

(** The paper's number of rounds for a monotone f comes from p^ell <= exp (-ell/(ell + 1)). *)
Lemma monotone_ratio (ell : nat) (opt V : Q) eps : let ratio := exp 1 / (exp 1 - 1) + eps in
  0 < eps -> 1 / (1 + ln (1 - 1 / ratio)) - 1 <= ell -> (0 <= opt)%Q ->
  ((1 - (ell / (ell + 1)) ** ell) * opt <= V)%Q -> opt <= ratio * V.
Proof.
  intros ratio Eps enough O%real_nonneg reached%Qle_Rle. to_reals.
  pose proof e_above_2 as E. pose proof (pos_INR ell) as L.
  assert (least : 0 < exp 1 / (exp 1 - 1)) by (apply Rdiv_lt_0_compat; Lra.lra).
  assert (gap : / exp 1 < 1 - 1 / ratio).
  { replace (/ exp 1) with (1 - / (exp 1 / (exp 1 - 1))) by (field; Lra.lra).
    enough (/ ratio < / (exp 1 / (exp 1 - 1))) by Lra.lra.
    apply Rinv_lt_contravar; unfold ratio; Lra.nra. }
  pose proof (Rinv_0_lt_compat _ (exp_pos 1)) as small.
  pose proof (ln_increasing _ _ small gap) as log. rewrite ln_Rinv, ln_exp in log by Lra.lra.
  assert (few : / (INR ell + 1) <= 1 + ln (1 - 1 / ratio)).
  { rewrite <- (Rinv_inv (1 + _)). apply Rinv_le_contravar; [apply Rinv_0_lt_compat|]; Lra.lra. }
  assert (left_over : (INR ell / (INR ell + 1)) ^ ell <= 1 - 1 / ratio).
  { apply Rle_trans with (exp (- / (INR ell + 1)) ^ ell).
    - apply pow_incr. split; [apply Rle_mult_inv_pos; Lra.lra|].
      eapply Rle_trans; [|apply exp_ineq1_le]. right. field. Lra.lra.
    - rewrite <- exp_times, <- (exp_ln (1 - _)) by Lra.lra. apply exp_le.
      replace (INR ell * _) with (/ (INR ell + 1) - 1) by (field; Lra.lra). Lra.lra. }
  assert (P : 0 < ratio) by (unfold ratio; Lra.lra).
  replace (Q2R opt) with (ratio * (1 / ratio * opt)) by (field; Lra.lra).
  apply Rmult_le_compat_l; [Lra.lra | clear - left_over reached O; Lra.nra].
Qed.

(** The hypotheses of Theorem 9 hold for two rounds, with eps = 3. *)
Lemma two_rounds_suffice :
  0 < 3 /\ 1 / (1 + ln (1 - 1 / (exp 1 / (exp 1 - 1) + 3))) - 1 <= 2%nat.
Proof.
  pose proof e_above_2. assert (0 < exp 1 / (exp 1 - 1)) by (apply Rdiv_lt_0_compat; Lra.lra).
  set (ratio := _ + 3). assert (/ ratio <= / 3) by (apply Rinv_le_contravar; unfold ratio; Lra.lra).
  assert (/ exp (2 / 3) <= / (1 + 2 / 3)) by (apply Rinv_le_contravar, exp_ineq1_le; Lra.lra).
  assert (log : ln (exp (- (2 / 3))) < ln (1 - 1 / ratio)).
  { apply ln_increasing; [apply exp_pos | rewrite exp_Ropp; Lra.lra]. }
  rewrite ln_exp in log. rewrite real_fraction. simpl.
  pose proof (Rinv_le_contravar (/ 3) (1 + ln (1 - 1 / ratio))). Lra.lra.
Qed.

Lemma inverse_below_e (k : nat) : (1 <= k)%nat -> (0 < (1 - 1 / k) ** (k - 1))%Q ->
  Q2R (1 / (1 - 1 / k) ** (k - 1)) < exp 1.
Proof.
  intros some P%real_positive. pose proof (q_power_above k some). to_reals. set (w := _ ^ _) in *.
  apply (Rmult_lt_reg_r w); [easy|]. replace (1 / w * w) with 1 by (field; Lra.lra). easy.
Qed.

(** The hypotheses of Theorems 6 and 7 hold for four rounds, with eps = 12 and a step of 1/20. *)
Lemma four_rounds_suffice :
  0 < 12 /\ 2 * exp 1 / 12 + 1 <= 4%nat /\ 4 * exp 1 / 12 + 3 <= 4%nat /\
  (1 # 20) <= 12 / (2 * (exp 1 + 1) * (exp 1 + 12)).
Proof.
  pose proof e_above_2. pose proof exp_le_3. rewrite real_fraction. unfold Q2R. simpl.
  repeat split; try Lra.lra. assert (P : 0 < 2 * (exp 1 + 1) * (exp 1 + 12) <= 120) by Lra.nra.
  pose proof (Rinv_le_contravar _ _ (proj1 P) (proj2 P)). Lra.lra.
Qed.
