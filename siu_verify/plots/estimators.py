"""The estimators on several networks, with attacked sensors scattered and clustered."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from siu_verify.plots.contest import ESTIMATORS, drawn, final_errors, label_errors
from siu_verify.plots.rows import Rows, grouped, numbers
from siu_verify.plots.style import PAGE, Style

SIZE = {"width": PAGE, "height": 3.7}


def _draw_network(errors: Axes, times: Axes, rows: Rows, never: float) -> None:
    placements = grouped(rows, "placement")
    for x, placed in enumerate(placements.values()):
        for i, (name, own) in enumerate(drawn(placed).items()):
            label, colour, marker = ESTIMATORS[name]
            style: Style = {"color": colour, "marker": marker, "markersize": 4, "linestyle": "none"}
            at, (median, bars) = x + 0.125 * (i - 3), final_errors(own)
            errors.errorbar(at, median, bars, label=None if x else label, **style)
            settled = np.nan_to_num(numbers(own, "settled_by"), nan=never).clip(1)
            times.plot([at] * len(settled), settled, fillstyle="none", **style)
    times.set_xticks(range(len(placements)), placements)
    for ax in (errors, times):
        ax.set_xlim(-0.5, len(placements) - 0.5)
        ax.set_xticks(np.arange(len(placements) - 1) + 0.5, minor=True)
        ax.tick_params(axis="x", which="both", length=0)
        ax.grid(False, axis="x")
        ax.grid(True, axis="x", which="minor")


def draw_estimators(figure: Figure, rows: Rows) -> None:
    """A column for each network: final errors above, and each seed's settling time below."""
    networks, last = grouped(rows, "network"), int(np.log10(numbers(rows, "iterations").max()))
    never = 10.0 ** (last + 1.3)
    errors, times = figure.subplots(2, len(networks), sharex="col", sharey="row")
    for above, below, (name, own) in zip(errors, times, networks.items(), strict=True):
        _draw_network(above, below, own, never)
        above.set_title(f"{name}, {own[0]['agents']} agents")
    label_errors(errors[0])
    times[0].set(yscale="log", ylabel=rf"iterations to error $\leq$ {rows[0]['tolerance']}")
    powers = range(last + 1)
    ticks = [*(10.0**p for p in powers), never]
    times[0].set_yticks(ticks, [*(f"$10^{{{p}}}$" for p in powers), "not reached"])
    times[0].set_yticks([], minor=True)
    figure.align_ylabels()
    figure.legend(*errors[0].get_legend_handles_labels(), loc="outside upper center", ncols=7)
