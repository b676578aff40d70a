"""An attack, played out: who lies at each iteration, and by how much."""

import math
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siu_verify.model import checks
from siu_verify.model.scenario import Scenario
from siu_verify.simulation.compiling import compiled

Floats = NDArray[np.float64]


class Lies(NamedTuple):
    """The attack over a stretch of iterations. An axis of length 1 holds for all its indices.

    Attributes:
        sets: The attacked agents, by iteration.
        offsets: y − θ, by iteration, by place in the set, by coordinate.
        worst: Ignore `offsets`, and report x_n + γ_t·ē/‖ē‖, where ē is the average error.
    """

    sets: NDArray[np.uint32]
    offsets: Floats
    worst: bool


@compiled
def _draw_sets(
    pool: NDArray[np.uint32], words: NDArray[np.uint64], size: int
) -> NDArray[np.uint32]:
    """A uniform subset of `pool` for each row of random words, by a partial Fisher–Yates shuffle.

    A word is a fraction of 2^64. Times the number of candidates, its whole part is one pick, and
    what remains gives a second. A pair of picks is uniform to within N²/2^64.
    """
    sets = np.empty((len(words), size), np.uint32)
    half, low = np.uint64(32), np.uint64(2**32 - 1)
    for step in range(len(words)):
        for k in range(words.shape[1]):
            word = words[step, k]
            for i in (np.uint64(2 * k), np.uint64(2 * k + 1)):
                if i < np.uint64(size):
                    left = np.uint64(len(pool)) - i
                    j = i + ((word >> half) * left + ((word & low) * left >> half) >> half)
                    word *= left
                    pool[i], pool[j] = pool[j], pool[i]
        for n in range(size):
            sets[step, n] = pool[n]
    return sets


def _offset(measurement: float, theta: Fraction) -> float:
    """y − θ, rounded once, so that a y written like θ is no lie at all."""
    if not math.isfinite(measurement):
        return measurement
    largest = Fraction(sys.float_info.max)
    return float(max(-largest, min(checks.exact("y", measurement) - theta, largest)))


class Adversary:
    """Plays a scenario's attack. The outcome does not depend on how the run is cut in stretches."""

    def __init__(self, scenario: Scenario) -> None:
        attack, network, theta = scenario.attack, scenario.network, scenario.needed("theta")
        self._attack = attack
        self._theta = np.array(theta, dtype=float)
        for_sets, for_noise = np.random.SeedSequence(scenario.seed).spawn(2)
        self._set_bits, self._noise_rng = (
            np.random.SFC64(for_sets),
            np.random.default_rng(for_noise),
        )
        self._pool = np.arange(network.agents, dtype=np.uint32)
        if attack.agents is not None:
            number = {name: n for n, name in enumerate(network.names)}
            self._sets = np.array([[number[name] for name in attack.agents]], np.uint32)
        elif attack.set == "fixed":
            self._sets = self._draw(1)
        offset = np.zeros(len(theta))
        if attack.kind == "negate":
            offset = -2 * self._theta
        elif attack.kind == "offset":
            offset = np.array(attack.argument)
        elif attack.kind == "constant":
            offset = np.array(list(map(_offset, attack.argument, theta)))
        self._offsets = offset.reshape(1, 1, -1)

    def _draw(self, steps: int) -> NDArray[np.uint32]:
        size = self._attack.size
        return _draw_sets(self._pool, self._set_bits.random_raw((steps, -(-size // 2))), size)

    @property
    def longest_stretch(self) -> int:
        """How many iterations `play` takes at once: a function needs the state at each."""
        attack = self._attack
        if attack.kind == "function":
            return 1
        drawn = (attack.set == "varying") + (attack.kind == "noise") * len(self._theta)
        return max(1, 2**17 // max(1, drawn * attack.size))

    def play(self, t: int, steps: int, estimates: Callable[[], Floats]) -> Lies:
        """The lies of iterations t to t + steps − 1. `estimates` returns x(t), if it is needed."""
        attack = self._attack
        sets = self._draw(steps) if attack.set == "varying" else self._sets
        offsets = self._offsets
        if attack.kind == "noise":
            shape = (steps, attack.size, len(self._theta))
            offsets = attack.argument * self._noise_rng.standard_normal(shape)
        elif attack.kind == "function":
            offsets = self._ask(t, estimates(), sets[0])
        return Lies(sets, offsets, attack.kind == "worst")

    def _ask(self, t: int, estimates: Floats, attacked: NDArray[np.uint32]) -> Floats:
        agents, dimension = estimates.shape
        answer = self._attack.argument(t, estimates, self._theta.copy())
        allowed = f"numbers of shape ({dimension},) or ({agents}, {dimension})"
        field = f"attack.value: the function's result at t = {t}"
        try:
            y = np.asarray(answer).astype(float, casting="same_kind")
        except (TypeError, ValueError):
            raise checks.reject(field, answer, allowed) from None
        if y.shape == (agents, dimension) or (dimension == 1 and y.shape == (agents,)):
            y = y[attacked]
        elif y.size != dimension or y.ndim > 1:
            raise checks.InputError(f"{field}: found shape {y.shape}; expected {allowed}")
        with np.errstate(over="ignore"):
            return np.ascontiguousarray(y.reshape(1, -1, dimension) - self._theta)
