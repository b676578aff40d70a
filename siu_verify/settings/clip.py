"""The threshold of the rivals that fix theirs in advance: a scenario's `clip`."""

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from siu_verify.basics.records import Section, checked, number


class Clip(Section, key="clip"):
    """Γ_t = start·(1 − decay)^t/(t+1)^tau, which `subgradient` and `averaged` have in place of γ_t.

    >>> Clip(8, tau=1, decay=0.5).at(np.arange(3)).round(3).tolist()
    [8.0, 2.0, 0.667]
    """

    start: Fraction = checked(number("1e-300", "1e300"))
    tau: Fraction = checked(number("0", "1"), 0)
    decay: Fraction = checked(number("0", "0.999999"), 0)

    def at(self, times: NDArray[np.float64]) -> NDArray[np.float64]:
        """Γ_t, in floats."""
        falls = times * np.log1p(-float(self.decay)) - float(self.tau) * np.log1p(times)
        with np.errstate(under="ignore"):
            return float(self.start) * np.exp(falls)
