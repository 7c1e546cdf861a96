(** The value chases the target, from round to round. Both kinds of pick share this argument. *)

Require Export InterlaceGreedy.

(** * The sizes of the rounds *)

Lemma round_sizes_length k ell : length (round_sizes k ell) = ell.
Proof. unfold round_sizes. now rewrite map_length, seq_length. Qed.

Lemma round_sizes_positive k ell : (1 <= ell <= k)%nat -> Forall (le 1) (round_sizes k ell).
Proof.
  intros range. apply Forall_map, Forall_forall. intros m _.
  pose proof (Nat.div_str_pos k ell range). lia.
Qed.

Lemma round_sizes_sum k ell : (1 <= ell)%nat -> list_sum (round_sizes k ell) = k.
Proof.
  intros some. unfold round_sizes.
  assert (H : forall q r n,
    (list_sum (map (fun m => q + (if m <? r then 1 else 0)) (seq 0 n)) = n * q + min n r)%nat).
  { induction n as [|n IH]; [easy|]. rewrite seq_S, map_app, list_sum_app, IH.
    cbn [map list_sum fold_right Nat.add]. destruct (Nat.ltb_spec n r); lia. }
  rewrite H. pose proof (Nat.div_mod k ell). pose proof (Nat.mod_upper_bound k ell). lia.
Qed.

Lemma even_sizes k ell : equal_rounds k ell -> round_sizes k ell = repeat (k / ell)%nat ell.
Proof.
  intros [_ E]. rewrite <- (round_sizes_length k ell) at 3. apply Forall_eq_repeat.
  apply Forall_map, Forall_forall. intros m _. rewrite E. simpl. lia.
Qed.

Lemma even_share k (ell : nat) step : equal_rounds k ell ->
  round_share k ell step (k / ell) == 1 / (ell / (1 - step) + 1).
Proof.
  intros [_ E]%even_size. unfold round_share. fold (block_length k ell (k / ell)). now rewrite E.
Qed.

(** The formula of Theorem 6, and line 5 of the chain of Theorem 7. *)
Lemma even_reach k (ell : nat) step : equal_rounds k ell ->
  rounds_reach k ell step false ==
  ell * (1 / (ell / (1 - step) + 1)) * (1 - 1 / ell) ** ell - step / ell.
Proof.
  intros even. unfold rounds_reach. rewrite total_map, even_sizes, total_repeat by easy.
  unfold id. now rewrite even_share.
Qed.

(** * Families of sets *)

Lemma flat_map_length {T V} (h : T -> list V) n A :
  (forall x, length (h x) = n) -> length (flat_map h A) = (length A * n)%nat.
Proof. intros H. induction A; simpl; [easy|]. rewrite app_length, H. lia. Qed.

Lemma mean_of_means {T V} (g : V -> Q) (h : T -> list V) n A :
  (forall x, length (h x) = n) -> mean g (flat_map h A) == mean (fun x => mean g (h x)) A.
Proof.
  intros H. unfold mean. rewrite (flat_map_length h n), fraction_mul by easy.
  unfold Qdiv. rewrite Qinv_mult_distr.
  enough (E : total (fun x => total g (h x) * / length (h x)) A == total g (flat_map h A) * / n)
    by (rewrite E; ring).
  induction A as [|x A IH]; simpl; [ring | rewrite total_app, IH, H; ring].
Qed.

(** All the sets that some rounds make of a family, if a round makes [next size G] of a set G. *)
Definition outcomes (next : nat -> set -> list set) sizes family :=
  fold_left (fun family size => flat_map (next size) family) sizes family.

Lemma one_more_round next sizes size family :
  outcomes next (sizes ++ [size]) family = flat_map (next size) (outcomes next sizes family).
Proof. apply fold_left_app. Qed.

Lemma outcomes_length next n sizes : (forall size G, length (next size G) = n) ->
  length (outcomes next sizes [[]]) = (n ^ length sizes)%nat.
Proof.
  intros H. induction sizes as [|size sizes IH] using rev_ind; [easy|].
  rewrite one_more_round, (flat_map_length _ n), IH, last_length by easy. simpl. lia.
Qed.

Lemma some_outcome next n sizes : (1 <= n)%nat -> (forall size G, length (next size G) = n) ->
  outcomes next sizes [[]] <> [].
Proof.
  intros some H empty%length_zero_iff_nil. rewrite (outcomes_length next n sizes H) in empty.
  apply Nat.pow_nonzero in empty; lia.
Qed.

