"""What the figures that compare estimators share."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, NullLocator

from siu_verify.plots.rows import Rows, grouped, numbers
from siu_verify.plots.style import BLACK, BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY, Style

ESTIMATORS = {
    "tree": ("tree", SKY, "*"),
    "accelerated": ("accelerated", BLUE, "o"),
    "siu": ("SIU", ORANGE, "s"),
    "flooding": ("flooding", BLACK, "x"),
    "subgradient": ("subgradient", RED, "v"),
    "subgradient, surprised": ("subgradient, tuned for scattered", RED, "v"),
    "wmsr": ("W-MSR", GREEN, "D"),
    "averaged": ("averaged", PURPLE, "P"),
    "unsaturated": ("no saturation", GREY, "^"),
}
"""Each estimator's label, colour and marker. The central median ends as flooding does."""

FLOOR = 1e-6


def drawn(rows: Rows) -> dict[str, Rows]:
    """The rows of each of `ESTIMATORS` that has any."""
    groups = grouped(rows, "estimator")
    return {name: groups[name] for name in ESTIMATORS if name in groups}


def draw_courses(ax: Axes, rows: Rows, against: str) -> None:
    """Each estimator's worst error against a column, on a log axis, until it stays at `FLOOR`."""
    for name, own in drawn(rows).items():
        (label, colour, marker), x = ESTIMATORS[name], numbers(own, against)
        errors = np.maximum(numbers(own, "max_error"), FLOOR)
        end = np.flatnonzero(errors > FLOOR).max(initial=0) + 2
        x, errors = x[1:end], errors[1:end]
        style: Style = {"color": colour, "marker": marker, "markevery": [-1] if len(x) else []}
        # Where averaging changes nothing, this line lies on the subgradient's.
        dashes = {"averaged": (0, (3, 3)), "subgradient, surprised": ":"}.get(name, "-")
        ax.plot(x, errors, linestyle=dashes, fillstyle="none", markersize=4.5, label=label, **style)
    ax.set(xscale="log", yscale="log")


def final_errors(rows: Rows) -> tuple[float, list[list[float]]]:
    """The median final error over the seeds, and error bars for their range; at least `FLOOR`."""
    low, median, high = np.quantile(np.maximum(numbers(rows, "max_error"), FLOOR), [0, 0.5, 1])
    return median, [[median - low], [high - median]]


def label_errors(ax: Axes, label: str = "final error of the worst agent") -> None:
    """A log axis of errors, whose lowest tick stands for everything below it."""

    def tick(y: float, _: int) -> str:
        return "$" + (r"\leq " if y < 2 * FLOOR else "") + f"10^{{{np.log10(y):.0f}}}$"

    ax.set(yscale="log", ylabel=label)
    ax.set_ylim(bottom=FLOOR / 3)
    ax.yaxis.set_major_formatter(FuncFormatter(tick))
    ax.yaxis.set_minor_locator(NullLocator())
