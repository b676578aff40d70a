"""Two rivals that mix with their neighbours, then take a step of bounded length towards a target.

    z = x − β_t·L·x,    x ← z + min(gain, α_t·Γ_t/‖target − z‖)·(target − z)

`subgradient` minimises the sum of the distances to the measurements. Its target is the measurement
and its gain is 1: a step of length α_t·Γ_t along the subgradient, which stops at the measurement.
`averaged` is in the style of SAGE (Chen, Kar and Moura, arXiv:1812.08902). Its target is the
running mean of the agent's measurements, and its gain is α_t.
"""

import math

import numpy as np

from siu_verify.basics import validation
from siu_verify.model.arithmetic import FLOAT
from siu_verify.settings.clip import Clip
from siu_verify.settings.gains import Gains
from siu_verify.settings.problem import Problem
from siu_verify.simulation.adversary import Floats, Lies
from siu_verify.simulation.compiling import compiled, internal
from siu_verify.simulation.rivals.shared import (
    Neighbourhoods,
    Rival,
    follow,
    neighbourhoods,
    report,
    usable,
)
from siu_verify.simulation.sensors import measure
from siu_verify.simulation.watch import Sizes, Stretch
from siu_verify.simulation.world import Conditions, works


@internal
def _mix(
    errors: Floats, near: Neighbourhoods, conditions: Conditions, t: int, beta: float, z: Floats
) -> None:
    starts, neighbours, links = near
    for m in range(errors.shape[1]):
        column = errors[:, m]
        for n in range(len(errors)):
            own, pull = column[n], 0.0
            if conditions.loss:
                for i in range(starts[n], starts[n + 1]):
                    heard = works(conditions, t, links[i], int(neighbours[i] > n))
                    pull += (column[neighbours[i]] - own) * heard
            else:
                for i in range(starts[n], starts[n + 1]):
                    pull += column[neighbours[i]] - own
            z[n, m] = own + beta * pull


@internal
def _distance(x: Floats, y: Floats, n: int) -> float:
    """A quarter of the distance between two rows, so that it cannot overflow."""
    square = 0.0
    for m in range(x.shape[1]):
        square += (x[n, m] - y[n, m]) ** 2
    if 1e-290 < square < 1e290:
        return math.sqrt(square) / 4
    length = 0.0
    for m in range(x.shape[1]):
        length = math.hypot(length, x[n, m] / 4 - y[n, m] / 4)
    return length


@compiled
def _descend(
    errors: Floats,
    means: Floats,
    counts: Floats,
    near: Neighbourhoods,
    schedule: tuple[Floats, Floats, Floats],
    stretch: Stretch,
    lies: Lies,
    conditions: Conditions,
    out: Sizes,
) -> None:
    """`schedule` is β, the gain and the longest step. Without `counts`, no means are kept."""
    (betas, gains, reaches), y, z = schedule, np.empty_like(errors), np.empty_like(errors)
    targets = means if len(counts) else y
    for step in range(len(betas)):
        measure(errors, stretch, lies, conditions, step, y)
        _mix(errors, near, conditions, conditions.start + step, betas[step], z)
        for n in range(len(errors)):
            heard, share = usable(y, n), 0.0
            if heard and len(counts):
                counts[n] += 1
                weight = 1 / counts[n]
                for m in range(y.shape[1]):
                    means[n, m] = (1 - weight) * means[n, m] + weight * y[n, m]
            if heard or (len(counts) and counts[n]):
                distance = _distance(targets, z, n)
                share = min(gains[step], reaches[step] / 4 / distance) if distance else 0.0
            for m in range(y.shape[1]):
                errors[n, m] = z[n, m] + (share * targets[n, m] - share * z[n, m] if share else 0.0)
        follow(errors, conditions, step)
        follow(means, conditions, step)
        report(errors, stretch, step, out)


class Descent(Rival):
    """`subgradient` or `averaged`."""

    def __init__(self, problem: Problem, gains: Gains, clip: Clip, averaged: bool) -> None:
        super().__init__(problem)
        self.pace *= 4
        self._gains, self._clip, self._averaged = gains.schedule(FLOAT), clip, averaged
        self._means = np.zeros_like(self._errors[: None if self._averaged else 0])
        self._counts = np.zeros(len(self._means))
        self._near = neighbourhoods(problem.network)

    def advance(self, stretch: Stretch, lies: Lies, conditions: Conditions, out: Sizes) -> None:
        """Run the stretch, and write (V, W, worst error) after each iteration to `out`."""
        times = conditions.start + np.arange(len(stretch.alpha), dtype=float)
        alpha, beta = self._gains.at(times)
        with np.errstate(over="ignore", under="ignore"):
            reach = alpha * self._clip.at(times)
        schedule = beta, alpha if self._averaged else np.ones_like(alpha), reach
        state = self._errors, self._means, self._counts, self._near
        _descend(*state, schedule, stretch, lies, conditions, out)
        if not np.isfinite(self._errors).all():
            raise validation.InputError(
                f"gains: the estimates passed the range of a double by iteration {times[-1]:,.0f}; "
                "expected b below 2/lambda_max, and smaller steps"
            )
