"""The tree estimator, which is not the paper's. Its summaries are `model.tree`."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from siu_verify.basics import rounding, validation
from siu_verify.basics.validation import InputError, spell
from siu_verify.certificates import tree as tree_claims
from siu_verify.certificates.certificate import Certificate
from siu_verify.certificates.waves import TooSlowError
from siu_verify.estimators.algorithm import Certified, Changes, Wishes, require_none
from siu_verify.model.epoch_setup import DEFAULT_RISK
from siu_verify.settings.conditions import BOUNDED_NOISE, DRIFT, Noise
from siu_verify.settings.hypotheses import Hypothesis, Theorem
from siu_verify.settings.links import LOST_LINKS, MEASURED_LINKS
from siu_verify.settings.recording import RECORDED
from siu_verify.settings.tree import Tree
from siu_verify.simulation.bound import Bound, constant
from siu_verify.simulation.outcome import INVARIANTS, Outcome
from siu_verify.tuning import trees
from siu_verify.tuning.trees import Choice, Trees

if TYPE_CHECKING:
    from siu_verify.simulation.engine import Engine

MAX_VALUES = 250_000_000
"""The most numbers that the agents' inboxes hold in a simulation."""
ROOM_FOR_GAPS = 4
"""On a recording, k is so many times the least, since each missing reading leaves less room."""


