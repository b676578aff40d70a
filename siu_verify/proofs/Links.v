(** A list of links, each once and in order, and the energy of its graph. *)

From Coq Require Import Reals Lra Lia ZArith List Bool.
From SIU Require Import Statements Sums Laplacian Intervals.
Import Guarantee(problem, agents, links, joins, graph).
Open Scope R_scope.

Definition code (count : Z) (link : Z * Z) := (fst link * count + snd link)%Z.
Fixpoint rising count least (listed : list (Z * Z)) := match listed with
  | nil => true
  | (u, v) :: rest => (0 <=? u) && (u <? v) && (v <? count) && (least <? code count (u, v)) && rising count (code count (u, v)) rest
  end%Z.
Definition tidy p := (2 <=? agents p)%Z && rising (agents p) 0 (links p).

Lemma rising_spec count listed : forall least link, rising count least listed = true -> In link listed ->
  (0 <= fst link < snd link /\ snd link < count /\ least < code count link)%Z.
Proof.
  induction listed as [| [u v] rest IH]; [easy |]. cbn [rising]. intros least link ? [<- | Hin]; passed.
  - simpl in *. lia.
  - apply (IH (code count (u, v))) in Hin; auto. lia.
Qed.

Lemma graph_undirected p : @undirected (graph p).
Proof. intros n l. simpl. induction (links p); simpl; auto. now rewrite IHl0, (orb_comm (joins n l a)). Qed.

Lemma agents_real p : tidy p = true -> (2 <= @N (graph p))%nat /\ INR (@N (graph p)) = IZR (agents p).
Proof. unfold tidy. intros. passed. simpl. rewrite INR_IZR_INZ, Z2Nat.id by lia. split; [lia | reflexivity]. Qed.

Lemma sum_joins k link f : (Z.to_nat (fst link) < k)%nat -> (Z.to_nat (snd link) < k)%nat ->
  Σ(n < k) (Σ(l < k) (one_if (joins n l link) * f n l)) = f (Z.to_nat (fst link)) (Z.to_nat (snd link)).
Proof.
  intros Hu Hv. rewrite <- (sum_at k _ (fun n => f n _) Hu). apply sum_ext. intros n _.
  rewrite <- (sum_at k _ (f n) Hv). termwise. unfold joins. destruct Nat.eqb; simpl; ring.
Qed.

Lemma energy_of_links p v : tidy p = true -> @energy (graph p) v
  = fold_right (fun link rest => (v (Z.to_nat (fst link)) - v (Z.to_nat (snd link))) ^ 2 + rest) 0 (links p).
Proof.
  intros [_ H]%andb_prop. apply (Rmult_eq_reg_l 2); [| lra]. rewrite (energy_by_links (graph_undirected p)).
  cbn [graph N linked]. revert H. generalize 0%Z at 1. induction (links p) as [| [u w] rest IH]; intros least H.
  - simpl fold_right. rewrite sum_zero; [ring |]. intros. apply sum_zero. intros. simpl. ring.
  - cbn [rising] in H. passed. cbn [fold_right]. rewrite Rmult_plus_distr_l, <- (IH (code (agents p) (u, w))) by assumption.
    rewrite <- (sum_joins (Z.to_nat (agents p)) (u, w) (fun n l => (v n - v l) ^ 2)), double, sum_swap at 1 by (simpl; lia).
    rewrite (sum_swap _ _ (fun n l => one_if (joins n l (u, w)) * _)) at 1. rewrite sum_swap at 1.
    gather. apply sum_ext. intros n _. gather. apply sum_ext. intros l _. cbn [existsb].
    assert (Hnew : existsb (fun link => joins n l link || joins l n link) rest = true -> joins n l (u, w) || joins l n (u, w) = false).
    { intros (link & Hlink%(rising_spec _ _ _ _ H0) & Hjoins)%existsb_exists. unfold joins, code in *. simpl in *.
      apply not_true_is_false. rewrite !orb_true_iff, !andb_true_iff, !Nat.eqb_eq in *. intros ?.
      replace (fst link) with u in Hlink by lia. lia. }
    assert (joins n l (u, w) && joins l n (u, w) = false)
      by (apply not_true_is_false; unfold joins; simpl; rewrite !andb_true_iff, !Nat.eqb_eq; lia).
    destruct existsb, (joins n l (u, w)), (joins l n (u, w)); try easy; try (now specialize (Hnew eq_refl)); simpl; ring.
Qed.
