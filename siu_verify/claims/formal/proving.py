"""`prove`: have Coq check every theorem, about today's Python model."""

import difflib
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from siu_verify.basics.display import table
from siu_verify.claims.catalogue import CLAIMS
from siu_verify.claims.formal import cases, record
from siu_verify.claims.formal.terms import Untranslatable
from siu_verify.claims.formal.translation import model_text
from siu_verify.claims.ledger import verify
from siu_verify.files import coq
from siu_verify.files.output import write_json, write_text

ALWAYS: tuple[str, ...] = ("model_agrees", "attacked_example", "certified_example")
ALWAYS += ("accelerated_model_agrees", "accelerated_example", "tree_example", "lossy_example")
"""No claim names these theorems, but without them the others would mean little."""


class Theorem(NamedTuple):
    """A theorem of Statements.v, the ledger's claims that rest on it, and its axioms."""

    name: str
    claims: tuple[str, ...]
    axioms: tuple[str, ...]


@dataclass(frozen=True, repr=False)
class Proofs:
    """What Coq found. It is true in an `if` exactly when it is `valid`.

    Attributes:
        theorems: Every theorem, or none if anything failed.
        failure: What failed, or None.
        coq: Coq's version.
        recorded: Whether the committed record, which `verify` reads, says the same.
    """

    theorems: tuple[Theorem, ...]
    failure: str | None
    coq: str
    recorded: bool

    @property
    def valid(self) -> bool:
        """Whether every theorem was proved and re-checked, with no axiom but the four allowed."""
        return self.failure is None

    def to_dict(self) -> dict[str, Any]:
        """The outcome as JSON data."""
        return {"valid": self.valid, **vars(self), "theorems": _listed(self.theorems)}

    def __bool__(self) -> bool:
        return self.valid

    def __repr__(self) -> str:
        if self.failure:
            return f"NOT PROVED: {self.failure}"
        rows = {"theorem": "ledger claims"} | {t.name: ", ".join(t.claims) for t in self.theorems}
        axioms = sorted({axiom for theorem in self.theorems for axiom in theorem.axioms})
        lines = [
            table(rows),
            f"Coq {self.coq} proved {len(self.theorems)} theorems, and coqchk agrees.",
            f"As a test, its tree estimator agreed with Python's in {cases.CASES} cases.",
            f"Axioms, all from the standard library: {', '.join(axioms) or 'none'}.",
        ]
        stale = "The record that `verify` reads differs: `siu-verify prove --update` rewrites it."
        return "\n".join(lines + [stale] * (not self.recorded))


def prove(*, update: bool = False) -> Proofs:
    """Compile the Coq proofs from their sources, list their axioms, and run coqchk.

    Args:
        update: For maintainers. Translate the model afresh, and if every proof then passes,
            rewrite Model.v and the record in the package. Otherwise nothing is written there.

    Returns:
        The `Proofs`, which are true in an `if` exactly when every theorem was proved.

    Raises:
        InputError: Coq is not installed, or its installation is broken.

    >>> proofs = prove()
    >>> proofs.failure, proofs.recorded
    (None, True)
    """
    version, files = coq.version(), record.sources()
    try:
        model = model_text()
        if not update:
            _require_same(files.get("Model", ""), model)
        else:
            _require_plain_agreement()
        files["Model"] = model
        theorems = _checked(files)
    except Untranslatable as error:
        return Proofs((), f"the model cannot be put into Coq. In {error}", version, False)
    except coq.Rejected as error:
        return Proofs((), str(error), version, False)
    content = {"hashes": record.hashes(files, model), "theorems": _listed(theorems)}
    if update:
        heading = {"format": record.FORMAT, "version": record.VERSION, "coq": version}
        write_text(record.FOLDER / "Model.v", model)
        write_json(record.FOLDER / "record.json", heading | content)
    stored = record.stored() or {}
    return Proofs(theorems, None, version, all(stored.get(k) == v for k, v in content.items()))


def _listed(theorems: tuple[Theorem, ...]) -> list[dict[str, Any]]:
    return [{"name": t.name, "claims": list(t.claims), "axioms": list(t.axioms)} for t in theorems]


def _require_same(committed: str, model: str) -> None:
    if committed != model:
        lines = difflib.unified_diff(
            committed.splitlines(), model.splitlines(), "Model.v", "today", n=0, lineterm=""
        )
        raise coq.Rejected(
            "the proofs are about other formulas than the model's. If the change is meant, "
            "`siu-verify prove --update` tries them on the new ones.\n" + "\n".join(lines)
        )


def _require_plain_agreement() -> None:
    """Coq does not see the number types, nor every change to a loop. A comparison has to."""
    for entry in verify(["agent-by-agent", "epochs-by-eigenvectors"]).mismatches:
        raise coq.Rejected(f"the model differs from the plain equations. {entry.evidence}")


def _checked(files: dict[str, str]) -> tuple[Theorem, ...]:
    names = coq.stated(files)
    needed = {*ALWAYS, *(name for claim in CLAIMS.values() for name in claim.formal)}
    if missing := sorted(needed - set(names)):
        raise coq.Rejected(f"Statements.v lacks {', '.join(missing)}")
    with TemporaryDirectory() as folder:
        axioms = coq.check(files | {cases.MODULE: cases.cases_text()}, Path(folder))
    return tuple(
        Theorem(name, tuple(c.id for c in CLAIMS.values() if name in c.formal), tuple(found))
        for name, found in axioms.items()
    )
