(** How the tree estimator's results spread from the root. *)

From Coq Require Import Reals Lia ZArith List Bool.
From SIU Require Import Statements Crossings Gathering.
Import ListNotations.
Open Scope nat_scope.

Section Spreading.
  Context {G : network} {C : chance} {X : Tree.values} (T : waves) (w : nat -> nat).
  Context (dimension : nat) (reads : nat -> nat -> nat -> Tree.value).
  Local Notation newest := (newest T w dimension reads).
  Local Notation publishes := (publishes T w dimension reads).

  Lemma list_max_cases l : list_max l = 0 \/ In (list_max l) l.
  Proof. induction l as [| x l IH]; simpl; auto. destruct (Nat.max_spec x (list_max l)) as [[_ ->] | [_ ->]]; tauto. Qed.

  Lemma newest_published t : forall n, newest t n = 0 \/ newest t n <= t /\ publishes (newest t n) = true.
  Proof.
    induction t; intros n; auto. cbn [Statements.newest]. destruct andb eqn:H; [apply andb_prop in H; intuition |].
    edestruct list_max_cases as [? | (l & Hl & _)%in_map_iff]; [left; eassumption |]. rewrite <- Hl. specialize (IHt l). intuition.
  Qed.

  Lemma newest_passed t l n : l = n \/ l < N /\ hears w t l n = true -> newest t l <= newest (S t) n.
  Proof.
    intros H. cbn [Statements.newest]. destruct andb; [destruct (newest_published t l); lia |].
    eapply (proj1 (Forall_forall _ _) (proj1 (list_max_le _ _) (le_n _))), in_map. simpl. rewrite filter_In, in_seq. intuition lia.
  Qed.

  Lemma newest_rises t u n : t <= u -> newest t n <= newest u n.
  Proof. induction 1; auto. eapply Nat.le_trans; [eassumption | apply newest_passed; auto]. Qed.

  Inductive leads : nat -> list hop -> Prop :=
    | from_root : leads (root T) []
    | onward l n q route : leads l route -> l < N -> linked l n = true -> leads n (Hop l n q :: route).

  Lemma crossed start j : forall n route, leads n route -> crosses j (past w (j + start)) route = true ->
    newest start (root T) <= newest (j + start) n.
  Proof.
    induction j; intros n route Hleads; pose proof Hleads as [| l n' q rest Hrest Hl Hlink]; try easy; [intros; apply newest_rises; lia |].
    cbn [crosses Nat.add past sender receiver]. destruct arrives eqn:Harrives; intros H.
    - eapply Nat.le_trans; [exact (IHj l rest Hrest H) | apply newest_passed]. unfold hears. simpl. rewrite Hlink. auto.
    - eapply Nat.le_trans; [apply (IHj n' _ (onward _ _ _ _ Hrest Hl Hlink) H) | apply newest_passed; auto].
  Qed.

  (** Every agent is on the way to a leaf. *)
  Lemma all_crossed j h b : forall parent route, spans parent b -> parent < N -> leads parent route ->
    (forall path, In path (paths false parent b) -> crosses j h (rev path ++ route) = true) ->
    (is_tip b = false -> crosses j h route = true) /\
    forall n, In n (members b) -> exists own, leads (Z.to_nat n) own /\ crosses j h own = true.
  Proof.
    induction b as [| n up down children IHchildren siblings IHsiblings]; [easy |].
    intros parent route (_ & Hlink & Hn & Hchildren & Hsiblings) Hparent Hleads H.
    cbn [paths hop_to orb] in H. set (x := Hop parent (Z.to_nat n) down) in *. pose proof (onward _ _ down _ Hleads Hparent Hlink) as Hown.
    assert (Hbelow : forall path, In path ((if is_tip children then [[]] else []) ++ paths false (Z.to_nat n) children) ->
      crosses j h (rev path ++ x :: route) = true).
    { intros path ?%(in_map (cons x)). specialize (H (x :: path)). simpl rev in H. rewrite <- app_assoc in H. auto using in_or_app. }
    destruct (IHchildren _ _ Hchildren Hn Hown) as [Hinner ?], (IHsiblings _ _ Hsiblings Hparent Hleads); auto using in_or_app.
    assert (Hx : crosses j h (x :: route) = true) by (destruct is_tip; auto; apply (Hbelow []); now left).
    split; [eauto using crosses_tail |]. intros l [<- | [? | ?]%in_app_or]; eauto.
  Qed.
End Spreading.
