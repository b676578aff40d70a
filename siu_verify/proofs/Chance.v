(** Expectations over finitely many histories: Markov's inequality and the union bound. *)

From Coq Require Import Reals Lra Lia List Classical_Prop.
From SIU Require Import Statements Sums.

Lemma fails_cases (P : Prop) : P /\ fails P = 0 \/ ~ P /\ fails P = 1.
Proof. unfold fails. destruct ClassicalDedekindReals.sig_not_dec as [?%NNPP |]; auto. Qed.

Ltac decide_all := repeat match goal with |- context [fails ?P] =>
  let H := fresh in destruct (fails_cases P) as [[? H] | [? H]]; rewrite H; clear H end.

Ltac each_branch := repeat match goal with |- context [if ?c then _ else _] => destruct c end.

Lemma fails_range P : 0 <= fails P <= 1.
Proof. decide_all; lra. Qed.

Lemma fails_le (P Q : Prop) : (Q -> P) -> fails P <= fails Q.
Proof. intros. decide_all; lra || tauto. Qed.

Lemma past_length w t : length (past w t) = t.
Proof. induction t; simpl; auto. Qed.

Lemma past_skip w j t : skipn j (past w (j + t)) = past w t.
Proof. induction j; auto. Qed.

Section Chance.
  Context {C : chance} (Hlaw : is_law).

  Lemma odds_const t c : Σ(i < ways) (odds t i * c) = c.
  Proof. rewrite <- (Rmult_1_r c) at 1. rewrite <- (proj1 (Hlaw t)). termwise. ring. Qed.

  Lemma odds_le t f g : (forall i, f i <= g i) -> Σ(i < ways) (odds t i * f i) <= Σ(i < ways) (odds t i * g i).
  Proof. intros. apply sum_le. intros. apply Rmult_le_compat_l; auto. apply Hlaw. Qed.

  Lemma mean_le n : forall h f g,
    (forall e, length e = n -> f (e ++ h) <= g (e ++ h)) -> mean n h f <= mean n h g.
  Proof.
    induction n; intros h f g H; [exact (H nil eq_refl) |]. apply odds_le. intros i. apply IHn. intros e He.
    specialize (H (e ++ i :: nil)). rewrite <- app_assoc, app_length in H. apply H. simpl. lia.
  Qed.

  Lemma mean_const n c : forall h, mean n h (fun _ => c) = c.
  Proof.
    induction n; intros; simpl; auto. etransitivity; [| apply (odds_const (length h))]. termwise. now rewrite IHn.
  Qed.

  Lemma mean_linear n p q f g : forall h, mean n h (fun h => p * f h + q * g h) = p * mean n h f + q * mean n h g.
  Proof. induction n; intros; simpl; auto. termwise. rewrite IHn. ring. Qed.

  Lemma mean_below n p q f g k h : (forall e, length e = n -> k (e ++ h) <= p * f (e ++ h) + q * g (e ++ h)) ->
    mean n h k <= p * mean n h f + q * mean n h g.
  Proof. intros. rewrite <- mean_linear. now apply mean_le. Qed.

  Lemma mean_at_most n h f c : (forall e, length e = n -> f (e ++ h) <= c) -> mean n h f <= c.
  Proof. intros. rewrite <- (mean_const n c h). now apply mean_le. Qed.

  Lemma mean_nonneg n h f : (forall h, 0 <= f h) -> 0 <= mean n h f.
  Proof. intros. rewrite <- (mean_const n 0 h). now apply mean_le. Qed.

  Lemma mean_split n k f : forall h, mean (n + k) h f = mean n h (fun h => mean k h f).
  Proof. induction n; intros; simpl; auto. termwise. now rewrite IHn. Qed.

  Lemma mean_last n h f : mean (S n) h f = mean n h (fun h => Σ(i < ways) (odds (length h) i * f (i :: h))).
  Proof. now rewrite <- Nat.add_1_r, mean_split. Qed.

  Lemma surely_zero n f : (forall h, 0 <= f h) ->
    forall h, mean n h f <= 0 -> mean n h (fun h => fails (f h <= 0)) <= 0.
  Proof.
    intros Hf. induction n; simpl; intros h H; [decide_all; lra |]. right. apply sum_zero. intros i Hi.
    pose proof (proj2 (Hlaw (length h))) as Hodds.
    apply (sum_zero_terms _ _ (fun i _ => Rmult_le_pos _ _ (Hodds i) (mean_nonneg n _ f Hf)) H), Rmult_integral in Hi.
    destruct Hi as [-> | Hi]; [ring |]. rewrite (Rle_antisym _ _ (IHn _ (Req_le _ _ Hi))); [ring |].
    apply mean_nonneg. intros. apply fails_range.
  Qed.

  Lemma markov n h f level r : (forall h, 0 <= f h) -> 0 <= level -> 0 <= r -> mean n h f <= r * level ->
    mean n h (fun h => fails (f h <= level)) <= r.
  Proof.
    intros Hf [Hlevel | <-] Hr H; [| eapply Rle_trans; [apply surely_zero |]; auto; lra].
    eapply Rle_trans; [apply (mean_below n (/ level) 0 f f) | apply div_le in H; lra].
    intros e _. specialize (Hf (e ++ h)). because (f (e ++ h) / level). decide_all; [lra |].
    enough (1 <= f (e ++ h) / level) by lra. apply le_div; lra.
  Qed.

  Definition risk_at T (claim : (nat -> nat) -> Prop) := mean T nil (fun h => fails (forall w, past w T = h -> claim w)).

  Lemma risk_later T k claim : risk_at (T + k) claim <= risk_at T claim.
  Proof.
    unfold risk_at. rewrite mean_split. apply mean_le. intros h _. apply mean_at_most. intros e <-.
    apply fails_le. intros H w Hw. apply H. rewrite <- (past_skip w (length e)), Nat.add_comm, Hw.
    now rewrite skipn_app, skipn_all, Nat.sub_diag.
  Qed.

  Lemma except_weaken r r' (P Q : _ -> Prop) : except_with r P -> r <= r' -> (forall w, P w -> Q w) -> except_with r' Q.
  Proof.
    intros [T H] ? HQ. exists T. apply Rle_trans with r; [| assumption]. eapply Rle_trans; [| exact H].
    apply mean_le. intros. apply fails_le. auto.
  Qed.

  Lemma except_both r r' P Q : except_with r P -> except_with r' Q -> except_with (r + r') (fun w => P w /\ Q w).
  Proof.
    intros [T HP] [T' HQ]. exists (T + T')%nat. pose proof (risk_later T T' P). pose proof (risk_later T' T Q) as H'.
    rewrite Nat.add_comm in H'. apply Rle_trans with (1 * risk_at (T + T') P + 1 * risk_at (T + T') Q).
    - apply mean_below. intros. decide_all; try lra. exfalso. auto.
    - unfold risk_at in *. lra.
  Qed.

  (** What holds of the n steps from t on, after any history. *)
  Lemma except_from t n r (P : list nat -> Prop) :
    (forall h, length h = t -> mean n h (fun h => fails (P h)) <= r) -> except_with r (fun w => P (past w (n + t))).
  Proof.
    intros H. exists (t + n)%nat. rewrite mean_split. apply mean_at_most. intros h Hh. rewrite app_nil_r.
    eapply Rle_trans; [| exact (H h Hh)]. apply mean_le. intros. apply fails_le. rewrite Nat.add_comm. now intros ? w ->.
  Qed.

  Lemma except_each r P count : (forall k, except_with r (P k)) ->
    except_with (INR count * r) (fun w => forall k, (k < count)%nat -> P k w).
  Proof.
    intros H. induction count.
    - exists O. cbn [mean INR]. rewrite Rmult_0_l. destruct (fails_cases (forall w, past w 0 = nil ->
        forall k, (k < 0)%nat -> P k w)) as [[_ ->] | [[] _]]; [lra | lia].
    - apply (except_weaken _ _ _ _ (except_both _ _ _ _ IHcount (H count))); [rewrite S_INR; lra |].
      intros w [Hearlier ?] k ?. destruct (Nat.eq_dec k count) as [-> |]; auto. apply Hearlier. lia.
  Qed.

  Lemma surely P w : possible w -> except_with 0 P -> P w.
  Proof.
    intros Hw [T H]. set (f h := fails (forall w, past w T = h -> P w)) in H.
    assert (Hpath : forall n t, mean n (past w t) f <= 0 -> f (past w (n + t)) <= 0).
    { induction n; intros t Hmean; auto. rewrite Nat.add_succ_comm. apply IHn. destruct (Hw t) as [Hway ?].
      cbn [mean] in Hmean. rewrite past_length in Hmean. apply (fun H => sum_zero_terms _ _ H Hmean) in Hway; [simpl; nra |].
      intros. apply Rmult_le_pos; [apply Hlaw | apply mean_nonneg; intros; apply fails_range]. }
    apply (Hpath T O) in H. rewrite Nat.add_0_r in H. revert H. unfold f. decide_all; intros; auto; lra.
  Qed.
End Chance.

Lemma reliable_law : @is_law reliable.
Proof. intros t. simpl. split; intros; lra. Qed.
