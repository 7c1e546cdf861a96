(** Numbers, lists and loops: the facts that the book uses without a word. *)

From Coq Require Export Lqa Lia.
Require Export Statements.

(* A lemma then takes all the variables of its section, so its type does not depend on its proof,
   and a test can skip the proofs that it does not ask about. *)
#[export] Set Default Proof Using "All".

(** * Examples *)

(** Turn [forall x, H1 -> H2 -> C] into [exists x, H1 /\ H2 /\ True]. *)
Ltac hypotheses_of claim :=
  lazymatch claim with
  | ?H -> ?rest =>
      let others := hypotheses_of rest in
      lazymatch type of H with Prop => constr:(H /\ others) | _ => constr:(exists _ : H, others) end
  | forall x : ?T, @?body x =>
      constr:(exists x : T,
        ltac:(let rest := eval cbv beta in (body x) in let met := hypotheses_of rest in exact met))
  | _ => constr:(True)
  end.

Notation can_be_met claim :=
  (ltac:(let stated := eval red in claim in let plain := eval cbv zeta in stated in
         let met := hypotheses_of plain in exact met)) (only parsing).

(** * Fractions *)

Lemma at_least_spec x y : BoolSpec (y <= x) (x < y) (x >=? y).
Proof.
  unfold at_least. destruct (Qle_bool y x) eqn:E; constructor.
  - now apply Qle_bool_iff.
  - apply Qnot_le_lt. rewrite <- Qle_bool_iff. congruence.
Qed.

Lemma above_spec x y : BoolSpec (y < x) (x <= y) (x >? y).
Proof. unfold above. now destruct (at_least_spec y x); constructor. Qed.

(** Split the goal by the outcome of one of its tests. *)
Ltac by_test :=
  match goal with
  | |- context [?x >=? ?y] => destruct (at_least_spec x y)
  | |- context [?x >? ?y] => destruct (above_spec x y)
  end.

(** Put an unknown for each maximum, with the facts from which [lra] can reason about it. *)
Ltac maxima :=
  let name x y := (let m := fresh "larger" in
                   pose proof (Q.max_spec x y); set (m := Qmax x y) in *; clearbody m) in
  unfold positive_part in *;
  repeat match goal with
  | |- context [Qmax ?x ?y] => name x y
  | _ : context [Qmax ?x ?y] |- _ => name x y
  end.

(** [rewrite] may replace a term by a bound on it, in an inequality between sums. *)
#[export] Instance at_most_is_an_order : RelationClasses.PreOrder Qle.
Proof. split; [exact Qle_refl | exact Qle_trans]. Qed.

#[export] Instance sums_keep_order : Morphisms.Proper (Qle ==> Qle ==> Qle) Qplus.
Proof. intros a b ? c d ?. lra. Qed.

Lemma fraction_0 : fraction 0 == 0.
Proof. reflexivity. Qed.

Lemma fraction_add n m : fraction (n + m) == n + m.
Proof. unfold fraction. now rewrite Nat2Z.inj_add, inject_Z_plus. Qed.

Lemma fraction_mul n m : fraction (n * m) == n * m.
Proof. unfold fraction. now rewrite Nat2Z.inj_mul, inject_Z_mult. Qed.

Lemma fraction_S n : fraction (S n) == n + 1.
Proof. rewrite <- Nat.add_1_r. apply fraction_add. Qed.

Lemma fraction_le n m : (n <= m)%nat -> n <= m.
Proof. intros. unfold fraction. rewrite <- Zle_Qle. lia. Qed.

Lemma fraction_nonneg (n : nat) : 0 <= n.
Proof. apply (fraction_le 0). lia. Qed.

Lemma fraction_positive n : (1 <= n)%nat -> 1 <= n.
Proof. apply (fraction_le 1). Qed.

Lemma scale_le c x y : 0 <= c -> x <= y -> c * x <= c * y.
Proof. nra. Qed.

Lemma divide_nonneg x y : 0 <= x -> 0 < y -> 0 <= x / y.
Proof. intros. apply Qle_shift_div_l; lra. Qed.

Lemma divide_positive x y : 0 < x -> 0 < y -> 0 < x / y.
Proof. intros. apply Qlt_shift_div_l; lra. Qed.

#[export] Instance power_respects : Morphisms.Proper (Qeq ==> eq ==> Qeq) power.
Proof. intros x y E n _ <-. induction n as [|n IH]; simpl; [easy | now rewrite IH, E]. Qed.

