(** The check of a certificate for the accelerated estimator, on reliable links and on those that fail. *)

From Coq Require Import Reals Lra Lia ZArith QArith Qreals List Bool.
From SIU Require Import Statements Sums Matrices Epochs Chance LostLinks.
From SIU Require Import Floats Intervals Walk Links Elimination CheckSiu.
Import Guarantee.

(** The certificate's own bounds on the spectrum; and a pair of decimals that no epoch leads above. *)
Record cap := { least : Q; greatest : Q; first_cap : Q * Z; second_cap : Q * Z }.

Section Check.
  Variables (p : problem) (e : accelerated) (l : lossy) (w : plan) (f : cap).
  Local Notation const := (const (places w)).
  Local Notation upper := (upper (places w) (bits w)).
  Local Infix "⊗" := (product_of (places w)) (at level 40).
  Local Notation of_Q := (of_Q (bits w)).
  Local Notation mul := (mul (bits w)).
  Local Open Scope Q_scope.

  Definition epoch_ranges := tidy p && (0 <? epoch e)%Z && Qlt_bool 0 (index p) && Qlt_bool (2 * index p) 1 &&
    Qlt_bool 0 (radius p) && Qle_bool 0 (noise_bound p) && Qle_bool 0 (drift_bound p) && Qlt_bool 0 (low e) &&
    Qle_bool (low e) (least f) && Qle_bool (least f) (greatest f) && Qle_bool (greatest f) (high e) &&
    Qlt_bool 0 (gain e) && Qle_bool (gain e * (1 - index p)) 1 &&
    Qle_bool 0 (rate l) && Qlt_bool (rate l) 1 && Qlt_bool 0 (allowed_risk l).

  Definition left_by_rounds := let raised I := power_of (places w) I (Z.to_pos (epoch e)) in match rule e with
    | Chebyshev => let roots := sum_of (root_of (places w) (const (high e))) (root_of (places w) (const (low e))) in
        let x := raised (share_of (places w) (const (high e - low e)) (roots ⊗ roots)) in
        share_of (places w) (const 2 ⊗ x) (sum_of (const 1) (x ⊗ x))
    | Plain => raised (const ((high e - low e) / (high e + low e)))
    | Lossy => let q := 1 - rate l in
        let step := 2 / ((if exactly l then q * (low e + high e) else q * low e + high e) + 2 * rate l) in
        let pull := step * q * low e in root_of (places w)
          (raised (const ((1 - pull) * (1 - pull) + 2 * step * rate l * pull))
           ⊗ const (/ (allowed_risk l / inject_Z (Z.max 1 (horizon l / epoch e)))))
    end.
  Definition epoch_leap := let '(k1, k2, k3) := kappas p (places w) Sharp in
    let shrink := upper left_by_rounds in let a := const (gain e) in let push := of_Q (gain e * noise_bound p) in
    Leap (mul shrink (upper (sum_of (max_of (const 1) (gap a (const 1))) (a ⊗ k1)))) (mul shrink (upper (a ⊗ k2)))
      (upper (a ⊗ k3)) (of_Q (1 - gain e * (1 - 2 * index p)))
      (mul (mul push shrink) (upper (root_of (places w) (const (inject_Z (agents p))))),
       add push (of_Q (inject_Z (epoch e) * drift_bound p))).
  Definition epoch_walk J := walk (bits w) (fun (m : Datatypes.unit) _ _ => (J, m)) (blocks w) (State 0 (Zero, of_Q (radius p)) tt nil).

  Definition above (x : Q * Z) := decimal (bits w) (fst x) (snd x).
  Definition under_cap (v : Walk.column) := at_most (bits w) (fst v) (fst (first_cap f)) (snd (first_cap f)) &&
    at_most (bits w) (snd v) (fst (second_cap f)) (snd (second_cap f)).
  Definition epoch_tail := add (above (first_cap f)) (above (second_cap f)).
  Definition epoch_bounds promises := let J := epoch_leap in let s := epoch_walk J in
    under_cap (now s) && under_cap (Walk.applied (bits w) J (above (first_cap f), above (second_cap f))) &&
    all_kept (bits w) (epoch e) (drift_bound p) s epoch_tail promises.

  Open Scope R_scope.
  Let G := graph p.
  Let D := epoch_design p e.
  Let P := epochs_of p e l.
  Local Existing Instances G D P.
  Hypothesis Hranges : epoch_ranges = true.

  Lemma epochs_tuned : tidy p = true /\ (0 < epoch e)%Z /\ epoch_tuned /\ 0 <= loss < 1 /\ 0 < risk.
  Proof.
    unfold epoch_ranges in Hranges. passed. destruct (agents_real p); auto. unfold epoch_tuned.
    cbn [D P epoch_design epochs_of s eta a lambda2 lambdaN rounds noise drift loss risk]. to_reals. rewrite le_div by lra.
    repeat split; auto; try (lia || lra). apply Rdiv_lt_0_compat, IZR_lt; lia || lra.
  Qed.

  Lemma shrink_inside : inside (places w) shrink left_by_rounds.
  Proof.
    destruct epochs_tuned as (_ & ? & (_ & _ & _ & _ & Hordered & _) & ? & ?). unfold shrink, left_by_rounds.
    change (rule e) with method. replace rounds with (Pos.to_nat (Z.to_pos (epoch e))) by (simpl; lia).
    assert (Hconst : forall x, 0 <= IZR x -> inside (places w) (IZR x) (const (x # 1))) by (intros; apply inside_Q; now to_reals).
    destruct method; cbv zeta.
    - pose proof (sqrt_lt_R0 _ (proj1 Hordered)). pose proof (sqrt_pos lambdaN). recall (pow2_sqrt lambdaN).
      set (x := (_ / _) ^ _). set (I := power_of _ _ _). assert (inside (places w) x I).
      { apply inside_power, inside_share; [nra | nra | apply inside_Q; to_reals; simpl in *; lra |].
        rewrite <- Rsqr_pow2. apply inside_product; apply inside_sum; apply inside_root, inside_const; simpl in *; lra. }
      because ((x - 1) ^ 2). apply inside_share; try nra; rewrite <- ?Rsqr_pow2; unfold Rsqr; auto with bounds real.
    - apply inside_power, inside_Q; [now to_reals | unfold slowest; nonnegative_factors].
    - apply inside_root, inside_product; [apply inside_power |]; apply inside_Q; try nonnegative_factors.
      + unfold mean_square, lossy_step. cbn [P epochs_of exact_loss]. destruct (exactly l); to_reals; simpl; unfold Rdiv; ring.
      + assert (0 < lossy_step) by (apply Rdiv_lt_0_compat; [| destruct exact_loss]; nra).
        apply Rplus_le_le_0_compat; nonnegative_factors.
      + now to_reals.
  Qed.

  Lemma epoch_leap_spec g : below (0, 0) g -> below (advance g) (moved epoch_leap g).
  Proof.
    destruct epochs_tuned as (Htidy & ? & Htuned & _). pose proof (Epochs.epoch_ranges Htuned) as Hfacts.
    destruct (kappas_spec p (places w) D Htidy eq_refl) as (? & ? & ?); [apply Hfacts |]. pose proof shrink_inside.
    unfold epoch_leap. change Sharp with (@kind D). destruct kappas as [[k1 k2] k3]. cbn [fst snd] in H0, H1, H2.
    assert (HQ : forall q x, Q2R q = x -> 0 <= x -> capped x (of_Q q)) by (intros ? ? <-; apply capped_Q).
    assert (inside (places w) a (const (gain e)) /\ inside (places w) 1 (const 1) /\ inside (places w) (INR N) (const (inject_Z (agents p))))
      as (? & ? & ?) by (split; [| split]; apply inside_Q; to_reals; try easy; try lra; symmetry; now apply agents_real).
    assert (capped (a * noise) (of_Q (gain e * noise_bound p))) by (apply HQ; [now to_reals | nonnegative_factors]).
    assert (Hcapped : forall u v x, capped v x -> u = v -> capped u x) by now intros ? ? ? ? ->.
    intros Hg. apply moved_above; auto; cbn [epoch_matrix m11 m12 m21 m22 a11 a12 a21 a22 added].
    - apply (Hcapped _ (shrink * (Rmax 1 (Rmax 0 (a - 1)) + a * kappa1))); [auto 9 with bounds |].
      rewrite Rmax_assoc, (Rmax_left 1 0) by lra. unfold kappa1. cbn [kind D epoch_design]. ring.
    - apply (Hcapped _ (shrink * (a * kappa2))); [auto with bounds | unfold kappa2; cbn [kind D epoch_design]; ring].
    - apply capped_upper, inside_product; assumption.
    - apply HQ; [now to_reals | nra].
    - split; refine (proj2 (_ : capped _ _)); cbn [forcing fst snd]; [auto 9 with bounds | apply capped_add, HQ; auto].
      + to_reals. cbn [P epochs_of rounds]. now rewrite INR_IZR_INZ, Z2Nat.id by lia.
      + nonnegative_factors.
  Qed.

  Lemma epoch_bounds_spec promises c t : epoch_bounds promises = true -> In c promises -> during c t ->
    total (bounds (t / rounds)) + INR (t mod rounds) * drift <= Q2R (level c) * powerRZ 10 (exponent c).
  Proof.
    destruct epochs_tuned as (_ & ? & Htuned & _). pose proof (Epochs.epoch_ranges Htuned) as Hfacts.
    intros [[Hnow Hnext]%andb_prop Hkept]%andb_prop Hc Ht. set (g k := bounds (Z.to_nat k)).
    assert (Hg : forall k, below (0, 0) (g k)) by (intros; now apply bounds_nonnegative).
    assert (Hwalk : sound g (fun _ _ => True) (epoch_walk epoch_leap)).
    { apply walk_spec; auto.
      - intros m start stop ? _. split; auto. intros k ? _. unfold g at 1.
        replace (Z.to_nat (k + 1)) with (S (Z.to_nat k)) by lia. apply epoch_leap_spec, Hg.
      - repeat split; try (simpl; lia || lra). apply capped_Q. simpl in Hfacts. lra. }
    set (value x := Q2R (fst x) * powerRZ 10 (snd x)). set (top := (value (first_cap f), value (second_cap f))).
    assert (Hcap : forall v, under_cap v = true -> below (reals v) top)
      by (intros v []%andb_prop; split; eapply (at_most_spec (bits w)); [apply itself | | apply itself |]; assumption).
    assert (Htop : below top (reals (above (first_cap f), above (second_cap f)))).
    { unfold under_cap, at_most in Hnow. passed. split; apply capped_decimal, Rmult_le_pos;
        auto using IZR_le, Z.lt_le_incl, Rlt_le, Rinv_0_lt_compat, positive_pos. }
    eapply Rle_trans; [| eapply (all_kept_spec (bits w) g _ (epoch e) (drift_bound p) _ epoch_tail promises c t); eauto; [apply Hfacts |]].
    - unfold g. rewrite <- (Z2Nat.id (epoch e)), <- Nat2Z.inj_div, <- Nat2Z.inj_mod, Nat2Z.id, <- INR_IZR_INZ by lia. apply Rle_refl.
    - destruct Hwalk as (? & Hstate & _). intros k Hk. enough (Hbelow : below (g k) top).
      + destruct (below_trans _ _ _ Hbelow Htop). eapply Rle_trans; [| apply add_spec]. unfold total. simpl in *. lra.
      + pattern k. revert k Hk. apply Z.le_ind; [solve_proper | exact (below_trans _ _ _ Hstate (Hcap _ Hnow)) |].
        intros k ? IH. unfold g. rewrite Z2Nat.inj_succ by lia. eapply below_trans; [apply epoch_leap_spec, Hg |].
        eapply below_trans; [| apply Hcap, Hnext]. apply applied_spec, (below_trans _ _ _ IH Htop).
  Qed.

  Lemma epoch_spectrum : spectrum_checked p w (least f) (greatest f) = true -> spectrum_within lambda2 lambdaN.
  Proof.
    intros [_ H]%spectrum_sound; [| apply epochs_tuned]. intros v ?%H. pose proof (squares_nonneg N v).
    unfold epoch_ranges in Hranges. passed. unfold G in *. simpl lambda2. simpl lambdaN. split; nra.
  Qed.

  Lemma tracked (Z : world) course z promises c t n : epoch_bounds promises = true -> In c promises -> during c t ->
    (n < N)%nat -> tracks course (t / rounds) z -> distance (z n) (course t) <= Q2R (level c) * powerRZ 10 (exponent c).
  Proof.
    intros ? ? ? Hn (_ & _ & Htracks). eapply Rle_trans; [| eapply epoch_bounds_spec; eassumption].
    specialize (Htracks (t mod rounds)%nat n Hn). now rewrite Nat.mul_comm, <- Nat.div_mod_eq in Htracks.
  Qed.
End Check.

Definition is_lossy e := match rule e with Lossy => true | _ => false end.
Definition reliable_ranges p e f := negb (is_lossy e) && epoch_ranges p e no_loss f.
Definition lossy_ranges p e l f promises := is_lossy e &&
  forallb (fun c => match last c with Some u => u <=? horizon l | None => false end)%Z promises && epoch_ranges p e l f.
Definition check_accelerated p e w f promises :=
  reliable_ranges p e f && spectrum_checked p w (least f) (greatest f) && epoch_bounds p e no_loss w f promises.
Definition check_lossy_accelerated p e l w f promises :=
  lossy_ranges p e l f promises && spectrum_checked p w (least f) (greatest f) && epoch_bounds p e l w f promises.

Theorem accelerated_sound p e w f promises : check_accelerated p e w f promises = true -> of_accelerated p e promises.
Proof.
  intros [[[Hrule Hranges]%andb_prop Hspectrum]%andb_prop Hbounds]%andb_prop Z course Hobeys c t n ? ? ?.
  eapply (tracked p e no_loss w f); eauto. apply accelerated_invariant; eauto using graph_undirected, epoch_spectrum.
  - eapply epochs_tuned, Hranges.
  - unfold is_lossy in Hrule. simpl. now destruct (rule e).
Qed.

Theorem lossy_accelerated_sound p e l w f promises :
  check_lossy_accelerated p e l w f promises = true -> of_lossy_accelerated p e l promises.
Proof.
  intros [[[[Hrule Hlast]%andb_prop Hranges]%andb_prop Hspectrum]%andb_prop Hbounds]%andb_prop C dimension reports Hlinks.
  pose (G := graph p). pose (D := epoch_design p e). pose (P := epochs_of p e l).
  destruct (epochs_tuned p e l f Hranges) as (_ & Hepoch & ? & ? & Hrisk).
  assert (Hlossy : lossy_tuned).
  { assert (method = Lossy) by (unfold is_lossy in Hrule; simpl; now destruct (rule e)).
    pose proof (epoch_spectrum p e l w f Hranges Hspectrum). pose proof (graph_undirected p). unfold lossy_tuned. tauto. }
  apply (except_weaken (proj1 Hlinks) _ _ _ _ (lossy_bound G D P C Hlossy dimension reports (Z.to_nat (horizon l / epoch e)))).
  - eapply Rle_trans; [apply Rmult_le_compat_r with (r2 := IZR (Z.max 1 (horizon l / epoch e))); [now left |] |].
    + rewrite INR_IZR_INZ. apply IZR_le. lia.
    + right. simpl. field. apply not_0_IZR. lia.
  - intros o Htracks Z course Hcausal Hobeys c t n Hc Ht ?. eapply (tracked p e l w f); eauto. apply Htracks; auto.
    rewrite forallb_forall in Hlast. specialize (Hlast c Hc). destruct Ht as [_ Ht], (last c) as [u |]; [| easy].
    specialize (Ht u eq_refl). passed. pose proof (Z.div_le_mono (Z.of_nat t) (horizon l) (epoch e) Hepoch ltac:(lia)).
    pose proof (Nat2Z.inj_div t (Z.to_nat (epoch e))) as Hdiv. rewrite Z2Nat.id in Hdiv by lia. simpl rounds. lia.
Qed.
