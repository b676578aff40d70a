(** The check of a certificate for the tree estimator, on reliable links and on those that fail. *)

From Coq Require Import Reals Lra Lia ZArith QArith Qreals List Bool.
From SIU Require Import Statements Sums Norms OneStep Waves Chance Intervals Links Crossings Gathering Spreading Spanning.
Import ListNotations Guarantee.

(** A wave takes so long up the tree and down it. Chances count in parts of [parts], and on the way up only
    the agents count that are late with at most [quick] of them. *)
Record timing := { upwards : Z; downwards : Z; parts : positive; quick : Z }.

(** A result from the latest wave that has had time to arrive is less than a period and that time old. *)
Lemma young period up down t stamp : (0 < period -> 0 < up -> (up + down <= t -> up + (t - down - up) / period * period <= stamp) ->
  t - (stamp - 1) / period * period < period + up + down)%nat.
Proof.
  intros Hperiod ? H. destruct (Nat.lt_ge_cases t (up + down)) as [| Hlate%H]; [lia |].
  pose proof (Nat.mul_succ_div_gt (t - down - up) period). set (q := ((t - down - up) / period)%nat) in *.
  assert (Hq : (q <= (stamp - 1) / period)%nat) by (apply Nat.div_le_lower_bound; lia). apply (Nat.mul_le_mono_r _ _ period) in Hq. lia.
Qed.

