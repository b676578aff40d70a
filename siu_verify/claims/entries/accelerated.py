"""The accelerated estimator, which is not the paper's: its rounds, its invariant and its rate."""

from types import SimpleNamespace
from typing import cast

import numpy as np
import sympy

from siu_verify.claims.claim import Check, claim
from siu_verify.claims.formulas import INVARIANT, sharp_gaps, step
from siu_verify.claims.symbols import EXACT, W, a, f, gamma1, gamma2, lambda2, lambda_max, r, s
from siu_verify.model.accelerated import Accelerated, Consensus

BOUNDS = "an undirected network of N >= 2 agents, 0 < ℓ <= λ2, λN <= u"
TUNED = "N >= 2, R >= 1, 0 < ℓ <= u, 0 < s < 1/2, 0 < a <= 1/(1−s), η > 0, ν >= 0, δ >= 0"
SETTING = f"{BOUNDS}, R >= 1, 0 < s < 1/2, 0 < a <= 1/(1−s), ‖θ(0)‖ <= η, η > 0, |A_t|/N < s"
CONDITIONS = "honest measurements within ν of θ, which moves by at most δ in an iteration"
EPOCHS = "induction on the epochs"

shrink, rounds = sympy.symbols("shrink rounds", positive=True)
nu, delta = sympy.symbols("nu delta", nonnegative=True)


def estimator() -> Accelerated:
    """The model in symbols, with any rounds that shrink V by ε."""
    rule = SimpleNamespace(
        low=lambda2, high=lambda_max, rounds=rounds, shrink=shrink, arithmetic=EXACT
    )
    return Accelerated(r**2, s, a, cast(Consensus, rule), nu, delta)


@claim(
    "R rounds of consensus keep the agents' average, and leave at most ε of V. With "
    "ξ = (u+ℓ)/(u−ℓ), ε is ξ^−R for plain rounds and 1/T_R(ξ) for Chebyshev's.",
    given=f"{BOUNDS}, R >= 1",
    source="classical",
    formal=["rounds_shrink"],
)
def consensus_rounds(check: Check) -> str:
    check.cite("the spectral theorem", "|T_R| <= 1 on [−1, 1]", "induction on the rounds")
    root, more, value = sympy.symbols("root more value", positive=True)
    low, high = root**2, (root + more) ** 2
    plain, chebyshev = (Consensus(k, low, high, rounds, EXACT) for k in ("plain", "chebyshev"))
    c, factor, mode = 1 / plain.slowest, 1 - plain.step * value, np.array([[value]])
    proof = check.given(low <= value, value <= high)
    proof.at_most(factor, plain.slowest)
    proof.at_most(-plain.slowest, factor)

    # On one eigenvector: T_{j−1} and T_j at c times the factor, over the same at c.
    top0, top1, bottom0, bottom1 = sympy.symbols("top0 top1 bottom0 bottom1", positive=True)
    top2, bottom2 = 2 * c * factor * top1 - top0, 2 * c * bottom1 - bottom0
    before, now = np.array([top0 / bottom0]), np.array([top1 / bottom1])
    (kept,), (first,), weight = chebyshev.first(before, mode)
    proof.each_equal((kept, first, weight), (before[0], factor * before[0], 2))
    (kept,), (after,), weight = chebyshev.later((before, now, 2 * c * bottom0 / bottom1), mode)
    proof.equal(kept, now[0])
    proof.equal(sympy.factor(after - top2 / bottom2), 0)
    proof.equal(sympy.factor(weight - 2 * c * bottom1 / bottom2), 0)
    proof.equal(plain.later((before, now, W), mode)[1][0], factor * now[0])

    ratio, power = more / (2 * root + more), sympy.Symbol("power", positive=True)
    proof.cite("T_R((q + 1/q)/2) = (q^R + q^−R)/2")
    proof.equal((ratio + 1 / ratio) / 2, c)
    for rule, base, expected in (
        (chebyshev, ratio, 2 / (power + 1 / power)),
        (plain, 1 / c, power),
    ):
        found = rule.shrink.replace(
            lambda part: part.is_Pow and part.exp.has(rounds),
            lambda part, base=base: (
                sympy.factor(part.base / base) ** part.exp * power ** (part.exp / rounds)
            ),
        )
        proof.equal(found, expected)
    return (
        "On each eigenvector, the model's rounds follow Chebyshev's recurrence, or multiply by "
        "1 − b·λ. At λ = 0 both leave the value as it is."
    )


@claim(
    "A step with β = 0 that saturates at γ + ν meets the bounds of `sharp-bounds`, with a·ν·√N "
    "added for V and a·ν for W.",
    given="every error is at most γ, and every honest measurement is within ν of θ",
)
def noisy_step(check: Check) -> str:
    check.uses("sharp-bounds", "saturation")
    check.cite("the triangle inequality")
    gamma, honest, lie, far = sympy.symbols("gamma honest lie far", positive=True)
    proof, model, zero = check.given(), estimator(), np.zeros((1, 1), object)
    ((moved,),) = model.innovate(zero, zero + gamma + nu + far, zero, gamma)
    proof.equal(sympy.refine(moved, sympy.Q.positive(far)), a * (gamma + nu))
    check.given(honest <= gamma, far <= nu).at_most(honest + far, gamma + nu)
    proof, share = check.given(lie <= gamma + nu), gamma / (gamma + nu)
    proof.at_most(share * lie, gamma)
    proof.at_most((1 - share) * lie, nu)
    return (
        "No honest agent is saturated. A lie splits into one that the threshold γ would let "
        "through, and a rest. So the step is one without noise, plus at most a·ν for each agent."
    )


