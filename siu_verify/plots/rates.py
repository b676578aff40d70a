"""Measured rates of decay beside those that the paper claims."""

from matplotlib.figure import Figure

from siu_verify.plots.rows import Rows, grouped, numbers
from siu_verify.plots.style import BLACK, BLUE, GREY, ORANGE, PAGE

SIZE = {"width": PAGE, "height": 2.5}
"""The arguments of `style.drawing` that suit this figure."""

_PANELS = {
    "(a) Lemmas 3 and 4: the rate is sharp": ("Lemma 3", "Lemma 4"),
    "(b) Lemma 1: faster than any power": ("Lemma 1",),
    r"(c) Theorem 1's bound $\gamma_t$: likewise": ("paper threshold", "sharp threshold"),
}


def draw_rates(figure: Figure, rows: Rows) -> None:
    """Three panels of local exponents against time, from the rows of `measured_rates`."""
    panels = figure.subplots(1, len(_PANELS))
    for axes, (title, systems) in zip(panels, _PANELS.items(), strict=True):
        for system, colour, marker in zip(systems, (BLUE, ORANGE), "os", strict=False):
            own = grouped(rows, "system")[system]
            times, measured = numbers(own, "t"), numbers(own, "measured_exponent")
            axes.plot(times, measured, marker, color=colour, fillstyle="none", label=system)
        predicted, claimed = numbers(own, "predicted_exponent"), numbers(own, "claimed_exponent")
        if (predicted != claimed).any():
            axes.plot(times, predicted, color=GREY, label="predicted", zorder=1)
            axes.set(yscale="log", ylim=(0.1, 100))
        axes.plot(times, claimed, "--", color=BLACK, label="claimed")
        axes.set(title=title, xscale="log", xlabel="iteration $t$")
        axes.legend(handlelength=1.5, labelspacing=0.3)
    panels[0].set_ylabel("local exponent of decay")
