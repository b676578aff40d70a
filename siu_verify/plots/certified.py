"""Certified and observed iterations against s."""

from matplotlib.figure import Figure

from siu_verify.plots.rows import Rows, grouped, numbers
from siu_verify.plots.style import BLUE, COLUMN, ORANGE, Style

SIZE = {"width": COLUMN, "height": 2.8}
_SETTINGS = {"paper": ("paper's settings", ORANGE, "s"), "designed": ("designed", BLUE, "o")}


def draw_certified(figure: Figure, rows: Rows) -> None:
    """Lines for the certified counts, markers for those observed under the worst-case attack."""
    ax = figure.add_subplot(yscale="log", xlabel="resilience index $s$", xlim=(0, 0.5))
    for name, own in grouped(rows, "settings").items():
        (label, colour, marker), s = _SETTINGS[name], numbers(own, "s")
        line = "--" if name == "paper" else "-"
        ax.plot(
            s, numbers(own, "certified").clip(1), line, color=colour, label=f"{label}: certified"
        )
        style: Style = {"color": colour, "fillstyle": "none", "label": f"{label}: observed"}
        ax.plot(s, numbers(own, "observed").clip(1), marker, **style)
    ax.set_ylabel(rf"iterations until every error $\leq$ {rows[0]['tolerance']}")
    ax.legend(loc="upper left")