Section Check.
  Variables (p : problem) (e : spanning) (w : timing).
  Open Scope Z_scope.

  Definition finish := upwards w + downwards w.
  (** How many readings the root needs from below. *)
  Definition need := 2 * liars e + snd (cut (values e) (upwards w) (below_top e)) / values e.
  Definition wave_risk : Q := let leaves := late_by (parts w) (Z.to_nat (downwards w)) false (below_top e) in
    missed (parts w) (quick w) need (late_by (parts w) (Z.to_nat (upwards w)) true (below_top e)) +
    missed (parts w) (Zpos (parts w)) (Z.of_nat (length leaves)) leaves.

  Definition tree_ranges := (0 <? values e) && (0 <? upwards w) && (upwards w <=? interval e) && (0 <=? downwards w) &&
    Qle_bool (index p * inject_Z (agents p)) (inject_Z (liars e + 1)) && Qle_bool 0 (noise_bound p) && Qle_bool 0 (drift_bound p) &&
    (0 <=? coordinates e) && shares_fit (below_top e).
  Definition until c (limit : Z) := match last c with Some u => Z.min u limit | None => limit end.
  Definition promise_fits c := let spare := (level c - drift_bound p * inject_Z (until c (interval e + finish - 1)))%Q in
    (exponent c =? 0) && Qle_bool 0 spare && Qle_bool (inject_Z (coordinates e) * noise_bound p * noise_bound p) (spare * spare) &&
    ((finish <=? first c) || Qle_bool (radius p + drift_bound p * inject_Z (until c (finish - 1))) (level c)).
  Definition check_waves promises := tree_ranges && spanning_checked p (top e) (below_top e) && forallb promise_fits promises.

  Open Scope R_scope.
  Let G := graph p.
  Let T := waves_of e.
  Local Existing Instances G Tree.reals.
  Local Notation up := (Z.to_nat (upwards w)).
  Local Notation down := (Z.to_nat (downwards w)).
  Hypotheses (Hranges : tree_ranges = true) (Hspanning : spanning_checked p (top e) (below_top e) = true).

  (** Wave q is on time: enough readings come up, and the result goes down to every leaf. *)
  Definition timely {C : chance} q o := let start := (q * period T)%nat in
    (need <= on_time up (past o (up + start)) (paths true (root T) (tree T)))%Z /\
    let leaves := map (@rev hop) (paths false (root T) (tree T)) in
    (Z.of_nat (length leaves) <= on_time down (past o (down + (up + start))) leaves)%Z.

  Lemma paths_delivered {C : chance} upwards b : shares_fit b = true -> forall parent, delivers parent b ->
    Forall (Forall delivered) (paths upwards parent b).
  Proof.
    induction b as [| n u d children IHchildren siblings IHsiblings]; [constructor |]. cbn [shares_fit paths].
    intros ? parent (? & ? & Hown). passed. to_reals. apply Forall_app. split; auto. apply Forall_map.
    eapply Forall_impl; [intros route; apply Forall_cons; destruct upwards; repeat split; auto; apply Hown |].
    apply Forall_app. split; auto. destruct orb; auto.
  Qed.

  Lemma timely_risk {C : chance} q : is_law -> delivers (root T) (tree T) -> except_with (Q2R wave_risk) (timely q).
  Proof.
    intros Hlaw Hdelivers. assert (Hfit : shares_fit (tree T) = true) by (unfold tree_ranges in Hranges; now passed).
    unfold wave_risk. rewrite Q2R_plus. apply (except_both Hlaw).
    - apply (except_from Hlaw _ _ _ (fun h => need <= on_time up h _)%Z). intros h _.
      apply (enough_cross Hlaw); [now apply paths_delivered | now apply late_by_spec].
    - set (leaves := map _ _). set (late := late_by _ _ _ _). assert (Hlate : Forall2 (bounds_late (parts w) down) leaves late).
      { unfold leaves, late. change (below_top e) with (tree T). induction (late_by_spec (parts w) down false (root T) _ Hfit); constructor; auto.
        unfold bounds_late. now rewrite slow_reversed. }
      replace (length late) with (length leaves) by (clear - Hlate; induction Hlate; simpl; auto).
      apply (except_from Hlaw _ _ _ (fun h => _ <= on_time down h _)%Z). intros h _. apply (enough_cross Hlaw); auto.
      eapply Forall_map, Forall_impl; [apply Forall_rev | now apply paths_delivered].
  Qed.

  Section Run.
    Context {C : chance} {Z : world} (o : nat -> nat) (course : nat -> vector).
    Hypothesis Hobeys : obeys p course.
    Local Notation newest := (@newest G C Tree.reals T o M y).

    Let Hk : (0 < summary_size T)%nat. Proof. unfold tree_ranges in Hranges. passed. simpl. lia. Qed.

    Lemma near t m : (m < M)%nat -> forall n, attacked t n = false -> Rabs (y t n m - course t m) <= Q2R (noise_bound p).
    Proof.
      intros Hm n H%(proj2 Hobeys t). pose proof (entry_le_norm M (fun m => y t n m - course t m) m Hm).
      pose proof (entry_le_norm M (fun m => course t m - y t n m) m Hm). pose proof (distance_sym (y t n) (course t)).
      unfold distance in *. apply abs_le. lra.
    Qed.

    Lemma few_lie t : (lying (attacked t) (top e :: members (below_top e)) <= liars e)%Z.
    Proof.
      apply Z.lt_succ_r, lt_IZR. rewrite (all_lying p _ _ Hspanning). destruct (proj2 Hobeys t) as [H _].
      destruct (agents_real p) as [?%le_INR HN]; [unfold spanning_checked in Hspanning; now passed |]. simpl (INR 2) in *.
      unfold tree_ranges in Hranges. passed. to_reals. eapply Rlt_le_trans; [| eassumption]. rewrite <- HN.
      apply (Rmult_lt_compat_r (INR (@N (graph p)))) in H; [| lra]. unfold fraction, Rdiv in H. now rewrite Rmult_assoc, Rinv_l, Rmult_1_r in H by lra.
    Qed.

    Lemma gathered_holds t m : (m < M)%nat -> let start := wave_of T t in
      holds T (course start m) (Q2R (noise_bound p)) (gathered T o y t m) (lying (attacked start) (top e :: members (below_top e)))
        (both (1, 0)%Z (cut (Z.of_nat (summary_size T)) (Z.of_nat (t - start)) (below_top e))).
    Proof. intros Hm start. apply holds_own, heard_holds; auto using near. lia. Qed.

    Lemma course_moves v t j : distance v (course (j + t)%nat) <= distance v (course t) + INR j * Q2R (drift_bound p).
    Proof.
      induction j; [simpl; lra |]. rewrite S_INR. pose proof (distance_triangle v (course (j + t)%nat) (course (S (j + t)))).
      destruct (proj2 Hobeys (j + t)%nat) as (_ & ? & _). simpl Nat.add. lra.
    Qed.

    Lemma result_near t spare : publishes T o M y t = true -> 0 <= spare -> INR M * Q2R (noise_bound p) ^ 2 <= spare ^ 2 ->
      distance (fun m => hd 0 (Tree.result (summary_size T) (gathered T o y t m))) (course (wave_of T t)) <= spare.
    Proof.
      intros Hready ? Hspare. apply le_of_squares; auto. unfold distance. rewrite norm_square.
      eapply Rle_trans; [| exact Hspare]. rewrite <- sum_const. apply sum_le. intros m Hm.
      destruct (gathered_holds t m Hm) as (_ & _ & f & Hgood & ? & Hnear). pose proof (few_lie (wave_of T t)).
      destruct (safe_when_ready _ (liars e) f _ reals_ordered Hk Hgood) as (v & -> & Hv); [lia | |].
      - apply (proj1 (forallb_forall _ _) Hready), in_seq. lia.
      - apply (between_honest _ _ _ _ Hnear), abs_le in Hv. simpl hd. nra.
    Qed.

    Lemma timely_published q : timely q o -> forall n, (n < N)%nat -> (up + q * period T <= newest (down + (up + q * period T)) n)%nat.
    Proof.
      intros [Hup Hdown] n Hn. set (start := (q * period T)%nat) in *. pose proof (all_linked p _ _ Hspanning) as Hspans.
      pose proof Hranges as Hfacts. unfold tree_ranges in Hfacts. passed.
      assert (Hwave : wave_of T (up + start) = start).
      { unfold wave_of, start. f_equal. symmetry. apply (Nat.div_unique _ _ _ (up - 1)); simpl period; lia. }
      assert (Hroot : newest (up + start) (root T) = (up + start)%nat).
      { enough (Hready : publishes T o M y (up + start) = true).
        { destruct (up + start)%nat; auto. cbn [Statements.newest]. now rewrite Nat.eqb_refl, Hready. }
        apply forallb_forall. intros m [_ Hm]%in_seq. destruct (gathered_holds (up + start) m Hm) as (_ & Herror & _).
        pose proof (heard_count T o y start m up _ _ Hspans). apply Z.ltb_lt. unfold gathered in *. rewrite Hwave, Nat.add_sub in *.
        cbn [Tree.count Tree.merged Tree.single both snd T waves_of summary_size most_liars root tree] in *. rewrite !Z2Nat.id in * by lia.
        unfold need in Hup. pose proof (Z.mul_succ_div_gt (snd (cut (values e) (upwards w) (below_top e))) (values e)). unfold G in *. nia. }
      rewrite <- Hroot at 1. rewrite <- (Nat2Z.id n).
      assert (Hin : In (Z.of_nat n) (top e :: members (below_top e))) by (apply (all_agents p); auto; simpl in Hn; lia).
      destruct Hin as [<- | Hin]; [apply newest_rises; lia |]. pose proof (proj1 (all_agents p _ _ Hspanning _) (or_introl eq_refl)).
      edestruct (@all_crossed G C T down (past o (down + (up + start))) _ _ [] Hspans) as [_ Hall]; [simpl; lia | constructor | |].
      - intros path Hpath%(in_map (@rev hop)). rewrite app_nil_r. cbv zeta in Hdown. apply Nat2Z.inj_le in Hdown. revert Hdown Hpath.
        cbn [T waves_of root tree]. set (test := crosses _ _). generalize (map (@rev hop) (paths false (Z.to_nat (top e)) (below_top e))). clear.
        assert (Hshort : forall l, (length (filter test l) <= length l)%nat) by (induction l; simpl; each_branch; simpl; lia).
        induction l as [| x l IH]; [easy |]. specialize (Hshort l). simpl. destruct (test x) eqn:?; simpl; [intros ? [<- |]; auto with arith | lia].
      - destruct (Hall _ Hin) as (route & ? & ?). now apply (@crossed G C Tree.reals T o M y _ _ _ route).
    Qed.

    Lemma promise_kept c t n : Q2R (noise_bound p) = 0 \/ (M <= Z.to_nat (coordinates e))%nat ->
      promise_fits c = true -> during c t -> (n < N)%nat ->
      timely (if Qeq_bool (drift_bound p) 0 then O else (t - down - up) / period T)%nat o ->
      distance (tree_estimate T o M y 0 t n) (course t) <= Q2R (level c) * powerRZ 10 (exponent c).
    Proof.
      intros Hdimension [[[Hexponent%Z.eqb_eq Hspare]%andb_prop Hnoise]%andb_prop Hearly]%andb_prop [Hfirst Hlast] Hn.
      intros Hstamp%(fun H => timely_published _ H n Hn).
      pose proof Hranges as Hfacts. unfold tree_ranges in Hfacts. apply Qle_real in Hspare, Hnoise. passed. to_reals.
      rewrite Hexponent, Rmult_1_r.
      assert (Huntil : forall age limit, (age <= t)%nat -> (Z.of_nat age <= limit)%Z ->
        INR age * Q2R (drift_bound p) <= Q2R (drift_bound p) * IZR (until c limit)).
      { intros. rewrite Rmult_comm, INR_IZR_INZ. apply Rmult_le_compat_l, IZR_le; auto. unfold until. destruct (last c); [specialize (Hlast _ eq_refl) |]; lia. }
      set (q := if Qeq_bool _ _ then _ else _) in *. assert (Hperiod : period T = Z.to_nat (interval e)) by reflexivity.
      pose proof (Nat.mul_div_le (t - down - up) (period T)) as Hq.
      assert (Hlate : (finish <= Z.of_nat t)%Z -> (up + q * period T <= newest t n)%nat).
      { unfold finish. intros. eapply Nat.le_trans; [exact Hstamp | apply newest_rises]. unfold q. destruct Qeq_bool; lia. }
      clear Hq Hstamp.
      unfold tree_estimate. pose proof (@newest_published G C Tree.reals T o M y t n) as Hnewest. destruct (newest t n) as [| stamp].
      - apply orb_prop in Hearly as [? | ?]; passed; [lia |]. to_reals. pose proof (course_moves (fun _ => 0) 0 t) as Hmoves.
        rewrite Nat.add_0_r, (distance_sym _ (course O)) in Hmoves. recall (Huntil t (finish - 1)%Z). destruct Hobeys as [Hstart _].
        rewrite (norm_ext _ _ (fun m => course O m - 0)) in Hstart by (intros; ring). unfold distance in *. lra.
      - destruct Hnewest as [| [? Hready]]; [easy |]. set (start := wave_of T (S stamp)).
        assert (Hstart : (start <= t)%nat) by (pose proof (Nat.mul_div_le (S stamp - 1) (period T)); clear Hlate; unfold start, wave_of; lia).
        rewrite <- (Nat.sub_add _ _ Hstart) at 1. eapply Rle_trans; [apply course_moves |].
        eapply Rle_trans; [apply Rplus_le_compat_r, (result_near _ _ Hready Hspare) |].
        + destruct Hdimension as [-> | Hd%le_INR]; [nra |]. rewrite (INR_IZR_INZ (Z.to_nat _)), Z2Nat.id in Hd by assumption.
          because (Q2R (noise_bound p) ^ 2). nra.
        + destruct (Qeq_bool (drift_bound p) 0) eqn:Hstill; [apply Qeq_bool_eq, Qeq_eqR in Hstill; to_reals; rewrite Hstill; lra |].
          enough (Hage : (Z.of_nat (t - start) <= interval e + finish - 1)%Z) by (apply (Huntil _ _ (Nat.le_sub_l _ _)) in Hage; lra).
          pose proof (young (period T) up down t (S stamp)) as Hyoung. fold (wave_of T (S stamp)) start in Hyoung.
          subst q. unfold finish in *. set (wave := (_ / period T * period T)%nat) in *. clearbody start wave. lia.
    Qed.
  End Run.
