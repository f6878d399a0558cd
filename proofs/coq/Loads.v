(* From players to loads. Costs depend on a profile only through its loads, so the proofs work with those. *)
From Coq Require Import Arith Reals List Lia Lra FunctionalExtensionality.
From Equicert Require Import Statements.
Import ListNotations.

(** * Arrivals and moves *)

Definition join (l : nat -> nat) (t r : nat) := if r =? t then S (l r) else l r.
Definition leave (l : nat -> nat) (s r : nat) := if r =? s then pred (l r) else l r.
Definition move (l : nat -> nat) (s t : nat) := join (leave l s) t.

(* What a new player would pay on t, and what a player from s would. *)
Definition arrival (g : game) (l : nat -> nat) (t : nat) := cost g (join l t) t.
Definition deviation (g : game) (l : nat -> nat) (s t : nat) := cost g (move l s t) t.
Definition stable (g : game) (alpha : R) (l : nat -> nat) :=
  forall s t, s < resources g -> t < resources g -> 0 < l s -> (cost g l s <= alpha * deviation g l s t)%R.

(* Splits on every test of equality between numbers that the goal makes. *)
Ltac split_eqb := repeat match goal with |- context [?a =? ?b] => destruct (Nat.eqb_spec a b) end.

Lemma join_cases l t r : r = t /\ join l t r = S (l t) \/ r <> t /\ join l t r = l r.
Proof. unfold join; split_eqb; subst; auto. Qed.

Lemma move_cases l s t r : s <> t ->
  r = s /\ move l s t r = pred (l s) \/ r = t /\ move l s t r = S (l t) \/ r <> s /\ r <> t /\ move l s t r = l r.
Proof. unfold move, join, leave; split_eqb; subst; lia. Qed.

Lemma join_target l t : join l t t = S (l t).
Proof. destruct (join_cases l t t); lia. Qed.

Lemma move_source l s t : s <> t -> move l s t s = pred (l s).
Proof. intros H; destruct (move_cases l s t s H); lia. Qed.

Lemma move_target l s t : s <> t -> move l s t t = S (l t).
Proof. intros H; destruct (move_cases l s t t H); lia. Qed.

Lemma move_other l s t r : r <> s -> r <> t -> move l s t r = l r.
Proof. unfold move, join, leave; split_eqb; lia. Qed.

Lemma move_same l s : 0 < l s -> move l s s = l.
Proof. intros; extensionality r; unfold move, join, leave; split_eqb; subst; lia. Qed.

(** * Profiles *)

Lemma load_arrive x t : load (x ++ [t]) = join (load x) t.
Proof.
  extensionality r; unfold load, join; rewrite count_occ_app; simpl.
  destruct (Nat.eq_dec t r); split_eqb; lia.
Qed.

Lemma choice_arrive x t : choice (x ++ [t]) (length x) = t.
Proof. apply nth_middle. Qed.

(* A profile, cut open at one player: all that has to be known of [switch]. *)
Lemma around_player x i : i < length x -> exists before after,
  length before = i /\ x = before ++ choice x i :: after /\ forall t, switch x i t = before ++ t :: after.
Proof.
  revert i; induction x as [|r x IH]; intros [|i] Hi; simpl in Hi; try lia.
  - now exists [], x.
  - destruct (IH i) as (before & after & Hlength & Hx & Hswitch); [lia|].
    exists (r :: before), after; repeat split; simpl; intros; f_equal; auto. now rewrite <- Hswitch.
Qed.

Lemma length_switch x i t : i < length x -> length (switch x i t) = length x.
Proof. intros (before & after & _ & Hx & ->)%around_player. rewrite Hx, !app_length; reflexivity. Qed.

Lemma choice_switch x i t : i < length x -> choice (switch x i t) i = t.
Proof. intros (before & after & <- & _ & ->)%around_player. apply nth_middle. Qed.

Lemma load_switch x i t : i < length x -> load (switch x i t) = move (load x) (choice x i) t.
Proof.
  intros (before & after & _ & Hx & ->)%around_player. set (s := choice x i) in *. rewrite Hx.
  extensionality r; unfold load, move, join, leave; rewrite !count_occ_app; simpl.
  destruct (Nat.eq_dec t r), (Nat.eq_dec s r); split_eqb; lia.
