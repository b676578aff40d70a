"""The paper's runs: a row for each attack, a column for each kind of set."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from siu_verify.plots.axes import label_iterations, on_log_axis
from siu_verify.plots.rows import Rows, grouped, logarithms, numbers
from siu_verify.plots.style import BLACK, BLUE, COLUMN, ORANGE

SIZE = {"width": COLUMN, "height": 3.9}
_SETS = {"fixed": "fixed set", "varying": "time-varying set"}


def _draw_run(ax: Axes, run: Rows) -> None:
    """The agents' errors are too close to draw as a band, so their spread gets its own line."""
    low, high, gamma = (logarithms(run, name) for name in ("min_error", "max_error", "gamma"))
    with np.errstate(all="ignore"):
        spread = high + np.log10(1 - 10 ** (low - high))
    times, (gamma, high, spread) = numbers(run, "t"), on_log_axis(ax, gamma, high, spread)
    ax.plot(times, gamma, "--", color=BLACK, zorder=3, label=r"bound $\gamma_t$")
    ax.plot(times, high, color=BLUE, label="largest error")
    ax.plot(times, spread, color=ORANGE, linewidth=0.8, label="largest less smallest")
    label_iterations(ax, 3)
    ax.set_ylabel(r"error $\Vert x_n(t) - \theta \Vert$")


def draw_runs(figure: Figure, rows: Rows) -> None:
    """The agents' errors under γ_t, run by run."""
    attacks = grouped(rows, "attacked")
    panels = figure.subplots(len(attacks), 2, sharex=True, sharey=True, squeeze=False)
    for line, (count, attack) in zip(panels, attacks.items(), strict=True):
        for ax, (kind, run) in zip(line, grouped(attack, "set").items(), strict=True):
            _draw_run(ax, run)
            ax.set_title(f"{count} attacked, $s$ = {run[0]['s']}\n{_SETS[kind]}", fontsize=8)
            ax.label_outer()
    figure.legend(
        *panels[0, 0].get_legend_handles_labels(),
        loc="outside lower center",
        ncols=3,
        columnspacing=1,
        handlelength=1.5,
        handletextpad=0.4,
    )
