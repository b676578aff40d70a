"""The claims of a certificate for the accelerated estimator, whose threshold follows one matrix M.

Let (d₁, d₂) be what (γ₁, γ₂) has above its floor, which is 0 without noise or drift. If
M·(ρ, 1) <= (1 − c)·(ρ, 1), then max(d₁/ρ, d₂) shrinks by 1 − c in every epoch. So from any epoch K
on, γ <= floor + C·(1 − c)^(k − K), with C = (1 + ρ)·max(d₁,K/ρ, d₂,K).
"""

from bisect import bisect_left
from dataclasses import replace
from fractions import Fraction
from functools import cache, reduce
from typing import Any

from flint import arb, arb_mat, ctx

from siu_verify.basics import rounding
from siu_verify.basics.validation import InputError, spell
from siu_verify.certificates import checker
from siu_verify.certificates.decay import Decay, earliest
from siu_verify.certificates.enclosure import ARB, log10_ends
from siu_verify.model.accelerated import Accelerated
from siu_verify.model.arithmetic import Number
from siu_verify.model.epoch_setup import EpochSetup
from siu_verify.settings.epoch import MAX_ROUNDS
from siu_verify.settings.problem import MAX_ITERATIONS

_BITS = 1024
_ROOM, _CLOSE = Fraction(1, 10**12), 1.0001
_NEGLIGIBLE = Fraction(1, 10**40)


def least_rounds(setup: EpochSetup) -> int:
    """The fewest rounds with which γ tends to 0, for a gain of at most 1/(1−s)."""

    def contracts(rounds: int) -> bool:
        return bool(replace(setup, rounds=rounds).model(ARB).contraction > 0)

    with ctx.workprec(_BITS):
        return bisect_left(range(1, MAX_ROUNDS + 1), True, key=contracts) + 1


