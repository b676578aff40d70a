"""After a sweep's jobs: say which runs failed, and see that the others are in its table."""

import json
from contextlib import suppress
from pathlib import Path

from siu_verify.basics.validation import InputError
from siu_verify.files.failures import UNFINISHED, Failure
from siu_verify.workflow.safety.causes import MOST_SHOWN
from siu_verify.workflow.safety.ownership import Ownership
from siu_verify.workflow.safety.state import read_state
from siu_verify.workflow.steps import Settings, figure
from siu_verify.workflow.steps.sweep import row_of, saved_result, write_rows
from siu_verify.workflow.sweeps import batches
from siu_verify.workflow.sweeps.reading import OUTPUTS
from siu_verify.workflow.sweeps.run_names import own_digest


def conclude(folder: Path, failure: Failure | None) -> Failure | None:
    """`failure` is that of whole jobs. One that was killed keeps Snakemake from the table."""
    runs, rows, unfinished = json.loads((folder / "plan.json").read_bytes())["runs"], [], []
    for key, names in batches.members(folder).items():
        rows += (found := read_state(folder / batches.ROWS.format(batch=key)).get("rows", []))
        unfinished += [] if found else names
    if failure and unfinished:
        with suppress(InputError):  # A file of the user's is in the way, as `failure` says.
            ownership = Ownership(folder, "sweep")
            ownership.claim(OUTPUTS)
            rows += [_salvaged(folder, name) for name in unfinished]
            with ownership.writing(OUTPUTS[1:]):
                table, *figures = (folder / name for name in OUTPUTS[1:])
                write_rows(table, runs, rows)
                figure.draw({"figure": "sweep"}, [table], figures)
    failed = {row["run"]: Failure(*row["failure"]) for row in rows if "failure" in row}
    lines = [
        f"with {', '.join(f'{key} = {value}' for key, value in run['values'].items())}: "
        + failed[run["run"]].message
        for run in runs
        if run["run"] in failed
    ]
    if not lines:
        return failure
    head = f"{len(lines):,} of {len(runs):,} runs failed, and {folder / OUTPUTS[1]} marks them"
    message = "\n".join([head, *lines[:MOST_SHOWN], *([failure.message] if failure else [])])
    return Failure(failure.status if failure else min(failed.values()).status, message)


def _salvaged(folder: Path, name: str) -> Settings:
    if saved := saved_result(folder / "runs" / f"{name}.json", own_digest()):
        return row_of(name, saved)
    return {"run": name, "failure": Failure(UNFINISHED, "its job ended before the run did")}
