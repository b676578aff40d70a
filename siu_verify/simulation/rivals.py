"""Two estimators that are not consensus+innovations: W-MSR and the centralised median.

Both run on the errors x_n − θ, and discard a measurement that is not finite.
"""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from siu_verify.model.scenario import Scenario
from siu_verify.simulation.adversary import Adversary, Floats, Lies
from siu_verify.simulation.compiling import compiled, internal
from siu_verify.simulation.watch import Sizes, Stretch, shifted


@compiled
def _measurements(errors: Floats, stretch: Stretch, lies: Lies, step: int) -> Floats:
    """Every y_n − θ at one step of the stretch. A discarded measurement is a row of NaN."""
    agents, dimension = errors.shape
    attacked = lies.sets[min(step, len(lies.sets) - 1)]
    offsets = lies.offsets[min(step, len(lies.offsets) - 1)]
    push = np.zeros(dimension)
    if lies.worst:
        gamma = shifted(stretch.bounds.mantissas[step, 2], stretch.bounds.exponents[step])
        length = 0.0
        for m in range(dimension):
            for n in range(agents):
                push[m] += errors[n, m] / agents
            length = math.hypot(length, push[m])
        for m in range(dimension):
            along = push[m] / length if length > 0 else 1.0 * (m == 0)
            push[m] = along * max(0.0, min(gamma, 1e300))
    y = np.zeros((agents, dimension))
    for i, n in enumerate(attacked):
        finite = True
        for m in range(dimension):
            y[n, m] = errors[n, m] + push[m] if lies.worst else offsets[i % len(offsets), m]
            finite &= math.isfinite(y[n, m])
        if not finite:
            y[n] = math.nan
    return y


@internal
def _largest(errors: Floats) -> float:
    largest = 0.0
    for x in errors.flat:
        largest = max(largest, abs(x))
    return largest


@compiled
def _measure(errors: Floats, out: Sizes, step: int) -> None:
    """Write V, W and the worst error to one row of `out`."""
    agents, dimension = errors.shape
    exponent = math.frexp(max(_largest(errors), 2.0**-1000))[1]
    unit, mean = shifted(1.0, -exponent), np.zeros(dimension)
    spread = bias = worst = 0.0
    for m in range(dimension):
        for n in range(agents):
            mean[m] += (errors[n, m] * unit - errors[0, m] * unit) / agents
        mean[m] += errors[0, m] * unit
        bias += mean[m] ** 2
    for n in range(agents):
        square = 0.0
        for m in range(dimension):
            square += (errors[n, m] * unit) ** 2
            spread += (errors[n, m] * unit - mean[m]) ** 2
        worst = max(worst, square)
    for k, square in enumerate((spread, bias, worst)):
        out.mantissas[step, k] = math.sqrt(square)
    out.exponents[step] = exponent


@internal
def _sort(values: Floats) -> None:
    """Shell sort: as quick as insertion on a few values, and it allocates nothing."""
    gap = len(values)
    while gap > 1:
        gap = gap * 4 // 9 if gap > 24 else 1
        for i in range(gap, len(values)):
            value, j = values[i], i
            while j >= gap and values[j - gap] > value:
                values[j] = values[j - gap]
                j -= gap
            values[j] = value


@internal
def _filtered(own: float, heard: Floats, trim: int) -> float:
    """Drop up to `trim` values on each side of one's own, and average the rest with it."""
    below = above = 0
    for value in heard:
        below += value < own
        above += value > own
    if max(below, above) <= trim:
        return own
    if trim:
        _sort(heard)
    kept, change = heard[min(trim, below) : len(heard) - min(trim, above)], 0.0
    weight = 1 / (len(kept) + 1)
    for value in kept:
        change += weight * value - weight * own
    return own + change


@compiled
def _filter(
    errors: Floats, unit: int, links: tuple[NDArray[np.int32], ...], trim: int, out: Sizes
) -> int:
    """Run W-MSR on errors·2^unit for each row of `out`, and return the new unit."""
    starts, neighbours = links
    old, room, moving = np.empty_like(errors), np.empty(len(errors)), True
    for step in range(len(out.exponents)):
        if not moving:
            for k in range(3):
                out.mantissas[step, k] = out.mantissas[step - 1, k]
            out.exponents[step] = out.exponents[step - 1]
            continue
        # Errors that would soon underflow are scaled up; W-MSR does not depend on the unit.
        shift = 500 if 0 < _largest(errors) < 2.0**-500 else 0
        unit, moving = unit - shift, False
        for i in range(errors.size):
            old.flat[i] = shifted(errors.flat[i], shift)
        for n in range(len(errors)):
            heard = room[: starts[n + 1] - starts[n]]
            for m in range(errors.shape[1]):
                for i in range(len(heard)):
                    heard[i] = old[neighbours[starts[n] + i], m]
                errors[n, m] = _filtered(old[n, m], heard, trim)
                moving |= errors[n, m] != old[n, m]
        _measure(errors, out, step)
        out.exponents[step] += unit
    return unit


@compiled
def _take_medians(errors: Floats, stretch: Stretch, lies: Lies, out: Sizes) -> None:
    """Give every agent the coordinate-wise median of each iteration's measurements."""
    values = np.empty(len(errors))
    for step in range(len(stretch.alpha)):
        y = _measurements(errors, stretch, lies, step)
        for m in range(errors.shape[1]):
            heard = 0
            for x in y[:, m]:
                values[heard] = x
                heard += not math.isnan(x)
            if heard:
                _sort(values[:heard])
                errors[:, m] = values[(heard - 1) // 2] / 2 + values[heard // 2] / 2
        _measure(errors, out, step)


class _Rival:
    places = None

    def __init__(self, scenario: Scenario) -> None:
        theta = np.array(scenario.needed("theta"), dtype=float)
        self._errors = np.tile(-theta, (scenario.network.agents, 1))
        self._unit = 0

    def errors(self, in_order: bool) -> tuple[Floats, int]:
        """Every x_n − θ, as mantissas and one binary exponent."""
        exponent = math.frexp(np.abs(self._errors).max())[1]
        return np.ldexp(self._errors, -exponent), exponent + self._unit


class Median(_Rival):
    """A fusion centre that sees every measurement."""

    def advance(self, stretch: Stretch, lies: Lies, out: Sizes) -> None:
        """Run the stretch, and write (V, W, worst error) after each iteration to `out`."""
        _take_medians(self._errors, stretch, lies, out)


def default_trim(scenario: Scenario) -> int:
    """The least F that shields every honest agent: the most attacked neighbours that any has."""
    silent = scenario.replace(attack=replace(scenario.attack, value="negate"))
    (attacked,) = Adversary(silent).play(0, 1, lambda: np.empty(0)).sets
    return int(scenario.network.adjacency[attacked].sum(axis=0).max(initial=0))


class LocalFilter(_Rival):
    """W-MSR. The first iteration starts from the measurements; no later one reads them."""

    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario)
        self._adjacency, self._trim = scenario.network.adjacency, scenario.needed("trim")
        self._started = False

    def _start(self, stretch: Stretch, lies: Lies) -> None:
        y = _measurements(self._errors, stretch, lies, 0)
        self._errors = np.where(np.isnan(y), self._errors, y)
        self._started = True

    def advance(self, stretch: Stretch, lies: Lies, out: Sizes) -> None:
        """Run the stretch, and write (V, W, worst error) after each iteration to `out`."""
        if not self._started:
            self._start(stretch, lies)
        links = self._adjacency.indptr, self._adjacency.indices
        self._unit = _filter(self._errors, self._unit, links, self._trim, out)
