"""The geometric network."""

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from siu_verify.plots.rows import Rows, numbers
from siu_verify.plots.style import BLUE, COLUMN, GREY

SIZE = {"width": COLUMN, "height": 3.4}


def draw_network(figure: Figure, rows: Rows) -> None:
    """Agents at their positions, and their links."""
    places = np.column_stack([numbers(rows, "x"), numbers(rows, "y")])
    pairs = [(n, int(m)) for n, row in enumerate(rows) for m in row["neighbours"].split()]
    links = [places[[n, m]] for n, m in pairs if n < m]
    ax = figure.add_subplot(aspect="equal", xlabel="position $x$", ylabel="position $y$")
    ax.add_collection(LineCollection(links, color=GREY, linewidth=0.3))
    ax.plot(*places.T, "o", color=BLUE, markersize=2.5)
    ax.set(xlim=(-0.02, 1.02), ylim=(-0.02, 1.02))
    ax.set_title(f"{len(rows):,} agents, {len(links):,} links")
    ax.grid(False)
