"""Choose the accelerated estimator's rounds and gain.

A search in floats, which is not trusted, proposes candidates. Their certified counts decide.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from siu_verify.basics import rounding
from siu_verify.basics.validation import InputError
from siu_verify.certificates.epochs import floor, settling_time
from siu_verify.model.accelerated import Accelerated, Consensus
from siu_verify.model.arithmetic import FLOAT, Number
from siu_verify.model.epoch_setup import EpochSetup
from siu_verify.settings.epoch import MAX_ROUNDS

Floats = NDArray[np.float64]
Cost = Callable[[Floats, Floats], Floats]

_SHARES = np.concatenate([np.linspace(1, 0.1, 19), np.geomspace(0.08, 0.001, 8)])
"""The gains that are tried, as parts of 1/(1−s)."""
_WALKED, _KEPT = 24, 4
_AMPLE = 100
"""Where links fail, a floor is stated for at least this many epochs."""


def best_epoch(start: EpochSetup, eta: Fraction, tolerance: Fraction) -> tuple[EpochSetup, int]:
    """`start` with the best rounds and gain found, and the iterations that they need."""
    counts = {}
    for setup in _candidates(start, eta, tolerance):
        with suppress(InputError):
            counts[setup] = _count(setup, eta, tolerance)
    if not counts:
        raise InputError(f"cannot design: {_obstacle(start, eta, tolerance)}")
    return min(counts.items(), key=lambda item: item[1])


def _count(setup: EpochSetup, eta: Fraction, tolerance: Fraction) -> int:
    """Where links fail, a later horizon spreads the risk thinner, which can delay γ in turn."""
    count = settling_time(setup, eta, tolerance)
    while setup.loss and count > setup.horizon:
        setup = replace(setup, horizon=count)
        count = settling_time(setup, eta, tolerance)
    return count


def best_floor(start: EpochSetup, eta: Fraction) -> tuple[Fraction, int]:
    """A tolerance just above the lowest floor that was found, and the rounds that give it."""
    if not (start.noise or start.drift):
        return Fraction(0), 0
    setup = _lowest_floor(start)
    return rounding.up(floor(setup) * (1 + Fraction(1, 10**9)), 5), setup.rounds


def _obstacle(start: EpochSetup, eta: Fraction, tolerance: Fraction) -> str:
    with suppress(InputError):
        lowest, rounds = best_floor(start, eta)
        if lowest > tolerance:
            return (
                f"noise and drift keep the bound on the error at a floor. The best floor found is "
                f"{float(lowest)!r}, with {rounds:,} rounds in an epoch; raise the tolerance to "
                "at least that"
            )
    return "no epoch was found that reaches the tolerance; lower s"


def _candidates(setup: EpochSetup, eta: Fraction, tolerance: Fraction) -> list[EpochSetup]:
    """A few setups whose γ seems to reach the tolerance soonest, the best first."""

    def iterations(rounds: Floats, gains: Floats) -> Floats:
        epochs = np.ones(())
        for _ in range(4 if setup.lossy else 1):
            epochs = _epochs(_model(setup, rounds, gains, np.maximum(epochs, 1)), eta, tolerance)
        return rounds * epochs

    # Just above the best floor, the few rounds that will do could fall between the grid's.
    return _least(setup, iterations, _lowest_floor(setup).rounds)


def _lowest_floor(setup: EpochSetup) -> EpochSetup:
    """The setup whose γ seems to tend to the lowest level."""
    if not (setup.noise or setup.drift):
        return setup

    def level(rounds: Floats, gains: Floats) -> Floats:
        # Without drift the floor falls for ever; of equal floors, take the shortest epoch.
        return _level(_model(setup, rounds, gains, _AMPLE)) * (1 + 1e-9 * np.log(rounds))

    best, *_ = *_least(setup, level, 1), setup
    return replace(best, horizon=max(best.horizon, _AMPLE * best.rounds))


def _least(setup: EpochSetup, cost: Cost, also: int) -> list[EpochSetup]:
    gains = [rounding.down(Fraction(f"{share:.3g}") / (1 - setup.s), 6) for share in _SHARES]
    column = np.array(gains, float)[:, None]
    # Beyond this many rounds V is negligible, and more of them only cost time.
    lossy = Consensus("lossy", *setup.spectrum, 1, loss=setup.loss)
    longest = min(MAX_ROUNDS, int(1000 / (1 - lossy.mean_square)))
    rounds = np.union1d(np.geomspace(1, float(longest), 200).round(), [also])
    with np.errstate(all="ignore"):
        for _ in range(12):
            best = np.argsort(cost(rounds, column).min(axis=0), kind="stable")[:_KEPT]
            before, after = np.maximum(best - 1, 0), np.minimum(best + 1, len(rounds) - 1)
            between = np.linspace(rounds[before], rounds[after], 64).round()
            if np.isin(between, rounds).all():
                break
            rounds = np.union1d(between, rounds[best])
        costs = cost(rounds, column)
    places = np.unravel_index(np.argsort(costs, axis=None, kind="stable")[:_KEPT], costs.shape)
    return [
        replace(setup, gain=gains[i], rounds=int(rounds[j]))
        for i, j in zip(*places, strict=True)
        if np.isfinite(costs[i, j])
    ]


def _model(setup: EpochSetup, rounds: Floats, gains: Floats, epochs: Number) -> Accelerated:
    """Many setups at once. The risk is shared between `epochs`, or more if the horizon asks."""
    model = setup.model(FLOAT)
    share = float(setup.risk) / np.maximum(epochs, float(setup.horizon) // rounds)
    rule = replace(model.consensus, rounds=rounds, risk=share)
    return replace(model, gain=gains, consensus=rule)


def _epochs(model: Accelerated, eta: Fraction, tolerance: Fraction) -> Floats:
    """γ's excess over its floor is walked at first, and then follows M's leading eigenvalue."""
    (m11, m12, m21, m22), (first, second) = model.matrix, model.floor
    room = np.log(float(tolerance) - _level(model))
    first, second, size, epochs = -first, float(eta) - second, np.zeros(()), np.zeros(())
    for epoch in range(_WALKED + 1):
        length = np.maximum(np.abs(first) + np.abs(second), 1e-300)
        first, second, size = first / length, second / length, size + np.log(length)
        excess = size + np.log(np.maximum(first + second, 0))
        epochs = np.where(excess > room - 1e-9, epoch + 1, epochs)
        first, second = m11 * first + m12 * second, m21 * first + m22 * second
    rate = np.log1p(-np.minimum(model.contraction, 1 - 1e-16))
    epochs = np.where(epochs > _WALKED, _WALKED + np.ceil((room - excess) / rate), epochs)
    return np.where(np.isfinite(room), epochs, np.inf)


def _level(model: Accelerated) -> Floats:
    """The floor of the bound at the last iteration of an epoch; infinite if γ does not fall."""
    level = model.bound(sum(model.floor), model.consensus.rounds - 1)
    return np.where(model.contraction > 0, level, np.inf)