Qed.

Lemma choice_occupied x i : i < length x -> 0 < load x (choice x i).
Proof. intros; now apply count_occ_In, nth_In. Qed.

Lemma occupied_choice x r : 0 < load x r -> exists i, i < length x /\ choice x i = r.
Proof. intros H%count_occ_In; now apply In_nth. Qed.

Lemma choice_in_range g n x i : is_profile g n x -> i < length x -> choice x i < resources g.
Proof. intros [_ H] Hi; now apply H, nth_In. Qed.

Lemma profile_empty g : is_profile g 0 [].
Proof. now split. Qed.

Lemma profile_arrive g n x t : is_profile g n x -> t < resources g -> is_profile g (S n) (x ++ [t]).
Proof.
  intros [Hn Hx] Ht; split; [rewrite app_length; simpl; lia|].
  intros r [H|[<-|[]]]%in_app_or; auto.
Qed.

Lemma profile_switch g n x i t : is_profile g n x -> i < length x -> t < resources g -> is_profile g n (switch x i t).
Proof.
  intros [Hn Hrange] Hi Ht; split; [now rewrite length_switch|].
  destruct (around_player x i Hi) as (before & after & _ & Hx & ->). rewrite Hx in Hrange.
  intros r [H|[<-|H]]%in_app_or; auto with datatypes.
Qed.

Lemma pays_arrive g x t : pays g (x ++ [t]) (length x) = arrival g (load x) t.
Proof. unfold pays; now rewrite load_arrive, choice_arrive. Qed.

Lemma pays_switch g x i t : i < length x -> pays g (switch x i t) i = deviation g (load x) (choice x i) t.
Proof. intros; unfold pays; now rewrite load_switch, choice_switch. Qed.

Lemma equilibrium_stable g n alpha x : is_profile g n x -> equilibrium g alpha x <-> stable g alpha (load x).
Proof.
  intros Hx; split; intros H.
  - intros s t _ Ht (i & Hi & <-)%occupied_choice. rewrite <- pays_switch by assumption. now apply H.
  - intros i t Hi Ht. rewrite pays_switch by assumption. apply H; eauto using choice_in_range, choice_occupied.
Qed.

(** * Sums over the resources *)

Fixpoint total (m : nat) (f : nat -> nat) := match m with 0 => 0 | S k => total k f + f k end.

Lemma total_ext m f f' : (forall r, r < m -> f r = f' r) -> total m f = total m f'.
Proof. induction m; simpl; intros H; [|rewrite IHm, H]; auto. Qed.

