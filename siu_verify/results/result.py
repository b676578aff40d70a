"""`simulate`, and the result that it returns."""

import math
import platform
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from siu_verify.basics import validation
from siu_verify.basics.display import power_of_ten, table, with_notes
from siu_verify.basics.version import __version__
from siu_verify.estimators.algorithm import Certified
from siu_verify.estimators.siu import SPARED
from siu_verify.files.output import PathLike, expanded
from siu_verify.files.progress import Progress, reporting
from siu_verify.results import storage
from siu_verify.results.replayed import Replayed, Suspect
from siu_verify.scenarios.guarantee import failed_hypotheses
from siu_verify.scenarios.scenario import Scenario, require_scenario
from siu_verify.simulation.bound import MAX_RUN
from siu_verify.simulation.outcome import INVARIANTS, Invariant, Outcome

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MAX_COORDINATES = 100_000_000
_ABOUT_THETA = "theta", "results", "max error", "gamma", "guaranteed"


@dataclass(frozen=True, eq=False, repr=False)
class Result(Outcome):
    """One run, made by `simulate` or `load_result`. It prints as a table.

    Attributes:
        max_error: The worst agent's final error, rounded to a double.
        gamma: The final γ, rounded to a double; infinite if the estimator has no bound.
        estimates: The agents' final estimates, one row each.
        final_theta: Where θ is at the end.
        failed_hypotheses: What keeps a theorem from covering the run.
        invariants: For V <= gamma1, W <= gamma2 and error <= gamma, over every iteration: whether
            it `held`, its `first_break` and its `peak_ratio`. Empty without a bound; only the
            last for the tree estimator.
        times: The recorded iterations.
        log10: The logarithms of min_error, median_error, max_error, V, W, gamma1, gamma2 and gamma
            at those times; −inf for 0 or less.
        scalars: The numbers sent by those times over a link in one direction, lost or not, as a
            mean over the links. None if they cannot be counted, or were not saved.
        busiest: The same for the link and direction that has carried most.
        extras: For the tree estimator, at the end: each agent's `age`, which is infinite before its
            first result, and its own `bound`; and the root's interval, `low` and `high`.
        spectrum: The λ2 and λN that the threshold used. None for the tree estimator.
        replay: For a recording, the `Replay` of each row; otherwise None. Errors are then measured
            from the reference, which is also `final_theta`, and there are no `invariants`.
        scenario: What was run, with the defaults that its estimator took.
        versions: Those of Python and of the libraries.
    """

    scenario: Scenario
    versions: dict[str, str]

    @property
    def seed(self) -> int:
        """The scenario's seed."""
        return self.scenario.seed

    @property
    def trajectory(self) -> dict[str, NDArray[np.float64]]:
        """Each recorded quantity at `times`, as doubles. `log10` holds those out of their range."""
        with np.errstate(over="ignore", under="ignore"):
            return {name: 10**values for name, values in self.log10.items()}

    @cached_property
    def _replayed(self) -> Replayed | None:
        return Replayed(self.replay, self.scenario) if self.replay else None

    @property
    def suspects(self) -> list[Suspect]:
        """After the tree on a recording, the sensors outside its interval, from the farthest."""
        return self._replayed.suspects if self._replayed else []

    @property
    def risk(self) -> float | None:
        """The chance that the guarantee allows for a break, if links fail; otherwise None."""
        algorithm = self.scenario.algorithm
        chance = self.guaranteed and isinstance(algorithm, Certified) and algorithm.chance
        return float(chance) if chance else None

    @property
    def contradicts_theorem(self) -> bool:
        """Whether the hypotheses hold, and yet something broke that the theorem promises.

        No single run contradicts a guarantee that has a `risk`.
        """
        broke = self.bound_held is False if self.replay else not all(self._breaks_excused())
        return self.guaranteed and self.risk is None and broke

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of `max_error`, `gamma` and the invariants must know."""
        notes, scenario, breaks = list(super().notes), self.scenario, self._breaks_excused()
        if self._bound_is_idle and not self._bound_grows:
            notes.insert(
                0,
                "the guarantee is true but of no use, since any guess within eta is closer to "
                "theta than gamma; `design` can choose settings that will bring gamma down",
            )
        if self.guaranteed and any(breaks):
            notes.append("with a > 1/(1−s) the theorem lets W pass gamma2 at t = 1")
        if self.risk is not None and breaks:
            notes.append(
                "the bound is probabilistic, and it broke: with lost links the theorem allows that "
                f"with a probability of at most {self.risk:g}"
            )
        notes += self._replayed.notes() if self._replayed else []
        return (*notes, *scenario.algorithm.notes(), *scenario.notes)

    @property
    def _bound_is_idle(self) -> bool:
        scenario = self.scenario
        idle = scenario.eta + (scenario.drift.step * int(self.times[-1]) if scenario.drift else 0)
        return self.guaranteed and not self.replay and self.gamma > 2 * idle

    @property
    def _bound_grows(self) -> bool:
        bound = self.scenario.algorithm.bound()
        return bound is not None and not bound.falls

    def _breaks_excused(self) -> list[bool]:
        """For each invariant that broke, whether it did so only when the theorem allows."""
        bound = self.scenario.algorithm.bound()
        excused = dict(zip(INVARIANTS, bound.excused, strict=True)) if bound else {}
        broken = {name: seen for name, seen in self.invariants.items() if seen.held is False}
        return [seen.first_break == excused[name] for name, seen in broken.items()]

    def summary(self) -> dict[str, Any]:
        """What `siu-verify simulate --json` prints. A number that JSON cannot hold is None."""
        sizes = {
            "max_error": self.max_error,
            "gamma": self.gamma,
            "log10_max_error": float(self.log10["max_error"][-1]),
            "log10_gamma": float(self.log10["gamma"][-1]),
        }
        scenario = self.scenario
        optional = {
            "scalars_per_link": self.scalars_per_link,
            "scalars_on_busiest_link": self.scalars_on_busiest_link,
            "epoch": scenario.epoch and scenario.epoch.to_dict(),
            "risk": self.risk,
            "replay": self._replayed and self._replayed.summary(),
            "guarantee": self._replayed.guarantee if self._replayed and self.guaranteed else None,
            "final_theta": self.final_theta.tolist() if "drift" in scenario.conditions else None,
        }
        return {
            **{name: size if math.isfinite(size) else None for name, size in sizes.items()},
            "guaranteed": self.guaranteed,
            "bound_held": self.bound_held,
            "iterations": int(self.times[-1]),
            "trim": scenario.trim,
            **{name: value for name, value in optional.items() if value is not None},
            **scenario.algorithm.summary(self),
            "failed_hypotheses": list(self.failed_hypotheses),
            "invariants": {name: seen._asdict() for name, seen in self.invariants.items()},
            "notes": list(self.notes),
        }

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the range and the median of the agents' errors under γ, on `ax` or a new figure."""
        from siu_verify.plots.trajectory import draw_trajectory

        if ax is None:
            from matplotlib import pyplot

            _, ax = pyplot.subplots(layout="constrained")
        draw_trajectory(ax, self.times, self.log10, self.guaranteed)
        ax.legend()
        return ax

    def plot_replay(self, figure: "Figure | None" = None) -> "Figure":
        """Draw a recording's readings, the lies and the estimates, on `figure` or a new one."""
        from siu_verify.plots.recordings import draw_replay

        recording = self.scenario.needed("readings")
        if figure is None:
            from matplotlib import pyplot

            figure = pyplot.figure(layout="constrained")
        assert self.replay
        draw_replay(figure, recording, self.replay)
        return figure

    def save(self, path: PathLike) -> None:
        """Write a JSON file that `load_result` reads, and that needs no other file."""
        storage.write_result(expanded(path), self, self.scenario, self.versions, self.summary())

    def __repr__(self) -> str:
        scenario, sent, dimension = self.scenario, self.scalars_per_link, len(self.final_theta)
        gamma = power_of_ten(self.log10["gamma"][-1]) if self.gamma >= 0 else "negative"
        yes = "yes" if self.risk is None else f"yes, except with probability {self.risk:g}"
        yes += ", but gamma does not fall" * self._bound_grows
        most = self.scalars_on_busiest_link
        more = "" if most in (None, sent) else f", on average; {most:,.0f} on the busiest"
        spared = SPARED in self.notes
        rows = {
            **scenario.algorithm.describe(),
            "network": f"{scenario.network.agents:,} agents, {scenario.attack.size:,} attacked",
            "theta": f"{dimension:,} dimension{'s' * (dimension != 1)}",
            **{key.replace("_", " "): seen.size for key, seen in scenario.at_work.items()},
            "iterations": f"{self.times[-1]:,}",
            **(
                {}
                if sent is None
                else {"scalars sent": f"{sent:,.0f} over each link, each way{more}"}
            ),
            **scenario.algorithm.describe_run(self),
            "max error": power_of_ten(self.log10["max_error"][-1]),
            **({"attack": "WEAKENED for this estimator; see the note"} if spared else {}),
            "gamma": gamma if scenario.has_bound else "none: this estimator has no bound",
            "guaranteed": yes if self.guaranteed else f"no: {'; '.join(self.failed_hypotheses)}",
        }
        if self._replayed:
            verdict = f"yes: {self._replayed.guarantee}" if self.guaranteed else rows["guaranteed"]
            rows = {key: x for key, x in rows.items() if key not in _ABOUT_THETA}
            rows |= self._replayed.describe() | {"guaranteed": verdict}
        rows |= {name: _describe(seen) for name, seen in self.invariants.items()}
        return with_notes(table(rows), self.notes)


