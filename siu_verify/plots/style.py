"""The look shared by every figure: journal sizes, a colour-blind safe palette, repeatable files."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from siu_verify.files.output import PathLike, write_bytes

COLUMN, PAGE = 3.5, 7.0
"""Widths in inches of one journal column and of two."""

# Okabe and Ito's palette.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY, BLACK, GREY = (
    "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#000000", "#808080",
)  # fmt: skip

Style = dict[str, Any]
"""Keyword arguments for matplotlib."""

_SETTINGS: Style = {
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "font.size": 9,
    "axes.titlesize": 9,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#E8E8E8",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.2,
    "lines.markersize": 3.5,
    "pdf.fonttype": 42,
}


@contextmanager
def drawing(*paths: PathLike, width: float = COLUMN, height: float = 2.6) -> Iterator[Figure]:
    """A figure to draw on, saved on exit to each path as PDF or PNG by its suffix."""
    with matplotlib.style.context(["default", _SETTINGS]):
        figure = Figure(figsize=(width, height), layout="constrained")
        yield figure
        for path in paths:
            kind = Path(path).suffix[1:]
            content = io.BytesIO()
            metadata = {"CreationDate": None} if kind == "pdf" else None
            figure.savefig(content, format=kind, dpi=300, metadata=metadata)
            write_bytes(path, content.getvalue())
