(** What an allowed set O can add to one set A of MultiPassLinear, whose rival is B. *)

Require Export MultiPassRun.

Section Pairing.
Variables (f : set -> Q) (k : nat) (U O : set).
Hypotheses (F : objective f) (ok : allowed k U O).

(** The book's g(A ∩ O), g(A \ O) and W(A), and the number of elements of O that A lacks. *)
Definition bids_inside A := total (won f A) O.
Definition bids_outside A := f A - f [] - bids_inside A.
Definition affordable A B := f A + bids_inside B + bids_outside A.
Definition lacks A := total (fun o => if has A o then 0 else 1) O.

(** A went on to take p elements of O, and q others. *)
Lemma counting_lemma t old A : grew f t old A -> exists p q,
  0 <= p /\ 0 <= q /\ length A == length old + p + q /\ lacks A == lacks old - p /\
  bids_outside old + t * q <= bids_outside A /\ f old + t * (p + q) <= f A.
Proof.
  induction 1 as [|A e _ (p & q & IH) new high]; [exists 0, 0; lra|].
  assert (bids : bids_inside (e :: A) == (if has O e then gain f A e else 0) + bids_inside A).
  { rewrite <- (total_at_one (fun _ => gain f A e)) by apply ok. apply total_plus. }
  assert (count : lacks A == (if has O e then 1 else 0) + lacks (e :: A)).
  { unfold lacks. rewrite <- (total_at_one (fun _ => 1)), <- total_plus by apply ok.
    apply total_eq. intros o _. cbn [has existsb]. fold (has A o).
    destruct (Nat.eqb_spec o e), (has_spec A o); simpl; (congruence || lra). }
  pose proof (fraction_S (length A)). unfold bids_outside, gain in *. cbn [length].
  destruct (has O e); [exists (p + 1), q | exists p, (q + 1)]; lra.
Qed.

(** The same, from the empty set on. *)
Lemma counting_from_nothing t A : grew f t [] A -> exists p q,
  0 <= p /\ 0 <= q /\ length A == p + q /\ lacks A <= k - p /\
  t * q <= bids_outside A /\ t * (p + q) <= f A.
Proof.
  intros (p & q & counts)%counting_lemma. exists p, q.
  assert (lacks [] == length O * 1) by exact (total_constant _ O).
  assert (bids_inside [] == length O * 0) by exact (total_constant _ O).
  pose proof (fraction_le (length O) k ltac:(apply ok)). pose proof (nonneg f F []).
  pose proof fraction_0. unfold bids_outside in *. cbn [length] in *. lra.
Qed.

(** The sum of gains, in which each element that A lacks is paid for. *)
Lemma paying_lemma t A B : paid_for f t U A B -> (forall o, 0 <= won f B o) ->
  f (O ++ A) <= f A + bids_inside B + t * lacks A.
Proof.
  intros paid sign. eapply Qle_trans; [apply (sum_of_gains f F), ok|].
  unfold without, bids_inside, lacks.
  rewrite <- Qplus_assoc, Qplus_le_r, total_filter, <- total_scale, <- total_plus.
  apply total_le. intros o i. specialize (sign o).
  destruct (has_spec A o) as [|out]; simpl; [|specialize (paid o ltac:(now apply ok) out)]; lra.
Qed.

Variables (eps Gamma alpha : Q) (A B : set).
Hypothesis E : 0 < eps <= 1 # 2.

(** The three ways to end. In the last, the pass before A filled up had the threshold t. *)
Inductive ending : Prop :=
  | a_quarter : Gamma / alpha <= 4 * f A -> ending
  | never_full : 0 <= bids_outside A ->
      f (O ++ A) <= f A + bids_inside B + eps / (16 * (1 - eps)) * f O -> ending
  | filled_later t p q old : incl old A ->
      (1 - eps) * t * q <= bids_outside A -> 0 <= t * p -> 0 <= t * q ->
      (1 - eps) * t * (p + q) <= f A ->
      f (O ++ A) <= affordable A B + eps * t * q ->
      f (O ++ old) <= affordable A B + eps * t * p - (1 - 2 * eps) * t * q -> ending.

Lemma ending_lemma tau : (1 <= k)%nat -> 0 < alpha -> 0 <= Gamma <= f O ->
  Gamma <= 2 * (Gamma / alpha) -> 16 * k * tau <= eps * Gamma -> (forall o, 0 <= won f B o) ->
  standing f k U eps (Gamma / (4 * k * alpha)) tau A B -> ending.
Proof.
  intros K%fraction_positive Al low bracket ended sign.
  assert (first : 4 * k * (Gamma / (4 * k * alpha)) == Gamma / alpha) by (field; lra).
  set (high := Gamma / alpha) in *. set (start := Gamma / (4 * k * alpha)) in *.
  intros [_ -> | full%fraction_le G | t _ T -> G paid | t old full%fraction_le T G0 G paid].
  - apply a_quarter. fold high. pose proof (nonneg f F A).
    pose proof (scale_le Gamma eps (1 # 2) ltac:(lra) ltac:(lra)). lra.
  - apply a_quarter. fold high. destruct (counting_from_nothing _ _ G) as (p & q & counts).
    assert (0 <= start) by (apply divide_nonneg; [|apply Qmult_lt_0_compat]; lra).
    pose proof (scale_le start k (p + q) ltac:(easy) ltac:(lra)). lra.
  - destruct (counting_from_nothing _ _ G) as (p & q & counts).
    pose proof (scale_le t 0 q ltac:(lra) ltac:(lra)). apply never_full; [lra|].
    pose proof (paying_lemma t A B paid sign).
    pose proof (scale_le t (lacks A) k ltac:(lra) ltac:(lra)).
    enough (t * k <= eps / (16 * (1 - eps)) * f O) by lra.
    setoid_replace (eps / (16 * (1 - eps)) * f O) with (eps * f O / (16 * (1 - eps)))
      by (field; lra).
    pose proof (scale_le eps Gamma (f O) ltac:(lra) ltac:(lra)). apply Qle_shift_div_l; lra.
  - destruct (counting_from_nothing _ _ G0) as (p0 & q0 & before).
    destruct (counting_lemma _ _ _ G) as (p & q & after). apply (grew_incl f k F) in G.
    (* Each element that A lacks has a partner. *)
    pose proof (scale_le t (lacks A) (q0 + q) ltac:(lra) ltac:(lra)).
    pose proof (scale_le t (lacks old) (q0 + q + p) ltac:(lra) ltac:(lra)).
    pose proof (scale_le t 0 p ltac:(lra) ltac:(lra)).
    pose proof (scale_le t 0 q ltac:(lra) ltac:(lra)).
    pose proof (scale_le t 0 q0 ltac:(lra) ltac:(lra)).
    pose proof (paying_lemma t old B paid sign). pose proof (nonneg f F old).
    pose proof (paying_lemma t A B
      (still_paid_for f k F _ _ _ _ _ _ paid G (fun _ => Qle_refl _)) sign).
    apply (filled_later t p q old G); unfold affordable; lra.
Qed.

(** The left side is the case of a set that fills up in the first pass, or of OPT = 0. *)
Lemma pairing_lemma : ending -> Gamma / alpha <= 4 * f A \/
  f (O ++ A) <= f A + bids_inside B + bids_outside A / (1 - eps) + eps / (16 * (1 - eps)) * f O.
Proof.
  assert (raised : bids_outside A / (1 - eps) * (1 - eps) == bids_outside A) by (field; lra).
  intros [|outside|t p q old _ outside]; [now left | right ..].
  - pose proof (divide_nonneg _ (1 - eps) outside ltac:(lra)). lra.
  - pose proof (divide_nonneg eps (16 * (1 - eps)) ltac:(lra) ltac:(lra)) as rho.
    pose proof (scale_le _ 0 (f O) rho (nonneg f F O)).
    pose proof (scale_le eps (t * q) (bids_outside A / (1 - eps)) ltac:(lra)
      ltac:(apply Qle_shift_div_l; lra)).
    unfold affordable in *. lra.
Qed.

(** Steps 2 and 3 of the appendix: A, or an earlier version of it, suffers only one loss. *)
Lemma one_loss_lemma : ending -> Gamma / alpha <= 4 * f A \/ exists X, incl X A /\
  (f (O ++ X) <= affordable A B + eps / (16 * (1 - eps)) * f O \/
   f (O ++ X) <= affordable A B + eps * eps / (1 - eps) * f A).
Proof.
  intros [| |t p q old I _ _ _ last whole earlier]; [now left | right ..].
  - exists A. split; [apply incl_refl | left]. unfold affordable. lra.
  - assert (mean : (1 - eps) * f (O ++ A) + eps * f (O ++ old) <=
                   affordable A B + eps * eps / (1 - eps) * f A).
    { apply (scale_le (1 - eps)) in whole; [|lra]. apply (scale_le eps) in earlier; [|lra].
      apply (scale_le (eps * eps / (1 - eps))) in last; [|apply divide_nonneg; clear - E; nra].
      assert (eps * eps / (1 - eps) * ((1 - eps) * t * (p + q)) == eps * eps * t * (p + q))
        by (field; lra).
      lra. }
    destruct (Qlt_le_dec (f (O ++ A)) (f (O ++ old))) as [less|less]; [exists A | exists old];
      (split; [auto using incl_refl | right; clear - mean less E; nra]).
Qed.
End Pairing.
