"""What the two figures that compare estimators share."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, NullLocator

from siu_verify.plots.rows import Rows, numbers
from siu_verify.plots.style import BLACK, BLUE, GREEN, ORANGE, PURPLE

ESTIMATORS = {
    "siu, paper's gains": ("SIU, paper's gains", ORANGE, "s"),
    "siu, designed": ("SIU, designed", BLUE, "o"),
    "unsaturated": ("no saturation", PURPLE, "^"),
    "wmsr": ("W-MSR, best $F$", GREEN, "D"),
    "median": ("central median", BLACK, "x"),
}
"""Each estimator's label, colour and marker."""

FLOOR = 1e-6


def final_errors(rows: Rows) -> tuple[float, list[list[float]]]:
    """The median final error over the seeds, and error bars for their range; at least `FLOOR`."""
    low, median, high = np.quantile(np.maximum(numbers(rows, "max_error"), FLOOR), [0, 0.5, 1])
    return median, [[median - low], [high - median]]


def label_errors(ax: Axes) -> None:
    """A log axis of errors, whose lowest tick stands for everything below it."""

    def tick(y: float, _: int) -> str:
        return "$" + (r"\leq " if y < 2 * FLOOR else "") + f"10^{{{np.log10(y):.0f}}}$"

    ax.set(yscale="log", ylabel="final error of the worst agent")
    ax.set_ylim(bottom=FLOOR / 3)
    ax.yaxis.set_major_formatter(FuncFormatter(tick))
    ax.yaxis.set_minor_locator(NullLocator())
