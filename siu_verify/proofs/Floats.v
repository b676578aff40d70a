(** Upper bounds on numbers that are not negative, as binary floats of any range. *)

From Coq Require Import Reals Lra Lia ZArith QArith Qreals.
From SIU Require Import Statements Sums.
Open Scope R_scope.

Inductive float := Zero | Float (m : positive) (e : Z).
Definition two e := powerRZ 2 e.
Definition real x := match x with Zero => 0 | Float m e => IZR (Zpos m) * two e end.
Definition capped (u : R) x := 0 <= u <= real x.

Lemma two_pos e : 0 < two e.
Proof. apply powerRZ_lt. lra. Qed.

Lemma two_plus e f : two (e + f) = two e * two f.
Proof. apply powerRZ_add. lra. Qed.

Lemma two_whole e : (0 <= e)%Z -> two e = IZR (2 ^ e).
Proof. intros. rewrite <- (Z2Nat.id e), <- pow_IZR by assumption. symmetry. apply pow_powerRZ. Qed.

Lemma positive_pos m : 0 < IZR (Zpos m).
Proof. now apply IZR_lt. Qed.

Lemma real_nonneg x : 0 <= real x.
Proof. destruct x; simpl; [lra |]. pose proof (positive_pos m). pose proof (two_pos e). nra. Qed.

Definition ceil_div (u v : Z) := (- (- u / v))%Z.

Lemma divisions u v : (0 < v)%Z -> IZR (u / v) * IZR v <= IZR u <= IZR (ceil_div u v) * IZR v.
Proof.
  intros H. rewrite <- !mult_IZR. pose proof (Z.mul_div_le u v H). pose proof (Z.mul_div_le (- u) v H).
  unfold ceil_div. split; apply IZR_le; lia.
Qed.

(** Without its last d bits. It recurs on m, since d may be astronomical. *)
Fixpoint chop m (d : Z) := match m with
  | xH => xH
  | xO q | xI q => match d with 1%Z => q | _ => chop q (Z.pred d) end
  end.
Definition lift m d := match d with Zpos _ => Pos.succ (chop m d) | _ => m end.

Lemma chop_spec m : forall d, (1 <= d -> Zpos m + 1 <= (Zpos (chop m d) + 1) * 2 ^ d)%Z.
Proof.
  induction m; intros d Hd; [| | pose proof (Z.pow_pos_nonneg 2 d); simpl chop; lia].
  all: destruct (Z.eq_dec d 1) as [-> | ?]; [simpl chop; lia |]; specialize (IHm (Z.pred d) ltac:(lia));
    replace (2 ^ d)%Z with (2 * 2 ^ Z.pred d)%Z by (rewrite <- Z.pow_succ_r, Z.succ_pred by lia; reflexivity);
    cbn [chop]; destruct d as [| [] |]; lia.
Qed.

Lemma lift_spec m e f : (e <= f)%Z -> real (Float m e) <= real (Float (lift m (f - e)) f).
Proof.
  intros H. simpl. replace (two f) with (two (f - e) * two e) by (rewrite <- two_plus; f_equal; lia).
  rewrite <- Rmult_assoc, (two_whole (f - e)), <- mult_IZR by lia.
  apply Rmult_le_compat_r, IZR_le; [left; apply two_pos |]. pose proof (chop_spec m (f - e)).
  unfold lift. destruct (f - e)%Z eqn:?; lia.
Qed.

Definition combine (op : positive -> positive -> positive) x y := match x, y with
  | Zero, z | z, Zero => z
  | Float m e, Float n f => let g := Z.max e f in Float (op (lift m (g - e)) (lift n (g - f))) g
  end.
Definition add := combine Pos.add.
Definition larger := combine Pos.max.

Lemma add_spec x y : real x + real y <= real (add x y).
Proof.
  destruct x as [| m e], y as [| n f]; try (simpl; lra).
  pose proof (lift_spec m _ _ (Z.le_max_l e f)). pose proof (lift_spec n _ _ (Z.le_max_r e f)).
  cbn [add combine real] in *. rewrite Pos2Z.inj_add, plus_IZR. lra.
