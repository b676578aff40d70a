"""Axes for sizes that span many orders of magnitude."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import EngFormatter, FuncFormatter, MaxNLocator
from numpy.typing import ArrayLike, NDArray

EXPONENTS = FuncFormatter(lambda y, _: f"$10^{{{y:.12g}}}$")
"""Tick labels for an axis on which logarithms are drawn."""


def on_log_axis(ax: Axes, *logarithms: ArrayLike) -> list[NDArray[np.float64]]:
    """Give `ax` a logarithmic y axis, and return the heights at which to draw 10^logarithms.

    Sizes beyond the reach of matplotlib's log scale are drawn by their exponents. Zeros become NaN.
    """
    curves = [np.where(np.isfinite(x), x, np.nan) for x in map(np.asarray, logarithms)]
    if not any((np.abs(x) > 100).any() for x in curves):
        if all(np.isnan(x).all() for x in curves):
            ax.set_ylim(0.1, 10)
        ax.set_yscale("log")
        return [10**x for x in curves]
    ax.yaxis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
    ax.yaxis.set_major_formatter(EXPONENTS)
    return curves


def mark_zeros(ax: Axes, x: NDArray[Any], **style: Any) -> None:
    """Mark on the x axis the places where a size is 0, which a log axis cannot show."""
    if len(x):
        on_axis = ax.get_xaxis_transform()
        ax.plot(x, np.zeros(len(x)), linestyle="none", transform=on_axis, clip_on=False, **style)


def label_iterations(ax: Axes, intervals: int = 6) -> None:
    """Label the x axis as time, with short ticks such as 100k, in at most so many intervals."""
    ax.set_xlabel("iteration $t$")
    ax.xaxis.set_major_locator(MaxNLocator(intervals, integer=True, steps=[1, 2, 5, 10]))
    ax.xaxis.set_major_formatter(EngFormatter(sep=""))
    ax.margins(x=0)
