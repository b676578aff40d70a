(** The accelerated estimator of Statements.v is the one that the Python model wrote into Model.v. *)

From Coq Require Import Reals Lra.
From SIU Require Model.
From SIU Require Import Statements Sums Laplacian Tie.

Section EpochTie.
  Context {G : network} {D : design} {P : epochs} {Z : world}.

  Lemma same_shrink : shrink = match method with Chebyshev => Model.chebyshev_shrink
    | Plain => Model.plain_shrink
    | Lossy => if exact_loss then Model.exact_loss_shrink else Model.lossy_shrink
    end lambda2 lambdaN loss risk rounds.
  Proof.
    unfold shrink, mean_square, lossy_step, Model.chebyshev_shrink, Model.lossy_shrink, Model.exact_loss_shrink.
    cbv zeta. rewrite <- !Rsqr_pow2. now destruct method, exact_loss.
  Qed.

  Lemma same_bounds k : bounds k =
    Model.epoch_walk (Model.epoch_step (INR N) s a lambda2 lambdaN shrink noise drift rounds) eta k.
  Proof.
    induction k; cbn [bounds Model.epoch_walk]; [f_equal; ring |]. rewrite <- IHk. destruct (bounds k).
    unfold advance, plus, Model.epoch_step. simpl. unfold sigma.
    replace (Rmax (1 - _) _) with (Rmax 1 (a - 1)) by (f_equal; ring). f_equal; ring.
  Qed.

  Lemma same_innovation k z n m : (n < N)%nat ->
    innovated k z n m = Model.innovate N M z (y (k * rounds)) laplacian a noise (total (bounds k)) n m.
  Proof. intros. unfold innovated. now rewrite same_update. Qed.

  Definition alike (u v : nat -> vector) := forall n m, (n < N)%nat -> u n m = v n m.

  Lemma same_smooth u v n m : alike u v -> (n < N)%nat ->
    smooth u n m = v n m - Model.sum N (fun l => laplacian n l * v l m) * step_size.
  Proof.
    intros H Hn. unfold smooth. rewrite L_as_matrix, H, Rmult_comm by assumption. do 2 f_equal.
    apply sum_ext. intros. now rewrite H.
  Qed.

  Lemma same_rounds z j :
    let later := match method with Chebyshev => Model.chebyshev_later | _ => Model.plain_later end in
    let ours := after_rounds z j in
    let theirs := Nat.iter j (later N laplacian lambda2 lambdaN) (Model.first_round N laplacian lambda2 lambdaN z) in
    alike (fst (fst ours)) (fst (fst theirs)) /\ alike (snd (fst ours)) (snd (fst theirs)) /\ snd ours = snd theirs.
  Proof.
    cbv zeta. induction j.
    - repeat split. intros n m Hn. now apply same_smooth.
    - simpl. destruct (after_rounds z j) as [[before now] weight], (Nat.iter j _ _) as [[before' now'] weight'].
      simpl in IHj. destruct IHj as (Hbefore & Hnow & <-). unfold momentum. rewrite <- Rsqr_pow2.
      destruct method; simpl; rewrite ?Rmult_0_l; repeat split; auto; intros n m Hn;
        rewrite (same_smooth now now'), Hbefore by assumption; unfold step_size, slowest, Rsqr; ring.
  Qed.
End EpochTie.

Theorem accelerated_model_agrees : Statements.accelerated_model_agrees.
Proof.
  intros G D P Z k. cbv zeta. rewrite <- same_shrink. split; [apply same_bounds | split; [reflexivity |]].
  intros z n m Hn. split; [now apply same_innovation | split; [| intros _; now apply (same_rounds z (rounds - 1))]].
  intros C i. unfold lossy_round, lossy_step. rewrite (@L_as_matrix (working i)), Rmult_comm by assumption. now destruct exact_loss.
Qed.
