"""What a replay keeps of each row of a recording."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Replay:
    """Each row of a recording at its last iteration. NaN stands for what there is not.

    Attributes:
        reference, honest_least, honest_greatest: The median and the range of the readings that
            the scenario leaves alone, by row and quantity.
        least, greatest: Those of the agents' estimates. A tree's agent without a result has none.
        low, high: The root's interval, if it has one from all of this row's readings.
        error: The farthest that an estimate lies from the reference, by row.
        readings: How many sensors reported, with the liars.
        counted: How many of them are in the root's result; 0 if it published none from this row.
        inside: 1 if the interval's ends are sure to lie among the honest readings, and 0 if not.
        fresh: How many agents hold a result from this row.
        safe: 1 if all those results lie between two honest readings, and 0 if not.
        liars, lies: The attacked agents' numbers by row, and what each reported.
    """

    reference: Floats
    honest_least: Floats
    honest_greatest: Floats
    least: Floats
    greatest: Floats
    low: Floats
    high: Floats
    error: Floats
    readings: Floats
    counted: Floats
    inside: Floats
    fresh: Floats
    safe: Floats
    liars: Floats
    lies: Floats

    @classmethod
    def empty(cls, rows: int, dimension: int, liars: int) -> "Replay":
        """One of NaN."""
        shapes = [(dimension,)] * 7 + [()] * 6 + [(liars,), (liars, dimension)]
        return cls(*(np.full((rows, *shape), np.nan) for shape in shapes))

    @property
    def has_interval(self) -> bool:
        """Whether the estimator is one that publishes results with an interval."""
        return not np.isnan(self.counted).all()

    @property
    def missed(self) -> NDArray[np.bool_]:
        """For each row, whether it has an interval that misses the reference."""
        return np.logical_or.reduce((self.reference < self.low) | (self.reference > self.high), 1)

    @property
    def held(self) -> bool | None:
        """Whether every result was `safe`, and no interval `missed`; None without an interval."""
        return not (self.missed | (self.safe == 0)).any() if self.has_interval else None
