"""SIU, and consensus+innovations without saturation, on the compiled kernel."""

import math

import numpy as np

from siu_verify.settings.problem import Problem
from siu_verify.simulation import kernel
from siu_verify.simulation.adversary import Floats, Lies
from siu_verify.simulation.engine import Engine, Traffic, iteration_cost
from siu_verify.simulation.lanes import WIDTH
from siu_verify.simulation.layout import arrange
from siu_verify.simulation.state import State
from siu_verify.simulation.watch import Sizes, Stretch
from siu_verify.simulation.world import Conditions

WORK = 40_000_000
"""Links × coordinates × iterations in one call of compiled code. Ctrl-C acts between calls."""


def _aligned_zeros(*shape: int) -> Floats:
    """Zeros that start on a 64-byte boundary, so that no row straddles two cache lines."""
    size = math.prod(shape)
    spare = np.zeros(size + 8)
    start = -spare.ctypes.data % 64 // 8
    return spare[start : start + size].reshape(shape)


class ConsensusInnovations(Engine):
    """The state of (6), from x(0) = 0."""

    def __init__(self, problem: Problem, saturate: bool) -> None:
        theta = np.array(problem.needed("theta"), dtype=float)
        self._dimension, self._saturate = len(theta), saturate
        self._layout = arrange(problem.network)
        self.places = self._layout.row
        blocks, rows = -(-len(theta) // WIDTH), len(self._layout.counts)
        self._disturbed = bool(problem.conditions)
        self.pace = WORK // (8 if self._disturbed else 1) // iteration_cost(problem)
        liars = (
            rows if {"noise", "readings"} & {*problem.conditions} else problem.attack.size
        ) + WIDTH
        exponent = math.frexp(np.abs(theta).max())[1]
        centre = _aligned_zeros(blocks, WIDTH)
        centre.flat[: len(theta)] = -np.ldexp(theta, -exponent)
        size = np.linalg.norm(centre)
        self._state = State(
            deviations=_aligned_zeros(2, blocks, rows + 1 + len(self._layout.pairs), WIDTH),
            turn=np.zeros(1, np.int64),
            centre=centre,
            mean=_aligned_zeros(blocks, WIDTH),
            sizes=np.array([0.0, size, size]),
            exponent=np.array([exponent], np.int64),
            moments=_aligned_zeros(blocks, 2, WIDTH),
            targets=_aligned_zeros(blocks, liars, WIDTH),
            usable=np.ones(liars),
            gains=_aligned_zeros(rows),
            others=np.zeros(problem.network.agents, np.uint32),
        )

    def advance(self, stretch: Stretch, lies: Lies, conditions: Conditions, out: Sizes) -> None:
        """Run the stretch, and write (V, W, worst error) after each iteration to `out`."""
        at_work = conditions if self._disturbed else None
        kernel.advance(self._state, self._layout, stretch, lies, at_work, self._saturate, out)

    def sent(self, t: int) -> Traffic:
        """One estimate in each iteration."""
        return Traffic(*[float(t * self._dimension)] * 2)

    def errors(self, in_order: bool) -> tuple[Floats, int]:
        """Every x_n − θ, as mantissas and one binary exponent; in the agents' order if asked."""
        state, agents = self._state, len(self.places)
        errors = np.empty((agents, self._dimension), order="F")
        for m in range(self._dimension):
            block, lane = divmod(m, WIDTH)
            deviations = state.deviations[state.turn[0], block, :agents, lane]
            np.add(deviations, state.centre[block, lane], out=errors[:, m])
        return errors[self.places // WIDTH] if in_order else errors, int(state.exponent[0])
