(** Generated from siu_verify/model by [siu-verify prove --update]. Do not edit.
    Fingerprint of the Python code: d6b8f6f3f161030d1e31fd0c73fbc642 *)

From Coq Require Import Reals.
Open Scope R_scope.

Fixpoint sum (k : nat) (f : nat -> R) : R := match k with O => 0 | S j => sum j f + f j end.

Definition schedule (a b tau1 tau2 t : R) :=
  (a / Rpower (t + 1) tau1, b / Rpower (t + 1) tau2).

Definition paper_step (agents s lambda2 lambda_max gamma1 gamma2 alpha beta : R) :=
  ((1 - beta * lambda2 + (1 + sqrt agents) * alpha) * gamma1 + 2 * sqrt agents * alpha * gamma2, 1 *
  alpha * gamma1 + (1 - alpha * (1 - 2 * s)) * gamma2).

Definition sharp_step (agents s lambda2 lambda_max gamma1 gamma2 alpha beta : R) :=
  ((Rmax (1 - beta * lambda2) (alpha + beta * lambda_max - 1) + sqrt agents * sqrt s * alpha) *
  gamma1 + sqrt agents * (sqrt (s * (1 - s)) + sqrt s) * alpha * gamma2, (s + sqrt (s * (1 - s)) /
  sqrt agents) * alpha * gamma1 + (1 - alpha * (1 - 2 * s)) * gamma2).

Fixpoint walk (step : R -> R -> R -> R -> R * R) (a b tau1 tau2 eta : R) t :=
  match t with O => (0 * eta, eta) | S t => let (gamma1, gamma2) := walk step a b tau1 tau2 eta t in
  step gamma1 gamma2 (a / Rpower ((INR t) + 1) tau1) (b / Rpower ((INR t) + 1) tau2) end.

Definition saturation_gain M (x y : nat -> nat -> R) (gamma : R) (n : nat) :=
  if Rle_dec (sqrt (sum M (fun i => (y n i - x n i) * (y n i - x n i)))) gamma then 1 else gamma /
  sqrt (sum M (fun i => (y n i - x n i) * (y n i - x n i))).

Definition update N (x y : nat -> nat -> R) laplacian (alpha beta : R) (gains : nat -> R) (n m : nat) :=
  x n m - sum N (fun i => laplacian n i * x i m) * beta + gains n * (y n m - x n m) * alpha.

Definition disagreement_and_bias N M (x : nat -> nat -> R) (theta : nat -> R) :=
  (sqrt (sum N (fun i => sum M (fun j => (x i j - sum N (fun i => x i j) / (INR N)) * (x i j - sum N
  (fun i => x i j) / (INR N))))), sqrt (sum M (fun i => (sum N (fun j => x j i) / (INR N) - theta i)
  * (sum N (fun j => x j i) / (INR N) - theta i)))).

Definition chebyshev_shrink (low high loss risk : R) (rounds : nat) :=
  2 * pow ((high - low) / ((sqrt high + sqrt low) * (sqrt high + sqrt low))) rounds / (1 + pow
  ((high - low) / ((sqrt high + sqrt low) * (sqrt high + sqrt low))) rounds * pow ((high - low) /
  ((sqrt high + sqrt low) * (sqrt high + sqrt low))) rounds).

Definition plain_shrink (low high loss risk : R) (rounds : nat) :=
  pow ((high - low) / (high + low)) rounds.

Definition lossy_shrink (low high loss risk : R) (rounds : nat) :=
  sqrt (pow ((1 - 2 / ((1 - loss) * low + high + 2 * loss) * (1 - loss) * low) * (1 - 2 / ((1 -
  loss) * low + high + 2 * loss) * (1 - loss) * low) + 2 * (2 / ((1 - loss) * low + high + 2 *
  loss)) * loss * (2 / ((1 - loss) * low + high + 2 * loss) * (1 - loss) * low)) rounds / risk).