Qed.

Lemma larger_spec x y : real x <= real (larger x y) /\ real y <= real (larger x y).
Proof.
  pose proof (real_nonneg x). pose proof (real_nonneg y). destruct x as [| m e], y as [| n f]; try (simpl in *; lra).
  split; (eapply Rle_trans; [apply (lift_spec _ _ (Z.max e f)); lia |]);
    (apply Rmult_le_compat_r, IZR_le; [left; apply two_pos | lia]).
Qed.

(** If it is true, then x <= y. *)
Definition no_more x y := match x, y with
  | Float m e, Float n f => if (e <=? f)%Z then (lift m (f - e) <=? n)%positive
                            else if (e - f <=? 8)%Z then (Z.shiftl (Zpos m) (e - f) <=? Zpos n)%Z else false
  | Float _ _, Zero => false
  | Zero, _ => true
  end.

Lemma no_more_spec x y : no_more x y = true -> real x <= real y.
Proof.
  destruct x as [| m e], y as [| n f]; try easy; try (intros; apply real_nonneg). pose proof (two_pos f). cbn [no_more].
  destruct (Z.leb_spec e f) as [Hef | ?]; [| destruct (e - f <=? 8)%Z; [| easy]].
  - intros ?%Pos.leb_le%(IZR_le (Zpos _) (Zpos _)). apply (lift_spec m) in Hef. simpl in *. nra.
  - intros Hle%Z.leb_le%IZR_le. rewrite Z.shiftl_mul_pow2, mult_IZR, <- two_whole in Hle by lia.
    rewrite <- (Z.sub_add f e). cbn [real]. rewrite two_plus. nra.
Qed.

Definition below_one x := match x with Zero => true | Float m e => (Z.succ (Z.log2 (Zpos m)) + e <=? 0)%Z end.

Lemma below_one_spec u x : capped u x -> below_one x = true -> u <= 1.
Proof.
  intros [_ Hu] H. destruct x; [simpl in Hu; lra |]. apply Z.leb_le in H. eapply Rle_trans; [exact Hu |].
  change 1 with (two 0). rewrite <- (Z.add_opp_diag_l e), two_plus. pose proof (Z.log2_nonneg (Zpos m)).
  apply Rmult_le_compat_r; [left; apply two_pos |]. rewrite two_whole by lia. apply IZR_le, Z.lt_le_incl, Z.log2_lt_pow2; lia.
Qed.