End Check.

Definition times_sure e w := Qle_bool (wave_risk e w) 0.
(** Under drift, each of [count] waves must be on time. Otherwise the first is good for ever. *)
Definition times_risked p e w allowed count promises :=
  (0 <? count)%Z && Qle_bool (inject_Z count * wave_risk e w) allowed && (Qeq_bool (drift_bound p) 0 ||
  forallb (fun c => match last c with Some u => u <? count * interval e | None => false end)%Z promises).
Definition check_tree p e w promises := check_waves p e w promises && times_sure e w.
Definition check_lossy_tree p e w allowed count promises := check_waves p e w promises && times_risked p e w allowed count promises.

Lemma reliable_delivers b : shares_fit b = true -> forall parent, @delivers reliable parent b.
Proof. induction b; cbn [shares_fit delivers]; intros; passed; to_reals; unfold delivery; simpl; repeat split; auto; lra. Qed.

Theorem tree_sound p e w promises : check_tree p e w promises = true -> of_tree p e promises.
Proof.
  intros [[[Hranges Hspanning]%andb_prop Hfits]%andb_prop Hrisk%Qle_real]%andb_prop.
  assert (H : forall (C : chance) o, is_law -> delivers (Z.to_nat (top e)) (below_top e) -> possible o -> tree_keeps p e promises C o).
  { intros C o Hlaw Hdelivers Ho Z course ? ? c t n Hc ? ?.
    apply (promise_kept p e w); auto; [exact (proj1 (forallb_forall _ _) Hfits c Hc) |]. apply (surely Hlaw (timely e w _) _ Ho).
    eapply (except_weaken Hlaw); [now apply (timely_risk p e w Hranges) | to_reals; lra | eauto]. }
  split; [apply H | exact H]; [exact reliable_law | apply reliable_delivers | split; simpl; [lia | lra]].
  unfold tree_ranges in Hranges. now passed.
