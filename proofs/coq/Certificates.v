(* The checker is sound: what it computes in integers holds of the user's game, as Statements.v defines it. *)
From Coq Require Import Arith ZArith QArith Qreals Reals List Bool Lia Lra FunctionalExtensionality.
From Equicert Require Import Statements Loads Checker Boxes.
Import ListNotations.
Local Open Scope R_scope.

Lemma inject_real z : Q2R (inject_Z z) = IZR z.
Proof. unfold Q2R; simpl; lra. Qed.

Lemma zero_real : Q2R 0%Q = 0.
Proof. apply (inject_real 0). Qed.

(** * Loads as integers *)

Definition as_integers (l : nat -> nat) (r : nat) := Z.of_nat (l r).

Lemma sum_total m l : sum m (as_integers l) = Z.of_nat (total m l).
Proof. induction m; simpl; unfold as_integers in *; lia. Qed.

Lemma greatest_top m l : greatest m (as_integers l) = Z.of_nat (top m l).
Proof.
  induction m as [|m IH]; [reflexivity|]. unfold top in *. rewrite seq_S, map_app, list_max_app. simpl.
  rewrite IH. unfold as_integers. lia.
Qed.

Lemma level_count z l v : level z (as_integers l) (Z.of_nat v) = Z.of_nat (count (size z) l v).
Proof.
  rewrite count_total, <- sum_total. unfold level. f_equal. extensionality r. unfold as_integers, one_if.
  destruct (Z.eqb_spec (Z.of_nat (l r)) (Z.of_nat v)); split_eqb; simpl; lia.
Qed.

Lemma profile_with_loads m l : exists x, length x = total m l /\ (forall r, In r x -> (r < m)%nat) /\
  forall r, load x r = if (r <? m)%nat then l r else 0%nat.
Proof.
  induction m as [|m (x & Hlength & Hrange & Hloads)]; [now exists []|]. exists (x ++ repeat m (l m)). repeat split.
  - rewrite app_length, repeat_length. simpl; lia.
  - intros r [Hr%Hrange|Hr%repeat_spec]%in_app_or; lia.
  - intros r. unfold load in *. rewrite count_occ_app, Hloads. destruct (Nat.eq_dec r m) as [->|Hr].
    + rewrite count_occ_repeat_eq by reflexivity. destruct (Nat.ltb_spec m m), (Nat.ltb_spec m (S m)); lia.
    + rewrite count_occ_repeat_neq by assumption. destruct (Nat.ltb_spec r m), (Nat.ltb_spec r (S m)); lia.
Qed.

(** * The game in integers is the real one, times a unit *)

Record scales (unit : R) (g : game) (z : scaled) := {
  unit_positive : 0 < unit;
  same_size : size z = resources g;
  scaled_funds : IZR (funds z) = unit * budget g;
  scaled_costs : forall r l, (0 < l)%nat -> IZR (cost_at z r (Z.of_nat l)) = unit * congestion g r l }.

Section Prices.
  Variables (unit : R) (g : game) (z : scaled) (l : nat -> nat).
  Hypotheses (Hz : scales unit g z) (Hwell : well_formed z).
  Local Notation m := (resources g).
  Local Notation x := (as_integers l).
  Local Notation M := (greatest (size z) x).

  Definition paid_on := paid z x M (level z x M).
  Definition price_from (s : nat) := price z x M (level z x M) (level z x (M - 1)) (x s =? M)%Z.

  Lemma split_real k j : k = Z.of_nat j -> (0 < j)%nat -> Q2R (split_by z k) = unit * share g j.
  Proof.
    intros -> Hj. unfold Q2R, share; cbn [Qnum Qden split_by].
    rewrite Z2Pos.id, <- INR_IZR_INZ, (scaled_funds _ _ _ Hz) by lia. lra.
  Qed.

  Lemma paid_real s : (s < m)%nat -> (0 < l s)%nat -> Q2R (paid_on s) = unit * cost g l s.
  Proof.
    intros Hs Hused. pose proof (top_bound m l s Hs). pose proof (count_top m l ltac:(lia)).
    unfold paid_on, paid. rewrite greatest_top, level_count, (same_size _ _ _ Hz), Q2R_plus, inject_real.
    unfold as_integers. rewrite (scaled_costs _ _ _ Hz) by assumption.
    destruct (Z.eqb_spec (Z.of_nat (l s)) (Z.of_nat (top m l))).
    - rewrite cost_top, (split_real _ _ eq_refl) by lia. lra.
    - rewrite cost_below, zero_real by lia. lra.
  Qed.

  Lemma price_real s t : (s < m)%nat -> (t < m)%nat -> (0 < l s)%nat -> s <> t ->
    Q2R (price_from s t) = unit * deviation g l s t.
  Proof.
    intros Hs Ht Hused Hst. pose proof (top_bound m l s Hs). pose proof (top_bound m l t Ht).
    pose proof (count_top m l ltac:(lia)). unfold price_from, price. rewrite greatest_top, (same_size _ _ _ Hz).
    replace (Z.of_nat (top m l) - 1)%Z with (Z.of_nat (pred (top m l))) by lia.
    rewrite !level_count, (same_size _ _ _ Hz), Q2R_plus, inject_real. unfold as_integers, gap_of.
    replace (Z.of_nat (l t) + 1)%Z with (Z.of_nat (S (l t))) by lia. rewrite (scaled_costs _ _ _ Hz) by lia.
    repeat match goal with |- context [(?u =? ?v)%Z] => destruct (Z.eqb_spec u v) end; cbn [new_share].
    - rewrite deviation_top, (split_real _ 1), share_1 by lia. lra.
    - rewrite deviation_near by lia. split_eqb; [|lia]. rewrite (split_real _ _ eq_refl) by lia. lra.
    - destruct (Z.leb_spec (Z.of_nat (count m l (top m l))) 1).
      + rewrite deviation_meets, (split_real _ (count m l (pred (top m l)) + 2)) by lia. lra.
      + rewrite deviation_low, zero_real by lia. lra.
    - rewrite deviation_low, zero_real by lia. lra.
    - rewrite deviation_top, (split_real _ 1), share_1 by lia. lra.
    - rewrite deviation_near by lia. split_eqb; [lia|]. rewrite (split_real _ (S (count m l (top m l)))) by lia. lra.
    - rewrite deviation_low, zero_real by lia. lra.
    - rewrite deviation_low, zero_real by lia. lra.
  Qed.

  Lemma new_share_nonnegative from_top p q k : 0 <= Q2R (new_share z from_top p q k).
  Proof.
    rewrite <- zero_real. apply Qle_Rle.
    destruct k, from_top; simpl; try destruct (p <=? 1)%Z; auto using Qle_refl, Qlt_le_weak, split_positive.
  Qed.

  (* The closed form takes a player who stays for a newcomer. That only raises her price. *)
  Lemma price_of_staying s : Q2R (paid_on s) <= Q2R (price_from s s).
  Proof.
    unfold paid_on, price_from, paid, price, gap_of. rewrite !Q2R_plus, !inject_real.
    apply Rplus_le_compat; [apply IZR_le, (cost_rises z Hwell); lia|].
    destruct (x s =? M)%Z; [|rewrite zero_real; apply new_share_nonnegative].
    apply Qle_Rle. pose proof (some_funds z Hwell). unfold Qle; simpl. nia.
  Qed.

  Lemma price_at_least s t : (s < m)%nat -> (t < m)%nat -> (0 < l s)%nat ->
    0 <= unit * deviation g l s t <= Q2R (price_from s t).
  Proof.
    intros Hs Ht Hused.
    assert (Hcost : forall r k, (0 <= k)%Z -> 0 <= IZR (cost_at z r k)).
    { intros r k Hk. apply IZR_le. rewrite <- (empty_is_free z Hwell r). now apply cost_rises. }
    destruct (Nat.eq_dec s t) as [<-|Hst].
    - rewrite deviation_same, <- paid_real by assumption. split; [|apply price_of_staying].
      unfold paid_on, paid. rewrite Q2R_plus, inject_real. apply Rplus_le_le_0_compat; [apply Hcost, Nat2Z.is_nonneg|].
      destruct (x s =? M)%Z; [apply (new_share_nonnegative true _ 0 Gap1)|now rewrite zero_real; right].
    - rewrite <- price_real by assumption. split; [|lra]. unfold price_from, price. rewrite Q2R_plus, inject_real.
      apply Rplus_le_le_0_compat; [apply Hcost; unfold as_integers; lia|apply new_share_nonnegative].
  Qed.
End Prices.

Lemma whole_real scale v : fits scale v = true -> IZR (whole_at scale v) = IZR scale * Q2R v.
Proof.
  intros [_ H%Z.eqb_eq]%andb_prop. apply Z.div_exact in H; [|easy]. unfold whole_at, Q2R.
  rewrite H at 2. rewrite !mult_IZR. field. now apply not_0_IZR.
Qed.

Lemma whole_nonnegative scale v : (0 < scale)%Z -> fits scale v = true -> (0 <= whole_at scale v)%Z.
Proof. intros Hscale [H%Z.leb_le _]%andb_prop. apply Z.mul_nonneg_nonneg, Z.div_pos; lia. Qed.

Lemma scaled_curve_real scale c l : curve_fits scale c = true ->
  IZR (scaled_curve scale c (Z.of_nat l)) = IZR scale * curve_at c l.
Proof.
  destruct c as [coefficients|costs]; simpl.
  - induction coefficients as [|v rest IH]; simpl; [lra|]. intros [Hv Hrest%IH]%andb_prop.
    rewrite plus_IZR, mult_IZR, Hrest, whole_real, <- INR_IZR_INZ by assumption. lra.
  - intros [H _]%andb_prop. rewrite Nat2Z.id. generalize (l - 1)%nat.
    induction costs as [|v rest IH]; intros k; [destruct k; simpl; rewrite zero_real; lra|].
    apply andb_prop in H as [Hv%whole_real Hrest]. destruct rest, k as [|k]; try exact Hv.
    + now destruct k.
    + apply (IH Hrest).
Qed.

Lemma scaled_curve_rises scale c u v : (0 < scale)%Z -> curve_fits scale c = true -> (0 <= u <= v)%Z ->
  (0 <= scaled_curve scale c u <= scaled_curve scale c v)%Z.
Proof.
  intros Hscale Hc Huv. destruct c as [coefficients|costs]; simpl in *.
  - induction coefficients as [|w rest IH]; simpl; [lia|].
    apply andb_prop in Hc as [Hw%whole_nonnegative Hrest%IH]; [nia|assumption].
  - apply andb_prop in Hc as [Hfits Hrising].
    assert (Hfirst : (0 <= entry (map (whole_at scale) costs) 0)%Z).
    { destruct costs as [|w [|]]; [easy|..]; apply andb_prop in Hfits as [Hw _]; now apply whole_nonnegative. }
    assert (Hstep : forall values k, rising values = true -> (entry values k <= entry values (S k))%Z).
    { induction values as [|w [|next rest] IH]; intros k H; [easy|simpl; lia|].
      apply andb_prop in H as [H%Z.leb_le Hrest]. destruct k; [now destruct rest|now apply IH]. }
    assert (Hsteps : forall j k, (j <= k)%nat ->
      (entry (map (whole_at scale) costs) j <= entry (map (whole_at scale) costs) k)%Z).
    { induction 1; eauto using Z.le_refl, Z.le_trans. }
    split; [eapply Z.le_trans; [exact Hfirst|]|]; apply Hsteps; lia.
Qed.

Lemma rough_test_exact coefficients dropped : (0 <= dropped)%Z ->
  rough_test coefficients dropped = exact_test (zero_when_empty (horner coefficients)).
Proof.
  intros Hdropped. extensionality limit; extensionality l. unfold rough_test, exact_test, zero_when_empty.
  destruct (Z.leb_spec l 0) as [|Hl]; [reflexivity|]. set (down := map _ coefficients).
  assert (Hshift : forall v, (2 ^ dropped * Z.shiftr v dropped <= v < 2 ^ dropped * Z.succ (Z.shiftr v dropped))%Z).
  { intros v. rewrite Z.shiftr_div_pow2 by assumption. split; [apply Z.mul_div_le|apply Z.mul_succ_div_gt]; lia. }
  assert (Hunit : (0 < 2 ^ dropped)%Z) by lia. set (unit := (2 ^ dropped)%Z) in *.
  assert (Hbetween : (unit * horner down l <= horner coefficients l <= unit * horner (map Z.succ down) l)%Z).
  { unfold down. induction coefficients as [|v rest IH]; simpl; [lia|]. specialize (Hshift v). simpl in IH. nia. }
  specialize (Hshift limit). symmetry.
  destruct (Z.leb_spec (horner (map Z.succ down) l) (Z.shiftr limit dropped)); [apply Z.leb_le; nia|].
  destruct (Z.ltb_spec (Z.shiftr limit dropped) (horner down l)); [apply Z.leb_gt; nia|reflexivity].
Qed.

Lemma test_exact scale n c : test_for scale n c = exact_test (zero_when_empty (scaled_curve scale c)).
Proof.
  destruct c; [|reflexivity]. unfold test_for. destruct (_ <? _)%Z eqn:Hlong; [|reflexivity].
  apply Z.ltb_lt in Hlong. apply rough_test_exact. pose proof (Z.log2_nonneg n). nia.
Qed.

Lemma is_game_sound a scale : is_game a scale = true ->
  scales (IZR scale) (game_of a) (scaled_game a scale) /\ well_formed (scaled_game a scale).
Proof.
  unfold is_game. rewrite !andb_true_iff, !Z.ltb_lt, forallb_forall. intros ((((Hscale & Hn) & HB) & Hfits) & Hcurves).
  assert (Hcurve : forall r, curve_fits scale (nth r (the_curves a) (Polynomial [])) = true).
  { intros r. destruct (nth_in_or_default r (the_curves a) (Polynomial [])) as [| ->]; auto. }
  pose proof (IZR_lt _ _ Hscale) as Hunit.
  split; split; cbn [scaled_game size players cost_at costs_at_most funds game_of congestion budget];
    auto using whole_real.
  - intros r l Hl. rewrite map_nth. unfold zero_when_empty.
    destruct (Z.leb_spec (Z.of_nat l) 0); [lia|now apply scaled_curve_real].
  - apply lt_IZR. rewrite whole_real by assumption. apply Rmult_lt_0_compat; [assumption|].
    rewrite <- zero_real. apply Qlt_Rlt. unfold Qlt; simpl; lia.
  - intros r. rewrite !map_nth. apply test_exact.
  - intros r u v Huv. rewrite map_nth. unfold zero_when_empty. destruct (Z.leb_spec u 0), (Z.leb_spec v 0); try lia.
    + apply (scaled_curve_rises scale _ v v); auto; lia.
    + apply scaled_curve_rises; auto; lia.
Qed.

(** * The factor and the additive gain, as one notion *)

Definition tolerated (k : measure) (v price : R) := match k with Factor => v * price | Gain => price + v end.

Lemma within_loads k g n v x : is_profile g n x -> within k g v x <-> forall s t,
  (s < resources g)%nat -> (t < resources g)%nat -> (0 < load x s)%nat ->
  cost g (load x) s <= tolerated k v (deviation g (load x) s t).
Proof.
  intros Hx. destruct k; [apply (equilibrium_stable _ _ _ _ Hx)|]. split; intros H.
  - intros s t _ Ht (i & Hi & <-)%occupied_choice. rewrite <- pays_switch by assumption. now apply H.
  - intros i t Hi Ht. rewrite pays_switch by assumption. apply H; eauto using choice_in_range, choice_occupied.
Qed.

Section Answer.
  Variables (a : answer) (scale : Z).
  Hypothesis Haccepted : accepts_loads a scale = true.
  Local Notation g := (game_of a).
  Local Notation z := (scaled_game a scale).
  Local Notation b := (bound_of a scale).
  Local Notation k := (the_measure a).
  Local Notation value := (Q2R (the_value a)).

  Lemma accepted : is_game a scale = true /\ places_all a = true /\ (exact_value k <= the_value a)%Q /\
    keeps_bound z b (load_on a) = true /\ (is_exact a = true \/ meets_bound z b (load_on a) = true).
  Proof.
    revert Haccepted. unfold accepts_loads. destruct (is_game a scale), (places_all a); try easy.
    rewrite <- Qle_bool_iff. destruct (Qle_bool _ _); [|easy]. intros [? ?%orb_prop]%andb_prop. auto.
  Qed.

  Lemma is_scaled : scales (IZR scale) g z.
  Proof. apply is_game_sound, accepted. Qed.

  Lemma is_well_formed : well_formed z.
  Proof. apply is_game_sound, accepted. Qed.

  Lemma factor_from_one : (1 <= factor b)%Q.
  Proof. destruct accepted as (_ & _ & H & _). unfold bound_of. now destruct k. Qed.

  Lemma value_from_exact : match k with Factor => 1 | Gain => 0 end <= value.
  Proof. destruct accepted as (_ & _ & H%Qle_Rle & _). destruct k; unfold Q2R at 1 in H; simpl in H; lra. Qed.

  Lemma allowance_real price : Q2R (allowance b price) = IZR scale * tolerated k value (Q2R price / IZR scale).
  Proof.
    pose proof (unit_positive _ _ _ is_scaled). unfold allowance, bound_of.
    destruct k; cbn [factor margin tolerated];
      rewrite Q2R_plus, !Q2R_mult, ?inject_real, ?zero_real, ?(inject_real 1 : Q2R 1%Q = 1).
    all: field; lra.
  Qed.

  Lemma profile_players x : any_profile a x -> sum (size z) (as_integers (load x)) = players z.
  Proof.
    intros Hx%total_load. pose proof (some_player _ is_well_formed). rewrite sum_total. simpl in *. lia.
  Qed.

  (* The heart of the matter: below the value, every move is strictly within the bound. *)
  Lemma better_beats x w : any_profile a x -> within k g w x -> w < value -> beats_bound z b (as_integers (load x)).
  Proof.
    intros Hx Hwithin Hw s t Hs Ht Hused Hpositive%Qlt_Rlt. apply Rlt_Qlt. rewrite zero_real in Hpositive.
    assert (Hload : (0 < load x s)%nat) by (unfold as_integers in Hused; lia).
    pose proof (proj1 (within_loads _ _ _ _ _ Hx) Hwithin s t Hs Ht Hload) as Hstays.
    pose proof (price_at_least _ _ _ (load x) is_scaled is_well_formed s t Hs Ht Hload) as Hprice.
    fold (paid_on z (load x)) in *. fold (price_from z (load x) s).
    rewrite (paid_real _ _ _ _ is_scaled) in * by assumption. rewrite allowance_real.
    pose proof (unit_positive _ _ _ is_scaled) as Hunit. apply Rmult_lt_compat_l; [assumption|].
    set (asked := _ / IZR scale).
    replace (Q2R (price_from _ _ _ _)) with (IZR scale * asked) in Hprice by (unfold asked; field; lra).
    set (paying := cost _ _ _) in *. set (moved := deviation _ _ _ _) in *.
    assert (0 < paying /\ 0 <= moved <= asked) as [Hpaying Hmoved] by (repeat split; nra).
    pose proof value_from_exact. clear Hprice Hpositive. destruct k; simpl in *; [|lra].
    assert (0 < moved) by nra. nra.
  Qed.

  (* A player on the top pays something, and pays just as much if she stays. *)
  Lemma nothing_below_exact x w : is_exact a = true -> any_profile a x -> within k g w x -> value <= w.
  Proof.
    intros Hexact%Qle_bool_iff%Qle_Rle Hx Hwithin. set (l := as_integers (load x)).
    assert (Hloads : forall r, (0 <= l r)%Z) by (intros; apply Nat2Z.is_nonneg).
    assert (Hplayers := profile_players x Hx).
    assert (HM : (0 < greatest (size z) l)%Z) by (eapply top_positive; eauto using is_well_formed, factor_from_one).
    destruct (greatest_cases (size z) l) as [|(s & Hs & Htop)]; [lia|].
    assert (Hload : (0 < load x s)%nat) by (rewrite Htop in HM; unfold l, as_integers in HM; lia).
    pose proof (proj1 (within_loads _ _ _ _ _ Hx) Hwithin s s Hs Hs Hload) as Hstays.
    rewrite deviation_same in Hstays by assumption.
    assert (Hpays : 0 < IZR scale * cost g (load x) s).
    { rewrite <- (paid_real _ _ _ _ is_scaled) by assumption. unfold paid_on, paid. fold l.
      rewrite Htop, Z.eqb_refl, Q2R_plus, inject_real. apply Rplus_le_lt_0_compat.
      - apply IZR_le, cost_at_nonnegative; auto using is_well_formed.
      - rewrite <- zero_real. apply Qlt_Rlt, split_positive, is_well_formed. }
    pose proof (unit_positive _ _ _ is_scaled). assert (0 < cost g (load x) s) by nra.
    destruct k; unfold Q2R at 2 in Hexact; simpl in Hexact, Hstays; nra.
  Qed.

  Lemma the_loads_exist : exists x, has_the_loads a x.
  Proof.
    destruct accepted as (_ & H & _). unfold places_all in H.
    rewrite !andb_true_iff, Nat.eqb_eq, forallb_forall, Z.eqb_eq in H. destruct H as ((Hlength & Hsigns) & Hsum).
    set (l r := Z.to_nat (load_on a r)). assert (Hl : load_on a = as_integers l).
    { extensionality r. symmetry. apply Z2Nat.id. unfold load_on.
      now destruct (nth_in_or_default r (the_loads a) 0%Z) as [?%Hsigns%Z.leb_le| ->]. }
    destruct (profile_with_loads (resources g) l) as (x & Hn & Hrange & Hloads). exists x; repeat split; [|assumption|].
    - now rewrite <- Hsum, Hl, sum_total, Nat2Z.id.
    - intros r. rewrite Hloads. destruct (Nat.ltb_spec r (resources g)); [exact (eq_sym (equal_f Hl r))|].
      rewrite nth_overflow; [easy|now rewrite Hlength].
  Qed.

  Lemma same_loads x : has_the_loads a x -> load_on a = as_integers (load x).
  Proof. intros [_ H]. extensionality r. symmetry. apply H. Qed.

  Lemma the_loads_within x : has_the_loads a x -> within k g value x.
  Proof.
    intros Hx. destruct accepted as (_ & _ & _ & Hkeeps & _). rewrite (same_loads x Hx) in Hkeeps.
    apply keeps_bound_sound in Hkeeps; [|apply factor_from_one].
    apply (within_loads _ _ _ _ _ (proj1 Hx)). intros s t Hs Ht Hload.
    pose proof (unit_positive _ _ _ is_scaled) as Hunit.
    destruct (Nat.eq_dec s t) as [<-|Hst].
    - destruct (price_at_least _ _ _ (load x) is_scaled is_well_formed s s Hs Hs Hload) as [Hsign _].
      pose proof value_from_exact.
      rewrite deviation_same in * by assumption. assert (0 <= cost g (load x) s) by nra. destruct k; simpl; nra.
    - assert (Hused : (0 < as_integers (load x) s)%Z) by (unfold as_integers; lia).
      generalize (Qle_Rle _ _ (Hkeeps s t Hs Ht Hused)). fold (paid_on z (load x)). fold (price_from z (load x) s).
      rewrite allowance_real, (paid_real _ _ _ _ is_scaled), (price_real _ _ _ _ is_scaled) by assumption.
      replace (_ / IZR scale) with (deviation g (load x) s t) by (field; lra). now apply Rmult_le_reg_l.
  Qed.

  Theorem loads_sound : reached a.
  Proof.
    split; [destruct the_loads_exist as (x & Hx); eauto using the_loads_within|]. intros x w Hx Hwithin.
    destruct accepted as (_ & _ & _ & _ & [Hexact|Hmeets]); [now apply (nothing_below_exact x w Hexact (proj1 Hx))|].
    apply Rnot_lt_le. intros Hw. rewrite (same_loads x Hx) in Hmeets.
    destruct Hx as [Hx _]. eapply meets_bound_sound; eauto using factor_from_one, better_beats.
  Qed.

  Lemma tree_optimal tree : is_exact a || (Qle_bool (factor b) 2%Q && covers z b tree [root z]) = true -> optimal a.
  Proof.
    intros Htree. split; [destruct loads_sound as [(x & [Hx _] & Hwithin) _]; eauto|]. intros x w Hx Hwithin.
    apply orb_prop in Htree as [Hexact|[Hsmall%Qle_bool_iff Hcovers]%andb_prop]; [now apply (nothing_below_exact x)|].
    apply Rnot_lt_le. intros Hw. revert Hcovers.
    apply (tree_sound z b is_well_formed (as_integers (load x)));
      eauto using factor_from_one, profile_players, better_beats.
    intros; apply Nat2Z.is_nonneg.
  Qed.
End Answer.

Theorem boxes_sound : boxes_sound_statement accepts.
Proof.
  intros a [scale tree]. unfold accepts. destruct (accepts_loads a scale) eqn:Hloads; [|easy].
  split; [eapply loads_sound|eapply tree_optimal]; eassumption.
Qed.

(* The same, and that no profile reaches a smaller value w. *)
Corollary none_exists a w evidence :
  accepts a evidence && negb (Qle_bool (the_value a) w) = true -> reached a /\ optimal a /\ ruled_out a w.
Proof.
  intros [[Hreached Hoptimal]%boxes_sound Hw]%andb_prop. do 2 (split; [assumption|]). intros x Hx Hwithin.
  apply (proj2 Hoptimal x _ Hx), Rle_Qle, Qle_bool_iff in Hwithin. now rewrite Hwithin in Hw.
Qed.
