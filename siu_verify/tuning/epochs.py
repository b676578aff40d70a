"""Choose the accelerated estimator's epoch: the search's candidates, by their certified counts."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from siu_verify.basics import rounding
from siu_verify.basics.validation import InputError
from siu_verify.certificates import epochs
from siu_verify.model.epoch_setup import EpochSetup
from siu_verify.tuning.rounds import Search


def best_epoch(start: EpochSetup, eta: Fraction, tolerance: Fraction) -> tuple[EpochSetup, int]:
    """`start` with the best rounds and gain found, and the iterations that they need."""
    counts = {}
    for setup in Search(start, eta, tolerance).candidates():
        with suppress(InputError):
            counts[setup] = _count(setup, eta, tolerance)
    if not counts:
        raise InputError(f"cannot design: {_obstacle(start, eta, tolerance)}")
    return min(counts.items(), key=lambda item: item[1])


def _count(setup: EpochSetup, eta: Fraction, tolerance: Fraction) -> int:
    """Where links fail, a later horizon spreads the risk thinner, which can delay γ in turn."""
    count = epochs.settling_time(setup, eta, tolerance)
    while setup.loss and count > setup.horizon:
        setup = replace(setup, horizon=count)
        count = epochs.settling_time(setup, eta, tolerance)
    return count


def best_floor(start: EpochSetup, eta: Fraction) -> tuple[Fraction, int]:
    """A tolerance just above the lowest floor that was found, and the rounds that give it."""
    if not (start.noise or start.drift):
        return Fraction(0), 0
    setup = Search(start, eta, eta).lowest_floor()
    return rounding.up(epochs.floor(setup) * (1 + Fraction(1, 10**9)), 5), setup.rounds


def _obstacle(start: EpochSetup, eta: Fraction, tolerance: Fraction) -> str:
    with suppress(InputError):
        floor, rounds = best_floor(start, eta)
        if floor > tolerance:
            return (
                f"noise and drift keep the bound on the error at a floor. The best floor found is "
                f"{float(floor)!r}, with {rounds:,} rounds in an epoch; raise the tolerance to at "
                "least that"
            )
    return "no epoch was found that reaches the tolerance; lower s"
