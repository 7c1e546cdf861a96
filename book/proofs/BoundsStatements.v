Require Export Statements.

(** * Upper bounds: majorants *)

Definition OPT_at_most (f : set -> Q) (k : nat) (U : set) (bound : Q) : Prop :=
  forall O, allowed k U O -> f O <= bound.

Definition has_majorant (f : set -> Q) (U : set) (c : Q) (g : nat -> Q) : Prop :=
  forall S, NoDup S -> incl S U -> f S <= c + total g S.

(** top_k(g): sort the slopes, largest first, and add up the positive ones among the first k. *)
Fixpoint sort_in (x : Q) (sorted : list Q) : list Q :=
  match sorted with
  | [] => [x]
  | y :: lower => if x >=? y then x :: sorted else y :: sort_in x lower
  end.

Definition top_slopes (k : nat) (g : nat -> Q) (U : set) : Q :=
  total positive_part (firstn k (fold_right sort_in [] (map g U))).

(** Majorant: it gives a bound on OPT. *)
Definition majorant_bound : Claim := forall f U k c g,
  has_majorant f U c g -> OPT_at_most f k U (c + top_slopes k g U).

(** What a member a is worth to A. *)
Definition gain_within f (A : set) (a : nat) := gain f (A \ [a]) a.

(** Proposition (two majorants at every set): adding first. *)
Definition adding_first : Claim := forall f U A S,
  submodular f -> NoDup A -> NoDup S -> incl A U -> incl S U ->
  f S <= f A + total (gain f A) (S \ A) - total (gain_within f U) (A \ S).

(** Proposition (two majorants at every set): removing first. *)
Definition removing_first : Claim := forall f A S,
  submodular f -> NoDup A -> NoDup S ->
  f S <= f A + total (gain f []) (S \ A) - total (gain_within f A) (A \ S).

(** Proposition (two majorants at every set): each as a constant and slopes. *)
Definition two_majorants : Claim := forall f U A,
  submodular f -> NoDup A -> incl A U ->
  has_majorant f U (f A - total (gain_within f U) A)
    (fun e => if has A e then gain_within f U e else gain f A e) /\
  has_majorant f U (f A - total (gain_within f A) A)
    (fun e => if has A e then gain_within f A e else gain f [] e).

Definition after_start (f : set -> Q) (T S : set) := f (T ++ S).

(** Proposition (a start set): what is left is an objective. *)
Definition start_set : Claim := forall f T, objective f -> objective (after_start f T).

(** * Upper bounds: cuts *)

