"""The committed record of the last run of Coq, which counts only while its hashes hold."""

import hashlib
import json
from typing import Any, NamedTuple

from siu_verify.claims.catalogue import CLAIMS
from siu_verify.claims.formal.terms import Untranslatable
from siu_verify.claims.formal.translation import fingerprint, model_text
from siu_verify.files import coq

FOLDER = coq.PROOFS
FORMAT, VERSION = "siu-verify proof record", 1

_SUBJECTS = {
    "proofs": "the Coq files",
    "model": "the model's formulas",
    "claims": "the statements of the machine-checked claims",
    "checker": "the certificate checker",
}
_CHECKER = FOLDER.with_name("certificates") / "checker.py"


class Standing(NamedTuple):
    """What the record shows today.

    Attributes:
        current: Whether it is about today's proofs, model and statements.
        note: That in words, with the fact that Coq was not run.
        theorems: For each claim, the theorems that prove it. Empty unless `current`.
    """

    current: bool
    note: str
    theorems: dict[str, tuple[str, ...]]


def sources() -> dict[str, str]:
    """The Coq files that the record is about."""
    return coq.sources(FOLDER)


def hashes(files: dict[str, str], model: str) -> dict[str, str]:
    """The SHA-256 of each thing that the record is about."""
    formal = (claim for claim in CLAIMS.values() if claim.formal)
    claims = {c.id: [c.statement, c.given, c.recorded, c.formal] for c in formal}
    checker = fingerprint([_CHECKER.read_text("utf-8")])
    return {
        name: hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()
        for name, content in zip(_SUBJECTS, (files, model, claims, checker), strict=True)
    }


def stored() -> Any:
    """The record's content, or None if it is missing, damaged or of another version."""
    try:
        content = json.loads((FOLDER / "record.json").read_bytes())
        return content if (content["format"], content["version"]) == (FORMAT, VERSION) else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def standing() -> Standing:
    """Hold the record against today's files, without Coq."""
    try:
        model = model_text()
    except Untranslatable:
        model = ""
    today, record = hashes(sources(), model), stored()
    try:
        changed = [words for key, words in _SUBJECTS.items() if record["hashes"][key] != today[key]]
        passed = {theorem["name"] for theorem in record["theorems"]}
        proved = (c for c in CLAIMS.values() if c.formal and passed.issuperset(c.formal))
        theorems = {c.id: tuple(c.formal) for c in proved}
        if not changed:
            return Standing(True, _note(f"from Coq {record['coq']}, is current"), theorems)
        problem = f"is STALE, since {' and '.join(changed)} changed"
    except (KeyError, TypeError):
        problem = "is MISSING or damaged"
    return Standing(False, _note(f"which alone could vouch for them, {problem}"), {})


def _note(state: str) -> str:
    return (
        f"The Coq proofs were not re-run here. Their committed record, {state}. "
        "`siu-verify prove` re-runs them."
    )


if __name__ == "__main__":
    print(standing().note)
