"""Comparisons in mpmath, where a difference that rounding could explain decides nothing."""

from collections.abc import Callable

import mpmath

from siu_verify.claims.methods.proof import NotShown
from siu_verify.model.arithmetic import Number

MIN_DIGITS, MAX_DIGITS = 30, 1000
GUARD = 10
"""Trailing digits that a run may have lost to rounding."""


class Tally:
    """The named bounds that a run has met at the precision in force, and how closely."""

    def __init__(self) -> None:
        self.closest: dict[str, Number] = {}
        self.comparisons = 0
        self._noise = mpmath.mpf(10) ** (GUARD - mpmath.mp.dps)

    def below(self, name: str, t: int, value: Number, bound: Number) -> None:
        """Require 0 <= value < bound at time t, by more than rounding could explain."""
        ratio = value / bound if bound > 0 and value >= 0 else mpmath.inf
        if not ratio < 1 - self._noise:
            tied = abs(value - bound) <= self._noise * abs(bound)
            outcome = f"is undecided at {mpmath.mp.dps} digits" if tied else "fails"
            shown = " against ".join(mpmath.nstr(mpmath.mpf(x), 6) for x in (value, bound))
            raise NotShown(f"{name} {outcome} at t = {t}: {shown}")
        self.closest[name] = max(ratio, self.closest.get(name, ratio))
        self.comparisons += 1


def doubled(run: Callable[[Tally], dict[str, Number]], digits: int) -> tuple[dict, Tally]:
    """A run's results and tally, once it has given the same at twice the digits."""
    outcomes = []
    for precision in (digits, 2 * digits):
        with mpmath.workdps(precision):
            tally = Tally()
            outcomes.append((run(tally), tally))
    coarse, fine = (results | tally.closest for results, tally in outcomes)
    with mpmath.workdps(2 * digits):
        tolerance = mpmath.mpf(10) ** -(digits // 2)
        for name in [*coarse, *fine]:
            first, second = coarse.get(name, mpmath.nan), fine.get(name, mpmath.nan)
            if not abs(first - second) <= tolerance * abs(second):
                raise NotShown(f"{name} changes when the {digits} digits are doubled")
    return outcomes[0]
