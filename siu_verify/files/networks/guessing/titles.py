"""Telling a table's rows from the titles above them and the footers below."""

import json
import re
from collections.abc import Iterable
from dataclasses import replace

from siu_verify.files.networks.guessing import headings
from siu_verify.files.networks.numerals import counts_up, is_number
from siu_verify.files.networks.options import Options
from siu_verify.files.networks.table import Table, filled, trimmed

MAX_TITLE_ROWS = 50

_PROSE = frozenset(["of", "the", "for", "with", "between"])
_TOTAL = re.compile(r"(grand )?(total|totals|sum|summe|gesamt):?", re.IGNORECASE)


class _JsonTitle:
    """One line that is JSON by itself, above what is a table and no more JSON."""

    _OUTLINE = re.compile(r'(\s*\{\s*".*\})[,;\t ]*\n(?=\s*[^\s{}\[\]].*[,;\t].*\n.)')

    def match(self, text: str) -> re.Match[str] | None:
        """The title at the start of `text`, with the JSON as its group 1."""
        found = self._OUTLINE.match(text)
        try:
            return found if found and json.loads(found[1]) else None
        except (RecursionError, ValueError):
            return None


JSON_TITLE = _JsonTitle()


def _shape(name: str) -> str:
    """What names of one family, such as n7 and n12, share."""
    letter = "A" if name[-1:].isupper() else "a"
    family = re.sub(r"(?<![^\W\d_])[^\W\d_]$", letter, re.sub(r"\d+", "0", name))
    return "0" if is_number(name) else family


def resembles(cells: Iterable[str], names: Iterable[str]) -> bool:
    """Whether every one of `cells` is of the family of one of `names`."""
    families = set(map(_shape, names))
    return all(_shape(cell) in families for cell in cells)


def without_titles(table: Table, options: Options) -> Table:
    """`table` from its header or first row to its last row. What is left out is noted."""
    start = 0 if options.skip is not None else _first_row(table, options)
    corner, width = table.rows[start][-1], table.width
    if width > 3 and _TOTAL.fullmatch(corner) and table.rows[start][-2] in table.column(0):
        table.notes.append(f"ignored the column {corner}")  # A pivot table's sums are no agent.
        table = replace(table, rows=[row[: width - 1] for row in table.rows])
    stop = len(table.rows)
    while stop > max(start + 2, len(table.rows) - 5) and _is_footer(table, start, stop - 1):
        stop -= 1
    table.note_passed(0, start, "a count" if table.rows[0][0].isdecimal() else "a title")
    table.note_passed(stop, len(table.rows), "a footer")
    return trimmed(table.part(start, stop))


def _first_row(table: Table, options: Options) -> int:
    """Known headings end the titles; failing that, the first line that may be a row does."""
    rows, last = table.rows, min(MAX_TITLE_ROWS, len(table.rows) - 1)
    for n, row in enumerate(rows[: last * (options.header is not False)]):
        known = headings.link_columns(row) or headings.axis_columns(row)
        if known and (table.delimiter != " " or 0 <= len(rows[n + 1]) - len(row) <= 1):
            names = table.part(n + 1, n + 1000).names
            above = [r[:2] for r in rows[:n] if all(r[:2]) and len(r) == len(rows[n + 1])]
            cells = [c for part in (*above, {*row}, names) for c in part if not is_number(c)]
            if len(set(cells)) == len(cells) and not any(resembles(r, names) for r in above):
                return n
    return next((n for n in range(last) if not _is_title(table, n)), last)


def _is_title(table: Table, index: int) -> bool:
    row, below = table.rows[index], table.part(index + 1, index + 1000)
    cells, names, blanks = tuple(filter(None, row)), below.names, table.delimiter == " "
    if is_number(cells[0]):  # Alone, it may count the rows or the agents.
        rest = table.part(index + 1)
        alone = len(cells) == 1 < min(map(len, rest.rows))
        return alone and cells[0] in (str(len(rest.rows)), str(len(rest.names)))
    if resembles(cells[:1], names):
        return False
    if len(cells) == 1 or (blanks and _PROSE.intersection(cells[1:]) - names):
        return True
    # A row of a list shares a name with another, and so does the header of a labelled matrix.
    telling = cells[-1:] if blanks and len(cells) > 3 else cells
    if any(cell in names and not is_number(cell) for cell in telling):
        return False
    unbroken = below.lines[-1] - below.lines[0] < len(below.lines)
    set_apart = unbroken and below.lines[0] > table.lines[index] + 1
    widths = {len(other) for other in below.rows[len(below.rows) // 2 :]}
    if len(cells) == filled(below.rows[0]):  # An empty line may also set a component apart.
        set_apart &= not {_style(cell) for cell in cells[:2]} <= set(map(_style, names))
    if not blanks:
        return len(row) < min(widths) - 1 or (set_apart and len(cells) <= 2)
    if set_apart or len(widths) > 1:
        return set_apart
    header_next = all(map(is_number, below.rows[-1])) and not any(map(is_number, below.rows[0]))
    if is_number(cells[-1]):  # A link whose weight the others lack, unless it is a year.
        fits = not (re.fullmatch(r"(19|20)\d\d", cells[-1]) or is_number(below.rows[-1][0]))
    else:  # R heads all columns but the row numbers.
        fits = len(row) + 1 in widths and below.rows[0][0] == "1" and counts_up(below.column(0))
    return header_next or not (fits or len(row) in widths)


def _style(name: str) -> tuple[bool, ...]:
    return name.isalpha(), name[:1].isupper(), " " in name, len(name) > 1


def _is_footer(table: Table, start: int, index: int) -> bool:
    cells, above = tuple(filter(None, table.rows[index])), table.part(start, index)
    set_apart = table.lines[index] > table.lines[index - 1] + 1
    sentence = len(cells) == 1 and " " in cells[0] and (set_apart or ":" in cells[0])
    if table.delimiter == " ":
        sentence = cells[0].endswith(":") or (set_apart and len(cells) > len(table.rows[start]) + 1)
    total = _TOTAL.fullmatch(cells[0]) and all(map(is_number, cells[1:]))
    named = (cells[0] in row or row[0].endswith(":") for row in above.rows)
    return bool(sentence or total) and not (any(named) or resembles(cells[:1], [*above.names, "0"]))
