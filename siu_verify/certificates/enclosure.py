"""Enclosures of γ_t in Arb, for times far too late to reach one step at a time.

α and β are monotone, so over a block of steps M(t) lies entrywise between two constant matrices.
All three are non-negative, so the powers of those two enclose the product over the block.
"""

import math
from collections.abc import Collection, Iterator
from contextlib import AbstractContextManager
from fractions import Fraction
from typing import NamedTuple

from flint import arb, arb_mat, ctx

from siu_verify.basics import rounding
from siu_verify.basics.validation import InputError
from siu_verify.model.arithmetic import Number, with_arb
from siu_verify.model.threshold import Threshold
from siu_verify.settings.gains import Gains

ARB = with_arb()
Interval = tuple[Fraction, Fraction]

TARGET_WIDTH = 8e-4
"""The width of an enclosure of ln γ to aim for: safely under 0.1% in γ."""

PILOT_FINE, QUICK_FINE, FALLBACK_FINE, MAX_FINE = 64, 1024, 4096, 10_000
LATE, LATE_FINE = 10**13, 512
"""Long blocks are slow to check, so past the time `LATE` there are fewer."""


def precision_for(t: int, gains: Gains) -> AbstractContextManager[None]:
    """Enough bits that rounding stays negligible beside α and over `t` steps."""
    return ctx.workprec(96 + t.bit_length() + math.ceil(1 / gains.a).bit_length())


def least_gamma(gains: Gains, s: Fraction, eta: Fraction, t: int) -> arb:
    """A ball around a lower bound on η·∏(1 − (1−2s)·α_j), and so on γ_t for every network.

    It uses ln(1 − x) >= −x − x²/(2(1 − x)), and that Σα is at most a + ∫α.
    """
    first, power = (1 - 2 * s) * gains.a, ARB.number(1 - gains.tau1)
    if first >= 1:
        return arb(0)
    total = 1 + (arb(t) ** power - 1) / power
    return ARB.number(eta) * (-ARB.number(first + first**2 / (2 - 2 * first)) * total).exp()


