"""An attack, played out: who lies at each iteration, and by how much."""

import math
import sys
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from siu_verify.basics import validation
from siu_verify.settings.attack import FAR
from siu_verify.settings.own_code import OwnCode
from siu_verify.settings.problem import Problem
from siu_verify.simulation.compiling import compiled

Floats = NDArray[np.float64]
Agents = NDArray[np.uint32]


class Lies(NamedTuple):
    """The attack over a stretch of iterations. An axis of length 1 holds for all its indices.

    Attributes:
        sets: The attacked agents' places, by iteration.
        offsets: y − θ, by iteration, by place in the set, by coordinate.
        worst: Ignore `offsets`, and report x_n + γ_t·ē/‖ē‖, where ē is the average error.
    """

    sets: Agents
    offsets: Floats
    worst: bool


@intrinsic
def _whole_part(_: Any, word: Any, factor: Any) -> Any:
    """The upper half of the 128-bit product of two words."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        wide = ir.IntType(128)
        product = builder.mul(*(builder.zext(x, wide) for x in args))
        return builder.trunc(builder.lshr(product, wide(64)), ir.IntType(64))

    return types.uint64(types.uint64, types.uint64), emit


@compiled
def _draw_sets(pool: Agents, words: NDArray[np.uint64], size: int) -> Agents:
    """A uniform subset of `pool` for each row of random words, by a partial Fisher–Yates shuffle.

    A word is a fraction of 2^64. Times the number of candidates, its whole part is one pick, and
    what remains gives a second. A pair of picks is uniform to within N²/2^64.
    """
    sets, one = np.empty((len(words), size), np.uint32), np.uint64(1)
    for step in range(len(words)):
        i, left = np.uint64(0), np.uint64(len(pool))
        for k in range(words.shape[1]):
            word = words[step, k]
            for _ in range(2):
                if i < np.uint64(size):
                    j = i + _whole_part(word, left)
                    sets[step, i], pool[j], pool[i] = pool[j], pool[i], pool[j]
                    word, i, left = word * left, i + one, left - one
    return sets


def _offset(measurement: float, theta: Fraction) -> float:
    """y − θ, rounded once, so that a y written like θ is no lie at all."""
    if not math.isfinite(measurement):
        return measurement
    largest = Fraction(sys.float_info.max)
    return float(max(-largest, min(validation.exact("y", measurement) - theta, largest)))


def _back_past_zero(theta: Floats) -> Floats:
    """The direction from θ to 0, which is that of every first error; or else the first axis."""
    length = math.hypot(*theta)
    return -theta / length if length else np.eye(1, len(theta))[0]


class Adversary:
    """Plays a problem's attack. The outcome does not depend on how the run is cut in stretches.

    `places` are the numbers by which the estimator knows the agents: by default, 0 to N − 1.
    """

    def __init__(self, problem: Problem, places: Agents | None = None) -> None:
        attack, network, theta = problem.attack, problem.network, problem.needed("theta")
        self._attack = attack
        self._theta = np.array(theta, dtype=float)
        for_sets, for_noise = np.random.SeedSequence(problem.seed).spawn(2)
        self._set_bits = np.random.SFC64(for_sets)
        self._noise_rng = np.random.Generator(np.random.PCG64(for_noise))
        places = np.arange(network.agents, dtype=np.uint32) if places is None else places
        self._pool, self._agent_at = places.copy(), np.zeros(places.max() + 1, np.uint32)
        self._agent_at[places] = np.arange(network.agents)
        if problem.readings:
            self._pool = places[sorted(problem.readings.agents_in(network))]
        self._far = min(FAR * float(problem.eta), 1e300)
        if attack.agents is not None:
            number = {name: n for n, name in enumerate(network.names)}
            self._sets = places[None, [number[name] for name in attack.agents]].copy()
        elif attack.set == "fixed":
            self._sets = self._draw(1)
        if attack.set == "fixed" and attack.kind != "noise":
            self._sets.sort()  # For the cache; with noise, the order says who gets which draw.
        offset = np.zeros(len(theta))
        if attack.kind == "negate":
            offset = -2 * self._theta
        elif attack.kind == "far":
            offset = _back_past_zero(self._theta) * self._far
        elif attack.kind == "offset":
            offset = np.array(attack.argument)
        elif attack.kind == "constant":
            offset = np.array(list(map(_offset, attack.argument, theta)))
        self._offsets = offset.reshape(1, 1, -1)

    def _draw(self, steps: int) -> Agents:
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

    def play(
        self, t: int, steps: int, estimates: Callable[[], Floats], shifts: Floats | None = None
    ) -> Lies:
        """The lies of so many measurements from iteration t on.

        `estimates` returns x(t), if it is needed. If θ moves, `shifts` is θ − θ(0) at each of them.
        """
        attack, sets, offsets = self._attack, self._next_sets(steps), self._offsets
        if attack.kind == "noise":
            shape = (steps, attack.size, len(self._theta))
            offsets = attack.argument * self._noise_rng.standard_normal(shape)
        elif attack.kind == "function":
            theta = self._theta if shifts is None else self._theta + shifts[0]
            y = self._ask(t, estimates(), theta, self._agent_at[sets[0]])
            with np.errstate(over="ignore"):
                offsets = np.ascontiguousarray(y[None] - theta)
        elif shifts is not None and attack.kind in ("negate", "constant"):
            offsets = offsets - (2 if attack.kind == "negate" else 1) * shifts[:steps, None]
        return Lies(sets, offsets, attack.kind == "worst")

    def _next_sets(self, steps: int) -> Agents:
        return self._draw(steps) if self._attack.set == "varying" else self._sets

    def attacked(self) -> Agents:
        """Who lies in the next row of a recording."""
        return self._next_sets(1)[0]

    def over(self, t: int, liars: Agents, own: Floats, reference: Floats, x: Floats) -> Floats:
        """What they report in that row. The reference stands in for a missing `own` reading."""
        attack, own = self._attack, np.where(np.isnan(own), reference, own)
        match attack.kind:
            case "negate":
                return -own
            case "offset":
                return own + attack.argument
            case "noise":
                return own + attack.argument * self._noise_rng.standard_normal(own.shape)
            case "constant":
                return np.array(attack.argument)
            case "function":
                return self._ask(t, x.copy(), reference, liars)
        away = reference - x.mean(axis=0) if attack.kind == "worst" else reference
        return reference + self._far * _back_past_zero(away)

    def _ask(self, t: int, estimates: Floats, theta: Floats, attacked: Agents) -> Floats:
        agents, dimension = estimates.shape
        attacker = self._attack.argument
        if isinstance(attacker, OwnCode):
            attacker = partial(attacker.call, f"at t = {t}", attacker.loaded())
        answer = attacker(t, estimates, theta.copy())
        allowed = f"numbers of shape ({dimension},) or ({agents}, {dimension})"
        field = f"attack.value: the function's result at t = {t}"
        try:
            y = np.asarray(answer).astype(float, casting="same_kind")
        except (TypeError, ValueError):
            raise validation.reject(field, answer, allowed) from None
        if y.shape == (agents, dimension) or (dimension == 1 and y.shape == (agents,)):
            y = y[attacked]
        elif y.size != dimension or y.ndim > 1:
            raise validation.InputError(f"{field}: found shape {y.shape}; expected {allowed}")
        return y.reshape(-1, dimension)
