"""An attacker who knows θ and the whole state, and searches for a violation of given bounds."""

import math
import random
from collections.abc import Iterator, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, cycle, islice
from typing import Literal, NamedTuple

import numpy as np

from siu_verify.claims.methods.trial import (
    PORTABLE,
    SMALL,
    Game,
    Move,
    Readings,
    State,
    Trial,
    spectral_bounds,
)
from siu_verify.graphs.generators import generate_network
from siu_verify.graphs.network import Network, from_links
from siu_verify.model.arithmetic import Number
from siu_verify.model.update import disagreement_and_bias
from siu_verify.settings.gains import Gains
from siu_verify.settings.hypotheses import most_attacked

FAMILIES = ("path", "star", "barbell", "complete", "random")
LARGE = {"300 agents": ("geometric", 300, 3), "200 dimensions": ("random", 9, 200)}
LARGE |= {"300 agents, 16 dimensions": ("star", 300, 16)}
"""Families of one size each. The first is the network of the reproduction."""

LARGE_STEPS = 3

ROUNDING = 1e-10
"""A bound counts as violated when it is exceeded by this part of the state's size."""

_DIRECTIONS = (("1",), ("3/5", "-4/5"), ("2/3", "1/3", "-2/3"))
standard_network = lru_cache(maxsize=None)(generate_network)


class Search(NamedTuple):
    """The bounds to break, each with the time from which it should hold, and the trials allowed.

    A `large` gain has 1/(1−s) < a <= 1/(1−2s). Trials `start` from x = 0, from any state on the
    edge of the invariant, or from anywhere.
    """

    bounds: Mapping[str, int]
    kind: str = "paper"
    large: bool = False
    start: Literal["zero", "edge", "anywhere"] = "zero"

    def gain_range(self, s: Fraction) -> tuple[Fraction, Fraction]:
        """The range (low, high] of a."""
        return (1 / (1 - s), 1 / (1 - 2 * s)) if self.large else (Fraction(0), 1 / (1 - s))

    def allows(self, trial: Trial) -> bool:
        """Whether the trial meets the hypotheses."""
        (low, high), gains = self.gain_range(trial.s), trial.gains
        return (
            low < gains.a <= high
            and gains.b * spectral_bounds(trial.network)[1] <= 1
            and 0 < gains.tau2 < gains.tau1 < 1
            and sum(part * part for part in trial.theta) <= 1
            and all(len(move) < trial.s * trial.network.agents for move in trial.moves)
        )

    def ratios(self, state: State, readings: Readings) -> dict[str, float]:
        """Each quantity over its bound, which is raised by what rounding could explain."""
        allowance = ROUNDING * (1 + np.abs(state.x).max())
        return {
            name: float(readings[name][0] / (max(readings[name][1], 0) + allowance))
            for name, first in self.bounds.items()
            if state.t >= first
        }


def draw_trial(search: Search, family: str, draw: random.Random) -> Trial:
    """Random constants, often at an edge: s just above a possible fraction, a and b at the top."""

    def share() -> Fraction:
        return draw.choice((Fraction(1), Fraction(draw.randint(1, 99), 100), Fraction(1, 50)))

    shape, agents, dimension = LARGE.get(family) or (family, draw.randint(2, SMALL), 0)
    network, most = _network(shape, agents, draw), (agents - 1) // 2
    attacked = most if dimension else draw.choice((most, draw.randint(min(1, most), most)))
    s = Fraction(attacked, agents) + draw.choice((1, 1, 49)) * Fraction(1, 100 * agents)
    low, high = search.gain_range(s)
    tau2, tau1 = sorted(Fraction(k, 100) for k in draw.sample((1, 2, 15, 50, 99), 2))
    gains = Gains(low + (high - low) * share(), share() / spectral_bounds(network)[1], tau1, tau2)
    if dimension:
        theta = (Fraction(1, math.isqrt(dimension - 1) + 1),) * dimension
    else:
        length = draw.choice((1, 1, share()))
        theta = tuple(length * Fraction(part) for part in draw.choice(_DIRECTIONS))
    trial = Trial(network, search.kind, s, gains, theta)
    return trial if search.start == "zero" else trial._replace(start=_start(search, trial, draw))