@claim(
    "If every epoch's rounds keep the average and leave at most ε of V, whatever else they do, "
    "then V <= γ₁ and W <= γ₂ at the start of each epoch. At j iterations into it, every error is "
    "at most γ₁ + γ₂ + j·δ.",
    given=f"{TUNED}; an undirected network, ‖θ(0)‖ <= η, |A_t|/N < s, {CONDITIONS}",
    formal=["any_rounds"],
)
def epoch_step(check: Check) -> str:
    check.uses("noisy-step", "error-within-threshold")
    check.cite(EPOCHS, "the triangle inequality")
    proof = check.given(2 * s <= 1, r >= 1, *INVARIANT, f <= s, a * (1 - s) <= 1)
    model, now = estimator(), step("sharp")._replace(alpha=a, beta=0 * a)
    (next1, next2), (first, second) = model.step(gamma1, gamma2), sharp_gaps(proof, now)
    # The bounds of `noisy-step` on V and W after the saturated step.
    disagreement = now.sharp_disagreement_bound() + a * nu * r
    bias = now.sharp_bias_bound() + a * nu
    proof.given().at_most(disagreement, sympy.expand(next1 / shrink), *first)
    proof.at_most(bias + rounds * delta, next2, *second)
    proof.equal(model.bound(gamma1, rounds), gamma1 + rounds * delta)
    proof.each_equal(next(model.walk(a)), (0, a))
    return "The rounds multiply the step's bound on V by ε, and θ moves by at most R·δ meanwhile."


@claim(
    "With enough plain or Chebyshev rounds, m12·m21 < (1 − m11)·(1 − m22). Then M shrinks some "
    "(ρ, 1) by a factor 1 − c < 1, and after k epochs γ <= floor + (1 + ρ)·η·(1 − c)^k. The floor "
    "is the sum of the pair that an epoch leaves as it is, and is 0 without noise and drift.",
    given=TUNED,
    formal=["accelerated_rate"],
)
def accelerated_rate(check: Check) -> str:
    check.uses("consensus-rounds")
    check.cite(EPOCHS, "ε tends to 0 as R grows")
    model, proof = estimator(), check.given(2 * s <= 1, r >= 1, a * (1 - s) <= 1)
    for entry in (*model.matrix, *model.forcing):
        proof.given().at_most(0, entry)
    m11, m12, m21, m22 = model.matrix
    proof.equal(((1 - m11) * (1 - m22) - m12 * m21).subs(shrink, 0), a * (1 - 2 * s))

    # Any such matrix and forcing will do for the rest, which keeps the expressions small.
    m11, m12, m21, h1, h2, rho, size = sympy.symbols("m11 m12 m21 h1 h2 rho size", positive=True)

    class Generic(Accelerated):
        matrix, forcing = (m11, m12, m21, m22), (h1, h2)

    model = Generic(model.agents, s, a, model.consensus)
    first, second = model.floor
    after = model.step(first + size * rho, second + size)
    proof.equal(after[0], first + size * (m11 * rho + m12))
    proof.equal(after[1], second + size * (m21 * rho + m22))
    proof.equal((first + second).subs({h1: 0, h2: 0}), 0)
    trace, determinant = 2 - m11 - m22, (1 - m11) * (1 - m22) - m12 * m21
    (root,) = (x for x in model.contraction.atoms(sympy.Pow) if x.exp == sympy.S.Half)
    proof.equal(root**2, trace**2 - 4 * determinant)
    proof.equal(model.contraction.subs(root, size), 2 * determinant / (trace + size))
    return (
        "M has no negative entry, and its first row vanishes with ε. What γ has above its floor "
        "is multiplied by M in each epoch."
    )


@claim(
    "With the accelerated estimator, V <= γ₁, W <= γ₂ and every error is at most γ₁ + γ₂ at every "
    "iteration. With enough rounds, γ falls geometrically from epoch to epoch.",
    given=f"{SETTING}; plain or Chebyshev rounds; a fixed θ, which honest sensors report exactly",
    formal=["accelerated_invariant", "accelerated_rate"],
)
def accelerated_invariant(check: Check) -> str:
    check.uses("epoch-step", "consensus-rounds", "accelerated-rate")
    return "The rounds do what `epoch-step` asks, and here ν = δ = 0."


@claim(
    "Under noise and drift, at j iterations into an epoch every error of the accelerated estimator "
    "is at most γ₁ + γ₂ + j·δ. With enough rounds, γ₁ + γ₂ is at most its floor plus a term that "
    "falls geometrically.",
    given=f"{SETTING}; plain or Chebyshev rounds; {CONDITIONS}",
    formal=["accelerated_invariant", "accelerated_rate"],
)
def accelerated_tracking(check: Check) -> str:
    check.uses("epoch-step", "consensus-rounds", "accelerated-rate")
    return "The rounds do what `epoch-step` asks."
