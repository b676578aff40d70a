(** From everything that the checker establishes to a bound on every agent's error. *)

From Coq Require Import Reals Lra.
From SIU Require Import Statements Sums Threshold LargeGain Blocks Tail Factorisation Eigenvalues.

Lemma shown_within {G : network} low high : undirected -> 0 < low ->
  floor_shown low /\ ceiling_shown high \/ spectrum_within low high -> spectrum_within low high.
Proof. intros ? ? [[? ?] | ?] v Hv; auto using floor_holds, ceiling_holds. Qed.

Section Chain.
  Context {G : network} (D : design).

  Lemma told_tuned low high : tuned -> lambda2 <= low <= high -> high <= lambdaN -> @tuned G (told D low high).
  Proof.
    intros H ? ?. pose proof (ranges H). assert (b <= 1 / high) by (apply le_div; nra).
    unfold tuned in *. simpl. intuition lra.
  Qed.

  (** The checker's walk does not depend on what the agents are told. *)
  Lemma told_walk low high bound T g : walked_up lambda2 lambdaN bound T g ->
    @walked_up G (told D low high) (@lambda2 D) (@lambdaN D) bound T g.
  Proof. induction 1; econstructor; eassumption. Qed.

  Lemma told_inside low high : tuned -> spectrum_within lambda2 lambdaN ->
    true_spectrum low high \/ (low, high) = (lambda2, lambdaN) ->
    spectrum_within low high /\ lambda2 <= low <= high /\ high <= lambdaN.
  Proof.
    intros ?%ranges Houter [(Hwithin & Hlow & Hhigh) | [= -> ->]]; split; auto; try lra.
    pose proof (eigenvalue_within _ _ _ Houter Hlow). pose proof (eigenvalue_within _ _ _ Houter Hhigh).
    pose proof (eigenvalue_within _ _ _ Hwithin Hlow). lra.
  Qed.
End Chain.

Theorem certified_error : Statements.certified_error.
Proof.
  intros G D Z bound T g rho c scale Htuned Hcovered Hundirected Hallowed Hspectrum Hwalk Hdecay.
  split; [apply true_spectrum_exists; [apply Htuned | assumption] |]. intros low high t Htold n Hn.
  pose proof (ranges Htuned).
  assert (Houter : spectrum_within lambda2 lambdaN) by (apply shown_within; auto; lra).
  destruct (told_inside D low high Htuned Houter Htold) as (Hwithin & Hlow & Hhigh).
  pose proof (told_tuned D low high Htuned Hlow Hhigh) as Htuned'.
  eapply Rle_trans; [apply (@error_bound G (told D low high) Z t); [now split | exact Hcovered | exact Hn] |].
  destruct (walk_above Htuned' _ _ _ _ _ (proj1 Hlow) Hhigh (told_walk D low high _ _ _ Hwalk)) as [Hg Hbound].
  destruct (Nat.ltb_spec t T); [auto |].
  now apply (shown_decay Htuned' _ _ T g rho c scale (proj1 Hlow) Hhigh Hg Hdecay).
Qed.
