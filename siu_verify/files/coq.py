"""Run Coq on a set of files, and ask it what each theorem rests on."""

import os
import re
import shutil
import subprocess
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from graphlib import TopologicalSorter
from pathlib import Path
from subprocess import PIPE
from tempfile import TemporaryDirectory
from typing import Self

from siu_verify.basics.validation import InputError
from siu_verify.files.progress import Progress

LIBRARY, PROOFS = "SIU", Path(__file__).parents[1] / "proofs"
AXIOMS = (
    "Logic.Classical_Prop.classic",
    "Logic.FunctionalExtensionality.functional_extensionality_dep",
    "Reals.ClassicalDedekindReals.sig_forall_dec",
    "Reals.ClassicalDedekindReals.sig_not_dec",
)
"""The axioms of the standard library's real numbers. No other is allowed."""
_ROOTS = ("Coq", "Stdlib")
"""What Coq 8 and Rocq 9 call that library."""
_FULL = [f"{root}.{axiom}" for root in _ROOTS for axiom in AXIOMS]

_PROGRAMS = {"coqc": "compile", "coqchk": "check"}
"""Coq's programs, and the subcommands of `rocq` that replace them."""
_INSTALL = (
    "Install it with `apt-get install coq` on Debian or Ubuntu, or with `opam install coq.8.16.1`"
)


class Rejected(Exception):
    """A proof failed, is missing, or rests on something that is not allowed."""


def sources(folder: Path = PROOFS) -> dict[str, str]:
    """Each Coq file's text, by module name, with its line endings made uniform."""
    files = sorted(folder.glob("[A-Za-z]*.v"))
    return {path.stem: path.read_text("utf-8-sig", errors="replace") for path in files}


def version(purpose: str = "prove", without: str = "verify", probe: bool = True) -> str:
    """Coq's version; an `InputError` that says what to do if it is missing, or a `probe` fails."""
    missing = [program for program in _PROGRAMS if not shutil.which(program)]
    if missing and not shutil.which("rocq"):
        raise InputError(
            f"{purpose} needs Coq, and found neither {', '.join(missing)} nor rocq on the PATH. "
            f"{_INSTALL}. `siu-verify {without}` works without it"
        )
    # A failure on this file is the installation's, and says nothing of our proofs.
    with TemporaryDirectory() as name:
        (folder := Path(name)).joinpath("Probe.v").write_text("From Coq Require Reals Lra.\n")
        try:
            if probe:
                _coq(folder, "coqc", "-q", "Probe.v")
                _coq(folder, "coqchk", "-silent", "-norec", f"{LIBRARY}.Probe")
            return _run(folder, "coqc", "-print-version").split()[0]
        except (Rejected, IndexError) as error:
            raise InputError(
                f"Coq is installed, but cannot load its own standard library. Check COQLIB and "
                f"ROCQLIB. {_INSTALL}. {error}"
            ) from None


def stated(files: Mapping[str, str]) -> dict[str, str]:
    """Each theorem of Statements.v, with the module that offers its proof."""
    homes = {}
    for name in re.findall(r"\bDefinition\s+(\w+)\s*:\s*Prop\s*:=", files.get("Statements", "")):
        offers = [m for m, text in files.items() if re.search(rf"^Theorem {name}\b", text, re.M)]
        if len(offers) != 1:
            raise Rejected(f"{name} is stated, and {len(offers)} files have a Theorem {name}")
        homes[name] = offers[0]
    if not homes:
        raise Rejected("Statements.v is missing, or states nothing")
    return homes


def check(files: Mapping[str, str], folder: Path) -> dict[str, list[str]]:
    """Compile the files in an empty folder, re-check them, and give each theorem's axioms."""
    homes = stated(files)
    for module, text in files.items():
        (folder / f"{module}.v").write_text(text, "utf-8")
    compile_all(folder, needs(files, files))
    with ThreadPoolExecutor(1) as pool:
        modules = (f"{LIBRARY}.{module}" for module in files)
        summary = pool.submit(_coq, folder, "coqchk", "-silent", "-o", *modules)
        axioms = dict(_assumptions(folder, homes))
        _require_clean(summary.result())
    return axioms


def _assumptions(folder: Path, homes: Mapping[str, str]) -> Iterator[tuple[str, list[str]]]:
    """Nothing is imported and every name is absolute, so no proof can restate its theorem."""
    lines = [f"From {LIBRARY} Require Statements {' '.join(sorted(set(homes.values())))}."]
    for name, module in homes.items():
        lines += [
            f"Definition {name} : {LIBRARY}.Statements.{name} := {LIBRARY}.{module}.{name}.",
            f'Redirect "{name}" Print Assumptions {name}.',
        ]
    (folder / "Audit_.v").write_text("\n".join(lines) + "\n", "utf-8")
    _coq(folder, "coqc", "-q", "Audit_.v")
    for name in homes:
        yield name, allowed_axioms(name, (folder / f"{name}.out").read_text("utf-8"))


