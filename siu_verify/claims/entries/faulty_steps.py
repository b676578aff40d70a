"""The gap in the proof of Theorem 1, and lapses in the hypotheses of the lemmas."""

from fractions import Fraction

import sympy
from sympy import Rational

from siu_verify.claims.claim import Check, claim
from siu_verify.claims.faults import Fault
from siu_verify.claims.formulas import threshold
from siu_verify.claims.methods.exact import exceeds
from siu_verify.claims.methods.operators import ATTACKED, HONEST, THETA, next_estimate, same
from siu_verify.claims.methods.trial import Game, Trial
from siu_verify.claims.phrases import INDUCTION, RATES, SETTING
from siu_verify.claims.recursions import System
from siu_verify.claims.symbols import EXACT, SYSTEM, a, alpha, b, eta, n, s
from siu_verify.graphs.generators import generate_network
from siu_verify.model.schedule import Schedule
from siu_verify.model.threshold import THRESHOLDS
from siu_verify.settings.gains import Gains

HALF, QUARTER = Rational(1, 2), Rational(1, 4)
ONES = System(*map(sympy.S, System(1, 1, HALF, QUARTER)))
"""c1 = ... = c7 = 1, δ1 = 1/2 and δ2 = 1/4."""

OVERSHOOT = Trial(
    generate_network("path", 2),
    "paper",
    Fraction(1, 4),
    Gains(2, "1/2", "1/2", "1/4"),
    theta=(Fraction(1),),
    moves=({},),
)
TWO_AGENTS = "Two linked agents, no attack, θ = η = 1, s = 1/4, a = 2, b = 1/2"


@claim(
    "W(t+1) is at most the right side of (30), whose factor of W is 1 − α·trace(K_N)/N.",
    given=f"{SETTING}, 0 < a <= 1/(1−2s)",
    source="Step 2",
    equations=[30],
    fault=Fault("gap", "bias-bound"),
    cost="gap",
)
def bias_bound_as_printed(check: Check) -> str:
    ((_, readings),) = Game(OVERSHOOT, EXACT).replay()
    bias, bound = readings["(30) as printed"]
    check.measurements.update(W=str(bias), bound=str(bound))
    return check.counterexample(
        exceeds(bias, bound),
        f"{TWO_AGENTS}: W_1 = {bias}, but the right side is {bound}. The factor can be negative "
        "once α > 1, and (32) inherits it.",
    )


@claim(
    "W_t <= γ₂,t for all t, as (32) and (35) conclude.",
    given=f"{SETTING}, 0 < a <= 1/(1−2s)",
    source="Step 4",
    equations=[32, 35],
    fault=Fault("gap", "invariant"),
    cost="gap",
    same_as="bias-bound-as-printed",
    formal=["printed_invariant_fails"],
)
def invariant_as_printed(check: Check) -> str:
    ((state, readings),) = Game(OVERSHOOT, EXACT).replay()
    bias, gamma2 = readings["W <= γ₂"]
    check.measurements.update(x=str(state.x[0, 0]), W=str(bias), gamma2=str(gamma2))
    return check.counterexample(
        exceeds(bias, gamma2),
        f"{TWO_AGENTS}: both estimates jump to {state.x[0, 0]}, so W_1 = {bias}, but "
        f"γ₂,1 = {gamma2}. For such gains `large-gain` still bounds every error by γ_t.",
    )


@claim(
    "The limit a <= 1/(1−s) of the repaired invariant is exact: above it W_1 > γ₂,1 on every "
    "network, with no attack at all.",
    given="‖θ‖ = η, either threshold",
)
def gain_limit_is_exact(check: Check) -> str:
    check.uses("error-within-threshold")
    proof = check.given()
    same(proof, next_estimate(sympy.S.Zero).subs({ATTACKED: 0, alpha: a}), a * HONEST * THETA)
    for kind in THRESHOLDS:
        gamma2 = threshold(kind).step(0, eta, a, b)[1]
        proof.equal((a - 1) * eta - gamma2, 2 * eta * (a * (1 - s) - 1))
    return "Every estimate jumps to aθ, and (a−1)·η − γ₂,1 = 2η·(a(1−s) − 1)."


