"""What the checks found, as data."""

from dataclasses import dataclass
from typing import Any

from siu_verify.claims.claim import VERDICTS, Verdict
from siu_verify.claims.faults import CLASSES, Cost, Fault
from siu_verify.claims.formal.record import Standing


@dataclass(frozen=True)
class Entry:
    """One claim and what its check found.

    Attributes:
        conclusion_survives: For a fault, True when its repair and the result that rests on it are
            both proved. Otherwise None.
        cost: For a fault, its class: "gap", "hypothesis", "misprint" or "caveat".
        same_as: The earlier entry that shows the same fault, if there is one.
        formal: The Coq theorems that prove the whole statement, or for a refuted one its negation.
            Empty if there are none, or if their record is stale.
    """

    id: str
    equations: tuple[int, ...]
    statement: str
    hypotheses: str
    source: str
    verdict: Verdict
    recorded: Verdict
    evidence: str
    uses: tuple[str, ...]
    measurements: dict[str, Any]
    fault: Fault | None
    conclusion_survives: bool | None
    cost: Cost | None
    same_as: str | None
    formal: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """The entry as JSON data."""
        data = vars(self) | {key: list(vars(self)[key]) for key in ("equations", "uses", "formal")}
        more = {key: data.pop(key) for key in ("conclusion_survives", "cost", "same_as")}
        return data | {"fault": self.fault._asdict() | more if self.fault else None}


@dataclass(frozen=True, repr=False)
class Findings:
    """The entries of the claims that were checked."""

    claims: tuple[Entry, ...]
    digits: int
    seed: int
    proofs: Standing

    @property
    def mismatches(self) -> tuple[Entry, ...]:
        """The entries whose computed verdict is not the recorded one."""
        return tuple(entry for entry in self.claims if entry.verdict != entry.recorded)

    @property
    def counts(self) -> dict[Verdict, int]:
        """The number of entries with each verdict."""
        return {verdict: sum(e.verdict == verdict for e in self.claims) for verdict in VERDICTS}

    @property
    def faults(self) -> dict[Cost, int]:
        """How many distinct faults of each class, and caveats, the refuted entries show."""
        found = {e.same_as or e.id: e.cost for e in self.claims if e.verdict == "refuted"}
        return {cost: list(found.values()).count(cost) for cost in CLASSES}
