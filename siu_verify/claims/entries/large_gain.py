"""The error bound for 1 <= a <= 1/(1−2s), where the paper's invariant can fail at t = 1."""

import sympy
from sympy import Rational, sqrt

from siu_verify.claims.claim import Check, claim
from siu_verify.claims.formulas import ADMISSIBLE, INVARIANT, step, threshold
from siu_verify.claims.methods.operators import ATTACKED, HONEST, Y, next_estimate, same
from siu_verify.claims.methods.proof import Proof
from siu_verify.claims.phrases import INDUCTION, SETTING
from siu_verify.claims.symbols import V, W, a, alpha, b, beta, eta, f, gamma1, gamma2, lambda2, r, s
from siu_verify.model.schedule import decaying

LARGE = f"{SETTING}, 1 <= a <= 1/(1−2s), the paper's threshold"
MINORITY = r**2 - 1 - 2 * f * r**2
"""N − 1 − 2|A_t|, which is not negative because the attacked agents are a strict minority."""


def _setting(check: Check) -> Proof:
    proof = check.given(*ADMISSIBLE, f <= s, MINORITY >= 0, alpha * (1 - 2 * s) <= 1)
    proof.roots(f * (1 - f), Rational(1, 4), (1 - 2 * f) ** 2 / 4)
    return proof


@claim("At t = 1, V <= √N·aη, W <= aη, γ₂ <= aη, and every error is at most γ.", given=LARGE)
def large_gain_first_step(check: Check) -> str:
    check.uses("error-within-threshold", "bias-bound", "norm-facts", "saturation")
    proof = check.given(a >= 1, a * (1 - 2 * s) <= 1, r >= 1, f <= s, 2 * s <= 1, eta >= W)
    same(proof, next_estimate(sympy.S.Zero), alpha * (HONEST + ATTACKED) * Y)
    first1, first2 = threshold("paper").step(0, eta, a, b)
    proof.at_most(0, first2)
    proof.at_most(first2, a * eta)
    proof.cite("the triangle inequality")
    proof.at_most(a * eta + eta, first1 + first2, first2)
    start = step("paper")._replace(alpha=a, gamma=eta)
    proof.at_most(start.bias_bound(1 - f, 0), a * eta, abs(1 - a * (1 - f)) * (eta - W))
    return (
        "From x(0) = 0, every estimate has norm at most aη, and I − P does not lengthen their "
        "stack. γ₁,1 is 2√N·aη."
    )


@claim("The invariant holds again at t = 2.", given=LARGE)
def large_gain_second_step(check: Check) -> str:
    check.uses("large-gain-first-step", "disagreement-bound", "sharp-bounds", "step-sizes")
    tau, u = sympy.Symbol("tau", positive=True), a * eta
    halving = check.given(a >= 1, tau <= 1)
    halving.cite("2^τ <= 2 for τ <= 1", 2**tau <= 2)
    halving.at_most(1, 2 * decaying(a, tau, 1))

    proof = _setting(check).given(2 * alpha >= 1, r * u >= V, u >= W, gamma2 <= u)
    first1 = threshold("paper").step(0, eta, a, b)[0]
    now = step("paper")._replace(gamma=first1 + gamma2)
    next1, next2 = now.threshold.step(first1, gamma2, alpha, beta)
    disagreement = proof.given()
    disagreement.roots(f, 1)
    disagreement.roots(1 - f, 1)
    disagreement.at_most(
        now.disagreement_bound(),
        next1,
        (1 - beta * lambda2 + alpha) * (r * u - V),
        alpha * r * (u - sqrt(1 - f) * W),
        alpha * r * (1 - sqrt(f)) * now.gamma,
    )
    proof.at_most(1, r * (1 - f), (r - 1) ** 2 / (2 * r), MINORITY / (2 * r))
    shared = (
        abs(1 - alpha * (1 - f)) * (u - W),
        alpha * now.spread * (r * u - V) / r,
        alpha * u * (Rational(1, 2) - now.spread),
        2 * alpha * u * (r * (1 - f) - 1),
    )
    under, over = proof.either(alpha * (1 - f), 1)
    rest = u * (2 * alpha - 1), alpha * u * (1 - 2 * f) / 2
    under.at_most(now.sharp_bias_bound(), next2, *shared, *rest)
    rest = alpha * f * (u - gamma2), (1 - alpha * (1 - 2 * s)) * gamma2
    over.at_most(now.sharp_bias_bound(), next2, *shared, *rest)
    return "γ₁,1 is at least twice V_1, and that slack pays for W_1, since α_1 >= 1/2."


@claim(
    "For t >= 1, if the invariant holds at t and α_t·|N_t|/N >= 1, then W(t+1) <= γ₂(t+1).",
    given=LARGE,
)
def large_gain_later_steps(check: Check) -> str:
    check.uses("error-within-threshold", "sharp-bounds", "step-sizes", "threshold-nonnegative")
    now = step("paper")
    next1, next2 = now.threshold.step(gamma1, gamma2, alpha, beta)
    before = check.given(*ADMISSIBLE, alpha >= 1)
    before.at_most(
        (1 + r) * next2,
        next1,
        (1 - beta * lambda2) * gamma1,
        (1 + r) * alpha * (1 - 2 * s) * gamma2,
    )
    room = 1 - f - now.spread / r
    check.given().at_most(1, (1 + r) * room.subs(f, 0))  # Of two agents, none is attacked.
    many = _setting(check).given(r**2 >= 3)
    many.roots(Rational(25, 9), r**2)
    many.at_most(
        1,
        (1 + r) * room,
        (1 + r) * MINORITY / (2 * r**2),
        (1 + r) * (Rational(1, 2) - now.spread) / r,
        (r - 1) * (r**2 - r - 1) / (2 * r**2),
    )
    shown = (1 + r) * room >= 1, gamma1 >= (1 + r) * gamma2
    _setting(check).given(*INVARIANT, *shown, alpha * (1 - f) >= 1).at_most(
        now.sharp_bias_bound(),
        next2,
        (alpha * (1 - f) - 1) * (gamma2 - W),
        alpha * now.spread * (gamma1 - V) / r,
        alpha * ((1 + r) * room - 1) * gamma1 / (1 + r),
        alpha * (gamma1 - (1 + r) * gamma2) / (1 + r),
        2 * (1 - alpha * (1 - 2 * s)) * gamma2,
        alpha * (1 - 2 * s) * gamma2,
    )
    return (
        "Then α(t−1) >= 1, which forces γ₁ >= (1 + √N)·γ₂; the slack in the factor of γ₁ then "
        "pays for the overshoot. N = 2 and N >= 3 are separate cases."
    )


@claim(
    "Every error is at most γ_t for all t, and the invariant holds at every t other than 1.",
    given=LARGE,
    formal=["large_gain", "eigenvalues"],
)
def large_gain(check: Check) -> str:
    check.uses("large-gain-first-step", "large-gain-second-step", "large-gain-later-steps")
    check.uses("error-within-threshold", "disagreement-step", "bias-step")
    check.cite(INDUCTION)
    return "t = 1 is handled directly, and the induction starts again from t = 2."
