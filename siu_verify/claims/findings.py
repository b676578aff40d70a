"""What the checks found: as data, as a table for the terminal, and as a page of Markdown."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from siu_verify.claims.catalogue import DEFINITIONS
from siu_verify.claims.claim import VERDICTS, Verdict
from siu_verify.claims.faults import CLASSES, Cost, Fault, in_words
from siu_verify.claims.formal.record import Standing
from siu_verify.claims.outline import PARTS

_VERDICTS = """\
| Verdict | Means |
|---|---|
| **proved, in Coq** | Coq has checked the whole statement. The theorems named are in Statements.v |
| proved, algebra only | The algebra is checked exactly, for all admissible values. What the entry \
trusts, and the argument that joins its steps, are for the reader to check |
| certified | Holds for the stated instances only |
| tested | Held on a sample: evidence, not proof |
| refuted | The statement, as worded here, is false. Its equations only say where it stands, and \
may themselves be true |"""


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
class Ledger:
    """What `verify` found. It prints as a table, and `ledger["lemma-3"]` is one entry.

    Attributes:
        claims: The entries, each with its `id`, `statement`, `verdict` and `evidence`.
        mismatches: Those whose verdict is not the recorded one.
        counts, faults: The numbers of entries by verdict, and of distinct faults by class.
    """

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

    def __getitem__(self, claim: str) -> Entry:
        return {entry.id: entry for entry in self.claims}[claim]

    def to_dict(self) -> dict[str, Any]:
        """The ledger as JSON data, which depends only on the code, `digits` and `seed`."""
        return {
            "format": "siu-verify ledger",
            "version": 1,
            "digits": self.digits,
            "seed": self.seed,
            "faults": self.faults,
            "counts": self.counts,
            "proofs": {"current": self.proofs.current, "note": self.proofs.note},
            "definitions": list(DEFINITIONS),
            "claims": [entry.to_dict() for entry in self.claims],
        }

    def __repr__(self) -> str:
        """One line for each claim, then the totals."""
        width = max(len(name) for name in ["claim", *(entry.id for entry in self.claims)])
        lines = [f"{'claim':{width}}  {'verdict':9}  {'by':7}  where"]
        for entry in self.claims:
            means = "Coq" if entry.formal else "algebra" * (entry.verdict == "proved")
            note = f"; {entry.cost}, see {entry.fault.repair}" if entry.fault else ""
            lines.append(f"{entry.id:{width}}  {entry.verdict:9}  {means:7}  {_place(entry)}{note}")
        lines += self._totals()
        lines += [f"{e.id} is recorded as {e.recorded}. {e.evidence}" for e in self.mismatches]
        return "\n".join(lines)

    def to_markdown(self) -> str:
        """The ledger as a page: a summary, then one table for each part of the paper."""
        method = (
            f"Runs use {self.digits} digits and seed {self.seed}. "
            f"Equations {_spans(DEFINITIONS)} only define things."
        )
        blocks = ["# Ledger of claims", *self._totals(), method, _VERDICTS, *self._summaries()]
        for heading, names in PARTS.items():
            if rows := [_row(entry) for entry in self.claims if entry.id in names]:
                blocks += [f"## {heading}", _table(["Claim", "Statement", "Evidence"], rows)]
        return "\n\n".join(blocks) + "\n"

    def _totals(self) -> list[str]:
        counts = {verdict: f"{count} {verdict}" for verdict, count in self.counts.items() if count}
        if "proved" in counts:
            formal = sum(bool(entry.formal) for entry in self.claims if entry.verdict == "proved")
            counts["proved"] += f" ({formal} in Coq, {self.counts['proved'] - formal} algebra only)"
        size = len(self.claims)
        totals = f"{size} claim{'s' * (size != 1)}: {', '.join(counts.values())}."
        return list(filter(None, [in_words(self.faults), totals, self.proofs.note]))

    def _summaries(self) -> Iterator[str]:
        if rows := [[_place(e), f"`{e.id}`", ", ".join(e.formal)] for e in self.claims if e.formal]:
            yield "## Machine-checked claims"
            yield _table(["Where", "Claim", "Coq theorems"], rows)
        rows = []
        for cost, (_, many, meaning) in CLASSES.items():
            names = [
                f"`{entry.id}`" + f" (the same as `{entry.same_as}`)" * bool(entry.same_as)
                for entry in self.claims
                if entry.cost == cost and entry.verdict == "refuted"
            ]
            if names:
                rows.append(
                    [f"{many.capitalize()}: {self.faults[cost]}", meaning, ", ".join(names)]
                )
        if rows:
            yield "## Faults, by what they cost the paper"
            yield _table(["Class", "Cost", "Claims"], rows)


def _table(heading: list[str], rows: list[list[str]]) -> str:
    lines = [" | ".join(cell.replace("|", "\\|") for cell in row) for row in [heading, *rows]]
    return "\n".join(f"| {line} |" for line in [lines[0], " | ".join(["---"] * 3), *lines[1:]])


def _row(entry: Entry) -> list[str]:
    verdict, evidence = str(entry.verdict), entry.evidence
    if entry.formal:
        verdict = f"**{verdict}, in Coq**"
        evidence = f"*Coq:* {', '.join(entry.formal)}.<br>*Without Coq:* {evidence}"
    elif verdict == "proved":
        verdict += ", algebra only"
    if entry.fault and entry.cost:
        fate = "survives" if entry.conclusion_survives else "is not established"
        verdict += f" ({CLASSES[entry.cost].one})"
        evidence += f"<br>*Repair:* `{entry.fault.repair}`. `{entry.fault.conclusion}` {fate}."
    return [
        f"`{entry.id}`<br>{verdict}<br>{_place(entry)}",
        f"{entry.statement}<br>*Given:* {entry.hypotheses}",
        evidence,
    ]


def _spans(numbers: Sequence[int]) -> str:
    """Equation numbers, with runs shortened: (6), (8)-(10)."""
    firsts = [n for n in numbers if n - 1 not in numbers]
    lasts = [n for n in numbers if n + 1 not in numbers]
    return ", ".join(
        f"({a})" if a == b else f"({a})-({b})" for a, b in zip(firsts, lasts, strict=True)
    )


def _place(entry: Entry) -> str:
    return f"{entry.source}: {_spans(entry.equations)}" if entry.equations else entry.source
