(** What is proved about SIU, with the equation numbers of Chen, Kar and Moura (arXiv:1709.06156).

    This is the only file that a referee has to read. Each "Definition name : Prop" without
    arguments from part 2 on is a theorem: [siu-verify prove] has Coq check a proof of exactly it. *)

From Coq Require Import Reals.
From Coq Require List ZArith QArith ClassicalDedekindReals.
From SIU Require Model.
Open Scope R_scope.

(** * 1. The setting. Agents, coordinates and times count from 0. *)

Fixpoint sum (k : nat) (f : nat -> R) : R := match k with O => 0 | S j => sum j f + f j end.
Notation "'Σ' ( i < k ) ( e )" := (sum k (fun i => e)) (at level 0, i name).
Fixpoint product (k : nat) (f : nat -> R) : R := match k with O => 1 | S j => product j f * f j end.

Definition vector := nat -> R.
Definition norm (k : nat) (v : vector) := sqrt (Σ(i < k) (v i ^ 2)).
Definition one_if (c : bool) := if c then 1 else 0.
Definition power (t : nat) (p : R) := Rpower (INR t + 1) p.                         (* (t+1)^p *)
Definition vanishes (p : R) (f : nat -> R) := Un_cv (fun t => power t p * f t) 0.   (* (t+1)^p f_t → 0 *)
Definition bounded (f : nat -> R) := exists B, forall t, Rabs (f t) <= B.
Definition eventually (P : nat -> Prop) := exists T, forall t, (T <= t)%nat -> P t.

(** The graph; what the agents are told; and what they are not. The attacked sets and their
    reports [y t n] are any sequences, so they may depend on θ and on the whole run. *)
Inductive threshold := Paper | Sharp.
Class network := { N : nat; linked : nat -> nat -> bool }.
Class design := { kind : threshold; s : R; eta : R; a : R; b : R; tau1 : R; tau2 : R;
                  lambda2 : R; lambdaN : R }.
Class world := { M : nat; theta : vector; attacked : nat -> nat -> bool; y : nat -> nat -> vector }.

