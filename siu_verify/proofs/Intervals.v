(** Intervals in fixed point, of numbers that are not negative. *)

From Coq Require Import Reals Lra Lia ZArith QArith Qreals.
From SIU Require Import Statements Sums Floats.
Open Scope R_scope.

Section Intervals.
  Variable places : positive.

  Definition one := Z.shiftl 1 (Zpos places).
  Definition inside (x : R) (I : Z * Z) := 0 <= IZR (fst I) <= x * IZR one /\ x * IZR one <= IZR (snd I).

  Definition scaled (I : Z * Z) n d := (n * fst I / d, ceil_div (n * snd I) d)%Z.
  Definition const q := scaled (one, one) (Qnum q) (QDen q).
  (** The same, a little wider, with one long division where that has two. *)
  Definition rescaled (I : Z * Z) n d := let low := (n * fst I / d)%Z in (low, low + 1 + ceil_div (n * (snd I - fst I)) d)%Z.
  Definition sum_of (I J : Z * Z) := (fst I + fst J, snd I + snd J)%Z.
  Definition gap (I J : Z * Z) := (Z.max 0 (fst I - snd J), Z.max 0 (snd I - fst J)).
  Definition max_of (I J : Z * Z) := (Z.max (fst I) (fst J), Z.max (snd I) (snd J)).
  Definition product_of (I J : Z * Z) :=
    (Z.shiftr (fst I * fst J) (Zpos places), - Z.shiftr (- (snd I * snd J)) (Zpos places))%Z.
  Definition root_of (I : Z * Z) := (Z.sqrt (fst I * one), Z.succ (Z.sqrt (snd I * one))).
  Definition share_of (I J : Z * Z) :=
    (fst I * one / snd J, if (0 <? fst J) then ceil_div (snd I * one) (fst J) else one)%Z.
  Fixpoint power_of I n := match n with
    | xH => I
    | xO n => let J := power_of I n in product_of J J
    | xI n => let J := power_of I n in product_of I (product_of J J)
    end.
  (** With a lower end of 0, half of a product is free. *)
  Definition from_zero (I : Z * Z) := (0%Z, snd I).
  Definition upper bits (I : Z * Z) := scaled_by bits (snd I) (Zneg places).

  Lemma one_is : one = (2 ^ Zpos places)%Z.
  Proof. apply Z.shiftl_1_l. Qed.

  Lemma one_pos : (0 < one)%Z /\ 0 < IZR one.
  Proof. assert (0 < one)%Z by (rewrite one_is; now apply Z.pow_pos_nonneg). auto using IZR_lt. Qed.

  Lemma inside_nonneg x I : inside x I -> 0 <= x.
  Proof. intros [[] _]. destruct one_pos. nra. Qed.

  Lemma inside_as x y I : inside x I -> x = y -> inside y I.
  Proof. now intros ? <-. Qed.

  Lemma quotient_inside x u v d : (0 < d)%Z -> 0 <= IZR u <= x * IZR one * IZR d -> x * IZR one * IZR d <= IZR v ->
    inside x (u / d, ceil_div v d)%Z.
  Proof.
    intros Hd [Hu ?] ?. pose proof (divisions u d Hd). pose proof (divisions v d Hd). pose proof (IZR_lt _ _ Hd).
    repeat split; simpl; try nra. apply IZR_le, Z.div_pos; auto using le_IZR.
  Qed.

  Lemma inside_scaled x I n d : (0 <= n)%Z -> (0 < d)%Z -> inside x I -> inside (x * IZR n / IZR d) (scaled I n d).
  Proof.
    intros ?%IZR_le Hd [[] ?]. pose proof (IZR_lt _ _ Hd). apply quotient_inside; [assumption | |];
      replace (_ * IZR one * IZR d) with (IZR n * (x * IZR one)) by (field; lra); rewrite mult_IZR; nra.
  Qed.

  Lemma inside_rescaled x I n d : (0 < d)%Z -> inside x (scaled I n d) -> inside x (rescaled I n d).
  Proof.
    intros Hd [? H]. split; auto. eapply Rle_trans; [exact H | apply IZR_le]. cbn [scaled rescaled snd]. unfold ceil_div.
    pose proof (Z.mul_succ_div_gt (n * fst I) d Hd). pose proof (Z.mul_succ_div_gt (- (n * snd I)) d Hd).
    pose proof (Z.mul_div_le (- (n * (snd I - fst I))) d Hd). nia.
  Qed.

  Lemma inside_const q : 0 <= Q2R q -> inside (Q2R q) (const q).
  Proof.
    intros H%le_div; [| apply positive_pos]. destruct one_pos.
    eapply inside_as; [apply (inside_scaled 1); [apply le_IZR; lra | reflexivity | split; simpl; lra] | unfold Q2R; lra].
  Qed.

  Lemma inside_one : inside 1 (one, one).
  Proof. destruct one_pos. split; simpl; lra. Qed.

  Lemma inside_from_zero x I : inside x I -> inside x (from_zero I).
  Proof. unfold inside. simpl. lra. Qed.

  Lemma inside_sum x y I J : inside x I -> inside y J -> inside (x + y) (sum_of I J).
  Proof. unfold inside. simpl. rewrite !plus_IZR. lra. Qed.

  Lemma max_IZR u v : IZR (Z.max u v) = Rmax (IZR u) (IZR v).
  Proof. destruct (Z.max_spec u v) as [[?%IZR_lt ->] | [?%IZR_le ->]]; unfold Rmax; destruct Rle_dec; lra. Qed.

  Lemma inside_max x y I J : inside x I -> inside y J -> inside (Rmax x y) (max_of I J).
  Proof. unfold inside. simpl. destruct one_pos. rewrite !max_IZR. unfold Rmax. repeat destruct Rle_dec; nra. Qed.

  Lemma inside_gap x y I J : inside x I -> inside y J -> inside (Rmax 0 (x - y)) (gap I J).
  Proof.
    unfold inside. cbn [gap fst snd]. destruct one_pos. rewrite !max_IZR, !minus_IZR. unfold Rmax.
    repeat destruct Rle_dec; nra.
  Qed.

  Lemma inside_product x y I J : inside x I -> inside y J -> inside (x * y) (product_of I J).
  Proof.
    intros [[] ?] [[] ?]. unfold product_of. rewrite !Z.shiftr_div_pow2, <- one_is by lia.
    apply quotient_inside; [apply one_pos | |]; rewrite mult_IZR;
      replace (x * y * _ * _) with (x * IZR one * (y * IZR one)) by ring; [split |]; try apply Rmult_le_compat; nra.
  Qed.

  Lemma inside_root x I : inside x I -> inside (sqrt x) (root_of I).
  Proof.
    intros H. pose proof (pow2_sqrt x (inside_nonneg _ _ H)) as Hx. destruct H as [[Hlow ?] ?], one_pos.
    assert (0 <= fst I /\ 0 <= snd I)%Z by (split; apply le_IZR; lra). because (sqrt x * IZR one).
    destruct (Z.sqrt_spec (fst I * one)) as [Hunder%IZR_le _], (Z.sqrt_spec (snd I * one)) as [_ Hover%IZR_lt]; try nia.
    rewrite !mult_IZR in Hunder, Hover. repeat split; cbn [root_of fst snd].
    - apply IZR_le, Z.sqrt_nonneg.
    - apply le_of_squares; [assumption |]. rewrite Rpow_mult_distr, Hx. nra.
    - apply le_of_squares; [apply IZR_le, Z.le_le_succ_r, Z.sqrt_nonneg |]. rewrite Rpow_mult_distr, Hx. nra.
  Qed.

  Lemma inside_share x y I J : x <= y -> 0 < y -> inside x I -> inside y J -> inside (x / y) (share_of I J).
  Proof.
    intros ? ? HI [[] ?]. pose proof (inside_nonneg _ _ HI). destruct HI as [[] ?], one_pos.
    assert (HJ : (0 < snd J)%Z) by (apply lt_IZR; nra). pose proof (divisions (fst I * one) _ HJ) as [Hlow _].
    rewrite mult_IZR in Hlow. apply IZR_lt in HJ as ?. because (x / y * IZR one).
    assert (x / y * IZR one * (y * IZR one) = x * IZR one * IZR one) by (field; lra).
    repeat split; cbn [share_of fst snd].
    - apply IZR_le, Z.div_pos, HJ. apply le_IZR. rewrite mult_IZR. nra.
    - apply (Rmult_le_reg_r (IZR (snd J))); nra.
    - destruct (Z.ltb_spec 0 (fst J)) as [Hpos | _]; [| assert (x / y <= 1) by (apply div_le; lra); nra].
      pose proof (divisions (snd I * one) _ Hpos) as [_ Hhigh]. rewrite mult_IZR in Hhigh. apply IZR_lt in Hpos.
      apply (Rmult_le_reg_r (IZR (fst J))); nra.
  Qed.

  Lemma inside_power x I n : inside x I -> inside (x ^ Pos.to_nat n) (power_of I n).
  Proof.
    intros. induction n; rewrite ?Pos2Nat.inj_xI, ?Pos2Nat.inj_xO; cbn [pow Nat.mul power_of];
      rewrite ?Nat.add_0_r, ?pow_add; auto using inside_product. now rewrite pow_1.
  Qed.

  Lemma capped_upper bits x I : inside x I -> capped x (upper bits I).
  Proof.
    intros H. split; [exact (inside_nonneg _ _ H) |]. eapply Rle_trans; [| apply scaled_by_spec].
    destruct H as [_ H]. rewrite one_is, <- two_whole in H by lia.
    apply (Rmult_le_compat_r (two (Zneg places))) in H; [| left; apply two_pos].
    rewrite Rmult_assoc, <- two_plus, (Z.add_opp_diag_r (Zpos places) : Zpos places + Zneg places = 0)%Z in H. change (two 0) with 1 in H. lra.
  Qed.