@claim(
    "In (12), v_t tends to 0 whenever δ1 > δ2.",
    given="positive constants, non-zero initial values; (13) sets no upper limit on δ1",
    source="Lemma 1",
    equations=[14],
    fault=Fault("gap", "lemma-1"),
    cost="hypothesis",
)
def lemma_1_as_printed(check: Check) -> str:
    check.cite(INDUCTION)
    system, (v, w) = System(QUARTER, 1, 2, HALF), sympy.symbols("v w", nonnegative=True)
    floor = (1 + 1 / n) / 2
    proof = check.given(n >= 1, v >= floor)
    proof.equal(floor.subs(n, 1), 1)
    proof.roots(1, n)
    r1, r2 = system.rates(n - 1)
    next_v, next_w = system.coupled_step(v, w, r1, r2)
    proof.at_most(0, next_w, (1 - r2) * w)
    spare = (n - 1) * (3 * n + 1) / (8 * n**3 * (n + 1))
    proof.at_most(floor.subs(n, n + 1), next_v, (1 - r1) * (v - floor), spare)
    limit = sympy.limit(floor, n, sympy.oo)
    check.measurements.update(floor=str(limit))
    return check.counterexample(
        exceeds(limit, 0),
        f"With δ1 = 2, δ2 = 1/2, c1 = 1/4, the other constants 1 and v_0 = w_0 = 1, v_t > {limit} "
        "for all t. The limit δ1 < 1 appears only later, with (39); Theorem 1 stays in it.",
    )


@claim(
    "The threshold (10) meets the hypotheses of Lemma 1, which include non-zero initial values.",
    given="the paper's threshold",
    source="Step 5",
    equations=[36],
    fault=Fault("gap", "threshold-matches-lemma"),
    cost="hypothesis",
)
def lemma_1_start_as_printed(check: Check) -> str:
    gamma1, _ = next(threshold("paper").walk(Schedule(a, b, HALF, QUARTER), eta))
    return check.counterexample(
        bool(gamma1 == 0), f"γ₁,0 = {gamma1}. The lemma holds without that hypothesis."
    )


@claim(
    "m at T1 is positive, so that (60) may divide by it.",
    given="positive constants, 0 < δ2 < δ1 < 1, non-zero initial values",
    source="proof of Lemma 5",
    equations=[60],
    fault=Fault("gap", "lemma-5-slack", "lemma-5"),
    cost="hypothesis",
)
def lemma_5_peak_as_printed(check: Check) -> str:
    system = ONES._replace(c3=2, c5=3)
    state = system.coupled_step(1, 1, *system.rates(0))
    unsettled = exceeds(system.c3 * system.rates(1)[0], 1)
    return check.counterexample(
        unsettled and state == (0, 0),
        f"With δ1 = 1/2, δ2 = 1/4, c3 = 2, c5 = 3, the other constants 1 and v_0 = w_0 = 1, "
        f"(v_1, w_1) = {state}. (50) fails at t = 1, so T0 >= 1 and m is 0 throughout.",
    )


@claim(
    "The recursion (67) meets the hypotheses of Lemma 3, whose exponents lie below 1.",
    given=f"{RATES}, 0 <= δ0 < δ1 − δ2",
    source="proof of Lemma 1",
    equations=[67, 68],
    fault=Fault("gap", "lemma-3-bound", "lemma-1"),
    cost="hypothesis",
)
def lemma_3_range_as_printed(check: Check) -> str:
    system, delta0 = SYSTEM._replace(delta1=Rational(9, 10), delta2=Rational(1, 10)), HALF
    exponent = system.delta1 + delta0
    check.measurements.update(exponent=str(exponent))
    return check.counterexample(
        exceeds(system.delta1 - system.delta2, delta0) and exceeds(exponent, 1),
        f"δ1 = {system.delta1}, δ2 = {system.delta2} and δ0 = {delta0} give the forcing term the "
        f"exponent {exponent}, outside (39).",
    )