Lemma power_nonneg x n : 0 <= x -> 0 <= x ** n.
Proof. intros. induction n; simpl; nra. Qed.

Lemma power_positive x n : 0 < x -> 0 < x ** n.
Proof. intros. induction n; simpl; nra. Qed.

Lemma power_le x y n : 0 <= x <= y -> x ** n <= y ** n.
Proof. intros. induction n; simpl; [|pose proof (power_nonneg x n)]; nra. Qed.

Lemma bernoulli x (n : nat) : -1 <= x -> 1 + n * x <= (1 + x) ** n.
Proof.
  intros. induction n as [|n IH]; cbn [power]; [rewrite fraction_0; lra|].
  rewrite fraction_S. assert (0 <= n * (x * x)) by (pose proof (fraction_nonneg n); nra). nra.
Qed.

Lemma growth_at_least k b : (1 <= k)%nat -> 0 <= b -> 1 + b <= growth k b.
Proof.
  intros K%fraction_positive B. pose proof (divide_nonneg b k B ltac:(lra)).
  eapply Qle_trans; [|apply bernoulli; lra]. rewrite Qmult_div_r; lra.
Qed.

(** * Sets *)

(** Reduce a goal about unions and subsets to one about membership. *)
Ltac members := unfold incl in *; intros; simpl in *; rewrite ?in_app_iff in *; simpl in *.

Notation disjoint X Y := (forall e : nat, In e X -> ~ In e Y).

Lemma has_spec S e : BoolSpec (In e S) (~ In e S) (has S e).
Proof.
  unfold has. induction S as [|x S IH]; simpl; [now constructor|].
  destruct (Nat.eqb_spec e x), IH; constructor; intuition.
Qed.

Lemma in_without A B e : In e (A \ B) <-> In e A /\ ~ In e B.
Proof. unfold without. rewrite filter_In. destruct (has_spec B e); simpl; intuition. Qed.

Lemma NoDup_without A B : NoDup A -> NoDup (A \ B).
Proof. apply NoDup_filter. Qed.

Lemma filter_shorter {T} (test : T -> bool) items :
  (length (filter test items) <= length items)%nat.
Proof. induction items as [|x items IH]; simpl; [|destruct (test x); simpl]; lia. Qed.

Lemma incl_firstn {T} k (items : list T) : incl (firstn k items) items.
Proof. intros x i. rewrite <- (firstn_skipn k). apply in_or_app. now left. Qed.

Lemma NoDup_firstn k (A : set) : NoDup A -> NoDup (firstn k A).
Proof.
  intros N. revert k. induction N as [|e A new N IH]; intros [|k]; simpl; constructor; auto.
  now intros ?%incl_firstn.
Qed.

Lemma allowed_tail k U A : NoDup A -> incl A U -> allowed k U (firstn k A).
Proof.
  intros. repeat split; eauto using NoDup_firstn, incl_tran, incl_firstn, firstn_le_length.
Qed.

Lemma allowed_empty k U : allowed k U [].
Proof. repeat split; [constructor | easy | simpl; lia]. Qed.

Lemma allowed_more n m U A : allowed n U A -> (n <= m)%nat -> allowed m U A.
Proof. intros (? & ? & ?) ?. repeat split; auto. lia. Qed.

Lemma allowed_within k U V A : allowed k U A -> incl U V -> allowed k V A.
Proof. intros (? & ? & ?) ?. repeat split; eauto using incl_tran. Qed.

Lemma allowed_in_part k U test A : allowed k (filter test U) A -> allowed k U A.
Proof. eauto using allowed_within, incl_filter. Qed.

Lemma allowed_by_running k U (O : set) : nodup Nat.eq_dec O = O -> O \ U = [] ->
  (length O <=? k)%nat = true -> allowed k U O.
Proof.
  intros <- I L%Nat.leb_le. repeat split; auto using NoDup_nodup. intros e i.
  destruct (has_spec U e); [easy|].
  exfalso. apply (@in_nil _ e). rewrite <- I. now apply in_without.
Qed.

Lemma in_add a A x : In x (add a A) <-> a = Some x \/ In x A.
Proof. destruct a; simpl; intuition congruence. Qed.

Lemma incl_add a A : incl A (add a A).
Proof. intros x. rewrite in_add. auto. Qed.

