"""The folder that `siu-verify simulate --out` writes."""

from pathlib import Path

from siu_verify.files.output import write_csv
from siu_verify.plots.style import drawing
from siu_verify.results.result import Result, trajectory_rows

FILES = ("result.json", "trajectory.csv", "estimates.csv", "errors.pdf", "errors.png")


def export(result: Result, folder: Path) -> None:
    """Write each of `FILES`."""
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
