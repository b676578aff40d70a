"""Choose the settings that need the fewest certified iterations."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from siu_verify.basics import validation
from siu_verify.basics.display import with_notes
from siu_verify.basics.records import dotted, plain
from siu_verify.certificates.certificate import Certificate, titled_table, until
from siu_verify.estimators.algorithm import Certified, Wishes, require_none
from siu_verify.estimators.table import CERTIFIED
from siu_verify.model.arithmetic import Number
from siu_verify.model.threshold import THRESHOLDS
from siu_verify.results.certify import certify, checked_tolerance
from siu_verify.scenarios.guarantee import beyond_theorem, require_theta
from siu_verify.scenarios.scenario import Scenario, require_scenario
from siu_verify.settings.epoch import Epoch
from siu_verify.settings.gains import Gains
from siu_verify.settings.problem import MAX_ITERATIONS
from siu_verify.settings.tree import Tree


@dataclass(frozen=True, repr=False)
class Design:
    """Settings, with the proof of how soon they suffice. Made by `design`.

    Attributes:
        scenario: The given scenario with the chosen settings and number of iterations.
        certificate: The certificate of that scenario and tolerance.
        notes: Each given setting that was replaced or is unused, and the network's notes.
    """

    scenario: Scenario
    certificate: Certificate
    notes: tuple[str, ...] = ()

    @property
    def iterations(self) -> int:
        """The time from which every agent's error is certified to be within the tolerance."""
        return self.certificate.summary()["target"]["iterations"]

    @property
    def gains(self) -> Gains | None:
        """SIU's chosen gains, exactly as certified; None for the others."""
        return getattr(self.scenario.algorithm, "gains", None)

    @property
    def epoch(self) -> Epoch | None:
        """The accelerated estimator's settings, exactly as certified; None for the others."""
        return getattr(self.scenario.algorithm, "epoch", None)

    @property
    def tree(self) -> Tree | None:
        """The tree estimator's chosen settings, exactly as certified; None for the others."""
        return getattr(self.scenario.algorithm, "tree", None)

    @property
    def threshold(self) -> str | None:
        """Paper or sharp. The accelerated estimator's is a sharp one, and the tree has none."""
        return self.certificate.summary()["threshold"]

    def to_dict(self) -> dict[str, Any]:
        """The result, safe for strict JSON."""
        claims = self.certificate.summary()
        return {
            "iterations": self.iterations,
            "estimator": self.scenario.estimator,
            "gains": self.gains and self.gains.to_dict(),
            "epoch": self.epoch and self.epoch.to_dict(),
            "tree": self.tree and self.tree.to_dict(),
            "threshold": self.threshold,
            "tolerance": claims["target"]["tolerance"],
            "max_attacked": claims["max_attacked"],
            "floor": claims.get("floor", 0),
            "probabilistic": claims.get("probabilistic"),
            "conditional": self.certificate.conditional,
            "notes": list(self.notes),
        }

    def __repr__(self) -> str:
        result, claims = self.to_dict(), self.certificate.summary()
        title = f"Design: every agent's error is at most {result['tolerance']}"
        title += f" from iteration {self.iterations:,}{until(claims)}"
        rows = _certified(self.scenario).describe_design(claims)
        agents = claims["agents"]
        rows["may lie"] = f"{claims['max_attacked']:,} of {agents:,} sensors"
        if not claims["max_attacked"]:
            remedy = f"raise s above 1/{agents}" if agents > 2 else "that takes 3 agents"
            rows["may lie"] = f"NONE of the {agents:,} sensors. To withstand one liar, {remedy}"
        if (claims.get("probabilistic") or {}).get("horizon") == self.iterations:
            rows["horizon"] = "ends where the tolerance is reached; --horizon sets a later one"
        return with_notes(titled_table(title, rows, claims) + self._alternative(), self.notes)

    def _alternative(self) -> str:
        """A line on the later estimators of the table that would be at least twice as soon."""
        tolerance, names = checked_tolerance(self.to_dict()["tolerance"]), list(CERTIFIED)
        sooner = []
        for name in names[: names.index(str(self.scenario.estimator)) : -1]:
            with suppress(validation.InputError):
                count = design(self.scenario, tolerance, estimator=name).iterations
                if 2 * count < self.iterations:
                    sooner.append(f"The {name} estimator would need {count:,}: --estimator {name}")
        return "\n" + ". ".join(sooner) if sooner else ""


