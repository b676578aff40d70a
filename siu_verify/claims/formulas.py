"""The model's formulas in the proofs' symbols, and what several proofs show of them."""

from siu_verify.claims.bounds import Step
from siu_verify.claims.methods.proof import Expr, Proof
from siu_verify.claims.symbols import (
    EXACT,
    V,
    W,
    alpha,
    beta,
    f,
    gamma1,
    gamma2,
    lambda2,
    lambda_max,
    r,
    s,
)
from siu_verify.model.threshold import Threshold

ADMISSIBLE = (2 * s <= 1, r >= 1, lambda2 <= lambda_max, beta * lambda_max <= 1)
"""What (8) and a connected network give at every t, apart from the limit on α."""

INVARIANT = (gamma1 >= V, gamma2 >= W)


def threshold(kind: str) -> Threshold:
    """The model's threshold, in symbols."""
    return Threshold(kind, r**2, s, lambda2, lambda_max, EXACT)


def step(kind: str) -> Step:
    """One iteration from a state with any V and W, in symbols."""
    return Step(threshold(kind), alpha, beta, gamma1 + gamma2, f, V, W)


def ordered_spreads(proof: Proof, low: Expr, high: Expr) -> None:
    """Show that √x and √(x(1−x)) are larger at `high` than at `low`, below 1/2."""
    proof.roots(low, high)
    proof.roots(low * (1 - low), high * (1 - high), (high - low) * (1 - high - low))


def sharp_gaps(proof: Proof, now: Step) -> tuple[list[Expr], list[Expr]]:
    """Non-negative parts of the gaps from the sharp bounds on V and W to the next γ₁ and γ₂."""
    ordered_spreads(proof, f, s)
    sqrt, alpha, spread = EXACT.sqrt, now.alpha, now.spread
    wider = sqrt(s * (1 - s)) - spread
    disagreement = [
        now.threshold.mixing(alpha, now.beta) * (gamma1 - V),
        alpha * r * spread * (gamma2 - W),
        alpha * r * wider * gamma2,
        alpha * r * (sqrt(s) - sqrt(f)) * (gamma1 + gamma2),
    ]
    bias = [
        abs(1 - alpha * (1 - f)) * (gamma2 - W),
        alpha * spread * (gamma1 - V) / r,
        alpha * (wider + r * (s - f)) * gamma1 / r,
    ]
    return disagreement, bias