class _Walk:
    """The threshold by epoch, in Arb."""

    def __init__(self, setup: EpochSetup, eta: Fraction) -> None:
        self.rounds, model = setup.rounds, setup.model(ARB)
        _, m12, m21, _ = model.matrix
        first, second = 1 - model.matrix[0], model.gain * (1 - 2 * model.s)
        # M's leading eigenvector gives the best rate. A ρ near 0 gains nothing, and inflates C.
        best = ((second - model.contraction) / m21).max(second / m21 / 10**9)
        self.rho = rounding.up(rounding.ends(best)[1] * (1 + _ROOM), 14)
        rows = first - m12 / ARB.number(self.rho), second - m21 * ARB.number(self.rho)
        rate = min(rounding.ends(row)[0] for row in rows)
        self.rate, self.shrink = rounding.down(rate * (1 - _ROOM), 6), model.consensus.shrink
        if self.rate <= 0:
            needed = max(least_rounds(setup), setup.rounds + 1)
            raise InputError(
                f"cannot certify: with {setup.rounds:,} rounds in an epoch, γ does not fall; raise "
                f"epoch.rounds to at least {needed:,}, or let `design` choose the epoch"
            )
        self.resting = _resting(model, self.rho)
        moved = (setup.rounds - 1) * setup.drift
        self.floor, self.drift = rounding.up(sum(self.resting) + moved, 14), model.drift
        (m11, m12, m21, m22), (first, second) = model.matrix, model.forcing
        self._squares = [arb_mat([[m11, m12, first], [m21, m22, second], [0, 0, 1]])]
        self._start, self.state = arb_mat(3, 1, [0, ARB.number(eta), 1]), cache(self._state)

    def _state(self, epoch: int) -> list[Number]:
        column = self._start
        for bit in range(epoch.bit_length()):
            if bit == len(self._squares):
                self._squares.append(self._squares[-1] * self._squares[-1])
            if epoch >> bit & 1:
                column = self._squares[bit] * column
        return column.entries()[:2]

    def gamma(self, epoch: int, into: int) -> Number:
        return sum(self.state(epoch)) + into * self.drift

    def top(self, epoch: int) -> Number:
        """γ at the last iteration of an epoch, where it is largest."""
        return self.gamma(epoch, self.rounds - 1)

    def scale(self, epoch: int) -> Number:
        """C, which never rises from one epoch to the next."""
        (gamma1, gamma2), (first, second) = self.state(epoch), map(ARB.number, self.resting)
        rho, least = ARB.number(self.rho), ARB.number(self.floor * _NEGLIGIBLE)
        return (1 + rho) * ((gamma1 - first) / rho).max(gamma2 - second).max(least)

    def ceiling(self, epoch: int) -> Number:
        """A bound on γ from this epoch on."""
        return self.scale(epoch) + ARB.number(self.floor)

    def settling(self, tolerance: Fraction) -> tuple[int, int]:
        """The epoch from which γ is within the tolerance, and a later one whose ceiling is."""
        if self.floor >= tolerance * (1 - 2 * _ROOM):
            raise InputError(
                f"cannot certify: with this epoch, noise and drift keep γ at a floor of "
                f"{float(rounding.up(self.floor, 6))!r}; raise the tolerance above that, or let "
                "`design` choose the epoch"
            )
        limit = ARB.number(tolerance * (1 - _ROOM))
        last = earliest(lambda k: self.ceiling(k) <= limit, MAX_ITERATIONS // self.rounds)
        if last is None:
            raise InputError(
                f"cannot certify: γ is not shown to fall to the tolerance within "
                f"{MAX_ITERATIONS:.0e} iterations; let `design` choose the epoch"
            )
        first = last
        while first > max(0, last - checker.MAX_WALK) and self.top(first - 1) <= limit:
            first -= 1
        return first, last

    def handover(self) -> int:
        """An early epoch from which C adds little to the peak of γ."""
        peak = arb(0)
        for epoch in range(checker.MAX_WALK):
            peak = peak.max(self.top(epoch))
            if self.ceiling(epoch) <= peak * _CLOSE:
                break
        return epoch

    def weighted_tail(self, epoch: int, tau0: Fraction) -> Number:
        """The most that (t+1)^τ0·C·exp(−c·(k − K)) can be, where t + 1 <= (k + 1)·R."""
        rate, turn = ARB.number(self.rate), ARB.number(max(Fraction(epoch + 1), tau0 / self.rate))
        rise = ARB.number(tau0) * (turn * self.rounds).log() - rate * (turn - epoch - 1)
        return self.scale(epoch) * rise.exp()


def _resting(model: Accelerated, rho: Fraction) -> list[Fraction]:
    """Short numbers a little above the floor of (γ₁, γ₂), which an epoch does not raise."""
    least = sum(model.floor) * ARB.number(_NEGLIGIBLE)
    first, second = (rounding.ends(part.max(least))[1] for part in model.floor)
    step = (first + second) / (1 + rho) * _ROOM
    # A step along (ρ, 1) gives room in both rows, and enough digits keep that room.
    for digits in (18, 30, 60, 200):
        resting = [rounding.up(first + step * rho, digits), rounding.up(second + step, digits)]
        before = list(map(ARB.number, resting))
        if all(new <= old for new, old in zip(model.step(*before), before, strict=True)):
            return resting
    raise InputError("cannot certify: the floor of γ is not shown; raise epoch.rounds")


def settling_time(setup: EpochSetup, eta: Fraction, tolerance: Fraction) -> int:
    """The iteration from which γ is within the tolerance."""
    with ctx.workprec(_BITS):
        return _Walk(setup, eta).settling(tolerance)[0] * setup.rounds


def floor(setup: EpochSetup) -> Fraction:
    """The level that noise and drift keep γ at."""
    with ctx.workprec(_BITS):
        return _Walk(setup, Fraction(1)).floor


def claims(
    setup: EpochSetup, eta: Fraction, at: int | None, tolerance: Fraction | None, tau0: Fraction
) -> tuple[dict[str, Any], list[Any]]:
    """What a certificate states of γ, with times in iterations; and the hint for its floor."""
    with ctx.workprec(_BITS):
        walk, rounds = _Walk(setup, eta), setup.rounds
        early = walk.handover()
        settled, late = walk.settling(tolerance) if tolerance else (early, early)
        starts = sorted({early, late})
        at = settled * rounds if at is None else at
        if setup.loss and max(at, settled * rounds * bool(tolerance)) > setup.horizon:
            late_by = f"at is {at:,}" if at > setup.horizon else "γ reaches the tolerance later"
            raise InputError(
                f"cannot certify: with link_loss the bound holds only up to iteration "
                f"{setup.horizon:,}, and {late_by}; raise horizon or iterations"
            )
        walked = [walk.top(epoch) for epoch in range(starts[0] + 1)]
        top = max(range(len(walked)), key=lambda epoch: walked[epoch].mid())
        weighted = [
            walk.gamma(epoch, 0) * arb((epoch + 1) * rounds) ** ARB.number(tau0)
            for epoch in range(len(walked))
        ]
        highest = reduce(arb.max, walked, walk.ceiling(starts[0]))
        constant = reduce(arb.max, weighted, walk.weighted_tail(starts[0], tau0))
        shrink = rounding.ends(walk.shrink.max(ARB.number(_NEGLIGIBLE)))[1] * (1 + _ROOM)
        now = walk.gamma(*divmod(at, rounds))
        peak_at = top * rounds + (rounds - 1) * bool(setup.drift)
        decays = [Decay(k * rounds, walk.rho, walk.rate, walk.scale(k)) for k in starts]
        chance = {"risk": spell(setup.risk), "horizon": setup.horizon}
        stated = {
            "noise": spell(setup.noise),
            "drift": spell(setup.drift),
            "link_loss": spell(setup.loss),
            "probabilistic": chance if setup.loss else None,
            "shrink": spell(rounding.up(shrink)),
            "floor": spell(walk.floor),
            "at": at,
            "log10_gamma": log10_ends(now, now),
            "peak": {"at": peak_at, "log10_gamma": log10_ends(walked[top], highest)},
            "decay": [decay.to_dict() for decay in decays],
            "polynomial": {"tau0": spell(tau0), "log10_R": float(rounding.log10_above(constant))},
            "target": tolerance and {"tolerance": spell(tolerance), "iterations": settled * rounds},
        }
        return stated, [spell(part) for part in walk.resting]
