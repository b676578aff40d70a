"""A picture of any network, to check what was read from a file."""

import math
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from numpy.typing import NDArray

from siu_verify.basics.validation import InputError
from siu_verify.graphs.network import Network
from siu_verify.plots.layout import lay_out
from siu_verify.plots.style import BLUE, GREY, ORANGE
from siu_verify.plots.users_text import TEXT, brief, with_users_text

MAX_DRAWN = 500_000
"""The most agents, and the most links, in a picture."""

MAX_NAMED = 120


def save_map(network: Network, title: str, path: Path) -> list[str]:
    """Draw `network` into a file, and return notes on what the picture lacks."""
    if max(network.agents, len(network.links)) > MAX_DRAWN:
        raise InputError(f"{path}: found {network}; a picture holds at most {MAX_DRAWN:,} of each")
    return with_users_text(lambda figure: draw_map(figure, network, title), path, height=6)


def draw_map(figure: Figure, network: Network, title: str) -> None:
    """The agents, at their positions if they have any, with their links and names."""
    ax = figure.add_subplot()
    places, crowded = _places(ax, network), len(network.links) + network.agents > 20_000
    thickness = float(np.clip(12 / math.sqrt(len(network.links) + 1), 0.15, 0.9))
    lines = LineCollection(list(places[network.links]), color=GREY, linewidth=thickness)
    ax.add_collection(lines).set_rasterized(crowded)
    main, size = network.in_largest_component, float(np.clip(45 / network.agents**0.5, 0.7, 6))
    for agents, marker, colour, label in (
        (main, "o", BLUE, "largest component"),
        (~main, "s", ORANGE, "cut off from it"),
    ):
        ax.plot(*places[agents].T, marker, color=colour, ms=size, label=label, rasterized=crowded)
    if not main.all():
        figure.legend(loc="outside lower center", ncols=2, markerscale=6 / size)
    if network.agents <= MAX_NAMED:
        points = 9 if network.agents <= 25 else 7
        for name, (x, y) in zip(network.names, places, strict=True):
            text = ax.annotate(brief(name, 24), (x, y), (0, 4), textcoords="offset points")
            text.set(ha="center", va="bottom", fontsize=points, **TEXT)
    counts = {"agent": network.agents, "link": len(network.links)}
    counts["component"] = len(network.component_sizes)
    summary = ", ".join(f"{count:,} {noun}{'s' * (count != 1)}" for noun, count in counts.items())
    ax.set_title(f"{brief(title, 60)}: {summary}").set(fontsize=11, **TEXT)
    ax.margins(0.06)


def _places(ax: Axes, network: Network) -> NDArray[np.float64]:
    """Where to draw each agent. Sets up the axes to match."""
    ax.set_aspect("equal", adjustable="datalim")
    if network.positions is None or network.positions.shape[1] < 2:
        ax.set_axis_off()
        return lay_out(network)
    places = network.positions[:, :2].copy()
    ax.set(xlabel="x", ylabel="y")
    if network.on_globe:
        if np.ptp(places[:, 0] % 360) < np.ptp(places[:, 0]) - 1:  # It spans the date line.
            places[:, 0] %= 360
        ax.set_aspect(1 / max(math.cos(math.radians(places[:, 1].mean())), 0.1))
        ax.set(xlabel="longitude (degrees east)", ylabel="latitude (degrees north)")
    return places
