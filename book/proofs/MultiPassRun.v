(** What the passes of MultiPassLinear do to one set A, whose rival is B. *)

Require Export MultiPassLoop.

Section Run.
Variables (f : set -> Q) (k : nat).
Hypothesis F : objective f.

(** The bid with which A won o, or 0. *)
Fixpoint won (A : set) (o : nat) : Q :=
  match A with
  | [] => 0
  | e :: older => (if (o =? e)%nat then gain f older e else 0) + won older o
  end.

(** The second set came from the first by winning bids of at least t. *)
Inductive grew (t : Q) (old : set) : set -> Prop :=
  | not_at_all : grew t old old
  | by_one A e : grew t old A -> ~ In e A -> t <= gain f A e -> grew t old (e :: A).

Lemma grew_incl t old A : grew t old A -> incl old A.
Proof. induction 1; auto with datatypes. Qed.

Lemma grew_twice t lower X Y Z : grew t X Y -> lower <= t -> grew lower Y Z -> grew lower X Z.
Proof. intros XY L. induction 1; [induction XY|]; constructor; auto; lra. Qed.

Lemma won_rises t old A o : 0 <= t -> grew t old A -> won old o <= won A o.
Proof. intros T. induction 1; simpl; [|destruct (o =? e)%nat]; lra. Qed.

