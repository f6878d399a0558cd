(* A checker for one answer, which Coq can run: do the loads reach the value, and does the tree of boxes rule out every
   better profile? docs/certificates.md gives the rule. Nothing here is trusted: Certificates.v proves it sound.
   Coq evaluates both sides of [&&], so a costly test stands behind an [if]. *)
From Coq Require Import ZArith QArith Qround List Bool.
From Equicert Require Import Statements.
Import ListNotations.
Local Open Scope Z_scope.

(** * Sums, extremes and bisection *)

Fixpoint sum (m : nat) (f : nat -> Z) := match m with O => 0 | S r => sum r f + f r end.
Fixpoint greatest (m : nat) (f : nat -> Z) := match m with O => 0 | S r => Z.max (greatest r f) (f r) end.
Definition indicator (test : bool) := if test then 1 else 0.

(* The least of f 0, ..., f last. *)
Fixpoint smallest (last : nat) (f : nat -> Q) := match last with
  | O => f O
  | S r => let earlier := smallest r f in let this := f last in if Qle_bool earlier this then earlier else this
  end.

(* A test holds up to some number and fails from there on. A range has the numbers for which the result is still open,
   and a probe narrows it by trying one of them. *)
Definition probe (test : Z -> bool) (choose : Z -> Z -> Z) (range : Z * Z) :=
  let (low, high) := range in
  if high <? low then range else let tried := choose low high in
  if test tried then (tried + 1, high) else (low, tried - 1).

(* Gives the first number that fails and the last that passes. The ends are tried first, as they mostly settle it. *)
Definition bisect (test : Z -> bool) (low high : Z) :=
  Pos.iter (probe test (fun low high => Z.div2 (low + high)))
    (probe test Z.min (probe test Z.max (low, high))) (Pos.size (Z.to_pos (high - low))).

(** * A game in integers *)

(* [costs_at_most r limit l] says whether [cost_at r l <= limit], and may do so without computing that cost. *)
Record scaled :=
  { size : nat; players : Z; cost_at : nat -> Z -> Z; costs_at_most : nat -> Z -> Z -> bool; funds : Z }.

(* A move is within the bound if its cost is at most [allowance] of its price. *)
Record bound := { factor : Q; margin : Q }.
Definition allowance (b : bound) (price : Q) := (factor b * price + margin b)%Q.

(* How far a load lies below the top load. *)
Inductive gap := Gap0 | Gap1 | Gap2 | Far.
Definition gaps := [Gap0; Gap1; Gap2; Far].
Definition gap_of (M l : Z) := if l =? M then Gap0 else if l =? M - 1 then Gap1 else if l =? M - 2 then Gap2 else Far.

Inductive axis := AxisM | AxisP | AxisQ | AxisX | AxisY.
Record box := { lower : axis -> Z; upper : axis -> Z }.
Inductive node := Split (a : axis) (t : Z) | Leaf (sigma lambda mu : Z).

