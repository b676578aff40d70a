"""Agents' names: tidying and numbering them."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace

from siu_verify.files.networks.numerals import integer
from siu_verify.graphs.network import Network

_INVISIBLE = str.maketrans("\xa0\n", "  ", "\u200b\u200e\u200f\u2060\xad")
WHOLE_FLOAT = re.compile(r"-?\d+([.,]0+|(\.\d+)?[eE]\+\d+)?")
_SYNTAX = re.compile(r""":$|^\{['"}]|^-$|^\d+: \d| -[->] """)
_QUOTED = re.compile(r"""'([^']*)'|="(.*)"|[“„](.*)[”“]|‘(.*)’""")


def clean(cell: str) -> str:
    """Text as it looks: no outer blanks or quotes, nothing invisible, accents composed.

    >>> clean(" 'pump\\xa01' "), clean('="007"')
    ('pump 1', '007')
    """
    text = unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).strip()
    quoted = _QUOTED.fullmatch(text)
    return "".join(quoted.groups("")).strip() if quoted else text


def is_fragment(name: str) -> bool:
    """Whether a cell is part of something longer, which a wrong delimiter has cut.

    >>> [is_fragment(cell) for cell in ("(0,", "(0, 1)", "pump:", "{}")]
    [True, False, True, True]
    """
    unclosed = name[0] in '(["' and not any(mark in name[1:] for mark in ')]"')
    return unclosed or bool(_SYNTAX.search(name))


def pieces(cell: str) -> list[str]:
    """The names in a cell that may hold several.

    >>> pieces("a, b;c"), pieces("(0, 1)")
    (['a', 'b', 'c'], ['(0, 1)'])
    """
    if cell.startswith("(") or not ("," in cell or ";" in cell):
        return [cell]
    return [name for piece in re.split("[,;]", cell) if (name := piece.strip())]


def is_packed(cell: str, names: set[str]) -> bool:
    """Whether a cell lists some of `names`, and so is no name itself.

    >>> [is_packed(cell, {"1", "2", "York"}) for cell in ("1 2", "2,7", "New York")]
    [True, True, False]
    """
    words = cell.split()
    return bool(names & {*pieces(cell)} - {cell}) or (len(words) > 1 and names.issuperset(words))


def numbered(cells: Iterable[str], notes: list[str]) -> tuple[list[str], list[int]]:
    """The names in order of appearance, and each cell's agent. Near twins are added to `notes`.

    NumPy and pandas write whole numbers as 1.000e+00 and 1.0; such names become plain again.

    >>> numbered(["1", "2.0", "2", "3.0"], [])
    (['1', '2', '3'], [0, 1, 1, 2])
    """
    index: dict[str, int] = {}
    numbers = [index.setdefault(cell, len(index)) for cell in cells]
    names = list(index)
    floats = [name for name in names if not name.isdecimal()]
    thousands = len(floats) < len(names) and any(name.endswith(".000") for name in floats)
    if floats and not thousands and all(map(WHOLE_FLOAT.fullmatch, floats)):
        whole = {name: integer(name) for name in floats}
        if None not in whole.values():
            index = {}
            merged = [index.setdefault(str(whole.get(name, name)), len(index)) for name in names]
            names, numbers = list(index), [merged[n] for n in numbers]
    seen: dict[str, str] = {}
    for name in names:
        outline = "".join(unicodedata.normalize("NFKC", name).casefold().split())
        if (other := seen.setdefault(outline.lstrip("0").rstrip(".,;:"), name)) != name:
            notes.append(f"kept similar names apart, such as {other!r} and {name!r}")
            break
    return names, numbers


def noted(network: Network, notes: list[str]) -> Network:
    """`network`, with `notes` before its own."""
    return replace(network, notes=(*notes, *network.notes))
