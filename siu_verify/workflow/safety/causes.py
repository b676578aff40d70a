"""Why jobs failed, in their own words, kept so that it can be printed after all of Snakemake's."""

from contextlib import suppress
from pathlib import Path

from siu_verify.basics.validation import InputError
from siu_verify.files.failures import Failure
from siu_verify.workflow.safety.state import STATE, read_states, write_state

MOST_SHOWN = 5
_CAUSES = Path(STATE, "causes")


def set_cause(failure: Failure | None, log: str = "") -> None:
    """Keep, or withdraw, the cause for the job with this log; with no log, for the whole run."""
    path = _CAUSES / f"{Path(log).stem or '_'}.json"
    with suppress(InputError, OSError):  # The disk may be full, and the log has the cause too.
        if failure is None:
            path.unlink()
        else:
            write_state(path, log=log, **failure._asdict())


def clear_causes(folder: Path) -> None:
    """Forget those of earlier runs."""
    for path in (folder / _CAUSES).glob("*.json"):
        path.unlink()


def gathered_causes(folder: Path) -> Failure | None:
    """The different causes, a line each. A failed check decides the status, then bad input."""
    found = {cause["message"]: cause for cause in read_states(folder / _CAUSES) if cause}
    causes = sorted(found.values(), key=lambda cause: cause["status"])
    lines = [f"{folder / cause['log']}: {cause['message']}" for cause in causes[:MOST_SHOWN]]
    if len(causes) > MOST_SHOWN:
        lines.append(f"and {len(causes) - MOST_SHOWN} more in {folder / 'logs'}")
    return Failure(causes[0]["status"], "\n".join(lines)) if causes else None
