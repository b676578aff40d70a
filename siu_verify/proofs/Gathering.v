(** A wave of the tree estimator: what its summaries hold, and when they are sure to be enough. *)

From Coq Require Import Reals Lra Lia ZArith List Bool.
From SIU Require Import Statements Sums Quantiles Waves Chance Crossings.
Import ListNotations Tree.
Open Scope Z_scope.

Fixpoint members b := match b with Tip => [] | Branch n _ _ children siblings => n :: members children ++ members siblings end.
(** The agents within j hops, and the most that their summaries' errors add up to. *)
Definition with_own k (below : Z * Z) := let size := 1 + fst below in (size, snd below + if k <? size then size else 0).
Definition both (u v : Z * Z) := (fst u + fst v, snd u + snd v).
Fixpoint cut k j b := match b with
  | Tip => (0, 0)
  | Branch _ _ _ children siblings => both (if 0 <? j then with_own k (cut k (j - 1) children) else (0, 0)) (cut k j siblings)
  end.

Lemma cut_nonneg k b : forall j, 0 <= fst (cut k j b) /\ 0 <= snd (cut k j b).
Proof.
  induction b as [| ? ? ? ? IH ? IH']; intros j; [easy |]. specialize (IH (j - 1)). specialize (IH' j).
  cbn [cut]. unfold with_own. each_branch; cbn [both fst snd]; lia.
Qed.

Section Gathering.
  Context {G : network} {C : chance} (T : waves) (w : nat -> nat) (reads : nat -> nat -> nat -> R).
  Local Existing Instance reals.
  Local Notation k := (summary_size T).
  Local Notation latest := (latest T w reads).
  Variables (start m : nat).

  Fixpoint spans parent b := match b with
    | Tip => True
    | Branch n _ _ children siblings => let n := Z.to_nat n in
        linked n parent = true /\ linked parent n = true /\ (n < N)%nat /\ spans n children /\ spans parent siblings
    end.

  Lemma count_pruned s : count (pruned k s) = count s.
  Proof. unfold pruned. now destruct Nat.leb. Qed.

  Lemma all_count j h : (forall parent n q children, linked n parent = true -> spans n children ->
      on_time j h (map (cons (Hop n parent q)) ([] :: paths true n children)) <= count (latest start m j parent n children)) ->
    forall parent b, spans parent b -> on_time j h (paths true parent b) <= count (merge_all T (latest start m j parent) b).
  Proof.
    intros H parent. induction b as [| n up down children _ siblings IH]; [easy |]. intros (Hlink & _ & _ & Hchildren & ?%IH).
    specialize (H _ _ up _ Hlink Hchildren). unfold on_time in *. cbn [paths merge_all merged count hop_to orb app].
    rewrite filter_app, app_length. lia.
  Qed.

  Lemma heard_count j : forall parent b, spans parent b ->
    on_time j (past w (j + start)) (paths true parent b) <= count (merge_all T (latest start m j parent) b).
  Proof.
    apply all_count. induction j; intros parent n q children Hlink Hchildren; unfold on_time.
    - induction ([] :: _); simpl; auto. lia.
    - cbn [Statements.latest Nat.add past]. unfold hears. cbn [working linked]. rewrite Hlink, (Nat.add_comm start). cbn [andb].
      set (x := Hop n parent q). assert (Hstep : forall i h routes, length (filter (crosses (S j) (i :: h)) (map (cons x) routes))
        = length (filter (crosses j h) (if arrives i n parent then routes else map (cons x) routes))).
      { intros i h. induction routes; cbn [map filter crosses x sender receiver]; destruct arrives; cbn [filter]; auto;
          destruct (crosses j); simpl; auto. }
      rewrite Hstep. destruct arrives; [| now apply IHj]. pose proof (all_count j _ IHj n children Hchildren).
      rewrite count_pruned. unfold on_time in *. cbn [filter merged single count]. rewrite crosses_nil. cbn [length]. lia.
  Qed.

  Variables (lies : nat -> bool) (centre nu : R).
  Hypotheses (Hk : (0 < k)%nat) (Hnear : forall n, lies n = false -> (Rabs (reads start n m - centre) <= nu)%R).

  Definition lying agents := Z.of_nat (length (filter (fun n => lies (Z.to_nat n)) agents)).
  Definition holds (s : summary) most (size : Z * Z) := Z.of_nat (length (pool s)) <= count s <= fst size /\ error s <= snd size /\
    exists f, good k f s /\ liars f <= most /\ honest_within nu centre f.

  Lemma holds_nothing most size : 0 <= most -> 0 <= fst size /\ 0 <= snd size -> holds (single k Missing) most size.
  Proof. intros. repeat split; try easy. exists Nobody. split; [exact (good_single k Hk Missing) | easy]. Qed.

  Lemma holds_merged s s' most most' size size' :
    holds s most size -> holds s' most' size' -> holds (merged s s') (most + most') (both size size').
  Proof.
    intros (? & ? & f & ? & ? & ?) (? & ? & g & ? & ? & ?). unfold holds, honest_within, liars in *.
    cbn [merged pool count error both fst snd]. rewrite app_length. repeat split; try lia. exists (Agent Missing f g).
    split; [apply (good_merged k Hk f g); auto; intros |]; cbn [tally]; lia.
  Qed.

  Lemma holds_own n s agents size : holds s (lying agents) size ->
    holds (merged (single k (Honest (reads start (Z.to_nat n) m))) s) (lying (n :: agents)) (both (1, 0) size).
  Proof.
    replace (lying (n :: agents)) with (Z.b2z (lies (Z.to_nat n)) + lying agents) by (unfold lying; simpl; destruct lies; simpl length; simpl Z.b2z; lia).
    apply holds_merged. repeat split; try easy. set (v := reads _ _ _). specialize (Hnear (Z.to_nat n)). destruct lies.
    - exists (Agent (@Lie reals v) Nobody Nobody). split; [exact (good_single k Hk (@Lie reals v)) | easy].
    - exists (Agent (@Honest reals v) Nobody Nobody). split; [now apply good_single | split; [easy |]].
      unfold honest_within. simpl. destruct Rle_dec; tauto.
  Qed.

  Lemma holds_pruned s most size : holds s most (both (1, 0) size) -> holds (pruned k s) most (with_own (Z.of_nat k) size).
  Proof.
    intros (? & ? & f & Hgood & ?). destruct (pruned_spec reals_ordered k s (proj1 Hgood) Hk) as (_ & Hshort & _).
    split; [| split; [| exists f; auto using good_pruned, reals_ordered]]; unfold short, pruned in *;
      destruct (Nat.leb_spec (length (pool s)) k); cbn [with_own both fst snd count error] in *; try lia;
      destruct (Z.ltb_spec (Z.of_nat k) (1 + fst size)); lia.
  Qed.

  Lemma all_hold i j : (forall parent n children, holds (latest start m i parent (Z.to_nat n) children) (lying (n :: members children))
      (if 0 <? j then with_own (Z.of_nat k) (cut (Z.of_nat k) (j - 1) children) else (0, 0))) ->
    forall parent b, holds (merge_all T (latest start m i parent) b) (lying (members b)) (cut (Z.of_nat k) j b).
  Proof.
    intros H parent. induction b as [| n up down children _ siblings IH]; [now apply holds_nothing |].
    unfold lying. cbn [members]. rewrite app_comm_cons, filter_app, app_length, Nat2Z.inj_add. apply holds_merged; auto. apply H.
  Qed.

  Lemma heard_holds i : forall j, Z.of_nat i <= j ->
    forall parent b, holds (merge_all T (latest start m i parent) b) (lying (members b)) (cut (Z.of_nat k) j b).
  Proof.
    intros j Hj. apply all_hold. revert j Hj. induction i; intros j Hj parent n children; cbn [Statements.latest].
    - pose proof (cut_nonneg (Z.of_nat k) children (j - 1)). apply holds_nothing; unfold lying, with_own; each_branch; cbn [fst snd]; lia.
    - destruct hears; [| apply IHi; lia]. rewrite (proj2 (Z.ltb_lt 0 j)) by lia. apply holds_pruned, holds_own, all_hold, IHi. lia.
  Qed.
End Gathering.