Lemma total_update m f f' t : t < m -> (forall r, r <> t -> f' r = f r) -> total m f' + f t = total m f + f' t.
Proof.
  intros Ht H; induction m as [|m IH]; simpl; [lia|]. destruct (Nat.eq_dec m t) as [->|Hm].
  - rewrite (total_ext t f' f) by (intros; apply H; lia). lia.
  - rewrite (H m Hm). lia.
Qed.

Lemma total_join m (f : nat -> nat) l t : t < m ->
  total m (fun r => f (join l t r)) + f (l t) = total m (fun r => f (l r)) + f (S (l t)).
Proof.
  intros Ht. rewrite <- (join_target l t).
  apply (total_update m (fun r => f (l r)) (fun r => f (join l t r)) t Ht).
  intros r Hr; f_equal; destruct (join_cases l t r); lia.
Qed.

(* This one lemma follows the number of players, the size of each level and the sum of squares through a move. *)
Lemma total_move m (f : nat -> nat) l s t : s < m -> t < m -> s <> t ->
  total m (fun r => f (move l s t r)) + f (l s) + f (l t) = total m (fun r => f (l r)) + f (pred (l s)) + f (S (l t)).
Proof.
  intros Hs Ht Hst. pose proof (total_join m f (leave l s) t Ht) as Hjoin.
  assert (Hothers : forall r, r <> s -> leave l s r = l r) by (intros; unfold leave; split_eqb; lia).
  assert (Hleave : total m (fun r => f (leave l s r)) + f (l s) = total m (fun r => f (l r)) + f (leave l s s))
    by (apply (total_update m (fun r => f (l r)) (fun r => f (leave l s r))); auto).
  rewrite (Hothers t) in Hjoin by auto. unfold leave at 2 in Hleave. rewrite Nat.eqb_refl in Hleave. unfold move; lia.
Qed.

Lemma total_load g n x : is_profile g n x -> total (resources g) (load x) = n.
Proof.
  intros [<- Hx]. induction x as [|t x IH] using rev_ind.
  - clear Hx; induction (resources g); simpl in *; lia.
  - rewrite load_arrive, app_length, <- IH by auto with datatypes.
    assert (Ht : t < resources g) by auto with datatypes.
    pose proof (total_join _ (fun k => k) (load x) t Ht) as H. cbv beta in H.
    change (total (resources g) (join (load x) t) + load x t = total (resources g) (load x) + S (load x t)) in H.
    simpl; lia.
Qed.

(** * Levels *)

Definition one_if (a b : nat) := if a =? b then 1 else 0.

Lemma count_total m l v : count m l v = total m (fun r => one_if (l r) v).
Proof.
  unfold count; induction m as [|m IH]; [reflexivity|].
  rewrite seq_S, map_app, count_occ_app, IH; simpl; f_equal.
  unfold one_if; destruct (Nat.eq_dec (l m) v); split_eqb; lia.
Qed.

Lemma count_join m l t v : t < m -> count m (join l t) v + one_if (l t) v = count m l v + one_if (S (l t)) v.
Proof. rewrite !count_total. apply (total_join m (fun k => one_if k v)). Qed.

Lemma count_move m l s t v : s < m -> t < m -> s <> t ->
  count m (move l s t) v + one_if (l s) v + one_if (l t) v = count m l v + one_if (pred (l s)) v + one_if (S (l t)) v.
Proof. rewrite !count_total. apply (total_move m (fun k => one_if k v)). Qed.

Lemma count_positive m l v : 0 < count m l v <-> exists r, r < m /\ l r = v.
Proof.
  transitivity (In v (map l (seq 0 m))); [symmetry; apply count_occ_In|]. rewrite in_map_iff.
  split; intros (r & H); exists r; rewrite in_seq in *; lia.
Qed.

Lemma count_one m l v r : r < m -> l r = v -> 1 <= count m l v.
Proof. intros; apply count_positive; eauto. Qed.

(* Lifting one resource out of a level leaves the others to be counted. *)
Lemma count_without m l r : r < m -> count m l (l r) = S (count m (join l r) (l r)).
Proof. intros Hr; generalize (count_join m l r (l r) Hr); unfold one_if; split_eqb; lia. Qed.

Lemma count_two m l v r u : r < m -> u < m -> r <> u -> l r = v -> l u = v -> 2 <= count m l v.
Proof.
  intros Hr Hu Hru <- Hl. rewrite count_without by assumption.
  apply le_n_S, (count_one _ _ _ u); destruct (join_cases l r u); lia.
Qed.

Lemma count_three m l v r u w : r < m -> u < m -> w < m -> r <> u -> r <> w -> u <> w ->
  l r = v -> l u = v -> l w = v -> 3 <= count m l v.
Proof.
  intros Hr Hu Hw Hru Hrw Huw <- Hlu Hlw. rewrite count_without by assumption.
  apply le_n_S, (count_two _ _ _ u w); destruct (join_cases l r u), (join_cases l r w); lia.
Qed.

Lemma count_another m l r : r < m -> 2 <= count m l (l r) -> exists u, u < m /\ u <> r /\ l u = l r.
Proof.
  intros Hr; rewrite count_without by assumption. intros (u & Hu & Hl)%le_S_n%count_positive.
  exists u; destruct (join_cases l r u); lia.
Qed.

(** * The top load *)

Lemma top_le m l M : top m l <= M <-> forall r, r < m -> l r <= M.
Proof.
  unfold top. rewrite list_max_le, Forall_map, Forall_forall.
  split; intros H r Hr; apply H; rewrite in_seq in *; lia.
Qed.

Lemma top_bound m l r : r < m -> l r <= top m l.
Proof. now apply top_le. Qed.

Lemma top_is m l M r : r < m -> l r = M -> (forall u, u < m -> l u <= M) -> top m l = M.
Proof. intros Hr Hl H%top_le. pose proof (top_bound m l r Hr); lia. Qed.

Lemma top_reached m l : 0 < m -> exists r, r < m /\ l r = top m l.
Proof.
  induction m as [|m IH]; [lia|]; intros _.
  assert (Htop : top (S m) l = max (top m l) (l m)) by (unfold top; rewrite seq_S, map_app, list_max_app; simpl; lia).
  destruct (le_lt_dec (top m l) (l m)); [exists m; lia|].
  destruct IH as (r & Hr); [destruct m; cbn in *; lia|]. exists r; lia.
Qed.

Lemma count_top m l : 0 < m -> 1 <= count m l (top m l).
Proof. intros; now apply count_positive, top_reached. Qed.

Lemma count_above m l v : top m l < v -> count m l v = 0.
Proof.
  intros Hv. destruct (Nat.eq_0_gt_0_cases (count m l v)) as [|(r & Hr & Hl)%count_positive]; [assumption|].
  pose proof (top_bound m l r Hr); lia.
Qed.

Lemma top_alone m l s r : count m l (top m l) = 1 -> s < m -> l s = top m l -> r < m -> r <> s -> l r < top m l.
Proof. intros Hp Hs Hl Hr Hrs. pose proof (top_bound m l r Hr). pose proof (count_two m l (top m l) r s); lia. Qed.

Lemma top_join m l t : t < m -> top m (join l t) = max (top m l) (S (l t)).
Proof.
  intros Ht. destruct (top_reached m l) as (r & Hr & Hl); [lia|]. apply Nat.le_antisymm.
  - apply top_le; intros u Hu. pose proof (top_bound m l u Hu). destruct (join_cases l t u); lia.
  - pose proof (top_bound m (join l t) r Hr). pose proof (top_bound m (join l t) t Ht).
    rewrite join_target in *. destruct (join_cases l t r) as [[-> ?]|]; lia.
Qed.

(** A move raises the top load, keeps it or lowers it. *)
Section Move.
  Variables (m : nat) (l : nat -> nat) (s t : nat).
  Hypotheses (Hs : s < m) (Ht : t < m) (Hst : s <> t).
  Local Notation M := (top m l).
  Local Notation l' := (move l s t).

  Lemma top_rises : l t = M -> top m l' = S M /\ count m l' (S M) = 1.
  Proof.
    intros Hl. pose proof (top_bound m l s Hs). split.
    - apply (top_is _ _ _ t Ht); [rewrite move_target; auto|].
      intros u Hu. pose proof (top_bound m l u Hu). destruct (move_cases l s t u Hst); lia.
    - generalize (count_move m l s t (S M) Hs Ht Hst). rewrite (count_above m l) by lia. unfold one_if; split_eqb; lia.
  Qed.

  Lemma top_stays : l t < M -> l s < M \/ S (l t) = M \/ 2 <= count m l M ->
    top m l' = M /\ count m l' M + one_if (l s) M = count m l M + one_if (S (l t)) M.
  Proof.
    intros Hl Hcase. pose proof (top_bound m l s Hs). pose proof (count_top m l).
    assert (Hcount : count m l' M + one_if (l s) M = count m l M + one_if (S (l t)) M)
      by (generalize (count_move m l s t M Hs Ht Hst); unfold one_if; split_eqb; lia).
    split; [|assumption].
    assert (0 < count m l' M) as (r & Hr & Hreached)%count_positive by (revert Hcount; unfold one_if; split_eqb; lia).
    apply (top_is _ _ _ r Hr Hreached).
    intros u Hu. pose proof (top_bound m l u Hu). destruct (move_cases l s t u Hst); lia.
  Qed.

  Lemma top_falls : l s = M -> count m l M = 1 -> l t + 2 <= M ->
    top m l' = pred M /\ count m l' (pred M) = S (count m l (pred M)) + one_if (l t + 2) M.
  Proof.
    intros Hl Hp Hlow. split.
    - apply (top_is _ _ _ s Hs); [rewrite move_source; auto|].
      intros u Hu. pose proof (top_alone m l s u Hp Hs Hl Hu). destruct (move_cases l s t u Hst); lia.
    - generalize (count_move m l s t (pred M) Hs Ht Hst); unfold one_if; split_eqb; lia.
  Qed.
End Move.

(** * Costs in closed form *)

Local Open Scope R_scope.

(* The attack on each of k most loaded resources. *)
Definition share (g : game) (k : nat) := budget g / INR k.

Lemma share_1 g : share g 1 = budget g.
Proof. unfold share; simpl; lra. Qed.

Lemma share_2 g : share g 2 = budget g / 2.
Proof. unfold share; simpl; lra. Qed.

Lemma share_3 g : share g 3 = budget g / 3.
Proof. unfold share; simpl; lra. Qed.

Lemma share_positive g k : 0 < budget g -> (0 < k)%nat -> 0 < share g k.
Proof. intros; apply Rdiv_lt_0_compat; auto using lt_0_INR. Qed.

Lemma share_le g j k : 0 < budget g -> (0 < j <= k)%nat -> share g k <= share g j.
Proof.
  intros HB [Hj Hk]. apply Rmult_le_compat_l; [lra|]. apply Rinv_le_contravar; auto using lt_0_INR, le_INR.
Qed.

Lemma attack_bounds g l r : 0 < budget g -> (0 < resources g)%nat -> 0 <= attack g l r <= budget g.
Proof.
  intros HB Hm%(count_top _ l). unfold attack; split_eqb; [|lra]. split.
  - now apply Rlt_le, share_positive.
  - rewrite <- share_1 at 2. apply share_le; auto.
Qed.

Lemma cost_nonnegative g l r : nonnegative g -> (r < resources g)%nat -> 0 <= cost g l r.
Proof.
  intros (Hm & HB & Hc) Hr. pose proof (attack_bounds g l r HB Hm). specialize (Hc r (l r) Hr). unfold cost; lra.
Qed.

Lemma linear_nonnegative m a B : admissible m a B -> nonnegative (linear m a B).
Proof. intros (Hm & HB & Ha); repeat split; auto. intros r l Hr; apply Rmult_le_pos; auto using pos_INR. Qed.

Lemma linear_never_falls m a B : admissible m a B -> never_falls (linear m a B).
Proof. intros (_ & _ & Ha) r l Hr. apply Rmult_le_compat_l; auto using le_INR. Qed.

Section ClosedForms.
  Variables (g : game) (l : nat -> nat).
  Local Notation m := (resources g).
  Local Notation M := (top m l).
  Local Notation p := (count m l M).
  Local Notation next t := (congestion g t (S (l t))).

  Lemma cost_top r : l r = M -> cost g l r = congestion g r (l r) + share g p.
  Proof. intros; unfold cost, attack; split_eqb; [reflexivity|lia]. Qed.

  Lemma cost_below r : (l r < M)%nat -> cost g l r = congestion g r (l r).
  Proof. intros; unfold cost, attack; split_eqb; [lia|lra]. Qed.

  Lemma arrival_top t : (t < m)%nat -> l t = M -> arrival g l t = next t + budget g.
  Proof.
    intros Ht Hl. unfold arrival, cost, attack. rewrite top_join, join_target, Nat.max_r, Nat.eqb_refl by lia.
    replace (count _ _ _) with 1%nat; [simpl; lra|].
    generalize (count_join m l t (S (l t)) Ht). rewrite (count_above m l) by lia. unfold one_if; split_eqb; lia.
  Qed.

  Lemma arrival_near t : (t < m)%nat -> S (l t) = M -> arrival g l t = next t + share g (S p).
  Proof.
    intros Ht Hl. unfold arrival, cost, attack. rewrite top_join, join_target, Nat.max_l by lia. split_eqb; [|lia].
    replace (count m (join l t) M) with (S p); [reflexivity|].
    generalize (count_join m l t M Ht); unfold one_if; split_eqb; lia.
  Qed.

  Lemma arrival_low t : (t < m)%nat -> (l t + 2 <= M)%nat -> arrival g l t = next t.
  Proof. intros Ht Hl. unfold arrival, cost, attack. rewrite top_join, join_target by lia. split_eqb; [lia|lra]. Qed.

  Lemma deviation_same s : (0 < l s)%nat -> deviation g l s s = cost g l s.
  Proof. intros; unfold deviation; now rewrite move_same. Qed.

  Variables (s t : nat).
  Hypotheses (Hs : (s < m)%nat) (Ht : (t < m)%nat) (Hst : s <> t).

  Lemma deviation_top : l t = M -> deviation g l s t = next t + budget g.
  Proof.
    intros Hl. destruct (top_rises m l s t Hs Ht Hst Hl) as [Htop Hcount].
    unfold deviation, cost, attack. rewrite Htop, Hcount, move_target by assumption. split_eqb; [simpl; lra|lia].
  Qed.

  (* One level below the top, the mover joins the attacked resources, and may take her own out of them. *)
  Lemma deviation_near : S (l t) = M -> deviation g l s t = next t + share g (if l s =? M then p else S p).
  Proof.
    intros Hl. destruct (top_stays m l s t Hs Ht Hst) as [Htop Hcount]; [lia..|].
    unfold deviation, cost, attack, share. rewrite Htop, move_target by assumption.
    revert Hcount; unfold one_if; split_eqb; try lia; intros; do 3 f_equal; lia.
  Qed.

  (* Only a player who leaves the single top resource can bring the top down to meet her. *)
  Lemma deviation_meets : l s = M -> p = 1%nat -> (l t + 2 = M)%nat ->
    deviation g l s t = next t + share g (count m l (pred M) + 2).
  Proof.
    intros Hl Hp Hlow. destruct (top_falls m l s t Hs Ht Hst Hl Hp) as [Htop Hcount]; [lia|].
    unfold deviation, cost, attack, share. rewrite Htop, Hcount, move_target by assumption.
    unfold one_if; split_eqb; try lia. do 3 f_equal; lia.
  Qed.

  Lemma deviation_low : (l t + 2 <= M)%nat -> (l s < M \/ 2 <= p \/ l t + 3 <= M)%nat -> deviation g l s t = next t.
  Proof.
    intros Hlow Hcase. pose proof (top_bound m l s Hs). pose proof (count_top m l).
    pose proof (top_stays m l s t Hs Ht Hst). pose proof (top_falls m l s t Hs Ht Hst).
    unfold deviation, cost, attack. rewrite move_target by assumption. split_eqb; [lia|lra].
  Qed.

  Lemma deviation_from_below : (l s < M)%nat -> deviation g l s t = arrival g l t.
  Proof.
    intros Hl. pose proof (top_bound m l t Ht).
    assert (l t = M \/ S (l t) = M \/ l t + 2 <= M)%nat as [|[|]] by lia.
    - now rewrite deviation_top, arrival_top.
    - rewrite deviation_near, arrival_near by assumption. split_eqb; [lia|reflexivity].
    - rewrite deviation_low, arrival_low; auto.
  Qed.
End ClosedForms.

(** * Choosing a resource *)

(* Among the resources with a decidable property there is none, or one of least price. *)
Lemma cheapest m (P : nat -> Prop) (price : nat -> R) : (forall r, P r \/ ~ P r) ->
  (forall r, (r < m)%nat -> ~ P r) \/
  exists t, (t < m)%nat /\ P t /\ forall r, (r < m)%nat -> P r -> price t <= price r.
Proof.
  intros Hdec. induction m as [|m IH]; [left; lia|].
  assert (Hsplit : forall r, (r < S m -> r < m \/ r = m)%nat) by lia.
  destruct IH as [Hnone|(t & Ht & HP & Hleast)], (Hdec m) as [Hm|Hm].
  - right; exists m; repeat split; auto. intros r [Hr| ->]%Hsplit Hp; [now apply Hnone in Hp|lra].
  - left; intros r [Hr| ->]%Hsplit; auto.
  - right; destruct (Rle_or_lt (price t) (price m)); [exists t|exists m]; repeat split; auto;
      intros r [Hr| ->]%Hsplit Hp; try specialize (Hleast r Hr Hp); lra.
  - right; exists t; repeat split; auto. intros r [Hr| ->]%Hsplit Hp; [auto|tauto].
Qed.

Lemma dearest m (P : nat -> Prop) (price : nat -> R) : (forall r, P r \/ ~ P r) ->
  (forall r, (r < m)%nat -> ~ P r) \/
  exists s, (s < m)%nat /\ P s /\ forall r, (r < m)%nat -> P r -> price r <= price s.
Proof.
  intros Hdec. destruct (cheapest m P (fun r => - price r) Hdec) as [|(s & Hs & HP & H)]; [now left|right].
  exists s; repeat split; auto. intros; now apply Ropp_le_cancel, H.
Qed.
