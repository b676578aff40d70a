"""Certified and observed iterations against s."""

from matplotlib.figure import Figure

from siu_verify.plots.rows import Rows, grouped, numbers
from siu_verify.plots.style import BLACK, BLUE, COLUMN, GREY, ORANGE, RED, SKY

SIZE = {"width": 1.5 * COLUMN, "height": 2.6}
_SETTINGS = {
    "paper": ("SIU, given gains", ORANGE, "--"),
    "designed": ("SIU, designed", RED, "-."),
    "accelerated": ("accelerated", BLUE, "-"),
    "tree": ("tree", SKY, "-"),
}


def draw_certified(figure: Figure, rows: Rows) -> None:
    """Lines for the certified counts, markers for those observed under the worst-case attack."""
    ax = figure.add_subplot(yscale="log", xlabel="resilience index $s$", xlim=(0, 0.5))
    for name, (label, colour, line) in _SETTINGS.items():
        own = grouped(rows, "settings")[name]
        s = numbers(own, "s")
        ax.plot(s, numbers(own, "certified").clip(1), line, color=colour, label=label)
        ax.plot(s, numbers(own, "observed").clip(1), "o", color=colour, fillstyle="none")
    ax.plot(s, numbers(own, "floor").clip(1), ":", color=BLACK, label="floor for any guarantee")
    ax.plot([], [], "o", color=GREY, fillstyle="none", label="observed")
    ax.set_ylabel(rf"iterations until every error $\leq$ {rows[0]['tolerance']}")
    figure.legend(loc="outside right center")
