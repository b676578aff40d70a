"""Each estimator's settings in a contest, all at one budget of iterations.

The tree and the accelerated estimator get what `design` chooses from the network and s. The others
are tuned with hindsight, against the very attack that they face. The best settings are those with
the least final error; of those that reach `ENOUGH`, the ones with the least errors on the way.
"""

import math
from fractions import Fraction

import numpy as np

from siu_verify.results.result import Result, outcome_of, simulate
from siu_verify.scenarios.scenario import Scenario
from siu_verify.tuning.grid import Point

ENOUGH = 1e-6
"""No estimator is tuned for an error below this."""
_BULKY = ("spectrum", "parents")


def score(scenario: Scenario) -> tuple[float, float]:
    """The final error, and the mean on the way, as logarithms. Rounding decides no contest."""
    if not scenario.conditions:
        # Under the attack `far` all estimates stay on θ's line, so one coordinate tells it all.
        scenario = scenario.replace(theta=[math.hypot(*scenario.needed("theta"))])
    budget = scenario.needed("iterations")
    times = np.unique(np.geomspace(1, budget, 16).round().astype(int)).tolist()
    errors = np.maximum(outcome_of(scenario, times=times).log10["max_error"], np.log10(ENOUGH))
    return round(errors[-1], 3), round(errors.mean(), 3)


class Tuner:
    """Enters estimators in contests. Each search also starts from the last one's best settings."""

    def __init__(self, tolerance: Fraction) -> None:
        self._tolerance = tolerance
        self._last: dict[str, Point] = {}

    def enter(self, scenario: Scenario, estimator: str) -> Result:
        """The estimator's best run. The scenario has no gains, and its attack is `far`."""
        scenario = scenario.replace(estimator=estimator)
        grid = scenario.algorithm.grid(self._tolerance)
        self._last[estimator] = best = grid.descend(
            lambda point: score(scenario.replace(**grid.at(point))), self._last.get(estimator, ())
        )
        return simulate(scenario.replace(**grid.at(best)))


def chosen_settings(result: Result) -> str:
    """What a run's estimator was given, for a table."""
    scenario = result.scenario
    sections = scenario.gains, scenario.clip, scenario.epoch, scenario.tree
    parts = [section.to_dict() for section in sections if section]
    parts += [{"F": scenario.trim}] * (scenario.trim is not None)
    return " ".join(f"{k}={v}" for part in parts for k, v in part.items() if k not in _BULKY)
