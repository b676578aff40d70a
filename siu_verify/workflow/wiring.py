"""What stands behind `step` in the Snakefiles: each job's command, and the start of a run."""

import atexit
import json
import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import reduce
from pathlib import Path
from typing import Any

from snakemake.io import expand
from snakemake.settings.types import DeploymentMethod
from snakemake.shell import shell

from siu_verify.basics.validation import InputError, within
from siu_verify.files.documents import read_document
from siu_verify.files.failures import explain
from siu_verify.workflow import sources
from siu_verify.workflow.config import load_settings, merged
from siu_verify.workflow.launch import PLANS
from siu_verify.workflow.safety import causes
from siu_verify.workflow.safety.lock import LAUNCHED, lock
from siu_verify.workflow.safety.ownership import Ownership
from siu_verify.workflow.safety.state import FORCED, STATE
from siu_verify.workflow.safety.stopping import stop_on_signals, stop_with

COMMAND = (
    '"$SIU_VERIFY_PYTHON" -m siu_verify.workflow {params.step:q} --log {log:q} '
    "--inputs {input.data:q} --outputs {output:q} > {log:q} 2>&1"
)
"""Every job's command. The interpreter is no parameter, so that its name reruns nothing."""

RULES = str(Path(__file__).with_name("rules.smk"))


def _many(names: Any) -> list[Any]:
    return [names] if isinstance(names, str | Path) else list(names)


@dataclass
class Step:
    """One rule of a Snakefile.

    Args:
        name: The rule's name, and that of its logs.
        run: MODULE.FUNCTION in `steps`, called with its settings, inputs and outputs.
        writes: Its output, or a list of them.
        reads: Its input, or a list of them.
        settings: The keys of the config that it sees. It reruns only when these change.
        given: More settings, with their values.
        each: The values of each wildcard; there is a job for every combination. A job gets its
            values as settings. A mapping from each value to more settings also gives it those.
        uses: Files of the package that it depends on without importing them, as glob patterns.
        priority: Higher goes first, as long jobs should.
        local: Too short to send to a cluster.
    """

    name: str
    run: str
    writes: Any
    reads: Any = ()
    settings: Iterable[str] = ()
    given: Mapping[str, Any] = field(default_factory=dict)
    each: Mapping[str, Any] = field(default_factory=dict)
    uses: Any = ()
    priority: int = 0
    local: bool = False

    def __post_init__(self) -> None:
        self.writes, self.reads, self.uses = map(_many, (self.writes, self.reads, self.uses))
        self.each = {
            wildcard: {str(x): values[x] if isinstance(values, Mapping) else {} for x in values}
            for wildcard, values in self.each.items()
        }

    @property
    def logs(self) -> tuple[str, str]:
        """A job's log and its benchmark, with wildcards."""
        job = "-".join([self.name, *(f"{{{wildcard}}}" for wildcard in self.each)])
        return f"logs/{job}.log", f"logs/benchmarks/{job}.tsv"

    def expanded(self, patterns: Iterable[str]) -> list[str]:
        """Those names for each of its jobs."""
        return expand(list(map(str, patterns)), **{name: list(x) for name, x in self.each.items()})


class Wiring:
    """The steps of one Snakefile.

    Args:
        workflow: Snakemake's object of that name. Only its folder and its settings are read.
        name: "reproduce" or "sweep".
        defaults: The file of settings that the user's changes apply to, if there are settings.
        shared_inputs: Files that every other job waits for.
    """

    def __init__(
        self,
        workflow: Any,
        name: str,
        defaults: Path | None = None,
        shared_inputs: Iterable[str] = (),
    ) -> None:
        self.workflow, self.name, self.shared_inputs = workflow, name, list(shared_inputs)
        self.steps: list[Step] = []
        self.settings = _settings(workflow.config_settings, defaults) if defaults else {}
        _choose_interpreter(workflow)

    def add(self, *arguments: Any, **options: Any) -> Step:
        """Declare a `Step`."""
        self.steps.append(Step(*arguments, **options))
        return self.steps[-1]

    def written(self, *patterns: str) -> list[str]:
        """The outputs of the steps so far that match any of the glob patterns."""
        names = (name for step in self.steps for name in step.expanded(step.writes))
        return [name for name in names if any(map(Path(name).match, patterns))]

    def arguments(self, step: Step, wildcards: Any) -> list[str]:
        """The words that tell a job what to do."""
        share = {key: self.settings[key] for key in step.settings} | dict(step.given)
        for wildcard, value in wildcards.items():
            share |= {wildcard: value} | step.each[wildcard][value]
        return [step.run, json.dumps(share), "--workflow", self.name]

    def sources(self, step: Step, wildcards: Any) -> str:
        """A digest of a job's code."""
        patterns = (pattern.format(**wildcards) for pattern in step.uses)
        return sources.digest(step.run.partition(".")[0], *patterns)

    def start(self) -> None:
        """Before the first job: lock the folder, spare the user's files, and remove stale ones."""
        stop_on_signals()
        asked, ownership = self.workflow.dag_settings, Ownership(Path(), self.name)
        if asked.forceall or "simulate" in asked.forcerun:
            os.environ[FORCED] = "1"
        logs = [name for step in self.steps for name in step.expanded(step.logs)]
        if LAUNCHED in os.environ:
            stop_with(int(os.environ[LAUNCHED]))
        else:
            with _exiting():
                lock(Path.cwd())  # It is held until this process ends, however it ends.
            causes.clear_causes(Path())
            atexit.register(_print_causes)
        try:
            # A checkout comes with its outputs, and git keeps them.
            if not Path(self.workflow.basedir).samefile("."):
                ownership.claim([*self.written("*"), *logs])
            ownership.tidy({*self.written("*"), PLANS[self.name]}, logs)
        except (InputError, OSError) as error:
            causes.set_cause(failure := explain(error))
            sys.exit(failure.status)


@contextmanager
def _exiting() -> Iterator[None]:
    """Bad input ends Snakemake with a sentence, and no traceback."""
    try:
        yield
    except InputError as error:
        sys.exit(f"siu-verify: error: {error}")


def _settings(given: Any, defaults: Path) -> dict[str, Any]:
    """Snakemake has read the files too, but as floats, and blind to commas within numbers."""
    with _exiting(), within(f"{defaults}, with any changes given"):
        changes = [*map(read_document, given.configfiles), dict(given.config or {})]
        return load_settings(defaults, reduce(merged, changes))


def _choose_interpreter(workflow: Any) -> None:
    """Jobs run this very package, with Snakemake's interpreter or with that of conda if asked."""
    os.environ["SIU_VERIFY_PYTHON"] = sys.executable
    if DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method:
        os.environ["SIU_VERIFY_PYTHON"] = "python"
        # The package's own parent may hold the libraries that conda's are to replace.
        link = Path(STATE, "package/siu_verify")
        link.parent.mkdir(parents=True, exist_ok=True)
        if link.resolve() != sources.PACKAGE.resolve():
            link.unlink(missing_ok=True)
            link.symlink_to(sources.PACKAGE)
        shell.prefix(f"set -euo pipefail; export PYTHONPATH={link.parent}; ")


def _print_causes() -> None:
    if failure := causes.gathered_causes(Path()):
        print(f"siu-verify: error: {failure.message}", file=sys.stderr)