def _describe(seen: Invariant) -> str:
    if seen.held is None:
        return "too close to call in floating point"
    if seen.held:
        return f"held at every iteration (peak ratio {seen.peak_ratio:.6g})"
    return f"broke first at t = {seen.first_break:,}"


def simulate(scenario: Scenario, *, progress: Progress | bool | None = None) -> Result:
    """Run a scenario on the compiled kernel.

    Args:
        scenario: It needs `theta` and `iterations`; also `gains` for SIU, and `epoch` for the
            accelerated estimator. It may be outside the theorem. `readings` replace the first two.
        progress: True for a bar, or a function to call with each count of finished iterations.

    Returns:
        The `Result`: the errors, whether a theorem covers them, and whether the bound held.

    >>> import networkx as nx
    >>> gains = {"a": 0.05, "b": 0.2, "tau1": 0.15, "tau2": 0.001}
    >>> scenario = Scenario(nx.complete_graph(5), theta=[0.6, 0.8], eta=1, s=0.25, gains=gains,
    ...                     attack={"count": 1, "value": "worst"}, iterations=10_000)
    >>> result = simulate(scenario)
    >>> result.guaranteed, result.bound_held, result.max_error < 1e-20
    (True, True, True)
    """
    require_scenario(scenario)
    require_runnable(scenario)
    scenario = scenario.replace(**scenario.algorithm.completed())
    with reporting(progress, scenario.needed("iterations")) as tell:
        outcome = outcome_of(scenario, tell)
    return Result(**vars(outcome), scenario=scenario, versions=dict(_versions()))


