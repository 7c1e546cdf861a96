(** The tangent bound. This file is about the reals, so [lra] and [nra] are theirs. *)

Require Export Basics.
From Coq Require Import Raxioms RIneq Exp_prop Lra.
Local Open Scope R_scope.

Lemma raised_positive z a : 0 < z -> raised z a = Rpower z a.
Proof. intros. unfold raised. destruct Rle_dec; lra. Qed.

Lemma raised_0 a : raised 0 a = 0.
Proof. unfold raised. destruct Rle_dec; lra. Qed.

Lemma raised_nonneg z a : 0 <= raised z a.
Proof. unfold raised. destruct Rle_dec; [lra | left; apply exp_pos]. Qed.

Lemma raised_le y z a : 0 <= a -> y <= z -> raised y a <= raised z a.
Proof.
  intros. unfold raised at 1. destruct Rle_dec; [apply raised_nonneg|].
  rewrite raised_positive by lra. apply Rle_Rpower_l; lra.
Qed.

Lemma raised_one_less t a : 0 < t -> raised t (a - 1) * t = raised t a.
Proof.
  intros. rewrite !raised_positive by easy. rewrite <- (Rpower_1 t) at 2 by easy.
  rewrite <- Rpower_plus. f_equal. ring.
Qed.

Lemma exp_above_tangent x y : exp x * (1 + (y - x)) <= exp y.
Proof.
  replace (exp y) with (exp x * exp (y - x)) by (rewrite <- exp_plus; f_equal; ring).
  apply Rmult_le_compat_l; [left; apply exp_pos | apply exp_ineq1_le].
Qed.

Lemma sum_of_reals_le {T} (g h : T -> R) A :
  (forall j, In j A -> g j <= h j) -> sum_of_reals g A <= sum_of_reals h A.
Proof. induction A; simpl; intros; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma sum_of_reals_scale {T} c (g : T -> R) A :
  sum_of_reals (fun j => c * g j) A = c * sum_of_reals g A.
Proof. induction A; simpl; lra. Qed.

Lemma sum_above_its_terms {T} (w : T -> R) A : (forall j, 0 <= w j) ->
  0 <= sum_of_reals w A /\ forall j, In j A -> w j <= sum_of_reals w A.
Proof.
  intros P. induction A as [|e A [sign IH]]; simpl; [split; [lra | easy]|].
  specialize (P e). split; [|intros j [<-|?%IH]]; lra.
Qed.

Section Payment.
Variable a : R.
Hypothesis exponent : 0 < a <= 1.

Lemma curve_below_tangent t z :
  0 < t -> 0 <= z -> raised z a <= tangent_h a t + a * raised t (a - 1) * z.
Proof.
  intros T [Z| <-]; unfold tangent_h; [|rewrite raised_0; pose proof (raised_nonneg t a); nra].
  rewrite !raised_positive by easy. unfold Rpower. rewrite <- (exp_ln z Z) at 2.
  rewrite Rmult_assoc, <- exp_plus.
  (* a ln z is a weighted mean of the two exponents on the right. *)
  pose proof (Rmult_le_compat_l (1 - a) _ _ ltac:(lra) (exp_above_tangent (a * ln z) (a * ln t))).
  pose proof (Rmult_le_compat_l a _ _ ltac:(lra)
                (exp_above_tangent (a * ln z) ((a - 1) * ln t + ln z))).
  lra.
Qed.

Variable t : R.
Hypothesis point : 0 <= t.
Local Notation h := (tangent_h a t).
Local Notation psi := (tangent_psi a t).

Lemma curve_below_psi z : 0 <= z -> raised z a <= h + psi z.
Proof.
  intros Z. unfold tangent_psi. destruct Rle_dec; [|lra].
  destruct point as [T| <-]; [now apply curve_below_tangent|].
  replace z with 0 by lra. unfold tangent_h. rewrite !raised_0. lra.
Qed.

Lemma psi_0 : psi 0 = 0.
Proof. unfold tangent_psi. destruct Rle_dec; lra. Qed.

(** All that is needed of its concavity: psi lies above each chord from 0. *)
Lemma psi_above_chords w z : 0 <= w <= z -> psi z * w <= z * psi w.
Proof.
  intros [[W| <-] Z]; [|rewrite psi_0; lra]. unfold tangent_psi.
  destruct (Rle_dec w t), (Rle_dec z t); try lra.
  - pose proof (curve_below_tangent t z ltac:(lra) ltac:(lra)) as below.
    apply (Rmult_le_compat_l w) in below; lra.
  - pose proof (curve_below_tangent w z W ltac:(lra)) as below.
    pose proof (raised_le t w a ltac:(lra) ltac:(lra)) as rises.
    apply (Rmult_le_compat_l w) in below; [|lra].
    apply (Rmult_le_compat_l ((1 - a) * (z - w))) in rises; [|apply Rmult_le_pos; lra].
    unfold tangent_h in *. rewrite <- (raised_one_less w a W) in *. lra.
Qed.

Lemma psi_of_a_sum {T} (w : T -> R) A :
  (forall j, 0 <= w j) -> psi (sum_of_reals w A) <= sum_of_reals (fun j => psi (w j)) A.
Proof.
  intros P. destruct (sum_above_its_terms w A P) as [[Z|Z] terms].
  - apply (Rmult_le_reg_l _ _ _ Z). rewrite Rmult_comm, <- !sum_of_reals_scale.
    apply sum_of_reals_le. auto using psi_above_chords.
  - rewrite <- Z in *. rewrite psi_0, <- (Rmult_0_l (sum_of_reals w A)), <- sum_of_reals_scale.
    apply sum_of_reals_le. intros j ?%terms. specialize (P j).
    replace (w j) with 0 by lra. rewrite psi_0. lra.
Qed.
End Payment.

Theorem tangent_bound_holds : tangent_bound.
Proof.
  intros a t w A exponent point P. pose proof (psi_of_a_sum a exponent t point w A P).
  pose proof (curve_below_psi a exponent t point _ (proj1 (sum_above_its_terms w A P))). lra.
Qed.

Theorem revenue_bound_holds : revenue_bound.
Proof.
  intros U w a t A exponent point P. apply sum_of_reals_le. intros i _.
  now apply (tangent_bound_holds (a i) (t i) (fun j => w j i)).
Qed.

(** The chapter's picture: a = 1/2 and t = 2, with weights on both sides of t. *)
Example tangent_bound_applies : can_be_met tangent_bound.
Proof. exists (1 / 2), 2, INR, [1; 2; 5]%nat. repeat split; try lra. apply pos_INR. Qed.

Example revenue_bound_applies : can_be_met revenue_bound.
Proof.
  exists (seq 0 4), (fun j i => INR (j * i)), (fun _ => 1 / 2), INR, [1; 2]%nat.
  repeat split; auto using pos_INR; lra.
Qed.