Section Game.
  Variables (g : scaled) (b : bound).
  Local Notation m := (size g).

  Definition split_by (k : Z) := funds g # Z.to_pos k.

  (* A mover's share of the attack on her target, with p resources on the top and q one below it. *)
  Definition new_share (from_top : bool) (p q : Z) (k : gap) := match k, from_top with
    | Gap0, _ => split_by 1
    | Gap1, false => split_by (p + 1)
    | Gap1, true => split_by p
    | Gap2, true => if p <=? 1 then split_by (q + 2) else 0%Q
    | _, _ => 0%Q
    end.

  (** * What given loads reach *)

  Definition level (x : nat -> Z) (l : Z) := sum m (fun r => indicator (x r =? l)).
  Definition paid (x : nat -> Z) (M p : Z) (s : nat) :=
    (inject_Z (cost_at g s (x s)) + if Z.eqb (x s) M then split_by p else 0)%Q.
  Definition price (x : nat -> Z) (M p q : Z) (from_top : bool) (t : nat) :=
    (inject_Z (cost_at g t (x t + 1)) + new_share from_top p q (gap_of M (x t)))%Q.

  (* For each occupied resource: what its players pay, and the most that the bound lets them pay. *)
  Definition payments (x : nat -> Z) :=
    let M := greatest m x in let p := level x M in let q := level x (M - 1) in
    let limit from_top := allowance b (smallest (pred m) (price x M p q from_top)) in
    let on_top := limit true in let below := limit false in
    map (fun s => (paid x M p s, if x s =? M then on_top else below)) (filter (fun s => 0 <? x s) (seq 0 m)).
  Definition keeps_bound (x : nat -> Z) := forallb (fun '(cost, limit) => Qle_bool cost limit) (payments x).
  Definition meets_bound (x : nat -> Z) :=
    existsb (fun '(cost, limit) => negb (Qle_bool cost 0) && Qle_bool limit cost) (payments x).

  (** * The rule for a leaf *)

  (* A player who pays [cost] stays strictly within the bound only if a target with this share costs more than this. *)
  Definition bar_for (cost share : Q) := Qfloor ((cost - margin b) / factor b - share).
  Definition bar (o : box) (k : gap) :=
    let share from_top := new_share from_top (lower o AxisP) (lower o AxisQ) k in
    Z.max (if lower o AxisX <=? 0 then -1 else bar_for (inject_Z (lower o AxisX)) (share false))
      (bar_for (inject_Z (lower o AxisY) + split_by (upper o AxisP)) (share true)).

  (* At one gap, a load l is allowed if it lies from [first] to [final], c l <= [ceiling], and c (l + 1) > [barrier]. *)
  Record window := { first : Z; final : Z; ceiling : Z; barrier : Z; bonus : Z }.
  Definition window_of (o : box) (lambda mu : Z) (k : gap) :=
    let depth := match k with Gap0 => 0 | Gap1 => 1 | Gap2 => 2 | Far => 3 end in {|
    first := match k with Far => 0 | _ => Z.max 0 (lower o AxisM - depth) end;
    final := upper o AxisM - depth;
    ceiling := match k with Gap0 => Z.min (upper o AxisX) (upper o AxisY) | _ => upper o AxisX end;
    barrier := bar o k;
    bonus := match k with Gap0 => lambda | Gap1 => mu | _ => 0 end |}.

  (* The allowed load with the greatest sigma * l, if there is one. *)
  Definition best_load (at_most : Z -> Z -> bool) (sigma : Z) (w : window) :=
    if 0 <? sigma then
      let l := snd (bisect (at_most (ceiling w)) (first w) (final w)) in
      if l <? first w then None else if at_most (barrier w) (l + 1) then None else Some l
    else
      let too_cheap := at_most (barrier w) in
      let l := fst (bisect (fun l => too_cheap (l + 1)) (first w) (final w)) in
      if final w <? l then None else if at_most (ceiling w) l then Some l else None.

  Definition score (at_most : Z -> Z -> bool) (sigma penalty : Z) (windows : list window) :=
    fold_right (fun w best => match best_load at_most sigma w with
      | Some l => Z.max (sigma * l + bonus w) best
      | None => best
      end) penalty windows.

  Definition is_empty (o : box) := existsb (fun a => upper o a <? lower o a) [AxisM; AxisP; AxisQ; AxisX; AxisY].
  Definition least_over (o : box) (a : axis) (weight : Z) := Z.min (weight * lower o a) (weight * upper o a).

  Definition closes (o : box) (sigma lambda mu : Z) :=
    if is_empty o then true else
    let windows := map (window_of o lambda mu) gaps in
    let penalty := -1 - Z.abs sigma * upper o AxisM - Z.abs lambda - Z.abs mu in
    sum m (fun r => score (costs_at_most g r) sigma penalty windows)
      <? sigma * players g + least_over o AxisP lambda + least_over o AxisQ mu.

  (** * The tree, as its nodes in preorder *)

  Definition axis_eq_dec (a a' : axis) : {a = a'} + {a <> a'}.
  Proof. decide equality. Defined.
  Definition update (ends : axis -> Z) (a : axis) (t : Z) (a' : axis) := if axis_eq_dec a a' then t else ends a'.
  Definition up_to (o : box) (a : axis) (t : Z) :=
    {| lower := lower o; upper := update (upper o) a (Z.min t (upper o a)) |}.
  Definition beyond (o : box) (a : axis) (t : Z) :=
    {| lower := update (lower o) a (Z.max (t + 1) (lower o a)); upper := upper o |}.

  Fixpoint covers (tree : list node) (open : list box) := match tree, open with
    | [], [] => true
    | Split a t :: rest, o :: later => covers rest (up_to o a t :: beyond o a t :: later)
    | Leaf sigma lambda mu :: rest, o :: later => if closes o sigma lambda mu then covers rest later else false
    | _, _ => false
    end.

  Definition root := let dearest := greatest m (fun r => cost_at g r (players g)) in {|
    lower := fun a => match a with AxisM | AxisP => 1 | _ => 0 end;
    upper := fun a => match a with AxisM => players g | AxisP => Z.of_nat m | AxisQ => Z.of_nat m - 1 | _ => dearest end
  |}.
End Game.

(** * From an answer to a game in integers. [scale] is a common multiple of all its denominators. *)

Definition whole_at (scale : Z) (v : Q) := Qnum v * (scale / Zpos (Qden v)).
Definition fits (scale : Z) (v : Q) := (0 <=? Qnum v) && (scale mod Zpos (Qden v) =? 0).

Fixpoint rising (values : list Z) := match values with
  | v :: (next :: _) as rest => (v <=? next) && rising rest
  | _ => true
  end.
Definition curve_fits (scale : Z) (c : curve) := match c with
  | Polynomial coefficients => forallb (fits scale) coefficients
  | Values costs => forallb (fits scale) costs && rising (map (whole_at scale) costs)
  end.

Definition horner (coefficients : list Z) (l : Z) := fold_right (fun a higher => a + l * higher) 0 coefficients.
(* The entry at an index. Past the end, the last one holds. *)
Fixpoint entry (values : list Z) (index : nat) := match values, index with
  | [], _ => 0
  | _ :: (_ :: _) as rest, S earlier => entry rest earlier
  | v :: _, _ => v
  end.
Definition scaled_curve (scale : Z) (c : curve) : Z -> Z := match c with
  | Polynomial coefficients => horner (map (whole_at scale) coefficients)
  | Values costs => let values := map (whole_at scale) costs in fun l => entry values (Z.to_nat l - 1)
  end.
Definition zero_when_empty (c : Z -> Z) (l : Z) := if l <=? 0 then 0 else c l.

Definition exact_test (c : Z -> Z) (limit l : Z) := c l <=? limit.

(* A common denominator of many roads has thousands of bits, and Coq computes bit by bit. So the last bits are dropped,
   rounding both down and up. Only if the two disagree is the whole cost computed. *)
Definition rough_test (coefficients : list Z) (dropped : Z) :=
  let down := map (fun a => Z.shiftr a dropped) coefficients in let up := map Z.succ down in
  fun limit => let rough := Z.shiftr limit dropped in
  fun l => if l <=? 0 then 0 <=? limit
    else if horner up l <=? rough then true
    else if rough <? horner down l then false
    else horner coefficients l <=? limit.

Definition test_for (scale n : Z) (c : curve) := match c with
  | Polynomial coefficients =>
      let whole := map (whole_at scale) coefficients in
      let kept := Z.of_nat (length coefficients) * Z.log2 n + 32 in
      let dropped := Z.log2 (horner whole n) - kept in
      if kept <? dropped then rough_test whole dropped else exact_test (zero_when_empty (horner whole))
  | Values _ => exact_test (zero_when_empty (scaled_curve scale c))
  end.

Definition scaled_game (a : answer) (scale : Z) :=
  let curves := map (scaled_curve scale) (the_curves a) in
  let test := test_for scale (the_players a) in let tests := map test (the_curves a) in {|
  size := length (the_curves a);
  players := the_players a;
  cost_at := fun r => zero_when_empty (nth r curves (scaled_curve scale (Polynomial [])));
  costs_at_most := fun r => nth r tests (test (Polynomial []));
  funds := whole_at scale (the_budget a) |}.

Definition bound_of (a : answer) (scale : Z) := match the_measure a with
  | Factor => {| factor := the_value a; margin := 0 |}
  | Gain => {| factor := 1; margin := inject_Z scale * the_value a |}
  end.

(** * The checker *)

(* The value of an exact equilibrium. Nothing is better, so it needs no argument. *)
Definition exact_value (k : measure) : Q := match k with Factor => 1 | Gain => 0 end.
Definition is_exact (a : answer) := Qle_bool (the_value a) (exact_value (the_measure a)).

Definition is_game (a : answer) (scale : Z) :=
  (0 <? scale) && (0 <? the_players a) && (0 <? Qnum (the_budget a)) && fits scale (the_budget a)
  && forallb (curve_fits scale) (the_curves a).
Definition load_on (a : answer) (r : nat) := nth r (the_loads a) 0.
Definition places_all (a : answer) :=
  (length (the_loads a) =? length (the_curves a))%nat && forallb (Z.leb 0) (the_loads a)
  && (sum (length (the_curves a)) (load_on a) =? the_players a).

Definition accepts_loads (a : answer) (scale : Z) :=
  let g := scaled_game a scale in let b := bound_of a scale in
  if is_game a scale && places_all a && Qle_bool (exact_value (the_measure a)) (the_value a)
  then keeps_bound g b (load_on a) && (is_exact a || meets_bound g b (load_on a))
  else false.

Definition accepts (a : answer) (evidence : Z * list node) :=
  let (scale, tree) := evidence in
  let g := scaled_game a scale in let b := bound_of a scale in
  if accepts_loads a scale then is_exact a || (Qle_bool (factor b) 2 && covers g b tree [root g]) else false.
