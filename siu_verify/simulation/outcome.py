"""What a run produced, as plain data."""

import math
import sys
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from siu_verify.basics.display import power_of_ten
from siu_verify.graphs.spectrum import Spectrum
from siu_verify.simulation.rows import Replay

QUANTITIES = ("min_error", "median_error", "max_error", "V", "W", "gamma1", "gamma2", "gamma")
INVARIANTS = ("V <= gamma1", "W <= gamma2", "error <= gamma")


class Invariant(NamedTuple):
    """What the watch saw of one inequality.

    Attributes:
        held: True, False, or None if it never clearly broke but came within rounding of it.
        first_break: The first iteration at which it clearly broke.
        peak_ratio: The largest left side over right side after t = 0, up to 1e300. It is 1
            where they differ only by rounding.
    """

    held: bool | None
    first_break: int | None
    peak_ratio: float


@dataclass(frozen=True, eq=False, repr=False)
class Outcome:
    """The record of one run. `Result` says what each field is."""

    times: NDArray[np.int64]
    log10: dict[str, NDArray[np.float64]]
    scalars: NDArray[np.float64] | None
    busiest: NDArray[np.float64] | None
    extras: dict[str, NDArray[np.float64]]
    estimates: NDArray[np.float64]
    final_theta: NDArray[np.float64]
    max_error: float
    gamma: float
    invariants: dict[str, Invariant]
    failed_hypotheses: tuple[str, ...]
    spectrum: Spectrum | None
    replay: Replay | None = field(default=None, kw_only=True)

    @property
    def guaranteed(self) -> bool:
        """Whether the theorem's hypotheses hold."""
        return not self.failed_hypotheses

    @property
    def bound_held(self) -> bool | None:
        """Whether every error was at most γ throughout; None if too close to call, or with no γ.

        On a recording: whether the tree's results and intervals were as its theorem says.
        """
        if self.replay:
            return self.replay.held
        return self.invariants["error <= gamma"].held if self.invariants else None

    @property
    def scalars_per_link(self) -> float | None:
        """The last of `scalars`: the traffic of the whole run."""
        return None if self.scalars is None else float(self.scalars[-1])

    @property
    def scalars_on_busiest_link(self) -> float | None:
        """The last of `busiest`."""
        return None if self.busiest is None else float(self.busiest[-1])

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of `max_error`, `gamma` and the invariants must know of floating point."""
        notes = [
            f"{name} is {power_of_ten(self.log10[name][-1])}, outside the range of a double; "
            "its logarithm is recorded"
            for name, size in (("max_error", self.max_error), ("gamma", self.gamma))
            if math.isfinite(self.log10[name][-1]) and not sys.float_info.min <= size < math.inf
        ]
        if self.gamma < 0:
            notes.append("gamma is negative with these gains, and then lets no innovation pass")
        ties = [name for name, seen in self.invariants.items() if seen.held is None]
        return (*notes, *(f"{name} came within rounding of equality: undecided" for name in ties))
