"""The folder that `siu-verify simulate --out` writes."""

from contextlib import suppress
from pathlib import Path

from siu_verify.basics.validation import InputError
from siu_verify.files.output import require_writable, write_csv
from siu_verify.plots.recordings import height
from siu_verify.plots.style import drawing
from siu_verify.plots.users_text import with_users_text
from siu_verify.results.replayed import Replayed
from siu_verify.results.result import Result, trajectory_rows
from siu_verify.results.storage import FORMAT
from siu_verify.scenarios.scenario import Scenario

FILES = ("result.json", "trajectory.csv", "estimates.csv", "errors.pdf", "errors.png")
OF_A_REPLAY = ("replay.csv", "suspects.csv", "replay.pdf", "replay.png")


def _earlier(folder: Path) -> tuple[str, ...]:
    """The files that an earlier run wrote there."""
    with suppress(OSError), (folder / FILES[0]).open("rb") as file:
        if FORMAT.encode() in (start := file.read(100)):
            return FILES + OF_A_REPLAY * (b'"replayed"' in start)
    return ()


def require_room(folder: Path, scenario: Scenario, source: Path) -> None:
    """The user chose the folder but not the names in it: only an earlier run's files may go."""
    earlier = _earlier(folder)
    for name in dict.fromkeys(FILES + OF_A_REPLAY * bool(scenario.readings) + earlier):
        require_writable(folder / name, [source, *scenario.sources])
        if name not in earlier and (folder / name).exists():
            raise InputError(
                f"{folder / name}: found a file that no earlier run wrote; move it, or choose "
                "another folder"
            )


def export(result: Result, folder: Path) -> list[str]:
    """Write `FILES` and those `OF_A_REPLAY`, in place of an earlier run's, and return any notes."""
    for name in _earlier(folder)[len(FILES) :]:
        (folder / name).unlink(missing_ok=True)
    saved, trajectory, estimates, *figures = (folder / name for name in FILES)
    result.save(saved)
    write_csv(trajectory, trajectory_rows(result))
    named = zip(result.scenario.network.names, result.estimates.tolist(), strict=True)
    rows = [{"agent": n} | {f"x{m}": repr(x) for m, x in enumerate(row, 1)} for n, row in named]
    for name in filter(result.extras.__contains__, ("age", "bound")):
        for row, value in zip(rows, result.extras[name].tolist(), strict=True):
            row[name] = f"{value:.17g}"
    write_csv(estimates, rows)
    with drawing(*figures, width=4.5, height=3) as figure:
        result.plot(figure.add_subplot())
    if result.replay:
        rows_file, suspects, *figures = (folder / name for name in OF_A_REPLAY)
        write_csv(rows_file, Replayed(result.replay, result.scenario).rows(), digits=15)
        if result.suspects:
            write_csv(suspects, (suspect._asdict() for suspect in result.suspects), digits=6)
        return with_users_text(result.plot_replay, *figures, height=height(len(result.final_theta)))
    return []
