"""A recording, and an estimator's replay of it. Each quantity has two panels."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps, dates
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from siu_verify.plots.style import BLACK, BLUE, GREY, ORANGE, RED, SKY
from siu_verify.plots.users_text import TEXT, brief, with_users_text
from siu_verify.settings.recording import Floats, Recording, ranges
from siu_verify.simulation.rows import Replay

MOST_QUANTITIES, MOST_NAMES, MOST_POINTS = 4, 60, 1500
_REACH = 1e100


def height(quantities: int) -> float:
    """That of either figure, in inches."""
    return 1 + 4 * min(quantities, MOST_QUANTITIES)


class _Time:
    """The rows along an axis. If they are many, neighbours share a point, with their range."""

    def __init__(self, recording: Recording, rows: int) -> None:
        self.starts = np.unique(np.linspace(0, rows, MOST_POINTS, endpoint=False).astype(int))
        self.dated, times = recording.clock != "number", recording.times[:rows]
        self.label = "time" + " (UTC)" * (recording.clock == "utc")
        times = times / 86_400 + dates.date2num(np.datetime64(0, "s")) if self.dated else times
        gap = np.median(np.diff(times)) if rows > 1 else 1 / 86_400 if self.dated else 1
        # A point lasts until the next, unless the recording pauses.
        last = times[np.append(self.starts[1:], rows) - 1]
        after = np.append(times[self.starts[1:]], np.inf)
        self.pauses = after - last > 5 * gap + (times[-1] - times[0]) / 200
        ends = np.where(self.pauses, last + gap, after)
        self.edges = np.column_stack([times[self.starts], ends]).ravel()

    def steps(self, values: Floats, ufunc: Any) -> tuple[Floats, Floats]:
        """The corners of a line that holds each point's least or greatest value."""
        own = np.repeat(ufunc.reduceat(values.clip(-_REACH, _REACH), self.starts), 2)
        gaps = 2 * np.flatnonzero(self.pauses) + 2
        return np.insert(self.edges, gaps, np.nan), np.insert(own, gaps, np.nan)

    def band(self, ax: Axes, low: Floats, high: Floats, **style: Any) -> None:
        if not np.isnan(low).all():
            ax.fill_between(*self.steps(low, np.fmin), self.steps(high, np.fmax)[1], **style)

    def panels(self, figure: Figure, recording: Recording) -> Iterator[tuple[int, str, Axes, Axes]]:
        """Each quantity's number, its name with its unit, and its two panels."""
        count = min(len(recording.quantities), MOST_QUANTITIES)
        axes = figure.subplots(2 * count, sharex=True)
        rest = f"; only the first {count} quantities are drawn" * (
            count < len(recording.quantities)
        )
        axes[-1].set_xlabel(self.label + rest)
        if self.dated:
            axes[-1].xaxis.set_major_locator(locator := dates.AutoDateLocator())
            axes[-1].xaxis.set_major_formatter(dates.ConciseDateFormatter(locator))
        for m, name in enumerate(recording.quantities[:count]):
            unit = "".join(recording.units[m : m + 1])
            yield m, brief(name + f" ({unit})" * bool(unit), 30), axes[2 * m], axes[2 * m + 1]


def draw_recording(figure: Figure, recording: Recording, title: str) -> None:
    """The readings' range and median; and each sensor's distance from that median."""
    time, (least, median, greatest) = _Time(recording, len(recording.times)), recording.ranges
    for m, name, above, below in time.panels(figure, recording):
        time.band(
            above, least[:, m], greatest[:, m], color=SKY, linewidth=0.4, label="all readings"
        )
        time.band(above, median[:, m], median[:, m], color=BLACK, linewidth=0.9, label="median")
        above.set_ylabel(name, **TEXT)
        apart = (recording.table[:, :, m] - median[:, m, None]).clip(-_REACH, _REACH)
        low, high = (ufunc.reduceat(apart, time.starts) for ufunc in (np.fmin, np.fmax))
        farthest = np.where(high > -low, high, low)
        scale = np.nanpercentile(np.append(abs(farthest), 0), 98) or 1
        cells = np.insert(farthest, np.arange(1, len(farthest)), np.nan, axis=0).T
        colours = colormaps["coolwarm"].with_extremes(bad="white")
        places = np.arange(len(cells) + 1) - 0.5
        mesh = below.pcolormesh(time.edges, places, cells, cmap=colours, clim=(-scale, scale))
        mesh.set_rasterized(True)
        figure.colorbar(mesh, ax=below, extend="both", label="from the median; white: missing")
        every = -(-len(cells) // MOST_NAMES * 3) if len(cells) > MOST_NAMES // 3 else 1
        names = [brief(sensor, 16) for sensor in recording.sensors[::every]]
        below.set_yticks(range(0, len(cells), every), names, fontsize=6, **TEXT)
        below.set(ylabel="sensor", ylim=(places[-1], places[0]))
        below.grid(False)
    figure.axes[0].legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2)
    figure.axes[0].set_title(brief(title, 50), loc="left", **TEXT)


