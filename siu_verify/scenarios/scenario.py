"""A scenario: everything that determines one run."""

from collections.abc import Mapping
from dataclasses import fields
from fractions import Fraction
from functools import cached_property
from pathlib import Path

import yaml

from siu_verify.basics import validation
from siu_verify.basics.display import listed
from siu_verify.basics.records import Default, checked, is_given, one_of, whole
from siu_verify.estimators.accelerated import Accelerated
from siu_verify.estimators.algorithm import Algorithm
from siu_verify.estimators.rivals import PlugIn
from siu_verify.estimators.table import ESTIMATORS
from siu_verify.files.deliveries import read_deliveries
from siu_verify.files.readings.reader import recording_of
from siu_verify.graphs.conversion import as_network
from siu_verify.model.epoch_setup import EpochSetup
from siu_verify.model.threshold import THRESHOLDS
from siu_verify.settings.clip import Clip
from siu_verify.settings.conditions import probability
from siu_verify.settings.epoch import Epoch
from siu_verify.settings.gains import Gains
from siu_verify.settings.links import Measured
from siu_verify.settings.own_code import OwnCode
from siu_verify.settings.plugins import own_estimator
from siu_verify.settings.problem import MAX_ITERATIONS, Problem
from siu_verify.settings.tree import Tree

# Programs write `scenario.threshold` to YAML, as the plain text that it is.
for _dumper in (yaml.SafeDumper, yaml.Dumper):
    _dumper.add_representer(Default, lambda dumper, word: dumper.represent_str(str(word)))


def _estimator(field: str, value: object) -> str | OwnCode:
    if isinstance(value, str) and ":" not in value:
        return validation.choice(field, value, ESTIMATORS)
    return own_estimator(value)


