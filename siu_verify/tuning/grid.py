"""A local search over a grid of settings, with which the contest tunes each estimator."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import Any

Point = tuple[int, ...]


def short(x: float, digits: int = 4) -> float:
    """To a few digits, so that another CPU's last bits do not show in a setting."""
    return float(f"{x:.{digits}g}")


@dataclass(frozen=True)
class Grid:
    """Settings to choose from.

    Attributes:
        axes: The values of each parameter. The first two are also changed together.
        changes: From one value of each, the changes to the scenario.
        starts: Points that are always tried.
    """

    axes: Sequence[Sequence[float]]
    changes: Callable[..., dict[str, Any]]
    starts: Sequence[Point]

    @classmethod
    def single(cls, changes: dict[str, Any]) -> "Grid":
        """No choice at all."""
        return cls([], lambda: changes, [()])

    def at(self, point: Point) -> dict[str, Any]:
        return self.changes(*(axis[i] for axis, i in zip(self.axes, point, strict=True)))

    def __contains__(self, point: Point) -> bool:
        inside = (0 <= i < len(axis) for i, axis in zip(point, self.axes, strict=False))
        return len(point) == len(self.axes) and all(inside)

    def _neighbours(self, point: Point) -> Iterator[Point]:
        size = len(point)
        moves = [(0,) * k + (by,) + (0,) * (size - k - 1) for k in range(size) for by in (1, -1)]
        moves += [pair + (0,) * (size - 2) for pair in product((1, -1), repeat=2) if size > 1]
        moved = (tuple(i + by for i, by in zip(point, move, strict=True)) for move in moves)
        return (other for other in moved if other in self)

    def descend(self, score: Callable[[Point], Any], also: Point) -> Point:
        """From the best of the starts and `also`, go to the first better neighbour while any is."""
        if not self.axes:
            return ()
        score = cache(score)
        best = min([*self.starts, *[also] * (also in self)], key=score)
        while better := next((p for p in self._neighbours(best) if score(p) < score(best)), None):
            best = better
        return best
