"""The trade-off over many admissible networks."""

from matplotlib.figure import Figure

from siu_verify.plots.axes import on_log_axis
from siu_verify.plots.rows import Rows, logarithms, numbers
from siu_verify.plots.style import BLACK, BLUE, COLUMN, SKY
from siu_verify.plots.tradeoff import label_tradeoff

SIZE = {"width": COLUMN, "height": 2.6}


def draw_tradeoff_band(figure: Figure, rows: Rows) -> None:
    """The range and the median of γ against s, with the network of the runs."""
    ax, s = figure.add_subplot(), numbers(rows, "s")
    columns = (logarithms(rows, name) for name in ("least", "median", "greatest", "ours"))
    least, median, greatest, ours = on_log_axis(ax, *columns)
    label = f"range over {rows[0]['networks']} networks"
    ax.fill_between(s, least, greatest, color=SKY, alpha=0.6, linewidth=0, label=label)
    ax.plot(s, median, "--", color=BLACK, linewidth=0.8, zorder=3, label="their median")
    ax.plot(s, ours, color=BLUE, linewidth=0.8, label="the network of the runs")
    label_tradeoff(ax, rows)
