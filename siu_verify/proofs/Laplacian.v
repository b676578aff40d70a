(** The Laplacian of an undirected graph, and how far one round of consensus shrinks a vector. *)

From Coq Require Import Reals Lra Lia.
From SIU Require Import Statements Sums Weighted.

Section Laplacian.
  Context {G : network}.

  Lemma L_ext u v n : (forall l, u l - u n = v l - v n) -> L u n = L v n.
  Proof. intros H. unfold L. termwise. specialize (H i). f_equal. lra. Qed.

  Lemma L_linear p q u v n : L (fun l => p * u l + q * v l) n = p * L u n + q * L v n.
  Proof. unfold L. termwise. ring. Qed.

  Lemma L_as_matrix v n : (n < N)%nat -> L v n = Σ(l < N) (laplacian n l * v l).
  Proof.
    intros Hn. transitivity (v n * degree n - Σ(l < N) (one_if (linked n l) * v l)).
    - unfold L, degree. termwise. ring.
    - rewrite <- (sum_at N n (fun l => v l * degree n) Hn). termwise. unfold laplacian. ring.
  Qed.

  Hypothesis Hundirected : undirected.

  Lemma links_symmetric n l : one_if (linked n l) = one_if (linked l n).
  Proof. now rewrite Hundirected. Qed.

  Lemma link_swap f : Σ(n < N) (Σ(l < N) (one_if (linked n l) * f n l))
                    = Σ(n < N) (Σ(l < N) (one_if (linked n l) * f l n)).
  Proof. exact (weight_swap _ links_symmetric f). Qed.

  Lemma L_symmetric u v : Σ(n < N) (u n * L v n) = Σ(n < N) (v n * L u n).
  Proof. exact (pull_symmetric _ links_symmetric u v). Qed.

  Lemma L_sums_to_zero v : Σ(n < N) (L v n) = 0.
  Proof. exact (pull_sums_to_zero _ links_symmetric v). Qed.

  Lemma energy_by_links v :
    2 * energy v = Σ(n < N) (Σ(l < N) (one_if (linked n l) * (v n - v l) ^ 2)).
  Proof. exact (cost_by_pairs _ links_symmetric v). Qed.

  Lemma energy_shift v c : energy (fun n => v n + c) = energy v.
  Proof. apply (Rmult_eq_reg_l 2); [| lra]. rewrite !energy_by_links. termwise. termwise. ring. Qed.

  Lemma energy_linear p q u v : energy (fun n => p * u n + q * v n)
    = p ^ 2 * energy u + 2 * p * q * Σ(n < N) (v n * L u n) + q ^ 2 * energy v.
  Proof. exact (cost_linear _ links_symmetric p q u v). Qed.

  (** The norm of keep·I - step·L on vectors that sum to zero, by polarisation. *)
  Lemma consensus_shrinks low high keep step factor v :
    spectrum_within low high -> 0 <= step -> 0 <= factor ->
    keep - step * low <= factor -> step * high - keep <= factor -> Σ(n < N) (v n) = 0 ->
    Σ(n < N) ((keep * v n - step * L v n) ^ 2) <= factor ^ 2 * Σ(n < N) (v n ^ 2).
  Proof. exact (pull_shrinks _ links_symmetric low high keep step factor v). Qed.
End Laplacian.
