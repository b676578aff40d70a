"""Start Snakemake on one of our Snakefiles, from a checkout or from an installed package."""

import os
import re
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from siu_verify.basics import validation
from siu_verify.files.documents import read_document
from siu_verify.files.failures import BAD_INPUT, UNFINISHED, Failure
from siu_verify.files.output import require_writable, write_json
from siu_verify.workflow.config import load_settings
from siu_verify.workflow.safety import causes
from siu_verify.workflow.safety.lock import LAUNCHED, lock
from siu_verify.workflow.safety.ownership import Ownership
from siu_verify.workflow.safety.stopping import end_jobs, handle_stop_signals

_HERE = Path(__file__).parent
# A wheel carries the top of the checkout in this folder's `bundle`.
ROOT = _HERE / "bundle" if (_HERE / "bundle/Snakefile").exists() else _HERE.parents[1]
PLANS = {"reproduce": "results/settings.json", "sweep": "plan.json"}
"""The file through which each workflow learns what to do."""
OWN_CODE = "SIU_VERIFY_OWN_CODE"
"""The folder from which a sweep's jobs may import estimators. No file can give that leave."""


def options(cores: str | None, profile: str | None, others: list[str]) -> list[str]:
    """Snakemake's arguments for ours."""
    words = []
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


def _wait(
    words: list[str], folder: Path, held: int, own_code: Path | None
) -> tuple[int, int | None]:
    """Run Snakemake to its end. Returns its status, and the signal that stopped us, if any."""
    heard: list[int] = []
    previous = handle_stop_signals(lambda number, _: heard.append(number))
    try:
        # It shares the lock, so the folder stays locked while it lives, even if we are killed.
        environment = os.environ | {LAUNCHED: str(os.getpid()), OWN_CODE: str(own_code or "")}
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
) -> Failure | None:
    """Lock the folder, and only then `write` the workflow's plan, and run it."""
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
        failure = causes.gathered_causes(folder)
    finally:
        os.close(held)
    if stop == signal.SIGINT:
        raise KeyboardInterrupt
    if stop or status < 0:
        cause = f"stopped by {signal.Signals(stop or -status).name}; the same command resumes"
        return Failure(128 + stop if stop else UNFINISHED, cause)
    if status == 0 or failure:
        return failure if status else None
    return Failure(BAD_INPUT, "Snakemake could not run the jobs; its reason is above")


def reproduce(folder: Path, config: Path | None, arguments: list[str]) -> Failure | None:
    """Run the whole workflow into `folder`, with the changes in `config`. None is success."""
    defaults, kept = ROOT / "config/config.yaml", folder / PLANS["reproduce"]
    changes = read_document(config) if config else {}
    with validation.within(config or defaults):
        settings = load_settings(defaults, changes)
    if config:
        for owned in ("data", "figures", "logs", "results"):
            if config.resolve().is_relative_to((folder / owned).resolve()):
                raise validation.InputError(
                    f"{config}: the workflow writes in {owned}/; move the file"
                )
    arguments = [*arguments, "--configfile", str(kept.resolve())]
    snakefile = ROOT / "Snakefile"
    return _run("reproduce", snakefile, folder, lambda: write_json(kept, settings), arguments)


def sweep(
    folder: Path, write_plan: Callable[[], None], arguments: list[str], own_code: Path | None = None
) -> Failure | None:
    """Run the sweep whose plan `write_plan` puts in `folder`. None is success."""
    return _run("sweep", _HERE / "sweep.smk", folder, write_plan, arguments, own_code)
