"""Search in floats for the accelerated estimator's rounds and gain. Nothing here is trusted."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from siu_verify.basics import rounding
from siu_verify.model.accelerated import Accelerated, Consensus
from siu_verify.model.arithmetic import FLOAT, Number
from siu_verify.model.epoch_setup import EpochSetup
from siu_verify.settings.epoch import MAX_ROUNDS

Floats = NDArray[np.float64]

_SHARES = np.concatenate([np.linspace(1, 0.1, 19), np.geomspace(0.08, 0.001, 8)])
"""The gains that are tried, as parts of 1/(1−s)."""
_WALKED, _KEPT = 24, 4
_AMPLE = 100
"""Where links fail, a floor is stated for at least this many epochs."""


@dataclass(frozen=True)
class Search:
    """Over setups that differ from `setup` in their rounds and gain."""

    setup: EpochSetup
    eta: Fraction
    tolerance: Fraction

    def candidates(self) -> list[EpochSetup]:
        """A few setups whose γ seems to reach the tolerance soonest, the best first."""
        # Just above the best floor, the few rounds that will do could fall between the grid's.
        return self._least(self._iterations, self.lowest_floor().rounds)

    def lowest_floor(self) -> EpochSetup:
        """The setup whose γ seems to tend to the lowest level."""
        if not (self.setup.noise or self.setup.drift):
            return self.setup

        def level(rounds: Floats, gains: Floats) -> Floats:
            # Without drift the floor falls for ever; of equal floors, take the shortest epoch.
            return _level(self._model(rounds, gains, _AMPLE)) * (1 + 1e-9 * np.log(rounds))

        best, *_ = *self._least(level, 1), self.setup
        return replace(best, horizon=max(best.horizon, _AMPLE * best.rounds))

    def _least(self, cost: Callable[[Floats, Floats], Floats], also: int) -> list[EpochSetup]:
        setup = self.setup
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

    def _model(self, rounds: Floats, gains: Floats, epochs: Number) -> Accelerated:
        """Many setups at once. The risk is shared between `epochs`, or more if the horizon asks."""
        model = self.setup.model(FLOAT)
        share = float(self.setup.risk) / np.maximum(epochs, float(self.setup.horizon) // rounds)
        rule = replace(model.consensus, rounds=rounds, risk=share)
        return replace(model, gain=gains, consensus=rule)

    def _iterations(self, rounds: Floats, gains: Floats) -> Floats:
        epochs = np.ones(())
        for _ in range(4 if self.setup.lossy else 1):
            epochs = self._epochs(self._model(rounds, gains, np.maximum(epochs, 1)))
        return rounds * epochs

    def _epochs(self, model: Accelerated) -> Floats:
        """γ's excess over its floor is walked at first, and then follows M's leading eigenvalue."""
        (m11, m12, m21, m22), (first, second) = model.matrix, model.floor
        room = np.log(float(self.tolerance) - _level(model))
        first, second, size, epochs = -first, float(self.eta) - second, np.zeros(()), np.zeros(())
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
