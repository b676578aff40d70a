"""The agents' errors under the bound γ_t."""

from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from siu_verify.plots.axes import label_iterations, mark_zeros, on_log_axis
from siu_verify.plots.style import BLACK, BLUE, SKY

CURVES = ("min_error", "median_error", "max_error", "gamma")
BOUND = r"bound $\gamma_t$"


def draw_trajectory(
    ax: Axes, times: ArrayLike, log10: Mapping[str, ArrayLike], guaranteed: bool = True
) -> None:
    """Draw one run, from the logarithms of its `CURVES`. The caller adds the legend."""
    times = np.asarray(times)
    low, median, high, gamma = on_log_axis(ax, *(log10[name] for name in CURVES))
    marker = "o" if len(times) < 20 else ""
    label = BOUND if guaranteed else r"threshold $\gamma_t$ (no theorem makes it a bound)"
    if not (np.asarray(log10["gamma"]) == np.inf).all():
        ax.plot(times, gamma, color=BLACK, linestyle="--", marker=marker, zorder=4, label=label)
    ax.plot(times, median, color=BLUE, marker=marker, zorder=3, label="median error")
    floor = np.fmin.reduce([low, median, high, gamma], axis=None)
    least, low = low, np.where(np.isnan(low), floor, low)
    ax.fill_between(times, low, high, color=SKY, alpha=0.6, linewidth=2, label="range of errors")
    mark_zeros(ax, times[np.isnan(high)], color=BLUE, marker="v", label="every error is 0")
    some = times[np.isnan(least) & ~np.isnan(high)]
    mark_zeros(ax, some, color=SKY, marker="v", label="some errors are 0")
    label_iterations(ax)
    ax.set_ylabel(r"error $\Vert x_n(t) - \theta \Vert$")
