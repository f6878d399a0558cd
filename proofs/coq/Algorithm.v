(* Algorithm 1 in terms of loads. It succeeds if the while-loop ends after each arrival. *)
From Coq Require Import Arith Reals List Relations Lia Lra.
From Equicert Require Import Statements Loads.
Import ListNotations.

(** * The two kinds of step *)

Definition best_arrival (g : game) (l : nat -> nat) (t : nat) := first_cheapest (resources g) (arrival g l) t.

(* One pass of the while-loop moves a player from s to t. She chooses t as if she had left and arrived again. *)
Record next_move (g : game) (alpha : R) (l : nat -> nat) (s t : nat) : Prop := {
  source_in_range : s < resources g;
  source_occupied : 0 < l s;
  mover_gains : (alpha * deviation g l s t < cost g l s)%R;
  mover_goes_first : forall r u, r < resources g -> u < resources g -> 0 < l r ->
    (alpha * deviation g l r u < cost g l r)%R -> (cost g l r < cost g l s)%R \/ cost g l r = cost g l s /\ r <= s;
  mover_responds : best_arrival g (leave l s) t }.

(* The while-loop ends, when it starts from the loads l. *)
Inductive settles (g : game) (alpha : R) (l : nat -> nat) : Prop :=
  settles_intro : (forall s t, next_move g alpha l s t -> settles g alpha (move l s t)) -> settles g alpha l.

Lemma first_cheapest_le m price t u : first_cheapest m price t -> u < m -> (price t <= price u)%R.
Proof. intros [_ H] [|[]]%H; lra. Qed.

