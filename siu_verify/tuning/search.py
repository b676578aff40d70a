"""The search, in floats, for gains under which γ reaches a tolerance soonest.

It rests on a quick, smooth estimate of that time. Nothing here is trusted.

Consensus should stay as fast as it may, so τ2 is fixed just above 0. The search is over a, τ1 and
b, and its result is rounded to so few digits that another CPU's last bits seldom change it.
"""

import math
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray
from scipy import optimize

from siu_verify.basics import rounding
from siu_verify.basics.validation import InputError
from siu_verify.model.schedule import Schedule
from siu_verify.model.threshold import Threshold
from siu_verify.settings.gains import Gains
from siu_verify.tuning.grid import short

Floats = NDArray[np.float64]

TAU2 = 1e-6
TAU1_RANGE = 0.001, 0.9
LEAST_A = 1e-30
_GROWTH = 1.06


def block_ends(horizon: float) -> Floats:
    """Whole times from 0 to past `horizon`: single steps at first, and then ever longer blocks."""
    count = math.ceil(math.log(horizon, _GROWTH)) + 2
    return np.unique(np.floor(_GROWTH ** np.arange(count))) - 1


def log_gamma(threshold: Threshold, schedule: Schedule, times: Floats) -> Floats:
    """About ln(γ/η) at `times`, with the gains held at their middle values over each block."""
    lengths = np.diff(times)
    alpha, beta = schedule.at(times[:-1] + (lengths - 1) / 2)
    # Working with M − I keeps the digits of an α that is lost beside 1.
    kappa1, kappa2, kappa3 = threshold.kappas
    g11, g12 = threshold.mixing(alpha, beta) - 1 + kappa1 * alpha, kappa2 * alpha
    g21, g22 = kappa3 * alpha, -alpha * (1 - 2 * threshold.s)
    half, product = (g11 - g22) / 2, g12 * g21
    root = np.sqrt(half * half + product) + 1e-300
    small = product / (root + abs(half))
    largest = np.maximum(g11, g22) + small
    # M^n = μ₁^n·(rest·I + (1 − rest)·P), where P projects on the leading eigenvector.
    gap = 2 * root / (1 + largest)
    slow = np.exp(lengths * np.log1p(-np.minimum(gap, 0.5)))
    rest = np.where(gap < 0.5, slow, np.maximum(1 - gap, -1) ** lengths)
    share = (1 - rest) / (2 * root)
    p11, p22 = (np.where(side > 0, 2 * root - small, small) for side in (half, -half))
    blocks = np.array([rest + share * p11, share * g12, share * g21, rest + share * p22])
    first, second, sums = 0.0, 1.0, []
    for m11, m12, m21, m22 in blocks.T.tolist():
        first, second = m11 * first + m12 * second, m21 * first + m22 * second
        total = max(first + second, 1e-300)
        first, second = first / total, second / total
        sums.append(total)
    return np.append(0, np.cumsum(np.log(sums) + lengths * np.log1p(largest)))


def settling_time(threshold: Threshold, schedule: Schedule, times: Floats, level: float) -> float:
    """When ln(γ/η) last falls to `level`. If it has not by the end: later, the higher it is."""
    excess = log_gamma(threshold, schedule, times) - level
    if excess[-1] > 0:
        return float(times[-1] * (1 + excess[-1]))
    above = np.flatnonzero(excess > 0)
    if len(above) == 0:
        return 0.0
    n = above[-1]
    return float(times[n] + (times[n + 1] - times[n]) * excess[n] / (excess[n] - excess[n + 1]))


class Search:
    """The problem for one threshold: bring ln(γ/η) down to `level`, with b at most `largest_b`."""

    def __init__(self, threshold: Threshold, largest_b: Fraction, level: float) -> None:
        self.threshold, self.level = threshold, level
        self.largest_b = float(rounding.down(largest_b, 4))
        kappa1, kappa2, kappa3 = threshold.kappas
        margin, pull = 1 - 2 * threshold.s, self.largest_b * threshold.lambda2
        # A constant α of this size makes γ fall at half the limiting rate, α·(1 − 2s).
        self.alpha = float(pull * margin / (margin * (kappa1 + 1) + 2 * kappa2 * kappa3))
        if self.alpha < 1000 * LEAST_A:
            raise InputError(
                f"s: so close to 0.5 that a would be near or below its limit of {LEAST_A}; lower s"
            )
        self.duration = (max(-level, 0) + 1) * 2 / (self.alpha * margin)
        self.times = block_ends(30 * self.duration)

    def time(self, a: float, b: float, tau1: float) -> float:
        """The estimated number of iterations."""
        return settling_time(self.threshold, Schedule(a, b, tau1, TAU2), self.times, self.level)

    def gains_at(self, point: Floats) -> tuple[float, float, float]:
        """(a, b, τ1). The first coordinate sets α in mid-run, which hardly depends on τ1."""
        log_alpha, tau1, share = point
        a = self.alpha * math.exp(log_alpha) * (self.duration / 3) ** tau1
        return min(a, 1.0), share * self.largest_b, tau1

    def best(self) -> tuple[float, Gains]:
        """The estimated number of iterations, and the rounded gains that need it."""
        b = self.largest_b
        # A tolerance above η holds from the start if a is small enough.
        for halvings in range(10 if self.level > 0 else 0):
            gentle = Schedule(short(self.alpha / 2**halvings, 3), b, TAU1_RANGE[0], TAU2)
            if settling_time(self.threshold, gentle, self.times, 0.9 * self.level) == 0:
                return 0.0, Gains(*gentle)
        start = np.array([0.0, 0.05, 1.0])
        point = optimize.minimize(
            lambda point: math.log1p(self.time(*self.gains_at(point))),
            start,
            method="Nelder-Mead",
            bounds=[(-6, 6), TAU1_RANGE, (0.4, 1)],
            options={
                "initial_simplex": [start, *(start + np.diag([0.3, 0.1, -0.05]))],
                "xatol": 1e-4,
                "fatol": 1e-7,
                "maxfev": 500,
            },
        ).x
        # b is at its limit except on nearly complete networks, and τ1 matters little.
        tau1, share = max(round(point[1], 2), TAU1_RANGE[0]), round(point[2], 2)
        b = min(short(share * b, 4), b)
        log_alpha = optimize.minimize_scalar(
            lambda x: self.time(*self.gains_at(np.array([x, tau1, share]))),
            bounds=(point[0] - 0.3, point[0] + 0.3),
            method="bounded",
        ).x
        a = short(self.gains_at(np.array([log_alpha, tau1, share]))[0], 3)
        return self.time(a, b, tau1), Gains(a, b, tau1, TAU2)
