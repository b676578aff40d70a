"""Splitting a table's text into rows of clean cells, without comments and empty rows."""

import csv
import re
from collections.abc import Iterator
from dataclasses import replace

from siu_verify.basics.validation import InputError
from siu_verify.files.networks.guessing.comments import (
    COMMENT,
    COMMENT_MARKS,
    rows_among,
    without_remarks,
)
from siu_verify.files.networks.guessing.delimiters import find_delimiter
from siu_verify.files.networks.guessing.titles import JSON_TITLE
from siu_verify.files.networks.naming import clean
from siu_verify.files.networks.options import Options
from siu_verify.files.networks.table import Row, Table, filled, require_cells, trimmed

DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
EMPTY = re.compile(r"""[\s,;|"\[\]]*|[\s|+:]*[-=_]{3}[-=_\s|+:,;]*|```\w*""")
_BRACKETED = re.compile(r"\s*(?:\w+\s*=\s*)?[\[(]+([^\[\]()]*)[\])]+[,;\s]*")
_OPENING, _CLOSING = re.compile(r"\s*(\w+\s*=\s*)?\["), re.compile(r"\][;\s]*$")
_WHOLLY_QUOTED = re.compile(r'"((?:[^"]|"")*)"')
_WORD = re.compile(r""""((?:[^"]|"")*)"(?!\S)|('[^']*'(?!\S)|“[^“”]*”|\([^()]*\)(?!\S)|\{.*|\S+)""")
_TUPLE = re.compile(r"\([^(),]{1,50}, [^()]{1,100}\)")
_NEEDS_CLEANING = re.compile(r"""[^\t\n -~]|['"]""")
_ARROWS = frozenset(["-", "--", "->", "-->", "<->", "<-", "=>", "–", "—", "→", "↔"])


def split_table(text: str, options: Options) -> Table:
    """The table in `text`.

    >>> split_table("# pumps\\np#1; p#2\\n;\\np#2; 'p 3' # spare", Options()).rows
    [('p#1', 'p#2'), ('p#2', 'p 3')]
    """
    require_cells(max(*map(text.count, ",;\t|"), text.count(" ") // 2))
    lines: dict[int, str] = {}
    if options.skip is None and (title := JSON_TITLE.match(text)):
        number = title[0].count("\n")
        table = split_table("\n" * number + text[title.end() :], options)
        table.notes.append(f"passed over line {number} as a title: {title[1].strip()[:60]!r}")
        return table
    comments, delimiter = {}, options.delimiter
    for number, line in enumerate(text.split("\n")[options.skip :], (options.skip or 0) + 1):
        if not lines and (declared := DECLARED.fullmatch(line)):
            delimiter = delimiter or declared[1]
        elif options.comments is not False and COMMENT.match(line):
            comments[number] = line.strip()
        elif not EMPTY.fullmatch(line):
            lines[number] = line
    if not lines:
        hint = "; if names start with # or %, set the option `comments` to no" * bool(comments)
        raise InputError(f"found no rows; expected links, a matrix or positions{hint}")
    lines = _unwrapped(lines)
    delimiter = delimiter or find_delimiter(list(lines.values()))
    table = _split(lines, delimiter, options.comments is not False)
    if comments and options.comments is None and (rows := rows_among(comments, table)):
        table = _split(dict(sorted((lines | rows).items())), delimiter, True)
    if above := [line for number, line in comments.items() if number < min(lines)]:
        words = above[-1].lstrip("#%/ \t").replace('"', "")
        cells = words.split(delimiter if delimiter != " " and delimiter in words else None)
        table = replace(table, remark=tuple(map(clean, cells)), preamble=above[0])
    return trimmed(replace(table, source=lines))


def _unwrapped(lines: dict[int, str]) -> dict[int, str]:
    """Without the brackets that Python prints, or a spreadsheet's quotes, round every line."""
    first, last = min(lines), max(lines)
    opening, closing = _OPENING.match(lines[first]), _CLOSING.search(lines[last][-10:])
    if opening and closing and sum(line.count("[") for line in lines.values()) == 1:
        lines = lines | {first: lines[first][opening.end() :]}
        return lines | {last: lines[last].rstrip("]; \t")}
    for pattern in (_BRACKETED, _WHOLLY_QUOTED):
        if all(map(pattern.fullmatch, lines.values())):
            return {n: pattern.sub(r"\1", line).replace('""', '"') for n, line in lines.items()}
    return lines


def _split(lines: dict[int, str], delimiter: str, remarks: bool) -> Table:
    text = "\n".join(lines.values())
    remarks = remarks and any(mark in text for mark in COMMENT_MARKS)
    numbers = list(lines)
    if delimiter == " ":
        plain = not remarks and not re.search(r"""['"“{(,;]|\s[-<=–—→↔]""", text)
        rows = [tuple(line.split()) if plain else _words(line, remarks) for line in lines.values()]
    else:
        found = dict(records(without_remarks(lines, delimiter) if remarks else lines, delimiter))
        numbers, rows = list(found), list(found.values())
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
        starts_remark = bare in COMMENT_MARKS or (len(words) > 1 and bare.startswith(("#", "//")))
        if remarks and words and starts_remark:
            break
        words.append(bare or quoted.replace('""', '"'))
    if len(words) > 2 and words[1] in _ARROWS and not _ARROWS.intersection(words[2:]):
        del words[1]
    return tuple(words)


def records(lines: dict[int, str], delimiter: str) -> Iterator[tuple[int, Row]]:
    """Each row's first line and its cells."""
    numbers, texts = list(lines), list(lines.values())
    if not any('"' in text for text in texts):
        outside = re.compile(rf"{re.escape(delimiter)}(?![^()]{{0,200}}\))")
        for number, text in lines.items():
            cells = outside.split(text) if _TUPLE.search(text) else text.split(delimiter)
            yield number, tuple(map(str.strip, cells))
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