Section SIU.
  Context {G : network} {D : design} {Z : world}.

  Definition undirected := forall n l, linked n l = linked l n.
  Definition L (v : vector) n := Σ(l < N) (one_if (linked n l) * (v n - v l)).      (* (Lv)_n *)
  Definition energy (v : vector) := Σ(n < N) (v n * L v n).                         (* v'Lv *)
  (** low <= λ2(L) and λN(L) <= high; see [eigenvalues]. *)
  Definition spectrum_within low high := forall v, Σ(n < N) (v n) = 0 ->
    low * Σ(n < N) (v n ^ 2) <= energy v <= high * Σ(n < N) (v n ^ 2).

  Definition alpha t := a / power t tau1.                                           (* (8) *)
  Definition beta t := b / power t tau2.

  (** [Paper] gives (10). [Sharp] is our smaller threshold. *)
  Definition sigma f := sqrt (f * (1 - f)).
  Definition kappa1 := match kind with Paper => 1 + sqrt (INR N) | Sharp => sqrt (INR N) * sqrt s end.
  Definition kappa2 := sqrt (INR N) * match kind with Paper => 2 | Sharp => sigma s + sqrt s end.
  Definition kappa3 := match kind with Paper => 1 | Sharp => s + sigma s / sqrt (INR N) end.
  Definition mixing slowest overshoot :=
    match kind with Paper => slowest | Sharp => Rmax slowest overshoot end.
  Definition mu t := mixing (1 - beta t * lambda2) (alpha t + beta t * lambdaN - 1).
  Fixpoint gammas t : R * R :=
    match t with
    | O => (0, eta)
    | S t => let g1 := fst (gammas t) in let g2 := snd (gammas t) in
        ((mu t + kappa1 * alpha t) * g1 + kappa2 * alpha t * g2,
         kappa3 * alpha t * g1 + (1 - alpha t * (1 - 2 * s)) * g2)
    end.
  Definition gamma1 t := fst (gammas t).
  Definition gamma2 t := snd (gammas t).
  Definition gamma t := gamma1 t + gamma2 t.                                        (* (9) *)

  Definition distance (u v : vector) := norm M (fun m => u m - v m).
  Definition K gamma d := if Rle_dec d gamma then 1 else gamma / d.                 (* (7) *)
  Definition update alpha beta gamma (y x : nat -> vector) n m :=                   (* (6) *)
    x n m - beta * L (fun l => x l m) n + alpha * K gamma (distance (y n) (x n)) * (y n m - x n m).
  Fixpoint x t : nat -> vector :=
    match t with O => fun _ _ => 0 | S t => update (alpha t) (beta t) (gamma t) (y t) (x t) end.

  Definition error t n := distance (x t n) theta.
  Definition average (x : nat -> vector) m := Σ(n < N) (x n m) / INR N.
  Definition V x := norm N (fun n => distance (x n) (average x)).                   (* Step 2 *)
  Definition W x := distance (average x) theta.
  Definition fraction t := Σ(n < N) (one_if (attacked t n)) / INR N.                (* |A_t|/N *)
  Definition honest_report_theta := forall t n m, attacked t n = false -> y t n m = theta m.

  (** The choice of parameters in Section III, then Assumptions 1 to 4. *)
  Definition tuned := (2 <= N)%nat /\ 0 < s < 1 / 2 /\ 0 < eta /\ 0 < lambda2 <= lambdaN /\
    0 < a <= 1 / (1 - 2 * s) /\ 0 < b <= 1 / lambdaN /\ 0 < tau2 < tau1 /\ tau1 < 1.
  Definition allowed := norm M theta <= eta /\ honest_report_theta /\ forall t, fraction t < s.
  Definition admissible := tuned /\ undirected /\ spectrum_within lambda2 lambdaN /\ allowed.
  (** The paper's threshold with all of its gains, or either threshold with a <= 1/(1-s). *)
  Definition covered := kind = Paper \/ a <= 1 / (1 - s).

  Definition invariant_at t := V (x t) <= gamma1 t /\ W (x t) <= gamma2 t.
  Definition errors_within t bound := forall n, (n < N)%nat -> error t n <= bound.
  Definition E t := a * power t (1 - tau1) / (1 - tau1).                            (* ∫α *)
End SIU.

(** * 2. The error bound and Theorem 1 *)

Definition invariant : Prop := forall (G : network) (D : design) (Z : world),
  admissible -> a <= 1 / (1 - s) -> forall t, invariant_at t /\ errors_within t (gamma t).

Definition large_gain : Prop := forall (G : network) (D : design) (Z : world),
  admissible -> kind = Paper -> forall t, (t <> 1%nat -> invariant_at t) /\ errors_within t (gamma t).

Definition theorem_1 : Prop := forall (G : network) (D : design) (Z : world),
  admissible -> kind = Paper -> forall n tau0, (n < N)%nat -> 0 <= tau0 < tau1 - tau2 ->
  vanishes tau0 (fun t => error t n) /\ bounded (fun t => power t tau0 * error t n).

Definition theorem_1_faster : Prop := forall (G : network) (D : design) (Z : world),
  admissible -> covered -> forall n tau0, (n < N)%nat -> vanishes tau0 (fun t => error t n).

Definition threshold_decay : Prop := forall (G : network) (D : design), tuned ->
  (forall c, 0 < c < 1 - 2 * s -> exists C, eventually (fun t => gamma t <= C * exp (- c * E t))) /\
  (forall p, vanishes p gamma).

(** No network brings the threshold below this. *)
Definition threshold_floor : Prop := forall (G : network) (D : design), tuned ->
  forall t, eta * product t (fun j => 1 - alpha j * (1 - 2 * s)) <= gamma t.

(** A larger s, or looser bounds on the spectrum, never lower the threshold. *)
Definition threshold_monotone : Prop := forall (G : network) (D : design) more low high,
  let loose := Build_design kind more eta a b tau1 tau2 low high in
  @tuned G D -> @tuned G loose -> @s D <= more -> low <= @lambda2 D -> @lambdaN D <= high ->
  forall t, @gamma G D t <= @gamma G loose t.

Definition saturation_gain : Prop := forall (Z : world) g u v, 0 < g -> let factor := K g (distance u v) in
  0 < factor <= 1 /\ (distance u v <= g -> factor = 1) /\ norm M (fun m => factor * (u m - v m)) <= g.

(** Every connected graph is covered, with its own λ2 and λN: among the eigenvectors that sum to
    zero, [spectrum_within] leaves no eigenvalue below the one or above the other. *)
Inductive joined {G : network} : nat -> nat -> Prop :=
  | stay n : joined n n
  | hop n k l : (k < N)%nat -> linked n k = true -> joined k l -> joined n l.
Definition eigenvalue {G : network} lambda := exists v,
  Σ(n < N) (v n) = 0 /\ 0 < Σ(n < N) (v n ^ 2) /\ forall n, (n < N)%nat -> L v n = lambda * v n.
Definition true_spectrum {G : network} low high :=
  spectrum_within low high /\ eigenvalue low /\ eigenvalue high.

Definition eigenvalues : Prop := forall G : network,
  (2 <= N)%nat -> undirected -> (forall n l, (n < N)%nat -> (l < N)%nat -> joined n l) ->
  exists low high, 0 < low <= high /\ true_spectrum low high.

(** * 3. Lemmas 1 to 5, with any initial values *)

Class system := { c1 : R; c2 : R; c3 : R; c4 : R; c5 : R; c6 : R; c7 : R; delta1 : R; delta2 : R }.

Section Systems.
  Context {C : system}.
  Definition constants := 0 < c1 /\ 0 < c2 /\ 0 < c3 /\ 0 < c4 /\ 0 < c5 /\ 0 < c6 /\ 0 < c7 /\
    0 < delta2 < 1.
  Definition r1 t := c1 / power t delta1.                                           (* (13), (39) *)
  Definition r2 t := c2 / power t delta2.
  Definition coupled (v w : nat -> R) := forall t,                                  (* (12) *)
    v (S t) = (1 - c3 * r1 t) * v t + c4 * r1 t * w t /\
    w (S t) = (1 - c5 * r2 t + c6 * r1 t) * w t + c7 * r1 t * v t.
  Definition scalar (v : nat -> R) := forall t, v (S t) = (1 - r2 t) * v t + r1 t.  (* (38) *)
  Definition perturbed (v : nat -> R) := forall t,                                  (* (43) *)
    v (S t) = (1 - c3 * r2 t + c4 * r1 t) * v t + c5 * r1 t.
  Definition forced j t := Σ(k < t) (                                               (* (40) *)
    if (j <=? k)%nat then product t (fun l => if (k <? l)%nat then 1 - r2 l else 1) * r1 k else 0).
  Definition explicit_bound (v : nat -> R) T least := forall t, (T <= t)%nat ->
    Rabs (v t) <= Rmax least (Rabs (v T) * power T (delta1 - delta2)) / power t (delta1 - delta2).
End Systems.

Definition lemma_1 : Prop := forall (C : system) v w, constants -> delta2 < delta1 < 1 ->
  coupled v w -> forall delta0, vanishes delta0 v /\ vanishes delta0 w.

Definition lemma_2 : Prop := forall C : system, constants ->
  (forall j, forced j j = 0 /\
     forall t, (j <= t)%nat -> forced j (S t) = (1 - r2 t) * forced j t + r1 t) /\
  (delta1 = delta2 -> eventually (fun j => r2 j <= 1) /\
     (forall j t, r2 j <= 1 -> 0 <= forced j t <= c1 / c2) /\ forall v, scalar v -> bounded v) /\
  (delta2 < delta1 -> forall j, Un_cv (forced j) 0).

Definition lemma_3 : Prop := forall (C : system) v, constants -> delta2 < delta1 -> scalar v ->
  (forall delta0, delta0 < delta1 - delta2 -> vanishes delta0 v) /\
  (forall T, r2 T <= 1 -> 2 * (delta1 - delta2) <= (INR T + 1) * r2 T ->
     explicit_bound v T (2 * c1 / c2)).

Definition lemma_4 : Prop := forall (C : system) v, constants -> delta2 < delta1 -> perturbed v ->
  (forall delta0, delta0 < delta1 - delta2 -> vanishes delta0 v) /\
  (forall T, 2 * c4 * r1 T <= c3 * r2 T <= 1 -> 4 * (delta1 - delta2) <= (INR T + 1) * c3 * r2 T ->
     explicit_bound v T (4 * c1 * c5 / (c2 * c3))).

Definition lemma_5 : Prop := forall (C : system) v w, constants -> delta2 < delta1 < 1 ->
  coupled v w -> bounded v /\ bounded w.

(** * 4. Limits, and an example *)

(** Any estimator, even one that sees every report of all time, fails against half of the sensors. *)
Definition half_is_impossible : Prop :=
  forall (G : network) (dimension held : nat) radius
         (estimate : (nat -> nat -> vector) -> nat -> vector),
  (1 <= dimension)%nat -> (N <= 2 * held)%nat -> 0 < radius ->
  exists Z : world, M = dimension /\ norm M theta <= radius /\ honest_report_theta /\
    (forall t, Σ(n < N) (one_if (attacked t n)) <= INR held) /\
    ~ Un_cv (fun t => distance (estimate y t) theta) 0.

Definition printed_invariant_fails : Prop := exists (G : network) (D : design) (Z : world),
  admissible /\ kind = Paper /\ true_spectrum lambda2 lambdaN /\ gamma2 1 < W (x 1).

(** The hypotheses can be met, with either threshold and every gain: on a path of three agents,
    θ = (3, 4), and the first sensor always reports -θ. *)
Definition path : network := {| N := 3; linked n l := ((S n =? l) || (S l =? n))%nat%bool |}.
Definition path_design k gain : design := {| kind := k; s := 2 / 5; eta := 5; a := gain; b := 1 / 3;
  tau1 := 1 / 2; tau2 := 1 / 4; lambda2 := 1; lambdaN := 3 |}.
Definition one_liar : world := {| M := 2; theta m := 3 + INR m; attacked t n := (n =? 0)%nat;
  y t n m := if (n =? 0)%nat then - (3 + INR m) else 3 + INR m |}.

Definition attacked_example : Prop := forall k gain, 0 < gain <= 5 ->
  @admissible path (path_design k gain) one_liar.

(** * 5. Certificates

    The conditions are those of checker.py, transcribed by function. That its code establishes them is
    not proved; part 10 does without it. Agents are numbered in its order of elimination. *)

Record matrix := Matrix { m11 : R; m12 : R; m21 : R; m22 : R }.
Definition times A (g : R * R) := (m11 A * fst g + m12 A * snd g, m21 A * fst g + m22 A * snd g).
Definition square (A : matrix) := let '(Matrix p q u v) := A in
  Matrix (p * p + q * u) (p * q + q * v) (u * p + v * u) (u * q + v * v).
Definition below (g h : R * R) := fst g <= fst h /\ snd g <= snd h.
Definition under A B := m11 A <= m11 B /\ m12 A <= m12 B /\ m21 A <= m21 B /\ m22 A <= m22 B.
Definition nonnegative := under (Matrix 0 0 0 0).
Definition clipped A := Matrix (Rmax (m11 A) 0) (Rmax (m12 A) 0) (Rmax (m21 A) 0) (Rmax (m22 A) 0).

Section Certificates.
  Context {G : network} {D : design}.

  (** [negatives]: L - shift·I is within room/N, entry by entry, of Σ_k sign_k·F_k·F_k'. An exact
      elimination has room 0. *)
  Definition degree n := Σ(l < N) (one_if (linked n l)).
  Definition laplacian n l := one_if (n =? l)%nat * degree n - one_if (linked n l).
  Definition factored shift room (sign : vector) (F : nat -> vector) :=
    forall n l, (n < N)%nat -> (l < N)%nat -> INR N * Rabs (
      laplacian n l - one_if (n =? l)%nat * shift - Σ(k < N) (sign k * F k n * F k l)) <= room.
  Definition triangular (F : nat -> vector) :=
    forall k, (k < N)%nat -> F k k <> 0 /\ forall n, (n < k)%nat -> F k n = 0.

  (** [check_spectrum]: bounds on λ2 from below, λN from above, λ2 from above and λN from below. *)
  Definition floor_shown level := exists room sign F first,
    factored (level + room) room sign F /\ forall k, k <> first -> 0 <= sign k.
  Definition ceiling_shown level := INR N <= level \/
    (0 <= level /\ forall n l, (n < N)%nat -> (l < N)%nat -> linked n l = true ->
       degree n + degree l <= level) \/
    exists room sign F, factored (level - room) room sign F /\ forall k, sign k <= 0.
  Definition second_shown level := exists room sign F i j,
    factored (level - room) room sign F /\ triangular F /\ (i < j < N)%nat /\ sign i <= 0 /\ sign j <= 0.
  Definition largest_shown level := exists room sign F i,
    factored (level + room) room sign F /\ triangular F /\ (i < N)%nat /\ 0 <= sign i.

  (** [Bounds.matrix]: the matrix of (10), with each entry at its extreme between times t and t'. *)
  Definition extreme low high t t' := Matrix
    (mixing (1 - beta t' * low) (alpha t + beta t * high - 1) + kappa1 * alpha t)
    (kappa2 * alpha t) (kappa3 * alpha t) (1 - alpha t' * (1 - 2 * s)).

  (** [walk]: k squarings, each rounded up or down; then blocks of 2^k steps from t = 0. *)
  Inductive squared_up first g : nat -> matrix -> R * R -> Prop :=
    | up_0 A : under first A -> squared_up first g 0 A g
    | up_S k A top A' top' : squared_up first g k A top -> under (square A) A' ->
        below top top' -> below (times A top) top' -> squared_up first g (S k) A' top'.
  Inductive squared_down first : nat -> matrix -> Prop :=
    | down_0 A : nonnegative A -> under A (clipped first) -> squared_down first 0 A
    | down_S k A A' : squared_down first k A -> nonnegative A' -> under A' (square A) ->
        squared_down first (S k) A'.
  Inductive walked_up low high (bound : nat -> R) : nat -> R * R -> Prop :=
    | start_up g : below (0, eta) g -> walked_up low high bound 0 g
    | block_up T g k A top g' : walked_up low high bound T g ->
        squared_up (extreme low high T (T + 2 ^ k - 1)) g k A top -> below (times A g) g' ->
        (forall t, (T <= t < T + 2 ^ k)%nat -> fst top + snd top <= bound t) ->
        walked_up low high bound (T + 2 ^ k) g'.
  Inductive walked_down low high : nat -> R * R -> Prop :=
    | start_down g : below g (0, eta) -> walked_down low high 0 g
    | block_down T g k A g' : walked_down low high T g ->
        squared_down (extreme low high (T + 2 ^ k - 1) T) k A -> below g' (times A g) ->
        walked_down low high (T + 2 ^ k) g'.

  (** [check_decay], and the rise of ln((t+1)^τ0·γ_t) after T in [check_threshold]. *)
  Definition decay_shown low high T (g : R * R) rho c scale :=
    let A := extreme low high T T in
    0 < rho /\ 0 < c /\ kappa3 * rho + c <= 1 - 2 * s /\ m11 A + m12 A / rho <= 1 - c * alpha T /\
    (1 + rho) * Rmax (fst g / rho) (snd g) <= scale.
  Definition rise_shown T c tau0 rise := let speed := c * alpha T * (INR T + 1) in
    (tau0 <= speed /\ tau0 * ln (INR T + 1) <= rise) \/
    (0 < tau0 /\ (tau0 * (ln (tau0 / (c * a)) - 1) + speed) / (1 - tau1) <= rise).
End Certificates.

(** The matrix of (10) keeps order. It comes to shrink each cone, and goes on doing so. *)
Definition threshold_matrix : Prop := forall (G : network) (D : design), tuned ->
  let A t := extreme lambda2 lambdaN t t in
  (forall t, nonnegative (A t) /\ forall g h, below g h -> below (times (A t) g) (times (A t) h)) /\
  forall rho, 0 < rho -> let c := 1 - 2 * s - kappa3 * rho in
  let shrinks t := below (times (A t) (rho, 1)) ((1 - c * alpha t) * rho, 1 - c * alpha t) in
  (forall t, shrinks t <-> kappa1 + kappa2 / rho + c <= (1 - mu t) / alpha t) /\
  eventually shrinks /\ forall T t, (T <= t)%nat -> shrinks T -> shrinks t.

Definition certified_spectrum : Prop := forall (G : network) level, undirected ->
  (0 < level -> floor_shown level ->
     forall v, Σ(n < N) (v n) = 0 -> level * Σ(n < N) (v n ^ 2) <= energy v) /\
  (ceiling_shown level -> forall v, energy v <= level * Σ(n < N) (v n ^ 2)) /\
  forall low high, spectrum_within low high ->
    (second_shown level -> low <= level) /\ (0 < level -> largest_shown level -> level <= high).

Definition block_enclosure : Prop := forall (G : network) (D : design) low high T g, tuned ->
  (forall bound, low <= lambda2 -> lambdaN <= high -> walked_up low high bound T g ->
     below (gammas T) g /\ forall t, (t < T)%nat -> gamma t <= bound t) /\
  (lambda2 <= low -> high <= lambdaN -> walked_down low high T g -> below g (gammas T)).

Definition certified_decay : Prop := forall (G : network) (D : design) low high T g rho c scale,
  tuned -> low <= lambda2 -> lambdaN <= high -> below (gammas T) g ->
  decay_shown low high T g rho c scale -> forall t, (T <= t)%nat ->
  below (times (extreme lambda2 lambdaN t t) (rho, 1)) ((1 - c * alpha t) * rho, 1 - c * alpha t) /\
  gamma t <= scale * exp (- c * (E t - E T)) <= scale /\
  forall tau0 rise, 0 <= tau0 -> rise_shown T c tau0 rise -> power t tau0 * gamma t <= scale * exp rise.

(** A certificate's peak and target, then its polynomial bound. *)
Definition certified_levels : Prop := forall (G : network) (D : design) low high bound T g rho c scale,
  tuned -> low <= lambda2 -> lambdaN <= high ->
  walked_up low high bound T g -> decay_shown low high T g rho c scale -> forall level t,
  (scale <= level -> ((t < T)%nat -> bound t <= level) -> gamma t <= level) /\
  forall tau0 rise last, 0 <= tau0 -> rise_shown T c tau0 rise -> scale * exp rise <= level ->
    ((t < T)%nat -> (t <= last)%nat /\ power last tau0 * bound t <= level) ->
    power t tau0 * gamma t <= level.

(** From the checker to the errors. [D] holds the certificate's numbers, with its outer bounds as λ2
    and λN; a conditional certificate assumes them. The agents may be told those, or the true values. *)
Definition told (D : design) low high := Build_design kind s eta a b tau1 tau2 low high.

Definition certified_error : Prop := forall (G : network) (D : design) (Z : world) bound T g rho c scale,
  tuned -> covered -> undirected -> allowed ->
  floor_shown lambda2 /\ ceiling_shown lambdaN \/ spectrum_within lambda2 lambdaN ->
  walked_up lambda2 lambdaN bound T g -> decay_shown lambda2 lambdaN T g rho c scale ->
  (exists low high, true_spectrum low high) /\
  forall low high t, true_spectrum low high \/ (low, high) = (lambda2, lambdaN) ->
  @errors_within G (told D low high) Z t
    (if (t <? T)%nat then bound t else scale * exp (- c * (E t - E T))).

Definition certified_example : Prop := let G := path in let D := path_design Paper (1 / 1000) in
  floor_shown 1 /\ ceiling_shown 3 /\
  exists g, walked_up 1 3 (fun _ => 5) 1 g /\ decay_shown 1 3 1 g (1 / 10) (1 / 10) 6.

(** * 6. The accelerated estimator, which is not the paper's

    Of the design it uses s, η, the constant gain a, and λ2 and λN as bounds. Epoch k starts at time
    k·rounds. The parameter is [course t] at time t. [Lossy] rounds are run in part 8. Their ε has
    the [risk] of one epoch; [loss] bounds the rate, or with [exact_loss] is the rate. *)

Inductive consensus := Chebyshev | Plain | Lossy.
Class epochs := { method : consensus; rounds : nat; noise : R; drift : R; loss : R; risk : R;
                  exact_loss : bool }.
Definition total (g : R * R) := fst g + snd g.
Definition plus (g h : R * R) := (fst g + fst h, snd g + snd h).

Section Accelerated.
  Context {G : network} {D : design} {P : epochs} {Z : world}.

  Definition step_size := 2 / (lambda2 + lambdaN).
  Definition slowest := (lambdaN - lambda2) / (lambdaN + lambda2).
  Definition momentum := match method with Chebyshev => slowest ^ 2 / 4 | _ => 0 end.
  Definition smooth (z : nat -> vector) n m := z n m - step_size * L (fun l => z l m) n.
  Fixpoint after_rounds z j : (nat -> vector) * (nat -> vector) * R :=            (* j + 1 rounds *)
    match j with
    | O => (z, smooth z, 2)
    | S j => let '(before, now, weight) := after_rounds z j in
        let weight := 1 / (1 - weight * momentum) in
        (now, fun n m => weight * smooth now n m + (1 - weight) * before n m, weight)
    end.
  Definition mixed z := snd (fst (after_rounds z (rounds - 1))).

  Definition lossy_step := 2 / ((if exact_loss then (1 - loss) * (lambda2 + lambdaN)
                                 else (1 - loss) * lambda2 + lambdaN) + 2 * loss).
  Definition mean_square := let pull := lossy_step * (1 - loss) * lambda2 in
    (1 - pull) ^ 2 + 2 * lossy_step * loss * pull.
  Definition shrink := match method with                                            (* ε *)
    | Chebyshev => let p := ((lambdaN - lambda2) / (sqrt lambdaN + sqrt lambda2) ^ 2) ^ rounds in
        2 * p / (1 + p ^ 2)
    | Plain => slowest ^ rounds
    | Lossy => sqrt (mean_square ^ rounds / risk)
    end.
  Definition epoch_matrix := let r := sqrt (INR N) in Matrix
    (shrink * (Rmax 1 (a - 1) + a * r * sqrt s)) (shrink * a * r * (sigma s + sqrt s))
    (a * (s + sigma s / r)) (1 - a * (1 - 2 * s)).
  Definition forcing := (a * noise * shrink * sqrt (INR N), a * noise + INR rounds * drift).
  Definition advance g := plus (times epoch_matrix g) forcing.
  Fixpoint bounds k := match k with O => (0, eta) | S k => advance (bounds k) end.

  Definition innovated k z := update a 0 (total (bounds k) + noise) (y (k * rounds)) z.
  Fixpoint estimates k := match k with O => fun _ _ => 0 | S k => mixed (innovated k (estimates k)) end.

  Definition epoch_tuned := (2 <= N)%nat /\ (1 <= rounds)%nat /\ 0 < s < 1 / 2 /\ 0 < eta /\
    0 < lambda2 <= lambdaN /\ 0 < a <= 1 / (1 - s) /\ 0 <= noise /\ 0 <= drift.
  Definition follows (course : nat -> vector) := norm M (course O) <= eta /\ forall t,
    fraction t < s /\ distance (course t) (course (S t)) <= drift /\
    forall n, attacked t n = false -> distance (y t n) (course t) <= noise.
  Definition tracks course k z :=
    V z <= fst (bounds k) /\ distance (average z) (course (k * rounds)%nat) <= snd (bounds k) /\
    forall j n, (n < N)%nat ->
      distance (z n) (course (k * rounds + j)%nat) <= total (bounds k) + INR j * drift.
  Definition stable := let A := epoch_matrix in m12 A * m21 A < (1 - m11 A) * (1 - m22 A).
  Definition contracts_by rho c :=
    0 < rho /\ 0 < c /\ below (times epoch_matrix (rho, 1)) ((1 - c) * rho, 1 - c).

  (** [check_epochs]: jumps of 2^k epochs, each rounded up, or each down. *)
  Definition outside (up : bool) g h := if up then below g h else below h g.
  Definition around (up : bool) A B := nonnegative B /\ if up then under A B else under B A.
  Inductive jump up : nat -> matrix -> R * R -> Prop :=
    | jump_1 A h : around up epoch_matrix A -> outside up forcing h -> jump up 1 A h
    | jump_2 k A h A' h' : jump up k A h -> around up (square A) A' ->
        outside up (plus (times A h) h) h' -> jump up (k + k) A' h'.
  Inductive reached up : nat -> R * R -> Prop :=
    | reach_0 g : outside up (0, eta) g -> reached up 0 g
    | reach_on k g j A h g' : reached up k g -> jump up j A h ->
        outside up (plus (times A g) h) g' -> reached up (k + j) g'.
End Accelerated.

Definition rounds_shrink : Prop := forall (G : network) (D : design) (P : epochs) (Z : world) z,
  epoch_tuned -> method <> Lossy -> undirected -> spectrum_within lambda2 lambdaN ->
  V (mixed z) <= shrink * V z /\ forall m, average (mixed z) m = average z m.

Definition accelerated_invariant : Prop := forall (G : network) (D : design) (P : epochs) (Z : world) course,
  epoch_tuned -> method <> Lossy -> undirected -> spectrum_within lambda2 lambdaN -> follows course ->
  forall k, tracks course k (estimates k).

(** Whatever the rounds do, such as lose links: it is enough that they keep the average and shrink V. *)
Definition any_rounds : Prop := forall (G : network) (D : design) (P : epochs) (Z : world) course z horizon,
  epoch_tuned -> undirected -> follows course -> z O = (fun _ _ => 0) ->
  (forall k, (k < horizon)%nat -> V (z (S k)) <= shrink * V (innovated k (z k)) /\
     forall m, average (z (S k)) m = average (innovated k (z k)) m) ->
  forall k, (k <= horizon)%nat -> tracks course k (z k).

(** Enough rounds make M stable. Then γ falls geometrically to a floor, which is 0 without noise or drift. *)
Definition accelerated_rate : Prop := forall (G : network) (D : design),
  (0 < lambda2 <= lambdaN -> 0 < a -> 0 < s < 1 / 2 -> exists least, forall P : epochs,
     epoch_tuned -> method <> Lossy -> (least <= rounds)%nat -> stable) /\
  forall P : epochs, epoch_tuned -> stable -> exists rho c floor,
    contracts_by rho c /\ c <= 1 /\ advance floor = floor /\ (noise = 0 -> drift = 0 -> floor = (0, 0)) /\
    forall k, total (bounds k) <= total floor + (1 + rho) * eta * (1 - c) ^ k.

Definition certified_epochs : Prop := forall (G : network) (D : design) (P : epochs) first g, epoch_tuned ->
  (forall up, reached up first g -> outside up (bounds first) g) /\
  forall rho c floor size, below (bounds first) g -> contracts_by rho c -> below (advance floor) floor ->
    0 <= size -> below g (plus floor (size * rho, size)) -> forall k,
    let excess := (1 + rho) * size * (1 - c) ^ k in
    total (bounds (first + k)) <= total floor + excess /\ excess <= (1 + rho) * size /\
    forall tau0 t, 0 <= tau0 -> (t < (first + k + 1) * rounds)%nat ->
      let turn := Rmax (INR first + 1) (tau0 / c) in power t tau0 * excess
      <= (1 + rho) * size * exp (tau0 * ln (turn * INR rounds) - c * (turn - INR first - 1)).

(** From those to the errors at each iteration, which a certificate's peak and target bound. *)
Definition certified_tracking : Prop := forall (G : network) (D : design) (P : epochs) (Z : world),
  forall course first g k z j n, epoch_tuned -> reached true first g ->
  tracks course (first + k) z -> (j < rounds)%nat -> (n < N)%nat ->
  let error := distance (z n) (course ((first + k) * rounds + j)%nat) in
  (k = O -> error <= total g + INR j * drift) /\
  forall rho c floor size, contracts_by rho c -> below (advance floor) floor -> 0 <= size ->
    below g (plus floor (size * rho, size)) ->
    error <= total floor + (INR rounds - 1) * drift + (1 + rho) * size * (1 - c) ^ k.

Definition accelerated_example : Prop := forall method,
  let G := path in let D := path_design Sharp 1 in let Z := one_liar in
  let P := Build_epochs method 9 1 1 0 1 false in epoch_tuned /\ follows (fun _ => theta).

(** * 7. The tree estimator, which is not the paper's

    One coordinate of one wave. Values are only compared, so they may be the reals with or without
    infinities. A weight counts in k-ths of a reading, and an error in 2k-ths. These definitions are
    written by hand; [prove] tests them against model/tree.py on seeded cases. *)

Module Tree.
  Import List ListNotations ZArith.
  Local Open Scope Z_scope.

  Class values := { value : Type; leb : value -> value -> bool }.
  Definition integers : values := {| value := Z; leb := Z.leb |}.
  Definition reals : values := {| value := R; leb u v := if Rle_dec u v then true else false |}.

  Section Summaries.
    Context {X : values} (k : nat).

    Definition ordered := (forall u v, leb u v = true \/ leb v u = true) /\
      forall u v w, leb u v = true -> leb v w = true -> leb u w = true.

    (** Some siblings, each with its reading and with what it has heard from below. *)
    Inductive reading := Missing | Honest (v : value) | Lie (v : value).
    Inductive forest := Nobody | Agent (own : reading) (children siblings : forest).

    (** An agent counts only with its ancestors, and at most once, however late or often it is heard. *)
    Inductive part : forest -> forest -> Prop :=
      | no_one : part Nobody Nobody
      | unheard p own children siblings : part p siblings -> part p (Agent own children siblings)
      | heard own p q children siblings : part p children -> part q siblings ->
          part (Agent own p q) (Agent own children siblings).

    (** How many honest readings pass the first test, and how many lies the second. *)
    Fixpoint tally (honest lie : value -> bool) f := match f with
      | Nobody => 0
      | Agent own children siblings => tally honest lie children + tally honest lie siblings +
          match own with Missing => 0 | Honest v => Z.b2z (honest v) | Lie v => Z.b2z (lie v) end
      end.
    Definition any (_ : value) := true.
    Definition none (_ : value) := false.
    Definition liars := tally none any.
    Definition among_honest f v := 0 < tally (fun u => leb u v) none f /\ 0 < tally (leb v) none f.

    Record summary := Summary { count : Z; error : Z; pool : list (value * Z) }.
    Definition weight (P : value -> bool) (entries : list (value * Z)) :=
      fold_right (fun e total => (if P (fst e) then snd e else 0) + total) 0 entries.

    (** The least value at which twice the weight so far reaches [need]: one value, or none. *)
    Definition quantile m need := fold_right (fun e least =>
      if (need <=? 2 * weight (fun u => leb u (fst e)) (pool m)) && forallb (leb (fst e)) least
      then [fst e] else least)%bool [] (pool m).

    Definition merged m n := Summary (count m + count n) (error m + error n) (pool m ++ pool n).
    Definition single own := match own with
      Missing => Summary 0 0 [] | Honest v | Lie v => Summary 1 0 [(v, Z.of_nat k)] end.
    Definition pruned m := if (length (pool m) <=? k)%nat then m else
      Summary (count m) (error m + count m) (flat_map (fun j =>
        map (fun v => (v, count m)) (quantile m ((2 * Z.of_nat j + 1) * count m))) (seq 0 k)).
    Fixpoint sent f := match f with
      | Nobody => single Missing
      | Agent own children siblings => merged (pruned (merged (single own) (sent children))) (sent siblings)
      end.
    Definition at_root own children := merged (single own) (sent children).

    Definition ready most m := 2 * Z.of_nat k * most + error m <? Z.of_nat k * count m.
    Definition reach most m := Z.of_nat k * (count m - most) - error m.
    Definition result m := quantile m (Z.of_nat k * count m).
    Definition low most m := quantile m (reach most m).
    Definition high most m := quantile m (2 * Z.of_nat k * count m - reach most m + 1).
    Definition published most m := if ready most m then low most m ++ result m ++ high most m else [].

    (** Such as "at most x" and "below x". *)
    Definition downward (P : value -> bool) := forall u v, leb u v = true -> P v = true -> P u = true.
    Definition stands_for f m := count m = tally any any f /\ forall P, downward P ->
      Z.abs (2 * weight P (pool m) - 2 * Z.of_nat k * tally P P f) <= error m.
    Definition short m := (length (pool m) <= k)%nat.

    (** The root has heard [children] of the [whole] tree, of which at [most] so many lie. *)
    Definition publishing most own children whole := ordered /\ (0 < k)%nat /\ part children whole /\
      liars (Agent own whole Nobody) <= most /\ ready most (at_root own children) = true.
    Definition safe f found := exists v, found = [v] /\ among_honest f v.

    (** Fewer than half of the honest readings are below [low], and fewer than half above [high]. *)
    Definition encloses most f m := exists u v, low most m = [u] /\ high most m = [v] /\
      2 * tally (fun w => negb (leb u w)) none f < tally any none f /\
      2 * tally (fun w => negb (leb w v)) none f < tally any none f /\
      (3 * Z.of_nat k * most + 2 * error m < Z.of_nat k * count m -> among_honest f u /\ among_honest f v).
  End Summaries.

  Definition honest_within (radius centre : R) f :=
    @tally reals (fun v => if Rle_dec (Rabs (v - centre)) radius then false else true) none f = 0.
  Definition gives k own children (v : R) := @result reals k (at_root k own children) = [v].

  (** Five agents meet the hypotheses, though pruning doubles their lie. With only three it would win. *)
  Definition chain := @Agent integers (@Honest integers 0) (@Agent integers (@Lie integers (-9)) Nobody Nobody).
  Definition leaf := @Agent integers (@Honest integers 0) Nobody.
  Definition example := let all := chain (leaf (leaf Nobody)) in
    @publishing integers 1 1 (@Honest integers 0) all all /\
    @result integers 1 (@at_root integers 1 (@Honest integers 0) (chain Nobody)) = [-9].
End Tree.

Definition tree_summary : Prop := forall (X : Tree.values) k own children, Tree.ordered -> (0 < k)%nat ->
  let f := Tree.Agent own children Tree.Nobody in let m := Tree.at_root k own children in
  Tree.stands_for k f m /\ Tree.stands_for k f (Tree.pruned k m) /\ Tree.short k (Tree.pruned k m).

Definition tree_invariant : Prop := forall (X : Tree.values) k most own children whole,
  Tree.publishing k most own children whole ->
  Tree.safe (Tree.Agent own children Tree.Nobody) (Tree.result k (Tree.at_root k own children)).

Definition tree_interval : Prop := forall (X : Tree.values) k most own children whole,
  Tree.publishing k most own children whole ->
  Tree.encloses k most (Tree.Agent own children Tree.Nobody) (Tree.at_root k own children).

(** All coordinates: a result that is [age] iterations old, from readings within [nu] of the θ of then. *)
Definition tree_error : Prop := forall (Z : world) k most own children whole (found : vector) course nu delta age,
  0 <= nu -> (forall t, distance (course t) (course (S t)) <= delta) ->
  (forall m, (m < M)%nat -> @Tree.publishing Tree.reals k most (own m) (children m) (whole m) /\
     Tree.honest_within nu (course O m) (Tree.Agent (own m) (children m) Tree.Nobody) /\
     Tree.gives k (own m) (children m) (found m)) ->
  distance found (course age) <= sqrt (INR M) * nu + INR age * delta.

Definition tree_example : Prop := Tree.example /\ @Tree.ordered Tree.reals.

(** * 8. Links that fail

    In each iteration t, and independently of all others, the links fall out in one of finitely many
    [ways]: way i with the probability [odds t i]. Then a message from n to l [arrives i n l] or not.
    An outcome w gives the way of each iteration, and a history lists those so far, the newest first. *)

Class chance := { ways : nat; odds : nat -> nat -> R; arrives : nat -> nat -> nat -> bool }.
Definition reliable : chance := {| ways := 1; odds _ _ := 1; arrives _ _ _ := true |}.

Fixpoint past (w : nat -> nat) t : list nat := match t with O => nil | S t => (w t :: past w t)%list end.
Definition fails (P : Prop) := if ClassicalDedekindReals.sig_not_dec P then 0 else 1.   (* 0 if P, else 1 *)

Section Chance.
  Context {G : network} {D : design} {P : epochs} {Z : world} {C : chance}.

  Definition is_law := forall t, Σ(i < ways) (odds t i) = 1 /\ forall i, 0 <= odds t i.
  Definition delivery t n l := Σ(i < ways) (odds t i * one_if (arrives i n l)).
  Definition possible w := forall t, (w t < ways)%nat /\ 0 < odds t (w t).
  Definition working i : network := {| N := N; linked n l := (linked n l && arrives i n l)%bool |}.

  (** The expectation of f, so many steps after the history h. *)
  Fixpoint mean steps h (f : list nat -> R) := match steps with
    | O => f h
    | S steps => Σ(i < ways) (odds (length h) i * mean steps (i :: h)%list f)
    end.
  (** Up to some time T, the histories after which the claim may fail have at most this probability. *)
  Definition except_with level (claim : (nat -> nat) -> Prop) :=
    exists T, mean T nil (fun h => fails (forall w, past w T = h -> claim w)) <= level.

  (** Each link fails in both directions, at a rate of its own, and independently of any that it meets. *)
  Definition fail_independently := is_law /\ (forall i n l, arrives i n l = arrives i l n) /\
    forall t n l, (n < N)%nat -> (l < N)%nat -> linked n l = true ->
    1 - loss <= delivery t n l <= (if exact_loss then 1 - loss else 1) /\
    forall k, (k < N)%nat -> linked n k = true -> k <> l ->
      Σ(i < ways) (odds t i * (one_if (arrives i n l) * one_if (arrives i n k))) = delivery t n l * delivery t n k.

  Definition lossy_round i (z : nat -> vector) : nat -> vector :=
    fun n m => z n m - lossy_step * @L (working i) (fun l => z l m) n.
  Definition lossy_mixed z h := List.fold_right lossy_round z (List.firstn rounds h).
  Fixpoint lossy_estimates w k := match k with
    | O => fun _ _ => 0
    | S j => lossy_mixed (innovated j (lossy_estimates w j)) (past w (k * rounds))
    end.
  Definition lossy_tuned := epoch_tuned /\ method = Lossy /\ 0 <= loss < 1 /\ 0 < risk /\
    undirected /\ spectrum_within lambda2 lambdaN /\ fail_independently.
  (** The reports may depend on all that the links have done, but not on what they will do. *)
  Definition unforeseeing dimension reports w := M = dimension /\ forall t, y t = reports (past w t).
End Chance.

Definition lossy_rounds : Prop := forall (G : network) (D : design) (P : epochs) (Z : world) (C : chance) z,
  lossy_tuned -> (forall i m, average (lossy_round i z) m = average z m) /\
  (forall t, Σ(i < ways) (odds t i * V (lossy_round i z) ^ 2) <= mean_square * V z ^ 2) /\
  forall h, mean rounds h (fun h => fails (V (lossy_mixed z h) <= shrink * V z)) <= risk.

Definition lossy_bound : Prop := forall (G : network) (D : design) (P : epochs) (C : chance),
  lossy_tuned -> forall dimension reports horizon, except_with (INR horizon * risk) (fun w =>
    forall (Z : world) course, unforeseeing dimension reports w -> follows course ->
    forall k, (k <= horizon)%nat -> tracks course k (lossy_estimates w k)).

(** The path's two links, each of which fails with the probability p: bit 0 of the way, and bit 1. *)
Definition two_coins p : chance := {| ways := 4; arrives i n l := Nat.testbit i (Nat.min n l);
  odds _ i := (if Nat.testbit i 0 then 1 - p else p) * (if Nat.testbit i 1 then 1 - p else p) |}.
Definition lossy_example : Prop := forall exact, let G := path in let D := path_design Sharp 1 in
  let P := Build_epochs Lossy 9 1 1 (1 / 4) (1 / 100) exact in let C := two_coins (1 / 4) in lossy_tuned.

(** * 9. A run of the tree estimator

    The spanning tree is a root and its branches. A branch has its agent, the shares that its link to
    its parent delivers at least, upwards and downwards, its own branches, and those of its siblings. *)

Inductive branches :=
  Tip | Branch (agent : BinNums.Z) (up down : QArith_base.Q) (children siblings : branches).
Record waves := { summary_size : nat; period : nat; most_liars : BinNums.Z; root : nat; tree : branches }.

Section Run.
  Import List Tree.
  Context {G : network} {C : chance} {X : values} (T : waves) (w : nat -> nat).
  Context (dimension : nat) (reads : nat -> nat -> nat -> value).            (* by time, agent, coordinate *)
  Local Notation k := (summary_size T).
  Local Open Scope nat_scope.

  Definition hears t n l := @linked (working (w t)) n l.                     (* l gets n's message *)
  Fixpoint merge_all (from : nat -> branches -> summary) b := match b with
    | Tip => single k Missing
    | Branch n _ _ children siblings => merged (from (BinInt.Z.to_nat n) children) (merge_all from siblings)
    end.
  (** The latest summary that [parent] has from n, j iterations into the wave that began at [start]. *)
  Fixpoint latest start m j parent n children := match j with
    | O => single k Missing
    | S j => if hears (start + j) n parent
             then pruned k (merged (single k (Honest (reads start n m))) (merge_all (latest start m j n) children))
             else latest start m j parent n children
    end.
  (** The root's summary of coordinate m after t > 0 iterations. *)
  Definition wave_of t := (t - 1) / period T * period T.
  Definition gathered t m := merged (single k (Honest (reads (wave_of t) (root T) m)))
    (merge_all (latest (wave_of t) m (t - wave_of t) (root T)) (tree T)).
  Definition publishes t := forallb (fun m => ready k (most_liars T) (gathered t m)) (seq 0 dimension).
  (** When the newest result that agent n has was published, or 0. All pass theirs to all neighbours. *)
  Fixpoint newest t n := match t with
    | O => 0
    | S u => if ((n =? root T) && publishes t)%bool then t
             else list_max (map (newest u) (n :: filter (fun l => hears u l n) (seq 0 N)))
    end.
  Definition tree_estimate zero t n m :=
    match newest t n with O => zero | stamp => hd zero (result k (gathered stamp m)) end.
End Run.

(** * 10. What [siu-verify check --coq] proves of a certificate

    Each guarantee is about runs on the listed links, with the listed numbers. CheckSiu.v,
    CheckEpochs.v and CheckTree.v have a boolean function for each, and the proof that [true] implies it. *)

Module Guarantee.
  Import List ListNotations QArith.
  Local Open Scope R_scope.
  Local Coercion Q2R : Q >-> R.
  Local Notation whole := Z.to_nat.

  Record problem := { agents : Z; links : list (Z * Z); index : Q; radius : Q; noise_bound : Q; drift_bound : Q }.
  Definition joins n l (link : Z * Z) := ((whole (fst link) =? n) && (whole (snd link) =? l))%nat%bool.
  Definition graph p : network :=
    Build_network (whole (agents p)) (fun n l => existsb (fun link => joins n l link || joins l n link)%bool (links p)).

  (** θ starts within η, and moves by at most δ. Fewer than s·N sensors lie, and the others are within ν. *)
  Definition obeys p {Z : world} (course : nat -> vector) := norm M (course O) <= radius p /\ forall t,
    @fraction (graph p) Z t < index p /\ distance (course t) (course (S t)) <= drift_bound p /\
    forall n, attacked t n = false -> distance (y t n) (course t) <= noise_bound p.

  (** From the first iteration to the last, or for ever, each agent's error is at most level·10^exponent. *)
  Record promise := Promise { first : Z; last : option Z; level : Q; exponent : Z }.
  Definition during c t := (first c <= Z.of_nat t)%Z /\ forall u, last c = Some u -> (Z.of_nat t <= u)%Z.
  Definition keeps p promises {Z : world} course (estimate : nat -> nat -> vector) := obeys p course ->
    forall c t n, In c promises -> during c t -> (n < whole (agents p))%nat ->
    distance (estimate t n) (course t) <= level c * powerRZ 10 (exponent c).

  (** SIU. Its agents may be told the bounds on the spectrum, or its true ends. *)
  Record siu := { variant : threshold; gain_a : Q; gain_b : Q; exponent_1 : Q; exponent_2 : Q; floor : Q; ceiling : Q }.
  Definition siu_design p e low high :=
    Build_design (variant e) (index p) (radius p) (gain_a e) (gain_b e) (exponent_1 e) (exponent_2 e) low high.
  Definition of_siu p e promises := forall (Z : world) low high,
    (low, high) = (Q2R (floor e), Q2R (ceiling e)) \/ @true_spectrum (graph p) low high ->
    honest_report_theta -> keeps p promises (fun _ => theta) (@x (graph p) (siu_design p e low high) Z).

  (** The accelerated estimator. Within an epoch an agent reports what it had at the start. *)
  Record accelerated := { rule : consensus; epoch : Z; gain : Q; low : Q; high : Q }.
  Record lossy := { rate : Q; exactly : bool; allowed_risk : Q; horizon : Z }.
  Definition epoch_design p e := Build_design Sharp (index p) (radius p) (gain e) 0 0 0 (low e) (high e).
  Definition epochs_of p e l := Build_epochs (rule e) (whole (epoch e)) (noise_bound p) (drift_bound p) (rate l)
    (allowed_risk l / IZR (Z.max 1 (horizon l / epoch e))) (exactly l).
  Definition no_loss := {| rate := 0; exactly := false; allowed_risk := 1; horizon := 0 |}.
  Definition of_accelerated p e promises := forall (Z : world) course, keeps p promises course
    (fun t => @estimates (graph p) (epoch_design p e) (epochs_of p e no_loss) Z (t / whole (epoch e))).
  Definition of_lossy_accelerated p e l promises :=
    let G := graph p in let D := epoch_design p e in let P := epochs_of p e l in
    forall (C : chance) dimension reports, fail_independently -> except_with (allowed_risk l) (fun w =>
      forall (Z : world) course, unforeseeing dimension reports w ->
      keeps p promises course (fun t => lossy_estimates w (t / whole (epoch e)))).

  (** The tree estimator. With noise, θ has at most [coordinates]. Here the attacker may foresee the links. *)
  Record spanning := { values : Z; interval : Z; liars : Z; top : Z; below_top : branches; coordinates : Z }.
  Definition waves_of e := Build_waves (whole (values e)) (whole (interval e)) (liars e) (whole (top e)) (below_top e).
  Definition tree_keeps p e promises (C : chance) w := forall (Z : world) course,
    Q2R (noise_bound p) = 0 \/ (M <= whole (coordinates e))%nat ->
    keeps p promises course (@tree_estimate (graph p) C Tree.reals (waves_of e) w M y 0).
  Fixpoint delivers {C : chance} parent b := match b with
    | Tip => True
    | Branch n up down children siblings => delivers (whole n) children /\ delivers parent siblings /\
        forall t, up <= delivery t (whole n) parent /\ down <= delivery t parent (whole n)
    end.
  Definition of_tree p e promises := tree_keeps p e promises reliable (fun _ => O) /\ forall (C : chance) w,
    is_law -> delivers (whole (top e)) (below_top e) -> possible w -> tree_keeps p e promises C w.
  Definition of_lossy_tree p e (allowed : Q) promises := forall C : chance,
    is_law -> delivers (whole (top e)) (below_top e) -> except_with allowed (tree_keeps p e promises C).
End Guarantee.

(** * 11. These definitions are the Python model's, from which Model.v is generated *)

Definition model_agrees : Prop := forall (G : network) (D : design) (Z : world) t,
  (alpha t, beta t) = Model.schedule a b tau1 tau2 (INR t) /\
  gammas t = Model.walk (match kind with Paper => Model.paper_step | Sharp => Model.sharp_step end
                           (INR N) s lambda2 lambdaN) a b tau1 tau2 eta t /\
  (V (x t), W (x t)) = Model.disagreement_and_bias N M (x t) theta /\
  forall n m, (n < N)%nat -> x (S t) n m = Model.update N (x t) (y t) laplacian (alpha t) (beta t)
                                             (Model.saturation_gain M (x t) (y t) (gamma t)) n m.

Definition accelerated_model_agrees : Prop := forall (G : network) (D : design) (P : epochs) (Z : world) k,
  let epsilon := match method with Chebyshev => Model.chebyshev_shrink | Plain => Model.plain_shrink
                                 | Lossy => if exact_loss then Model.exact_loss_shrink
                                            else Model.lossy_shrink end lambda2 lambdaN loss risk rounds in
  let later := match method with Chebyshev => Model.chebyshev_later | _ => Model.plain_later end in
  bounds k = Model.epoch_walk (Model.epoch_step (INR N) s a lambda2 lambdaN epsilon noise drift rounds) eta k /\
  (forall j, total (bounds k) + j * drift = Model.epoch_bound drift (total (bounds k)) j) /\
  forall z n m, (n < N)%nat ->
    innovated k z n m = Model.innovate N M z (y (k * rounds)) laplacian a noise (total (bounds k)) n m /\
    (forall (C : chance) i, lossy_round i z n m = (if exact_loss then Model.exact_loss_round else Model.lossy_round)
                                                    N (@laplacian (working i)) lambda2 lambdaN loss z n m) /\
    (method <> Lossy -> mixed z n m = Model.mix (Model.first_round N laplacian lambda2 lambdaN)
                                                (later N laplacian lambda2 lambdaN) rounds z n m).
