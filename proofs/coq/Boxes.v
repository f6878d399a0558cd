(* Why the checker's tests suffice, for a game in integers and a mover's price in closed form. *)
From Coq Require Import ZArith QArith Qround List Bool Lia Lqa.
From Equicert Require Import Checker.
Import ListNotations.
Local Open Scope Z_scope.

(** * Sums, extremes and bisection *)

Lemma sum_le m f f' : (forall r, (r < m)%nat -> f r <= f' r) -> sum m f <= sum m f'.
Proof. induction m as [|m IH]; simpl; intros H; [lia|]. apply Z.add_le_mono; auto. Qed.

Lemma sum_term m f : (forall r, 0 <= f r) -> 0 <= sum m f /\ forall r, (r < m)%nat -> f r <= sum m f.
Proof.
  intros H. induction m as [|m [Hsum IH]]; simpl; [split; intros; lia|]. specialize (H m). split; [lia|].
  intros r Hr. specialize (IH r). destruct (Nat.eq_dec r m) as [->|]; lia.
Qed.

Lemma greatest_nonnegative m f : 0 <= greatest m f.
Proof. induction m; simpl; lia. Qed.

Lemma greatest_bound m f r : (r < m)%nat -> f r <= greatest m f.
Proof. induction m; simpl; [lia|]. destruct (Nat.eq_dec r m) as [->|]; lia. Qed.

Lemma greatest_cases m f : greatest m f = 0 \/ exists r, (r < m)%nat /\ greatest m f = f r.
Proof.
  induction m as [|m IH]; simpl; [auto|].
  destruct (Z.max_spec (greatest m f) (f m)) as [[_ ->]|[_ ->]]; [right; eauto|].
  destruct IH as [|(r & ? & ?)]; [now left|right; exists r; auto].
Qed.

Lemma greatest_le m f v : 0 <= v -> (forall r, (r < m)%nat -> f r <= v) -> greatest m f <= v.
Proof. intros Hv H. destruct (greatest_cases m f) as [->|(r & Hr & ->)]; auto. Qed.

Lemma smallest_spec last f :
  (exists r, (r <= last)%nat /\ smallest last f = f r) /\ forall r, (r <= last)%nat -> (smallest last f <= f r)%Q.
Proof.
  induction last as [|k [(t & Ht & Hreached) Hleast]]; simpl.
  - split; [eauto|]. intros r ->%Nat.le_0_r. lra.
  - destruct (Qle_bool _ _) eqn:Htest;
      [apply Qle_bool_iff in Htest|rewrite <- not_true_iff_false, Qle_bool_iff in Htest].
    all: split; [eauto|]; intros r [Hr%Hleast| ->]%Nat.le_succ_r; lra.
Qed.

(* However few steps it takes, a bisection never passes over a number on the wrong side. *)
Lemma bisect_spec (f : Z -> Z) limit low high l : (forall u v, u <= v -> f u <= f v) -> low <= l <= high ->
  let range := bisect (fun l => f l <=? limit) low high in
  (f l <= limit -> l <= snd range) /\ (limit < f l -> fst range <= l).
Proof.
  intros Hf Hl. set (safe range := (f l <= limit -> l <= snd range) /\ (limit < f l -> fst range <= l)).
  assert (Hprobe : forall choose range, safe range -> safe (probe (fun l => f l <=? limit) choose range)).
  { intros choose [u v]. unfold safe, probe. destruct (v <? u); [easy|].
    pose proof (Hf l (choose u v)). pose proof (Hf (choose u v) l).
    destruct (Z.leb_spec (f (choose u v)) limit); cbn [fst snd]; lia. }
  apply (Pos.iter_invariant _ _ _ safe (Hprobe _)), Hprobe, Hprobe. split; simpl; lia.
Qed.

(** * Scores *)

Definition allowed (c : Z -> Z) (w : window) (l : Z) :=
  first w <= l <= final w /\ c l <= ceiling w /\ barrier w < c (l + 1).

Lemma best_load_spec c sigma w l : (forall u v, u <= v -> c u <= c v) -> allowed c w l ->
  exists best, best_load (exact_test c) sigma w = Some best /\ sigma * l <= sigma * best.
