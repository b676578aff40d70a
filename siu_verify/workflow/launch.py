"""Start Snakemake on one of our Snakefiles, from a checkout or from an installed package."""

import argparse
import os
import re
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial, reduce
from importlib.util import find_spec
from itertools import product
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

from siu_verify.basics import validation
from siu_verify.files.documents import read_document
from siu_verify.files.failures import BAD_INPUT, UNFINISHED, Failure
from siu_verify.files.output import expanded, require_writable, write_json
from siu_verify.workflow.config import load_settings, merged
from siu_verify.workflow.safety import causes
from siu_verify.workflow.safety.lock import LAUNCHED, lock
from siu_verify.workflow.safety.ownership import Ownership
from siu_verify.workflow.safety.state import STATE
from siu_verify.workflow.safety.stopping import end_jobs, handle_stop_signals

_HERE = Path(__file__).parent
# A wheel carries the top of the checkout in this folder's `bundle`.
ROOT = _HERE / "bundle" if (_HERE / "bundle/Snakefile").exists() else _HERE.parents[1]
PLANS = {"reproduce": "results/settings.json", "sweep": "plan.json"}
"""The file through which each workflow learns what to do."""
OWN_CODE = "SIU_VERIFY_OWN_CODE"
"""The folder from which a sweep's jobs may import estimators. No file can give that leave."""
_OURS = re.compile(r"--(snakefile|workflow-profile|dir[a-z]*|configf[a-z]*)(=|$)|-[sd]$")


def config_files(others: list[str]) -> tuple[list[Path], list[str]]:
    """The files of Snakemake's --configfile, which we read as our own, and its other arguments."""
    parser = argparse.ArgumentParser(
        "siu-verify reproduce DIR --", add_help=False, allow_abbrev=False
    )
    parser.add_argument("--configfile", "--configfiles", nargs="+", action="extend", default=[])
    found, rest = parser.parse_known_args(others)
    return [Path(expanded(name)) for name in found.configfile], rest


def options(cores: str | None, profile: str | None, others: list[str]) -> list[str]:
    """Snakemake's arguments for ours."""
    words = []
    for word in filter(_OURS.match, others):
        raise validation.reject("after --", word, "none of the options that siu-verify sets itself")
    if cores is not None:
        count = cores if cores == "all" else validation.whole("--cores", cores, 1, 10**6)
        words = ["--cores", str(count)]
    if profile is None:
        return words + others
    folder = Path(profile)
    if profile == "slurm" and not folder.is_dir():
        if find_spec("snakemake_executor_plugin_slurm") is None:
            raise validation.InputError(
                "--profile slurm: install the `slurm` extra of siu-verify first"
            )
        folder = ROOT / "profiles/slurm"
    if not folder.is_dir():
        raise validation.reject("--profile", profile, "slurm, or the folder of a Snakemake profile")
    texts = (path.read_text("utf-8", "replace") for path in folder.glob("*.yaml"))
    if not re.search(r"\b(cores|jobs)\b|(^|\s)-[cj]", " ".join([*words, *others, *texts])):
        words = ["--cores", "all"]
    return [*words, "--profile", str(folder.resolve()), *others]


def _cache_is_writable() -> bool:
    """Snakemake cannot start without its cache, and many clusters have a read-only home."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"), "snakemake")
    with suppress(OSError):
        cache.mkdir(parents=True, exist_ok=True)
        with TemporaryFile(dir=cache):
            return True
    return False


def _wait(
    words: list[str], folder: Path, held: int, own_code: Path | None
) -> tuple[int, int | None]:
    """Run Snakemake to its end. Returns its status, and the signal that stopped us, if any."""
    heard: list[int] = []
    previous = handle_stop_signals(lambda number, _: heard.append(number))
    try:
        # It shares the lock, so the folder stays locked while it lives, even if we are killed.
        environment = os.environ | {LAUNCHED: str(os.getpid()), OWN_CODE: str(own_code or "")}
        if not _cache_is_writable():
            environment["XDG_CACHE_HOME"] = str((folder / STATE / "cache").resolve())
        with subprocess.Popen(words, cwd=folder, stdout=2, env=environment, pass_fds=[held]) as run:
            while run.poll() is None:
                if heard:
                    run.terminate()
                    end_jobs(run.pid)
                with suppress(subprocess.TimeoutExpired):
                    run.wait(0.2)
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
    return run.returncode, heard[0] if heard else None


def _run(
    workflow: str,
    snakefile: Path,
    folder: Path,
    write: Callable[[], None],
    arguments: list[str],
    own_code: Path | None = None,
    conclude: Callable[[Failure | None], Failure | None] = lambda failure: failure,
) -> Failure | None:
    """Lock the folder, and only then `write` the workflow's plan, run it and `conclude`."""
    require_writable(folder / PLANS[workflow])
    words = [sys.executable, "-m", "snakemake", *arguments, "--snakefile", str(snakefile)]
    words += ["--workflow-profile", str(ROOT / "profiles/default")]
    held = lock(folder)
    try:
        ownership = Ownership(folder, workflow)
        with validation.within(folder):
            ownership.claim([PLANS[workflow]])
        with ownership.writing([PLANS[workflow]]):
            write()
        causes.clear_causes(folder)
        status, stop = _wait(words, folder, held, own_code)
        failure = causes.gathered_causes(folder) if status else None
        if not stop and (failure or not status):
            failure = conclude(failure)
    finally:
        os.close(held)
    if stop == signal.SIGINT:
        raise KeyboardInterrupt
    if stop or status < 0:
        cause = f"stopped by {signal.Signals(stop or -status).name}; the same command resumes"
        return Failure(128 + stop if stop else UNFINISHED, cause)
    if status == 0 or failure:
        return failure
    return Failure(BAD_INPUT, "Snakemake could not run the jobs; its reason is above")


def reproduce(folder: Path, configs: list[Path], arguments: list[str]) -> Failure | None:
    """Run the whole workflow into `folder`, with the changes in `configs`. None is success."""
    defaults, kept = ROOT / "config/config.yaml", folder / PLANS["reproduce"]
    changes: Any = reduce(merged, map(read_document, configs), {})
    with validation.within(", ".join(map(str, configs)) or defaults):
        settings = load_settings(defaults, changes)
    for config, owned in product(configs, ("data", "figures", "logs", "results")):
        if config.resolve().is_relative_to((folder / owned).resolve()):
            raise validation.InputError(f"{config}: the workflow writes in {owned}/; move the file")
    arguments = [*arguments, "--configfile", str(kept.resolve())]
    snakefile = ROOT / "Snakefile"
    return _run("reproduce", snakefile, folder, lambda: write_json(kept, settings), arguments)


def sweep(
    folder: Path, write_plan: Callable[[], None], arguments: list[str], own_code: Path | None = None
) -> Failure | None:
    """Run the sweep whose plan `write_plan` puts in `folder`. None is success."""
    from siu_verify.workflow.sweeps.failures import conclude

    for word in filter(re.compile(r"--config(=|$)|-C$").match, arguments):
        raise validation.reject("after --", word, "no settings, which belong in the sweep file")
    snakefile, arguments = _HERE / "sweep.smk", [*arguments, "--keep-going"]
    return _run(
        "sweep", snakefile, folder, write_plan, arguments, own_code, partial(conclude, folder)
    )
