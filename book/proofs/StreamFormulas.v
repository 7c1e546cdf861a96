(** LinearStream's bounds, compared with the paper's formula and with numbers. *)

Require Export Basics.

(** * The share s *)

(** A power lies above its tangent at y. *)
Lemma power_tangent x y (n : nat) : 0 <= x -> 0 <= y -> y ** n * (y + S n * (x - y)) <= x ** S n.
Proof.
  intros X Y. induction n as [|n IH]; [change (fraction 1) with 1; simpl; lra|].
  apply (scale_le x) in IH; [|easy]. rewrite (fraction_S (S n)). cbn [power] in *.
  assert (0 <= y ** n * (S n * ((x - y) * (x - y)))); [|lra].
  apply Qmult_le_0_compat, Qmult_le_0_compat; auto using power_nonneg, fraction_nonneg.
  generalize (x - y). intros. nra.
Qed.

Lemma growth_rises_with_k j k b : (1 <= j <= k)%nat -> 0 <= b -> growth j b <= growth k b.
Proof.
  intros [J L] B. induction L as [|k L IH]; [lra|]. eapply Qle_trans; [exact IH|].
  pose proof (fraction_positive k ltac:(lia)). pose proof (fraction_S k) as next.
  pose proof (divide_nonneg b k B). pose proof (divide_nonneg b (S k) B).
  eapply Qle_trans; [|apply (power_tangent _ (1 + b / k)); lra].
  apply Qle_lteq. right. unfold growth. rewrite next. field. lra.
Qed.

Lemma growth_rises j k a b : (1 <= j <= k)%nat -> 0 <= a <= b -> growth j a <= growth k b.
Proof.
  intros J B. eapply Qle_trans; [apply (growth_rises_with_k j k); [easy | lra]|].
  pose proof (divide_positive 1 k). pose proof (fraction_positive k ltac:(lia)).
  apply power_le. unfold Qdiv in *. nra.
Qed.

Lemma share_facts k b : (1 <= k)%nat -> 0 < b ->
  0 < share k b /\ share k b * growth k b == growth k b - 1 /\ 1 + b <= growth k b.
Proof.
  intros K B. pose proof (growth_at_least k b K).
  assert (share k b * growth k b == growth k b - 1) by (unfold share; field; lra).
  repeat split; nra.
Qed.

(** To bound c/s, any lower bound r on the growth will do. *)
Lemma over_share r k b c bound : (1 <= k)%nat -> 0 < b -> 0 < r <= growth k b -> 0 <= bound ->
  c * r <= bound * (r - 1) -> c / share k b <= bound.
Proof.
  intros K B R ? ?. destruct (share_facts k b K B) as (? & ? & ?). apply Qle_shift_div_r; [easy|].
  assert (r - 1 <= share k b * r) as ?%(scale_le bound) by nra; [|easy].
  apply (Qmult_le_r _ _ r); lra.
Qed.

