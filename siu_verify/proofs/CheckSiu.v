(** The check of a certificate for SIU, and why it can be believed. *)

From Coq Require Import Reals Lra Lia ZArith QArith Qreals List Bool.
From SIU Require Import Statements Sums Norms Powers Matrices Threshold LargeGain Blocks Tail Chain.
From SIU Require Import Floats Intervals Binomial Walk Links Elimination.
Import Guarantee.

(** Precisions, the two eliminations, and runs of blocks of 2^k steps. *)
Record plan := { bits : positive; places : positive; from_below : elimination; from_above : elimination; blocks : list (nat * Z) }.
Definition spectrum_checked p w low high :=
  Qlt_bool 0 low && floor_checked p (from_below w) low && ceiling_checked p (from_above w) high.

Section Kappas.
  Variables (p : problem) (places : positive).
  Local Notation const := (const places).
  Local Notation root q := (root_of places (const q)).

  Definition kappas kind := let n := inject_Z (agents p) in let s := index p in match kind with
    | Paper => (sum_of (const 1) (root n), product_of places (root n) (const 2), const 1)
    | Sharp => (root (n * s), sum_of (root (n * (s * (1 - s)))) (root (n * s)), sum_of (const s) (root (s * (1 - s) / n)))
    end.

  Open Scope R_scope.
  Lemma inside_Q q x : Q2R q = x -> 0 <= x -> inside places x (const q).
  Proof. intros <-. apply inside_const. Qed.

  Lemma kappas_spec (D : design) : tidy p = true -> s = Q2R (index p) -> 0 < s < 1 / 2 -> let G := graph p in
    inside places kappa1 (fst (fst (kappas kind))) /\ inside places kappa2 (snd (fst (kappas kind))) /\
    inside places kappa3 (snd (kappas kind)).
  Proof.
    intros [?%le_INR HN]%agents_real Hs ? G. fold G in H, HN. simpl (INR 2) in H. unfold kappa1, kappa2, kappa3, sigma, kappas.
    destruct kind; cbn [fst snd]; rewrite ?Rmult_plus_distr_l, <- ?sqrt_mult_alt, <- ?sqrt_div_alt by lra;
      (split; [| split]); repeat (apply inside_sum || apply inside_root || apply (inside_product _ _ 2));
      apply inside_Q; to_reals; rewrite <- ?HN, <- ?Hs; (reflexivity || nonnegative_factors).
  Qed.
End Kappas.

