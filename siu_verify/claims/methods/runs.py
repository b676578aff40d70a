"""High-precision runs of the recursions against the explicit bounds that the ledger proves.

Each bound holds from a time T, whatever the state then. A run walks from t = 0 to T when T is at
most `steps`, and otherwise takes the initial values as the state at T. It then takes `steps` more.
A difference that rounding could explain decides nothing.
"""

from collections.abc import Callable
from dataclasses import replace

import mpmath

from siu_verify.claims.methods.proof import NotShown
from siu_verify.claims.recursions import System, scalar_step, stretched
from siu_verify.model.arithmetic import Number
from siu_verify.model.schedule import Schedule, decaying
from siu_verify.model.threshold import Threshold

MIN_DIGITS, MAX_DIGITS = 30, 1000
GUARD = 10
"""Trailing digits that a run may have lost to rounding."""

LATEST = 10**18
"""The latest T that a run accepts."""

Bound = dict[str, Number]
"""`start` (T), `constant` (C), `exponent`, and for (12) the exponential's `rate` and `rho`."""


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


def run_times(start: int, steps: int) -> range:
    """The times at which a run steps."""
    return range(0 if start <= steps else start, start + steps)


def first_time(*conditions: tuple[Number, Number]) -> int:
    """A time from which (t+1)^exponent > level for each (exponent, level), rounding aside."""
    logarithm = max(mpmath.log(level) / power for power, level in conditions if level)
    if logarithm > mpmath.log(LATEST):
        decades = mpmath.nstr(logarithm / mpmath.log(10), 3)
        raise NotShown(f"the bound starts near t = 10^{decades}, too late to run")
    return int(mpmath.exp(logarithm) * (1 + mpmath.mpf(10) ** -9))


def run_scalar(tally: Tally, system: System, v: Number, steps: int) -> Bound:
    """Lemmas 2 and 3: |v_t| <= C/(t+1)^p in (38), where p may be 0, and the sum in (40)."""
    c1, c2, delta1, delta2, *_ = system
    p, total = delta1 - delta2, 0
    start = first_time((delta2, c2), (1 - delta2, 2 * p / c2))
    for t in run_times(start, steps):
        if t == start:
            constant = max(2 * c1 / c2, abs(v) * (t + 1) ** p)
        r1, r2 = system.rates(t)
        v = scalar_step(v, r1, r2)
        if t >= start:
            total, decay = scalar_step(total, r1, r2), decaying(1, p, t + 1)
            tally.below("the bound on v", t + 1, abs(v), constant * decay)
            tally.below("(40)", t + 1, total, 2 * c1 / c2 * decay)
    return {"start": start, "constant": constant, "exponent": p}


def run_perturbed(tally: Tally, system: System, v: Number, steps: int) -> Bound:
    """Lemma 4: |v_t| <= C/(t+1)^p in (43), and (45) to (47) with ε = 9p/10 once they apply."""
    c1, c2, delta1, delta2, c3, c4, c5, *_ = system
    p, pull, w = delta1 - delta2, c2 * c3, None
    start = first_time((p, 2 * c4 * c1 / pull), (delta2, pull), (1 - delta2, 4 * p / pull))
    for t in run_times(start, steps):
        if t == start:
            constant = max(4 * c1 * c5 / pull, abs(v) * (t + 1) ** p)
        r1, r2 = system.rates(t)
        before, v = abs(v), system.perturbed_step(v, r1, r2)
        if t < start:
            continue
        tally.below("the bound on v", t + 1, abs(v), decaying(constant, p, t + 1))
        slower, net = decaying(1, delta2 + 9 * p / 10, t), c3 * r2 - c4 * r1
        if 2 * slower < c3 * r2:
            tally.below("(45), left", t, slower, net)
            tally.below("(45), right", t, net, 1)
            # Any start above |v| serves in (47), and avoids a tie.
            w = scalar_step(before + c5 * r1 if w is None else w, c5 * r1, slower)
            tally.below("(47)", t + 1, abs(v), w)
    return {"start": start, "constant": constant, "exponent": p}


def run_coupled(tally: Tally, system: System, v: Number, w: Number, steps: int) -> Bound:
    """Lemmas 1 and 5: a stretched exponential bound in (12), and the steps of Lemma 5's proof."""
    c1, c2, delta1, delta2, c3, c4, c5, c6, c7 = system
    p, rho, c = delta1 - delta2, c3 / (2 * c4), c3 / 2
    small = (delta1, c3 * c1), (delta2, c5 * c2)
    start = first_time(*small, (p, (c6 + c7 / rho + c) * c1 / (c5 * c2)))
    times = run_times(start, steps)
    settled = max(times[0], first_time(*small, (p, c6 * c1 / (c5 * c2))))
    for t in times:
        if t == settled:
            first, top, majorant = abs(v), abs(w), system.majorant(system.c9, c7 * abs(v))
        if t == start:
            constant = max(abs(v), abs(w) / rho)
            envelope = _envelope(constant, c * c1, delta1, start)
        r1, r2 = system.rates(t)
        v, w = system.coupled_step(v, w, r1, r2)
        if t >= settled:
            tally.below("(50)", t, c3 * r1, 1)
            tally.below("(51)", t, c5 * r2 - c6 * r1, 1)
            tally.below("(53)", t + 1, abs(v), first + system.c8 * top)
            if top:  # Otherwise (55) is an equality.
                tally.below("(55)", t + 1, abs(w), majorant.perturbed_step(top, r1, r2))
            top = max(top, abs(w))
        if t >= start:
            tally.below("the bound on v and w", t + 1, max(abs(v), abs(w) / rho), envelope(t + 1))
    rate = stretched(c * c1, delta1, 0)
    return {"start": start, "constant": constant, "exponent": 1 - delta1, "rate": rate, "rho": rho}


def run_threshold(tally: Tally, model: Threshold, gains: Schedule, steps: int) -> Bound:
    """(10) from η = 1: its decay for c = (1−2s)/2, its floor, and its growth with s."""
    (a, b, tau1, tau2), (kappa1, kappa2, kappa3) = gains, model.kappas
    c = (1 - 2 * model.s) / 2
    rho = c / kappa3
    level = kappa1 + kappa2 / rho + c
    start = first_time((tau1 - tau2, level * a / (b * model.lambda2)), (tau1, (level + 1) * a))
    times, milder = run_times(start, steps), replace(model, s=model.s / 2)
    gamma = lower = (mpmath.mpf(0), mpmath.mpf(1))
    floor = None
    for t in times:
        if t == start:
            constant = max(gamma[0] / rho, gamma[1])
            envelope = _envelope((1 + rho) * constant, c * a, tau1, start)
        alpha, beta = gains.at(t)
        gamma, lower = model.step(*gamma, alpha, beta), milder.step(*lower, alpha, beta)
        tally.below("growth with s", t + 1, sum(lower), sum(gamma))
        if floor is not None:
            floor *= 1 - 2 * c * alpha
            tally.below("the floor of γ₂", t + 1, floor, gamma[1])
        elif t > times[0]:  # After one step γ₂ can be 0.
            floor = gamma[1]
        if t >= start:
            tally.below("the bound on γ", t + 1, sum(gamma), envelope(t + 1))
    return {"start": start, "constant": constant, "exponent": 1 - tau1}


def _envelope(size: Number, rate: Number, exponent: Number, start: int) -> Callable[[int], Number]:
    """The bound of `product-decay`, from `size` at time `start`."""
    origin = stretched(rate, exponent, start)
    return lambda t: size * mpmath.exp(origin - stretched(rate, exponent, t))
