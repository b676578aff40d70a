(** The threshold's matrix keeps order and shrinks cones, and the threshold rises with each of its bounds. *)

From Coq Require Import Reals Lra Lia.
From SIU Require Import Statements Sums Norms OneStep Matrices Threshold Decay.

Theorem saturation_gain : Statements.saturation_gain.
Proof.
  intros Z g u v Hg. split; [| split; [| apply innovation_bounded; lra]]; unfold K; destruct Rle_dec; try lra.
  split; [apply Rdiv_lt_0_compat | apply div_le]; lra.
Qed.

Theorem threshold_monotone : Statements.threshold_monotone.
Proof.
  intros G D more low high loose Htight Hloose Hs Hlow Hhigh t.
  enough (H : below (@gammas G D t) (@gammas G loose t)) by (destruct H; unfold gamma, gamma1, gamma2; lra).
  induction t; [split; apply Rle_refl |]. rewrite !gammas_step.
  eapply below_trans; [apply times_mono, IHt; now apply matrix_nonnegative | apply times_under, (gammas_nonnegative Hloose)].
  pose proof (ranges Htight). destruct (ranges Hloose) as [Hmore _]. simpl in Hmore. pose proof (steps_range Htight t).
  recall (sigma_mono (@s D) more). recall (sqrt_le_1_alt (@s D) more). pose proof (root_agents Htight). because (/ sqrt (INR N)).
  assert (@kappa1 G D <= @kappa1 G loose /\ @kappa2 G D <= @kappa2 G loose /\ @kappa3 G D <= @kappa3 G loose)
    by (unfold kappa1, kappa2, kappa3; cbn [kind s loose]; destruct kind; repeat split; nra).
  unfold under, matrix_at. cbn [extreme m11 m12 m21 m22 s lambda2 lambdaN loose].
  change (@alpha loose) with (@alpha D). change (@beta loose) with (@beta D). change (@mixing loose) with (@mixing D).
  split; [apply Rplus_le_compat; [apply mixing_mono |] | repeat split]; nra.
Qed.

Theorem threshold_matrix : Statements.threshold_matrix.
Proof.
  intros G D Htuned A. split; [intros t; pose proof (matrix_nonnegative Htuned t); auto using times_mono |].
  intros rho Hrho c shrinks. set (level := kappa1 + kappa2 / rho + c).
  assert (Hsame : forall t, shrinks t <-> contracts level t).
  { intros t. unfold shrinks, contracts, level, below. simpl. fold (mu t).
    assert (kappa2 / rho * alpha t * rho = kappa2 * alpha t) by (field; lra). unfold c. split; [intros [] | split]; nra. }
  split; [| split].
  - intros t. rewrite Hsame, le_div by apply (steps_range Htuned). unfold contracts. lra.
  - destruct (comes_to_contract Htuned level) as [T H]. exists T. intros. now apply Hsame, H.
  - intros T t Ht. rewrite !Hsame. destruct (Rle_or_lt 0 level); [now apply keeps_contracting |].
    pose proof (steps_fall Htuned T t Ht). pose proof (steps_range Htuned t). pose proof (ranges Htuned).
    unfold contracts, mu, mixing. destruct kind; [nra |]. unfold Rmax. destruct (Rle_or_lt 0 (level + 1)); do 2 destruct Rle_dec; nra.
Qed.
