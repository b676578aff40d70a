(** The Laplacian of symmetric weights, and how far one round of consensus on it shrinks a vector. *)

From Coq Require Import Reals Lra Lia.
From SIU Require Import Statements Sums.

Section Weighted.
  Context {G : network} (c : nat -> nat -> R).

  Definition pull (v : vector) n := Σ(l < N) (c n l * (v n - v l)).
  Definition cost (v : vector) := Σ(n < N) (v n * pull v n).

  Lemma pull_linear p q u v n : pull (fun l => p * u l + q * v l) n = p * pull u n + q * pull v n.
  Proof. unfold pull. termwise. ring. Qed.

  Hypothesis Hsymmetric : forall n l, c n l = c l n.

  Lemma weight_swap f : Σ(n < N) (Σ(l < N) (c n l * f n l)) = Σ(n < N) (Σ(l < N) (c n l * f l n)).
  Proof. rewrite sum_swap. termwise. termwise. now rewrite Hsymmetric. Qed.

  Lemma pull_form u v :
    2 * Σ(n < N) (u n * pull v n) = Σ(n < N) (Σ(l < N) (c n l * ((u n - u l) * (v n - v l)))).
  Proof.
    replace (Σ(n < N) (u n * pull v n)) with (Σ(n < N) (Σ(l < N) (c n l * (u n * (v n - v l)))))
      by (unfold pull; termwise; termwise; ring).
    rewrite double, weight_swap at 1. termwise. termwise. ring.
  Qed.

  Lemma pull_symmetric u v : Σ(n < N) (u n * pull v n) = Σ(n < N) (v n * pull u n).
  Proof. apply (Rmult_eq_reg_l 2); [| lra]. rewrite !pull_form. termwise. termwise. ring. Qed.

  Lemma pull_sums_to_zero v : Σ(n < N) (pull v n) = 0.
  Proof.
    transitivity (Σ(n < N) (1 * pull v n)); [termwise; ring |]. rewrite (pull_symmetric (fun _ => 1)).
    apply sum_zero. intros. unfold pull. rewrite sum_zero; intros; ring.
  Qed.

  Lemma cost_by_pairs v : 2 * cost v = Σ(n < N) (Σ(l < N) (c n l * (v n - v l) ^ 2)).
  Proof. unfold cost. rewrite pull_form. termwise. termwise. ring. Qed.

  Lemma cost_linear p q u v : cost (fun n => p * u n + q * v n)
    = p ^ 2 * cost u + 2 * p * q * Σ(n < N) (v n * pull u n) + q ^ 2 * cost v.
  Proof.
    transitivity (p ^ 2 * cost u + p * q * Σ(n < N) (v n * pull u n)
                  + p * q * Σ(n < N) (u n * pull v n) + q ^ 2 * cost v).
    - unfold cost. termwise. rewrite pull_linear. ring.
    - rewrite (pull_symmetric u v). ring.
  Qed.

  (** The norm of keep·I - step·L on vectors that sum to zero, by polarisation. *)
  Lemma pull_shrinks low high keep step factor v :
    (forall v, Σ(n < N) (v n) = 0 -> low * Σ(n < N) (v n ^ 2) <= cost v <= high * Σ(n < N) (v n ^ 2)) ->
    0 <= step -> 0 <= factor ->
    keep - step * low <= factor -> step * high - keep <= factor -> Σ(n < N) (v n) = 0 ->
    Σ(n < N) ((keep * v n - step * pull v n) ^ 2) <= factor ^ 2 * Σ(n < N) (v n ^ 2).
  Proof.
    intros Hspectrum Hstep Hfactor Hslow Hfast Hv. set (w n := keep * v n - step * pull v n).
    assert (Hw : Σ(n < N) (w n) = 0).
    { unfold w. rewrite <- sum_minus, <- !sum_scale, pull_sums_to_zero.
      change (sum N v = 0) in Hv. rewrite Hv. ring. }
    change (Σ(n < N) (w n ^ 2) <= factor ^ 2 * Σ(n < N) (v n ^ 2)).
    pose proof (squares_nonneg N v) as Hvv. pose proof (squares_nonneg N w) as Hww.
    set (vv := Σ(n < N) (v n ^ 2)) in *. set (ww := Σ(n < N) (w n ^ 2)) in *.
    set (vw := Σ(n < N) (v n * w n)).
    assert (Hcross : keep * vw - step * Σ(n < N) (w n * pull v n) = ww)
      by (unfold vw, ww; termwise; unfold w; ring).
    assert (Hform : forall p q, let size := p ^ 2 * vv + 2 * p * q * vw + q ^ 2 * ww in
      - factor * size <= keep * size - step * cost (fun n => p * v n + q * w n) <= factor * size).
    { intros p q size. destruct (Hspectrum (fun n => p * v n + q * w n)) as [Hlow Hhigh].
      { rewrite <- sum_plus, <- !sum_scale.
        change (sum N v = 0) in Hv. change (sum N w = 0) in Hw. rewrite Hv, Hw. ring. }
      pose proof (squares_nonneg N (fun n => p * v n + q * w n)) as Hsize. cbv beta in *.
      replace (Σ(n < N) ((p * v n + q * w n) ^ 2)) with size in *
        by (unfold size, vv, vw, ww; termwise; ring).
      clearbody size. split; nra. }
    enough (ww ^ 2 <= factor * vv * (factor * ww)) by (because (factor ^ 2 * vv); nra).
    apply discriminant; [nonnegative_factors |]. intros z.
    pose proof (Hform z 1) as H1. pose proof (Hform z (-1)) as H2. cbv zeta in *.
    rewrite cost_linear in H1, H2. rewrite <- Hcross at 1. lra.
  Qed.
End Weighted.
