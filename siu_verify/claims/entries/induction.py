"""Steps 3 and 4: the invariant V <= γ₁ and W <= γ₂, for the paper's threshold and the sharp one."""

import sympy
from sympy import sqrt

from siu_verify.claims.claim import Check, claim
from siu_verify.claims.formulas import ADMISSIBLE, INVARIANT, sharp_gaps, step, threshold
from siu_verify.claims.methods.operators import trace
from siu_verify.claims.phrases import INDUCTION, NETWORK, SETTING
from siu_verify.claims.symbols import (
    SCHEDULE,
    V,
    W,
    alpha,
    beta,
    eta,
    f,
    gamma1,
    gamma2,
    lambda2,
    r,
    s,
)
from siu_verify.model.threshold import THRESHOLDS

MODERATE = alpha * (1 - s) <= 1


@claim(
    "The invariant holds at t = 0. Whenever it holds, every error is at most γ_t, and no honest "
    "agent is saturated.",
    given="x(0) = 0, ‖θ‖ <= η, either threshold",
    source="Steps 3 and 4",
    equations=[33, 34],
)
def error_within_threshold(check: Check) -> str:
    check.uses("saturation", "threshold-walk")
    own, others, error = sympy.symbols("own others error", nonnegative=True)
    proof = check.given(*INVARIANT, own**2 + others <= V**2)
    for kind in THRESHOLDS:
        proof.each_equal(next(threshold(kind).walk(SCHEDULE, eta)), (0, eta))
    proof.roots(own**2, V**2)
    proof.cite("the triangle inequality", error <= own + W)
    proof.at_most(error, gamma1 + gamma2)
    return "V starts at 0 and W at ‖θ‖. One agent's deviation is at most V."


@claim(
    "If the invariant holds at t, then V(t+1) <= γ₁(t+1).",
    given=f"{NETWORK}, any α > 0",
    source="Step 4",
    equations=[31],
)
def disagreement_step(check: Check) -> str:
    check.uses("disagreement-bound")
    proof, now = check.given(*ADMISSIBLE, *INVARIANT, f <= s), step("paper")
    proof.roots(f, 1)
    proof.roots(1 - f, 1)
    proof.at_most(
        now.disagreement_bound(),
        now.threshold.step(gamma1, gamma2, alpha, beta)[0],
        (1 - beta * lambda2 + alpha) * (gamma1 - V),
        alpha * r * sqrt(1 - f) * (gamma2 - W),
        alpha * r * (1 - sqrt(1 - f)) * gamma2,
        alpha * r * (1 - sqrt(f)) * (gamma1 + gamma2),
    )
    return "The gap between (29) and the model's recursion is a sum of non-negative products."


@claim(
    "If the invariant holds at t, then (32) holds with an absolute value, and W(t+1) <= γ₂(t+1).",
    given="|A_t|/N <= s <= 1/2, and α <= 1/(1−s) or α·|N_t|/N <= 1",
    source="Step 4, repaired",
    equations=[32, 35],
)
def bias_step(check: Check) -> str:
    check.uses("bias-bound", "error-within-threshold")
    now, pull = step("paper"), sympy.Symbol("pull", nonnegative=True)
    proof = check.given(*ADMISSIBLE, *INVARIANT, f <= s)
    proof.cite("the triangle inequality", pull <= (1 - f) * V)
    factor = abs(1 - alpha * trace)
    repaired = (factor + alpha * f) * gamma2 + alpha * gamma1
    proof.at_most(
        now.bias_bound(trace, pull),
        repaired,
        factor * (gamma2 - W),
        alpha * (1 - f) * (gamma1 - V),
    )
    for limit in (MODERATE, alpha * (1 - f) <= 1):
        check.given(f <= s, limit).at_most(
            repaired.subs(trace, 1 - f), now.threshold.step(gamma1, gamma2, alpha, beta)[1]
        )
    return (
        "With f = |A_t|/N, the factor of γ₂ is 1 − α(1−2f) if α(1−f) <= 1, and α − 1 otherwise. "
        "The second is at most 1 − α(1−2s) when α <= 1/(1−s)."
    )


@claim(
    "V_t <= γ₁,t and W_t <= γ₂,t, so every error is at most γ_t, for all t.",
    given=f"{SETTING}, 0 < a <= 1/(1−s)",
    source="Steps 3 and 4, repaired",
    formal=["invariant", "eigenvalues"],
)
def invariant(check: Check) -> str:
    check.uses("step-sizes", "error-within-threshold", "disagreement-step", "bias-step")
    check.cite(INDUCTION)
    return "The base case and both steps hold, since α_t <= a and β_t <= b."


@claim(
    "With the sharp threshold too, V_t <= γ₁,t, W_t <= γ₂,t and every error is at most γ_t.",
    given=f"{SETTING}, 0 < a <= 1/(1−s)",
    formal=["invariant", "eigenvalues"],
)
def sharp_invariant(check: Check) -> str:
    check.uses("step-sizes", "error-within-threshold", "sharp-bounds")
    check.cite(INDUCTION)
    proof, now = check.given(*ADMISSIBLE, *INVARIANT, f <= s, MODERATE), step("sharp")
    next1, next2 = now.threshold.step(gamma1, gamma2, alpha, beta)
    first, second = sharp_gaps(proof, now)
    proof.given().at_most(now.sharp_disagreement_bound(), next1, *first)
    proof.at_most(now.sharp_bias_bound(), next2, *second)
    return "Both gaps to the model's recursion are sums of non-negative products, in every case."