(** An element of U that A lacks gains at most t more than B's winning bid for it. *)
Definition paid_for t U A B := forall o, In o U -> ~ In o A -> gain f A o <= won B o + t.

Lemma still_paid_for t U A B A' B' : paid_for t U A B -> incl A A' ->
  (forall o, won B o <= won B' o) -> paid_for t U A' B'.
Proof.
  intros paid I rises o i out. specialize (paid o i ltac:(auto)). specialize (rises o).
  pose proof (diminishing f F A A' o I out). lra.
Qed.

(** While A has room, B gets an element only by outbidding it. *)
Definition contested A B := disjoint A B /\ (forall o, 0 <= won B o) /\
  ((length A < k)%nat -> paid_for 0 B A B).

(** The pass at tau began with the set [old], and has [seen] some elements. *)
Definition during tau old seen A B := contested A B /\ grew tau old A /\
  ((length A < k)%nat -> paid_for tau seen A B) /\ ((k <= length old)%nat -> A = old).

Section Step.
Variables (tau : Q) (old seen A B : set) (u : nat).
Hypotheses (T : 0 < tau) (so_far : during tau old seen A B).

Lemma when_nobody_takes : ((length A < k)%nat -> ~ In u A -> ~ In u B -> gain f A u < tau) ->
  during tau old (seen ++ [u]) A B.
Proof.
  intros low. destruct so_far as ((D & sign & outbid) & G & paid & full). repeat split; auto.
  intros room o [i|[<-|[]]]%in_app_iff out; [now apply paid|]. destruct (has_spec B u) as [i|free].
  - specialize (outbid room u i out). lra.
  - specialize (low room out free). specialize (sign u). lra.
Qed.

Lemma when_it_takes : (length A < k)%nat -> ~ In u A -> ~ In u B -> tau <= gain f A u ->
  during tau old (seen ++ [u]) (u :: A) B.
Proof.
  intros room outA outB high. destruct so_far as ((D & sign & outbid) & G & paid & full).
  assert (keeps : forall t U, paid_for t U A B -> paid_for t U (u :: A) B)
    by (eauto using still_paid_for, Qle_refl with datatypes).
  repeat split; auto using by_one.
  - intros e [<-|]; auto.
  - intros _ o [i|[<-|[]]]%in_app_iff out;
      [now apply (keeps _ seen); auto | now destruct out; left].
  - intros L. rewrite (full L) in room. lia.
Qed.

Lemma when_the_rival_takes : ~ In u A -> tau <= gain f B u ->
  ((length A < k)%nat -> gain f A u <= gain f B u) -> during tau old (seen ++ [u]) A (u :: B).
Proof.
  intros outA high lost. destruct so_far as ((D & sign & outbid) & G & paid & full).
  assert (rises : forall o, won B o <= won (u :: B) o)
    by (intros o; simpl; destruct (o =? u)%nat; lra).
  assert (pays : (length A < k)%nat -> gain f A u <= won (u :: B) u)
    by (intros ?%lost; simpl; rewrite Nat.eqb_refl; specialize (sign u); lra).
  repeat split; eauto using Qle_trans.
  - intros e i [<-|]; [easy | now apply (D e)].
  - intros room o [<-|i] out; [specialize (pays room); lra|].
    specialize (outbid room o i out). specialize (rises o). lra.
  - intros room o [i|[<-|[]]]%in_app_iff out; [|specialize (pays room); lra].
    specialize (paid room o i out). specialize (rises o). lra.
Qed.
End Step.

Lemma pass_lemma tau U A0 B0 : 0 < tau -> contested A0 B0 -> contested B0 A0 ->
  let (A, B) := fold_left (multi_pass_step Disjoint f k tau) U (A0, B0) in
  during tau A0 U A B /\ during tau B0 U B A.
Proof.
  intros T CA CB. induction U as [|u U IH] using rev_ind.
  { split; (split; [easy|]); now repeat split; try constructor. }
  rewrite fold_left_app. destruct (fold_left _ U _) as [A B], IH as [DA DB].
  cbn [fold_left]. unfold multi_pass_step, auction, id.
  destruct (has_spec (A ++ B) u) as [taken|free]; rewrite in_app_iff in *.
  { split; apply when_nobody_takes; tauto. }
  destruct (Nat.ltb_spec (length A) k), (Nat.ltb_spec (length B) k); repeat by_test; split.
  all: first [ solve [apply when_nobody_takes; auto; intros; (lia || lra)]
             | solve [apply when_it_takes; auto]
             | apply when_the_rival_takes; auto; intros; (lia || lra) ].
Qed.

Variables (U : set) (eps first : Q).
Hypothesis E : 0 < eps < 1.

(** How A stands between two passes, if the next threshold is tau. *)
Inductive standing (tau : Q) (A B : set) : Prop :=
  | before_any_pass : A = [] -> tau = first -> standing tau A B
  | full_at_once : (k <= length A)%nat -> grew first [] A -> standing tau A B
  | with_room t : (length A < k)%nat -> 0 < t -> tau = (1 - eps) * t -> grew t [] A ->
      paid_for t U A B -> standing tau A B
  | full_later t old : (k <= length A)%nat -> 0 < t -> grew t [] old ->
      grew ((1 - eps) * t) old A -> paid_for t U old B -> standing tau A B.

Lemma standing_after_a_pass tau A0 B0 A B : 0 < tau -> standing tau A0 B0 ->
  during tau A0 U A B -> during tau B0 U B A -> standing ((1 - eps) * tau) A B.
Proof.
  intros T before (_ & G & paid & full) (_ & rival & _).
  assert (keeps : forall t X, paid_for t U X B0 -> paid_for t U X B).
  { intros t X P. apply (still_paid_for _ _ _ _ _ _ P (incl_refl X)).
    intros o. apply (won_rises tau); [lra | easy]. }
  destruct before as [-> same | L | t _ ? -> | t old L].
  - destruct (le_lt_dec k (length A)); [apply full_at_once; congruence | eauto using with_room].
  - rewrite (full L). now apply full_at_once.
  - destruct (le_lt_dec k (length A)); [apply (full_later _ _ _ t A0); auto|].
    apply (with_room _ _ _ ((1 - eps) * t)); auto. apply (grew_twice t _ _ A0); auto. nra.
  - rewrite (full L). apply (full_later _ _ _ t old); auto.
Qed.
End Run.

(** Where the two sets stand when the loop has ended. *)
Lemma multi_pass_ending f k U eps Gamma alpha :
  objective f -> (1 <= k)%nat -> 0 < eps <= 1 / 2 -> 0 < alpha -> 0 <= Gamma ->
  let (A, B) := multi_pass_sets Disjoint f k eps Gamma alpha U in
  exists tau, 16 * k * tau <= eps * Gamma /\
    let stands A B := contested f k A B /\
                      standing f k U eps (Gamma / (4 * k * alpha)) tau A B in
    stands A B /\ stands B A.
Proof.
  intros F K E Al G. pose proof (multi_pass_stops_holds k eps Gamma alpha K E Al) as stops.
  change (1 / 2) with (1 # 2) in E. apply fraction_positive in K.
  set (stands tau A B := contested f k A B /\ standing f k U eps (Gamma / (4 * k * alpha)) tau A B).
  assert (exists tau,
    tau == (1 - eps) ** length (multi_pass_thresholds k eps Gamma alpha) * (Gamma / (4 * k * alpha))
    /\ let (A, B) := multi_pass_sets Disjoint f k eps Gamma alpha U in
       stands tau A B /\ stands tau B A) as (tau & next & ending).
  { apply (threshold_loop (fun tau '(A, B) => stands tau A B /\ stands tau B A)).
    - intros tau [A0 B0] T [[CA SA] [CB SB]].
      pose proof (pass_lemma f k F tau U A0 B0 T CA CB) as P.
      destruct fold_left as [A B], P as [DA DB].
      pose proof (standing_after_a_pass f k F U eps (Gamma / (4 * k * alpha)) ltac:(lra) tau).
      split; (split; [first [apply DA | apply DB] | eauto]).
    - now repeat split; try apply before_any_pass. }
  destruct multi_pass_sets as [A B]. exists tau. split; [|easy].
  unfold ends_by_itself in stops. rewrite <- next in stops.
  apply Qnot_lt_le. intros high. apply stops.
  clear - high K E G. split; [nra | apply Qle_shift_div_r; lra].
Qed.
