(** How long news takes to cross the links of a tree, and a computed bound on the chance that it is late. *)

From Coq Require Import Reals Lra Lia ZArith QArith Qreals List Bool.
From SIU Require Import Statements Sums Chance Floats Intervals.
Import ListNotations.
Open Scope R_scope.

Record hop := Hop { sender : nat; receiver : nat; share : Q }.

(** The chance that a route takes more than j iterations, from that of the route without one hop. *)
Fixpoint delay q (f : nat -> R) j := match j with O => 1 | S j => q * f j + (1 - q) * delay q f j end.
Definition slow (route : list hop) := fold_right (fun x => delay (Q2R (share x))) (fun _ => 0) route.

Lemma delay_ext q f g : (forall j, f j = g j) -> forall j, delay q f j = delay q g j.
Proof. intros H. induction j; simpl; now rewrite ?H, ?IHj. Qed.

Lemma delay_commutes q r f j : delay q (delay r f) j = delay r (delay q f) j.
Proof.
  enough (delay q (delay r f) j = delay r (delay q f) j /\
    q * delay r f j - r * delay q f j = (q - r) * delay r (delay q f) j) by tauto.
  induction j as [| j [IH Hgap]]; simpl; [split; ring |]. rewrite IH. pose proof (f_equal (Rmult (1 - r)) Hgap). split; lra.
Qed.

Lemma slow_last route x : forall j, slow (route ++ [x]) j = delay (Q2R (share x)) (slow route) j.
Proof. induction route; intros j; [reflexivity |]. simpl. rewrite delay_commutes. now apply delay_ext. Qed.

Lemma slow_reversed route : forall j, slow (rev route) j = slow route j.
Proof. induction route; intros j; [reflexivity |]. simpl rev. rewrite slow_last. now apply delay_ext. Qed.

