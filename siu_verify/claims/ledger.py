"""Run the checks, and report their verdicts."""

from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from itertools import groupby
from typing import Any

from siu_verify.claims.catalogue import CLAIMS, DEFINITIONS
from siu_verify.claims.claim import VERDICTS, Check, Fault, Verdict
from siu_verify.claims.methods.comparison import MAX_DIGITS, MIN_DIGITS
from siu_verify.model import checks
from siu_verify.model.generators import MAX_SEED


@dataclass(frozen=True)
class Entry:
    """One claim and what its check found.

    `conclusion_survives` is set for a fault: True when its repair and the result that rests on it
    are both proved, and None otherwise.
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

    def to_dict(self) -> dict[str, Any]:
        """The entry as JSON data."""
        data = {**vars(self), "equations": list(self.equations), "uses": list(self.uses)}
        survives = {"conclusion_survives": data.pop("conclusion_survives")}
        return data | {"fault": self.fault._asdict() | survives if self.fault else None}


@dataclass(frozen=True, repr=False)
class Ledger:
    """The entries of the claims that were checked. `ledger["lemma-3"]` is one of them."""

    claims: tuple[Entry, ...]
    digits: int
    seed: int

    @property
    def mismatches(self) -> tuple[Entry, ...]:
        """The entries whose computed verdict is not the recorded one."""
        return tuple(entry for entry in self.claims if entry.verdict != entry.recorded)

    @property
    def counts(self) -> dict[Verdict, int]:
        """The number of entries with each verdict."""
        return {verdict: sum(e.verdict == verdict for e in self.claims) for verdict in VERDICTS}

    def __getitem__(self, claim: str) -> Entry:
        return {entry.id: entry for entry in self.claims}[claim]

    def to_dict(self) -> dict[str, Any]:
        """The ledger as JSON data, which depends only on the code, `digits` and `seed`."""
        return {
            "format": "siu-verify ledger",
            "version": 1,
            "digits": self.digits,
            "seed": self.seed,
            "counts": self.counts,
            "definitions": list(DEFINITIONS),
            "claims": [entry.to_dict() for entry in self.claims],
        }

    def to_markdown(self) -> str:
        """The ledger as a page with one table for each verdict."""
        lines = [
            "# Ledger of claims",
            "",
            f"{self._totals()} Runs use {self.digits} digits and seed {self.seed}. "
            f"Equations {_spans(DEFINITIONS)} only define things.",
            "",
            "In a `proved` entry the algebra is checked exactly, for all admissible values. What "
            "it trusts, and the argument that joins its steps, are for the reader to check. A "
            "`certified` entry covers only the stated instances, and a `tested` one is evidence, "
            "not proof. In a `refuted` entry it is the statement that is false: the equations "
            "only say where it stands, and may themselves be true.",
        ]
        ordered = sorted(self.claims, key=lambda e: (VERDICTS.index(e.verdict), _heading(e)))
        for heading, entries in groupby(ordered, _heading):
            lines += ["", f"## {heading}", "", "| Claim | Statement | Evidence |", "|---|---|---|"]
            lines += map(_row, entries)
        return "\n".join(lines) + "\n"

    def __repr__(self) -> str:
        width = max(len(name) for name in ["claim", *(entry.id for entry in self.claims)])
        lines = [f"{'claim':{width}}  {'verdict':9}  where"]
        for entry in self.claims:
            note = f"; {entry.fault.kind}, see {entry.fault.repair}" if entry.fault else ""
            lines.append(f"{entry.id:{width}}  {entry.verdict:9}  {_place(entry)}{note}")
        lines.append(self._totals())
        lines += [f"{e.id} is recorded as {e.recorded}. {e.evidence}" for e in self.mismatches]
        return "\n".join(lines)

    def _totals(self) -> str:
        parts = ", ".join(f"{count} {verdict}" for verdict, count in self.counts.items() if count)
        return f"{len(self.claims)} claim{'s' * (len(self.claims) != 1)}: {parts}."


def verify(claims: Sequence[str] | None = None, *, digits: int = 50, seed: int = 0) -> Ledger:
    """Check the paper's claims: all of them, or those that match the ids or glob patterns.

    Args:
        claims: Ids such as "lemma-3", or patterns such as "search-*".
        digits: Decimal digits of the mpmath runs, each of which is repeated at twice as many.
        seed: Seed of the sampled constants and of the adversarial search.

    >>> verify(["lemma-3"])
    claim    verdict    where
    lemma-3  proved     Lemma 3: (42)
    1 claim: 1 proved.
    """
    digits = checks.whole("digits", digits, MIN_DIGITS, MAX_DIGITS)
    seed = checks.whole("seed", seed, 0, MAX_SEED)
    selected = _select(claims)
    done: dict[str, Entry] = {}

    def entry(name: str) -> Entry:
        if name not in done:
            claim, check = CLAIMS[name], Check(digits, seed, lambda other: entry(other).verdict)
            verdict, evidence = check.run(claim.steps)
            support = (claim.fault.repair, claim.fault.conclusion) if claim.fault else ()
            done[name] = Entry(
                id=name,
                equations=claim.equations,
                statement=claim.statement,
                hypotheses=claim.hypotheses,
                source=claim.source,
                verdict=verdict,
                recorded=claim.recorded,
                evidence=evidence,
                uses=tuple(check.needs),
                measurements=check.measurements,
                fault=claim.fault,
                conclusion_survives={entry(n).verdict for n in support} == {"proved"} or None,
            )
        return done[name]

    return Ledger(tuple(map(entry, selected)), digits, seed)


def _select(claims: Sequence[str] | None) -> list[str]:
    if claims is None:
        return list(CLAIMS)
    allowed = "a list of claim ids or patterns, such as ['lemma-*']"
    patterns = [claims] if isinstance(claims, str) else checks.items("claims", claims, allowed)
    for pattern in patterns:
        if not isinstance(pattern, str):
            raise checks.reject("claims", pattern, allowed)
        if not any(fnmatchcase(name, pattern) for name in CLAIMS):
            hint = checks.suggestion(pattern, CLAIMS)
            allowed = f"an id or a pattern that matches one{hint}; select none to see them all"
            raise checks.reject("claim", pattern, allowed)
    return [n for n in CLAIMS if not patterns or any(fnmatchcase(n, p) for p in patterns)]


def _spans(numbers: Sequence[int]) -> str:
    """Equation numbers, with runs shortened: (6), (8)-(10)."""
    firsts = [n for n in numbers if n - 1 not in numbers]
    lasts = [n for n in numbers if n + 1 not in numbers]
    return ", ".join(
        f"({a})" if a == b else f"({a})-({b})" for a, b in zip(firsts, lasts, strict=True)
    )


def _place(entry: Entry) -> str:
    return f"{entry.source}: {_spans(entry.equations)}" if entry.equations else entry.source


def _heading(entry: Entry) -> str:
    if entry.fault and entry.verdict == "refuted":
        return f"Refuted: {'real gaps' if entry.fault.kind == 'gap' else 'typographical slips'}"
    return entry.verdict.capitalize()


def _row(entry: Entry) -> str:
    evidence = entry.evidence
    if entry.fault:
        fate = "survives" if entry.conclusion_survives else "is not established"
        evidence += f"<br>*Repair:* `{entry.fault.repair}`. `{entry.fault.conclusion}` {fate}."
    cells = (
        f"`{entry.id}`<br>{_place(entry)}",
        f"{entry.statement}<br>*Given:* {entry.hypotheses}",
        evidence,
    )
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"