(** * From our bound to the paper's *)

(** With a margin, R gives a small gamma. *)
Lemma small_gamma R n a eps : 1 <= n -> 0 < a -> 0 < eps -> 5 * n * (a / eps + 1) <= R ->
  2 < R /\ 0 < 1 / (R - 2) /\ 5 * n * a * (1 / (R - 2)) <= eps.
Proof.
  intros N A E large. pose proof (divide_positive a eps A E).
  assert (5 * n * (a / eps) <= R - 2 /\ 2 < R) as [more%(scale_le eps) ?] by nra; [|lra].
  repeat split; [easy | apply divide_positive; lra |].
  setoid_replace (5 * n * a * (1 / (R - 2))) with (5 * n * a / (R - 2)) by (field; lra).
  apply Qle_shift_div_r; [lra|]. eapply Qle_trans; [|exact more].
  apply Qle_lteq. right. field. lra.
Qed.

Lemma refined_bound_scales k b gamma :
  refined_bound k b gamma == (1 + gamma) * refined_bound k b 0.
Proof. unfold refined_bound, Qdiv. destruct (k =? 1)%nat; ring. Qed.

Lemma up_to_2 k b : (1 <= k)%nat -> 0 < b <= 2 -> refined_bound k b 0 <= stated_ratio 0 b.
Proof.
  intros K [B ?]. pose proof (fraction_positive k K). pose proof (divide_positive 1 k).
  pose proof (share_facts k b K B). assert (b * / b == 1) by (field; lra).
  pose proof (Qinv_lt_0_compat b B). unfold refined_bound, stated_ratio.
  destruct (k =? 1)%nat; [unfold Qdiv; lra|]. set (u := 1 / k) in *.
  assert (Qmax (2 + 6 * b) (4 + 6 * b * (1 - u)) <= 4 + 6 * b) by (apply Q.max_lub; nra).
  apply (over_share (1 + b)); try easy; unfold Qdiv; nra.
Qed.

(** The chapter uses that c - 23.3 s is convex. Here r is replaced by its tangent at b = 2.8. *)
Lemma from_2_on k b : (1 <= k)%nat -> 2 <= b <= 2.83 -> refined_bound k b 0 <= 23.3.
Proof.
  intros K B. unfold refined_bound. destruct (Nat.eqb_spec k 1).
  { assert (3 / b <= 2) by (apply Qle_shift_div_r; lra). lra. }
  pose proof (fraction_positive k K). destruct (le_lt_dec k 6) as [few%fraction_le|many].
  - change (fraction 6) with 6 in few. assert (1 # 6 <= 1 / k) by (apply Qle_shift_div_l; lra).
    rewrite Q.max_l by nra. apply (over_share (5.76 + 2.4 * (b - 2.8))); try easy; try nra.
    split; [lra|]. eapply Qle_trans; [|apply (growth_rises_with_k 2); [lia | lra]].
    eapply Qle_trans; [|apply (power_tangent _ 2.4)]; change (b / 2%nat) with (b * (1 # 2));
      change (fraction 2) with 2; simpl; lra.
  - pose proof (divide_positive 1 k). set (u := 1 / k) in *.
    assert (Qmax (2 + 6 * b) (4 + 6 * b * (1 - u)) <= 4 + 6 * b) by (apply Q.max_lub; nra).
    apply (over_share (9.95 + 6.79 * (b - 2.8))); try easy; try nra.
    split; [lra|]. eapply Qle_trans; [|apply (growth_rises_with_k 6); [lia | lra]].
    eapply Qle_trans; [|apply (power_tangent _ (22 # 15))];
      change (b / 6%nat) with (b * (1 # 6)); change (fraction 6) with 6; simpl; lra.
Qed.

Lemma stated_ratio_times_b eps b : 0 < b ->
  stated_ratio eps b * b == 2 * b * b + 12 * b + 16 + eps * b.
Proof. intros. unfold stated_ratio. field. lra. Qed.

Lemma without_deletions k b :
  (1 <= k)%nat -> 0 < b <= 2.83 -> refined_bound k b 0 <= stated_ratio 0 b.
Proof.
  intros K B. destruct (Qlt_le_dec 2 b); [|now apply up_to_2].
  eapply Qle_trans; [apply from_2_on; [easy | lra]|]. apply (Qmult_le_r _ _ b); [easy|].
  rewrite stated_ratio_times_b by easy. assert (0 <= (2.83 - b) * (2.83 - b)) by nra. lra.
Qed.

Theorem stream_decimal_holds : stream_decimal.
Proof.
  intros eps b B. apply (Qmult_lt_r _ _ b); [lra|]. rewrite stated_ratio_times_b; nra.
Qed.

Example stream_decimal_applies : can_be_met stream_decimal.
Proof. now exists 0.1, 2.8284. Qed.

(** * Bounds I and II at the default b *)

(** The gamma that the paper's keep gives, in both cases below. *)
Definition tiny (k : nat) gamma := 0 <= gamma /\ 150 * (k * k) * gamma <= 1.

Lemma tiny_from j k gamma : tiny k gamma -> (j <= k)%nat -> tiny j gamma.
Proof.
  intros [G T] L%fraction_le. pose proof (fraction_nonneg j).
  assert (j * j <= k * k) as ?%(scale_le gamma) by nra; [split|]; lra.
Qed.

(** Write the given whole number as a numeral, which [lra] can read. *)
Ltac numeral n := let z := eval compute in (fraction n) in change (fraction n) with z in *.

Lemma growth_near_root_8 j r k b : near_root_8 b -> (1 <= j <= k)%nat ->
  (r >? 0) && (growth j 2.8284 >=? r) = true -> 0 < r <= growth k b.
Proof.
  intros [B _] J. do 2 by_test; try easy. pose proof (growth_rises j k 2.8284 b J). lra.
Qed.

Lemma bound_I_up_to_22 k b gamma :
  (7 <= k <= 22)%nat -> near_root_8 b -> tiny k gamma -> bound_I k b gamma <= 20.971.
Proof.
  intros [K most] B T. destruct (tiny_from 7 k gamma T K). numeral 7%nat.
  assert (slots : forall n : nat, (k <= n)%nat -> 12 * b / n <= 12 * b / k).
  { intros n L%fraction_le. pose proof (fraction_positive k ltac:(lia)). destruct B.
    pose proof (divide_nonneg (12 * b) n). pose proof (Qmult_div_r (12 * b) n).
    apply Qle_shift_div_l; nra. }
  unfold bound_I. set (c := Qmax _ _).
  setoid_replace ((1 + gamma) / share k b * c) with ((1 + gamma) * c / share k b)
    by (unfold Qdiv; ring).
  pose proof B as [? ?]. destruct (le_lt_dec k 16) as [few%slots | many].
  - change (12 * b / 16%nat) with (12 * b * (1 # 16)) in few.
    assert (c <= 18.971) by (apply Q.max_lub; lra).
    apply (over_share 10.75); [lia | lra | apply (growth_near_root_8 7) | lra | nra]; easy || lia.
  - apply slots in most. change (12 * b / 22%nat) with (12 * b * (1 # 22)) in most.
    assert (c <= 19.428) by (apply Q.max_lub; lra).
    apply (over_share 13.68); [lia | lra | apply (growth_near_root_8 17) | lra | nra]; easy || lia.
Qed.

Lemma bound_II_from_23 k b gamma :
  (23 <= k)%nat -> near_root_8 b -> tiny k gamma -> bound_II k b gamma <= 20.971.
Proof.
  intros K B T. destruct (tiny_from 23 k gamma T K). numeral 23%nat.
  assert (R : 0 < 14.39 <= growth k b) by (apply (growth_near_root_8 23); easy || lia).
  destruct B. assert (gamma / share k b <= 0.00002) by (apply (over_share 14.39); lia || lra).
  unfold bound_II, positive_part. rewrite !Q.max_r by lra. unfold Qdiv at 2. nra.
Qed.

(** * Bound III at b = 1 *)

Lemma first_term_at_1 k gamma : (2 <= k)%nat -> tiny k gamma ->
  8 * ((1 + gamma) / share k 1) - 2 * (1 / (k * (growth k 1 - 1))) <= 13.7.
Proof.
  intros K T. destruct (tiny_from 2 k gamma T K). numeral 2%nat.
  assert (k = 2 \/ k = 3 \/ 4 <= k)%nat as [-> | [-> | many]] by lia.
  - setoid_replace (share 2 1) with (5 # 9) by easy.
    setoid_replace (1 / (2%nat * (growth 2 1 - 1))) with (2 # 5) by easy.
    change (?x / (5 # 9)) with (x * (9 # 5)). lra.
  - setoid_replace (share 3 1) with (37 # 64) by easy.
    setoid_replace (1 / (3%nat * (growth 3 1 - 1))) with (9 # 37) by easy.
    change (?x / (37 # 64)) with (x * (64 # 37)). lra.
  - assert (2.44 <= growth k 1).
    { apply Qle_trans with (growth 4 1); [easy | apply growth_rises_with_k; lia || lra]. }
    assert ((1 + gamma) / share k 1 <= 1.71) by (apply (over_share 2.44); lia || lra).
    pose proof (fraction_positive k ltac:(lia)).
    assert (0 < 1 / (k * (growth k 1 - 1))) by (apply divide_positive; nra). lra.
Qed.

(** E is a fraction just above Euler's number. *)
Lemma second_term_at_1 k gamma : (2 <= k)%nat -> tiny k gamma ->
  let E := growth k 1 * (1 + 1 / k) in 2.7 <= E ->
  (1 + gamma) * (10 - 12 * (1 / k)) / share k 1 <= 10 + 10 / (E - 1).
Proof.
  intros K [G T] E large. pose proof (fraction_le 2 k K). numeral 2%nat.
  pose proof (growth_at_least k 1 ltac:(lia)).
  assert (0 < 1 / k) by (apply divide_positive; lra).
  assert (2 * gamma <= 1 / k) by (apply Qle_shift_div_l; nra).
  pose proof (divide_positive 10 (E - 1)). apply (over_share (growth k 1)); try (lia || lra).
  setoid_replace ((10 + 10 / (E - 1)) * (growth k 1 - 1))
    with ((10 - 1 / k * (10 / (E - 1))) * growth k 1).
  - assert (10 / (E - 1) <= 6) by (apply Qle_shift_div_r; lra).
    apply Qmult_le_compat_r; [|lra]. set (u := 1 / k) in *. clear T. nra.
  - unfold E in *. assert (2 <= growth k 1) by lra. field. split; nra.
Qed.

Lemma bound_III_at_1 k gamma : (2 <= k)%nat -> tiny k gamma ->
  let E := growth k 1 * (1 + 1 / k) in 2.7 <= E ->
  bound_III k 1 gamma <= Qmax 13.7 (8 + 10 / (E - 1)).
Proof.
  intros K T E large. pose proof (first_term_at_1 k gamma K T) as first.
  pose proof (second_term_at_1 k gamma K T large) as second. fold E in second.
  pose proof (fraction_le 2 k K). numeral 2%nat. pose proof (growth_at_least k 1 ltac:(lia)).
  assert (0 <= 1 / (k * (growth k 1 - 1)) * (1 - 2 / k)).
  { apply Qmult_le_0_compat; [apply divide_nonneg; nra|].
    enough (2 / k <= 1) by lra. apply Qle_shift_div_r; lra. }
  apply Q.max_le_compat; unfold Qdiv in *; lra.
Qed.
