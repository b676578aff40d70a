(** The accelerated estimator on links that fail: the mean square of a round, and the risk of a run. *)

From Coq Require Import Reals Lra Lia List Bool.
From SIU Require Import Statements Sums Norms Weighted Laplacian OneStep Factorisation Epochs Examples Chance.

Section Round.
  Context {G : network} {D : design} {P : epochs} {C : chance} (Hlossy : lossy_tuned).

  Let Htuned : epoch_tuned. Proof. apply Hlossy. Qed.
  Let Hundirected : undirected. Proof. apply Hlossy. Qed.
  Let Hindependent : fail_independently. Proof. apply Hlossy. Qed.
  Let Hlaw : is_law. Proof. apply Hlossy. Qed.

  Definition up i n l := one_if (linked n l && arrives i n l).
  Definition usual t n l := one_if (linked n l) * delivery t n l.
  Definition best := if exact_loss then 1 - loss else 1.

  Lemma up_symmetric i n l : up i n l = up i l n.
  Proof. unfold up. now rewrite Hundirected, (proj1 (proj2 Hindependent)). Qed.

  Lemma up_mean t n l : Σ(i < ways) (odds t i * up i n l) = usual t n l.
  Proof. unfold usual, delivery, up. termwise. destruct linked; simpl; ring. Qed.

  Lemma usual_symmetric t n l : usual t n l = usual t l n.
  Proof. rewrite <- !up_mean. termwise. now rewrite up_symmetric. Qed.

  Lemma usual_range t n l : (n < N)%nat -> (l < N)%nat ->
    (1 - loss) * one_if (linked n l) <= usual t n l <= best * one_if (linked n l).
  Proof.
    intros Hn Hl. unfold usual, best. pose proof (proj2 (proj2 Hindependent) t n l Hn Hl) as H.
    destruct linked; simpl; [destruct (H eq_refl) |]; lra.
  Qed.

  Lemma up_pairs t n l k : (n < N)%nat -> (l < N)%nat -> (k < N)%nat ->
    Σ(i < ways) (odds t i * (up i n l * up i n k))
    = usual t n l * usual t n k + one_if (l =? k)%nat * (usual t n l * (1 - usual t n l)).
  Proof.
    intros Hn Hl Hk. destruct (Nat.eqb_spec l k) as [<- | Hother]; simpl one_if.
    - transitivity (usual t n l); [| ring]. rewrite <- up_mean. termwise. unfold up. destruct andb; simpl; ring.
    - pose proof (proj2 (proj2 Hindependent) t n l Hn Hl) as H. unfold up, usual.
      destruct (linked n l), (linked n k) eqn:Hlink; simpl; try (rewrite sum_zero; intros; ring).
      rewrite (proj2 (H eq_refl)) by auto. ring.
  Qed.

  Lemma pull_mean t v n : Σ(i < ways) (odds t i * pull (up i) v n) = pull (usual t) v n.
  Proof.
    unfold pull. erewrite sum_ext by (intros; apply sum_scale). rewrite sum_swap. termwise.
    rewrite <- up_mean, Rmult_comm. termwise. ring.
  Qed.

  Lemma pull_mean_square t v n : (n < N)%nat -> Σ(i < ways) (odds t i * pull (up i) v n ^ 2)
    <= pull (usual t) v n ^ 2 + loss * Σ(l < N) (usual t n l * (v n - v l) ^ 2).
  Proof.
    intros Hn. unfold pull. rewrite <- Rsqr_pow2. unfold Rsqr. rewrite sum_product.
    rewrite (sum_ext ways _ (fun i => Σ(l < N) (Σ(k < N) ((v n - v l) * (v n - v k) * (odds t i * (up i n l * up i n k))))))
      by (intros; rewrite <- Rsqr_pow2; unfold Rsqr; rewrite sum_product; termwise; termwise; ring).
    rewrite sum_swap. gather. apply sum_le. intros l Hl. rewrite sum_swap.
    apply Rle_trans with (Σ(k < N) (usual t n l * (v n - v l) * (usual t n k * (v n - v k))) +
      Σ(k < N) (one_if (l =? k)%nat * (usual t n l * (1 - usual t n l) * (v n - v l) * (v n - v k)))).
    - right. termwise. rewrite <- sum_scale, up_pairs by assumption. ring.
    - rewrite sum_at by assumption. apply Rplus_le_compat_l. pose proof (usual_range t n l Hn Hl).
      assert (0 <= loss < 1) by apply Hlossy. destruct linked; simpl in H.
      + because (usual t n l * (loss - (1 - usual t n l)) * (v n - v l) ^ 2). lra.
      + replace (usual t n l) with 0 by lra. lra.
  Qed.

  Lemma usual_spectrum t v : Σ(n < N) (v n) = 0 ->
    (1 - loss) * lambda2 * Σ(n < N) (v n ^ 2) <= cost (usual t) v <= best * lambdaN * Σ(n < N) (v n ^ 2).
  Proof.
    pose proof Hlossy as (_ & _ & ? & _ & _ & Hspectrum & _). intros ?%Hspectrum.
    assert (0 <= best) by (unfold best; destruct exact_loss; lra).
    enough ((1 - loss) * (2 * energy v) <= 2 * cost (usual t) v <= best * (2 * energy v)) by (split; nra).
    rewrite (energy_by_links Hundirected), (cost_by_pairs _ (usual_symmetric t)).
    split; termwise; termwise; recall (usual_range t i i0); because ((v i - v i0) ^ 2); nra.
  Qed.

  Lemma step_facts : 0 < lossy_step /\ let slow := 1 - lossy_step * loss - lossy_step * ((1 - loss) * lambda2) in
    0 <= slow /\ lossy_step * (best * lambdaN) - (1 - lossy_step * loss) = slow /\ 0 <= mean_square.
  Proof.
    assert (0 <= loss < 1 /\ 0 < lambda2 <= lambdaN) as [? ?] by (split; apply Hlossy).
    assert (0 < (1 - loss) * lambda2 <= best * lambdaN) by (unfold best; destruct exact_loss; nra).
    assert (lossy_step * ((1 - loss) * lambda2 + best * lambdaN + 2 * loss) = 2)
      by (unfold lossy_step, best in *; destruct exact_loss; field; lra).
    assert (0 < lossy_step) by nra. cbv zeta. repeat split; try nra.
    apply Rplus_le_le_0_compat; nonnegative_factors.
  Qed.

  Lemma coordinate_mean_square t v : Σ(n < N) (v n) = 0 ->
    Σ(i < ways) (odds t i * Σ(n < N) ((v n - lossy_step * pull (up i) v n) ^ 2)) <= mean_square * Σ(n < N) (v n ^ 2).
  Proof.
    intros Hv. destruct step_facts as (? & ? & ? & _). cbv zeta in *. set (c := lossy_step) in *.
    recall (pull_shrinks _ (usual_symmetric t) _ _ (1 - c * loss) c (1 - c * loss - c * ((1 - loss) * lambda2)) v (usual_spectrum t)).
    apply Rle_trans with (Σ(n < N) (((1 - c * loss) * v n - c * pull (usual t) v n) ^ 2)
      + (1 - (1 - c * loss) ^ 2) * Σ(n < N) (v n ^ 2)
      + c ^ 2 * loss * (Σ(n < N) (Σ(l < N) (usual t n l * (v n - v l) ^ 2)) - 2 * cost (usual t) v)).
    - erewrite sum_ext by (intros; apply sum_scale). rewrite sum_swap. unfold cost. gather. apply sum_le. intros n Hn.
      replace (Σ(i < ways) (odds t i * (v n - c * pull (up i) v n) ^ 2)) with (Σ(i < ways) (odds t i * v n ^ 2)
        - 2 * c * v n * Σ(i < ways) (odds t i * pull (up i) v n) + c ^ 2 * Σ(i < ways) (odds t i * pull (up i) v n ^ 2))
        by (termwise; ring).
      rewrite (odds_const Hlaw), pull_mean. pose proof (Rmult_le_compat_l _ _ _ (pow2_ge_0 c) (pull_mean_square t v n Hn)). lra.
    - rewrite <- (cost_by_pairs _ (usual_symmetric t)). unfold mean_square. fold c. lra.
  Qed.

  Context {Z : world}.

  Lemma round_average i z m : average (lossy_round i z) m = average z m.
  Proof.
    unfold average, lossy_round. rewrite <- sum_minus, <- sum_scale.
    change (@L (working i)) with (pull (up i)). rewrite (pull_sums_to_zero _ (up_symmetric i)). lra.
  Qed.

  Lemma V_square z : V z ^ 2 = Σ(m < M) (Σ(n < N) ((z n m - average z m) ^ 2)).
  Proof. apply (stack_columns N M (fun n m => z n m - average z m)). Qed.

  Lemma round_mean_square t z : Σ(i < ways) (odds t i * V (lossy_round i z) ^ 2) <= mean_square * V z ^ 2.
  Proof.
    erewrite sum_ext by (intros; rewrite V_square; apply sum_scale). rewrite sum_swap, V_square. termwise.
    eapply Rle_trans; [| apply (coordinate_mean_square t), deviations_sum_to_zero, (epoch_ranges Htuned)].
    right. termwise. termwise. rewrite round_average. unfold lossy_round.
    rewrite (@L_ext (working i0) _ (fun l => z l i - average z i)) by (intros; ring).
    change (@L (working i0)) with (pull (up i0)). ring.
  Qed.

  Lemma rounds_mean_square z h j :
    mean j h (fun h => V (fold_right lossy_round z (firstn j h)) ^ 2) <= mean_square ^ j * V z ^ 2.
  Proof.
    induction j; [simpl; lra |]. rewrite mean_last. assert (0 <= mean_square) by apply step_facts.
    set (f h := V (fold_right lossy_round z (firstn j h)) ^ 2) in *.
    eapply Rle_trans; [apply (mean_below Hlaw j mean_square 0 f f) | simpl pow in *; nra].
    intros e _. rewrite Rmult_0_l, Rplus_0_r. apply round_mean_square.
  Qed.

  Lemma rounds_risk z h : mean rounds h (fun h => fails (V (lossy_mixed z h) <= shrink * V z)) <= risk.
  Proof.
    pose proof Hlossy as (_ & Hmethod & _ & ? & _). assert (0 <= mean_square) by apply step_facts.
    eapply Rle_trans; [| apply (markov Hlaw rounds h (fun h => V (lossy_mixed z h) ^ 2) ((shrink * V z) ^ 2))];
      try (intros; nonnegative_factors).
    - apply (mean_le Hlaw). intros. apply fails_le, le_of_squares, Rmult_le_pos; [apply (epoch_ranges Htuned) | apply norm_nonneg].
    - eapply Rle_trans; [apply rounds_mean_square | right]. unfold shrink. rewrite Hmethod, Rpow_mult_distr, pow2_sqrt.
      + field. lra.
      + recall (pow_le mean_square rounds). nonnegative_factors.
  Qed.

  Lemma mixed_average z h m : average (lossy_mixed z h) m = average z m.
  Proof. unfold lossy_mixed. induction (firstn rounds h); simpl; now rewrite ?round_average. Qed.
