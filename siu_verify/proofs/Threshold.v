(** The step sizes (8) and the matrix of (10), for parameters chosen as in Section III. *)

From Coq Require Import Reals Lra Lia.
From SIU Require Import Statements Sums Powers Matrices.

Lemma sigma_mono f g : 0 <= f <= g -> g <= 1 / 2 -> 0 <= sigma f <= sigma g.
Proof. split; [apply sqrt_pos | apply sqrt_le_1_alt; nra]. Qed.

Lemma root_le u v : 0 <= v -> u <= v ^ 2 -> 0 <= sqrt u <= v.
Proof. intros. split; [apply sqrt_pos |]. rewrite <- (sqrt_pow2 v) by lra. now apply sqrt_le_1_alt. Qed.

Lemma sigma_half f : 0 <= sigma f <= 1 / 2.
Proof. apply root_le; [lra |]. because ((1 - 2 * f) ^ 2). lra. Qed.

Lemma mixing_mono {D : design} u u' v v' : u <= u' -> v <= v' -> mixing u v <= mixing u' v'.
Proof. intros. unfold mixing. pose proof (le_max u' v'). destruct kind; [| apply max_le]; lra. Qed.

Section Threshold.
  Context {G : network} {D : design} (Htuned : tuned).

  Lemma ranges : 0 < s < 1 / 2 /\ 0 < eta /\ 0 < lambda2 <= lambdaN /\ 0 < tau2 < tau1 /\ tau1 < 1 /\
    0 < a /\ a * (1 - 2 * s) <= 1 /\ 0 < b /\ b * lambdaN <= 1.
  Proof. pose proof Htuned as (_ & ? & ? & ? & [? ?%le_div] & [? ?%le_div] & ?); lra. Qed.

  Lemma agents_pos : 0 < INR N.
  Proof. apply lt_0_INR. destruct Htuned. lia. Qed.

  Lemma root_agents : 1 <= sqrt (INR N).
  Proof. rewrite <- sqrt_1. apply sqrt_le_1_alt, (le_INR 1). destruct Htuned. lia. Qed.

  Lemma steps_start : alpha 0 = a /\ beta 0 = b.
  Proof. unfold alpha, beta. rewrite !power_start. lra. Qed.

  Lemma steps_fall t u : (t <= u)%nat -> 0 < alpha u <= alpha t /\ 0 < beta u <= beta t.
  Proof.
    pose proof ranges. intros. repeat split; (apply rate_pos || apply rate_falls); auto; lra.
  Qed.

  Lemma steps_range t : 0 < alpha t <= a /\ alpha t * (1 - 2 * s) <= 1 /\
    0 < beta t /\ beta t * lambda2 <= beta t * lambdaN <= 1.
  Proof.
    pose proof ranges. pose proof steps_start. recall (steps_fall 0 t).
    repeat split; nra.
  Qed.

  (** Either threshold's constants are at least the sharp one's. *)
  Lemma kappas_large : 0 < sqrt (INR N) * sqrt s <= kappa1 /\
    0 < sqrt (INR N) * (sigma s + sqrt s) <= kappa2 /\ 0 < s + sigma s / sqrt (INR N) <= kappa3.
  Proof.
    pose proof ranges. pose proof root_agents. pose proof (sigma_half s).
    recall (root_le s 1). recall (sqrt_lt_R0 s).
    assert (0 <= sigma s / sqrt (INR N) <= 1 / 2) by (rewrite le_div, div_le; lra).
    unfold kappa1, kappa2, kappa3. destruct kind; repeat split; nra.
  Qed.

  Definition sharp_mu t := Rmax (1 - beta t * lambda2) (alpha t + beta t * lambdaN - 1).

  Lemma first_entry_large t :
    0 <= sharp_mu t /\ sharp_mu t + sqrt (INR N) * sqrt s * alpha t <= mu t + kappa1 * alpha t.
  Proof.
    pose proof ranges. pose proof (steps_range t). split; [apply Rmax_Rle; lra |].
    unfold sharp_mu, mu, mixing, kappa1. destruct kind; [| lra].
    recall (root_le s 1). because (sqrt (INR N) * (1 - sqrt s) * alpha t).
    unfold Rmax. destruct Rle_dec; lra.
  Qed.

  Definition matrix_at t := extreme lambda2 lambdaN t t.

  Lemma gammas_step t : gammas (S t) = times (matrix_at t) (gammas t).
  Proof. reflexivity. Qed.

  Lemma matrix_nonnegative t : nonnegative (matrix_at t).
  Proof.
    pose proof (first_entry_large t). pose proof kappas_large. pose proof (steps_range t).
    entrywise. fold (mu t). repeat split; nra.
  Qed.

  Lemma gammas_nonnegative t : 0 <= gamma1 t /\ 0 <= gamma2 t.
  Proof.
    unfold gamma1, gamma2. induction t; [pose proof ranges; simpl; lra |].
    pose proof (times_mono _ (0, 0) _ (matrix_nonnegative t) IHt). entrywise. fold (mu t) in *. lra.
  Qed.

  Lemma gamma1_step t :
    gamma1 (S t) = (mu t + kappa1 * alpha t) * gamma1 t + kappa2 * alpha t * gamma2 t.
  Proof. reflexivity. Qed.

  Lemma gamma2_step t :
    gamma2 (S t) = kappa3 * alpha t * gamma1 t + (1 - alpha t * (1 - 2 * s)) * gamma2 t.
  Proof. reflexivity. Qed.

  Lemma paper_step t : kind = Paper ->
    gamma1 (S t) = (1 - beta t * lambda2 + (1 + sqrt (INR N)) * alpha t) * gamma1 t
                   + 2 * sqrt (INR N) * alpha t * gamma2 t /\
    gamma2 (S t) = alpha t * gamma1 t + (1 - alpha t * (1 - 2 * s)) * gamma2 t.
  Proof.
    intros H. rewrite gamma1_step, gamma2_step. unfold mu, mixing, kappa1, kappa2, kappa3.
    rewrite H. lra.
  Qed.
End Threshold.

Theorem threshold_floor : threshold_floor.
Proof.
  intros G D H t. enough (eta * product t (fun j => 1 - alpha j * (1 - 2 * s)) <= gamma2 t).
  { pose proof (gammas_nonnegative H t). unfold gamma. lra. }
  induction t; [unfold gamma2; simpl; lra |]. rewrite gamma2_step. cbn [product].
  pose proof (gammas_nonnegative H t). pose proof (steps_range H t). pose proof (kappas_large H).
  assert (0 <= kappa3 * alpha t) by nra. nra.
Qed.
