"""The estimators that no theorem covers: the rivals, and a user's own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from siu_verify.basics import rounding, validation
from siu_verify.basics.records import plain
from siu_verify.estimators.algorithm import Algorithm, Changes
from siu_verify.estimators.siu import UnderSiuBound
from siu_verify.settings.clip import Clip
from siu_verify.settings.epoch import rounded_spectrum
from siu_verify.settings.gains import Gains
from siu_verify.settings.own_code import OwnCode
from siu_verify.settings.plugins import ArrayEstimator
from siu_verify.tuning.grid import Grid, short

if TYPE_CHECKING:
    from siu_verify.simulation.engine import Engine


class Unsaturated(UnderSiuBound):
    """SIU with every K_n = 1."""

    name, title, needs = "unsaturated", "no saturation", ("gains",)

    def engine(self) -> "Engine":
        from siu_verify.simulation.consensus import ConsensusInnovations

        return ConsensusInnovations(self.problem, saturate=False)

    def grid(self, tolerance: Fraction) -> Grid:
        """The agents' average is at once the mean measurement, its limit under any gains."""
        b = short(1 / self.problem.network.spectrum.lambda_max)
        return Grid.single({"gains": {"a": 1, "b": b, "tau1": 1, "tau2": 0}})


@dataclass(frozen=True)
class Wmsr(UnderSiuBound):
    """Each agent averages with its neighbours, but for the `trim` highest and lowest."""

    trim: int | None

    name, title = "wmsr", "W-MSR"

    def completed(self) -> Changes:
        if self.trim is not None:
            return {"trim": self.trim}
        from siu_verify.simulation.rivals.wmsr import default_trim

        return {"trim": default_trim(self.problem)}

    def engine(self) -> "Engine":
        from siu_verify.simulation.rivals.wmsr import LocalFilter

        return LocalFilter(self.problem, **self.completed())

    def describe(self) -> dict[str, str]:
        return super().describe() | {"estimator": f"{self.name}, F = {self.trim}"}

    def grid(self, tolerance: Fraction) -> Grid:
        """Beyond the default, a larger F only freezes more agents."""
        trims = range(self.completed()["trim"] + 1)
        return Grid([trims], lambda trim: {"trim": trim}, [(trim,) for trim in trims])


class Median(UnderSiuBound):
    """A fusion centre that takes the median of all measurements."""

    name, title, central = "median", "central median", True

    def engine(self) -> "Engine":
        from siu_verify.simulation.rivals import median

        return median.Median(self.problem)


class Flooding(UnderSiuBound):
    """Agents relay tagged measurements, and each takes the median of those it has heard."""

    name, title = "flooding", "flooding"

    def engine(self) -> "Engine":
        from siu_verify.simulation.rivals import flooding

        return flooding.Flooding(self.problem)

    def require_runnable(self) -> None:
        from siu_verify.simulation.rivals.flooding import require_room

        validation.whole("iterations", self.problem.needed("iterations"), 0, 2_000_000_000)
        require_room(self.problem.network.agents, len(self.problem.needed("theta")), 1)


@dataclass(frozen=True)
class Subgradient(Algorithm):
    """Consensus, then a clipped step to the measurement. Its gains define no γ."""

    gains: Gains | None
    clip: Clip | None

    name, title = "subgradient", "subgradient"
    _averaged: ClassVar[bool] = False

    def completed(self) -> Changes:
        """The b of the fastest plain consensus, and steps that shrink like 1/t and add up to ∞."""
        b = rounding.down(2 / sum(rounded_spectrum(self.problem.network)), 4)
        tau1, tau = (0.55, 0.45) if self._averaged else (1, 0)
        gains = self.gains or Gains(a=1, b=b, tau1=tau1, tau2=0)
        return {"gains": gains, "clip": self.clip or Clip(self.problem.eta, tau)}

    def engine(self) -> "Engine":
        from siu_verify.simulation.rivals.descent import Descent

        return Descent(self.problem, **self.completed(), averaged=self._averaged)

    def describe(self) -> dict[str, str]:
        return super().describe() | {
            name: ", ".join(f"{key} = {value}" for key, value in entry.items())
            for name, entry in plain(self.completed()).items()
        }

    def grid(self, tolerance: Fraction) -> Grid:
        """Steps that add up to `travel` times η, and shrink like e^(−fall·t/T)/(t+1)^tau."""
        problem = self.problem
        (second, largest), budget = problem.network.spectrum, problem.needed("iterations")
        times = np.arange(budget)

        def changes(fall: float, travel: float, tau: float, b: float, a: float = 1) -> Changes:
            decay = short(-math.expm1(-min(fall / budget, 5)))
            steps = a * ((1 - decay) ** times / (times + 1) ** tau).sum()
            start = short(travel * float(problem.eta) / steps)
            return {
                "gains": {"a": a, "b": short(b * 2 / (second + largest)), "tau1": 0, "tau2": 0},
                "clip": {"start": start, "tau": tau, "decay": decay},
            }

        falls = [0, *(2 ** (k / 2) for k in range(26))]
        travels = [2 ** (k / 2) for k in range(-1, 18)]
        axes: list[Sequence[float]] = [falls, travels, [0, 0.5, 1], [0.999, 0.9, 0.7, 0.5]]
        axes += [[1, 0.3, 0.1, 0.03, 0.01, 0.003]] * self._averaged
        return Grid(axes, changes, [(9, 5, 0, 0, 0)[: len(axes)], (0, 7, 2, 0, 0)[: len(axes)]])


class Averaged(Subgradient):
    """The same, but towards the running mean of the measurements."""

    name, title, _averaged = "averaged", "averaged", True


@dataclass(frozen=True)
class PlugIn(UnderSiuBound):
    """A user's own. It is in no table, since its name is the user's."""

    estimator: OwnCode

    assumes = True

    @property
    def _on_arrays(self) -> bool:
        return isinstance(self.estimator.code, ArrayEstimator)

    def engine(self) -> "Engine":
        from siu_verify.simulation.rivals.plugins import PerAgent, WholeArray

        return (WholeArray if self._on_arrays else PerAgent)(self.problem, self.estimator)

    @property
    def seconds(self) -> float:
        return 1e-8 if self._on_arrays else 1e-7

    def notes(self) -> list[str]:
        unseen = "step_all sees every measurement: nothing holds it to the links, or counts traffic"
        return [unseen] * self._on_arrays

    def describe(self) -> dict[str, str]:
        threshold = {"threshold": self.threshold} if self.has_bound else {}
        return {"estimator": self.estimator.name, **threshold}
