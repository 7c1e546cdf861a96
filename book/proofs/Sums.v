(** Sums and means over lists. *)

From Coq Require Import Permutation.
Require Export Basics.

(** * Sums *)

Lemma total_cons {T} (g : T -> Q) x items : total g (x :: items) = g x + total g items.
Proof. reflexivity. Qed.

Lemma total_app {T} (g : T -> Q) A B : total g (A ++ B) == total g A + total g B.
Proof. induction A; simpl; lra. Qed.

Lemma total_le {T} (g h : T -> Q) A : (forall x, In x A -> g x <= h x) -> total g A <= total h A.
Proof.
  induction A as [|x A IH]; simpl; intros H; [lra|].
  apply Qplus_le_compat; auto.
Qed.

Lemma total_eq {T} (g h : T -> Q) A : (forall x, In x A -> g x == h x) -> total g A == total h A.
Proof. intros H. apply Qle_antisym; apply total_le; intros x ->%H; lra. Qed.

Lemma total_constant {T} c (A : list T) : total (fun _ => c) A == length A * c.
Proof. induction A; cbn [length]; rewrite ?total_cons, ?fraction_S; [easy | lra]. Qed.

Lemma total_plus {T} (g h : T -> Q) A : total (fun x => g x + h x) A == total g A + total h A.
Proof. induction A; simpl; lra. Qed.

Lemma total_scale {T} c (g : T -> Q) A : total (fun x => c * g x) A == c * total g A.
Proof. induction A; simpl; lra. Qed.

Lemma total_map {T V} (g : V -> Q) (h : T -> V) A : total g (map h A) = total (fun x => g (h x)) A.
Proof. induction A; simpl; congruence. Qed.

Lemma total_filter {T} (g : T -> Q) test A :
  total g (filter test A) == total (fun x => if test x then g x else 0) A.
Proof. induction A as [|x A IH]; simpl; [|destruct (test x); simpl]; lra. Qed.

Lemma total_at_most {T} (g : T -> Q) c A :
  (forall x, In x A -> g x <= c) -> total g A <= length A * c.
Proof. rewrite <- total_constant. apply total_le. Qed.

Lemma total_nonneg {T} (g : T -> Q) A : (forall x, In x A -> 0 <= g x) -> 0 <= total g A.
Proof. intros H%total_le. rewrite total_constant in H. lra. Qed.

Lemma total_subset {T} (g : T -> Q) A B :
  NoDup A -> incl A B -> (forall x, In x B -> 0 <= g x) -> total g A <= total g B.
Proof.
  intros N. revert B. induction N as [|e A new N IH]; intros B I P; [now apply total_nonneg|].
  destruct (in_split e B) as (L & M & ->); [apply I; now left|].
  enough (H : total g A <= total g (L ++ M)) by (rewrite total_app in *; simpl; lra).
  apply IH; intros x i; [specialize (I x) | apply P]; members; intuition congruence.
Qed.

Lemma total_same_members (g : nat -> Q) A B :
  NoDup A -> NoDup B -> (forall e, In e A <-> In e B) -> total g A == total g B.
Proof.
  intros NA NB same. pose proof (NoDup_Permutation NA NB same) as P. clear - P.
  induction P; simpl; lra.
Qed.

(** A sum over A is a sum over any larger set, in which the others count 0. *)
Lemma total_inside (g : nat -> Q) A U : NoDup A -> NoDup U -> incl A U ->
  total g A == total (fun u => if has A u then g u else 0) U.
Proof.
  intros NA NU I. rewrite <- total_filter. apply total_same_members; auto using NoDup_filter.
  intros e. specialize (I e). rewrite filter_In. destruct (has_spec A e); intuition easy.
Qed.

Lemma total_by_membership (g h : nat -> Q) A B :
  total (fun e => if has B e then g e else h e) A == total g (filter (has B) A) + total h (A \ B).
Proof. induction A as [|e A IH]; simpl; [|destruct (has B e); simpl]; lra. Qed.

Lemma total_exchange {T V} (g : T -> V -> Q) A B :
  total (fun a => total (g a) B) A == total (fun b => total (fun a => g a b) A) B.
Proof.
  induction A as [|a A IH]; simpl; [rewrite total_constant; lra|]. now rewrite total_plus, IH.
Qed.

Lemma total_common (g : nat -> Q) P X : NoDup P -> (forall e, In e X -> 0 <= g e) ->
  total g (filter (has X) P) <= total g X.
Proof.
  intros. apply total_subset; auto using NoDup_filter.
  intros e [_ i]%filter_In. now destruct (has_spec X e).
Qed.

Lemma total_at_one (g : nat -> Q) e A : NoDup A ->
  total (fun x => if (x =? e)%nat then g x else 0) A == if has A e then g e else 0.
Proof.
  induction 1 as [|x A new N IH]; [easy|]. rewrite total_cons, IH.
  cbn [has existsb]. fold (has A e). rewrite (Nat.eqb_sym x).
  destruct (Nat.eqb_spec e x) as [->|]; [destruct (has_spec A x)|]; simpl; (easy || lra).
Qed.

Lemma total_repeat {T} (g : T -> Q) x n : total g (repeat x n) == n * g x.
Proof. induction n; cbn [repeat]; [easy | rewrite total_cons, fraction_S; lra]. Qed.

(** * Means *)

Lemma length_positive {T} (items : list T) : items <> [] -> 1 <= length items.
Proof. intros. apply fraction_positive. destruct items; [easy | simpl; lia]. Qed.

Lemma mean_le {T} (g h : T -> Q) A : (forall x, In x A -> g x <= h x) -> mean g A <= mean h A.
Proof.
  intros H. apply Qmult_le_compat_r; [now apply total_le|].
  apply Qinv_le_0_compat, fraction_nonneg.
Qed.

Lemma mean_constant {T} c (A : list T) : A <> [] -> mean (fun _ => c) A == c.
Proof. intros N%length_positive. unfold mean. rewrite total_constant. field. lra. Qed.

Lemma mean_plus {T} (g h : T -> Q) A : mean (fun x => g x + h x) A == mean g A + mean h A.
Proof. unfold mean, Qdiv. rewrite total_plus. ring. Qed.

Lemma mean_scale {T} c (g : T -> Q) A : mean (fun x => c * g x) A == c * mean g A.
Proof. unfold mean, Qdiv. rewrite total_scale. ring. Qed.
