"""The coordinate-wise median, and the fusion centre that takes it of all measurements."""

import numpy as np

from siu_verify.simulation.adversary import Floats, Lies
from siu_verify.simulation.compiling import compiled, internal
from siu_verify.simulation.rivals.shared import Rival, follow, report, usable
from siu_verify.simulation.sensors import measure
from siu_verify.simulation.watch import Sizes, Stretch
from siu_verify.simulation.world import Conditions


@internal
def median(values: Floats) -> float:
    """By Hoare's selection, in place. NumPy's allocates, and takes seconds to compile."""
    middle, low, high = len(values) // 2, 0, len(values) - 1
    while low < high:
        pivot, i, j = values[middle], low, high
        while i <= j:
            while values[i] < pivot:
                i += 1
            while pivot < values[j]:
                j -= 1
            if i <= j:
                values[i], values[j] = values[j], values[i]
                i, j = i + 1, j - 1
        low, high = i if j < middle else low, j if middle < i else high
    below = values[(len(values) - 1) // 2]
    for i in range(middle):
        below = max(below, values[i])
    return below / 2 + values[middle] / 2


@compiled
def _take_medians(
    errors: Floats, stretch: Stretch, lies: Lies, conditions: Conditions, out: Sizes
) -> None:
    y, values = np.empty_like(errors), np.empty(len(errors))
    for step in range(len(stretch.alpha)):
        measure(errors, stretch, lies, conditions, step, y)
        heard = 0
        for n in range(len(y)):
            if usable(y, n):
                for m in range(y.shape[1]):
                    y[heard, m] = y[n, m]
                heard += 1
        for m in range(y.shape[1] if heard else 0):
            for n in range(heard):
                values[n] = y[n, m]
            errors[:, m] = median(values[:heard])
        follow(errors, conditions, step)
        report(errors, stretch, step, out)


class Median(Rival):
    """A fusion centre that sees every measurement. It uses none of the network's links."""

    def advance(self, stretch: Stretch, lies: Lies, conditions: Conditions, out: Sizes) -> None:
        """Give every agent the median of each iteration's measurements."""
        _take_medians(self._errors, stretch, lies, conditions, out)
