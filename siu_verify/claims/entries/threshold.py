"""How the threshold depends on time, on s and on the spectrum."""

from dataclasses import replace
from fractions import Fraction
from itertools import islice

import sympy

from siu_verify.certificates.enclosure import ARB, least_gamma
from siu_verify.claims.claim import Check, claim
from siu_verify.claims.formulas import ADMISSIBLE, ordered_spreads, threshold
from siu_verify.claims.methods.proof import Proof
from siu_verify.claims.phrases import GAINS, INDUCTION, NETWORK, POWERS, SETTING
from siu_verify.claims.symbols import (
    SCHEDULE,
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
    n,
    p,
    r,
    s,
)
from siu_verify.model.threshold import THRESHOLDS, Threshold
from siu_verify.settings.gains import Gains


def _entrywise(proof: Proof, low: Threshold, high: Threshold) -> None:
    for small, large in zip(low.matrix(alpha, beta), high.matrix(alpha, beta), strict=True):
        proof.given().at_most(small, large)


@claim(
    "α_t and β_t start at a and b and decrease, while β_t/α_t = (b/a)·(t+1)^(τ1−τ2) increases.",
    given="0 < τ2 < τ1",
    source="Section III",
    equations=[8],
)
def step_sizes(check: Check) -> str:
    later = sympy.Symbol("later", positive=True)
    proof = check.given(later >= 1)
    proof.cite(POWERS, later**p >= 1, later**delta2 >= 1)
    (alpha_t, beta_t), (alpha_u, beta_u) = SCHEDULE.at(n - 1), SCHEDULE.at(later * n - 1)
    proof.each_equal(SCHEDULE.at(0), (a, b))
    proof.equal(beta_t / alpha_t, b / a * n**p)
    proof.at_most(alpha_u / alpha_t, beta_u / beta_t)
    proof.at_most(beta_u, beta_t)
    return "The model's schedule is compared at t and at any later time."


@claim(
    "The threshold starts from (0, η), and its step from t to t + 1 is (10) with α_t and β_t.",
    given="either threshold, any gains",
    source="Section III",
    equations=[10],
    formal=["model_agrees"],
)
def threshold_walk(check: Check) -> str:
    check.cite("the walk's loop does at every later time what it does at the first three")
    proof = check.given()
    for kind in THRESHOLDS:
        model, expected = threshold(kind), (sympy.S.Zero, eta)
        for t, found in enumerate(islice(model.walk(SCHEDULE, eta), 4)):
            for part, wanted in zip(found, expected, strict=True):
                proof.equal(part - wanted, 0)
            expected = model.step(*expected, a / (t + 1) ** SCHEDULE.tau1, b / (t + 1) ** delta2)
    return "The model's walk is compared with repeated steps, in symbols."


@claim(
    "The matrix M(t) of the threshold's recursion has no negative entry, and preserves order.",
    given=GAINS,
    formal=["threshold_matrix"],
)
def threshold_nonnegative(check: Check) -> str:
    check.uses("step-sizes")
    proof = check.given(*ADMISSIBLE, alpha * (1 - 2 * s) <= 1)
    for kind in THRESHOLDS:
        m11, m12, m21, m22 = matrix = threshold(kind).matrix(alpha, beta)
        for entry in matrix:
            proof.given().at_most(0, entry)
        next1, next2 = threshold(kind).step(gamma1, gamma2, alpha, beta)
        proof.equal(next1, m11 * gamma1 + m12 * gamma2)
        proof.equal(next2, m21 * gamma1 + m22 * gamma2)
    return "Each entry of the model's matrix is checked, and its step is the product with it."


@claim(
    "Raising s never lowers the error bound γ_t, at any t.",
    given=GAINS,
    source="end of Section V",
    formal=["threshold_monotone"],
)
def threshold_grows_with_s(check: Check) -> str:
    check.uses("threshold-nonnegative")
    check.cite(INDUCTION)
    proof = check.given(*ADMISSIBLE, f <= s)
    ordered_spreads(proof, f, s)
    for kind in THRESHOLDS:
        _entrywise(proof, replace(threshold(kind), s=f), threshold(kind))
    return "No entry of M(t) falls as s rises. This concerns the bound, not the actual error."