class Grid(NamedTuple):
    """How time is cut into blocks.

    The block at t is at most t/coarse long. For each (at, fine) in `foci` it is, before `at`, also
    at most √(t·at)/fine, which spends the effort where it narrows γ at `at` most. Its length is a
    power of two that divides t, so an extra stop or focus only splits blocks.
    """

    coarse: int
    foci: tuple[tuple[int, int], ...] = ()

    def sharpened(self, at: int, fine: int) -> "Grid":
        """This grid with one more focus."""
        return Grid(self.coarse, (*self.foci, (at, fine)))

    def cuts(self, t: int, stops: Collection[int]) -> Iterator[int]:
        """The ends of the blocks from `t` to the last of `stops`, each stop among them."""
        for stop in sorted(stops):
            while t < stop:
                longest = min(t // self.coarse, t & -t, stop - t)
                for at, fine in self.foci:
                    if t < at:
                        longest = min(longest, math.isqrt(t * at) // fine)
                t += 1 << max(longest.bit_length() - 1, 0)
                yield t


class State(NamedTuple):
    """Columns that bound (γ₁, γ₂) at time `t`, and the matrix that took `high` there."""

    t: int
    low: Number
    high: Number
    matrix: Number = None

    @property
    def gamma_low(self) -> Number:
        """An exact lower bound on γ_t."""
        return (self.low[0, 0] + self.low[1, 0]).lower()

    @property
    def gamma_high(self) -> Number:
        """An exact upper bound on γ_t."""
        return (self.high[0, 0] + self.high[1, 0]).upper()


def log10_ends(low: Number, high: Number) -> list[float]:
    """Short decimals below log10 `low` and above log10 `high`."""
    return [float(rounding.log10_below(low)), float(rounding.log10_above(high))]


class Recursion:
    """The recursion (10) in Arb, for every λ2 <= 1/b and every λN in two intervals.

    Make and use it under `precision_for`.
    """

    def __init__(
        self,
        kind: str,
        agents: int,
        s: Fraction,
        lambda2: Interval,
        lambda_max: Interval,
        gains: Gains,
        eta: Fraction,
    ) -> None:
        def threshold(second: Fraction, largest: Fraction) -> Threshold:
            number = ARB.number
            return Threshold(kind, number(agents), number(s), number(second), number(largest), ARB)

        # M(t) falls with λ2 and rises with λN.
        self.least = threshold(lambda2[1], lambda_max[0])
        self.most = threshold(lambda2[0], lambda_max[1])
        self.schedule = gains.schedule(ARB)
        first = arb_mat(2, 1, [0, ARB.number(eta)])
        self.start = State(0, first, first)

    def walk(self, state: State, grid: Grid, stops: Collection[int]) -> Iterator[State]:
        """The states after `state`, one at the end of each block."""
        t, low, high, _ = state
        zero = arb(0)
        alpha, beta = self.schedule.at(t)
        for end in grid.cuts(t, stops):
            next_alpha, next_beta = self.schedule.at(end)
            if end - t > 1:
                alpha, beta = alpha.union(next_alpha), beta.union(next_beta)
            least = arb_mat(2, 2, [x.lower().max(zero) for x in self.least.matrix(alpha, beta)])
            most = arb_mat(2, 2, [x.upper() for x in self.most.matrix(alpha, beta)])
            low, high = power(least, end - t) * low, power(most, end - t) * high
            t, alpha, beta = end, next_alpha, next_beta
            yield State(t, low, high, most)

    def reach(self, grid: Grid, t: int) -> State:
        """The state at `t`."""
        return [self.start, *self.walk(self.start, grid, [t])][-1]

    def fine_for(self, t: int) -> int:
        """The `fine` that about meets `TARGET_WIDTH` at `t`, if that is within reach."""
        # The width is close to inversely proportional to `fine`, so a rough pass predicts it.
        rough = self.reach(Grid(2).sharpened(t, PILOT_FINE), t)
        fine = PILOT_FINE * float((rough.gamma_high / rough.gamma_low).log()) / TARGET_WIDTH + 1
        if t > LATE:
            return math.ceil(min(fine, LATE_FINE))
        return math.ceil(fine) if fine <= MAX_FINE else FALLBACK_FINE


def power(matrix: Number, exponent: int) -> Number:
    """matrix^exponent for a power of two, which may be too large for Arb's machine word."""
    while exponent > 1 << 30:
        matrix, exponent = matrix ** (1 << 30), exponent >> 30
    return matrix**exponent


def enclose_log10_gamma(
    kind: str,
    agents: int,
    s: Fraction,
    lambda2: Fraction,
    lambda_max: Fraction,
    gains: Gains,
    eta: Fraction,
    t: int,
) -> tuple[float, float]:
    """Floats on either side of log10 γ_t, for given values of λ2 and λN.

    It is meant for curves of many points, so it is quicker and a little wider than `certify`.

    >>> gains = Gains(a=1.54e-4, b=0.0378, tau1=0.15, tau2=0.001)
    >>> s, lambda2 = Fraction("0.401"), Fraction("0.2")
    >>> low, high = enclose_log10_gamma("paper", 300, s, lambda2, 26, gains, 100, 500_000)
    >>> round(10**low, 1), round(10**high, 1)
    (46.5, 46.6)
    """
    if gains.b * lambda2 > 1 or gains.a * (1 - 2 * s) > 1:
        raise InputError("gains: the enclosure needs b <= 1/λ2 and a <= 1/(1−2s); lower them")
    with precision_for(t, gains):
        recursion = Recursion(kind, agents, s, (lambda2,) * 2, (lambda_max,) * 2, gains, eta)
        state = recursion.reach(Grid(32).sharpened(t, QUICK_FINE), t)
        low, high = log10_ends(state.gamma_low, state.gamma_high)
    return math.nextafter(low, -math.inf), math.nextafter(high, math.inf)