Proof.
  intros Hc (Hl & Hceiling & Hbar). unfold best_load, exact_test. destruct (Z.ltb_spec 0 sigma).
  - pose proof (proj1 (bisect_spec c (ceiling w) _ _ l Hc Hl) Hceiling) as Hbest. set (best := snd _) in *.
    pose proof (Hc (l + 1) (best + 1)). destruct (Z.ltb_spec best (first w)); [lia|].
    destruct (Z.leb_spec (c (best + 1)) (barrier w)); [lia|]. exists best; split; [easy|nia].
  - assert (Hnext : forall u v, u <= v -> c (u + 1) <= c (v + 1)) by (intros; apply Hc; lia).
    pose proof (proj2 (bisect_spec _ (barrier w) _ _ l Hnext Hl) Hbar) as Hbest. set (best := fst _) in *.
    pose proof (Hc best l Hbest). destruct (Z.ltb_spec (final w) best); [lia|].
    destruct (Z.leb_spec (c best) (ceiling w)); [|lia]. exists best; split; [easy|nia].
Qed.

Lemma score_bound c sigma penalty windows w l : (forall u v, u <= v -> c u <= c v) -> In w windows -> allowed c w l ->
  sigma * l + bonus w <= score (exact_test c) sigma penalty windows.
Proof.
  intros Hc Hw Hl. induction windows as [|other rest IH]; [easy|]. simpl. destruct Hw as [->|Hw%IH].
  - destruct (best_load_spec c sigma w l Hc Hl) as (best & -> & Hbest). lia.
  - destruct (best_load _ sigma other); lia.
Qed.

(** * Shares *)

Record well_formed (g : scaled) := {
  some_player : 0 < players g;
  some_funds : 0 < funds g;
  empty_is_free : forall r, cost_at g r 0 = 0;
  tests_exact : forall r, costs_at_most g r = exact_test (cost_at g r);
  cost_rises : forall r u v, u <= v -> cost_at g r u <= cost_at g r v }.

