"""Start Snakemake on one of our Snakefiles, from a checkout or from an installed package."""

import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from siu_verify.files.documents import read_document
from siu_verify.files.output import write_json
from siu_verify.model import checks
from siu_verify.workflow.config import load_settings

_HERE = Path(__file__).parent
# A wheel carries the top of the checkout in this folder's `bundle`.
ROOT = _HERE / "bundle" if (_HERE / "bundle/Snakefile").exists() else _HERE.parents[1]


def options(cores: str, profile: str | None, others: list[str]) -> list[str]:
    """Snakemake's arguments for ours."""
    words = ["--cores", cores if cores == "all" else str(checks.whole("--cores", cores, 1, 10**6))]
    if profile is None:
        return words + others
    folder = Path(profile)
    if profile == "slurm" and not folder.is_dir():
        if find_spec("snakemake_executor_plugin_slurm") is None:
            raise checks.InputError(
                "--profile slurm: install the `slurm` extra of siu-verify first"
            )
        folder = ROOT / "profiles/slurm"
    if not folder.is_dir():
        raise checks.reject("--profile", profile, "slurm, or the folder of a Snakemake profile")
    return [*words, "--profile", str(folder.resolve()), *others]


def _snakemake(snakefile: Path, folder: Path, *arguments: str) -> bool:
    words = [sys.executable, "-m", "snakemake", *arguments, "--snakefile", str(snakefile)]
    words += ["--workflow-profile", str(ROOT / "profiles/default")]
    return subprocess.run(words, cwd=folder, stdout=2, check=False).returncode == 0


def reproduce(folder: Path, config: Path | None, arguments: list[str]) -> bool:
    """Run the whole workflow into `folder`, with the changes in `config`. True on success."""
    defaults, kept = ROOT / "config/config.yaml", folder / "results/settings.json"
    changes = read_document(config) if config else {}
    with checks.within(config or defaults):
        settings = load_settings(defaults, changes)
    if config:
        for owned in ("data", "figures", "logs", "results"):
            if config.resolve().is_relative_to((folder / owned).resolve()):
                raise checks.InputError(f"{config}: the workflow writes in {owned}/; move the file")
    write_json(kept, settings)
    return _snakemake(ROOT / "Snakefile", folder, *arguments, "--configfile", str(kept.resolve()))


def sweep(folder: Path, arguments: list[str]) -> bool:
    """Run the sweep whose plan is in `folder`. True on success."""
    return _snakemake(_HERE / "sweep.smk", folder, *arguments)
