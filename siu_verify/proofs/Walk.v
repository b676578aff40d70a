(** A walk in floats above any sequence of pairs with g(t+1) <= A·g(t) + h, in blocks of 2^k steps. *)

From Coq Require Import Reals Lra Lia ZArith QArith List Bool.
From SIU Require Import Statements Sums Matrices Floats Intervals.
Import Guarantee(promise, first, last, level, exponent, during).
Open Scope R_scope.

Definition column := (float * float)%type.
Record leap := Leap { a11 : float; a12 : float; a21 : float; a22 : float; added : column }.
Definition reals (v : column) := (real (fst v), real (snd v)).
Definition moved J g := plus (times (Matrix (real (a11 J)) (real (a12 J)) (real (a21 J)) (real (a22 J))) g) (reals (added J)).
(** Each span has its first step, the one after its last, and a bound on γ₁ + γ₂ within it. *)
Definition span := (Z * Z * float)%type.

Lemma moved_mono J g h : below g h -> below (moved J g) (moved J h).
Proof.
  intros H. apply (times_mono (Matrix (real (a11 J)) (real (a12 J)) (real (a21 J)) (real (a22 J)))) in H.
  - unfold moved, below in *. cbn [plus fst snd]. lra.
  - repeat split; apply real_nonneg.
Qed.

Lemma moved_above J A h g : capped (m11 A) (a11 J) -> capped (m12 A) (a12 J) -> capped (m21 A) (a21 J) ->
  capped (m22 A) (a22 J) -> below h (reals (added J)) -> below (0, 0) g -> below (plus (times A g) h) (moved J g).
Proof. unfold capped. entrywise. split; nra. Qed.

