"""When a wave of the tree estimator is sure to have given every agent a result, but for a risk.

After j iterations the root has heard only agents within j hops, so its error is at most that of the
tree cut off there. It publishes once it has heard enough for that error. Markov's inequality bounds
the chance that too many of the quickest agents are late. The result then has to reach every leaf.

The probabilities are sums of products of positive doubles. Within `checker.MAX_CROSSINGS` steps
their rounding stays below `_ROOM`.
"""

import math
from bisect import bisect_left
from collections.abc import Callable
from fractions import Fraction
from functools import cache

import numpy as np
from numpy.typing import NDArray

from siu_verify.basics.validation import InputError
from siu_verify.certificates import checker
from siu_verify.graphs.spanning import SpanningTree
from siu_verify.model.tree import is_ready

_ROOM = 1 + 1e-6


class TooSlowError(InputError):
    """The links lose so much that the checker could not follow a wave."""


class _Crossings:
    """How long news takes between the root and each agent, over links that deliver some shares."""

    def __init__(self, tree: SpanningTree, shares: list[Fraction] | None) -> None:
        # Agents whose paths lose alike are of one kind. Paths of kind 0 lose nothing.
        self._depths, self._kinds = tree.depths, np.zeros(len(tree.depths), np.int64)
        self._steps: dict[tuple[int, Fraction], int] = {}
        for n, share in ((n, shares[n]) for n in tree.order[1:].tolist()) if shares else ():
            kind = int(self._kinds[tree.parents[n]])
            if share < 1:
                kind = self._steps.setdefault((kind, share), len(self._steps) + 1)
            self._kinds[n] = kind
        self._tails = np.zeros((1, 0))

    def late(self, time: int) -> NDArray[np.float64]:
        """For each agent, the probability that the crossing takes longer than `time`."""
        spare = time - self._depths
        if not self._steps:
            return (spare < 0) * 1.0
        if time >= self._tails.shape[1]:
            self._extend(time + 1)
        return np.where(spare < 0, 1, self._tails[self._kinds, spare.clip(0)])

    def _extend(self, length: int) -> None:
        """Row i, column f: the chance of more than f failures on a path of kind i."""
        from scipy.signal import lfilter  # It takes half a second to import.

        most = checker.MAX_CROSSINGS // len(self._steps)
        if length > most:
            raise TooSlowError(
                f"no time can be certified: the lossy links need more than {most:,} iterations, "
                f"and {len(self._steps):,} kinds of path times that pass the limit of "
                f"{checker.MAX_CROSSINGS:,}; use better links, or fewer agents"
            )
        self._tails = np.zeros((len(self._steps) + 1, min(2 * length, most)))
        for (above, share), kind in self._steps.items():
            lost = float(1 - share)
            self._tails[kind] = lfilter([float(share)], [1, -lost], self._tails[above], zi=[lost])[
                0
            ]


class Waves:
    """The times of one wave.

    Args:
        liars: S.
        shares: For each agent, what its link to its parent delivers upwards; then downwards. Each
            is None if no link fails.
        risk: The chance allowed that the wave is later. Each way gets half.
    """

    def __init__(
        self,
        tree: SpanningTree,
        liars: int,
        shares: tuple[list[Fraction] | None, list[Fraction] | None],
        risk: Fraction,
    ) -> None:
        self.tree, self._liars, self._risk = tree, liars, float(risk) / 2 / _ROOM
        self._up, down = (_Crossings(tree, own) for own in shares)
        self._heard = cache(self._count_heard)
        leaves = tree.sizes == 1
        self.down = _first(lambda time: down.late(time)[leaves].sum() <= self._risk, tree.height)
        self.soonest = self._when_heard(2 * liars + 1)

    def _count_heard(self, time: int) -> int:
        """How many readings the root is sure to have by then."""
        expected = np.sort(self._up.late(time)).cumsum()
        missing = np.maximum(np.ceil(expected / self._risk), 1) - 1
        return int((np.arange(1, len(expected) + 1) - missing).max())

    def _when_heard(self, readings: int) -> int:
        return _first(lambda time: self._heard(time) >= readings, 1)

    def _error(self, time: int) -> Callable[[int], int]:
        """From k to the most that the root's error can be at that time."""
        sizes = self.tree.sizes_within(time)
        return lambda k: int(sizes[sizes > k].sum())

    def up(self, k: int) -> int | None:
        """The iterations by which the root has published; None if it may never."""
        time: int = self.soonest
        while not is_ready(self._heard(time), error := self._error(time)(k), k, self._liars):
            need = 2 * self._liars + error // k + 1
            if need > len(self.tree.parents):
                return None
            time = self._when_heard(need)
        return time

    def least_summary(self, time: int) -> int:
        """The least k with which the root is ready at a time that is not before the `soonest`."""
        heard, error = self._heard(time), self._error(time)
        return _first(lambda k: is_ready(heard, error(k), k, self._liars), 1)


def _first(holds: Callable[[int], object], start: int) -> int:
    """The first number from `start` on of which something is true, if it then stays so."""
    stop = start
    while not holds(stop):
        start, stop = stop + 1, math.ceil(1.5 * stop) + 1
    return start + bisect_left(range(start, stop), True, key=lambda n: bool(holds(n)))
