"""A bound on γ_t for all t from some time T on, which no finite walk could give.

Suppose that M(T)·(ρ, 1) <= (1 − c·α_T)·(ρ, 1). The second row does not depend on T, and the first
only gets easier, as α, β and α/β fall. So max(γ₁/ρ, γ₂) shrinks by 1 − c·α_t at every t >= T, and

    γ_t <= C·exp(−c·a·((t+1)^(1−τ1) − (T+1)^(1−τ1))/(1−τ1)),   C = (1+ρ)·max(γ₁,T/ρ, γ₂,T).

Call these functions under `precision_for`.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from flint import arb

from siu_verify.basics import rounding
from siu_verify.basics.validation import InputError, spell
from siu_verify.certificates.enclosure import ARB, Recursion, State
from siu_verify.model.arithmetic import Number
from siu_verify.settings.problem import MAX_ITERATIONS

LEAST_SHARE = Fraction(1, 1000)
"""γ counts as contracting once c is this share of its limit, 1 − 2s."""

_ROOM = Fraction(1, 10**9)


class Decay(NamedTuple):
    """The bound above: T, ρ, c, and an exact upper bound on C."""

    start: int
    rho: Fraction
    rate: Fraction
    scale: Number

    def weighted_peak(self, recursion: Recursion, tau0: Fraction) -> Number:
        """An exact upper bound on (t+1)^τ0 times the bound, over t >= T."""
        a, _, tau1, _ = recursion.schedule
        exponent, speed, p = ARB.number(tau0), ARB.number(self.rate) * a, 1 - tau1
        # Its logarithm is concave in u = (t+1)^p, and greatest at u = τ0/(c·a).
        first = arb(self.start + 1) ** p
        u = first.max(exponent / speed)
        return (self.scale * ((exponent * u.log() - speed * (u - first)) / p).exp()).upper()

    def to_dict(self) -> dict[str, Any]:
        """Its entry in a certificate."""
        numbers = {"from": self.start, "rho": spell(self.rho), "rate": spell(self.rate)}
        return numbers | {"log10_scale": float(rounding.log10_above(self.scale))}


def contraction(recursion: Recursion, t: int) -> tuple[Fraction, Fraction]:
    """Short decimals (ρ, c) that hold at `t`, with c near its largest. It may be negative."""
    threshold = recursion.most
    alpha, beta = recursion.schedule.at(t)
    kappa1, kappa2, kappa3 = threshold.kappas
    first, second = (1 - threshold.mixing(alpha, beta)) / alpha - kappa1, 1 - 2 * threshold.s
    # The rows ask for c <= first − κ2/ρ and c <= second − κ3·ρ; the best ρ makes these equal.
    half = (first - second) / 2
    root = (half * half + kappa2 * kappa3).sqrt()
    best = kappa2 / (root + half) if half > 0 else (root - half) / kappa3
    # An extreme ρ gains nothing in c, and inflates C.
    best = best.max(second / 10**6).min(arb(10**6))
    rho = rounding.up(rounding.ends(best)[1] * (1 + _ROOM), 6)
    rows = first - kappa2 / ARB.number(rho), second - kappa3 * ARB.number(rho)
    rate = min(rounding.ends(row)[0] for row in rows)
    return rho, rounding.down(rate - abs(rate) * _ROOM, 6)


def contraction_time(recursion: Recursion) -> int:
    """About the first time at which γ contracts; an `InputError` if that is out of reach."""
    threshold = recursion.most
    limit = 1 - 2 * threshold.s
    least = rounding.ends(limit)[1] * LEAST_SHARE

    def contracts(t: int) -> bool:
        return limit > 0 and contraction(recursion, t)[1] >= least

    if (t := earliest(contracts, MAX_ITERATIONS, roughly=True)) is not None:
        return t
    kappa1, kappa2, kappa3 = threshold.kappas
    pull = recursion.schedule.b * threshold.lambda2 * limit
    a = pull / (limit * (kappa1 + 1) + 2 * kappa2 * kappa3)
    raise InputError(
        f"cannot certify: γ does not start to contract within {MAX_ITERATIONS:.0e} "
        f"iterations, since α stays too large beside β·λ2; lower a to about {float(a):.2g} "
        "or s, move tau1 and tau2 further apart, or let `design` choose the gains"
    )


def earliest(holds: Callable[[int], bool], most: int, roughly: bool = False) -> int | None:
    """The time, up to `most`, from which `holds` stays true. `roughly` finds it to 20 bits."""
    before, after = -1, 0
    while not holds(after):
        if after == most:
            return None
        before, after = after, min(2 * after + 1, most)
    while after - before > max(1, after >> 20 if roughly else 0):
        middle = (before + after) // 2
        before, after = (before, middle) if holds(middle) else (middle, after)
    return after


def decay_from(recursion: Recursion, state: State) -> Decay:
    """The bound from a state at or after `contraction_time`."""
    rho, rate = contraction(recursion, state.t)
    weight = ARB.number(rho)
    scale = (1 + weight) * (state.high[0, 0] / weight).max(state.high[1, 0])
    return Decay(state.t, rho, rate, scale.upper())