Definition exact_loss_shrink (low high loss risk : R) (rounds : nat) :=
  sqrt (pow ((1 - 2 / ((1 - loss) * (low + high) + 2 * loss) * (1 - loss) * low) * (1 - 2 / ((1 -
  loss) * (low + high) + 2 * loss) * (1 - loss) * low) + 2 * (2 / ((1 - loss) * (low + high) + 2 *
  loss)) * loss * (2 / ((1 - loss) * (low + high) + 2 * loss) * (1 - loss) * low)) rounds / risk).

Definition first_round N (laplacian : nat -> nat -> R) (low high : R) (x : nat -> nat -> R) :=
  (fun n m : nat => x n m, fun n m : nat => x n m - sum N (fun i => laplacian n i * x i m) * (2 /
  (low + high)), 2).

Definition lossy_round N (laplacian : nat -> nat -> R) (low high : R) (loss : R) (x : nat -> nat -> R) (n m : nat) :=
  x n m - sum N (fun i => laplacian n i * x i m) * (2 / ((1 - loss) * low + high + 2 * loss)).

Definition exact_loss_round N (laplacian : nat -> nat -> R) (low high : R) (loss : R) (x : nat -> nat -> R) (n m : nat) :=
  x n m - sum N (fun i => laplacian n i * x i m) * (2 / ((1 - loss) * (low + high) + 2 * loss)).

Definition chebyshev_later N (laplacian : nat -> nat -> R) (low high : R) (state : (nat -> nat -> R) * (nat -> nat -> R) * R) :=
  let '(before, x, weight) := state in (fun n m : nat => x n m, fun n m : nat => (x n m - sum N (fun
  i => laplacian n i * x i m) * (2 / (low + high))) * (1 / (1 - weight * ((high - low) / (high +
  low) * ((high - low) / (high + low)) / 4))) + before n m * (1 - 1 / (1 - weight * ((high - low) /
  (high + low) * ((high - low) / (high + low)) / 4))), 1 / (1 - weight * ((high - low) / (high +
  low) * ((high - low) / (high + low)) / 4))).

Definition plain_later N (laplacian : nat -> nat -> R) (low high : R) (state : (nat -> nat -> R) * (nat -> nat -> R) * R) :=
  let '(before, x, weight) := state in (fun n m : nat => x n m, fun n m : nat => (x n m - sum N (fun
  i => laplacian n i * x i m) * (2 / (low + high))) * (1 / (1 - weight * (0 * low))) + before n m *
  (1 - 1 / (1 - weight * (0 * low))), 1 / (1 - weight * (0 * low))).

Definition mix first (later : (nat -> nat -> R) * (nat -> nat -> R) * R -> _) rounds (x : nat -> nat -> R) :=
  snd (fst (Nat.iter (rounds - 1) later (first x))).

Definition epoch_step (agents s gain low high shrink noise drift : R) (rounds : nat) (gamma1 gamma2 : R) :=
  (shrink * (Rmax (1 - 0 * gain * low) (gain + 0 * gain * high - 1) + sqrt agents * sqrt s * gain) *
  gamma1 + shrink * (sqrt agents * (sqrt (s * (1 - s)) + sqrt s) * gain) * gamma2 + gain * noise *
  shrink * sqrt agents, (s + sqrt (s * (1 - s)) / sqrt agents) * gain * gamma1 + (1 - gain * (1 - 2
  * s)) * gamma2 + (gain * noise + INR rounds * drift)).

Fixpoint epoch_walk (step : R -> R -> R * R) (eta : R) k :=
  match k with O => (0 * eta, eta) | S k => let (gamma1, gamma2) := epoch_walk step eta k in step
  gamma1 gamma2 end.

Definition epoch_bound (drift gamma into : R) :=
  gamma + into * drift.

Definition innovate N M (x y laplacian : nat -> nat -> R) (gain noise gamma : R) :=
  (update N x y laplacian gain 0 (saturation_gain M x y (gamma + noise))).