def allowed_axioms(name: str, printed: str) -> list[str]:
    """Those that `Print Assumptions` gave for a theorem. Any other than ours is `Rejected`."""
    heading, _, body = printed.strip().partition("\n")
    if heading not in ("Axioms:", "Closed under the global context"):
        raise Rejected(f"{name}: Coq's list of assumptions starts with {heading!r}")
    axioms = re.findall(r"^(\S+)", body, re.M)
    others = [x for x in axioms if not any(f".{full}".endswith(f".{x}") for full in _FULL)]
    if others:
        raise Rejected(f"{name} rests on {', '.join(others)}, which is not allowed")
    return sorted(axiom.rpartition(".")[2] for axiom in axioms)


def _require_clean(summary: str) -> None:
    """coqchk lists, by full name, all that any file assumes, whether or not a theorem uses it."""
    sections = dict(re.findall(r"^\* ([^:\n]+):(.*?)(?=^\* |\Z)", summary, re.M | re.S))
    if "Axioms" not in sections:
        raise Rejected(f"coqchk listed no axioms:\n{summary}")
    for title, body in sections.items():
        allowed = {"<none>", *_FULL} if title == "Axioms" else {"<none>"}
        others = [word for word in body.split() if word not in allowed]
        if others and title != "Theory":
            raise Rejected(f"coqchk finds what is not allowed. {title}: {', '.join(others)}")


def _coq(folder: Path, program: str, *arguments: str) -> str:
    return _run(folder, program, "-Q", ".", LIBRARY, *arguments)


def _run(folder: Path, program: str, *arguments: str) -> str:
    with Job(folder, program, *arguments) as job:
        return job.output()


class Job:
    """One of Coq's programs at work. Leaving its `with` block, as on Ctrl-C, stops it."""

    def __init__(self, folder: Path, program: str, *arguments: str) -> None:
        classic = all(map(shutil.which, _PROGRAMS))
        words = [program, *arguments] if classic else ["rocq", _PROGRAMS[program], *arguments]
        self._program, self._texts = program, ("", "")
        try:
            self._process = subprocess.Popen(
                words, cwd=folder, stdout=PIPE, stderr=PIPE, encoding="utf-8", errors="replace"
            )
        except OSError as error:
            raise InputError(
                f"cannot run {words[0]}: {error.strerror}; install Coq again"
            ) from None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self._process:
            self._process.kill()

    def ends_within(self, seconds: float | None) -> bool:
        if self._process.returncode is None:
            with suppress(subprocess.TimeoutExpired):
                self._texts = self._process.communicate(timeout=seconds)
        return self._process.returncode is not None

    def output(self) -> str:
        """What it printed, once it has ended well. To be killed, or out of room, is no verdict."""
        self.ends_within(None)
        (printed, errors), status = self._texts, self._process.returncode
        if status < 0 or re.search("Out of memory|Stack overflow|out of memory", errors):
            raise MemoryError(f"{self._program} was killed, or ran out of room")
        if status:
            raise Rejected(f"{self._program} failed:\n{(errors or printed).strip()}")
        return printed + errors * (self._program == "coqchk")


def needs(files: Mapping[str, str], modules: Iterable[str]) -> dict[str, set[str]]:
    """These modules and all that they rest on, each with those of the `files` that it names."""
    found, waiting = {}, set(modules)
    while waiting:
        module = waiting.pop()
        lines = re.findall(r"\bRequire\b(.*?)\.\s", files[module], re.S)
        found[module] = (files.keys() - {module}) & {*re.findall(r"\w+", " ".join(lines))}
        waiting |= found[module] - found.keys()
    return found


def compile_all(folder: Path, modules: Mapping[str, set[str]], progress: Progress = bool) -> None:
    """Compile each module after those that it `needs`, on up to four cores."""
    order, ready, jobs = TopologicalSorter(modules), list[str](), dict[str, Job]()
    order.prepare()
    with ExitStack() as stack:
        while order.is_active():
            ready += order.get_ready()
            while ready and len(jobs) < min(os.cpu_count() or 1, 4):
                job = Job(folder, "coqc", "-Q", ".", LIBRARY, "-q", f"{ready[0]}.v")
                jobs[ready.pop(0)] = stack.enter_context(job)
            for module in [module for module, job in jobs.items() if job.ends_within(0.02)]:
                jobs.pop(module).output()
                order.done(module)
                progress(1)
