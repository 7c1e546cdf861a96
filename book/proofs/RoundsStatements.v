Require Export Statements.

(** * InterlaceGreedy *)

Definition mean {T} (term : T -> Q) (items : list T) : Q := total term items / length items.

Definition holders (x : nat) (sets : list set) : nat := length (filter (fun A => has A x) sets).

(** The many-sets lemma: sets that share nothing outside T do little harm on average. *)
Definition many_sets : Claim := forall f T sets,
  objective f -> sets <> [] -> (forall x, ~ In x T -> (holders x sets <= 1)%nat) ->
  (1 - 1 / length sets) * f T <= mean (fun A => f (T ++ A)) sets.

(** The elements outside [taken] that gain most on G, best first, filled up with blanks. *)
Fixpoint top_elements f U G (count : nat) taken : list (option nat) :=
  match count with
  | 0%nat => []
  | S others =>
      let a := best_pick (gain f G) (U \ taken) in a :: top_elements f U G others (add a taken)
  end.

(** The first picks of pool u. [nth] counts from 0, so [nth i a None] is the book's a_(i+1). *)
Definition first_elements f U ell G (u : nat) :=
  let a := top_elements f U G ell G in
  match u with 0%nat => a | S i => repeat (nth i a None) ell end.

(** Each set of a pool picks once. A rule [pick] sees the free elements, the set and the set's own
    notes, and returns an element or a blank, with new notes. *)
Fixpoint one_turn {notes} U (pick : set -> set -> notes -> option nat * notes) taken pool :=
  match pool with
  | [] => (taken, [])
  | (A, old) :: later =>
      let (x, new) := pick (U \ taken) A old in
      let (all_taken, others) := one_turn U pick (add x taken) later in
      (all_taken, (add x A, new) :: others)
  end.

(** A pool has [size] turns, and the first picks make the first of them. *)
Definition take_turns {notes} U pick (start : notes) (size : nat) G firsts : list set :=
  let first_turn := (fold_right add G firsts, map (fun a => (add a G, start)) firsts) in
  map fst (snd (Nat.iter (size - 1) (uncurry (one_turn U pick)) first_turn)).

(** A greedy set needs no notes, for which [tt] stands. *)
Definition greedy_pick f free A (_ : unit) := (best_pick (gain f A) free, tt).

Definition interlace_pool f U ell size G u :=
  take_turns U (greedy_pick f) tt size G (first_elements f U ell G u).

(** The place of the first pick that lies in O, counted from 1, or 0 if there is none. *)
Fixpoint first_optimal O (picks : list (option nat)) : nat :=
  match picks with
  | [] => 0
  | a :: later =>
      if match a with Some x => has O x | None => false end then 1
      else match first_optimal O later with 0 => 0 | u => u + 1 end
  end%nat.

Definition right_guess f U ell O G : nat := first_optimal O (top_elements f U G ell G).

Definition even_rounds (k ell : nat) : Prop := (1 <= ell <= k /\ k mod ell = 0)%nat.

(** Theorem 5: the right pool does little harm. *)
Definition theorem_5_harm : Claim := forall f U k ell O G,
  objective f -> even_rounds k ell -> allowed k U O ->
  let pool := interlace_pool f U ell (k / ell) G (right_guess f U ell O G) in
  (1 - 1 / ell) * f (O ++ G) <= mean (fun A => f (O ++ A)) pool.

(** Theorem 5: the right pool makes progress. *)
Definition theorem_5_progress : Claim := forall f U k (ell : nat) O G,
  objective f -> even_rounds k ell -> allowed k U O ->
  let pool := interlace_pool f U ell (k / ell) G (right_guess f U ell O G) in
  ell * f G + (1 - 1 / ell) * f (O ++ G) <= (ell + 1) * mean f pool.

(** Theorem 5: each set of each pool stays within the budget of its round. *)
Definition theorem_5_allowed : Claim := forall f U ell size spent G u A,
  (1 <= size)%nat -> allowed spent U G -> In A (interlace_pool f U ell size G u) ->
  allowed (spent + size) U A.

(** The centre is 0, the leaves are 1 to 4, and the loner is 5. *)
Definition star_and_loner :=
  cut (flat_map (fun leaf => [(0%nat, leaf, 1); (leaf, 0%nat, 1)]) (seq 1 4)).

(** As printed, a set cannot pass. No gain on the star is below -4, so a bonus of 5 for each element
    has just that effect, and leaves the order of the gains as it is. *)
Definition printed_pool G u :=
  interlace_pool (fun A => star_and_loner A + 5 * length A) (seq 0 6) 2 2 G u.

(** Erratum E8: as printed, the first round makes a set G from which no pool makes the progress
    that Theorem 5 promises. *)
Definition forced_picks_fail : Claim := forall u,
  (u <= 2)%nat ->
  let f := star_and_loner in let O := [0]%nat in let G := [5; 0]%nat in
  objective f /\ In G (printed_pool [] 0) /\
  3 * mean f (printed_pool G u) < 2 * f G + (1 - 1 / 2) * f (O ++ G).

(** * InterpolatedGreedy *)

(** The sizes differ by at most one, and the larger rounds come first. *)
Definition round_sizes (k ell : nat) : list nat :=
  map (fun m => k / ell + (if m <? k mod ell then 1 else 0))%nat (seq 0 ell).

(** A draw (u, i) keeps set i of pool u, both counted from 0. A path is a list of draws, and a short
    path makes only the first rounds. *)
Fixpoint follow_path f U ell sizes (path : list (nat * nat)) G : set :=
  match path, sizes with
  | (u, i) :: draws, size :: later =>
      follow_path f U ell later draws (nth i (interlace_pool f U ell size G u) [])
  | _, _ => G
  end.

Definition interpolated_greedy f U k ell path := follow_path f U ell (round_sizes k ell) path [].

(** Every path of m draws, once. [list_prod] lists all pairs. *)
Fixpoint all_paths (ell m : nat) : list (list (nat * nat)) :=
  match m with
  | 0%nat => [[]]
  | S rest => flat_map (fun draw => map (cons draw) (all_paths ell rest))
                       (list_prod (seq 0 (ell + 1)) (seq 0 ell))
  end.

Fixpoint is_right_path f U ell O sizes (path : list (nat * nat)) G : bool :=
  match path, sizes with
  | (u, i) :: draws, size :: later =>
      (u =? right_guess f U ell O G)%nat &&
      is_right_path f U ell O later draws (nth i (interlace_pool f U ell size G u) [])
  | _, _ => true
  end.

(** The set that each right path has reached after m rounds. Their mean value is the book's V_m. *)
Definition right_outcomes f U k ell O m : list set :=
  map (interpolated_greedy f U k ell)
      (filter (fun path => is_right_path f U ell O (round_sizes k ell) path []) (all_paths ell m)).

(** Theorem 6: every answer is allowed. *)
Definition theorem_6_allowed : Claim := forall f U k ell path,
  (1 <= ell <= k)%nat -> allowed k U (interpolated_greedy f U k ell path).

(** Theorem 6: the mean over the right paths. *)
Definition theorem_6_formula : Claim := forall f U k (ell : nat) O,
  objective f -> even_rounds k ell -> allowed k U O ->
  ell / (ell + 1) * (1 - 1 / ell) ** ell * f O <= mean f (right_outcomes f U k ell O ell).

(** Theorem 6: with enough rounds, that mean is within e + eps. *)
Definition theorem_6 : Claim := forall f U k (ell : nat) O (eps : R),
  objective f -> even_rounds k ell -> allowed k U O ->
  (0 < eps)%R -> (2 * exp 1 / eps + 1 <= ell)%R ->
  (f O <= (exp 1 + eps) * mean f (right_outcomes f U k ell O ell))%R.

(** Theorem 6: the chance of a right path. *)
Definition theorem_6_chance : Claim := forall f U k ell O,
  (length (all_paths ell ell) = (ell + 1) ^ ell * length (right_outcomes f U k ell O ell))%nat.

Definition is_monotone (f : set -> Q) : Prop := forall A B, incl A B -> f A <= f B.

(** Theorems 8 and 9: each round. *)
Definition theorem_8 : Claim := forall f U k (ell : nat) O m,
  objective f -> is_monotone f -> even_rounds k ell -> allowed k U O -> (m < ell)%nat ->
  let V m := mean f (right_outcomes f U k ell O m) in
  ell / (ell + 1) * V m + f O / (ell + 1) <= V (m + 1)%nat.

(** Theorems 8 and 9: in the end. *)
Definition theorem_9 : Claim := forall f U k (ell : nat) O,
  objective f -> is_monotone f -> even_rounds k ell -> allowed k U O ->
  (1 - (ell / (ell + 1)) ** ell) * f O <= mean f (right_outcomes f U k ell O ell).

(** Theorems 8 and 9: that share tends to 1 - 1/e, from below. *)
Definition theorem_9_limit : Claim := forall ell : nat,
  (1 <= ell)%nat ->
  let reached := 1 - (ell / (ell + 1)) ** ell in
  (0 < (1 - 1 / exp 1) - reached <= 1 / (exp 1 * ell))%R.

(** The share of the optimum that rounds of unequal sizes are sure to reach. The step is the eps' of
    the next chapter, and 0 for exact picks. *)
Definition round_share (k ell : nat) step (size : nat) :=
  1 / (Qmax ell (k / size) / (1 - step) + 1).

Definition rounds_reach k (ell : nat) step (monotone : bool) :=
  let shares := map (round_share k ell step) (round_sizes k ell) in
  (if monotone then 1 - fold_right (fun share gap => (1 - share) * gap) 1 shares
   else total id shares * (1 - 1 / ell) ** ell) - step / ell.

(** Erratum E8: the mean over the right paths, whether or not ell divides k. *)
Definition uneven_rounds : Claim := forall f U k ell O monotone,
  objective f -> (monotone = true -> is_monotone f) -> (1 <= ell <= k)%nat -> allowed k U O ->
  rounds_reach k ell 0 monotone * f O <= mean f (right_outcomes f U k ell O ell).

Definition random_greedy_ratio (k : nat) := 1 / (1 - 1 / k) ** (k - 1).

(** Erratum E8: at ell = k, the mean over all paths, right or not, has RandomGreedy's ratio. *)
Definition random_greedy_mean : Claim := forall f U k O,
  objective f -> (1 <= k)%nat -> allowed k U O ->
  f O <= random_greedy_ratio k * mean f (map (interpolated_greedy f U k k) (all_paths k k)).

(** Erratum E8: that ratio is below e. *)
Definition random_greedy_below_e : Claim := forall k,
  (1 <= k)%nat -> (random_greedy_ratio k < exp 1)%R.

(** * The derandomization *)

(** The values that tau takes in ADD's loop. Coq wants a bound on the length of every loop. *)
Fixpoint falling_taus (fuel : nat) step floor tau : list Q :=
  match fuel with
  | 0%nat => []
  | S less =>
      if (tau >? 0) && (tau >=? floor) then tau :: falling_taus less step floor ((1 - step) * tau)
      else []
  end.

(** The fuel is the first whole number above k ell / step^2, and [spare] adds to it. *)
Definition add_taus (spare k ell : nat) step M :=
  let bound := k * ell / (step * step) in
  let fuel := Z.to_nat (Qnum bound / Zpos (Qden bound) + 1) in
  falling_taus (fuel + spare) step (step * M / (k * ell)) M.

(** Lemma 9: ADD stops only by its own condition, since more fuel changes nothing. *)
Definition add_fuel_suffices : Claim := forall spare k ell step M,
  (1 <= ell <= k)%nat -> 0 < step < 1 -> add_taus spare k ell step M = add_taus 0 k ell step M.

(** ADD. A set's notes are its cursor: the pairs (tau, x) that it has yet to try, in order. *)
Fixpoint threshold_pick f free A (untried : list (Q * nat)) :=
  match untried with
  | [] => (None, [])
  | (tau, x) :: later =>
      if has free x && (gain f A x >=? tau) then (Some x, later) else threshold_pick f free A later
  end.

(** The last of the first picks gains least, so its gain is M. *)
Definition threshold_pool f U k ell step size G u :=
  let firsts := first_elements f U ell G u in
  let M := f (add (last firsts None) G) - f G in
  take_turns U (threshold_pick f) (list_prod (add_taus 0 k ell step M) U) size G firsts.

(** The sets of all the later families that come from G, depth first. *)
Fixpoint descendants f U k ell step sizes G : list set :=
  match sizes with
  | [] => []
  | size :: later =>
      let sets := flat_map (threshold_pool f U k ell step size G) (seq 0 (ell + 1)) in
      sets ++ flat_map (descendants f U k ell step later) sets
  end.

Definition derandomized_greedy f U k ell step :=
  fold_left (better f) (descendants f U k ell step (round_sizes k ell) []) [].

(** Lemma 9: one round with thresholds. Of an optimal O, it needs only that no single element is
    worth more. *)
Definition lemma_9 : Claim := forall f U k (ell : nat) step O G A,
  objective f -> even_rounds k ell -> 0 < step < 1 ->
  allowed k U O -> (forall x, In x U -> f [x] <= f O) ->
  In A (threshold_pool f U k ell step (k / ell) G (right_guess f U ell O G)) ->
  f (O ++ A) - f A <= ell / (1 - step) * (f A - f G) + step * f O / (ell * (1 - step)).

(** Theorem 7: the ratio. The book's eps' is not a fraction, so take any that is no larger. *)
Definition theorem_7 : Claim := forall f U k (ell : nat) (step : Q) (eps : R),
  objective f -> even_rounds k ell -> (0 < eps)%R -> (4 * exp 1 / eps + 3 <= ell)%R ->
  0 < step -> (step <= eps / (2 * (exp 1 + 1) * (exp 1 + eps)))%R ->
  has_real_ratio f k U (derandomized_greedy f U k ell step) (exp 1 + eps).

(** What smcc reports. [None] is no promise. *)
Definition interpolation_ratio k ell step monotone : option Q :=
  if (k <=? ell)%nat && negb monotone then Some (random_greedy_ratio k)
  else let reach := rounds_reach k ell step monotone in
       if reach >? 0 then Some (1 / reach) else None.

(** Theorem 7: each ratio that smcc reports, for any ell and any step. *)
Definition derandomized_ratio : Claim := forall f U k ell step monotone ratio,
  objective f -> (monotone = true -> is_monotone f) -> (1 <= ell <= k)%nat -> 0 < step < 1 ->
  interpolation_ratio k ell step monotone = Some ratio ->
  has_ratio f k U (derandomized_greedy f U k ell step) ratio.