class Scenario(Problem, kw_only=True):
    """A network, a parameter, an estimator and an attack. The fields are a scenario file's keys.

    Args:
        network: A connected `Network`, networkx graph, or sparse or dense adjacency matrix.
        theta: The true parameter, of any dimension. Only a simulation needs it.
        eta: The known bound on ‖θ‖.
        s: The resilience index, strictly between 0 and ½.
        gains: `Gains`, or a mapping of its arguments. `design` needs none.
        threshold: "paper" or "sharp".
        estimator: "siu"; ours: "accelerated" or "tree"; a rival: "unsaturated", "wmsr", "median",
            "flooding", "subgradient" or "averaged"; or your own `Estimator` or `ArrayEstimator`, as
            a class or as an instance to copy. "module:name" names one, but does not load it.
        trim: F, the values that W-MSR drops on each side. By default, the most attacked
            neighbours that any agent has.
        attack: An `Attack`, or a mapping of its arguments. By default no sensor lies.
        iterations: How long to run.
        seed: Fixes the attacked sets, the noise, θ's path and the lost links.
        epoch: An `Epoch`, or a mapping of its arguments. The accelerated estimator reads this in
            place of `gains` and `threshold`.
        tree: A `Tree`, or a mapping of its arguments. The tree estimator reads only this.
        noise: {"bound": ν} or {"sigma": σ}, on the honest sensors.
        drift: {"step": δ}, and perhaps "path": "walk". `theta` is then where θ starts.
        link_loss: The probability that a link fails, in both directions, in an iteration. Or
            {"rate": p, "burst": iterations}; or {"file": path, "delivery": column}, with what each
            direction delivers.
        readings: A `Recording`, or {"file": path} with the options of `read_readings`. It is
            replayed in place of `theta`, `noise` and `drift`; `iterations` defaults to all of it.
        risk: With `link_loss`, the chance allowed that a certified bound breaks
            within the horizon. By default 1e-6.
        horizon: The iterations over which the risk is spent; by default `iterations`. A longer run
            has the same estimator, and a larger risk.
        clip: {"start": Γ}, and perhaps "tau" and "decay": the threshold of "subgradient" and
            "averaged", which is Γ·(1 − decay)^t/(t+1)^tau.

    >>> import networkx as nx
    >>> Scenario(nx.cycle_graph(8), theta=[3, 4], eta=5, s=0.2).replace(s=0.3).s
    Fraction(3, 10)
    """

    estimator: str | OwnCode = checked(_estimator, "siu")
    gains: Gains | None = checked(Gains.checked, None)
    threshold: str = checked(one_of(*THRESHOLDS), Default("paper"))
    epoch: Epoch | None = checked(Epoch.checked, None)
    tree: Tree | None = checked(Tree.checked, None)
    risk: Fraction | None = checked(probability("1e-100"), None)
    horizon: int | None = checked(whole(0, MAX_ITERATIONS), None)
    trim: int | None = checked(whole(0, 10**9), None)
    clip: Clip | None = checked(Clip.checked, None)

    def __post_init__(self) -> None:
        if isinstance(self.link_loss, Mapping) and "file" in self.link_loss:
            object.__setattr__(self, "link_loss", read_deliveries(self.link_loss, Path()))
        if isinstance(self.readings, Mapping) and "table" not in self.readings:
            network = as_network(self.network)
            object.__setattr__(self, "readings", recording_of(self.readings, Path(), network))
            object.__setattr__(self, "network", network)
        super().__post_init__()

    @cached_property
    def algorithm(self) -> Algorithm:
        """The estimator, with the settings that it reads. This is not part of the public API."""
        kind = PlugIn if isinstance(self.estimator, OwnCode) else ESTIMATORS[self.estimator]
        return kind(self, **{key: getattr(self, key) for key in kind.reads()})

    @property
    def own_code(self) -> list[OwnCode]:
        """The user's estimator, and an attacker that is given by name."""
        return [part for part in (self.estimator, self.attack.value) if isinstance(part, OwnCode)]

    @property
    def sources(self) -> tuple[str, ...]:
        """The files that it was made from, which no output may replace."""
        return (*super().sources, *(code.file for code in self.own_code if code.file))

    def require(self, purpose: str, *keys: str) -> None:
        """Refuse a scenario that lacks any of `keys`, or a setting that its estimator needs."""
        needs = self.algorithm.needs
        if missing := [key for key in (*needs, *keys) if self.value_of(key) is None]:
            hint = ""
            if set(needs) & set(missing):
                hint = f"; `design` can choose {listed([*needs, 'iterations'])}"
                if self.readings:
                    hint = f"; `design` can choose {needs[0]} for the scenario without `readings`"
                for name, kind in reversed(ESTIMATORS.items()):
                    if kind.needs and all(getattr(self, key) for key in kind.needs):
                        hint = f"; to use its `{kind.needs[0]}` instead, set estimator to {name}"
            raise validation.InputError(
                f"{', '.join(missing)}: missing, and needed to {purpose}{hint}"
            )

    @property
    def unused(self) -> dict[str, str]:
        """Each setting that is given, but that nothing reads, with the reason."""
        algorithm, found = self.algorithm, {}
        unread, read = algorithm.unread(), algorithm.reads()
        for key in (declared.name for declared in fields(self)):
            readers = [name for name, kind in ESTIMATORS.items() if key in kind.reads()]
            if readers and is_given(getattr(self, key)):
                if key in unread:
                    found[key] = f"{key} is ignored without {unread[key]}"
                elif key not in read:
                    found[key] = f"{key} is ignored: it is for estimator: {listed(readers, 'or')}"
        for key in ("assumed_spread", "assumed_step") * (not algorithm.assumes):
            if getattr(self.readings, key, None) is not None:
                found[key] = f"readings.{key} is ignored: it is for accelerated, or your own"
        return found

    @property
    def notes(self) -> tuple[str, ...]:
        """What every command says beside its answer: cautions, and all that is not as given."""
        links = self.link_loss
        inputs = self.network.notes + (
            links.notes_on(self.network) if isinstance(links, Measured) else ()
        )
        inputs += tuple(f"readings: {note}" for note in getattr(self.readings, "notes", ()))
        return (*self.algorithm.cautions(), *self.unused.values(), *inputs)

    @property
    def has_bound(self) -> bool:
        """Whether a run is set against a γ: its own, or for a rival SIU's with the given gains."""
        return self.algorithm.has_bound

    @property
    def period(self) -> int:
        """The iterations from one measurement to the next."""
        return self.algorithm.period

    def plan(self) -> EpochSetup:
        """The accelerated estimator's constants. It is kept for programs that call it."""
        return Accelerated(self, self.epoch, self.risk, self.horizon).setup


def require_scenario(scenario: object) -> None:
    """Refuse anything else, such as a path or a bare network."""
    if isinstance(getattr(scenario, "scenario", None), Scenario):
        kind = type(scenario).__name__
        raise validation.InputError(
            f"scenario: found a {kind}; expected a Scenario, such as its `.scenario`"
        )
    if not isinstance(scenario, Scenario):
        raise validation.reject("scenario", scenario, "a Scenario; `read_scenario` reads a file")