Section Game.
  Variables (g : scaled) (b : bound).
  Hypothesis Hg : well_formed g.
  Local Notation m := (size g).

  Lemma split_positive k : (0 < split_by g k)%Q.
  Proof. pose proof (some_funds g Hg). unfold Qlt; simpl; lia. Qed.

  Lemma split_falls j k : j <= k -> (split_by g k <= split_by g j)%Q.
  Proof. intros H. pose proof (some_funds g Hg). unfold Qle; simpl. apply Z.mul_le_mono_nonneg_l; lia. Qed.

  Lemma new_share_falls from_top p p' q q' k : p <= p' -> q <= q' ->
    (new_share g from_top p' q' k <= new_share g from_top p q k)%Q.
  Proof.
    intros Hp Hq. destruct k, from_top; simpl; try apply Qle_refl; try (apply split_falls; lia).
    destruct (Z.leb_spec p' 1), (Z.leb_spec p 1); try lia.
    - apply split_falls; lia.
    - apply Qlt_le_weak, split_positive.
    - apply Qle_refl.
  Qed.

  (* A mover from the top meets a larger share than others do, but by at most half of the share that she sheds. *)
  Lemma share_from_top p q k : 1 <= p -> 0 <= q ->
    (2 * new_share g true p q k <= 2 * new_share g false p q k + split_by g p)%Q.
  Proof.
    intros Hp Hq. pose proof (split_positive p). pose proof (some_funds g Hg). destruct k; simpl; try lra.
    - unfold Qle, split_by; cbn [Qnum Qden Qplus Qmult]. rewrite !Pos2Z.inj_mul, !Z2Pos.id by lia.
      assert (0 <= funds g * p * (p - 1)) by (repeat apply Z.mul_nonneg_nonneg; lia). lia.
    - destruct (Z.leb_spec p 1); [|lra]. replace p with 1 by lia. pose proof (split_falls 2 (q + 2) ltac:(lia)).
      enough (2 * split_by g 2 <= split_by g 1)%Q by lra.
      unfold Qle, split_by; cbn [Qnum Qden Qmult Z.to_pos Pos.mul]; lia.
  Qed.

  (** * One profile, as its loads *)

  Variable x : nat -> Z.
  Hypothesis Hfactor : (1 <= factor b)%Q.
  Local Notation M := (greatest m x).
  Local Notation p := (level g x M).
  Local Notation q := (level g x (M - 1)).

  (* [holds] compares what a player pays with the most that the bound allows, for every move. *)
  Definition every_move (holds : Q -> Q -> Prop) := forall s t, (s < m)%nat -> (t < m)%nat -> 0 < x s ->
    holds (paid g x M p s) (allowance b (price g x M p q (x s =? M) t)).
  Definition beats_bound := every_move (fun cost limit => 0 < cost -> cost < limit)%Q.

  Lemma allowance_rises u v : (u <= v -> allowance b u <= allowance b v)%Q.
  Proof. unfold allowance; nra. Qed.

  Lemma in_payments pair : In pair (payments g b x) <-> exists s, (s < m)%nat /\ 0 < x s /\
    pair = (paid g x M p s, allowance b (smallest (pred m) (price g x M p q (x s =? M)))).
  Proof.
    unfold payments. rewrite in_map_iff.
    split; intros (s & H); exists s; rewrite filter_In, in_seq, Z.ltb_lt in *; destruct (x s =? M);
      intuition (congruence || lia).
  Qed.

  Lemma keeps_bound_sound : keeps_bound g b x = true -> every_move Qle.
  Proof.
    intros H s t Hs Ht Hused. unfold keeps_bound in H. rewrite forallb_forall in H.
    specialize (H _ (proj2 (in_payments _) (ex_intro _ s (conj Hs (conj Hused eq_refl))))).
    apply Qle_bool_iff in H. eapply Qle_trans; [exact H|]. apply allowance_rises, smallest_spec. lia.
  Qed.

  Lemma meets_bound_sound : meets_bound g b x = true -> ~ beats_bound.
  Proof.
    intros (pair & (s & Hs & Hused & ->)%in_payments & [Hpositive H%Qle_bool_iff]%andb_prop)%existsb_exists Hbeats.
    rewrite negb_true_iff, <- not_true_iff_false, Qle_bool_iff in Hpositive.
    destruct (proj1 (smallest_spec (pred m) (price g x M p q (x s =? M)))) as (t & Ht & Hcheapest).
    rewrite Hcheapest in H. specialize (Hbeats s t Hs ltac:(lia) Hused). cbv beta in Hbeats. lra.
  Qed.

  (** * The five numbers of a profile *)

  Hypotheses (Hloads : forall r, 0 <= x r) (Hplayers : sum m x = players g).
  Local Notation X := (greatest m (fun r => cost_at g r (x r))).
  Local Notation Y := (greatest m (fun r => if x r =? M then cost_at g r (x r) else 0)).

  Definition point (a : axis) := match a with AxisM => M | AxisP => p | AxisQ => q | AxisX => X | AxisY => Y end.
  Definition inside (o : box) := forall a, lower o a <= point a <= upper o a.

  Lemma cost_at_nonnegative r : 0 <= cost_at g r (x r).
  Proof. rewrite <- (empty_is_free g Hg r). now apply cost_rises. Qed.

  Lemma top_positive : 0 < M.
  Proof.
    apply Z.nle_gt. intros HM. pose proof (some_player g Hg).
    assert (sum m x <= sum m (fun _ => 0)) by (apply sum_le; intros r Hr%(greatest_bound m x); lia).
    assert (forall k, sum k (fun _ => 0) = 0) as Hzero by (induction k; simpl; lia). rewrite Hzero in *. lia.
  Qed.

  Lemma top_taken : exists r, (r < m)%nat /\ x r = M.
  Proof. pose proof top_positive. destruct (greatest_cases m x) as [|(r & ? & ?)]; [lia|eauto]. Qed.

  Lemma levels_bounded : 1 <= p /\ 0 <= q /\ p + q <= Z.of_nat m.
  Proof.
    assert (Hindicator : forall v r, 0 <= indicator (x r =? v)) by (intros; now destruct (_ =? _)).
    unfold level. repeat split.
    - destruct top_taken as (r & Hr & Htop). eapply Z.le_trans, (sum_term _ _ (Hindicator M)), Hr.
      cbv beta. now rewrite Htop, Z.eqb_refl.
    - apply sum_term, Hindicator.
    - clear Hplayers. generalize M as v. intros v. generalize m as k. induction k as [|k IH]; cbn [sum]; [lia|].
      destruct (Z.eqb_spec (x k) v), (Z.eqb_spec (x k) (v - 1)); cbn [indicator]; lia.
  Qed.

  Lemma inside_root : inside (root g).
  Proof.
    pose proof top_positive. pose proof levels_bounded. pose proof (some_player g Hg).
    assert (Hmost : forall r, (r < m)%nat -> x r <= players g) by (rewrite <- Hplayers; now apply sum_term).
    assert (Hdearest : forall r, (r < m)%nat -> cost_at g r (x r) <= greatest m (fun r => cost_at g r (players g))).
    { intros r Hr. eapply Z.le_trans, greatest_bound, Hr. apply cost_rises; auto. }
    intros []; simpl; split; try lia; try apply greatest_nonnegative; apply greatest_le;
      auto using greatest_nonnegative.
    - lia.
    - intros r Hr. destruct (x r =? M); auto using greatest_nonnegative.
  Qed.

  (** * In a profile that beats the bound, every load is allowed *)

  Hypotheses (Hsmall : (factor b <= 2)%Q) (Hbeats : beats_bound).
  Local Notation next t := (cost_at g t (x t + 1)).

  Lemma dearest_stays t : (t < m)%nat -> 0 < X -> (inject_Z X < allowance b (price g x M p q false t))%Q.
  Proof.
    intros Ht HX. destruct (greatest_cases m (fun r => cost_at g r (x r))) as [|(s & Hs & Hcost)]; [lia|].
    rewrite Hcost in *. assert (Hused : 0 < x s).
    { pose proof (cost_rises g Hg s (x s) 0). rewrite (empty_is_free g Hg) in *. lia. }
    rewrite Zlt_Qlt in HX. change (inject_Z 0) with 0%Q in HX. pose proof (split_positive p).
    generalize (Hbeats s t Hs Ht Hused). unfold paid. destruct (x s =? M); [|lra].
    destruct levels_bounded as (Hp & Hq & _). pose proof (share_from_top p q (gap_of M (x t)) Hp Hq).
    unfold allowance, price. intros Hstays. specialize (Hstays ltac:(lra)). nra.
  Qed.

  Lemma dearest_on_top_stays t : (t < m)%nat -> (inject_Z Y + split_by g p < allowance b (price g x M p q true t))%Q.
  Proof.
    intros Ht. pose proof top_positive. pose proof (split_positive p).
    assert (exists s, (s < m)%nat /\ x s = M /\ Y <= cost_at g s (x s)) as (s & Hs & Htop & HY).
    { destruct top_taken as (r & Hr & Htop). pose proof (cost_at_nonnegative r).
      destruct (greatest_cases m (fun r => if x r =? M then cost_at g r (x r) else 0)) as [->|(s & Hs & ->)]; [eauto|].
      destruct (Z.eqb_spec (x s) M); eauto using Z.le_refl. }
    generalize (Hbeats s t Hs Ht ltac:(lia)). unfold paid. rewrite (proj2 (Z.eqb_eq _ _) Htop).
    pose proof (cost_at_nonnegative s) as Hcost. rewrite Zle_Qle in HY, Hcost. change (inject_Z 0) with 0%Q in Hcost.
    lra.
  Qed.

  Lemma above_bar cost share c : (cost < allowance b (inject_Z c + share))%Q -> bar_for b cost share < c.
  Proof.
    unfold allowance. intros H. rewrite Zlt_Qlt. eapply Qle_lt_trans; [apply Qfloor_le|].
    enough ((cost - margin b) / factor b < inject_Z c + share)%Q by lra. apply Qlt_shift_div_r; lra.
  Qed.

  Lemma next_above_bar o t : inside o -> (t < m)%nat -> bar g b o (gap_of M (x t)) < next t.
  Proof.
    intros Ho Ht. pose proof (Ho AxisP) as Hp. pose proof (Ho AxisQ) as Hq.
    destruct (Ho AxisX) as [HX _], (Ho AxisY) as [HY _]. cbn [point] in *.
    assert (Hprice : forall from_top, (allowance b (price g x M p q from_top t) <= allowance b
      (inject_Z (next t) + new_share g from_top (lower o AxisP) (lower o AxisQ) (gap_of M (x t))))%Q).
    { intros. apply allowance_rises, Qplus_le_r, new_share_falls; lia. }
    apply Z.max_lub_lt.
    - destruct (Z.leb_spec (lower o AxisX) 0).
      + pose proof (cost_at_nonnegative t). pose proof (cost_rises g Hg t (x t) (x t + 1)). lia.
      + apply above_bar. pose proof (dearest_stays t Ht ltac:(lia)). specialize (Hprice false).
        rewrite Zle_Qle in HX. lra.
    - apply above_bar. pose proof (dearest_on_top_stays t Ht). pose proof (split_falls _ _ (proj2 Hp)).
      specialize (Hprice true). rewrite Zle_Qle in HY. lra.
  Qed.

  Lemma load_allowed o lambda mu r : inside o -> (r < m)%nat ->
    allowed (cost_at g r) (window_of g b o lambda mu (gap_of M (x r))) (x r).
  Proof.
    intros Ho Hr. split; [|split; [|now apply next_above_bar]]; unfold gap_of.
    - pose proof (Ho AxisM) as HM. pose proof (greatest_bound m x r Hr). pose proof (Hloads r). cbn [point] in HM.
      destruct (Z.eqb_spec (x r) M), (Z.eqb_spec (x r) (M - 1)), (Z.eqb_spec (x r) (M - 2));
        cbn [window_of first final]; lia.
    - assert (HX : cost_at g r (x r) <= upper o AxisX).
      { eapply Z.le_trans, (Ho AxisX). apply (greatest_bound m (fun r => cost_at g r (x r)) r Hr). }
      destruct (x r =? M) eqn:Htop; [|now destruct (x r =? M - 1), (x r =? M - 2)].
      apply Z.min_glb; [assumption|]. eapply Z.le_trans, (Ho AxisY). eapply Z.le_trans, greatest_bound, Hr.
      cbv beta. now rewrite Htop.
  Qed.

  (** * So no leaf closes a box that holds it *)

  Lemma true_scores o sigma lambda mu v :
    sum m (fun r => sigma * x r + bonus (window_of g b o lambda mu (gap_of v (x r))))
    = sigma * sum m x + lambda * level g x v + mu * level g x (v - 1).
  Proof.
    unfold level. generalize m as k. induction k as [|k IH]; cbn [sum]; [lia|]. rewrite IH. unfold gap_of.
    destruct (Z.eqb_spec (x k) v), (Z.eqb_spec (x k) (v - 1)), (x k =? v - 2); cbn [indicator window_of bonus]; lia.
  Qed.

  Lemma least_over_bound o a weight : inside o -> least_over o a weight <= weight * point a.
  Proof.
    intros Ho. apply Z.min_le_iff. destruct (Ho a), (Z.le_ge_cases 0 weight);
      auto using Z.mul_le_mono_nonneg_l, Z.mul_le_mono_nonpos_l.
  Qed.

  Lemma closes_sound o sigma lambda mu : closes g b o sigma lambda mu = true -> ~ inside o.
  Proof.
    unfold closes. intros H Ho. destruct (is_empty o) eqn:Hempty.
    - apply existsb_exists in Hempty as (a & _ & Ha%Z.ltb_lt). destruct (Ho a) as [Hlow Hhigh].
      clear - Ha Hlow Hhigh. lia.
    - apply Z.ltb_lt, Z.lt_nge in H. apply H. apply Z.le_trans with (sigma * sum m x + lambda * p + mu * q).
      + rewrite Hplayers. repeat apply Z.add_le_mono; [easy|now apply least_over_bound..].
      + rewrite <- (true_scores o). apply sum_le. intros r Hr. rewrite (tests_exact g Hg).
        apply score_bound; [now apply cost_rises| |now apply load_allowed].
        apply in_map. destruct (gap_of M (x r)); simpl; auto.
  Qed.

  Lemma inside_a_part o a t : inside o -> inside (up_to o a t) \/ inside (beyond o a t).
  Proof.
    intros Ho. destruct (Z_le_gt_dec (point a) t); [left|right]; intros a'; specialize (Ho a'); simpl; unfold update.
    all: destruct (axis_eq_dec a a') as [<-|]; lia.
  Qed.

  Lemma covers_sound tree : forall open, covers g b tree open = true -> forall o, In o open -> ~ inside o.
  Proof.
    induction tree as [|[a t|sigma lambda mu] rest IH]; intros [|head later]; simpl; try easy.
    - intros H o [<-|Hlater]; [intros [Hpart|Hpart]%(inside_a_part _ a t); revert Hpart|]; apply (IH _ H); simpl; auto.
    - destruct (closes g b head sigma lambda mu) eqn:Hcloses; [|easy]. intros H o [<-|Hlater]; eauto using closes_sound.
  Qed.

  Theorem tree_sound tree : covers g b tree [root g] <> true.
  Proof. intros H. apply (covers_sound _ _ H (root g)); [now left|apply inside_root]. Qed.
End Game.