@claim(
    "A lower bound on λ2 and an upper bound on λN may replace their values, in either threshold: "
    "every error is still at most γ_t, which still falls faster than any power of t, and is no "
    "smaller than with the true values.",
    given=f"{SETTING}, a <= 1/(1−s), a positive lower bound, b <= 1/(the upper bound)",
    formal=["invariant", "large_gain", "theorem_1_faster", "threshold_decay", "threshold_monotone"],
)
def spectral_bounds(check: Check) -> str:
    check.uses("invariant", "sharp-invariant", "threshold-nonnegative", "threshold-decay")
    low, high = sympy.symbols("low high", positive=True)
    proof = check.given(2 * s <= 1, low <= lambda2, lambda_max <= high, beta * high <= 1)
    proof.at_most(beta * lambda_max, 1)
    proof.given(lambda2 <= lambda_max).at_most(low, high)
    for kind in THRESHOLDS:
        _entrywise(proof, threshold(kind), replace(threshold(kind), lambda2=low, lambda_max=high))
    return (
        "The induction steps hold for any γ₁ >= V and γ₂ >= W, and the bounds lower no entry of "
        "M(t). The claims on contraction and decay hold for any 0 < λ2 <= λN, so for the bounds."
    )


@claim(
    "With the paper's threshold, an upper bound B on N is all that agents need to know of the "
    "network: with B for N and for λN, and 4/B² for λ2, every error is still at most γ_t, which "
    "still falls faster than any power of t.",
    given=f"{SETTING}, a <= 1/(1−s), b <= 1/B",
)
def size_bound(check: Check) -> str:
    check.uses("spectral-bounds", "threshold-decay")
    root = sympy.Symbol("root", positive=True)
    proof = check.given(r <= root)
    proof.cite("λN <= N, and McKay's λ2 >= 4/(N·diameter)", lambda2 * r**4 >= 4, lambda_max <= r**2)
    proof.at_most(r**2, root**2, (root - r) * (root + r))
    proof.at_most(lambda_max, root**2)
    proof.at_most(4 / root**4, lambda2, lambda2 * (root**2 - r**2) * (root**2 + r**2) / root**4)
    _entrywise(proof, threshold("paper"), replace(threshold("paper"), agents=root**2))
    return "No entry of M(t) falls as N rises. Such loose bounds make γ_t far larger."


@claim("The sharp threshold never exceeds the paper's.", given=GAINS)
def sharp_is_smaller(check: Check) -> str:
    check.uses("threshold-nonnegative")
    check.cite(INDUCTION)
    proof = check.given(*ADMISSIBLE)
    proof.roots(s, 1)
    proof.roots(s * (1 - s), sympy.Rational(1, 4), (1 - 2 * s) ** 2 / 4)
    _entrywise(proof, threshold("sharp"), threshold("paper"))
    return "The two matrices are compared entry by entry."


@claim(
    "For s >= 1/2 the bound γ₂,t never falls below η, so the proof reaches no further.",
    given=f"{NETWORK}, the paper's threshold",
    source="footnote to Step 5",
)
def no_decay_from_half(check: Check) -> str:
    check.cite(INDUCTION)
    proof = check.given(2 * s >= 1, beta * lambda2 <= 1, gamma2 >= eta, r >= 1)
    next1, next2 = threshold("paper").step(gamma1, gamma2, alpha, beta)
    proof.at_most(0, next1)
    proof.at_most(eta, next2)
    return "γ₁ stays non-negative, and γ₂ cannot fall."


@claim(
    "On every network, γ_t >= η·∏(1 − (1−2s)·α_j), with j from 0 to t − 1.",
    given=GAINS,
    formal=["threshold_floor"],
)
def threshold_floor(check: Check) -> str:
    check.uses("threshold-nonnegative")
    check.cite(INDUCTION)
    proof = check.given(*ADMISSIBLE, alpha * (1 - 2 * s) <= 1)
    for kind in THRESHOLDS:
        _, next2 = threshold(kind).step(gamma1, gamma2, alpha, beta)
        proof.given().at_most((1 - (1 - 2 * s) * alpha) * gamma2, next2)
    return "γ₁ is never negative, so each step keeps at least that part of γ₂."


@claim(
    "With the paper's η, a and τ1, γ at t = 500,000 is above 0.0517 for s = 0.201, and above 8.16 "
    "for s = 0.401, whatever the network. This concerns the bound, not the actual error.",
    given="η = 100, a = 1.54e-4, τ1 = 0.15; either threshold, any b <= 1/λN and 0 < τ2 < τ1",
    source="ours, on Section VI",
    recorded="certified",
)
def threshold_floor_in_the_paper(check: Check) -> str:
    check.uses("threshold-floor")
    check.cite("the series of ln(1 − x)", "the sum of a falling function against its integral")
    gains = Gains(a="1.54e-4", b="3.78e-2", tau1="0.15", tau2="0.001")
    for index, least in (("0.201", "0.0517"), ("0.401", "8.16")):
        floor = least_gamma(gains, Fraction(index), Fraction(100), 500_000)
        check.instance(bool(floor > ARB.number(Fraction(least))), f"the floor for s = {index}")
    return "The product is bounded from below in ball arithmetic."
