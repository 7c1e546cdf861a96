(** The logarithms in keep, and Euler's number. Here [lra] and [nra] are about the reals. *)

Require Import Basics FractionsAsReals.
From Coq Require Import Reals Qreals Lra.
Local Open Scope R_scope.

(** * Euler's number *)

Lemma ln_le x y : 0 < x -> x <= y -> ln x <= ln y.
Proof. intros P [H%(ln_increasing x y P) | ->]; lra. Qed.

(** Each 1/x + 1 steps of the rate x multiply by Euler's number. *)
Lemma compounding x y (n : nat) : 0 < x -> y * (1 / x + 1) <= INR n -> exp y <= (1 + x) ^ n.
Proof.
  intros X steps. set (u := x / (1 + x)).
  assert (0 < u) by (apply Rdiv_lt_0_compat; lra).
  assert ((1 / x + 1) * u = 1 /\ (1 - u) * (1 + x) = 1) as [inverse ?]
    by (unfold u; split; field; lra).
  apply (Rmult_le_compat_r u) in steps; [|lra]. rewrite Rmult_assoc, inverse in steps.
  apply Rle_trans with (exp (INR n * u)); [apply exp_le; lra|].
  rewrite exp_times. apply pow_incr. pose proof (exp_pos u). pose proof (exp_ineq1_le (- u)).
  assert (exp u * exp (- u) = 1) by (rewrite exp_Ropp; field; lra).
  split; [lra|]. apply (Rmult_le_reg_r (1 - u)); nra.
Qed.

Lemma euler_at_most k : (1 <= k)%nat -> exp 1 <= (growth k 1 * (1 + 1 / k))%Q.
Proof.
  intros K%le_INR. unfold growth. to_reals. simpl in K. rewrite Rmult_comm.
  apply (compounding _ 1 (S k)); [apply Rdiv_lt_0_compat; lra|].
  rewrite S_INR. right. field. lra.
Qed.

(** From below by eight terms of the series, and from above by compounding. *)
Lemma euler_between : 2.71825 <= exp 1 <= 2.75.
Proof.
  split.
  - unfold exp. destruct (exist_exp 1) as [e series]. simpl.
    eapply Rle_trans; [|apply (sum_incr _ 7 e series)].
    + cbn [sum_f_R0]. rewrite !pow1, !fact_simpl, !mult_INR. simpl. lra.
    + intros n. rewrite pow1, Rmult_1_r. apply Rlt_le, Rinv_0_lt_compat, INR_fact_lt_0.
  - eapply Rle_trans; [apply (euler_at_most 50); lia|].
    apply Rle_trans with (Q2R 2.75); [now apply Qle_Rle, Qle_bool_iff | lra].
Qed.

(** * The growth over the kept elements *)

Lemma ln_2_between : 0 < ln 2 <= 1.
Proof.
  pose proof ln_lt_2. pose proof euler_between. split; [lra|].
  rewrite <- (ln_exp 1). apply ln_le; lra.
Qed.

Lemma two_at_most k : 2 <= INR (Nat.max k 2).
Proof. apply (le_INR 2). lia. Qed.

(** The factor log2 k counts for at least 1, and makes the growth a power of k. *)
Lemma kept_growth_split k ell : exists extra, 0 <= extra /\
  kept_growth k ell = INR ell + INR ell * extra /\ ln (INR (Nat.max k 2) / 2) <= extra.
Proof.
  unfold kept_growth. to_reals. pose proof (two_at_most k). pose proof ln_2_between.
  set (K := INR (Nat.max k 2)) in *. exists (ln K / ln 2 - 1).
  assert (ln 2 <= ln K) by (apply ln_le; lra). assert (ln K / ln 2 * ln 2 = ln K) by (field; lra).
  assert (0 <= ln K / ln 2 - 1) by nra. repeat split; [easy | ring |].
  unfold Rdiv at 1. rewrite ln_mult, ln_Rinv; nra.
Qed.

Theorem kept_growth_suffices_holds : kept_growth_suffices.
Proof.
  intros k ell keep b K%le_INR B%real_positive enough. to_reals. simpl in K.
  apply compounding; [apply Rdiv_lt_0_compat; lra|].
  now replace (1 / (b / INR k)) with (INR k / b) by (field; lra).
Qed.

Theorem deletion_loss_suffices_holds : deletion_loss_suffices.
Proof.
  intros k ell keep b gamma K L%le_INR B enough G. unfold deletion_loss, loses_at_most in *.
  pose proof (kept_growth_suffices_holds k ell keep b K B enough) as grown.
  assert (exp 1 <= exp (kept_growth k ell)).
  { apply exp_le. destruct (kept_growth_split k ell) as (extra & ? & -> & _). simpl in L. nra. }
  pose proof euler_between. set (R := ((1 + b / k) ** keep)%Q) in *. clearbody R.
  repeat split; [apply Rdiv_lt_0_compat | apply Rlt_Qlt | apply Rle_Qle]; to_reals; try lra.
  eapply Rle_trans; [|exact G]. unfold Rdiv. rewrite !Rmult_1_l. apply Rinv_le_contravar; lra.
Qed.

(** The 3 in ell gives the factor 20, and the logarithm of k gives (k/2)^2. *)
Lemma keep_makes_R_large k eps b keep :
  (1 <= k)%nat -> (0 < eps)%Q -> (0 < b)%Q -> keeps_enough k eps b keep ->
  let K := Nat.max k 2 in (5 * (K * K) * (6 * (1 + 4 / b) / eps + 1) <= (1 + b / k) ** keep)%Q.
Proof.
  intros K E%real_positive B (ell & long & enough). apply Rle_Qle.
  eapply Rle_trans; [|apply (kept_growth_suffices_holds k ell); auto; unfold kept_growth; lra].
  clear enough. apply real_positive in B. to_reals. set (a := 6 * (1 + 4 / b) / eps + 1) in *.
  assert (A : 1 <= a).
  { pose proof (Rdiv_lt_0_compat 4 b). pose proof (Rdiv_lt_0_compat (6 * (1 + 4 / b)) eps).
    unfold a. lra. }
  pose proof (ln_le 1 a Rlt_0_1 A) as ln_a. rewrite ln_1 in ln_a. pose proof (two_at_most k).
  destruct (kept_growth_split k ell) as (extra & ? & -> & ?). set (n := INR (Nat.max k 2)) in *.
  apply Rle_trans with (exp (ln a + 1 + 1 + 1 + ln (n / 2) + ln (n / 2))); [|apply exp_le; nra].
  rewrite !exp_plus, !exp_ln by lra. pose proof euler_between.
  assert (20 <= exp 1 ^ 3) by (apply Rle_trans with (2.718 ^ 3); [|apply pow_incr]; lra).
  assert (0 <= a * (n * n)) by (apply Rmult_le_pos; nra). clearbody a n. nra.
Qed.

(** * Examples *)

(** The logarithm of k is at most p/q. *)
Lemma log2_at_most k (p q : nat) : (1 <= q)%nat -> (Nat.max k 2 ** q <= 2 ** p)%Q ->
  ln (Nat.max k 2) / ln 2 <= INR p / INR q.
Proof.
  intros Q%le_INR H%Qle_Rle. to_reals. simpl in Q. pose proof (two_at_most k).
  pose proof ln_2_between. apply ln_le in H; [|apply pow_lt; lra]. rewrite !ln_pow in H by lra.
  apply (Rmult_le_reg_r (INR q * ln 2)); [nra|]. field_simplify; lra.
Qed.

(** A test in fractions, which can be run. *)
Lemma keeps_enough_if (ell p q k : nat) eps b (keep : nat) :
  ((0 < 6 * (1 + 4 / b) / eps + 1 <= 2.718 ** (ell - 3)) /\ (3 <= ell)%nat /\ (1 <= q)%nat /\
   Nat.max k 2 ** q <= 2 ** p /\ 0 < ell * (k / b + 1) /\ ell * (k / b + 1) * (p / q) <= keep)%Q ->
  keeps_enough k eps b keep.
Proof.
  intros ([A%Qlt_Rlt long%Qle_Rle] & L & Q & log%log2_at_most & ?%Qlt_Rlt & ?%Qle_Rle); [|easy].
  exists ell. to_reals. split; [|nra]. pose proof euler_between.
  enough (ln (6 * (1 + 4 / b) / eps + 1) <= INR (ell - 3) * 1)
    by (rewrite minus_INR in * by easy; simpl in *; lra).
  rewrite <- (ln_exp (_ * 1)), exp_times. apply ln_le; [easy|].
  eapply Rle_trans; [exact long | apply pow_incr; lra].
Qed.

Ltac keeps_by test := apply test; vm_compute; repeat split; (discriminate || lia).

Lemma kept_growth_at_2 ell : kept_growth 2 ell = INR ell.
Proof.
  unfold kept_growth. to_reals. change (INR (Nat.max 2 2)) with 2. pose proof ln_2_between.
  field. lra.
Qed.

Example kept_growth_suffices_applies : can_be_met kept_growth_suffices.
Proof.
  exists 2%nat, 9%nat, 27%nat, 1%Q. rewrite kept_growth_at_2. to_reals. repeat split; [lia|].
  simpl. lra.
Qed.

Example deletion_loss_suffices_applies : can_be_met deletion_loss_suffices.
Proof.
  exists 2%nat, 9%nat, 27%nat, 1%Q, (1 / 8)%Q. unfold deletion_loss. rewrite kept_growth_at_2.
  to_reals. pose proof (exp_ineq1_le (INR 9)). repeat split; try lia; [simpl; lra|].
  unfold Rdiv. rewrite !Rmult_1_l. apply Rinv_le_contravar; simpl in *; lra.
Qed.

(** * The ceiling at b = 1 *)

(** A fraction E above Euler's number gives a lower ceiling. *)
Lemma below_the_ceiling (E : Q) : exp 1 <= E ->
  (2.7 <= E)%Q /\ Qmax 13.7 (8 + 10 / (E - 1)) <= 8 + 10 / (exp 1 - 1).
Proof.
  intros H. pose proof euler_between. split; [apply Rle_Qle; lra|].
  pose proof (Rinv_le_contravar (exp 1 - 1) 1.75).
  pose proof (Rinv_le_contravar (exp 1 - 1) (E - 1)).
  destruct (Q.max_dec 13.7 (8 + 10 / (E - 1))) as [->%Qeq_eqR | ->%Qeq_eqR]; to_reals; lra.
Qed.

Lemma weaker_real_ratio f k U A (ratio : Q) weaker :
  objective f -> has_ratio f k U A ratio -> ratio <= weaker -> has_real_ratio f k U A weaker.
Proof.
  intros [_ sign] [ok H] W. split; [easy|]. intros O ?%H%Qle_Rle.
  pose proof (Qle_Rle _ _ (sign A)). to_reals. nra.
Qed.

Theorem stream_at_1_decimal_holds : stream_at_1_decimal.
Proof.
  red. pose proof euler_between. pose proof (Rinv_le_contravar 1.71825 (exp 1 - 1)). lra.
Qed.

Example stream_at_1_decimal_applies : can_be_met stream_at_1_decimal.
Proof. exact I. Qed.
