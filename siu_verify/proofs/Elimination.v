(** Bounds on the spectrum, by taking squares out of a quadratic form until its diagonal dominates.

    Any square may be taken out. So nothing is proved about how [column] finds them, or about the order. *)

From Coq Require Import Reals Lra Lia ZArith QArith List Bool.
From SIU Require Import Statements Sums Factorisation Floats Intervals Tries Links.
Import Guarantee(problem, agents, links, graph).
Open Scope Z_scope.

(** The form is [unit] times the level's denominator times ±(L − level·I). The agents are eliminated in
    [order], leaving [room] on the diagonal; or where the bound is exact, the [squares] are given. *)
Record elimination := { unit : positive; room : Z; order : list Z; squares : list (Z * list (Z * Z)) }.

Definition form := trie (trie Z).
Definition linear := list (positive * Z).
Definition key n := Z.to_pos (n + 1).
Definition add_to k c := change 0 (Z.add c) k.
Definition add_term i j c : form -> form := change Leaf (add_to j c) i.

Fixpoint take_out weight (f : linear) F := match f with
  | nil => F
  | (i, x) :: rest => let c := - (weight * x) in
      take_out weight rest (fold_left (fun F entry => add_term i (fst entry) (snd entry * (2 * c)) F) rest (add_term i i (x * c) F))
  end.
(** It also lists the squares of negative weight. *)
Definition remove (state : form * list linear) (square : Z * linear) :=
  (take_out (fst square) (snd square) (fst state), if 0 <=? fst square then snd state else snd square :: snd state).
Definition dominated (F : form) := every (Z.leb 0) (fold (fun i => fold (fun j c margins =>
  if Pos.eqb i j then add_to i (2 * c) margins else add_to i (- Z.abs c) (add_to j (- Z.abs c) margins))) F Leaf).

Section Search.
  Variables (p : problem) (w : elimination) (ranks : trie Z).

  Definition earlier i j := get 0 i ranks <=? get 0 j ranks.
  Fixpoint insert entry (f : linear) := match f with
    | next :: rest => if earlier (fst entry) (fst next) then entry :: f else next :: insert entry rest
    | nil => entry :: nil
    end.
  Definition column (F : form) k := let row := get Leaf k F in let pivot := get 0 k row - room w in
    let root := Z.sqrt (Z.abs pivot) + 1 in let sign := if pivot <? 0 then -1 else 1 in
    (sign, (k, sign * root) :: fold (fun j c f => if (c =? 0) || Pos.eqb j k then f else insert (j, c / (2 * root)) f) row nil).

  Fixpoint diagonal c count k : form := match count with O => Leaf | S count => add_term (key k) (key k) c (diagonal c count (k + 1)) end.
  Definition with_link c (link : Z * Z) F := let i := key (fst link) in let j := key (snd link) in
    add_term i i c (add_term j j c (if earlier i j then add_term i j (-2 * c) F else add_term j i (-2 * c) F)).
  Definition start c d := fold_right (with_link c) (diagonal d (Z.to_nat (agents p)) 0) (links p).

  Definition reduced c d := match squares w with
    | nil => fold_left (fun state n => remove state (column (fst state) (key n))) (order w) (start c d, nil)
    | given => fold_left (fun state square => remove state
        (fst square, fold_right (fun entry => insert (key (fst entry), snd entry)) nil (snd square))) given (start c d, nil)
    end.
End Search.