def _certified(scenario: Scenario) -> Certified:
    require_none(beyond_theorem(scenario))
    assert isinstance(scenario.algorithm, Certified)
    return scenario.algorithm


def design(
    scenario: Scenario,
    tolerance: Number,
    threshold: str | None = None,
    estimator: str | None = None,
    *,
    horizon: Number = None,
    max_scalars: Number = None,
) -> Design:
    """Search for the settings that reach `tolerance` soonest, and certify them as rounded.

    The count is certified. That no other settings need fewer iterations is not.

    Args:
        scenario: Gives the network, s and η. Its threshold, its kind of consensus, and a cautious
            spectrum, loss or horizon are kept, but not an earlier design's loss once `link_loss`
            is gone. The design's `notes` list what is replaced.
        tolerance: The error that every agent must stay within.
        threshold: For SIU, "paper" or "sharp". By default the scenario's, or else the faster.
        estimator: "siu", "accelerated" or "tree". By default, the scenario's.
        horizon: With `link_loss`, the iteration up to which the bound must hold. By default the
            scenario's, but at least the one at which it reaches the tolerance.
        max_scalars: The most numbers in a message. Without it, the tree estimator takes the least
            summary that is within two exchanges of the soonest finish.

    Returns:
        A `Design`: the new `scenario`, its `certificate`, and the certified `iterations`.

    >>> import networkx as nx
    >>> scenario = Scenario(nx.petersen_graph(), eta=10, s=0.2)
    >>> design(scenario, tolerance=0.01)  # doctest: +ELLIPSIS
    Design: every agent's error is at most 0.01 from iteration 274 on
      threshold  sharp
      a          0.0935
      b          0.1999
      tau1       0.05
      tau2       1e-06
      may lie    1 of 10 sensors
    The tree estimator would need 3: --estimator tree. The accelerated estimator would need 21: ...
    """
    require_scenario(scenario)
    require_theta(scenario)
    tolerance = checked_tolerance(tolerance)
    if estimator is not None:
        scenario = scenario.replace(estimator=validation.choice("estimator", estimator, CERTIFIED))
    if horizon is not None:
        horizon = validation.whole("horizon", horizon, 0, MAX_ITERATIONS)
    start, algorithm = scenario, _certified(scenario)
    if threshold is not None:
        threshold = validation.choice("threshold", threshold, THRESHOLDS)
        start = scenario.replace(threshold=threshold)
    if max_scalars is not None:
        max_scalars = validation.whole("max_scalars", max_scalars, 1, 10**12)
        if not algorithm.limits_messages and len(scenario.needed("theta")) > max_scalars:
            raise validation.reject("max_scalars", max_scalars, "at least the length of theta")
    for key, value in (("threshold", threshold), ("horizon", horizon)):
        # An estimator that has no choice of threshold has a sharp one.
        if key not in algorithm.reads() and value not in (None, "sharp"):
            raise validation.reject(key, value, f"none, for the estimator {algorithm.name}")
    chosen = scenario.replace(**_certified(start).design(tolerance, Wishes(horizon, max_scalars)))
    certificate = certify(chosen, tolerance=tolerance)
    if chosen.iterations is None:
        chosen = chosen.replace(iterations=certificate.iterations)
    return Design(chosen, certificate, (*_changes(scenario, chosen), *chosen.notes))


def _changes(given: Scenario, chosen: Scenario) -> list[str]:
    """The given settings that a design replaced, and those that it kept although they cost time."""
    before, after = (
        dotted(plain(scenario) | {"network": None}, depth=2) for scenario in (given, chosen)
    )
    replaced = [
        key if isinstance(value, dict) else f"{key}: {value} by {after.get(key, 'nothing')}"
        for key, value in before.items()
        if after.get(key) != value
    ]
    kept = [f"{key}: {before[key]}" for key in _certified(chosen).needless(before)]
    return [f"design replaced {'; '.join(replaced)}"] * bool(replaced) + [
        f"design kept {setting}; without that it may need fewer iterations" for setting in kept
    ]