Lemma first_cheapest_ext m price price' t :
  (forall u, price u = price' u) -> first_cheapest m price t -> first_cheapest m price' t.
Proof. intros E [Ht H]; split; [assumption|]. intros u; rewrite <- !E; apply H. Qed.

Lemma first_cheapest_exists m price : 0 < m -> exists t, first_cheapest m price t.
Proof.
  induction 1 as [|k _ (t & Ht & Hbest)].
  - exists 0; split; [lia|]. intros u Hu; replace u with 0 by lia; auto.
  - destruct (Rle_lt_dec (price t) (price k)) as [Hk|Hk]; [exists t|exists k]; (split; [lia|]);
      intros u [Hu| ->]%le_S_n%Nat.le_lteq; auto.
    + destruct Hk; auto with arith.
    + left; destruct (Hbest u Hu) as [|[]]; lra.
Qed.

Section Runs.
  Variables (g : game) (n : nat) (alpha : R).
  Hypotheses (some_resource : 0 < resources g) (alpha_nonnegative : (0 <= alpha)%R).
  Local Notation m := (resources g).

  (* What a step does to the loads. *)
  Lemma step_on_loads k x y : is_profile g k x -> step g n alpha x y ->
    (exists t, k < n /\ is_profile g (S k) y /\ stable g alpha (load x) /\
               best_arrival g (load x) t /\ load y = join (load x) t) \/
    (exists s t, is_profile g k y /\ next_move g alpha (load x) s t /\ load y = move (load x) s t).
  Proof.
    intros Hx [t Hn Hequilibrium Hbest|i t (u & Hi & Hu & Hgain) Hfirst Hbest]; pose proof (proj1 Hbest) as Ht.
    - left; exists t. apply (first_cheapest_ext _ _ _ _ (pays_arrive g x)) in Hbest.
      rewrite (equilibrium_stable g k) in Hequilibrium by assumption. rewrite (proj1 Hx) in Hn.
      auto 6 using profile_arrive, load_arrive.
    - right; exists (choice x i), t. split; [now apply profile_switch|]. split; [|now apply load_switch].
      apply (first_cheapest_ext _ _ _ _ (fun v => pays_switch g x i v Hi)) in Hbest.
      split; eauto using choice_in_range, choice_occupied.
      + pose proof (first_cheapest_le _ _ _ _ Hbest Hu). rewrite pays_switch in Hgain by assumption.
        unfold pays in Hgain; nra.
      + intros r v _ Hv (j & Hj & <-)%occupied_choice Hwants. apply Hfirst.
        exists v; repeat split; auto. now rewrite pays_switch.
  Qed.

  (** * The choices that the algorithm makes exist *)

  (* Trying her cheapest resource decides it, so no axiom of excluded middle is needed. *)
  Lemma unhappy_decidable x i : i < length x -> unhappy g alpha x i \/ ~ unhappy g alpha x i.
  Proof.
    intros Hi. destruct (first_cheapest_exists m (fun r => pays g (switch x i r) i) some_resource) as [t Hbest].
    destruct (Rlt_le_dec (alpha * pays g (switch x i t) i) (pays g x i)).
    - left; exists t; repeat split; auto. apply Hbest.
    - right; intros (u & _ & Hu & Hgain). pose proof (first_cheapest_le _ _ _ _ Hbest Hu); cbv beta in *; nra.
  Qed.

  (* Among the first k players nobody is unhappy, or an unhappy one goes before all the others. *)
  Lemma first_mover_exists x k : k <= length x ->
    (forall j, j < k -> ~ unhappy g alpha x j) \/
    exists i, unhappy g alpha x i /\ forall j, j < k -> unhappy g alpha x j ->
      (pays g x j < pays g x i)%R \/ pays g x j = pays g x i /\ choice x j <= choice x i.
  Proof.
    induction k as [|k IH]; intros Hk; [left; lia|].
    assert (Hsplit : forall j, j < S k -> j < k \/ j = k) by lia.
    destruct IH as [Hnone|(i & Hi & Hfirst)]; [lia|..]; destruct (unhappy_decidable x k Hk) as [Hlast|Hlast].
    - right; exists k; split; [assumption|]. intros j [Hj| ->]%Hsplit Hunhappy; [now apply Hnone in Hj|auto].
    - left; intros j [Hj| ->]%Hsplit; auto.
    - right. destruct (Rtotal_order (pays g x k) (pays g x i)) as [|[|]];
        [exists i|destruct (le_lt_dec (choice x k) (choice x i)); [exists i|exists k]|exists k];
        (split; [assumption|]); intros j [Hj| ->]%Hsplit Hunhappy; auto;
        destruct (Hfirst j Hj Hunhappy) as [|[]]; (left; lra) || (right; split; [lra|lia]).
    - right; exists i; split; [assumption|]. intros j [Hj| ->]%Hsplit Hunhappy; [auto|tauto].
  Qed.

  (* The algorithm is never stuck before its end. *)
  Lemma can_go_on x : (exists y, step g n alpha x y) \/ n <= length x /\ equilibrium g alpha x.
  Proof.
    destruct (first_mover_exists x (length x) (le_n _)) as [Hnone|(i & Hi & Hfirst)].
    - assert (equilibrium g alpha x).
      { intros i r Hi Hr. apply Rnot_lt_le; intros Hgain. apply (Hnone i Hi). now exists r. }
      destruct (le_lt_dec n (length x)); [now right|left].
      destruct (first_cheapest_exists m (fun r => pays g (x ++ [r]) (length x)) some_resource) as [t Ht].
      eauto using arrive.
    - left. destruct (first_cheapest_exists m (fun r => pays g (switch x i r) i) some_resource) as [t Ht].
      exists (switch x i t); apply deviate; auto.
      intros j Hj; apply Hfirst; [now destruct Hj as (? & ? & _)|assumption].
  Qed.

  (* A run places at most n players, on resources that exist. *)
  Lemma run_keeps_profile x y : clos_refl_trans _ (step g n alpha) x y ->
    forall k, k <= n -> is_profile g k x -> exists k', k' <= n /\ is_profile g k' y.
  Proof.
    induction 1 as [x y Hstep|x|x y z _ IHfirst _ IHsecond]; intros k Hk Hx; [|eauto|].
    - destruct (step_on_loads k x y Hx Hstep) as [(_ & ? & ? & _)|(_ & _ & ? & _)]; eauto.
    - destruct (IHfirst k Hk Hx) as (k' & ? & ?); eauto.
  Qed.

  (** * Induction over the players *)

  Variable invariant : (nat -> nat) -> Prop.
  Hypothesis holds_at_first : invariant (load []).
  Hypothesis arrival_keeps : forall l t, invariant l -> best_arrival g l t -> invariant (join l t).
  Hypothesis move_keeps : forall l s t, invariant l -> next_move g alpha l s t -> invariant (move l s t).
  Hypothesis loop_ends : forall l t, invariant l -> stable g alpha l -> best_arrival g l t ->
    total m (join l t) <= n -> settles g alpha (join l t).

  (* The outer induction is on the players still to come, the inner one on the loop in hand. *)
  Lemma runs_end k : forall l, settles g alpha l -> invariant l ->
    forall x, is_profile g k x -> load x = l -> always_ends (step g n alpha) x.
  Proof.
    induction k as [k later] using (well_founded_induction (well_founded_ltof _ (fun k => n - k))).
    induction 1 as [l _ same_loop]; intros Hl x Hx <-. constructor; intros y Hstep.
    destruct (step_on_loads k x y Hx Hstep) as [(t & Hk & Hy & Hstable & Hbest & E)|(s & t & Hy & Hmove & E)].
    - apply (later (S k)) with (l := join (load x) t); auto; [unfold ltof; lia|].
      apply loop_ends; auto. now rewrite <- E, (total_load g (S k)).
    - apply (same_loop s t); auto.
  Qed.

  Theorem succeeds_if_loops_end : algorithm_succeeds g n alpha.
  Proof.
    split.
    - apply (runs_end 0 (load [])); auto using profile_empty.
      constructor; intros s t Hmove%source_occupied. inversion Hmove.
    - intros x Hrun. destruct (run_keeps_profile _ _ Hrun 0) as (k & Hk & Hx); auto using profile_empty with arith.
      destruct (can_go_on x) as [|[Hn Hequilibrium]]; [now left|right].
      rewrite (proj1 Hx) in Hn. now replace n with k by lia.
  Qed.
End Runs.
