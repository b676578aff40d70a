"""What a claim is, and how its check arrives at a verdict."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, get_args

from siu_verify.claims.faults import Cost, Fault
from siu_verify.claims.methods.proof import Expr, Log, NotShown, Proof

Verdict = Literal["proved", "certified", "tested", "refuted", "open"]
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)


class Refuted(Exception):
    """A check confirmed a counterexample, which the message describes."""


@dataclass
class Check:
    """The steps that one claim's check has taken. Its verdict is that of the weakest."""

    digits: int
    seed: int
    verdict_of: Callable[[str], Verdict]
    log: Log = field(default_factory=Log)
    needs: list[str] = field(default_factory=list)
    measurements: dict[str, Any] = field(default_factory=dict)
    strengths: set[Verdict] = field(default_factory=set)

    def given(self, *hypotheses: Expr) -> Proof:
        """Start a symbolic proof, for all values that meet the hypotheses."""
        return Proof(self.log).given(*hypotheses)

    def cite(self, *theorems: str) -> None:
        """Name standard theorems that are taken on trust."""
        for theorem in theorems:
            self.given().cite(theorem)

    def uses(self, *claims: str) -> None:
        """Lean on other claims, which are checked now."""
        for other in claims:
            verdict = self.verdict_of(other)
            if verdict in ("refuted", "open"):
                raise NotShown(f"{other}, on which this rests, is {verdict}")
            self.needs.append(other)
            self.strengths.add(verdict)

    def instance(self, holds: bool, what: str) -> None:
        """Record one instance, decided in exact or ball arithmetic."""
        self._record("certified", holds, what)

    def sample(self, holds: bool, what: str) -> None:
        """Record a numerical observation."""
        self._record("tested", holds, what)

    def counterexample(self, confirmed: bool, description: str) -> str:
        """End the check with a refutation, if exact or ball arithmetic has confirmed it."""
        if confirmed is not True:
            raise NotShown(f"the counterexample: {description}")
        raise Refuted(description)

    def _record(self, strength: Verdict, holds: bool, what: str) -> None:
        if holds is not True:
            raise NotShown(what)
        self.strengths.add(strength)

    def run(self, steps: Callable[["Check"], str]) -> tuple[Verdict, str]:
        """The verdict and the evidence of a check."""
        try:
            argument = steps(self)
        except NotShown as failure:
            return "open", f"Not shown: {failure}"
        except Refuted as refutation:
            return "refuted", str(refutation) + self._summary()
        except Exception as error:  # A wrong model can fail in any way, and shows nothing.
            return "open", f"Not shown: the check raised {error!r}"
        if self.log.identities or self.log.inequalities:
            self.strengths.add("proved")
        return max(self.strengths, key=VERDICTS.index, default="open"), argument + self._summary()

    def _summary(self) -> str:
        log = self.log
        counts = [
            f"{number} {noun}{'y' if number == 1 else 'ies'}"
            for number, noun in ((log.identities, "identit"), (log.inequalities, "inequalit"))
            if number
        ]
        parts = {"Checked exactly": counts, "Trusts": log.theorems, "Uses": self.needs}
        return "".join(f" {title}: {', '.join(items)}." for title, items in parts.items() if items)


@dataclass(frozen=True)
class Claim:
    """A statement and its check. It is declared without the check, and decorates it.

    Attributes:
        given: The statement's hypotheses.
        source: Its place in the paper, if it is not ours.
        recorded: The expected verdict, which is only compared with the computed one. Unless it is
            given, a fault is refuted, a claim that attacks others is tested, and the rest proved.
        cost, same_as: A fault's class, and the earlier claim that shows the same fault, if any.
        formal: The Coq theorems that together prove the whole statement, or refute it.
        attacks: The claims that this one puts to the test. If it fails, they are open.
    """

    statement: str
    given: str
    source: str = "ours"
    equations: Sequence[int] = ()
    recorded: Verdict = "proved"
    fault: Fault | None = None
    cost: Cost | None = None
    same_as: str | None = None
    formal: Sequence[str] = ()
    attacks: Sequence[str] = ()
    id: str = ""
    steps: Callable[[Check], str] = lambda check: "It has no check."

    def __call__(self, steps: Callable[[Check], str]) -> "Claim":
        """Turn a check, which returns its argument in words, into the claim named after it."""
        recorded = "refuted" if self.fault else self.recorded
        if self.attacks and recorded == "proved":
            recorded = "tested"
        return replace(self, id=steps.__name__.replace("_", "-"), steps=steps, recorded=recorded)


claim = Claim
