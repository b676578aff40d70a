"""The worst error against exchanges and against traffic, for fixed and for moving attackers."""

from matplotlib.figure import Figure

from siu_verify.plots.contest import draw_courses, label_errors
from siu_verify.plots.rows import Rows, grouped
from siu_verify.plots.style import PAGE

SIZE = {"width": PAGE, "height": 4.3}

_TITLES = {"scattered": "fixed, scattered", "clustered": "fixed, clustered", "moving": "moving"}
_AXES = {"t": "exchanges", "busiest": "scalars on the busiest link"}


def draw_race(figure: Figure, rows: Rows) -> None:
    """A column for each kind of attackers, and a row for each kind of cost."""
    kinds = grouped(rows, "attackers")
    grid = figure.subplots(2, len(kinds), sharex="row", sharey=True, squeeze=False)
    for axes, (column, label) in zip(grid, _AXES.items(), strict=True):
        for ax, own in zip(axes, kinds.values(), strict=True):
            draw_courses(ax, own, column)
            ax.set_xlabel(label)
    for ax, kind in zip(grid[0], kinds, strict=True):
        ax.set_title(f"attackers: {_TITLES[kind]}")
    for ax in grid[:, 0]:
        label_errors(ax, "error of the worst agent")
    fullest = max(grid[0], key=lambda ax: len(ax.lines))
    entries = fullest.get_legend_handles_labels()
    figure.legend(*entries, loc="outside upper center", ncols=5, columnspacing=1, handletextpad=0.4)
