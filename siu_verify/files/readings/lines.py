"""A log's text as rows of cells, a block at a time, so that a long one takes little memory."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice

import numpy as np

from siu_verify.basics.validation import InputError
from siu_verify.files.networks.guessing.comments import COMMENT, COMMENT_MARKS
from siu_verify.files.networks.guessing.delimiters import find_delimiter
from siu_verify.files.networks.naming import clean
from siu_verify.files.networks.options import Options
from siu_verify.files.networks.table import Table
from siu_verify.files.networks.tables.splitting import DECLARED, EMPTY, records

HEAD, BLOCK = 300, 16_000
"""The lines from which the columns are found, and the characters in a block.

Small blocks are twice as fast as large ones, whose rows outgrow the cache and burden the collector.
"""
_TALLEST = 10
"""The most lines that one row may span."""

Rows = list[Sequence[str]]


class Faults:
    """What cannot be used. The first is refused, unless all are to be skipped and counted."""

    def __init__(self, skip: bool) -> None:
        self._skip, self.counts = skip, Counter[str]()
        self._first: dict[str, int] = {}

    def add(self, kind: str, line: int, problem: str, count: int = 1, other: str = "") -> None:
        """`kind` is what they are called in the count, and `other` another remedy."""
        if not self._skip:
            raise InputError(
                f"line {line}: {problem}. To leave out all such faults, and have them counted, set "
                f"the option `skip_bad` to yes{other}"
            )
        self.counts[kind] += int(count)
        self._first.setdefault(kind, line)

    @property
    def notes(self) -> list[str]:
        return [
            f"skipped {count:,} {kind}, the first in line {self._first[kind]}"
            for kind, count in self.counts.items()
        ]


def _split(lines: dict[int, str], delimiter: str, quoted: bool) -> tuple[list[int], Rows]:
    numbers, texts = list(lines), lines.values()
    if not quoted:
        mark = None if delimiter == " " else delimiter
        return numbers, [text.split(mark) for text in texts]
    if delimiter == " ":
        lines = {number: text.strip().replace("\t", " ") for number, text in lines.items()}
    try:
        rows: Rows = list(csv.reader(lines.values(), delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        rows = []
    if len(rows) == len(numbers):
        return numbers, rows
    with suppress(InputError):  # A cell goes over several lines.
        found = dict(records(lines, delimiter))
        if max(np.diff([*found, numbers[-1] + 1])) <= _TALLEST:
            return list(found), list(found.values())
    # A line with a quote that never closes becomes one cell, which is too few.
    reading = partial(csv.reader, delimiter=delimiter, skipinitialspace=True)
    return numbers, [[x] if x.count('"') % 2 else next(reading([x]), []) for x in lines.values()]


def first_rows(text: str, options: Options) -> tuple[Table, Table]:
    """The rows at the top, and the comments above them as rows."""
    lines: dict[int, str] = {}
    comments, delimiter, skip = dict[int, str](), options.delimiter, options.skip or 0
    for number, found in islice(enumerate(re.finditer(r"^.*", text, re.M), 1), skip, None):
        line = found[0]
        if not lines and (declared := DECLARED.fullmatch(line)):
            delimiter = delimiter or declared[1]
        elif options.comments is not False and COMMENT.match(line):
            comments |= {} if lines else {number: line.lstrip("#%/ \t")}
        elif not EMPTY.fullmatch(line) and (lines or not line.startswith('{"')):
            lines[number] = line
        if len(lines) == HEAD:
            break
    if not lines:
        raise InputError("found no rows; expected a table of times and readings")
    delimiter = delimiter or find_delimiter(list(lines.values())[-100:])
    head, remarks = (
        Table([tuple(map(clean, row)) for row in rows], numbers, delimiter)
        for part in (lines, {n: x for n, x in comments.items() if x and x.count('"') % 2 == 0})
        for numbers, rows in [_split(part, delimiter, quoted=True)]
    )
    return head, remarks


def blocks(
    text: str, first: int, delimiter: str, comments: bool
) -> Iterator[tuple[int, list[int], Rows]]:
    """From the line `first` on: each block's end, its rows' lines, and their raw cells."""
    start = 0
    for _ in range(first - 1):
        start = text.index("\n", start) + 1
    while start < len(text):
        end = text.find("\n", start + BLOCK, max(len(text) - BLOCK, 0)) + 1 or len(text)
        if text.count('"', start, end) % 2 and (close := text.find('"', end, end + BLOCK)) > 0:
            end = text.find("\n", close) + 1 or len(text)
        block = text[start:end]
        lines = dict(enumerate(block.removesuffix("\n").split("\n"), first))
        first, start = first + len(lines), end
        if comments and any(mark in block for mark in COMMENT_MARKS):
            lines = {number: line for number, line in lines.items() if not COMMENT.match(line)}
        yield end, *_split(lines, delimiter, '"' in block)
