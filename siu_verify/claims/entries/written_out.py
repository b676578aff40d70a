"""The model against its equations written out plainly, at sizes that no proof visits."""

import math
import random
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import islice, product
from typing import Any

import numpy as np
from numpy.polynomial.chebyshev import chebval

from siu_verify.claims.claim import Check, claim
from siu_verify.graphs.generators import generate_network
from siu_verify.graphs.network import MAX_AGENTS, Network
from siu_verify.model.accelerated import CONSENSUS
from siu_verify.model.arithmetic import FLOAT, Number, with_arb, with_mpmath, with_sympy
from siu_verify.model.epoch_setup import EpochSetup
from siu_verify.model.threshold import THRESHOLDS, Threshold
from siu_verify.model.update import disagreement_and_bias, saturation_gains, update
from siu_verify.settings.gains import Gains
from siu_verify.settings.problem import MAX_DIMENSION

SIZES = ((300, 3), (300, 40), (3, MAX_DIMENSION), (20_000, 1))
STEPS, AGREEMENT = 5000, 1e-9
A, B, TAU1, TAU2, S, ETA, LAMBDA2, LAMBDA_MAX = 1.1, 0.04, 0.9, 0.01, 0.201, 100, 0.2, 24
GAIN, LOW, HIGH, NOISE, DRIFT = 1.25, 0.2, 25.0, 0.5, 0.01

Rows = list[list[float]]


def _agree(check: Check, what: str, found: Any, expected: Any) -> None:
    found, expected = np.array(found, float), np.array(expected, float)
    close = found.shape == expected.shape and np.allclose(found, expected, AGREEMENT, 0)
    check.sample(bool(close), f"the model's {what} is the plain one")


@claim(
    "The model's update, saturation, V, W, step sizes and thresholds agree with (6) to (10) and "
    "the sharp threshold, written out one agent and one number at a time.",
    given=f"random states with (N, M) in {SIZES}; thresholds for up to {MAX_AGENTS:,} agents over "
    f"{STEPS:,} steps; floating point",
    source="Section III",
    equations=[6, 7, 8, 10],
    attacks=["saturation", "stacked-update", "step-sizes", "threshold-walk"],
)
def agent_by_agent(check: Check) -> str:
    agree = partial(_agree, check)
    draw = random.Random(check.seed)
    for agents, dimension in SIZES:
        network = generate_network("geometric", agents, math.sqrt(5 / agents), 2)
        # Estimates near 100 keep the results clear of 0. About half of the agents are saturated.
        x = [[draw.gauss(100, 1) for _ in range(dimension)] for _ in range(agents)]
        y = [[v + length * draw.gauss(0, 1) for v in row] for row, length in _lengths(x, draw)]
        gamma, where = math.sqrt(dimension), f"for N = {agents} and M = {dimension}"
        states = np.array(x), np.array(y)
        gains = saturation_gains(*states, gamma)
        found = update(*states, network.laplacian, A, B, gains)
        agree(f"update {where}", found, list(_updated(network, x, y, gamma)))
        agree(f"V and W {where}", disagreement_and_bias(states[0], states[1][0]), _sizes(x, y[0]))

    gains, exact = Gains(A, B, TAU1, TAU2), [Fraction(str(v)) for v in (S, LAMBDA2, LAMBDA_MAX)]
    lengths = ((FLOAT, STEPS), (with_mpmath(), 3), (with_arb(), 3), (with_sympy(), 2))
    for kind, agents, (arithmetic, steps) in product(THRESHOLDS, (2, 300, MAX_AGENTS), lengths):
        count, s, lambda2, lambda_max = map(arithmetic.number, (Fraction(agents), *exact))
        model = Threshold(kind, count, s, lambda2, lambda_max, arithmetic)
        walk = islice(model.walk(gains.schedule(arithmetic), arithmetic.number(ETA)), steps)
        expected = list(islice(_threshold(kind, agents), steps))
        found = [list(map(float, pair)) for pair in islice(walk, len(expected))]
        agree(f"{kind} threshold for N = {agents}", found, expected)
    for t in (10.0**k for k in range(0, 61, 3)):
        agree(f"schedule at t = {t:g}", gains.schedule(FLOAT).at(t), _step_sizes(t))
    return (
        f"Every number agrees to {AGREEMENT:g} of its size. A threshold is followed until it "
        "passes 1e200, and its first steps are repeated in mpmath, Arb and sympy."
    )


def _lengths(x: Rows, draw: random.Random) -> Iterator[tuple[list[float], float]]:
    """Each row, with the length of its innovation over γ: long and short by turns."""
    return ((row, (1 + draw.random()) ** (-1) ** n) for n, row in enumerate(x))


def _updated(network: Network, x: Rows, y: Rows, gamma: float) -> Iterator[list[float]]:
    neighbours: list[list[int]] = [[] for _ in x]
    for one, other in network.links.tolist():
        neighbours[one].append(other)
        neighbours[other].append(one)
    for own, report, near in zip(x, y, neighbours, strict=True):
        gain = min(1, gamma / math.dist(report, own))
        yield [
            v - B * sum(v - x[other][m] for other in near) + A * gain * (report[m] - v)
            for m, v in enumerate(own)
        ]


