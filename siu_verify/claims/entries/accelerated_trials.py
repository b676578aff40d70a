"""The accelerated estimator against an attacker, and against its formulas written plainly."""

import math
import random
from fractions import Fraction
from itertools import cycle, islice, product

import numpy as np
from numpy.polynomial.chebyshev import chebval

from siu_verify.claims.claim import Check, claim
from siu_verify.claims.entries.searches import INVARIANT, SEARCHED, closest_ratios
from siu_verify.claims.methods.adversary import FAMILIES, LARGE, standard_network
from siu_verify.claims.methods.epochs import turns
from siu_verify.graphs.network import MAX_AGENTS
from siu_verify.model.accelerated import CONSENSUS
from siu_verify.model.arithmetic import FLOAT, Number, with_arb
from siu_verify.model.epoch_setup import EpochSetup

STARTS = f"{SEARCHED}; 1 to 34 rounds; from x = 0, or from V = γ₁ and W = γ₂"
EPOCHS, AGREEMENT = 3, 1e-9
GAIN, S, LOW, HIGH, NOISE, DRIFT = 1.25, 0.201, 0.2, 25.0, 0.5, 0.01


def _search(check: Check, kinds: tuple[str, ...], disturbed: bool, trials: int) -> str:
    draw, closest, count = random.Random(check.seed), dict.fromkeys(INVARIANT, 0.0), 0
    families = [*islice(cycle(FAMILIES), trials), *LARGE]
    for family, kind in zip(families, cycle(kinds)):
        for turn, ratios in turns(family, kind, disturbed, 1 if family in LARGE else EPOCHS, draw):
            count += 1
            for bound, ratio in ratios.items():
                if ratio > 1:
                    where = f"{bound} fails with {turn.setup} on {turn.trial.network}."
                    check.counterexample(turn.confirmed(bound), where)
                check.sample(ratio <= 1, f"{bound} can be evaluated in every {family} trial")
                closest[bound] = max(closest[bound], ratio)
    check.measurements.update(trials=len(families), moves=count, closest=closest)
    return closest_ratios(count, f"{len(families)} trials of up to {EPOCHS} epochs", closest)


@claim(
    "An attacker who knows θ and the state does not break the accelerated estimator's invariant.",
    given=f"{STARTS}; plain and Chebyshev rounds",
    source="ours",
    recorded="tested",
    attacks=["accelerated-invariant", "epoch-step", "consensus-rounds"],
)
def search_accelerated(check: Check) -> str:
    return _search(check, CONSENSUS, False, 80)


@claim(
    "Nor does one who also chooses the honest sensors' noise and the path of θ.",
    given=f"{STARTS}; plain and Chebyshev rounds; ν and δ from 0 to 30·η",
    source="ours",
    recorded="tested",
    attacks=["accelerated-tracking", "epoch-step", "noisy-step"],
)
def search_tracking(check: Check) -> str:
    return _search(check, CONSENSUS, True, 60)


@claim(
    "Nor does that attacker when every epoch leaves all of the ε·V that lost links are allowed to.",
    given=f"{STARTS}; p = 0.3, a risk of 1/2 in each epoch; ν and δ from 0 to 30·η",
    source="ours",
    recorded="tested",
    attacks=["lossy-bound", "epoch-step"],
)
def search_lossy(check: Check) -> str:
    return _search(check, ("lossy",), True, 30)


@claim(
    "The model's epoch is a saturated step followed by a polynomial in L, applied through L's "
    "eigenvectors. Its threshold is the recursion written out one number at a time.",
    given="300 agents in 3 and 40 dimensions, 1 to 400 rounds; thresholds for up to "
    f"{MAX_AGENTS:,} agents over 200 epochs; floating point",
    source="ours",
    recorded="tested",
    attacks=["consensus-rounds", "epoch-step"],
)
def epochs_by_eigenvectors(check: Check) -> str:
    def agree(what: str, found: object, expected: object) -> None:
        close = np.allclose(np.array(found, float), np.array(expected, float), AGREEMENT, 0)
        check.sample(bool(close), f"the model's {what} is the plain one")

    network, draw = standard_network("geometric", 300, "0.13", 2), np.random.default_rng(check.seed)
    values, vectors = np.linalg.eigh(network.laplacian.toarray())
    for kind, rounds, dimension in product(CONSENSUS, (1, 2, 3, 34, 400), (3, 40)):
        x, gamma = draw.normal(100, 1, (300, dimension)), math.sqrt(dimension)
        push = draw.normal(0, 1, x.shape) * draw.uniform(0.5, 2, (300, 1))
        z = x + GAIN * push * np.minimum(1, (gamma + NOISE) / np.linalg.norm(push, axis=1))[:, None]
        factors = _polynomial(kind, rounds, values)
        found = _setup(kind, rounds, 300).model(FLOAT).epoch(x, x + push, network.laplacian, gamma)
        agree(f"epoch of {rounds} {kind} rounds", found, (vectors * factors) @ (vectors.T @ z))

    for kind, rounds, agents in product(CONSENSUS, (1, 34, 900), (2, 300, MAX_AGENTS)):
        expected = _threshold(_polynomial(kind, rounds, LOW), rounds, agents)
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


def _threshold(shrink: float, rounds: int, agents: int) -> list[tuple[float, float]]:
    pairs, root, spread = [(0.0, 100.0)], math.sqrt(agents), math.sqrt(S - S * S)
    while len(pairs) < 200 and sum(pairs[-1]) < 1e200:
        first, second = pairs[-1]
        pushed = GAIN * root * (spread * second + math.sqrt(S) * (first + second) + NOISE)
        bias = (1 - GAIN * (1 - 2 * S)) * second + GAIN * ((S + spread / root) * first + NOISE)
        pairs.append((float(shrink * (first + pushed)), bias + rounds * DRIFT))
    return pairs
