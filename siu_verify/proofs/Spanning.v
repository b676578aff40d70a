(** The check that a tree has each agent once, and only links of the network. *)

From Coq Require Import Reals Lra Lia ZArith List Bool Orders Mergesort Permutation.
From SIU Require Import Statements Chance Intervals Links Gathering.
Import ListNotations Guarantee(problem, agents, links, graph).
Open Scope Z_scope.

Module ZOrder <: TotalLeBool.
  Definition t := Z.
  Definition leb := Z.leb.
  Lemma leb_total u v : leb u v = true \/ leb v u = true.
  Proof. unfold leb. lia. Qed.
End ZOrder.
Module Sorted := Sort ZOrder.

Fixpoint counts_up from stop (l : list Z) := match l with [] => from =? stop | x :: l => (x =? from) && counts_up (from + 1) stop l end.
Fixpoint picked (few all : list Z) := match few, all with
  | [], _ => true
  | x :: rest, y :: all => picked (if x =? y then rest else few) all
  | _, [] => false
  end.
Fixpoint tree_codes count parent b := match b with
  | Tip => []
  | Branch n _ _ children siblings => code count (Z.min n parent, Z.max n parent) :: tree_codes count n children ++ tree_codes count parent siblings
  end.
Definition spanning_checked p root b := tidy p && counts_up 0 (agents p) (Sorted.sort (root :: members b)) &&
  picked (Sorted.sort (tree_codes (agents p) root b)) (map (code (agents p)) (links p)).

Lemma counts_up_spec stop l : forall from, counts_up (Z.of_nat from) stop l = true -> l = map Z.of_nat (seq from (Z.to_nat stop - from)) /\ Z.of_nat from <= stop.
Proof.
  induction l as [| x l IH]; simpl; intros from ?; passed; subst; [rewrite Nat2Z.id, Nat.sub_diag; easy |].
  destruct (IH (S from)) as [-> ?]; [now rewrite Nat2Z.inj_succ |].
  replace (Z.to_nat stop - from)%nat with (S (Z.to_nat stop - S from)) by lia. split; [reflexivity | lia].
Qed.

Lemma picked_spec all : forall few, picked few all = true -> incl few all.
Proof.
  induction all as [| y all IH]; intros [| x rest]; try easy. simpl.
  destruct (Z.eqb_spec x y) as [<- |]; intros ?%IH; auto with datatypes.
Qed.

Section Spanning.
  Variables (p : problem) (root : Z) (b : branches).
  Hypothesis Hchecked : spanning_checked p root b = true.

  Lemma all_once : Permutation (root :: members b) (map Z.of_nat (seq 0 (Z.to_nat (agents p)))).
  Proof.
    apply andb_prop in Hchecked as [[_ [H _]%(counts_up_spec _ _ O)]%andb_prop _]. rewrite Nat.sub_0_r in H. rewrite <- H. apply Sorted.Permuted_sort.
  Qed.

  Lemma all_agents n : In n (root :: members b) <-> 0 <= n < agents p.
  Proof.
    rewrite all_once, in_map_iff. setoid_rewrite in_seq. split; [intros (? & ? & ?) | exists (Z.to_nat n)]; lia.
  Qed.

  Lemma all_linked : @spans (graph p) (Z.to_nat root) b.
  Proof.
    pose proof (fun n => proj1 (all_agents n)) as Hagents. apply andb_prop in Hchecked as [[[_ Hrising]%andb_prop _]%andb_prop Hcodes%picked_spec].
    apply (incl_tran (fun x => Permutation_in x (Sorted.Permuted_sort _))) in Hcodes.
    revert root Hagents Hcodes. induction b as [| n up down children IHchildren siblings IHsiblings]; [easy |].
    intros parent Hagents [(link & Hcode & Hlink)%in_map_iff [? ?]%incl_app_inv]%incl_cons_inv.
    assert (0 <= parent < agents p /\ 0 <= n < agents p) as [? ?] by (split; apply Hagents; simpl; auto).
    assert (Hlinked : @linked (graph p) (Z.to_nat n) (Z.to_nat parent) = true).
    { apply existsb_exists. exists link. split; auto. apply (rising_spec _ _ _ _ Hrising) in Hlink. unfold code, Guarantee.joins in *.
      cbn [fst snd] in Hcode. assert (fst link = Z.min n parent) by nia. rewrite orb_true_iff, !andb_true_iff, !Nat.eqb_eq. nia. }
    cbn [spans]. rewrite (graph_undirected p (Z.to_nat parent)). repeat split; auto; [simpl; lia | apply IHchildren | apply IHsiblings]; auto;
      intros l []; apply Hagents; simpl; auto using in_or_app.
  Qed.

  Lemma all_lying lies : IZR (lying lies (root :: members b)) = Σ(n < Z.to_nat (agents p)) (one_if (lies n)).
  Proof.
    transitivity (IZR (lying lies (map Z.of_nat (seq 0 (Z.to_nat (agents p)))))); unfold lying.
    - do 2 f_equal. induction all_once; simpl; each_branch; simpl; congruence.
    - rewrite <- INR_IZR_INZ. induction (Z.to_nat (agents p)); auto.
      rewrite seq_S, map_app, filter_app, app_length, plus_INR, IHn. simpl. rewrite Nat2Z.id. now destruct lies.
  Qed.
End Spanning.
