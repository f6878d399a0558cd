(* The game, Algorithm 1 and the theorems about them. No other file has to be read to know what is proved. *)
From Coq Require Import QArith Arith Reals List Relations.
Import ListNotations.
Local Open Scope R_scope.

(** The game. Resources and players are numbered from 0. Each user of r pays [congestion r l] at load l. *)
Record game := { resources : nat; congestion : nat -> nat -> R; budget : R }.
Definition nonnegative (g : game) :=
  (0 < resources g)%nat /\ 0 < budget g /\ forall r l, (r < resources g)%nat -> 0 <= congestion g r l.
Definition never_falls (g : game) := forall r l, (r < resources g)%nat -> congestion g r l <= congestion g r (S l).
Definition linear (m : nat) (a : nat -> R) (B : R) :=
  {| resources := m; congestion := fun r l => a r * INR l; budget := B |}.
Definition admissible (m : nat) (a : nat -> R) (B : R) := (0 < m)%nat /\ 0 < B /\ forall r, (r < m)%nat -> 0 <= a r.
Definition ascending (m : nat) (a : nat -> R) := forall r s, (r <= s < m)%nat -> a r <= a s.

(** A profile lists the resource that each player has chosen. *)
Definition is_profile (g : game) (n : nat) (x : list nat) := length x = n /\ forall r, In r x -> (r < resources g)%nat.
Definition choice (x : list nat) (i : nat) := nth i x 0%nat.
Definition switch (x : list nat) (i r : nat) := firstn i x ++ r :: skipn (S i) x.
Definition load (x : list nat) (r : nat) := count_occ Nat.eq_dec x r.

(** The adversary splits the budget evenly over the most loaded resources. *)
Definition top (m : nat) (l : nat -> nat) := list_max (map l (seq 0 m)).
Definition count (m : nat) (l : nat -> nat) (level : nat) := count_occ Nat.eq_dec (map l (seq 0 m)) level.
Definition attack (g : game) (l : nat -> nat) (r : nat) :=
  let M := top (resources g) l in if l r =? M then budget g / INR (count (resources g) l M) else 0.
Definition cost (g : game) (l : nat -> nat) (r : nat) := congestion g r (l r) + attack g l r.
Definition pays (g : game) (x : list nat) (i : nat) := cost g (load x) (choice x i).
Definition equilibrium (g : game) (alpha : R) (x : list nat) :=
  forall i r, (i < length x)%nat -> (r < resources g)%nat -> pays g x i <= alpha * pays g (switch x i r) i.
Definition improves (g : game) (alpha : R) (x : list nat) (i r : nat) :=
  (i < length x)%nat /\ (r < resources g)%nat /\ alpha * pays g (switch x i r) i < pays g x i.

(** Algorithm 1, from the empty list. While nobody is unhappy, players arrive. Otherwise an unhappy player who pays
    most, on the last such resource, moves. Both take the first of their cheapest resources. *)
Definition unhappy (g : game) (alpha : R) (x : list nat) (i : nat) := exists r, improves g alpha x i r.
Definition first_cheapest (m : nat) (price : nat -> R) (r : nat) :=
  (r < m)%nat /\ forall s, (s < m)%nat -> price r < price s \/ price r = price s /\ (r <= s)%nat.
Inductive step (g : game) (n : nat) (alpha : R) (x : list nat) : list nat -> Prop :=
| arrive r : (length x < n)%nat -> equilibrium g alpha x ->
    first_cheapest (resources g) (fun s => pays g (x ++ [s]) (length x)) r -> step g n alpha x (x ++ [r])
| deviate i r : unhappy g alpha x i ->
    (forall j, unhappy g alpha x j ->
       pays g x j < pays g x i \/ pays g x j = pays g x i /\ (choice x j <= choice x i)%nat) ->
    first_cheapest (resources g) (fun s => pays g (switch x i s) i) r -> step g n alpha x (switch x i r).

(** Every run is finite, and can go on until all n players are placed and in equilibrium. *)
Definition always_ends (next : list nat -> list nat -> Prop) (start : list nat) := Acc (fun y x => next x y) start.
Definition algorithm_succeeds (g : game) (n : nat) (alpha : R) :=
  always_ends (step g n alpha) [] /\
  forall x, clos_refl_trans _ (step g n alpha) [] x ->
    (exists y, step g n alpha x y) \/ is_profile g n x /\ equilibrium g alpha x.

(** Groups: player i may use only the resources in [access i]. *)
Definition respects (access : nat -> list nat) (x : list nat) :=
  forall i, (i < length x)%nat -> In (choice x i) (access i).
