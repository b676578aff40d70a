"""Names that users chose, in a figure: as text and never as TeX."""

import warnings
from collections.abc import Callable
from pathlib import Path

from matplotlib.figure import Figure

from siu_verify.plots.style import PAGE, Style, drawing

TEXT: Style = {"parse_math": False, "fontfamily": ["STIXGeneral", "DejaVu Sans"]}


def brief(text: str, limit: int) -> str:
    """On one line, and of at most `limit` letters."""
    shown = "".join(letter if letter.isprintable() else " " for letter in text)
    return shown if len(shown) <= limit else shown[: limit - 1] + "…"


def with_users_text(draw: Callable[[Figure], object], *paths: Path, height: float) -> list[str]:
    """Draw into some files, and return notes on what the picture lacks."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", "Glyph")
        with drawing(*paths, width=PAGE, height=height) as figure:
            draw(figure)
    lacking = any("Glyph" in str(warning.message) for warning in caught)
    return ["the picture shows boxes for letters that its fonts lack"] * lacking