def tries(
    search: Search, trials: int, steps: int, seed: int
) -> Iterator[tuple[str, Trial, dict[str, float]]]:
    """The small trials, and then the large ones."""
    draw, targets = random.Random(seed), list(search.bounds)
    for family in [*islice(cycle(FAMILIES), trials), *LARGE]:
        target, length = draw.choice(targets), min(steps, LARGE_STEPS) if family in LARGE else steps
        for trial, ratios in attack(search, draw_trial(search, family, draw), target, length, draw):
            yield family, trial, ratios


def attack(
    search: Search, trial: Trial, target: str, steps: int, draw: random.Random
) -> Iterator[tuple[Trial, dict[str, float]]]:
    """Every move tried, as the trial that ends in it, with its ratios.

    At each step the attacker plays the move that brings `target` nearest to its bound.
    """
    game = Game(trial)
    state, eager = game.first(), search._replace(bounds=dict.fromkeys(search.bounds, 0))
    for _ in range(steps):
        options = []
        for move in moves(game, state, draw):
            after, readings = game.advance(state, move)
            longer = trial._replace(moves=(*trial.moves, move))
            ratios = eager.ratios(after, readings)
            options.append((ratios[target], after, longer))
            yield longer, {name: x for name, x in ratios.items() if after.t >= search.bounds[name]}
        _, state, trial = max(options, key=lambda option: option[0])


def moves(game: Game, state: State, draw: random.Random) -> Iterator[Move]:
    """No attack, then pushes along several fields by the agents whom they move the most."""
    yield {}
    x, gamma, agents = state.x, state.gamma1 + state.gamma2, len(state.x)
    most = most_attacked(game.trial.s, agents)
    if not most:
        return
    average = x.sum(axis=0) / agents
    bias, deviation = np.broadcast_to(average - game.theta, x.shape), x - average
    outlier = np.broadcast_to(deviation[(deviation**2).sum(axis=1).argmax()], x.shape)
    for field in (bias, -bias, deviation, outlier, -outlier, _noise(x.shape, draw)):
        pushes = units(field)
        # An honest sensor would have pulled towards θ, so the gain is largest far out from it.
        order = np.argsort(-(pushes * (x - game.theta)).sum(axis=1), kind="stable").tolist()
        reports = (x + pushes * (100 * gamma)).tolist()
        yield {n: tuple(reports[n]) for n in order[:most]}
    chosen = draw.sample(range(agents), draw.randint(1, most))
    yield {n: tuple(x[n] + _noise(x[n].shape, draw) * gamma) for n in chosen}


def units(vectors: Number) -> Number:
    """Each vector at length 1. One that is all but 0 stays as it is."""
    lengths = np.sqrt((vectors**2).sum(axis=-1, keepdims=True))
    return vectors / np.where(lengths > 1e-100, lengths, 1)


def _noise(shape: tuple[int, ...], draw: random.Random) -> Number:
    values = [2 * draw.random() - 1 for _ in range(math.prod(shape))]
    return np.array(values).reshape(shape)


def _network(shape: str, agents: int, draw: random.Random) -> Network:
    """A standard network, or a random tree with each other link added by chance."""
    if shape != "random":
        return standard_network(shape, agents, *("0.13", 2) * (shape == "geometric"))
    links = {(draw.randrange(n), n) for n in range(1, agents)}
    links |= {pair for pair in combinations(range(agents), 2) if draw.random() < 0.25}
    return from_links(range(agents), sorted(links))


def _start(search: Search, trial: Trial, draw: random.Random) -> State:
    """A random state, often smoothed by consensus until mostly the slowest mode is left."""
    game = Game(trial)
    x = _noise((trial.network.agents, len(trial.theta)), draw)
    for _ in range(draw.choice((0, 0, 3, 12))):
        x = x - (game.laplacian @ x) * (0.5 / game.threshold.lambda_max)
    x = x * draw.choice((0.01, 1, 100)) + game.theta * draw.choice((0, 1, -30))
    V, W = disagreement_and_bias(x, game.theta, PORTABLE)
    margin = 1 + ROUNDING if search.start == "edge" else draw.choice((0.01, 0.3, 1.5))
    return State(x.tolist(), V * margin, W * margin)