def save_recording(recording: Recording, title: str, path: Path) -> list[str]:
    """Draw it into a file, and return notes on what the picture lacks."""
    size = height(len(recording.quantities))
    return with_users_text(
        lambda figure: draw_recording(figure, recording, title), path, height=size
    )


def draw_replay(figure: Figure, recording: Recording, replay: Replay) -> None:
    """Everything at its own scale; and closer, less the reference."""
    time = _Time(recording, len(replay.error))
    for m, name, above, below in time.panels(figure, recording):
        reference, lies = replay.reference[:, m], replay.lies[:, :, m]
        for ax, base in ((above, 0), (below, reference)):
            bands = (
                (replay.honest_least, replay.honest_greatest, GREY, 0.3, 0, "honest readings"),
                (replay.low, replay.high, ORANGE, 0.8, 0, "root's interval"),
                (replay.reference, replay.reference, BLACK, 1, 0.8, "reference"),
                (replay.least, replay.greatest, BLUE, 0.8, 0.8, "agents' estimates"),
            )
            for low, high, colour, alpha, width, label in bands:
                style = {"color": colour, "alpha": alpha, "linewidth": width, "label": label}
                time.band(ax, low[:, m] - base, high[:, m] - base, **style)
            # Lies, an interval that reaches them, and a run that diverges would flatten the rest.
            honest, estimates = ([x[:, m] - base for x in pair[:2]] for pair in bands[::3])
            ends = _span(honest, trimmed=ax is below)
            for more, reach in [(estimates, 1e6), (lies, 10)][: 1 + (ax is above)]:
                close = abs(np.asarray(more) - ends.mean()) < reach * (np.ptp(ends) or 1)
                own = _span(np.asarray(more)[close], ax is below, ends[0])
                ends = np.array([min(ends[0], own[0]), max(ends[1], own[1])])
            ax.set_ylim(ends + np.array([-0.1, 0.1]) * (np.ptp(ends) or max(abs(ends[0]), 1)))
            if lies.size:
                _draw_lies(ax, time, lies - np.reshape(base, (-1, 1)))
        above.set_ylabel(name, **TEXT)
        below.set_ylabel("less the reference, enlarged")
    found = {
        label: handle
        for handle, label in zip(*figure.axes[0].get_legend_handles_labels(), strict=True)
    }
    columns = len(found) if len(found) < 6 else 3
    figure.legend(found.values(), found, loc="outside upper center", ncols=columns or 1)


def _span(values: Any, trimmed: bool, default: float = 0) -> Floats:
    """The least and the greatest, perhaps without the outermost hundredth."""
    there = np.ravel(values)[~np.isnan(values).ravel()].clip(-_REACH, _REACH)
    return np.percentile(there if len(there) else default, [0.5, 99.5] if trimmed else [0, 100])


def _draw_lies(ax: Axes, time: _Time, lies: Floats) -> None:
    """The least and the greatest of each point. One that is out of sight stands at the edge."""
    (low, high), (least, _, greatest) = ax.get_ylim(), ranges(lies)
    x, y = np.hstack([time.steps(least, np.fmin), time.steps(greatest, np.fmax)])
    near = (low <= y) & (y <= high)
    ax.plot(x[near], y[near], ".", color=RED, markersize=2, label="lies" if near.any() else None)
    for side, marker, far in ((0, "v", y < low), (1, "^", y > high)):
        if len(beyond := np.unique(x[far])):
            places, edge = beyond[:: 1 + len(beyond) // 40], ax.get_xaxis_transform()
            style: dict[str, Any] = {"color": RED, "clip_on": False, "transform": edge}
            ax.plot(places, [side] * len(places), marker, label="lies off the scale", **style)
