"""Exchanges against the scalars on the busiest link, until every error is within the tolerance."""

from matplotlib.figure import Figure

from siu_verify.plots.contest import ESTIMATORS, drawn
from siu_verify.plots.rows import Rows, numbers
from siu_verify.plots.style import BLACK, COLUMN, GREY, Style

SIZE = {"width": 1.7 * COLUMN, "height": 2.9}


def draw_costs(figure: Figure, rows: Rows) -> None:
    """An open marker for each race that was finished, and a filled one for a certificate."""
    ax = figure.add_subplot(xlabel="exchanges", ylabel="scalars on the busiest link")
    for name, own in drawn(rows).items():
        label, colour, marker = ESTIMATORS[name]
        raced = [row for row in own if row["attackers"] != "any"]
        finished = [row for row in raced if row["t"]]
        label += f" ({len(finished)} of {len(raced)} races)"
        style: Style = {"color": colour, "marker": marker, "linestyle": "none"}
        for some, look in (
            (finished, {"fillstyle": "none", "markersize": 7, "label": label}),
            ([row for row in own if row not in raced], {"markersize": 4}),
        ):
            ax.plot(numbers(some, "t").clip(1), numbers(some, "busiest").clip(1), **style | look)
    ax.plot([], [], "o", color=GREY, markersize=4, label="filled: certified for any attack")
    for floor in {max(int(row["floor"]), 1) for row in rows if row["floor"]}:
        ax.axvline(floor, color=BLACK, linestyle=":", label="floor for any guarantee")
    if not any(row["t"] for row in rows):  # Logarithmic axes need a point.
        ax.plot([1], [1], linestyle="none")
    ax.set(xscale="log", yscale="log")
    figure.legend(loc="outside right center")
