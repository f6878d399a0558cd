(* Why the while-loop of Algorithm 1 ends. Let L be the top load before the newcomer arrives. The loop is always in one
   of four phases, and never returns to a phase that it has left:

   - peak: she has raised the top to L + 1. Players below move up, and leave holes.
   - unwinding: the peak has gone into a hole, and players from the top follow.
   - levelling: she has stayed below the top, and only a sole top can step down, by two levels.
   - climbing: the top is shared and happy, and players below move up.

   The peak may lead to unwinding, and all three to climbing, so the proof takes them from last to first. *)
From Coq Require Import Arith Reals Lia Lra.
From Equicert Require Import Statements Loads Algorithm AlgorithmSteps.

(* A player leaves [vacated] for [risen], and the peak takes her place. Then she must not gain by making a new peak. *)
Definition forbids_cycle (g : game) (alpha : R) := forall peak vacated risen : R,
  (budget g <= peak -> alpha * risen <= vacated -> alpha * vacated <= peak -> risen + budget g / 2 <= alpha * peak)%R.

Lemma total_two m f r u : r < u < m -> f r + f u <= total m f.
Proof.
  assert (Hone : forall k, r < k -> f r <= total k f) by (induction 1; simpl; lia).
  intros [Hr%Hone Hu]; induction Hu; simpl; lia.
Qed.

