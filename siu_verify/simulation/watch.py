"""The threshold's path, and the watch on V <= γ₁, W <= γ₂ and error <= γ at every iteration.

Sizes are kept as a mantissa times a power of two, so that none underflows or overflows.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siu_verify.settings.attack import FAR
from siu_verify.settings.problem import Problem
from siu_verify.simulation.adversary import Floats
from siu_verify.simulation.bound import ROUNDING, Bound, constant
from siu_verify.simulation.compiling import compiled, internal
from siu_verify.simulation.outcome import INVARIANTS, Invariant

LARGEST_RATIO = 1e300
HELD_CAP = 300
"""Held errors of more than 2 to this power times γ are scaled down to about that."""
_POWERS = np.ldexp(1.0, np.arange(-1000, 1000))


class Sizes(NamedTuple):
    """Three sizes for each iteration, in the order of `INVARIANTS`: mantissas·2^exponents."""

    mantissas: NDArray[np.float64]
    exponents: NDArray[np.int64]

    @classmethod
    def empty(cls, iterations: int) -> "Sizes":
        return cls(np.empty((iterations, 3)), np.empty(iterations, np.int64))


class Stretch(NamedTuple):
    """Some successive steps: iterations, or the accelerated estimator's epochs.

    Attributes:
        alpha, beta: Their gains.
        bounds: (γ₁, γ₂, γ) before each and after the last.
        quiet: An error below quiet·γ is neither a violation nor a new peak, so any bound on it
            that is also below quiet·γ may be reported in its place. It is infinite if there
            is no bound; then only the last step's sizes are read.
        margin: How much wider than γ the threshold is: the accelerated estimator's ν.
        held: Room for the errors before each step, by row and coordinate, in the unit of its
            bounds. It is empty unless θ moves while the agents hold their estimates.
    """

    alpha: NDArray[np.float64]
    beta: NDArray[np.float64]
    bounds: Sizes
    quiet: float
    margin: float
    held: NDArray[np.float64]


@internal
def shifted(x: float, exponent: int) -> float:
    """x·2^exponent, for any 64-bit exponent."""
    if -1000 < exponent < 1000:
        return x * _POWERS[exponent + 1000]
    return math.ldexp(x, max(-4000, min(exponent, 4000)))


@compiled
def _walk(matrix: tuple[Floats, ...], forcing: tuple[float, float], bounds: Sizes) -> None:
    """Fill in `bounds` from its first row, by (10) and what noise and drift add in each step."""
    m11, m12, m21, m22 = matrix
    out, exponents = bounds
    gamma1, gamma2, exponent = out[0, 0], out[0, 1], exponents[0]
    for i in range(len(m11)):
        gamma1, gamma2 = m11[i] * gamma1 + m12[i] * gamma2, m21[i] * gamma1 + m22[i] * gamma2
        if forcing[1]:
            unit = max(exponent, math.frexp(max(forcing))[1])
            gamma1 = shifted(gamma1, exponent - unit) + shifted(forcing[0], -unit)
            gamma2 = shifted(gamma2, exponent - unit) + shifted(forcing[1], -unit)
            exponent = unit
        size = abs(gamma1) + abs(gamma2)
        if not 2.0**-32 < size < 2.0**32:
            shift = math.frexp(size)[1]
            gamma1, gamma2 = shifted(gamma1, -shift), shifted(gamma2, -shift)
            exponent += shift
        out[i + 1, 0], out[i + 1, 1], out[i + 1, 2] = gamma1, gamma2, gamma1 + gamma2
        exponents[i + 1] = exponent


@compiled
def _compare(
    t: int,
    period: int,
    agents: int,
    residue: float,
    margin: float,
    sizes: Sizes,
    bounds: Sizes,
    peaks: NDArray[np.float64],
    first_break: NDArray[np.int64],
    excused: NDArray[np.int64],
    close: NDArray[np.bool_],
) -> None:
    """Set the sizes after iteration t, which come `period` iterations apart, against their bounds.

    Rounding may leave `residue` times the previous threshold in any, however small its bound is.
    A break at the time `excused` is one that the theorem allows, so it must not hide a later one.
    """
    for i in range(len(sizes.exponents)):
        time = t + (i + 1) * period
        allowance = (time + agents) * ROUNDING
        scale = min(shifted(1.0, sizes.exponents[i] - bounds.exponents[i + 1]), LARGEST_RATIO)
        for k in range(3):
            size, bound = sizes.mantissas[i, k], bounds.mantissas[i + 1, k]
            if bound > 0:
                ratio = min(size / bound * scale, LARGEST_RATIO)
            else:
                ratio = LARGEST_RATIO if size > bound else 0.0
            if not ratio < 1 - allowance:
                close[k] = True
                shift = bounds.exponents[i] - bounds.exponents[i + 1]
                noise = shifted(residue * bounds.mantissas[i, 2], shift)
                noise += shifted(residue * margin, -bounds.exponents[i + 1])
                clear = ratio > 1 + allowance and (not residue or size * scale > bound + noise)
                if clear and (first_break[k] < 0 or first_break[k] == excused[k]):
                    first_break[k] = time
                if not clear and ratio > 1 + allowance:  # Both sides are 0, but for rounding.
                    ratio = 1.0
            peaks[k] = max(peaks[k], ratio)


@compiled
def _compare_held(
    t: int,
    first: int,
    period: int,
    drift: float,
    path: Floats,
    shifts: Floats,
    stretch: Stretch,
    peaks: NDArray[np.float64],
    first_break: NDArray[np.int64],
) -> None:
    """Set W and the worst error, j iterations into an epoch, against γ₂ + j·δ and γ + j·δ.

    The epochs begin at t, with θ at `shifts`; `path` has θ from iteration `first` on. A near tie is
    not noted, since by the triangle inequality the start of the epoch decides it.
    """
    (bounds, exponents), (_, agents, dimension) = stretch.bounds, stretch.held.shape
    moved, mean = np.empty(dimension), np.empty(dimension)
    for i in range(1, len(path)):
        epoch, into = divmod(first + i - t, period)
        if not into:
            continue
        unit = max(exponents[epoch], math.frexp(drift)[1])
        scale, held = shifted(1.0, exponents[epoch] - unit), stretch.held[epoch]
        for m in range(dimension):
            moved[m], mean[m] = shifted(path[i, m] - shifts[epoch, m], -unit), 0.0
        bias = worst = 0.0
        for n in range(agents):
            square = 0.0
            for m in range(dimension):
                error = scale * held[n, m] - moved[m]
                square, mean[m] = square + error * error, mean[m] + error
            worst = max(worst, square)
        for m in range(dimension):
            bias += (mean[m] / agents) ** 2
        allowance = (first + i + agents) * ROUNDING
        for k, square in ((1, bias), (2, worst)):
            size, bound = math.sqrt(square), scale * bounds[epoch, k] + shifted(into * drift, -unit)
            if bound > 0:
                peaks[k] = max(peaks[k], min(size / bound, LARGEST_RATIO))
            # The average is taken of errors that may be far larger than it is.
            clear = size > bound + allowance * (abs(bound) + math.sqrt(worst))
            if clear and not 0 <= first_break[k] < first + i:
                first_break[k] = first + i


class Watch:
    """Follows γ through a run, and keeps the record of the three invariants."""

    def __init__(self, problem: Problem, bound: Bound | None, period: int, covered: bool) -> None:
        """`covered` says whether a theorem covers the run."""
        self._on, self._bound = bound is not None, bound or Bound(constant(0, 0, 1, 0, 0, 1))
        self._agents, self._period = problem.network.agents, period
        self._drift = self._bound.drift if period > 1 else 0.0
        self._shape = self._agents, len(problem.needed("theta"))
        eta, self.exponent = math.frexp(problem.eta * (1 if self._on else FAR))
        self.bounds = np.array([0.0, eta, eta])
        # At t = 0, V = 0 = γ₁ and W = error = ‖θ‖, which is compared with η exactly.
        start = 0 if sum(x * x for x in problem.needed("theta")) > problem.eta**2 else -1
        self._first_break = np.array([-1, start, start])
        self._excused = np.array(self._bound.excused if covered else [-1] * 3)
        self._peaks, self._close = np.zeros(3), np.zeros(3, bool)

    def next_stretch(self, t: int, steps: int) -> Stretch:
        """The gains and thresholds of the next `steps` steps, which start at iteration t."""
        alpha, beta, matrix = self._bound.rule(np.arange(t, t + steps, dtype=float))
        bounds = Sizes.empty(steps + 1)
        bounds.mantissas[0], bounds.exponents[0] = self.bounds, self.exponent
        _walk(matrix, self._bound.forcing, bounds)
        self.bounds, self.exponent = bounds.mantissas[-1].copy(), int(bounds.exponents[-1])
        quiet = min(self._peaks[2], 0.99) if self._on else math.inf
        held = np.empty((steps if self._drift else 0, *self._shape))
        return Stretch(alpha, beta, bounds, quiet, self._bound.margin, held)

    def hold(self, t: int, errors: Floats, unit: int) -> Stretch:
        """A stretch of no steps, in which the agents hold errors·2^unit from iteration t on."""
        scale = math.ldexp(1.0, max(-4000, min(unit - self.exponent, HELD_CAP)))
        return self.next_stretch(t, 0)._replace(held=np.ascontiguousarray(scale * errors[None]))

    def compare(self, t: int, stretch: Stretch, sizes: Sizes) -> None:
        """Take note of (V, W, error) after each step of the stretch that began at t."""
        record = self._peaks, self._first_break, self._excused, self._close
        rounding = self._agents, self._bound.residue, self._bound.margin
        if self._on:
            _compare(t, self._period, *rounding, sizes, stretch.bounds, *record)
        if self._bound.own:
            mantissas, exponents = stretch.bounds
            self.bounds, self.exponent = mantissas[-1].copy(), int(exponents[-1])
            self._close[:] = False

    def compare_held(
        self, t: int, stretch: Stretch, shifts: Floats, first: int, path: Floats
    ) -> None:
        """Take note of the iterations within the stretch's epochs, as θ goes along `path`."""
        if len(stretch.held):
            record = self._peaks, self._first_break
            _compare_held(t, first, self._period, self._drift, path, shifts, stretch, *record)

    def bounds_at(self, into: int) -> tuple[Floats, int]:
        """(γ₁, γ₂, γ) at so many iterations into the next step, as mantissas and an exponent."""
        if not self._on:
            return np.full(3, math.inf), 0
        if self._bound.own:
            return np.array([math.inf, math.inf, self.bounds[2]]), self.exponent
        if not into * self._drift:
            return self.bounds, self.exponent
        lag, exponent = math.frexp(into * self._drift)
        unit = max(exponent, self.exponent)
        lag = math.ldexp(lag, exponent - unit)
        return self.bounds * math.ldexp(1.0, self.exponent - unit) + [0, lag, lag], unit

    def invariants(self) -> dict[str, Invariant]:
        """The record so far, which is empty if there is no bound."""
        if not self._on:
            return {}
        seen = zip(INVARIANTS, self._first_break.tolist(), self._close, self._peaks, strict=True)
        return {
            name: Invariant(False, first, float(peak))
            if first >= 0
            else Invariant(None if close else True, None, float(peak))
            for name, first, close, peak in seen
            if name == INVARIANTS[-1] or not self._bound.own
        }
