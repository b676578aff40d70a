"""The ledger as text: a table for the terminal, and a page of Markdown."""

from collections.abc import Iterator, Sequence

from siu_verify.claims import faults
from siu_verify.claims.catalogue import DEFINITIONS
from siu_verify.claims.findings import Entry, Findings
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


def as_text(ledger: Findings) -> str:
    """One line for each claim, then the totals."""
    width = max(len(name) for name in ["claim", *(entry.id for entry in ledger.claims)])
    lines = [f"{'claim':{width}}  {'verdict':9}  {'by':7}  where"]
    for entry in ledger.claims:
        means = "Coq" if entry.formal else "algebra" * (entry.verdict == "proved")
        note = f"; {entry.cost}, see {entry.fault.repair}" if entry.fault else ""
        lines.append(f"{entry.id:{width}}  {entry.verdict:9}  {means:7}  {_place(entry)}{note}")
    lines += _totals(ledger)
    lines += [f"{e.id} is recorded as {e.recorded}. {e.evidence}" for e in ledger.mismatches]
    return "\n".join(lines)


def as_markdown(ledger: Findings) -> str:
    """A summary, then one table for each part of the paper."""
    method = (
        f"Runs use {ledger.digits} digits and seed {ledger.seed}. "
        f"Equations {_spans(DEFINITIONS)} only define things."
    )
    blocks = ["# Ledger of claims", *_totals(ledger), method, _VERDICTS, *_summaries(ledger)]
    for heading, names in PARTS.items():
        if rows := [_row(entry) for entry in ledger.claims if entry.id in names]:
            blocks += [f"## {heading}", _table(["Claim", "Statement", "Evidence"], rows)]
    return "\n\n".join(blocks) + "\n"


def _totals(ledger: Findings) -> list[str]:
    counts = {verdict: f"{count} {verdict}" for verdict, count in ledger.counts.items() if count}
    if "proved" in counts:
        formal = sum(bool(entry.formal) for entry in ledger.claims if entry.verdict == "proved")
        counts["proved"] += f" ({formal} in Coq, {ledger.counts['proved'] - formal} algebra only)"
    size = len(ledger.claims)
    totals = f"{size} claim{'s' * (size != 1)}: {', '.join(counts.values())}."
    return list(filter(None, [faults.in_words(ledger.faults), totals, ledger.proofs.note]))


def _summaries(ledger: Findings) -> Iterator[str]:
    if rows := [[_place(e), f"`{e.id}`", ", ".join(e.formal)] for e in ledger.claims if e.formal]:
        yield "## Machine-checked claims"
        yield _table(["Where", "Claim", "Coq theorems"], rows)
    rows = []
    for cost, (_, many, meaning) in faults.CLASSES.items():
        names = [
            f"`{entry.id}`" + f" (the same as `{entry.same_as}`)" * bool(entry.same_as)
            for entry in ledger.claims
            if entry.cost == cost and entry.verdict == "refuted"
        ]
        if names:
            rows.append([f"{many.capitalize()}: {ledger.faults[cost]}", meaning, ", ".join(names)])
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
        verdict += f" ({faults.CLASSES[entry.cost].one})"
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