def require_runnable(scenario: Scenario) -> None:
    """Refuse a scenario that lacks a field or its estimator's code, or is too large."""
    scenario.require("simulate", "theta", "iterations")
    validation.whole("iterations", scenario.needed("iterations"), 0, MAX_RUN)
    dimension = len(scenario.needed("theta"))
    if scenario.network.agents * dimension > MAX_COORDINATES:
        allowed = f"agents × dimension of at most {MAX_COORDINATES:,}"
        raise validation.reject("theta", f"{dimension} dimensions", allowed)
    for code in scenario.own_code:
        code.loaded()
    scenario.algorithm.require_runnable()


def outcome_of(
    scenario: Scenario,
    progress: Callable[[int], object] = lambda iterations: None,
    times: Sequence[int] | None = None,
) -> Outcome:
    """Run a runnable scenario, and record it at `times`, which rise; by default at about 250."""
    from siu_verify.simulation.replay import replay
    from siu_verify.simulation.run import run

    algorithm, failed = scenario.algorithm, failed_hypotheses(scenario)
    bound, period = algorithm.bound(), algorithm.period
    if scenario.readings:
        return replay(scenario, algorithm.engine(), bound, period, failed, progress)
    return run(scenario, algorithm.engine(), bound, period, failed, progress, times)


@cache
def _versions() -> dict[str, str]:
    libraries = {name: version(name) for name in ("numpy", "scipy", "numba")}
    return {"siu-verify": __version__, "python": platform.python_version(), **libraries}


def trajectory_rows(result: Result, digits: int = 10) -> Iterator[dict[str, Any]]:
    """One row for each recorded iteration. Sizes are text, so that 1e-5000 keeps its value."""
    for i, t in enumerate(result.times.tolist()):
        yield {"t": t} | {name: power_of_ten(x[i], digits) for name, x in result.log10.items()}


def load_result(path: PathLike) -> Result:
    """Read a file that `Result.save` or `siu-verify simulate --out` wrote. No code in it is run.

    Returns:
        The `Result` that was saved.

    >>> import tempfile
    >>> scenario = Scenario([[0, 1], [1, 0]], theta=3, eta=5, s=0.2, estimator="median")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     simulate(scenario.replace(iterations=1)).save(f"{folder}/result.json")
    ...     load_result(f"{folder}/result.json").estimates.tolist()
    [[3.0], [3.0]]
    """
    outcome, scenario, versions = storage.read_result(expanded(path))
    return Result(**vars(outcome), scenario=scenario, versions=versions)
