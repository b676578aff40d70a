"""Have Coq check a certificate's theorem."""

import hashlib
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from siu_verify.basics import rounding
from siu_verify.basics.validation import InputError
from siu_verify.certificates import checker
from siu_verify.certificates.formal import squares
from siu_verify.certificates.formal.syntax import DIGITS, Promise
from siu_verify.certificates.formal.theorem import Theorem
from siu_verify.certificates.formal.thresholds import SECONDS_PER_BIT, of_accelerated, of_siu
from siu_verify.certificates.formal.trees import of_tree
from siu_verify.files import coq
from siu_verify.files.progress import progress_bar

MAX_LINKS, MAX_SECONDS, MAX_BYTES = 30_000, 1800, 3e9
WEAKEST = Fraction(1001, 1000)
"""A bound that Coq confirms is at most this many times the certificate's."""

_THEOREMS = {"siu": of_siu, "accelerated": of_accelerated, "tree": of_tree}
"""By a certificate's `estimator`. Version 1 has none, and is about SIU."""
_SUBJECTS = {
    "hypotheses": "that the settings meet the theorem's hypotheses",
    "spectrum": "the bounds on the spectrum",
    "tree": "that the tree spans the network",
    "bounds": "the bounds on the errors",
    "times": "that a wave is on time",
}


class Proved(NamedTuple):
    """An accepted file, what its theorem promises, which of that is `weaker`, and its axioms."""

    text: str
    promises: list[Promise]
    weaker: list[bool]
    axioms: list[str]


def _require_time(seconds: float) -> None:
    if seconds > MAX_SECONDS:
        raise InputError(
            f"Coq would take some {seconds / 60:,.0f} minutes; the limit is {MAX_SECONDS // 60}, "
            "but plain `check` has none"
        )


def require_size(claims: dict[str, Any]) -> None:
    """Refuse at once a network that is too large, in a certificate that `checker.read` has read."""
    links, order = claims["network"]["links"] or [], claims.get("hints", {}).get("order")
    if len(links) > MAX_LINKS:
        raise InputError(f"network: found {len(links):,} links; Coq's limit is {MAX_LINKS:,}")
    if order:
        upper = checker.laplacian(claims["network"]["agents"], links, order)
        _require_time(squares.updates(upper) * 2 * 44**2 * SECONDS_PER_BIT)


def theorem_of(claims: dict[str, Any]) -> Theorem:
    """The theorem of such a certificate."""
    found = _THEOREMS[claims.get("estimator", "siu")](claims)
    _require_time(found.seconds)
    if found.memory > MAX_BYTES:
        raise InputError(
            f"Coq would need some {found.memory / 1e9:,.1f} GB for a tree so tall; the limit is "
            f"{MAX_BYTES / 1e9:g}, but plain `check` has none"
        )
    return found


@contextmanager
def _library(modules: list[str], version: str) -> Iterator[Path]:
    """A folder with our proofs compiled. It is kept in the user's cache, if that can be written."""
    files = coq.sources()
    needed = coq.needs(files, modules)
    content = repr(
        (version, shutil.which("coqc"), [(name, files[name]) for name in sorted(needed)])
    )
    cache = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "siu-verify")
    kept = cache / f"coq-{hashlib.sha256(content.encode()).hexdigest()[:20]}"
    if all((kept / f"{name}.vo").is_file() for name in needed):
        yield kept
        return
    try:
        cache.mkdir(parents=True, exist_ok=True)
        room = TemporaryDirectory(dir=cache)
    except OSError:
        room = TemporaryDirectory()
    with room as name:
        (folder := Path(name, "proofs")).mkdir()
        for module in needed:
            (folder / f"{module}.v").write_text(files[module], "utf-8")
        try:
            with progress_bar(len(needed), desc="compiling the proofs, once") as advance:
                coq.compile_all(folder, needed, advance)
        except coq.Rejected as error:
            coq.version()  # It tells of a broken installation.
            raise InputError(
                f"Coq {version} cannot compile our proofs; try 8.16. {error}"
            ) from None
        with suppress(OSError):  # Another check may have been quicker, or the cache be read-only.
            folder = folder.rename(kept)
        yield folder


def _run(text: str, library: Path, seconds: float) -> str:
    with TemporaryDirectory() as name, progress_bar(100, desc="Coq checks, by estimate") as advance:
        Path(name, "Certificate.v").write_text(text, "utf-8")
        arguments = "-q", "-Q", str(library), coq.LIBRARY, "Certificate.v"
        with coq.Job(Path(name), "coqc", *arguments) as job:
            done = 0
            while not job.ends_within((seconds + 2) / 100 * (1 + done // 90 * 9)):
                advance(done < 99)
                done += done < 99
            advance(100 - done)
            return job.output()


def _failed_check(error: coq.Rejected, text: str) -> str:
    """The check whose lemma Coq refused. Any other error is ours or the installation's."""
    line = re.search(r"line (\d+)", str(error))
    lemma = line and re.match(r"Lemma (\w+)_checked", text.splitlines()[int(line[1]) - 2])
    if not lemma:
        coq.version()
        raise InputError(
            f"Coq could not read the theorem; if the folder siu-verify in your cache is damaged, "
            f"delete it. {str(error)[:500]}"
        )
    return lemma[1]


def _weakened(theorem: Theorem, library: Path) -> Theorem:
    """With the bounds that Coq reaches, if they are near. What it prints here is only a hint."""
    pair = "match x with Float m e => (Zpos m, e) | Zero => (0, 0) end"
    ask = f"Compute (map (fun x => {pair}) (map ({theorem.excess}) the_promises))."
    printed = _run(theorem.definitions(ask), library, theorem.seconds)
    promises = []
    for promise, (m, e) in zip(
        theorem.promises, re.findall(r"(\d+),\s+(-?\d+)", printed), strict=True
    ):
        twos = max(-10_000, min(int(e), 10_000))
        if (excess := int(m) * Fraction(2) ** twos) > WEAKEST:
            raise coq.Rejected(f"that {promise}")
        level = rounding.up(promise.level * excess * (1 + Fraction(1, 10**DIGITS)), DIGITS)
        promises.append(promise._replace(level=level) if excess >= 1 else promise)
    return replace(theorem, promises=promises)


def prove_certificate(claims: dict[str, Any], version: str) -> Proved:
    """Raise `Rejected`, with what Coq could not show, or return what it proved."""
    theorem = stated = theorem_of(claims)
    with _library(theorem.module.split(), version) as library:
        while True:
            try:
                printed = _run(text := theorem.text(), library, theorem.seconds)
                break
            except coq.Rejected as error:
                failed = _failed_check(error, text)
            if failed != "bounds" or not theorem.excess or theorem is not stated:
                raise coq.Rejected(_SUBJECTS[failed])
            theorem = _weakened(theorem, library)
    weaker = [own != given for own, given in zip(theorem.promises, stated.promises, strict=True)]
    return Proved(text, list(theorem.promises), weaker, coq.allowed_axioms("certificate", printed))