Definition improving_move (g : game) (access : nat -> list nat) (alpha : R) (x y : list nat) :=
  exists i r, In r (access i) /\ improves g alpha x i r /\ y = switch x i r.

(** The least factor, or the least additive gain, at which one of the profiles in [among] is an equilibrium. *)
Definition additive_equilibrium (g : game) (epsilon : R) (x : list nat) :=
  forall i r, (i < length x)%nat -> (r < resources g)%nat -> pays g x i <= pays g (switch x i r) i + epsilon.
Inductive measure := Factor | Gain.
Definition within (k : measure) := match k with Factor => equilibrium | Gain => additive_equilibrium end.
Definition least (k : measure) (g : game) (among : list nat -> Prop) (v : R) :=
  (exists x, among x /\ within k g v x) /\ forall x w, among x -> within k g w x -> v <= w.

(** One answer, for a game in rational numbers. A curve is a polynomial's coefficients by rising power, or the costs at
    the loads 1, 2, and so on. [Q2R] reads a fraction as a real number. *)
Inductive curve := Polynomial (coefficients : list Q) | Values (costs : list Q).
Definition curve_at (c : curve) (l : nat) := match c with
  | Polynomial coefficients => fold_right (fun a higher => Q2R a + INR l * higher) 0 coefficients
  | Values costs => Q2R (nth (l - 1) costs (last costs 0%Q))
  end.
Record answer := {
  the_players : Z; the_curves : list curve; the_budget : Q;
  the_loads : list Z; the_measure : measure; the_value : Q }.
Definition game_of (a : answer) := {|
  resources := length (the_curves a);
  congestion := fun r => curve_at (nth r (the_curves a) (Polynomial []));
  budget := Q2R (the_budget a) |}.
Definition any_profile (a : answer) := is_profile (game_of a) (Z.to_nat (the_players a)).
Definition has_the_loads (a : answer) (x : list nat) :=
  any_profile a x /\ forall r, Z.of_nat (load x r) = nth r (the_loads a) 0%Z.
Definition reached (a : answer) := least (the_measure a) (game_of a) (has_the_loads a) (Q2R (the_value a)).
Definition optimal (a : answer) := least (the_measure a) (game_of a) (any_profile a) (Q2R (the_value a)).
Definition ruled_out (a : answer) (w : Q) :=
  forall x, any_profile a x -> ~ within (the_measure a) (game_of a) (Q2R w) x.

(** The theorems. *)
Definition is_K (K : R) := - K ^ 3 + K ^ 2 / 2 + 1 = 0.
Definition constant_k_statement : Prop := exists u v, u ^ 3 = 109 - 6 * sqrt 330 /\ v ^ 3 = 109 + 6 * sqrt 330 /\
  let K := (1 + u + v) / 6 in is_K K /\ (forall z, is_K z -> z = K) /\ 119742 / 100000 < K < 119743 / 100000.
Definition existence_any_costs_statement : Prop := forall K g n, is_K K -> nonnegative g -> never_falls g ->
  exists x, is_profile g n x /\ equilibrium g K x.
Definition existence_statement : Prop := forall K m a B n, is_K K -> admissible m a B ->
  exists x, is_profile (linear m a B) n x /\ equilibrium (linear m a B) K x.
Definition tightness_statement : Prop := forall K alpha x, is_K K -> alpha < K ->
  let g := linear 3 (fun r => nth r [0; K / 2 - 1 / 4; 1 / K] 0) 1 in is_profile g 5 x -> ~ equilibrium g alpha x.
Definition termination_statement : Prop := forall K m a B n, is_K K -> admissible m a B -> ascending m a ->
  algorithm_succeeds (linear m a B) n K.
Definition exact_when_small_statement : Prop := forall m a B n, admissible m a B -> ascending m a ->
  (n <= 4 \/ m <= 2)%nat -> algorithm_succeeds (linear m a B) n 1.
Definition groups_golden_statement : Prop := forall g n access alpha x, nonnegative g -> (1 + sqrt 5) / 2 <= alpha ->
  is_profile g n x -> always_ends (improving_move g access alpha) x.
Definition groups_above_k_statement : Prop := forall K, is_K K -> exists m a B n access, admissible m a B /\
  let g := linear m a B in (exists x, is_profile g n x /\ respects access x) /\
  forall x, is_profile g n x -> respects access x -> exists y, improving_move g access K x y.
(* This one is stated of a checker, which may ask for any evidence. It is proved of [accepts], in Checker.v. *)
Definition boxes_sound_statement {evidence : Type} (accepts : answer -> evidence -> bool) : Prop :=
  forall a e, accepts a e = true -> reached a /\ optimal a.
