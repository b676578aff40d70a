"""The kernel's state, and the changes of unit that keep it within the range of doubles.

The errors are x_n − θ = (centre + deviation_n)·2^exponent. So θ's rounding does not limit how
small an error can get, a small V is not lost beside a large W, and nothing overflows.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siu_verify.simulation.adversary import Floats
from siu_verify.simulation.compiling import internal
from siu_verify.simulation.sensors import worst_heading
from siu_verify.simulation.watch import shifted

# Powers of two, relative to the unit, which follows the errors and the innovations to within
# _SLACK. A lie or a γ past its cap is so far beyond the other that the cap changes no result.
_SLACK, _GAMMA_CAP, _LIE_CAP = 64, 300, 400
NOTHING, INFINITE = -(2**60), 2**60


class State(NamedTuple):
    """The errors, and room to work. Coordinates come in blocks of four, padded with zeros."""

    deviations: Floats  # by turn, block, row of the layout, lane
    turn: NDArray[np.int64]  # one entry: which of the two turns holds the present deviations
    centre: Floats  # by block, lane
    mean: Floats  # the deviations' mean, which the next iteration moves into the centre
    sizes: Floats  # V, W, and the worst error or a bound on it
    exponent: NDArray[np.int64]  # one entry
    moments: Floats  # by block: the sum of the next deviations, and of their squares
    targets: Floats  # y − θ, by block, place in the attacked set, lane
    usable: Floats  # by place in the attacked set: 0 if the measurement is discarded, else 1
    gains: Floats  # room for α·K of a list of agents
    others: NDArray[np.uint32]  # room for a list of agents


@internal
def magnitude(offset: Floats, saturate: bool) -> int:
    """The binary exponent of a lie, or NOTHING if it is discarded."""
    largest = 0.0
    for x in offset:
        if math.isnan(x) or (math.isinf(x) and not saturate):
            return NOTHING
        largest = max(largest, abs(x))
    if largest == 0:
        return NOTHING + 1
    return INFINITE if math.isinf(largest) else math.frexp(largest)[1]


@internal
def rescale(state: State, coming: int) -> None:
    """Change the unit if it is far from the errors, or from innovations of size 2^coming."""
    exponent, size = state.exponent[0], state.sizes[2]
    if 2.0**-_SLACK < size < 2.0**_SLACK and coming - exponent <= _SLACK:
        return
    wanted = max(coming, exponent + math.frexp(size)[1] if size > 0 else NOTHING)
    if wanted != exponent and wanted > NOTHING + 1:
        factor = shifted(1.0, min(exponent - wanted, 1000))
        for i in range(state.centre.size):
            state.centre.flat[i] *= factor
            state.mean.flat[i] *= factor
        now = state.deviations[state.turn[0]]
        for i in range(now.size):
            now.flat[i] *= factor
        state.sizes[0] *= factor
        state.sizes[2] *= factor
        state.exponent[0] = wanted


@internal
def in_units(state: State, gamma: float, exponent: int) -> float:
    """A threshold gamma·2^exponent in the state's unit. A negative one lets nothing pass."""
    return shifted(max(gamma, 0.0), min(exponent - state.exponent[0], _GAMMA_CAP))


@internal
def aim(state: State, i: int, offset: Floats, saturate: bool) -> None:
    """Make y − θ, in the state's unit, target i. With infinite entries it follows their signs."""
    size = magnitude(offset, saturate)
    state.usable[i] = size != NOTHING
    shift = min(-state.exponent[0], _LIE_CAP - size)
    for m in range(len(offset)):
        x = offset[m]
        if size == NOTHING:
            x = 0.0
        elif size == INFINITE:
            x = math.copysign(2.0**_LIE_CAP, x) if math.isinf(x) else 0.0
        else:
            x = shifted(x, shift)
        state.targets[m // 4, i, m % 4] = x


@internal
def follow(state: State, move: Floats) -> None:
    """θ moves, and so every error moves the other way."""
    size = magnitude(move, True)
    if size - state.exponent[0] > _SLACK:
        rescale(state, size)
    for m in range(len(move)):
        state.centre[m // 4, m % 4] -= shifted(move[m], -state.exponent[0])


@internal
def aim_worst(state: State) -> None:
    """Make the first target a lie so far out along `worst_heading` that γ clips it."""
    largest = 0.0
    for i in range(state.centre.size):
        largest = max(largest, abs(state.centre.flat[i] + state.mean.flat[i]))
    for i in range(state.centre.size):
        along = worst_heading(state.centre.flat[i] + state.mean.flat[i], largest, i)
        state.targets[i // 4, 0, i % 4] = along * 2.0**_LIE_CAP
    state.usable[0] = 1.0


@internal
def aim_at_theta(state: State) -> None:
    """Make the first target θ itself."""
    for i in range(state.centre.size):
        state.targets[i // 4, 0, i % 4] = 0.0
    state.usable[0] = 1.0
