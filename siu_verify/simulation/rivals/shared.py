"""What the estimators that keep plain doubles share: the rivals, and a user's own.

They run on the errors x_n − θ. The rivals discard a measurement that is not finite.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siu_verify.graphs.network import Network
from siu_verify.settings.problem import Problem
from siu_verify.simulation.adversary import Floats
from siu_verify.simulation.compiling import compiled, internal
from siu_verify.simulation.engine import Engine, Traffic, iteration_cost
from siu_verify.simulation.watch import Sizes, Stretch, shifted
from siu_verify.simulation.world import Conditions

WORK = 2_000_000
"""Numbers touched in one call of compiled code. Ctrl-C is noticed between calls."""


@internal
def usable(y: Floats, n: int) -> bool:
    """Whether agent n's measurement is finite."""
    finite = True
    for m in range(y.shape[1]):
        finite &= math.isfinite(y[n, m])
    return finite


@internal
def follow(values: Floats, conditions: Conditions, step: int) -> None:
    """θ moves, and so every row of differences from θ moves the other way."""
    if len(conditions.moves):
        for n in range(len(values)):
            for m in range(values.shape[1]):
                values[n, m] -= conditions.moves[step, m]


@internal
def largest(errors: Floats) -> float:
    """The largest size of an entry."""
    size = 0.0
    for x in errors.flat:
        size = max(size, abs(x))
    return size


@compiled
def report(errors: Floats, stretch: Stretch, step: int, out: Sizes) -> None:
    """Write V, W and the worst error to one row of `out`, if the watch will read it."""
    if math.isinf(stretch.quiet) and step + 1 < len(stretch.alpha):
        return
    agents, dimension = errors.shape
    exponent = math.frexp(max(largest(errors), 2.0**-1000))[1]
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


class Neighbourhoods(NamedTuple):
    """Each agent's neighbours in order, with the links that lead to them, from its start on."""

    starts: NDArray[np.uint64]
    neighbours: NDArray[np.uint32]
    links: NDArray[np.uint32]


def neighbourhoods(network: Network) -> Neighbourhoods:
    """The network, agent by agent."""
    ends = np.concatenate([network.links, network.links[:, ::-1]]).astype(np.uint32)
    order = np.lexsort(ends.T[::-1])
    starts = np.concatenate([[0], np.cumsum(network.degrees)]).astype(np.uint64)
    return Neighbourhoods(starts, ends[order, 1], (order % len(network.links)).astype(np.uint32))


class Rival(Engine):
    """The errors of estimates that start at 0."""

    def __init__(self, problem: Problem) -> None:
        theta = np.array(problem.needed("theta"), dtype=float)
        self.places = np.arange(problem.network.agents, dtype=np.uint32)
        self.pace = WORK // iteration_cost(problem)
        self._errors = np.tile(-theta, (problem.network.agents, 1))
        self._unit, self._row = 0, problem.readings.iterations_per_row if problem.readings else 0

    def _starts_anew(self, t: int) -> bool:
        """Whether an estimator that measures once does so now: on a recording, in each row."""
        return not (t % self._row if self._row else t)

    def errors(self, in_order: bool) -> tuple[Floats, int]:
        """Every x_n − θ, as mantissas and one binary exponent."""
        exponent = math.frexp(np.abs(self._errors).max())[1]
        return np.ldexp(self._errors, -exponent), exponent + self._unit

    def sent(self, t: int) -> Traffic | None:
        """One vector in each iteration."""
        return Traffic(*[float(t * self._errors.shape[1])] * 2)
