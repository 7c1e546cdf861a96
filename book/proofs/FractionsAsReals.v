(** The tactic [to_reals] reads the arithmetic of fractions as that of reals. *)

Require Import Basics.
From Coq Require Import Reals Qreals Lra.
Local Open Scope R_scope.

Lemma real_whole z : Q2R (z # 1) = IZR z.
Proof. unfold Q2R. simpl. lra. Qed.

Lemma real_fraction (n : nat) : Q2R n = INR n.
Proof. rewrite INR_IZR_INZ. apply real_whole. Qed.

Lemma real_power x n : Q2R (x ** n) = Q2R x ^ n.
Proof. induction n as [|n IH]; simpl; [apply real_whole | now rewrite Q2R_mult, IH]. Qed.

Lemma real_quotient x y : Q2R (x / y) = Q2R x / Q2R y.
Proof.
  destruct (Qeq_dec y 0) as [zero|]; [|now apply Q2R_div].
  rewrite (Qeq_eqR (x / y) 0), (Qeq_eqR y 0 zero), real_whole; [|rewrite zero; apply Qmult_0_r].
  unfold Rdiv. rewrite Rinv_0. lra.
Qed.

#[export] Hint Rewrite Q2R_plus Q2R_minus Q2R_mult real_quotient real_power real_fraction real_whole
  : to_reals.
Ltac to_reals := autorewrite with to_reals in *.

Lemma real_positive x : (0 < x)%Q -> 0 < Q2R x.
Proof. intros H%Qlt_Rlt. now to_reals. Qed.

Lemma real_nonneg x : (0 <= x)%Q -> 0 <= Q2R x.
Proof. intros H%Qle_Rle. now to_reals. Qed.

Lemma exp_times (n : nat) x : exp (INR n * x) = exp x ^ n.
Proof. rewrite <- Rpower_pow by apply exp_pos. unfold Rpower. now rewrite ln_exp. Qed.

Lemma exp_le x y : x <= y -> exp x <= exp y.
Proof. intros [H%exp_increasing | ->]; lra. Qed.
