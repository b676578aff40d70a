"""One run at a time in a folder."""

import fcntl
import os
import re
import shutil
import subprocess
from pathlib import Path

from siu_verify.basics.validation import InputError

LAUNCHED = "SIU_VERIFY_LAUNCHED"
"""The process id of the `siu-verify` that started this Snakemake, and shares its lock with it."""


def lock(folder: Path) -> int:
    """A descriptor that keeps other runs out until it is closed, however its processes end."""
    path = folder / ".snakemake/running"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        descriptor = os.open(path, os.O_CREAT | os.O_RDWR, 0o666)
    except OSError as error:
        raise InputError(f"{folder}: cannot write: {error.strerror}") from None
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(
                f"{folder}: another run is using this folder; wait for it to end, or choose another"
            ) from None
        except OSError:  # Some cluster file systems have no locks.
            pass
        _require_no_slurm_jobs(folder)
    except BaseException:
        os.close(descriptor)
        raise
    return descriptor


def _require_no_slurm_jobs(folder: Path) -> None:
    """Cluster jobs outlive a killed run and its lock, and Snakemake would submit them again."""
    if not shutil.which("squeue"):
        return
    words = ["squeue", "--noheader", f"--user={os.getuid()}", "--format=%A %Z %k"]
    queue = subprocess.run(words, capture_output=True, text=True, errors="replace", check=False)
    if queue.returncode and (folder / ".snakemake/slurm_logs").exists():
        raise InputError(
            f"{folder}: an earlier run left jobs on SLURM, and squeue cannot tell whether they "
            f"have ended ({queue.stderr.strip()}); try again when it answers"
        )
    # The plugin starts a job in the folder, with the comment rule_NAME.
    ours = rf"^(\d+) {re.escape(str(folder.resolve()))} rule_"
    if alive := sorted(set(re.findall(ours, queue.stdout, re.MULTILINE))):
        raise InputError(
            f"{folder}: SLURM still has jobs of an earlier run in this folder; wait for them to "
            f"end, or run: scancel {' '.join(alive)}"
        )
