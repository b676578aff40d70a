"""Typographical slips: formulas that are false as printed, where what was meant is plain."""

from fractions import Fraction
from functools import partial

import numpy as np
import sympy
from sympy import sqrt

from siu_verify.claims.claim import Check, claim
from siu_verify.claims.entries.faulty_steps import HALF, ONES, OVERSHOOT, QUARTER
from siu_verify.claims.faults import Fault
from siu_verify.claims.methods.exact import exceeds
from siu_verify.claims.methods.trial import Game
from siu_verify.claims.phrases import NETWORK, RATES, SETTING
from siu_verify.claims.recursions import scalar_step
from siu_verify.claims.symbols import EXACT, n
from siu_verify.graphs.generators import generate_network
from siu_verify.model.schedule import decaying
from siu_verify.model.update import norm, saturation_gains
from siu_verify.settings.gains import Gains

GENTLE = OVERSHOOT._replace(gains=Gains("1/2", "1/3", "1/2", "1/4"))
TWO_AGENTS = "Two linked agents, no attack, θ = η = 1, a = 1/2"
STRONG = ONES._replace(c4=10)
STRONGLY_COUPLED = "δ1 = 1/2, δ2 = 1/4, c4 = 10, the other constants 1"

misprint = partial(claim, cost="misprint")


def _slip(repair: str, conclusion: str = "theorem-1") -> Fault:
    return Fault("typographical", repair, conclusion)


@misprint(
    "K_N is the list of the honest agents' gains, and (19) subtracts it from the matrix K.",
    given="N >= 2",
    source="proof of Theorem 1",
    equations=[18],
    fault=_slip("stacked-update"),
)
def honest_gains_as_printed(check: Check) -> str:
    game = Game(GENTLE, EXACT)
    x = game.first().x
    gains = list(saturation_gains(x, x + game.theta, 1, EXACT))
    listed, matrix = sympy.Matrix([gains]).shape, sympy.diag(*gains).shape
    return check.counterexample(
        listed != matrix, f"For two agents the shapes are {listed} and {matrix}: `diag` is missing."
    )


@misprint(
    "Stacked, the update is x ← (I − βL⊗I − αK_N⊗I)x + α(K_A⊗I)y.",
    given=NETWORK,
    source="Step 1",
    equations=[20],
    fault=_slip("stacked-update"),
)
def stacked_update_as_printed(check: Check) -> str:
    game, (alpha, beta) = Game(GENTLE, EXACT), GENTLE.gains.schedule(EXACT).at(0)
    x, honest, ((after, _),) = game.first().x, np.eye(2, dtype=int), game.replay()
    attacked, y = np.eye(2, dtype=int) - honest, np.array([game.theta] * 2)
    printed = x - (game.laplacian * beta + honest * alpha) @ x + attacked @ y * alpha
    return check.counterexample(
        exceeds(after.x[0, 0], printed[0, 0]),
        f"{TWO_AGENTS}: (6) moves each estimate to {after.x[0, 0]}, and (20) leaves it at "
        f"{printed[0, 0]}. (22) follows from the correct form.",
    )


@misprint(
    "An honest agent has y − x = ŷ + ē.",
    given=NETWORK,
    source="before (23)",
    fault=_slip("deviation-dynamics"),
)
def innovation_sign_as_printed(check: Check) -> str:
    game = Game(GENTLE, EXACT)
    x, (theta,) = game.first().x[:, 0], game.theta
    average = x.sum() / len(x)
    left, right = theta - x[0], (x[0] - average) + (average - theta)
    return check.counterexample(
        exceeds(left, right),
        f"{TWO_AGENTS}: at t = 0 the sides are {left} and {right}. (23) has the right sign.",
    )


