"""The paper's runs: a row for each attack, a column for each kind of set."""

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from siu_verify.plots.rows import Rows, grouped, logarithms, numbers
from siu_verify.plots.style import COLUMN
from siu_verify.plots.trajectory import CURVES, draw_trajectory

SIZE = {"width": COLUMN, "height": 3.9}
_SETS = {"fixed": "fixed set", "varying": "time-varying set"}


def draw_runs(figure: Figure, rows: Rows) -> None:
    """The agents' errors under γ_t, run by run."""
    attacks = grouped(rows, "attacked")
    panels = figure.subplots(len(attacks), 2, sharex=True, sharey=True, squeeze=False)
    for line, (count, attack) in zip(panels, attacks.items(), strict=True):
        for ax, (kind, run) in zip(line, grouped(attack, "set").items(), strict=True):
            draw_trajectory(ax, numbers(run, "t"), {name: logarithms(run, name) for name in CURVES})
            ax.set_title(f"{count} attacked, $s$ = {run[0]['s']}\n{_SETS[kind]}", fontsize=8)
            ax.xaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 5, 10]))
            ax.label_outer()
    figure.legend(
        *panels[0, 0].get_legend_handles_labels(),
        loc="outside lower center",
        ncols=3,
        columnspacing=1,
        handlelength=1.5,
        handletextpad=0.4,
    )
