"""The accelerated estimator on the compiled kernel: SIU's innovation, then rounds of consensus.

The rounds act on the deviations from the average alone, in a unit of their own. So each round's
rounding is small beside what is left of V, however far that has fallen or risen.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siu_verify.model.accelerated import Consensus
from siu_verify.settings.problem import Problem
from siu_verify.simulation import kernel
from siu_verify.simulation.adversary import Floats, Lies
from siu_verify.simulation.compiling import compiled, internal
from siu_verify.simulation.consensus import WORK, ConsensusInnovations
from siu_verify.simulation.layout import Layout
from siu_verify.simulation.state import NOTHING, State
from siu_verify.simulation.watch import HELD_CAP, Sizes, Stretch, shifted
from siu_verify.simulation.world import Conditions

_EPOCH, _ROUND, _UNIT = range(3)
_RANGE = 2.0**100


class Rounds(NamedTuple):
    """The rounds of an epoch, and how far they have got.

    Attributes:
        total, step, momentum: R, b and 1/(4ξ²), as in the model's `Consensus`.
        place: The epoch within the stretch, its rounds so far, and the deviations' own exponent.
        weight: One entry: the last ω.
        earlier_mean: The mean of the deviations before the present ones.
    """

    total: int
    step: float
    momentum: float
    place: NDArray[np.int64]
    weight: Floats
    earlier_mean: Floats


@internal
def _scale(values: Floats, factor: float) -> None:
    for i in range(values.size):
        values.flat[i] *= factor


@internal
def _recentre(state: State, layout: Layout) -> None:
    """Move the mean into the centre. Spare rows take it too, so that they add nothing to V."""
    for block in range(len(state.centre)):
        for lane in range(state.centre.shape[1]):
            state.centre[block, lane] += state.mean[block, lane]
            for spare in range(len(layout.row), len(layout.counts)):
                state.deviations[state.turn[0], block, spare, lane] = state.mean[block, lane]


@internal
def _round(state: State, layout: Layout, conditions: Conditions | None, rounds: Rounds) -> None:
    """One round. The deviations' mean is mere rounding, and is dropped.

    But a message that is lost one way moves the average. Such rounds are plain, and keep the mean.
    """
    weight, one_way = 1.0, conditions is not None and len(conditions.limits) > 0
    for i in range(state.mean.size if one_way and rounds.place[_ROUND] else 0):
        state.centre.flat[i] += shifted(state.mean.flat[i], rounds.place[_UNIT])
    if rounds.place[_ROUND]:
        weight = rounds.weight[0] = 1 / (1 - rounds.weight[0] * rounds.momentum)
    for i in range(state.mean.size):
        earlier, rounds.earlier_mean.flat[i] = rounds.earlier_mean.flat[i], state.mean.flat[i]
        state.mean.flat[i] += (1 - weight) / weight * earlier
    into = rounds.place[_EPOCH] * rounds.total + rounds.place[_ROUND]
    kernel.mix(state, layout, conditions, into, weight * rounds.step, weight, True)
    kernel.read_moments(state, len(layout.row))
    if not 1 / _RANGE < state.sizes[0] < _RANGE and state.sizes[0] > 0:
        shift = math.frexp(state.sizes[0])[1]
        rounds.place[_UNIT] += shift
        _scale(state.deviations, shifted(1.0, -shift))
        _scale(state.mean, shifted(1.0, -shift))
        _scale(rounds.earlier_mean, shifted(1.0, -shift))
        state.sizes[0] = shifted(state.sizes[0], -shift)
        if one_way and rounds.place[_UNIT] > 0:
            _rejoin(state, rounds.place[_UNIT])
            rounds.place[_UNIT] = 0


@internal
def _rejoin(state: State, unit: int) -> None:
    """Bring the centre and the deviations back to one unit: the larger of theirs."""
    if unit:
        down, up = shifted(1.0, min(unit, 0)), shifted(1.0, -max(unit, 0))
        _scale(state.deviations, down)
        _scale(state.mean, down)
        _scale(state.centre, up)
        state.sizes[0] *= down
        state.exponent[0] += max(unit, 0)


@internal
def _hold(state: State, stretch: Stretch, step: int) -> None:
    """Leave the watch a copy of the errors that the agents report during an epoch."""
    held, now = stretch.held[step], state.deviations[state.turn[0]]
    scale = shifted(1.0, min(state.exponent[0] - stretch.bounds.exponents[step], HELD_CAP))
    for n in range(len(held)):
        for m in range(held.shape[1]):
            held[n, m] = scale * (state.centre[m // 4, m % 4] + now[m // 4, n, m % 4])


@compiled
def _advance(
    state: State,
    layout: Layout,
    stretch: Stretch,
    lies: Lies,
    conditions: Conditions | None,
    rounds: Rounds,
    budget: int,
    out: Sizes,
) -> None:
    """Go on through the stretch for at most `budget` rounds."""
    place, converted = rounds.place, (NOTHING, NOTHING)
    while place[_EPOCH] < len(stretch.alpha) and budget > 0:
        step = place[_EPOCH]
        if not place[_ROUND]:
            if conditions is not None and len(stretch.held):
                _hold(state, stretch, step)
            converted = kernel.iterate(
                state, layout, stretch, lies, conditions, True, step, converted, False
            )
            _recentre(state, layout)
            rounds.weight[0], place[_UNIT] = 2.0, 0
        while place[_ROUND] < rounds.total and budget > 0:
            _round(state, layout, conditions, rounds)
            place[_ROUND], budget = place[_ROUND] + 1, budget - 1
        if place[_ROUND] == rounds.total:
            _rejoin(state, place[_UNIT])
            kernel.finish(state, len(layout.row), stretch, conditions, step, out)
            place[_EPOCH], place[_ROUND] = step + 1, 0


class Epochs(ConsensusInnovations):
    """The accelerated estimator, from x(0) = 0. Each step of a stretch is one epoch."""

    def __init__(self, problem: Problem, rule: Consensus) -> None:
        super().__init__(problem, saturate=True)
        place, mean = np.zeros(3, np.int64), np.zeros_like(self._state.mean)
        self._rounds = Rounds(rule.rounds, rule.step, rule.momentum, place, np.zeros(1), mean)
        self._budget = max(1, WORK // (len(self._layout.terms) * mean.size))

    def advance(self, stretch: Stretch, lies: Lies, conditions: Conditions, out: Sizes) -> None:
        """Run the stretch, and write (V, W, worst error) after each epoch to `out`."""
        rounds, at_work = self._rounds, conditions if self._disturbed else None
        rounds.place[_EPOCH] = 0
        while rounds.place[_EPOCH] < len(stretch.alpha):
            _advance(self._state, self._layout, stretch, lies, at_work, rounds, self._budget, out)
