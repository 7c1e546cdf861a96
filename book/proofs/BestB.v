(** Where the formulas of Theorems 2 and 3 are least. Here [lra] and [nra] are about the reals. *)

Require Import Basics.
From Coq Require Import Reals Lra.
Local Open Scope R_scope.

(** With 2c = root^2, the factor exceeds its value at the root by a square over b. *)
Lemma least_at_root c root b : 0 < root -> root * root = 2 * c -> 0 < b ->
  (2 * root + 4) * (1 + c / root) = 4 + 2 * c + 4 * root /\
  4 + 2 * c + 4 * root <= (2 * b + 4) * (1 + c / b).
Proof.
  intros P square B. replace c with (root * root / 2) by lra. split; [field; lra|].
  pose proof (Rle_mult_inv_pos _ b (pow2_ge_0 (b - root)) B).
  replace ((2 * b + 4) * _) with (4 + root * root + 4 * root + 2 * ((b - root) ^ 2 * / b))
    by (field; lra). lra.
Qed.

Theorem card_least_holds : card_least.
Proof.
  intros b factor B. unfold factor. pose proof Rlt_sqrt2_0. pose proof (sqrt_sqrt 2 ltac:(lra)).
  destruct (least_at_root 1 (sqrt 2) b); lra.
Qed.

Theorem stream_least_holds : stream_least.
Proof.
  intros b factor B. unfold factor. pose proof Rlt_sqrt2_0. pose proof (sqrt_sqrt 2 ltac:(lra)).
  rewrite (sqrt_lem_1 8 (2 * sqrt 2)) by lra. destruct (least_at_root 4 (2 * sqrt 2) b); lra.
Qed.

Example card_least_applies : can_be_met card_least.
Proof. exists 1. split; [lra | easy]. Qed.

Example stream_least_applies : can_be_met stream_least.
Proof. exact card_least_applies. Qed.