(** Whether sign·(L − level·I) is a dominated form plus squares, of which at most [spare] have a negative weight. *)
Definition shown p w sign level spare :=
  let ranks := fst (fold_left (fun '(t, rank) n => (add_to (key n) rank t, rank + 1)) (order w) (Leaf, 0)) in
  let (F, negatives) := reduced p w ranks (sign * Zpos (unit w) * QDen level) (- sign * Zpos (unit w) * Qnum level) in
  (length negatives <=? spare)%nat && dominated F.
(** A witness is for the level in its lowest terms, which a decimal need not be. *)
Definition floor_checked p w level := shown p w 1 (Qred level) 1.
Definition ceiling_checked p w level := if Qle_bool (inject_Z (agents p)) level then true else shown p w (-1) (Qred level) 0.

Open Scope R_scope.

Section Meaning.
  Variable v : positive -> R.

  Definition value (F : form) := summed (fun i => summed (fun j c => IZR c * v i * v j)) F.
  Definition applied (f : linear) := fold_right (fun entry rest => IZR (snd entry) * v (fst entry) + rest) 0 f.

  Lemma add_to_sum (f : positive -> R) k c t :
    summed (fun k c => IZR c * f k) (add_to k c t) = summed (fun k c => IZR c * f k) t + IZR c * f k.
  Proof. apply summed_change; intros; rewrite ?plus_IZR; ring. Qed.

  Lemma add_term_value i j c F : value (add_term i j c F) = value F + IZR c * v i * v j.
  Proof. apply summed_change; [reflexivity |]. intros. apply summed_change; intros; rewrite ?plus_IZR; ring. Qed.

  Lemma take_out_value weight f : forall F, value (take_out weight f F) = value F - IZR weight * applied f ^ 2.
  Proof.
    induction f as [| [i x] rest IH]; intros F; [simpl; ring |]. cbn [take_out]. rewrite IH. clear IH.
    assert (Hrow : forall c F, value (fold_left (fun F entry => add_term i (fst entry) (snd entry * c) F) rest F)
      = value F + IZR c * v i * applied rest)
      by (induction rest; intros; simpl; rewrite ?IHrest, ?add_term_value, ?mult_IZR; ring).
    rewrite Hrow, add_term_value, !mult_IZR, opp_IZR, mult_IZR. simpl. ring.
  Qed.

  Lemma dominated_nonneg F : dominated F = true -> 0 <= value F.
  Proof.
    set (size t := summed (fun k c => IZR c * v k ^ 2) t / 2).
    intros H%(every_nonneg _ _ (fun k c => IZR c * v k ^ 2)); [| intros k c ?%Z.leb_le%IZR_le; nonnegative_factors].
    rewrite <- (Rplus_0_l (value F)). replace 0 with (size Leaf) at 2 by (unfold size; simpl; lra).
    eapply Rle_trans; [| apply (fold_below size)]; [apply Rmult_le_pos; [exact H | lra] |].
    intros i row t. apply fold_below. intros j c margins. unfold size.
    destruct (Pos.eqb_spec i j) as [<- | _]; rewrite !(add_to_sum (fun k => v k ^ 2)); [rewrite mult_IZR; lra |].
    rewrite opp_IZR, abs_IZR. because ((v i + v j) ^ 2). because ((v i - v j) ^ 2). unfold Rabs. destruct Rcase_abs; nra.
  Qed.

  Definition leaves target (state : form * list linear) := Forall (fun f => applied f = 0) (snd state) -> value (fst state) <= target.

  Lemma remove_leaves target state square : leaves target state -> leaves target (remove state square).
  Proof.
    unfold leaves. cbn [remove fst snd]. rewrite take_out_value. destruct (Z.leb_spec 0 (fst square)) as [?%IZR_le | _].
    - intros Hstate ?%Hstate. because (IZR (fst square) * applied (snd square) ^ 2). lra.
    - intros Hstate [-> ?%Hstate]%Forall_cons_iff. lra.
  Qed.

  Lemma reduced_leaves p w ranks c d : leaves (value (start p ranks c d)) (reduced p w ranks c d).
  Proof.
    unfold reduced. destruct (squares w); rewrite <- fold_left_rev_right;
      (induction (rev _); [intros _; apply Rle_refl | now apply remove_leaves]).
  Qed.
End Meaning.

Section Soundness.
  Variable p : problem.
  Hypothesis Htidy : tidy p = true.
  Let G := graph p.
  Local Existing Instance G.

  Definition keyed (v : vector) k := if (pred (Pos.to_nat k) <? N)%nat then v (pred (Pos.to_nat k)) else 0.

  Lemma keyed_key v n : (0 <= n < agents p)%Z -> keyed v (key n) = v (Z.to_nat n).
  Proof.
    intros. unfold keyed, key. replace (pred _) with (Z.to_nat n) by lia. now rewrite (proj2 (Nat.ltb_lt _ _)) by (simpl; lia).
  Qed.

  Lemma applied_dense f : exists row, forall v, applied (keyed v) f = Σ(n < N) (row n * v n).
  Proof.
    induction f as [| [k x] rest [row IH]]; [exists (fun _ => 0); intros; rewrite sum_zero; intros; simpl; ring |].
    exists (fun n => IZR x * one_if (pred (Pos.to_nat k) =? n)%nat + row n). intros v.
    cbn [applied fold_right fst snd]. fold (applied (keyed v) rest). rewrite IH. unfold keyed. rewrite <- sum_single. termwise. ring.
  Qed.

  Lemma diagonal_value v d count : forall k, (Z.of_nat (count + k) <= agents p)%Z ->
    value (keyed v) (diagonal d count (Z.of_nat k)) = IZR d * (Σ(n < count + k) (v n ^ 2) - Σ(n < k) (v n ^ 2)).
  Proof.
    induction count; intros k H; [cbn; ring |]. cbn [diagonal]. replace (Z.of_nat k + 1)%Z with (Z.of_nat (S k)) by lia.
    rewrite add_term_value, IHcount, keyed_key, Nat2Z.id, Nat.add_succ_r by lia. simpl. ring.
  Qed.

  Lemma start_value v ranks c d : value (keyed v) (start p ranks c d) = IZR c * energy v + IZR d * Σ(n < N) (v n ^ 2).
  Proof.
    unfold start, G. rewrite energy_of_links by assumption. pose proof Htidy as Hfacts. unfold tidy in Hfacts. passed.
    pose proof (fun link => rising_spec _ _ _ link H0) as Hrange. clear H0. induction (links p) as [| link rest IH]; cbn [fold_right].
    - rewrite (diagonal_value v d _ O), Nat.add_0_r by lia. simpl. ring.
    - pose proof (Hrange link (or_introl eq_refl)). unfold with_link at 1.
      destruct earlier; rewrite !add_term_value, IH, !keyed_key, mult_IZR by (lia || auto with datatypes); ring.
  Qed.

  Lemma shown_spec w sign level spare : shown p w sign level spare = true -> exists negatives, (length negatives <= spare)%nat /\
    forall v, Forall (fun f => applied (keyed v) f = 0) negatives -> 0 <= IZR sign * (energy v - Q2R level * Σ(n < N) (v n ^ 2)).
  Proof.
    unfold shown. set (ranks := fst _). set (c := (sign * _ * _)%Z). set (d := (- sign * _ * _)%Z).
    pose proof (fun v => reduced_leaves v p w ranks c d) as Hleaves. destruct reduced as [F negatives].
    intros [?%Nat.leb_le Hdominated]%andb_prop. exists negatives. split; [assumption |]. intros v Hv%Hleaves.
    pose proof (dominated_nonneg (keyed v) F Hdominated). rewrite start_value in Hv. unfold c, d in Hv.
    rewrite !mult_IZR, opp_IZR in Hv. pose proof (positive_pos (unit w)). pose proof (positive_pos (Qden level)).
    apply (Rmult_le_reg_l (IZR (Zpos (unit w)) * IZR (QDen level))); [nra |].
    replace (IZR (Qnum level)) with (Q2R level * IZR (QDen level)) in Hv by (unfold Q2R; field; lra). cbn [fst] in Hv. lra.
  Qed.

  Lemma checked_spectrum w w' low high : 0 < Q2R low -> floor_checked p w low = true -> ceiling_checked p w' high = true ->
    spectrum_within (Q2R low) (Q2R high).
  Proof.
    intros Hlow (negatives & Hone & Hfloor)%shown_spec Hceiling v Hv. pose proof (graph_undirected p) as Hundirected.
    assert (Hsame : forall q, Q2R (Qred q) = Q2R q) by (intros; apply Qreals.Qeq_eqR, Qred_correct). rewrite Hsame in Hfloor. split.
    - destruct (applied_dense (hd nil negatives)) as [row Hrow].
      apply (floor_from_hyperplane Hundirected _ row Hlow); [| exact Hv]. intros u Hu. rewrite <- Hrow in Hu.
      enough (Hzero : Forall (fun f => applied (keyed u) f = 0) negatives) by (apply Hfloor in Hzero; unfold G in *; lra).
      destruct negatives as [| f []]; auto. simpl in Hone. lia.
    - unfold ceiling_checked in Hceiling. destruct Qle_bool eqn:Hlarge.
      + apply (ceiling_holds Hundirected). left. passed. to_reals. now rewrite (proj2 (agents_real p Htidy)).
      + apply shown_spec in Hceiling as ([] & ? & H'); [specialize (H' v (Forall_nil _)); rewrite Hsame in H'; lra | easy].
  Qed.
End Soundness.
