"""Choose the accelerated estimator's epoch: the search's candidates, by their certified counts."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from siu_verify.basics import rounding
from siu_verify.basics.validation import InputError
from siu_verify.certificates import epochs, producer
from siu_verify.certificates.spectrum import bound_spectrum
from siu_verify.model.epoch_setup import EpochSetup
from siu_verify.settings.epoch import Epoch, epoch_of, rounded_spectrum
from siu_verify.settings.scenario import Scenario
from siu_verify.tuning.rounds import Search


def _start(scenario: Scenario, horizon: int | None) -> Scenario:
    """The scenario with bounds on its spectrum, if every hypothesis holds."""
    (proved_low, _), (_, proved_high), _ = bound_spectrum(scenario.network)
    low, high = rounded_spectrum(scenario.network)
    if low < high:  # Otherwise the graph is complete, and both are exact.
        low, high = min(low, rounding.down(proved_low, 4)), max(high, proved_high)
    consensus = scenario.epoch.consensus if scenario.epoch else None
    start = scenario.replace(epoch=Epoch(1, None, (low, high), consensus), iterations=horizon or 0)
    producer.admit(start)
    return start


def with_epoch(scenario: Scenario, tolerance: Fraction, horizon: int | None = None) -> Scenario:
    """The scenario with the best epoch found. It runs to the horizon, or else to the tolerance."""
    start = _start(scenario, horizon)
    search, counts = Search(start.plan(), scenario.eta, tolerance), {}
    for setup in search.candidates():
        with suppress(InputError):
            counts[setup] = _count(setup, scenario.eta, tolerance)
    if not counts:
        raise InputError(f"cannot design: {_obstacle(start, tolerance)}")
    setup = min(counts, key=counts.__getitem__)
    if horizon is not None and counts[setup] > horizon:
        raise InputError(
            f"cannot design: the best epoch found needs {counts[setup]:,} iterations, and the "
            f"horizon is {horizon:,}; raise it"
        )
    length = horizon or counts[setup]
    return scenario.replace(epoch=epoch_of(setup), threshold="sharp", iterations=length)


def _count(setup: EpochSetup, eta: Fraction, tolerance: Fraction) -> int:
    """Where links fail, a later horizon spreads the risk thinner, which can delay γ in turn."""
    count = epochs.settling_time(setup, eta, tolerance)
    while setup.loss and count > setup.horizon:
        setup = replace(setup, horizon=count)
        count = epochs.settling_time(setup, eta, tolerance)
    return count


def best_floor(scenario: Scenario, horizon: int | None = None) -> tuple[Fraction, int]:
    """A tolerance just above the lowest floor that was found, and the rounds that give it."""
    if not {"noise", "drift"} & set(scenario.conditions):
        return Fraction(0), 0
    setup = Search(_start(scenario, horizon).plan(), scenario.eta, scenario.eta).lowest_floor()
    return rounding.up(epochs.floor(setup) * (1 + Fraction(1, 10**9)), 5), setup.rounds


def _obstacle(start: Scenario, tolerance: Fraction) -> str:
    with suppress(InputError):
        floor, rounds = best_floor(start, start.iterations)
        if floor > tolerance:
            return (
                f"noise and drift keep the bound on the error at a floor. The best floor found is "
                f"{float(floor)!r}, with {rounds:,} rounds in an epoch; raise the tolerance to at "
                "least that"
            )
    return "no epoch was found that reaches the tolerance; lower s"