def _sizes(x: Rows, theta: list[float]) -> tuple[float, float]:
    average = [math.fsum(column) / len(x) for column in zip(*x, strict=True)]
    return math.hypot(*(math.dist(row, average) for row in x)), math.dist(average, theta)


def _step_sizes(t: float) -> tuple[float, float]:
    return A * (t + 1) ** -TAU1, B * (t + 1) ** -TAU2


def _threshold(kind: str, agents: int) -> Iterator[tuple[float, float]]:
    first, second, root, spread = 0.0, float(ETA), math.sqrt(agents), math.sqrt(S - S * S)
    for t in range(STEPS):
        if not first + second < 1e200:
            return
        yield first, second
        alpha, beta = _step_sizes(t)
        kept, both = (1 - alpha * (1 - 2 * S)) * second, first + second
        if kind == "paper":
            pushed = alpha * (first + root * (both + second))
            first, second = (1 - beta * LAMBDA2) * first + pushed, kept + alpha * first
        else:
            mixed = max(1 - beta * LAMBDA2, alpha + beta * LAMBDA_MAX - 1) * first
            pushed = alpha * root * (spread * second + math.sqrt(S) * both)
            first, second = mixed + pushed, kept + alpha * (S + spread / root) * first


@claim(
    "The model's epoch is a saturated step followed by a polynomial in L, applied through L's "
    "eigenvectors. Its threshold is the recursion written out one number at a time.",
    given="300 agents in 3 and 40 dimensions, 1 to 400 rounds; thresholds for up to "
    f"{MAX_AGENTS:,} agents over 200 epochs; floating point",
    attacks=["consensus-rounds", "epoch-step"],
)
def epochs_by_eigenvectors(check: Check) -> str:
    agree = partial(_agree, check)
    network, draw = generate_network("geometric", 300, "0.13", 2), np.random.default_rng(check.seed)
    values, vectors = np.linalg.eigh(network.laplacian.toarray())
    for kind, rounds, dimension in product(CONSENSUS, (1, 2, 3, 34, 400), (3, 40)):
        x, gamma = draw.normal(100, 1, (300, dimension)), math.sqrt(dimension)
        push = draw.normal(0, 1, x.shape) * draw.uniform(0.5, 2, (300, 1))
        z = x + GAIN * push * np.minimum(1, (gamma + NOISE) / np.linalg.norm(push, axis=1))[:, None]
        factors = _polynomial(kind, rounds, values)
        found = _setup(kind, rounds, 300).model(FLOAT).epoch(x, x + push, network.laplacian, gamma)
        agree(f"epoch of {rounds} {kind} rounds", found, (vectors * factors) @ (vectors.T @ z))

    for kind, rounds, agents in product(CONSENSUS, (1, 34, 900), (2, 300, MAX_AGENTS)):
        expected = _epoch_threshold(_polynomial(kind, rounds, LOW), rounds, agents)
        for arithmetic, length in ((FLOAT, len(expected)), (with_arb(), 3)):
            walk = _setup(kind, rounds, agents).model(arithmetic).walk(arithmetic.number(100))
            found = [list(map(float, pair)) for pair in islice(walk, length)]
            agree(f"threshold for N = {agents}, {rounds} {kind} rounds", found, expected[:length])
    return f"Every number agrees to {AGREEMENT:g} of its size."


def _setup(kind: str, rounds: int, agents: int) -> EpochSetup:
    gain, s, low, high, noise, drift = (
        Fraction(str(x)) for x in (GAIN, S, LOW, HIGH, NOISE, DRIFT)
    )
    return EpochSetup(rounds, gain, (low, high), kind, agents, s, noise, drift)


def _polynomial(kind: str, rounds: int, value: Number) -> Number:
    if kind == "plain":
        return (1 - 2 * value / (LOW + HIGH)) ** rounds
    top, bottom = ((HIGH + LOW - 2 * x) / (HIGH - LOW) for x in (value, 0.0))
    return chebval(top, [0] * rounds + [1]) / chebval(bottom, [0] * rounds + [1])


def _epoch_threshold(shrink: float, rounds: int, agents: int) -> list[tuple[float, float]]:
    pairs, root, spread = [(0.0, 100.0)], math.sqrt(agents), math.sqrt(S - S * S)
    while len(pairs) < 200 and sum(pairs[-1]) < 1e200:
        first, second = pairs[-1]
        pushed = GAIN * root * (spread * second + math.sqrt(S) * (first + second) + NOISE)
        bias = (1 - GAIN * (1 - 2 * S)) * second + GAIN * ((S + spread / root) * first + NOISE)
        pairs.append((float(shrink * (first + pushed)), bias + rounds * DRIFT))
    return pairs
