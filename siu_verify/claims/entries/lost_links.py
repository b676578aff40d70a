"""Plain rounds on links that fail at random. Coq covers none of the probability here."""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import cycle, islice, product
from typing import Any

import numpy as np
import sympy

from siu_verify.claims.claim import Check, claim
from siu_verify.claims.entries.accelerated import BOUNDS, CONDITIONS, SETTING, rounds
from siu_verify.claims.methods.trial import spectral_bounds
from siu_verify.claims.symbols import EXACT, lambda2, lambda_max
from siu_verify.graphs.generators import generate_network
from siu_verify.graphs.network import Network
from siu_verify.model.accelerated import LOSSY, Consensus
from siu_verify.model.epoch_setup import EpochSetup

LOSS = (
    "in each round each link fails with a probability of its own, at most p < 1, independently of "
    "the other links and of all that came before, the measurements included"
)
NETWORKS = (("path", 2), ("path", 5), ("star", 5), ("ring", 6), ("complete", 4), ("barbell", 6))


@claim(
    "With q = 1 − p and b = 2/(qℓ + u + 2p), a plain round keeps the average, and multiplies the "
    "expected V² by at most m = 1 − 2bqℓ + b²·(q²ℓ² + 2pqℓ). So R rounds leave more than "
    "ε = √(m^R/risk) of V with a probability of at most the risk. If every rate is exactly p, the "
    "same holds with the longer step b = 2/(q·(ℓ+u) + 2p).",
    given=f"{BOUNDS}; {LOSS}",
    formal=["lossy_rounds"],
)
def lossy_rounds(check: Check) -> str:
    check.cite("the spectral theorem", "Markov's inequality", "induction on the rounds")
    odds, value, risk, own, rate = sympy.symbols("odds value risk own rate", positive=True)
    p, q = odds / (1 + odds), 1 / (1 + odds)

    # One link that fails at the given rate: its variance, and its weight in the mean Laplacian.
    link, one = sympy.Matrix([[1, -1], [-1, 1]]), check.given(rate <= p, rate <= 1)
    for entry in (1 - rate) * link**2 - ((1 - rate) * link) ** 2 - 2 * rate * (1 - rate) * link:
        one.equal(entry, 0)
    one.at_most(rate * (1 - rate), p * (1 - rate), (p - rate) * (1 - rate))
    one.at_most(q, 1 - rate)

    for kind, top in zip(LOSSY, (lambda_max, q * lambda_max), strict=True):
        rule = Consensus(kind, lambda2, lambda_max, rounds, EXACT, p, risk)
        proof, b = check.given(q * lambda2 <= value, value <= top), rule.step
        factor = 1 - 2 * b * value + b**2 * (value**2 + 2 * p * value)
        room = (value - q * lambda2) * (top - value)
        proof.equal(sympy.factor(rule.mean_square - factor - b**2 * room), 0)
        proof.at_most(0, room, room)
        proof.equal(rule.shrink**2 * risk / rule.mean_square**rounds, 1)
        proof.equal(rule.first(np.array([own]), np.array([[value]]))[1][0], (1 - b * value) * own)
        proof.equal(rule.momentum, 0)
    return (
        "Different links are independent, and a link's own Laplacian squares to twice itself. So "
        "the mean Laplacian L̄ lies between qL and L, and E[L_t²] <= L̄² + 2p·L̄. The factor is "
        "convex in L̄'s eigenvalue, and is m at qℓ and at u; at an exact rate, L̄ = qL ends at qu."
    )


def _second_moments(network: Network, rates: Sequence[Fraction]) -> tuple[Any, Any]:
    """E[L_t] and E[L_t²], summed over every pattern of lost links."""
    identity = np.eye(network.agents, dtype=int)
    incidence = np.array([identity[i] - identity[j] for i, j in network.links])
    mean, square = np.zeros((2, *identity.shape), object)
    for pattern in product((False, True), repeat=len(incidence)):
        chance = math.prod(1 - p if up else p for up, p in zip(pattern, rates, strict=True))
        laplacian = incidence[list(pattern)].T @ incidence[list(pattern)]
        mean, square = mean + chance * laplacian, square + chance * (laplacian @ laplacian)
    return mean, square


def _leaves_at_most(share: Fraction, rule: Consensus, mean: Any, square: Any) -> bool:
    centre = np.eye(len(mean), dtype=int) - Fraction(1, len(mean))
    excess = centre * (1 - share * rule.mean_square) - 2 * rule.step * mean + rule.step**2 * square
    # No eigenvalue is positive just when no coefficient of the polynomial is negative.
    return all(c >= 0 for c in sympy.Matrix(excess).charpoly().all_coeffs())


@claim(
    "Summed over every pattern of lost links, the expected V² after one round is at most m·V². "
    "When every rate is p, for some values it is above 0.999999·m·V². The step for an exact rate "
    "breaks that bound on links that never fail.",
    given=f"the networks {NETWORKS}; p = 1/10, 1/2 and 9/10; rates of p, of 0, and of p, 0 and p/2 "
    "in turn; every set of values",
    recorded="certified",
    attacks=["lossy-rounds"],
)
def lossy_by_enumeration(check: Check) -> str:
    broken = False
    for (shape, agents), tenths in product(NETWORKS, (1, 5, 9)):
        network, p = generate_network(shape, agents), Fraction(tenths, 10)
        safe, exact = (Consensus(kind, *spectral_bounds(network), 1, loss=p) for kind in LOSSY)
        worst, none, mixed = (
            _second_moments(network, list(islice(cycle(rates), len(network.links))))
            for rates in ([p], [0 * p], [p, 0 * p, p / 2])
        )
        what = f"m on a {shape} with p = {p}"
        for rule, moments in ((safe, worst), (safe, none), (safe, mixed), (exact, worst)):
            check.instance(_leaves_at_most(Fraction(1), rule, *moments), what)
        for rule in (safe, exact):
            check.instance(not _leaves_at_most(Fraction("0.999999"), rule, *worst), what)
        broken |= not _leaves_at_most(Fraction(1), exact, *none)
    check.instance(broken, "that the step for an exact rate needs that rate")
    return "The matrix of the expected V² is summed in fractions, and compared exactly."


@claim(
    "Let each of the epochs that end by a horizon have an equal share of a risk. Then the bound of "
    "`epoch-step` holds up to that horizon, except with a probability of at most the risk.",
    given=f"{SETTING}; {CONDITIONS}; {LOSS}",
    formal=["lossy_bound"],
)
def lossy_bound(check: Check) -> str:
    check.uses("epoch-step", "lossy-rounds")
    check.cite("the union bound")
    half, risk = Fraction(1, 2), Fraction(1, 1000)
    setup = EpochSetup(7, half, (half, Fraction(3)), "plain", 3, half / 2, loss=half, risk=risk)
    for horizon, ended in ((0, 1), (7, 1), (20, 2), (21, 3), (7 * 10**30, 10**30)):
        share = replace(setup, horizon=horizon).model(EXACT).consensus.risk
        check.given().equal(share * ended, EXACT.number(risk))
    return (
        "The bound can break only if some epoch's rounds leave more than ε of V. Whatever happened "
        "up to that epoch's saturated step, `lossy-rounds` limits the chance of that to its share."
    )