Section Walk.
  Variable bits : positive.
  Local Infix "⊗" := (mul bits) (at level 40).

  Definition applied J (v : column) : column :=
    (add (add (a11 J ⊗ fst v) (a12 J ⊗ snd v)) (fst (added J)), add (add (a21 J ⊗ fst v) (a22 J ⊗ snd v)) (snd (added J))).
  (** Rounding adds up only in the last entry, which stays near 1. The others can do with fewer bits. *)
  Definition twice J := let rough := mul (bits - Pos.div2 (Pos.div2 bits)) in
    let cross := rough (a12 J) (a21 J) in let trace := add (a11 J) (a22 J) in
    Leap (add (rough (a11 J) (a11 J)) cross) (rough (a12 J) trace) (rough (a21 J) trace) (add (a22 J ⊗ a22 J) cross) (applied J (added J)).
  (** [top] bounds a block's pairs so far. If no step raises it, it is [settled], which halves the work. *)
  Fixpoint doubled (settled : bool) k J (top : column) := match k with
    | O => (J, top)
    | S k => doubled settled k (twice J)
        (if settled then top else let next := applied J top in (larger (fst top) (fst next), larger (snd top) (snd next)))
    end.
  Definition settles J v := let next := applied J v in no_more (fst next) (fst v) && no_more (snd next) (snd v).

  Lemma itself x : capped (real x) x.
  Proof. split; [apply real_nonneg | lra]. Qed.
  Hint Resolve itself : bounds.

  Lemma applied_spec J g v : below g (reals v) -> below (moved J g) (reals (applied J v)).
  Proof.
    intros H%(moved_mono J). apply (below_trans _ _ _ H).
    split; refine (proj2 (_ : capped _ _)); cbn [moved plus times reals applied fst snd m11 m12 m21 m22]; auto 9 with bounds.
  Qed.

  Lemma twice_spec J g : below (0, 0) g -> below (moved J (moved J g)) (moved (twice J) g).
  Proof.
    intros Hg. pose (p := real (a11 J)). pose (q := real (a12 J)). pose (u := real (a21 J)). pose (v := real (a22 J)).
    eapply below_trans; [| apply (moved_above _ (Matrix (p * p + q * u) (q * (p + v)) (u * (p + v)) (v * v + q * u))
      (moved J (reals (added J)))), Hg]; unfold p, q, u, v; cbn [twice a11 a12 a21 a22 added m11 m12 m21 m22]; auto with bounds.
    - entrywise. lra.
    - apply applied_spec. split; lra.
  Qed.

  Variable g : Z -> R * R.
  Hypothesis Hg : forall t, below (0, 0) (g t).

  Definition leaps J size start stop := forall t, (start <= t)%Z -> (t + size <= stop)%Z -> below (g (t + size)) (moved J (g t)).
  Definition tops top start stop := forall t, (start <= t < stop)%Z -> below (g t) (reals top).

  Lemma doubled_spec settled start stop k : forall J top size, (0 < size)%Z -> stop = (start + size * 2 ^ Z.of_nat k)%Z ->
    leaps J size start stop -> tops top start (if settled : bool then stop else start + size) ->
    leaps (fst (doubled settled k J top)) (stop - start) start stop /\ tops (snd (doubled settled k J top)) start stop.
  Proof.
    induction k; intros J top size Hsize Hstop HJ Htop; cbn [doubled].
    - replace (stop - start)%Z with size by lia. split; auto. intros t ?. apply Htop. destruct settled; lia.
    - rewrite Nat2Z.inj_succ, Z.pow_succ_r in Hstop by lia. pose proof (Z.pow_pos_nonneg 2 (Z.of_nat k)).
      apply (IHk _ _ (size + size)%Z); try lia.
      + intros t ? ?. rewrite Z.add_assoc. eapply below_trans; [apply HJ; lia |].
        eapply below_trans; [| apply twice_spec, Hg]. apply moved_mono, HJ; lia.
      + destruct settled; auto. intros t ?. destruct (Z.lt_ge_cases t (start + size)).
        * apply (below_trans _ (reals top)); [apply Htop; lia | split; apply larger_spec].
        * apply (below_trans _ (reals (applied J top))); [| split; apply larger_spec].
          replace t with (t - size + size)%Z by lia. eapply below_trans; [apply HJ | apply applied_spec, Htop]; nia.
  Qed.

  Lemma settles_spec J v start stop : leaps J 1 start stop -> below (g start) (reals v) ->
    tops v start (if settles J v then stop else start + 1).
  Proof.
    intros HJ Hv t [Hstart Hstop]. destruct settles eqn:H; [| now replace t with start by lia].
    apply andb_prop in H as [?%no_more_spec ?%no_more_spec]. revert Hstop. pattern t. revert t Hstart.
    apply Z.le_ind; [solve_proper | auto |]. intros t ? IH ?. eapply below_trans; [apply HJ; lia |].
    eapply below_trans; [apply applied_spec, IH; lia | now split].
  Qed.

  (** A [rule] gives the leap for each step of a block, from a memory that it carries along. *)
  Context {memory : Type} (rule : memory -> Z -> Z -> leap * memory) (right : memory -> Z -> Prop).
  Record state := State { time : Z; now : column; kept : memory; spans : list span }.

  Definition block s k := let stop := (time s + 2 ^ Z.of_nat k)%Z in
    let (J, next) := rule (kept s) (time s) stop in let (whole, top) := doubled (settles J (now s)) k J (now s) in
    State stop (applied whole (now s)) next ((time s, stop, add (fst top) (snd top)) :: spans s).
  Definition walk (blocks : list (nat * Z)) s :=
    fold_left (fun s run => Z.iter (snd run) (fun s => block s (fst run)) s) blocks s.

  Definition sound s := (0 <= time s)%Z /\ below (g (time s)) (reals (now s)) /\ right (kept s) (time s) /\
    forall t, (0 <= t < time s)%Z -> exists start stop x,
      In (start, stop, x) (spans s) /\ (start <= t < stop)%Z /\ total (g t) <= real x.

  Hypothesis Hrule : forall m start stop, (0 <= start < stop)%Z -> right m start ->
    leaps (fst (rule m start stop)) 1 start stop /\ right (snd (rule m start stop)) stop.

  Lemma block_spec s k : sound s -> sound (block s k).
  Proof.
    intros (? & Hnow & Hkept & Hspans). unfold block. pose proof (Z.pow_pos_nonneg 2 (Z.of_nat k)).
    set (stop := (time s + _)%Z). destruct (Hrule (kept s) (time s) stop ltac:(lia) Hkept) as [HJ ?], rule as [J next].
    destruct (doubled_spec (settles J (now s)) (time s) stop k J (now s) 1) as [Hwhole Htop]; auto using settles_spec; try lia.
    destruct doubled as [whole top]. split; [| split; [| split]]; cbn [time now kept spans fst snd] in *; auto; try lia.
    - rewrite <- (Zplus_minus (time s) stop) at 1. eapply below_trans; [apply Hwhole; lia | now apply applied_spec].
    - intros t ?. destruct (Z.lt_ge_cases t (time s)).
      + destruct (Hspans t) as (u & v & x & ? & ?); [lia |]. exists u, v, x. simpl. auto.
      + do 3 eexists. split; [now left | split; [lia |]]. destruct (Htop t); [lia |].
        pose proof (add_spec (fst top) (snd top)). unfold total. simpl in *. lra.
  Qed.

  Lemma walk_spec blocks : forall s, sound s -> sound (walk blocks s).
  Proof.
    induction blocks as [| [k count] blocks IH]; intros s ?; auto. apply IH. destruct count; auto.
    cbn [Z.iter fst snd]. apply Pos.iter_invariant; auto using block_spec.
  Qed.

  (** A step is an epoch of so many iterations, in each of which θ drifts. [tail] bounds all that follows the walk. *)
  Variables (epoch : Z) (drift : Q).
  Definition lagging c start x := let lag := match last c with Some u => Z.min (epoch - 1) (u - start * epoch) | None => (epoch - 1)%Z end in
    if (0 <=? lag)%Z then add x (of_Q bits (inject_Z lag * drift)) else Zero.
  Definition worst s tail c := fold_right (fun '(start, stop, x) most =>
    if (first c <? stop * epoch)%Z then larger (lagging c start x) most else most) (lagging c (time s) tail) (spans s).
  Definition all_kept s tail promises := forallb (fun c => at_most bits (worst s tail c) (level c) (exponent c)) promises.

  Lemma all_kept_spec s tail promises c t : (0 < epoch)%Z -> 0 <= Q2R drift -> sound s ->
    (forall k, (time s <= k)%Z -> total (g k) <= real tail) -> all_kept s tail promises = true -> In c promises -> during c t ->
    total (g (Z.of_nat t / epoch)) + IZR (Z.of_nat t mod epoch) * Q2R drift <= Q2R (level c) * powerRZ 10 (exponent c).
  Proof.
    intros Hepoch Hdrift (_ & _ & _ & Hspans) Htail Hall Hc [Hfirst Hlast]. unfold all_kept in Hall. rewrite forallb_forall in Hall.
    pose proof (Z.div_mod (Z.of_nat t) epoch). pose proof (Z.mod_pos_bound (Z.of_nat t) _ Hepoch).
    assert (0 <= Z.of_nat t / epoch)%Z by (apply Z.div_pos; lia). set (k := (_ / epoch)%Z) in *. set (j := (_ mod epoch)%Z) in *.
    assert (Hlag : forall start x, (start <= k)%Z -> total (g k) <= real x -> total (g k) + IZR j * Q2R drift <= real (lagging c start x)).
    { intros start x ? ?. unfold lagging. set (lag := match last c with Some _ => _ | None => _ end).
      assert (Hj : (0 <= j <= lag)%Z) by (unfold lag; destruct (last c); [specialize (Hlast _ eq_refl) |]; nia).
      rewrite Zle_imp_le_bool by lia. destruct Hj as [?%IZR_le ?%IZR_le]. eapply Rle_trans; [| apply add_spec].
      destruct (capped_Q bits (inject_Z lag * drift)); to_reals; nra. }
    eapply Rle_trans; [| apply (at_most_spec bits _ _ _ _ (itself _) (Hall c Hc))]. unfold worst.
    destruct (Z.lt_ge_cases k (time s)).
    - destruct (Hspans k) as (start & stop & x & Hin & ? & ?); [lia |]. clear Hspans.
      induction (spans s) as [| [[u v] y] rest IH]; [easy |]. cbn [fold_right]. destruct Hin as [[= -> -> ->] | ?%IH].
      + rewrite (proj2 (Z.ltb_lt _ _)) by nia. eapply Rle_trans; [apply Hlag | apply larger_spec]; auto. lia.
      + destruct Z.ltb; auto. eapply Rle_trans; [eassumption | apply larger_spec].
    - clear Hspans. induction (spans s) as [| [[u v] y] rest IH]; cbn [fold_right]; auto.
      destruct Z.ltb; auto. eapply Rle_trans; [eassumption | apply larger_spec].
  Qed.
End Walk.
