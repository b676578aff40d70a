(** Weighted quantiles, and what pruning does to a summary of the tree estimator. *)

From Coq Require Import List ZArith Lia Bool.
From SIU Require Statements.
Import Statements.Tree ListNotations.
Open Scope Z_scope.

Section Quantiles.
  Context {X : values} (Horder : ordered).

  Lemma leb_refl u : leb u u = true.
  Proof. now destruct (proj1 Horder u u). Qed.

  Lemma leb_turned u v : leb u v = false -> leb v u = true.
  Proof. destruct (proj1 Horder u v); congruence. Qed.

  Lemma at_most_downward x : downward (fun u => leb u x).
  Proof. intros u v. apply Horder. Qed.

  Lemma below_downward x : downward (fun u => negb (leb x u)).
  Proof.
    intros u v H. destruct (leb x u) eqn:E; [| reflexivity]. now rewrite (proj2 Horder x u v).
  Qed.

  Definition positive (l : list (value * Z)) := Forall (fun e => 0 <= snd e) l.

  Lemma weight_app P l l' : weight P (l ++ l') = weight P l + weight P l'.
  Proof. induction l; simpl; lia. Qed.

  Lemma weight_le P Q l : positive l ->
    (forall e, In e l -> P (fst e) = true -> Q (fst e) = true) -> 0 <= weight P l <= weight Q l.
  Proof.
    induction 1 as [| e l]; simpl; intros HPQ; [lia |].
    specialize (IHForall (fun e H => HPQ e (or_intror H))). specialize (HPQ e (or_introl eq_refl)).
    destruct (P (fst e)), (Q (fst e)); lia.
  Qed.

  Lemma greatest P l : weight P l = 0 /\ (forall e, In e l -> P (fst e) = false) \/
    exists e, In e l /\ P (fst e) = true /\
      forall e', In e' l -> P (fst e') = true -> leb (fst e') (fst e) = true.
  Proof.
    induction l as [| a l [[H0 Hno] | (e & Hin & HP & Htop)]]; simpl; [now left | |].
    - destruct (P (fst a)) eqn:E; [right; exists a | left]; repeat split; auto.
      + intros e' [<- | H%Hno] ?; [apply leb_refl | congruence].
      + intros e' [<- | H]; auto.
    - right. destruct (P (fst a) && leb (fst e) (fst a)) eqn:E.
      + apply andb_prop in E as [? ?]. exists a. repeat split; auto.
        intros e' [<- | H'] ?; [apply leb_refl | eapply Horder; eauto].
      + exists e. repeat split; auto. intros e' [<- | H'] Ha; auto.
        rewrite Ha in E. now apply leb_turned.
  Qed.

  Lemma least (ok : value -> bool) (l : list (value * Z)) :
    match fold_right (fun e found => if ok (fst e) && forallb (leb (fst e)) found then [fst e] else found) [] l with
    | [] => forall e, In e l -> ok (fst e) = false
    | [v] => ok v = true /\ forall e, In e l -> ok (fst e) = true -> leb v (fst e) = true
    | _ => False
    end.
  Proof.
    induction l as [| a l IH]; simpl; [easy |].
    destruct fold_right as [| v [|]], (ok (fst a)) eqn:E; simpl; try easy.
    - split; auto. intros e [<- | H%IH] ?; [apply leb_refl | congruence].
    - intros e [<- | H]; auto.
    - destruct IH as [? IH], (leb (fst a) v) eqn:Ea; simpl; split; auto; intros e [<- | He] ?;
        auto using leb_refl, leb_turned. eapply Horder; eauto.
    - destruct IH. split; auto. intros e [<- | He] ?; [congruence | auto].
  Qed.

  (** A quantile is in a downward set exactly when that set's weight reaches its need. *)
  Lemma quantile_spec m need : positive (pool m) -> 0 < need <= 2 * weight any (pool m) ->
    exists v, quantile m need = [v] /\
      forall P, downward P -> P v = (need <=? 2 * weight P (pool m)).
  Proof.
    intros Hpos Hneed. set (ok v := need <=? 2 * weight (fun u => leb u v) (pool m)).
    assert (reached : forall P, need <= 2 * weight P (pool m) ->
      exists e, In e (pool m) /\ P (fst e) = true /\ ok (fst e) = true).
    { intros P HP. destruct (greatest P (pool m)) as [[? _] | (e & ? & ? & Htop)]; [lia |].
      exists e. repeat split; auto. apply Z.leb_le.
      pose proof (weight_le P (fun u => leb u (fst e)) _ Hpos Htop). lia. }
    pose proof (least ok (pool m)) as H. change (fold_right _ _ _) with (quantile m need) in H.
    destruct (quantile m need) as [| v [|]]; [| | easy].
    - destruct (reached any) as (e & He%H & _ & ?); [lia | congruence].
    - exists v. split; auto. destruct H as [Hok%Z.leb_le Hleast]. intros P HP.
      destruct (Z.leb_spec need (2 * weight P (pool m))) as [(e & ? & ? & ?)%reached | Hless]; eauto.
      destruct (P v) eqn:E; auto.
      pose proof (weight_le (fun u => leb u v) P _ Hpos (fun e _ H => HP _ _ H E)). lia.
  Qed.

  Definition sound k m := positive (pool m) /\ weight any (pool m) = Z.of_nat k * count m /\
    0 <= count m /\ (count m = 0 -> pool m = []).

  (** The first j values that pruning keeps: their weight in P is P's own, to the nearest step. *)
  Lemma kept k m j : sound k m -> 0 < count m -> (j <= k)%nat ->
    let l := flat_map (fun j => map (fun v => (v, count m))
                                    (quantile m ((2 * Z.of_nat j + 1) * count m))) (seq 0 j) in
    positive l /\ length l = j /\ weight any l = Z.of_nat j * count m /\
    forall P, downward P -> let w := weight P (pool m) in
      2 * weight P l <= 2 * w + count m /\
      (2 * w < 2 * weight P l + count m \/ weight P l = Z.of_nat j * count m).
  Proof.
    intros (Hpos & Htotal & _) Hcount. induction j; intros Hj; cbv zeta in *.
    - repeat split; [constructor | | now right].
      pose proof (weight_le P P _ Hpos (fun _ _ H => H)). cbn [seq flat_map weight fold_right]. lia.
    - destruct IHj as (Hl & Hlength & Hall & IH); [lia |].
      destruct (quantile_spec m ((2 * Z.of_nat j + 1) * count m) Hpos) as (v & Hv & HP); [nia |].
      rewrite seq_S, flat_map_app. cbn [flat_map Nat.add]. rewrite Hv, app_length. cbn [map app].
      set (l := flat_map _ _) in *. split; [| split; [simpl; lia | split]].
      + apply Forall_app. split; auto. repeat constructor. simpl. lia.
      + rewrite weight_app. cbn [weight fold_right any fst snd]. lia.
      + intros P HD. specialize (IH P HD). pose proof (weight_le P any l Hl (fun _ _ _ => eq_refl)).
        rewrite weight_app. cbn [weight fold_right fst snd]. rewrite (HP P HD).
        destruct (Z.leb_spec ((2 * Z.of_nat j + 1) * count m) (2 * weight P (pool m))); lia.
  Qed.

  Lemma pruned_spec k m : sound k m -> (0 < k)%nat ->
    sound k (pruned k m) /\ short k (pruned k m) /\ count (pruned k m) = count m /\
    forall P, downward P ->
      Z.abs (2 * weight P (pool (pruned k m)) - 2 * weight P (pool m)) <= error (pruned k m) - error m.
  Proof.
    intros Hm Hk. unfold pruned, short. destruct (Nat.leb_spec (length (pool m)) k) as [| Hlong].
    - repeat split; try apply Hm; auto. lia.
    - pose proof Hm as (Hpos & Htotal & ? & Hempty).
      assert (0 < count m) by (destruct (pool m); [simpl in Hlong; lia |];
                               destruct (Z.eq_dec (count m) 0) as [E%Hempty |]; [easy | lia]).
      destruct (kept k m k Hm) as (? & ? & ? & Hnear); auto.
      unfold sound. cbn [pool count error]. repeat split; auto; try lia. intros P HP.
      specialize (Hnear P HP). pose proof (weight_le P any _ Hpos (fun _ _ _ => eq_refl)).
      cbv zeta in Hnear. lia.
  Qed.
End Quantiles.