End Round.

Theorem lossy_rounds : Statements.lossy_rounds.
Proof. intros G D P Z C z H. auto using round_average, round_mean_square, rounds_risk. Qed.

Section Run.
  Context {G : network} {D : design} {P : epochs} {C : chance} (Hlossy : lossy_tuned).
  Variables (dimension : nat) (reports : list nat -> nat -> vector).

  Let Z0 := Build_world dimension (fun _ => 0) (fun _ _ => false) (fun _ _ _ => 0).
  Local Existing Instance Z0.

  (** What the rounds of epoch k start from depends only on the history before them. *)
  Fixpoint entering k h := update a 0 (total (bounds k) + noise) (reports h)
    match k with O => fun _ _ => 0 | S j => lossy_mixed (entering j (skipn rounds h)) h end.
  Definition shrinks k h := let z := entering k (skipn rounds h) in V (lossy_mixed z h) <= shrink * V z.

  Lemma entering_is w (Z : world) k : unforeseeing dimension reports w ->
    innovated k (lossy_estimates w k) = entering k (past w (k * rounds)).
  Proof.
    destruct Z. intros [Hm Hy]. simpl in Hm. subst. induction k; unfold innovated at 1; rewrite Hy; [reflexivity |].
    cbn [entering lossy_estimates]. rewrite IHk. cbn [Nat.mul]. now rewrite past_skip.
  Qed.

  Lemma epoch_risk k : except_with risk (fun w => shrinks k (past w (rounds + k * rounds))).
  Proof.
    assert (Hlaw : is_law) by apply Hlossy. apply (except_from Hlaw). intros h _.
    eapply Rle_trans; [| apply (rounds_risk Hlossy (entering k h) h)]. apply (mean_le Hlaw). intros e He.
    unfold shrinks. rewrite skipn_app, <- He, skipn_all, Nat.sub_diag. apply Rle_refl.
  Qed.
