(** Enclosures of a/(t+1)^τ from one time to a later one, by the alternating series of (1+h)^-τ. *)

From Coq Require Import Reals Lra Lia ZArith QArith.
From SIU Require Import Statements Sums Floats Intervals.
Open Scope R_scope.

Fixpoint coefficient tau k := match k with O => 1 | S j => coefficient tau j * (tau + INR j) / (INR j + 1) end.
(** The series from its term k on, with that term's sign taken out. *)
Fixpoint remainder tau k h :=
  match k with O => Rpower (1 + h) (- tau) | S j => coefficient tau j * h ^ j - remainder tau j h end.

Lemma coefficient_shift tau k : coefficient tau (S k) * INR (S k) = tau * coefficient (tau + 1) k.
Proof.
  induction k; [simpl; field |]. cbn [coefficient] in *. rewrite !S_INR in *. pose proof (pos_INR k).
  transitivity (tau * coefficient (tau + 1) k * (tau + 1 + INR k) / (INR k + 1)); [rewrite <- IHk |]; field; lra.
Qed.

Lemma remainder_slope tau k h : 0 <= h -> derivable_pt_lim (remainder tau (S k)) h (tau * remainder (tau + 1) k h).
Proof.
  intros Hh. induction k.
  - replace (tau * _) with (0 - - tau * Rpower (1 + h) (- tau - 1) * (0 + 1))
      by (simpl; replace (- (tau + 1)) with (- tau - 1) by ring; ring).
    apply (derivable_pt_lim_minus (fct_cte (1 * 1)) (comp (fun u => Rpower u (- tau)) (fct_cte 1 + id)));
      [apply derivable_pt_lim_const |].
    apply derivable_pt_lim_comp; [| apply derivable_pt_lim_power; unfold plus_fct, fct_cte, id; lra].
    apply derivable_pt_lim_plus; [apply derivable_pt_lim_const | apply derivable_pt_lim_id].
  - replace (tau * _) with (coefficient tau (S k) * (INR (S k) * h ^ k) - tau * remainder (tau + 1) k h)
      by (rewrite <- Rmult_assoc, coefficient_shift; simpl; ring).
    apply (derivable_pt_lim_minus (mult_real_fct _ (fun h => h ^ S k))); [| exact IHk].
    apply derivable_pt_lim_scal, (derivable_pt_lim_pow h (S k)).
Qed.

Lemma remainder_start tau k : remainder tau (S k) 0 = 0.
Proof.
  induction k; cbn [remainder] in *; [| rewrite IHk; simpl; ring].
  unfold Rpower. rewrite Rplus_0_r, ln_1, Rmult_0_r, exp_0. simpl. ring.
Qed.

Lemma remainder_nonneg k : forall tau h, 0 <= tau -> 0 <= h -> 0 <= remainder tau k h.
Proof.
  induction k; intros tau h Htau Hh; [left; apply exp_pos |].
  pose proof (remainder_start tau k). destruct Hh as [Hh | <-]; [| lra].
  destruct (MVT_cor2 (remainder tau (S k)) (fun h => tau * remainder (tau + 1) k h) 0 h Hh) as (c & ? & ?).
  - intros. apply remainder_slope. lra.
  - recall (IHk (tau + 1) c). because (tau * remainder (tau + 1) k c * h). lra.
Qed.

Section Falling.
  Variables (places : positive) (tau : Q).

  Fixpoint series fuel (u l k : Z) (term : Z * Z) := match fuel with
    | S fuel => if (snd term <=? 4)%Z then (0%Z, snd term) else
        gap term (series fuel u l (k + 1) (rescaled term ((Qnum tau + k * QDen tau) * l) (QDen tau * (k + 1) * u)))
    | O => (0%Z, snd term)
    end.
  (** From u to v, which count in quarters. Each step is at most a quarter of u, so that the series is short. *)
  Fixpoint fall fuel I (u v : Z) := let l := (u / 4)%Z in match fuel with
    | S fuel => if (v <=? u + l)%Z then series 999 u (v - u) 0 I else fall fuel (series 999 u l 0 I) (u + l) v
    | O => series 999 u (v - u) 0 I
    end.
  Definition later I (t t' : Z) := if (t =? t')%Z then I else fall 999 I (4 * (t + 1)) (4 * (t' + 1)).

  Hypothesis Htau : 0 <= Q2R tau.

  Lemma series_spec x u l fuel : 0 <= x -> (0 < u)%Z -> (0 <= l)%Z -> let h := IZR l / IZR u in forall k term,
    inside places (x * (coefficient (Q2R tau) k * h ^ k)) term ->
    inside places (x * remainder (Q2R tau) k h) (series fuel u l (Z.of_nat k) term).
  Proof.
    intros Hx Hu Hl h. pose proof (IZR_lt _ _ Hu). pose proof (IZR_le _ _ Hl). because h.
    assert (Hrest : forall k, 0 <= x * remainder (Q2R tau) k h) by auto using Rmult_le_pos, remainder_nonneg.
    assert (Hstop : forall k term, inside places (x * (coefficient (Q2R tau) k * h ^ k)) term ->
      inside places (x * remainder (Q2R tau) k h) (0%Z, snd term)).
    { intros k term [_ ?]. pose proof (Hrest k). specialize (Hrest (S k)). destruct (one_pos places).
      repeat split; simpl in *; nra. }
    induction fuel; intros k term Hterm; cbn [series]; [| destruct Z.leb]; auto.
    replace (Z.of_nat k + 1)%Z with (Z.of_nat (S k)) by lia. pose proof (positive_pos (Qden tau)).
    eapply inside_as; [apply inside_gap; [exact Hterm | apply IHfuel] |].
    - assert (0 <= Qnum tau)%Z by (apply le_IZR; apply le_div in Htau; lra).
      eapply inside_as; [apply inside_rescaled, inside_scaled; [| | | exact Hterm]; nia |]. pose proof (pos_INR k).
      rewrite !mult_IZR, plus_IZR, mult_IZR, <- !INR_IZR_INZ, S_INR. simpl. unfold h at 2, Q2R at 3. field. lra.
    - specialize (Hrest k). simpl. rewrite Rmax_right; lra.
  Qed.

  Definition level c u := c / Rpower (IZR u / 4) (Q2R tau).

  Lemma step_spec c I u l fuel : (0 < u)%Z -> (0 <= l)%Z ->
    inside places (level c u) I -> inside places (level c (u + l)) (series fuel u l 0 I).
  Proof.
    intros Hu Hl H. eapply inside_as; [apply (series_spec (level c u) u l fuel (inside_nonneg _ _ _ H) Hu Hl O) |].
    - simpl. now rewrite !Rmult_1_r.
    - apply IZR_lt in Hu. apply IZR_le in Hl. because (IZR l / IZR u). unfold level, Rdiv at 1. cbn [remainder].
      rewrite Rpower_Ropp, Rmult_assoc, <- Rinv_mult, Rpower_mult_distr, plus_IZR by lra.
      unfold Rdiv at 3. do 3 f_equal. field. lra.
  Qed.

  Lemma fall_spec c v fuel : forall I u, (0 < u <= v)%Z ->
    inside places (level c u) I -> inside places (level c v) (fall fuel I u v).
  Proof.
    induction fuel; intros I u ? ?; cbn [fall]; [| destruct (Z.leb_spec v (u + u / 4))].
    1, 2: rewrite <- (Zplus_minus u v) at 1; apply step_spec; auto; lia.
    assert (0 <= u / 4)%Z by (apply Z.div_pos; lia). apply IHfuel, step_spec; auto; lia.
  Qed.

  Lemma later_spec c I t t' : (0 <= t <= t')%Z -> inside places (c / power (Z.to_nat t) (Q2R tau)) I ->
    inside places (c / power (Z.to_nat t') (Q2R tau)) (later I t t').
  Proof.
    assert (Hlevel : forall t, (0 <= t)%Z -> c / power (Z.to_nat t) (Q2R tau) = level c (4 * (t + 1))).
    { intros. unfold level, power. rewrite INR_IZR_INZ, Z2Nat.id, mult_IZR, plus_IZR by assumption. do 2 f_equal. field. }
    intros. unfold later. destruct (Z.eqb_spec t t') as [<- |]; auto. rewrite Hlevel in * by lia. apply fall_spec; auto. lia.
  Qed.
End Falling.
