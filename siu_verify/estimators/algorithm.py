"""What commands, results and the contest may ask of an estimator.

Numba and the optimisers take a second to import, so a subclass imports them inside its methods.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from siu_verify.basics.records import plain
from siu_verify.basics.validation import InputError
from siu_verify.certificates.certificate import Certificate
from siu_verify.settings.hypotheses import Hypothesis, Theorem
from siu_verify.settings.problem import Problem
from siu_verify.simulation.bound import Bound
from siu_verify.simulation.outcome import INVARIANTS, Outcome
from siu_verify.tuning.grid import Grid

if TYPE_CHECKING:
    from siu_verify.simulation.engine import Engine

Changes = dict[str, Any]
"""New values for some keys of a scenario."""


class Wishes(NamedTuple):
    """What a design must keep to besides: a horizon that it may not pass, and a message's size."""

    horizon: int | None = None
    max_scalars: int | None = None


@dataclass(frozen=True)
class Algorithm(ABC):
    """One estimator on one problem. A subclass's own fields are the scenario keys that it reads.

    Attributes:
        name, title: What scenarios call it, and what the report does.
        needs: The keys that have no default.
        central: It needs a fusion centre, and so is no rival on a network.
        assumes: It works with the problem's `assumed` ν and δ.
    """

    problem: Problem

    name: ClassVar[str]
    title: ClassVar[str]
    needs: ClassVar[tuple[str, ...]] = ()
    central: ClassVar[bool] = False
    assumes: ClassVar[bool] = False

    @classmethod
    def reads(cls) -> list[str]:
        """The scenario keys that it reads."""
        return [declared.name for declared in fields(cls)[1:]]

    def unread(self) -> dict[str, str]:
        """Those of them that it has no use for here, each with what it would need."""
        return {}

    def completed(self) -> Changes:
        """Its settings that have defaults, with those filled in. A result states them."""
        return {}

    @abstractmethod
    def engine(self) -> "Engine":
        """The estimator at t = 0."""

    @property
    def period(self) -> int:
        """The iterations from one measurement to the next."""
        return 1

    @property
    def has_bound(self) -> bool:
        """Whether a run is set against a γ."""
        return False

    @property
    def invariants(self) -> tuple[str, ...]:
        """Those that a run watches."""
        return INVARIANTS if self.has_bound else ()

    def bound(self) -> Bound | None:
        """Its γ, if it `has_bound`."""
        return None

    def require_runnable(self) -> None:  # noqa: B027
        """Refuse, before any work, a run that is past a limit of its own."""

    @property
    def seconds(self) -> float:
        """A rough time for each number in one exchange. It decides how many runs share a job."""
        return 4e-9

    def describe(self) -> dict[str, str]:
        """Its rows in a result's table."""
        return {"estimator": self.name}

    def describe_run(self, run: Outcome) -> dict[str, str]:
        """Its rows on how that run ended."""
        return {}

    def summary(self, run: Outcome) -> dict[str, Any]:
        """Its keys in a result's JSON."""
        return plain(self.completed())

    def cautions(self) -> list[str]:
        """What a reader of any answer about these settings must know."""
        return []

    def notes(self) -> list[str]:
        """What a reader of a run must know besides."""
        return []

    def grid(self, tolerance: Fraction) -> Grid:
        """The settings that the contest chooses from."""
        return Grid.single({})


@dataclass(frozen=True)
class Certified(Algorithm):
    """An estimator with a `theorem`, which can be designed and certified.

    One that `limits_messages` can be designed for a `max_scalars`. The others send one estimate.
    """

    theorem: ClassVar[Theorem]
    limits_messages: ClassVar[bool] = False

    @abstractmethod
    def hypotheses(self, spectrum: bool) -> list[Hypothesis]:
        """Those on its own settings. With `spectrum`, also those that rest on floating point."""

    @property
    def chance(self) -> Fraction | None:
        """The probability with which the theorem lets its bound break, if it has one."""
        return None

    @abstractmethod
    def obstacles(self) -> list[str]:
        """What in its own settings keeps it from being certified."""

    @abstractmethod
    def certify(
        self, at: int | None, tolerance: Fraction | None, tau0: Fraction | None
    ) -> Certificate:
        """Its certificate, if there are no `obstacles`. The arguments are those of `certify`."""

    @abstractmethod
    def design(self, tolerance: Fraction, wishes: Wishes) -> Changes:
        """The settings that reach `tolerance` soonest, with the `iterations` if it knows them.

        It keeps to what its present settings ask for.
        """

    def needless(self, given: Collection[str]) -> list[str]:
        """Of the `given` settings' dotted names, those more cautious than a design needs."""
        return []

    @abstractmethod
    def describe_design(self, claims: dict[str, Any]) -> dict[str, Any]:
        """Its rows in a design's table, from the summary of its certificate."""


def require_none(obstacles: Iterable[str]) -> None:
    """Refuse to certify, with every reason at once."""
    if reasons := ". Also, ".join(obstacles):
        raise InputError(f"cannot certify: {reasons}")