End Run.

Theorem lossy_bound : Statements.lossy_bound.
Proof.
  intros G D P C Hlossy dimension reports horizon. assert (Hlaw : is_law) by apply Hlossy.
  apply (except_weaken Hlaw _ _ _ _ (except_each Hlaw _ _ horizon (epoch_risk Hlossy dimension reports)) (Rle_refl _)).
  intros w Hshrinks Z course Hcausal Hfollows. apply any_rounds; auto; try apply Hlossy. intros k Hk%Hshrinks.
  cbn [lossy_estimates]. split; [| intros; now apply mixed_average].
  unfold shrinks in Hk. rewrite past_skip in Hk. rewrite (entering_is dimension reports) by assumption.
  destruct Z, Hcausal as [Hm _]. simpl in Hm. now subst.
Qed.

Theorem lossy_example : Statements.lossy_example.
Proof.
  intros exact G D P C. destruct (attacked_example Sharp 1) as (_ & ? & ? & _); [lra |].
  split; [unfold epoch_tuned; simpl; intuition (lia || lra) |]. do 5 (split; [assumption || reflexivity || (simpl; lra) |]).
  split; [| split].
  - intros t. split; [simpl; lra |]. intros i. cbn [odds C two_coins]. each_branch; lra.
  - intros i n l. cbn [arrives C two_coins]. now rewrite Nat.min_comm.
  - unfold delivery. intros t [| [| [| n]]] [| [| [| l]]] Hn Hl Hlink; try easy; try (simpl in Hn, Hl; lia);
      (split; [destruct exact; simpl; lra |]); intros [| [| [| k]]] Hk; try easy; simpl in *; intros; lia || lra.
Qed.
