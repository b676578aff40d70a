(** The tree estimator: the summary's invariant, safety, the interval and the error. *)

From Coq Require Import Reals Lra List ZArith Lia Bool.
From SIU Require Statements Sums OneStep.
From SIU Require Import Quantiles.
Import Statements.Tree ListNotations.
Open Scope Z_scope.

Section Tallies.
  Context {X : values}.

  Lemma tally_le P Q P' Q' f : (forall v, P v = true -> P' v = true) ->
    (forall v, Q v = true -> Q' v = true) -> 0 <= tally P Q f <= tally P' Q' f.
  Proof.
    intros HP HQ. induction f as [| [| v | v]]; simpl; try lia.
    - specialize (HP v). destruct (P v), (P' v); simpl; lia.
    - specialize (HQ v). destruct (Q v), (Q' v); simpl; lia.
  Qed.

  Lemma liars_nonnegative f : 0 <= liars f.
  Proof. now apply (tally_le none any none any). Qed.

  Lemma part_liars p f : part p f -> liars p <= liars f.
  Proof.
    induction 1; [lia | pose proof (liars_nonnegative children) |]; unfold liars in *; simpl;
      destruct own; simpl; lia.
  Qed.

  (** Readings in P are honest ones, and at most all the lies. The honest are in P or outside it. *)
  Lemma tallies P Q f : (forall v, Q v = negb (P v)) ->
    tally P none f <= tally P P f <= tally P none f + liars f /\
    tally P none f + tally Q none f = tally any none f /\ tally any any f = tally any none f + liars f.
  Proof.
    intros HQ. unfold liars. induction f as [| [| v | v]]; simpl; rewrite ?HQ;
      try destruct (P v); simpl; lia.
  Qed.
End Tallies.

Section Waves.
  Context {X : values} (Horder : ordered) (k : nat) (Hk : (0 < k)%nat).

  Definition good f m := sound k m /\ stands_for k f m.

  Lemma good_single own : good (Agent own Nobody Nobody) (single k own).
  Proof.
    destruct own; repeat split; try easy; cbn -[Z.mul Z.add]; try lia;
      try (repeat constructor; simpl; lia); intros P _; destruct (P v); cbn -[Z.mul Z.add]; lia.
  Qed.

  Lemma good_merged f g h m n : (forall P Q, tally P Q h = tally P Q f + tally P Q g) ->
    good f m -> good g n -> good h (merged m n).
  Proof.
    intros Hsum ((? & ? & ? & Hm0) & ? & Hm) ((? & ? & ? & Hn0) & ? & Hn).
    repeat split; cbn [merged pool count error]; intros; rewrite ?weight_app, ?Hsum; try lia.
    - now apply Forall_app.
    - rewrite Hm0, Hn0; auto; lia.
    - specialize (Hm P ltac:(assumption)). specialize (Hn P ltac:(assumption)). lia.
  Qed.

  Lemma good_pruned f m : good f m -> good f (pruned k m).
  Proof.
    intros (Hsound & ? & Hm). destruct (pruned_spec Horder k m Hsound Hk) as (? & _ & ? & Hnear).
    split; auto. split; [lia |]. intros P HP. specialize (Hm P HP). specialize (Hnear P HP). lia.
  Qed.

  Lemma good_step own children :
    good children (sent k children) -> good (Agent own children Nobody) (at_root k own children).
  Proof. apply (good_merged (Agent own Nobody Nobody)), good_single. simpl. lia. Qed.

  Lemma good_sent f : good f (sent k f).
  Proof.
    induction f as [| own children ? siblings ?]; [exact (good_single Missing) |].
    apply (good_merged (Agent own children Nobody) siblings); auto; [simpl; lia |].
    now apply good_pruned, good_step.
  Qed.

  Lemma good_root own children : good (Agent own children Nobody) (at_root k own children).
  Proof. apply good_step, good_sent. Qed.

  (** Where a quantile lies among the honest readings. *)
  Lemma ranks f m most need : good f m -> liars f <= most -> 0 < need <= 2 * Z.of_nat k * count m ->
    exists v, quantile m need = [v] /\
      let below := tally (fun w => negb (leb v w)) none f in
      let above := tally (fun w => negb (leb w v)) none f in
      2 * Z.of_nat k * below < need + error m /\
      2 * Z.of_nat k * above <= 2 * Z.of_nat k * count m - need + error m /\
      below + tally (leb v) none f = tally any none f /\
      above + tally (fun w => leb w v) none f = tally any none f.
  Proof.
    intros ((Hpos & Htotal & _) & Hcount & Hm) _ Hneed.
    destruct (quantile_spec Horder m need Hpos) as (v & Hv & HP); [lia |]. exists v. split; auto.
    pose proof (HP _ (at_most_downward Horder v)) as Hupto.
    pose proof (HP _ (below_downward Horder v)) as Hbelow. cbv beta in *.
    rewrite (leb_refl Horder) in *. symmetry in Hupto, Hbelow.
    apply Z.leb_le in Hupto. apply Z.leb_gt in Hbelow.
    pose proof (Hm _ (at_most_downward Horder v)). pose proof (Hm _ (below_downward Horder v)).
    pose proof (tallies (fun w => leb w v) (fun w => negb (leb w v)) f (fun _ => eq_refl)).
    pose proof (tallies (fun w => negb (leb v w)) (leb v) f (fun _ => eq_sym (negb_involutive _))).
    cbv zeta. repeat split; try lia; nia.
  Qed.
End Waves.

Lemma ready_facts {X : values} k most f m : good k f m -> liars f <= most -> ready k most m = true ->
  0 <= most /\ 0 <= error m /\ count m - most <= tally any none f /\ 2 * Z.of_nat k * most + error m < Z.of_nat k * count m.
Proof.
  intros (_ & ? & Hm) ? ?%Z.ltb_lt. pose proof (liars_nonnegative f).
  pose proof (tallies any none f (fun _ => eq_refl)). specialize (Hm any (fun _ _ _ _ => eq_refl)). lia.
Qed.

Lemma safe_when_ready {X : values} k most f m : ordered -> (0 < k)%nat ->
  good k f m -> liars f <= most -> ready k most m = true -> safe f (result k m).
Proof.
  intros Horder Hk Hgood Hliars ?%(ready_facts k most f m Hgood Hliars).
  destruct (ranks Horder k Hk _ m most (Z.of_nat k * count m) Hgood Hliars) as (v & ? & Hv); [nia |].
  exists v. split; auto. cbv zeta in Hv. split; nia.
Qed.

Lemma publishing_facts {X : values} k most own children whole : publishing k most own children whole ->
  let f := Agent own children Nobody in let m := at_root k own children in
  good k f m /\ liars f <= most /\ ready k most m = true.
Proof.
  intros (Horder & Hk & Hpart%part_liars & Hliars & ?) f m. split; [now apply good_root |].
  split; auto. unfold liars in *. simpl in *. lia.
Qed.

Theorem tree_summary : Statements.tree_summary.
Proof.
  intros X k own children Horder Hk. pose proof (good_root Horder k Hk own children) as H.
  split; [apply H | split]; [now apply good_pruned | now apply pruned_spec; try apply H].
Qed.

Theorem tree_invariant : Statements.tree_invariant.
Proof.
  intros X k most own children whole H. pose proof H as (? & ? & _).
  apply publishing_facts in H as (? & ? & ?). now apply (safe_when_ready k most).
Qed.

Theorem tree_interval : Statements.tree_interval.
Proof.
  intros X k most own children whole H. pose proof H as (Horder & Hk & _).
  apply publishing_facts in H. cbv zeta in H. destruct H as (Hgood & Hliars & ?%(ready_facts _ _ _ _ Hgood Hliars)).
  set (m := at_root k own children) in *.
  pose proof (ranks Horder k Hk (Agent own children Nobody) m most) as Hranks.
  destruct (Hranks (reach k most m) Hgood Hliars) as (u & ? & Hu); [unfold reach; nia |].
  destruct (Hranks (2 * Z.of_nat k * count m - reach k most m + 1) Hgood Hliars) as (v & ? & Hv);
    [unfold reach; nia |].
  exists u, v. unfold reach in Hu, Hv. cbv zeta in *. repeat split; auto; nia.
Qed.

Lemma reals_ordered : @ordered reals.
Proof. split; simpl; intros u v; [| intros w]; repeat destruct Rle_dec; auto; lra. Qed.

Theorem tree_example : Statements.tree_example.
Proof.
  split; [| exact reals_ordered]. split; [| reflexivity].
  split; [split; simpl; lia |]. repeat split; try easy; [lia | repeat apply heard || apply no_one].
Qed.

Import Statements Sums OneStep.
Open Scope R_scope.

Lemma between_honest nu centre f (v : R) :
  honest_within nu centre f -> @among_honest reals f v -> Rabs (v - centre) <= nu.
Proof.
  unfold honest_within. set (far u := if Rle_dec (Rabs (u - centre)) nu then false else true).
  intros Hnear [Hlow Hhigh]. change (@tally reals far none f = 0%Z) in Hnear.
  assert (some_near : forall P, (0 < @tally reals P none f)%Z ->
    ~ forall u, P u = true -> ~ Rabs (u - centre) <= nu).
  { intros P HP Hfar. enough (0 <= @tally reals P none f <= @tally reals far none f)%Z by lia.
    apply tally_le; auto. intros u Hu%Hfar. unfold far. now destruct Rle_dec. }
  apply abs_le. split; apply Rnot_lt_le; intros Hout; [apply (some_near _ Hlow) | apply (some_near _ Hhigh)];
    intros u; simpl; destruct Rle_dec; try easy; rewrite abs_le; lra.
Qed.

Theorem tree_error : tree_error.
Proof.
  intros Z k most own children whole found course nu delta age Hnu Hdrift H.
  induction age.
  - simpl. rewrite Rmult_0_l, Rplus_0_r, <- (sqrt_pow2 nu), <- sqrt_mult_alt by (auto using pos_INR).
    apply sqrt_le_1_alt. rewrite <- sum_const. apply sum_le. intros m (Hm & Hnear & Hgives)%H.
    apply Waves.tree_invariant in Hm as (v & Hv & Hsafe). unfold gives in Hgives. rewrite Hgives in Hv.
    injection Hv as <-. apply (between_honest _ _ _ _ Hnear), abs_le in Hsafe. nra.
  - rewrite S_INR. pose proof (Hdrift age).
    pose proof (distance_triangle found (course age) (course (S age))). lra.
Qed.