End Intervals.

#[export] Hint Resolve inside_one inside_from_zero inside_sum inside_max inside_gap inside_product inside_root capped_upper
  capped_add capped_mul capped_max : bounds.

(** Tests on rationals, as facts about reals. *)
Definition Qlt_bool u v := negb (Qle_bool v u).

Lemma Qle_real u v : Qle_bool u v = true -> Q2R u <= Q2R v.
Proof. now intros ?%Qle_bool_iff%Qle_Rle. Qed.

Lemma Qlt_real u v : Qlt_bool u v = true -> Q2R u < Q2R v.
Proof. intros H%negb_true_iff. apply Qlt_Rlt, Qnot_le_lt. rewrite <- Qle_bool_iff. congruence. Qed.

Lemma Q2R_whole z : Q2R (z # 1) = IZR z.
Proof. unfold Q2R. simpl. lra. Qed.

Lemma Q2R_inverse q : Q2R (/ q) = / Q2R q.
Proof.
  destruct (Qeq_dec q 0) as [H | ?]; [| now apply Q2R_inv].
  now rewrite (Qeq_eqR _ _ H), (Qeq_eqR (/ q) 0), Q2R_whole, Rinv_0 by now rewrite H.
Qed.

#[export] Hint Rewrite Q2R_plus Q2R_minus Q2R_mult Q2R_inverse Q2R_whole : rationals.
Ltac to_reals := unfold Qdiv, inject_Z in *; autorewrite with rationals in *.
(** Take apart a conjunction of tests that came out true. *)
Ltac passed := repeat match goal with
  | H : (_ && _)%bool = true |- _ => apply andb_prop in H; destruct H
  | H : Qle_bool _ _ = true |- _ => apply Qle_real in H
  | H : Qlt_bool _ _ = true |- _ => apply Qlt_real in H
  | H : (_ <=? _)%Z = true |- _ => apply Z.leb_le in H
  | H : (_ <? _)%Z = true |- _ => apply Z.ltb_lt in H
  | H : (_ =? _)%Z = true |- _ => apply Z.eqb_eq in H
  end.
