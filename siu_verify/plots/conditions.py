"""The accelerated estimator's bound and errors under noise, drift and lost links."""

from matplotlib.figure import Figure

from siu_verify.plots.axes import label_iterations, on_log_axis
from siu_verify.plots.rows import Rows, grouped, logarithms, numbers
from siu_verify.plots.style import BLACK, BLUE, GREY, ORANGE, PAGE

SIZE = {"width": PAGE, "height": 2.5}
_TITLES = {
    "noise": r"noise within $\nu$ = {}",
    "drift": r"drift of $\delta$ = {} in each iteration",
    "link_loss": "links lost with probability {}",
}
_ATTACKS = {"worst": ("the attack “worst”", ORANGE, 2.6), "negate": (r"$y = -\theta$", BLUE, 0.9)}


def draw_conditions(figure: Figure, rows: Rows) -> None:
    """A panel for each condition: the certified bound over the largest error of two runs."""
    conditions = grouped(rows, "condition")
    panels = figure.subplots(1, len(conditions))
    for ax, (name, own) in zip(panels, conditions.items(), strict=True):
        runs = grouped(own, "attack")
        times = numbers(runs["worst"], "t")
        errors = [logarithms(run, "max_error") for run in runs.values()]
        limits = (logarithms(runs["worst"], column) for column in ("gamma", "tolerance"))
        bound, tolerance, *curves = on_log_axis(ax, *limits, *errors)
        ax.plot(times, tolerance, ":", color=GREY, label="tolerance")
        ax.step(times, bound, BLACK, where="post", zorder=3, linewidth=0.8, label="certified bound")
        for attack, curve in zip(runs, curves, strict=True):
            label, colour, width = _ATTACKS[attack]
            ax.step(times, curve, colour, where="post", linewidth=width, label=f"under {label}")
        ax.set_title(_TITLES[name].format(own[0]["size"]))
        label_iterations(ax, 4)
    panels[0].set_ylabel("largest error")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
