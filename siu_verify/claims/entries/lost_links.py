"""Plain rounds on links that fail at random. Coq covers none of the probability here."""

from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
import sympy

from siu_verify.claims.claim import Check, claim
from siu_verify.claims.entries.accelerated import BOUNDS, CONDITIONS, SETTING, rounds
from siu_verify.claims.methods.trial import spectral_bounds
from siu_verify.claims.symbols import EXACT, lambda2, lambda_max
from siu_verify.graphs.generators import generate_network
from siu_verify.model.accelerated import Consensus
from siu_verify.model.epoch_setup import EpochSetup

LOSS = (
    "in each round each link fails with probability exactly p < 1, independently of the other "
    "links and of all that came before, the measurements included"
)
NETWORKS = (("path", 2), ("path", 5), ("star", 5), ("ring", 6), ("complete", 4), ("barbell", 6))


@claim(
    "With q = 1 − p and b = 2/(q·(ℓ+u) + 2p), a plain round keeps the average, and multiplies the "
    "expected V² by at most m = 1 − 2bqℓ + b²·(q²ℓ² + 2pqℓ). So R rounds leave more than "
    "ε = √(m^R/risk) of V with a probability of at most the risk.",
    given=f"{BOUNDS}; {LOSS}",
    source="ours",
)
def lossy_rounds(check: Check) -> str:
    check.cite("the spectral theorem", "Markov's inequality", "induction on the rounds")
    odds, value, risk, own = sympy.symbols("odds value risk own", positive=True)
    p, q = odds / (1 + odds), 1 / (1 + odds)
    rule = Consensus("lossy", lambda2, lambda_max, rounds, EXACT, p, risk)
    proof, b = check.given(lambda2 <= value, value <= lambda_max), rule.step

    link = sympy.Matrix([[1, -1], [-1, 1]])
    for found, expected in zip(q * link**2, q**2 * link**2 + 2 * p * q * link, strict=True):
        proof.equal(found, expected)
    factor = 1 - 2 * b * q * value + b**2 * (q**2 * value**2 + 2 * p * q * value)
    room = (b * q) ** 2 * (value - lambda2) * (lambda_max - value)
    proof.equal(sympy.factor(rule.mean_square - factor - room), 0)
    proof.at_most(
        0, (value - lambda2) * (lambda_max - value), (value - lambda2) * (lambda_max - value)
    )
    proof.equal(rule.shrink**2 * risk / rule.mean_square**rounds, 1)
    proof.equal(rule.first(np.array([own]), np.array([[value]]))[1][0], (1 - b * value) * own)
    proof.equal(rule.momentum, 0)
    return (
        "Different links are independent, and a link's own Laplacian squares to twice itself. So "
        "E[L_t] = qL and E[L_t²] = q²L² + 2pqL. The factor is convex in λ, and is m at ℓ and at u."
    )


@claim(
    "Summed over every pattern of lost links, the expected V² after one round is at most m·V², "
    "and for some values it is above 0.999999·m·V².",
    given=f"the networks {NETWORKS}; p = 1/10, 1/2 and 9/10; every set of values",
    source="ours",
    recorded="certified",
    attacks=["lossy-rounds"],
)
def lossy_by_enumeration(check: Check) -> str:
    for (shape, agents), tenths in product(NETWORKS, (1, 5, 9)):
        network, p = generate_network(shape, agents), Fraction(tenths, 10)
        rule = Consensus("lossy", *spectral_bounds(network), 1, loss=p)
        identity = np.eye(agents, dtype=int)
        incidence = np.array([identity[i] - identity[j] for i, j in network.links])
        mean, square = np.zeros((2, agents, agents), object)
        for pattern in product((False, True), repeat=len(incidence)):
            kept = incidence[list(pattern)]
            chance = (1 - p) ** len(kept) * p ** (len(incidence) - len(kept))
            laplacian = kept.T @ kept
            mean, square = mean + chance * laplacian, square + chance * (laplacian @ laplacian)
        centre = identity - Fraction(1, agents)
        left = centre - 2 * rule.step * mean + rule.step**2 * square
        for share, holds in ((1, True), (Fraction("0.999999"), False)):
            # No eigenvalue is positive just when no coefficient of the polynomial is negative.
            signs = sympy.Matrix(left - share * rule.mean_square * centre).charpoly().all_coeffs()
            check.instance(all(c >= 0 for c in signs) == holds, f"m on a {shape} with p = {p}")
    return "The matrix of the expected V² is summed in fractions, and compared exactly."


@claim(
    "Let each of the epochs that end by a horizon have an equal share of a risk. Then the bound of "
    "`epoch-step` holds up to that horizon, except with a probability of at most the risk.",
    given=f"{SETTING}; {CONDITIONS}; {LOSS}",
    source="ours",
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