Lemma allowed_add n U a A :
  allowed n U A -> (forall x, a = Some x -> In x U /\ ~ In x A) -> allowed (S n) U (add a A).
Proof.
  intros (N & I & L) new. destruct a as [x|]; [destruct (new x eq_refl)|];
    repeat split; simpl; auto using NoDup_cons, incl_cons with arith.
Qed.

(** * Loops *)

(** What holds at the start, and after each new element if it did before, holds at the end. *)
Lemma loop_invariant {state} (P : set -> state -> Prop) step start :
  P [] start ->
  (forall U s e, NoDup U -> ~ In e U -> P U s -> P (U ++ [e]) (step s e)) ->
  forall U, NoDup U -> P U (fold_left step U start).
Proof.
  intros first next U. induction U as [|e U IH] using rev_ind; [easy|].
  intros [N new]%NoDup_remove. rewrite app_nil_r in *. rewrite fold_left_app. simpl. auto.
Qed.

Lemma loop_keeps {state T} (P : state -> Prop) (step : state -> T -> state) :
  (forall s e, P s -> P (step s e)) -> forall U start, P start -> P (fold_left step U start).
Proof. intros next U. induction U; simpl; auto. Qed.

(** What depends on an element and on those before it is a function of the element. *)
Lemma at_arrival {T} (g : set -> nat -> T) U : NoDup U ->
  exists h, forall before e later, U = before ++ e :: later -> h e = g before e.
Proof.
  intros N. revert g. induction N as [|x U new N IH]; intros g.
  - exists (g []). now intros [].
  - destruct (IH (fun before => g (x :: before))) as [h H].
    exists (fun e => if (e =? x)%nat then g [] x else h e). intros [|y before] e later [= <- ->].
    + now rewrite Nat.eqb_refl.
    + destruct (Nat.eqb_spec e x) as [->|]; [destruct new; apply in_elt | eauto].
Qed.

(** If a claim treats the two sides alike, it is enough to let the first one win. *)
Lemma auction_cases {side} (before after : side -> side -> Prop) f members offer e :
  (forall X Y, before X Y -> before Y X) -> (forall X Y, after X Y -> after Y X) ->
  (forall X Y, before X Y -> gain f (members Y) e <= gain f (members X) e -> after (offer X) Y) ->
  forall XY, uncurry before XY -> uncurry after (auction f members offer XY e).
Proof.
  intros swap_before swap_after wins [X Y] H. simpl in *. by_test; simpl; auto using Qlt_le_weak.
Qed.

(** * Choosing *)

Lemma better_values f X Y : f X <= f (better f X Y) /\ f Y <= f (better f X Y).
Proof. unfold better. by_test; lra. Qed.

Lemma better_keeps (P : set -> Prop) f X Y : P X -> P Y -> P (better f X Y).
Proof. unfold better. now by_test. Qed.

Lemma best_of_keeps (P : set -> Prop) f sets start :
  P start -> (forall A, In A sets -> P A) -> P (fold_left (better f) sets start).
Proof.
  revert start. induction sets as [|A sets IH]; simpl; intros; [easy|].
  apply IH; [apply better_keeps|]; auto.
Qed.

Lemma best_of_values f sets start A :
  In A (start :: sets) -> f A <= f (fold_left (better f) sets start).
Proof.
  revert start A. induction sets as [|B sets IH]; intros start A; [intros [<-|[]]; simpl; lra|].
  pose proof (better_values f start B). pose proof (IH (better f start B) _ (or_introl eq_refl)).
  intros [<-|[<-|]]; simpl; [lra | lra | apply IH; now right].
Qed.

Lemma best_pick_spec score U :
  match best_pick score U with
  | Some x => In x U /\ 0 < score x /\ forall e, In e U -> score e <= score x
  | None => forall e, In e U -> score e <= 0
  end.
Proof.
  induction U as [|e U IH]; simpl; [easy|].
  destruct (best_pick score U); [destruct IH as (? & ? & IH)|]; by_test; repeat split; auto;
    try lra; intros x [<-|?%IH]; lra.
Qed.

Lemma greedy_allowed f k U : allowed k U (greedy f k U).
Proof.
  induction k as [|k IH]; [apply allowed_empty|]. set (G := greedy f k U) in *.
  apply (allowed_add k U (best_pick (gain f G) (U \ G)) G IH). intros x E.
  pose proof (best_pick_spec (gain f G) (U \ G)) as pick. rewrite E in pick. now apply in_without.
Qed.
