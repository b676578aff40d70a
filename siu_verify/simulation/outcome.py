"""What a run produced, as plain data."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from siu_verify.model.spectrum import Spectrum
from siu_verify.simulation.watch import Invariant

QUANTITIES = ("min_error", "median_error", "max_error", "V", "W", "gamma1", "gamma2", "gamma")


@dataclass(frozen=True, eq=False, repr=False)
class Outcome:
    """The record of one run.

    Attributes:
        times: The recorded iterations.
        log10: For each of `QUANTITIES`, its logarithm at those times; −inf where it is 0 or less.
        estimates: The agents' final estimates, one row each.
        max_error: The worst agent's final error, rounded to a double.
        gamma: The final γ, rounded to a double.
        invariants: What the watch saw of each inequality, over every iteration.
        failed_hypotheses: The theorem's hypotheses that the scenario does not meet.
        spectrum: The λ2 and λN that the threshold used.
    """

    times: NDArray[np.int64]
    log10: dict[str, NDArray[np.float64]]
    estimates: NDArray[np.float64]
    max_error: float
    gamma: float
    invariants: dict[str, Invariant]
    failed_hypotheses: tuple[str, ...]
    spectrum: Spectrum