Section Check.
  Variables (p : problem) (e : siu) (w : plan).
  (** After the last block, γ stays in the cone of (ρ, 1), which shrinks at this rate. *)
  Variables (rho rate : Q).
  Local Notation const := (const (places w)).
  Local Notation upper := (upper (places w) (bits w)).
  Local Infix "⊗" := (product_of (places w)) (at level 40).
  Local Notation of_Q := (of_Q (bits w)).
  Local Notation mul := (mul (bits w)).
  Local Open Scope Q_scope.

  Definition siu_ranges := tidy p && Qlt_bool 0 (index p) && Qlt_bool (2 * index p) 1 && Qlt_bool 0 (radius p) &&
    Qle_bool (floor e) (ceiling e) && Qlt_bool 0 (gain_a e) &&
    Qle_bool (gain_a e * (1 - match variant e with Paper => 2 * index p | Sharp => index p end)) 1 &&
    Qlt_bool 0 (gain_b e) && Qle_bool (gain_b e * ceiling e) 1 &&
    Qlt_bool 0 (exponent_2 e) && Qlt_bool (exponent_2 e) (exponent_1 e) && Qlt_bool (exponent_1 e) 1.

  (** The matrix of (10), from α and β at a block's first step and at its last. Constants are worked out once. *)
  Definition entries := let '(k1, k2, k3) := kappas p (places w) (variant e) in let unit := const 1 in
    let low := const (floor e) in let high := const (ceiling e) in let margin := const (1 - 2 * index p) in
    fun first last : (Z * Z) * (Z * Z) => let alpha := from_zero (fst first) in let slow := gap unit (snd last ⊗ low) in
    let mixing := match variant e with Paper => slow | Sharp => max_of slow (gap (sum_of alpha (from_zero (snd first) ⊗ high)) unit) end in
    Leap (upper (sum_of mixing (alpha ⊗ k1))) (upper (alpha ⊗ k2)) (upper (alpha ⊗ k3)) (upper (gap unit (fst last ⊗ margin))) (Zero, Zero).
  Definition onwards (steps : (Z * Z) * (Z * Z)) t t' :=
    (later (exponent_1 e) (fst steps) t t', later (exponent_2 e) (snd steps) t t').
  (** For a long block the step after its last serves as well, and is needed anyway. *)
  Definition ending start stop := (if stop - start <? 32 then stop - 1 else stop)%Z.
  Definition siu_rule := let matrix := entries in fun steps start stop =>
    let last := onwards steps start (ending start stop) in (matrix steps last, onwards last (ending start stop) stop).
  Definition siu_walk := walk (bits w) siu_rule (blocks w) (State 0 (Zero, of_Q (radius p)) (const (gain_a e), const (gain_b e)) nil).

  Definition contracts steps := let J := entries steps steps in Qlt_bool 0 rho && Qlt_bool 0 rate &&
    below_one (add (mul (upper (snd (kappas p (places w) (variant e)))) (of_Q rho)) (of_Q (rate + 2 * index p))) &&
    below_one (add (add (a11 J) (mul (a12 J) (of_Q (/ rho)))) (mul (of_Q rate) (upper (fst steps)))).
  Definition siu_tail (v : Walk.column) := mul (of_Q (1 + rho)) (larger (mul (fst v) (of_Q (/ rho))) (snd v)).
  Definition siu_bounds promises := let s := siu_walk in contracts (kept s) && all_kept (bits w) 1 0 s (siu_tail (now s)) promises.
  Definition check_siu promises := siu_ranges && spectrum_checked p w (floor e) (ceiling e) && siu_bounds promises.

  Open Scope R_scope.
  Let G := graph p.
  Let D := siu_design p e (Q2R (floor e)) (Q2R (ceiling e)).
  Hypotheses (Hranges : siu_ranges = true) (Hfloor : 0 < Q2R (floor e)).

  Lemma siu_tuned : tidy p = true /\ @tuned G D /\ @covered D.
  Proof.
    unfold siu_ranges in Hranges. passed.
    destruct (agents_real p); auto. unfold tuned, covered. cbn [D siu_design s eta a b tau1 tau2 lambda2 lambdaN kind].
    to_reals. rewrite !le_div by lra. destruct (variant e); to_reals; repeat split; auto; try lra; nra.
  Qed.

  Definition steps_at (steps : (Z * Z) * (Z * Z)) t :=
    inside (places w) (@alpha D (Z.to_nat t)) (fst steps) /\ inside (places w) (@beta D (Z.to_nat t)) (snd steps).

  Lemma onwards_spec steps t t' : (0 <= t <= t')%Z -> steps_at steps t -> steps_at (onwards steps t t') t'.
  Proof.
    pose proof (ranges (proj1 (proj2 siu_tuned))) as H. simpl in H. intros ? []. split; apply later_spec; auto; lra.
  Qed.

  Lemma entries_spec first last t t' : steps_at first t -> steps_at last t' -> exists A,
    under (@extreme G D (Q2R (floor e)) (Q2R (ceiling e)) (Z.to_nat t) (Z.to_nat t')) A /\ let J := entries first last in
    capped (m11 A) (a11 J) /\ capped (m12 A) (a12 J) /\ capped (m21 A) (a21 J) /\ capped (m22 A) (a22 J) /\ added J = (Zero, Zero).
  Proof.
    destruct siu_tuned as (Htidy & Htuned & _). pose proof (ranges Htuned) as H. intros [] [].
    destruct (kappas_spec p (places w) D Htidy eq_refl (proj1 H)) as (? & ? & ?). fold G in H4, H5, H6.
    cbn [D siu_design s lambda2 lambdaN] in H. unfold entries. change (variant e) with (@kind D).
    destruct kappas as [[k1 k2] k3]. cbn [fst snd] in H4, H5, H6. set (u := Z.to_nat t) in *. set (u' := Z.to_nat t') in *.
    assert (inside (places w) 1 (const 1) /\ inside (places w) (Q2R (floor e)) (const (floor e)) /\
      inside (places w) (Q2R (ceiling e)) (const (ceiling e)) /\ inside (places w) (1 - 2 * @s D) (const (1 - 2 * index p)))
      as (? & ? & ? & ?) by (split; [| split; [| split]]; apply inside_Q; to_reals; simpl; lra).
    exists (Matrix (@mixing D (Rmax 0 (1 - @beta D u' * Q2R (floor e))) (Rmax 0 (@alpha D u + @beta D u * Q2R (ceiling e) - 1))
      + @alpha D u * @kappa1 G D) (@alpha D u * @kappa2 G D) (@alpha D u * @kappa3 G D) (Rmax 0 (1 - @alpha D u' * (1 - 2 * @s D)))).
    split.
    - split; [apply Rplus_le_compat; [apply mixing_mono; apply Rmax_r | lra] |]. cbn [extreme m12 m21 m22]. auto using Rmax_r with real.
    - unfold mixing. cbn [m11 m12 m21 m22 a11 a12 a21 a22 added]. destruct kind; auto 12 with bounds.
  Qed.

  Section Told.
    Variables low high : R.
    Hypotheses (Hlow : Q2R (floor e) <= low <= high) (Hhigh : high <= Q2R (ceiling e)).
    Let D' := told D low high.
    Let g t := @gammas G D' (Z.to_nat t).
    Let Htuned : @tuned G D'. Proof. apply told_tuned; auto. apply siu_tuned. Qed.

    Lemma siu_walk_spec : sound g steps_at siu_walk.
    Proof.
      assert (Hg : forall t, below (0, 0) (g t)) by (intros; apply (gammas_nonnegative Htuned)). apply walk_spec; auto.
      - intros steps start stop ? Hfirst. assert (stop - 1 <= ending start stop <= stop)%Z by (unfold ending; destruct Z.ltb; lia).
        pose proof (onwards_spec _ start (ending start stop) ltac:(lia) Hfirst) as Hlast.
        split; [| apply onwards_spec; auto; lia]. intros t ? ?. cbn [siu_rule fst].
        destruct (entries_spec _ _ _ _ Hfirst Hlast) as (A & HA & ? & ? & ? & ? & Hadded).
        eapply below_trans; [| apply (moved_above _ A (0, 0)); auto; rewrite Hadded; split; simpl; lra].
        unfold g at 1. replace (Z.to_nat (t + 1)) with (S (Z.to_nat t)) by lia. rewrite gammas_step.
        assert (Ht : (Z.to_nat start <= Z.to_nat t <= Z.to_nat (ending start stop))%nat) by lia.
        eapply (under_trans _ _ _ (extreme_above Htuned _ _ _ _ (Z.to_nat t) (proj1 Hlow) Hhigh Ht)), (times_under _ _ (g t)) in HA; auto.
        unfold below in *. cbn [plus fst snd]. fold (g t). lra.
      - pose proof (ranges Htuned) as H. simpl in H. split; [easy | split; [| split; [| simpl; lia]]].
        + split; [simpl; lra | apply capped_Q; lra].
        + destruct (@steps_start D) as [Ha Hb]. split; cbn [kept time Z.to_nat fst snd]; rewrite ?Ha, ?Hb; apply inside_const; lra.
    Qed.

    Lemma siu_tail_spec s : sound g steps_at s -> contracts (kept s) = true ->
      forall k, (time s <= k)%Z -> total (g k) <= real (siu_tail (now s)).
    Proof.
      intros (? & Hnow & Hsteps & _) [[[?%Qlt_real ?%Qlt_real]%andb_prop Hsecond]%andb_prop Hfirst]%andb_prop k ?. to_reals.
      destruct siu_tuned as (Htidy & _). pose proof (ranges Htuned) as [Hs _]. because (/ Q2R rho).
      destruct (entries_spec _ _ _ _ Hsteps Hsteps) as (A & (? & ? & _) & ? & ? & _), Hsteps.
      destruct (kappas_spec p (places w) D' Htidy eq_refl Hs) as (_ & _ & ?).
      assert (HQ : forall q x, Q2R q = x -> 0 <= x -> capped x (of_Q q)) by (intros ? ? <-; apply capped_Q).
      assert (capped (Q2R rho) (of_Q rho) /\ capped (/ Q2R rho) (of_Q (/ rho)) /\ capped (Q2R rate) (of_Q rate) /\
        capped (1 + Q2R rho) (of_Q (1 + rho)) /\ capped (Q2R rate + 2 * Q2R (index p)) (of_Q (rate + 2 * index p))) as (? & ? & ? & ? & ?)
        by (simpl in Hs; repeat apply (conj (A := capped _ _)); apply HQ; to_reals; lra).
      assert (Hshown : @decay_shown G D' (Q2R (floor e)) (Q2R (ceiling e)) (Z.to_nat (time s)) (reals (now s)) (Q2R rho) (Q2R rate)
        (real (siu_tail (now s)))).
      { repeat split; auto.
        - enough (@kappa3 G D' * Q2R rho + (Q2R rate + 2 * Q2R (index p)) <= 1) by (simpl Statements.s; lra).
          eapply below_one_spec; [| exact Hsecond]. auto with bounds.
        - assert (m11 A + m12 A * / Q2R rho + Q2R rate * @alpha D (Z.to_nat (time s)) <= 1)
            by (eapply below_one_spec; [| exact Hfirst]; auto with bounds).
          change (@extreme G D') with (@extreme G D). change (@alpha D') with (@alpha D). nra.
        - refine (proj2 (_ : capped _ _)). unfold siu_tail, Rdiv, reals. cbn [fst snd]. auto using itself with bounds. }
      destruct (shown_decay Htuned _ _ _ _ _ _ _ (proj1 Hlow) Hhigh Hnow Hshown (Z.to_nat k)); [lia |].
      eapply Rle_trans; eassumption.
    Qed.
  End Told.
End Check.

Lemma spectrum_sound p w low high : tidy p = true -> spectrum_checked p w low high = true ->
  (0 < Q2R low)%R /\ @spectrum_within (graph p) (Q2R low) (Q2R high).
Proof. unfold spectrum_checked. intros. passed. to_reals. eauto using checked_spectrum. Qed.

Open Scope R_scope.

Theorem siu_sound p e w rho rate promises : check_siu p e w rho rate promises = true -> of_siu p e promises.
Proof.
  intros [[Hranges Hspectrum]%andb_prop [Hcontracts Hkept]%andb_prop]%andb_prop Z low high Htold Hhonest [Hstart Hobeys] c t n Hc Ht Hn.
  assert (Htidy : tidy p = true) by (unfold siu_ranges in Hranges; now passed).
  destruct (spectrum_sound _ _ _ _ Htidy Hspectrum) as [Hfloor Houter], (siu_tuned p e Hranges Hfloor) as (_ & Htuned & ?).
  destruct (told_inside _ low high Htuned Houter) as (? & Hlow & Hhigh); [tauto |].
  pose proof (siu_walk_spec p e w Hranges Hfloor low high Hlow Hhigh) as Hwalk.
  eapply Rle_trans; [| eapply (all_kept_spec (bits w) _ _ 1 0 _ _ _ c t eq_refl (Req_le _ _ (eq_sym (Q2R_whole 0))) Hwalk); eauto using siu_tail_spec].
  rewrite Z.div_1_r, Z.mod_1_r, Nat2Z.id, Rmult_0_l, Rplus_0_r.
  apply (@error_bound (graph p) (siu_design p e low high) Z t); auto.
  split; [exact (told_tuned _ _ _ Htuned Hlow Hhigh) |]. repeat apply conj; auto using graph_undirected. apply Hobeys.
Qed.