@misprint(
    "‖(K_N ⊗ I)(1 ⊗ ē)‖ is the square root of the sum of K_n²·‖ē‖.",
    given="any gains, any ē",
    source="Step 2",
    equations=[28],
    fault=_slip("norm-facts"),
)
def bias_norm_as_printed(check: Check) -> str:
    stacked = np.array([[sympy.S(4)]] * 4)
    left, right = norm(stacked, EXACT), sqrt(sum(norm(bias, EXACT) for bias in stacked))
    return check.counterexample(
        exceeds(left, right),
        f"For four honest agents with K_n = 1 and ē = 4 the sides are {left} and {right}: ‖ē‖ "
        "lacks its square.",
    )


@misprint(
    "V(t+1) <= γ₁,t and W(t+1) <= γ₂,t.",
    given=f"{SETTING}, 0 < a <= 1/(1−s)",
    source="after (35)",
    fault=_slip("invariant"),
)
def time_index_as_printed(check: Check) -> str:
    trial = GENTLE._replace(network=generate_network("path", 3), s=Fraction(2, 5))
    game = Game(trial._replace(moves=({0: [-1]},)), EXACT)
    ((_, readings),), gamma1 = game.replay(), game.first().gamma1
    disagreement, _ = readings["V <= γ₁"]
    return check.counterexample(
        exceeds(disagreement, gamma1),
        "On a path of three with θ = η = 1, s = 2/5 and a = 1/2, let one sensor report −1. Then "
        f"V_1² = {disagreement**2}, but γ₁,0 = {gamma1}. The index t + 1 is meant.",
    )


@misprint(
    "(55) holds with c9 = c6 + c7.",
    given=RATES,
    source="proof of Lemma 5",
    equations=[55],
    fault=_slip("lemma-5-majorant", "lemma-5"),
)
def c9_as_printed(check: Check) -> str:
    v, w = STRONG.coupled_step(1, 1, *STRONG.rates(0))
    majorant = STRONG.majorant(STRONG.c6 + STRONG.c7, STRONG.c7)
    found = STRONG.coupled_step(v, w, *STRONG.rates(1))[1]
    bound = majorant.perturbed_step(max(1, w), *STRONG.rates(1))
    return check.counterexample(
        exceeds(found, bound),
        f"With {STRONGLY_COUPLED}, v_0 = w_0 = 1 and T0 = 0, w_2 exceeds the bound by "
        f"{sympy.expand(found - bound)}. The constant c8 of (53) was lost.",
    )


@misprint(
    "J1(t) is (60) with c12 = (c6 + c10/m)·c1.",
    given=RATES,
    source="proof of Lemma 5",
    equations=[60],
    fault=_slip("lemma-5-slack", "lemma-5"),
)
def c12_as_printed(check: Check) -> str:
    m, c10 = 1, 1
    slack = ONES.majorant(ONES.c9, c10).slack(m, 0)
    printed = (ONES.c5 * ONES.c2 - (ONES.c6 + sympy.Rational(c10, m)) * ONES.c1) * m
    return check.counterexample(
        exceeds(printed, slack),
        f"With c1 to c7, c10 and m all 1, (59) gives {slack} at t = 0 and (60) gives {printed}: "
        "c6 stands where c9 belongs.",
    )


@claim(
    "|w_t| < R·(t+1)^δ0 gives (67).",
    given=f"{RATES}, 0 <= δ0 < δ1 − δ2",
    source="proof of Lemma 1",
    equations=[67],
    fault=_slip("lemma-1", "lemma-1"),
    cost="caveat",
)
def exponent_sign_as_printed(check: Check) -> str:
    delta0, bound, (r1, r2) = QUARTER / 2, 2, ONES.rates(n - 1)
    forcing = decaying(bound, HALF + delta0, n - 1)
    excess = (ONES.coupled_step(0, 1, r1, r2)[0] - scalar_step(0, forcing, r1)) / r1
    check.given().equal(excess, 1 - bound / n**delta0)
    return check.counterexample(
        exceeds(excess.subs(n, bound**8 + 1), 0),
        "With δ1 = 1/2, δ2 = 1/4, δ0 = 1/8, R = 2 and the constants 1, the values v_t = 0 and "
        "w_t = 1 meet the premise and break (67) at any t >= 256. The printed bound is true but "
        "too weak: the exponent should be −δ0.",
    )