Section Phases.
  Context {g : game} {alpha : R} {sorted : sorted_game g alpha}.
  Local Notation m := (resources g).
  Local Notation c := (congestion g).
  Local Notation tied l := (count m l (top m l)).

  (* The least that it costs to make a new peak above the level L. *)
  Definition peak_price (L : nat) := (c 0 (S L) + budget g)%R.

  Lemma peak_price_le L u k : u < m -> L <= k -> (peak_price L <= c u (S k) + budget g)%R.
  Proof. intros; apply Rplus_le_compat_r, costs_sorted; lia. Qed.

  Lemma budget_le_peak_price L : (0 < budget g <= peak_price L)%R.
  Proof.
    pose proof budget_positive; pose proof (congestion_nonnegative 0 (S L) some_resource). unfold peak_price; lra.
  Qed.

  (** * Below the top, players move only upward *)

  (* Whoever pays v wants neither a new peak nor a place far below the top. *)
  Definition content (l : nat -> nat) (v : R) := (v <= alpha * peak_price (top m l))%R /\
    forall u, u < m -> l u + 3 <= top m l -> (v <= alpha * c u (S (l u)))%R.

  Lemma happy_is_content l r : decreasing g l -> r < m -> l r < top m l -> happy g alpha l r -> content l (c r (l r)).
  Proof.
    intros Hl Hr Hbelow Hhappy. pose proof (first_on_top l Hl) as Hfirst. split.
    - specialize (Hhappy 0 some_resource).
      assert (Hother : r <> 0) by (intros ->; lia). pose proof some_resource.
      now rewrite cost_below, deviation_top, Hfirst in Hhappy by assumption.
    - intros u Hu Hlow. destruct (Nat.eq_dec r u) as [<-|Hru].
      + apply no_gain; [now apply congestion_nonnegative|apply costs_sorted; lia].
      + specialize (Hhappy u Hu). now rewrite cost_below, deviation_low in Hhappy by lia.
  Qed.

  (* All four phases share this invariant. *)
  Definition calm (l : nat -> nat) :=
    decreasing g l /\ forall r, r < m -> 0 < l r < top m l -> content l (c r (l r)).

  (* A player below the top can only join it, or the level under it. *)
  Lemma calm_moves_up {l s t} : calm l -> next_move g alpha l s t -> l s < top m l ->
    l s <= l t /\ l t < top m l <= l t + 2.
  Proof.
    intros [Hl Hcalm] Hmove Hbelow. destruct (move_basics Hl Hmove) as (Hs & Ht & Hst & ?).
    destruct (Hcalm s) as [Hpeak Hfar]; [lia..|]. pose proof (mover_not_content Hmove) as Hgain.
    rewrite cost_below in Hgain by assumption.
    assert (l t <> top m l).
    { intros E. apply Hgain, (dearer_still _ _ _ Hpeak).
      rewrite deviation_top by assumption. apply peak_price_le; lia. }
    assert (~ l t + 3 <= top m l); [|lia].
    intros Hlow. apply Hgain. rewrite deviation_low by lia. auto.
  Qed.

  (* Everyone below the top pays at most what the mover did, and the mover was content. *)
  Lemma calm_stays {l s t} : calm l -> next_move g alpha l s t -> l s < top m l ->
    calm (move l s t) /\ top m (move l s t) = top m l /\ tied (move l s t) = tied l + one_if (S (l t)) (top m l).
  Proof.
    intros Hcalm Hmove Hbelow. pose proof (calm_moves_up Hcalm Hmove Hbelow). destruct Hcalm as [Hl Hcalm].
    destruct (move_basics Hl Hmove) as (Hs & Ht & Hst & ?).
    destruct (top_stays m l s t) as [Htop Hcount]; [lia..|]. destruct (Hcalm s) as [Hpeak Hfar]; [lia..|].
    unfold calm, content; rewrite Htop. split; [|revert Hcount; unfold one_if; split_eqb; lia].
    split; [now apply move_decreasing|]. intros r Hr Hload.
    assert (Hcheaper : (c r (move l s t r) <= c s (l s))%R).
    { rewrite <- (cost_below g l s) by assumption. apply mover_is_dearest; auto; by_role l s t r; lia. }
    split; [lra|]. intros u Hu Hlow. apply (Rle_trans _ _ _ Hcheaper). by_role l s t u; [|lia|auto].
    apply no_gain; [now apply congestion_nonnegative|apply costs_sorted; lia].
  Qed.

  (* The rank of the peak and of climbing: it falls with each move up to one of the two highest levels. *)
  Definition room (l : nat -> nat) := total m (fun r => min 3 (2 * (top m l - l r))).

  Lemma room_falls {l s t} : calm l -> next_move g alpha l s t -> l s < top m l -> room (move l s t) < room l.
  Proof.
    intros Hcalm Hmove Hbelow. pose proof (calm_moves_up Hcalm Hmove Hbelow).
    destruct (move_basics (proj1 Hcalm) Hmove) as (Hs & Ht & Hst & ?).
    unfold room. destruct (calm_stays Hcalm Hmove Hbelow) as (_ & -> & _).
    pose proof (total_move m (fun k => min 3 (2 * (top m l - k))) l s t Hs Ht Hst) as Htotal. cbv beta in Htotal. lia.
  Qed.

  (** * Climbing *)

  Definition climbing (l : nat -> nat) :=
    calm l /\ 2 <= tied l /\ forall r, r < m -> l r = top m l -> happy g alpha l r.

  (* The usual way into climbing: whoever joins the top makes everyone there happy. *)
  Lemma top_joined {l s t} : calm l -> next_move g alpha l s t -> l s < top m l -> S (l t) = top m l ->
    climbing (move l s t).
  Proof.
    intros Hcalm Hmove Hbelow Hnear. destruct (calm_stays Hcalm Hmove Hbelow) as (Hcalm' & Htop & Htied).
    destruct (move_basics (proj1 Hcalm) Hmove) as (_ & _ & Hst & _). split; [assumption|split].
    - pose proof (count_top m l some_resource). revert Htied; unfold one_if; split_eqb; lia.
    - intros r Hr E. apply (new_level_is_happy (proj1 Hcalm) Hmove r Hr). rewrite move_target; lia.
  Qed.

  (* The place that the mover leaves is dearer than the one she takes, which the top did not want. *)
  Lemma climbing_stays {l s t} : climbing l -> next_move g alpha l s t -> l s < top m l -> climbing (move l s t).
  Proof.
    intros (Hcalm & Hshared & Hhappy) Hmove Hbelow. pose proof (calm_moves_up Hcalm Hmove Hbelow).
    destruct (Nat.eq_dec (S (l t)) (top m l)) as [|Hlow]; [now apply top_joined|].
    destruct (calm_stays Hcalm Hmove Hbelow) as (Hcalm' & Htop & Htied).
    destruct (move_basics (proj1 Hcalm) Hmove) as (Hs & Ht & Hst & ?).
    assert (Hsame : tied (move l s t) = tied l) by (revert Htied; unfold one_if; split_eqb; lia). clear Htied.
    split; [assumption|split; [lia|]]. intros r Hr Hload u Hu.
    assert (Hold : l r = top m l) by (by_role l s t r; lia). specialize (Hhappy r Hr Hold).
    destruct (Nat.eq_dec r u) as [<-|Hru]; [apply later_does_not_pay; lia|].
    destruct (Nat.eq_dec (move l s t r) (S (move l s t u))); [now apply one_below_does_not_pay; try apply Hcalm'|].
    replace (cost g (move l s t) r) with (cost g l r) by (rewrite !cost_top by assumption; congruence).
    destruct (Nat.eq_dec u s) as [->|Hus].
    - apply (dearer_still _ _ _ (Hhappy t Ht)). rewrite deviation_low by (assumption || by_role l s t r; lia).
      apply Rle_trans with (2 := deviation_floor _ _ _ Hru), (Rle_trans _ _ _ (target_cheaper (proj1 Hcalm) Hmove)).
      rewrite cost_below, move_source by assumption. apply costs_sorted; lia.
    - apply (dearer_still _ _ _ (Hhappy u Hu)). pose proof (top_bound m l u Hu).
      assert (Eu : move l s t u = l u) by (by_role l s t u; lia).
      destruct (Nat.eq_dec (l u) (top m l));
        [rewrite !deviation_top, Eu by lia|rewrite !deviation_low, Eu by lia]; lra.
  Qed.

  (* Only players below the top move, until there is no room. *)
  Lemma climbing_settles l : climbing l -> settles g alpha l.
  Proof.
    induction l as [l IH] using (well_founded_induction (well_founded_ltof _ room)).
    intros Hphase; constructor; intros s t Hmove. pose proof Hphase as (Hcalm & _ & Hhappy).
    destruct (move_basics (proj1 Hcalm) Hmove) as (Hs & Ht & ?).
    assert (l s <> top m l) by (intros E; now apply (mover_not_content Hmove), Hhappy).
    apply IH; [apply room_falls|apply climbing_stays]; auto; lia.
  Qed.

  (** * Levelling *)

  (* A sole top that steps down two levels paid what a new peak now costs, and nobody below paid more. *)
  Lemma top_levelled {l s t} : calm l -> next_move g alpha l s t -> l s = top m l -> tied l = 1 -> l t + 2 = top m l ->
    climbing (move l s t).
  Proof.
    intros [Hl Hcalm] Hmove Hpeak Halone Hlow. destruct (move_basics Hl Hmove) as (Hs & Ht & Hst & _).
    destruct (top_falls m l s t) as [Htop Hcount]; [lia..|].
    assert (s = 0) by (pose proof (top_alone m l s 0); pose proof (first_on_top l Hl); lia).
    split; [split; [now apply move_decreasing|]|split]; unfold content; rewrite Htop.
    - intros r Hr Hload. assert (Hsame : move l s t r = l r) by (by_role l s t r; lia). split.
      + apply no_gain; [pose proof (budget_le_peak_price (pred (top m l))); lra|].
        eapply Rle_trans; [apply (mover_is_dearest Hl Hmove); lia|].
        rewrite cost_top, Halone, share_1 by assumption. apply Rplus_le_compat_r, costs_sorted; lia.
      + intros u Hu Hfar. rewrite Hsame. by_role l s t u; [lia..|]. apply Hcalm; lia.
    - revert Hcount; unfold one_if; split_eqb; lia.
    - intros r Hr E. apply (new_level_is_happy Hl Hmove r Hr). rewrite move_target; lia.
  Qed.

  (** * Unwinding *)

  (* A hole is a free place below the level L that costs less than the peak. There are at most k of them if k more
     players could fill them all. *)
  Definition few_holes (L : nat) (l : nat -> nat) (k : nat) := exists more, total m more <= k /\
    forall u, u < m -> l u + more u + 2 <= L -> (peak_price L <= c u (S (l u + more u)))%R.

  (* A move leaves at most one new hole, and a move from the level L or above into a hole uses one up. *)
  Lemma hole_left L l k s t : s < m -> s <> t -> few_holes L l k -> few_holes L (move l s t) (S k).
  Proof.
    intros Hs Hst (more & Hk & Hfull). exists (join more s); split.
    - pose proof (total_update m more (join more s) s Hs) as Htotal. rewrite join_target in Htotal.
      lapply Htotal; [lia|]. intros r Hr; destruct (join_cases more s r); lia.
    - intros u Hu Hlow. assert (l u + more u <= move l s t u + join more s u)
        by (destruct (join_cases more s u) as [[? ?]|], (move_cases l s t u Hst) as [[? ?]|[[? ?]|]]; subst; lia).
      apply Rle_trans with (1 := Hfull u Hu ltac:(lia)), costs_sorted; lia.
  Qed.

  Lemma hole_filled L l k s t : t < m -> L <= l s -> l t + 2 <= L -> (c t (S (l t)) < peak_price L)%R ->
    few_holes L l k -> 0 < k /\ few_holes L (move l s t) (pred k).
  Proof.
    intros Ht Hhigh Hlow Hcheap (more & Hk & Hfull). assert (Hst : s <> t) by (intros ->; lia).
    assert (more t <> 0).
    { intros E. specialize (Hfull t Ht). rewrite E, Nat.add_0_r in Hfull. specialize (Hfull Hlow); lra. }
    assert (total m (leave more t) + more t = total m more + pred (more t)).
    { rewrite (total_update m more (leave more t) t Ht); intros; unfold leave; split_eqb; lia. }
    split; [lia|]. exists (leave more t); split; [lia|]. intros u Hu Hlow'.
    assert (Esum : move l s t u + leave more t u = l u + more u)
      by (revert Hlow'; by_role l s t u; unfold leave; split_eqb; lia).
    rewrite Esum in *; auto.
  Qed.

  (* No player's congestion exceeds v, and no place two levels below L is cheaper than v. *)
  Definition divides (L : nat) (l : nat -> nat) (v : R) :=
    (forall r, r < m -> 0 < l r -> (c r (l r) <= v)%R) /\ forall u, u < m -> l u + 2 <= L -> (v <= c u (S (l u)))%R.

  Record unwinding (L : nat) (l : nat -> nat) : Prop := {
    unwinding_decreasing : decreasing g l;
    unwinding_top : top m l = L;
    no_way_back : forall r, r < m -> l r = L -> (c r L + budget g / 2 <= alpha * peak_price L)%R;
    holes_are_dearest : exists v, (v <= peak_price L)%R /\ divides L l v;
    top_outnumbers_holes : exists k, few_holes L l k /\ k + 2 <= count m l L }.

  (* The mover takes the cheapest hole, so its price is the new dividing line. *)
  Lemma cheapest_hole_divides {L l s t} : decreasing g l -> next_move g alpha l s t -> L <= l s -> l t + 2 <= L ->
    (forall u, u < m -> s <> u -> l u + 2 <= L -> deviation g l s u = c u (S (l u))) ->
    (forall r, r < m -> r <> t -> 0 < move l s t r -> (c r (move l s t r) <= c t (S (l t)))%R) ->
    divides L (move l s t) (c t (S (l t))).
  Proof.
    intros Hl Hmove Hhigh Hlow Hprice Hdear. destruct (move_basics Hl Hmove) as (Hs & Ht & Hst & _). split.
    - intros r Hr. destruct (Nat.eq_dec r t) as [->|]; [rewrite move_target by assumption; lra|auto].
    - intros u Hu Hlow'. by_role l s t u; [lia|apply costs_sorted; lia|].
      rewrite <- !Hprice by auto. apply (first_cheapest_le _ _ _ _ (mover_responds _ _ _ _ _ Hmove) Hu).
  Qed.

  Lemma unwinding_calm {L l} : unwinding L l -> calm l.
  Proof.
    intros [Hl <- _ (v & Hv & Habove & Hbelow) _]. split; [assumption|]. intros r Hr [Hoccupied _].
    specialize (Habove r Hr Hoccupied). pose proof (congestion_nonnegative r (l r) Hr).
    split; [|intros u Hu Hlow; specialize (Hbelow u Hu ltac:(lia))]; apply no_gain; lra.
  Qed.

  (* A player on the top can gain only in a hole, and two top resources outlast the holes. *)
  Lemma unwinding_stays {L l s t} : unwinding L l -> next_move g alpha l s t -> l s = L ->
    unwinding L (move l s t) /\ count m (move l s t) L < count m l L.
  Proof.
    intros [Hl <- Hback (v & _ & Habove & Hbelow) (k & Hfew & Hk)] Hmove Hhigh.
    destruct (move_basics Hl Hmove) as (Hs & Ht & Hst & ?).
    assert (Hcost : (cost g l s <= alpha * peak_price (top m l))%R).
    { pose proof (share_le g 2 (tied l) budget_positive ltac:(lia)) as Hshare. rewrite share_2 in Hshare.
      specialize (Hback s Hs Hhigh). rewrite cost_top, Hhigh by assumption. lra. }
    assert (l t <> top m l).
    { intros E. apply (mover_not_content Hmove), (dearer_still _ _ _ Hcost).
      rewrite deviation_top by assumption. apply peak_price_le; lia. }
    assert (Hcheap : (c t (S (l t)) < peak_price (top m l))%R)
      by (pose proof (congestion_gain Hl Hmove); pose proof alpha_at_least_one; nra).
    destruct (hole_filled (top m l) l k s t) as [Hsome Hfew']; [assumption || lia..|].
    destruct (top_stays m l s t) as [Htop Hcount]; [lia..|].
    assert (S (count m (move l s t) (top m l)) = tied l) by (revert Hcount; unfold one_if; split_eqb; lia).
    split; [split|lia]; [now apply move_decreasing|assumption|..].
    - intros r Hr Hload. apply Hback; by_role l s t r; lia.
    - exists (c t (S (l t))); split; [lra|]. apply cheapest_hole_divides; try assumption || lia.
      + intros; apply deviation_low; lia.
      + intros r Hr Hrt Hoccupied. assert (move l s t r <= l r) by (by_role l s t r; lia).
        apply Rle_trans with v; [|apply Hbelow; lia].
        apply Rle_trans with (c r (l r)); [apply costs_sorted|apply Habove]; lia.
    - exists (pred k); split; [assumption|lia].
  Qed.

  (* The top shrinks until a player from below joins it. *)
  Lemma unwinding_settles L l : unwinding L l -> settles g alpha l.
  Proof.
    induction l as [l IH] using (well_founded_induction (well_founded_ltof _ (fun l => count m l L))).
    intros Hphase; constructor; intros s t Hmove. destruct (Nat.eq_dec (l s) L) as [Hhigh|Hne].
    - apply IH; now apply unwinding_stays.
    - pose proof (unwinding_calm Hphase) as Hcalm. destruct Hphase as [Hl <- _ (v & _ & Habove & Hbelow) _].
      destruct (move_basics Hl Hmove) as (Hs & Ht & Hst & ?). pose proof (calm_moves_up Hcalm Hmove).
      assert (~ l t + 2 <= top m l); [|apply climbing_settles, top_joined; auto; lia].
      intros Hlow. apply (mover_not_content Hmove). rewrite cost_below, deviation_low by lia.
      apply no_gain; [now apply congestion_nonnegative|]. apply Rle_trans with v; [apply Habove|apply Hbelow]; lia.
  Qed.

  (** * The peak *)

  Variable n : nat.
  Hypothesis no_cycle_fits : 5 <= n -> 3 <= m -> forbids_cycle g alpha.

  (* The price v of a hole is high: the dearest player below the peak left it, for a gain on the level L. *)
  Definition dear (L : nat) (l : nat -> nat) (v : R) := forall r, r < m -> 0 < l r ->
    (l r = L -> (alpha * c r L <= v)%R) /\ (l r < L -> (c r (l r) <= v)%R).

  Record peak (L : nat) (l : nat -> nat) : Prop := {
    peak_calm : calm l;
    peak_players : total m l <= n;
    peak_top : top m l = S L;
    peak_alone : tied l = 1;
    holes_are_dear : forall u, u < m -> l u + 2 <= L -> (c u (S (l u)) < peak_price L)%R -> dear L l (c u (S (l u)));
    holes_are_few : few_holes L l (count m l L) }.

  (* A move up to the level L adds a resource there for the hole that it may leave. *)
  Lemma peak_stays {L l s t} : peak L l -> next_move g alpha l s t -> l s <= l t -> S (l t) = L -> peak L (move l s t).
  Proof.
    intros [Hcalm Hplayers Hpeak Halone Hdear Hfew] Hmove Hup Hlevel. pose proof (proj1 Hcalm) as Hl.
    destruct (move_basics Hl Hmove) as (Hs & Ht & Hst & ?).
    destruct (calm_stays Hcalm Hmove) as (Hcalm' & Htop & Htied); [lia|]. split; [assumption| |lia|..].
    - pose proof (total_move m (fun k => k) l s t Hs Ht Hst : total m (move l s t) + _ + _ = total m l + _ + _); lia.
    - revert Htied; unfold one_if; split_eqb; lia.
    - intros u Hu Hlow Hcheap.
      assert (Hmover : (cost g l s <= c u (S (move l s t u)))%R).
      { rewrite cost_below by lia. by_role l s t u; [apply costs_sorted; lia|lia|]. apply (Hdear u); auto; lia. }
      intros r Hr Hoccupied; split; intros Hload; apply Rle_trans with (2 := Hmover).
      + apply Rlt_le, Rle_lt_trans with (2 := congestion_gain Hl Hmove), (dearer_still _ _ _ (Rle_refl _)).
        pose proof (fuller_first l r t Hl Hr). apply costs_sorted; by_role l s t r; lia.
      + apply mover_is_dearest; auto; by_role l s t r; lia.
    - replace (count m (move l s t) L) with (S (count m l L)); [now apply hole_left|].
      generalize (count_move m l s t L Hs Ht Hst); unfold one_if; split_eqb; lia.
  Qed.

  (* The one step that needs a bound on alpha. It takes three resources: the peak, with three players or more, another
     one a level below it, and the hole. *)
  Lemma peak_unwinds {L l s t} : peak L l -> next_move g alpha l s t -> l s = S L -> l t + 2 <= L ->
    unwinding L (move l s t).
  Proof.
    intros [[Hl _] Hplayers Hpeak Halone Hdear Hfew] Hmove Hhigh Hlow.
    destruct (move_basics Hl Hmove) as (Hs & Ht & Hst & _).
    assert (Hothers : forall r, r < m -> r <> s -> l r <= L) by (intros r; pose proof (top_alone m l s r); lia).
    assert (s = 0) as -> by (specialize (Hothers 0); pose proof (first_on_top l Hl); lia).
    pose proof (congestion_gain Hl Hmove) as Hgain. rewrite cost_top, Halone, share_1, Hhigh in Hgain by lia.
    fold (peak_price L) in Hgain. pose proof (budget_le_peak_price L) as HB.
    assert (Hcheap : (c t (S (l t)) < peak_price L)%R)
      by (apply Rle_lt_trans with (2 := Hgain), no_gain; [now apply congestion_nonnegative|lra]).
    specialize (Hdear t Ht Hlow Hcheap).
    destruct (hole_filled L l (count m l L) 0 t) as [Hsome Hfew']; [assumption || lia..|].
    destruct (proj1 (count_positive m l L) Hsome) as (next & Hnext & Hlevel).
    assert (Hrisen : forall r, r < m -> move l 0 t r = L -> (alpha * c r L <= c t (S (l t)))%R).
    { intros r Hr Hload. by_role l 0 t r; [|lia|apply Hdear; lia].
      apply Rle_trans with (alpha * c next L)%R;
        [apply (dearer_still _ _ _ (Rle_refl _)), costs_sorted|apply Hdear]; lia. }
    destruct (top_falls m l 0 t) as [Htop Hcount]; [lia..|]. rewrite Hpeak in Htop, Hcount; simpl in Htop, Hcount.
    split; [now apply move_decreasing|assumption|..].
    - intros r Hr Hload. pose proof (fuller_first l 0 next Hl); pose proof (fuller_first l next t Hl).
      pose proof (total_two m l 0 next). apply no_cycle_fits with (vacated := c t (S (l t))); auto; lia || lra.
    - exists (c t (S (l t))); split; [lra|]. apply cheapest_hole_divides; try assumption || lia.
      + intros; apply deviation_low; lia.
      + intros r Hr Hrt Hoccupied. destruct (Nat.eq_dec (move l 0 t r) L) as [Hload|Hload].
        * rewrite Hload. apply Rle_trans with (2 := Hrisen r Hr Hload), no_gain; [now apply congestion_nonnegative|lra].
        * specialize (Hothers r Hr). by_role l 0 t r; [lia..|apply Hdear; lia].
    - exists (pred (count m l L)); split; [assumption|lia].
  Qed.

  (* The four moves that are possible under a peak. *)
  Lemma peak_settles L l : peak L l -> settles g alpha l.
  Proof.
    induction l as [l IH] using (well_founded_induction (well_founded_ltof _ room)).
    intros Hphase; constructor; intros s t Hmove. pose proof Hphase as [Hcalm _ Hpeak Halone _ _].
    destruct (move_basics (proj1 Hcalm) Hmove) as (Hs & Ht & Hst & ?).
    pose proof (calm_moves_up Hcalm Hmove). pose proof (top_alone m l s t Halone).
    assert (l s <= l t /\ (S (l t) = L \/ l t = L) \/ l s = S L /\ (S (l t) = L \/ l t + 2 <= L))
      as [[? [|]]|[? [|]]] by lia.
    - apply IH; [apply room_falls|apply peak_stays]; auto; lia.
    - apply climbing_settles, top_joined; auto; lia.
    - apply climbing_settles, top_levelled; auto; lia.
    - now apply (unwinding_settles L), peak_unwinds.
  Qed.

  (** * The phase in which the loop starts *)

  Section Arrival.
    Variables (l : nat -> nat) (t : nat).
    Hypotheses (Hl : decreasing g l) (Hstable : stable g alpha l) (Hbest : best_arrival g l t).
    Let Ht : t < m := proj1 Hbest.

    (* An arrival makes neither a new peak nor a low place any cheaper. *)
    Lemma arrival_calm : calm (join l t).
    Proof.
      pose proof (arrival_decreasing l t Hl Hbest) as Hl'. split; [assumption|]. intros r Hr Hload.
      destruct (join_cases l t r) as [[-> E]|[Hrt E]].
      { apply happy_is_content; try tauto. now apply level_is_happy. }
      pose proof (fuller_first _ 0 r Hl' some_resource) as Hnot_first. rewrite (first_on_top _ Hl') in Hnot_first.
      pose proof (first_on_top l Hl). pose proof (top_bound m l t Ht). pose proof (top_bound m l r Hr).
      unfold content; rewrite top_join, E in * by assumption.
      assert (Hhappy : forall u, u < m -> (c r (l r) <= alpha * deviation g l r u)%R)
        by (intros; apply (Rle_trans _ _ _ (cost_floor l r)), Hstable; lia).
      split.
      - apply (dearer_still _ _ _ (Hhappy 0 some_resource)). rewrite deviation_top by lia.
        apply Rplus_le_compat_r, costs_sorted; lia.
      - intros u Hu Hlow. assert (l u <= join l t u) by (destruct (join_cases l t u) as [[-> ?]|]; lia).
        destruct (Nat.eq_dec r u) as [<-|Hru].
        { apply no_gain; [now apply congestion_nonnegative|apply costs_sorted; lia]. }
        apply (dearer_still _ _ _ (Hhappy u Hu)). pose proof (count_two m l (top m l) r t).
        rewrite deviation_low by lia. apply costs_sorted; lia.
    Qed.

    (* The newcomer chose the peak, so there is no hole yet. *)
    Lemma arrival_on_top : l t = top m l -> total m (join l t) <= n -> peak (top m l) (join l t).
    Proof.
      intros Hhigh Hplayers. assert (Htop : top m (join l t) = S (top m l)) by (rewrite top_join; lia).
      assert (Hnone : forall u, u < m -> join l t u + 2 <= top m l -> (peak_price (top m l) <= c u (S (join l t u)))%R).
      { intros u Hu Hlow. destruct (join_cases l t u) as [|[_ E]]; [lia|]. rewrite E in *.
        pose proof (first_cheapest_le _ _ _ _ Hbest Hu) as Hchosen.
        rewrite (arrival_top g l t), arrival_low in Hchosen by assumption.
        apply Rle_trans with (2 := Hchosen), peak_price_le; lia. }
      split; auto using arrival_calm.
      - generalize (count_join m l t (S (top m l)) Ht). rewrite Htop, (count_above m l) by lia.
        unfold one_if; split_eqb; lia.
      - intros u Hu Hlow Hcheap. specialize (Hnone u Hu Hlow); lra.
      - exists (fun _ => 0); split; [|intros u; rewrite Nat.add_0_r; apply Hnone].
        enough (forall k, total k (fun _ => 0) = 0) as -> by lia. induction k; simpl; lia.
    Qed.

    (* The newcomer shares the top, so everyone there is as happy as she is. *)
    Lemma arrival_near_top : S (l t) = top m l -> climbing (join l t).
    Proof.
      intros Hnear. split; [apply arrival_calm|]. rewrite top_join, Nat.max_l by lia. split.
      - generalize (count_join m l t (top m l) Ht) (count_top m l some_resource). unfold one_if; split_eqb; lia.
      - intros r Hr E. apply level_is_happy; auto; lia.
    Qed.

    (* Levelling. The only price that such an arrival can lower is that of a sole top for stepping down two levels. *)
    Lemma arrival_below_top s u : l t + 2 <= top m l -> next_move g alpha (join l t) s u ->
      join l t s = top m (join l t) /\ tied (join l t) = 1 /\ join l t u + 2 = top m (join l t).
    Proof.
      intros Hlow Hmove. destruct (move_basics (proj1 arrival_calm) Hmove) as (Hs & Hu & Hsu & Hloads).
      assert (Htop : top m (join l t) = top m l) by (rewrite top_join; lia).
      assert (Htied : tied (join l t) = tied l)
        by (rewrite Htop; generalize (count_join m l t (top m l) Ht); unfold one_if; split_eqb; lia).
      pose proof (count_top m l some_resource). apply Decidable.not_not; [unfold Decidable.decidable; lia|].
      intros Hother; apply (mover_not_content Hmove).
      destruct (join_cases l t s) as [[-> E]|[_ Es]]; [now apply level_is_happy|].
      replace (cost g (join l t) s) with (cost g l s) by (unfold cost, attack; now rewrite Htied, Htop, Es).
      apply (dearer_still _ _ _ (Hstable s u Hs Hu ltac:(lia))). destruct (join_cases l t u) as [[-> Eu]|[_ Eu]].
      - apply Rle_trans with (2 := deviation_floor _ _ _ Hsu). rewrite deviation_low by lia. apply costs_sorted; lia.
      - assert (l u = top m l \/ S (l u) = top m l \/ l u + 2 <= top m l) as [|[|]] by lia;
          [rewrite !deviation_top by lia|rewrite !deviation_near, Htied, Htop, Es by lia|rewrite !deviation_low by lia];
          rewrite Eu; lra.
    Qed.

    (* Every arrival starts a phase, so its loop ends. *)
    Lemma loop_ends : total m (join l t) <= n -> settles g alpha (join l t).
    Proof.
      intros Hplayers. pose proof (top_bound m l t Ht).
      assert (l t = top m l \/ S (l t) = top m l \/ l t + 2 <= top m l) as [|[|Hlow]] by lia.
      - now apply (peak_settles (top m l)), arrival_on_top.
      - now apply climbing_settles, arrival_near_top.
      - constructor; intros s u Hmove. destruct (arrival_below_top s u Hlow Hmove) as (? & ? & ?).
        apply climbing_settles, top_levelled; auto using arrival_calm.
    Qed.
  End Arrival.

  (* Between arrivals, all that has to be remembered is that loads decrease. *)
  Theorem succeeds_without_cycle : algorithm_succeeds g n alpha.
  Proof.
    apply succeeds_if_loops_end with (invariant := decreasing g).
    - apply some_resource.
    - pose proof alpha_at_least_one; lra.
    - now intros r u _.
    - apply arrival_decreasing.
    - intros l s t; apply move_decreasing.
    - apply loop_ends.
  Qed.
End Phases.