Lemma mean_at_start (g : set -> Q) next : mean g (outcomes next [] [[]]) == g [].
Proof. unfold mean. simpl. change (fraction 1) with 1. field. Qed.

(** The book's q, the share of the target that a round is sure to leave, is not negative. *)
Lemma q_range (ell : nat) : (1 <= ell)%nat -> 0 <= 1 - 1 / ell.
Proof. intros ?%fraction_positive. enough (1 / ell <= 1) by lra. apply Qle_shift_div_r; lra. Qed.

(** * The chase *)

Section Chase.
Variables (f : set -> Q) (O : set) (k ell : nat) (step : Q) (next : nat -> set -> list set).
Hypotheses (F : objective f) (some : (1 <= ell)%nat) (Step : 0 <= step < 1).
Hypothesis width : forall size G, length (next size G) = ell.
Hypothesis harm :
  forall size G, (1 - 1 / ell) * f (O ++ G) <= mean (fun A => f (O ++ A)) (next size G).
Hypothesis blocks : forall size G A, (1 <= size)%nat -> In A (next size G) ->
  f (O ++ A) - f A <=
  block_length k ell size / (1 - step) * (f A - f G) + step * f O / (ell * (1 - step)).

Notation value sizes := (mean f (outcomes next sizes [[]])).
Notation target sizes := (mean (fun A => f (O ++ A)) (outcomes next sizes [[]])).
Notation share := (round_share k ell step).
Notation fee := (step * f O / (ell * ell)).

Lemma target_lemma sizes : (1 - 1 / ell) ** length sizes * f O <= target sizes.
Proof.
  induction sizes as [|size sizes IH] using rev_ind.
  - rewrite mean_at_start, app_nil_r. simpl. lra.
  - rewrite one_more_round, (mean_of_means _ _ ell), last_length by easy. cbn [power].
    rewrite <- Qmult_assoc, (scale_le _ _ _ (q_range ell some) IH), <- mean_scale.
    now apply mean_le.
Qed.

Lemma fee_nonneg : 0 <= fee.
Proof.
  pose proof (fraction_positive ell some) as E. pose proof (nonneg f F O) as P.
  clear - E P Step. apply divide_nonneg; nra.
Qed.

Lemma lambda_at_least size : ell <= block_length k ell size / (1 - step).
Proof.
  pose proof (fraction_positive ell some) as E. clear - E Step.
  apply Qle_shift_div_l; [lra|]. unfold block_length. rewrite <- Q.le_max_l. nra.
Qed.

Lemma share_range size : 0 <= share size /\ 1 - 1 / ell <= 1 - share size.
Proof.
  pose proof (fraction_positive ell some) as E. pose proof (lambda_at_least size) as L.
  unfold round_share, block_length in *. set (lambda := _ / (1 - step)) in *. clear - E L.
  split; [apply divide_nonneg; lra|]. enough (1 / (lambda + 1) <= 1 / ell) by lra.
  apply Qle_shift_div_r; [lra|].
  rewrite <- (scale_le (1 / ell) ell); [|apply divide_nonneg|]; try lra.
  rewrite Qmult_comm, Qmult_div_r; lra.
Qed.

(** Lemma 9, solved for f(A). *)
Lemma progress_of_one size G A : (1 <= size)%nat -> In A (next size G) ->
  share size * f (O ++ A) + (1 - share size) * f G <= f A + fee.
Proof.
  intros Z H%blocks; [|easy]. pose proof (fraction_positive ell some) as E.
  pose proof fee_nonneg as P. pose proof (lambda_at_least size) as L.
  assert (R : step * f O / (ell * (1 - step)) <= fee * (block_length k ell size / (1 - step))).
  { setoid_replace (step * f O / (ell * (1 - step))) with (fee * (ell / (1 - step)))
      by (field; lra).
    apply scale_le, Qmult_le_compat_r; [easy | apply Q.le_max_l | apply Qinv_le_0_compat; lra]. }
  unfold round_share, block_length in *. set (lambda := Qmax _ _ / _) in *. set (cost := fee) in *.
  apply (Qmult_le_l _ _ (lambda + 1)); [lra|].
  setoid_replace ((lambda + 1) * (1 / (lambda + 1) * f (O ++ A) + (1 - 1 / (lambda + 1)) * f G))
    with (f (O ++ A) + lambda * f G) by (field; lra). lra.
Qed.

Lemma progress_lemma sizes size : (1 <= size)%nat ->
  share size * target (sizes ++ [size]) + (1 - share size) * value sizes <=
  value (sizes ++ [size]) + fee.
Proof.
  intros Z. rewrite one_more_round, !(mean_of_means _ _ ell) by easy.
  rewrite <- (mean_constant fee _ (some_outcome next ell sizes some width)).
  rewrite <- !mean_scale, <- !mean_plus. apply mean_le. intros G _.
  assert (N : next size G <> []) by (intros empty%length_zero_iff_nil; rewrite width in empty; lia).
  rewrite <- (mean_constant fee _ N), <- (mean_constant ((1 - share size) * f G) _ N).
  rewrite <- mean_scale, <- !mean_plus. apply mean_le. intros A. now apply progress_of_one.
Qed.

(** Each round deposits its share of the target, and later rounds shrink that by no more than q. *)
Lemma deposits sizes : Forall (le 1) sizes ->
  total share sizes * (1 - 1 / ell) ** length sizes * f O - length sizes * fee <= value sizes.
Proof.
  induction sizes as [|size sizes IH] using rev_ind.
  { pose proof (nonneg f F []). rewrite mean_at_start. simpl. rewrite fraction_0. lra. }
  intros [before%IH Z%Forall_inv]%Forall_app. pose proof (progress_lemma sizes size Z) as progress.
  destruct (share_range size) as [P shrinks]. pose proof (q_range ell some) as q0.
  pose proof (scale_le _ _ _ P (target_lemma (sizes ++ [size]))) as T.
  rewrite last_length in *. rewrite total_app, fraction_S. cbn [power total fold_right] in *.
  assert (V : 0 <= value sizes).
  { rewrite <- (mean_constant 0 _ (some_outcome next ell sizes some width)).
    apply mean_le. intros. now apply nonneg. }
  pose proof (scale_le _ _ _ q0 before). pose proof (scale_le _ _ _ V shrinks).
  assert (0 <= 1 / ell) by lra.
  assert (0 <= 1 / ell * (length sizes * fee))
    by auto using Qmult_le_0_compat, fraction_nonneg, fee_nonneg.
  set (cost := fee) in *. set (part := 1 / ell) in *. clear IH. lra.
Qed.

Lemma monotone_progress sizes size : is_monotone f -> (1 <= size)%nat ->
  share size * f O + (1 - share size) * value sizes <= value (sizes ++ [size]) + fee.
Proof.
  intros M Z. rewrite <- progress_lemma by easy. apply Qplus_le_l, scale_le; [apply share_range|].
  rewrite <- (mean_constant (f O) _ (some_outcome next ell (sizes ++ [size]) some width)).
  apply mean_le. intros A _. apply M, incl_appl, incl_refl.
Qed.

Definition gap_left := fold_right (fun part gap => (1 - part) * gap) 1.

Lemma gap_closes sizes : is_monotone f -> Forall (le 1) sizes ->
  (1 - gap_left (map share sizes)) * f O - length sizes * fee <= value sizes.
Proof.
  intros M. induction sizes as [|size sizes IH] using rev_ind.
  { pose proof (nonneg f F []). rewrite mean_at_start. simpl. rewrite fraction_0. lra. }
  intros [before%IH Z%Forall_inv]%Forall_app. pose proof (monotone_progress sizes size M Z).
  assert (E : gap_left (map share (sizes ++ [size])) ==
              (1 - share size) * gap_left (map share sizes)).
  { clear. induction sizes as [|s sizes IH]; simpl; [|rewrite IH]; ring. }
  rewrite E, last_length, fraction_S. destruct (share_range size) as [P shrinks].
  pose proof (q_range ell some). pose proof (scale_le (1 - share size) _ _ ltac:(lra) before).
  assert (0 <= share size * (length sizes * fee))
    by auto using Qmult_le_0_compat, fraction_nonneg, fee_nonneg.
  set (cost := fee) in *. clear IH E. lra.
Qed.

Lemma chase monotone : (monotone = true -> is_monotone f) -> (ell <= k)%nat ->
  rounds_reach k ell step monotone * f O <= value (round_sizes k ell).
Proof.
  intros M few. pose proof (round_sizes_positive k ell (conj some few)) as Z.
  pose proof (fraction_positive ell some). unfold rounds_reach.
  destruct monotone; [rewrite <- gap_closes by auto | rewrite <- deposits, total_map by easy];
    rewrite round_sizes_length; apply Qle_lteq; right; unfold gap_left, id; cbv zeta;
    change (fun x => share x) with share; field; lra.
Qed.
End Chase.
