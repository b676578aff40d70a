"""Splitting a table's text into rows of clean cells, without comments and empty rows."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from siu_verify.files.networks.delimiters import find_delimiter
from siu_verify.files.networks.naming import clean
from siu_verify.files.networks.numerals import is_number
from siu_verify.files.networks.options import Options
from siu_verify.model.checks import InputError

MAX_CELLS = 50_000_000

Row = tuple[str, ...]

_COMMENT_MARKS = ("#", "%", "//")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
_EMPTY = re.compile(r"""[\s,;|"\[\]]*|[\s|+:]*[-=_]{3}[-=_\s|+:,;]*""")
_BRACKETED = re.compile(r"\s*(?:\w+\s*=\s*)?[\[(]+([^\[\]()]*)[\])]+[,;\s]*")
_WHOLLY_QUOTED = re.compile(r'"((?:[^"]|"")*)"')
_WORD = re.compile(r""""((?:[^"]|"")*)"(?!\S)|('[^']*'(?!\S)|“[^“”]*”|\{.*|\S+)""")
_NEEDS_CLEANING = re.compile(r"""[^\t\n -~]|['"]""")
_ARROWS = frozenset(["-", "--", "->", "-->", "<->", "<-", "=>", "–", "—", "→", "↔"])
_REMARK = re.compile(r"\s(?:#|(?:%|//)(?=\s+\w))")


@dataclass(frozen=True)
class Table:
    """Rows of cells, with the line on which each starts.

    Attributes:
        remark: The cells of the last comment above the rows, which may name the columns.
        notes: What was passed over or assumed; every slice of a table adds to the same list.
    """

    rows: list[Row]
    lines: list[int]
    delimiter: str
    remark: Row = ()
    notes: list[str] = field(default_factory=list)

    def part(self, start: int, stop: int | None = None) -> "Table":
        """Some of the rows."""
        return replace(self, rows=self.rows[start:stop], lines=self.lines[start:stop])

    def column(self, index: int) -> list[str]:
        """One column, with "" where a row is too short."""
        return [row[index] if index < len(row) else "" for row in self.rows]

    @property
    def width(self) -> int:
        """The number of cells in the longest row."""
        return max(map(len, self.rows), default=0)

    def shown(self, index: int) -> str:
        """The start of a row, in quotes."""
        return repr(self.delimiter.join(self.rows[index][:30])[:60])

    def fault(self, index: int, problem: str) -> InputError:
        """The error for one row."""
        return InputError(f"line {self.lines[index]}: found {self.shown(index)}{problem}")


def filled(row: Row) -> int:
    """The number of cells that are not empty."""
    return len(row) - row.count("")


def split_table(text: str, options: Options) -> Table:
    """The table in `text`.

    >>> split_table("# pumps\\np#1; p#2\\n;\\np#2; 'p 3' # spare", Options()).rows
    [('p#1', 'p#2'), ('p#2', 'p 3')]
    """
    if max(map(text.count, ",;\t|")) > MAX_CELLS or text.count(" ") > 2 * MAX_CELLS:
        raise InputError(f"the table passes the limit of {MAX_CELLS:,} cells; use an edge list")
    marks = () if options.comments is False else _COMMENT_MARKS
    lines, comments, delimiter = {}, {}, options.delimiter
    for number, line in enumerate(text.split("\n")[options.skip :], (options.skip or 0) + 1):
        if not lines and (declared := _DECLARED.fullmatch(line)):
            delimiter = delimiter or declared[1]
        elif line.lstrip().startswith(marks) or (marks and line.startswith('"# ')):
            comments[number] = line.strip()
        elif not _EMPTY.fullmatch(line):
            lines[number] = line
    if not lines:
        hint = "; if names start with # or %, set the option `comments` to no" * bool(comments)
        raise InputError(f"found no rows; expected links, a matrix or positions{hint}")
    lines = _unwrapped(lines)
    delimiter = delimiter or find_delimiter(list(lines.values()))
    table = _split(lines, delimiter, bool(marks))
    if comments and options.comments is None and (rows := _rows_among(comments, table)):
        table = _split(dict(sorted((lines | rows).items())), delimiter, True)
    if above := [line for number, line in comments.items() if number < min(lines)]:
        words = above[-1].lstrip("#%/ ").replace('"', "")
        cells = words.split(delimiter if delimiter != " " and delimiter in words else None)
        table = replace(table, remark=tuple(map(clean, cells)))
    return _without_margins(table)


def _unwrapped(lines: dict[int, str]) -> dict[int, str]:
    """Without the brackets that Python prints, or a spreadsheet's quotes, round every line."""
    for pattern in (_BRACKETED, _WHOLLY_QUOTED):
        if all(map(pattern.fullmatch, lines.values())):
            return {n: pattern.sub(r"\1", line).replace('""', '"') for n, line in lines.items()}
    return lines


