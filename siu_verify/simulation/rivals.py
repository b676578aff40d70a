"""Two estimators that are not consensus+innovations: W-MSR and the centralised median.

Both run on the errors x_n − θ in plain doubles, and discard a measurement that is not finite.
"""

import math

import numpy as np
from numpy.typing import NDArray

from siu_verify.model.scenario import Scenario
from siu_verify.simulation.adversary import Floats, Lies
from siu_verify.simulation.compiling import compiled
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


@compiled
def _measure(errors: Floats, out: Sizes, step: int) -> None:
    """Write V, W and the worst error to one row of `out`."""
    agents, dimension = errors.shape
    largest = 2.0**-1000
    for x in errors.flat:
        largest = max(largest, abs(x))
    exponent = math.frexp(largest)[1]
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


@compiled
def _filter(
    errors: Floats, starts: NDArray[np.int32], neighbours: NDArray[np.int32], trim: int
) -> Floats:
    """One W-MSR step: drop up to `trim` values on each side of one's own, and average the rest."""
    new = np.empty_like(errors)
    for n in range(len(errors)):
        values = np.empty(starts[n + 1] - starts[n])
        for m in range(errors.shape[1]):
            own, below, above = errors[n, m], 0, 0
            for i in range(len(values)):
                values[i] = errors[neighbours[starts[n] + i], m]
                below += values[i] < own
                above += values[i] > own
            new[n, m] = own
            if max(below, above) > trim:
                values.sort()
                kept = values[min(trim, below) : len(values) - min(trim, above)]
                for value in kept:
                    new[n, m] += value / (len(kept) + 1) - own / (len(kept) + 1)
    return new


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
                values[:heard].sort()
                errors[:, m] = values[(heard - 1) // 2] / 2 + values[heard // 2] / 2
        _measure(errors, out, step)


class _Rival:
    def __init__(self, scenario: Scenario) -> None:
        theta = np.array(scenario.needed("theta"), dtype=float)
        self._errors = np.tile(-theta, (scenario.network.agents, 1))

    def errors(self) -> tuple[Floats, int]:
        """Every x_n − θ, as mantissas and one binary exponent."""
        exponent = math.frexp(np.abs(self._errors).max())[1]
        return np.ldexp(self._errors, -exponent), exponent


class Median(_Rival):
    """A fusion centre that sees every measurement."""

    def advance(self, stretch: Stretch, lies: Lies, out: Sizes) -> None:
        """Run the stretch, and write (V, W, worst error) after each iteration to `out`."""
        _take_medians(self._errors, stretch, lies, out)


class LocalFilter(_Rival):
    """W-MSR. The first iteration starts from the measurements; no later one reads them."""

    def __init__(self, scenario: Scenario) -> None:
        super().__init__(scenario)
        self._adjacency, self._trim = scenario.network.adjacency, scenario.trim
        self._started = self._settled = False

    def _start(self, stretch: Stretch, lies: Lies) -> None:
        y = _measurements(self._errors, stretch, lies, 0)
        self._errors = np.where(np.isnan(y), self._errors, y)
        if self._trim is None:
            attacked = np.bincount(lies.sets[0], minlength=len(y))
            self._trim = int((self._adjacency @ attacked).max())
        self._started = True

    def advance(self, stretch: Stretch, lies: Lies, out: Sizes) -> None:
        """Run the stretch, and write (V, W, worst error) after each iteration to `out`."""
        if not self._started:
            self._start(stretch, lies)
        starts, neighbours = self._adjacency.indptr, self._adjacency.indices
        for step in range(len(stretch.alpha)):
            if not self._settled:
                old, self._errors = (
                    self._errors,
                    _filter(self._errors, starts, neighbours, self._trim),
                )
                self._settled = np.array_equal(old, self._errors)
            _measure(self._errors, out, step)
            if self._settled:
                out.mantissas[step:], out.exponents[step:] = (
                    out.mantissas[step],
                    out.exponents[step],
                )
                return
