"""A sweep's final errors against its first varied field, with a line for each value of the rest."""

import textwrap
from itertools import cycle, takewhile

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, MaxNLocator
from numpy.typing import NDArray

from siu_verify.files.output import FORMULA_STARTS
from siu_verify.plots.axes import EXPONENTS, mark_zeros, on_log_axis
from siu_verify.plots.rows import Rows, grouped, logarithms
from siu_verify.plots.style import BLACK, BLUE, GREEN, ORANGE, PAGE, PURPLE, RED, SKY, Style

SIZE = {"width": PAGE, "height": 3.6}
MOST_LABELS = 16


def _shown(text: str) -> str:
    """A user's text: without the apostrophe that guards it in CSV, wrapped, and never as TeX."""
    guarded = text.startswith("'") and text[1:].lstrip().startswith(FORMULA_STARTS)
    return "\n".join(textwrap.wrap(text[guarded:], 34, max_lines=4)).replace("$", r"\$")


def _positions(ax: Axes, labels: list[str]) -> tuple[dict[str, float], bool]:
    """Where each label stands, and whether all are numbers, which stand at their values."""
    try:
        values = np.array(labels, dtype=float)
    except ValueError:
        values = np.array([np.nan])
    numeric = bool(np.isfinite(values).all())
    if not numeric:
        values, slant = np.arange(len(labels)), len("".join(labels)) > 45
        style: Style = {"rotation": 25, "ha": "right"} if slant else {}
        ax.set_xticks(values, list(map(_shown, labels)), **style)
    elif 0 < 100 * values.min() <= values.max():
        ax.set_xscale("log")
    elif (values % 1 == 0).all():
        ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    return dict(zip(labels, values.tolist(), strict=True)), numeric


def _compress(ax: Axes, exponents: NDArray[np.float64]) -> None:
    """Space an axis of exponents so that an error of 1e-2000 does not flatten those near 1."""
    ax.set_yscale("symlog", linthresh=3, linscale=2)
    reach = [0, 1, 2, 3, *(10**n for n in range(1, len(f"{np.abs(exponents).max():.0f}") + 1))]
    ticks = sorted({sign * tick for tick in reach for sign in (1, -1)})
    ax.yaxis.set_major_locator(FixedLocator(ticks))
    ax.yaxis.set_major_formatter(EXPONENTS)
    ax.yaxis.set_minor_locator(FixedLocator([]))
    ax.set_ylabel(ax.get_ylabel() + " (compressed scale)")


def _spread(rows: Rows) -> list[float]:
    """The logarithms of the least, the median and the largest error; NaN if every run failed."""
    errors = np.sort(logarithms([row for row in rows if row["max_error"]], "max_error"))
    if not len(errors):
        return [np.nan] * 3
    middle = errors[[(len(errors) - 1) // 2, len(errors) // 2]] * np.log(10)
    return [errors[0], (np.logaddexp(*middle) - np.log(2)) / np.log(10), errors[-1]]


def draw_sweep(figure: Figure, rows: Rows) -> None:
    """The median over the seeds, with a bar for their range. Failed runs are left out."""
    first, *others = list(takewhile(lambda column: column != "seed", rows[0])) or ["seed"]
    label = "final error of the worst agent"
    if all("replay.rows" in row and (row["replay.rows"] or not row["max_error"]) for row in rows):
        label = "error of the worst agent, in the median row"
        rows = [{**row, "max_error": row["replay.median_error"]} for row in rows]
    ax = figure.add_subplot(xlabel=_shown(first), ylabel=label)
    places, numeric = _positions(ax, list(grouped(rows, first)))
    named = [{**row, "line": ", ".join(f"{c} = {row[c]}" for c in others)} for row in rows]
    lines, spreads = grouped(named, "line"), []
    order = sorted(places, key=places.__getitem__)
    for line in lines.values():
        points = grouped(line, first)
        spreads.append(np.array([_spread(points[label]) for label in order]).T)
    centres = np.array([places[label] for label in order])
    styles = zip(cycle([BLUE, ORANGE, GREEN, PURPLE, RED, SKY, BLACK]), cycle("os^Dv<"))
    exponents = np.array(spreads)[np.isfinite(spreads)]
    if len(exponents) and np.ptp(exponents) > 20 and np.abs(exponents).min() < 10:
        heights = list(np.where(np.isfinite(spreads), spreads, np.nan))
        _compress(ax, exponents)
    else:
        heights = on_log_axis(ax, *spreads)
    for i, (label, (low, median, high)) in enumerate(zip(lines, heights, strict=True)):
        colour, marker = next(styles)
        x = centres if numeric else centres + 0.5 * ((i + 0.5) / len(lines) - 0.5)
        style: Style = {"color": colour, "marker": marker, "markersize": 5, "fillstyle": "none"}
        ax.plot(x, median, linestyle="-" if numeric else "", label=_shown(label), **style)
        ax.vlines(x, np.where(np.isnan(low), np.fmin(median, high), low), high, color=colour)
        mark_zeros(ax, x[np.isneginf(spreads[i][0])], **style)
    seeds = len(grouped(rows, "seed"))
    title = f"median and range over {seeds} seeds" if seeds > 1 else "one seed"
    zeros, failed = np.isneginf(spreads).any(), sum(not row["max_error"] for row in rows)
    title += f", without {failed:,} failed run{'s' * (failed > 1)}" * bool(failed)
    title += "; a marker on the axis is an error of exactly 0" * bool(zeros)
    if any("WEAKENED" in row.get("notes", "") for row in rows):
        title += "\nthe attack is WEAKENED for all estimators but SIU; compare them under `far`"
    ax.set_title(title)
    if others:
        shown = [line for line in ax.lines if not str(line.get_label()).startswith("_")]
        partial = f"first {MOST_LABELS} of {len(lines)}" if len(lines) > MOST_LABELS else None
        figure.legend(handles=shown[:MOST_LABELS], loc="outside right upper", title=partial)