def _split(lines: dict[int, str], delimiter: str, remarks: bool) -> Table:
    text = "\n".join(lines.values())
    remarks = remarks and any(mark in text for mark in _COMMENT_MARKS)
    numbers = list(lines)
    if delimiter == " ":
        plain = not remarks and not re.search(r"""['"“{,;]|\s[-<=–—→↔]""", text)
        rows = [tuple(line.split()) if plain else _words(line, remarks) for line in lines.values()]
    else:
        records = dict(
            _records(_without_remarks(lines, delimiter) if remarks else lines, delimiter)
        )
        numbers, rows = list(records), list(records.values())
    if _NEEDS_CLEANING.search(text):
        cleaned = {cell: clean(cell) for cell in set().union(*rows)}
        rows = [tuple(map(cleaned.__getitem__, row)) for row in rows]
    if delimiter == "\t" and len(set(map(len, rows))) > 1 and len(set(map(filled, rows))) == 1:
        rows = [tuple(filter(None, row)) for row in rows]  # Runs of tabs line the columns up.
    kept = [n for n, row in enumerate(rows) if any(row)]
    return Table([rows[n] for n in kept], [numbers[n] for n in kept], delimiter)


def _words(line: str, remarks: bool) -> Row:
    words: list[str] = []
    for quoted, bare in _WORD.findall(line.rstrip(",; \t")):
        starts_remark = bare in _COMMENT_MARKS or (len(words) > 1 and bare.startswith(("#", "//")))
        if remarks and words and starts_remark:
            break
        words.append(bare or quoted.replace('""', '"'))
    if len(words) > 2 and words[1] in _ARROWS and not _ARROWS.intersection(words[2:]):
        del words[1]
    return tuple(words)


def _records(lines: dict[int, str], delimiter: str) -> Iterator[tuple[int, Row]]:
    numbers, texts = list(lines), list(lines.values())
    if not any('"' in text for text in texts):
        for number, text in lines.items():
            yield number, tuple(map(str.strip, text.split(delimiter)))
        return
    reader = csv.reader((f"{t}\n" for t in texts), delimiter=delimiter, skipinitialspace=True)
    start = 0
    try:
        for record in reader:
            # The lenient reader would let an unclosed quote swallow the lines after it.
            if any("\n" in cell for cell in record):
                again = texts[start : reader.line_num]
                list(csv.reader(again, delimiter=delimiter, skipinitialspace=True, strict=True))
            yield numbers[start], tuple(map(str.strip, record))
            start = reader.line_num
    except csv.Error:
        raise InputError(
            f"line {numbers[start]}: found {texts[start][:60]!r}, with a quote that does not "
            "close; expected quotes in pairs"
        ) from None


def _without_remarks(lines: dict[int, str], delimiter: str) -> dict[int, str]:
    """Cut comments off the ends of lines, but leave names such as "Pump #2" whole."""
    firsts = {line.split(delimiter)[0].strip() for line in lines.values()}

    def cut(line: str) -> str:
        for found in _REMARK.finditer(line):
            before, after = line[: found.start()], line[found.end() :]
            if delimiter not in before or before.count('"') % 2:
                continue
            cell = before.rpartition(delimiter)[2]
            if (cell + line[found.start() :]).split(delimiter)[0].strip() in firsts:
                continue
            known = cell.strip() in firsts or after.startswith(" ")
            if is_number(cell.strip()) or (cell.strip() and known and not re.match(r" ?\d", after)):
                return before
        return line

    return {number: cut(line) for number, line in lines.items()}


def _rows_among(comments: dict[int, str], table: Table) -> dict[int, str]:
    """The seeming comments that are rows, since their first cell is a name or the heading "#"."""
    delimiter = None if table.delimiter == " " else table.delimiter
    names = {cell for row in table.rows for cell in row[:2]}
    widths, marked = set(map(len, table.rows)), {name[:1] for name in names} & {"#", "%"}
    rows, doubtful = {}, []
    for number, line in comments.items():
        cells = [cell.strip() for cell in line.split(delimiter)]
        if len(cells) < 2 or not cells[1]:
            continue
        if cells[0] in names or (cells[0] == "#" and delimiter in (",", ";") and not rows):
            rows[number] = line
        elif len(cells) in widths and re.match(r"[#%]\w", cells[0]):
            if cells[0][0] in marked:
                raise InputError(
                    f"line {number}: found {line[:60]!r}, which may be a comment or a row, since "
                    f"other names start with {line[0]}; set the option `comments` to yes or no"
                )
            if cells[1] in names:
                doubtful.append(number)
    if doubtful:
        table.notes.append(
            f"passed over {len(doubtful)} commented row(s), from line {doubtful[0]}; if names "
            "start with # or %, set `comments` to no"
        )
    return rows


def _without_margins(table: Table) -> Table:
    """Without the empty columns on either side."""
    if not table.rows:
        raise InputError("found only empty cells; expected links, a matrix or positions")
    if any(row[0] for row in table.rows) and all(row[-1] for row in table.rows):
        return table
    start = min(next(n for n, cell in enumerate(row) if cell) for row in table.rows)
    stop = max(len(row) - next(n for n, c in enumerate(row[::-1]) if c) for row in table.rows)
    return replace(table, rows=[row[start:stop] for row in table.rows])