Section Rounded.
  Variable bits : positive.

  Definition rounded m e := let f := Z.max e (e + Zpos (Pos.size m) - Zpos bits) in Float (lift m (f - e)) f.
  Definition mul x y := match x, y with Float m e, Float n f => rounded (m * n) (e + f) | _, _ => Zero end.
  Definition scaled_by z e := match Z.shiftl z (Zpos bits) with Zpos m => rounded m (e - Zpos bits) | _ => Zero end.
  Definition of_Q q := let k := (Zpos bits + Z.log2 (QDen q))%Z in scaled_by (ceil_div (Qnum q * 2 ^ k) (QDen q)) (- k).
  Fixpoint raised x n := match n with
    | xH => x
    | xO n => let y := raised x n in mul y y
    | xI n => let y := raised x n in mul x (mul y y)
    end.
  (** q·10^e, and whether x is at most that. *)
  Definition decimal q e := mul (of_Q q) match e with
    Z0 => of_Q 1 | Zpos n => raised (of_Q 10) n | Zneg n => raised (of_Q (/ 10)) n end.
  Definition excess x q e := mul x (decimal (/ q) (- e)).
  Definition at_most x q e := ((0 <? Qnum q)%Z && below_one (excess x q e))%bool.

  Lemma mul_spec x y : real x * real y <= real (mul x y).
  Proof.
    destruct x as [| m e], y as [| n f]; try (simpl; lra). eapply Rle_trans; [| apply lift_spec, Z.le_max_l].
    cbn [real]. rewrite two_plus, Pos2Z.inj_mul, mult_IZR. lra.
  Qed.

  Lemma scaled_by_spec z e : IZR z * two e <= real (scaled_by z e).
  Proof.
    replace (IZR z * two e) with (IZR (Z.shiftl z (Zpos bits)) * two (e - Zpos bits))
      by (rewrite Z.shiftl_mul_pow2, mult_IZR, <- two_whole, Rmult_assoc, <- two_plus by lia; do 2 f_equal; lia).
    unfold scaled_by. destruct Z.shiftl as [| m | m]; [simpl; lra | apply (lift_spec m), Z.le_max_l |].
    pose proof (two_pos (e - Zpos bits)). assert (IZR (Zneg m) < 0) by now apply IZR_lt. cbn [real]. nra.
  Qed.

  Lemma capped_Q q : 0 <= Q2R q -> capped (Q2R q) (of_Q q).
  Proof.
    split; [assumption |]. unfold of_Q. set (k := (_ + _)%Z). eapply Rle_trans; [| apply scaled_by_spec].
    destruct (divisions (Qnum q * 2 ^ k) (QDen q) eq_refl) as [_ Hup]. pose proof (Z.log2_nonneg (QDen q)).
    rewrite mult_IZR, <- two_whole in Hup by lia. apply div_le; [apply positive_pos |].
    apply (Rmult_le_compat_r (two (- k))) in Hup; [| left; apply two_pos].
    rewrite Rmult_assoc, <- two_plus, Z.add_opp_diag_r in Hup. change (two 0) with 1 in Hup. lra.
  Qed.

  Lemma capped_mul u v x y : capped u x -> capped v y -> capped (u * v) (mul x y).
  Proof. intros [] []. pose proof (mul_spec x y). split; nra. Qed.

  Lemma capped_add u v x y : capped u x -> capped v y -> capped (u + v) (add x y).
  Proof. intros [] []. pose proof (add_spec x y). split; lra. Qed.

  Lemma capped_max u v x y : capped u x -> capped v y -> capped (Rmax u v) (larger x y).
  Proof. intros [] []. pose proof (larger_spec x y). unfold Rmax. destruct Rle_dec; split; lra. Qed.

  Lemma capped_raised u x n : capped u x -> capped (u ^ Pos.to_nat n) (raised x n).
  Proof.
    intros. induction n; rewrite ?Pos2Nat.inj_xI, ?Pos2Nat.inj_xO; simpl;
      rewrite ?Nat.add_0_r, ?pow_add, ?Rmult_1_r; auto using capped_mul.
  Qed.

  Lemma capped_decimal q e : 0 <= Q2R q -> capped (Q2R q * powerRZ 10 e) (decimal q e).
  Proof.
    intros. apply capped_mul; [now apply capped_Q |]. destruct e; simpl powerRZ; rewrite <- ?pow_inv;
      try apply capped_raised; (eapply eq_rect with (P := fun u => capped u _); [apply capped_Q |]); unfold Q2R; simpl; lra.
  Qed.

  Lemma at_most_spec u x q e : capped u x -> at_most x q e = true -> u <= Q2R q * powerRZ 10 e.
  Proof.
    intros Hu [Hq%Z.ltb_lt%IZR_lt H]%andb_prop. assert (0 < Q2R q) by (apply Rdiv_lt_0_compat; auto using positive_pos).
    pose proof (powerRZ_lt 10 e ltac:(lra)). assert (Hinverse : Q2R (/ q) = / Q2R q) by (apply Q2R_inv; intros ?%Qeq_eqR; lra).
    apply (below_one_spec (u * (Q2R (/ q) * powerRZ 10 (- e)))) in H.
    - rewrite Hinverse, powerRZ_neg', <- Rinv_mult in H. apply div_le in H; nra.
    - apply capped_mul, capped_decimal; [assumption | rewrite Hinverse; nonnegative_factors].
  Qed.
End Rounded.