Qed.

Theorem lossy_tree_sound p e w allowed count promises :
  check_lossy_tree p e w allowed count promises = true -> of_lossy_tree p e allowed promises.
Proof.
  intros [[[Hranges Hspanning]%andb_prop Hfits]%andb_prop [[?%Z.ltb_lt Hrisk%Qle_real]%andb_prop Hlast]%andb_prop]%andb_prop C Hlaw Hdelivers.
  apply (except_weaken Hlaw _ _ _ _ (except_each Hlaw _ _ (Z.to_nat count) (fun q => timely_risk p e w Hranges q Hlaw Hdelivers))).
  - rewrite Q2R_mult in Hrisk. unfold inject_Z in Hrisk. now rewrite INR_IZR_INZ, Z2Nat.id, <- Q2R_whole by lia.
  - intros o Htimely Z course ? ? c t n Hc Ht ?. apply (promise_kept p e w); auto; [exact (proj1 (forallb_forall _ _) Hfits c Hc) |].
    apply Htimely. destruct Qeq_bool; [lia |]. apply (proj1 (forallb_forall _ _)) with (x := c) in Hlast; auto.
    destruct Ht as [_ Ht], (last c); [specialize (Ht _ eq_refl) | easy]. unfold tree_ranges in Hranges. passed.
    apply Nat.div_lt_upper_bound; simpl period; nia.
Qed.