(** Arcs have a direction, and an edge is an arc each way. smcc drops an arc from u to u. *)
Definition graph_on (U : set) (arcs : list arc) : Prop :=
  NoDup U /\ Forall (fun '(u, v, weight) => In u U /\ In v U /\ u <> v /\ 0 <= weight) arcs.

(** What the book calls x_u, d_u and W_uv, and its sum over u < v. *)
Definition chosen_bit (S : set) (u : nat) : Q := if has S u then 1 else 0.
Definition weight_from_to (arcs : list arc) (u v : nat) : Q :=
  total (fun '(from, to, weight) => if (from =? u)%nat && (to =? v)%nat then weight else 0) arcs.
Definition out_weight arcs (U : set) u := total (weight_from_to arcs u) U.
Definition pair_weight arcs u v := weight_from_to arcs u v + weight_from_to arcs v u.
Definition over_pairs (term : nat -> nat -> Q) (U : set) : Q :=
  total (fun u => total (fun v => if (u <? v)%nat then term u v else 0) U) U.

Definition edge_constant arcs U y := over_pairs (fun u v => pair_weight arcs u v * y u v) U.
Definition edge_slope arcs U (y : nat -> nat -> Q) u :=
  out_weight arcs U u - total (fun v => pair_weight arcs u v * y u v) U.

(** Proposition (the edge bound): the majorant. *)
Definition edge_bound : Claim := forall arcs U y,
  graph_on U arcs -> (forall u v, y u v == y v u /\ 0 <= y u v <= 1) ->
  has_majorant (cut arcs) U (edge_constant arcs U y) (edge_slope arcs U y).

(** Proposition (splitting a pair): the function above the cut. *)
Definition splitting_a_pair : Claim := forall arcs U y z S,
  graph_on U arcs -> (forall u v, 0 <= y u v /\ 0 <= z u v /\ y u v + z u v <= 1) ->
  let x := chosen_bit S in let d := out_weight arcs U in let W := pair_weight arcs in
  cut arcs S <= total (fun u => d u * x u) U
                - over_pairs (fun u v => W u v * y u v * (x u + x v - 1)) U
                - over_pairs (fun u v => W u v * z u v * x u * x v) U.

(** m_theta and M_theta. The number 0 is kept for the extra sign, so it must not be a node. *)
Definition spectral_constant U d W (k : nat) theta :=
  theta * k + total (fun u => (d u - theta) / 2) U - over_pairs (fun u v => W u v / 4) U.

Definition spectral_matrix U (d : nat -> Q) (W : nat -> nat -> Q) theta (u v : nat) : Q :=
  let border u := (d u - theta) / 4 - total (fun v => W u v / 8) U in
  if (u =? v)%nat then 0
  else if (u =? 0)%nat then border v
  else if (v =? 0)%nat then border u
  else - W u v / 8.

(** For all x, x^T (M - D) x <= lambda x^T x, where D lists a diagonal. The largest eigenvalue of
    M - D is such a number. It may not be a fraction, but every fraction above it will do too. *)
Definition eigenvalues_at_most (rows : set) M (D : nat -> Q) lambda : Prop := forall x : nat -> Q,
  total (fun u => total (fun v => M u v * x u * x v) rows - D u * x u * x u) rows
  <= lambda * total (fun u => x u * x u) rows.

(** Proposition (the spectral bound): the bound on OPT. *)
Definition spectral_bound : Claim := forall arcs U k theta D lambda,
  let d := out_weight arcs U in let W := pair_weight arcs in let rows := 0%nat :: U in
  graph_on U arcs -> ~ In 0%nat U -> 0 <= theta ->
  eigenvalues_at_most rows (spectral_matrix U d W theta) D lambda ->
  OPT_at_most (cut arcs) k U
    (spectral_constant U d W k theta + total D rows + (length U + 1) * lambda).

(** Proposition (splitting a pair): the spectral bound applies to that function. *)
Definition split_spectral_bound : Claim := forall arcs U y z k theta D lambda,
  let d := edge_slope arcs U y in let W u v := pair_weight arcs u v * z u v in
  let rows := 0%nat :: U in
  graph_on U arcs -> ~ In 0%nat U -> 0 <= theta ->
  (forall u v, y u v == y v u /\ z u v == z v u) ->
  (forall u v, 0 <= y u v /\ 0 <= z u v /\ y u v + z u v <= 1) ->
  eigenvalues_at_most rows (spectral_matrix U d W theta) D lambda ->
  OPT_at_most (cut arcs) k U
    (edge_constant arcs U y + spectral_constant U d W k theta
     + total D rows + (length U + 1) * lambda).

(** * Upper bounds: revenue *)

Definition sum_of_reals {T} (term : T -> R) (items : list T) : R :=
  fold_right (fun item rest => term item + rest)%R 0%R items.

(** z^a. Coq's own [Rpower] would make 0^a equal to 1. [Rle_dec x y] tests whether x <= y. *)
Definition raised (z a : R) : R := if RIneq.Rle_dec z 0 then 0%R else Rpower z a.

Definition tangent_h (a t : R) : R := ((1 - a) * raised t a)%R.
Definition tangent_psi (a t w : R) : R :=
  (if RIneq.Rle_dec w t then a * raised t (a - 1) * w else raised w a - tangent_h a t)%R.

(** Proposition (the tangent bound): for one payment. It holds at t = 0 too, which smcc uses. *)
Definition tangent_bound : Claim := forall (a t : R) (w : nat -> R) (S : set),
  (0 < a <= 1)%R -> (0 <= t)%R -> (forall j, 0 <= w j)%R ->
  (raised (sum_of_reals w S) a
   <= tangent_h a t + sum_of_reals (fun j => tangent_psi a t (w j)) S)%R.

Definition revenue (U : set) (w : nat -> nat -> R) (a : nat -> R) (S : set) : R :=
  sum_of_reals (fun i => raised (sum_of_reals (fun j => w j i) S) (a i)) (U \ S).

(** Proposition (the tangent bound): the revenue is at most a cut, plus a constant for each
    outsider. *)
Definition revenue_bound : Claim := forall U w a t S,
  (forall i, 0 < a i <= 1)%R -> (forall i, 0 <= t i)%R -> (forall j i, 0 <= w j i)%R ->
  (revenue U w a S <= sum_of_reals (fun i =>
     tangent_h (a i) (t i) + sum_of_reals (fun j => tangent_psi (a i) (t i) (w j i)) S) (U \ S))%R.

(** * Upper bounds: image summaries *)

(** [s i j] says how well j stands for i, and need not be symmetric. *)
Definition best_match (s : nat -> nat -> Q) (S : set) (i : nat) : Q :=
  fold_right (fun j best => Qmax (s i j) best) 0 S.
Definition coverage (U : set) s S := total (best_match s S) U.
Definition redundancy (s : nat -> nat -> Q) (S : set) := total (fun i => total (s i) S) S.

(** p is the penalty, and r the relevance. [nodup] drops any repeats from the list. *)
Definition image_summary U s p (r : nat -> Q) S :=
  let members := nodup Nat.eq_dec S in
  coverage U s S - p * redundancy s members + total r members.

(** Submodular: an image summary is an example. *)
Definition summaries_are_submodular : Claim := forall U s p r,
  (forall i j, 0 <= s i j) -> 0 <= p -> submodular (image_summary U s p r).

(** Submodular: with a penalty of at most 1/n, an image summary is never negative. *)
Definition summaries_are_objectives : Claim := forall U s p r,
  (forall i j, 0 <= s i j) -> (forall i j, has U i && has U j = false -> s i j == 0) ->
  0 <= p -> p * length U <= 1 -> (forall j, 0 <= r j) -> objective (image_summary U s p r).

Definition level_slope (U : set) (s : nat -> nat -> Q) L j :=
  total (fun i => positive_part (s i j - L i)) U.

(** Proposition (the level bound): the majorant of the coverage. *)
Definition level_bound : Claim := forall U s L,
  (forall i, 0 <= L i) -> has_majorant (coverage U s) U (total L U) (level_slope U s L).

Definition inner_product (axes : set) (x y : nat -> Q) := total (fun c => x c * y c) axes.

(** The share [mix] of the redundancy is bounded by the tangent at alpha, and the rest by s_jj. *)
Definition summary_constant (U : set) p L mix alpha := total L U + p * mix * alpha * alpha.
Definition summary_slope U s p r L mix alpha q j :=
  level_slope U s L j + r j - p * ((1 - mix) * s j j + mix * 2 * alpha * q j).

(** Proposition (the level bound): the majorant of the whole summary. Similarities that come
    without vectors are the case of no axes. *)
Definition summary_majorant : Claim := forall U s p r L mix alpha axes vector direction,
  let q j := inner_product axes (vector j) direction in
  (forall i j, 0 <= s i j) -> 0 <= p -> (forall i, 0 <= L i) -> 0 <= mix <= 1 ->
  (forall i j, inner_product axes (vector i) (vector j) <= s i j) ->
  inner_product axes direction direction <= 1 ->
  has_majorant (image_summary U s p r) U
    (summary_constant U p L mix alpha) (summary_slope U s p r L mix alpha q).

(** Proposition (greedy on a summary): the bound on OPT. *)
Definition summary_greedy : Claim := forall U s p r (k : nat),
  let f := image_summary U s p r in let V := f (greedy f k U) in
  (forall i j, 0 <= s i j <= 1) -> 0 <= p -> (forall j, 0 <= r j) ->
  OPT_at_most f k U (2 * V + 4 * p * k ** 2).

(** Proposition (greedy on a summary): with a start set T, which may be empty, and similarities up
    to [highest]. *)
Definition summary_greedy_start : Claim := forall U s p r (k : nat) T highest,
  let g := after_start (image_summary U s p r) T in let G := greedy g k (U \ T) in
  let charge := p * highest * (k + length T) ** 2 in
  (forall i j, 0 <= s i j <= highest) -> 0 <= p -> (forall j, 0 <= r j) -> 0 <= g [] ->
  OPT_at_most g k (U \ T) (2 * g G + 4 * charge).

(** Proposition (greedy on a summary): the ratio that lets [maximize] leave MultiPassLinear out. *)
Definition summary_greedy_ratio : Claim := forall U s p r (k : nat) T highest,
  let g := after_start (image_summary U s p r) T in let G := greedy g k (U \ T) in
  let charge := p * highest * (k + length T) ** 2 in
  (forall i j, 0 <= s i j <= highest) -> 0 <= p -> (forall j, 0 <= r j) -> 0 <= g [] ->
  2 * charge <= g G -> has_ratio g k (U \ T) G 4.