Definition is_tip b := match b with Tip => true | _ => false end.
Definition hop_to (upwards : bool) parent n up down := if upwards then Hop n parent up else Hop parent n down.
(** Each from the root's end. Upwards they are those of all agents, and downwards those of the leaves. *)
Fixpoint paths upwards parent b := match b with
  | Tip => []
  | Branch n up down children siblings =>
      map (cons (hop_to upwards parent (Z.to_nat n) up down))
        ((if upwards || is_tip children then [[]] else []) ++ paths upwards (Z.to_nat n) children) ++ paths upwards parent siblings
  end.
Fixpoint shares_fit b := match b with
  | Tip => true
  | Branch _ up down children siblings =>
      Qle_bool 0 up && Qle_bool up 1 && Qle_bool 0 down && Qle_bool down 1 && shares_fit children && shares_fit siblings
  end.

Section Computed.
  (** Chances count in parts of [one]. A list bounds [slow] at 0, 1, 2 and so on. *)
  Variables (one : positive) (time : nat).
  Open Scope Z_scope.

  (** A link that never fails only shifts the list, so a tall tree of those takes no room. *)
  Fixpoint delayed q (now : Z) (l : list Z) := now :: if Qnum q =? QDen q then l else match l with
    | [] => []
    | x :: l => delayed q (ceil_div (Qnum q * x + (QDen q - Qnum q) * now) (QDen q)) l
    end.
  Fixpoint lateness (upwards : bool) l b := match b with
    | Tip => []
    | Branch _ up down children siblings => let own := delayed (if upwards then up else down) (Zpos one) l in
        ((if upwards || is_tip children then [nth time own (Zpos one)] else []) ++ lateness upwards own children)
        ++ lateness upwards l siblings
    end.
  Definition late_by upwards b := lateness upwards (repeat 0 (S time)) b.
  (** Markov: if fewer than [need] are on time, then so many more of the quick ones are late. *)
  Definition missed quick need (late : list Z) : Q := let chosen := filter (Z.geb quick) late in
    let spare := Z.of_nat (length chosen) - need + 1 in
    if 0 <? spare then fold_right Z.add 0 chosen # one * Z.to_pos spare else 1%Q.

  Open Scope R_scope.
  Definition lists f l := forall j, f j <= 1 /\ f j * IZR (Zpos one) <= IZR (nth j l (Zpos one)).

  Lemma delayed_spec q f l : 0 <= Q2R q <= 1 -> lists f l -> lists (delay (Q2R q) f) (delayed q (Zpos one) l).
  Proof.
    intros Hq H. pose proof (positive_pos one). pose proof (positive_pos (Qden q)).
    assert (Hsmall : forall j, delay (Q2R q) f j <= 1) by (induction j; simpl; [| destruct (H j)]; nra).
    enough (Hall : forall l k now, (forall j, f (j + k)%nat * IZR (Zpos one) <= IZR (nth j l (Zpos one))) ->
      delay (Q2R q) f k * IZR (Zpos one) <= IZR now ->
      forall j, delay (Q2R q) f (j + k) * IZR (Zpos one) <= IZR (nth j (delayed q now l) (Zpos one))).
    { intros j. split; auto. rewrite <- (Nat.add_0_r j) at 1. apply Hall; [intros; rewrite Nat.add_0_r; apply H | simpl; lra]. }
    assert (Hnum : IZR (Qnum q) = Q2R q * IZR (QDen q)) by (unfold Q2R; field; lra).
    clear H l. induction l as [| x l IH]; intros k now Hl Hnow [| j]; auto; cbn [delayed];
      destruct (Z.eqb_spec (Qnum q) (QDen q)) as [Hsame | _];
      try (rewrite Hsame in Hnum; specialize (Hl j); replace (Q2R q) with 1 by nra; cbn [Nat.add nth delay] in *; lra).
    - specialize (Hsmall (S j + k)%nat). destruct j; cbn [nth]; nra.
    - rewrite Nat.add_succ_comm. apply IH; [intros i; rewrite <- Nat.add_succ_comm; apply (Hl (S i)) |].
      specialize (Hl O). cbn [Nat.add nth delay] in *. apply Rle_trans with (Q2R q * IZR x + (1 - Q2R q) * IZR now); [nra |].
      apply (Rmult_le_reg_r (IZR (QDen q))); auto. eapply Rle_trans; [| now apply divisions].
      rewrite plus_IZR, !mult_IZR, minus_IZR, Hnum. lra.
  Qed.

  Definition bounds_late (route : list hop) x := slow route time * IZR (Zpos one) <= IZR x.

  Lemma lateness_spec upwards b : shares_fit b = true -> forall parent before l, lists (slow before) l ->
    Forall2 bounds_late (map (app before) (paths upwards parent b)) (lateness upwards l b).
  Proof.
    induction b as [| n up down children IHchildren siblings IHsiblings]; intros Hfit parent before l Hl; [constructor |].
    cbn [shares_fit paths lateness] in *. passed. to_reals. set (x := hop_to _ _ _ _ _). set (own := delayed _ _ l).
    assert (Hown : lists (slow (before ++ [x])) own) by (intros j; rewrite slow_last; destruct upwards; apply delayed_spec; auto).
    rewrite map_app, map_map, (map_ext _ (app (before ++ [x]))), map_app by (intros; now rewrite <- app_assoc).
    repeat apply Forall2_app; auto. destruct orb; constructor; [rewrite app_nil_r; apply Hown | constructor].
  Qed.

  Lemma late_by_spec upwards parent b : shares_fit b = true -> Forall2 bounds_late (paths upwards parent b) (late_by upwards b).
  Proof.
    intros. rewrite <- (map_id (paths _ _ _)). apply (lateness_spec upwards b H parent []). intros j. simpl slow.
    split; [lra |]. rewrite Rmult_0_l. apply IZR_le. now destruct (nth_in_or_default j (repeat 0%Z (S time)) (Zpos one)) as [->%repeat_spec | ->].
  Qed.
End Computed.

Section Crossing.
  Context {C : chance}.

  (** Whether news got over a route, whose last hop is listed first, in the last j iterations of a history. *)
  Fixpoint crosses j (h : list nat) route := match route, j, h with
    | [], _, _ => true
    | x :: rest, S j, i :: h => crosses j h (if arrives i (sender x) (receiver x) then rest else route)
    | _, _, _ => false
    end.
  Definition on_time j h routes := Z.of_nat (length (filter (crosses j h) routes)).

  Lemma crosses_nil j h : crosses j h [] = true.
  Proof. now destruct j. Qed.

  Lemma crosses_tail j : forall h x rest, crosses j h (x :: rest) = true -> crosses j h rest = true.
  Proof.
    induction j; intros [| i h] x [| y rest]; try easy. cbn [crosses]. each_branch; eauto.
  Qed.

  Hypothesis Hlaw : is_law.
  Definition delivered x := Q2R (share x) <= 1 /\ 0 <= Q2R (share x) /\ forall t, Q2R (share x) <= delivery t (sender x) (receiver x).
  Definition late j route h := one_if (negb (crosses j h route)).

  Lemma late_risk h j : forall route, Forall delivered route -> mean j h (late j route) <= slow route j.
  Proof.
    induction j; intros [| x rest] Hroute; try (apply (mean_at_most Hlaw); intros; unfold late; simpl; lra).
    inversion Hroute as [| ? ? (? & ? & Hx) Hrest]. apply IHj in Hroute, Hrest. rewrite mean_last.
    eapply Rle_trans; [apply (mean_below Hlaw j (Q2R (share x)) (1 - Q2R (share x)) (late j rest) (late j (x :: rest))) | simpl in *; nra].
    intros e _. set (t := length _). specialize (Hx t). set (u := late j rest _). set (v := late j (x :: rest) _).
    assert (u <= v) by (unfold u, v, late; pose proof (crosses_tail j (e ++ h) x rest) as Htail;
      destruct (crosses j _ (x :: rest)); [rewrite Htail by auto; lra | apply one_if_range]).
    apply Rle_trans with (Σ(i < ways) (odds t i * v) + (u - v) * delivery t (sender x) (receiver x)); [| rewrite (odds_const Hlaw); nra].
    unfold delivery. right. termwise. unfold u, v, late. cbn [crosses]. destruct arrives; simpl one_if; ring.
  Qed.

  Lemma enough_cross one j quick need h routes xs : Forall (Forall delivered) routes -> Forall2 (bounds_late one j) routes xs ->
    mean j h (fun h => fails (need <= on_time j h routes)%Z) <= Q2R (missed one quick need xs).
  Proof.
    intros Hroutes Hxs. pose proof (positive_pos one). unfold missed. set (chosen := filter _ xs).
    destruct (Z.ltb_spec 0 (Z.of_nat (length chosen) - need + 1)) as [Hspare | _];
      [| to_reals; apply (mean_at_most Hlaw); intros; apply fails_range].
    assert (exists f, mean j h f * IZR (Zpos one) <= IZR (fold_right Z.add 0%Z chosen) /\
      forall h, 0 <= f h /\ IZR (Z.of_nat (length chosen)) <= IZR (on_time j h routes) + f h) as (f & Hmean & Hf).
    { clear Hspare. subst chosen. unfold on_time. induction Hxs as [| route x routes xs Hx _ IH].
      - exists (fun _ => 0). rewrite (mean_const Hlaw). simpl. split; intros; lra.
      - apply Forall_cons_iff in Hroutes as [?%(late_risk h j) (f & ? & Hf)%IH]. cbn [filter]. unfold bounds_late in Hx.
        exists (fun h => one_if (quick >=? x)%Z * late j route h + 1 * f h). rewrite mean_linear. split; [| intros h'; specialize (Hf h'); unfold late; destruct crosses];
          destruct Z.geb; cbn [length fold_right one_if negb]; rewrite ?Nat2Z.inj_succ, ?succ_IZR, ?plus_IZR; nra. }
    unfold Q2R. cbn [Qnum Qden]. rewrite Pos2Z.inj_mul, mult_IZR, Z2Pos.id by assumption. apply IZR_lt in Hspare.
    set (spare := IZR (_ - need + 1)) in *. eapply Rle_trans; [apply (mean_below Hlaw j (/ spare) 0 f f) |].
    - intros e _. destruct (Hf (e ++ h)). because (f (e ++ h) / spare). decide_all; [lra |].
      enough (1 <= f (e ++ h) / spare) by lra. apply le_div; auto. unfold spare.
      assert (Hfew : (on_time j (e ++ h) routes + 1 <= need)%Z) by lia. apply IZR_le in Hfew. rewrite plus_IZR, ?minus_IZR in *. lra.
    - apply le_div; [nra |]. eapply Rle_trans; [right | exact Hmean]. field. lra.
  Qed.
End Crossing.
