(** Tables with positive keys, and sums over their entries. *)

From Coq Require Import Reals Lra.
Open Scope R_scope.

Inductive trie A := Leaf | Node (l : trie A) (x : A) (r : trie A).
Arguments Leaf {A}. Arguments Node {A}.

Section Tries.
  Context {A : Type} (zero : A).

  Fixpoint get k t := match t with
    | Leaf => zero
    | Node l x r => match k with xH => x | xO k => get k l | xI k => get k r end
    end.
  Fixpoint change (f : A -> A) k t :=
    let put l x r := match k with xH => Node l (f x) r | xO k => Node (change f k l) x r | xI k => Node l x (change f k r) end in
    match t with Leaf => put Leaf zero Leaf | Node l x r => put l x r end.
  Fixpoint fold {B} (step : positive -> A -> B -> B) t b := match t with
    | Leaf => b
    | Node l x r => step xH x (fold (fun k => step (xO k)) l (fold (fun k => step (xI k)) r b))
    end.
  Fixpoint summed (f : positive -> A -> R) t := match t with
    | Leaf => 0
    | Node l x r => f xH x + summed (fun k => f (xO k)) l + summed (fun k => f (xI k)) r
    end.
  Fixpoint every (test : A -> bool) t :=
    match t with Leaf => true | Node l x r => (test x && every test l && every test r)%bool end.

  Lemma summed_change g more k : forall f t, (forall k, f k zero = 0) -> (forall x, f k (g x) = f k x + more) ->
    summed f (change g k t) = summed f t + more.
  Proof.
    induction k; intros f [] Hzero Hg; simpl; rewrite ?IHk by auto; rewrite ?Hg, ?Hzero; simpl; lra.
  Qed.

  Lemma fold_below {B} (size : B -> R) t : forall step f b, (forall k x b, size (step k x b) <= size b + f k x) ->
    size (fold step t b) <= size b + summed f t.
  Proof.
    induction t as [| l IHl x r IHr]; intros step f b H; simpl; [lra |]. eapply Rle_trans; [apply H |].
    pose proof (IHr (fun k => step (xI k)) (fun k => f (xI k)) b (fun k => H (xI k))).
    pose proof (IHl (fun k => step (xO k)) (fun k => f (xO k)) (fold (fun k => step (xI k)) r b) (fun k => H (xO k))). lra.
  Qed.

  Lemma every_nonneg test t : forall f, (forall k x, test x = true -> 0 <= f k x) -> every test t = true -> 0 <= summed f t.
  Proof.
    induction t; intros f H; simpl; [lra |]. intros [[]%andb_prop ?]%andb_prop. repeat apply Rplus_le_le_0_compat; auto.
  Qed.
End Tries.
