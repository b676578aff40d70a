"""Steps 3 and 4: the invariant V <= γ₁ and W <= γ₂, for the paper's threshold and the sharp one."""

import sympy
from sympy import sqrt

from siu_verify.claims.claim import Check, claim
from siu_verify.claims.entries.dynamics import ATTACK
from siu_verify.claims.methods.operators import (
    BIAS,
    DEVIATION,
    HONEST,
    L,
    P,
    next_bias,
    next_deviation,
    trace,
    triangle,
)
from siu_verify.claims.methods.proof import Proof
from siu_verify.claims.symbols import (
    ADMISSIBLE,
    EXACT,
    INDUCTION,
    NETWORK,
    SETTING,
    V,
    W,
    a,
    alpha,
    b,
    beta,
    delta2,
    eta,
    f,
    gamma1,
    gamma2,
    lambda2,
    lambda_max,
    p,
    r,
    s,
    step,
    threshold,
)
from siu_verify.model.schedule import Schedule
from siu_verify.model.threshold import THRESHOLDS

INVARIANT = (gamma1 >= V, gamma2 >= W)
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
        start = next(threshold(kind).walk(Schedule(a, b, delta2 + p, delta2), eta))
        proof.equal(start[0], 0)
        proof.equal(start[1], eta)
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
    "If no honest agent is saturated and f = |A_t|/N, then V(t+1) <= max(1 − βλ2, α + βλN − 1)·V "
    "+ α√N·(√(f(1−f))·W + √f·γ) and W(t+1) <= |1 − α(1−f)|·W + αfγ + α√(f(1−f)/N)·V.",
    given=f"{NETWORK}, any α > 0",
)
def sharp_bounds(check: Check) -> str:
    check.uses("deviation-dynamics", "average-dynamics", "norm-facts", "saturation")
    now, proof = step("sharp"), check.given(*ADMISSIBLE)
    mixing = now.threshold.mixing(alpha, beta)
    energy, honest = sympy.symbols("energy honest", nonnegative=True)
    rayleigh = proof.given(lambda2 <= energy, energy <= lambda_max, honest <= 1)
    rayleigh.cite("the norm of a symmetric operator is its largest Rayleigh quotient in size")
    rayleigh.at_most(1 - beta * energy - alpha * honest, mixing)
    rayleigh.at_most(-(1 - beta * energy - alpha * honest), mixing)
    # Less its mean, the honest agents' indicator is f on them and f − 1 on the others.
    centred, length = HONEST - trace, r * now.spread
    proof.equal(r**2 * ((1 - f) * f**2 + f * (f - 1) ** 2), length**2)
    parts = {
        (1 - beta * L - alpha * (1 - P) * HONEST * (1 - P)) * DEVIATION: mixing * V,
        -alpha * centred * BIAS: alpha * length * W,
        alpha * (1 - P) * ATTACK: alpha * r * sqrt(f) * now.gamma,
    }
    triangle(proof, next_deviation(), parts, now.sharp_disagreement_bound(), unsaturated=True)
    proof.cite("Cauchy–Schwarz")
    parts = {
        (1 - alpha * trace) * BIAS: abs(1 - alpha * (1 - f)) * W,
        -alpha * P * centred * DEVIATION: alpha * length * V / r**2,
        alpha * P * ATTACK: alpha * f * now.gamma,
    }
    triangle(proof, next_bias(), parts, now.sharp_bias_bound(), copies=r**2, unsaturated=True)
    return (
        "Consensus and the honest innovations act on ŷ as one symmetric operator. The deviations "
        "sum to zero, so the honest agents' indicator may be centred, to length √(N·f(1−f))."
    )


def ordered_spreads(proof: Proof, low: sympy.Expr, high: sympy.Expr) -> None:
    """Show that √x and √(x(1−x)) are larger at `high` than at `low`, below 1/2."""
    proof.roots(low, high)
    proof.roots(low * (1 - low), high * (1 - high), (high - low) * (1 - high - low))


@claim(
    "With the sharp threshold too, V_t <= γ₁,t, W_t <= γ₂,t and every error is at most γ_t.",
    given=f"{SETTING}, 0 < a <= 1/(1−s)",
    formal=["invariant", "eigenvalues"],
)
def sharp_invariant(check: Check) -> str:
    check.uses("step-sizes", "error-within-threshold", "sharp-bounds")
    check.cite(INDUCTION)
    proof, now = check.given(*ADMISSIBLE, *INVARIANT, f <= s, MODERATE), step("sharp")
    ordered_spreads(proof, f, s)
    next1, next2 = now.threshold.step(gamma1, gamma2, alpha, beta)
    widest = EXACT.sqrt(s * (1 - s))
    proof.given().at_most(
        now.sharp_disagreement_bound(),
        next1,
        now.threshold.mixing(alpha, beta) * (gamma1 - V),
        alpha * r * now.spread * (gamma2 - W),
        alpha * r * (widest - now.spread) * gamma2,
        alpha * r * (sqrt(s) - sqrt(f)) * (gamma1 + gamma2),
    )
    proof.at_most(
        now.sharp_bias_bound(),
        next2,
        abs(1 - alpha * (1 - f)) * (gamma2 - W),
        alpha * now.spread * (gamma1 - V) / r,
        alpha * (widest - now.spread + r * (s - f)) * gamma1 / r,
    )
    return "Both gaps to the model's recursion are sums of non-negative products, in every case."