@dataclass(frozen=True)
class TreeEstimator(Certified):
    """Summaries of the readings go up a spanning tree, and their median comes back down."""

    tree: Tree | None
    risk: Fraction | None
    horizon: int | None

    name, title, limits_messages = "tree", "tree", True
    theorem = Theorem(
        "the tree estimator's theorem", (BOUNDED_NOISE, DRIFT, LOST_LINKS, MEASURED_LINKS, RECORDED)
    )

    @property
    def _given(self) -> Tree:
        return self.tree or Tree()

    @cached_property
    def _trees(self) -> Trees:
        return Trees(self.problem, self._given)

    @property
    def _lossy(self) -> bool:
        return "link_loss" in self.problem.conditions

    @property
    def _every_wave_counts(self) -> bool:
        """Without drift, one result is good for ever."""
        return self._lossy and "drift" in self.problem.conditions

    def unread(self) -> dict[str, str]:
        needs = {"risk": ("link_loss", self._lossy)}
        needs["horizon"] = "both link_loss and drift", self._every_wave_counts
        return {key: words for key, (words, met) in needs.items() if not met}

    def _period(self, choice: Choice) -> int:
        """Under drift, as short as may be. Otherwise long enough to hear the whole tree."""
        height = 0 if "drift" in self.problem.conditions else choice.waves.tree.height
        return self._given.period or max(choice.up, height)

    def _errors(self, choice: Choice) -> tree_claims.Errors:
        problem = self.problem
        noise, drift = problem.noise or Noise(0), problem.drift.step if problem.drift else 0
        sizes = problem.eta, noise.bound or Fraction(0), len(problem.theta or "1"), Fraction(drift)
        return tree_claims.Errors(*sizes, self._period(choice), choice.finish, choice.up)

    def _choose(
        self, most: int | None = None, fits: Callable[[Choice], bool] = lambda choice: True
    ) -> tuple[Choice, int] | None:
        """The best settings, and the number of waves that share the risk; None if none will do."""
        horizon = self.problem.iterations if self.horizon is None else self.horizon
        slack, waves = 0 if most or self._given.summary else trees.SLACK, 1
        while choices := self._trees.choices((self.risk or DEFAULT_RISK) / waves, most):
            choice = trees.best(choices, slack, fits)
            needed = max(horizon or 0, choice.finish) // self._period(choice) + 1
            if needed <= waves or not self._every_wave_counts:
                return choice, waves
            waves = needed
        return None

    @cached_property
    def _chosen(self) -> tuple[Choice, int] | None:
        with suppress(TooSlowError):
            return self._choose()
        return None

    def _written(self, choice: Choice | None) -> Tree:
        """In full. If nothing is sure to publish, the period lets the whole tree be heard."""
        tree = choice.waves.tree if choice else self._trees.candidates[0]
        names, above = self.problem.network.names, tree.parents.tolist()
        return Tree(
            summary=choice.summary if choice else self._given.summary or len(names),
            root=names[tree.root],
            period=self._period(choice) if choice else self._given.period or tree.height,
            parents={names[n]: names[above[n]] for n in range(len(names)) if n != tree.root},
        )

    def completed(self) -> Changes:
        if self._given.is_whole:
            return {"tree": self.tree}
        if recording := self.problem.readings:
            least = replace(self, tree=replace(self._given, summary=None, period=None))
            tree = least._written(least._chosen[0] if least._chosen else None)
            roomy = min(ROOM_FOR_GAPS * (tree.summary or 1), self.problem.network.agents)
            period = self._given.period or recording.iterations_per_row
            return {"tree": replace(tree, summary=self._given.summary or roomy, period=period)}
        return {"tree": self._written(self._chosen[0] if self._chosen else None)}

    def engine(self) -> "Engine":
        from siu_verify.simulation.tree import TreeWaves

        problem, settings = self.problem, self.completed()["tree"]
        search, dimension = Trees(problem, settings), len(problem.needed("theta"))
        (tree,), k = search.candidates, settings.summary
        if (values := int(tree.sizes.clip(max=k).sum()) * dimension) > MAX_VALUES:
            raise InputError(
                f"tree.summary: with {k:,}, the agents would hold {values:,} numbers; expected at "
                f"most {MAX_VALUES:,}. Lower it, or use fewer dimensions"
            )
        noise = (problem.noise or Noise(0)).typical(dimension) * math.sqrt(dimension)
        return TreeWaves(problem, tree, k, settings.period, search.liars, noise)

    @property
    def has_bound(self) -> bool:
        return True

    @property
    def invariants(self) -> tuple[str, ...]:
        return INVARIANTS[-1:]

    def bound(self) -> Bound:
        return Bound(constant(0, 0, 1, 0, 0, 1), own=True)

    def require_runnable(self) -> None:
        assert self._trees.candidates

    def describe(self) -> dict[str, str]:
        tree = self.completed()["tree"]
        words = f"root {tree.root!r}, summaries of {tree.summary:,}, a wave every {tree.period:,}"
        return {"estimator": self.name, "tree": words}

    def summary(self, run: Outcome) -> dict[str, Any]:
        oldest, ends = (
            run.extras["age"].max(),
            [run.extras[end].tolist() for end in ("low", "high")],
        )
        return {
            "tree": replace(self.completed()["tree"], parents=None).to_dict(),
            "max_age": int(oldest) if oldest < math.inf else None,
            "interval": ends if math.isfinite(ends[0][0]) else None,
        }

    def describe_run(self, run: Outcome) -> dict[str, str]:
        ages = run.extras["age"]
        if without := int((ages == math.inf).sum()):
            return {"results": f"{without:,} of {len(ages):,} agents have NONE yet"}
        return {"results": f"from {ages.min():,.0f} to {ages.max():,.0f} iterations old"}

    def notes(self) -> list[str]:
        kinds = {seen.kind for seen in self.problem.at_work.values()}
        if kinds <= set(self.theorem.covers):
            return [] if self.problem.readings or self._chosen else [self._obstacle(None)]
        return [
            "with few enough liars each result still lies between two honest readings of its wave, "
            "but no time or error is certified"
        ]

    def hypotheses(self, spectrum: bool) -> list[Hypothesis]:
        if not self.problem.readings:
            return []
        tree, length = self.completed()["tree"], self.problem.readings.iterations_per_row
        height = Trees(self.problem, tree).candidates[0].height
        return [
            Hypothesis(
                "each row has whole waves",
                length % tree.period == 0,
                f"a wave starts every {tree.period:,} iterations, and a row every {length:,}; omit "
                "tree.period",
            ),
            Hypothesis(
                "a wave can bring every reading to the root",
                tree.period >= height,
                f"that takes {height:,} iterations, and a wave has {tree.period:,}; raise "
                f"{'readings.iterations_per_row' if tree.period == length else 'tree.period'}",
            ),
        ]

    def obstacles(self) -> list[str]:
        if "noise" in self.problem.conditions and self.problem.theta is None:
            return [
                "with noise the tree's bound depends on the dimension; give a theta that has it"
            ]
        return []

    def _obstacle(self, most: int | None) -> str:
        """Why nothing fits the given settings."""
        given = self._given
        try:
            free = replace(self, tree=replace(given, summary=None, period=None))._choose()
        except TooSlowError as error:
            return str(error)
        assert free
        limits = {"tree.summary": given.summary, "tree.period": given.period, "max_scalars": most}
        size = message_size(free[0].summary, len(self.problem.theta or "1"))
        return (
            f"within {' and '.join(key for key, x in limits.items() if x)}, the root is not sure "
            f"to publish in every wave. It would be with a summary of {free[0].summary:,}, in "
            f"messages of {size:,} scalars, and a period of {free[0].up:,}; `design` can choose "
            "them"
        )

    def certify(
        self, at: int | None, tolerance: Fraction | None, tau0: Fraction | None
    ) -> Certificate:
        if tau0 is not None:
            raise validation.reject("tau0", float(tau0), "none for the tree estimator")
        if self._chosen is None:
            raise InputError(f"cannot certify: {self._obstacle(None)}")
        (choice, waves), problem, chance = self._chosen, self.problem, None
        errors, tree = self._errors(choice), choice.waves.tree
        if self._lossy:
            risk, horizon = self.risk or DEFAULT_RISK, None
            if self._every_wave_counts:
                horizon = max(self.horizon or 0, problem.iterations or 0, choice.finish)
                if (at or 0) > horizon:
                    allowed = f"at most the horizon, {horizon:,}; or raise `horizon`"
                    raise validation.reject("at", at, allowed)
                if (more := Fraction(horizon // errors.period + 1, waves)) > 1:
                    risk = rounding.up(risk * more, 6)
            if risk >= 1:
                raise InputError("cannot certify: so far past `horizon` the risk is 1; raise it")
            chance = {"risk": spell(risk), "horizon": horizon}
        up, down = self._trees.shares(tree)
        measured = problem.deliveries and up and down and list(zip(up, down, strict=True))
        settings = {
            "link_loss": 0 if measured else spell(problem.loss_rate),
            "probabilistic": chance,
            "tree": {"summary": choice.summary, "root": tree.root, "period": errors.period},
            "up": choice.up,
            "down": choice.waves.down,
            "delivery": [list(map(spell, both)) for both in measured] if measured else None,
        }
        return tree_claims.certificate(problem, tree, settings, errors, at, tolerance)

    def design(self, tolerance: Fraction, wishes: Wishes) -> Changes:
        """Settings that are given in full are an earlier design's, and are all chosen anew."""
        horizon, most = self.horizon if wishes.horizon is None else wishes.horizon, None
        if wishes.horizon is not None and not self._every_wave_counts:
            allowed = "none without both link_loss and drift: the bound never ends"
            raise validation.reject("horizon", horizon, allowed)
        if wishes.max_scalars:
            dimension = len(self.problem.needed("theta"))
            most = (wishes.max_scalars - message_size(0, dimension)) // dimension
            if most < 1 or most < (self._given.summary or 0) * (not self._given.is_whole):
                least = message_size(
                    1 if self._given.is_whole else self._given.summary or 1, dimension
                )
                raise validation.reject("max_scalars", wishes.max_scalars, f"at least {least:,}")
        require_none(self.obstacles())
        given = None if self._given.is_whole else self.tree
        fresh = replace(self, tree=given, horizon=horizon or 0)
        found = fresh._choose(most, lambda choice: fresh._errors(choice).floor <= tolerance)
        if found is None:
            raise InputError(f"cannot design: {fresh._obstacle(most)}")
        choice = found[0]
        last = max(horizon or 0, choice.finish) if self._every_wave_counts else None
        if wishes.horizon not in (None, last):
            raise InputError(f"cannot design: a wave needs {last:,} iterations; raise the horizon")
        return {"tree": fresh._written(choice), "horizon": last, "iterations": last}

    def describe_design(self, claims: dict[str, Any]) -> dict[str, Any]:
        rows = {"estimator": self.name, "root": self._given.root, **tree_claims.describe(claims)}
        if self.problem.theta:
            size = message_size(claims["tree"]["summary"], len(self.problem.theta))
            rows["message"] = f"at most {size:,} scalars"
        return rows


def message_size(k: int, dimension: int) -> int:
    """The most scalars in one message: a summary with its count and error, and a dated result."""
    return (k + 1) * dimension + 3
